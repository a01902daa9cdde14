"""`asp-lsp compile`."""

from __future__ import annotations

import sys
from argparse import Namespace

from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.reports import row_of, write_text
from asp_lsp.cli.terminal import Progress
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.catalogue import missing_include, unreadable_text, unsafe_variable
from asp_lsp.solver.probed_sites import sites_to_translate
from asp_lsp.solver.probes import Probes
from asp_lsp.solver.process import Caps, Child, SolverError
from asp_lsp.solver.scripts import obstacle
from asp_lsp.solver.source import base_request, without_locations
from asp_lsp.solver.theories import supplied_atoms


def _fail(message: str) -> int:
    print(f"asp-lsp: cannot compile: {message}", file=sys.stderr)
    return FOUND


def run(options: Namespace) -> int:
    program = Inputs(options.constants).program_of(options.files)
    checks = (unreadable_text.check, missing_include.check, unsafe_variable.check)
    findings = (finding for document in program.documents for check in checks for finding in check(program, document))
    if errors := [each for each in findings if not any(fix.preferred for fix in each.fixes())]:
        write_text([row_of(each) for each in errors], sys.stderr)
        return _fail("clingo would reject the program")
    if found := obstacle(program, run_scripts=options.run_scripts):
        return _fail(found.reason)
    if supplied := supplied_atoms(program):
        return _fail(f"no `#theory` defines `&{supplied[0]}`; add a file with the definition that your solver uses")
    request = {
        "task": "compile",
        "probes": Probes(program, sites=sites_to_translate(program, modular=options.modular)).request,
        "modular": options.modular,
        "format": options.output,
        **base_request(program, run_scripts=options.run_scripts),
    }
    try:
        with Progress("starting clingo") as progress:
            result = Child(Caps(options.time_limit), progress.show).run(request)
    except SolverError as error:
        return _fail(without_locations(str(error)))
    sys.stdout.buffer.write(result["output"].encode())
    if has_parts(program):
        print("asp-lsp: only the `base` part was grounded.", file=sys.stderr)
    for priority, offset in result["offsets"]:
        print(
            f"asp-lsp: smodels has no negative weights, so every cost at priority {priority} is {offset} higher.",
            file=sys.stderr,
        )
    return SUCCESS

"""What the child process does, here without the process."""

from asp_lsp.analysis.index.program import Options, Program
from asp_lsp.lints.registry import diagnose
from asp_lsp.solver.child import check, compile
from asp_lsp.solver.instrument.probes import Probes
from asp_lsp.solver.instrument.text import ClingoText
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.check import Check
from asp_lsp.solver.jobs.compile import Compile
from asp_lsp.solver.messages import CheckRequest, Source
from asp_lsp.solver.process import Caps
from asp_lsp.solver.setup import setup_of
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.configuration import read_constant
from tests.support.running import in_process


def program_of(text, constants=None, **options):
    terms = {name: read_constant("-c", name, str(value)) for name, value in (constants or {}).items()}
    return Program([Document(text)], Options(constants=terms, **options))


def compiled(text, constants=None, modular=False, form="text"):
    return compiled_program(program_of(text, constants), modular, form)


def compiled_program(program, modular=False, form="text"):
    """Raises what keeps the program from being compiled."""
    job = Compile(program, JobOptions(Caps()), modular, form)
    if job.error:
        raise job.error
    return compile.perform(job.setup, job.request, lambda news: None).output


def ground_shapes(program, sites):
    """The class on the ground of each of the sites, also of those that the check on save would not probe."""
    probes = Probes(program, sites)
    request = CheckRequest(None, Source(ClingoText(program, probes.edits).text, probes=probes.all), False)
    found = check.perform(setup_of(program, run_scripts=False, preview=True), request, lambda news: None)
    return {sites[number]: shape and shape.value for number, (shape, _) in found.verdicts.items()}


def checked(program, run_scripts=False):
    """The findings of `check --ground` in the program's first file."""
    report = in_process(Check(program, JobOptions(Caps(), run_scripts))).report()
    return list(diagnose(program, program.documents[0], report))

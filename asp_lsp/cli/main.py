"""Parses the command line, and loads only the command that was asked for."""

from __future__ import annotations

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn

from asp_lsp import __version__
from asp_lsp.cli.output.terminal import OutputError, emit, printable, say, write
from asp_lsp.command_line.options import Takes
from asp_lsp.command_line.reading import read_command_line
from asp_lsp.commands.errors import UsageError
from asp_lsp.limits import allow_deep_terms

SUCCESS, FOUND, WRONG_CALL = 0, 1, 2
_JOBS = ("run", "why", "trace", "profile")
"""These take clingo's command line, with the following options besides."""
_OWN = dict.fromkeys(("format", "expect"), Takes.VALUE) | dict.fromkeys(
    ("isolated", "run-scripts", "help"), Takes.NOTHING
)
_OWN_OF = {
    "why": {"full": Takes.NOTHING},
    "trace": {"full": Takes.NOTHING, "atom": Takes.VALUE, "answer": Takes.VALUE},
}
_CLINGOS_OPTIONS = (
    "A number among the files asks for so many answer sets. The search options of clingo, clingo-dl and clingcon work "
    "too, such as --opt-mode=optN, --project, --enum-mode=brave, --heuristic=Domain, -t 4, --quiet=1 and --stats."
)


def _seconds(text: str) -> float:
    """0 is no limit, as in clingo."""
    with suppress(ValueError):
        if 0 <= float(text) < 1e6:
            return float(text)
    raise argparse.ArgumentTypeError(f"`{text}` is not a number of seconds")


def _positive_seconds(text: str) -> float:
    with suppress(argparse.ArgumentTypeError):
        if seconds := _seconds(text):
            return seconds
    raise argparse.ArgumentTypeError(f"`{text}` is not a positive number of seconds")


def _ordinal(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and int(text)):
        raise argparse.ArgumentTypeError(f"`{text}` is not the number of an answer set, counted from 1")
    return int(text)


class _Parser(argparse.ArgumentParser):
    """argparse's own printing would echo an argument raw, and pass over a failed write."""

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))

    def _print_message(self, message: str, file: Any = None) -> None:
        write(file or sys.stderr, message)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="asp-lsp", description="A language server and linter for clingo's language.")
    parser.add_argument("--version", action="version", version=f"asp-lsp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *shared: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if "with" in shared:
            sub.add_argument(
                "--with",
                dest="companions",
                action="append",
                default=[],
                metavar="FILE",
                help="add a file to the program",
            )
        if "constants" in shared:
            sub.add_argument(
                "-c",
                "--const",
                dest="constants",
                action="append",
                default=[],
                metavar="NAME=VALUE",
                help="set a constant, as in clingo",
            )
        if "clingo" in shared:
            seconds, help_ = (_seconds, "; 0 means none") if "job" in shared else (_positive_seconds, "")
            sub.add_argument("--time-limit", type=seconds, metavar="SECONDS", help=f"the cap on clingo's time{help_}")
            sub.add_argument("--run-scripts", action="store_true", help="let clingo run the program's #script code")
        if "files" in shared or "job" in shared:
            sub.add_argument("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
            sub.add_argument("--isolated", action="store_true", help="add no file from a configured program")
        if "job" in shared:
            sub.add_argument(
                "--format", choices=["text", "json", *["dot", "mermaid"] * (name == "trace")], default="text"
            )
        if "full" in shared:
            sub.add_argument("--full", action="store_true", help="leave nothing out, however long it gets")
        if "expect" in shared:
            sub.add_argument(
                "--expect", action="append", default=[], metavar="LITERAL", help="require a ground literal to hold"
            )
        if "modular" in shared:
            sub.add_argument(
                "--modular", action="store_true", help="saturate every atom, not only those on the aggregate's cycles"
            )
        return sub

    serve = command("serve", "run the language server")
    serve.add_argument("--stdio", action="store_true", help="talk over standard input and output (the default)")
    serve.add_argument("--clientProcessId", help=argparse.SUPPRESS)

    check = command("check", "report problems in files and folders", "with", "constants", "clingo")
    check.add_argument("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input")
    check.add_argument("--format", choices=["text", "json", "github"], default="text")
    check.add_argument("--ground", action="store_true", help="also ground each program with clingo")
    check.add_argument("--fix", action="store_true", help="apply the fixes that keep the answer sets")

    rewrite = command(
        "rewrite", "print a file with its flagged aggregates rewritten", "with", "constants", "modular", "clingo"
    )
    rewrite.add_argument("file", metavar="FILE", help="a file, or - for standard input")
    rewrite.add_argument("--all", action="store_true", help="take every body aggregate that is not monotone")
    rewrite.add_argument("--verify", action="store_true", help="compare the answer sets before and after with clingo")
    output = rewrite.add_mutually_exclusive_group()
    output.add_argument("--diff", action="store_true", help="print the change as a unified diff")
    output.add_argument("--in-place", action="store_true", help="replace the file")

    format_ = command("format", "set the spacing and indentation of files and folders")
    format_.add_argument("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input")
    preview = format_.add_mutually_exclusive_group()
    preview.add_argument("--check", action="store_true", help="change nothing, and list the files that would change")
    preview.add_argument("--diff", action="store_true", help="change nothing, and print a unified diff")

    compile_ = command(
        "compile",
        "ground files together and translate their aggregates into lparse-like rules",
        "constants",
        "modular",
        "clingo",
        "files",
    )
    compile_.add_argument("--output", choices=["text", "aspif", "smodels"], default="text")

    run = command("run", "print the answer sets of files taken together", "constants", "clingo", "job", "expect")
    run.epilog = _CLINGOS_OPTIONS
    run.add_argument("-n", "--models", metavar="N", help="stop after N answer sets; 0 means all")
    command("why", "say why there is no answer set", "constants", "clingo", "job", "expect", "full")
    trace = command(
        "trace", "say why an atom is in an answer set, or is not", "constants", "clingo", "job", "expect", "full"
    )
    trace.epilog = "It takes the answer set that `run` prints with the same arguments."
    trace.add_argument("--atom", required=True, help="an atom without variables, or a term that #show prints")
    trace.add_argument("--answer", type=_ordinal, metavar="N", help="take the Nth, and not the first or the best")
    command("profile", "show what each statement costs to ground", "constants", "clingo", "job")

    graph = command("graph", "draw the dependency graph", "with", "constants")
    graph.add_argument("file", metavar="FILE", help="a file, or - for standard input")
    graph.add_argument("--format", choices=["dot", "mermaid"], default="dot")

    explain = command("explain", "explain a diagnostic code")
    explain.add_argument("code", nargs="?", metavar="CODE", help="without it, list the codes")
    return parser


def _options(words: Sequence[str]) -> argparse.Namespace:
    if not words or words[0] not in _JOBS:
        return _parser().parse_args(words, argparse.Namespace(arguments={}))
    line = read_command_line(words[1:], trusted=True, own=_OWN | _OWN_OF.get(words[0], {}), is_file=os.path.isfile)
    if line.problems and "--help" not in line.others:
        raise UsageError(line.problems[0])
    own = [*line.others, *(f"--const={each}" for each in line.constants)]
    if (limit := line.arguments.pop("time-limit", None)) is not None:
        own.append(f"--time-limit={limit}")
    return _parser().parse_args([words[0], *own, "--", *line.files], argparse.Namespace(arguments=line.arguments))


def _run(words: Sequence[str], *, is_whole_process: bool) -> int:
    options = _options(words)
    if is_whole_process and options.command in _JOBS:
        from asp_lsp.solver.process import start_early

        start_early(options.command)
        # Loading and parsing make many objects and little garbage, and none is worth collecting at the exit.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Text for people is in the terminal's encoding. What another program reads is UTF-8 everywhere.
        for_machines = getattr(options, "format", "text") != "text"
        sys.stdout.reconfigure(encoding="utf-8" if for_machines else None, errors="backslashreplace")
    status: int = importlib.import_module(f"asp_lsp.cli.{options.command}").run(options)
    emit("")  # What is still in the buffer must fail here, and not at exit.
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    allow_deep_terms()
    # Python has no stream for one that the caller closed. This one fails on each write, as the closed one would.
    sys.stdout = sys.stdout or open(os.open(os.devnull, os.O_RDONLY), "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    try:
        return _run(sys.argv[1:] if arguments is None else arguments, is_whole_process=arguments is None)
    except KeyboardInterrupt:
        return 130
    except OutputError as error:
        if isinstance(error.__cause__, BrokenPipeError):
            # The reader has all it wants, as `head` has.
            return FOUND
        message = f"cannot write the output: {error}"
    except (UsageError, OSError) as error:
        message = str(error)
    with suppress(OutputError):
        say(f"asp-lsp: {message}")
    return WRONG_CALL

"""The command lines that authors leave in comments, as in `% Use: clingo e.lp i.lp -c n=3`."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, takewhile

from asp_lsp.command_line.reading import CommandLine, read_command_line

_MAX_COMMANDS = 50
_MAX_LENGTH = 2000
_SOLVER = re.compile(r"cling(?:o(?:-dl|\[dl\])?|con)(?:-?\d[\d.]*+)?(?:\.exe)?[ \t]", re.ASCII)
# It ends with its line, unless that has a backslash, or where the shell or the sentence goes on to something else.
_WORDS = re.compile(r"""(?>\\[ \t]*+\r?\n[ \t%]*+|"[^"\n]*+"|'[^'\n]*+'|[^\n\r|>;`&#*%]|%(?=[s0]))*+""")
_CONTINUATION = re.compile(r"\\[ \t]*+\r?\n[ \t%]*+")
_PLACEHOLDER = re.compile(r"[<$\[{]|^[A-Z_]+$")
_FILE = re.compile(r"[^\s$<\[]*\w\.[A-Za-z]+")


def commands_in(text: str) -> list[CommandLine]:
    """A solver's name with files or options after it cannot be ASP, so it counts wherever it stands."""
    if "cling" not in text:
        return []
    starts = (found.end() for found in islice(_SOLVER.finditer(text), _MAX_COMMANDS))
    rests = (_WORDS.match(text, start, start + _MAX_LENGTH) for start in starts)
    return [line for rest in rests if rest and (line := _read(rest[0]))]


@lru_cache(maxsize=1024)
def _read(text: str) -> CommandLine | None:
    """Words that are neither a file nor an option are taken for remarks."""
    text = _CONTINUATION.sub(" ", text).replace("\\", "/").strip().removesuffix(".")
    try:
        words = shlex.split(text)
    except ValueError:
        # The quotation mark closes one that stands before the command.
        words = re.split("[\"']", text)[0].split()
    line = read_command_line(words := list(_up_to_remark(words)))
    if prose := next((each for each in line.files if each.isalpha() and each.islower()), None):
        line = read_command_line(words[: len(words) - 1 - words[::-1].index(prose)])
    line.arguments = {name: value for name, value in line.arguments.items() if not _PLACEHOLDER.search(value)}
    line.files = [each for each in line.files if _FILE.fullmatch(each)]
    # `-c n=N` and `-c n=<size>` stand for any value.
    line.constants = [each for each in line.constants if re.fullmatch(r"_*[a-z][\w']*=[-\da-z\"(][^$<]*", each)]
    return line if line.files or line.constants else None


def _up_to_remark(words: list[str]) -> Iterator[str]:
    """The command ends at a remark such as `Choices: 291`, and with the bracket or the clause that it stands in."""
    for word in takewhile(lambda each: not each.endswith(":") and each[:1] != "(", words):
        bare = word.rstrip(",.")
        while bare[-1:] == ")" and bare.count(")") > bare.count("("):
            bare = bare[:-1].rstrip(",.")
        yield bare
        if bare != word and word.strip("."):
            return


def constants_in(text: str) -> dict[str, str]:
    """The first value that the commands give each constant."""
    pairs = (each.partition("=") for line in reversed(commands_in(text)) for each in line.constants)
    return {name: value for name, _, value in pairs}

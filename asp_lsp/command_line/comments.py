"""The command lines that authors leave in comments, as in `% Use: clingo e.lp i.lp -c n=3`."""

from __future__ import annotations

import re
import shlex
from functools import lru_cache
from itertools import islice

from asp_lsp.command_line.reading import CommandLine, read_command_line

_MAX_COMMANDS = 50
_MAX_LENGTH = 2000
_SOLVER = re.compile(r"cling(?:o(?:-dl|\[dl\])?|con)(?:-?\d[\d.]*+)?(?:\.exe)?[ \t]", re.ASCII)
# It ends with its line, unless that has a backslash, or where the shell or the sentence goes on to something else.
_WORDS = re.compile(r"""(?>\\[ \t]*+\r?\n[ \t%]*+|"[^"\n]*+"|'[^'\n]*+'|[^\n\r|>;`&#*%]|%(?=[s0]))*+""")
_CONTINUATION = re.compile(r"\\[ \t]*+\r?\n[ \t%]*+")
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
        words = text.split()
    # In a remark such as `Choices: 291`, the number is no count.
    remark = next((number for number, word in enumerate(words) if word.endswith(":") or word[:1] == "("), None)
    line = read_command_line(words[:remark])
    line.files = [each for each in line.files if _FILE.fullmatch(each)]
    # `-c n=N` and `-c n=<size>` stand for any value.
    line.constants = [each for each in line.constants if re.fullmatch(r"_*[a-z][\w']*=[-\da-z\"(][^$<]*", each)]
    return line if line.files or line.constants else None


def constants_in(text: str) -> dict[str, str]:
    """The first value that the commands give each constant."""
    pairs = (each.partition("=") for line in reversed(commands_in(text)) for each in line.constants)
    return {name: value for name, _, value in pairs}

"""Reads the words after `clingo` as clingo does: files, constants, a count and options, in any order."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from asp_lsp.command_line.options import FOR_THEORY, REFUSED, SHORT, TAKES, Takes, harm_of
from asp_lsp.phrases import listed

_LEVEL = r"[012]"
_FORMS = {
    "models": (r"\d{1,9}|1\d{9}|20\d{8}|-1", "a number of answer sets, or 0 for all"),
    "quiet": (rf"({_LEVEL}(,{_LEVEL}){{0,2}})?", "0 for all answer sets, 1 for the last, or 2 for none"),
    "outf": ("0", "only 0 here; `--format json` prints JSON"),
    "out-atomf": (r"[^%]*%[s0][^%]*", "a text with `%s` for the atom"),
    "verbose": (r"-?\d*", "a number"),
    "minimize-variable": (r".+", "a variable"),
}


class OptionError(Exception):
    pass


@dataclass
class CommandLine:
    files: list[str] = field(default_factory=list)
    constants: list[str] = field(default_factory=list)
    """Each written `name=value`."""
    arguments: dict[str, str] = field(default_factory=dict)
    """See `Arguments`. Of an option that is given twice, the later counts."""
    others: list[str] = field(default_factory=list)
    """The caller's own options, each as one word."""
    problems: list[str] = field(default_factory=list)
    """What is wrong with the options that were left out."""


def read_command_line(
    words: Iterable[str],
    *,
    trusted: bool = False,
    own: Mapping[str, Takes] | None = None,
    is_file: Callable[[str], bool] = lambda word: False,
) -> CommandLine:
    """Unless it is `trusted`, only harmless options count. A number is a count, unless `is_file` says otherwise."""
    line, pending = CommandLine(), iter(words)
    for word in pending:
        try:
            if word == "--":
                line.files += pending
            elif word.isascii() and word.isdecimal() and not is_file(word):
                _enter(line, "models", word, trusted)
            elif word == "-" or not word.startswith("-"):
                line.files.append(word)
            else:
                name, value = _option(word, pending, own or {})
                if name in (own or ()):
                    line.others.append(f"--{name}" + f"={value}" * (own is not None and own[name] is Takes.VALUE))
                else:
                    _enter(line, name, value, trusted)
        except OptionError as error:
            line.problems.append(str(error))
    return line


def _option(word: str, pending: Iterator[str], own: Mapping[str, Takes]) -> tuple[str, str]:
    if word.startswith("--"):
        written, has_value, value = word[2:].partition("=")
        name, is_negated = _full_name(written, own)
    else:
        # `-h` is the one short form that a caller can have.
        name = SHORT.get(word[1]) or _full_name("help" if word == "-h" else word, own)[0]
        value, has_value, is_negated = word[2:].removeprefix("="), word[2:], False
    takes = own.get(name) or TAKES[name]
    if name in REFUSED and name not in own:
        if takes is Takes.VALUE and not has_value:
            next(pending, None)
        raise OptionError(f"`--{name}` has no use here: {REFUSED[name]}")
    if has_value and (is_negated or (takes is Takes.NOTHING and (name in own or value not in ("yes", "no")))):
        raise OptionError(f"`{word.partition('=')[0]}` takes no value")
    if is_negated or takes is Takes.NOTHING:
        return name, "no" if is_negated or value == "no" else ""
    if takes is Takes.VALUE and not has_value:
        value = next(pending, "")
    if takes is Takes.VALUE and not value:
        raise OptionError(f"`{word}` needs a value")
    return name, value


def _full_name(written: str, own: Mapping[str, Takes]) -> tuple[str, bool]:
    """A name can be cut short as far as it stays unique, among the caller's own first and then clingo's.

    True stands for `--no-`.
    """
    if written in own or written in TAKES:
        return written, False
    of_clingo = (name for name in TAKES if not any(name in names for names in FOR_THEORY.values()))
    for names in ([*own, "const", "models", "time-limit"] if own else [], [*of_clingo, *own], [*TAKES, *own]):
        if len(fitting := sorted(name for name in names if name.startswith(written))) == 1:
            return fitting[0], False
    if written.startswith("no-") and written[3:] in TAKES:
        return written[3:], True
    shown = written if written.startswith("-") else f"--{written}"
    if fitting:
        raise OptionError(f"`{shown}` could be {listed(fitting, '`--{}`'.format).replace(' and ', ' or ')}")
    from difflib import get_close_matches

    close = get_close_matches(written.lstrip("-"), [*TAKES.keys() - REFUSED.keys(), *own], n=1, cutoff=0.7)
    raise OptionError(f"`{shown}` is not an option" + (f": did you mean `--{close[0]}`?" if close else ""))


def _enter(line: CommandLine, name: str, value: str, trusted: bool) -> None:
    if not trusted and (harm := harm_of(name, value)):
        raise OptionError(f"`--{name}={value}` can only be given on the command line, since {harm}")
    if name in _FORMS and not re.fullmatch(_FORMS[name][0], value, re.ASCII):
        raise OptionError(f"`--{name}` takes {_FORMS[name][1]}" + f", and not `{value}`" * (name != "outf"))
    if name == "const":
        line.constants.append(value)
    elif name == "warn" and name in line.arguments:
        line.arguments[name] += f",{value}"
    else:
        line.arguments[name] = value

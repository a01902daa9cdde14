"""What the author has written about a predicate."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import Head, Use, summary
from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.navigation.occurrences import Located, in_chunk, predicate
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.trivia import comments

_PARAMETER = r"(?>[^(),]|\([^()]*+\))++"
_ATOM = rf"(-?{IDENTIFIER})(?:\(((?>{_PARAMETER}|,)*+)\))?"
_DOCSTRINGS = (
    re.compile(rf"%\*\s*+#{_ATOM}\s*+\.(.*)\*%", re.DOTALL),
    re.compile(rf"%\*!\s*+{_ATOM}(?:[ \t]*+\.|(?<=\))|(?=[ \t]*+[\r\n]))(.*)\*%", re.DOTALL),
)
"""`%* #p(X). text *%` as other ASP servers read it, and Potassco's `%*! p(X) text *%`. They may stand anywhere."""
_MAX_LOOKED_AT = 8


class Docstring(NamedTuple):
    parameters: list[str]
    text: str


def _match_docstring(text: str, start: int, end: int) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(text, start, end) for form in _DOCSTRINGS)), None)


def _docstrings(statement: Statement) -> dict[n.Signature, Docstring]:
    found = {}
    for start, end in comments(statement.text, 0, statement.start) if "%*" in statement.text else ():
        if match := _match_docstring(statement.text, start, end):
            parameters = [each.strip() for each in re.findall(_PARAMETER, match.group(2) or "") if each.strip()]
            text = textwrap.dedent(match.group(3)).strip().replace("#parameters", "Parameters:")
            found[n.Signature(match.group(1), len(parameters))] = Docstring(parameters, text)
    return found


def _docstring(program: Program, signature: n.Signature) -> Docstring | None:
    def collect() -> dict[n.Signature, Docstring]:
        return {key: value for each in program.table(_docstrings).values() for key, value in each.items()}

    return program.memo.get("docstrings", collect).get(signature)


def declarations(program: Program, signature: n.Signature) -> Iterator[Located]:
    """The predicate's name in its rules, facts, `#external` and `#defined`, in the order of the text."""
    directives = program.table(signature_directive).items()
    defined = (statement for statement, each in directives if each == n.SignatureDirective("#defined", signature))
    chunks = {*program.defining(signature), *program.declaring_external(signature), *defined}
    for chunk in sorted(chunks, key=program.position):
        yield next(each for each in in_chunk(chunk, predicate(signature)) if each.occurrence.defines)


def _comment_above(chunk: Chunk, position: int) -> str:
    text = chunk.text
    start = chunk.start if isinstance(chunk, Statement) else position - text.endswith("-", 0, position)
    lines: list[str] = []
    for first, last in reversed(list(comments(text, 0, start))):
        line, column = chunk.document.lines.position(chunk.offset + first)
        own_line = not chunk.document.lines.text(line)[:column].strip()
        gap = text[last:start]
        if not own_line or gap.strip() or gap.count("\n") > 1 or _match_docstring(text, first, last):
            break
        comment = text[first:last]
        if "asp-lsp:" not in comment:
            lines.append(comment[2:-2].strip() if comment.startswith("%*") else comment.strip("%!# \t"))
        start = first
    return "\n".join(reversed(lines)).strip()


def describe(program: Program, signature: n.Signature) -> str:
    if docstring := _docstring(program, signature):
        return docstring.text
    for chunk, first in islice(declarations(program, signature), _MAX_LOOKED_AT):
        if comment := _comment_above(chunk, first.start):
            return comment
    return ""


def parameter_names(program: Program, signature: n.Signature) -> list[str]:
    """From the docstring, or else from the variables that the program puts at each position."""

    def collect() -> list[str]:
        if docstring := _docstring(program, signature):
            return docstring.parameters
        names: dict[int, str] = {}
        for statement in chain(*(islice(find(signature), _MAX_LOOKED_AT) for find in (program.rules, program.using))):
            mentions: list[Head | Use] = [*summary(statement).heads, *summary(statement).all_uses()]
            for atom in (each.atom for each in mentions if each.signature == signature):
                for index, term in enumerate(atom.functions[0].arguments):
                    if isinstance(term, n.Variable) and term.name not in ("_", *names.values()):
                        names.setdefault(index, term.name)
        return [names.get(index, f"X{index + 1}") for index in range(signature.arity)]

    return program.memo.get(("parameters", signature), collect)


def written_form(program: Program, signature: n.Signature) -> str:
    return signature.name + (f"({','.join(parameter_names(program, signature))})" if signature.arity else "")

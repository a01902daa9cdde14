from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.similar_names import is_near
from asp_lsp.analysis.names.number_names import number_uses, stands_for_number
from asp_lsp.analysis.names.vocabulary import spelling_count, words
from asp_lsp.analysis.values.inputs import lacks_text, names_in_doubt, needs_no_instance
from asp_lsp.command_line.comments import constants_in
from asp_lsp.lints.catalogue.atom_as_weight import predicate_named, weights_of
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.lints.suppression import is_suppressed
from asp_lsp.lints.variable_slips import lower_case_slips
from asp_lsp.phrases import listed
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk
from asp_lsp.syntax.trivia import comments, skip_trivia

LINT = Lint(
    "unset-constant",
    Severity.INFORMATION,
    """A name is used as a number, and no `#const`, `-c` or configured constant sets it. Arithmetic on a name is
undefined, so clingo drops the rule. A comparison is worse: every number is below every name, and clingo says nothing.

```clingo
slot(1..horizon).                       % no slot at all
tick(T+1) :- tick(T), T < horizon.      % never ends
#const horizon = 10.                    % a default, which -c overrides
```

The fixes add a `#const`, or set the value in `asp-lsp.toml` for a program that always runs with `-c`. Each name is
reported once for a file. This is only a hint when the program needs an instance, which may set the constant, or
when a comment gives a value with `-c`. A letter that a body atom has too, as in `at(x+1) :- at(x).`, is taken for a
variable in lower case.""",
)

_VALUE = "10"
_OPTION = re.compile(r"-c(?:onst)?[ =]*+([\w']++) ?= ?[-\w<$]")
_LETTER = re.compile(r"[a-z]\d?")
_MIN_SLIP_LENGTH = 4
_MAX_COMPARED = 200


def _meant(program: Program, name: str) -> str | None:
    constants = program.environment.constants
    if len(name) < _MIN_SLIP_LENGTH or len(constants) > _MAX_COMPARED or spelling_count(program, name) > 1:
        return None
    return min((each for each in constants if is_near(each, name)), default=None)


def _options_in_comments(statement: Statement) -> list[str]:
    return _OPTION.findall(statement.text)


def _documented(program: Program) -> set[str]:
    return program.memo.get("options in comments", lambda: set().union(*program.table(_options_in_comments).values()))


def _from_comments(program: Program) -> dict[str, str]:
    return {name: value for each in program.documents[::-1] for name, value in constants_in(each.text).items()}


def _check(severity: Severity, program: Program, statement: Statement) -> Iterator[Finding]:
    slips = lower_case_slips(program, statement)
    for use in statement.derived(number_uses):
        name, place = use.name.name, Place.of(statement, use.name)
        if program.environment.is_replaced(name) or name.startswith("__") or not stands_for_number(program, name):
            continue
        if use.name in slips or (use.name in weights_of(statement) and predicate_named(program, name)):
            continue
        if name in (lower := _lower_case_variables(program, statement)) and not use.compared:
            message = (
                f"`{name}` is a constant, so clingo drops what is computed from it. A variable starts with a capital."
            )
            yield LINT.at(place, message, partial(_capitalised, statement, lower))
        else:
            effect = "every number is below it" if use.compared else "clingo drops what is computed from it"
            meant = _meant(program, name)
            yield LINT.at(
                place,
                f"`{name}` is used as a number, but nothing sets it, so {effect}."
                + (f" Did you mean `{meant}`?" if meant else ""),
                partial(_fixes, program, place, name, meant),
                severity=None if meant else Severity.HINT if name in _documented(program) else severity,
            )


def _lower_case_variables(program: Program, statement: Statement) -> list[str]:
    """The letters that stand in body atoms, where a variable would get its values, and that no interval ends in."""
    atoms = (use.atom.functions[0] for use in summary(statement).all_uses() if use.positive)
    names = (
        term.name for atom in atoms for term in atom.arguments if isinstance(term, n.Function) and not term.arguments
    )
    letters = [name for name in dict.fromkeys(names) if _LETTER.fullmatch(name) and words(statement)[name] > 1]
    bounds = (
        {*_documented(program), *(x for each in program.table(_interval_ends).values() for x in each)}
        if letters
        else ()
    )
    return [name for name in letters if name not in bounds and not program.environment.is_replaced(name)]


def _interval_ends(statement: Statement) -> set[str]:
    intervals = (
        (x for x in walk(statement.tree) if isinstance(x, n.Interval))
        if statement.tree and ".." in statement.text
        else ()
    )
    return {node.name for node in walk(*intervals) if isinstance(node, n.Function)}


def _capitalised(statement: Statement, names: list[str]) -> Iterator[Fix]:
    assert statement.tree is not None
    predicates = {id(node.term) for node in walk(statement.tree) if isinstance(node, n.Atom)}
    terms = (
        x for x in walk(statement.tree) if isinstance(x, n.Function) and not x.arguments and id(x) not in predicates
    )
    edits = [Place.of(statement, term).replaced_by(term.name.upper()) for term in terms if term.name in names]
    yield may_change_meaning(f"Write {listed(names, lambda name: f'`{name.upper()}`')}", edits)


def _fixes(program: Program, place: Place, name: str, meant: str | None) -> Iterator[Fix]:
    if meant:
        yield from respelt(place, meant)
    value = _from_comments(program).get(name, _VALUE)
    directive = f"#const {name} = {value}."
    yield may_change_meaning(f"Add `{directive}`", [_above_first_statement(place.document, directive)])
    yield may_change_meaning(f"Set `{name}` to {value} in asp-lsp.toml", [])._replace(constant=(name, value))


def _above_first_statement(document: Document, line: str) -> Edit:
    """Below the comments that open the file, but above those that belong to its first statement."""
    start = skip_trivia(document.text, 0)
    inside = list(comments(document.text, 0, start))
    first = len(document.text) - len(document.text.lstrip(" \t\r\n"))
    gaps = (gap.end() for gap in re.finditer(r"\n[ \t]*\r?\n", document.text[:start]))
    offset = max((gap for gap in gaps if gap > first and not any(low < gap < high for low, high in inside)), default=0)
    if not offset and document.text.lstrip(" \t\r\n").startswith(("#!", "\ufeff", "%%")):
        offset = start
    return Edit(offset, offset, line + document.newline * 2)


_CHECKS = {each: by_statement(partial(_check, each), number_uses) for each in (Severity.INFORMATION, Severity.HINT)}


def check(program: Program, document: Document) -> Iterator[Finding]:
    if lacks_text(program):
        return
    found = list(_CHECKS[Severity.INFORMATION if needs_no_instance(program) else Severity.HINT](program, document))
    seen = set(names_in_doubt(program)) if found else set()
    for finding in sorted(found, key=lambda each: each.place.span):
        anchor, start, end = finding.place
        if (name := anchor.text[start:end]) not in seen:
            seen.add(name)
            yield finding


def unset_constants(program: Program) -> dict[str, str]:
    """The names that a run should be given, each with the value that a comment has for it, or an empty one."""
    findings = (each for document in program.documents for each in check(program, document))
    places = (each.place for each in findings if each.code not in program.options.ignore and not is_suppressed(each))
    suggested = _from_comments(program)
    names = [anchor.text[start:end] for anchor, start, end in places]
    # A constant that stands for a name, as in `-c start=home`, looks like any other name.
    names += (x for x in suggested if not program.environment.is_replaced(x) and spelling_count(program, x))
    return {name: suggested.get(name, "") for name in names}

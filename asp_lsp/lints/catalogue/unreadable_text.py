"""Text that clingo, or asp-lsp, cannot read."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from asp_lsp import limits
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.fixes.hide import hide_fixes
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Related, Severity, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lexer import Lexer
from asp_lsp.syntax.parsing.explanations import DECIMAL
from asp_lsp.syntax.problems import Problem, ProblemKind
from asp_lsp.syntax.statement import Statement

SYNTAX_ERROR = Lint(
    "syntax-error",
    Severity.ERROR,
    """clingo cannot parse this statement. A broken statement gets one error, and the rest of the file is still
analysed. Rewrites wait until the program parses, since the broken statement may close a cycle. The fix for
a missing full stop is a guess, since a comma may have been meant, so `check --fix` leaves it.""",
)
INVALID_CHARACTER = Lint(
    "invalid-character",
    Severity.ERROR,
    """Outside strings and comments, clingo reads only ASCII. A byte-order mark, a non-breaking space, a form
feed, typographic quotes or an accent in a name makes it reject the file, and so does UTF-16. asp-lsp reads past
them, reports each cause once, and its fix mends every place where the intent is plain. `check --fix` saves a
UTF-16 file as UTF-8.""",
)
OTHER_DIALECT = Lint(
    "other-dialect",
    Severity.ERROR,
    """The statement belongs to DLV, gringo 3, an older clingo or clingcon, asprin or HEX, or is an ASP-Core-2 query.
Each construct is reported once for the file. DLV's `a v b` is analysed as a disjunction, with a fix to `a | b`. A
query `p(X)?` is accepted when the target is `asp-core-2`. A fix turns gringo 3's `#hide` into `#show` for the
other predicates in sight, and another turns its `{ a, b }` and `p(X) : q(X) : r(X)` into clingo's form. `check --fix`
leaves both.""",
)
NOT_ASP = Lint(
    "not-asp",
    Severity.INFORMATION,
    """The file is not an ASP program: `.lp` is also the ending of CPLEX linear programs, and `.asp` of Active
Server Pages. Binary files and ground programs in the aspif format are left alone too.""",
)
LIMIT_EXCEEDED = Lint(
    "limit-exceeded",
    Severity.WARNING,
    f"""A file or statement is too large to analyse, or a file has more than {limits.MAX_DIAGNOSTICS} diagnostics.
The message names the limit.""",
)

_MAX_RELATED = 20
_BEFORE_POINT = re.compile(r"(?<![\w'])\d+\.\Z")
_PRIORITY = (
    "clingcon has had no priorities since version 5. Add the terms up, with a factor that lets the more important one "
    "outweigh the others, as in `&minimize { 100*a; b }`."
)
_QUERY = 'A query is ASP-Core-2, and clingo rejects it. Set `target = "asp-core-2"` if that is what you write.'


def _problems(statement: Statement) -> tuple[Problem, ...]:
    if isinstance(statement.tree, n.Query):
        return (*statement.problems, Problem(ProblemKind.DIALECT, statement.end - 1, statement.end, _QUERY))
    return (*statement.problems, *_priorities(statement))


def _priorities(statement: Statement) -> Iterator[Problem]:
    head = n.head_of(statement.tree)
    if isinstance(head, n.TheoryAtom) and n.Atom(head.name).signature.name in ("minimize", "maximize"):
        for term in (element.terms[0] for element in head.elements if element.terms):
            tokens = Lexer(f"&a{{{statement.source(term)}}}.", 0).statement()
            if any(token.text[0] == "@" for token in tokens):
                yield Problem(ProblemKind.DIALECT, term.start, term.end, _PRIORITY)


def _applies(program: Program, problem: Problem) -> bool:
    if problem.message == _PRIORITY:
        return not any(isinstance(each.tree, n.TheoryDefinition) for each in program.statements)
    return problem.message != _QUERY or program.options.target != "asp-core-2"


def _split_decimal(statement: Statement) -> Place | None:
    """In `W > 1.5`, the point ends a sound statement, and the digits after it start a broken one."""
    offset = statement.offset
    before = _BEFORE_POINT.search(statement.document.text, max(offset - 20, 0), offset)
    after = re.match(r"\d+", statement.text)
    return Place(statement, before.start() - offset, after.end()) if before and after else None


def check(program: Program, document: Document) -> Iterator[Finding]:
    if problem := document.unread:
        yield (LIMIT_EXCEEDED if problem.kind is ProblemKind.LIMIT else NOT_ASP).at(
            Place(document, 0, 0), problem.message
        )
    table = program.table(_problems)
    causes: dict[str, list[tuple[Place, Problem]]] = defaultdict(list)
    for statement in sorted((each for each in table if each.document is document), key=program.position):
        for problem in table[statement]:
            place = Place(statement, problem.start, problem.end)
            if problem.kind is ProblemKind.SYNTAX and (decimal := _split_decimal(statement)):
                yield SYNTAX_ERROR.at(decimal, DECIMAL)
            elif problem.kind is ProblemKind.SYNTAX:
                yield SYNTAX_ERROR.at(place, problem.message, partial(_guesses, place, problem))
            elif problem.kind is ProblemKind.LIMIT:
                yield LIMIT_EXCEEDED.at(place, problem.message)
            elif _applies(program, problem):
                causes[problem.message].append((place, problem))
    for message, ((place, problem), *others) in causes.items():
        lint = INVALID_CHARACTER if problem.kind is ProblemKind.CHARACTER else OTHER_DIALECT
        more = f" It stands in {len(others) + 1} places in this file." if others else ""
        related = [Related(each, "Here too.") for each, _ in others[:_MAX_RELATED]]
        yield lint.at(place, message + more, partial(_fixes, program, causes[message]), related)


def left_out(program: Program, document: Document) -> list[Finding]:
    """The findings that stand for text which the analysis does not see as it was meant."""
    found = check(program, document)
    return [each for each in found if not isinstance(each.place.anchor, Statement) or each.place.anchor.broken]


def _guesses(place: Place, problem: Problem) -> Iterator[Fix]:
    if problem.guess:
        yield may_change_meaning(problem.guess.title, [place.replaced_by(problem.guess.text)])


def _fixes(program: Program, places: list[tuple[Place, Problem]]) -> Iterator[Fix]:
    yield from hide_fixes(program, [place for place, _ in places])
    if guesses := [place.replaced_by(problem.guess.text) for place, problem in places if problem.guess]:
        title = next(problem.guess.title for _, problem in places if problem.guess)
        yield may_change_meaning(title + " everywhere in this file" * (len(guesses) > 1), guesses)
    edits = [place.replaced_by(problem.replacement) for place, problem in places if problem.replacement is not None]
    if not edits:
        return
    new = edits[0].text
    action = (
        "Use straight quotes"
        if new[:1] == '"'
        else f"Write `{new}`"
        if new.strip()
        else "Use a space"
        if new
        else "Remove it"
    )
    title = action + (" everywhere in this file" if len(edits) > 1 else "")
    document, (start, end, _) = places[0][0].document, edits[0]
    is_name = new[:1].isalpha() or new[:1] in ("_", "'")
    if is_name and (clash := _clash(program, document, document.text[start:end], new)):
        yield may_change_meaning(title, edits, f"since {clash}")
    else:
        yield Fix(title, edits, preferred=True)


def _clash(program: Program, document: Document, old: str, new: str) -> str | None:
    """Why the name without its accents would not stand for just what the old name did."""
    if new == "not" or new in program.options.constants:
        return f"`{new}` has a meaning already"
    word = re.compile(rf"(?<![\w']){re.escape(new)}(?![\w'])")
    spellings = {
        statement.text[problem.start : problem.end]
        for statement, problems in program.table(_problems).items()
        for problem in problems
        if problem.replacement == new
    }
    if len(spellings) > 1 or any(
        word.search(each.text) or (each is not document and old in each.text) for each in program.documents
    ):
        return "other statements use either spelling"
    return None

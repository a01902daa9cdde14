from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.graph.closed_cycles import needed_predicates, never_started
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.index.similar_names import is_near
from asp_lsp.analysis.names.solver_dialects import is_temporal
from asp_lsp.analysis.names.vocabulary import is_variable, spelling_count, words
from asp_lsp.analysis.values.inputs import lacks_text, names_in_doubt, needs_no_instance
from asp_lsp.analysis.values.possible_atoms import AtomPattern, Search, leaves
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Lint, Place, Severity, by_statement
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk

_MAX_STATEMENTS = 2000
_MIN_SLIP_LENGTH = 3
_MAX_NAMED = 4
_MAX_ATOMS = 200
_NAME = re.compile(IDENTIFIER)

LINT = Lint(
    "never-holds",
    Severity.INFORMATION,
    f"""The predicate is defined, but no fact or rule can give this atom. The usual causes are a misspelt constant, a
variable that is written in lower case, and a cycle of rules with no rule to start it.

```clingo
state(on).  :- not state(onn).                  % a misspelt constant
num(1..3).  less(a,b) :- num(a), num(b).        % a and b are constants
reach(Y) :- reach(X), link(X,Y).                % nothing gives the first reach/1
```

An instance may add atoms to any predicate. So in a program that needs an instance, or has it in a file of its own,
only a constant that occurs nowhere else and looks like a slip is reported. `#defined p/1.` declares that atoms come
from elsewhere. Programs of more than {_MAX_STATEMENTS:,} rules are passed over.""",
)


def _slip(program: Program, statement: Statement, atom: n.Atom, heads: list[AtomPattern]) -> tuple[n.Node, str] | None:
    """A constant of the atom that the program has nowhere else, and what was probably meant."""
    offered = sorted({leaf for head in set(heads) for leaf in leaves(head)})
    for node in walk(*atom.functions[0].arguments):
        if (name := _spelling(node)) and name not in offered and spelling_count(program, name) == 1:
            twins = [word for word in words(statement) if is_variable(word) and word.lower() == name.lower()]
            is_long = len(name.strip('"')) >= _MIN_SLIP_LENGTH
            near = (
                each
                for each in offered
                if (is_long and is_near(each.strip('"'), name.strip('"'))) or each.strip('"') == name.strip('"')
            )
            if meant := next(near, twins[0] if twins else None):
                return node, meant
    return None


def _spelling(node: n.Node) -> str | None:
    if isinstance(node, n.Function) and not node.arguments:
        return node.name
    return node.quoted if isinstance(node, n.String) else None


def _constants(statement: Statement) -> list[str]:
    """Without sentences, which are messages that no other statement is meant to match."""
    return [word for word in words(statement) if not (is_variable(word) or word in ("not", "_") or " " in word)]


def _unmatched(closed: bool, program: Program, statement: Statement) -> Iterator[Finding]:
    rare = {word for word in statement.derived(_constants) if spelling_count(program, word) == 1}
    if not (closed or rare):
        return
    search = Search(program)
    for atom, is_positive in ((use.atom, use.positive) for use in summary(statement).all_uses()[:_MAX_ATOMS]):
        # One alternative of a pool may be there for the sake of completeness.
        if ";" in (source := statement.source(atom)) or not (closed or any(word in source for word in rare)):
            continue
        if not (heads := search.obstacles(atom)):
            continue
        message = f"`{show(atom)}` never holds: no fact or rule can give it."
        if slip := _slip(program, statement, atom, heads):
            place = Place.of(statement, slip[0])
            yield LINT.at(place, f"{message} Did you mean `{slip[1]}`?", partial(respelt, place, slip[1]))
        elif closed:
            names = [name for node in walk(*atom.functions[0].arguments) if (name := _spelling(node))]
            name = next((each for each in names if each in rare and each[0] != '"'), None)
            advice = f" `{name}` is a constant; a variable starts with a capital." if name and is_positive else ""
            # Several rules that ask for one missing name are a switch that is off. So is `not ab(X)` in a default.
            is_switch = not is_positive or not {*names} <= rare.union(*map(leaves, heads))
            yield LINT.at(Place.of(statement, atom), message + advice, severity=Severity.HINT if is_switch else None)
        else:
            continue
        return


def _unstarted(program: Program, statement: Statement) -> Iterator[Finding]:
    for head in summary(statement).heads:
        dead = never_started(program, head.signature)
        if head.signature not in dead:
            continue
        rules = program.memo.get(("rules of", dead), partial(_rules, program, dead))
        if rules and rules[0] is statement:
            names = ", ".join(f"`{each}`" for each in sorted(dead)[:_MAX_NAMED]) + ", …" * (len(dead) > _MAX_NAMED)
            message = f"`{head.signature}` never holds: every rule for {names} needs such an atom already."
            yield LINT.at(Place.of(statement, head.atom), message)
        return


def _rules(program: Program, dead: frozenset[n.Signature]) -> list[Statement]:
    return sorted({rule for each in dead for rule in program.rules(each)}, key=program.position)


def _lacks_a_start(program: Program, signature: n.Signature) -> bool:
    """Whether an input looks like a recursion without its first rule, and not like `edge(X,Y) :- edge(Y,X).`"""
    return any(rule.derived(needed_predicates) != {signature} for rule in program.rules(signature))


_SLIPS = by_statement(partial(_unmatched, False), among=_constants)
_ALL = by_statement(partial(_unmatched, True))
_CYCLES = by_statement(_unstarted, among=needed_predicates)


def check(program: Program, document: Document) -> Iterator[Finding]:
    if len(program.statements) > _MAX_STATEMENTS or lacks_text(program) or is_temporal(program):
        return
    # A control script may add rules to the parts that it grounds.
    is_controlled = program.environment.parameters and not is_incremental(program)
    stands_alone = needs_no_instance(program, disregarding=partial(_lacks_a_start, program))
    complete = stands_alone and bool(program.with_facts) and not is_controlled
    found = [*(_ALL if complete and not program.surroundings.has_companions else _SLIPS)(program, document)]
    found += _CYCLES(program, document) if complete else ()
    doubtful = names_in_doubt(program) if found else frozenset()
    for finding in found:
        anchor = finding.place.anchor
        if not (doubtful and isinstance(anchor, Statement)) or doubtful.isdisjoint(_NAME.findall(anchor.code)):
            yield finding

"""Variables that occur once, and the signs that a variable or a constant was meant to be another variable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Set

from asp_lsp.analysis.index.heads_and_uses import Head, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.similar_names import is_near
from asp_lsp.analysis.names.vocabulary import spelling_count, words
from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import children, variables, walk

_MAX_WORDS = 200
_LONG_NAME = 4
MANY_LONE = 2
"""One slip leaves at most two lone variables. A statement with more has them on purpose."""


def _find_lone(statement: Statement) -> list[n.Variable]:
    if statement.tree is None or not any(count == 1 and word[0].isupper() for word, count in words(statement).items()):
        return []
    nodes = list(walk(statement.tree))
    found = [node for node in nodes if isinstance(node, n.Variable)]
    counts = Counter(variable.name for variable in found)
    # In `2 { p(X) }`, the variable is what is counted.
    sets = (node for node in nodes if isinstance(node, n.Aggregate) and not node.function)
    counted = set(variables(*(element.literal for each in sets for element in each.elements if element.literal)))
    return [each for each in found if counts[each.name] == 1 and each.name[0].isupper() and each.name not in counted]


def lone_variables(statement: Statement) -> list[n.Variable]:
    return statement.derived(_find_lone)


def _has_lone(chunk: Chunk) -> Set[bool]:
    return {True} if isinstance(chunk, Statement) and lone_variables(chunk) else set()


def statements_with_lone(program: Program) -> int:
    return program.count(_has_lone, True)


def _arguments(statement: Statement) -> Iterator[tuple[n.Signature, int, n.Term, n.Atom]]:
    found = summary(statement)
    occurrences: list[Head | Use] = [*found.heads, *found.all_uses()]
    for each in occurrences:
        for index, argument in enumerate(each.atom.functions[0].arguments):
            yield each.signature, index, argument, each.atom


def _argument_names(chunk: Chunk) -> Set[tuple[n.Signature, int, str]]:
    """The variables that stand as arguments. The empty name is for anything else."""
    arguments = _arguments(chunk) if isinstance(chunk, Statement) else ()
    return {
        (signature, index, term.name if isinstance(term, n.Variable) else "") for signature, index, term, _ in arguments
    }


def _usual_name(program: Program, statement: Statement, node: n.Node, candidates: list[str]) -> str | None:
    """The candidate that other statements write for the argument in which the node stands."""
    for signature, index, term, atom in _arguments(statement):
        if term.start == node.start and term == node:
            if isinstance(node, n.Function) and program.count(_argument_names, (signature, index, "")) > 1:
                return None
            own, beside = _argument_names(statement), variables(atom)
            counts = {
                name: program.count(_argument_names, key) - (key in own)
                for name in candidates
                if name not in beside and (key := (signature, index, name))
            }
            return max((name for name in counts if counts[name]), key=counts.__getitem__, default=None)
    return None


def meant_variable(program: Program, statement: Statement, lone: n.Variable) -> str | None:
    """The variable of the statement for which a lone one is probably a slip."""
    spelt = words(statement)
    if spelling_count(program, lone.name) > 1 or len(spelt) > _MAX_WORDS:
        return None
    atoms = (use.atom for use in summary(statement).all_uses() if use.atom.start <= lone.start < use.atom.end)
    beside = {lone.name, *variables(*atoms)}
    others = sorted((word for word in spelt if word[0].isupper() and word not in beside), key=spelt.__getitem__)
    # Long names are not one letter apart by chance, unless the one is made from the other, as `LARGS` is from `ARGS`.
    near = [word for word in others if is_near(word, lone.name)]
    for word in near:
        if min(_letters(word), _letters(lone.name)) >= _LONG_NAME and not _is_derived(lone.name, word):
            return word
    if len(lone_variables(statement)) > MANY_LONE:
        return None
    # Where a program has other lone variables, this one is most likely just one more.
    is_only, scope = statements_with_lone(program) == 1, global_variables(statement.tree)

    def may_be_meant(word: str) -> bool:
        if lone.name in scope and word not in scope and not (is_only and spelt[word] == 1):
            return False
        is_sure = is_only and (spelt[word] > 1 or min(_letters(word), _letters(lone.name)) > 1)
        return is_sure or not _is_a_second(statement, lone, word)

    others = list(filter(may_be_meant, others))
    for word in (each for each in near if each in others):
        # Any two letters are one slip apart, and so are `S2` and `P2`.
        if max(_letters(word), _letters(lone.name)) > 1 and (
            is_only or spelt[word] == 1 or not _is_derived(lone.name, word)
        ):
            return word
    return _usual_name(program, statement, lone, others) if is_only or _joins_nothing(statement, lone) else None


def _is_derived(name: str, stem: str) -> bool:
    return name.isupper() and stem in (name[1:], name[:-1]) and len(set(name)) > len(set(stem))


def _is_a_second(statement: Statement, lone: n.Variable, other: str) -> bool:
    """Whether the two stand for things of one kind, as `N` and `NN` do in `node(N,X), node(NN,X+1)`."""
    places = {(signature, index) for signature, index, term, _ in _arguments(statement) if term == lone}
    return any(
        (signature, index) in places and term == n.Variable(other)
        for signature, index, term, _ in _arguments(statement)
    )


def _joins_nothing(statement: Statement, lone: n.Variable) -> bool:
    return any(use.atom.functions[0].arguments == (lone,) for use in summary(statement).all_uses())


def _letters(name: str) -> int:
    return sum(map(str.isalpha, name))


def lower_case_slips(program: Program, statement: Statement) -> dict[n.Function, str]:
    """The constants that occur once in the program and spell a variable, with that variable."""
    spelt = words(statement)
    once = [word for word, count in spelt.items() if count == 1 and word[0].islower() and word != "not"]
    if not once or statement.tree is None or len(spelt) > _MAX_WORDS:
        return {}
    twins = {word.lower(): word for word in spelt if word[0].isupper()}
    found = {}
    for word in once:
        twin = twins.get(word.lower())
        # Without a twin, the variable would have been lone, which only some authors allow themselves.
        is_candidate = twin or (
            len(word) <= 2 and spelling_count(program, word.upper()) and statements_with_lone(program)
        )
        if not is_candidate or program.environment.is_replaced(word) or spelling_count(program, word) > 1:
            continue
        for node, parent in _constants(statement.tree, word):
            if twin is None:
                twin = _usual_name(program, statement, node, [word.upper()])
            # `size(n,N)` names a value, and `N = 1..n` counts up to a constant.
            elif isinstance(parent, n.Interval) or n.Variable(twin) in children(parent):
                twin = None
            # A tuple often ends in a tag. It is a slip only if the variable then has no other use.
            elif isinstance(parent, n.Cost | n.Element) and node in parent.terms[isinstance(parent, n.Element) :]:
                twin = twin if spelt[twin] == 1 else None
            if twin:
                found[node] = twin
    return found


def _constants(tree: n.Tree, name: str) -> Iterator[tuple[n.Function, n.Node]]:
    """Where the name stands as a term outside a rule's head, with the node above."""
    for parent in walk(*tree.body) if isinstance(tree, n.Rule) else walk(tree):
        if isinstance(parent, n.Atom | n.TheoryTerm | n.TheoryElement | n.Const | n.ProgramPart):
            continue
        for node in children(parent):
            if isinstance(node, n.Function) and node.name == name and not node.arguments:
                yield node, parent

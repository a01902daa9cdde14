"""Domain predicates, which list all atoms that another predicate can have.

    dom(X) :- item(X).      % for `p(X) :- item(X), ok.`, and likewise for each other rule of p/1
    dom(X) :- p(X).         % for the facts of p/1

By predicate, the last rule puts `dom/1` on the cycles of `p/1`. But it derives nothing beyond the facts that is not
true anyway, so it is no dependency. That follows from the shape of the rules, and holds whatever facts are added.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import Head, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import NO_CONSTANTS, single_value
from asp_lsp.analysis.terms.matching import covers
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, walk

_MAX_RULES = 200
_MAX_FACTS = 2000


class Copy(NamedTuple):
    domain: n.Signature
    source: n.Signature


def _copy_of(statement: Statement) -> Copy | None:
    tree = statement.tree
    if not isinstance(tree, n.Rule) or len(tree.body) != 1:
        return None
    head, body = n.positive_atom(tree.head), n.positive_atom(tree.body[0])
    if not (head and body and isinstance(head.term, n.Function) and isinstance(body.term, n.Function)):
        return None
    arguments = head.term.arguments
    names = {each.name for each in arguments if isinstance(each, n.Variable)}
    is_copy = arguments == body.term.arguments and len(names) == len(arguments) and head.signature != body.signature
    return Copy(head.signature, body.signature) if is_copy and arguments else None


def only_copies_facts(program: Program, statement: Statement) -> bool:
    """Whether the statement is the last rule of a domain."""
    copy = statement.derived(_copy_of)
    return copy is not None and program.memo.get(("domain", copy), lambda: _has_the_shape(program, copy))


def domain_of(program: Program, source: n.Signature) -> n.Signature | None:
    """A domain that the program has for the predicate already."""
    copies = (user.derived(_copy_of) for user in program.using(source) if only_copies_facts(program, user))
    return min((copy.domain for copy in copies if copy), default=None)


def deriving_rules(program: Program, signature: n.Signature) -> Iterator[tuple[Statement, Head]]:
    """The rules that can make an atom of the predicate true, without the facts."""
    for rule, head in program.heads(signature):
        if not (_needs_itself(rule, head) or _only_saturates(program, rule, signature)):
            yield rule, head


def _needs_itself(rule: Statement, head: Head) -> bool:
    literals = (*n.body_of(rule.tree), *head.condition)
    return n.Literal(head.atom) in literals and not contains((n.Interval, n.Call), head.atom)


def _only_saturates(program: Program, rule: Statement, signature: n.Signature) -> bool:
    """`p ; f :- B, not not h.` never supports `p` if `f` is `h`, or follows from `B` and `h`."""
    tree = rule.tree
    if not (isinstance(tree, n.Rule) and isinstance(tree.head, n.Disjunction) and tree.body):
        return False
    last, test = tree.head.elements[-1], tree.body[-1]
    other = None if last.condition else n.positive_atom(last.literal)
    if other is None or other.signature == signature or not (isinstance(test, n.Literal) and test.negations == 2):
        return False
    if contains((n.Interval, n.Pool, n.Call), tree.head, test):
        return False
    body = [*tree.body, n.Literal(test.atom)]
    twins = (rule.tree for rule in program.rules(other.signature))
    return test.atom == other or any(
        isinstance(twin, n.Rule) and twin.head == last.literal and _implied(program, twin.body, body) == set()
        for twin in twins
    )


def _has_the_shape(program: Program, first: Copy) -> bool:
    """Domains can build on each other, so all that this one reaches on its cycle must have the shape."""
    pending, seen = [first], {first}
    while pending:
        needed = _domains_needed(program, pending.pop())
        if needed is None:
            return False
        pending += needed - seen
        seen |= needed
    return True


def _last_copy(program: Program, domain: n.Signature) -> Copy | None:
    """A counterpart can have the form of a copy too, so the real one must come last."""
    rules = [rule for rule in program.rules(domain) if rule.derived(_copy_of)]
    return max(rules, key=program.position).derived(_copy_of) if rules else None


def _domains_needed(program: Program, copy: Copy) -> set[Copy] | None:
    """None if some rule of the source lacks its counterpart."""
    rules = [rule for rule in program.rules(copy.domain) if rule.derived(_copy_of) != copy]
    if len(rules) >= _MAX_RULES or program.declaring_external(copy.source):
        return None
    counterparts: dict[object, list[n.Body]] = defaultdict(list)
    for fact in islice(program.facts(copy.domain, NO_CONSTANTS), _MAX_FACTS):
        counterparts[_key(fact) if isinstance(fact, n.Atom) else fact[1:]].append(())
    for rule, head in program.heads(copy.domain):
        if rule in rules and not head.guessed:
            counterparts[_key(head.atom)].append(n.body_of(rule.tree))
    needed: set[Copy] = set()
    derivations = list(islice(deriving_rules(program, copy.source), _MAX_RULES + 1))
    for rule, head in derivations:
        original = [*n.body_of(rule.tree), *head.condition]
        matches = (_implied(program, each, original) for each in counterparts[_key(head.atom)])
        if (copies := min((each for each in matches if each is not None), key=len, default=None)) is None:
            return None
        needed |= copies
    component = program.component(copy.domain)
    for use in (use for rule in rules for use in summary(rule).all_uses()):
        if use.positive and use.signature in component:
            # Each other rule of the domain leaves the cycle, at once or through further domains.
            if use.owner or not (onwards := _last_copy(program, use.signature)):
                return None
            needed.add(onwards)
    return needed if 0 < len(derivations) <= _MAX_RULES else None


def _key(atom: n.Atom) -> tuple[object, ...]:
    """The arguments as written, in the form that a plain fact has wherever they are plain."""
    plain = (n.Function, n.Number, n.String)
    return tuple(
        single_value(term) if all(isinstance(node, plain) for node in walk(term)) else term
        for term in atom.functions[0].arguments
    )


def _implied(program: Program, body: n.Body, original: Sequence[n.BodyItem]) -> set[Copy] | None:
    """The copies by which the body follows from the original one; None if it does not."""
    atoms = [atom for atom in map(n.positive_atom, original) if atom and isinstance(atom.term, n.Function)]
    copies: set[Copy] = set()
    for item in body:
        if not isinstance(item, n.Literal) or contains(n.Call, item):
            return None
        if item in original:
            continue
        atom = n.positive_atom(item)
        if atom is None or not isinstance(atom.term, n.Function):
            return None
        alike = {each.signature for each in atoms if covers(atom.term.arguments, each.functions[0].arguments)}
        if atom.signature not in alike:
            copy = _last_copy(program, atom.signature)
            if copy is None or copy.source not in alike:
                return None
            copies.add(copy)
    return copies

"""Builds nodes while lark reduces the rules of grammar.lark. Each method receives the children of its rule."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import STRING, Token
from asp_lsp.syntax.problems import ProblemError
from asp_lsp.syntax.traversal import walk

Parts = list[Any]

PRECEDENCE = {"..": 0, "^": 1, "?": 2, "&": 3, "+": 4, "-": 4, "*": 5, "/": 5, "\\": 5, "**": 6}
_RELATIONS = {"==": "=", "<>": "!="}
_LEAF = re.compile(rf"(\d+)|([A-Z_][\w']*)|([a-z][\w']*)|{STRING}")
_ESCAPE = re.compile(r"\\(.)")


def read_number(text: str) -> int:
    """A number as clingo reads it: wrapped to 32 bits."""
    # Python refuses to convert very long decimals, and only the last 32 digits affect the low 32 bits.
    value = int(text[-32:]) if text.isdigit() else int(text, 0)
    return (value + 2**31) % 2**32 - 2**31


def _guard(relation: Token | None, term: n.Term) -> n.Guard:
    operator = _RELATIONS.get(relation.text, relation.text) if relation else "<="
    return n.Guard(operator, term, start=term.start, end=term.end)


def _as_atom(term: n.Term) -> n.Atom:
    inner = term.operand if isinstance(term, n.Unary) and term.operator == "-" else term
    first = inner.alternatives[0] if isinstance(inner, n.Pool) and inner.named else inner
    if isinstance(inner, n.Function | n.Pool) and isinstance(first, n.Function) and first.name:
        return n.Atom(inner, inner is not term, start=term.start, end=term.end)
    if isinstance(term, n.Variable):
        message = f"`{term.name}` is a variable, but an atom is needed here. Predicates start with a lower-case letter."
    else:
        message = "This is a term, but an atom or a comparison is needed here."
    raise ProblemError(term.start, term.end, message)


def _pooled(terms: Sequence[n.Term], start: int, end: int, *, named: bool = False) -> n.Term:
    return terms[0] if len(terms) == 1 else n.Pool(tuple(terms), named, start=start, end=end)


def _expect_word(token: Token, *words: str) -> None:
    if token.text not in words:
        expected = " or ".join(f"`{word}`" for word in words)
        raise ProblemError(token.start, token.end, f"Expected {expected}, not `{token.text}`.")


class Builder:
    """Has a method for each named rule of the grammar, which returns its node."""

    # Plumbing

    def same(self, parts: Parts) -> Any:
        return parts[0]

    def second(self, parts: Parts) -> Any:
        return parts[1]

    def nothing(self, parts: Parts) -> None:
        return None

    def all(self, parts: Parts) -> Parts:
        return parts

    def ends(self, parts: Parts) -> Parts:
        return [parts[0], parts[-1]]

    def more(self, parts: Parts) -> Any:
        parts[0].append(parts[-1])
        return parts[0]

    # Terms

    def variable(self, parts: Parts) -> n.Term:
        token = parts[0]
        return n.Variable(token.text, start=token.start, end=token.end)

    def number(self, parts: Parts) -> n.Term:
        token = parts[0]
        return n.Number(read_number(token.text), start=token.start, end=token.end)

    def string(self, parts: Parts) -> n.Term:
        token = parts[0]
        return n.String(f'"{token.text[1:-1]}"', start=token.start, end=token.end)

    def extreme(self, parts: Parts) -> n.Term:
        token = parts[0]
        return n.Extreme(token.text[:4], start=token.start, end=token.end)

    def symbol(self, parts: Parts) -> n.Function:
        token = parts[0]
        return n.Function(token.text, start=token.start, end=token.end)

    def function(self, parts: Parts) -> n.Term:
        name, _, lists, close = parts
        functions = [n.Function(name.text, tuple(each), start=name.start, end=close.end) for each in lists]
        return _pooled(functions, name.start, close.end, named=True)

    def flat_term(self, parts: Parts) -> n.Function:
        token = parts[0]
        bracket = token.text.index("(")
        arguments: list[n.Term] = []
        for leaf in _LEAF.finditer(token.text, bracket):
            text, kind = leaf.group(), leaf.lastindex
            start, end = token.start + leaf.start(), token.start + leaf.end()
            if kind == 1:
                arguments.append(n.Number(int(text), start=start, end=end))
            else:
                arguments.append(
                    (n.Variable if kind == 2 else n.Function if kind == 3 else n.String)(text, start=start, end=end)
                )
        return n.Function(token.text[:bracket], tuple(arguments), start=token.start, end=token.end)

    def call(self, parts: Parts) -> n.Term:
        start, end = parts[0].start, parts[1].end
        calls = [n.Call(each.name, each.arguments, start=start, end=end) for each in n.Atom(parts[1]).functions]
        return _pooled(calls, start, end)

    def unary(self, parts: Parts) -> n.Term:
        sign, operand = parts
        if sign.type == "TILDE":
            return n.Unary("~", operand, start=sign.start, end=operand.end)
        if isinstance(operand, n.Number) and operand.value > 0:
            return n.Number(-operand.value, start=sign.start, end=operand.end)
        return n.Unary("-", operand, start=sign.start, end=operand.end)

    def absolute(self, parts: Parts) -> n.Term:
        start, end = parts[0].start, parts[2].end
        return _pooled([n.Unary("|", each, start=start, end=end) for each in parts[1]], start, end)

    def tuple_term(self, parts: Parts) -> Any:
        return parts[0][0] if len(parts) == 1 and len(parts[0]) == 1 else parts[0]

    def empty_tuple(self, parts: Parts) -> Parts:
        return []

    def bracketed(self, parts: Parts) -> n.Term:
        start, end, members = parts[0].start, parts[2].end, parts[1]
        terms = [n.Function("", tuple(each), start=start, end=end) if type(each) is list else each for each in members]
        if len(terms) == 1 and (type(members[0]) is list or isinstance(terms[0], n.Binary | n.Interval | n.Number)):
            terms[0].start, terms[0].end = start, end
            return terms[0]
        return n.Pool(tuple(terms), start=start, end=end)

    def longer_chain(self, parts: Parts) -> Any:
        parts[0] += parts[1:]
        return parts[0]

    def term(self, parts: Parts) -> n.Term:
        chain = parts[0]
        operands: list[n.Term] = [chain[0]]
        operators: list[str] = []

        def reduce() -> None:
            right, left, operator = operands.pop(), operands.pop(), operators.pop()
            if operator == "..":
                operands.append(n.Interval(left, right, start=left.start, end=right.end))
            else:
                operands.append(n.Binary(operator, left, right, start=left.start, end=right.end))

        for token, operand in zip(chain[1::2], chain[2::2], strict=True):
            operator = "-" if token.type == "MINUS" else token.text
            while operators and operator != "**" and PRECEDENCE[operators[-1]] >= PRECEDENCE[operator]:
                reduce()
            operators.append(operator)
            operands.append(operand)
        while operators:
            reduce()
        return operands[0]

    # Literals

    def atom(self, parts: Parts) -> n.Atom:
        return n.Atom(parts[-1], len(parts) == 2, start=parts[0].start, end=parts[-1].end)

    def atom_literal(self, parts: Parts) -> n.Literal:
        atom = _as_atom(parts[0])
        return n.Literal(atom, start=atom.start, end=atom.end)

    def first_guard(self, parts: Parts) -> Parts:
        return [_guard(*parts)]

    def more_guards(self, parts: Parts) -> Any:
        parts[0].append(_guard(parts[1], parts[2]))
        return parts[0]

    def comparison(self, parts: Parts) -> n.Literal:
        left, guards = parts
        start, end = left.start, guards[-1].end
        return n.Literal(n.Comparison(left, tuple(guards), start=start, end=end), start=start, end=end)

    def boolean(self, parts: Parts) -> n.Literal:
        start, end = parts[0].start, parts[0].end
        return n.Literal(n.Boolean(parts[0].text == "#true", start=start, end=end), start=start, end=end)

    def negated(self, parts: Parts) -> Any:
        item = parts[-1]
        item.negations = len(parts) - 1
        if isinstance(item, n.Aggregate):
            item.literal_start = parts[0].start
        else:
            item.start = parts[0].start
        return item

    def condition(self, parts: Parts) -> n.Element:
        """A condition travels as an element without terms, which keeps its span even when it is empty."""
        literals = tuple(parts[1]) if len(parts) > 1 else ()
        return n.Element((), literals, start=parts[0].start, end=(literals or parts)[-1].end)

    def conditional(self, parts: Parts) -> n.Conditional:
        literal, when = parts
        return n.Conditional(literal, when.condition, start=literal.start, end=when.end)

    # Aggregates

    empty_element = same

    def element(self, parts: Parts) -> n.Element:
        terms = parts[0]
        if len(parts) == 1:
            return n.Element(tuple(terms), start=terms[0].start, end=terms[-1].end)
        return n.Element(tuple(terms), parts[1].condition, start=terms[0].start, end=parts[1].end)

    def set_element(self, parts: Parts) -> n.Element:
        condition = parts[1].condition if len(parts) > 1 else ()
        return n.Element((), condition, parts[0], start=parts[0].start, end=parts[-1].end)

    def head_element(self, parts: Parts) -> n.Element:
        terms, colon, rest = parts
        return n.Element(tuple(terms), rest.condition, rest.literal, start=(terms or [colon])[0].start, end=rest.end)

    def set(self, parts: Parts) -> n.Aggregate:
        return n.Aggregate("", tuple(parts[1]) if len(parts) == 3 else (), start=parts[0].start, end=parts[-1].end)

    def braces(self, parts: Parts) -> n.Aggregate:
        elements = tuple(parts[2]) if len(parts) == 4 else ()
        return n.Aggregate(parts[0].text, elements, start=parts[0].start, end=parts[-1].end)

    def upper(self, parts: Parts) -> n.Guard:
        return _guard(parts[0] if len(parts) == 2 else None, parts[-1])

    def aggregate(self, parts: Parts) -> n.Aggregate:
        aggregate: n.Aggregate = parts[-2]
        if len(parts) > 2:
            aggregate.left = _guard(parts[1] if len(parts) == 4 else None, parts[0])
            aggregate.start = parts[0].start
        if parts[-1]:
            aggregate.right = parts[-1]
            aggregate.end = parts[-1].end
        aggregate.literal_start = aggregate.start
        if aggregate.function in ("#even", "#odd") and (bound := aggregate.left or aggregate.right):
            raise ProblemError(bound.start, bound.end, f"`{aggregate.function}` is true or false: it takes no bound.")
        return aggregate

    def head_aggregate(self, parts: Parts) -> n.Aggregate:
        aggregate = self.aggregate(parts)
        if aggregate.function in n.NOT_IN_CLINGO:
            raise ProblemError(aggregate.start, aggregate.end, f"`{aggregate.function}` can only stand in a body.")
        return aggregate

    def disjunct(self, parts: Parts) -> n.Conditional:
        return n.Conditional(parts[0], tuple(parts[2]), start=parts[0].start, end=parts[2][-1].end)

    def head(self, parts: Parts) -> n.Disjunction:
        elements = tuple(
            n.Conditional(each, start=each.start, end=each.end) if isinstance(each, n.Literal) else each
            for each in parts[0]
        )
        return n.Disjunction(elements, start=elements[0].start, end=elements[-1].end)

    # Theories

    def theory_compound(self, parts: Parts) -> n.TheoryTerm:
        members = [member for part in parts for member in (part if type(part) is list else [part])]
        leaves: list[Any] = []
        for member in members:
            if isinstance(member, n.Node):
                leaves += member.parts if isinstance(member, n.TheoryTerm) else [member]
        return n.TheoryTerm(tuple(leaves), start=members[0].start, end=members[-1].end)

    def theory_element(self, parts: Parts) -> n.TheoryElement:
        element = self.element(parts)
        return n.TheoryElement(element.terms, element.condition, start=element.start, end=element.end)

    def empty_theory_element(self, parts: Parts) -> n.TheoryElement:
        return n.TheoryElement((), parts[0].condition, start=parts[0].start, end=parts[0].end)

    def theory_atom(self, parts: Parts) -> n.TheoryAtom:
        elements = tuple(parts[3]) if len(parts) > 2 else ()
        guard = parts[6] if len(parts) > 5 else None
        return n.TheoryAtom(parts[1], elements, guard, start=parts[0].start, end=parts[-1].end)

    def atom_definition(self, parts: Parts) -> None:
        _expect_word(parts[-1], "head", "body", "any", "directive")

    def operator_definition(self, parts: Parts) -> None:
        words = parts[-1]
        _expect_word(words[0], "unary", "binary")
        if len(words) != (1 if words[0].text == "unary" else 2):
            raise ProblemError(words[0].start, words[-1].end, "Expected `unary`, `binary, left` or `binary, right`.")
        if len(words) == 2:
            _expect_word(words[1], "left", "right")

    # Statements. The parser sets their spans.

    def body_dot(self, parts: Parts) -> n.Body:
        return tuple(parts[0]) if len(parts) == 2 else ()

    def rule(self, parts: Parts) -> n.Tree:
        return n.Rule(parts[0], parts[2] if len(parts) == 3 else ())

    def constraint(self, parts: Parts) -> n.Tree:
        return n.Rule(None, parts[1])

    def cost(self, parts: Parts) -> n.Cost:
        weight, terms = parts[0], tuple(parts[2]) if len(parts) == 3 else ()
        priority = weight[1] if len(weight) == 2 else None
        return n.Cost(weight[0], priority, terms, start=weight[0].start, end=(terms or weight)[-1].end)

    def conditional_cost(self, parts: Parts) -> Any:
        cost, when = parts
        cost.condition, cost.end = when.condition, when.end
        return cost

    def weak_constraint(self, parts: Parts) -> n.Tree:
        return n.WeakConstraint(parts[1], parts[3])

    def optimize(self, parts: Parts) -> n.Tree:
        return n.Optimize(parts[0].text.startswith("#max"), tuple(parts[2]) if len(parts) == 5 else ())

    def show_nothing(self, parts: Parts) -> n.Tree:
        return n.SignatureDirective("#show", None)

    def show(self, parts: Parts) -> n.Tree:
        return n.Show(parts[1], tuple(parts[3]) if len(parts) == 5 else ())

    def signature(self, parts: Parts) -> tuple[n.Signature, int]:
        name = parts[-3]
        return n.Signature("-" * (len(parts) - 3) + name.text, read_number(parts[-1].text)), name.start

    def signature_directive(self, parts: Parts) -> n.Tree:
        signature, name_start = parts[1]
        return n.SignatureDirective(parts[0].text, signature, name_start=name_start)

    def project(self, parts: Parts) -> n.Tree:
        return n.Project(parts[1], parts[2])

    def external(self, parts: Parts) -> n.Tree:
        return n.External(parts[1], parts[2], parts[4] if len(parts) > 3 else None)

    def heuristic(self, parts: Parts) -> n.Tree:
        return n.Heuristic(parts[1], parts[2], (*parts[4], parts[6]))

    def edge(self, parts: Parts) -> n.Tree:
        return n.Edge(tuple(end for pair in parts[2] for end in pair), parts[4])

    def const(self, parts: Parts) -> n.Tree:
        for each in walk(parts[3]):
            if isinstance(each, n.Variable | n.Interval) or (isinstance(each, n.Pool) and len(each.alternatives) > 1):
                raise ProblemError(each.start, each.end, "A constant's value cannot hold a variable, interval or pool.")
        if len(parts) > 5:
            _expect_word(parts[6], "default", "override")
        return n.Const(self.symbol(parts[1:]), parts[3], parts[6].text if len(parts) > 5 else "")

    def script(self, parts: Parts) -> n.Tree:
        return n.Script(parts[2].text, parts[4].text.removesuffix("#end"))

    def include(self, parts: Parts) -> n.Tree:
        if len(parts) == 5:
            return n.Include(parts[2].text, builtin=True)
        return n.Include(_ESCAPE.sub(lambda found: found.group(1).replace("n", "\n"), parts[1].text[1:-1]))

    def program(self, parts: Parts) -> n.Tree:
        names = parts[3] if len(parts) == 6 else []
        return n.ProgramPart(parts[1].text, tuple(self.symbol([name]) for name in names))

    def theory(self, parts: Parts) -> n.Tree:
        return n.TheoryDefinition(parts[1].text)

    def query(self, parts: Parts) -> n.Tree:
        atom = n.positive_atom(parts[0])
        if atom is None:
            raise ProblemError(parts[1].start, parts[1].end, "Unexpected `?`. Expected a full stop.")
        return n.Query(atom)

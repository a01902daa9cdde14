import random
from collections import Counter

import pytest

from asp_lsp.analysis.index.strong_components import Graph
from asp_lsp.lints.registry import diagnose
from tests.support.programs import sample
from tests.support.seeds import how_many
from tests.support.solving import load


def test_components_follow_added_and_removed_arcs():
    rng = random.Random(3)
    for _ in range(60):
        graph, arcs = Graph(), []
        for _ in range(30):
            changes = Counter((rng.randrange(9), rng.randrange(9)) for _ in range(rng.choice([0, 1, 1, 2, 3])))
            removed = [arcs.pop(rng.randrange(len(arcs))) for _ in range(min(len(arcs), rng.choice([0, 0, 1, 2, 4])))]
            arcs += changes.elements()
            changes.subtract(removed)
            before = [graph.component(vertex) for vertex in range(9)]
            changed = graph.update(changes)
            paths = set(arcs)
            for middle in range(9):
                paths |= {(a, d) for a, b in paths for c, d in paths if b == c == middle}
            for vertex in range(9):
                assert graph.component(vertex) == {x for x in range(9) if {(vertex, x), (x, vertex)} <= paths}
                assert (vertex in changed) == (graph.component(vertex) != before[vertex])


def seen(program, document):
    return [(each.place.span, each.code, each.severity, each.message) for each in diagnose(program, document)]


@pytest.mark.parametrize("seed", range(how_many(4, 12)))
def test_kept_results_equal_those_from_scratch(seed):
    rng = random.Random(seed)
    lines = [line for offset in range(3) for line in "\n".join(sample(seed * 3 + offset)[:2]).split("\n")]
    lines += ["#const k = 0.", "#defined d/1.", "#external q(1).", "aa :- pp(1).", "p(X) :- (."]
    program, document = load("\n".join(rng.sample(lines, 8)) + "\n")
    for _ in range(25):
        for _ in range(rng.choice([1, 1, 3])):
            line = rng.randrange(len(document.lines))
            start, end = document.lines.start(line), document.lines.start(line + rng.choice([0, 1]))
            document.edit(start, end, rng.choice([rng.choice(lines) + "\n"] * 2 + [""]))
        program.update()
        assert seen(program, document) == seen(*load(document.text)), document.text


def test_edits_leave_nothing_behind():
    program, document = load(sample(5).encoding + "x0(X) :- p(X), #sum { Y : x0(Y) } > 1.")
    sizes = []
    for number in range(40):
        document.set_text(document.text.replace(f"x{number}(", f"x{number + 1}("))
        program.update()
        diagnose(program, document)
        sizes.append((len(program.memo), len(program.statements), len(program.signatures()), len(program.usages)))
    assert sizes[-1] == sizes[10]

"""Seeded random edits of real programs."""

from pathlib import Path

SUPPORT = Path(__file__).parent
CASES = sorted((SUPPORT.parent / "cases").glob("*.lp"))
LANGUAGE = (SUPPORT / "language.lp").read_text(encoding="utf-8")
SEEDS = [LANGUAGE, *(case.read_text(encoding="utf-8") for case in CASES)]

PLAIN_PIECES = [
    *'.,;:(){}[]"%|&-+*<>=_@?\\/ \n',
    *["..", ":-", ":~", "%*", "*%", "not ", " X", " a", "1", "0x", "!=", "p(1). ", "q(a,2).\n", ". ", ".\n"],
    *["#sum", "#count{", "#min", "#show ", "#external ", "#const ", "#end", "#script (lua)", "&t{", "#theory "],
]
PIECES = [
    *PLAIN_PIECES,
    *[
        "\r",
        "\r\n",
        "\f",
        "\t",
        "\xa0",
        "\u201c",
        "\u201d",
        "é",
        "\U0001f600",
        "\ufeff",
        "\u2028",
        " v ",
        "#even",
        "#avg",
    ],
]


def random_edit(rng, text, pieces=PIECES):
    start = rng.randint(0, len(text))
    end = min(len(text), start + rng.choice([0, 0, 0, 1, 1, 2, 5, 30]))
    if rng.random() < 0.15:
        source = rng.randint(0, len(text))
        return start, end, text[source : source + rng.randint(1, 40)]
    return start, end, "".join(rng.choices(pieces, k=rng.choice([0, 1, 1, 1, 2])))


def mutate(rng, text, edits, pieces=PIECES):
    for _ in range(edits):
        start, end, new = random_edit(rng, text, pieces)
        text = text[:start] + new + text[end:]
    return text

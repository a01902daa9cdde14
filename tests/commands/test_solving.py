import pytest

from asp_lsp.commands.solving import program_to_run

FILES = {
    "a": "total(S) :- S = #sum { W,I : w(I,W) }, limit(L), S < L.",
    "b": "least(1). heavy(I) :- w(I,W), least(L), W > L.",
    "c": "{ pick(I) } :- w(I,_).",
    "small": "w(a,1). #const n = 1.",
    "limits": "limit(9).",
    "other": "w(b,10). w(I,W) :- w(W,I).",
    "sized": "#const n = 2.",
    "both": "w(c,3). limit(4).",
    "hints": "hint(a).",
    "stricter": ":- total(1). w(d,0).",
}
CONFIGURATION = """
[[program]]
files = ["a.lp", "small.lp", "limits.lp"]
[[program]]
files = ["c.lp", "small.lp"]
[[program]]
files = ["c.lp", "both.lp"]
"""


@pytest.mark.parametrize(
    ("named", "added"),
    [
        ("a", "small limits"),
        ("small", "a limits"),
        ("small c", ""),
        ("c both", ""),
        ("a other", "limits"),
        ("other a", "limits"),
        ("a sized", "limits"),
        ("both a", ""),
        ("b small", ""),
        ("small b", ""),
        ("a hints", "small limits"),
        ("a stricter", "small limits"),
    ],
)
def test_what_the_configuration_adds_to_the_named_files(write, monkeypatch, named, added):
    monkeypatch.chdir(write("asp-lsp.toml", CONFIGURATION).parent)
    for name, text in FILES.items():
        write(f"{name}.lp", text)
    for isolated, expected in ((False, f"{named} {added}"), (True, named)):
        program, _ = program_to_run([f"{each}.lp" for each in named.split()], [], isolated=isolated)
        assert sorted(each.name for each in program.documents) == sorted(f"{each}.lp" for each in expected.split())

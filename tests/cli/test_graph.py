import subprocess
from xml.etree import ElementTree

PROGRAM = b"ok :- #count { 1 : a; 2 : b } != 1, not c.\na :- ok. b :- ok, d.\n"
HOSTILE = r'ok :- #count { "<b>\"]`::&lt;\\n" : a } > 0.'


def test_dot_marks_the_offending_cycle(cli):
    lines = cli("graph", "-", stdin=PROGRAM).out.split("\n")
    names = {line.split()[0]: line.split('"')[1] for line in lines if "label" in line}
    arrows = {(names[line.split()[0]], names[line.split()[2].rstrip(";")][:6]): line for line in lines if "->" in line}
    assert "color" in arrows["a/0", "ok/0"] and "color" in arrows["ok/0", "&#35;c"]
    assert "color" not in arrows["b/0", "d/0"] and "dashed" in arrows["ok/0", "c/0"]


def test_users_text_stays_text_in_dot(cli, tool):
    dot = cli("graph", "-", stdin=HOSTILE.encode()).stdout
    svg = subprocess.run([tool("dot"), "-Tsvg"], input=dot, capture_output=True, check=True).stdout
    assert HOSTILE[6:-1] in [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_mermaid(cli):
    assert cli("graph", "-", "--format", "mermaid", stdin=PROGRAM).out.count("==>") == 5
    [label] = [
        line
        for line in cli("graph", "-", "--format", "mermaid", stdin=HOSTILE.encode()).out.split("\n")
        if "count" in line
    ]
    assert not set(label.split('["', 1)[1].removesuffix('"]')) & set('"<>`]&:')

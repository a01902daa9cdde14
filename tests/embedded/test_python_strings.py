"""Which strings of a Python file are ASP, where their findings stand, and what edits do to them."""

import ast
import json

import pytest

from tests.support.solving import answer_sets

IMPORT = "import clingo\n"
MARK = "# language=clingo\n"
LOOP = "ok :- #count { 1 : a; 2 : b } != 1.\na :- ok.\nb :- ok.\n"


@pytest.fixture
def check(inline_cli, write):
    """The code of each finding, and the text that it marks."""

    def check_text(text):
        write("s.py", text)
        found, lines = json.loads(inline_cli("check", "s.py", "--format", "json").out), text.split("\n")
        return [(x["code"], lines[x["line"] - 1][x["column"] - 1 : x["end_column"] - 1]) for x in found]

    return check_text


@pytest.mark.parametrize(
    "literal",
    [
        "'p(Who) :- q.'",
        r"'q(\"\u00e9\t\").\n\tp(Who) :- q.'",
        r"r'q(" + '"\\n"' + "). p(Who) :- q.'",
        '"""\n    q("漢😀").\n    p(Who) :- \\\n q.\n    """',
        "('q. p(' # a comment\n     \"Who) :- \" 'q.')",
        "f'{{ q(1..{size + 1}) }}. {rules}\\nr({size!r:>3}). p(Who) :- q(1).'",
        "'{{ q({0}) }}. r({size}). p(Who) :- q(1).'.format(1, size=2)",
        "'q(%d). r(%s). p(Who) :- q(1). %% note' % (1, 2)",
        "'{{ q({0}) }}. p(Who) :- q(1).'; rules.format(1)",
        "'q(' + str(size) + '). p(Who) :- q(1).'",
    ],
)
def test_a_finding_stands_at_its_place_in_the_file(check, literal):
    assert check(f"{IMPORT}é = '😀'; rules = {literal}\n") == [("unsafe-variable", "Who")]


@pytest.mark.parametrize(
    "text",
    [
        "rule = 'p(X) :- q.'",
        IMPORT + "def f():\n    'p(X) :- q.'",
        IMPORT + "print('Done.', 'See main.lp.', 'a: b.', 'SELECT a.b FROM c;')",
        IMPORT + "start = 'p(X) :- q, '; rest = ', r(X).'; head = f'{head} :- q(X).'",
        IMPORT + "rule = 'p(X) :- typo(X).'",
        IMPORT + "rule = f'p(X) :- {body}.'",
        IMPORT + "rule = 'p(X) :- q.'\ndef broken(:",
        IMPORT + "ctl.add(f'r(X) :- e({arguments}). a :- #{function} {{ 1 : b }} > 0.')",
        IMPORT + "rule = 'r(1..N). s :- r(N+1).'; ctl.add(rule.replace('N', '3'))",
        IMPORT + "a, b = 1, 2; ctl.add('s :- not r(N).'.replace('N', '3'))",
        IMPORT + "ctl2 = {'x'}; ctl2.add('Not ASP!')",
        IMPORT + "rules = '''\n#script (python)\nx = 1\n#end.\n'''",
        IMPORT + "seen = set(); seen.add('no program')",
    ],
)
def test_nothing_is_said_of_other_strings_or_of_what_a_missing_piece_explains(check, text):
    assert check(text + "\n") == []


@pytest.mark.parametrize(
    "text",
    [
        "# language=clingo\nrule = 'a :- b c.'",
        IMPORT + "ctl.add('base', [], 'a :- b c.')",
        IMPORT + "rules = 'a :- b c.'\nsolver = clingo.Control()\nsolver.add(rules)",
        IMPORT + "clingo.ast.parse_string('a :- b c.', print)",
    ],
)
def test_a_string_that_is_surely_asp_has_syntax_errors(check, text):
    assert [code for code, _ in check(text + "\n")] == ["syntax-error"]


@pytest.mark.parametrize(
    ("name", "start", "end"), [("S.PY", "", "\n"), ("s.py", "\ufeff", "\r\n"), ("s.py", "\r", "\r")]
)
def test_files_as_people_save_them(inline_cli, write, name, start, end):
    write(name, f"{start}import clingo{end}rule = 'p(X) :- q.'{end}")
    (found,) = json.loads(inline_cli("check", name, "--format", "json").out)
    assert (found["code"], found["column"]) == ("unsafe-variable", 11)


def test_the_file_is_never_run(check, tmp_path):
    assert check(IMPORT + "open('ran', 'w')\nrule = f'q({open(1)}). p(X) :- q(1).'\n")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "quoted",
    [repr, lambda text: f'"""\n{text}"""', lambda text: "f" + repr(text).replace("{", "{{").replace("}", "}}")],
)
def test_the_rewrite_writes_a_valid_literal_and_nothing_else(inline_cli, write, quoted):
    program, before, after = LOOP + '#show a/0. #show "s" : ok.\n', MARK + "rules = ", "  # kept\nx=1\n"
    path = write("s.py", before + quoted(program) + after)
    assert inline_cli("rewrite", "--in-place", "s.py").returncode == 0
    text = path.read_text()
    assert text.startswith(before) and text.endswith(after)
    value = ast.parse(text).body[0].value
    result = ast.literal_eval(value.values[0] if isinstance(value, ast.JoinedStr) else value)
    assert "ok_holds" in result
    # Another piece may add rules.
    for added in ("", "a :- b. b :- a.", "{ b }."):
        assert answer_sets(result + added) == answer_sets(program + added)


def test_a_piece_without_show_is_not_rewritten(inline_cli, write):
    path = write("s.py", text := f"{MARK}rules = {LOOP!r}\n")
    assert "#show" in inline_cli("rewrite", "--in-place", "s.py").err and path.read_text() == text


def test_format_keeps_the_indentation_of_the_literal_and_all_python(inline_cli, write):
    text = (
        IMPORT
        + "def f(n):\r\n    # language=clingo\r\n"
        + '    x=f"""\r\n        {{a(1..{ n })}}.\r\n        b:-a(_).\r\n    """\r\n'
    )
    path = write("s.py", text)
    assert inline_cli("format", "s.py").returncode == 0
    assert path.read_bytes().decode() == text.replace("b:-a", "b :- a").replace("{{a", "{{ a").replace(")}}", ") }}")


@pytest.mark.parametrize("command", [["format"], ["check", "--fix"], ["rewrite", "--in-place"]])
@pytest.mark.parametrize(
    "text",
    [
        IMPORT + "assert printed == 'a; b:-c. {}'",
        IMPORT + "dlv = 'a v b:-c. {}'; print(dlv)",
        IMPORT + MARK + "rules = 's(X):-r(X),X<N. {}'; ctl.add(rules.replace('X<N', 'X<2'))",
        IMPORT + MARK + "FOR_OTHER_MODULES = 'd:-{{goal}}. {}'",
        IMPORT + MARK + "FOR_OTHER_MODULES = 'd:-n(%d). {}'",
    ],
)
def test_a_string_that_python_may_use_as_text_is_not_changed(inline_cli, write, command, text):
    path = write("s.py", text := text.format(LOOP.replace("\n", " ") + "#show a/0.") + "\n")
    inline_cli(*command, "s.py")
    assert path.read_text() == text


@pytest.mark.parametrize("command", [["format"], ["rewrite", "--in-place"]])
@pytest.mark.parametrize(
    ("rules", "filling"),
    [(LOOP.replace("{", "{{").replace("}", "}}") + "{more}", ".format(more='c.')"), (LOOP + "%s", " % 'c.'")],
)
def test_a_template_that_is_filled_in_later_still_works(inline_cli, write, command, rules, filling):
    path = write("s.py", f'{MARK}RULES = """#show a/0. #show c/0. d:-a.\n{rules}\n"""\nprogram = RULES{filling}\n')
    exec(path.read_text(), before := {})
    assert inline_cli(*command, "s.py").returncode == 0
    exec(path.read_text(), after := {})
    assert after["program"] != before["program"] and answer_sets(after["program"]) == answer_sets(before["program"])

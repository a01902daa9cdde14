import re
import subprocess
import sys

import pytest

from asp_lsp.command_line.comments import commands_in, constants_in
from asp_lsp.command_line.options import FOR_CLINGO, SHORT, TAKES, Takes, as_words
from asp_lsp.command_line.reading import read_command_line


def read(text, **options):
    return read_command_line(text.split(), **options)


@pytest.mark.parametrize("module", ["clingo", "clingodl", "clingcon"])
def test_each_option_of_the_solvers_is_known_with_what_it_takes(module):
    help_ = subprocess.run([sys.executable, "-m", module, "--help=3"], capture_output=True, text=True).stdout
    listed = re.findall(r"^  --(?:\[no-\])?([\w-]+)(\[?=?)\S*?(?:,-(\w)( <)?.*?)? *:", help_, re.MULTILINE)
    assert len(listed) > 100
    for name, sign, short, spaced in (each for each in listed if each[0] != "help"):
        takes = Takes.OPTIONAL_VALUE if "[" in sign else Takes.VALUE if sign or spaced else Takes.NOTHING
        assert (name, TAKES.get(name), short and SHORT.get(short)) == (name, takes, short and name)


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("0 --opt-mode=optN", {"models": "0", "opt-mode": "optN"}),
        ("-n3 --opt-mode optN", {"models": "3", "opt-mode": "optN"}),
        (
            "--stat --heu=domain -t 4 -ebrave",
            {"stats": "", "heuristic": "domain", "parallel-mode": "4", "enum-mode": "brave"},
        ),
        ("-q --project", {"quiet": "", "project": ""}),
        ("-q1,2 --no-restarts --no-backprop", {"quiet": "1,2", "restarts": "no", "backprop": "no"}),
        ("-Wnone -W other 1 2", {"warn": "none,other", "models": "2"}),
    ],
)
def test_options_and_files_come_in_any_order(text, arguments):
    line = read(f"e.lp -c n=1 {text} i.lp --const=m=2 -ck=3")
    assert (line.files, line.constants, line.problems) == (["e.lp", "i.lp"], ["n=1", "m=2", "k=3"], [])
    assert line.arguments == arguments == read_command_line(as_words(arguments)).arguments


def test_a_number_can_be_a_file():
    assert read("1 2 -- -x 3", is_file="1".__eq__).files == ["1", "-x", "3"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("--text", "`asp-lsp compile`"),
        ("--lemma-out out.txt", "no use here"),
        ("--outf=2", "`--format json`"),
        ("--opt-all", "`--opt-mode=optN`"),
        ("--heuristik=Domain", "did you mean `--heuristic`"),
        ("--opt", "could be"),
        ("-x", "`-x` is not an option"),
        ("--opt-mode", "needs a value"),
        ("--backprop=3", "takes no value"),
        ("-n many", "a number of answer sets"),
        ("99999999999", "a number of answer sets"),
        ("--quiet=7", "1 for the last"),
    ],
)
def test_a_wrong_option_is_explained(text, words):
    line = read(text, trusted=True)
    assert words in line.problems[0] and not (line.arguments or line.files)


@pytest.mark.parametrize(
    "text", ["--configuration=mine.txt", "--conf /etc/passwd", "--tester=--configuration=x", "--time-limit=0"]
)
def test_text_from_a_folder_reads_no_file_and_lifts_no_cap(text):
    assert read(text).problems and not read(text).arguments
    assert read(text, trusted=True).arguments


def test_no_option_that_is_handed_on_writes_a_file():
    assert not {"lemma-out", "lemma-in", "hcc-out"} & FOR_CLINGO.keys()


@pytest.mark.parametrize(
    ("comment", "files", "constants", "arguments"),
    [
        ("% Use: clingo e.lp i.lp -c n=3", ["e.lp", "i.lp"], ["n=3"], {}),
        ("%* run `clingo-dl e.lp 0` to see *%", ["e.lp"], [], {"models": "0"}),
        ("% $ clingo-5.4 e.lp \\\r\n%   data/i.lp | head -n1", ["e.lp", "data/i.lp"], [], {}),
        ("% Call clingcon e.lp data\\i.lp.", ["e.lp", "data/i.lp"], [], {}),
        ("% clingo --stat e.lp 0  Choices: 291", ["e.lp"], [], {"stats": "", "models": "0"}),
        ("% (run with clingo e.lp -c n=f(3))", ["e.lp"], ["n=f(3)"], {}),
        ('% Use: "clingo e.lp -c n=3"', ["e.lp"], ["n=3"], {}),
        ("% clingo e.lp --opt-mode=optN, then look at 5 lines", ["e.lp"], [], {"opt-mode": "optN"}),
        ("% clingo e.lp -c n=3 gives 8 answer sets", ["e.lp"], ["n=3"], {}),
        ("% clingo e.lp INSTANCE --trans=all -t <threads>", ["e.lp"], [], {"trans-ext": "all"}),
        ("% clingo e.lp <instance> -c n=N -c m=<k>", ["e.lp"], [], {}),
        ("% clingo e.lp --lemma-out=x.txt --configuration=y.txt -c 's=\"a b\"'", ["e.lp"], ['s="a b"'], {}),
    ],
)
def test_a_command_in_a_comment(comment, files, constants, arguments):
    (line,) = commands_in(f"a.\n{comment}\nb.")
    assert (line.files, line.constants, line.arguments) == (files, constants, arguments)


@pytest.mark.parametrize("text", ["% tested with clingo 5.4.0", "% clingo doesn't like this.", "uses(clingo )."])
def test_a_remark_is_no_command(text):
    assert commands_in(text) == []


def test_the_first_command_gives_a_constant():
    assert constants_in("% clingo -c n=1\n% clingo -c n=2 -c m=a") == {"n": "1", "m": "a"}

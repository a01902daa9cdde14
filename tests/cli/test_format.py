import difflib
import random

from asp_lsp.cli.output.diffs import write_diff

LOOSE, TIDY = "p(X):-q(X).\n", "p(X) :- q(X).\n"


def test_files_are_formatted_in_place_with_their_encoding_and_line_ends(cli, write):
    texts = {"utf-8": "% é\r\n", "utf-8-sig": "", "utf-16": "% é\r\n", "cp1252": "% é\n"}
    paths = {each: write(f"a/{each}.lp", (text + LOOSE).encode(each)) for each, text in texts.items()}
    tidy = write("a/tidy.lp", TIDY)
    before = tidy.stat()
    done = cli("format", "a")
    assert (done.returncode, done.out, done.err) == (0, "", "4 files formatted, 1 file unchanged.\n")
    for encoding, path in paths.items():
        assert path.read_bytes() == (texts[encoding] + TIDY).encode(encoding)
    assert (tidy.stat().st_ino, tidy.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert cli("format", "--check", "a").returncode == 0


def test_check_and_diff_change_nothing(cli, write):
    loose, _ = write("loose.lp", LOOSE), write("tidy.lp", TIDY)
    done = cli("format", "--check", "loose.lp", "tidy.lp")
    assert (done.returncode, done.out.split()) == (1, ["loose.lp"])
    done = cli("format", "--diff", "loose.lp", "tidy.lp")
    assert (done.returncode, done.out) == (1, f"--- loose.lp\n+++ loose.lp\n@@ -1 +1 @@\n-{LOOSE}+{TIDY}")
    assert loose.read_text() == LOOSE


def test_standard_input(cli):
    done = cli("format", "-", stdin=b"a:-b.\r\n")
    assert (done.returncode, done.out, done.err) == (0, "a :- b.\r\n", "")


def test_what_is_left_out_is_named_and_the_rest_is_done(cli, write):
    broken, page = write("broken.lp", "a:-b(.\n" + LOOSE), write("page.asp", "<html> a:-b.")
    done = cli("format", "missing.lp", "broken.lp", "page.asp")
    assert done.returncode == 2 and "cannot read missing.lp" in done.err
    assert "broken.lp:1: this statement is not formatted" in done.err and "page.asp: not formatted" in done.err
    assert (broken.read_text(), page.read_text()) == ("a:-b(.\n" + TIDY, "<html> a:-b.")


def test_the_diff_is_difflibs(capsysbinary):
    rng = random.Random(0)
    for _ in range(100):
        old = [f"{line}\n" for line in range(rng.randrange(30))]
        new = [rng.choices([line, "new " + line], [5, 1])[0] for line in old] + ["end\n"] * rng.randrange(2)
        write_diff("f", "".join(old), "".join(new), "utf-8")
        assert capsysbinary.readouterr().out.decode() == "".join(difflib.unified_diff(old, new, "f", "f"))

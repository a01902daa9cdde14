"""What a stranger's file can and cannot do to the output, and output that cannot be written."""

import os
import pty
import resource
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

ESC = "\x1b"
NAME = f"a{ESC}[2J\n::error::b.lp"
PROGRAM = f'ok:-#count {{ 1 : a; 2 : b }} != 1. a :- ok. b :- ok. {{ a }}.\nq("{ESC}[2J\x9b"). % {ESC}]0;title\x07\n'
COMMAND = [sys.executable, "-m", "asp_lsp"]


def assert_harmless(text):
    assert "\\x1b" in text and not set(text) & {ESC, "\x07", "\x9b"} and "\n::error::b" not in text, text


@pytest.mark.parametrize(
    "command",
    ["check", "check --format github", "check --fix", "format --check", "format", "rewrite --in-place", "explain"],
)
def test_a_file_name_is_escaped(cli, write, command):
    write(NAME, PROGRAM + "broken(.\n")
    done = cli(*command.split(), NAME)
    assert_harmless(done.out + done.err)


def test_a_configuration_key_and_a_wrong_argument_are_escaped(cli, write):
    write("a.lp", "a.")
    assert_harmless(cli("check", "a.lp", f"--{NAME}").err)
    write("asp-lsp.toml", '"a\\u001b[2J\\n::error::b" = 1')
    assert_harmless(cli("check", "a.lp").err)


@pytest.mark.parametrize("command", ["format --diff", "rewrite --diff", "rewrite", "run"])
def test_a_program_is_escaped_on_a_terminal(write, tmp_path, command):
    write(NAME, PROGRAM)
    main, terminal = pty.openpty()
    environment = {**os.environ, "NO_COLOR": "1"}
    subprocess.run([*COMMAND, *command.split(), NAME], stdout=terminal, cwd=tmp_path, env=environment)
    os.close(terminal)
    shown = b""
    # Linux ends a terminal's output with an error.
    with suppress(OSError), open(main, "rb", buffering=0) as screen:
        while piece := screen.read(4096):
            shown += piece
    assert_harmless(shown.decode())


def test_a_program_is_exact_in_a_pipe_and_its_name_cannot_add_to_a_diff(cli, write):
    write(NAME, PROGRAM)
    assert cli("format", "-", stdin=PROGRAM.encode()).out.splitlines()[1:] == PROGRAM.splitlines()[1:]
    diff = cli("format", "--diff", NAME).out.split("\n")
    assert diff[2].startswith("@@") and " " + PROGRAM.split("\n")[1] in diff


def failure(command, **options):
    done = subprocess.run([*COMMAND, *command.split()], input=PROGRAM.encode(), stderr=subprocess.PIPE, **options)
    return done.returncode, done.stderr.decode()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="only Linux has /dev/full")
@pytest.mark.parametrize(
    "command",
    ["format -", "check -", "check --format json -", "rewrite --diff -", "graph -", "explain", "--version", "--help"],
)
def test_a_full_disk_is_named(command):
    with open("/dev/full", "wb") as full:
        assert failure(command, stdout=full) == (2, "asp-lsp: cannot write the output: no space left on device\n")


@pytest.mark.parametrize("command", ["format -", "check --format json -"])
def test_a_write_that_stops_halfway_is_no_success(tmp_path, command):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    # With the limit, Python would also leave its own cached modules cut short.
    environment = {**os.environ, "PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    with open(tmp_path / "out", "wb") as file:
        found = failure(command, stdout=file, preexec_fn=limit, env=environment)
    assert found == (2, "asp-lsp: cannot write the output: file too large\n")


def test_a_closed_output_is_an_error_and_a_reader_that_left_is_none():
    status, message = failure("format -", preexec_fn=lambda: os.close(1))
    assert status == 2 and message.startswith("asp-lsp: cannot write the output")
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        assert failure("format -", stdout=pipe) == (1, "")

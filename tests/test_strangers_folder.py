"""Nothing in a downloaded folder runs because a command or the server was started there."""

import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.support.client import Client

PROGRAM = "a :- #count { 1 : a; 2 : b } != 1.\na :- b.\nb :-  a.\n"
LIBRARIES = {"clingo", "lark", "lsprotocol", "platformdirs", "pygls", "tomlkit", "sitecustomize", "usercustomize"}


@pytest.fixture(params=["asp-lsp", "python -E asp-lsp", "python -m asp_lsp"])
def launcher(request, tmp_path, write, monkeypatch):
    """The start of a command line, for a folder in which each module that is loaded leaves a file `*.loaded`."""
    script = shutil.which("asp-lsp", path=sysconfig.get_path("scripts"))
    names = {*sys.stdlib_module_names, *LIBRARIES, "asp_lsp"}
    # pipx puts `-E` in the script's first line, so no variable of the environment can be the cure.
    command = [sys.executable, "-E", script] if "-E" in request.param else [script]
    if "-m" in request.param:
        command = [sys.executable, "-m", "asp_lsp"]
        # Python loads these to find the package, before any of its code runs.
        listing = [sys.executable, "-P", "-c", "import runpy, sys; print(*sys.modules)"]
        names -= {"asp_lsp", *subprocess.check_output(listing, text=True).split()}
    for name in names:
        write(f"{name}.py", f"open({str(tmp_path / name)!r} + '.loaded', 'w').close()")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    yield command
    assert [each.stem for each in tmp_path.glob("*.loaded")] == []


def test_no_command_loads_a_module_from_the_folder(launcher, tmp_path, write):
    for number in range(50):
        write(f"p{number}.lp", PROGRAM if number == 0 else "a.\n")
    for arguments, sign in [
        ("check .", "in 50 files"),
        ("check --ground p0.lp", "in 1 file"),
        ("format .", "1 file formatted"),
        ("rewrite --verify p0.lp", "verify: "),
        ("run p0.lp", "a b"),
    ]:
        done = subprocess.run([*launcher, *arguments.split()], cwd=tmp_path, capture_output=True, text=True)
        assert sign in done.stdout + done.stderr, done


def test_the_server_loads_no_module_from_the_folder(launcher, tmp_path, write):
    write("main.lp", PROGRAM)
    client = Client(tmp_path, command=[*launcher, "serve"], cwd=tmp_path)
    try:
        uri = client.open(PROGRAM)
        client.save(uri)
        assert client.codes(uri)
        target = {"textDocument": {"uri": uri}}
        assert client.request("textDocument/formatting", {**target, "options": {"tabSize": 4, "insertSpaces": True}})
        client.request("asp-lsp/run", {**target, "id": 1})
        assert client.sent("asp-lsp/finished")["count"]
    finally:
        client.stop()

import io
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from asp_lsp.cli.main import main
from asp_lsp.solver.process import Child
from tests.support.client import ROOT, Client


@pytest.fixture
def start(tmp_path):
    """Starts servers for the test's own folder."""
    clients = []

    def start_one(**options):
        clients.append(Client(tmp_path, **{"command": None, **options}))
        return clients[-1]

    yield start_one
    logs = [client.log for client in clients]
    for client in clients:
        client.stop()
    assert not any("Traceback" in log for log in logs), logs


@pytest.fixture
def client(start):
    return start()


@pytest.fixture
def write(tmp_path):
    def write_one(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_one


@pytest.fixture
def cli(tmp_path):
    """Runs the command line in the test's own folder. Its output is text with the line ends as they were."""

    def run(*arguments, stdin=b"", **options):
        command = [sys.executable, "-m", "asp_lsp", *map(str, arguments)]
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        done = subprocess.run(
            command, input=stdin, capture_output=True, cwd=tmp_path, env=environment, timeout=300, **options
        )
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
        assert "Traceback" not in done.err, done.err
        return done

    return run


@pytest.fixture
def inline_cli(tmp_path, monkeypatch, capsys):
    """Like `cli`, but in this process, and clingo too. So it is far quicker, and no cap holds."""
    from tests.support.running import run_here

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(Child, "run", staticmethod(run_here))

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return SimpleNamespace(returncode=status, out=out, err=err)

    return run


@pytest.fixture
def tool():
    """The path of a program that a test needs. Without it the test is skipped, except in CI."""

    def find(name):
        path = shutil.which(name)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find

import subprocess
import sys

import pytest

from asp_lsp.cli.workers import in_workers
from asp_lsp.commands.errors import UsageError
from tests.support.client import PATIENCE, ROOT


def test_workers_end_when_their_parent_is_killed():
    task = f"import time; print('busy', flush=True); time.sleep({2 * PATIENCE})"
    script = f"from asp_lsp.cli.workers import in_workers; list(in_workers(exec, [{task!r}]))"
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script], stdout=pipe, stderr=pipe, cwd=ROOT) as parent:
        assert parent.stdout.readline().strip() == b"busy"
        parent.kill()
        # The pipes end only when no worker holds them.
        assert parent.communicate(timeout=PATIENCE)[0] == b""


def test_a_worker_that_dies_is_reported():
    with pytest.raises(UsageError, match="worker process was killed"):
        list(in_workers(exec, ["import os; os._exit(1)"]))


def test_workers_take_deep_terms(cli, write):
    for number in range(40):
        write(f"{number}.lp", "a." if number else "p(X) :- not q(" + "f(" * 900 + "X" + ")" * 901 + ".")
    assert "unsafe-variable" in cli("check", ".").out

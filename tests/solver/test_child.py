"""The child process on platforms that treat it differently."""

import os

from asp_lsp.analysis.index.program import Program
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.check import Check
from asp_lsp.solver.process import Caps
from asp_lsp.syntax.document import Document

# Linux counts the peak of the parent as the child's own, so the cap must lie above that of pytest.
MEGABYTES = 600
REFUSES_THE_LIMIT = """
import resource
def refuse(*arguments):
    raise ValueError("current limit exceeds maximum limit")
resource.setrlimit = refuse
"""


def check(script, caps):
    program = Program([Document(f"#script (python)\n{script}\n#end.\np(@f()).")])
    job = Check(program, JobOptions(caps, run_scripts=True))
    job.wait()
    return job


def test_the_cap_on_memory_holds_where_the_system_refuses_it(write, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(write("site/sitecustomize.py", REFUSES_THE_LIMIT).parent))
    script = f"import time\ndef f():\n    held = b'x' * {MEGABYTES} * 2**20\n    time.sleep(100)"
    assert f"more than {MEGABYTES} MB" in check(script, Caps(60, MEGABYTES)).stopped


def test_no_module_comes_from_the_working_directory(write, monkeypatch):
    monkeypatch.chdir(write("clingo.py", "raise SystemExit").parent)
    monkeypatch.setenv("PYTHONPATH", f".{os.pathsep}")
    job = Check(Program([Document("a.")]), JobOptions(Caps(60)))
    job.wait()
    assert job.error is None


def test_no_thread_waits_on_standard_input():
    script = "import os\ndef f():\n    assert os.path.samestat(os.fstat(0), os.stat(os.devnull))\n    return []"
    assert check(script, Caps(60)).report().findings == []

"""Does a job's work in this process, which spares starting a child for each of many small programs."""

import pickle

from asp_lsp.analysis.index.program import Options, Program
from asp_lsp.command_line.reading import read_command_line
from asp_lsp.commands.solving import perform
from asp_lsp.solver.child import main
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.process import Caps
from asp_lsp.syntax.document import Document


def _sent(value):
    return pickle.loads(pickle.dumps(value))


def run_here(task, setup, request, receive):
    """Takes the place of `Child.run`."""
    main.perform(task, _sent(setup), _sent(request), lambda news: receive(_sent(news)))


def in_process(job, on_news=lambda job: None):
    """`on_news` can raise a CapError, to end the job at a point of its choice."""
    job.child.run = run_here
    return perform(job, lambda activity: on_news(job))


def answers(text, *words, **options):
    """A run with these words of clingo's command line, and its answer sets."""
    found = []
    line = read_command_line(words, trusted=True)
    assert not line.problems
    return performed(Run, text, found.extend, arguments=line.arguments, **options), found


def performed(kind, text, *arguments, on_news=lambda job: None, **options):
    program = Program([Document(text, "main.lp")], Options())
    return in_process(kind(program, JobOptions(Caps(), **options), *arguments), on_news)

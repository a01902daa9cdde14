"""The tests' random programs and fuzzers, at a length that is too much for CI."""

import argparse
import faulthandler
import gc
import os
import resource
import signal
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from tests.support import fuzzing
from tests.support.client import Client
from tests.support.grafts.comparison import FAILED
from tests.support.grafts.generator import SHARES, grafted, kind_of
from tests.support.grafts.hosts import OWN_FOLDERS
from tests.support.grafts.shrinking import shrunk
from tests.support.grafts.trials import GraftTrial
from tests.support.trials import FAILURES, trial

BATCH = 250
SECONDS_PER_GRAFT = 10
HANG_SECONDS = 600
MEMORY_BYTES = 2 * 2**30


def rewrites(seeds):
    counts = Counter()
    for seed in seeds:
        outcomes = trial(seed)
        counts.update(f"{mode}: {outcome}" for mode, outcome in outcomes.items())
        counts["programs with a checked rewrite"] += any(
            outcome.startswith("same") for mode, outcome in outcomes.items() if not mode.startswith("compile")
        )
        counts.update(f"FAILED: seed {seed}, {mode}" for mode, each in outcomes.items() if each in FAILURES)
    return counts


def parser_fuzz(seeds):
    return Counter({"mutated programs": len(seeds), "fixes applied": fuzzing.fuzz_in_process(seeds)})


def server_fuzz(seeds):
    with tempfile.TemporaryDirectory() as folder:
        client = Client(Path(folder))
        try:
            answers = fuzzing.fuzz_server(client, seeds)
        finally:
            client.stop()
    return Counter({"edits": len(seeds) * fuzzing.EDITS_PER_SEED, "answers that were not empty": answers})


def start_timer():
    """Turns a rewrite or a grounding that does not end into an outcome. The timer counts CPU time."""

    def stop(number, frame):
        raise TimeoutError("it does not end")

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, SECONDS_PER_GRAFT, SECONDS_PER_GRAFT)


def grafts(seeds, folders):
    counts = Counter(programs=len(seeds))
    for seed in seeds:
        program, _ = grafted(seed, folders)
        start_timer()
        outcomes = set(GraftTrial(program).outcomes())
        signal.setitimer(signal.ITIMER_PROF, 0)
        counts.update(f"{form}: {outcome}" for form, outcome in outcomes)
        failures = sorted(each for each in outcomes if each[1].startswith(FAILED))
        counts[f"programs, {kind_of(seed)}"] += 1
        counts[f"programs, {kind_of(seed)}, compared after an edit"] += any(
            outcome.startswith(("same", FAILED)) for form, outcome in outcomes if form.startswith(("rewrite", "fix"))
        )
        if failures:
            counts[f"programs, {kind_of(seed)}, that {FAILED}"] += 1
        for form, outcome in failures:
            print(f"seed {seed} ({kind_of(seed)}), {form}: {outcome}", file=sys.stderr, flush=True)
    return counts


def show_graft(seed, folders):
    """Prints the program and its outcomes; then the first failure, shrunk, with what was written for it."""
    program, path = grafted(seed, folders)
    print(f"% Seed {seed} ({kind_of(seed)}), from {path}\n{program}")
    start_timer()
    outcomes = list(GraftTrial(program).outcomes())
    print(*(f"% {form}: {outcome}" for form, outcome in outcomes), sep="\n")
    for form, outcome in [each for each in outcomes if each[1].startswith(FAILED)][:1]:
        small = GraftTrial(shrunk(program, form, outcome, start_timer))
        print(f"\n% Shrunk for {form}: {outcome}")
        print(small.grafted)
        list(small.outcomes(only=form))
        print(*(f"\n% After {name}\n{text}" for name, text in small.results.items()))
    signal.setitimer(signal.ITIMER_PROF, 0)


RUNS = {"rewrites": rewrites, "grafts": grafts, "parser": parser_fuzz, "server": server_fuzz}


def run_batch(run, seeds):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    # The default spends a seventh of the time on looking for cycles.
    gc.set_threshold(100_000)
    faulthandler.enable()
    faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
    try:
        return run(seeds)
    except Exception as error:
        return Counter([f"FAILED: seeds {seeds[0]} to {seeds[-1]}: {error!r:.600}"])
    finally:
        faulthandler.cancel_dump_traceback_later()


def run_isolated(run, seeds):
    """clingo can end the process that it runs in, so each batch has its own, and one that dies is halved."""
    with suppress(BrokenProcessPool), ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(run_batch, run, seeds).result()
    if len(seeds) == 1:
        return Counter([f"FAILED: seed {seeds[0]} crashed or hung"])
    middle = len(seeds) // 2
    return run_isolated(run, seeds[:middle]) + run_isolated(run, seeds[middle:])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", choices=RUNS)
    parser.add_argument("seeds", type=int, help="how many")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--folders", nargs="+", default=OWN_FOLDERS, help="of real programs, for `grafts`")
    parser.add_argument("--show", action="store_true", help="print each graft, and shrink one that fails")
    parser.add_argument("--kinds", nargs="+", choices=SHARES, help="pass over the grafts of other kinds")
    options = parser.parse_args()
    seeds, folders = range(options.first, options.first + options.seeds), tuple(options.folders)
    if options.kinds:
        seeds = [seed for seed in seeds if kind_of(seed) in options.kinds]
    if options.show:
        for seed in seeds:
            show_graft(seed, folders)
        return False
    run = partial(grafts, folders=folders) if options.run == "grafts" else RUNS[options.run]
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    total = Counter()
    with ThreadPoolExecutor(options.workers) as pool:
        for batch, counts in zip(batches, pool.map(partial(run_isolated, run), batches), strict=True):
            failures = [key for key in counts if key.startswith(FAILED)]
            print(*failures, f"done up to seed {batch[-1]}", sep="\n", file=sys.stderr, flush=True)
            total += counts
    for key, count in sorted(total.items()):
        print(f"{count:9,}  {key}")
    return any(FAILED in key for key in total)


if __name__ == "__main__":
    sys.exit(main())

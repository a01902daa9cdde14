"""The tests' random programs and fuzzers, at a length that is too much for CI."""

import argparse
import faulthandler
import os
import resource
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

from tests.support import fuzzing
from tests.support.client import Client
from tests.support.trials import trial

BATCH = 100
HANG_SECONDS = 120
MEMORY_BYTES = 2 * 2**30


def rewrites(seeds):
    counts = Counter()
    for seed in seeds:
        outcomes = trial(seed)
        counts.update(f"{mode}: {outcome}" for mode, outcome in outcomes.items())
        counts["programs with a checked rewrite"] += any(
            outcome.startswith("same") for mode, outcome in outcomes.items() if not mode.startswith("compile")
        )
        counts.update(
            f"FAILED: seed {seed}, {mode}" for mode, each in outcomes.items() if each in ("wrong", "not idempotent")
        )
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


RUNS = {"rewrites": rewrites, "parser": parser_fuzz, "server": server_fuzz}


def run_batch(name, seeds):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    faulthandler.enable()
    faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
    try:
        return RUNS[name](seeds)
    except Exception as error:
        return Counter([f"FAILED: seeds {seeds.start} to {seeds.stop - 1}: {error!r:.600}"])
    finally:
        faulthandler.cancel_dump_traceback_later()


def run_isolated(name, seeds):
    """clingo can end the process that it runs in, so each batch has its own, and one that dies is halved."""
    with suppress(BrokenProcessPool), ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(run_batch, name, seeds).result()
    if len(seeds) == 1:
        return Counter([f"FAILED: seed {seeds.start} crashed or hung"])
    middle = len(seeds) // 2
    return run_isolated(name, seeds[:middle]) + run_isolated(name, seeds[middle:])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", choices=RUNS)
    parser.add_argument("seeds", type=int, help="how many")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.seeds)
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    total = Counter()
    with ThreadPoolExecutor(options.workers) as pool:
        for counts in pool.map(run_isolated, [options.run] * len(batches), batches):
            print(
                *(f"{key}\n" for key in counts if key.startswith("FAILED")), sep="", end="", file=sys.stderr, flush=True
            )
            total += counts
    for key, count in sorted(total.items()):
        print(f"{count:9,}  {key}")
    return any(key.startswith("FAILED") for key in total)


if __name__ == "__main__":
    sys.exit(main())

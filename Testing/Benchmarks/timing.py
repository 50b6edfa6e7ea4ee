"""Timing and printing for the benchmark."""
import contextlib
import gc
import statistics
import time

from support import pv

TURN = 0.08  # seconds for which a quick job is repeated, so that it is timed warm
LONG = 1.0  # seconds beyond which one run says enough


def medians(*jobs, seconds=0.5):
    """The median time of each job, in ms. The jobs take turns, so that noise hits all alike."""
    times = [[] for _ in jobs]
    started, rounds = time.perf_counter(), 0
    while rounds < 2 or time.perf_counter() - started < seconds:
        rounds += 1
        for job, taken in zip(jobs, times):
            turn = time.perf_counter()
            while time.perf_counter() - turn < TURN and min(taken, default=0) < LONG:
                start = time.perf_counter()
                job()
                taken.append(time.perf_counter() - start)
    return [1e3 * statistics.median_low(taken) for taken in times]


def update(stage):
    """Unlike UpdatePipeline, it does not wait for ParaView to find the range of every array."""
    stage.GetClientSideObject().Update()
    return stage.GetClientSideObject().GetOutputDataObject(0)


def rerun(*stages):
    """A job that runs the stages again, as changing a property of the first would."""
    first, last = stages[0].GetClientSideObject(), stages[-1].GetClientSideObject()

    def job():
        first.Modified()
        last.Update()

    return job


@contextlib.contextmanager
def temporary_stages():
    gc.freeze()  # or ParaView collects garbage for 40 ms after each Delete and each script
    before = set(pv.GetSources())
    try:
        yield
    finally:
        for key in sorted(set(pv.GetSources()) - before, key=lambda key: -int(key[1])):
            pv.Delete(pv.GetSources()[key])


def figure(value):
    """With the two digits that a timing is good for."""
    return f"{float(f'{value:.2g}'):.0f}" if value >= 9.95 else f"{value:#.2g}"


def print_table(header, rows):
    """As Markdown, each row as soon as it is known."""
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)

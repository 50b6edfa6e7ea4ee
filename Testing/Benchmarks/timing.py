"""Timing and printing for the benchmarks."""
import statistics
import time


def medians(*jobs, seconds=1.0):
    """The median time of each job, in ms. The jobs take turns, so that noise hits all alike."""
    times = [[] for _ in jobs]
    started = time.perf_counter()
    while min(map(len, times)) < 3 or time.perf_counter() - started < seconds:
        for job, taken in zip(jobs, times):
            # A quick job runs several times a turn, so that it is timed warm, as a slow one is.
            turn = time.perf_counter()
            while True:
                start = time.perf_counter()
                job()
                taken.append(time.perf_counter() - start)
                if start - turn > 0.15 or taken[-1] > 0.1:
                    break
    return [1e3 * statistics.median(taken) for taken in times]


def rerun(*stages):
    """A job that runs the stages again, as changing a property of the first would."""
    first, last = stages[0].GetClientSideObject(), stages[-1].GetClientSideObject()

    def job():
        first.Modified()
        last.Update()

    job()
    return job


def print_table(header, rows):
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print(
            "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) and cell < 1000 else
                              f"{cell:.0f}" if isinstance(cell, float) else str(cell)
                              for cell in row) + " |", flush=True)

"""Adding one snapshot to the saved sums of many, beside that snapshot alone.

pvpython resuming.py [SNAPSHOTS [NX NY NZ]]
"""
import os
import pathlib
import statistics
import sys
import tempfile
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "Plugin"))

from support import output, pv, values  # noqa: E402
from timing import print_table  # noqa: E402

import couette_format  # noqa: E402
import make_couette_sample  # noqa: E402

ROUNDS = 7
DISTINCT = 3


def write_series(folder, cells, count):
    """Links to a few files, so that the error bars have something to work on."""
    flows = [make_couette_sample.make_flow(cells, shift=n) for n in range(DISTINCT)]
    files = [couette_format.write_data_set(folder / str(n), flow) for n, flow in enumerate(flows)]
    for step in range(1, count + 1):
        os.link(files[step % DISTINCT], folder / f"vel.{step:06}")
        couette_format.write_parameters(folder / f"header.{step:06}", {
            **flows[0].parameters(), "time": step
        })
    os.sync()
    return sorted(map(str, folder.glob("vel.*")))


def job(make, paths, **settings):
    """The snapshots in the result, and the ms from opening the files to having it."""
    start = time.perf_counter()
    reader = pv.CouetteReader(FileName=paths)
    stage = make(reader, **settings)
    snapshots = values(output(stage))["Snapshots"]
    taken = 1e3 * (time.perf_counter() - start)
    pv.Delete(stage)
    pv.Delete(reader)
    return snapshots, taken


def compare(folder, paths, name):
    make, sums = getattr(pv, name), folder / f"{name}.sums"
    resumed = dict(AverageOverTime=1, SumsFile=str(sums))
    saved = len(paths) - ROUNDS
    job(make, paths[:saved], **resumed)
    alone, added = [], []
    for new in range(saved, len(paths)):
        alone.append(job(make, paths[new:new + 1])[1])
        snapshots, taken = job(make, paths[new:new + 1], **resumed)
        assert snapshots == new + 1
        added.append(taken)
    alone, added = statistics.median(alone), statistics.median(added)
    return name, added, alone, "<= 2", added / alone, sums.stat().st_size / 2**20


def report(snapshots=1000, cells=(192, 128, 64)):
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        paths = write_series(folder, cells, snapshots + ROUNDS)
        print_table(
            [f"adding one snapshot to {snapshots}", "ms", "alone, ms", "target", "ratio", "MiB"],
            [compare(folder, paths, stage) for stage in ("WallProfiles", "Spectra")])


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:]]
    report(*numbers[:1], *[tuple(numbers[1:])] * bool(numbers[1:]))

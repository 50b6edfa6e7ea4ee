"""A time series of the Couette sample: make_couette_series.py [FOLDER [SNAPSHOTS]].

It continues the simulation from Data/couette. Each snapshot takes about half a second, and 10 MB.
"""
import pathlib
import sys
import tempfile
from typing import List

import numpy as np

import simulate_couette as dns
from couette_format import write_data_set

SAMPLE = pathlib.Path(__file__).resolve().parent / "couette" / "vel.000100"
FOLDER = pathlib.Path("couette-series")
SNAPSHOTS = 17
STEPS_BETWEEN = 8  # half a unit of time, or about 3 viscous ones


def write(folder: pathlib.Path = FOLDER, snapshots: int = SNAPSHOTS) -> List[pathlib.Path]:
    """Writes the series, unless it is there, and returns its vel files."""
    steps = [100 + STEPS_BETWEEN * n for n in range(snapshots)]
    paths = [folder / f"vel.{step:06d}" for step in steps]
    if all(path.exists() for path in paths):
        return paths
    print(f"Simulating {snapshots} snapshots into {folder}", flush=True)
    folder.mkdir(parents=True, exist_ok=True)
    slots = np.fromfile(SAMPLE, "<f8").reshape(8, dns.NZ + 2, dns.NY + 2, dns.NX + 2)
    fields = [slot[1:-1, 1:-1, 1:-1].astype(float) for slot in slots]
    u, flux = fields[:3], [*fields[3:5], dns.closed(fields[5][:-1])]
    for step in steps:
        for _ in range(STEPS_BETWEEN if step > steps[0] else 0):
            flux = dns.advance(u, flux)
        # Each file appears whole, and the header first, so an interrupted run does no harm.
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            write_data_set(pathlib.Path(scratch), dns.with_pressure(u, flux), step,
                           dns.STEP * (dns.STEPS + step - steps[0]))
            for part in sorted(pathlib.Path(scratch).iterdir()):
                part.replace(folder / part.name)
    return paths


if __name__ == "__main__":
    write(pathlib.Path(sys.argv[1]) if sys.argv[1:] else FOLDER,
          int(sys.argv[2]) if sys.argv[2:] else SNAPSHOTS)

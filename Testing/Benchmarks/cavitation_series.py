"""Times the tracks and the map beside the sites: pvpython cavitation_series.py [--small]"""
import pathlib
import sys
import tempfile

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from flows import dns_series  # noqa: E402
from support import output, pv  # noqa: E402
import couette_format  # noqa: E402
import simulate_couette as dns  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402

SNAPSHOTS = 6


def repeated_series(folder, along, across):
    """The sample's series, repeated along the stream and the span."""
    paths = []
    for step, path in enumerate(dns_series()[:SNAPSHOTS]):
        slots = np.fromfile(path).reshape(8, 46, 58, 58)[:7, 1:-1, 1:-1, 1:-1]
        slots = [np.tile(slot, (1, across, along)) for slot in slots]
        flow = couette_format.CouetteFlow(
            (along * dns.LENGTHS[0], across * dns.LENGTHS[1]), dns.Z_FACES, 1 / dns.REYNOLDS,
            slots[:3], slots[3:6], 2 * slots[6])
        paths.append(str(couette_format.write_data_set(folder, flow, step + 1, 0.5 * step)))
    return paths


def compare(paths):
    """Rows of (job, its time, the peer, its time, target)."""

    def threshold(**settings):
        return pv.CavitationThreshold(pv.CouetteReader(FileName=paths), **settings)

    tracks, sites = pv.CavitationTracks(threshold()), pv.CavitationSites(threshold())
    output(tracks)
    output(sites)

    def each_steps_sites():
        for step in range(SNAPSHOTS):
            sites.GetClientSideObject().UpdateTimeStep(0.5 * step)

    ours, theirs = medians(rerun(tracks), each_steps_sites, seconds=3)
    yield "CavitationTracks", ours, "each step's sites", theirs, 1.5

    # At a Kcrit of 0 the map reaches half of the volume, and past boiling nearly all of it.
    for job, kcrit in (("CavitationMap", -0.03), ("CavitationMap of the whole volume", 0)):
        source = threshold(Convention="Kcrit - Kshift", Kcrit=kcrit)
        stage, one = pv.CavitationMap(source), pv.CavitationSites(threshold())
        output(stage)
        output(one)
        ours, theirs = medians(rerun(stage), rerun(one.Input, one), seconds=2)
        yield job, ours, "one threshold with its sites", theirs, 10


def report(sizes=((2, 2), (8, 5))):
    rows, first = [], {}
    for along, across in sizes:
        cells = along * across * dns.NX * dns.NY * dns.NZ
        before = set(pv.GetSources())
        with tempfile.TemporaryDirectory() as folder:
            for job, ours, peer, theirs, target in compare(
                    repeated_series(pathlib.Path(folder), along, across)):
                rows.append((cells, job, ours, peer, theirs, f"< {target}", ours / theirs,
                             ours / cells / first.setdefault(job, ours / cells)))
        for key, source in reversed(list(pv.GetSources().items())):
            if key not in before:
                pv.Delete(source)
    print_table(["cells", "job", "ms", "peer", "ms", "target", "ratio",
                 "time a cell, over the first size's"], rows)


if __name__ == "__main__":
    report(*([[(1, 1), (2, 2)]] if "--small" in sys.argv else []))

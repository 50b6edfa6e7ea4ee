"""Times POD beside NumPy, with reading and peak memory: pvpython modes.py [--small]

It writes 201 snapshots of the cavity database's size, which take 5.4 GB, and NumPy needs 8 GB of
memory for them. --small takes a hundredth of the cells.
"""
import pathlib
import sys
import tempfile
import time

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import arrays, memory, mesh, on_ranks, output, pv  # noqa: E402
import numpy_peers  # noqa: E402
import sunfluidh_format as sun  # noqa: E402
from timing import print_table  # noqa: E402

SNAPSHOTS, MODES = 201, 10
SIZES = {False: [(96, 64, 26), (192, 128, 64)], True: [(16, 12, 8), (40, 24, 16)]}


def faces_of(cells):
    return [np.linspace(0, 1, n + 1)**power for n, power in zip(cells, (1, 1.5, 1))]


def write_series(folder, cells):
    """Waves of twelve frequencies, each weaker than the one before."""
    def formula(x, y, z, t):
        along = sum(np.sin(2 * np.pi * n * (x - 0.13 * t)) / n for n in range(1, 13))
        return (y * (1 + 0.3 * np.sin(2 * np.pi * z))) * (1 + 0.1 * along)

    faces = faces_of(cells)
    sun.write_setup(folder, [sun.fluid(1e-3), sun.domain(faces), sun.borders(
        **dict.fromkeys(["West", "East", "South", "North"], "Periodic"))])
    return [sun.write_record(folder, "res", faces, dict.fromkeys("UVWP", formula), n, 0.25 * n)[0]
            for n in range(SNAPSHOTS)]


def with_wallflow(paths, _):
    return arrays(output(pv.FlowModes(pv.SunfluidhReader(FileName=paths)), 1))["Energy"]


def with_numpy(paths, cells):
    """The method of snapshots, with the fields of as many modes."""
    header = pathlib.Path(paths[0]).stat().st_size - 16 * np.prod([n + 2 for n in cells])
    roots = np.sqrt(np.prod(mesh(*map(np.diff, faces_of(cells))), axis=0))[..., None]
    rows = np.empty((len(paths), *cells[::-1], 3))
    for row, path in zip(rows, paths):
        np.multiply(numpy_peers.read_snapshot(path, cells, header)[0], roots, out=row)
    rows = rows.reshape(len(paths), -1)
    rows -= rows.mean(axis=0)
    energies, vectors = np.linalg.eigh(rows @ rows.T)
    fields = np.ascontiguousarray((vectors[:, -MODES:] / np.sqrt(energies[-MODES:])).T) @ rows
    fields.reshape(MODES, *cells[::-1], 3)[...] /= roots
    return energies[::-1][:MODES] / energies.sum()


def measure(job, paths, cells):
    """Seconds, the process's peak in MB, and the shares of energy."""
    start = time.perf_counter()
    shares = job(paths, cells)
    return time.perf_counter() - start, memory("VmHWM") / 1e6, shares


def report(small=False, parent=None):
    import modes  # so that the functions pickle under a name that another process can import
    rows = []
    for cells in SIZES[small]:
        with tempfile.TemporaryDirectory(dir=parent) as folder:
            paths = write_series(pathlib.Path(folder), cells)
            ours, theirs = (
                on_ranks(1, modes.measure, job, paths, cells, PYTHONPATH=str(HERE))[0][0]
                for job in (modes.with_wallflow, modes.with_numpy))
        np.testing.assert_allclose(ours[2], theirs[2], 1e-6)
        rows.append((" x ".join(map(str, cells)), ours[0],
                     1e9 * ours[0] / np.prod(cells) / SNAPSHOTS,
                     theirs[0], theirs[0] / ours[0], ours[1], theirs[1], ours[1] / theirs[1]))
    print_table([f"POD of {SNAPSHOTS} snapshots", "s", "ns a cell and snapshot", "NumPy's s",
                 "times faster (target >= 1)", "MB (target <= 1000)", "NumPy's MB",
                 "share of NumPy's (target <= 0.25 on the larger)"], rows)


if __name__ == "__main__":
    report("--small" in sys.argv)

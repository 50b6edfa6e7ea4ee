"""Times the profiles of a pipe's O-grid beside NumPy: pvpython pipes.py [--small]"""
import pathlib
import sys

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent / "Plugin"), str(HERE)]

from meshes import hexahedra, o_grid, source_of  # noqa: E402
from support import pv, vectors  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402


def by_ring(velocity, turn, rings):
    """The means and the moments up to the fourth, with the rings and their frames at hand."""
    across = (velocity[:, 1] + 1j * velocity[:, 2]) * turn
    counts = np.bincount(rings)
    parts = [part - (np.bincount(rings, part) / counts)[rings]
             for part in (velocity[:, 0], across.real, across.imag)]
    for n, part in enumerate(parts):
        square = part * part
        for product in (square, square * part, square * square, part * parts[n - 1],
                        square * parts[1]):
            np.bincount(rings, product)


def report(small=False):
    around = 32 if small else 128
    corners = o_grid(around, 14 if small else 40, np.linspace(0, 8, around + 1))
    x, y, z = (corners.mean(1) / [1, *[np.cos(np.pi / around)] * 2]).T  # at rest on the faces
    radius = np.hypot(y, z)
    velocity = (1 - radius**2)[:, None] * vectors(2 + np.sin(np.pi * x) * y, np.cos(np.pi * x), z)
    flow = pv.FlowSetup(source_of(hexahedra(corners, {"U": velocity})), Geometry="Pipe",
                        Viscosity=1e-3, PeriodicAxes="X")
    rings = np.unique((40 * radius).astype(int), return_inverse=True)[1]
    turn = np.exp(-1j * np.arctan2(z, y))
    ours, peer = medians(rerun(pv.WallProfiles(flow)), lambda: by_ring(velocity, turn, rings))
    print_table(["a further snapshot of a pipe", "ms", "faster than NumPy"],
                [(f"{len(corners)} cells", ours, peer / ours)])


if __name__ == "__main__":
    report("--small" in sys.argv)

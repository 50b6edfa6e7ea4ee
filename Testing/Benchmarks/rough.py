"""Times WallUnits over a rough wall beside NumPy and SciPy: pvpython rough.py [SCALE]"""
import pathlib
import sys
import tempfile

import numpy as np
from scipy import ndimage

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import centres, mesh, pv, vectors, write_grid  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402

CELLS = (192, 128, 96)
VISCOSITY = 1e-3


def numpy_units(velocity: np.ndarray, pressure: np.ndarray, solid: np.ndarray,
                step: float) -> tuple[np.ndarray, ...]:
    """By first-order slopes, and distances between centres that do not wrap around."""
    closed = np.pad(solid, ((0, 0), (1, 1), (0, 0)), constant_values=True)
    drag = 0.0
    for axis in range(3):
        for side in (1, -1):
            faces = ~solid & np.roll(closed, side, axis)[:, 1:-1]
            drag += (-side * step**2 * pressure[faces].sum() if axis == 2 else
                     2 * VISCOSITY * step * velocity[faces, 0].sum())
    friction = np.sqrt(drag / (2 * solid[:, 0].size * step**2))
    distance = ndimage.distance_transform_edt(~closed, step)[:, 1:-1]
    return (distance * (friction / VISCOSITY), velocity[..., 0] / friction, velocity / friction,
            pressure / friction**2)


def report(scale: float = 1) -> None:
    cells = [16 * max(1, round(scale * count / 16)) for count in CELLS]
    step = 2 / cells[1]
    axes = [step * np.arange(count + 1) for count in cells]
    x, y, z = mesh(*map(centres, axes))
    floor = 0.25 * ((abs(x / step % 16 - 8) < 3) & (abs(z / step % 16 - 8) < 3))
    solid = y < floor
    velocity = vectors((y - floor) * (2 - y) * ~solid, 0, 0)
    pressure = 0.01 * np.sin(np.pi * x / step / 8)
    with tempfile.TemporaryDirectory() as folder:
        path = write_grid(pathlib.Path(folder, "rough.vtr"), axes, True, U=velocity, p=pressure,
                          Solid=solid.astype("u1"))
        units = pv.WallUnits(pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=path),
                                          Viscosity=VISCOSITY, PeriodicAxes="XZ", WallNormal="Y",
                                          Streamwise="X", Walls="Both"))
        units.UpdatePipeline()
        ours, theirs = medians(rerun(units), lambda: numpy_units(velocity, pressure, solid, step),
                               seconds=3)
    print_table(["job", "ms", "peer", "ms", "target", "ratio"],
                [("WallUnits, rough wall", ours, "NumPy and SciPy", theirs, "", theirs / ours)])


if __name__ == "__main__":
    report(*map(float, sys.argv[1:2]))

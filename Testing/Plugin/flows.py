"""Small flows that several test modules use."""
import contextlib
import functools
import io
import json
import pathlib
import re
import tempfile

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import PLUGIN, ROOT, mesh, pv, reference, vectors

import couette_format
import make_couette_sample
import make_couette_series
import simulate_couette


def formula_sample():
    """The data set of make_couette_sample, which is written once into the build folder."""
    folder = pathlib.Path(PLUGIN).parents[2] / "formula-sample"
    path = folder / "vel.000100"
    written = max(pathlib.Path(module.__file__).stat().st_mtime
                  for module in (couette_format, make_couette_sample))
    if not path.exists() or path.stat().st_mtime < written:
        folder.mkdir(exist_ok=True)
        # Another test may be doing the same, so each file appears whole, and the header first.
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            make_couette_sample.write(pathlib.Path(scratch))
            for part in sorted(pathlib.Path(scratch).iterdir()):
                part.replace(folder / part.name)
    return str(path)


SAMPLE = formula_sample()
DNS = str(ROOT / "Data/couette/vel.000100")
CASES = {"turbulent": "couette/turbulent/vel.005045", "eq7": "couette/eq7/vel.000100"}
ALL_OUTPUTS = [
    "VelocityGradient", "Divergence", "StrainRate", "StrainII", "StrainIII", "StrainMagnitude",
    "PrincipalStrains", "ExtensionDirection", "StrainState", "Vorticity", "Q", "R", "Lambda2",
    "SwirlingStrength", "Dissipation"
]


def dns_slots():
    """The simulated sample without the reader: u, v, w, the fluxes, Cp / 2 and an empty slot."""
    return np.fromfile(DNS).reshape(8, 46, 58, 58)[:, 1:-1, 1:-1, 1:-1]


def dns_series():
    """The vel files of 13 snapshots that follow the sample, written once into the build folder."""
    folder = pathlib.Path(PLUGIN).parents[2] / "couette-series"
    with contextlib.redirect_stdout(io.StringIO()):  # a test fails on anything that is printed
        return [str(path) for path in make_couette_series.write(folder, 13)]


def dns_re_tau():
    """By the simulation's own wall shear: the first cells' speed over their height."""
    return simulate_couette.re_tau(dns_slots()[0].mean(axis=(1, 2)))


def surface_of(data):
    """A surface's points with their arrays, its triangles, their area vectors and its area."""
    held = data.GetPointData()
    found = {held.GetArrayName(n): vtk_to_numpy(held.GetArray(n)).copy()
             for n in range(held.GetNumberOfArrays())}
    points = vtk_to_numpy(data.GetPoints().GetData()).copy()
    triangles = vtk_to_numpy(data.GetPolys().GetConnectivityArray()).reshape(-1, 3).copy()
    first, second, third = points[triangles.T]
    faces = np.cross(second - first, third - first) / 2
    return {**found, "points": points, "triangles": triangles, "faces": faces,
            "area": np.linalg.norm(faces, axis=1).sum()}


def number_after(words, printed):
    return float(re.search(re.escape(words) + r"\s+(\S+)", printed)[1])


def couette(case, **settings):
    return pv.CouetteReader(FileName=reference(CASES[case]), **settings)


def expected(case):
    with open(reference("couette/expected.json")) as stream:
        return json.load(stream)[case]


@functools.lru_cache(maxsize=None)
def small_flow(cells=(20, 16, 18), shift=0.0, stretch=1.5):
    return make_couette_sample.make_flow(cells, stretch, shift)


def stretched(count, low=0.0, high=2.0, strength=1.4):
    return low + (high -
                  low) * (1 + np.tanh(strength * np.linspace(-1, 1, count)) / np.tanh(strength)) / 2


def channel(x, y, z):
    """Poiseuille flow between y = 0 and 2, with a wave that carries momentum to both walls."""
    x, y, z = mesh(x, y, z)
    wave = np.sin(x + 2 * z) * (y * (2 - y))**2
    return vectors(y * (2 - y) + 0.2 * wave, 0.1 * wave * (y - 1), 0.05 * np.cos(x) * y * (2 - y))


def channel_setup(source, **settings):
    return pv.FlowSetup(
        source, **{
            "Viscosity": 0.005, "PeriodicAxes": "XZ", "WallNormal": "Y", "Walls": "Both", **settings
        })


def round_jet():
    """The axes and the velocity of a jet with spreading rate 0.094 and decay constant 5.8."""
    axes = [np.linspace(20, 60, 21), stretched(49, -20, 22, 0.3), np.linspace(-21, 20, 44)]
    x, y, z = mesh(*axes)
    squared = ((y - 1.3)**2 + (z + 0.4)**2) / (0.094 * (x - 4))**2
    return axes, vectors(5.8 / (x - 4) / (1 + (np.sqrt(2) - 1) * squared)**2, 0, 0)

"""A small stretched run with linear fields, which centring reproduces exactly."""
import numpy as np

import support
import sunfluidh_format as sun
from support import pv

FACES = [-1 + 3 * np.linspace(0, 1, 13) * np.linspace(0.6, 1, 13),
         1 + np.tanh(np.linspace(-1.2, 1.2, 11)) / np.tanh(1.2),
         np.linspace(-0.5, 0.5, 9)]
LINEAR = {"U": lambda x, y, z, t: 1 + x + 2 * y + 3 * z + t,
          "V": lambda x, y, z, t: 4 * x + 5 * y + 6 * z,
          "W": lambda x, y, z, t: 7 * x + 8 * y - 6 * z,
          "P": lambda x, y, z, t: x - y + z,
          "T": lambda x, y, z, t: 300 + y}
MEANS = {f"<{name}>": formula for name, formula in LINEAR.items()}
CUTS = ([5], [3, 7], [])
RANKS = [4, 11, 0, 7, 2, 3]


def write_setup(folder, *more, faces=FACES, **domain):
    return sun.write_setup(folder, [sun.fluid(0.02, 2.0), sun.domain(faces, **domain), *more])


def samples(grid, centering="Points"):
    """The coordinates of a grid's samples, indexed [k, j, i]."""
    return support.mesh(*(support.centres(axis) if centering == "Cells" and len(axis) > 1 else axis
                          for axis in support.coordinates(grid)))


class Case(support.Case):
    def read(self, files, time=None, **properties):
        return support.output(pv.SunfluidhReader(FileName=files, **properties), time=time)

    def read_assuming(self, files, *words, **properties):
        with self.warns("assumed", *words):
            return self.read(files, **properties)

    def assert_linear(self, grid, time=0.0, prefix="", centering="Points", tolerance=2e-5):
        found, at = support.arrays(grid), samples(grid, centering)
        fluid = found["Fluid"] == 1 if "Fluid" in found else ...
        expected = support.vectors(*(LINEAR[name](*at, time) for name in "UVW"))
        np.testing.assert_allclose(found[prefix + "Velocity"][fluid], expected[fluid], 0, tolerance)
        np.testing.assert_allclose(found[prefix + "Pressure"][fluid], LINEAR["P"](*at, time)[fluid],
                                   0, tolerance)

    def assert_faces(self, grid, faces=FACES, axes=(0, 1, 2), tolerance=2e-6):
        for axis in axes:
            np.testing.assert_allclose(support.values(grid)["CellFaces" + "XYZ"[axis]], faces[axis],
                                       0, tolerance)
            np.testing.assert_allclose(support.coordinates(grid)[axis],
                                       support.centres(faces[axis]), 0, tolerance)

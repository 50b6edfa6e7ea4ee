"""Times WallProfiles with variable density beside NumPy: pvpython fluids.py [NX NY NZ]"""
import pathlib
import sys
import tempfile

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import arrays, mesh, output, pv, vectors, write_grid  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402

POINTS = (192, 128, 64)


def numpy_favre(velocity, rho, mu, p, axes):
    """What WallProfiles sums: Favre stresses, the viscous stress, higher moments, vorticity."""

    def mean(*fields):
        return np.einsum(",".join(["kji"] * len(fields)) + "->j", *fields) / rho[:, 0].size

    def slope(field, axis):
        return np.gradient(field, axes[axis] if axis == 1 else axes[axis][1], axis=2 - axis)

    def prime(field):
        return field - mean(field)[:, None]

    density = mean(rho)
    favre = [mean(rho, part) / density for part in velocity]
    second = [part - level[:, None] for part, level in zip(velocity, favre)]
    stresses = [mean(rho, second[a], second[b]) for a in range(3) for b in range(a + 1)]
    g = {(a, b): slope(velocity[a], b) for a in range(3) for b in range(3) if a != b}
    viscous = mean(mu, g[0, 1]) + mean(mu, g[1, 0])
    curls = [prime(g[a, b] - g[b, a]) for a, b in ((0, 1), (1, 2), (2, 0))]
    moments = []
    for part in map(prime, velocity):
        square = part * part
        moments += [mean(square), mean(square, part), mean(square, square)]
    return stresses, mean(mu), viscous, moments, [mean(f, f) for f in (*curls, prime(p))]


def report(points=POINTS):
    axes = [np.arange(points[0]) * 2 * np.pi / points[0],
            1 + np.tanh(np.linspace(-2, 2, points[1])) / np.tanh(2),
            np.arange(points[2]) * np.pi / points[2]]
    x, y, z = mesh(*axes)
    bump = y * (2 - y)
    wave = 0.1 * bump**2 * np.sin(x) * np.cos(2 * z)
    velocity, rho, mu = [bump + wave, wave * (1 - y), wave / 2], 2 - bump + wave, 0.01 * (1 + bump)
    with tempfile.TemporaryDirectory() as folder:
        path = write_grid(pathlib.Path(folder, "gas.vtr"), axes, U=vectors(*velocity), rho=rho,
                          mu=mu, p=wave)
        flow = pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=path),
                            Period=[2 * np.pi, 0, np.pi], WallNormal="Y", Streamwise="X",
                            Walls="Both")
        stage = pv.WallProfiles(flow, Half="Whole Gap")
        expected = numpy_favre(velocity, rho, mu, wave, axes)[0][0]
        np.testing.assert_allclose(arrays(output(stage))["uuPlus"] * 0.02, expected, 1e-3, 1e-12)
        ours, theirs = medians(rerun(stage), lambda: numpy_favre(velocity, rho, mu, wave, axes),
                               seconds=3)
    print_table(["job", "ms", "peer", "ms", "target", "ratio"],
                [("WallProfiles with variable density", ours, "NumPy at order 2", theirs, ">= 5",
                  theirs / ours)])


if __name__ == "__main__":
    report(tuple(map(int, sys.argv[1:])) or POINTS)

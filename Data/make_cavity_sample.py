"""Writes a small open cavity in the layout of a Sunfluidh database: make_cavity_sample.py [FOLDER]

The flow is made of formulas, and solves no equation of motion. A stream function joins a laminar
boundary layer, a shear layer with travelling vortices over the opening, and a recirculation below
it, so the velocity is free of divergence and vanishes on every wall.
"""
import pathlib
import sys
from typing import Any

import numpy as np

import sunfluidh_format as sun

VISCOSITY = 5e-4  # the free stream and the cavity's length are 1
DEPTH = 0.5
PERIOD = 1.2
WAVELENGTH = 0.6
START = 12.0
SLICES = 120  # ten periods
PROBE_ROWS = 1001


def stretched(length: float, cells: int, ratio: float) -> Any:
    """Faces from 0, each cell `ratio` times as wide as the one before."""
    growth = ratio ** np.arange(cells + 1) - 1
    return length * growth / growth[-1]


FACES = [
    np.concatenate([-stretched(0.5, 8, 1.14)[:0:-1], np.linspace(0, 1, 29),
                    1 + stretched(1, 12, 1.13)[1:]]) + 0.0,
    np.concatenate([-stretched(DEPTH, 14, 1.18)[:0:-1], stretched(0.5, 18, 1.12)]) + 0.0,
    np.linspace(-0.25, 0.25, 5),
]


def smooth_step(s: Any) -> Any:
    s = np.clip(s, 0, 1)
    return s * s * (3 - 2 * s)


def thickness(x: Any) -> Any:
    """That of Pohlhausen's quartic profile, on a plate that starts at x = -1.2."""
    return 5.84 * np.sqrt(VISCOSITY * (x + 1.2))


def over_opening(x: Any) -> Any:
    return smooth_step(x / 0.2) * smooth_step((1 - x) / 0.2)


def in_cavity(x: Any, y: Any) -> Any:
    return (np.sin(np.pi * np.clip(x, 0, 1)) * np.sin(np.pi * np.clip(y / DEPTH, -1, 0))) ** 2


def vortices(x: Any, y: Any, z: Any, t: float) -> Any:
    wave = np.sin(2 * np.pi * (x / WAVELENGTH - t / PERIOD)) * (1 + 0.2 * np.sin(4 * np.pi * z))
    return 0.025 * x * over_opening(x) * np.exp(-((y - 0.3 * thickness(x)) / 0.1) ** 2) * wave


def stream_function(x: Any, y: Any, z: Any, t: float) -> Any:
    delta = thickness(x)
    eta = np.clip(y / delta, 0, 1)
    boundary_layer = delta * (eta ** 2 - eta ** 4 / 2 + eta ** 5 / 5) + np.maximum(y - delta, 0)
    # Its derivative is (1 + tanh) / 2, centred so that both layers displace the stream alike.
    width = 0.04 + 0.04 * np.clip(x, 0, 1)
    shear_layer = width / 2 * np.logaddexp(0, 2 * (y - 0.3 * delta) / width)
    return (boundary_layer + over_opening(x) * (shear_layer - boundary_layer)
            - 0.025 * in_cavity(x, y) + vortices(x, y, z, t))


def u(x: Any, y: Any, z: Any, t: float) -> Any:
    return (stream_function(x, y + 1e-6, z, t) - stream_function(x, y - 1e-6, z, t)) / 2e-6


def v(x: Any, y: Any, z: Any, t: float) -> Any:
    return (stream_function(x - 1e-6, y, z, t) - stream_function(x + 1e-6, y, z, t)) / 2e-6


def w(x: Any, y: Any, z: Any, t: float) -> Any:
    return 0.02 * in_cavity(x, y) * np.cos(2 * np.pi * (x - t / PERIOD))


def p(x: Any, y: Any, z: Any, t: float) -> Any:
    return 4 * vortices(x, y, z, t) - 0.015 * in_cavity(x, y)


def rounded(formula: sun.Formula) -> sun.Formula:
    """Without the noise of the differences, which would vary from one machine to the next."""
    return lambda x, y, z, t: np.round(formula(x, y, z, t), 6) + 0.0


FLOW = {"U": rounded(u), "V": rounded(v), "W": rounded(w), "P": rounded(p)}


def moment(letters: str) -> sun.Formula:
    """The mean over a period of a product of fields."""
    def mean(x: Any, y: Any, z: Any, _: float) -> Any:
        return np.mean([np.prod(np.broadcast_arrays(*(FLOW[q](x, y, z, t) for q in letters)), 0)
                        for t in np.arange(6) * PERIOD / 6], 0)
    return mean


def write_sample(folder: pathlib.Path) -> None:
    x, y, z = ((float(axis[0]), float(axis[-1])) for axis in FACES)
    sun.write_setup(folder / "DATASETUP", [
        sun.fluid(VISCOSITY), sun.domain(FACES), sun.borders(South="Periodic", North="Periodic"),
        sun.opening("Inlet", 0, x[0], (0.0, y[1]), z),
        sun.opening("Outlet", 0, x[1], (0.0, y[1]), z),
        sun.opening("Outlet", 1, y[1], x, z),
        sun.block((x[0], 0), (y[0], 0), z), sun.block((1, x[1]), (y[0], 0), z)])
    sun.write_grid_files(folder / "GRID", FACES)
    for n in range(6):
        sun.write_record(folder / "SNAPSHOTS", "res", FACES, FLOW, n + 1, START + n * PERIOD / 6)
    for n in range(SLICES):
        sun.write_record(folder / "SLICES", "slice", FACES, FLOW, n + 1, START + n * PERIOD / 12,
                         plane=(2, 2), ghosts=False)
    moments = {f"<{letters}>": moment(letters)
               for letters in "U V W P PP UU VV WW UV UW VW".split()}
    sun.write_record(folder / "STATISTICS", "rst", FACES, moments, 1, START + PERIOD, ghosts=False)
    times = START + np.arange(PROBE_ROWS) * PERIOD / 16
    for name in "UVP":
        samples = [FLOW[name](np.array([0.25, 0.5, 0.75]), 0.02, 0.0625, t) for t in times]
        sun.write_probes(folder / f"TIMESERIES/{name.lower()}_ins_00000.d", times, samples)


if __name__ == "__main__":
    write_sample(pathlib.Path(sys.argv[1]) if len(sys.argv) > 1
                 else pathlib.Path(__file__).resolve().parent / "cavity")

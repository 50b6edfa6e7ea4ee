"""Writes a small pipe in Nek5000's format: python3 make_nek_sample.py FOLDER.

It is no simulation: Reichardt's mean profile, with inclined pairs of vortices that have no
divergence and vanish at the wall.
"""
import pathlib
import sys

import numpy as np

import nek_format

RADIUS, LENGTH, RE_TAU = 1.0, 5.0, 180.0
VISCOSITY = RADIUS / RE_TAU  # the friction velocity is 1
NODES = 6
# Waves round the pipe, waves along it, the radius of their vortices, strength and phase.
WAVES = ((5, 1, 0.76, 0.1, 0.0), (4, -2, 0.72, 0.07, 1.0), (3, 1, 0.5, 0.12, 2.0))


def mean_velocity(y_plus: np.ndarray) -> np.ndarray:
    outer = 1 - y_plus / RE_TAU
    return (np.log(1 + 0.41 * y_plus * 1.5 * (1 + outer) / (1 + 2 * outer**2)) / 0.41 + 7.8 *
            (1 - np.exp(-y_plus / 11) - y_plus / 11 * np.exp(-y_plus / 3)))


def velocity(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """The Cartesian components, which come first."""
    r, angle = np.maximum(np.hypot(x, y), 1e-9) / RADIUS, np.arctan2(y, x)
    axial = mean_velocity(RE_TAU * np.maximum(1 - r, 0))
    across = np.zeros(r.shape, complex)
    for turns, waves, place, strength, phase in WAVES:

        def shape(r: np.ndarray) -> np.ndarray:
            bell = np.exp(-((r - place) / 0.2)**2)
            return bell * ((1 - r * r) * r / ((1 - place**2) * place))**2

        pitch = 2 * np.pi * waves / LENGTH
        wave = turns * angle + pitch * z + phase
        # A stream function of the helix. The axial part follows its level, as streaks do.
        stream, slope = strength * shape(r), strength * (shape(r + 1e-6) - shape(r - 1e-6)) / 2e-6
        streak = 13 * stream * np.cos(wave)
        radial = turns * stream / r * np.cos(wave)
        across += (radial + 1j * (-slope * np.sin(wave) - pitch * r / turns * streak))
        axial = axial + streak
    across *= np.exp(1j * angle)
    return np.array([across.real, across.imag, axial])


def write_sample(folder: pathlib.Path) -> pathlib.Path:
    """Returns the index."""
    local = nek_format.lobatto(NODES)
    radii = [RADIUS * share for share in (0.5, 0.72, 0.86, 0.94, 0.98, 1)]
    section = nek_format.round_section(radii, 4, local)
    nodes = nek_format.drawn_out(section, nek_format.line_nodes(np.linspace(0, LENGTH, 7), local))
    fields = {"X": nodes, "U": velocity(*nodes.swapaxes(0, 1)).swapaxes(0, 1)}
    nek_format.write_step(folder, "pipe", 1, 0, fields)
    return nek_format.write_index(folder, "pipe", 1)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"Wrote {write_sample(pathlib.Path(sys.argv[1]))}")

"""Small flows that several test modules use."""
import functools
import json

import numpy as np

from support import ROOT, mesh, pv, reference, vectors

import make_couette_sample

SAMPLE = str(ROOT / "Data/couette/vel.000100")
CASES = {"turbulent": "couette/turbulent/vel.005045", "eq7": "couette/eq7/vel.000100"}
ALL_OUTPUTS = [
    "VelocityGradient", "Divergence", "StrainRate", "StrainII", "StrainIII", "StrainMagnitude",
    "PrincipalStrains", "ExtensionDirection", "StrainState", "Vorticity", "Q", "R", "Lambda2",
    "SwirlingStrength", "Dissipation"
]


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

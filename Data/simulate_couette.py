"""A small DNS of plane Couette flow, which wrote Data/couette: simulate_couette.py [FOLDER].

Finite volumes of second order on a collocated grid. The cells hold the velocity. The fluxes through
their faces are interpolated from it and projected to zero divergence, and they carry the momentum.
Time advances by Wray's three-stage Runge-Kutta scheme. Arrays are indexed [k, j, i].

It takes about seven minutes, and prints the mean profile of the developed flow at the end.
"""
import pathlib
import sys
from typing import List, Tuple

import numpy as np

from couette_format import CouetteFlow, write_data_set

REYNOLDS = 1500.0  # of the wall speed and half the gap
LENGTHS = (2 * np.pi, 4 * np.pi / 3)
NX, NY, NZ = 56, 56, 44
STEP, STEPS, DEVELOPED_FROM = 0.0625, 5600, 2000
WALL_SPEEDS = [(-1.0, 1.0), (0.0, 0.0), (0.0, 0.0)]  # of u, v and w

Vector = List[np.ndarray]

DX, DY = LENGTHS[0] / NX, LENGTHS[1] / NY
Z_FACES = 1 + np.tanh(1.5 * np.linspace(-1, 1, NZ + 1)) / np.tanh(1.5)
Z = (Z_FACES[1:] + Z_FACES[:-1]) / 2
DZ = np.diff(Z_FACES)[:, None, None]
GAPS = np.diff([0, *Z, 2])[:, None, None]  # between the centres and the walls
PERIODIC = ((2, DX), (1, DY))  # array axis and spacing


def net(faces: Vector) -> np.ndarray:
    """The divergence of values on the upper faces in x and y, and on all NZ + 1 faces in z."""
    total = np.diff(faces[2], axis=0) / DZ
    for values, (axis, spacing) in zip(faces, PERIODIC):
        total += (values - np.roll(values, 1, axis)) * (1 / spacing)
    return total


def closed(inner_faces: np.ndarray) -> np.ndarray:
    """Adds the walls, through which nothing flows."""
    return np.pad(inner_faces, ((1, 1), (0, 0), (0, 0)))


def on_faces(u: Vector) -> Vector:
    return [*(0.5 * (u[c] + np.roll(u[c], -1, axis)) for c, (axis, _) in enumerate(PERIODIC)),
            closed(0.5 * (u[2][1:] + u[2][:-1]))]


def acceleration(u: np.ndarray, walls: Tuple[float, float], flux: Vector) -> np.ndarray:
    """Of one component, by convection and friction. Plain means on the faces conserve energy."""
    stress = []
    for carrier, (axis, spacing) in zip(flux, PERIODIC):
        ahead = np.roll(u, -1, axis)
        stress.append((ahead - u) * (1 / (REYNOLDS * spacing)) - 0.5 * carrier * (ahead + u))
    normal = np.diff(u, axis=0, prepend=walls[0], append=walls[1]) / (REYNOLDS * GAPS)
    normal[1:-1] -= 0.5 * flux[2][1:-1] * (u[1:] + u[:-1])
    return net([*stress, normal])


def solve_poisson(source: np.ndarray) -> np.ndarray:
    """Fourier modes in x and y, and Thomas's algorithm in z, with no gradient at the walls."""
    below, above = closed(1 / GAPS[1:-1])[:-1] / DZ, closed(1 / GAPS[1:-1])[1:] / DZ
    diagonal = (-below - above - (2 / DX * np.sin(np.pi * np.fft.rfftfreq(NX, 1.0))) ** 2
                - (2 / DY * np.sin(np.pi * np.fft.fftfreq(NY, 1.0)))[:, None] ** 2)
    diagonal[0, 0, 0] *= 2  # fixes the free constant
    modes = np.fft.rfft2(source)
    for k in range(1, NZ):
        factor = below[k] / diagonal[k - 1]
        diagonal[k] -= factor * above[k - 1]
        modes[k] -= factor * modes[k - 1]
    modes[-1] /= diagonal[-1]
    for k in range(NZ - 2, -1, -1):
        modes[k] = (modes[k] - above[k] * modes[k + 1]) / diagonal[k]
    return np.fft.irfft2(modes, (NY, NX))


def project(u: Vector) -> Vector:
    """Corrects the velocity in place, and returns its fluxes, which are free of divergence."""
    flux = on_faces(u)
    potential = solve_poisson(net(flux))
    for c, (axis, spacing) in enumerate(PERIODIC):
        slope = (np.roll(potential, -1, axis) - potential) * (1 / spacing)
        flux[c] -= slope
        u[c] -= 0.5 * (slope + np.roll(slope, 1, axis))
    jump = closed(np.diff(potential, axis=0))
    flux[2] -= jump / GAPS
    u[2] -= (jump[1:] + jump[:-1]) * (0.5 / DZ)
    return flux


def disturbed_laminar_flow() -> Vector:
    """The linear profile, with random long waves that are strong enough to trip it."""
    random = np.random.default_rng(1)
    z, y, x = np.meshgrid(Z, np.arange(NY) / NY, np.arange(NX) / NX, indexing="ij")
    u = [z - 1, 0 * z, 0 * z]
    for component in u:
        for m, n, half_waves in random.integers((-3, 1, 1), (4, 5, 4), (16, 3)):
            phase = 2 * np.pi * (m * x + n * y + random.random())
            component += 0.05 * np.sin(phase) * np.sin(np.pi * half_waves * z / 2)
    return u


def advance(u: Vector, flux: Vector) -> Vector:
    """Takes the velocity one step on, in place, and returns its new fluxes."""
    before = [0 * c for c in u]
    for new, old in ((8 / 15, 0.0), (5 / 12, -17 / 60), (3 / 4, -5 / 12)):
        now = [acceleration(c, walls, flux) for c, walls in zip(u, WALL_SPEEDS)]
        for c in range(3):
            u[c] += STEP * new * now[c] + STEP * old * before[c]
        flux, before = project(u), now
    return flux


def with_pressure(u: Vector, flux: Vector) -> CouetteFlow:
    now = [acceleration(c, walls, flux) for c, walls in zip(u, WALL_SPEEDS)]
    pressure = solve_poisson(net(on_faces(now)))
    pressure -= np.average(pressure.mean(axis=(1, 2)), weights=DZ.ravel())
    return CouetteFlow(LENGTHS, Z_FACES, 1 / REYNOLDS, u, [*flux[:2], flux[2][1:]], 2 * pressure)


def simulate() -> Tuple[CouetteFlow, np.ndarray]:
    """The last snapshot, and the mean of u over the planes and over the developed flow."""
    u = disturbed_laminar_flow()
    flux = project(u)
    profiles = []
    for step in range(1, STEPS + 1):
        flux = advance(u, flux)
        profiles.append(u[0].mean(axis=(1, 2)))
        if step % 200 == 0:
            print(f"t = {step * STEP:5.1f}  Re_tau = {re_tau(profiles[-1]):.1f}", flush=True)
    return with_pressure(u, flux), np.mean(profiles[DEVELOPED_FROM:], axis=0)


def re_tau(profile: np.ndarray) -> float:
    return float(np.sqrt(REYNOLDS * (2 + profile[0] - profile[-1]) / (2 * Z[0])))


if __name__ == "__main__":
    default = pathlib.Path(__file__).resolve().parent / "couette"
    snapshot, mean = simulate()
    # Scripts know the sample as vel.000100, whatever the number of steps.
    print(write_data_set(pathlib.Path(sys.argv[1]) if sys.argv[1:] else default, snapshot,
                         step=100, time=STEP * STEPS))
    print(f"Mean Re_tau = {re_tau(mean):.2f}\n      y+      U+")
    for height, speed in zip(Z[:NZ // 2], 1 + (mean - mean[::-1]) / 2):
        print(f"{height * re_tau(mean):8.3f}{speed * REYNOLDS / re_tau(mean):8.3f}")

"""Couette data sets drawn over all that is unknown of the format, and the check of their mesh."""
import dataclasses
import functools
import random
import re
from unittest import mock

import numpy as np

from support import Case, centres, output, pv, reference, values

import make_couette_sample
from couette_format import CouetteFlow, write_data_set

HEADERS = {
    "pairs": "Nx {Nx}\nNy {Ny}\nNz {Nz}\nxL {xL}\nyL {yL}\nzL {zL}\nvis {vis}\n",
    "one line": "Nx={Nx}, Ny={Ny}, Nz={Nz} xL = {xL} yL = {yL} zL = {zL} nt 7 vis {vis}\n",
    "lists": "Nx, Ny, Nz = {Nx} {Ny} {Nz}\nxL, yL, zL = {xL}, {yL}, {zL}\nvis = {vis}\n",
    "above": "Run 7\nNx Ny Nz nt\n{Nx} {Ny} {Nz} 7\nxL yL zL\n{xL} {yL} {zL}\nvis\n{vis}\n",
    "after": "{Nx} {Ny} {Nz} ! Nx Ny Nz\n{xL} xL\n{zL} zL  the gap\n{vis} vis\n",
    "quotient": "zL = {zL}\nvis = 1.0 / {Re}\n",
    "Re": "xL {xL}\nyL {yL}\nzL {zL}\nRe {Re}\n",
    "no lengths": "Nx {Nx}\nNy {Ny}\nNz {Nz}\nvis {vis}\n"}
# The factors of the three fluxes, from the cell's sides.
WEIGHTS = {
    "velocity": lambda dx, dy, dz: (1, 1, 1),
    "height": lambda dx, dy, dz: (dz, dz, 1),
    "relative height": lambda dx, dy, dz: (dz / dz.mean(), dz / dz.mean(), 1),
    "area": lambda dx, dy, dz: (dy * dz, dx * dz, dx * dy),
    "volume": lambda dx, dy, dz: (dx * dy * dz, ) * 3,
    "per side": lambda dx, dy, dz: (1 / dx, 1 / dy, 1 / dz),
    "absent": lambda dx, dy, dz: (0, 0, 0)}
# A warning about something else does not excuse a wrong Re_tau.
DOUBTS = "z faces|z is uniform|z cells|wall moves|viscosity is|zL is"


@functools.lru_cache(maxsize=None)
def formula_flow(stretch):
    return make_couette_sample.make_flow((24, 20, 40), stretch)


def one_sided_flow():
    """Cells that shrink towards the lower wall alone."""
    with mock.patch("numpy.linspace", lambda low, high, count, real=np.linspace: real(
            low, high, count) if low != -1 else np.arctanh(
                np.tanh(1) * (2 * np.expm1(real(0, 1.2, count)) / np.expm1(1.2) - 1))):
        return make_couette_sample.make_flow((24, 20, 40), 1.0)


def turbulent_flow():
    path = reference("couette/turbulent/vel.005045")
    slots = np.fromfile(path).reshape(8, 58, 74, 74)[:, 1:-1, 1:-1, 1:-1]
    faces = 1 + np.tanh(2 * np.linspace(-1, 1, 57)) / np.tanh(2)
    return CouetteFlow((2 * np.pi, np.pi), faces, 1 / 3000, list(slots[:3]), list(slots[3:6]),
                       2 * slots[6])


def re_tau_on_its_mesh(flow):
    """By the cubic through each wall and its first three planes, as the manual defines it."""
    means, z = flow.velocity[0].mean(axis=(1, 2)), centres(flow.z_faces)
    slopes = [np.polyfit(np.r_[0, z[planes] - wall], np.r_[speed, means[planes]], 3)[2]
              for planes, wall, speed in zip(([0, 1, 2], [-1, -2, -3]), flow.z_faces[[0, -1]],
                                             flow.wall_speeds)]
    return np.ptp(flow.z_faces) / 2 * np.sqrt(np.mean(np.abs(slopes)) / flow.viscosity)


def stored_as(flow, weights="velocity", noise=0.0, seed=0):
    nz, ny, nx = flow.cp.shape
    factors = WEIGHTS[weights](flow.lengths[0] / nx, flow.lengths[1] / ny,
                               np.diff(flow.z_faces)[:, None, None])
    scatter = noise * np.random.default_rng(seed).normal(size=(3, nz, ny, nx))
    return dataclasses.replace(flow, flux=[factor * (flux + error) for factor, flux, error
                                           in zip(factors, flow.flux, scatter)])


class Unknowns(Case):
    def re_tau(self, path):
        """Re_tau, the reader's field data, and all messages."""
        with self.messages() as text:
            reader = pv.CouetteReader(FileName=str(path))
            units = pv.WallUnits(reader)
            found = values(output(units)).get("ReTau", np.nan), values(output(reader)), text()
        pv.Delete(units)
        pv.Delete(reader)
        return found

    def draw(self, flow, chance):
        """Writes a flow in a way that is drawn at random. Returns its path and that way."""
        way = {"header": chance.choice(list(HEADERS)), "weights": chance.choice(list(WEIGHTS)),
               "noise": chance.choice((0, 1e-10, 1e-7, 1e-5, 1e-4)), "frame": chance.choice((0, 1))}
        layout = {"lower_faces": chance.random() < 0.5, "unnamed_slot": chance.randint(1, 8),
                  "z_ghosts": chance.choice(("mirrored", "mirrored", "wall", "zero"))}
        frame = way["frame"]
        flow = dataclasses.replace(
            flow, velocity=[flow.velocity[0] + frame, *flow.velocity[1:]],
            flux=[flow.flux[0] + frame, *flow.flux[1:]], wall_speeds=(frame - 1, frame + 1))
        path = write_data_set(
            self.folder, stored_as(flow, way["weights"], way["noise"], chance.randrange(1000)),
            temperature=chance.choice((None, 300 + flow.velocity[0]**2)),
            unnamed=chance.choice((None, 1 + 0 * flow.cp, flow.cp**2)), **layout)
        (self.folder / "header.000001").write_text(
            HEADERS[way["header"]].format(**flow.parameters(), Re=1 / flow.viscosity))
        return path, {**way, **layout}

    def assert_right_or_doubted(self, flows, draws, seed):
        chance = random.Random(seed)
        right = 0
        for n in range(draws):
            flow, expected = flows[n % len(flows)]
            path, way = self.draw(flow, chance)
            found, _, said = self.re_tau(path)
            with self.subTest(n=n, found=found, **way):
                self.assertNotIn("ERROR", said)
                if abs(found / expected - 1) < 0.01:
                    right += 1
                else:
                    self.assertRegex(said, DOUBTS)
        self.assertGreaterEqual(right, 0.95 * draws)  # so that warnings alone do not pass

    def test_the_formula_on_any_mesh(self):
        flows = [formula_flow(1.5), formula_flow(2.2), formula_flow(1e-6), one_sided_flow()]
        # What a coarse mesh makes of the slope is not the reader's matter.
        known = [re_tau_on_its_mesh(flow) for flow in flows]
        self.assertAlmostEqual(known[1] / make_couette_sample.RE_TAU, 1, delta=0.01)
        self.assert_right_or_doubted(list(zip(flows, known)), 80, 1)

    def test_the_turbulent_field(self):
        self.assert_right_or_doubted([(turbulent_flow(), 165.6)], 12, 2)

    def test_every_flux_convention_gives_the_turbulent_mesh_without_a_warning(self):
        flow = turbulent_flow()
        for weights, noise in [(name, 0) for name in WEIGHTS] + [("velocity", 1e-4)]:
            with self.subTest(weights=weights, noise=noise):
                found, data, said = self.re_tau(
                    write_data_set(self.folder, stored_as(flow, weights, noise)))
                self.assertEqual(said, "")
                exact = weights not in ("per side", "absent") and not noise
                self.assertAlmostEqual(found / 165.6, 1, delta=1e-3 if exact else 1e-2)
                np.testing.assert_allclose(data["CellFacesZ"], flow.z_faces, atol=3e-3)
                self.assertRegex(data["Inferred"], r"z faces.*residual of 0\.\d")

    def test_a_velocity_that_is_the_mean_of_its_faces(self):
        flow = turbulent_flow()
        means = [(flux + np.roll(flux, 1, 2 - axis)) / 2 for axis, flux in enumerate(flow.flux)]
        flow = dataclasses.replace(flow, velocity=means)
        found, _, said = self.re_tau(write_data_set(self.folder, stored_as(flow, "area")))
        self.assertAlmostEqual(found / 165.6, 1, delta=1e-3)
        self.assertEqual(said, "")
        found, _, said = self.re_tau(write_data_set(self.folder, stored_as(flow, "absent")))
        # Re_tau goes with the root of the wall cell's height, whose uncertainty must cover it.
        stated = float(re.search(r"uncertain by ([\d.]+) %", said).group(1))
        self.assertLess(100 * abs(found / 165.6 - 1), stated / 2)
        self.assertLess(stated, 10)

    def test_a_mesh_that_fails_its_check_is_an_assumption(self):
        flow = formula_flow(1.5)
        shuffled = [np.roll(component, 5 * n, 2) for n, component in enumerate(flow.velocity)]
        for change, words in (({"velocity": shuffled}, "centred velocity's divergence leaves"),
                              ({"flux": [0 * flow.cp] * 3, "cp": np.roll(flow.cp, 9, 2)},
                               "pressure equation leaves")):
            _, data, said = self.re_tau(
                write_data_set(self.folder, dataclasses.replace(flow, **change)))
            self.assertTrue(re.search(words + ".*ZFacesFile", said), said)
            self.assertNotIn("z faces", data["Inferred"])

    def test_re_stands_in_for_the_viscosity_as_an_assumption(self):
        path = write_data_set(self.folder, formula_flow(1.5))
        (self.folder / "header.000001").write_text("zL 1\nRe 400\n")
        _, data, said = self.re_tau(path)
        self.assertEqual(data["Viscosity"], 0.5 / 400)
        self.assertIn("half gap", said)
        (self.folder / "input.dat").write_text("vis 0.0025\n")
        self.assertEqual(self.re_tau(path)[2], "")
        (self.folder / "input.dat").write_text("vis 0.003\n")
        self.assertIn("although header.000001 has Re = 400", self.re_tau(path)[2])

    def test_a_series_of_weighted_or_noisy_fluxes_has_one_grid(self):
        for weights, noise in (("area", 0), ("velocity", 1e-5)):
            paths = [str(write_data_set(self.folder, stored_as(formula_flow(stretch), weights,
                                                               noise, n), n, n))
                     for n, stretch in enumerate((1.5, 1.5, 0.7))]
            with self.messages() as text:
                output(pv.CouetteReader(FileName=paths[:2]), time=1)
            self.assertNotIn("ERROR", text())
            if not noise:
                self.assert_fails(pv.CouetteReader(FileName=paths), "one grid", time=2)

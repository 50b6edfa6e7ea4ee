"""The double average over rough walls, the virtual origin, and profiles in outer units."""
import json
import pathlib

import numpy as np

from flows import channel_setup
from support import (Case, arrays, centres, coordinates, mesh, output, pv, reference, summary,
                     values, vectors, write_grid)

NU = 0.01
FACES = [np.linspace(0, 4, 9), np.linspace(0, 2, 21), np.linspace(0, 2, 7)]
X, Y, Z = mesh(*map(centres, FACES))
FLOOR = 0.3 * ((abs(X - 2) < 0.5) & (Z < 1))  # a block on the lower wall
FLUID = Y > FLOOR
PAIRS = {"uu": (0, 0), "vv": (1, 1), "ww": (2, 2), "uv": (0, 1), "uw": (0, 2), "vw": (1, 2)}
STEPS = 4


def velocity(step):
    phase, bump = 2 * np.pi * step / STEPS + np.pi * Z, (Y - FLOOR) * (2 - Y)
    fixed = np.sin(np.pi * X / 2)
    return FLUID[..., None] * bump[..., None] * vectors(
        1 + 0.1 * bump * (fixed + np.sin(phase)), 0.1 * bump * (np.cos(phase + 1) - fixed),
        0.05 * (np.cos(np.pi * Z) * fixed + np.sin(phase)))


def plane_mean(field, weights):
    return (field * weights).sum(axis=(0, 1, 3)) / weights.sum(axis=(0, 1, 3))


def results(stage, time=None):
    table = output(stage, time=time)
    return {**values(table), **arrays(table)}


class Rough(Case):

    def flow(self, turned=False, settings=None, **series):
        """`series` have a field for each step. `turned` has the stream along z, walls on x."""
        order = [1, 2, 0] if turned else [0, 1, 2]

        def stored(field):
            field = field.transpose(2, 0, 1, *range(3, field.ndim)) if turned else field
            return (field[..., order] if turned and field.ndim > 3 else field).copy()

        tag = len(list(self.folder.iterdir()))
        paths = [
            write_grid(self.folder / f"{tag}_{n}.vtr", [FACES[a] for a in order], True, time=n,
                       Fluid=stored(FLUID.astype(np.uint8)),
                       **{name: stored(fields[n]) for name, fields in series.items()})
            for n in range(STEPS)
        ]
        axes = {"PeriodicAxes": "YZ", "WallNormal": "X"} if turned else {}
        return channel_setup(pv.XMLRectilinearGridReader(FileName=paths), Viscosity=NU,
                             FrictionVelocity=0.5, **axes, **(settings or {}))

    def test_the_double_average_against_numpy(self):
        u = np.array([velocity(step) for step in range(STEPS)])
        rho = 1 + 0.3 * np.array([velocity(step + 0.7)[..., 0] for step in range(STEPS)])
        rho = np.where((Y < 0.7) | (Y > 1.6), 1, rho)
        good = np.random.default_rng(0).random(rho.shape) > 0.1
        good[0] = True
        for turned, more, weights in ((False, {}, 1), (True, {"valid": 1.0 * good}, good),
                                      (False, {"rho": rho, "mu": NU + 0 * rho}, rho)):
            flow = self.flow(turned, {"Valid": "valid"} if "valid" in more else {}, U=u, **more)
            options = {"Half": "Whole Gap", "AverageOverTime": 1}
            found = results(pv.WallProfiles(flow, Decomposition="Double", **options))
            whole = results(pv.WallProfiles(flow, **options))
            mass = (np.ones_like(rho) * FLUID + 1e-30) * weights
            steady = (mass[..., None] * u).sum(0) / mass.sum(0)[..., None]
            fixed = [steady[..., c] - plane_mean(u[..., c], mass)[:, None] for c in range(3)]
            unit = 0.25 / (plane_mean(rho, FLUID + 0 * rho) if "rho" in more else 1)
            for name, (a, b) in PAIRS.items():
                turbulent = plane_mean((u - steady)[..., a] * (u - steady)[..., b], mass)
                np.testing.assert_allclose(found[name + "Plus"], turbulent / unit, atol=1e-6)
                np.testing.assert_allclose(found[name + "DispersivePlus"],
                                           plane_mean(fixed[a] * fixed[b], mass) / unit, atol=1e-6)
            np.testing.assert_allclose(found["TotalStressPlus"], whole["TotalStressPlus"])
            np.testing.assert_allclose(found["FluidFraction"], FLUID.mean(axis=(0, 2)))
            self.assertAlmostEqual(found["MeanHeight"], 0.3 / 8)
            self.assertFalse({"uSkewness", "DissipationPlus", "ProductionPlus"} & set(found))

    def test_a_mean_with_its_stresses_gives_what_its_snapshots_do(self):
        u = np.array([velocity(step) for step in range(STEPS)])
        covariance = np.einsum("tkjia,tkjib->kjiab", u - u.mean(0), u - u.mean(0)) / STEPS
        stress = covariance[..., [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
        means = self.flow(UMean=[u.mean(0)] * STEPS, UPrime2Mean=[stress] * STEPS)
        found = results(pv.WallProfiles(means, Decomposition="Double", Half="Lower"))
        expected = results(pv.WallProfiles(self.flow(U=u), Decomposition="Double", Half="Lower",
                                           AverageOverTime=1))
        for name in ("uuPlus", "uvPlus", "uuDispersivePlus", "uvDispersivePlus", "TotalStressPlus"):
            np.testing.assert_allclose(found[name], expected[name], atol=1e-12, err_msg=name)

    def test_the_virtual_origin(self):
        flow = self.flow(U=[velocity(0)] * STEPS)
        stage = pv.WallProfiles(flow, Half="Lower", VirtualOrigin=0.2)
        found = results(stage)
        np.testing.assert_allclose(found["YPlus"], (centres(FACES[1])[:10] - 0.2) * 0.5 / NU)
        self.assertAlmostEqual(found["ReTau"], 0.8 * 0.5 / NU)
        self.assertIn("from y = 0.2", summary(stage))
        self.assert_fails(pv.WallProfiles(flow, VirtualOrigin=1.5), "VirtualOrigin")

    def test_the_ribs_total_stress_closes_above_its_crest(self):
        folder = pathlib.Path(reference("solvers/openfoam-rib"))
        facts = json.loads((folder / "expected.json").read_text())
        flow = channel_setup(pv.OpenFOAMReader(FileName=str(folder / "case.foam")), Viscosity=NU,
                             PeriodicAxes="X")
        found = results(pv.WallProfiles(flow, Half="Whole Gap", Decomposition="Double"), 2000)
        expected, unit = facts["numpy"]["profiles"], found["FrictionVelocity"]**2
        np.testing.assert_allclose(found["FluidFraction"], expected["fluid_fraction"], 1e-6)
        for pair in ("uu", "vv", "uv"):
            np.testing.assert_allclose(found[pair + "DispersivePlus"] * unit,
                                       expected["dispersive_" + pair], 1e-4, 1e-8)
            np.testing.assert_array_equal(found[pair + "Plus"], 0)
        above = found["Distance"] > 0.25
        line = (facts["solver"]["driving_pressure_gradient"] * (2 - found["Distance"]) -
                facts["solver"]["walls"]["topWall"]["mean_streamwise_wall_shear"])
        np.testing.assert_allclose((found["TotalStressPlus"] * unit)[above], line[above],
                                   atol=0.02 * line[0])


class Outer(Case):
    AXES = [np.arange(8) * np.pi / 4, np.linspace(0, 4, 41), np.arange(4.0)]

    def flow(self, profile, **settings):
        x, y, _ = mesh(*self.AXES)
        wave = 0.01 * (y * (4 - y))**2 * np.sin(x)
        return channel_setup(self.grid(self.AXES, U=vectors(profile(y) + wave, wave, 0)),
                             Viscosity=NU, Period=[2 * np.pi, 0, 4], **settings)

    def test_columns_are_over_the_bulk_velocity_and_half_the_gap(self):
        flow, y = self.flow(lambda y: 3 * y * (4 - y)), self.AXES[1][:21]
        variance = (0.01 * (y * (4 - y))**2)**2 / 2
        found = results(pv.WallProfiles(flow, Units="Outer"))
        np.testing.assert_allclose([found["LengthScale"], found["VelocityScale"]], [2, 8], 1e-3)
        found = results(pv.WallProfiles(flow, Units="Outer", LengthScale=0.5, VelocityScale=3))
        for name, column in {"YOuter": 2 * y, "UOuter": y * (4 - y), "dUdyOuter": 2 - y,
                             "uuOuter": variance / 9}.items():
            np.testing.assert_allclose(found[name], column, atol=1e-10, err_msg=name)
        lower = results(pv.WallProfiles(flow, Units="Outer", LengthScale=0.5, VelocityScale=3,
                                        Half="Lower"))
        np.testing.assert_allclose(lower["ProductionOuter"], -variance * 6 * (2 - y) / 54,
                                   atol=1e-10)
        np.testing.assert_allclose(lower["TotalStressOuter"], (NU * 6 * (2 - y) - variance) / 9,
                                   atol=1e-10)
        self.assertNotIn("UOuter", results(pv.WallProfiles(flow)))
        self.assert_fails(pv.WallProfiles(flow, Units="Outer", LengthScale=-1), "LengthScale")

    def test_they_hold_where_the_wall_has_no_shear(self):
        flow, y = self.flow(lambda y: y**2 * (6 - y), Walls="Lower"), self.AXES[1]
        found = results(pv.WallProfiles(flow, Units="Outer"))
        np.testing.assert_allclose(found["UOuter"], y**2 * (6 - y) / 32, atol=1e-12)
        self.assertFalse({"UPlus", "YPlus", "ReTau"} & set(found))

    def test_reversed_flow_behind_the_step(self):
        reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-step/case.foam"))
        flow = channel_setup(reader, Viscosity=NU, PeriodicAxes="None")
        grid = output(flow, time=559)
        x = centres(coordinates(grid)[0])
        column = np.searchsorted(x, 2.0)
        found = results(pv.WallProfiles(flow, Units="Outer", VelocityScale=1, Half="Whole Gap",
                                        Station=[x[column]]), 559)
        self.assertLess(found["UOuter"][0], 0)
        np.testing.assert_allclose(found["UOuter"], arrays(grid)["U"][0, :, column, 0], atol=1e-5)

"""The budgets and anisotropy of the Reynolds stresses, and the errors of averages over time."""
import numpy as np

from flows import CASES, channel, channel_setup, couette, stretched
from support import (Case, arrays, mesh, on_ranks, output, pv, reference, summary, values, vectors,
                     write_grid)

STRESSES = ("uu", "vv", "ww", "uv")
TERMS = ("Production", "Dissipation", "TurbulentTransport", "PressureTransport", "ViscousDiffusion",
         "BudgetResidual")
AXES = [np.linspace(0, 2 * np.pi, 9), stretched(17), np.linspace(0, np.pi, 7)]


def whole_gap(path):
    return arrays(
        output(pv.WallProfiles(pv.CouetteReader(FileName=path), Half="Whole Gap", StressBudgets=1)))


class Budgets(Case):

    def test_steady_flow_closes_each_budget(self):
        for half in ("Folded", "Whole Gap", "Upper"):
            table = arrays(
                output(pv.WallProfiles(couette("eq7"), Half=half, Order=6, StressBudgets=1)))
            for stress in STRESSES:
                largest = max(
                    np.abs(table[f"{stress}{term}Plus"]).max()
                    for term in (*TERMS, "PressureStrain"))
                self.assertLess(np.abs(table[stress + "BudgetResidualPlus"]).max(), 0.01 * largest)
            for term in TERMS:
                trace = sum(table[f"{stress}{term}Plus"] for stress in STRESSES[:3])
                # Pressure-strain sums to the divergence, which the differences leave.
                if term == "BudgetResidual":
                    trace -= sum(table[stress + "PressureStrainPlus"] for stress in STRESSES[:3])
                np.testing.assert_allclose(trace / 2, table[term + "Plus"], atol=1e-10)
            self.assertNotIn("uuCoriolisPlus", table)

    def test_coriolis_terms(self):
        rate, velocity = 0.3, channel(*AXES)
        # The same flow with its walls normal to z, where u, v and w are left-handed.
        turned = self.grid([AXES[0], AXES[2], AXES[1]],
                           Velocity=velocity.transpose(1, 0, 2, 3)[..., [0, 2, 1]].copy())
        for flow in (channel_setup(self.grid(AXES, Velocity=velocity), RotationRate=[0, 0, rate]),
                     channel_setup(turned, PeriodicAxes="XY", WallNormal="Z",
                                   RotationRate=[0, -rate, 0])):
            for half, sign in (("Lower", 1), ("Upper", -1)):
                for source in (flow, pv.WallUnits(flow), pv.HomogeneousAverage(flow)):
                    table = arrays(output(pv.WallProfiles(source, Half=half, StressBudgets=1)))
                    y = table["Distance"] / table["Distance"][-1]
                    unit = values(output(pv.WallProfiles(flow, Half=half)))["FrictionVelocity"]
                    wave = (y * (2 - y))**4 / 2 * sign * rate * 0.005 / unit**4
                    uu, vv, uv = 0.04 * wave, 0.01 * (y - 1)**2 * wave, 0.02 * (y - 1) * wave
                    for stress, exact in zip(STRESSES, (4 * uv, -4 * uv, 0, 2 * (vv - uu))):
                        np.testing.assert_allclose(table[stress + "CoriolisPlus"], exact,
                                                   atol=1e-12)

    def test_anisotropy_against_numpy_on_one_and_three_ranks(self):
        path = reference(CASES["turbulent"])
        velocity = arrays(output(couette("turbulent")))["Velocity"]
        velocity = velocity - velocity.mean(axis=(1, 2), keepdims=True)
        stress = np.einsum("kjia,kjib->kab", velocity, velocity)
        b = stress / np.trace(stress, axis1=1, axis2=2)[:, None, None] - np.eye(3) / 3
        third, second, first = np.linalg.eigvalsh(b).T
        exact = {
            "AnisotropyII": -(b * b).sum(axis=(1, 2)) / 2, "AnisotropyIII": np.linalg.det(b),
            "OneComponent": first - second, "TwoComponent": 2 * (second - third),
            "Isotropic": 3 * third + 1
        }
        serial, parallel = whole_gap(path), on_ranks(3, whole_gap, path)[0][0]
        for table in (serial, parallel):
            for name, column in exact.items():
                np.testing.assert_allclose(table[name], column, atol=1e-10, err_msg=name)
        for name, column in serial.items():
            if name[:2] in STRESSES:
                np.testing.assert_allclose(parallel[name], column, atol=1e-10, err_msg=name)


class Errors(Case):

    def average(self, speeds, waves):
        """Of laminar profiles, each with a spanwise wave."""
        x, y, _ = mesh(*AXES)
        files = [
            write_grid(self.folder / f"step{n}.vtr", AXES, time=n,
                       Velocity=vectors(speed, 0, wave * np.sin(x)) * (y * (2 - y))[..., None])
            for n, (speed, wave) in enumerate(zip(speeds, waves))
        ]
        flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files), Streamwise="X")
        return pv.WallProfiles(flow, AverageOverTime=1)

    def test_errors_follow_from_the_scatter(self):
        # Values that alternate have no positive correlation, so each counts in full.
        count = 24
        signs = (-1.0)**np.arange(count)
        data = output(self.average(1 + 0.01 * signs, 0.1 * np.sqrt(1 + 0.05 * signs)))
        table, found = arrays(data), values(data)
        share = signs.std(ddof=1) / np.sqrt(count)
        # u_tau goes as the root of the speed, and so does U+.
        self.assertAlmostEqual(found["ReTauError"] / found["ReTau"] / share, 0.005, delta=5e-5)
        np.testing.assert_allclose(table["UPlusError"], 0.005 * share * table["UPlus"], rtol=0.01,
                                   atol=1e-12)
        np.testing.assert_allclose(table["wwPlusError"], 0.04 * share * table["wwPlus"], rtol=0.01,
                                   atol=1e-12)
        self.assertGreater(found["IndependentSnapshots"], count / 2)

    def test_too_few_snapshots(self):
        for speeds in ([0, 1, 1.1], np.linspace(1, 2, 20)):
            stage = self.average(speeds, np.full(len(speeds), 0.1))
            with self.warns("TimeRange"):
                data = output(stage)
            self.assertTrue(np.isnan(arrays(data)["UPlusError"]).all())
            self.assertTrue(np.isnan(values(data)["ReTauError"]))
            self.assertIn("Too few snapshots", summary(stage))
        stage.AverageOverTime = 0
        self.assertNotIn("UPlusError", arrays(output(stage)))

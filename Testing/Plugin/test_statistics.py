"""WallProfiles, HomogeneousAverage and Spectra."""
import numpy as np

from flows import SAMPLE, channel, channel_setup, couette, expected, small_flow, stretched
from support import (CENTERINGS, Case, arrays, centres, coordinates, mesh, output, pv, reference,
                     values, vectors, write_grid)

from couette_format import write_data_set

X, Y, Z = np.linspace(0, 2 * np.pi, 17), stretched(41), np.linspace(0, np.pi, 13)
CELLS = [centres(axis) for axis in (X, Y, Z)]
BUDGET = [
    "ProductionPlus", "DissipationPlus", "TurbulentTransportPlus", "PressureTransportPlus",
    "ViscousDiffusionPlus"
]


def fluctuation(field, axes=(1, 2)):
    return field - field.mean(axis=axes, keepdims=True)


class Profiles(Case):

    def test_steady_flow_has_constant_stress_and_a_closed_budget(self):
        for centering in CENTERINGS:
            for half in ("Folded", "Whole Gap"):
                table = arrays(
                    output(pv.WallProfiles(couette("eq7", Centering=centering), Half=half)))
                np.testing.assert_allclose(table["TotalStressPlus"], 1, atol=0.01)
                largest = max(np.abs(table[name]).max() for name in BUDGET)
                self.assertLess(np.abs(table["BudgetResidualPlus"]).max(), 0.02 * largest)

    def test_turbulent_profile_follows_the_published_one(self):
        table = arrays(output(pv.WallProfiles(couette("turbulent"))))
        published = arrays(
            output(pv.ReferenceProfileReader(FileName=reference("profiles/coue171.dat"))))
        np.testing.assert_allclose(
            table["UPlus"], np.interp(table["YPlus"], published["YPlus"], published["UPlus"]),
            rtol=0.035)
        self.assertTrue((table["uvPlus"] < 0).all())

    def test_columns_against_numpy(self):
        reader = couette("turbulent")
        fields = arrays(
            output(pv.StrainInvariants(reader, Outputs=["VelocityGradient", "Vorticity"])))
        data = output(pv.WallProfiles(reader, Half="Whole Gap"))
        unit, nu = values(data)["FrictionVelocity"], 1 / 3000
        u, w, v = np.moveaxis(fluctuation(fields["Velocity"]) / unit, -1, 0)
        gradient = fields["VelocityGradient"] * nu / unit**2

        def mean(field):
            return field.mean(axis=(1, 2))

        k, slope = mean(u * u + v * v + w * w) / 2, mean(gradient[..., 2])
        dissipation = mean(fluctuation(gradient)**2).sum(axis=-1)
        vorticity = np.sqrt(mean(fluctuation(fields["Vorticity"])**2)) * nu / unit**2
        production = -mean(u * v) * slope - mean(w * v) * mean(gradient[..., 5]) - mean(
            v * v) * mean(gradient[..., 8])
        truth = {
            "UPlus": (np.array(expected("turbulent")["mean_u"]) + 1) / unit,
            "uvPlus": np.array(expected("turbulent")["mean_uw_fluctuation"]) / unit**2,
            "vvPlus": mean(v * v), "wwPlus": mean(w * w), "kPlus": k,
            "DissipationPlus": dissipation, "uSkewness": mean(u**3) / mean(u * u)**1.5,
            "vFlatness": mean(v**4) / mean(v * v)**2,
            "PressureRmsPlus": np.sqrt(mean(fluctuation(fields["Cp"])**2)) / 2 / unit**2,
            "VorticityYRmsPlus": vorticity[:, 2], "VorticityZRmsPlus": vorticity[:, 1],
            "ProductionOverDissipation": production / dissipation,
            "ShearParameter": slope * k / dissipation, "EddyViscosityPlus": -mean(u * v) / slope,
            "StructureParameter": -mean(u * v) / k, "Cmu": -mean(u * v) / slope * dissipation / k**2
        }
        for name, column in truth.items():
            np.testing.assert_allclose(
                arrays(data)[name], column, rtol=1e-8, atol=1e-10, err_msg=name)

    def test_channel_folds_with_negative_uv_on_any_grid(self):
        for y in (Y, 2 * np.linspace(0, 1, 42)**1.3):
            for cells in (True, False):
                axes = [centres(a) for a in (X, y, Z)] if cells else [X, y, Z]
                data = output(
                    pv.WallProfiles(channel_setup(self.grid([X, y, Z], cells, U=channel(*axes)))))
                table, d = arrays(data), arrays(data)["Distance"]
                np.testing.assert_allclose(table["UPlus"], d * (2 - d) / 0.1, atol=1e-9)
                np.testing.assert_allclose(table["uvPlus"], (d * (2 - d))**4 * (d - 1), atol=2e-4)
                self.assertAlmostEqual(values(data)["BulkVelocityPlus"], 20 / 3, delta=0.01)
                self.assertFalse({"PressureRmsPlus", "PressureTransportPlus", "BudgetResidualPlus"}
                                 & set(table))

    def test_unequal_walls(self):
        y = mesh(*CELLS)[1]
        setup = channel_setup(self.grid([X, Y, Z], True, U=vectors(y * (2 - y) * (1 + y), 0, 0)))
        with self.warns("halves", "Half"):
            found = values(output(pv.WallProfiles(setup)))
        np.testing.assert_allclose([found["FrictionVelocityLower"], found["FrictionVelocityUpper"]],
                                   np.sqrt([0.01, 0.03]))
        upper = arrays(output(pv.WallProfiles(setup, Half="Upper")))
        d = upper["Distance"]
        np.testing.assert_allclose(upper["UPlus"], d * (2 - d) * (3 - d) / np.sqrt(0.03))
        self.assertTrue(np.isnan(upper["uSkewness"]).all() and not upper["kPlus"].any())

    def test_the_same_after_wall_units(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        before, after = (arrays(output(pv.WallProfiles(s))) for s in (reader, pv.WallUnits(reader)))
        for name in set(before) - {"Distance"}:
            np.testing.assert_allclose(after[name], before[name], rtol=1e-7, atol=1e-10,
                                       err_msg=name)

    def test_stored_stresses_are_used(self):
        reader = pv.SunfluidhReader(
            FileName=reference("sunfluidh/cavity/STATISTICS/rst_00000_0000001.d"))
        with self.warns("does not approach"):  # these closed-form fields slip along the walls
            data = output(pv.WallProfiles(reader, Station=-0.2))
        square = values(data)["FrictionVelocity"]**2
        np.testing.assert_allclose(arrays(data)["uuPlus"] * square, 0.04)
        np.testing.assert_allclose(arrays(data)["uvPlus"] * square, -0.008)
        np.testing.assert_allclose(arrays(data)["PressureRmsPlus"] * square, 0.01)
        self.assertFalse({"DissipationPlus", "uSkewness", "Cmu"} & set(arrays(data)))


class Averages(Case):

    def test_means_stresses_and_fluctuations(self):
        for centering in CENTERINGS:
            reader = pv.CouetteReader(FileName=SAMPLE, Centering=centering)
            fields = arrays(output(reader))
            for axes, over in (("Periodic", (1, 2)), ("X", (2, )), ("Y", (1, ))):
                stage = pv.HomogeneousAverage(reader, Axes=axes)
                means, u = arrays(output(stage)), fluctuation(fields["Velocity"], over)
                stress = (u[..., [0, 1, 2, 0, 1, 0]] * u[..., [0, 1, 2, 1, 2, 2]]).mean(
                    axis=over, keepdims=True)
                np.testing.assert_allclose(means["ReynoldsStress"], stress, atol=1e-14)
                np.testing.assert_allclose(means["Cp"], fields["Cp"].mean(axis=over, keepdims=True),
                                           atol=1e-14)
                np.testing.assert_allclose(
                    arrays(output(stage, 1))["VelocityFluctuation"], u, atol=1e-14)
                self.assertEqual(
                    output(pv.PassArrays(stage)).GetExtent(),
                    output(stage).GetExtent())

    def test_taylor_green_energy_and_dissipation(self):
        axis = np.linspace(0, 2 * np.pi, 25)
        x, y, z = mesh(*[centres(axis)] * 3)
        u = vectors(np.sin(x) * np.cos(y) * np.cos(z), -np.cos(x) * np.sin(y) * np.cos(z), 0)
        box = pv.FlowSetup(self.grid([axis] * 3, True, U=u), Viscosity=0.1, PeriodicAxes="XYZ")
        found = values(output(pv.HomogeneousAverage(box, Order=6)))
        self.assertAlmostEqual(found["TurbulentKineticEnergy"], 1 / 8)
        self.assertAlmostEqual(found["Dissipation"], 0.075, places=6)

        sheared = pv.FlowSetup(self.grid([axis] * 3, True, U=u + vectors(y, 0, 0)),
                               PeriodicAxes="XZ")
        with self.warns("sheared"):
            output(pv.HomogeneousAverage(sheared, Axes="XYZ"))
        turbulence = pv.HomogeneousAverage(pv.OutputPort(pv.HomogeneousAverage(sheared), 1),
                                           Axes="XYZ")
        self.assertAlmostEqual(values(output(turbulence))["TurbulentKineticEnergy"], 1 / 8)

    def test_small_variance_on_a_large_float_mean(self):
        u = vectors(1000 + 0.01 * np.sin(mesh(*CELLS)[0]), 0, 0).astype(np.float32)
        found = arrays(output(pv.HomogeneousAverage(self.grid([X, Y, Z], True, U=u), Axes="XZ")))
        np.testing.assert_allclose(found["ReynoldsStress"][..., 0], 5e-5, rtol=5e-3)
        np.testing.assert_allclose(found["ReynoldsStress"][..., 0], u[..., 0].astype(float).var(),
                                   rtol=1e-10)

    def test_solids_are_left_out(self):
        x, y, _ = mesh(*CELLS)
        fluid = (y > 0.3) & ((x < np.pi) | (y > 1))
        source = self.grid([X, Y, Z], True, U=vectors(np.where(fluid, x, 1e30), 0, 0),
                           Fluid=fluid.astype(np.uint8))
        with self.warns("mean flow varies along x"):
            found = arrays(output(pv.HomogeneousAverage(source, Axes="XZ")))
        np.testing.assert_allclose(found["U"][0, :, 0, 0],
                                   np.select([CELLS[1] > 1, CELLS[1] > 0.3], [np.pi, np.pi / 2]))
        np.testing.assert_array_equal(found["Fluid"].ravel(), CELLS[1] > 0.3)
        self.assert_fails(pv.HomogeneousAverage(source), "Axes", "FlowSetup")


class OverTime(Case):

    def test_two_uniform_snapshots_have_variance_one(self):
        files = [
            write_grid(self.folder / f"u{n}.vtr", [X, Y, Z], True, n,
                       U=vectors(0 * mesh(*CELLS)[0] + u, 0, 0)) for n, u in enumerate((1, -1, 9))
        ]
        stage = pv.HomogeneousAverage(pv.XMLRectilinearGridReader(FileName=files), Axes="XYZ",
                                      AverageOverTime=1, TimeRange=[0, 1])
        np.testing.assert_allclose(
            arrays(output(stage))["ReynoldsStress"].ravel(), [1, 0, 0, 0, 0, 0])
        for time, u in ((1, -1), (2, 9), (0, 1)):
            np.testing.assert_allclose(arrays(output(stage, 1, time))["UFluctuation"][..., 0], u)
        stage.TimeRange = [5, 6]
        self.assert_fails(stage, "TimeRange")

    def test_series_equals_its_snapshots_side_by_side(self):
        flows = [small_flow(), small_flow(shift=0.7)]
        files = [
            str(write_data_set(self.folder, flow, step=n, time=n)) for n, flow in enumerate(flows)
        ]
        reader = pv.CouetteReader(FileName=files)
        u = np.concatenate([flow.velocity[0] for flow in flows], axis=1)
        profiles = pv.WallProfiles(reader, Half="Whole Gap", AverageOverTime=1)
        progress = []
        profiles.GetClientSideObject().AddObserver(
            "ProgressEvent", lambda caller, _: progress.append(caller.GetProgress()))
        data = output(profiles, time=1)
        self.assertIn(0.5, progress)
        self.assertEqual(values(data)["Snapshots"], 2)
        np.testing.assert_allclose(
            arrays(data)["uuPlus"] * values(data)["FrictionVelocity"]**2, u.var(axis=(1, 2)),
            rtol=1e-10)
        spectra = arrays(output(pv.Spectra(reader, Half="Whole Gap", AverageOverTime=1)))
        np.testing.assert_allclose(spectra["Euu"][0].sum(axis=1), u.var(axis=(1, 2)), rtol=1e-10)
        fresh = pv.CouetteReader(FileName=files)
        output(pv.WallProfiles(pv.StrainInvariants(fresh), AverageOverTime=1))
        np.testing.assert_array_equal(arrays(output(fresh))["Cp"], flows[0].cp)

        with open(files[1], "r+b") as stream:
            stream.truncate(64)
        with self.messages() as text:
            self.assertEqual(
                arrays(output(pv.WallProfiles(pv.CouetteReader(FileName=files),
                                              AverageOverTime=1))), {})
        self.assertIn("snapshot at time 1 is empty", text())


class Spectra(Case):

    def test_each_spectrum_sums_to_its_variance(self):
        for centering, direction in zip(CENTERINGS, ("Streamwise", "Spanwise")):
            reader = couette("turbulent", Centering=centering)
            data, table = output(pv.Spectra(reader, Direction=direction)), arrays(
                output(pv.WallProfiles(reader)))
            np.testing.assert_allclose(coordinates(data)[1], table["YPlus"])
            for pair in ("uu", "vv", "ww", "uv"):
                np.testing.assert_allclose(
                    arrays(data)[f"E{pair}Plus"][0].sum(axis=1), table[pair + "Plus"], rtol=1e-10)

    def test_one_wave_on_axes_of_any_length(self):
        for count, repeated in ((16, False), (17, False), (15, True), (22, True)):
            x = np.linspace(0, 2 * np.pi, count + 1)[:count + repeated]
            px, y, _ = mesh(x, Y, Z[:-1])
            u = y * (2 - y) * (1 + 0.1 * np.cos(3 * px))
            stage = pv.Spectra(channel_setup(self.grid([x, Y, Z[:-1]], U=vectors(u, 0, 0))))
            data = output(stage)
            found, mode = arrays(data), np.isclose(coordinates(data)[0], 2 * np.pi / 3 * 20)
            variance = 0.005 * (Y * (2 - Y))[:21]**2
            np.testing.assert_allclose(found["Euu"][0], np.outer(variance, mode), atol=1e-14)
            np.testing.assert_allclose(found["PremultipliedEuu"][0], 3 * np.outer(variance, mode),
                                       atol=1e-14)
            correlations = output(stage, 1)
            np.testing.assert_allclose(
                arrays(correlations)["Ruu"][0, 5], np.cos(3 * coordinates(correlations)[0] / 20),
                atol=1e-10)

    def test_an_unsuitable_axis_is_refused(self):
        self.assert_fails(
            pv.Spectra(
                channel_setup(self.grid([X, Y, Z], True, U=channel(*CELLS)), PeriodicAxes="Z")),
            "Direction", "periodic")
        x = stretched(17, 0, 2 * np.pi)
        self.assert_fails(
            pv.Spectra(channel_setup(self.grid([x, Y, Z], True,
                                               U=channel(centres(x), *CELLS[1:])))), "not uniform")

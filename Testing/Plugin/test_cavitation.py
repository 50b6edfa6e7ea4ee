"""CavitationThreshold's options, CavitationSites and CavitationSweep."""
import numpy as np
from scipy import ndimage, sparse

from flows import SAMPLE, couette, expected
from support import (CENTERINGS, Case, arrays, centres, mesh, on_ranks, output, pv, values, vectors,
                     write_grid)

AXIS = np.linspace(0, 1, 17)


def periodic_labels(mask):
    """SciPy's labels, joined across the periodic faces in x and y."""
    labels, count = ndimage.label(mask)
    pairs = np.concatenate([
        np.stack([labels.take(0, axis).ravel(),
                  labels.take(-1, axis).ravel()]) for axis in (1, 2)
    ], axis=1)
    pairs = pairs[:, pairs.all(axis=0)]
    graph = sparse.coo_matrix((np.ones(pairs.shape[1]), tuple(pairs)), shape=(count + 1, count + 1))
    return sparse.csgraph.connected_components(graph, directed=False)[1][labels]


def corner_blob(path):
    stage = pv.CavitationSites(
        pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=path), PeriodicAxes="XY", Walls="Both"),
        Array=["CELLS", "f"])
    return arrays(output(stage, 1))


class Threshold(Case):

    def test_water_temperature_gives_the_iapws_check_values(self):
        stage = pv.CavitationThreshold(pv.CouetteReader(FileName=SAMPLE),
                                       KshiftFrom="Water Temperature")
        self.assertAlmostEqual(values(output(stage))["Kshift"], 0.00703, places=5)
        for kelvin, pascal in ((300, 3536.58941), (500, 2.63889776e6), (600, 12.3443146e6)):
            stage.WaterTemperature, stage.AmbientPressure = kelvin - 273.15, 2 * pascal
            self.assertAlmostEqual(12500 * values(output(stage))["Kshift"] / pascal, 1, delta=5e-9)
        stage.WaterTemperature, stage.AmbientPressure = 100.05, 101325
        with self.warns("boiling point", "WaterTemperature"):
            output(stage)
        stage.WaterTemperature = 99
        with self.warns("water boils", "Range"):
            output(pv.CavitationSweep(stage, Vary="Water Temperature", Range=[90, 101]))
        for celsius in (-0.1, 374):
            stage.WaterTemperature = celsius
            self.assert_fails(stage, "WaterTemperature")

    def test_tensile_stress(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        fields = arrays(output(pv.StrainInvariants(reader, Outputs=["PrincipalStrains"])))
        margin = fields["Cp"] - 4 * values(
            output(reader))["Viscosity"] * fields["PrincipalStrains"][..., 0] + 0.01568
        for source in (reader, pv.WallUnits(reader)):
            found = arrays(output(pv.CavitationThreshold(source, Criterion="Tensile Stress")))
            np.testing.assert_allclose(found["CavitationMargin"], margin, atol=1e-13)
            np.testing.assert_array_equal(found["Cavitating"], margin < 0)

    def test_a_pressure_with_solids_and_nan(self):
        x = mesh(*[centres(AXIS)] * 3)[0]
        pressure = np.where(x > 0.75, -1e30, x + 9).astype(np.float32)
        pressure[:, :, 0] = np.nan
        source = self.grid([AXIS] * 3, True, Pressure=pressure, Fluid=(x < 0.75).astype(np.uint8))
        stage = pv.CavitationThreshold(source, ReferencePressure=10, DynamicPressure=2,
                                       KshiftFrom="Value", Kshift=0.125, Kcrit=-0.5)
        with self.warns("Pressure", "in 256 cells"):
            data = output(stage)
        self.assertAlmostEqual(values(data)["CavitatingFraction"], 3 / 11)
        self.assertAlmostEqual(values(data)["MinimumCp"], (3 / 32 - 1) / 2)
        np.testing.assert_array_equal(arrays(data)["Cavitating"], (x > 1 / 16) & (x < 0.25))
        np.testing.assert_allclose(
            arrays(data)["CavitationNumber"][..., 1:],
            np.where(x > 0.75, 0, (x - 1) / 2 + 0.125)[..., 1:])

    def test_long_uneven_rows_with_scattered_solids_and_infinities(self):
        random = np.random.default_rng(5)
        axes = [np.cumsum(random.uniform(1, 2, count + 1)) for count in (450, 7, 6)]
        volume = np.prod(mesh(*map(np.diff, axes)), axis=0)
        cp = random.normal(size=volume.shape)
        fluid = random.random(cp.shape) > 0.002
        cp[random.random(cp.shape) < 0.002] = -np.inf
        cp[~fluid] = -1e30
        counted = fluid & np.isfinite(cp)
        source = self.grid(axes, True, Cp=cp, Fluid=fluid.astype(np.uint8))
        with self.warns("Cp", f"in {np.isinf(cp).sum()} cells"):
            data = output(pv.CavitationThreshold(source, KshiftFrom="Value", Kshift=0, Kcrit=-1))
        np.testing.assert_array_equal(arrays(data)["Cavitating"], counted & (cp < -1))
        self.assertAlmostEqual(values(data)["CavitatingFraction"],
                               volume[counted & (cp < -1)].sum() / volume[counted].sum(), places=13)
        self.assertEqual(values(data)["MinimumCp"], cp[counted].min())

    def test_an_arbitrary_level_is_named_and_the_volume_mean_removes_it(self):
        axes = [AXIS, AXIS**2, AXIS]
        x, y, _ = mesh(*map(centres, axes))
        volume = np.prod(mesh(*map(np.diff, axes)), axis=0)
        cp = 0.1 * np.cos(2 * np.pi * x) + 0.05 * y
        cp -= np.average(cp, weights=volume)
        share = np.average(cp < -0.01568, weights=volume)
        for name, field in (("p", cp / 2 - 0.9), ("Cp", cp - 0.9)):
            source = self.grid(axes, True, **{name: field})
            box = {"PeriodicAxes": "XZ", "Walls": "Both"}
            with self.warns("arbitrary", "ReferencePressureFrom", "PressureLevel"):
                output(pv.CavitationThreshold(pv.FlowSetup(source, **box)))
            for settings in ({**box, "PressureLevel": "Physical"}, {**box, "PeriodicAxes": "Z",
                                                                    "WallNormal": "Y"}):
                stored = pv.CavitationThreshold(pv.FlowSetup(source, **settings))
                self.assertEqual(values(output(stored))["CavitatingFraction"], 1)
            stage = pv.CavitationThreshold(pv.FlowSetup(source, **box),
                                           ReferencePressureFrom="Volume Mean")
            self.assertAlmostEqual(values(output(stage))["MinimumCp"], cp.min())
            self.assertAlmostEqual(values(output(stage))["CavitatingFraction"], share)
            sweep = output(pv.CavitationSweep(stage, Range=[-0.03, 1], NumberOfValues=2))
            np.testing.assert_allclose(arrays(sweep)["CavitatingFraction"], [share, 1])
            self.assertAlmostEqual(values(sweep)["Inception"], cp.min() - 0.01432)

    def test_bad_settings_are_named(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        self.assert_fails(pv.CavitationThreshold(reader, Density=0), "Density")
        self.assert_fails(pv.CavitationThreshold(reader, WallVelocity=-1), "WallVelocity")
        self.assert_fails(
            pv.CavitationThreshold(pv.CouetteReader(FileName=SAMPLE, Arrays=["Velocity"])),
            "Pressure")
        self.assert_fails(pv.CavitationSweep(reader), "CavitationThreshold")
        self.assert_fails(pv.CavitationSites(reader), "Array", "CavitationThreshold")

    def test_changing_kcrit_runs_nothing_upstream(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        invariants = pv.StrainInvariants(reader)
        threshold = pv.CavitationThreshold(invariants)
        sites = pv.CavitationSites(threshold)
        before = values(output(sites))["SiteVolume"]
        runs = []
        for stage in (reader, invariants):
            stage.GetClientSideObject().AddObserver("StartEvent", lambda *_: runs.append(1))
        threshold.Kcrit = -0.06
        self.assertLess(values(output(sites))["SiteVolume"], before)
        self.assertEqual(runs, [])


class Sites(Case):

    def test_sites_are_those_of_scipy(self):
        heights = np.diff(expected("turbulent")["z_faces"])[:, None, None] * 2 * np.pi**2 / 72**2
        for centering, kcrit in zip(CENTERINGS * 2, (-0.02, -0.03, -0.06)):
            threshold = pv.CavitationThreshold(couette("turbulent", Centering=centering),
                                               Kcrit=kcrit)
            stage = pv.CavitationSites(threshold)
            found, table = arrays(output(stage)), arrays(output(stage, 1))
            mask = found["Cavitating"] == 1
            np.testing.assert_array_equal(found["SiteId"] >= 0, mask)
            pairs = np.unique(np.stack([found["SiteId"][mask],
                                        periodic_labels(mask)[mask]]), axis=1)
            self.assertEqual([len(set(ids)) for ids in pairs], [pairs.shape[1]] * 2)
            np.testing.assert_allclose(table["Volume"],
                                       np.bincount(found["SiteId"][mask], (mask * heights)[mask]),
                                       rtol=1e-10)
            np.testing.assert_array_equal(table["Cells"], np.bincount(found["SiteId"][mask]))
            np.testing.assert_array_equal(
                table["MinimumMargin"],
                ndimage.minimum(found["CavitationMargin"], found["SiteId"], table["SiteId"]))
            self.assertAlmostEqual(table["Volume"].sum(),
                                   values(output(threshold))["CavitatingFraction"] * 4 * np.pi**2,
                                   places=10)
            self.assertTrue((np.diff(table["Volume"]) <= 0).all())
            stage.MinimumCells = 5
            np.testing.assert_array_equal(
                arrays(output(stage, 1))["Cells"], table["Cells"][table["Cells"] >= 5])

    def test_a_blob_across_a_periodic_corner_and_ranks_is_one_site(self):
        x, y, z = mesh(*[centres(AXIS)] * 3)
        inside = ((x < 0.25) | (x > 0.875)) & ((y < 0.125) | (y > 0.75)) & (z > 0.25) & (z < 0.625)
        path = write_grid(self.folder / "blob.vtr", [AXIS] * 3, True, f=np.where(inside, -1.0, 1.0))
        for table in (corner_blob(path), on_ranks(2, corner_blob,
                                                  path)[0][0], on_ranks(4, corner_blob,
                                                                        path)[0][0]):
            np.testing.assert_allclose(table["Centroid"], [[1 / 16, 15 / 16, 7 / 16]])
            np.testing.assert_allclose(table["Extent"], [[0.375] * 3])
            np.testing.assert_allclose(table["WallDistance"], [7 / 16])
            np.testing.assert_allclose(table["EquivalentDiameter"], [0.375 * (6 / np.pi)**(1 / 3)])

    def test_a_site_on_a_flat_grid_has_the_diameter_of_its_disc(self):
        x, y, _ = mesh(centres(AXIS), centres(AXIS), [0])
        square = np.where((abs(x - 0.5) < 0.25) & (abs(y - 0.5) < 0.25), -1.0, 1.0)
        for z in ([0.0], [0, 0.01]):
            stage = pv.CavitationSites(self.grid([AXIS, AXIS, z], True, f=square),
                                       Array=["CELLS", "f"])
            np.testing.assert_allclose(arrays(output(stage, 1))["EquivalentDiameter"],
                                       [1 / np.sqrt(np.pi)])

    def test_vortices_by_lambda2_and_no_site_at_all(self):
        x, y, _ = mesh(AXIS - 0.5, AXIS - 0.5, AXIS)
        swirl = np.exp(-(x * x + y * y) / 0.05)
        source = pv.StrainInvariants(self.grid([AXIS] * 3, U=vectors(-y * swirl, x * swirl, 0)),
                                     Outputs=["Lambda2"])
        stage = pv.CavitationSites(source, Array=["POINTS", "Lambda2"], Below=-0.01)
        np.testing.assert_allclose(arrays(output(stage, 1))["Centroid"], [[0.5] * 3])
        stage.Below = -100
        self.assertEqual(output(stage, 1).GetNumberOfRows(), 0)
        self.assertTrue((arrays(output(stage))["SiteId"] == -1).all())


class Sweep(Case):

    def test_each_row_equals_a_threshold_run(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        for settings in ({}, {"Convention": "Kcrit - Kshift", "Criterion": "Tensile Stress"}):
            for vary in ("Kcrit", "Wall Velocity", "Ambient Pressure", "Water Temperature"):
                base = {**settings, "Kcrit": -0.03 if settings else -0.16}
                name = vary.replace(" ", "")
                sweep = pv.CavitationSweep(pv.CavitationThreshold(reader, **base), Vary=vary,
                                           NumberOfValues=7)
                table, onset = arrays(output(sweep)), values(output(sweep))["Inception"]
                single = pv.CavitationThreshold(
                    reader, **base, KshiftFrom=vary if "Water" in vary else "Conditions")

                def run(value):
                    setattr(single, name, float(value))
                    with self.messages() as text:
                        found = values(output(single))
                    self.assertTrue(not text() or ("boils" in text() and found["Kshift"] < 0))
                    return found

                self.assertGreater(np.ptp(table["CavitatingFraction"]), 0)
                for value, threshold, fraction in zip(table[name], table["CpThreshold"],
                                                      table["CavitatingFraction"]):
                    self.assertEqual(run(value)["CpThreshold"], threshold)
                    self.assertAlmostEqual(run(value)["CavitatingFraction"], fraction, places=13)
                self.assertEqual(
                    sorted(
                        run(onset * (1 + step))["CavitatingFraction"] > 0
                        for step in (-1e-9, 1e-9)), [False, True])

    def test_settings_that_cannot_be_swept(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        self.assert_fails(
            pv.CavitationSweep(pv.CavitationThreshold(reader, KshiftFrom="Value"),
                               Vary="Wall Velocity"), "KshiftFrom")
        self.assert_fails(
            pv.CavitationSweep(pv.CavitationThreshold(reader), Vary="Wall Velocity", Range=[0, 5]),
            "Range", "WallVelocity")
        advised = pv.CavitationThreshold(reader, Convention="Kcrit - Kshift")
        self.assertGreater(
            values(output(pv.CavitationSweep(advised, Vary="Wall Velocity")))["Inception"], 0)
        with self.warns("every WallVelocity", "Set Convention to Kcrit - Kshift"):
            self.assertTrue(
                np.isnan(
                    values(
                        output(
                            pv.CavitationSweep(pv.CavitationThreshold(reader),
                                               Vary="Wall Velocity")))["Inception"]))

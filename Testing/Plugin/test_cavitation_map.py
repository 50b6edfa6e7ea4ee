"""CavitationMap, and CavitationSweep's sites and its average over time."""
import numpy as np
from scipy import ndimage

from flows import DNS, dns_series, stretched
from support import (Case, arrays, coordinates, mesh, on_ranks, output, pv, summary, values,
                     write_grid)
from test_cavitation import periodic_labels

import simulate_couette as dns

WATER = dict(Convention="Kcrit - Kshift", KshiftFrom="Water Temperature")
RANGES = dict(VelocityRange=[4, 10], TemperatureRange=[99.2, 100.2], NumberOfValues=4)
NOISE_LEVELS = dict(Range=[-3, 3], NumberOfValues=25)


def count_sites(mask):
    return len(np.unique(periodic_labels(mask)[mask]))


def maps_and_sweep(paths, noise):
    threshold = pv.CavitationThreshold(pv.CouetteReader(FileName=paths), **WATER)
    flow = pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=noise), PeriodicAxes="XY",
                        PressureLevel="Physical")
    rough = pv.CavitationThreshold(flow, KshiftFrom="Value", Kshift=0)
    data = output(pv.CavitationMap(threshold, AverageOverTime=1, **RANGES))
    return arrays(data), values(data), arrays(output(pv.CavitationSweep(rough, **NOISE_LEVELS)))


class Map(Case):

    def threshold(self, paths=DNS, **settings):
        return pv.CavitationThreshold(pv.CouetteReader(FileName=paths), **{**WATER, **settings})

    def test_a_series_and_noise_among_solids_are_as_in_scipy_on_one_and_three_ranks(self):
        paths = dns_series()[::6]
        cp = np.array([2 * np.fromfile(path).reshape(8, 46, 58, 58)[6, 1:-1, 1:-1, 1:-1]
                       for path in paths])
        random = np.random.default_rng(3)
        # Several tiles, equal values, and values on the thresholds.
        noise = (random.normal(size=(35, 20, 300)) * 8).round().astype(np.float32) / 8
        fluid = random.random(noise.shape) > 0.05
        path = write_grid(self.folder / "noise.vtr", [np.arange(n + 1.0) for n in (300, 20, 35)],
                          True, Cp=noise, Fluid=fluid.astype(np.uint8))
        counts = [count_sites((noise < level) & fluid) for level in np.linspace(-3, 3, 25)]

        for found, single, sweep in (maps_and_sweep(paths, path),
                                     on_ranks(3, maps_and_sweep, paths, path)[0][0]):
            np.testing.assert_array_equal(sweep["Sites"], counts)
            levels = found["CpThreshold"].ravel()
            np.testing.assert_allclose(
                found["Sites"].ravel(),
                [np.mean([count_sites(step < level) for step in cp]) for level in levels])
            np.testing.assert_allclose(
                found["CavitatingFraction"].ravel(),
                [np.sum((cp < level) * dns.DZ) / (3 * 2 * 56**2) for level in levels], atol=1e-7)
            np.testing.assert_array_equal(found["InceptionMargin"] < 0, found["Sites"] > 0)
            self.assertEqual((single["MinimumCp"], single["Snapshots"]), (cp.min(), 3))
            self.assertNotIn("CavitatingFraction", single)

    def test_each_point_equals_a_threshold_run(self):
        for settings in ({}, dict(Criterion="Tensile Stress", ReferencePressureFrom="Volume Mean")):
            threshold = self.threshold(**settings)
            data = output(pv.CavitationMap(threshold, **RANGES))
            found, (speeds, temperatures, _) = arrays(data), coordinates(data)
            sites = pv.CavitationSites(threshold)
            for j, i in ((0, 0), (0, 3), (1, 2), (2, 1)):
                threshold.WallVelocity, threshold.WaterTemperature = speeds[i], temperatures[j]
                single = values(output(sites))
                self.assertEqual(found["CpThreshold"][0, j, i], single["CpThreshold"])
                self.assertEqual(found["Sites"][0, j, i], single["NumberOfSites"])
                self.assertAlmostEqual(found["CavitatingFraction"][0, j, i],
                                       single["CavitatingFraction"], places=13)

    def test_the_automatic_map_holds_inception_and_boiling(self):
        data = output(pv.CavitationMap(self.threshold()))
        found = arrays(data)
        self.assertEqual(data.GetDimensions(), (101, 101, 1))
        self.assertAlmostEqual(values(data)["BoilingTemperature"], 99.974, places=3)
        self.assertFalse(found["Sites"][0, 0].any())
        self.assertTrue(found["Sites"][0, -1].all())
        np.testing.assert_array_equal(found["Subcooling"] < 0, found["WaterTemperature"] > 99.9743)
        self.assertLess(found["Subcooling"].min(), 0)

    def test_the_gap_has_the_viscosity_of_water(self):
        # IAPWS's viscosities and densities of the liquid at 20, 60 and 100 C, near 1 bar.
        water = np.array([1001.6e-6 / 998.2, 466.0e-6 / 983.2, 281.6e-6 / 958.35])
        ranges = dict(VelocityRange=[2, 6], TemperatureRange=[20, 100], NumberOfValues=3)
        expected = 3000 * water[:, None] / [2, 4, 6]
        threshold = self.threshold()
        for source in (threshold, pv.WallUnits(threshold),
                       pv.CavitationThreshold(pv.WallUnits(threshold.Input), **WATER)):
            np.testing.assert_allclose(arrays(output(pv.CavitationMap(source, **ranges)))["Gap"][0],
                                       expected, rtol=3e-4)

        # In metres and pascals: U0 = 3 m/s, a gap of 0.1 m and nu = 1e-4 m^2/s.
        axes = [np.linspace(0, 1, 9), stretched(8, 0, 0.1), np.linspace(0, 1, 5)]
        source = self.grid(axes, Pressure=400 * np.sin(2 * np.pi * mesh(*axes)[0]))
        settings = dict(**WATER, DynamicPressure=800 * 3**2 / 2)
        flow = pv.FlowSetup(source, WallNormal="Y", Walls="Both", Viscosity=1e-4, Density=800)
        stage = pv.CavitationMap(pv.CavitationThreshold(flow, **settings), **ranges)
        np.testing.assert_allclose(arrays(output(stage))["Gap"][0], expected, rtol=3e-4)
        flow.Density = 0
        with self.warns("Gap is left out", "Density or ReferenceVelocity"):
            self.assertNotIn("ReGap", values(output(stage)))
        flow.ReferenceVelocity = 3
        np.testing.assert_allclose(arrays(output(stage))["Gap"][0], expected, rtol=3e-4)
        stage = pv.CavitationMap(pv.CavitationThreshold(source, **settings), **ranges)
        self.assertNotIn("Gap", arrays(output(stage)))
        self.assertIn("Gap is left out", summary(stage))

    def test_a_sweep_follows_each_snapshots_own_level(self):
        random = np.random.default_rng(1)
        fields = random.normal(size=(3, 1, 12, 16))
        axes = [np.arange(17.0), np.arange(13.0), [0.0]]
        paths = [write_grid(self.folder / f"step{n}.vtr", axes, True, n, Cp=field + 5 * n)
                 for n, field in enumerate(fields)]
        threshold = pv.CavitationThreshold(pv.XMLRectilinearGridReader(FileName=paths), Kshift=0,
                                           KshiftFrom="Value", ReferencePressureFrom="Volume Mean",
                                           Pressure=["CELLS", "Cp"],
                                           PressureKind="Pressure Coefficient")
        data = output(pv.CavitationSweep(threshold, AverageOverTime=1, TimeRange=[1, 2],
                                         Range=[1, -2], NumberOfValues=4))
        cp = (fields - fields.mean(axis=(1, 2, 3), keepdims=True))[1:]
        levels = (1, 0, -1, -2)
        np.testing.assert_allclose(arrays(data)["CavitatingFraction"],
                                   [(cp < level).mean() for level in levels])
        np.testing.assert_allclose(
            arrays(data)["Sites"],
            [np.mean([ndimage.label(step < level)[1] for step in cp]) for level in levels])
        self.assertAlmostEqual(values(data)["Inception"], cp.min())

    def test_sums_are_resumed_and_merged(self):
        paths = dns_series()[:4]

        def average(stage, files, name, kcrit=-0.03, **settings):
            return getattr(pv, stage)(self.threshold(files, Kcrit=kcrit), AverageOverTime=1,
                                      NumberOfValues=9, SumsFile=f"{self.folder}/{stage}-{name}",
                                      **settings)

        for stage, ranges in (("CavitationMap", dict(TemperatureRange=[99, 100])),
                              ("CavitationSweep", dict(Range=[-0.1, 0]))):
            whole = arrays(output(average(stage, paths, "whole")))
            output(average(stage, paths[:2], "resumed"))
            resumed = arrays(output(average(stage, paths[2:], "resumed")))  # in the first's range
            fixed = arrays(output(average(stage, paths, "fixed", **ranges)))
            first = average(stage, paths[:2], "first", **ranges)
            output(first)
            merged = arrays(output(average(stage, paths[2:], "second", MergeSums=[first.SumsFile],
                                           **ranges)))
            for found, expected in ((resumed, whole), (merged, fixed)):
                for name, column in expected.items():
                    np.testing.assert_allclose(found[name], column, rtol=1e-12, err_msg=name)
            self.assert_fails(average(stage, paths, "first"), "Range")
        self.assert_fails(average("CavitationMap", paths, "whole", -0.02), "other thresholds")
        rescaled = average("CavitationMap", paths, "whole")
        rescaled.Input.ReferencePressureFrom = "Volume Mean"
        self.assert_fails(rescaled, "ReferencePressureFrom")

    def test_a_snapshot_of_zeros_is_named(self):
        axes = [np.arange(17.0), np.arange(13.0), np.arange(9.0)]
        fields = np.random.default_rng(2).normal(size=(6, 8, 12, 16)) / 20
        paths = [write_grid(self.folder / f"step{n}.vtr", axes, True, n, Cp=field * (n != 5))
                 for n, field in enumerate(fields)]
        threshold = pv.CavitationThreshold(pv.XMLRectilinearGridReader(FileName=paths), **WATER)
        stage = pv.CavitationMap(threshold, AverageOverTime=1)
        with self.warns("'Cp'", "zero", "TimeRange"):
            output(stage)
        stage.TimeRange = [0, 4]
        self.assertEqual(values(output(stage))["Snapshots"], 5)

    def test_bad_settings_are_named(self):
        threshold = self.threshold()
        for name, value in (("VelocityRange", [0, 5]), ("VelocityRange", [5, 4]),
                            ("TemperatureRange", [20, 400]), ("NumberOfValues", 1001)):
            self.assert_fails(pv.CavitationMap(threshold, **{name: value}), name)
        self.assert_fails(pv.CavitationMap(threshold.Input), "CavitationThreshold")
        self.assert_fails(pv.CavitationMap(self.threshold(KshiftFrom="Value")), "KshiftFrom")
        with self.warns("no line of inception", "Set Convention to Kcrit - Kshift"):
            output(pv.CavitationMap(self.threshold(Convention="Kcrit + Kshift")))

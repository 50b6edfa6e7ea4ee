"""FrequencySpectrum and FlowModes, against SciPy, NumPy and flows of known waves."""
import os
import pathlib
import pickle
import re
from unittest import mock

import numpy as np
from scipy import signal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline

from flows import channel_setup, number_after, stretched
from pictures import Picture
from support import (CENTERINGS, HERE, ROOT, Case, arrays, assert_pieces_match, bytes_read, centres,
                     mesh, on_ranks, output, pv, run, snapshot, summary, values, vectors,
                     write_grid, xvfb)

import make_cavity_sample as cavity
import sunfluidh_format as sun

CAVITY = ROOT / "Data/cavity"
FACES = [np.linspace(0, 2 * np.pi, 13), stretched(9), np.linspace(0, np.pi, 4)]
X, Y, Z = mesh(*map(centres, FACES))
VOLUMES = np.prod(mesh(*map(np.diff, FACES)), axis=0)
STEPS = 3 + 0.1 * np.arange(40)
SLOW, FAST, DECAY = 0.8333, 1.9, -0.1


def waves(t, decay=0.0):
    shape = Y * (2 - Y)
    return vectors(shape * (1 + 0.2 * np.sin(X - 2 * np.pi * SLOW * t)),
                   0.1 * shape**2 * np.exp(decay * t) * np.cos(2 * X - 2 * np.pi * FAST * t), 0)


def noisy(times, size=0.02, seed=0):
    rng = np.random.default_rng(seed)
    return np.array([waves(t) + size * rng.normal(size=(*X.shape, 3)) for t in times])


def write_series(folder, times, axes=FACES, cells=True, **fields):
    """The path of a .pvd file. Each field has the time as its first index."""
    folder.mkdir()
    for n in range(len(times)):
        write_grid(folder / f"{n}.vtr", axes, cells, **{name: f[n] for name, f in fields.items()})
    steps = "".join(f'<DataSet timestep="{t!r}" file="{n}.vtr"/>'
                    for n, t in enumerate(map(float, times)))
    (folder / "all.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    return str(folder / "all.pvd")


def weighted(fields, volumes):
    """A row a snapshot, such that a row's square is its volume mean."""
    root = np.sqrt(volumes / volumes.sum())
    return (fields * (root[..., None] if fields.ndim == 5 else root)).reshape(len(fields), -1)


def pod(fields, volumes=VOLUMES):
    """The shares of energy, the coefficients and the weighted modes."""
    left, sizes, right = np.linalg.svd(weighted(fields - fields.mean(0), volumes), False)
    return sizes**2 / np.sum(sizes**2), (left * sizes).T, right


def files_of(pattern):
    return sorted(map(str, CAVITY.glob(pattern)))


class Series(Case):

    def series(self, times, axes=FACES, cells=True, **fields):
        folder = self.folder / f"series{len(list(self.folder.iterdir()))}"
        return pv.PVDReader(FileName=write_series(folder, times, axes, cells, **fields))

    def table(self, **columns):
        path = self.folder / f"table{len(list(self.folder.iterdir()))}.csv"
        np.savetxt(path, np.transpose(list(columns.values())), delimiter=",", comments="",
                   header=",".join(columns))
        return pv.CSVReader(FileName=[str(path)])


class Tables(Series):
    TIMES = 25 + 0.05 * np.arange(1001)

    def tone(self, frequency=0.83, times=TIMES):
        return 1 + np.sin(2 * np.pi * frequency * times)

    def test_the_density_is_that_of_scipy(self):
        rng = np.random.default_rng(1)
        a, b = self.tone() + 0.3 * rng.normal(size=(2, 1001))
        source = self.table(Step=np.arange(1001), Time=self.TIMES, a=a, b=0.5 * b, c=0 * a + 0.1)
        for window, name, segments, length in (
                ("Hann", "hann", 0, 222), ("Hamming", "hamming", 1, 1001),
                ("Blackman", "blackman", 3, 500), ("Rectangular", "boxcar", 13, 142)):
            table = output(pv.FrequencySpectrum(source, Window=window, Segments=segments))
            found = arrays(table)
            self.assertEqual(list(found), ["Frequency", "a", "b", "c"])
            self.assertEqual(values(table)["SegmentLength"], length)
            frequency, density = signal.welch(np.array([a, 0.5 * b, 0 * a]), 20, name, length)
            np.testing.assert_allclose(list(found.values()), [frequency, *density], 1e-9, 1e-14)

    def test_the_peak_is_found_between_bins(self):
        for frequency in (0.81, 0.83, 0.856, 0.88):
            source = self.table(t=self.TIMES, u=self.tone(frequency))
            for window, error in (("Hann", 1e-4), ("Blackman", 1e-4), ("Hamming", 1e-3)):
                found = values(output(pv.FrequencySpectrum(
                    source, Window=window, ReferenceLength=3, ReferenceVelocity=2)))
                np.testing.assert_allclose([found["PeakFrequency"], found["Strouhal"]],
                                           [frequency, 1.5 * frequency], error)

    def test_columns_and_times_can_be_chosen(self):
        late = self.TIMES > 50
        source = self.table(Clock=self.TIMES, T=3 * self.tone(2),
                            v=np.where(late, self.tone(1.3), self.tone()))
        self.assert_fails(pv.FrequencySpectrum(source), "TimeColumn", "Clock")
        table = output(pv.FrequencySpectrum(source, TimeColumn="Clock", Array=["ROWS", "v"],
                                            TimeRange=[50.01, 99]))
        self.assertEqual(list(arrays(table)), ["Frequency", "v"])
        self.assertAlmostEqual(values(table)["PeakFrequency"], 1.3, delta=1e-3)

    def test_uneven_times_are_resampled_and_a_gap_is_refused(self):
        times = self.TIMES + 0.5 * np.sin(0.4 * self.TIMES)
        with self.warns("uneven", "resampled"):
            table = output(pv.FrequencySpectrum(self.table(Time=times, u=self.tone(0.83, times))))
        self.assertAlmostEqual(values(table)["PeakFrequency"], 0.83, delta=1e-4)
        self.assertAlmostEqual(arrays(table)["u"].sum() * arrays(table)["Frequency"][1], 0.5, 3)

        times = np.delete(self.TIMES, slice(200, 230))
        spectrum = pv.FrequencySpectrum(self.table(Time=times, u=self.tone(0.83, times)))
        self.assert_fails(spectrum, "gap from 34.95 to 36.5", "from 36.5 to 75")
        spectrum.TimeRange = [36.5, 75]
        self.assertAlmostEqual(values(output(spectrum))["PeakFrequency"], 0.83, delta=1e-3)

        rounded = (1e4 + self.TIMES).astype(np.float32)
        output(pv.FrequencySpectrum(self.table(Time=rounded, u=self.tone())))

    def test_times_that_were_printed_with_few_digits_are_even(self):
        for start, step, form in ((1000, 0.0523, "%.6g"), (980, 0.0311, "%.6g"),
                                  (0, 0.0523, "%.2f")):
            exact = step * np.arange(1000 if start else 4000)
            wave = np.sin(2 * np.pi * 3 * exact)
            table = output(pv.FrequencySpectrum(
                self.table(Time=[float(form % t) for t in start + exact], u=wave)))
            expected = signal.welch(wave, 1 / step, nperseg=int(values(table)["SegmentLength"]))
            np.testing.assert_allclose(list(arrays(table).values()), expected, 1e-5, 1e-12)

    def test_what_spoils_a_peak_gets_a_warning(self):
        rng = np.random.default_rng(2)
        holes, burst = self.tone(), self.tone()
        holes[100:103], burst[500:510] = np.nan, 40
        for column, words in ((self.tone(11.5), ["aliased", "8.5", "11.5"]),
                              (self.tone() / 9 + rng.normal(size=1001), ["aliased"]),
                              (self.tone() + 0.2 * self.TIMES, ["drifts", "TimeRange"]),
                              (self.tone(0.03), ["lowest frequency", "fewer Segments"]),
                              (burst, ["stretch", "far from"]), (holes, ["3 of 1001"])):
            with self.subTest(words), self.warns(*words):
                output(pv.FrequencySpectrum(self.table(Time=self.TIMES, u=column)))

    def test_bad_input(self):
        good = self.table(Time=self.TIMES, u=self.tone())
        for settings, word in (({"Segments": 600}, "Segments"), ({"Segments": -1}, "Segments"),
                               ({"ReferenceVelocity": 0}, "ReferenceVelocity"),
                               ({"TimeRange": [0, 25.06]}, "2 times"),
                               ({"Array": ["ROWS", "w"]}, "'w'")):
            self.assert_fails(pv.FrequencySpectrum(good, **settings), word)
        self.assert_fails(pv.FrequencySpectrum(self.table(Time=self.TIMES, u=0 * self.TIMES + .1)),
                          "varies")
        self.assert_fails(pv.FrequencySpectrum(self.table(Time=self.TIMES % 40, u=self.tone())),
                          "does not increase in row 300")

    def test_paraviews_plot_over_time(self):
        probe = pv.ProbeLocation(self.series(STEPS, U=noisy(STEPS, 0)))
        probe.ProbeType.Center = [1, 1, 1]
        plot = pv.PlotDataOverTime(probe, OnlyReportSelectionStatistics=0)
        table = output(pv.FrequencySpectrum(plot))
        self.assertAlmostEqual(values(table)["PeakFrequency"], SLOW, delta=0.01)


class FieldSpectra(Series):

    def test_the_density_is_the_volume_mean_of_scipys(self):
        times = 0.1 * np.arange(100)
        fields = noisy(times).astype(np.float32)
        fluid = (X > 1) | (Y > 0.5)
        source = self.series(times, U=np.where(fluid[..., None], fields, np.float32("nan")),
                             Fluid=np.array(100 * [fluid], np.uint8))
        found = arrays(output(pv.FrequencySpectrum(source)))
        frequency, density = signal.welch(fields.astype(float), 10, nperseg=66, axis=0)
        expected = np.einsum("fkjic,kji->cf", density, VOLUMES * fluid) / VOLUMES[fluid].sum()
        self.assertEqual(list(found), ["Frequency", "U_X", "U_Y", "U_Z"])
        np.testing.assert_allclose(list(found.values()), [frequency, *expected], 1e-9)

    def test_amplitude_and_phase(self):
        spectrum = pv.FrequencySpectrum(self.series(STEPS, U=noisy(STEPS, 0)))
        self.assertAlmostEqual(values(output(spectrum))["PeakFrequency"], SLOW, delta=1e-3)
        shape = Y * (2 - Y)
        for frequency, component, wave in ((SLOW, 0, 0.2j * shape * np.exp(-1j * X)),
                                           (FAST, 1, 0.1 * shape**2 * np.exp(-2j * X))):
            spectrum.Frequency = frequency
            found = arrays(output(spectrum, 1))
            self.assertEqual(set(found), {"Amplitude", "Phase", "Mean"})
            np.testing.assert_allclose(
                (found["Amplitude"] * np.exp(1j * found["Phase"]))[..., component],
                wave * np.exp(2j * np.pi * frequency * STEPS[0]), atol=1e-9)
        spectrum.Frequency = 6
        self.assert_fails(spectrum, "Frequency", "above 5")

    def test_a_convected_wave_tells_that_it_is_aliased(self):
        times = np.arange(40.0)
        source = self.series(times, U=np.array(
            [vectors(7 + 0.1 * np.sin(X - 7 * t), 0, 0) for t in times]))
        for stage in pv.FrequencySpectrum(source), pv.FlowModes(source, Method="DMD"):
            with self.warns("0.114 may be aliased", "about 1.11"):
                output(stage)
        second = self.series(times, U=np.array(
            [vectors(7 + 0.1 * np.sin(X - 7 * t), 0.3 * np.sin(np.pi * Y - t), 0) for t in times]))
        with self.warns("0.114 may be aliased"):
            output(pv.FlowModes(second, Method="DMD"))


class Modes(Series):

    def test_pod_is_numpys_svd(self):
        fields = noisy(STEPS)
        shares, coefficients, shapes = pod(fields)
        modes = pv.FlowModes(self.series(STEPS, U=fields))
        table, over_time = arrays(output(modes, 1)), arrays(output(modes, 2))
        np.testing.assert_allclose([table["Energy"], table["CumulativeEnergy"], table["Amplitude"]],
                                   [shares[:10], shares.cumsum()[:10], coefficients.std(1)[:10]])
        np.testing.assert_allclose(over_time["Time"], STEPS)
        before = bytes_read()
        for n in range(10):
            modes.Mode = n
            found = arrays(output(modes))
            sign = np.sign(over_time[f"Mode{n}"] @ coefficients[n])
            np.testing.assert_allclose(sign * over_time[f"Mode{n}"], coefficients[n], atol=1e-10)
            np.testing.assert_allclose(sign * weighted(found["Mode"][None], VOLUMES)[0], shapes[n],
                                       atol=1e-9)
        np.testing.assert_allclose(found["Mean"], fields.mean(0), atol=1e-14)
        self.assertLess(bytes_read() - before, 10 * fields[0].nbytes)
        self.assertEqual(set(found), {"Mode", "Mean"})
        asked = modes.GetClientSideObject().GetOutputInformation(0)
        self.assertFalse(asked.Has(vtkStreamingDemandDrivenPipeline.TIME_STEPS()))

    def test_points_on_a_flat_grid_whose_axis_runs_backwards(self):
        axes = [FACES[0], FACES[1][::-1], [0.0]]
        fields = np.random.default_rng(3).normal(size=(12, 1, 9, 13)).astype(np.float32)
        widths = [abs(np.diff([axis[0], *centres(axis), axis[-1]])) for axis in axes[:2]]
        volumes = np.prod(mesh(*widths, [1]), axis=0)
        shares, _, shapes = pod(fields.astype(float), volumes)
        modes = pv.FlowModes(self.series(STEPS[:12], axes, False, Dye=fields), NumberOfModes=20)
        np.testing.assert_allclose(arrays(output(modes, 1))["Energy"], shares[:11])
        self.assertAlmostEqual(
            abs(weighted(arrays(output(modes))["Mode"][None], volumes)[0] @ shapes[0]), 1, 6)

    def test_dmd_finds_the_waves_and_rebuilds_the_series(self):
        fields = np.array([waves(t, DECAY) for t in STEPS])
        for kind, error in ((np.float64, 1e-9), (np.float32, 1e-6)):
            modes = pv.FlowModes(self.series(STEPS, U=fields.astype(kind)), Method="DMD")
            table, over_time = arrays(output(modes, 1)), arrays(output(modes, 2))
            np.testing.assert_allclose([table["Frequency"], table["GrowthRate"]],
                                       [[0, SLOW, FAST], [0, 0, DECAY]], atol=error)
            parts = []
            for modes.Mode in range(3):
                found, name = arrays(output(modes)), f"Mode{modes.Mode}"
                parts.append(np.multiply.outer(
                    over_time[name] + 1j * over_time.get(name + "Imaginary", 0),
                    found["Mode"] + 1j * found["ModeImaginary"]).real)
            np.testing.assert_allclose(sum(parts), fields, atol=error)
            energies = np.array([np.sum(weighted(part, VOLUMES)**2) for part in parts])
            np.testing.assert_allclose(table["Energy"], energies / energies.sum(), 1e-5)

    def test_dmd_of_noise_is_numpys(self):
        fields = noisy(STEPS)
        rows = weighted(fields, VOLUMES)
        left, sizes, right = np.linalg.svd(rows[:-1].T, False)
        modes = pv.FlowModes(self.series(STEPS, U=fields), Method="DMD", NumberOfModes=40, Mode=1)
        for modes.Rank, rank in ((0, 39), (5, 5)):
            images = rows[1:].T @ right[:rank].T / sizes[:rank]
            multipliers, vectors_of = np.linalg.eig(left[:, :rank].T @ images)
            rates = np.log(multipliers[multipliers.imag >= 0] + 0j) / 0.1
            table = arrays(output(modes, 1))
            found = table["GrowthRate"] + 2j * np.pi * table["Frequency"]
            np.testing.assert_allclose(np.sort(found), np.sort(rates), atol=1e-8)
            np.testing.assert_allclose(table["Frequency"][:3], [0, SLOW, FAST], atol=5e-3)
            exact = images @ vectors_of[:, np.argmin(abs(multipliers - np.exp(0.1 * found[1])))]
            grid = arrays(output(modes))
            shape = weighted((grid["Mode"] + 1j * grid["ModeImaginary"])[None], VOLUMES)[0]
            self.assertAlmostEqual(abs(np.vdot(shape, exact)) / np.linalg.norm(exact), 1, 9)
        modes.Rank = 2
        with self.warns("miss", "Raise Rank"):
            output(modes)

    def test_dmd_of_a_standing_wave_and_of_a_large_level(self):
        fields = np.array([1e5 + Y + np.sin(X) * np.cos(2 * np.pi * SLOW * t) for t in STEPS])
        table = output(pv.FlowModes(self.series(STEPS, T=fields), Method="DMD"), 1)
        np.testing.assert_allclose([arrays(table)["Frequency"], arrays(table)["GrowthRate"]],
                                   [[0, SLOW], [0, 0]], atol=1e-6)
        self.assertEqual(values(table)["Delays"], 1)

    def test_dmd_of_a_standing_wave_in_noise(self):
        for noise, standing, error in ((1e-6, 0.4, 1e-5), (1e-3, 0.4, 1e-3), (1e-2, 1.3, 5e-3),
                                       (1e-3, 0.15, 5e-3)):
            fields = noisy(STEPS, noise)
            swing = 0.5 * np.cos(2 * np.pi * standing * STEPS)
            fields[..., 2] += np.multiply.outer(swing, np.sin(X))
            modes = pv.FlowModes(self.series(STEPS, U=fields), Method="DMD", NumberOfModes=4)
            for modes.Rank in (0, 7, 10):
                with self.subTest(noise=noise, standing=standing, rank=modes.Rank):
                    table = output(modes, 1)
                    found = arrays(table)
                    np.testing.assert_allclose([found["Frequency"], found["GrowthRate"]],
                                               [[0, standing, SLOW, FAST], [0] * 4], atol=error)
                    self.assertGreater(values(table)["Delays"], 0)

    def test_uneven_times(self):
        times = STEPS / 2 + 0.1 * np.sin(STEPS)
        source = self.series(times, U=noisy(times, 0))
        with self.warns("uneven", "resampled"):
            found = arrays(output(pv.FlowModes(source, Method="DMD"), 1))
        np.testing.assert_allclose(found["Frequency"][:3], [0, SLOW, FAST], atol=2e-3)
        with self.warns("uneven", "same weight"):
            output(pv.FlowModes(source))
        times = np.delete(STEPS, slice(10, 16))
        self.assert_fails(pv.FlowModes(self.series(times, U=noisy(times)), Method="DMD"), "gap")

    def test_an_arbitrary_pressure_level_is_no_mode(self):
        fields = noisy(STEPS)
        pressure = fields[..., 1] - np.average(
            fields[..., 1].reshape(40, -1), 1, VOLUMES.ravel())[:, None, None, None]
        levels = 5 * np.random.default_rng(4).normal(size=(40, 1, 1, 1))
        flow = channel_setup(self.series(STEPS, U=fields, p=pressure + levels))
        modes = pv.FlowModes(flow, Array=["CELLS", "p"])
        np.testing.assert_allclose(arrays(output(modes, 1))["Energy"], pod(pressure)[0][:10])
        self.assertIn("arbitrary", summary(modes))
        self.assertAlmostEqual(values(output(pv.FrequencySpectrum(flow, Array=["CELLS", "p"])))[
            "PeakFrequency"], FAST, delta=5e-3)
        flow.PressureLevel = "Physical"
        np.testing.assert_allclose(arrays(output(modes, 1))["Energy"][0],
                                   pod(pressure + levels)[0][0])

    def test_a_part_of_the_domain_does_not_tell_the_level(self):
        pressure = np.array([0.1 * np.cos(X - 2 * np.pi * SLOW * t) +
                             0.02 * np.cos(2 * Z - 2 * np.pi * FAST * t) for t in STEPS])
        flow = channel_setup(self.series(STEPS, U=noisy(STEPS), p=pressure))
        for cells in (np.s_[:, :, 6:7], np.s_[:, :, 5:8], np.s_[1:2, 4:5, 3:4], np.s_[:, 2:5, :]):
            ends = [end for along, count in zip(cells[::-1], X.shape[::-1])
                    for end in along.indices(count)[:2]]
            part, stored = pv.ExtractSubset(flow, VOI=ends), pressure[(slice(None), *cells)]
            modes = pv.FlowModes(part, Array=["CELLS", "p"])
            self.assertAlmostEqual(values(output(modes, 1))["Variance"],
                                   np.average(stored.var(0), weights=VOLUMES[cells]), 12)
            self.assertIn("as stored", summary(modes))
            self.assertAlmostEqual(values(output(pv.FrequencySpectrum(part, Array=["CELLS", "p"])))[
                "PeakFrequency"], SLOW, delta=5e-3)

        part = pv.ExtractSubset(flow, VOI=[6, 7, 0, 8, 0, 3])
        stored = pressure[..., 6:7]
        with self.messages():
            average = output(pv.HomogeneousAverage(part, Axes="None", AverageOverTime=1))
        np.testing.assert_allclose(arrays(average)["pVariance"], stored.var(0))
        threshold = pv.CavitationThreshold(part)
        self.assertAlmostEqual(values(output(threshold))["MinimumCp"], 2 * stored[0].min())
        threshold.ReferencePressure = 3
        with self.warns("arbitrary", "whole domain"):
            output(threshold)
        threshold.ReferencePressureFrom = "Volume Mean"
        with self.warns("only a part", "whole domain"):
            output(threshold)
        before = pv.ExtractSubset(pv.CavitationThreshold(flow, ReferencePressureFrom="Volume Mean"),
                                  VOI=part.VOI)
        np.testing.assert_allclose(arrays(output(before))["CavitationMargin"],
                                   2 * stored[0] + 0.01568, atol=1e-12)
        flow.PressureLevel = "Arbitrary"
        with self.warns("cannot tell", "as stored"):
            output(pv.FlowModes(part, Array=["CELLS", "p"]))

    def test_missing_values(self):
        fields = noisy(STEPS)
        fields[5, 1, 2, :4] = fields[:, 0, 0, 0] = np.nan
        modes = pv.FlowModes(self.series(STEPS, U=fields))
        with self.warns("3 values that are", "time 3.5", "replaced"):
            found = arrays(output(modes, 1))
        np.testing.assert_array_equal(np.isnan(arrays(output(modes))["Mode"]), np.isnan(fields[0]))
        fields[:, 0, 0, 0] = 0
        filled = np.where(np.isnan(fields), np.nanmean(fields, 0), fields)
        np.testing.assert_allclose(found["Energy"], pod(filled)[0][:10])
        fields[7, 1:] = np.nan
        self.assert_fails(pv.FlowModes(self.series(STEPS, U=fields)), "time 3.7", "TimeRange")

    def test_solids_that_move(self):
        fluid = np.ones((40, *X.shape), np.uint8)
        fluid[3, 1, 1, 1] = 0
        fields = noisy(STEPS)
        fields[3, 1, 1, 1] = 1e9
        with self.warns("solids", "time 3.3"):
            found = arrays(output(pv.FlowModes(self.series(STEPS, U=fields, Fluid=fluid)), 1))
        fields[3, 1, 1, 1] = np.delete(fields, 3, 0).mean(0)[1, 1, 1]
        np.testing.assert_allclose(found["Energy"], pod(fields)[0][:10])

    def test_a_series_that_is_not_steady(self):
        blank, wild = noisy(STEPS), noisy(STEPS)
        blank[12], wild[12] = 0, 3 * wild[12]
        rising = noisy(STEPS) * np.linspace(0.5, 1, 40)[:, None, None, None, None]
        for fields, words in ((blank, ["all zero", "4.2"]), (wild, ["far from", "4.2"]),
                              (rising, ["drifts"])):
            source = self.series(STEPS, U=fields)
            stages = [pv.FlowModes(source), pv.FrequencySpectrum(source)]
            for stage in stages + [pv.FlowModes(source, Method="DMD")] * (fields is not rising):
                with self.subTest(words), self.warns("TimeRange", *words):
                    output(stage)

    def test_bad_input(self):
        source = self.series(STEPS[:8], U=noisy(STEPS[:8], 0), a=np.ones((8, *X.shape)))
        for settings, word in (({"Mode": 10}, "NumberOfModes"), ({"Mode": 4}, "from 0 to 3"),
                               ({"NumberOfModes": 0}, "NumberOfModes"), ({"Rank": -1}, "Rank"),
                               ({"TimeRange": [0, 1]}, "TimeRange"),
                               ({"TimeRange": [0, 3.1]}, "2 times"),
                               ({"Array": ["CELLS", "a"]}, "does not vary"),
                               ({"Array": ["CELLS", "b"]}, "'b'")):
            self.assert_fails(pv.FlowModes(source, **settings), word)
        self.assert_fails(pv.FlowModes(self.grid(FACES, True, U=waves(0))), "no time steps")
        self.assert_fails(pv.FlowModes(self.series(STEPS[:3], a=noisy(STEPS[:3])[..., 0],
                                                   b=noisy(STEPS[:3])[..., 1])), "Set Array")

    def test_a_damaged_step_outside_the_range_does_no_harm(self):
        paths = [self.folder / pathlib.Path(path).name for path in files_of("SNAPSHOTS/*")]
        for path, original in zip(paths, files_of("SNAPSHOTS/*")):
            path.write_bytes(pathlib.Path(original).read_bytes())
        reader = pv.SunfluidhReader(FileName=list(map(str, paths)))
        times = list(reader.TimestepValues)
        os.truncate(paths[0], 5000)
        with self.messages() as text:
            self.assertEqual(arrays(output(pv.FlowModes(reader))), {})
            self.assertIn("time 12 is empty", text())
            found = arrays(output(pv.FlowModes(reader, TimeRange=[times[1], 99]), time=times[0]))
        self.assertEqual(found["Mode"].shape, (4, 32, 48, 3))


def write_run(folder):
    """12 snapshots of a closed, staggered flow around a block, with 1.7 MiB of velocity."""
    faces = [stretched(25), stretched(17), np.linspace(0, 1, 17)]
    rng = np.random.default_rng(5)

    def formula(x, y, z, t):
        """The energies of four modes lie far apart, or rounding would mix them."""
        place, phase = x + 3 * y + 2 * np.pi * z, 2 * np.pi * SLOW * t
        return 0.5 + 0.01 * rng.normal(size=place.shape) + sum(
            size * (np.sin(n * place) * np.cos(n * phase) +
                    0.7 * np.cos(n * place) * np.sin(n * phase)) for n, size in ((1, 1), (2, 0.4)))

    sun.write_setup(folder, [sun.fluid(1e-3), sun.domain(faces),
                             sun.block((0, faces[0][6]), (0, faces[1][5]), (0, 1))])
    flow = {**dict.fromkeys("UVW", formula), "P": lambda *at: formula(*at) + rng.normal()}
    for n in range(12):
        sun.write_record(folder, "res", faces, flow, n, 0.2 * n, sun.Layout(double=True))


def every_output(folder, memory=None, only=range(9)):
    """With `memory` in MiB. Also gives the bytes that each stage has read."""
    folder, taken, read = pathlib.Path(folder), {}, []
    with mock.patch.dict(os.environ, {"WALLFLOW_MEMORY_MIB": memory} if memory else {}):
        paths = sorted(map(str, folder.glob("res*")))
        sources = [pv.SunfluidhReader(FileName=paths, Centering=kind) for kind in CENTERINGS]
        stages = [pv.FlowModes(source, Mode=3, NumberOfModes=4) for source in sources] + [
            pv.FlowModes(sources[0], Method="DMD", Rank=5, Mode=1),
            pv.FlowModes(sources[1], Array=["CELLS", "Pressure"], NumberOfModes=4),
            pv.FlowModes(pv.Calculator(sources[0], Function="2 * Velocity"),
                         Array=["POINTS", "Result"], Mode=2, NumberOfModes=3),
            pv.FlowModes(pv.PVDReader(FileName=str(folder / "thin/all.pvd")), NumberOfModes=2),
            pv.FrequencySpectrum(sources[1]),
            pv.FrequencySpectrum(pv.SunfluidhProbeReader(FileName=files_of("TIMESERIES/v*")[0])),
            pv.FlowModes(pv.PVDReader(FileName=str(folder / "two/all.pvd")), NumberOfModes=2)]
        for n in only:
            stage, before = stages[n], bytes_read()
            for port in range(1 if n == 7 else stage.SMProxy.GetNumberOfOutputPorts()):
                taken[n, port] = snapshot(output(stage, port))
            read.append(bytes_read() - before)
        ranks = pv.servermanager.vtkProcessModule.GetProcessModule()
        algorithm = stages[1].GetClientSideObject()
        algorithm.UpdatePiece(ranks.GetPartitionId(), ranks.GetNumberOfLocalPartitions(), 1)
        taken["with ghosts"] = snapshot(algorithm.GetOutputDataObject(0))
    for result in taken.values():
        found = result["arrays"]
        if "Phase" in found:  # which is ill-conditioned where the amplitude is small
            found["Phase"] = found["Amplitude"] * np.sin(found["Phase"])
        # A rate's rounding is beside the frequency, and the residual's beside the whole variance.
        for group in found, result["values"]:
            for name in {"GrowthRate", "Residual"} & set(group):
                group[name] = group[name] + 1
    return taken, read


class SlabsAndRanks(Case):

    def test_they_give_the_result_of_one_block(self):
        write_run(self.folder)
        write_series(self.folder / "thin", STEPS[:8], [FACES[0][:1], FACES[1][:2], FACES[2][:1]],
                     False, U=noisy(STEPS[:8])[:, :1, :2, :1])
        write_series(self.folder / "two", STEPS[:8], [FACES[0][:2], FACES[1][:3], FACES[2][:2]],
                     U=noisy(STEPS[:8])[:, :1, :2, :1])
        whole, once = every_output(self.folder)
        slabs, read = every_output(self.folder, "2")
        stored = sum(path.stat().st_size for path in self.folder.glob("res*"))
        # A block that holds the series is read once. Slabs from the reader take two passes, and
        # behind one of ParaView's filters each slab takes two.
        self.assertLess(once[0], 1.3 * stored)
        self.assertTrue(1.5 * stored < read[0] < 3.5 * stored, read[0] / stored)
        self.assertGreater(read[4], 4 * stored)
        narrower, _ = on_ranks(1, every_output, str(self.folder), None, (2, 6),
                               WALLFLOW_SIMD="avx2", VTK_SMP_MAX_THREADS="1")
        np.testing.assert_equal(narrower[0][0], {key: whole[key] for key in narrower[0][0]})
        runs = {"slabs": [slabs]}
        results, printed = on_ranks(3, both_memories, str(self.folder))
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        runs["ranks"], runs["slabs on ranks"] = zip(*results)
        for name, pieces in runs.items():
            for key in pieces[0]:
                with self.subTest(name, output=key):
                    assert_pieces_match([piece[key] for piece in pieces], whole[key])


def both_memories(folder):
    """Ranks wait for each other at every reading, so each kind of input is taken only once."""
    return every_output(folder, None, (2, 3, 5, 6, 7, 8))[0], every_output(folder, "1", ())[0]


class Cavity(Case):

    def test_probes_slices_and_dmd_give_the_frequency_that_it_was_built_with(self):
        slices, snapshots = (pv.SunfluidhReader(FileName=files_of(folder + "/*"))
                             for folder in ("SLICES", "SNAPSHOTS"))
        for source in slices, *(pv.OpenDataFile(path) for path in files_of("TIMESERIES/*")):
            peak = values(output(pv.FrequencySpectrum(source)))["PeakFrequency"]
            self.assertAlmostEqual(peak * cavity.PERIOD, 1, delta=2e-4)
        for source in slices, snapshots:
            table = arrays(output(pv.FlowModes(source, Method="DMD"), 1))
            np.testing.assert_allclose([table["Frequency"][:2], table["GrowthRate"][:2]],
                                       [[0, 1 / cavity.PERIOD], [0, 0]], atol=1e-5)
            table = arrays(output(pv.FlowModes(source), 1))
            self.assertAlmostEqual(table["CumulativeEnergy"][1], 1)

    def test_streamlines_of_the_span_mean_go_round(self):
        for pattern, over_time, name in (("SNAPSHOTS/*", 1, "Velocity"),
                                         ("SNAPSHOTS/*", 0, "Velocity"),
                                         ("STATISTICS/*", 0, "MeanVelocity")):
            for centering in CENTERINGS:
                mean = pv.HomogeneousAverage(
                    pv.SunfluidhReader(FileName=files_of(pattern), Centering=centering),
                    AverageOverTime=over_time)
                output(mean)
                # One snapshot does cross the plane, and the Summary says what to do about that.
                advice = re.search("Calculator's (.*)", summary(mean))
                self.assertEqual(bool(advice), name == "Velocity" and not over_time)
                if advice:
                    mean = pv.Calculator(mean, Function=advice[1], ResultArrayName=name,
                                         AttributeType=centering[:-1] + " Data")
                lines = pv.StreamTracer(mean, Vectors=["POINTS", name], SeedType="Point Cloud",
                                        IntegrationDirection="FORWARD")
                lines.SeedType.Center, lines.SeedType.Radius = [0.5, -0.35, 0], 0
                lines.SeedType.NumberOfPoints = 1
                x, y, _ = vtk_to_numpy(output(lines).GetPoints().GetData()).T
                turn = np.unwrap(np.arctan2(y + 0.25, x - 0.5))
                self.assertLess(turn[-1] - turn[0], -2 * np.pi)

    def test_the_example(self):
        printed = run([*xvfb(), "pvpython", HERE / "record_example.py",
                       ROOT / "Examples/cavity_modes.py"], cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        for words in ("probes:", "slices:", "DMD:"):
            self.assertAlmostEqual(number_after(words, printed) * cavity.PERIOD, 1, delta=3e-4)
        drawn = pickle.loads((self.folder / "drawn.pickle").read_bytes())
        probes, mean, _, mode = drawn["panels"].values()
        rows = np.loadtxt(CAVITY / "TIMESERIES/v_ins_00000.d")
        np.testing.assert_allclose(probes["labelled"]["v_2"],
                                   signal.welch(rows[:, 2], 1 / 0.075, nperseg=222), atol=1e-9)

        # The mode's first coefficient is positive, so its real part is the first fluctuation.
        x, y = np.linspace(0.2, 0.9, 30), 0.04
        wave = cavity.v(x, y, 0.0625, cavity.START) - cavity.v(x, y, 0.0625, cavity.START + 0.6)
        scene = Picture(mode["images"][0][0], drawn["camera"])
        colours = scene.colours[scene.pixels_of(vectors(x, y, 0))]
        self.assertGreater(np.corrcoef(colours @ [1, 0, -1], wave)[0, 1], 0.9)

        scene = Picture(mean["images"][0][0], drawn["camera"])
        for outward in ([0.4, 0], [-0.4, 0], [0, 0.2], [0, -0.2]):
            ray = [0.5, -0.25] + np.linspace(0, 1, 300)[:, None] * outward
            self.assertLess(scene.value[scene.pixels_of(vectors(*ray.T, 0))].min(), 0.4)

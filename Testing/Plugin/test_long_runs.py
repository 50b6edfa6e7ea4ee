"""Averages that resume and merge, their files, averages in situ, and saved means."""
import fcntl
import os
import re
import resource
import signal
import struct
import zlib

import numpy as np
from vtkmodules.util import keys
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkInformationIntegerKey
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

from long_run import (AXES, FLOW, ONE_PASS, TWO_PASSES, average, fields, results, series, time_of,
                      write_steps)
from support import Case, arrays, centres, output, pv, snapshot, summary, values, write_grid

STEPS = 12


def assert_same(found, expected, label, errors=True):
    """All arrays and single values, to 1e-10. They are of order 1, or rounding about 0."""
    for kind in ("arrays", "values"):
        assert list(found[kind]) == list(expected[kind]), label
        for name, value in expected[kind].items():
            if not errors and re.search("Error|Independent|Uncertainty|^Value$|Verdict", name):
                continue
            if np.asarray(value).dtype.kind != "f":
                np.testing.assert_array_equal(found[kind][name], value, f"{label}: {name}")
                continue
            size = np.abs(np.nan_to_num(value)).max(initial=1)
            np.testing.assert_allclose(found[kind][name], value, 0, 1e-10 * size,
                                       err_msg=f"{label}: {name}")


class LongRun(Case):

    def setUp(self):
        super().setUp()
        write_steps(self.folder, STEPS)
        self.sums = self.folder / "run.sums"

    def over(self, steps, name="profiles", **settings):
        return results(series(self.folder, steps), name, **settings)

    def stage(self, steps, name="profiles", **settings):
        return average(series(self.folder, steps), name, **{"SumsFile": self.sums, **settings})

    def parts(self, name, *lists):
        paths = [self.folder / f"{name} {steps}.sums" for steps in lists]
        for steps, path in zip(lists, paths):
            self.over(steps, name, SumsFile=path)
        return list(map(str, paths))

    def assert_refused(self, stage, *words):
        before = self.sums.read_bytes()
        self.assert_fails(stage, *words)
        self.assertEqual(self.sums.read_bytes(), before)


class Resuming(LongRun):

    def test_every_average_resumes_and_merges_without_the_earlier_files(self):
        for name in ONE_PASS:
            with self.subTest(name):
                whole, sums = self.over(range(STEPS), name), self.folder / name
                self.over(range(5), name, SumsFile=sums)
                self.over(range(3, 9), name, SumsFile=sums)
                assert_same(self.over(range(9, STEPS), name, SumsFile=sums), whole, "resumed")
                assert_same(self.over([STEPS - 1], name, SumsFile=sums), whole, "nothing new")
                parts = self.parts(name, range(8, STEPS), range(0, 8, 2), [1, 3, 5])
                assert_same(self.over([7], name, MergeSums=parts), whole, "merged", errors=False)

    def test_a_resumed_profile_is_that_of_numpy_on_cells(self):
        write_steps(self.folder, 6, cells=True)
        settings = dict(SumsFile=self.sums, Half="Whole Gap", Temperature="None")
        self.over(range(2), **settings)
        found = self.over(range(2, 6), **settings)
        u = np.concatenate([
            arrays(output(pv.XMLRectilinearGridReader(FileName=str(path))))["U"][..., 0]
            for path in (self.folder / f"step{step}.vtr" for step in range(6))])
        u -= u.mean(axis=(0, 2), keepdims=True)
        np.testing.assert_allclose(
            found["arrays"]["uuPlus"] * found["values"]["FrictionVelocity"]**2, u.var(axis=(0, 2)))
        np.testing.assert_allclose(found["arrays"]["uFlatness"],
                                   (u**4).mean(axis=(0, 2)) / u.var(axis=(0, 2))**2)

    def test_a_rough_wall_with_a_density_and_a_model_resumes_and_merges(self):
        faces = [np.r_[AXES[0], 2 * np.pi], AXES[1], np.r_[AXES[2], np.pi]]
        fluid = np.ones((6, 16, 8), np.uint8)
        fluid[1:4, :3, 2:5] = 0
        for step in range(9):
            flow = fields(step, list(map(centres, faces)))
            dye = flow.pop("Dye")
            del flow["Temperature"]
            write_grid(self.folder / f"step{step}.vtr", faces, True, Fluid=fluid, rho=1 + 0.1 * dye,
                       nut=1e-3 * dye**2, **flow)
        settings = dict(Half="Whole Gap", Decomposition="Double", StressBudgets=0,
                        flow=dict(FLOW, DensityArray="rho", EddyViscosity="nut", Diffusivity=0))
        with self.messages() as text:  # the grid is too coarse for the block
            whole = self.over(range(9), **settings)
            self.over(range(4), SumsFile=self.sums, **settings)
            merged = self.over(range(4, 9), MergeSums=[str(self.sums)], **settings)
            assert_same(merged, whole, "merged")
            assert_same(self.over(range(4, 9), SumsFile=self.sums, **settings), whole, "resumed")
            assert_same(self.over([8], SumsFile=self.sums, **settings), whole, "nothing new")
        self.assertNotIn("ERROR", text())
        self.assertTrue(any("Dispersive" in name for name in whole["arrays"]))

    def test_two_passes_read_all_again_or_say_what_is_gone(self):
        for name in TWO_PASSES:
            with self.subTest(name):
                whole, self.sums = self.over(range(6), name), self.folder / name
                self.over(range(4), name, SumsFile=self.sums)
                self.assert_refused(self.stage([2, 3, 4], name), "read them all again",
                                    "2 of their times, from 10 to 10.1")
                assert_same(self.over(range(6), name, SumsFile=self.sums), whole, "resumed")
                assert_same(self.over([5], name, SumsFile=self.sums), whole, "nothing new")
                parts = self.parts(name, [0, 1, 2], [3, 4])
                assert_same(self.over(range(6), name, MergeSums=parts), whole, "merged")

    def test_only_the_missing_steps_are_read(self):
        self.over(range(9), SumsFile=self.sums)
        for step in range(1, 9):  # the .pvd reader looks into the first
            (self.folder / f"step{step}.vtr").write_text("gone")
        self.assertEqual(self.over(range(STEPS), SumsFile=self.sums)["values"]["Snapshots"], STEPS)

    def test_the_fluctuations_are_about_the_resumed_mean(self):
        self.over(range(4), "means", SumsFile=self.sums)
        found = arrays(output(self.stage([4, 5], "means"), 1, time_of(4)))["UFluctuation"]
        every = np.array([fields(step)["U"] for step in range(6)])
        np.testing.assert_allclose(found, every[4] - every.mean(axis=(0, 1, 3))[:, None], 0, 1e-12)

    def test_merged_error_bars(self):
        write_steps(self.folder, 120)
        whole = self.over(range(120), "station")
        for lists in ([range(60, 119), range(60)], [range(0, 119, 2), range(1, 119, 2)]):
            merged = self.over([119], "station", MergeSums=self.parts("station", *lists))
            for name in ("UPlusError", "uuPlusError"):
                ratios = merged["arrays"][name][1:] / whole["arrays"][name][1:]
                self.assertAlmostEqual(np.median(ratios), 1, delta=0.1, msg=name)
        singles = self.parts("profiles", *([step] for step in range(STEPS - 1)))
        merged = self.over([STEPS - 1], MergeSums=singles[::-1])
        assert_same(merged, self.over(range(STEPS)), "one each")

    def test_a_snapshot_of_zeros_is_named_long_after_it_is_gone(self):
        write_grid(self.folder / "step2.vtr", AXES, **{k: 0 * v for k, v in fields(2).items()})
        said = []
        with self.messages():
            start, rest, first = self.parts("profiles", range(5), range(2, STEPS), [0])
        for steps, settings in ((range(STEPS), {}), (range(5, STEPS), dict(SumsFile=start)),
                                ([1], dict(MergeSums=[rest, first]))):
            with self.messages() as text:
                self.over(steps, **settings)
            said.append(re.findall(r"\): (.*)", text()))
        self.assertIn("all zero in the snapshot at time 10.2", str(said[0]))
        self.assertEqual(said[1:], [said[0]] * 2)

    def test_parts_that_were_merged_may_grow(self):
        parts = self.parts("profiles", [0, 1], [4, 5])
        stored = [open(path, "rb").read() for path in parts]
        for _ in range(2):
            found = self.over([5], SumsFile=self.sums, MergeSums=parts + parts)
            assert_same(found, self.over([0, 1, 4, 5]), "merged")
        self.assertEqual([open(path, "rb").read() for path in parts], stored)
        self.over([2, 3], SumsFile=parts[0])
        found = self.over([5], SumsFile=self.sums, MergeSums=parts)
        assert_same(found, self.over(range(6)), "grown")
        np.testing.assert_array_equal(np.load(self.sums)["Times"], time_of(np.arange(6)))

    def test_no_snapshot_counts_twice_or_passes_for_another(self):
        self.assert_fails(self.stage([7], MergeSums=self.parts("profiles", [0, 1, 2], [2, 3])),
                          "MergeSums", "[2, 3].sums", "shares 1 of its 2 times")
        results(series(self.folder, [0, 1], [0, 1]), "profiles", SumsFile=self.sums)
        self.assert_refused(
            average(series(self.folder, [2, 3, 4], [0, 1, 2]), "profiles", SumsFile=self.sums),
            "another snapshot at time 0", ".pvd")

    def test_a_change_upstream_or_of_the_times_digits_is_refused(self):
        sums, times = str(self.folder / "sums"), [100 + step / 3 for step in range(3)]

        def profiles(times, name="Dye", formula="Dye"):
            reader = pv.PVDReader(FileName=series(self.folder, range(3), times))
            changed = pv.Calculator(reader, ResultArrayName=name, Function=formula)
            flow = pv.FlowSetup(changed, Velocity="U", Pressure="Pressure", **FLOW)
            return pv.WallProfiles(flow, AverageOverTime=1, SumsFile=sums)

        self.assertEqual(values(output(profiles(times)))["Snapshots"], 3)
        for name, formula in (("U", "U_X*iHat - U_Y*jHat + U_Z*kHat"), ("Pressure", "2*Pressure")):
            self.assert_fails(profiles(times, name, formula), "a filter upstream has changed")
        self.assert_fails(profiles([float(f"{time:g}") for time in times]), "count twice")

    def test_times_may_have_become_floats_and_large_ones_stay_apart(self):
        self.over(range(4), SumsFile=self.sums)
        rounded = [float(np.float32(time_of(step))) for step in range(6)]
        found = results(series(self.folder, range(6), rounded), "profiles", SumsFile=self.sums)
        self.assertEqual(found["values"]["Snapshots"], 6)
        for steps in ([0, 1], [2, 3]):
            found = results(series(self.folder, steps, [1e8 + step for step in steps]), "profiles",
                            SumsFile=self.folder / "large")
        self.assertEqual(found["values"]["Snapshots"], 4)

    def test_settings_that_have_no_effect_are_named(self):
        self.over(range(4), SumsFile=self.sums)
        with self.warns("2 of its times outside TimeRange"):
            self.over(range(6), SumsFile=self.sums, TimeRange=[time_of(2), 99])
        with self.warns("AverageOverTime is off"):
            self.over(range(6), SumsFile=self.sums, AverageOverTime=0)
        self.assert_refused(average(self.grid(AXES, **fields(0)), "profiles", SumsFile=self.sums),
                            "SumsFile", "has no time")


class Files(LongRun):

    def setUp(self):
        super().setUp()
        self.over(range(3), SumsFile=self.sums)

    def test_numpy_reads_it(self):
        with np.load(self.sums) as stored:
            self.assertIsNone(stored.zip.testzip())
            everything = dict(stored)
        self.assertEqual(everything["WallFlowSumsVersion"], 1)
        self.assertEqual(everything["Stage"], b"WallProfiles")
        self.assertEqual(everything["Flow/Viscosity"], FLOW["Viscosity"])
        np.testing.assert_array_equal(everything["Grid/grid along y"], AXES[1])

    def test_another_stage_flow_grid_or_setting_is_refused(self):
        for name, settings, words in (
                ("spectra", {}, "the sums of WallProfiles"),
                ("profiles", dict(Half="Lower"), "another Half"),
                ("profiles", dict(Order=2), "another Order: 4 in place of 2"),
                ("profiles", dict(Station=[1, 2]), "another Station"),
                ("profiles", dict(StressBudgets=0), "another StressBudgets"),
                ("profiles", dict(Temperature="None"), "another choice of arrays"),
                ("profiles", dict(flow={**FLOW, "Viscosity": 0.02}), "Viscosity: 0.01 in place")):
            self.assert_refused(self.stage([5], name, **settings), "SumsFile", self.sums, words)
        axes = [AXES[0], np.linspace(0, 2, 17), AXES[2]]
        write_grid(self.folder / "step5.vtr", axes, **fields(5, axes))
        self.assert_refused(self.stage([5]), "another grid along y")

    def test_damage_anywhere_is_refused(self):
        good, stage = self.sums.read_bytes(), self.stage([5])
        places = [0, 30, *np.random.default_rng(1).integers(len(good), size=20), len(good) - 1]
        for bad in ([good[:at] for at in places] + [good + b"\n", b"x" * 99] +
                    [good[:at] + bytes([good[at] ^ 4]) + good[at + 1:] for at in places]):
            self.sums.write_bytes(bad)
            stage.GetClientSideObject().Modified()
            stage.MarkModified(stage.SMProxy)
            self.assert_refused(stage, self.sums, "left as it is")

    def test_a_later_version_is_refused(self):
        with np.load(self.sums) as stored:
            entry = stored.zip.read("WallFlowSumsVersion.npy")
        later = entry[:-8] + struct.pack("<d", 2)
        self.sums.write_bytes(self.sums.read_bytes().replace(
            b"Version.npy" + struct.pack("<HHQQ", 1, 16, 136, 136) + entry,
            b"Version.npy" + struct.pack("<HHQQ", 1, 16, 136, 136) + later))
        content = bytearray(self.sums.read_bytes())
        for match, back in zip(re.finditer(b"WallFlowSumsVersion", content), (16, 30)):
            struct.pack_into("<I", content, match.start() - back, zlib.crc32(later))
        self.sums.write_bytes(content)
        self.assert_refused(self.stage([5]), "later version", "format is 2")

    def test_paths_that_are_no_use(self):
        self.assert_fails(self.stage([5], SumsFile=self.folder), "is a folder")
        self.assert_fails(self.stage([5], SumsFile=self.folder / "no/sums"), "cannot be written")
        self.assert_refused(self.stage([5], MergeSums=[str(self.folder / "absent")]), "MergeSums",
                            "absent", "cannot be read")

    def test_a_link_stays_a_link(self):
        (self.folder / "link").symlink_to("run.sums")
        self.over([3], SumsFile=self.folder / "link")
        self.assertEqual(len(np.load(self.sums)["Times"]), 4)

    def test_a_full_disk_loses_nothing(self):
        stage, limits = self.stage(range(3, 6)), resource.getrlimit(resource.RLIMIT_FSIZE)
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)  # so that a write fails halfway
        resource.setrlimit(resource.RLIMIT_FSIZE, (self.sums.stat().st_size // 2, limits[1]))
        try:
            self.assert_refused(stage, self.sums, "cannot be written", "is kept")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        self.assertEqual(list(self.folder.glob("run.sums*")), [self.sums])
        assert_same(self.over(range(3, 6), SumsFile=self.sums), self.over(range(6)), "with room")

    def test_an_unreadable_snapshot_loses_none_before_it(self):
        os.truncate(self.folder / "step8.vtr", 64)
        with self.messages() as text:
            self.over(range(STEPS), SumsFile=self.sums)
        self.assertIn("time 10.8 is empty", text())
        self.assertEqual(len(np.load(self.sums)["Times"]), 8)

    def test_of_two_jobs_on_one_file_the_later_gives_way(self):
        with open(f"{self.sums}.part", "w") as part:
            fcntl.flock(part, fcntl.LOCK_EX)
            self.assert_refused(self.stage([5]), "another job")
        slow, other = self.stage([5, 6]), self.stage([3, 4])
        reads = []

        def overtake(*_):
            """By its second read, the slow job has looked at the file."""
            reads.append(1)
            if len(reads) == 2:
                other.GetClientSideObject().Update()

        slow.Input.GetClientSideObject().AddObserver("StartEvent", overtake)
        self.assert_fails(slow, "another job")
        assert_same(self.over([5, 6], SumsFile=self.sums), self.over(range(7)), "run again")


class Solver(VTKPythonAlgorithmBase):
    """Has only its newest step. It lists that step and sets ParaView's key, or lists all."""

    def __init__(self, key):
        super().__init__(nInputPorts=0, outputType="vtkRectilinearGrid")
        self.key, self.times = key, []

    def SetOutput(self, grid, time):
        self.grid, self.times = grid, [time] if self.key else self.times + [time]
        self.Modified()

    def RequestInformation(self, request, inputs, outputs):
        about = outputs.GetInformationObject(0)
        about.Set(Pipeline.WHOLE_EXTENT(), self.grid.GetExtent(), 6)
        about.Set(Pipeline.TIME_STEPS(), self.times, len(self.times))
        about.Set(Pipeline.TIME_RANGE(), [self.times[0], self.times[-1]], 2)
        if self.key:
            about.Set(self.key, 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        grid = self.GetOutputData(outputs, 0)
        grid.ShallowCopy(self.grid)
        grid.GetInformation().Set(grid.DATA_TIME_STEP(), self.times[-1])
        return 1


class InSitu(LongRun):

    def connect(self, name, solver=None, **settings):
        """An average, and a function that makes a step and returns the average so far."""
        producer = pv.PVTrivialProducer()
        source = solver or producer.GetClientSideObject()

        def advance(step):
            reader = vtkXMLRectilinearGridReader()
            reader.SetFileName(str(self.folder / f"step{step}.vtr"))
            reader.Update()
            source.SetOutput(reader.GetOutput(), time_of(step))

        def run(step):
            if step > 0:
                advance(step)
            stage.GetClientSideObject().UpdateTimeStep(time_of(step))
            return snapshot(stage.GetClientSideObject().GetOutputDataObject(0))

        advance(0)
        stage = average(pv.XMLRectilinearGridReader(FileName=str(self.folder / "step0.vtr"))
                        if solver else producer, name, **settings)
        if solver:
            stage.Input.GetClientSideObject().SetInputConnection(solver.GetOutputPort())
        return stage, run

    def test_steps_accumulate_as_they_come(self):
        key = (Pipeline.NO_PRIOR_TEMPORAL_ACCESS() if hasattr(Pipeline, "NO_PRIOR_TEMPORAL_ACCESS")
               else keys.MakeKey(vtkInformationIntegerKey, "NO_PRIOR_TEMPORAL_ACCESS", "Test"))
        for name, solver in (*((name, None) for name in ONE_PASS), ("profiles", Solver(key)),
                             ("profiles", Solver(None)), ("spectra", Solver(None))):
            with self.subTest(name, solver=solver and solver.key):
                stage, run = self.connect(name, solver)
                with self.messages() as text:  # two steps at one place do not look steady
                    found = [run(step) for step in range(9)]
                self.assertNotRegex(text(), "ERROR|Producer")
                self.assertEqual([one["values"]["Snapshots"] for one in found], list(range(1, 10)))
                assert_same(found[-1], self.over(range(9), name), name)

    def test_the_transient_is_left_out_and_a_restart_goes_on(self):
        settings = dict(SumsFile=self.sums, TimeRange=[time_of(2), 99])
        stage, run = self.connect("profiles", **settings)
        self.assertEqual(run(0)["arrays"], {})
        self.assertIn("No step within TimeRange", summary(stage))
        for step in range(1, 6):
            run(step)
        stage, run = self.connect("profiles", **settings)
        assert_same([run(step) for step in range(4, 8)][-1], self.over(range(2, 8)), "restarted")

    def test_two_passes_are_refused(self):
        stage, run = self.connect("quadrants")
        run(0)
        with self.messages() as text:
            self.assertEqual(run(1)["arrays"], {})
        self.assertIn("read them all again", text())


class Means(LongRun):

    def test_the_mean_over_time_alone(self):
        found = self.over(range(5), "time alone")
        u, heat = (np.array([fields(step)[name] for step in range(5)])
                   for name in ("U", "Temperature"))
        du, dt = u - u.mean(axis=0), heat - heat.mean(axis=0)
        products = du[..., [0, 1, 2, 0, 1, 0]] * du[..., [0, 1, 2, 1, 2, 2]]
        for name, expected in (("U", u.mean(axis=0)), ("TemperatureVariance", heat.var(axis=0)),
                               ("ReynoldsStress", products.mean(axis=0)),
                               ("HeatFlux", (du * dt[..., None]).mean(axis=0))):
            np.testing.assert_allclose(found["arrays"][name], expected, 0, 1e-13, err_msg=name)
        self.assert_fails(self.stage([0], "time alone", AverageOverTime=0, SumsFile=""),
                          "Axes is None")

    def test_saved_means_count_by_their_snapshots(self):
        whole, means = self.over(range(9), StressBudgets=0), self.over(range(9), "means")
        for name in ("means", "time alone"):
            paths = [str(self.folder / f"{name}{n}.vtr") for n in range(3)]
            for path, steps in zip(paths, (range(6), [6], [7, 8])):
                pv.SaveData(path, self.stage(steps, name, SumsFile=""), DataMode="Binary")
            reader = pv.XMLRectilinearGridReader(FileName=paths)
            with self.messages():  # parts so unequal may not look steady
                found = snapshot(output(pv.WallProfiles(reader, AverageOverTime=1)))
                again = output(pv.HomogeneousAverage(reader, Axes="XZ", AverageOverTime=1))
            self.assertEqual((found["values"]["Snapshots"], values(again)["Snapshots"]), (9, 9))
            for column in ("UPlus", "uuPlus", "uvPlus", "TPlus", "PressureRmsPlus"):
                np.testing.assert_allclose(found["arrays"][column], whole["arrays"][column], 1e-9,
                                           1e-11, err_msg=f"{name}: {column}")
            for array in ("U", "ReynoldsStress", "Dissipation", "Pressure", "PressureVariance",
                          "HeatFlux"):
                np.testing.assert_allclose(arrays(again)[array], means["arrays"][array], 1e-9,
                                           1e-11, err_msg=f"{name}: {array}")

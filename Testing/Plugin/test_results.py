"""Data into and out of ParaView: the module wallflow, and .prof files."""
import gc
import pathlib
import pickle
import re

import numpy as np
from vtkmodules.vtkCommonCore import vtkLogger

from flows import DNS, channel, channel_setup, stretched
from support import (HERE, PLUGIN, ROOT, Case, arrays, centres, mesh, mpirun, on_ranks, output, pv,
                     run, values, write_grid)

import wallflow

AXES = [np.linspace(0, 2 * np.pi, 13), stretched(21), np.linspace(0, np.pi, 9)]
VELOCITY = channel(*map(centres, AXES))
CAVITY = ROOT / "Data/cavity"


def round_trips(folder):
    """What a script gets, which must not depend on where the pipeline runs."""
    source = wallflow.grid(*AXES, cells=True, U=VELOCITY, Label=np.arange(1920).reshape(8, 20, 12))
    flow = channel_setup(source)
    x, y, _ = mesh(AXES[0], AXES[1], [0.5])
    flat = wallflow.grid(AXES[0], AXES[1], 0.5, **{"x y": (x * y)[0]})
    stages = {
        "source": (source, 0), "flat": (flat, 0),
        "thin": (wallflow.grid([0, 1], [0, 1, 3], 0, cells=True, a=[4.0, 5.0]), 0),
        "derived": (pv.StrainInvariants(flow, Outputs=["Q", "StrainRate"]), 0),
        "with ghosts": (pv.Gradient(flat, ScalarArray=["POINTS", "x y"]), 0),
        "subset": (pv.ExtractSubset(source, VOI=[2, 11, 3, 17, 1, 6]), 0),
        "profiles": (pv.WallProfiles(flow), 0), "report": (pv.FlowReport(flow), 0),
        "map": (pv.Spectra(flow), 1), "density": (pv.JointPDF(flow, Bins=4), 0)}
    found = {name: wallflow.arrays(*port) for name, port in stages.items()}
    found["cells"] = {"Label": np.sort(wallflow.arrays(pv.MergeBlocks(
        pv.GroupDatasets(Input=[source])))["Label"])}
    found["axes"] = dict(zip("xyz", wallflow.coordinates(stages["subset"][0])))
    found["values"] = {"ReTau": wallflow.values(stages["profiles"][0])["ReTau"]}
    for name in ("profiles", "map", "source"):
        path = f"{folder}/{name}.prof"
        pv.SaveData(path, pv.OutputPort(*stages[name]))
        found[name + ".prof"] = wallflow.arrays(pv.ReferenceProfileReader(FileName=path))
    return found


def round_trips_and_a_failure(folder):
    """ParaView's own reader gives up only on the ranks that have something to read."""
    found = round_trips(folder)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    Case.listen()
    Case().assertRaisesRegex(RuntimeError, "gave no result", wallflow.arrays,
                             pv.XMLRectilinearGridReader(FileName="/no/such.vtr"))
    return found


def assert_same(found, expected):
    assert list(found) == list(expected)
    for stage, columns in expected.items():
        assert list(found[stage]) == list(columns), stage
        for name, column in columns.items():
            if np.asarray(column).dtype.kind == "U":
                np.testing.assert_equal(found[stage][name], column)
            elif not re.search("Skewness|Flatness|Rww", name):  # 0 / 0 in this flow
                np.testing.assert_allclose(found[stage][name], column, 1e-9, 1e-9,
                                           err_msg=f"{stage}: {name}")


class Module(Case):

    def test_any_layout_comes_back_with_its_numbers(self):
        random = np.random.default_rng(1)
        given = {
            "big": random.normal(size=(9, 21, 13)).astype(">f4"),
            "fortran": np.asfortranarray(random.normal(size=(9, 21, 13, 3))),
            "strided": random.normal(size=(18, 21, 13, 6))[::-2],
            "tensor": random.normal(size=(9, 21, 13, 3, 3)),
            "count": random.integers(-9, 9, (9, 21, 13)).astype(">i2"),
            "flag": random.normal(size=(9, 21, 13)) > 0}
        expected = {name: array.copy() for name, array in given.items()}
        source = wallflow.grid(*AXES, **given)
        given["fortran"][...] = 0
        found = wallflow.arrays(source)
        np.testing.assert_equal(wallflow.coordinates(source), AXES)
        np.testing.assert_equal(found, arrays(output(source)))
        wallflow.arrays(source)["big"][...] = 0
        self.assertTrue(wallflow.arrays(source)["big"].all())
        pv.Delete(source)
        del source
        gc.collect()
        self.assertEqual(found["big"].dtype, np.float32)
        for name, array in expected.items():
            np.testing.assert_equal(found[name].reshape(array.shape), array)

    def test_masked_samples_are_nan(self):
        source = wallflow.grid([0, 1, 2], 0, 0, a=np.ma.masked_equal([1, 2, 3], 2))
        np.testing.assert_equal(wallflow.arrays(source)["a"], [[[1, np.nan, 3]]])

    def test_bad_input_is_named(self):
        points = np.zeros((9, 21, 13))
        for error, words, axes, given in (
                (ValueError, "U has the shape.*cells=True", AXES, dict(U=VELOCITY)),
                (ValueError, "faces", AXES, dict(cells=True, p=points)),
                (ValueError, "swapaxes", AXES, dict(p=points.T)),
                (ValueError, "moveaxis", AXES, dict(U=[points] * 3)),
                (TypeError, "p must hold real", AXES, dict(p=points + 1j)),
                (TypeError, "by name", [*AXES, points], {}),
                (ValueError, "y must be finite", [0, [0, 2, 1], 0], {}),
                (ValueError, "x must list", [points, 0, 0], {})):
            with self.assertRaisesRegex(error, words):
                wallflow.grid(*axes, **given)
        source = wallflow.grid(*AXES, cells=True, U=VELOCITY)
        self.assertRaisesRegex(IndexError, "no port 1", wallflow.arrays, source, 1)
        self.assertRaisesRegex(TypeError, "not str", wallflow.values, "vel.000100")
        with self.messages(), self.assertRaisesRegex(RuntimeError, "YPlus must be"):
            wallflow.arrays(pv.Calculator(pv.Spectra(channel_setup(source), YPlus=-1)))
        with self.warns("the last plane lies at"):
            wallflow.arrays(pv.Spectra(channel_setup(source), YPlus=1e4), 2)
        (self.folder / "cut.vtr").write_text('<VTKFile type="RectilinearGrid"><RectilinearGrid')
        with self.messages(), self.assertRaises(RuntimeError):
            wallflow.arrays(pv.WallProfiles(pv.FlowSetup(
                pv.XMLRectilinearGridReader(FileName=str(self.folder / "cut.vtr")))))
        nothing = pv.Threshold(source, Scalars=["CELLS", "U"], LowerThreshold=50, UpperThreshold=60)
        self.assertEqual(sum(array.size for array in wallflow.arrays(nothing).values()), 0)

    def test_a_time_and_a_port_are_those_asked_for(self):
        reader = pv.SunfluidhReader(FileName=sorted(map(str, CAVITY.glob("SNAPSHOTS/*"))))
        time = reader.TimestepValues[3]
        found = wallflow.arrays(reader, time=time)
        np.testing.assert_equal(wallflow.arrays(reader), found)
        self.assertFalse(np.array_equal(wallflow.arrays(reader, time=0)["Velocity"],
                                        found["Velocity"]))
        np.testing.assert_equal(found["Velocity"], arrays(output(reader, time=time))["Velocity"])
        spectra = pv.Spectra(pv.CouetteReader(FileName=DNS))
        np.testing.assert_equal(wallflow.arrays(pv.OutputPort(spectra, 1)),
                                arrays(output(spectra, 1)))

    def test_ranks_give_what_one_process_does(self):
        expected = round_trips(self.folder)
        np.testing.assert_equal(expected["source"]["U"], VELOCITY)
        every, printed = on_ranks(3, round_trips_and_a_failure, str(self.folder))
        script = self.folder / "script.py"
        script.write_text(
            f"import pickle, sys\nsys.path.insert(0, {str(HERE)!r})\nimport test_results\n"
            "open('found', 'wb').write(pickle.dumps(test_results.round_trips('.')))\n")
        printed += run([*mpirun(2), "pvbatch", script], cwd=self.folder)
        self.assertEqual(printed, "")
        for found in (*every, pickle.loads((self.folder / "found").read_bytes())):
            assert_same(found, expected)

    def test_it_comes_with_a_plugin_that_loads_itself(self):
        printed = run(["pvpython", "--dr", "-c", "import paraview.simple, wallflow\n"
                       "print(wallflow.arrays(wallflow.grid(0, 0, 0, a=7))['a'])"],
                      PV_PLUGIN_PATH=str(pathlib.Path(PLUGIN).parent))
        self.assertEqual(printed, "[[[7]]]\n")


class Files(Case):

    def saved(self, stage, port=0, name="table.prof", **settings):
        pv.SaveData(str(self.folder / name), pv.OutputPort(stage, port), **settings)
        return self.folder / name

    def test_every_table_and_map_describes_itself_and_comes_back_exactly(self):
        flow = pv.CouetteReader(FileName=DNS)
        threshold = pv.CavitationThreshold(flow)
        cavity = pv.SunfluidhReader(FileName=sorted(map(str, CAVITY.glob("SNAPSHOTS/*"))))
        probes = pv.SunfluidhProbeReader(FileName=str(CAVITY / "TIMESERIES/u_ins_00000.d"))
        slices = pv.SunfluidhReader(FileName=sorted(map(str, CAVITY.glob("SLICES/*")))[:20])
        both, dmd = pv.Spectra(flow, Direction="Both"), pv.FlowModes(slices, Method="DMD")
        layer = pv.ShearLayer(cavity, Kind="Mixing Layer")
        for stage, port in (
                (pv.WallProfiles(threshold, StressBudgets=1, Units="Outer"), 0), (both, 0),
                (both, 1), (both, 2), (pv.Spectra(flow), 0), (pv.Spectra(flow), 1),
                (pv.Quadrants(flow), 0), (pv.FlowReport(flow), 0), (pv.JointPDF(flow, Bins=5), 0),
                (pv.CavitationSweep(threshold), 0), (pv.CavitationSites(threshold), 1),
                (pv.CavitationMap(threshold, NumberOfValues=4), 0), (pv.WallLaw(), 0),
                (pv.FrequencySpectrum(probes), 0), (dmd, 1), (dmd, 2), (layer, 0), (layer, 1),
                (pv.WallShear(cavity), 1)):
            with self.subTest(stage=stage.GetXMLName(), port=port):
                with self.messages():  # of the flows, not of the files
                    data = output(stage, port)
                axes = 1 if data.IsA("vtkTable") else 3
                columns = {name: column.reshape(-1, *column.shape[axes:])
                           for name, column in arrays(data).items() if not name.startswith("vtk")}
                path = self.saved(stage, port)
                self.assertEqual(re.findall(".*the input's array.*", path.read_text()), [])
                np.testing.assert_equal(np.loadtxt(path, ndmin=2), np.column_stack(
                    [column for column in columns.values() if column.dtype.kind != "U"]))
                again = output(pv.ReferenceProfileReader(FileName=str(path)))
                for name, column in columns.items():
                    np.testing.assert_equal(arrays(again)[name], column, name)
                for name, value in values(data).items():
                    if not re.match("CellFaces|CellCenters|ArrayRecords", name):
                        np.testing.assert_equal(values(again)[name], value, name)

    def test_a_grid_gains_its_coordinates(self):
        path = self.saved(pv.HomogeneousAverage(
            channel_setup(wallflow.grid(*AXES, cells=True, U=VELOCITY))))
        found = wallflow.arrays(pv.OpenDataFile(str(path)))
        np.testing.assert_allclose(found["Y"], centres(AXES[1]))
        self.assertRegex(path.read_text(), r"U:1 -- velocity \(mean over x and z")
        self.assertRegex(path.read_text(), r"ReynoldsStress:3 -- .*XX, YY, ZZ, XY, YZ, XZ")

    def test_an_array_of_a_field_is_not_taken_for_a_column_of_its_name(self):
        source = wallflow.grid(*AXES, cells=True, U=VELOCITY, uv=VELOCITY[..., 0])
        self.assertRegex(self.saved(source).read_text(), "U:0 -- the input's array")
        text = self.saved(channel_setup(source)).read_text()
        self.assertRegex(text, r"U:0 -- velocity \(snapshot")
        self.assertRegex(text, "uv -- the input's array")

    def test_a_series_has_a_file_for_each_time(self):
        steps = [write_grid(self.folder / f"{n}.vtr", AXES, True, n + 0.5, U=n * VELOCITY)
                 for n in (1, 4)]
        self.saved(pv.WallProfiles(channel_setup(pv.XMLRectilinearGridReader(FileName=steps))),
                   name="at.prof", WriteTimeSteps=1)
        first, second = (wallflow.values(pv.ReferenceProfileReader(FileName=str(path)))
                         for path in sorted(self.folder.glob("at*.prof")))
        self.assertEqual([first["Time"], second["Time"]], [1.5, 4.5])
        self.assertAlmostEqual(second["ReTau"] / first["ReTau"], 2)

    def test_what_cannot_be_written_or_read_is_an_error(self):
        law = pv.WallLaw()
        with self.messages() as text:
            self.saved(law, name="no folder/law.prof")
        self.assertEqual(text().count("ERROR"), 1)
        self.assertIn("no folder/law.prof", text())
        path = self.saved(law)
        whole = path.read_text()
        with self.messages() as text:
            self.saved(pv.ReferenceProfileReader(FileName=str(self.folder / "none")))
        self.assertIn("no columns", text())
        self.assertEqual(path.read_text(), whole)
        path.write_text(whole[:-5])
        self.assert_fails(pv.ReferenceProfileReader(FileName=str(path)), "line")
        path.write_text(whole[:whole.rindex("\n", 0, -1) + 1])
        with self.warns("cut short"):
            output(pv.ReferenceProfileReader(FileName=str(path)))

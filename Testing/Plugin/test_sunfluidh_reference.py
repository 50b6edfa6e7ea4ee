"""The Sunfluidh readers on the reference data, whose values come from the lab's own reader."""
import glob
import json
import pathlib
import shutil

import numpy as np

import sunfluidh_cases as cases
from support import CENTERINGS, arrays, coordinates, output, pv, reference, values


def stored_fields(found):
    """The arrays under the names that the files have, without brackets."""
    fields = {name.strip("<>"): array for name, array in found.items()}
    for prefix in ("", "Mean"):
        if prefix + "Velocity" in found:
            fields.update(zip("UVW", np.moveaxis(found[prefix + "Velocity"], -1, 0)))
            fields["P"] = found[prefix + "Pressure"]
    return fields


class Reference(cases.Case):
    def test_every_expected_entry(self):
        entries = json.loads(pathlib.Path(reference("sunfluidh/expected.json")).read_text())
        self.assertEqual(len(entries), 11)
        for name, entry in entries.items():
            with self.subTest(name), self.messages() as text:
                reader = pv.SunfluidhReader(FileName=reference("sunfluidh/" + name),
                                            AllSubdomains=0)
                reader.Arrays = reader.Arrays.Available
                grid = output(reader)
                self.assertNotIn("ERROR", text())
                self.assertEqual(list(grid.GetDimensions()),
                                 [max(n - 2, 1) for n in entry["stored_size"]])
                np.testing.assert_allclose([axis[0] for axis in coordinates(grid)],
                                           entry["first_interior_centre"], 2e-7)
                if "time" in entry:
                    self.assertEqual(grid.GetInformation().Get(grid.DATA_TIME_STEP()),
                                     entry["time"])
                fields = stored_fields(arrays(grid))
                for field, expected in entry["interior"].items():
                    found = fields[field].astype(float).ravel()
                    np.testing.assert_allclose([found[0], found[-1], found.mean()],
                                               [expected[key] for key in ("first", "last", "mean")],
                                               2e-7, 1e-9, err_msg=field)

    def test_layouts_follow_their_formulas(self):
        paths = glob.glob(reference("sunfluidh/layouts") + "/*/*.d")
        self.assertEqual(len(paths), 7)
        for path in paths:
            for centering in CENTERINGS:
                with self.subTest(path=path, centering=centering):
                    grid = self.read_assuming(path, "input3d.dat", Centering=centering)
                    statistics = "rst_" in path
                    self.assert_linear(grid, 0, "Mean" if statistics else "", centering)
                    temperature = arrays(grid)["<T>" if statistics else "T"]
                    np.testing.assert_allclose(temperature, 300 + cases.samples(grid, centering)[1],
                                               2e-7)
                    self.assertEqual(temperature.itemsize,
                                     8 if statistics or "64" in path[-30:] else 4)
                    self.assertNotIn("estimated", values(grid)["Assumed"])
                    self.assertFalse(values(grid)["Walls"].any())

    def test_cavity_series(self):
        files = [reference(f"sunfluidh/cavity/SNAPSHOTS/res_00000_00000{n}.d")
                 for n in (41, 39, 40)]
        for centering in CENTERINGS:
            reader = pv.SunfluidhReader(FileName=files, Centering=centering)
            self.assertEqual(list(reader.TimestepValues), [210, 210.25, 210.5])
            grid = output(reader, time=210.25)
            x, y, _ = cases.samples(grid, centering)
            found, described = arrays(grid), values(grid)
            np.testing.assert_array_equal(found["Fluid"], (y > 0) | ((x > 0) & (x < 1)))
            np.testing.assert_allclose(found["Velocity"][..., 0], 1.21025 + x / 4 + y * y, 3e-7)
            self.assertEqual(list(described["Period"]), [0, 0, 1])
            self.assertAlmostEqual(described["Viscosity"], 1 / 7826, 12)
            self.assertEqual(list(described["Walls"]), [1, 1, 1, 0, 0, 0])
            self.assertEqual((described["StreamwiseAxis"], described["WallNormalAxis"]), (0, 1))
            self.assertEqual(list(described["Openings"][:7]), [0, -0.5, 0, -0.5, -0.5, 0.75, 0.5])

    def test_cavity_statistics(self):
        found = arrays(self.read(reference("sunfluidh/cavity/STATISTICS/rst_00000_0000001.d")))
        stresses = found["ReynoldsStress"].reshape(-1, 6)
        np.testing.assert_allclose(stresses - [0.04, 0.01, 0.02, -0.008, 0, 0], 0, 0, 1e-13)
        np.testing.assert_allclose(found["TurbulentKineticEnergy"], 0.035, 1e-11)
        np.testing.assert_allclose(found["PressureVariance"], 1e-4, 1e-11)
        self.assertNotIn("<UU>", found)

    def test_cavity_slice(self):
        grid = self.read(reference("sunfluidh/cavity/SLICES/slice_07_2_00000_0000002.d"))
        x, y, _ = cases.samples(grid)
        np.testing.assert_allclose(y, -0.2235296, 1e-6)
        np.testing.assert_array_equal(arrays(grid)["Fluid"], (x > 0) & (x < 1))
        self.assertEqual((values(grid)["SliceNormalAxis"], len(values(grid)["CellFacesY"])),
                         (1, 33))

    def test_cavity_grid_files(self):
        paths = glob.glob(reference("sunfluidh/cavity/GRID") + "/*.d")
        self.assertEqual(len(paths), 6)
        for path in paths:
            grid = output(pv.SunfluidhGridReader(FileName=path))
            self.assertEqual(grid.GetBounds(), (-0.5, 3.5, -0.5, 0.75, -0.5, 0.5))
            self.assertEqual(grid.GetDimensions(), (49, 33, 9))

    def test_cavity_probes(self):
        path = reference("sunfluidh/cavity/TIMESERIES/u_ins_00000_full.d")
        found = arrays(output(pv.SunfluidhProbeReader(FileName=path)))
        self.assertEqual(list(found), ["Time", "u_1", "u_2", "u_3"])
        np.testing.assert_array_equal(np.column_stack(list(found.values())), np.loadtxt(path))

    def assert_is_eq7(self, grid):
        self.assertEqual(grid.GetDimensions(), (32, 48, 32))
        described = values(grid)
        np.testing.assert_allclose(described["Period"], [5.511566058929, 0, 2.513274122872], 2e-7)
        self.assertEqual(list(described["Walls"]), [0, 0, 1, 1, 0, 0])
        self.assertEqual(list(described["WallVelocities"][6:12]), [-1, 0, 0, 1, 0, 0])
        self.assertEqual((described["StreamwiseAxis"], described["WallNormalAxis"]), (0, 1))
        mean = arrays(grid)["Velocity"][..., 0].mean((0, 2), dtype=float)
        distance = coordinates(grid)[1][:3] - described["WallPositions"][2]
        slope = np.polyfit([0, *distance], [-1, *mean[:3]], 3)[2]
        self.assertAlmostEqual(np.sqrt(400 * slope) / 22.381, 1, delta=1e-3)

    def test_eq7_from_any_subdomain(self):
        for rank in range(4):
            grid = self.read(reference(f"sunfluidh/eq7-subdomains/res_0000{rank}_0000001.d"))
            self.assert_is_eq7(grid)
            self.assertEqual(values(grid)["Viscosity"], 0.0025)

    def test_eq7_from_its_ghosts(self):
        paths = [shutil.copy(path, self.folder)
                 for path in glob.glob(reference("sunfluidh/eq7-subdomains") + "/*.d")]
        grid = self.read_assuming(paths[0], "x is periodic", "upper y end is a wall")
        self.assert_is_eq7(grid)
        self.assertNotIn("Viscosity", values(grid))

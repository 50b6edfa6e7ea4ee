"""SunfluidhReader on every layout: versions, subdomains, ghosts, slices, statistics and time."""
import itertools
import os
import random

import numpy as np

import sunfluidh_cases as cases
import sunfluidh_format as sun
from sunfluidh_cases import CUTS, FACES, LINEAR, MEANS, RANKS
from support import CENTERINGS, arrays, centres, coordinates, output, pv, values

LAYOUTS = [sun.Layout(version, double, order, centred) for version, double, order, centred
           in itertools.product((-2, -3), (False, True), "<>", (False, True))]


class Layouts(cases.Case):
    def test_every_header_of_every_kind(self):
        cases.write_setup(self.folder)
        for layout, kind in itertools.product(LAYOUTS, ("res", "rst", "slice")):
            with self.subTest(layout=layout, kind=kind):
                paths = sun.write_record(self.folder, kind, FACES,
                                         MEANS if kind == "rst" else LINEAR,
                                         layout=layout, cuts=CUTS, ranks=RANKS,
                                         plane=(2, 3) if kind == "slice" else None)
                grid = self.read(paths[-1])
                size = layout.real(kind).itemsize
                self.assert_linear(grid, 0, "Mean" if kind == "rst" else "",
                                   tolerance=2e-5 if size == 4 else 1e-12)
                self.assert_faces(grid, axes=(0, 1))
                self.assertEqual(next(iter(arrays(grid).values())).itemsize, size)

    def test_two_dimensions(self):
        faces = [*FACES[:2], []]
        cases.write_setup(self.folder, sun.body([(-1, 0), (0, 0), (0, 1), (-1, 1)]), faces=faces)
        for centering in CENTERINGS:
            grid = self.read(sun.write_record(self.folder, "res", faces, LINEAR, cuts=CUTS)[0],
                             Centering=centering)
            self.assert_linear(grid, centering=centering)
            x, y, _ = cases.samples(grid, centering)
            np.testing.assert_array_equal(arrays(grid)["Fluid"], (x > 0) | (y > 1))
            self.assertEqual(list(values(grid)["Walls"]), [1, 1, 1, 1, 0, 0])
            self.assertFalse({"CellFacesZ", "SliceNormalAxis"} & set(values(grid)))
        grid = self.read(sun.write_record(self.folder, "res", faces, {q: LINEAR[q] for q in "VU"},
                                          2))
        self.assertFalse(arrays(grid)["Velocity"][..., 2].any())

    def test_arrays_are_selected_and_keep_their_names(self):
        cases.write_setup(self.folder)
        path = sun.write_record(self.folder, "res", FACES, {"Y_O2": LINEAR["T"], **LINEAR},
                                digits=(2, 12))
        self.assertEqual(list(arrays(self.read(path))),
                         ["Velocity", "Pressure", "Y_O2", "T", "VelocityFaceDifference"])
        self.assertEqual(list(arrays(self.read(path, Arrays=["T"]))), ["T"])

    def test_a_renamed_file_is_recognised_by_its_sizes(self):
        cases.write_setup(self.folder)
        os.rename(sun.write_record(self.folder, "rst", FACES, MEANS)[0], self.folder / "mean.bin")
        self.assert_linear(self.read(str(self.folder / "mean.bin")), prefix="Mean")


class Subdomains(cases.Case):
    def test_a_mixed_list_gives_one_step_a_record(self):
        cases.write_setup(self.folder)
        paths = [path for record, time in ((9, 0.5), (10, 1.5), (11, 4.0)) for path in
                 sun.write_record(self.folder, "res", FACES, LINEAR, record, time, cuts=CUTS,
                                  ranks=RANKS, digits=(1, 1))[record % 3::2]]
        random.Random(1).shuffle(paths)
        reader = pv.SunfluidhReader(FileName=paths)
        self.assertEqual(list(reader.TimestepValues), [0.5, 1.5, 4])
        for time in reader.TimestepValues:
            self.assert_linear(output(reader, time=time), time)

    def test_a_hole_is_not_fluid_and_holds_zero(self):
        cases.write_setup(self.folder, Total_Number_MPI_Processes=5)
        path = sun.write_record(self.folder, "res", FACES, LINEAR, cuts=CUTS,
                                ranks=[None, 0, 1, 2, 3, 4])[0]
        grid = self.read(path)
        x, y, _ = cases.samples(grid)
        hole = (x < FACES[0][5]) & (y < FACES[1][3])
        np.testing.assert_array_equal(arrays(grid)["Fluid"], ~hole)
        self.assertFalse(arrays(grid)["Velocity"][hole].any())
        self.assert_linear(grid)
        gathered = sun.write_record(self.folder, "slice", FACES, LINEAR, plane=(2, 0),
                                    gathered=True)
        np.testing.assert_array_equal(arrays(self.read(gathered))["Fluid"], ~hole[:1])
        cases.write_setup(self.folder, Total_Number_MPI_Processes=6)
        self.read_assuming(path, "Files may be missing")

    def test_one_subdomain_alone_keeps_the_walls_of_the_run_in_place(self):
        cases.write_setup(self.folder, sun.borders(West="Periodic", East="Periodic"))
        across = {"U": lambda x, y, z, t: y * z}  # periodic in x, as the set-up says
        path = sun.write_record(self.folder, "res", FACES, across, cuts=CUTS)[-1]
        grid = self.read(path, AllSubdomains=0)
        self.assert_faces(grid, [FACES[0][5:], FACES[1][7:], FACES[2]])
        self.assertEqual(list(values(grid)["Walls"]), [0, 0, 1, 1, 1, 1])
        self.assertLess(values(grid)["WallPositions"][2], values(grid)["CellFacesY"][0])
        self.assertEqual(list(values(grid)["Period"]), [0, 0, 0])

    def test_a_subdomain_absent_at_one_time_is_an_error(self):
        cases.write_setup(self.folder)
        first, second = (sun.write_record(self.folder, "res", FACES, LINEAR, n, n, cuts=CUTS)
                         for n in (1, 2))
        os.remove(first.pop())
        reader = pv.SunfluidhReader(FileName=first + second)
        self.assert_fails(reader, "subdomain 5 is missing", time=1)
        self.assert_linear(output(reader, time=2), 2)
        self.assert_fails(pv.SunfluidhReader(FileName=first[0]), "subdomain 5 is missing")

    def test_subdomains_that_do_not_fit(self):
        paths = sun.write_record(self.folder, "res", FACES, LINEAR, cuts=([4, 8], [], []))
        os.remove(paths[1])
        self.assert_fails(pv.SunfluidhReader(FileName=paths[0]), "no subdomain covers x")
        sun.write_record(self.folder, "res", FACES, LINEAR, ranks=[1])
        self.assert_fails(pv.SunfluidhReader(FileName=paths[0]), "overlaps")
        sun.write_record(self.folder, "res", FACES, LINEAR, 1, 7.0, cuts=([4, 8], [], []),
                         ranks=[None, 1, None])
        self.assert_fails(pv.SunfluidhReader(FileName=paths[0]), "its time 7")


class Faces(cases.Case):
    def test_ghosts_are_decided_by_any_evidence(self):
        evidence = {"setup": cases.write_setup,
                    "grid": lambda folder: sun.write_grid_files(folder, FACES),
                    "snapshot": lambda folder: sun.write_record(folder, "res", FACES, LINEAR),
                    "seams": lambda folder: None}
        for (source, write), ghosts, kind in itertools.product(evidence.items(), (True, False),
                                                               ("rst", "slice")):
            with self.subTest(source=source, ghosts=ghosts, kind=kind), self.messages():
                folder = self.folder / f"{source}{ghosts}{kind}"
                write(folder)
                grid = self.read(sun.write_record(
                    folder, kind, FACES, MEANS, ghosts=ghosts,
                    cuts=CUTS if source == "seams" else ([], [], []),
                    plane=(0, 6) if kind == "slice" else None))
                self.assert_linear(grid, prefix="Mean")
                self.assert_faces(grid, axes=(1, 2) if kind == "slice" else (0, 1, 2),
                                  tolerance=2e-3 if source == "seams" and not ghosts else 2e-6)
                self.assertNotIn("outermost", values(grid).get("Assumed", ""))

    def test_ghosts_are_assumed_without_evidence(self):
        path = sun.write_record(self.folder, "rst", FACES, MEANS)
        self.assert_faces(self.read_assuming(path, "outermost cells are ghosts"))

    def test_grid_files_give_centres_in_double(self):
        cases.write_setup(self.folder / "DATASETUP")
        sun.write_grid_files(self.folder / "GRID", FACES)
        path = sun.write_record(self.folder / "SNAPSHOTS", "res", FACES, LINEAR)
        self.assert_faces(self.read(path), tolerance=1e-14)
        sun.write_grid_files(self.folder / "GRID", [np.linspace(-1, 2, 13), *FACES[1:]])
        self.assert_faces(self.read_assuming(path, "maillx.d does not fit"))

    def test_no_zigzag_from_float_centres_or_unequal_ghosts(self):
        faces = [100 + np.linspace(0, 5, 1001), np.tanh(np.linspace(-2.5, 2.5, 257)),
                 1.04 ** np.arange(41)]
        path = sun.write_record(self.folder, "res", faces, {"P": lambda x, y, z, t: y},
                                periodic=[2],
                                cuts=([], [], [20]), ranks=[0, None])
        found = values(self.read_assuming(path))
        for name, expected in zip("XYZ", (faces[0], faces[1], faces[2][:21])):
            np.testing.assert_allclose(np.diff(found["CellFaces" + name]), np.diff(expected), 1e-3)


class Slices(cases.Case):
    def test_each_direction_sits_in_its_place(self):
        cases.write_setup(self.folder, sun.borders(South="Periodic", North="Periodic"))
        sun.write_grid_files(self.folder, FACES)
        for normal, gathered, centering in itertools.product(range(3), (True, False), CENTERINGS):
            path = sun.write_record(self.folder, "slice", FACES, LINEAR, plane=(normal, 4),
                                    gathered=gathered, cuts=([], [], []) if gathered else CUTS)[0]
            grid = self.read(path, Centering=centering)
            self.assert_linear(grid, centering=centering)
            np.testing.assert_allclose(coordinates(grid)[normal], [centres(FACES[normal])[4]],
                                       1e-12)
            described = values(grid)
            self.assertEqual(described["SliceNormalAxis"], normal)
            np.testing.assert_allclose(described["CellFaces" + "XYZ"[normal]], FACES[normal], 0,
                                       1e-14)
            self.assertEqual(list(described["Walls"]), [1, 1, 1, 1, 0, 0])

    def test_several_snapshots_in_a_file(self):
        cases.write_setup(self.folder)
        paths = [sun.write_record(self.folder, "slice", FACES, LINEAR, record, times,
                                  sun.Layout(-2),
                                  plane=(2, 1), cuts=CUTS)[0]
                 for record, times in ((2, [4, 5]), (1, [1, 2, 3]))]
        reader = pv.SunfluidhReader(FileName=paths)
        self.assertEqual(list(reader.TimestepValues), [1, 2, 3, 4, 5])
        for time in reader.TimestepValues:
            self.assert_linear(output(reader, time=time), time)

    def test_times_that_go_back_within_a_file_cast_doubt_on_its_layout(self):
        cases.write_setup(self.folder)
        path = sun.write_record(self.folder, "slice", FACES, LINEAR, 1, [2, 1], sun.Layout(-2),
                                plane=(2, 1))
        self.read_assuming(path, "do not increase")

    def test_different_slices_are_no_series(self):
        paths = [sun.write_record(self.folder, "slice", FACES, LINEAR, n, n, plane=(2, n),
                                  number=n)[0]
                 for n in (1, 2)]
        self.assert_fails(pv.SunfluidhReader(FileName=paths), "not of one series")


class Statistics(cases.Case):
    MEAN = {"U": 3.0, "V": -2.0, "W": 0.5, "P": 10.0}
    COVARIANCE = {"UU": 0.5, "VV": 0.25, "WW": 0.125, "UV": -0.0625, "VW": 0.03125, "UW": 0.015625,
                  "PP": 2.0}

    def write(self, spell=lambda pair: pair, without=(), raw=True, faces=FACES, **options):
        cases.write_setup(self.folder, faces=faces)
        moments = {**self.MEAN, **{pair: value + raw * self.MEAN[pair[0]] * self.MEAN[pair[1]]
                                   for pair, value in self.COVARIANCE.items()}}
        flow = {f"<{spell(name) if name[1:] else name}>": lambda *_, value=value: value
                for name, value in moments.items() if name not in without}
        return sun.write_record(self.folder, "rst", faces, flow, **options)[0]

    def test_every_spelling(self):
        for square, product in (("{0}{0}", "{0}{1}"), ("{0}2", "{1}{0}"), ("{0}^2", "{0}.{1}"),
                                ("{0}**2", "{0}*{1}")):
            found = arrays(self.read(self.write(
                lambda pair: (square if pair[0] == pair[1] else product).format(*pair))))
            self.assertEqual(list(found), ["MeanVelocity", "MeanPressure", "ReynoldsStress",
                                           "TurbulentKineticEnergy", "PressureVariance"])
            self.assertEqual(list(found["ReynoldsStress"][1, 2, 3]),
                             [*self.COVARIANCE.values()][:6])
            self.assertEqual(set(found["TurbulentKineticEnergy"].flat), {0.4375})
            self.assertEqual(set(found["PressureVariance"].flat), {2})

    def test_float_moments_are_subtracted_in_double(self):
        mean = np.float32(1000.1)
        square = np.float32(float(mean) ** 2 + 1)
        cases.write_setup(self.folder)
        path = sun.write_record(self.folder, "rst", FACES,
                                {"<P>": lambda *_: mean, "<P2>": lambda *_: square})
        np.testing.assert_allclose(arrays(self.read(path))["PressureVariance"],
                                   float(square) - float(mean) ** 2, 1e-7)

    def test_only_what_the_moments_allow(self):
        self.assertEqual(list(arrays(self.read(self.write(without=("UW", "PP"))))),
                         ["MeanVelocity", "MeanPressure", "TurbulentKineticEnergy", "<UV>", "<VW>"])
        planar = self.write(without=("W", "WW", "UW", "VW"), faces=[*FACES[:2], []])
        self.assertEqual(list(arrays(self.read(planar))["ReynoldsStress"][0, 0, 0]),
                         [0.5, 0.25, 0, -0.0625, 0, 0])

    def test_central_moments_are_noticed(self):
        self.read_assuming(self.write(raw=False), "<UU> is a raw moment, although")

    def test_space_averages_are_flagged(self):
        self.read_assuming(self.write(layout=sun.Layout(space_average=3)), "averaged in space")

    def test_old_statistics_are_ordered_by_record(self):
        paths = [self.write(record=record, layout=sun.Layout(-2)) for record in (7, 3)]
        self.assertEqual(list(pv.SunfluidhReader(FileName=paths).TimestepValues), [3, 7])
        self.read_assuming(paths, "record number")

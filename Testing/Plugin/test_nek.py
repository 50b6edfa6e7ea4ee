"""NekReader on boxes and on other meshes, against the same polynomials in NumPy."""
import json
import os
import pathlib

import numpy as np
from numpy.polynomial import legendre
from vtkmodules.util.numpy_support import vtk_to_numpy

from nek_cases import Channel, lagrange
from support import (Case, arrays, assert_pieces_match, bytes_read, coordinates, on_ranks, output,
                     pv, reference, snapshot, summary, values)

import nek_format as nek

ALL = ("X", "U", "P", "T", "S01", "S02")


def point_arrays(mesh):
    data = mesh.GetPointData()
    return {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n)).copy()
            for n in range(data.GetNumberOfArrays())}


def results_of_rank(index):
    reader = pv.NekReader(FileName=index)
    profiles = pv.WallProfiles(pv.FlowSetup(reader, Viscosity=0.01), AverageOverTime=1)
    mesh = output(pv.NekReader(FileName=index, Grid="Elements"), time=2)
    return (snapshot(output(reader, time=2)), snapshot(output(profiles)),
            point_arrays(mesh)["Velocity"])


class NekCase(Case):

    def write(self, fields, counter=1, name="run", time=None, **layout):
        return [str(path) for path in nek.write_step(
            self.folder, name, counter, counter if time is None else time, fields,
            nek.Layout(**layout))]

    def assert_holds(self, reader, channel, time=None, error=1e-6):
        grid = output(reader, time=time)
        expected, found = channel.at(*coordinates(grid)), arrays(grid)
        self.assertIn("Velocity", found)
        for name in found:
            np.testing.assert_allclose(found[name], expected[..., Channel.NAMES[name]], 0, error,
                                       err_msg=name)
        return grid


class Layouts(NekCase):

    def test_every_layout_gives_the_polynomials(self):
        channel = Channel()
        fields = nek.turned(channel.fields(ALL), 1)
        for number, layout in enumerate([
                {}, dict(real=8), dict(order=">"), dict(real=8, order=">", parts=3, shuffle=1),
                dict(parts=11, shuffle=2), dict(parts=2, folders=True),
                dict(ranges=False, tail="", neko=True), dict(first_number=0, shuffle=3)]):
            with self.subTest(**layout):
                name = f"case{'abcdefgh'[number]}1"
                paths = self.write(fields, name=name, **layout)
                index = nek.write_index(self.folder, name, 1, layout.get("folders", False))
                double = layout.get("real") == 8
                for opened in (str(index), paths[-1], paths):
                    reader = pv.NekReader(FileName=opened, Resolution=[19, 0, 11])
                    grid = self.assert_holds(reader, channel, error=1e-12 if double else 3e-6)
                    self.assertEqual({name: found.itemsize for name, found in arrays(grid).items()},
                                     dict.fromkeys(Channel.NAMES, 8 if double else 4))

    def test_a_series_takes_its_mesh_from_any_file_and_ignores_the_counts_of_its_index(self):
        channels = [Channel(seed=seed) for seed in range(3)]
        self.write(channels[0].fields(), 1, shuffle=1)
        second = self.write(channels[1].fields("UP"), 2, shuffle=2, parts=2, real=8)
        self.write(channels[2].fields(), 4, order=">")
        for stated in (1, 9):
            reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", stated)))
            self.assertEqual(list(reader.TimestepValues), [1, 2, 4])
            for time, channel in zip((1, 2, 4), channels):
                self.assert_holds(reader, channel, time)
        self.assert_holds(pv.NekReader(FileName=second[1]), channels[1])
        with self.warns("avg", "means"):
            self.assert_holds(
                pv.NekReader(FileName=self.write(channels[2].fields("U"), name="avgrun")),
                channels[2])

    def test_a_file_with_only_the_mesh_is_no_step(self):
        channel = Channel()
        self.write(channel.fields("X"), 0)
        self.write(channel.fields("U"), 1, time=5)
        self.write(channel.fields("U"), 2, time=6)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 3)))
        self.assertEqual(list(reader.TimestepValues), [5, 6])
        self.assert_holds(reader, channel)

    def test_steps_without_times_of_their_own(self):
        paths = [self.write(Channel(seed=n).fields(), n, time=0)[0] for n in (1, 2)]
        with self.warns("place in the series"):
            self.assert_holds(pv.NekReader(FileName=paths), Channel(seed=2), 1)

    def test_two_dimensions(self):
        channel = Channel((4, 3))
        path = self.write(nek.turned(channel.fields(ALL), 2), shuffle=1)
        grid = self.assert_holds(pv.NekReader(FileName=path), channel)
        self.assertEqual(grid.GetDimensions()[2], 1)
        np.testing.assert_allclose(values(grid)["Period"], [6, 0, 0])
        laminar = pv.NekReader(FileName=self.write(Channel((4, 3), roughness=0).fields("XU"), 2))
        profiles = pv.WallProfiles(pv.FlowSetup(laminar, Viscosity=0.01))
        self.assertIn("kPlus", arrays(output(profiles)))

    def test_equally_spaced_nodes(self):
        channel = Channel(local=np.linspace(-1, 1, 5))
        self.assert_holds(pv.NekReader(FileName=self.write(channel.fields(), real=8)), channel,
                          error=1e-12)

    def test_nodes_that_are_stretched_within_their_elements(self):
        channel = Channel()
        lines = [nek.line_nodes(edges, channel.local) for edges in channel.edges]
        lines[1] = 1.25 * lines[1] - 0.25 * lines[1]**3
        grid = output(pv.NekReader(FileName=self.write(channel.fields(lines=lines), real=8)))
        x, y, z = coordinates(grid)
        unstretched = np.array([np.sort(np.roots([-0.25, 0, 1.25, -at]).real)[1] for at in y])
        np.testing.assert_allclose(arrays(grid)["Velocity"], channel.at(x, unstretched, z)[..., :3],
                                   0, 1e-11)

    def test_a_pressure_on_gauss_points(self):
        channel = Channel()
        fields = channel.fields()
        points = legendre.leggauss(3)[0]
        x, y, z = nek.box_nodes(*[nek.line_nodes(e, points) for e in channel.edges]).swapaxes(0, 1)
        fields["P"] = np.zeros(fields["P"].shape)
        fields["P"].reshape(len(x), -1)[:, :27] = (x * x * y + z * y * y).reshape(len(x), -1)
        grid = output(pv.NekReader(FileName=self.write(fields, real=8, tail=" 1.0E+00 T")))
        z, y, x = np.meshgrid(*coordinates(grid)[::-1], indexing="ij")
        np.testing.assert_allclose(arrays(grid)["Pressure"], x * x * y + z * y * y, 0, 1e-11)

    def test_an_index_as_people_save_it(self):
        self.write(Channel().fields())
        index = self.folder / "sub/run.nek5000"
        index.parent.mkdir()
        for text in ("FileTemplate : ../run%01d.f%05d \r\ntype: binary".encode("utf-16"),
                     b'# mine\nfiletemplate:\t"..\\run%d.f%05d"\n', b"filetemplate: ../run0.f%05d",
                     f"filetemplate: {self.folder}/run%02d.f%05d # moved".encode()):
            index.write_bytes(text)
            self.assert_holds(pv.NekReader(FileName=str(index)), Channel())


class Grid(NekCase):

    def described(self, channel, **layout):
        return values(output(pv.NekReader(FileName=self.write(channel.fields("XUT"), **layout))))

    def test_walls_periods_and_wall_temperatures(self):
        found = self.described(Channel())
        np.testing.assert_allclose(found["Period"], [6, 0, 3])
        np.testing.assert_array_equal(found["Walls"], [0, 0, 1, 1, 0, 0])
        np.testing.assert_array_equal(found["WallPositions"][2:4], [-1, 1])
        np.testing.assert_array_equal(found["WallVelocities"], 0)
        np.testing.assert_allclose(found["WallTemperatures"], [1, 3])

    def test_laminar_flows_and_open_ends(self):
        channel = Channel(nodes=8)
        fields = channel.fields("XU")
        x, y, _ = fields["X"].swapaxes(0, 1)
        for name, u, walls, period in (("poiseuille", 1 - y * y, [1, 1], 6),
                                       ("open", 1 - (1 - y)**4 / 16, [1, 0], 6),
                                       ("layer", (1 - (1 - y)**4 / 16) * x, [1, 0], 0),
                                       ("couette", y, [1, 1], 6), ("rest", 0 * y, [0, 0], 0)):
            fields["U"] = np.stack([u, 0 * u, 0 * u], axis=1)
            found = values(output(pv.NekReader(FileName=self.write(fields, name=name))))
            self.assertEqual((list(found["Walls"]), found["Period"][0]),
                             ([0, 0, *walls, 0, 0], period), name)

    def test_a_wall_has_the_velocity_of_each_step(self):
        for counter, speed in ((1, 0.5), (2, -0.25)):
            fields = Channel().fields()
            fields["U"][:, 2] += speed * (1 + fields["X"][:, 1]) / 2
            self.write(fields, counter)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 2)))
        for time, speed in ((1, 0.5), (2, -0.25)):
            np.testing.assert_allclose(values(output(reader, time=time))["WallVelocities"][6:12],
                                       [0, 0, 0, 0, 0, speed], atol=1e-7)

    def test_an_average_has_the_mean_of_its_walls(self):
        fields = Channel(roughness=0).fields("XUT")
        for counter in range(1, 9):
            slide = [0.1 * np.cos(counter * np.pi / 4), 0, 0.2 + np.sin(counter * np.pi / 4)]
            self.write({**fields, "U": fields["U"] + np.reshape(slide, (3, 1, 1, 1)),
                        "T": fields["T"] + slide[0]}, counter, real=8)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 8)))
        flow = pv.FlowSetup(reader, Viscosity=0.01, Streamwise="X")

        def check(profiles, means):
            found, walls = arrays(output(profiles)), values(output(means))
            np.testing.assert_allclose(found["WPlus"], 0, atol=1e-8)
            np.testing.assert_allclose(found["ViscousDiffusionPlus"], 0, atol=1e-6)  # k is level
            np.testing.assert_allclose(found["UPlus"] * 0.02**0.5, 1 - (1 - found["Distance"])**2,
                                       atol=1e-8)
            np.testing.assert_allclose(walls["WallVelocities"][6:12], 2 * [0, 0, 0.2], atol=1e-12)
            np.testing.assert_allclose(walls["WallTemperatures"], [1, 3])

        stages = pv.WallProfiles, pv.HomogeneousAverage
        check(*[stage(flow, AverageOverTime=1) for stage in stages])
        files = [str(self.folder / f"sums{n}.npz") for n in range(2)]
        for stage, path in zip(stages, files):
            with self.messages():  # part of a period is not steady
                output(stage(flow, AverageOverTime=1, SumsFile=path, TimeRange=[1, 3]))
        for _ in ("resumed", "complete"):
            check(*[stage(flow, AverageOverTime=1, SumsFile=path)
                    for stage, path in zip(stages, files)])

    def test_variances_and_wall_shear_of_barely_resolved_fields(self):
        for nodes, spiky in ((6, False), (8, False), (6, True)):
            channel = Channel((4, 3, 3), nodes)
            if spiky:  # most of the energy is where elements meet, as when a run is about to fail
                channel.values[1:4, :, :, ::nodes - 1] *= 5
                channel.values[1:4, ::nodes - 1] *= 5
            reader = pv.NekReader(FileName=self.write(channel.fields(), name=f"n{nodes}{spiky}"))
            grid = output(reader)
            found, y = arrays(grid), coordinates(grid)[1]
            variances = channel.plane_moments(y)[1]
            np.testing.assert_allclose(found["Velocity"].var((0, 2), float), variances[:, :3], 5e-3)
            np.testing.assert_allclose(found["Pressure"].var((0, 2), float), variances[:, 3], 5e-3)
            slopes = channel.plane_moments(np.array([-1.0, 1.0]), 1)[0][:, 0]
            with self.messages():  # random numbers have a divergence
                units = values(output(pv.WallUnits(pv.FlowSetup(reader, Viscosity=1e-2))))
            self.assertAlmostEqual(units["FrictionVelocity"] / (1e-2 * abs(slopes).mean())**0.5, 1,
                                   delta=1e-3)

    def test_a_rough_step_between_smooth_ones_gets_advice_that_works(self):
        rough = Channel((4, 3, 3), 6)
        for counter in range(1, 6):
            self.write((rough if counter == 2 else Channel((4, 3, 3), 6, roughness=0)).fields(),
                       counter)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 5)))
        with self.messages() as text:
            output(reader, time=2)
        self.assertIn("run0.f00002 is rougher", text())
        reader.Resolution = list(map(int, text().split("Resolution to ")[1].split(".")[0].split()))
        grid = output(reader, time=2)
        np.testing.assert_allclose(arrays(grid)["Velocity"].var((0, 2), float),
                                   rough.plane_moments(coordinates(grid)[1])[1][:, :3], 5e-3)
        reader.Resolution = [8, 3, 6]
        self.assertEqual(self.assert_holds(reader, rough, 2).GetDimensions(), (8, 3, 6))
        self.assertIn("too few for the variances", summary(reader))

    def test_cells_hold_the_same_values_as_points(self):
        path = self.write(Channel().fields())
        points, cells = (output(pv.NekReader(FileName=path, Centering=centering))
                         for centering in ("Points", "Cells"))
        np.testing.assert_array_equal(arrays(points)["Velocity"], arrays(cells)["Velocity"])
        np.testing.assert_array_equal(coordinates(cells)[1][[0, -1]], [-1, 1])

    def test_a_plane_costs_one_layer_of_elements(self):
        channel = Channel((6, 10, 6))
        path = self.write(channel.fields(), ranges=False, shuffle=1)[0]
        algorithm = pv.NekReader(FileName=path, Resolution=[30, 0, 30]).GetClientSideObject()
        algorithm.UpdateExtent([0, 29, 2, 2, 0, 29])
        before = bytes_read()
        algorithm.UpdateExtent([0, 29, 22, 22, 0, 29])
        self.assertLess(bytes_read() - before, 1.1 * os.path.getsize(path) * 4 / 7 / 10)
        grid = algorithm.GetOutputDataObject(0)
        np.testing.assert_allclose(arrays(grid)["Velocity"],
                                   channel.at(*coordinates(grid))[..., :3], 0, 3e-6)

    def test_three_ranks_give_what_one_does(self):
        for counter in (1, 2):
            fields = nek.turned(Channel(seed=counter, roughness=0.1).fields(), 1)
            self.write(fields, counter, parts=2, shuffle=counter, real=8)
        index = str(nek.write_index(self.folder, "run", 2))
        with self.messages():
            whole = results_of_rank(index)
        ranks = on_ranks(3, results_of_rank, index)[0]
        for n in (0, 1):
            assert_pieces_match([rank[n] for rank in ranks], whole[n])
        self.assertEqual([len(rank[2]) for rank in ranks], 3 * [8 * 125])
        np.testing.assert_array_equal(np.concatenate([rank[2] for rank in ranks]), whole[2])


class Elements(NekCase):

    def test_other_meshes_come_as_their_nodes(self):
        wavy = Channel().fields()
        wavy["X"][:, 1] += 0.1 * np.sin(wavy["X"][:, 0])
        stepped = {key: field[1:] for key, field in Channel((3, 4)).fields().items()}
        for fields, reason, measure, size in ((wavy, "not straight", "Volume", 36),
                                              (stepped, "do not fill", "Area", 10 + 2**0.5)):
            fields = nek.turned(fields, 3)
            reader = pv.NekReader(FileName=self.write(fields, name=measure, real=8, shuffle=1))
            mesh = output(reader)
            self.assertRegex(summary(reader), "for viewing.*" + reason)
            for key, found in (("X", vtk_to_numpy(mesh.GetPoints().GetData())),
                               ("U", point_arrays(mesh)["Velocity"])):
                expected = np.moveaxis(fields[key], 1, -1).reshape(len(found), -1)
                np.testing.assert_array_equal(found, np.pad(expected, ((0, 0), (0, 1)))[:, :3])
            sizes = vtk_to_numpy(output(pv.CellSize(reader)).GetCellData().GetArray(measure))
            self.assertGreater(sizes.min(), 0)
            self.assertAlmostEqual(sizes.sum(), size)
            for grid in ("Cartesian", "Polar"):
                reader.Grid = grid
                self.assert_fails(reader, measure + "0.f00001", "Set Grid")

    def test_the_kind_of_grid_can_change_under_a_filter(self):
        reader = pv.NekReader(FileName=self.write(Channel().fields()))
        magnitude = pv.Calculator(reader, Function="mag(Velocity)")
        for grid, kind in (("Automatic", "Rectilinear"), ("Elements", "Unstructured"),
                           ("Cartesian", "Rectilinear")):
            reader.Grid = grid
            self.assertEqual(output(magnitude).GetClassName(), f"vtk{kind}Grid")
            self.assertIn("Result", point_arrays(output(magnitude)))

    def test_a_moving_mesh(self):
        fields = Channel().fields()
        for counter in range(1, 6):
            self.write({**fields, "X": fields["X"] * (1.1 if counter == 2 else 1)}, counter)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 5)))
        self.assert_fails(reader, "run0.f00002", "Elements", time=2)
        reader = pv.NekReader(FileName=[str(self.folder / f"run0.f0000{n}") for n in (1, 2)])
        self.assertAlmostEqual(output(reader, time=2).GetBounds()[1], 7.7, 5)
        self.assertIn("moves", summary(reader))

    def test_a_step_without_coordinates_has_the_latest_before_it(self):
        fields = Channel().fields("XU")
        wider = {**fields, "X": 1.1 * fields["X"]}
        bare = {"U": fields["U"]}
        paths = [self.write(step, n)[0] for n, step in enumerate((fields, bare, wider, bare), 1)]
        for opened in (paths, [paths[1], paths[3]], paths[1:]):
            reader = pv.NekReader(FileName=opened)
            for time, end in ((2, 7), (4, 7.7)):
                self.assertAlmostEqual(output(reader, time=time).GetBounds()[1], end, 5)
        for counter in range(5, 10):
            self.write(fields, counter)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 9)))
        self.assert_fails(reader, "run0.f00004", "run0.f00003", "Open it alone", time=4)
        np.testing.assert_allclose(values(output(pv.NekReader(FileName=paths[3])))["Period"],
                                   [6.6, 0, 3.3], 1e-6)


class Damage(NekCase):

    def test_a_damaged_file_is_named(self):
        path = pathlib.Path(self.write(Channel().fields())[0])
        sound = path.read_bytes()
        first = 136 + 4 * 24
        damages = (
            (b"", "cut short"), (sound[:100], "cut short"), (sound[:9000], "cut short"),
            (sound[:-4], "cut short"), (sound + b"more", "damaged"), (b"text" + sound[4:], "#std"),
            (sound.replace(b"#std 4", b"#std 5"), "4 or 8"), (sound.replace(b"XUP", b"XPU"), "XPU"),
            (sound.replace(b" 5  5  5", b"99 99 99"), "2 to 32"),
            (sound[:-4000] + bytes(4000), "ends in zeros"),
            (sound[:132] + bytes(4) + sound[136:], "6.54321"),
            (sound[:136] + sound[140:144] + sound[140:], "two elements"),
            (sound[:first] + b"\xff" * 4 + sound[first + 4:], "element 1 has a coordinate"))
        for content, words in damages:
            with self.subTest(words):
                path.write_bytes(content)
                self.assert_fails(pv.NekReader(FileName=str(path)), path, words)

    def test_a_field_of_zeros_is_no_damage(self):
        fields = Channel().fields()
        self.write({**fields, "P": 0 * fields["P"]})
        self.write({key: 0 * fields[key] for key in "UP"}, 2)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 2)))
        for time in (1, 2):
            np.testing.assert_array_equal(arrays(output(reader, time=time))["Pressure"], 0)

    def test_a_damaged_step_spoils_no_other(self):
        channel = Channel()
        self.write(channel.fields())
        parts = {n: self.write(channel.fields("UP"), n, parts=2) for n in range(2, 7)}
        os.remove(parts[2][1])
        os.remove(parts[3][0])
        os.replace(self.write(channel.fields("UP"), 4, "old", time=9, parts=2)[1], parts[4][1])
        os.truncate(parts[6][0], 50)
        self.write(Channel((2, 4, 2)).fields("UP"), 7)
        self.write(channel.fields("U"), 8)
        reader = pv.NekReader(FileName=str(nek.write_index(self.folder, "run", 8)))
        self.assertEqual(list(reader.TimestepValues), list(range(1, 9)))
        for time, *words in ((2, parts[2][1], "missing"), (3, parts[3][0], "missing"),
                             (4, parts[4][1], "another run"), (6, parts[6][0], "cut short"),
                             (7, "run0.f00007", "16 elements"), (8, "run0.f00008", "Pressure")):
            self.assert_fails(reader, *words, time=time)
            self.assert_holds(reader, channel, 5)
        reader.Arrays = ["Velocity"]
        self.assert_holds(reader, channel, 8)

    def test_a_missing_mesh_index_or_file(self):
        path = self.write(Channel().fields("UP"), 2)[0]
        self.assert_fails(pv.NekReader(FileName=path), path, "no mesh")
        index = nek.write_index(self.folder, "other", 1)
        self.assert_fails(pv.NekReader(FileName=str(index)), index, "other%01d.f%05d")
        for text, words in (("firsttimestep: 1", "no line"), ("filetemplate: %s%n", "expected")):
            index.write_text(text)
            self.assert_fails(pv.NekReader(FileName=str(index)), index, words)
        self.write(Channel().fields(), 1)
        self.assert_fails(pv.NekReader(FileName=path, Resolution=[0, -1, 0]), "Resolution")

    def test_a_value_that_is_not_finite_is_reported(self):
        fields = Channel().fields()
        fields["P"][5, 0, 1, 1, 1] = np.nan
        with self.warns("run0.f00001: Pressure"):
            output(pv.NekReader(FileName=self.write(fields)))


class Solver(Case):

    def test_the_channel_of_nek5000(self):
        folder = pathlib.Path(reference("solvers/nek-channel"))
        facts = json.loads((folder / "expected.json").read_text())
        reader = pv.NekReader(FileName=str(folder / facts["open"]))
        profiles = pv.WallProfiles(pv.FlowSetup(reader, Viscosity=facts["setup"]["viscosity"]))
        for step in facts["snapshots"]:
            found = values(output(profiles, time=step["time"]))
            np.testing.assert_allclose(
                [found["ReTau"], found["BulkVelocityPlus"] * found["FrictionVelocity"]],
                [step["solver"]["re_tau_from_drag"], 1], 1e-4)
            grid = output(reader, time=step["time"])
            fields = arrays(grid)
            for name, point in step["points"].items():
                # Six samples of an element give its polynomial again.
                chosen, weights = [], []
                for axis, line, at in zip("xyz", coordinates(grid), point["xyz"]):
                    edges = facts["grid"]["element_edges"][axis]
                    own = np.flatnonzero(np.searchsorted(edges, line) == np.searchsorted(edges, at))
                    chosen.append(own[np.linspace(0, len(own) - 1, 6).round().astype(int)])
                    near = line[chosen[-1]]
                    weights.append(lagrange((near - at) / np.ptp(near), np.zeros(1))[0])
                for key, expected in step["solver"]["points"][name].items():
                    block = fields[key.title()][np.ix_(*chosen[::-1])]
                    np.testing.assert_allclose(np.einsum("kji...,i,j,k", block, *weights), expected,
                                               0, 1e-5, err_msg=name)

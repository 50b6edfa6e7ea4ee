"""NekReader on pipes, against Newton's method in NumPy and against Nek5000's own figures."""
import json
import pathlib

import numpy as np
from matplotlib.image import imread
from vtkmodules.util.numpy_support import vtk_to_numpy

from flows import number_after
from nek_cases import lagrange, read_fields, values_at
from support import (ROOT, arrays, assert_pieces_match, centres, on_ranks, output, pv, reference,
                     run, shape_of, snapshot, summary, values, xvfb)
from test_nek import NekCase

import make_nek_sample
import nek_format as nek

LOCAL = nek.lobatto(6)


def points_of(grid):
    return vtk_to_numpy(grid.GetPoints().GetData()).reshape(*shape_of(grid), 3)


def pipe(roughness=0.0, core=True, layers=2):
    """Poiseuille flow along z in a pipe of radius 1, and noise that is continuous and periodic."""
    nodes = nek.drawn_out(nek.round_section([0.6, 0.85, 1], 2, LOCAL, core),
                          nek.line_nodes(np.linspace(0, 3, layers + 1), LOCAL))
    x, y, z = nodes.swapaxes(0, 1)
    keys = np.round(np.stack([x, y, np.round(z, 9) % 3], -1).reshape(-1, 3), 7) + 0.0
    same = np.unique(keys, axis=0, return_inverse=True)[1].reshape(x.shape)
    noise = np.random.default_rng(0).normal(0, roughness, (4, same.max() + 1))[:, same]
    noise[2] += 1
    noise *= 1 - x * x - y * y
    return {"X": nodes, "U": noise[:3].swapaxes(0, 1), "T": 2 + noise[3][:, None]}


def results_of_rank(path):
    reader = pv.NekReader(FileName=path)
    grid = output(reader)
    profiles = pv.WallProfiles(pv.FlowSetup(reader, Viscosity=0.01))
    return {**snapshot(grid), "origin": grid.GetExtent()[4::-2]}, snapshot(output(profiles))


class Pipes(NekCase):

    def assert_exact(self, grid, fields, error, count=150):
        points = points_of(grid).reshape(-1, 3)
        chosen = np.random.default_rng(1).choice(len(points), count)
        names = {"U": "Velocity", "P": "Pressure", "T": "Temperature"}
        keys = [key for key in names if key in fields]
        found = np.hstack([arrays(grid)[names[key]].reshape(len(points), -1) for key in keys])
        stored = np.concatenate([fields[key] for key in keys], axis=1)
        np.testing.assert_allclose(found[chosen], values_at(fields["X"], stored, points[chosen]), 0,
                                   error)

    def test_a_pipe_on_any_axis_and_off_the_origin(self):
        for shift in range(3):
            fields = pipe(0.1)
            fields["X"] = np.roll(fields["X"], shift, 1) + np.reshape([2, -1, 0.5], (3, 1, 1, 1))
            fields["U"] = np.roll(fields["U"], shift, 1)
            fields = nek.turned(fields, shift)
            path = self.write(fields, name="xyz"[shift], real=8, shuffle=1, parts=2)
            reader = pv.NekReader(FileName=path, Resolution=np.roll([0, 40, 12], shift).tolist())
            grid = output(reader)
            self.assert_exact(grid, fields, 1e-10, 60)
            found = values(grid)
            np.testing.assert_allclose(found["Period"], np.roll([0, 2 * np.pi, 3], shift))
            np.testing.assert_array_equal(found["Walls"], np.roll([0, 1, 0, 0, 0, 0], 2 * shift))
            np.testing.assert_allclose(found["WallPositions"][2 * shift + 1], 1, 1e-6)
            np.testing.assert_allclose(found["WallTemperatures"], 2)

    def test_cylinders_that_turn_the_same_way_are_walls(self):
        nodes = pipe(core=False)["X"]
        x, y, _ = nodes.swapaxes(0, 1)
        for counter, b in enumerate((1, 0.9, 0.36, 0.1, 0)):  # u_theta = r + b / r
            rate = 1 + b / (x * x + y * y)
            fields = {"X": nodes, "U": np.stack([-y * rate, x * rate, 0 * x], 1)}
            found = values(output(pv.NekReader(FileName=self.write(fields, counter))))
            np.testing.assert_array_equal(found["Walls"], [1, 1, 0, 0, 0, 0])
            np.testing.assert_allclose(found["WallVelocities"][[1, 4]], [0.6 + b / 0.6, 1 + b],
                                       1e-4)

    def test_poiseuille_flow_needs_only_its_viscosity(self):
        fields = pipe()
        del fields["T"]
        reader = pv.NekReader(FileName=self.write(fields))
        found = values(output(pv.WallProfiles(pv.FlowSetup(reader, Viscosity=0.01))))
        np.testing.assert_allclose(
            [found["ReTau"], found["BulkVelocityPlus"] * found["FrictionVelocity"]],
            [200**0.5, 0.5], 1e-4)

    def test_variances_of_a_barely_resolved_pipe(self):
        path = self.write(pipe(0.1))
        grid = output(pv.NekReader(FileName=path))
        # The sampling's error falls at least as the square of the spacing.
        fine = output(pv.NekReader(FileName=path, Resolution=[0, 8 * 101, 2 * 61]))
        found, expected = (arrays(data)["Velocity"][..., 2].var((0, 1), float)
                           for data in (grid, fine))
        np.testing.assert_allclose(found, expected, 5e-3)

    def test_an_annulus_whose_inner_wall_turns(self):
        nodes = pipe(core=False)["X"]
        x, y, _ = nodes.swapaxes(0, 1)
        rate = (1 / (x * x + y * y) - 1) / (1 / 0.36 - 1)
        fields = {"X": nodes, "U": np.stack([-y * rate, x * rate, 0 * x], 1)}
        grid = output(pv.NekReader(FileName=self.write(fields, real=8)))
        self.assert_exact(grid, fields, 1e-10, 40)
        np.testing.assert_allclose(values(grid)["WallPositions"][:2], [0.6, 1], 1e-6)
        np.testing.assert_allclose(values(grid)["WallVelocities"][:6], [0, 0.6, 0, 0, 0, 0], 1e-5)

    def test_a_disc_in_two_dimensions(self):
        nodes = nek.round_section([0.6, 1], 2, LOCAL)
        turning = nodes[:, ::-1] * np.reshape([-1, 1], (2, 1, 1, 1))
        grid = output(pv.NekReader(FileName=self.write(nek.turned({"X": nodes, "U": turning}, 1))))
        np.testing.assert_allclose(arrays(grid)["Velocity"], np.cross([0, 0, 1], points_of(grid)),
                                   0, 2e-6)

    def test_what_is_only_nearly_a_pipe_comes_as_elements(self):
        for name, reason in (("oval", "no circle"), ("cone", "not drawn out"), ("gap", "disc")):
            fields = pipe()
            x, _, z = fields["X"].swapaxes(0, 1)
            x *= {"oval": 1.02, "cone": 1 + 0.01 * z, "gap": 1}[name]
            if name == "gap":
                outside = np.hypot(x, fields["X"][:, 1]).min((1, 2, 3)) > 0.1
                fields = {key: field[outside] for key, field in fields.items()}
            reader = pv.NekReader(FileName=self.write(fields, name=name))
            self.assertTrue(output(reader).IsA("vtkUnstructuredGrid"))
            self.assertIn(reason, summary(reader))

    def test_three_ranks_give_what_one_does(self):
        fields = nek.turned(pipe(0.05), 1)
        del fields["T"]
        path = self.write(fields, real=8, parts=2, shuffle=1)
        with self.messages():
            whole = results_of_rank(path)
        ranks = on_ranks(3, results_of_rank, path)[0]
        for n in (0, 1):
            assert_pieces_match([rank[n] for rank in ranks], whole[n])

    def test_the_pipes_of_nek5000(self):
        for name in ("nek-pipe", "nek-pipe-heated"):
            folder = pathlib.Path(reference("solvers/" + name))
            facts = json.loads((folder / "expected.json").read_text())
            step, = facts["snapshots"]
            reader = pv.NekReader(FileName=str(folder / facts["open"]))
            fields = read_fields([folder / file["name"] for file in step["files"]])
            self.assert_exact(output(reader), fields, 1e-6)
            for key, point in step["points"].items():
                for array, expected in step["solver"]["points"][key].items():
                    found = self.between_samples(reader.FileName[0], array.title(), point["xyz"])
                    np.testing.assert_allclose(found, expected, 0, 1e-5, err_msg=key)
            profiles = output(
                pv.WallProfiles(pv.FlowSetup(reader, Viscosity=facts["setup"]["viscosity"])))
            found = values(profiles)
            np.testing.assert_allclose(
                [found["ReTau"], found["BulkVelocityPlus"] * found["FrictionVelocity"]],
                [step["solver"]["re_tau_from_drag"], 1], 2e-4)

    def between_samples(self, path, name, point):
        """The cubic through the nearest samples of a fine grid, of which only those are read."""
        if getattr(self, "fine", [None])[0] != path:
            self.fine = path, pv.NekReader(FileName=path, Resolution=[300, 600, 400])
        reader = self.fine[1].GetClientSideObject()
        reader.UpdateExtent([0, 0, 0, 0, 0, 0])
        described = values(reader.GetOutputDataObject(0))
        lines = [described["CellCentersX"]] + [centres(described["CellFaces" + a]) for a in "YZ"]
        angle = (np.arctan2(point[1], point[0]) - lines[1][0]) % (2 * np.pi) + lines[1][0]
        place = [np.hypot(*point[:2]), angle, point[2]]
        firsts = [np.searchsorted(line, at) - 2 for line, at in zip(lines, place)]
        reader.UpdateExtent([int(first + n) for first in firsts for n in (0, 3)])
        near = [line[first:first + 4] - at for line, first, at in zip(lines, firsts, place)]
        weights = [lagrange(offsets / np.ptp(offsets), np.zeros(1))[0] for offsets in near]
        return np.einsum("kji...,i,j,k", arrays(reader.GetOutputDataObject(0))[name], *weights)

    def test_the_example(self):
        printed = run([*xvfb(), "pvpython", ROOT / "Examples/nek_pipe.py"], cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        self.assertAlmostEqual(number_after("ReTau", printed) / make_nek_sample.RE_TAU, 1,
                               delta=2e-3)
        scene = imread(self.folder / "nek_pipe.png")[:, :800, :3]
        self.assertGreater(np.mean(np.ptp(scene, axis=2) > 0.2), 0.03)  # the coloured vortices

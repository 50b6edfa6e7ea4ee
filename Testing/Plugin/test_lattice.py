"""FlowSetup finds the lattice of any container, and copies the values onto it."""
import itertools
import pathlib

import numpy as np
from vtkmodules.vtkCommonDataModel import VTK_QUAD, VTK_VOXEL, vtkImageData
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from flows import channel, channel_setup, stretched
from meshes import add_arrays, blocks, source_of, structured, unstructured
from support import (Case, arrays, assert_pieces_match, centres, coordinates, mesh, on_ranks,
                     output, pv, snapshot, summary, values, vectors)

AXES = [np.linspace(0, 2 * np.pi, 9), stretched(13), np.linspace(0, np.pi, 7)]
CENTRES = [centres(axis) for axis in AXES]
ON_CELLS, ON_POINTS = channel(*CENTRES), channel(*AXES)
RE_TAU = 20  # a wall slope of 2, and a viscosity of 0.005


def write(path, grid):
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetDataModeToBinary()
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.Write()
    return str(path)


def from_files(folder):
    """Each file is read by one rank."""
    taken = {}
    for name, centering in itertools.product(("cells", "points"), ("Keep", "Points", "Cells")):
        reader = pv.XMLUnstructuredGridReader(FileName=str(pathlib.Path(folder, name + ".vtu")))
        setup = channel_setup(reader, Centering=centering)
        vortices = pv.StrainInvariants(setup)
        taken[name, centering] = snapshot(output(vortices))
        taken[name, centering]["cells"] = output(setup).GetNumberOfCells()
        ranks = pv.servermanager.vtkProcessModule.GetProcessModule()
        algorithm = vortices.GetClientSideObject()
        algorithm.UpdatePiece(ranks.GetPartitionId(), ranks.GetNumberOfLocalPartitions(), 1)
        taken[name, centering, "ghosts"] = snapshot(algorithm.GetOutputDataObject(0))
    return taken


class Containers(Case):

    def assert_lattice(self, data, expected, axes=AXES):
        setup = channel_setup(source_of(data))
        grid = output(setup)
        self.assertTrue(grid.IsA("vtkRectilinearGrid"))
        self.assertTrue(grid.GetCellData().GetScalars() or grid.GetPointData().GetScalars())
        np.testing.assert_array_equal(arrays(grid)["U"], expected)
        for found, axis in zip(coordinates(grid), axes):
            np.testing.assert_allclose(found, axis, atol=5e-7)
        self.assertAlmostEqual(values(output(pv.WallUnits(setup)))["ReTau"], RE_TAU, places=3)

    def test_any_order_precision_and_sharing_of_points(self):
        for options in ({}, {"kind": VTK_VOXEL}, {"separate": True}, {"dtype": np.float64}):
            self.assert_lattice(unstructured(AXES, {"U": ON_CELLS}, **options), ON_CELLS)
            self.assert_lattice(unstructured(AXES, points={"U": ON_POINTS}, **options), ON_POINTS)
        noise = np.random.default_rng(1).normal(size=(ON_POINTS.size // 3, 3))
        self.assert_lattice(
            unstructured(AXES, {"U": ON_CELLS}, dtype=float, move=lambda p: p + 1e-9 * noise),
            ON_CELLS)

    def test_structured_grids_with_their_indices_in_any_order(self):
        for order in itertools.permutations(range(3)):
            self.assert_lattice(structured(AXES, {"U": ON_CELLS}, order=order), ON_CELLS)
        self.assert_lattice(structured(AXES, points={"U": ON_POINTS}, order=(2, 0, 1)), ON_POINTS)

    def test_blocks_are_joined_and_patches_left_out(self):
        x, y, z = AXES
        patch = unstructured([x, y, z[:1]], {"U": 9 + ON_CELLS[:1]}, kind=VTK_QUAD)
        self.assert_lattice(
            blocks(patch, structured([x, y[5:], z], {"U": ON_CELLS[:, 5:]}),
                   blocks(unstructured([x, y[:6], z], {"U": ON_CELLS[:, :5]})), unstructured(AXES)),
            ON_CELLS)

    def test_the_cells_values_are_the_solvers(self):
        both = {"cells": {"U": ON_CELLS.astype(np.float32)}, "points": {"U": 2 * ON_POINTS}}
        grid = output(channel_setup(source_of(unstructured(AXES, **both))))
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), 0)
        self.assertEqual(arrays(grid)["U"].dtype, np.float32)
        twins = output(self.grid(AXES, True, U=ON_CELLS))
        add_arrays(twins.GetPointData(), {"U": 2 * ON_POINTS})
        twins.GetPointData().SetActiveVectors("U")
        self.assertAlmostEqual(
            values(output(pv.WallUnits(channel_setup(source_of(twins)))))["ReTau"], RE_TAU)

    def test_absent_cells_are_solid_and_their_faces_walls(self):
        axes = [np.linspace(0, 4, 9), np.linspace(0, 2, 13), np.zeros(1)]
        x, y, _ = mesh(centres(axes[0]), centres(axes[1]), axes[2])
        fluid = (x > 1) | (y > 1)

        def velocity(x, y):
            return vectors(np.where(x < 1.2, np.maximum(y - 1, 0) * (2 - y), y * (2 - y)), 0, 0)

        for data in ({"cells": {"U": velocity(x,
                                              y)}}, {"points": {"U": velocity(*mesh(*axes)[:2])}}):
            setup = channel_setup(source_of(unstructured(axes, kind=VTK_QUAD, keep=fluid, **data)),
                                  PeriodicAxes="None")
            if "cells" in data:
                np.testing.assert_array_equal(arrays(output(setup))["Fluid"], fluid)
            for station, height, slope in ((0.5, 0.5, 1), (3, 1, 2)):
                found = values(output(pv.WallProfiles(setup, Station=station)))
                self.assertAlmostEqual(found["OuterLength"], height)
                self.assertAlmostEqual(found["FrictionVelocity"]**2, 0.005 * slope)

    def test_an_image_that_is_flipped_or_turned(self):
        axes = [np.arange(8) * 0.5, np.linspace(0, 2, 11), np.arange(6) * 0.5]
        velocity = channel(*axes)
        flipped, turned = vtkImageData(), vtkImageData()
        flipped.SetDimensions(8, 11, 6)
        flipped.SetSpacing(0.5, 0.2, 0.5)
        flipped.SetOrigin(0, 2, 0)
        flipped.SetDirectionMatrix(1, 0, 0, 0, -1, 0, 0, 0, 1)
        add_arrays(flipped.GetPointData(), {"U": velocity[:, ::-1]})
        turned.SetDimensions(11, 8, 6)
        turned.SetSpacing(0.2, 0.5, 0.5)
        turned.SetDirectionMatrix(0, 1, 0, 1, 0, 0, 0, 0, 1)
        add_arrays(turned.GetPointData(), {"U": velocity.transpose(0, 2, 1, 3)})
        plain = channel_setup(self.grid(axes, U=velocity), PeriodicAxes="None")
        expected = arrays(output(pv.StrainInvariants(plain)))
        for image, rows in ((flipped, slice(None, None, -1)), (turned, slice(None))):
            setup = channel_setup(source_of(image), PeriodicAxes="None")
            found = output(pv.StrainInvariants(setup))
            self.assertTrue(found.IsA("vtkImageData"))
            np.testing.assert_allclose(arrays(found)["Q"][:, rows], expected["Q"], atol=1e-12)
        self.assert_fails(pv.StrainInvariants(source_of(turned)), "direction matrix", "FlowSetup")

    def test_a_mesh_that_is_not_cartesian_is_refused_with_the_place(self):

        def bent(points):
            points[np.argmin(((points - [np.pi, 1, np.pi / 2])**2).sum(1)), 0] += 0.125
            return points

        x, y, z = AXES
        hanging = blocks(structured([x[:5], y, z], {"U": ON_CELLS[..., :4, :]}),
                         structured([x[4:], y[::2], z], {"U": ON_CELLS[:, ::2, 4:]}))
        for data, words in ((unstructured(AXES, {"U": ON_CELLS}, move=bent), ["0.125 along x"]),
                            (hanging, ["another cell ends"])):
            self.assert_fails(pv.FlowSetup(source_of(data)), "not Cartesian", "cell at (", *words)
        whole = source_of(unstructured(AXES, {"U": ON_CELLS}))
        self.assert_fails(pv.FlowSetup(pv.Tetrahedralize(whole)), "4 corners")
        self.assert_fails(pv.FlowSetup(pv.ExtractSurface(whole)), "is flat along")
        self.assert_fails(pv.FlowSetup(pv.CellCenters(whole)), "no cells")
        self.assert_fails(pv.FlowSetup(pv.WallLaw()), "vtkTable")
        with self.warns("'U'", "Extract Block"):
            output(
                pv.FlowSetup(
                    source_of(blocks(*[unstructured(AXES, {"U": n * ON_CELLS}) for n in (1, 2)]))))

    def test_the_lattice_of_a_series_is_found_once(self):
        files = [
            write(self.folder / f"step{n}.vtu",
                  unstructured(AXES, {"U": (n + 1) * ON_CELLS}, seed=n // 2)) for n in range(3)
        ]
        setup = channel_setup(pv.XMLUnstructuredGridReader(FileName=files))
        for time, anew in ((0, True), (1, False), (2, True)):
            np.testing.assert_array_equal(
                arrays(output(setup, time=time))["U"], (time + 1) * ON_CELLS)
            self.assertEqual("lattice was found" in summary(setup), anew)

    def test_ranks_get_boxes_and_the_serial_result(self):
        x, y, _ = mesh(*CENTRES)
        keep = (x > 2) | (y > 0.5)
        write(self.folder / "cells.vtu", unstructured(AXES, {"U": ON_CELLS}, keep=keep))
        write(self.folder / "points.vtu", unstructured(AXES, points={"U": ON_POINTS},
                                                       separate=True))
        serial = from_files(self.folder)
        for ranks in (3, 4):
            results, printed = on_ranks(ranks, from_files, str(self.folder))
            self.assertNotIn("ERR", printed)
            for key, whole in serial.items():
                assert_pieces_match([result[key] for result in results], whole, key)
                if "cells" in whole:
                    self.assertLess(max(r[key]["cells"] for r in results),
                                    1.5 * whole["cells"] / ranks)

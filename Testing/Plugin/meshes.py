"""A lattice in the containers that solvers write."""
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, VTK_QUAD, VTK_VOXEL, vtkCellArray,
                                           vtkMultiBlockDataSet, vtkStructuredGrid,
                                           vtkUnstructuredGrid)

from support import mesh, pv

CORNERS = {
    VTK_HEXAHEDRON: [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1),
                     (0, 1, 1)], VTK_VOXEL: [(i, j, k) for k in (0, 1) for j in (0, 1)
                                             for i in (0, 1)], VTK_QUAD: [(0, 0, 0), (1, 0, 0),
                                                                          (1, 1, 0), (0, 1, 0)]
}


def add_arrays(attributes, fields, picks=slice(None)):
    for name, field in fields.items():
        array = numpy_to_vtk(np.ascontiguousarray(field.reshape(-1, *field.shape[3:])[picks]), 1)
        array.SetName(name)
        attributes.AddArray(array)


def points_of(positions, dtype):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.ascontiguousarray(positions, dtype), 1))
    return points


def unstructured(axes, cells=None, points=None, kind=VTK_HEXAHEDRON, keep=None, dtype=np.float32,
                 separate=False, move=None, seed=0):
    """Cells in random order. `keep` masks them, and `separate` gives each its own points."""
    positions = np.stack(mesh(*axes), -1).reshape(-1, 3)
    positions = move(positions) if move else positions
    nx, ny, _ = map(len, axes)
    i, j, k = (n.ravel() for n in mesh(*[np.arange(max(len(axis) - 1, 1)) for axis in axes]))
    order = np.random.default_rng(seed).permutation(len(i))
    order = order if keep is None else order[keep.ravel()[order]]
    first = (i + nx * (j + ny * k))[order]
    corners = first[:, None] + [a + nx * (b + ny * c) for a, b, c in CORNERS[kind]]
    picks = corners.ravel() if separate else slice(None)
    ids = np.arange(corners.size) if separate else corners.ravel()
    grid, connectivity = vtkUnstructuredGrid(), vtkCellArray()
    connectivity.SetData(corners.shape[1], numpy_to_vtkIdTypeArray(ids.astype(np.int64), 1))
    grid.SetPoints(points_of(positions[picks], dtype))
    grid.SetCells(kind, connectivity)
    add_arrays(grid.GetCellData(), cells or {}, order)
    add_arrays(grid.GetPointData(), points or {}, picks)
    return grid


def structured(axes, cells=None, points=None, order=(0, 1, 2)):
    """A vtkStructuredGrid whose indices run along the axes in that order."""

    def turned(field):
        return field.transpose(*[2 - axis for axis in order[::-1]], *range(3, field.ndim))

    grid = vtkStructuredGrid()
    grid.SetDimensions(*[len(axes[axis]) for axis in order])
    grid.SetPoints(points_of(turned(np.stack(mesh(*axes), -1)).reshape(-1, 3), np.float64))
    for attributes, fields in ((grid.GetCellData(), cells), (grid.GetPointData(), points)):
        add_arrays(attributes, {name: turned(field) for name, field in (fields or {}).items()})
    return grid


def o_grid(around=32, layers=14, planes=np.linspace(0, 4, 9), round_from=1.0):
    """The corners of a pipe's hexahedra, [cell, 8, 3]: a square core and four blocks around it.

    The pipe lies along x with the radius 1. Layers beyond the share `round_from` are circles.
    """
    side = np.linspace(-1, 1, around // 4 + 1)
    core = 0.4 * (side[:, None] * 1j + side)
    depth = np.tanh(1.8 * np.linspace(0, 1, layers + 1)) / np.tanh(1.8)
    rim, blend = np.exp(0.25j * np.pi * side)[:, None], np.minimum(depth / round_from, 1)
    outer = (1 - blend) * core[:, -1:] + blend * (0.6 + 0.4 * np.maximum(depth, round_from)) * rim
    quads = np.concatenate([
        np.stack([z[:-1, :-1], z[:-1, 1:], z[1:, 1:], z[1:, :-1]], -1).reshape(-1, 4)
        for z in [core] + [outer * 1j**n for n in range(4)]
    ])
    along = np.repeat(np.stack([planes[:-1], planes[1:]], -1), 4, -1)[:, None]
    across = np.tile(quads, 2)
    return np.stack(np.broadcast_arrays(along, across.real, across.imag), -1).reshape(-1, 8, 3)


def hexahedra(corners, cells=None, points=None):
    """A mesh of these cells, each with its own points. Fields are indexed [cell] or [point]."""
    grid, lists = vtkUnstructuredGrid(), vtkCellArray()
    grid.SetPoints(points_of(corners.reshape(-1, 3), np.float64))
    lists.SetData(8, numpy_to_vtkIdTypeArray(np.arange(8 * len(corners)), 1))
    grid.SetCells(VTK_HEXAHEDRON, lists)
    for attributes, fields in ((grid.GetCellData(), cells), (grid.GetPointData(), points)):
        add_arrays(attributes, {name: field[None, None] for name, field in (fields or {}).items()})
    return grid


def blocks(*parts):
    composite = vtkMultiBlockDataSet()
    for index, part in enumerate(parts):
        composite.SetBlock(index, part)
    return composite


def source_of(data):
    """A stage whose output is this data object."""
    producer = pv.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer

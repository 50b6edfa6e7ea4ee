"""NumPy arrays into and out of ParaView's pipeline.

    source = wallflow.grid(x, y, z, U=velocity)
    profiles = WallProfiles(FlowSetup(source, Viscosity=1e-4))
    u_plus = wallflow.arrays(profiles)["UPlus"]
    re_tau = wallflow.values(profiles)["ReTau"]

The results are complete on any number of ranks. Under `pvbatch --symmetric`, every rank must make
the same calls, and every rank gets the result.
"""
import base64
import numbers
from typing import Any, Dict, List, Optional, Tuple

import numpy as np
from paraview import servermanager
from vtkmodules.util.numpy_support import get_vtk_array_type, vtk_to_numpy
from vtkmodules.util.vtkConstants import VTK_TABLE
from vtkmodules.vtkCommonCore import vtkCharArray, vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkRectilinearGrid
from vtkmodules.vtkParallelCore import vtkCommunicator

__all__ = ["arrays", "coordinates", "grid", "values"]

# The enumerations of wallflow::Collection.
_VALUES, _POINTS, _CELLS, _POINT_PLACES, _CELL_PLACES, _LINES = range(6)
_ONLY_VALUES, _WITH_ARRAYS, _ONLY_PLACES = range(3)
# A grid goes to other processes in parts, since each is copied several times on its way.
_PART_BYTES = 3 << 22
# What VTK reads in one message.
_MOST_SENT_BYTES = 2**31 - 1

Arrays = Dict[str, np.ndarray]


def grid(x: Any, y: Any, z: Any, cells: bool = False, **arrays: Any) -> Any:
    """A source with a rectilinear grid and copies of the arrays.

    x, y and z are the places of the samples along each axis, or with `cells` the faces around them.
    Each array is indexed [z, y, x] and then by component. An axis of one sample may be left out.
    """
    if not isinstance(cells, (bool, np.bool_, numbers.Integral)):
        raise TypeError("cells must be True or False. Arrays go by name, as in U=velocity.")
    data = vtkRectilinearGrid()
    lines = [_line(name, line) for name, line in zip("xyz", (x, y, z))]
    data.SetDimensions(*map(len, lines))
    for name, line in zip("XYZ", lines):
        getattr(data, f"Set{name}Coordinates")(_to_vtk(line, len(line)))
    points = tuple(len(line) for line in reversed(lines))
    for name, given in arrays.items():
        samples = _samples(name, _numbers(name, given), points, bool(cells))
        array = _to_vtk(samples, int(np.prod(_shape(points, bool(cells)))))
        array.SetName(name)
        (data.GetCellData() if cells else data.GetPointData()).AddArray(array)

    proxy = _new_proxy("wallflow", "NumPyGrid")
    controller = servermanager.ParaViewPipelineController()
    controller.SMController.InitializeProxy(proxy)
    proxy.UpdateVTKObjects()
    if _is_symmetric() or not (servermanager.ActiveConnection.IsRemote() or
                               servermanager.ActiveConnection.GetNumberOfDataPartitions() > 1):
        source = proxy.GetClientSideObject()
        source.GetInformation().Set(vtkDataObject.DATA_OBJECT(), data)
        source.Modified()
    else:
        _send(data, proxy)
    proxy.UpdatePipelineInformation()
    controller.SMController.RegisterPipelineProxy(proxy)
    return servermanager._getPyProxy(proxy)


def arrays(stage: Any, port: int = 0, time: Optional[float] = None) -> Arrays:
    """Copies of a table's columns, or of the point and cell arrays of any other output.

    Those of a structured grid are indexed [z, y, x] and then by component. Where a cell array has
    the name of a point array, the latter is "NAME (points)". Without a `time`, the stage stays at
    the time that it has.
    """
    parts, points = _collect(stage, port, time, _WITH_ARRAYS)
    found = {name + " (points)" * (name in parts[_CELLS]): _shaped(array, points, False)
             for name, array in parts[_POINTS].items()}
    found.update((name, _shaped(array, points, True)) for name, array in parts[_CELLS].items())
    return found


def values(stage: Any, port: int = 0, time: Optional[float] = None) -> Dict[str, Any]:
    """An output's single values: each a number or a text, or an array if there are several."""
    found = _collect(stage, port, time, _ONLY_VALUES)[0][_VALUES]
    return {name: array.item() if array.size == 1 else array
            for name, array in found.items() if name != "ArrayRecords"}


def coordinates(stage: Any, port: int = 0,
                time: Optional[float] = None) -> Tuple[np.ndarray, np.ndarray, np.ndarray]:
    """x, y and z: the axes of a rectilinear grid as `grid` takes them, or else of every point."""
    parts, points = _collect(stage, port, time, _ONLY_PLACES)
    if parts[_LINES]:
        return parts[_LINES]["X"], parts[_LINES]["Y"], parts[_LINES]["Z"]
    if not parts[_POINT_PLACES]:
        raise ValueError("That output has no coordinates. It is a table, empty, or several grids.")
    places = _shaped(parts[_POINT_PLACES]["Place"], points, False)
    return places[..., 0], places[..., 1], places[..., 2]


def _numbers(name: str, given: Any) -> np.ndarray:
    """Masked values become NaN."""
    array = np.asanyarray(given)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, but its type is {array.dtype}.")
    if np.ma.is_masked(array):
        return np.ma.filled(array if array.dtype.kind == "f" else array.astype(float), np.nan)
    return np.asarray(array)


def _line(name: str, given: Any) -> np.ndarray:
    line = np.atleast_1d(_numbers(name, given))
    if line.ndim != 1 or line.size == 0:
        raise ValueError(f"{name} must list the places along one axis, but has the shape "
                         f"{line.shape}.")
    line = line if line.dtype.kind == "f" else line.astype(float)
    steps = np.diff(line)
    if not np.isfinite(line).all() or not ((steps > 0).all() or (steps < 0).all()):
        raise ValueError(f"{name} must be finite, and either increase or decrease throughout.")
    return line


def _shape(points: Tuple[int, ...], cells: bool) -> Tuple[int, ...]:
    return tuple(max(count - 1, 1) for count in points) if cells else points


def _fits(array: np.ndarray, shape: Tuple[int, ...]) -> bool:
    """Whether the array has the shape, with or without its flat axes, and then components."""
    for axes in (shape, tuple(count for count in shape if count > 1)):
        rest = array.shape[len(axes):]
        if array.shape[:len(axes)] == axes and array.size > 0 and (len(rest) < 2 or rest == (3, 3)):
            return True
    return False


def _samples(name: str, array: np.ndarray, points: Tuple[int, ...], cells: bool) -> np.ndarray:
    shape = _shape(points, cells)
    if _fits(array, shape):
        return array
    advice = ""
    if _fits(array, _shape(points, not cells)):
        advice = (" With cells=True, x, y and z are the faces: one more than the samples."
                  if cells else " If x, y and z are the faces of cells, set cells=True.")
    elif _fits(array, shape[::-1]):
        advice = " It seems to be indexed [x, y, z]: pass np.swapaxes(array, 0, 2)."
    elif array.ndim > 1 and _fits(np.moveaxis(array, 0, -1), shape):
        advice = " The components seem to come first: pass np.moveaxis(array, 0, -1)."
    raise ValueError(f"{name} has the shape {array.shape}, but the grid's "
                     f"{'cells' if cells else 'points'} need {shape}, indexed [z, y, x], and then "
                     f"any components.{advice}")


def _to_vtk(array: np.ndarray, tuples: int) -> Any:
    """One copy, which also settles the order of the axes and of the bytes."""
    kind = array.dtype.newbyteorder("=")
    if kind.kind == "f":
        kind = np.dtype(np.float32 if kind.itemsize <= 4 else np.float64)
    copy = vtkDataArray.CreateDataArray(get_vtk_array_type(np.uint8 if kind.kind == "b" else kind))
    copy.SetNumberOfComponents(array.size // tuples)
    copy.SetNumberOfTuples(tuples)
    vtk_to_numpy(copy).reshape(array.shape)[...] = array
    return copy


def _to_numpy(array: Any) -> np.ndarray:
    if array.IsA("vtkDataArray") and not array.IsA("vtkBitArray"):
        return vtk_to_numpy(array).copy()
    items = [array.GetVariantValue(n) for n in range(array.GetNumberOfValues())]
    flat = np.array([item.ToDouble() if item.IsNumeric() else item.ToString() for item in items])
    components = array.GetNumberOfComponents()
    return flat.reshape(-1, components) if components > 1 else flat


def _shaped(array: np.ndarray, points: Tuple[int, ...], cells: bool) -> np.ndarray:
    return array.reshape(_shape(points, cells) + array.shape[1:]) if all(points) else array


def _is_symmetric() -> bool:
    return bool(servermanager.vtkProcessModule.GetProcessModule().GetSymmetricMPIMode())


def _new_proxy(group: str, name: str, session: Any = None) -> Any:
    proxy = servermanager.CreateProxy(group, name, session)
    if proxy is None:
        raise RuntimeError("The WallFlow plugin is not loaded in this session. Call LoadPlugin.")
    return proxy


def _send(data: Any, proxy: Any) -> None:
    if data.GetActualMemorySize() * 1024 > _MOST_SENT_BYTES:
        raise ValueError("At most 2 GiB of arrays can be sent to other processes. Run the script "
                         "with pvpython or pvbatch --symmetric.")
    buffer = vtkCharArray()
    vtkCommunicator.MarshalDataObject(data, buffer)
    stream = vtk_to_numpy(buffer)
    for start in [*range(0, len(stream), _PART_BYTES), len(stream)]:  # an empty part ends it
        part = base64.b64encode(stream[start:start + _PART_BYTES].tobytes()).decode()
        proxy.GetProperty("Part").SetElement(0, part)
        proxy.UpdateProperty("Part", 1)


def _output_of(stage: Any, port: int) -> Tuple[Any, int]:
    if not isinstance(stage, servermanager.SourceProxy):
        raise TypeError(f"stage must be a source or a filter, not {type(stage).__name__}.")
    count = stage.SMProxy.GetNumberOfOutputPorts()
    if not isinstance(port, numbers.Integral):
        raise TypeError(f"port must be a whole number, not {port!r}.")
    if not 0 <= port < count:
        raise IndexError(f"{stage.GetXMLLabel()} has no port {port}; its last is {count - 1}.")
    return stage.SMProxy, int(port or stage.Port)


def _collect(stage: Any, port: int, time: Optional[float],
             detail: int) -> Tuple[List[Arrays], Tuple[int, ...]]:
    """The parts of a wallflow::Collection, and the points of its lattice along z, y and x."""
    source, port = _output_of(stage, port)
    if time is not None and not np.isfinite(float(time)):
        raise ValueError(f"time must be finite, not {time}.")
    collector = _new_proxy("wallflow", "Collector", source.GetSession())
    collector.GetProperty("Input").SetInputConnection(0, source, port)
    collector.GetProperty("Detail").SetElement(0, detail)
    collector.GetProperty("ToAllRanks").SetElement(0, _is_symmetric())
    collector.UpdateVTKObjects()
    mover = _new_proxy("filters", "ClientServerMoveData", source.GetSession())
    mover.GetProperty("Input").SetInputConnection(0, collector, 0)
    mover.GetProperty("OutputDataType").SetElement(0, VTK_TABLE)
    mover.UpdateVTKObjects()
    mover.UpdatePipeline(*([] if time is None else [float(time)]))

    data = mover.GetClientSideObject().GetOutputDataObject(0).GetFieldData()
    found = {data.GetArrayName(n): _to_numpy(data.GetAbstractArray(n))
             for n in range(data.GetNumberOfArrays())}
    if "Failure" in found:
        raise RuntimeError(f"{stage.GetXMLLabel()} gave no result. {found['Failure'][0]}")
    points = tuple(int(count) for count in found.pop("Layout")[2::-1])
    parts: List[Arrays] = [{} for _ in range(_LINES + 1)]
    for name, array in found.items():
        parts[int(name[0])][name[1:]] = array
    return parts, points

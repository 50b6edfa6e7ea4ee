"""Writes the files of a Sunfluidh run, for samples, tests and benchmarks.

    faces = [np.linspace(0, 1, n + 1) for n in (192, 128, 64)]
    flow = {"U": lambda x, y, z, t: y, "V": ..., "W": ..., "P": ...}
    write_record(folder, "res", faces, flow, record=1, time=0.25)
    for n in range(1001):
        write_record(folder, "slice", faces, flow, n, 0.05 * n, plane=(2, 31))

Arrays are indexed [k, j, i]. A 2-D run has no faces in z.
"""
import dataclasses
import itertools
import pathlib
from typing import Any, Callable, Iterable, Mapping, Optional, Sequence, Union

import numpy as np

Path = Union[str, pathlib.Path]
Formula = Callable[[Any, Any, Any, float], Any]
Namelist = tuple[str, Mapping[str, Any]]

DUMMY = 9999.0
TABLE = 9  # entries beyond those of the fields; readers skip them all
FLAGS = 20


@dataclasses.dataclass(frozen=True)
class Layout:
    """The choices that a header records."""

    version: int = -3
    double: bool = False
    order: str = ">"
    centred: bool = False
    coordinate_system: int = 0
    space_average: int = 0

    def real(self, kind: str) -> np.dtype:
        double = self.double or (kind == "rst" and self.version == -2)
        return np.dtype(self.order + ("f8" if double else "f4"))


def header(kind: str, centres: Sequence[Any], names: Sequence[str], times: Sequence[float],
           layout: Layout = Layout(), plane: tuple[int, int] = (0, 0)) -> bytes:
    """All that precedes the first field. `plane` is a slice's normal axis and cell, from 0."""
    real = layout.real(kind)

    def ints(*values: int) -> bytes:
        return np.array(values, layout.order + "i4").tobytes()

    def reals(*values: float) -> bytes:
        return np.array(values, real).tobytes()

    count, sizes = len(names), [len(axis) for axis in centres]
    precision, system, centred = real.itemsize // 4, layout.coordinate_system, int(layout.centred)
    labels = "".join(name.ljust(6) for name in names).encode()
    axes = reals(*np.concatenate(centres))
    place = ints(plane[0] + 1, plane[1] + 2)
    if layout.version == -3:
        tail = {"res": b"", "slice": place, "rst": ints(layout.space_average, 1000, 1) + reals(50)}
        return (ints(-3, count, TABLE) + bytes(8 * (count + TABLE))
                + ints(*sizes, precision, system, centred) + labels + reals(times[0]) + axes
                + tail[kind])
    if kind == "slice":
        room = len(times) + 1
        return (ints(-2, count, room, TABLE) + bytes(4 * (TABLE + (count + 1) * room)) + place
                + ints(*sizes, precision, 0, system, centred) + labels + ints(1) + reals(0, 0)
                + axes + ints(len(times)) + reals(times[0]))
    start = ints(layout.version, count, TABLE) + bytes(4 * (count + TABLE)) + ints(*sizes)
    flags = ints(FLAGS) + bytes(4 * FLAGS)
    if kind == "res":
        return (start + ints(precision, 0, system, centred) + flags + labels
                + reals(times[0], 0, 0) + axes)
    return (start + ints(layout.space_average, system, 1000, 1000) + flags + labels
            + reals(50, 0, 0, 0) + axes)


def write_file(path: Path, kind: str, centres: Sequence[Any],
               snapshots: Sequence[tuple[float, Mapping[str, Any]]], layout: Layout = Layout(),
               plane: tuple[int, int] = (0, 0)) -> str:
    """Writes (time, fields) pairs as they are. Only a slice of version -2 may have several."""
    shape, real = [len(axis) for axis in centres][::-1], layout.real(kind)
    with open(path, "wb") as file:
        file.write(header(kind, centres, list(snapshots[0][1]), [time for time, _ in snapshots],
                          layout, plane))
        for n, (time, fields) in enumerate(snapshots):
            file.write(np.array([time] if n else [], real).tobytes())
            for values in fields.values():
                np.broadcast_to(values, shape).astype(real, order="C").tofile(file)
    return str(path)


def with_ghosts(faces: Any, periodic: bool = False) -> Any:
    """Adds a ghost at each end, as wide as its neighbour or as the cell at the far end."""
    widths = np.diff(faces)[[-1, 0] if periodic else [0, -1]]
    return np.concatenate([[faces[0] - widths[0]], faces, [faces[-1] + widths[1]]])


def sample(flow: Mapping[str, Formula], centres: Sequence[Any], uppers: Sequence[Any],
           time: float) -> dict[str, Any]:
    """The fields at the centres, but U, V and W on the upper faces that are not None."""
    fields = {}
    for name, formula in flow.items():
        axis = {"U": 0, "V": 1, "W": 2}.get(name, -1)
        staggered = axis >= 0 and uppers[axis] is not None
        x, y, z = (uppers[a] if staggered and a == axis else centres[a] for a in range(3))
        values = formula(x[None, None, :], y[None, :, None], z[:, None, None], time)
        fields[name] = np.broadcast_to(values, (len(z), len(y), len(x)))
        if staggered:
            fields[name] = fields[name].astype(float)
            np.moveaxis(fields[name], 2 - axis, 0)[-1] = DUMMY
    return fields


def write_record(folder: Path, kind: str, faces: Sequence[Any], flow: Mapping[str, Formula],
                 record: int = 1, time: Union[float, Sequence[float]] = 0.0,
                 layout: Layout = Layout(), *, cuts: Sequence[Sequence[int]] = ((), (), ()),
                 ranks: Optional[Sequence[Optional[int]]] = None, ghosts: bool = True,
                 periodic: Iterable[int] = (), plane: Optional[tuple[int, int]] = None,
                 number: int = 1, gathered: bool = False,
                 digits: tuple[int, int] = (5, 7)) -> list[str]:
    """Samples formulas of (x, y, z, t), and writes a file for each subdomain.

    `kind` is "res", "rst" or "slice". `cuts` has, for each axis, the cells at which a new subdomain
    starts. `ranks` numbers the subdomains, z fastest; None leaves a hole. `plane` is the normal
    axis and the cell of slice `number`. Returns the paths.
    """
    periodic = list(periodic)
    lines = [with_ghosts(np.asarray(axis, float), n in periodic) if len(axis) else None
             for n, axis in enumerate(faces)]
    edges = [[0, *cut, max(len(axis) - 1, 1)] for cut, axis in zip(cuts, faces)]
    blocks = list(itertools.product(*(zip(edge, edge[1:]) for edge in edges)))
    pathlib.Path(folder).mkdir(parents=True, exist_ok=True)
    paths = []
    for rank, block in zip(range(len(blocks)) if ranks is None else ranks, blocks):
        if rank is None or (plane and plane[1] not in range(*block[plane[0]])):
            continue
        centres, uppers = [], []
        for axis, (line, (begin, end)) in enumerate(zip(lines, block)):
            margin = int(ghosts)
            if plane and axis == plane[0]:
                begin, end, margin = plane[1], plane[1] + 1, 0
            own = np.zeros(2) if line is None else line[begin + 1 - margin:end + 2 + margin]
            centres.append((own[1:] + own[:-1]) / 2)
            staggered = kind == "res" and not layout.centred and line is not None
            uppers.append(own[1:] if staggered else None)
        words = [kind] + ([f"{number:02}", str(plane[0] + 1)] if plane else [])
        words += ([] if gathered else [f"{rank:0{digits[0]}}"]) + [f"{record:0{digits[1]}}"]
        snapshots = [(t, sample(flow, centres, uppers, t)) for t in np.atleast_1d(time)]
        paths.append(write_file(pathlib.Path(folder, "_".join(words) + ".d"), kind, centres,
                                snapshots, layout, plane or (0, 0)))
    return paths


def write_text(path: Path, lines: Iterable[str]) -> str:
    pathlib.Path(path).parent.mkdir(parents=True, exist_ok=True)
    pathlib.Path(path).write_text("".join(line + "\n" for line in lines))
    return str(path)


def write_grid_files(folder: Path, faces: Sequence[Any]) -> list[str]:
    """Writes maill?.d and check_mesh_?.d, relative to the first face."""
    paths = []
    for letter, index, axis in zip("xyz", "IJK", faces):
        if len(axis):
            rows = [f"{n:6} {face - axis[0]:23.15E}" for n, face in enumerate(axis[1:], 1)]
            sized = [f"{row} {size:23.15E}" for row, size in zip(rows, np.diff(axis))]
            paths += [write_text(pathlib.Path(folder, f"maill{letter}.d"), rows),
                      write_text(pathlib.Path(folder, f"check_mesh_{index}.d"), sized)]
    return paths


def write_probes(path: Path, times: Any, values: Any) -> str:
    """`values` has a row for each time and a column for each probe."""
    return write_text(path, ("".join(f"{value:16.8E}" for value in (time, *row))
                             for time, row in zip(times, values)))


def write_setup(folder: Path, namelists: Iterable[Namelist]) -> str:
    """Writes input3d.dat from (name, keys) pairs, which the functions below make."""
    def spell(value: Any) -> str:
        if isinstance(value, bool):
            return ".true." if value else ".false."
        return f'"{value}"' if isinstance(value, str) else str(value).replace("e", "D")

    lines = []
    for name, keys in namelists:
        lines += [f"&{name}", *(f"    {key} = {spell(value)}," for key, value in keys.items()), "/"]
    return write_text(pathlib.Path(folder, "input3d.dat"), lines)


def fluid(viscosity: float, density: float = 1.0) -> Namelist:
    """`viscosity` is the dynamic one."""
    return "Fluid_Properties", {"Reference_Dynamic_Viscosity": viscosity,
                                "Reference_Density": density}


def domain(faces: Sequence[Any], subdomains: Sequence[int] = (1, 1, 1), **more: Any) -> Namelist:
    keys: dict[str, Any] = {"Geometric_Layout": 0, "Regular_Mesh": False}
    for index, axis, parts in zip("IJK", faces, subdomains):
        if len(axis):
            keys[f"Start_Coordinate_{index}_Direction"] = float(axis[0])
            keys[f"End_Coordinate_{index}_Direction"] = float(axis[-1])
        keys[f"Cells_Number_{index}_Direction"] = max(len(axis) - 1, 1) // parts
        keys[f"Max_Number_MPI_Proc_{index}_Direction"] = parts
    return "Domain_Features", {**keys, **more}


def borders(**sides: str) -> Namelist:
    """For example borders(South="Periodic", North="Periodic")."""
    return "Border_Domain_Boundary_Conditions", {f"{side}_BC_Name": name
                                                 for side, name in sides.items()}


def wall_velocities(data_set: str = "Set1", **sides: Sequence[float]) -> Namelist:
    """For example wall_velocities(Front=(1, 0, 0))."""
    keys = {f"{side}_Wall_Velocity_{index}": value
            for side, velocity in sides.items() for index, value in zip("IJK", velocity)}
    return "Velocity_Wall_Boundary_Condition_Setup", {"Wall_BC_DataSetName": data_set, **keys}


def opening(kind: str, axis: int, position: float, *spans: Sequence[float]) -> Namelist:
    """`kind` is "Inlet" or "Outlet". The spans are along the other axes, in order."""
    keys = {"Direction_Normal_Plan": axis + 1, "Plan_Location_Coordinate": position}
    for name, span in zip(("First", "Second"), spans):
        keys[f"Start_Coordinate_of_{name}_Span"], keys[f"End_Coordinate_of_{name}_Span"] = span
    return f"{kind}_Boundary_Conditions", keys


def body(corners: Sequence[Sequence[float]], data_set: str = "Set1") -> Namelist:
    """Eight corners, or in 2-D the four of the floor."""
    keys = {f"X{index}_{n}": float(value)
            for n, corner in enumerate(corners, 1) for index, value in zip("ijk", corner)}
    return "Polyhedral_Immersed_Bodies", {"Wall_BC_DataSetName": data_set, **keys}


def block(x: Sequence[float], y: Sequence[float], z: Sequence[float]) -> Namelist:
    """A body along the axes, from its three ranges."""
    return body([(x[i], y[j], height) for height in z for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))])

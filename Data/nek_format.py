"""Writes Nek5000's field files in every layout that is allowed, and makes meshes for them.

Nodes and fields are indexed [element, component, k, j, i]. In 2-D, k has one entry.
"""
import dataclasses
import pathlib
from typing import Dict, List, Optional, Sequence

import numpy as np
from numpy.polynomial import legendre


def lobatto(count: int) -> np.ndarray:
    inner = np.sort(legendre.Legendre.basis(count - 1).deriv().roots().real)
    return np.concatenate([[-1], inner, [1]])


def line_nodes(edges: np.ndarray, local: np.ndarray) -> np.ndarray:
    """Indexed [element, node]."""
    return edges[:-1, None] + np.diff(edges)[:, None] * (local + 1) / 2


def box_nodes(*lines: np.ndarray) -> np.ndarray:
    """From the line_nodes of x, y and, in 3-D, z. The elements go along x first."""
    x, y, z = (*lines, np.zeros((1, 1)))[:3]
    spread = np.broadcast_arrays(x[None, None, :, None, None, :], y[None, :, None, None, :, None],
                                 z[:, None, None, :, None, None])[:len(lines)]
    return np.stack([part.reshape(-1, *part.shape[3:]) for part in spread], axis=1)


def round_section(radii: Sequence[float], side: int, local: np.ndarray,
                  core: bool = True) -> np.ndarray:
    """Rings of 4 * side elements. A square core, and a ring that leads to it, fill the hole."""
    along = line_nodes(np.linspace(-1, 1, side + 1), local)
    share = (local[None, None, :] + 1) / 2
    circle = np.exp(0.25j * np.pi * along)[:, :, None]
    half = 0.5 * radii[0]
    quarter = [circle * (inner + (outer - inner) * share) for inner, outer in zip(radii, radii[1:])]
    middle = []
    if core:
        edge = half * (1 + 1j * along)[:, :, None]
        quarter.append(edge * (1 - share) + radii[0] * circle * share)
        square = box_nodes(half * along, half * along)
        middle.append(square[:, 0, 0] + 1j * square[:, 1, 0])
    points = np.concatenate(middle + [1j**turn * ring for turn in range(4) for ring in quarter])
    return np.stack([points.real, points.imag], axis=1)[:, :, None]


def drawn_out(section: np.ndarray, z: np.ndarray) -> np.ndarray:
    """A section's nodes, repeated at the line_nodes z."""
    across = np.broadcast_to(section, (len(z), *section.shape[:2], z.shape[1], *section.shape[3:]))
    along = np.broadcast_to(z[:, None, None, :, None, None], across[:, :, :1].shape)
    return np.concatenate([across, along], axis=2).reshape(-1, 3, *across.shape[3:])


def turned(fields: Dict[str, np.ndarray], seed: int) -> Dict[str, np.ndarray]:
    """The same fields, with the local directions of each element in a random order and sense."""
    random = np.random.default_rng(seed)
    result = {name: values.copy() for name, values in fields.items()}
    elements, _, depth = next(iter(fields.values())).shape[:3]
    directions = np.arange(1 if depth > 1 else 2, 4)
    for element in range(elements):
        order = [*range(directions[0]), *random.permutation(directions)]
        flips = tuple(directions[random.random(len(directions)) < 0.5])
        for name, values in fields.items():
            result[name][element] = np.flip(values[element].transpose(order), flips)
    return result


@dataclasses.dataclass
class Layout:
    real: int = 4
    order: str = "<"
    parts: int = 1
    folders: bool = False
    shuffle: Optional[int] = None  # the seed of the elements' order in the files
    first_number: int = 1
    ranges: bool = True
    tail: str = "  0.0000000E+00 F 0000"
    neko: bool = False  # which numbers its one file 1


def write_step(folder: pathlib.Path, name: str, counter: int, time: float,
               fields: Dict[str, np.ndarray], layout: Layout = Layout()) -> List[pathlib.Path]:
    """The keys of `fields` are X, U, P, T, S01, S02 and so on, in that order."""
    elements, _, nz, ny, nx = next(iter(fields.values())).shape
    scalars = sum(key.startswith("S") for key in fields)
    code = "".join(key for key in fields if len(key) == 1) + (f"S{scalars:02}" if scalars else "")
    stored = (np.arange(elements) if layout.shuffle is None else
              np.random.default_rng(layout.shuffle).permutation(elements))
    paths = []
    for part, own in enumerate(np.array_split(stored, layout.parts)):
        number = str(part).zfill(len(str(layout.parts)))
        paths.append(folder / (f"A{number}" if layout.folders else "") /
                     f"{name}{number}.f{counter:05}")
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        header = (f"#std {layout.real} {nx:2} {ny:2} {nz:2} {len(own):10} {elements:10} "
                  f"{time:20.13E} {counter:9} {part + layout.neko:6} {layout.parts:6} "
                  f"{code:10}{layout.tail}")
        with open(paths[-1], "wb") as stream:
            stream.write(header.ljust(132).encode())
            stream.write(np.array(6.54321, layout.order + "f4").tobytes())
            (own + layout.first_number).astype(layout.order + "i4").tofile(stream)
            for values in fields.values():
                values[own].astype(f"{layout.order}f{layout.real}").tofile(stream)
            for values in fields.values() if layout.ranges and nz > 1 else []:
                ranges = [values[own].min((2, 3, 4)), values[own].max((2, 3, 4))]
                np.stack(ranges, axis=-1).astype(layout.order + "f4").tofile(stream)
    return paths


def write_index(folder: pathlib.Path, name: str, steps: int, folders: bool = False) -> pathlib.Path:
    path = folder / f"{name}.nek5000"
    path.write_text(f" filetemplate: {'A%01d/' * folders}{name}%01d.f%05d\n firsttimestep: 1\n"
                    f" numtimesteps: {steps:12}\n")
    return path

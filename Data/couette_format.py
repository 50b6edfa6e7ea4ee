"""Writes Couette data sets in every layout that is allowed. Arrays are indexed [k, j, i]."""
import dataclasses
import pathlib
from typing import Dict, List, Optional, Tuple

import numpy as np


@dataclasses.dataclass
class CouetteFlow:
    """One snapshot, without ghosts. Each flux is that through the cell's upper face."""
    lengths: Tuple[float, float]
    z_faces: np.ndarray
    viscosity: float
    velocity: List[np.ndarray]
    flux: List[np.ndarray]
    cp: np.ndarray
    wall_speeds: Tuple[float, float] = (-1.0, 1.0)

    def parameters(self) -> Dict[str, float]:
        nz, ny, nx = self.cp.shape
        return {
            "xL": self.lengths[0], "yL": self.lengths[1], "zL": self.z_faces[-1] - self.z_faces[0],
            "vis": self.viscosity, "Nx": nx, "Ny": ny, "Nz": nz
        }


def with_ghosts(field: np.ndarray, walls: Optional[Tuple[float, float]], kind: str) -> np.ndarray:
    """Periodic copies in x and y. In z: "mirrored" about the wall's value, "wall" or "zero"."""
    padded = np.pad(np.pad(field, ((0, 0), (1, 1), (1, 1)), "wrap"), ((1, 1), (0, 0), (0, 0)),
                    "edge")
    if walls is not None:
        for ghost, wall in zip((0, -1), walls):
            padded[ghost] = {"mirrored": 2 * wall - padded[ghost], "wall": wall, "zero": 0}[kind]
    return padded


def write_parameters(path: pathlib.Path, parameters: Dict[str, float]) -> None:
    path.write_text("".join(f" {label:<14} {value:.15E}\n" for label, value in parameters.items()))


def write_data_set(folder: pathlib.Path, flow: CouetteFlow, step: int = 1, time: float = 0.0,
                   temperature: Optional[np.ndarray] = None, unnamed: Optional[np.ndarray] = None,
                   unnamed_slot: Optional[int] = None, lower_faces: bool = False,
                   z_ghosts: str = "mirrored", header: bool = True) -> pathlib.Path:
    """Writes vel.NNNNNN and its header. The unnamed slot counts from 1, and is last by default."""
    walls = [flow.wall_speeds, (0.0, 0.0), (0.0, 0.0)]
    flux = [np.roll(f, 1, 2 - axis) if lower_faces else f for axis, f in enumerate(flow.flux)]
    slots: List[Tuple[np.ndarray, Optional[Tuple[float, float]]]] = list(zip(flow.velocity, walls))
    if temperature is not None:
        slots.append((temperature, None))
    slots += [*zip(flux, walls), (flow.cp / 2, None)]
    slots.insert((unnamed_slot or len(slots) + 1) - 1,
                 (np.zeros_like(flow.cp) if unnamed is None else unnamed, None))

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"vel.{step:06d}"
    with path.open("wb") as stream:
        for field, wall_values in slots:
            with_ghosts(field, wall_values, z_ghosts).astype("<f8").tofile(stream)
    if header:
        write_parameters(
            folder / f"header.{step:06d}",
            {**flow.parameters(), "i_strat": temperature is not None, "time": time, "nt": step})
    return path

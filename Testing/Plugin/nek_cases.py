"""Spectral elements in NumPy: channels of random polynomials, and any mesh's values at points."""
import pathlib

import numpy as np
from numpy.polynomial import legendre

import support  # noqa: F401, which finds Data
import nek_format as nek


def lagrange(local, places, derivative=0):
    """The Lagrange polynomials through `local`, indexed [place, node]."""
    series = legendre.legder(np.linalg.inv(legendre.legvander(local, len(local) - 1)), derivative)
    return legendre.legvander(places, len(series) - 1) @ series


class Channel:
    """Continuous random polynomials on a box, periodic in x and z, between walls in y.

    `values` holds each node once, indexed [component, z, y, x]: u, v, w, p, T and two scalars.
    """
    NAMES = {"Velocity": slice(0, 3), "Pressure": 3, "Temperature": 4, "S01": 5, "S02": 6}

    def __init__(self, elements=(3, 4, 2), nodes=5, seed=0, local=None, roughness=1.0):
        self.local = nek.lobatto(nodes) if local is None else local
        self.edges = [
            np.linspace(1, 7, elements[0] + 1), -np.cos(np.linspace(0, np.pi, elements[1] + 1)),
            *[np.linspace(-1, 2, count + 1) for count in elements[2:]]
        ]
        counts = [count * (nodes - 1) + 1 for count in elements]
        self.values = roughness * np.random.default_rng(seed).normal(
            0, 0.1, [7, *(counts + [1])[2::-1]])
        self.values[..., -1], self.values[:, -1] = self.values[..., 0], self.values[:, 0]
        self.values[:, -1, :, -1] = self.values[:, 0, :, 0]
        y = np.append(nek.line_nodes(self.edges[1], self.local)[:, :-1], 1)[:, None]
        self.values[:5] *= 1 - y * y
        self.values[0] += 1 - y * y
        self.values[4] += 2 + y
        self.values[2] *= len(elements) - 2

    def fields(self, keys=("X", "U", "P"), lines=None):
        lines = lines or [nek.line_nodes(edges, self.local) for edges in self.edges]
        places = nek.box_nodes(*[
            np.arange(len(line))[:, None] * (line.shape[1] - 1) + np.arange(line.shape[1])
            for line in lines
        ]).astype(int)
        i, j, k = (*places.swapaxes(0, 1), 0)[:3]
        slots = {"U": slice(0, len(lines)), "P": [3], "T": [4], "S01": [5], "S02": [6]}
        return {key: nek.box_nodes(*lines) if key == "X" else
                self.values[slots[key]][:, k, j, i].swapaxes(0, 1) for key in keys}

    def matrix(self, axis, positions, derivative=0):
        if axis == len(self.edges):
            return np.ones((1, 1))
        edges, nodes = self.edges[axis], len(self.local)
        layer = np.clip(np.searchsorted(edges, positions) - 1, 0, len(edges) - 2)
        half = np.diff(edges)[layer] / 2
        weights = lagrange(self.local, (positions - edges[layer]) / half - 1, derivative)
        matrix = np.zeros((len(positions), self.values.shape[3 - axis]))
        np.put_along_axis(matrix, layer[:, None] * (nodes - 1) + np.arange(nodes),
                          weights / half[:, None]**derivative, 1)
        return matrix

    def at(self, x, y, z, y_derivative=0):
        """All seven, indexed [z, y, x, component]."""
        return np.einsum("ckji,zk,yj,xi->zyxc", self.values, self.matrix(2, z),
                         self.matrix(1, y, y_derivative), self.matrix(0, x), optimize=True)

    def gauss(self, axis):
        """Points, and weights that give a mean."""
        points, weights = legendre.leggauss(len(self.local))
        edges = self.edges[axis]
        return (nek.line_nodes(edges, points).ravel(),
                np.outer(np.diff(edges), weights).ravel() / (2 * np.ptp(edges)))

    def plane_moments(self, y, y_derivative=0):
        """The exact means and variances, indexed [y, component]."""
        (x, along), (z, across) = self.gauss(0), self.gauss(2)
        values = self.at(x, y, z, y_derivative)
        mean, square = (np.einsum("zyxc,z,x->yc", v, across, along) for v in (values, values**2))
        return mean, square - mean**2


def read_fields(paths):
    """X, U, P and T of a little-endian 3-D step, if it has them, by the elements' numbers."""
    numbers, parts = [], []
    for path in paths:
        raw = pathlib.Path(path).read_bytes()
        words = raw[:132].decode().split()
        nodes, elements = int(words[2]), int(words[5])
        numbers.append(np.frombuffer(raw, "<i4", elements, 136))
        offset, part = 136 + 4 * elements, {}
        for key in words[11]:
            shape = (elements, 3 if key in "XU" else 1, nodes, nodes, nodes)
            part[key] = np.frombuffer(raw, "<f" + words[1], np.prod(shape), offset).reshape(shape)
            offset += part[key].nbytes
        parts.append(part)
    order = np.argsort(np.concatenate(numbers))
    return {key: np.concatenate([part[key] for part in parts])[order].astype(float)
            for key in parts[0]}


def values_at(nodes, values, points):
    """The polynomials of any 3-D mesh at points, by Newton's method. Indexed [point, component]."""
    local = nek.lobatto(nodes.shape[-1])
    low, high = nodes.min((2, 3, 4)), nodes.max((2, 3, 4))
    margin = 0.1 * (high - low)
    point, element = np.nonzero(
        ((points[:, None] >= low - margin) & (points[:, None] <= high + margin)).all(2))

    def evaluate(field, places, along=None):
        i, j, k = (lagrange(local, places[:, n], int(n == along)) for n in range(3))
        return np.einsum("pci,pi->pc",
                         np.einsum("pckji,pkj->pci", field, k[:, :, None] * j[:, None, :]), i)

    places, near = np.zeros((len(point), 3)), nodes[element]
    for _ in range(10):
        jacobian = np.stack([evaluate(near, places, n) for n in range(3)], axis=2)
        change = np.linalg.solve(jacobian, (points[point] - evaluate(near, places))[..., None])
        places = np.clip(places + change[..., 0], -1.1, 1.1)
    outside = np.abs(places).max(1) + 1e3 * np.abs(change).max((1, 2))
    order = np.lexsort((outside, point))
    best = order[np.unique(point[order], return_index=True)[1]]
    assert len(best) == len(points) and outside[best].max() < 1.01
    return evaluate(values[element[best]], places[best])

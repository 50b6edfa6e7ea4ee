"""Times NekReader beside the same evaluation in NumPy: pvpython nek.py [--scale | --small]"""
import pathlib
import sys
import tempfile
import time

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from nek_cases import lagrange  # noqa: E402
from support import arrays, coordinates, memory, on_ranks, output, pv  # noqa: E402
from timing import medians, print_table  # noqa: E402
import nek_format  # noqa: E402

NODES = 8
SMALL, USUAL, LARGE = (5, 4, 4), (20, 10, 20), (50, 16, 50)  # elements


def edges_of(elements):
    return [np.linspace(0, 2 * np.pi, elements[0] + 1),
            -np.cos(np.linspace(0, np.pi, elements[1] + 1)), np.linspace(0, np.pi, elements[2] + 1)]


def write_series(folder, elements):
    """Three steps of a channel, with the mesh in the first."""
    local = nek_format.lobatto(NODES)
    nodes = nek_format.box_nodes(
        *[nek_format.line_nodes(edges, local).astype(np.float32) for edges in edges_of(elements)])
    x, y, z = nodes.swapaxes(0, 1)
    for step in (1, 2, 3):
        wave = (1 - y * y) * np.sin(3 * x + step) * np.cos(4 * z)
        fields = {"U": np.stack([1 - y * y + wave / 5, wave / 9, wave / 7], 1), "P": wave[:, None]}
        nek_format.write_step(folder, "run", step, step,
                              {"X": nodes, **fields} if step == 1 else fields)
    return nek_format.write_index(folder, "run", 3)


def numpy_peer(path, elements, lines):
    """A job that reads a step and evaluates it on `lines`, by three products of matrices.

    Its weights are made once, and it knows that the elements are in order and not turned.
    """
    weights = []
    for edges, line in zip(edges_of(elements), lines):
        layer = np.searchsorted(edges, line) - 1
        places = 2 * (line - edges[layer]) / np.diff(edges)[layer] - 1
        matrix = lagrange(nek_format.lobatto(NODES), places).astype(np.float32)
        weights.append([matrix[layer == n] for n in range(len(edges) - 1)])
    ex, ey, ez = elements
    along_x, along_z = np.ascontiguousarray(weights[0][0].T), weights[2][0]

    def job():
        results, offset = [], 136 + 4 * ex * ey * ez
        for components in (3, 1):
            values = np.fromfile(path, np.float32, ex * ey * ez * components * NODES**3,
                                 offset=offset)
            offset += values.nbytes
            values = (values.reshape(-1, NODES) @ along_x).reshape(ez, ey, ex, components, NODES,
                                                                   NODES, -1)
            rows = values.transpose(1, 0, 4, 5, 2, 6, 3).reshape(ey, ez * NODES, NODES, -1)
            planes = np.concatenate([matrix @ row for matrix, row in zip(weights[1], rows)], axis=1)
            result = along_z @ planes.reshape(ez, NODES, -1)
            results.append(result.reshape(*map(len, lines[::-1]), components))
        return results

    return job


def measure(index, elements, with_peer):
    before, start = memory("VmRSS"), time.perf_counter()
    reader = pv.NekReader(FileName=str(index))
    grid = output(reader, time=1)
    first = 1e3 * (time.perf_counter() - start)
    algorithm, steps = reader.GetClientSideObject(), [2, 3]

    def later():
        steps.reverse()
        algorithm.UpdateTimeStep(steps[0])

    later()
    peak = memory("VmHWM") - before
    jobs = [later]
    if with_peer:
        jobs.append(numpy_peer(index.with_name("run0.f00003"), elements, coordinates(grid)))
        np.testing.assert_allclose(arrays(grid)["Velocity"], jobs[1]()[0], atol=1e-4)
    ours, *peer = medians(*jobs)
    nodes = np.prod(elements) * NODES**3
    return (f"{nodes / 1e6:.3g}", " x ".join(map(str, grid.GetDimensions())), first, ours,
            1e6 * ours / nodes, peak / nodes, peer[0] / ours if peer else "")


def report(folder, scale=False, usual=USUAL):
    import nek  # so that the function pickles under a name that another process can import
    rows = []
    for elements in [usual] + [LARGE] * scale:
        index = write_series(folder / "nek", elements)
        rows.append(on_ranks(1, nek.measure, index, elements, elements == usual,
                             PYTHONPATH=str(HERE), VTK_SMP_MAX_THREADS="2")[0][0])
    print_table(["million nodes", "grid", "opening, ms", "later step, ms", "ns a node",
                 "bytes a node", "faster than NumPy"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        report(pathlib.Path(name), "--scale" in sys.argv, SMALL if "--small" in sys.argv else USUAL)

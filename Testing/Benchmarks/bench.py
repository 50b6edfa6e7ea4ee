"""Prints the two tables of docs/performance.md: ./run.sh bench [--only PATTERN]."""
import argparse
import pathlib
import re
import sys
import tempfile

import numpy as np
from vtkmodules.vtkCommonCore import vtkSMPTools

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import on_ranks, pv  # noqa: E402
import growth  # noqa: E402
from inputs import Inputs  # noqa: E402
from rows import ROWS  # noqa: E402
from timing import figure, medians, print_table, temporary_stages  # noqa: E402

TYPES = {"doubles": np.float64, "floats": np.float32}


def compare(row, inputs, seconds):
    """WallFlow's time, and how it compares."""
    if inputs.real not in row.types:
        return "", ""
    with temporary_stages():
        ours, theirs = medians(*row.jobs(inputs), seconds=seconds)
    return figure(ours), (f"{figure(theirs / ours)} x faster"
                          if ours <= theirs else f"{figure(ours / theirs)} x its time")


def print_speed(folder, options):
    rows = [row for row in ROWS if re.search(options.only, f"{row.job} against {row.peer}")]
    inputs = {name: Inputs(folder, real) for name, real in TYPES.items()
              if re.search(options.columns, name)}
    if rows and inputs:
        print_table(
            ["job", "against", *(title for name in inputs for title in (f"{name}, ms", "ratio"))],
            ([row.job, row.peer,
              *(cell for each in inputs.values() for cell in compare(row, each, options.seconds))]
             for row in rows))


def print_growth(options):
    stages = [name for name in growth.STAGES if re.search(options.only, name)]
    grids = [name for name in growth.GRIDS if re.search(options.columns, name)]
    if stages and grids:
        # A process for each grid, in which no stage finds the memory of an earlier run.
        columns = [on_ranks(1, growth.measure, grid, stages, PYTHONPATH=str(HERE),
                            WALLFLOW_SPARE_MIB="0", VTK_SMP_MAX_THREADS="2")[0][0]
                   for grid in grids]
        print_table(["ns / bytes a cell", *grids], zip(stages, *columns))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", choices=["speed", "growth"], help="just that table")
    parser.add_argument("--only", default="", metavar="PATTERN",
                        help="just the rows, of either table, that match this regular expression")
    parser.add_argument("--columns", default="", metavar="PATTERN",
                        help="likewise for the columns, such as floats or checkerboard")
    parser.add_argument("--seconds", default=0.5, type=float,
                        help="the least time to spend on each ratio")
    parser.add_argument("--folder", help="keep the generated files there, for the next run")
    parser.add_argument("--scale", action="store_true",
                        help="changes nothing: the second table always has the larger grids")
    options = parser.parse_args()
    vtkSMPTools.SetBackend("STDThread")  # for ParaView's own filters too
    vtkSMPTools.Initialize(2)
    print(pv.GetParaViewSourceVersion() + ", 2 threads")
    if options.table != "growth":
        with tempfile.TemporaryDirectory() as scratch:
            print_speed(pathlib.Path(options.folder or scratch), options)
    if options.table != "speed":
        print_growth(options)


if __name__ == "__main__":
    main()

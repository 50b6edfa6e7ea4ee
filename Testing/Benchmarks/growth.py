"""The second table: each stage's time and peak memory for a cell, on grids of every shape."""
import ctypes
import pathlib
import time

from support import Case, memory, pv

from inputs import CELLS, Waves
from timing import figure, medians, rerun, temporary_stages, update

GRIDS = {
    "192 x 128 x 64": dict(cells=CELLS),
    "ten times: 768 x 256 x 80": dict(cells=(768, 256, 80)),
    "long: 100,000 x 4 x 4": dict(cells=(100000, 4, 4)),
    "tall: 4 x 4 x 100,000": dict(cells=(4, 4, 100000)),
    "thin: 12,288 x 1 x 128": dict(cells=(12288, 1, 128)),
    "checkerboard": dict(cells=CELLS, checkerboard=True)
}
SNAPSHOTS = 8  # of a series, which has as many cells in all as one field has


def after_setup(name, **settings):
    return lambda waves: getattr(pv, name)(waves.flow(), **settings)


def after_threshold(name):
    return lambda waves: getattr(pv, name)(pv.CavitationThreshold(waves.flow()))


OF_SERIES = {
    "`CavitationTracks`": after_threshold("CavitationTracks"),
    "`FrequencySpectrum`": after_setup("FrequencySpectrum"),
    "`FlowModes`": after_setup("FlowModes", NumberOfModes=2)
}
STAGES = {
    "`FlowSetup`": Waves.setup,
    "Q, order 4": after_setup("StrainInvariants", Outputs=["Q"]),
    "Q, spectral": after_setup("StrainInvariants", Outputs=["Q"], Scheme="Spectral"),
    **{f"`{name}`": after_setup(name) for name in (
        "VortexSurfaces", "WallUnits", "WallShear", "WallProfiles", "HomogeneousAverage", "Spectra",
        "JointPDF", "Quadrants", "FlowReport")},
    "`ShearLayer`": lambda waves: pv.ShearLayer(waves.setup(walls="Lower"), Kind="Boundary Layer"),
    "`CavitationThreshold`": after_setup("CavitationThreshold"),
    **{f"`{name}`": after_threshold(name)
       for name in ("CavitationSites", "CavitationSweep", "CavitationMap")},
    **OF_SERIES
}
# These keep their work until their input changes.
KEEPERS = ("`VortexSurfaces`", "`FrequencySpectrum`", "`FlowModes`")


def measure_stage(stage, keeps, cells):
    """The peak is that of the first run, with the output, above what the input takes."""
    update(stage.Input)
    ctypes.CDLL(None).malloc_trim(0)
    pathlib.Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    window, before, start = Case.listen(), memory("VmRSS"), time.perf_counter()
    update(stage)
    taken, peak = 1e3 * (time.perf_counter() - start), memory("VmHWM") - before
    if "ERROR" in window.GetOutput():
        return "refused"
    if taken < 2000:
        data, again = update(stage.Input), rerun(stage.Input if keeps else stage, stage)
        taken, = medians(lambda: (keeps and data.Modified(), again()), seconds=0)
    return f"{figure(1e6 * taken / cells)} / {peak / cells:.0f}"


def measure(grid, names):
    shape, waves, column = GRIDS[grid], {}, []
    for name in names:
        snapshots = SNAPSHOTS if name in OF_SERIES else 1
        cells = list(shape["cells"])
        cells[cells.index(max(cells))] //= snapshots
        if snapshots not in waves:
            waves = {snapshots: Waves(**{**shape, "cells": cells}, snapshots=snapshots)}
        with temporary_stages():
            column.append(measure_stage(STAGES[name](waves[snapshots]), name in KEEPERS,
                                        snapshots * cells[0] * cells[1] * cells[2]))
    return column

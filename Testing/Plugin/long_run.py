"""A series of a heated channel, and every average over it. As a script, it is a job to be killed:

pvbatch long_run.py SERIES.pvd AVERAGE SUMS_FILE
"""
import pathlib
import sys

import numpy as np

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent))

from support import centres, mesh, output, pv, snapshot, vectors, write_grid  # noqa: E402

AXES = [np.arange(8) * np.pi / 4, 1 - np.cos(np.pi * np.arange(17) / 16), np.arange(6) * np.pi / 6]
FLOW = dict(Viscosity=0.01, Diffusivity=0.02, PeriodicAxes="XZ", WallNormal="Y", Walls="Both")
ONE_PASS = {
    "profiles": ("WallProfiles", dict(StressBudgets=1)),
    "station": ("WallProfiles", dict(Station=[1.0], Span=[0.5], Half="Lower")),
    "spectra": ("Spectra", {}),
    "report": ("FlowReport", {}),
    "means": ("HomogeneousAverage", {}),
    "time alone": ("HomogeneousAverage", dict(Axes="None")),
    "given ranges": ("JointPDF", dict(Variables="Arrays", XArray="Temperature", YArray="Dye",
                                      XRange=[-0.1, 2.1], YRange=[-2, 2], Bins=12)),
}
TWO_PASSES = {
    "quadrants": ("Quadrants", dict(Hole=0.5)),
    "u and v": ("JointPDF", dict(Variables="u and v", Bins=12)),
    "Q and R": ("JointPDF", dict(Bins=12)),
    "arrays": ("JointPDF", dict(Variables="Arrays", XArray="Pressure", YArray="Dye", Bins=12)),
}


def fields(step, axes=AXES):
    """Waves whose amplitudes are correlated in time. The pressure's level wanders."""
    noise = np.random.default_rng(7).normal(size=(step + 3, 8))[step:].sum(axis=0) / np.sqrt(3)
    a, (x, y, z) = 0.02 * noise, mesh(*axes)
    b, wave = y * (2 - y), np.sin(x + 2 * z + 2 * step)
    return dict(
        U=vectors(b * (1 + a[0] + (0.2 + a[1]) * wave + (0.1 + a[2]) * np.cos(2 * x - step)),
                  (0.1 + a[3]) * b * b * (y - 1) * np.sin(x + 2 * z + 2 * step + 0.5),
                  (0.1 + a[4]) * b * np.cos(x + 3 * step) * np.sin(2 * z + 1)),
        Pressure=(0.1 + a[5]) * wave * (1 + b) + noise[6],
        Temperature=y + b * (y - 1) * (a[7] + 0.1 * wave),
        Dye=np.cos(x + step) * (1 + a[1]) * np.sin(y))


def write_steps(folder, count, cells=False):
    axes = [np.r_[AXES[0], 2 * np.pi], AXES[1], np.r_[AXES[2], np.pi]] if cells else AXES
    samples = list(map(centres, axes)) if cells else axes
    for step in range(count):
        write_grid(folder / f"step{step}.vtr", axes, cells, **fields(step, samples))


def time_of(step):
    return 10 + 0.1 * step


def series(folder, steps, times=None):
    """The path of a .pvd file with some of the steps."""
    path = folder / f"series{len(list(folder.glob('*.pvd')))}.pvd"
    path.write_text('<VTKFile type="Collection"><Collection>' + "".join(
        f'<DataSet timestep="{time!r}" file="step{step}.vtr"/>'
        for step, time in zip(steps, times or map(time_of, steps))) + "</Collection></VTKFile>")
    return str(path)


def average(source, name, flow=FLOW, **settings):
    """`source` is a stage, or the path of a series."""
    stage, own = {**ONE_PASS, **TWO_PASSES}[name]
    source = pv.PVDReader(FileName=source) if isinstance(source, str) else source
    settings = {key: str(value) if isinstance(value, pathlib.Path) else value
                for key, value in {"AverageOverTime": 1, **own, **settings}.items()}
    return getattr(pv, stage)(pv.FlowSetup(source, **flow), **settings)


def results(*arguments, **settings):
    stage = average(*arguments, **settings)
    taken = snapshot(output(stage))
    pv.Delete(stage)
    return taken


def resume_each(path, jobs):
    return [results(path, name, SumsFile=sums) for name, sums in jobs]


if __name__ == "__main__":
    job = average(sys.argv[1], sys.argv[2], SumsFile=sys.argv[3])
    print("running", flush=True)
    output(job)

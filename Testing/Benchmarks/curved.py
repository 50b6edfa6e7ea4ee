"""Times Q on curved grids beside a Cartesian one and Gradient: pvpython curved.py [--small]"""
import pathlib
import sys

import numpy as np
from vtkmodules.vtkCommonCore import vtkSMPTools

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent / "Plugin"), str(HERE)]

from flows import channel, channel_setup, stretched  # noqa: E402
from meshes import points_of, source_of, structured  # noqa: E402
from support import memory, mesh, output, pv  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402

POINTS, SMALL = (192, 128, 64), (48, 32, 16)


def flows_on(points):
    axes = [
        np.arange(points[0]) * 2 * np.pi / points[0],
        stretched(points[1]),
        np.arange(points[2]) * np.pi / points[2]
    ]
    fields = {"U": channel(*axes)}
    x, y, z = mesh(*axes)
    wavy = structured(axes, points=fields)
    wavy.SetPoints(
        points_of(np.stack([x, y + 0.1 * np.cos(x) * (y.max() - y), z], -1).reshape(-1, 3), float))
    pipe = structured([axes[0], np.linspace(0.01, 1, points[1]), 2 * axes[2]], points=fields)
    return {
        "Cartesian":
        channel_setup(source_of(structured(axes, points=fields)), Walls="Keep"), "body-fitted":
        channel_setup(source_of(wavy), Walls="Keep"), "cylindrical":
        pv.FlowSetup(source_of(pipe), Geometry="Cylindrical", RadialAxis="Y", AzimuthalAxis="Z")
    }


def report(small=False):
    vtkSMPTools.SetBackend("STDThread")  # for ParaView's own filter too
    vtkSMPTools.Initialize(2)
    flows, jobs, peaks = flows_on(SMALL if small else POINTS), [], []
    for flow in flows.values():
        samples = output(flow).GetNumberOfPoints()
        pathlib.Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        before = memory("VmRSS")
        jobs.append(rerun(pv.StrainInvariants(flow, Outputs=["Q"])))
        peaks.append((memory("VmHWM") - before) / samples)
        jobs.append(
            rerun(
                pv.Gradient(flow, ScalarArray=["POINTS", "U"], ComputeGradient=0,
                            ComputeQCriterion=1)))
    times = medians(*jobs)
    print_table([
        "Q on a grid that is", "ms", "of the Cartesian time", "faster than Gradient",
        "new bytes a sample"
    ], [(name, ours, ours / times[0], peer / ours, peak)
        for name, ours, peer, peak in zip(flows, times[::2], times[1::2], peaks)])


if __name__ == "__main__":
    report("--small" in sys.argv)

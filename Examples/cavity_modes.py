"""The frequency and the modes of an open cavity, from a Sunfluidh database's probes and slices.

pvpython cavity_modes.py [DATABASE [PICTURE]]   (without a display, under xvfb-run -a)

The database has TIMESERIES, SLICES and SNAPSHOTS. For one of your own, set the three constants.
"""
import pathlib
import sys
from typing import Any, List

from matplotlib.figure import Figure
from matplotlib.image import imread
from paraview import simple as pv

import common
import wallflow

PROBES = "TIMESERIES/v_ins_*"
SLICE = "SLICES/slice_01_3_*"  # a plane of x and y
SEEDS = [0.5, -0.44], [0.5, -0.28]  # of the streamlines: a line from the floor towards the eye

database = pathlib.Path(sys.argv[1]) if sys.argv[1:] else common.DATA / "cavity"
picture = sys.argv[2] if sys.argv[2:] else "cavity_modes.png"


def files(pattern: str) -> List[str]:
    return sorted(map(str, database.glob(pattern)))


def seen_from_the_side(view: Any, stage: Any) -> Any:
    left, right, bottom, top, _, front = stage.GetDataInformation().GetBounds()
    middle = [(left + right) / 2, (bottom + top) / 2]
    common.set_all(view, CameraParallelProjection=1, CameraFocalPoint=[*middle, front],
                   CameraPosition=[*middle, front + right - left], CameraViewUp=[0, 1, 0],
                   CameraParallelScale=0.21 * (right - left))
    pv.SaveScreenshot(picture, view)
    return imread(picture)


slices = pv.SunfluidhReader(FileName=files(SLICE), Arrays=["Velocity"])
of_probes = pv.FrequencySpectrum(pv.SunfluidhProbeReader(FileName=files(PROBES)[0]))
of_slices = pv.FrequencySpectrum(slices)
pod, dmd = pv.FlowModes(slices, Method="POD"), pv.FlowModes(slices, Method="DMD")
waves = wallflow.arrays(dmd, 1)
dmd.Mode = int((waves["Frequency"] > 0).argmax())  # the strongest that oscillates
frequency = waves["Frequency"][dmd.Mode]
print(f"Peak of the probes: {wallflow.values(of_probes)['PeakFrequency']:.4f}")
print(f"Peak of the slices: {wallflow.values(of_slices)['PeakFrequency']:.4f}")
print(f"Frequency of DMD: {frequency:.4f}")
print(f"Energy of the first two modes of POD: {wallflow.arrays(pod, 1)['Energy'][:2].sum():.3f}")

mean = pv.HomogeneousAverage(pv.SunfluidhReader(FileName=files("SNAPSHOTS/res_*")),
                             AverageOverTime=1)
mean.UpdatePipeline()
plane = mean.GetDataInformation().GetBounds()[4]
# The spanwise velocity that is left in a real run's mean would lead the lines off the plane.
in_plane = pv.Calculator(mean, Function="Velocity_X*iHat + Velocity_Y*jHat")
lines = pv.StreamTracer(in_plane, Vectors=["POINTS", "Result"], SeedType="Line",
                        MaximumStreamlineLength=1.5)
common.set_all(lines.SeedType, Point1=[*SEEDS[0], plane], Point2=[*SEEDS[1], plane], Resolution=4)
view = common.new_view([1200, 500])
common.show_coloured(mean, view, ["POINTS", "Velocity", "X"], [-1, 1], "Mean u", [0.68, 0.2],
                     "Cool to Warm")
common.show_plain(lines, view, common.INK, LineWidth=2)
scenes = {"The mean over span and time": seen_from_the_side(view, mean)}

dmd.UpdatePipeline()
largest = 0.8 * max(abs(end) for end in dmd.PointData["Mode"].GetRange(1))
view = common.new_view([1200, 500])
common.show_coloured(dmd, view, ["POINTS", "Mode", "Y"], [-largest, largest], "v of the mode",
                     [0.68, 0.2], "Cool to Warm")
scenes[f"The mode of DMD at $f$ = {frequency:.4f}"] = seen_from_the_side(view, dmd)

figure = Figure(figsize=(13, 6.5), layout="constrained")
(probe_chart, mean_scene), (slice_chart, mode_scene) = figure.subplots(2, 2, width_ratios=[1, 1.3])
for axes, (title, scene) in zip((mean_scene, mode_scene), scenes.items()):
    axes.imshow(scene)
    axes.set_axis_off()
    axes.set_title(title)
for axes, title, spectrum in ((probe_chart, "Probes", of_probes),
                              (slice_chart, "Slices", of_slices)):
    table = wallflow.arrays(spectrum)
    frequencies = table.pop("Frequency")
    for name, density in table.items():
        axes.semilogy(frequencies, density, label=name)
    highest = max(density.max() for density in table.values())
    axes.set(xlabel="frequency $f$", ylabel="spectral density", xlim=(0, 4 * frequency),
             ylim=(1e-9 * highest, 3 * highest),
             title=f"{title}: the peak is at {wallflow.values(spectrum)['PeakFrequency']:.4f}")
    axes.legend()
    axes.grid(alpha=0.3)
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

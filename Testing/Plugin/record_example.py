"""Runs an example, and keeps what it drew in drawn.pickle: record_example.py SCRIPT [ARGUMENTS]"""
import pathlib
import pickle
import runpy
import sys

from matplotlib.figure import Figure
from paraview import simple as pv

drawn = {"panels": {}}
save_figure, save_screenshot = Figure.savefig, pv.SaveScreenshot


def record_figure(figure, *arguments, **options):
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        drawn["panels"][axes.get_title().split("\n")[0] or axes.get_ylabel()] = {
            # Error bars come as a tuple, with their line first.
            "labelled": {label: (handle[0] if isinstance(handle, tuple) else handle).get_xydata().T
                         for handle, label in zip(handles, labels)},
            "lines": [line.get_xydata().T for line in axes.lines if line.get_linestyle() == "-"],
            "bars": [(bar.get_x() + bar.get_width() / 2, bar.get_height())
                     for container in axes.containers for bar in getattr(container, "patches", [])],
            "images": [(image.get_array(), image.get_extent()) for image in axes.images]}
    save_figure(figure, *arguments, **options)


def record_screenshot(path, view):
    save_screenshot(path, view)
    drawn["camera"] = {name: list(view.GetProperty("Camera" + name))
                       for name in ("Position", "FocalPoint", "ViewUp", "ViewAngle",
                                    "ParallelProjection", "ParallelScale")}


Figure.savefig, pv.SaveScreenshot = record_figure, record_screenshot
sys.argv = sys.argv[1:]
sys.path.insert(0, str(pathlib.Path(sys.argv[0]).parent))
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
finally:
    pathlib.Path("drawn.pickle").write_bytes(pickle.dumps(drawn))

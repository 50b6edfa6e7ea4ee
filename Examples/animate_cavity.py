"""Renders the sample cavity at each of its times: pvpython animate_cavity.py [OUTPUT_FOLDER]

For a database of your own, change DATABASE. Without a display, run it under `xvfb-run -a`.
"""
import pathlib
import sys

from paraview import simple as pv

import common

DATABASE = pathlib.Path(common.DATA) / "cavity"


def animate(folder: pathlib.Path) -> None:
    files = [str(path) for path in (DATABASE / "SNAPSHOTS").glob("res_*.d")]
    flow = pv.SunfluidhReader(FileName=files, Arrays=["Velocity"])
    flow.UpdatePipeline()
    left, right, bottom, top, back, front = flow.GetDataInformation().GetBounds()

    view = pv.CreateRenderView(ViewSize=[1100, 560], OrientationAxesVisibility=0)
    display = pv.Show(flow, view)
    display.Representation = "Surface"
    pv.ColorBy(display, ("POINTS", "Velocity", "Y"))
    colours = pv.GetColorTransferFunction("Velocity")
    colours.ApplyPreset("Cool to Warm")
    colours.RescaleTransferFunction(-0.2, 0.2)
    colours.AutomaticRescaleRangeMode = "Never"
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(colours, view)
    bar.Orientation, bar.WindowLocation = "Horizontal", "Lower Right Corner"
    bar.ScalarBarLength, bar.AddRangeLabels = 0.25, 0
    pv.Show(pv.AnnotateTimeFilter(flow, Format="t = {time:.2f}"), view)

    # The first render resets the camera.
    pv.Render(view)
    middle = [(left + right) / 2, (bottom + top) / 2, (back + front) / 2]
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = middle
    view.CameraPosition = [middle[0], middle[1], front + right - left]
    view.CameraParallelScale = 0.27 * (right - left)

    folder.mkdir(parents=True, exist_ok=True)
    for frame, time in enumerate(flow.TimestepValues or [0.0]):
        view.ViewTime = time
        path = folder / f"cavity_{frame:04}.png"
        pv.SaveScreenshot(str(path), view)
        print(f"t = {time:.2f}: {path}")


if __name__ == "__main__":
    animate(pathlib.Path(sys.argv[1] if len(sys.argv) > 1 else "cavity_frames"))

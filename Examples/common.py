"""What the examples share: the samples, and the look of their pictures.

Importing it loads the plugin, after which `import wallflow` works.
"""
import os
import pathlib
from typing import Any, List, Optional, Sequence

import numpy as np
from paraview import simple

ROOT = pathlib.Path(__file__).resolve().parents[1]
DATA = ROOT / "Data"
COUETTE_SAMPLE = DATA / "couette" / "vel.000100"
INK = [0.1, 0.1, 0.12]
RED = [0.85, 0.12, 0.1]

if not hasattr(simple, "CouetteReader"):  # PV_PLUGIN_PATH may have loaded it
    BUILT = ROOT / "build/lib/WallFlow/WallFlow.so"
    INSTALLED = ROOT.parents[1] / "lib/WallFlow/WallFlow.so"
    simple.LoadPlugin(str(os.environ.get("WALLFLOW_PLUGIN") or (BUILT if BUILT.exists() else
                                                                INSTALLED)), ns=vars(simple))

import wallflow  # noqa: E402


def open_flow(path: pathlib.Path) -> Any:
    """The reader of a Sunfluidh file, whose name ends in .d, or else of a Couette data set."""
    reader = simple.SunfluidhReader if path.suffix == ".d" else simple.CouetteReader
    return reader(FileName=str(path))


def periodic_axes(flow: Any, time: Optional[float] = None) -> List[bool]:
    """Whether the flow repeats along x, y and z."""
    return [bool(axis) for axis in wallflow.values(flow, time=time).get("HomogeneousAxes", [0] * 3)]


def middle_unless_periodic(flow: Any, time: Optional[float] = None) -> List[float]:
    """A Station for a flow along x: all of a periodic stream, and the middle of any other."""
    periodic = periodic_axes(flow, time)[0]
    x = wallflow.coordinates(flow, time=time)[0]
    return [] if periodic else [(x.min() + x.max()) / 2]


def set_all(proxy: Any, **properties: Any) -> None:
    """ParaView 5 and 6 have no function for this in common."""
    for name, setting in properties.items():
        setattr(proxy, name, setting)


def new_view(size: Sequence[int]) -> Any:
    """A white render view."""
    view = simple.CreateRenderView(ViewSize=list(size), OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    simple.Render(view)  # the first render resets the camera, so it comes before any is set
    return view


def show_plain(stage: Any, view: Any, colour: Sequence[float], **properties: Any) -> Any:
    """Shows a stage in one colour."""
    display = simple.Show(stage, view)
    display.ColorArrayName = ["POINTS", ""]
    set_all(display, DiffuseColor=colour, AmbientColor=colour, **properties)
    return display


def show_coloured(stage: Any, view: Any, array: Sequence[str], limits: Sequence[float],
                  title: str, position: Sequence[float], preset: str = "") -> Any:
    """Shows a stage coloured by an array, with a horizontal legend.

    Without a preset, WallFlow's own choice stays, whose name differs between ParaView's versions.
    """
    display = simple.Show(stage, view)
    simple.ColorBy(display, array)
    colours = simple.GetColorTransferFunction(array[1])
    if preset:
        colours.ApplyPreset(preset, True)
    colours.AutomaticRescaleRangeMode = "Never"
    colours.RescaleTransferFunction(*limits)
    display.SetScalarBarVisibility(view, True)
    set_all(
        simple.GetScalarBar(colours, view), Title=title, ComponentTitle="", TitleColor=INK,
        LabelColor=INK, WindowLocation="Any Location", AutoOrient=0, Orientation="Horizontal",
        Position=position, ScalarBarLength=0.26, TitleFontSize=22, LabelFontSize=20,
        AddRangeLabels=0)
    return display


def caption(view: Any, text: str, position: Sequence[float], size: int = 24,
            colour: Sequence[float] = INK) -> None:
    display = simple.Show(simple.Text(Text=text), view)
    set_all(display, WindowLocation="Any Location", Position=position, FontSize=size,
            Color=colour, Justification="Left")


def look_at(view: Any, stage: Any, distance: float, time: Optional[float] = None) -> None:
    """Looks at a flow from upstream and above, at a distance in diagonals of its box."""
    up = np.eye(3)[int(wallflow.values(stage, time=time)["WallNormalAxis"])]
    stream = np.eye(3)[1 if up[0] else 0]
    direction = np.cross(stream, up) - 0.55 * stream + 0.55 * up
    stage.UpdatePipeline(time)
    bounds = stage.GetDataInformation().GetBounds()
    low, high = np.array(bounds[::2]), np.array(bounds[1::2])
    offset = direction / np.linalg.norm(direction) * np.linalg.norm(high - low)
    middle = (low + high) / 2 - 0.2 * up * (high - low)  # leaves room for legends below
    view.CameraFocalPoint = list(middle)
    view.CameraPosition = list(middle + distance * offset)
    view.CameraViewUp = list(up)

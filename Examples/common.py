"""What the examples share: finding the plugin and the samples, and the look of their pictures."""
import os
import pathlib
from typing import Any, Dict, List, Optional, Sequence

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

ROOT = pathlib.Path(__file__).resolve().parents[1]
DATA = ROOT / "Data"
COUETTE_SAMPLE = DATA / "couette" / "vel.000100"
INK = [0.1, 0.1, 0.12]
RED = [0.85, 0.12, 0.1]


def load_plugin() -> None:
    """Adds WallFlow's readers and filters to paraview.simple, unless PV_PLUGIN_PATH has."""
    if hasattr(simple, "CouetteReader"):
        return
    built = ROOT / "build/lib/WallFlow/WallFlow.so"
    installed = ROOT.parents[1] / "lib/WallFlow/WallFlow.so"
    plugin = os.environ.get("WALLFLOW_PLUGIN") or (built if built.exists() else installed)
    simple.LoadPlugin(str(plugin), ns=vars(simple))


def open_flow(path: pathlib.Path) -> Any:
    """The reader of a Sunfluidh file, whose name ends in .d, or else of a Couette data set."""
    reader = simple.SunfluidhReader if path.suffix == ".d" else simple.CouetteReader
    return reader(FileName=str(path))


def value(stage: Any, name: str, port: int = 0, time: Optional[float] = None) -> float:
    """A single value from a stage's field data. No field travels to the client."""
    output = simple.OutputPort(stage, port)
    output.UpdatePipeline(time)
    array = output.GetDataInformation().GetFieldDataInformation().GetArrayInformation(name)
    if array is None:
        raise LookupError(f"{stage.GetXMLLabel()} gave no {name}; see the error above.")
    return float(array.GetComponentRange(0)[0])


def columns(stage: Any, port: int = 0) -> Dict[str, np.ndarray]:
    """The columns of a table."""
    simple.OutputPort(stage, port).UpdatePipeline()
    table = servermanager.Fetch(stage, idx=port)
    return {table.GetColumnName(n): vtk_to_numpy(table.GetColumn(n)).copy()
            for n in range(table.GetNumberOfColumns())}


def periodic_axes(flow: Any, time: Optional[float] = None) -> List[bool]:
    """Whether the flow repeats along x, y and z. This needs a built-in server, or pvbatch."""
    flow.UpdatePipeline(time)
    axes = flow.GetClientSideObject().GetOutputDataObject(0).GetFieldData().GetArray(
        "HomogeneousAxes")
    return [bool(axes and axes.GetValue(n)) for n in range(3)]


def middle_unless_periodic(flow: Any, time: Optional[float] = None) -> List[float]:
    """A Station for a flow along x: all of a periodic stream, and the middle of any other."""
    periodic = periodic_axes(flow, time)[0]
    bounds = flow.GetDataInformation().GetBounds()
    return [] if periodic else [(bounds[0] + bounds[1]) / 2]


def print_report(report: Any) -> None:
    report.UpdatePipeline()
    table = servermanager.Fetch(report)
    for row in range(table.GetNumberOfRows()):
        name, number, usual, verdict = (table.GetColumn(n).GetValue(row) for n in range(4))
        print(f"  {name:<24}{number:<12.4g}{usual:<16}{verdict}".rstrip())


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
    up = np.eye(3)[int(value(stage, "WallNormalAxis", time=time))]
    stream = np.eye(3)[1 if up[0] else 0]
    direction = np.cross(stream, up) - 0.55 * stream + 0.55 * up
    bounds = stage.GetDataInformation().GetBounds()
    low, high = np.array(bounds[::2]), np.array(bounds[1::2])
    offset = direction / np.linalg.norm(direction) * np.linalg.norm(high - low)
    middle = (low + high) / 2 - 0.2 * up * (high - low)  # leaves room for legends below
    view.CameraFocalPoint = list(middle)
    view.CameraPosition = list(middle + distance * offset)
    view.CameraViewUp = list(up)

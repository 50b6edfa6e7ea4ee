"""What the examples share: finding the plugin and the samples, and the look of their pictures."""
import os
import pathlib
from typing import Any, Dict, Optional, Sequence

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

ROOT = pathlib.Path(__file__).resolve().parents[1]
DATA = ROOT / "Data"
COUETTE_SAMPLE = DATA / "couette" / "vel.000100"
INK = [0.1, 0.1, 0.12]


def load_plugin() -> None:
    """Adds WallFlow's readers and filters to paraview.simple, unless PV_PLUGIN_PATH has."""
    if hasattr(simple, "CouetteReader"):
        return
    built = ROOT / "build/lib/WallFlow/WallFlow.so"
    installed = ROOT.parents[1] / "lib/WallFlow/WallFlow.so"
    plugin = os.environ.get("WALLFLOW_PLUGIN") or (built if built.exists() else installed)
    simple.LoadPlugin(str(plugin), ns=vars(simple))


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
    simple.SetProperties(display, DiffuseColor=colour, AmbientColor=colour, **properties)
    return display


def show_coloured(stage: Any, view: Any, array: Sequence[str], limits: Sequence[float],
                  preset: str, title: str, position: Sequence[float]) -> Any:
    """Shows a stage coloured by an array, with a horizontal legend."""
    display = simple.Show(stage, view)
    simple.ColorBy(display, array)
    colours = simple.GetColorTransferFunction(array[1])
    colours.ApplyPreset(preset, True)
    colours.AutomaticRescaleRangeMode = "Never"
    colours.RescaleTransferFunction(*limits)
    display.SetScalarBarVisibility(view, True)
    simple.SetProperties(
        simple.GetScalarBar(colours, view), Title=title, ComponentTitle="", TitleColor=INK,
        LabelColor=INK, WindowLocation="Any Location", AutoOrient=0, Orientation="Horizontal",
        Position=position, ScalarBarLength=0.26, TitleFontSize=22, LabelFontSize=20,
        AddRangeLabels=0)
    return display


def caption(view: Any, text: str, position: Sequence[float], size: int = 24,
            colour: Sequence[float] = INK) -> None:
    display = simple.Show(simple.Text(Text=text), view)
    simple.SetProperties(display, WindowLocation="Any Location", Position=position, FontSize=size,
                         Color=colour, Justification="Left")


def look_at(view: Any, bounds: Sequence[float], direction: Sequence[float], up: Sequence[float],
            distance: float) -> None:
    """Looks at the middle of a box from a direction, at a distance in diagonals of the box."""
    low, high = np.array(bounds[::2]), np.array(bounds[1::2])
    offset = np.array(direction) / np.linalg.norm(direction) * np.linalg.norm(high - low)
    view.CameraFocalPoint = list((low + high) / 2)
    view.CameraPosition = list((low + high) / 2 + distance * offset)
    view.CameraViewUp = list(up)


def vortex_surface(stage: Any, array: str, share: float) -> Any:
    """The surface around the share of the points where an array is greatest."""
    stage.UpdatePipeline()
    piece = servermanager.Fetch(stage, 0)  # without the 0, ParaView 5.11 scrambles the grid
    values = vtk_to_numpy(piece.GetPointData().GetArray(array))
    level = float(np.nanquantile(values, 1 - share))
    return simple.Contour(stage, ContourBy=["POINTS", array], Isosurfaces=[level])

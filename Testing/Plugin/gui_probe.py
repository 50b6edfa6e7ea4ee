"""Runs in the GUI's Python shell, and records what test_gui.py asks about."""
import json
import os
import pathlib
import subprocess

from paraview import simple as pv
from paraview import smstate, smtrace

records = {}
trace = []

# Without a window manager the window starts too small for three views.
if os.environ.get("DISPLAY"):
    subprocess.run("xdotool search --onlyvisible --name ParaView windowsize 1500 1200".split())


def accepts(name, stage):
    connection = pv.servermanager.ProxyManager().GetPrototypeProxy("filters",
                                                                   name).GetProperty("Input")
    connection.RemoveAllUncheckedProxies()
    connection.AddUncheckedInputConnection(stage.SMProxy, 0)
    accepted = connection.IsInDomains()
    connection.RemoveAllUncheckedProxies()
    return accepted


def legend(view):
    """What a chart really draws: each line's label, colour, pen, width and least value."""
    chart = view.GetClientSideObject().GetChart()
    lines = {}
    for plot in map(chart.GetPlot, range(chart.GetNumberOfPlots())):
        if plot.GetVisible() and plot.GetLegendVisibility() and plot.GetLabel():
            pen, column = plot.GetPen(), plot.GetData().GetInputArrayToProcess(1, plot.GetInput())
            lines[plot.GetLabel()] = {
                "colour": list(pen.GetColorObject())[:3], "pen": pen.GetLineType(),
                "width": pen.GetWidth(), "range": column.GetRange()
            }
    return lines


def describe(view):
    """What a user sees in a view."""
    found = {"type": view.GetXMLName(), "id": view.GetGlobalID(), "shown": {}}
    for display in view.Representations:
        if display.GetXMLName() == "ScalarBarWidgetRepresentation" and display.Visibility:
            found.setdefault("bars", {})[display.Title] = display.LookupTable.RGBPoints[::4]
        elif display.SMProxy.GetProperty("Input") and display.Visibility:
            names = ("Representation", "ColorArrayName", "XArrayName", "Array")
            found["shown"][display.Input.GetXMLName()] = [
                prop.GetElement(prop.GetNumberOfElements() - 1)
                for prop in filter(None, map(display.SMProxy.GetProperty, names))
            ]
    if view.SMProxy.IsA("vtkSMRenderViewProxy"):
        camera = view.GetActiveCamera()
        found.update(focus=camera.GetFocalPoint(), up=camera.GetViewUp(),
                     direction=camera.GetDirectionOfProjection())
    elif view.SMProxy.IsA("vtkSMContextViewProxy"):
        axes = list(map(view.GetClientSideObject().GetChart().GetAxis, (1, 0)))
        found.update(titles=[axis.GetTitle() for axis in axes], legend=legend(view),
                     logarithmic=[axis.GetLogScaleActive() for axis in axes],
                     ends=[axis.GetUnscaledMaximum() for axis in axes])
    return found


def record(name):
    stage = pv.GetActiveSource()
    entry = records[name] = describe(pv.GetActiveView())
    entry["views"] = [view.GetXMLName() for view in pv.GetViews()]
    entry["times"] = len(stage.GetProperty("TimestepValues") or [])
    if stage.SMProxy.GetProperty("Summary"):
        entry["summary"] = stage.SMProxy.GetProperty("SummaryBox").GetElement(0)
    # The menu greys a filter out by this test.
    entry["enabled"] = [
        name for name in ("StrainInvariants", "CavitationSweep")
        if accepts(name, stage)
    ]
    if os.environ.get("WALLFLOW_SCREENSHOTS"):
        subprocess.run(
            ["import", "-window", "root", f"{os.environ['WALLFLOW_SCREENSHOTS']}/{name}.png"],
            check=True)


def select(name):
    pv.SetActiveSource(pv.FindSource(name))


def activate(kind):
    pv.SetActiveView(*(view for view in pv.GetViews() if view.GetXMLName() == kind))


def close_view():
    """Closes the spreadsheet, to leave room for the charts."""
    view, = pv.GetViews("SpreadSheetView")
    layout = pv.GetLayout(view)
    place = layout.GetViewLocation(view)
    pv.Delete(view)
    layout.Collapse(place)
    activate("RenderView")


def photograph(folder, name):
    """Saves each view as NAME-TYPE.png, and notes the size."""
    for view in pv.GetViews():
        kind = view.GetXMLName()
        size = list(view.ViewSize) if kind == "RenderView" else [400, 280]
        records[f"{name}-{kind}"] = size
        pv.SaveScreenshot(f"{folder}/{name}-{kind}.png", view, ImageResolution=size,
                          FontScaling="Do not scale fonts")


def follow_the_tutorial(folder):
    """Records its end, and the stages after each step, since a shell command would clear Undo."""
    def step(*_):
        records.setdefault("stages", []).append(len(pv.GetSources()))
        spectra = pv.FindSource("Spectra1")
        if spectra and spectra.Direction == "Spanwise" and "end" not in records:
            records["end"] = describe(pv.GetViews("WallProfileChartView")[0])
            undo.SetIgnoreAllChanges(True)
            photograph(folder, "gui-end")
            stop_trace()
            pathlib.Path(folder, "state.py").write_text(smstate.get_state(), encoding="utf-8")
            undo.SetIgnoreAllChanges(False)

    undo = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetUndoStackBuilder()
    undo.GetUndoStack().AddObserver("ModifiedEvent", step)


def start_trace():
    trace.append(smtrace.start_trace())


def stop_trace():
    trace.append(smtrace.stop_trace())


def save(folder):
    pathlib.Path(folder, "records.json").write_text(json.dumps(records))
    pathlib.Path(folder, "trace.py").write_text(trace[-1] if trace else "", encoding="utf-8")

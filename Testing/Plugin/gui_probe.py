"""Runs in the GUI's Python shell, and records what test_gui.py asks about."""
import json
import os
import pathlib
import subprocess

from paraview import simple as pv
from paraview import smtrace

records = {}
trace = []

if os.environ.get("WALLFLOW_SCREENSHOTS"):
    subprocess.run("xdotool search --onlyvisible --name ParaView windowsize 1500 1400".split())


def accepts(name, stage):
    connection = pv.servermanager.ProxyManager().GetPrototypeProxy("filters",
                                                                   name).GetProperty("Input")
    connection.RemoveAllUncheckedProxies()
    connection.AddUncheckedInputConnection(stage.SMProxy, 0)
    accepted = connection.IsInDomains()
    connection.RemoveAllUncheckedProxies()
    return accepted


def record(name):
    stage = pv.GetActiveSource()
    entry = records[name] = {"shown": [], "times": len(stage.GetProperty("TimestepValues") or [])}
    if stage.SMProxy.GetProperty("Summary"):
        entry["summary"] = stage.SMProxy.GetProperty("Summary").GetElement(0)
    # The menu greys a filter out by this test.
    entry["enabled"] = [
        name for name in ("StrainInvariants", "CavitationSweep")
        if accepts(name, stage)
    ]
    for view in pv.GetViews():
        shown = pv.servermanager.GetRepresentation(pv.OutputPort(stage, 0), view)
        if shown and shown.Visibility and view.SMProxy.IsA("vtkSMRenderViewProxy"):
            entry["shown"] = [shown.Representation.GetData(), shown.ColorArrayName[1]]
            entry["focus"] = list(view.GetActiveCamera().GetFocalPoint())
        elif shown and shown.Visibility and shown.GetProperty("XArrayName"):
            entry["shown"] = [shown.XArrayName.GetData(), *shown.SeriesVisibility]
    if os.environ.get("WALLFLOW_SCREENSHOTS"):
        subprocess.run(
            ["import", "-window", "root", f"{os.environ['WALLFLOW_SCREENSHOTS']}/{name}.png"],
            check=True)


def select(name):
    pv.SetActiveSource(pv.FindSource(name))


def start_trace():
    trace.append(smtrace.start_trace())


def stop_trace():
    trace.append(smtrace.stop_trace())


def save(folder):
    pathlib.Path(folder, "records.json").write_text(json.dumps(records))
    pathlib.Path(folder, "trace.py").write_text(trace[-1] if trace else "")

"""The main job: pvpython demo.py [FILE [PICTURE]].

Reads a Couette vel file or a Sunfluidh snapshot, prints its key numbers and its report, and draws
its vortices, the places that cavitate and the shear on the walls below the flow.
"""
import pathlib
import sys

from paraview import simple as pv

import common
import wallflow

path = pathlib.Path(sys.argv[1]) if sys.argv[1:] else common.COUETTE_SAMPLE
picture = sys.argv[2] if sys.argv[2:] else "wallflow-demo.png"

flow = common.open_flow(path)
flow.UpdatePipeline()
has_pressure = bool({"Cp", "Pressure"} & set(flow.PointData.keys()))
cavitation = pv.CavitationThreshold(flow) if has_pressure else None
units = pv.WallUnits(cavitation or flow)
vortices = pv.VortexSurfaces(flow)

names = ["FrictionVelocity", "ReTau"]
if cavitation:
    names += ["Kshift", "CpThreshold", "MinimumCp", "CavitatingFraction"]
values = wallflow.values(units)
numbers = {name: values[name] for name in names}
print(path)
for name, number in numbers.items():
    print(f"  {name:<20}{number:.6g}")

report = wallflow.arrays(pv.FlowReport(flow, Station=common.middle_unless_periodic(flow)))
for name, number, usual, verdict in zip(*report.values()):
    print(f"  {name:<24}{number:<12.4g}{usual:<16}{verdict}".rstrip())

view = common.new_view([1600, 900])
common.show_plain(pv.Outline(flow), view, [0.5, 0.5, 0.5])

walls = pv.WallShear(flow)
walls.UpdatePipeline()
common.show_coloured(walls, view, ["CELLS", "FrictionVelocity"],
                     walls.CellData["FrictionVelocity"].GetRange(), r"Wall shear, $u_\tau$",
                     [0.37, 0.035], "X Ray")

if wallflow.values(vortices)["VolumeFraction"] > 0:
    common.show_coloured(vortices, view, ["POINTS", "YPlus"], [0, numbers["ReTau"]],
                         "Vortices ($Q$), by $y^+$", [0.05, 0.035])
if cavitation:
    common.show_plain(pv.OutputPort(pv.CavitationSites(cavitation), 2), view, common.RED,
                      Opacity=0.3)
    common.caption(
        view, f"Cavitating, Cp < {numbers['CpThreshold']:.4f}:\n"
        f"{100 * numbers['CavitatingFraction']:.1f} % of the volume", [0.72, 0.035], 24, common.RED)

common.caption(view, f"{path.name}, $Re_\\tau$ = {numbers['ReTau']:.1f}", [0.03, 0.93], 34)
common.look_at(view, flow, 1.62)
pv.SaveScreenshot(picture, view)
print(f"Wrote {picture}")

"""The main job: pvpython demo.py [VEL_FILE [PICTURE]].

Reads a Couette data set, prints its key numbers, and draws its vortices, the places that cavitate
and the streaks near the lower wall, in wall units.
"""
import pathlib
import sys

from paraview import simple as pv

import common

common.load_plugin()
path = pathlib.Path(sys.argv[1]) if sys.argv[1:] else common.COUETTE_SAMPLE
picture = sys.argv[2] if sys.argv[2:] else "wallflow-demo.png"

reader = pv.CouetteReader(FileName=str(path))
invariants = pv.StrainInvariants(reader)
cavitation = pv.CavitationThreshold(invariants)
units = pv.WallUnits(cavitation)

numbers = {
    name: common.value(units, name) for name in ("FrictionVelocity", "ReTau", "Kshift",
                                                 "CpThreshold", "MinimumCp", "CavitatingFraction")
}
print(path)
for name, number in numbers.items():
    print(f"  {name:<20}{number:.6g}")

view = common.new_view([1600, 900])
bounds = units.GetDataInformation().GetBounds()
common.show_plain(pv.Outline(units), view, [0.5, 0.5, 0.5])

height = min(10, numbers["ReTau"] / 4)
streaks = pv.Slice(units)
streaks.SliceType.Normal = [0, 0, 1]
streaks.SliceType.Origin = [0, 0, bounds[4] + height]
streaks.UpdatePipeline()
floor = common.show_coloured(streaks, view, ["POINTS", "UPlus"],
                             streaks.PointData["UPlus"].GetRange(), "X Ray",
                             f"U+ at y+ = {height:.0f}", [0.37, 0.035])
floor.Ambient, floor.Diffuse = 0.75, 0.25

vortices = common.vortex_surface(units, "QPlus", 0.025)
common.show_coloured(vortices, view, ["POINTS", "YPlus"], [0, numbers["ReTau"]],
                     "Viridis (matplotlib)", "Vortices (Q), by y+", [0.05, 0.035]).Specular = 0.3
red = [0.85, 0.12, 0.1]
cavities = pv.Contour(units, ContourBy=["POINTS", "CavitationMargin"], Isosurfaces=[0])
common.show_plain(cavities, view, red, Opacity=0.22)

common.caption(view, f"Plane Couette flow at $Re_\\tau$ = {numbers['ReTau']:.1f}", [0.03, 0.93], 34)
common.caption(
    view, f"Cavitating, Cp < {numbers['CpThreshold']:.4f}:\n"
    f"{100 * numbers['CavitatingFraction']:.1f} % of the volume", [0.72, 0.035], 24, red)
common.look_at(view, bounds, [-0.55, -1, 0.5], [0, 0, 1], 1.62)
view.CameraFocalPoint[2] -= 0.12 * (bounds[5] - bounds[4])
pv.SaveScreenshot(picture, view)
print(f"Wrote {picture}")

"""The vortices and the profiles of a pipe from Nek5000.

pvpython nek_pipe.py [CASE.nek5000 VISCOSITY [PICTURE]]

It draws the last step. Without a case it writes a small one, from formulas.
"""
import pathlib
import sys
import tempfile

import numpy as np
from matplotlib.figure import Figure
from matplotlib.image import imread
from paraview import simple as pv

import common
import wallflow

if len(sys.argv) == 2:
    sys.exit(__doc__)
picture = sys.argv[3] if sys.argv[3:] else "nek_pipe.png"
scratch = tempfile.TemporaryDirectory()
if sys.argv[1:]:
    path, viscosity = pathlib.Path(sys.argv[1]), float(sys.argv[2])
else:
    sys.path.insert(0, str(common.DATA))
    import make_nek_sample
    path = make_nek_sample.write_sample(pathlib.Path(scratch.name))
    viscosity = make_nek_sample.VISCOSITY

reader = pv.NekReader(FileName=str(path))
flow = pv.FlowSetup(reader, Viscosity=viscosity)  # the wall and the period come with the reader
time = float(np.max(reader.TimestepValues))
pv.GetAnimationScene().AnimationTime = time
profiles = pv.WallProfiles(flow)
re_tau = wallflow.values(profiles, time=time)["ReTau"]
print(f"ReTau {re_tau:.6g}")
table = wallflow.arrays(profiles)

view = common.new_view([1100, 800])
view.ViewTime = time
common.show_plain(pv.WallShear(flow), view, [0.7, 0.7, 0.7], Opacity=0.15)
common.show_coloured(pv.VortexSurfaces(flow), view, ["POINTS", "YPlus"], [0, round(re_tau / 2, -1)],
                     "Vortices ($Q$), by $y^+$", [0.68, 0.04])
low, high = np.reshape(flow.GetDataInformation().GetBounds(), (3, 2)).T
along = 3 - int(wallflow.values(flow)["RadialAxis"] + wallflow.values(flow)["AzimuthalAxis"])
stream, side, up = np.roll(np.eye(3), -along, axis=0)
view.CameraFocalPoint = list((low + high) / 2)
view.CameraPosition = list((low + high) / 2 +
                           np.linalg.norm(high - low) * (side - 1.1 * stream + 0.45 * up))
view.CameraViewUp = list(up)
pv.SaveScreenshot(picture, view)

figure = Figure(figsize=(13, 6.2), layout="constrained")
panels = figure.subplot_mosaic("ab;ac", width_ratios=[1.8, 1])
panels["a"].imshow(imread(picture))
panels["a"].set_title(f"Vortices of {path.name}, $Re_\\tau$ = {re_tau:.1f}")
panels["a"].set_axis_off()
panels["b"].semilogx(table["YPlus"], table["UPlus"], ".-", label="$U^+$")
for law, style in (("Viscous Sublayer", ":"), ("Log Law", "--")):
    curve = wallflow.arrays(pv.WallLaw(Law=law))
    panels["b"].semilogx(curve["YPlus"], curve["UPlus"], style, color="0.4", label=law.lower())
panels["b"].set(title="Mean velocity", ylim=(0, 1.2 * table["UPlus"].max()))
for pair in ("uu", "vv", "ww", "uv"):
    panels["c"].semilogx(table["YPlus"], table[pair + "Plus"], ".-", label=f"${pair}^+$")
panels["c"].set(title="Reynolds stresses", xlabel="$y^+$")
for name in "bc":
    panels[name].set_xlim(0.3, 1.1 * re_tau)
    panels[name].grid(alpha=0.3)
    panels[name].legend(fontsize=9)
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

"""The main job on other solvers' channels: pvpython solvers.py CASE.foam CANS.xmf [PICTURE].

Takes the last step of OpenFOAM's channel395 tutorial, and of a CaNS channel at a bulk Reynolds
number of 5600 with walls at z = 0 and 2. For a run of your own, change the two FlowSetups.
"""
import sys
from typing import Any

import numpy as np
from matplotlib.image import imread, imsave
from paraview import simple as pv

import common
import wallflow

if len(sys.argv) < 3:
    sys.exit(__doc__)
picture = sys.argv[3] if sys.argv[3:] else "wallflow-solvers.png"


def draw(name: str, reader: Any, flow: Any, bulk_velocity: float) -> Any:
    """Prints the key numbers, and returns a view of the vortices and the places that cavitate."""
    time = max(reader.TimestepValues)
    # The pressure of a periodic channel has an arbitrary constant, so its mean is the reference.
    cavitation = pv.CavitationThreshold(flow, ReferencePressureFrom="Volume Mean",
                                        DynamicPressure=bulk_velocity**2 / 2)
    units = pv.WallUnits(cavitation)
    re_tau, fraction = (wallflow.values(units, time=time)[key]
                        for key in ("ReTau", "CavitatingFraction"))
    print(f"{name}: ReTau {re_tau:.6g}, CavitatingFraction {fraction:.6g}")

    view = common.new_view([900, 700])
    pv.GetAnimationScene().AnimationTime = view.ViewTime = time
    common.show_plain(pv.Outline(flow), view, [0.5, 0.5, 0.5])
    common.show_coloured(pv.VortexSurfaces(flow), view, ["POINTS", "YPlus"], [0, 250],
                         "Vortices ($Q$), by $y^+$", [0.08, 0.04])
    common.show_plain(pv.OutputPort(pv.CavitationSites(cavitation), 2), view, common.RED,
                      Opacity=0.3)
    common.caption(view, f"Cavitating: {100 * fraction:.1f} %", [0.62, 0.05], 24, common.RED)
    common.caption(view, f"{name}, $Re_\\tau$ = {re_tau:.1f}", [0.04, 0.92], 30)
    common.look_at(view, flow, 2.1, time)
    return view


foam = pv.OpenFOAMReader(FileName=sys.argv[1])
foam_flow = pv.FlowSetup(foam, Viscosity=2e-5, PeriodicAxes="XZ", WallNormal="Y", Walls="Both")
cans = pv.XDMFReader(FileNames=[sys.argv[2]])
cans_flow = pv.FlowSetup(cans, Viscosity=1 / 2800, PeriodicAxes="XY", WallNormal="Z", Walls="Both",
                         WallPositions=[0, 2], Staggering="Upper Faces")

# The two runs have times of their own, so each is drawn at its own and the pictures are joined.
parts = []
for job in (("OpenFOAM", foam, foam_flow, 0.1335), ("CaNS", cans, cans_flow, 1)):
    pv.SaveScreenshot(picture, draw(*job))
    parts.append(imread(picture))
imsave(picture, np.hstack(parts))
print(f"Wrote {picture}")

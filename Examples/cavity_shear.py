"""The wall shear of the sample cavity, and the momentum thickness along its opening.

pvpython cavity_shear.py [SUNFLUIDH_FILE [PICTURE]]   (without a display, under xvfb-run -a)
"""
import sys

from matplotlib.figure import Figure
from matplotlib.image import imread
from paraview import simple as pv

import common
import wallflow

OPENING = (0.0, 1.0)

path = sys.argv[1] if sys.argv[1:] else str(min((common.DATA / "cavity/STATISTICS").glob("rst_*")))
picture = sys.argv[2] if sys.argv[2:] else "cavity_shear.png"

flow = pv.SunfluidhReader(FileName=path)
walls = pv.WallShear(flow)
layer = pv.ShearLayer(flow, Kind="Mixing Layer", FitRange=[0.05, 0.45])
growth = wallflow.values(layer)["MomentumGrowthRate"]
print(f"Largest y+ of a first cell: {wallflow.values(walls)['MaximumFirstCellYPlus']:.2f}")
print(f"Growth of the momentum thickness: {growth:.4f}")

view = common.new_view([1200, 760])
display = common.show_coloured(walls, view, ["CELLS", "FrictionVelocity"],
                               [0, walls.CellData["FrictionVelocity"].GetRange()[1]],
                               "Friction velocity", [0.37, 0.04])
display.Ambient, display.Diffuse = 0.7, 0.3
common.look_at(view, flow, 1.4)
pv.SaveScreenshot(picture, view)

figure = Figure(figsize=(14, 5), layout="constrained")
scene, chart = figure.subplots(1, 2, width_ratios=[1.5, 1])
scene.imshow(imread(picture))
scene.set_axis_off()
scene.set_title("Wall shear; the flow comes from the left")
table = wallflow.arrays(layer)
over = (table["Position"] > OPENING[0]) & (table["Position"] < OPENING[1])
chart.plot(table["Position"][over], table["MomentumThickness"][over], "o-")
chart.set(xlabel="$x$", ylabel=r"momentum thickness $\theta$", xlim=OPENING, ylim=(0, None),
          title=f"Along the opening; it first grows at $d\\theta/dx$ = {growth:.3f}")
chart.grid(alpha=0.3)
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

"""Where a Couette flow cavitates, in sites of what size, and at which water temperature.

pvpython cavitation.py [VEL_FILE [PICTURE [KCRIT]]]   (without a display, under xvfb-run -a)
"""
import pathlib
import sys

import numpy as np
from matplotlib.figure import Figure
from matplotlib.image import imread
from paraview import simple as pv

import common
import wallflow

path = pathlib.Path(sys.argv[1]) if sys.argv[1:] else common.COUETTE_SAMPLE
picture = sys.argv[2] if sys.argv[2:] else "cavitation.png"
kcrit = float(sys.argv[3]) if sys.argv[3:] else -0.02

# In this convention, warmer water cavitates more.
threshold = pv.CavitationThreshold(pv.CouetteReader(FileName=str(path)), Kcrit=kcrit,
                                   Convention="Kcrit - Kshift", KshiftFrom="Water Temperature")
units = pv.WallUnits(threshold)
cavities = pv.CavitationSites(units)
sites = wallflow.arrays(cavities, port=1)
sweep = pv.CavitationSweep(threshold, Vary="Water Temperature")
fraction = wallflow.values(threshold)["CavitatingFraction"]
onset = wallflow.values(sweep)["Inception"]
print(f"{len(sites['SiteId'])} sites fill {100 * fraction:.3g} % of the volume at "
      f"{threshold.WaterTemperature} C. Cavitation begins at {onset:.2f} C.")

view = common.new_view([1400, 800])
common.show_plain(pv.Outline(units), view, [0.5, 0.5, 0.5])
common.show_plain(pv.VortexSurfaces(units), view, [0.45, 0.65, 0.9], Opacity=0.25)
common.show_plain(pv.OutputPort(cavities, 2), view, common.RED, Opacity=1)
common.look_at(view, units, 1.55)
pv.SaveScreenshot(picture, view)

figure = Figure(figsize=(15, 6.5), layout="constrained")
panels = figure.subplot_mosaic([["scene", "sizes"], ["scene", "sweep"]], width_ratios=[2.2, 1])
panels["scene"].imshow(imread(picture))
panels["scene"].set_axis_off()
panels["scene"].set_title(f"{path.name}: cavitation sites (red) and vortices (blue)")
panels["sizes"].hist(sites["EquivalentDiameter"], bins=20, color="firebrick")
panels["sizes"].set(xlabel="equivalent diameter, wall units", ylabel="sites")
curve = wallflow.arrays(sweep)
panels["sweep"].semilogy(curve["WaterTemperature"],
                         np.ma.masked_equal(curve["CavitatingFraction"], 0))
panels["sweep"].plot(threshold.WaterTemperature, fraction, "o", color="firebrick", label="as shown")
panels["sweep"].axvline(onset, color="0.4", linestyle="--", label=f"inception, {onset:.2f} °C")
panels["sweep"].set(xlabel="water temperature, °C", ylabel="cavitating fraction")
panels["sweep"].legend()
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

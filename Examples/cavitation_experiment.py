"""Which water temperature and wall speed give enough cavitation sites, where, and for how long.

pvpython cavitation_experiment.py [FOLDER [PICTURE [SPEED [SITES]]]]
(without a display, under xvfb-run -a)

FOLDER holds a series of vel files. Without one, the sample's series is written to couette-series.
The script finds the coldest water that gives SITES (10) in a snapshot at SPEED (8 m/s).
"""
import pathlib
import sys

import numpy as np
from matplotlib.figure import Figure
from matplotlib.image import imread
from paraview import simple as pv

import common
import wallflow

sys.path.insert(0, str(common.DATA))
import make_couette_series  # noqa: E402

files = (sorted(pathlib.Path(sys.argv[1]).glob("vel.*")) if sys.argv[1:] else
         make_couette_series.write())
picture = sys.argv[2] if sys.argv[2:] else "cavitation_experiment.png"
speed = float(sys.argv[3]) if sys.argv[3:] else 8.0
wanted = float(sys.argv[4]) if sys.argv[4:] else 10.0

# In this convention, warmer water and faster walls cavitate more.
reader = pv.CouetteReader(FileName=[str(path) for path in files])
threshold = pv.CavitationThreshold(reader, Convention="Kcrit - Kshift", WallVelocity=speed,
                                   KshiftFrom="Water Temperature", Density=958.4)

# 1. The map, over the whole series. Its middle column is at the chosen speed.
conditions = pv.CavitationMap(threshold, AverageOverTime=1,
                              VelocityRange=[0.5 * speed, 1.5 * speed])
grid = {name: array[0] for name, array in wallflow.arrays(conditions).items()}
enough = np.flatnonzero((grid["Sites"][:, 50] >= wanted) & (grid["Subcooling"][:, 50] > 0))
if not enough.size:
    raise SystemExit(f"No liquid water gives {wanted:g} sites at {speed:g} m/s. Ask for fewer.")
chosen = {name: float(values[enough[0], 50]) for name, values in grid.items()}
threshold.WaterTemperature = chosen["WaterTemperature"]
print(f"At {speed:g} m/s, water at {chosen['WaterTemperature']:.4f} C gives {chosen['Sites']:.1f} "
      f"sites, in a gap of {1e3 * chosen['Gap']:.4f} mm.")

# 2. How long the sites live. The data's gap is its Reynolds number times its viscosity.
tracks = pv.CavitationTracks(threshold)
table = wallflow.arrays(tracks, port=1)
gap = wallflow.values(conditions)["ReGap"] * wallflow.values(reader)["Viscosity"]
metres = chosen["Gap"] / gap
microseconds = 1e6 * metres / speed
lifetimes = microseconds * table["Lifetime"][table["Complete"] == 1]
print(f"{len(lifetimes)} of {len(table['Lifetime'])} tracks are complete. The longest track lasts "
      f"{microseconds * table['Lifetime'][0]:.1f} microseconds.")

# 3. Where they are, and in what strain.
profiles = wallflow.arrays(pv.WallProfiles(threshold, AverageOverTime=1))
sites = wallflow.arrays(pv.CavitationSites(pv.StrainInvariants(threshold)), port=1)

view = common.new_view([1200, 700])
view.ViewTime = reader.TimestepValues[len(files) // 2]
common.show_plain(pv.Outline(reader), view, [0.5, 0.5, 0.5])
pv.Show(pv.OutputPort(tracks, 0), view)
pv.Show(pv.OutputPort(tracks, 2), view)
common.look_at(view, reader, 1.3)
pv.SaveScreenshot(picture, view)

figure = Figure(figsize=(15, 8.5), layout="constrained")
top, bottom = figure.subfigures(2, height_ratios=[1.6, 1])
panels = {**top.subplot_mosaic("mt"), **bottom.subplot_mosaic("lps")}
axes = grid["WallVelocity"], grid["WaterTemperature"]
shown = np.ma.masked_where((grid["Sites"] == 0) | (grid["Subcooling"] < 0), grid["Sites"])
figure.colorbar(panels["m"].pcolormesh(*axes, shown, cmap="Reds"), label="sites in a snapshot",
                cax=panels["m"].inset_axes((1.02, 0, 0.03, 1)))
panels["m"].contour(*axes, grid["InceptionMargin"], [0], colors="black")
panels["m"].plot([], [], color="black", label="inception")
boiling = wallflow.values(conditions)["BoilingTemperature"], axes[1].max()
panels["m"].axhspan(*boiling, color="0.8")
panels["m"].text(speed, np.mean(boiling), "the water boils", ha="center", va="center")
panels["m"].plot(speed, chosen["WaterTemperature"], "o", color="white", mec="black", label="chosen")
panels["m"].set(title="The map", xlabel="wall velocity, m/s", ylabel="water temperature, °C")
panels["m"].legend(loc="lower left")
panels["t"].imshow(imread(picture))
panels["t"].set_axis_off()
panels["t"].set_title("The sites halfway through, and all paths")
step = microseconds * np.diff(reader.TimestepValues).min()
panels["l"].hist(lifetimes, step * np.arange(-0.5, lifetimes.max(initial=0) / step + 1),
                 color="firebrick", log=len(lifetimes) > 0)
panels["l"].set(xlabel="lifetime, µs", ylabel="complete tracks")
panels["p"].semilogx(profiles["YPlus"], profiles["CavitationProbability"], color="firebrick")
panels["p"].set(xlabel="$y^+$", ylabel="probability of cavitating")
panels["s"].plot(1e6 * metres * sites["EquivalentDiameter"], sites["StrainIIMean"], "o",
                 color="firebrick")
panels["s"].set(xlabel="diameter of a site in the first snapshot, µm", ylabel="its mean $II_S$")
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

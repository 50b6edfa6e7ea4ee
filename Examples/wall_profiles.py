"""U+, the stresses and the budget of k of a vel file, over published data and the wall laws.

pvpython wall_profiles.py [VEL_FILE [PICTURE [PUBLISHED_FILE...]]]
"""
import pathlib
import sys

from matplotlib.figure import Figure
from paraview import simple as pv

import common
import wallflow

PANELS = {
    "Mean velocity": {"UPlus": "$U^+$"},
    "Reynolds stresses": {"uuPlus": "$uu^+$", "vvPlus": "$vv^+$", "wwPlus": "$ww^+$",
                          "uvPlus": "$uv^+$"},
    "Budget of $k$": {"ProductionPlus": "production", "DissipationPlus": "dissipation",
                      "TurbulentTransportPlus": "turbulent transport",
                      "PressureTransportPlus": "pressure transport",
                      "ViscousDiffusionPlus": "viscous diffusion"}}

path = pathlib.Path(sys.argv[1]) if sys.argv[1:] else common.COUETTE_SAMPLE
picture = sys.argv[2] if sys.argv[2:] else "wall_profiles.png"

profiles = pv.WallProfiles(pv.CouetteReader(FileName=str(path)))
table = wallflow.arrays(profiles)
published = {pathlib.Path(name).name: wallflow.arrays(pv.ReferenceProfileReader(FileName=name))
             for name in sys.argv[3:]}

figure = Figure(figsize=(15, 5.2), layout="constrained")
for axes, (title, labels) in zip(figure.subplots(1, 3), PANELS.items()):
    sources = set()
    for number, (column, label) in enumerate(labels.items()):
        sign = -1 if column == "DissipationPlus" else 1  # drawn as the loss that it is
        axes.semilogx(table["YPlus"], sign * table[column], "o", color=f"C{number}", markersize=4,
                      label=label)
        for name, other in published.items():
            if column in other:
                axes.semilogx(other["YPlus"], sign * other[column], color=f"C{number}", linewidth=1)
                sources.add(name)
                break
    axes.set(title=title + "".join(f"\nlines: {name}" for name in sorted(sources)), xlabel="$y^+$",
             xlim=(0.3, 1.2 * table["YPlus"][-1]))
    if "UPlus" in labels:
        for law, style in (("Viscous Sublayer", ":"), ("Log Law", "--")):
            curve = wallflow.arrays(pv.WallLaw(Law=law))
            axes.semilogx(curve["YPlus"], curve["UPlus"], style, color="0.4", label=law.lower())
        axes.set_ylim(0, 1.2 * table["UPlus"].max())
    axes.grid(alpha=0.3)
    axes.legend(fontsize=9)
figure.suptitle(f"{path.name}, $Re_\\tau$ = {wallflow.values(profiles)['ReTau']:.1f}")
figure.savefig(picture, dpi=100)
print(f"Wrote {picture}")

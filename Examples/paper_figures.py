"""The figures of a turbulence paper for a vel file, over published data.

pvpython paper_figures.py [VEL_FILE [PICTURE [PUBLISHED_FILE...]]] [--prandtl NUMBER]

Each quantity comes from the first published file that has it. All snapshots beside the file are
averaged, which gives error bars if they are enough. Heat needs a temperature, and --prandtl.
"""
import argparse
import pathlib
from typing import Any, Dict, List

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from paraview import simple as pv

import common
import wallflow

Columns = Dict[str, np.ndarray]
TERMS = {"Production": "production", "Dissipation": "dissipation",
         "PressureStrain": "pressure strain", "TurbulentTransport": "turbulent transport",
         "PressureTransport": "pressure transport", "ViscousDiffusion": "viscous diffusion",
         "Coriolis": "Coriolis"}
STRESSES = ("uu", "vv", "ww", "uv")
EVENTS = ("Q1, outward", "Q2, ejections", "Q3, inward", "Q4, sweeps")
PANELS = {
    "Mean velocity": {"UPlus": "$U^+$"},
    "Reynolds stresses": {f"{pair}Plus": f"${pair}^+$" for pair in STRESSES},
    "Vorticity": {f"Vorticity{axis}RmsPlus": rf"rms of $\omega_{axis.lower()}^+$"
                  for axis in "XYZ"},
    **{f"Budget of ${pair or 'k'}^+$": {f"{pair}{term}Plus": label for term, label in TERMS.items()}
       for pair in ("", *STRESSES)},
    "Temperature": {"TPlus": "$T^+$", "TRmsPlus": "rms of $T^+$"},
    "Heat fluxes": {"uTPlus": "$uT^+$", "vTPlus": "$vT^+$", "TotalHeatFluxPlus": "total"},
    "Shear stress by quadrant": {**{f"uvQ{n + 1}Plus": name for n, name in enumerate(EVENTS)},
                                 "uvPlus": "$uv^+$"}}


def draw_profiles(axes: Any, labels: Dict[str, str], table: Columns,
                  published: List[Columns]) -> None:
    for number, (column, label) in enumerate(labels.items()):
        if column not in table:
            continue
        sign = -1 if column.endswith("DissipationPlus") else 1  # drawn as the loss that it is
        error = table.get(column + "Error")
        axes.errorbar(table["YPlus"], sign * table[column], None if error is None else 2 * error,
                      fmt="o:", linewidth=0.7, color=f"C{number}", markersize=3.5, label=label)
        for other in [other for other in published if column in other][:1]:
            axes.plot(other["YPlus"], sign * other[column], f"C{number}", linewidth=1)
    axes.set(xscale="log", xlabel="$y^+$", xlim=(0.3, 1.2 * table["YPlus"][-1]))
    axes.grid(alpha=0.3)
    axes.legend(fontsize=9, ncol=2, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.15),
                columnspacing=0.8, handlelength=1)


def draw_triangle(axes: Any, table: Columns, published: List[Columns]) -> None:
    """The barycentric map. That of the published profile follows from its stresses."""
    corners = np.array([[1, 0], [0, 0], [0.5, np.sqrt(0.75)]])
    axes.fill(*corners.T, fill=False, edgecolor="0.3")
    for corner, name in zip(corners, ("one component", "two components", "isotropic")):
        axes.annotate(name, corner, (0, 5 if corner[1] else -12), textcoords="offset points",
                      ha="center", fontsize=9)
    shares = np.transpose([table[name] for name in ("OneComponent", "TwoComponent", "Isotropic")])
    axes.plot(*(shares @ corners).T, "o", color="C0", markersize=3.5)
    names = [f"{pair}Plus" for pair in STRESSES]
    for other in [other for other in published if other.keys() >= set(names)][:1]:
        uu, vv, ww, uv = (other[name][other["YPlus"] > 0.1] for name in names)
        tensors = np.transpose([[uu, uv, 0 * uu], [uv, vv, 0 * uu], [0 * uu, 0 * uu, ww]])
        low, middle, high = np.linalg.eigvalsh(tensors).T / (uu + vv + ww)
        shares = np.transpose([high - middle, 2 * (middle - low), 3 * low])
        axes.plot(*(shares @ corners).T, color="C0", linewidth=1)
    axes.set(title="Anisotropy", aspect="equal", xlim=(-0.15, 1.15), ylim=(-0.1, 1))
    axes.set_axis_off()


def draw_density(axes: Any, stage: Any, **labels: str) -> None:
    x, y, _ = wallflow.coordinates(stage)
    drawn = axes.imshow(wallflow.arrays(stage)["Density"][0], extent=(x[0], x[-1], y[0], y[-1]),
                        origin="lower", aspect="auto", norm=LogNorm(), interpolation="nearest")
    axes.figure.colorbar(drawn, label="density")
    axes.autoscale(False)
    axes.set(**labels)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("path", nargs="?", type=pathlib.Path, default=common.COUETTE_SAMPLE)
    parser.add_argument("picture", nargs="?", default="paper_figures.png")
    parser.add_argument("published", nargs="*")
    parser.add_argument("--prandtl", type=float)
    given = parser.parse_args()
    path, picture, names = given.path, given.picture, given.published

    files = sorted(map(str, {path, *path.parent.glob(path.stem + "." + "[0-9]" * 6)}))
    flow = pv.CouetteReader(FileName=files)
    if given.prandtl:
        flow.Arrays = ["Velocity", "Cp", "Temperature"]
        flow = pv.FlowSetup(flow, Diffusivity=wallflow.values(flow)["Viscosity"] / given.prandtl)
    series = {"AverageOverTime": int(len(files) > 1)}
    profiles = pv.WallProfiles(flow, StressBudgets=1, Order=6, **series)
    table = {**wallflow.arrays(profiles), **wallflow.arrays(pv.Quadrants(flow, **series))}
    published = [wallflow.arrays(pv.ReferenceProfileReader(FileName=name)) for name in names]

    panels = {title: labels for title, labels in PANELS.items() if labels.keys() & table.keys()}
    rows = (len(panels) + 6) // 4
    figure = Figure(figsize=(18, 4.8 * rows), layout="constrained")
    places = (figure.add_subplot(rows, 4, n + 1) for n in range(4 * rows))
    for title, labels in panels.items():
        axes = next(places)
        axes.set_title(title)
        draw_profiles(axes, labels, table, published)
    draw_triangle(next(places), table, published)
    draw_density(next(places),
                 pv.JointPDF(flow, Variables="u and v", YPlusRange=[10, 50], Bins=60, **series),
                 title="Fluctuations, $10 < y^+ < 50$", xlabel="$u'^+$", ylabel="$v'^+$")
    axes = next(places)
    draw_density(axes, pv.JointPDF(flow, YPlusRange=[30, 1e9], Order=6, **series),
                 title="Invariants, $y^+ > 30$", xlabel=r"$R/\langle Q_W\rangle^{3/2}$",
                 ylabel=r"$Q/\langle Q_W\rangle$")
    left, right = axes.get_xlim()
    r = np.linspace(left, right, 401)
    axes.plot(r, -np.cbrt(6.75 * r**2), color="C3", linewidth=1)

    sources = ", ".join(pathlib.Path(name).name for name in names)
    lines = f"; solid lines: {sources}" if names else ""
    data = f"{len(files)} snapshots" if len(files) > 1 else path.name
    figure.suptitle(f"Dots: {data}, $Re_\\tau$ = {wallflow.values(profiles)['ReTau']:.1f}{lines}")
    figure.savefig(picture, dpi=100)
    print(f"Wrote {picture}, with {len(figure.axes) - 2} panels")


main()

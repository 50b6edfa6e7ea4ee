"""What Show draws: legends, titles, colour ranges and cameras, and that a user's own stay."""
import json
import pathlib
import socket
import sys

import numpy as np
from matplotlib.cm import viridis
from matplotlib.image import imread
from paraview import smstate, smtrace

from flows import DNS, dns_re_tau, dns_slots
from gui_probe import describe
from support import HERE, PLUGIN, Case, arrays, output, pv, run, xvfb

import simulate_couette as dns

PUBLISHED = ("# y/h y+ U+ uu+ vv+\n0.001 0.18 0.18 0.004 0\n0.002 0.36 0.36 0.017 0\n"
             "0.004 0.72 0.72 0.07 0\n0.1 18 12 7 0.3\n")
ANISOTROPY = """
import numpy as np
for name, column in dict(YPlus=[1, 10, 100], OneComponent=[0.6, 0.7, 0.2], Isotropic=[0, 0.1, 0.7],
                         UPlus=[1, 8, 16], UPlusError=[1, 1, 1]).items():
    output.RowData.append(np.array(column, float), name)
"""
CLIENT = """
import sys
from paraview.simple import *
Connect("localhost", int(sys.argv[1]))
LoadPlugin(sys.argv[2], remote=True, ns=globals())
flow = CouetteReader(FileName=sys.argv[3])
for stage, kind in ((flow, "RenderView"), (WallProfiles(flow), "WallProfileChartView"),
                    (Spectra(flow), "WallFlowMapView")):
    try:
        Show(stage, CreateView(kind))
    except RuntimeError:
        print("refused to show")
LoadPlugin(sys.argv[2], remote=False, ns=globals())
print("shown as", Show(flow, CreateView("RenderView")).Representation)
Disconnect()
"""
# Values from 1e-6 to 1 along x, and 0 in the top half.
DECADES = "(coordsY < 0) * 10^(3 * coordsX / 10 - 3)"


def look(view):
    pv.Render(view)
    return describe(view)


def charts(folder):
    (folder / "published.dat").write_text(PUBLISHED)
    profiles = pv.WallProfiles(pv.CouetteReader(FileName=DNS))
    view = pv.CreateView("WallProfileChartView")
    pv.Show(pv.ReferenceProfileReader(FileName=str(folder / "published.dat")), view)
    display = pv.Show(profiles, view)
    pv.Show(pv.WallLaw(Law="Spalding"), view)
    seen = {"mean": look(view)}
    for plot in ("Stresses", "Budget"):
        profiles.Plot = plot
        seen[plot] = look(view)
    seen["dissipation"] = arrays(output(profiles))["DissipationPlus"].max()
    view.BottomAxisTitle = "mine"
    display.SeriesVisibility = ["vvPlus"]
    seen["own"] = look(view)
    pv.SaveState(str(folder / "charts.pvsm"))
    pv.Delete(view)
    pv.LoadState(str(folder / "charts.pvsm"))
    view, = pv.GetViews("WallProfileChartView")
    seen["loaded"] = look(view)
    pv.Delete(view)

    table = pv.ProgrammableSource(OutputDataSetType="vtkTable", Script=ANISOTROPY)
    view = pv.CreateView("XYChartView", ViewSize=[400, 300])
    display = pv.Show(table, view, "WallFlowChartRepresentation")
    display.UseIndexForXAxis, display.XArrayName, display.SeriesVisibility = 0, "YPlus", ["UPlus"]
    for band in (0, 2):
        display.ErrorBand = band
        pv.SaveScreenshot(str(folder / f"band{band}.png"), view)
    display.Barycentric, display.XArrayName = 1, "OneComponent"
    display.SeriesVisibility = ["Isotropic", "OneComponent"]
    seen["triangle"] = look(view)
    return seen


def maps(folder):
    spectra = pv.Spectra(pv.CouetteReader(FileName=DNS), Direction="Spanwise")
    view = pv.CreateView("WallFlowMapView", ViewSize=[500, 400])
    pv.Show(spectra, view)
    pv.Render(view)
    pv.Hide(spectra, view)
    pv.Render(view)
    pv.Show(spectra, view)
    seen = {"spectra": look(view)}
    spectra.LogarithmicAxes = 1
    seen["logarithms"] = look(view)
    pv.Show(pv.OutputPort(spectra, 1), view)
    seen["correlations"] = look(view)

    density = pv.JointPDF(spectra.Input, XArray="Cp", YArray="Cp")
    display = pv.Show(density, view)
    for variables in ("Q and R", "u and v", "Arrays"):
        density.Variables = variables
        seen[variables] = [look(view)["titles"][0], display.LogarithmicColors,
                           display.GetPropertyValue("ZeroDiscriminant")]

    image = pv.Calculator(pv.Wavelet(WholeExtent=[-10, 10, -10, 10, 0, 0]), Function=DECADES)
    view = pv.CreateView("WallFlowMapView", ViewSize=[500, 400], ShowLegend=0,
                         ShowBottomAxisGrid=0, ShowLeftAxisGrid=0)
    pv.Show(image, view, Array=["POINTS", "Result"], LogarithmicColors=1, ColorRange=[1e-6, 1],
            ZeroDiscriminant=1)
    pv.SaveScreenshot(str(folder / "map.png"), view)
    axes = list(map(view.GetClientSideObject().GetChart().GetAxis, (1, 0)))
    seen["area"] = [[axis.GetPoint1()[n], axis.GetPoint2()[n]] for n, axis in enumerate(axes)]
    return seen


def scenes(folder):
    reader = pv.CouetteReader(FileName=DNS)
    view = pv.CreateRenderView(ViewSize=[300, 200])
    display = pv.Show(reader, view)
    display.SetScalarBarVisibility(view, True)
    seen = {"first": look(view)}
    pv.GetColorTransferFunction("Cp").RescaleTransferFunction(-1, 2)
    view.CameraPosition, view.CameraFocalPoint = [3, -9, 1], [3, 2, 1]
    display.Visibility = 0
    pv.Show(pv.FlowSetup(reader), view)
    seen["own"] = look(view)
    pv.SaveState(str(folder / "scene.pvsm"))
    pv.Hide(view=view)
    pv.Show(pv.WallUnits(reader), view)
    seen["rescaled"] = look(view)
    pv.Delete(view)
    pv.LoadState(str(folder / "scene.pvsm"))
    seen["loaded"] = look(pv.GetViews("RenderView")[0])

    view = pv.CreateRenderView(ViewSize=[300, 200])
    display = pv.Show(pv.StrainInvariants(reader), view)
    view.CameraPosition = [0, 0, 30]
    display.SetScalarColoring("StrainIII", 0)  # these two calls are the GUI's
    display.RescaleTransferFunctionToDataRange(True, False)
    display.SetScalarBarVisibility(view, True)
    seen["scripted"] = look(view)
    return seen


def settings():
    """Of every display, view, map and bar: what the tests below put back to ParaView's defaults."""
    names = ("Opacity Ambient Specular DiffuseColor PlanePositions UseIndexForXAxis XArrayName "
             "LossesBelowZero SeriesLabel SeriesVisibility LogarithmicColors LeftAxisTitle "
             "BottomAxisTitle BottomAxisLogScale LegendLocation LegendFontSize ShowLegend "
             "ChartTitle CameraViewUp Title AddRangeLabels AutomaticRescaleRangeMode ColorSpace "
             "Barycentric")
    found = {}
    for view in pv.GetViews():
        pv.Render(view)
        found[view.GetXMLName()] = view
        for display in view.Representations:
            if display.SMProxy.GetProperty("Input"):
                found[display.Input.GetXMLName()] = display
            elif display.GetXMLName() == "ScalarBarWidgetRepresentation":
                found.update(bar=display, map=display.LookupTable)
    return {f"{key}.{name}": repr(proxy.GetProperty(name)) for key, proxy in found.items()
            for name in names.split() if proxy.SMProxy.GetProperty(name)}


def replays(folder):
    pv._DisableFirstRenderCameraReset()
    smtrace.start_trace()
    reader = pv.CouetteReader(FileName=DNS)
    scene, chart, sheet = map(pv.CreateView,
                              ("RenderView", "WallProfileChartView", "WallFlowMapView"))
    planes = pv.Show(reader, scene)
    planes.SetScalarColoring("Cp", 0)
    planes.SetScalarBarVisibility(scene, True)
    sites = pv.Show(pv.OutputPort(pv.CavitationSites(pv.CavitationThreshold(reader)), 2), scene)
    profiles = pv.WallProfiles(reader)
    lines, law = pv.Show(profiles, chart), pv.Show(pv.WallLaw(), chart)
    density = pv.Show(pv.JointPDF(reader, Bins=8), sheet)
    seen = {"first": settings()}
    trace = smtrace.stop_trace()

    profiles.Plot = "Anisotropy"
    pv.Render(chart)
    law.SeriesVisibility, law.UseIndexForXAxis = ["UPlus"], 1
    colours = planes.LookupTable
    for proxy, values in (
            (planes, dict(PlanePositions=[0, 0, 0], Ambient=0)),
            (sites, dict(Opacity=1, Specular=0, DiffuseColor=[1, 1, 1])),
            (lines, dict(LossesBelowZero=0)), (density, dict(LogarithmicColors=0)),
            (chart, dict(LeftAxisTitle="", LegendFontSize=12)),
            (sheet, dict(ShowLegend=1, ChartTitle="", BottomAxisTitle="")),
            (scene, dict(CameraViewUp=[0, 1, 0])), (colours, dict(AutomaticRescaleRangeMode=0)),
            (pv.GetScalarBar(colours, scene), dict(Title="Cp", AddRangeLabels=1))):
        for name, value in values.items():
            setattr(proxy, name, value)
    seen["own"] = settings()
    for name, text in (("state", smstate.get_state()), ("trace", trace)):
        pv.ResetSession()
        exec(text, {})
        seen[name] = settings()
    return seen


def strangers(folder):
    """Data that is not WallFlow's, or not yet."""
    seen = {}
    for name in ("shown", "coloured", "after a Python state"):
        pv.ResetSession()
        reader = pv.CouetteReader(FileName=DNS)
        view = pv.CreateRenderView(ViewSize=[100, 100])
        pv.Show(reader, view)
        pv.Show(pv.Slice(reader), view)
        pv.Render(view)
        seen["ours"] = pv.GetColorTransferFunction("Cp").AutomaticRescaleRangeMode.GetData()
        if name == "after a Python state":
            state = smstate.get_state()
            pv.ResetSession()
            exec(state, {})
            pv.Render()
        other = pv.Calculator(pv.Sphere(Radius=50), ResultArrayName="Cp", Function="150 + coordsZ")
        view = pv.CreateRenderView(ViewSize=[100, 100])
        if name == "coloured":
            pv.ColorBy(pv.Show(pv.Calculator(other, Function="1"), view), ("POINTS", "Cp"))
        else:
            pv.Show(other, view)
        pv.Render(view)
        colours = pv.GetColorTransferFunction("Cp")
        seen[name] = [round(colours.RGBPoints[-4]), colours.AutomaticRescaleRangeMode.GetData()]

    for name in ("reset", "placed"):
        solver = pv.Calculator(pv.Wavelet(WholeExtent=[0, 9, 0, 8, 0, 7]), Function="coords",
                               ResultArrayName="Velocity")
        view = pv.CreateRenderView(ViewSize=[100, 200])
        pv.Show(solver, view)
        pv.ResetCamera(view)
        pv.Render(view)
        if name == "placed":
            view.CameraPosition = [4.5, 4, 100]
        flow = pv.FlowSetup(solver, WallNormal="X", Streamwise="Y", Walls="Lower", Viscosity=1)
        pv.Show(flow, view)
        seen[name] = [look(view)["up"]]
        flow.WallNormal = "Z"
        seen[name].append(look(view)["up"])
    return seen


def small_charts(folder):
    reader = pv.CouetteReader(FileName=DNS)
    seen = []
    for stage, kind in ((pv.Spectra(reader), "WallFlowMapView"),
                        (pv.JointPDF(reader, Bins=8), "WallFlowMapView")):
        view = pv.CreateView(kind, ViewSize=[400, 400])
        display = pv.Show(stage, view)
        ends = [look(view)["ends"]]
        for view.ViewSize in ([230, 100], [200, 200], [200, 400], [400, 60], [60, 300], [9, 9]):
            for display.LogarithmicColors in (0, 1):  # lays the map out anew, as a time step does
                pv.Render(view)
                assert np.isfinite([view.BottomAxisRangeMinimum, view.LeftAxisRangeMaximum]).all()
        view.ViewSize = [400, 400]
        seen.append(ends + [look(view)["ends"]])
    return seen


def main(name, folder):
    pathlib.Path(folder, "seen.json").write_text(json.dumps(globals()[name](pathlib.Path(folder))))


class Views(Case):

    def seen(self, name):
        printed = run([*xvfb(), "pvpython", "--dr", __file__, name, self.folder],
                      PYTHONPATH=str(HERE))
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        return json.loads((self.folder / "seen.json").read_text())

    def test_charts(self):
        seen = self.seen("charts")
        self.assertEqual(seen["mean"]["titles"], ["Wall distance $y^+$", "Mean velocity $U^+$"])
        lines = seen["mean"]["legend"]
        self.assertEqual(len(lines), 3)
        ours, theirs, law = (lines[f"$U^+$, {source}"]
                             for source in ("vel.000100", "published.dat", "Spalding"))
        self.assertEqual(ours["colour"], theirs["colour"])
        self.assertEqual((ours["pen"], theirs["pen"]), (1, 2))  # solid and dashed
        self.assertEqual((len(set(law["colour"])), law["width"], ours["width"]), (1, 1, 2))

        self.assertEqual(
            set(seen["Stresses"]["legend"]),
            {rf"$\overline{{{pair}}}^+$, {source}"
             for source, pairs in (("vel.000100", "uu vv ww uv"), ("published.dat", "uu vv"))
             for pair in pairs.split()})
        self.assertRegex(seen["Stresses"]["titles"][1], "^Reynolds stresses")
        budget = seen["Budget"]["legend"]
        self.assertEqual(len({tuple(line["colour"]) for line in budget.values()}), 6)
        self.assertEqual(budget["Dissipation, vel.000100"]["range"][0], -seen["dissipation"])
        self.assertGreater(seen["dissipation"], 0)

        for name in ("own", "loaded"):
            self.assertEqual(seen[name]["titles"],
                             ["mine", r"Wall-normal stress $\overline{vv}^+$"])
            self.assertEqual(len(seen[name]["legend"]), 2)

        np.testing.assert_allclose(seen["triangle"]["legend"]["OneComponent"]["range"],
                                   [0.55, 0.75])
        self.assertGreaterEqual(min(seen["triangle"]["ends"]), 1)
        plain, banded = (imread(self.folder / f"band{band}.png") for band in (0, 2))
        # The band is 4 high, on an axis of 16 that takes most of the picture.
        self.assertTrue(0.15 < (plain != banded).any(axis=2).mean() < 0.25)

    def test_maps(self):
        seen = self.seen("maps")
        period = dns.LENGTHS[1] * dns_re_tau()
        for name, title, logarithmic, end in (
                ("spectra", r"Spanwise wavelength $\lambda_z^+$", True, period),
                ("logarithms", r"Spanwise wavelength $\lambda_z^+$", True, period),
                ("correlations", r"Spanwise separation $\Delta z^+$", False, period / 2)):
            self.assertEqual(seen[name]["titles"], [title, "Wall distance $y^+$"])
            self.assertEqual(seen[name]["logarithmic"], [logarithmic, True])
            self.assertAlmostEqual(seen[name]["ends"][0] / end, 1, delta=2e-3)
        self.assertEqual([seen[name] for name in ("Q and R", "u and v", "Arrays")],
                         [[r"Third invariant $R/\langle Q_W\rangle^{3/2}$", 1, 1],
                          [r"Streamwise fluctuation $u^{\prime +}$", 1, 0],
                          ["Pressure coefficient $C_p$", 1, 0]])
        picture = imread(self.folder / "map.png")[::-1, :, :3]
        for across, up, colour in ((0.25, 0.3, viridis(0.25)), (0.9, 0.4, viridis(0.9)),
                                   (0.43, 0.8, (1, 1, 1))):
            column, row = (int(np.interp(share, [0, 1], ends))
                           for share, ends in zip((across, up), seen["area"]))
            np.testing.assert_allclose(picture[row, column], colour[:3], atol=0.03)

    def test_scenes(self):
        seen = self.seen("scenes")
        title = "Pressure coefficient $C_p$"
        low, *_, high = seen["first"]["bars"][title]
        self.assertEqual(low, -high)
        self.assertAlmostEqual(high / np.abs(np.quantile(2 * dns_slots()[6], [0.01, 0.99])).max(),
                               1, delta=0.1)
        self.assertEqual(list(np.sign(seen["first"]["direction"])), [1, 1, -1])
        for name in ("own", "loaded"):
            self.assertEqual(seen[name]["bars"][title][::2], [-1, 2])
            self.assertEqual((seen[name]["focus"], seen[name]["direction"]), ([3, 2, 1], [0, 1, 0]))
        np.testing.assert_allclose(seen["rescaled"]["focus"], np.array([3, 2, 1]) * dns_re_tau(),
                                   rtol=2e-3)
        self.assertEqual(seen["scripted"]["direction"], [0, 0, -1])
        low, *_, high = seen["scripted"]["bars"]["Strain invariant $III_S$"]
        self.assertEqual(low, -high)

    def test_a_trace_and_a_python_state_keep_every_setting(self):
        seen = self.seen("replays")
        self.assertEqual(seen["first"]["CavitationSites.Opacity"], "0.4")
        self.assertIn("Eddy", seen["first"]["WallProfiles.SeriesLabel"])
        self.assertEqual(seen["state"], seen["own"])
        self.assertEqual(seen["trace"], seen["first"])

    def test_other_data_gets_its_own_range_and_the_camera(self):
        seen = self.seen("strangers")
        self.assertEqual(seen["ours"], "Never")
        for name in ("shown", "coloured", "after a Python state"):
            self.assertEqual(seen[name], [200, "Grow and update on 'Apply'"], name)
        self.assertEqual(seen["reset"], [[1, 0, 0], [0, 0, 1]])
        self.assertEqual(seen["placed"], [[0, 1, 0], [0, 1, 0]])

    def test_a_map_of_any_size_is_drawn(self):
        for before, after in self.seen("small_charts"):
            np.testing.assert_allclose(after, before)

    def test_a_client_without_the_plugin_is_told_so(self):
        with socket.socket() as free:
            free.bind(("localhost", 0))
            port = free.getsockname()[1]
        (self.folder / "client.py").write_text(CLIENT)
        both = 'timeout 100 pvserver --dr --server-port=$0 & pvpython --dr "$1" $0 "$2" "$3"'
        printed = run([*xvfb(), "sh", "-c", both, port, self.folder / "client.py", PLUGIN, DNS],
                      PV_PLUGIN_PATH="")
        self.assertEqual(printed.count("refused to show"), 3, printed)
        self.assertIn("WallFlowMustBeLoadedOnClient", printed)
        self.assertIn("shown as 'Planes'", printed)


if __name__ == "__main__":
    main(*sys.argv[1:])

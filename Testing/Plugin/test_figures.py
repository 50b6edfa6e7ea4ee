"""Charts, maps and scenes as figures for a paper: legends, notices, colours, bodies and exports."""
import csv
import json
import pathlib
import re
import shutil
import sys

import numpy as np
from matplotlib.cm import viridis
from matplotlib.image import imread
from vtkmodules.vtkRenderingUI import vtkGenericRenderWindowInteractor

from flows import DNS, dns_re_tau
from gui_probe import describe
from support import HERE, Case, arrays, output, pv, run, xvfb

import simulate_couette as dns

# Curves in pure red, which nothing else in a chart has: a diagonal, and a wave that fills it all.
CURVES = """
import numpy as np
x = np.linspace(0, 10, 400)
for name, column in dict(x=x, rising=x, wave=5 + 5 * np.sin(9 * x), again=x // 1).items():
    output.RowData.append(column, name)
"""
# A flow along x in a channel with a block on its floor, which reaches to y = 2.5.
BLOCK = "coordsX > 3.5 & coordsX < 7.5 & coordsY < 2.5 ? 0 : 1"


def look(view):
    pv.Render(view)
    return describe(view)


def exported(path, view):
    pv.ExportView(str(path), view=view)
    with open(path) as file:
        header, *rows = csv.reader(file)
    return {name: [float(row[n] or "nan") for row in rows] for n, name in enumerate(header)}


def legends(folder):
    table = pv.ProgrammableSource(OutputDataSetType="vtkTable", Script=CURVES)
    view = pv.CreateView("XYChartView")
    display = pv.Show(table, view, "WallFlowChartRepresentation")
    display.UseIndexForXAxis, display.XArrayName = 0, "x"
    display.SeriesColor = ["rising", "1", "0", "0", "wave", "1", "0", "0"]
    chart = view.GetClientSideObject().GetChart()
    seen = {}
    for name, series, size in (("corner", "rising", [400, 300]), ("beside", "wave", [600, 200]),
                               ("above", "wave", [250, 400]), ("back", "rising", [400, 300]),
                               ("none", "wave", [110, 90]), ("own", "wave", [400, 300])):
        display.SeriesVisibility, view.ViewSize = [series], size
        if name == "own":
            view.LegendLocation = "BottomLeft"
        pv.SaveScreenshot(str(folder / f"{name}.png"), view)
        seen[name] = {"legend": list(chart.GetLegend().GetPointVector()),
                      "low": list(chart.GetPoint1()), "high": list(chart.GetPoint2())}
    display.XArrayName, display.SeriesVisibility = "again", ["x"]
    seen["repeated"] = exported(folder / "repeated.csv", view)
    return seen


def labels(folder):
    reader = pv.CouetteReader(FileName=DNS)
    profiles = pv.WallProfiles(reader)
    view = pv.CreateView("WallProfileChartView", ViewSize=[400, 300])
    display = pv.Show(profiles, view)
    seen = {"alone": look(view)}
    law = pv.WallLaw()
    pv.Show(law, view)
    seen["law"] = look(view)
    law.YPlusRange = [5, 1e4]
    seen["long law"] = look(view)
    pv.Hide(law, view)

    for name in "ab":
        shutil.copytree(pathlib.Path(DNS).parent, folder / name)
    for name, others in (
            ("halves", [pv.WallProfiles(reader, Half="Lower")]),
            ("folders", [pv.WallProfiles(pv.CouetteReader(FileName=str(path)))
                         for path in sorted(folder.glob("*/vel.*"))]),
            ("dollars", [pv.WallProfiles(reader, registrationName=r"$\frac a$")])):
        for other in others:
            pv.Show(other, view)
        seen[name] = look(view)
        for other in others:
            pv.Hide(other, view)
    seen["notices"] = {}
    for profiles.Plot in ("Temperature", "Semi-Local Velocity", "Cavitation", "Budget of uu"):
        lines = look(view)["legend"]
        seen["notices"][profiles.Plot.GetData()] = [lines, display.GetPropertyValue("Notice")]
    profiles.StressBudgets = 1
    seen["advice"] = [len(look(view)["legend"]), display.GetPropertyValue("Notice")]
    profiles.Plot = "Budget"
    seen["budget"] = exported(folder / "budget.csv", view)

    source = pv.XMLRectilinearGridReader
    view = pv.CreateView("WallProfileChartView", ViewSize=[400, 300])
    for name in ("one.vtr", "two.vtr"):
        pv.SaveData(str(folder / name), reader, DataMode="Binary")
        pv.Show(pv.WallProfiles(source(FileName=[str(folder / name)])), view)
    seen["other readers"] = look(view)
    return seen


def maps(folder):
    spectra = pv.Spectra(pv.CouetteReader(FileName=DNS))
    view = pv.CreateView("WallFlowMapView", ViewSize=[300, 240])
    pv.Show(pv.OutputPort(spectra, 1), view)
    seen = {"correlations": exported(folder / "map.csv", view)}
    spectra.Direction = "Both"
    pv.Show(spectra, view)
    seen["plane"] = dict(look(view), title=view.ChartTitle)
    view = pv.CreateView("XYChartView", ViewSize=[300, 240])
    pv.Show(pv.OutputPort(spectra, 2), view)
    seen["line"] = dict(look(view), table=exported(folder / "line.csv", view))

    image = pv.Calculator(pv.Wavelet(WholeExtent=[0, 10, 0, 10, 0, 0]),
                          Function="coordsX + 100 * coordsY")
    view = pv.CreateView("WallFlowMapView", ViewSize=[300, 240], ShowLegend=0)
    pv.Show(image, view, Array=["POINTS", "Result"])
    pv.ExportView(str(folder / "map.svg"), view=view)
    chart = view.GetClientSideObject().GetChart()
    seen["area"] = list(chart.GetPoint1()), list(chart.GetPoint2())
    view.SMProxy.SetupInteractor(vtkGenericRenderWindowInteractor())
    pointer = view.SMProxy.GetInteractor()
    pointer.SetEventPosition(*(round(low + share * (high - low))
                               for share, low, high in zip((0.32, 0.68), *seen["area"])))
    pointer.InvokeEvent("MouseMoveEvent")
    seen["pointer"] = [chart.GetTooltip().GetVisible(), chart.GetTooltip().GetText()]
    return seen


def scenes(folder):
    threshold = pv.CavitationThreshold(pv.CouetteReader(FileName=DNS))
    view = pv.CreateRenderView(ViewSize=[100, 100])
    threshold.UpdatePipeline()
    display = pv.Show(pv.Slice(threshold), view)
    pv.ColorBy(display, ("POINTS", "Cavitating"))
    seen = {name: list(pv.GetColorTransferFunction(name).RGBPoints)
            for name in ("CavitationMargin", "Cavitating")}

    grid = pv.Calculator(pv.Wavelet(WholeExtent=[0, 12, 0, 6, 0, 4]), Function="coordsY * iHat",
                         ResultArrayName="Velocity")
    grid = pv.Calculator(grid, Function="coordsY", ResultArrayName="U")
    flow = pv.FlowSetup(pv.Calculator(grid, Function=BLOCK, ResultArrayName="Fluid"),
                        WallNormal="Y", Walls="Lower", Viscosity=1)
    view = pv.CreateRenderView(ViewSize=[160, 160], OrientationAxesVisibility=0,
                               UseColorPaletteForBackground=0, Background=[0, 0, 0])
    display = pv.Show(flow, view)
    display.SetScalarColoring("U", 0)
    display.SetScalarBarVisibility(view, True)
    seen["bars"] = list(look(view)["bars"])
    display.SetScalarBarVisibility(view, False)
    display.Representation, display.ColorArrayName = "Bodies", ["POINTS", ""]
    pv.Render(view)
    view.CameraParallelProjection, view.CameraParallelScale = 1, 8
    for name, place, up in (("upstream", [-30, 0, 2], [0, 1, 0]), ("above", [6, 30, 2], [0, 0, -1]),
                            ("below", [6, -30, 2], [0, 0, -1])):
        view.CameraFocalPoint, view.CameraPosition, view.CameraViewUp = [6, 0, 2], place, up
        pv.SaveScreenshot(str(folder / f"{name}.png"), view)
    return seen


def main(name, folder):
    pathlib.Path(folder, "seen.json").write_text(json.dumps(globals()[name](pathlib.Path(folder))))


class Figures(Case):

    def seen(self, name):
        printed = run([*xvfb(), "pvpython", "--dr", __file__, name, self.folder],
                      PYTHONPATH=str(HERE))
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        return json.loads((self.folder / "seen.json").read_text())

    def test_a_legend_covers_no_curve(self):
        seen = self.seen("legends")
        for name in ("corner", "back"):  # the diagonal leaves the top left free
            (x, y), low, high = seen[name].values()
            self.assertTrue(low[0] < x < low[0] + 10 and high[1] - 50 < y < high[1], seen[name])
        self.assertGreater(seen["beside"]["legend"][0], seen["beside"]["high"][0])
        self.assertGreater(seen["above"]["legend"][1], seen["above"]["high"][1])
        self.assertEqual(seen["own"]["legend"], seen["own"]["low"])
        for name in ("beside", "above", "none", "own"):
            with self.subTest(name):  # the wave passes every column and row of its chart
                (left, bottom), (right, top) = seen[name]["low"], seen[name]["high"]
                picture = imread(self.folder / f"{name}.png")[::-1][bottom:top, left:right]
                red = picture[..., 0] - picture[..., 1] > 0.2
                blank = np.lib.stride_tricks.sliding_window_view(~red, (12, 35)).all(axis=(2, 3))
                self.assertEqual(blank.any(), name == "own")
        np.testing.assert_allclose(seen["repeated"]["x"], np.linspace(0, 10, 400), rtol=1e-5)

    def test_labels_notices_and_the_exported_table(self):
        seen = self.seen("labels")
        for name, sources in (
                ("alone", [""]), ("law", ["", ", Log Law"]),
                ("halves", [", Half = Folded", ", Half = Lower"]),
                ("folders", [f", {name}/vel.000100" for name in ("couette", "a", "b")]),
                ("dollars", ["", r", \$\frac a\$"]), ("other readers", [", one.vtr", ", two.vtr"])):
            self.assertEqual(set(seen[name]["legend"]), {f"$U^+${source}" for source in sources})
        self.assertEqual(seen["law"]["ends"][0], seen["alone"]["ends"][0])
        self.assertGreaterEqual(seen["long law"]["ends"][0], 1e4)
        for plot, cause in (("Temperature", "Diffusivity"), ("Semi-Local Velocity", "density"),
                            ("Cavitation", "Cavitation Threshold"),
                            ("Budget of uu", "Stress Budgets")):
            self.assertEqual(seen["notices"][plot][0], {})
            self.assertIn(cause, seen["notices"][plot][1])
        self.assertGreater(seen["advice"][0], 5)
        self.assertEqual(seen["advice"][1], "")

        table = arrays(output(pv.WallProfiles(pv.CouetteReader(FileName=DNS))))
        for name, column in (("YPlus", table["YPlus"]), ("ProductionPlus", table["ProductionPlus"]),
                             ("-DissipationPlus", -table["DissipationPlus"])):
            np.testing.assert_allclose(seen["budget"][name], column, rtol=1e-5)
        np.testing.assert_allclose(seen["budget"]["ReTau"], dns_re_tau(), rtol=2e-3)

    def test_a_map_is_exported_and_tells_its_values(self):
        seen = self.seen("maps")
        grid = output(pv.Spectra(pv.CouetteReader(FileName=DNS)), 1)
        points = np.array([grid.GetPoint(n) for n in range(grid.GetNumberOfPoints())])
        for name, column in (("SeparationPlus", points[:, 0]), ("YPlus", points[:, 1]),
                             ("Ruu", arrays(grid)["Ruu"].ravel())):
            np.testing.assert_allclose(seen["correlations"][name], column, rtol=1e-5)
        np.testing.assert_allclose(seen["correlations"]["ReTau"], dns_re_tau(), rtol=2e-3)
        height = seen["line"]["table"]["YPlus"][0]
        self.assertAlmostEqual(height, 15, delta=2)
        self.assertEqual(seen["plane"]["title"], f"$y^+$ = {height:.3g}")
        # Mode 0 would stand at twice the periods.
        np.testing.assert_allclose(seen["plane"]["ends"],
                                   np.multiply(dns.LENGTHS[:2], dns_re_tau()), rtol=2e-3)
        self.assertEqual(seen["line"]["logarithmic"], [True, True])
        self.assertEqual(seen["pointer"], [True, "Result = 703\nx = 3\ny = 7"])

        # In the SVG file, the triangles at a height have the colour of that height.
        (left, bottom), (right, top) = seen["area"]
        shapes = re.findall(r'<polygon fill="#(\w{6})"[^>]*points="([^"]*)"',
                            (self.folder / "map.svg").read_text())
        corners = np.array([re.split("[ ,]", points)[:6] for _, points in shapes], float)
        x, y = corners[:, ::2].mean(axis=1), 240 - corners[:, 1::2].mean(axis=1)
        for share in (0.1, 0.5, 0.9):
            nearest = np.argmin(np.abs(y - bottom - share * (top - bottom)) + 99 * (x > right))
            np.testing.assert_allclose(np.array(list(bytes.fromhex(shapes[nearest][0]))) / 255,
                                       viridis(share)[:3], atol=0.04)

    def test_bodies_are_drawn_and_cavitation_is_red(self):
        seen = self.seen("scenes")
        for name, end, sign in (("CavitationMargin", 0, -1), ("Cavitating", -1, 1)):
            value, red, green, blue = np.reshape(seen[name], (-1, 4))[end]
            self.assertEqual(np.sign(value), sign)
            self.assertGreater(red, 3 * max(green, blue))
        self.assertEqual(seen["bars"], ["Velocity $U$"])
        # Ten pixels a unit, with y = 0 in the middle. Walls are seen from the fluid only.
        upstream, above, below = (imread(self.folder / f"{name}.png")[::-1, :, 0] > 0.3
                                  for name in ("upstream", "above", "below"))
        self.assertAlmostEqual(upstream[80:135, 80].sum(), 25, delta=1)
        self.assertTrue(above[80, 25:135].all())
        self.assertFalse(below[80, 25:135].any())


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Drives the real ParaView GUI. With WALLFLOW_SCREENSHOTS=FOLDER, it saves each panel,
for which it needs ImageMagick. WALLFLOW_GUI_FLOW names another vel file to look at.
"""
import itertools
import json
import os
import pathlib
import shutil
from xml.sax.saxutils import quoteattr

import numpy as np
from matplotlib.image import imread

from flows import DNS, dns_re_tau
from support import HERE, PARAVIEW, PLUGIN, ROOT, Case, arrays, output, pv, run, xvfb

WINDOW = "pqClientMainWindow"
PANEL = f"{WINDOW}/propertiesDock/propertiesPanel"
WIDGETS = (f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents"
           "/PropertiesFrame/ProxyPanel")
MENU = f"{WINDOW}/menubar/menuFilters/WallFlow"
LAYOUT = f"{WINDOW}/centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget"
PLUGINS = f"{WINDOW}/PluginManagerDialog"
FLOW = os.environ.get("WALLFLOW_GUI_FLOW", DNS)
# Replays the trace, and then the Python state, of the tutorial in a folder.
REPLAY = """
import json, pathlib, sys
from paraview import simple as pv
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLRenderWindow
folder, smooth = pathlib.Path(sys.argv[1]), sys.argv[2] == "True"
if not smooth:
    vtkOpenGLRenderWindow.SetGlobalMaximumNumberOfMultiSamples(0)
exec((folder / "trace.py").read_text("utf-8").replace("/gui-", "/trace-"), {})
pv.ResetSession()
exec((folder / "state.py").read_text("utf-8"), {})
sizes = json.loads((folder / "records.json").read_text())
for view in pv.GetViews():
    pv.SaveScreenshot(f"{folder}/state-end-{view.GetXMLName()}.png", view,
                      FontScaling="Do not scale fonts",
                      ImageResolution=sizes[f"gui-end-{view.GetXMLName()}"])
"""


class Script:
    """A recording for ParaView's test player."""

    def __init__(self):
        self.lines = []
        self.plugin_path = os.path.dirname(PLUGIN)
        self.menu("menu_View", "Python Shell")
        self.python(f"import sys; sys.path.insert(0, {str(HERE)!r}); import gui_probe")

    def event(self, target, command, argument=""):
        self.lines.append(
            f'<pqevent object="{target}" command="{command}" arguments={quoteattr(str(argument))}/>'
        )

    def check(self, target, name, value):
        self.lines.append(
            f'<pqcheck object="{target}" property="{name}" arguments={quoteattr(value)}/>')

    def python(self, code):
        self.event(f"{WINDOW}/pythonShellDock/pythonShell/consoleWidget", "executeCommand", code)

    def menu(self, name, action):
        self.event(f"{WINDOW}/menubar", "activate", name)
        self.event(f"{WINDOW}/menubar/{name}", "activate", action)

    def manage_plugins(self):
        """Loads the plugin as a user does, when there is a view already."""
        self.plugin_path = ""
        self.menu("menuTools", "actionManage_Plugins")
        self.event(f"{PLUGINS}/splitter/localGroup/loadLocal", "activate")
        dialog = "1pqFileDialog0" if PARAVIEW == (5, 13) else "pqFileDialog"
        self.event(f"{PLUGINS}/{dialog}", "filesSelected", PLUGIN)
        self.event(f"{PLUGINS}/buttonBox/1QPushButton0", "activate")

    def apply(self, name=None):
        self.event(f"{PANEL}/Accept", "activate")
        self.event(WINDOW, "pause", 300)
        if name:
            self.python(f"gui_probe.record({name!r})")

    def open(self, path, name):
        self.menu("menu_File", "actionFileOpen")
        self.event(f"{WINDOW}/FileOpenDialog", "filesSelected", path)
        self.apply(name)

    def add(self, name, source=None):
        if source:
            self.python(f"gui_probe.select({source!r})")
        self.event(f"{WINDOW}/menubar", "activate", "menuFilters")
        self.event(MENU, "activate", name)

    def click_on_the_reader(self):
        for command in ("mousePress", "mouseRelease"):
            self.event(f"{WINDOW}/pipelineBrowserDock/pipelineBrowser", command,
                       "1,1,0,30,8,/0:0/0:0")

    def choose(self, name, entry):
        self.event(f"{WIDGETS}/{name}/ComboBox", "activated", entry)

    def close_view(self):
        self.python("gui_probe.close_view()")

    def play(self, folder):
        self.python(f"gui_probe.save({str(folder)!r})")
        (folder / "gui.xml").write_text("<pqevents>\n" + "\n".join(self.lines) + "\n</pqevents>\n")
        printed = run(
            [*xvfb(), "paraview", "--dr", f"--test-script={folder / 'gui.xml'}", "--exit"],
            PV_PLUGIN_PATH=self.plugin_path, XDG_RUNTIME_DIR=str(folder), HOME=str(folder))
        assert "ERR|" not in printed and "WARN|" not in printed, printed
        return json.loads(pathlib.Path(folder, "records.json").read_text())


class Gui(Case):

    def test_the_tutorial_comes_back_from_its_trace_its_python_state_and_redo(self):
        script = Script()
        script.manage_plugins()
        script.python("gui_probe.start_trace()")
        script.open(DNS, "CouetteReader")
        script.python(f"gui_probe.photograph({str(self.folder)!r}, 'gui-open')")
        script.python(f"gui_probe.follow_the_tutorial({str(self.folder)!r})")
        for name in ("CavitationThreshold", "CavitationSites", "VortexSurfaces"):
            script.add(name)
            script.apply()
        script.event(f"{LAYOUT}/MultiViewWidget1/Container/Frame.2/Close", "activate")
        script.click_on_the_reader()
        script.add("WallProfiles")
        script.apply()
        script.event(f"{WINDOW}/menubar", "activate", "menuSources")
        script.event(f"{WINDOW}/menubar/menuSources/WallFlow", "activate", "WallLaw")
        script.apply()
        script.click_on_the_reader()
        script.add("Spectra")
        script.apply()
        script.choose("Direction", "Spanwise")
        script.apply()
        for action in ["Undo"] * 10 + ["Redo"] * 10:
            script.menu("menu_Edit", f"actionEdit{action}")
            script.event(WINDOW, "pause", 100)  # for the render
        script.python(f"gui_probe.photograph({str(self.folder)!r}, 'redo-end')")
        records = script.play(self.folder)
        (self.folder / "replay.py").write_text(REPLAY)
        smooth = PARAVIEW <= (5, 11)  # later GUIs draw charts without multisampling under a test
        printed = run([*xvfb(), "pvpython", "--dr", self.folder / "replay.py", self.folder, smooth],
                      PV_PLUGIN_PATH=os.path.dirname(PLUGIN))
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        if "WALLFLOW_SCREENSHOTS" in os.environ:
            shutil.copytree(self.folder, os.environ["WALLFLOW_SCREENSHOTS"], dirs_exist_ok=True)

        self.assertEqual(records["CouetteReader"]["up"], [0, 0, 1])
        self.assertEqual(list(records["CouetteReader"]["bars"]), ["Pressure coefficient $C_p$"])
        self.assertEqual(list(records["end"]["legend"]), ["$U^+$", "$U^+$, Log Law"])
        self.assertEqual([stages for stages, _ in itertools.groupby(records["stages"])],
                         [1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 4, 5, 6, 7])
        views = ("RenderView", "WallProfileChartView", "WallFlowMapView")
        for way, name in [("trace", "open-RenderView")] + [
                (way, f"end-{view}") for way in ("trace", "state", "redo") for view in views]:
            with self.subTest(way=way, name=name):
                first, again = (imread(self.folder / f"{each}-{name}.png") for each in ("gui", way))
                self.assertLess((np.abs(first - again).max(axis=2) > 0.1).mean(), 0.002)

    def test_from_a_vel_file_to_every_filter(self):
        script = Script()
        script.python("gui_probe.start_trace()")
        script.open(FLOW, "CouetteReader")
        script.add("StrainInvariants")
        script.apply("StrainInvariants")
        script.add("CavitationThreshold")
        script.apply("CavitationThreshold")
        script.check(f"{WIDGETS}/WaterTemperature", "visible", "false")
        script.choose("KshiftFrom", "Water Temperature")
        script.check(f"{WIDGETS}/WaterTemperature", "visible", "true")
        script.check(f"{WIDGETS}/CavityPressure", "visible", "false")
        script.apply("CavitationThreshold again")
        script.add("WallUnits")
        script.apply("WallUnits")
        script.python("gui_probe.stop_trace()")
        for name in ("FlowSetup", "WallShear", "HomogeneousAverage"):
            script.python("gui_probe.pv.HideAll()")
            script.add(name, "CavitationThreshold1")
            script.apply(name)
        script.python("gui_probe.pv.HideAll()")
        for name in ("CavitationSites", "VortexSurfaces"):
            script.add(name, "CavitationThreshold1")
            script.apply(name)
        script.close_view()
        for name in ("CavitationSweep", "Spectra", "WallProfiles", "Quadrants", "JointPDF"):
            script.add(name, "CavitationThreshold1")
            script.apply(name)
        script.python("gui_probe.select('CavitationSweep1')")
        script.choose("Vary", "Water Temperature")
        script.python("gui_probe.activate('XYChartView')")
        script.apply("CavitationSweep again")
        records = script.play(self.folder)

        for name, shown in (("CouetteReader", ["Planes", "Cp"]),
                            ("StrainInvariants", ["Planes", "Q"]),
                            ("CavitationThreshold", ["Planes", "CavitationMargin"]),
                            ("WallUnits", ["Planes", "UPlus"]),
                            ("WallShear", ["Surface", "FrictionVelocity"]),
                            ("HomogeneousAverage", ["Planes", "VelocityFluctuation"]),
                            ("Spectra", ["PremultipliedEuuPlus"]), ("WallProfiles", ["YPlus"]),
                            ("Quadrants", ["YPlus"]), ("JointPDF", ["Density"])):
            self.assertEqual(records[name]["shown"], {name: shown})
        self.assertEqual(records["VortexSurfaces"]["shown"], {
            "CavitationSites": ["Surface", ""], "VortexSurfaces": ["Surface", "YPlus"]
        })
        self.assertIn("SpreadSheetView", records["CavitationSites"]["views"])

        # From upstream and above, with the wall at the bottom.
        self.assertEqual(records["CouetteReader"]["up"], [0, 0, 1])
        self.assertEqual(list(np.sign(records["CouetteReader"]["direction"])), [1, 1, -1])
        re_tau = dns_re_tau()
        self.assertAlmostEqual(records["WallUnits"]["focus"][2], re_tau, delta=0.01 * re_tau)
        self.assertAlmostEqual(records["FlowSetup"]["focus"][2], 1)

        q = arrays(output(pv.StrainInvariants(pv.CouetteReader(FileName=FLOW))))["Q"]
        low, *_, high = records["StrainInvariants"]["bars"]["Second invariant $Q$"]
        self.assertEqual(low, -high)
        self.assertAlmostEqual(high / np.abs(np.quantile(q, [0.01, 0.99])).max(), 1, delta=0.2)
        self.assertLess(high, np.abs(q).max() / 3)
        margins = [records[name]["bars"]["Cavitation margin"][-1]
                   for name in ("CavitationThreshold", "CavitationThreshold again")]
        self.assertAlmostEqual(margins[1] - margins[0], 0.01432 - 0.00703, places=4)

        for name, titles, logarithmic in (
            ("WallProfiles", ["Wall distance $y^+$", "Mean velocity $U^+$"], [True, False]),
            ("Spectra", [r"Streamwise wavelength $\lambda_x^+$", "Wall distance $y^+$"],
             [True, True]),
            ("Quadrants", ["Wall distance $y^+$", r"Shear stress by quadrant $\overline{uv}^+$"],
             [True, False]),
            ("JointPDF", [r"Third invariant $R/\langle Q_W\rangle^{3/2}$",
                          r"Second invariant $Q/\langle Q_W\rangle$"], [False, False]),
            ("CavitationSweep", [r"Critical cavitation number $K_\mathrm{crit}$",
                                 "Cavitating fraction $V_c/V$"], [False, False])):
            self.assertEqual(records[name]["titles"], titles)
            self.assertEqual(records[name]["logarithmic"], logarithmic)
        self.assertEqual(len({records[name]["id"] for name in (
            "WallProfiles", "Spectra", "CavitationSweep", "CouetteReader")}), 4)
        longest_wave = 2 * np.pi * re_tau  # mode 0 would stand at twice this
        self.assertAlmostEqual(records["Spectra"]["ends"][0] / longest_wave, 1, delta=0.01)
        again = records["CavitationSweep again"]
        self.assertEqual(again["shown"], {"CavitationSweep": ["WaterTemperature"]})
        self.assertRegex(again["titles"][0], "^Water temperature")
        self.assertEqual(list(again["legend"]), ["$V_c/V$"])

        self.assertEqual(records["WallProfiles"]["enabled"], [])
        self.assertEqual(records["CouetteReader"]["enabled"], ["StrainInvariants"])
        self.assertIn("CavitationSweep", records["CavitationThreshold"]["enabled"])
        self.assertIn("Kshift = 0.007027", records["CavitationThreshold again"]["summary"])

        with open(self.folder / "trace.py", "a") as trace:
            trace.write("\nprint('traced', cavitationThreshold1.KshiftFrom,"
                        " wallUnits1Display.Representation)\n")
        printed = run([*xvfb(), "pvpython", self.folder / "trace.py"],
                      PV_PLUGIN_PATH=os.path.dirname(PLUGIN))
        self.assertIn("traced 'Water Temperature' 'Planes'", printed)
        self.assertNotIn("ERR", printed)

    def test_the_cavity_and_its_other_files(self):
        script = Script()
        cavity = ROOT / "Data/cavity"
        script.open(cavity / "SNAPSHOTS/res_00000_..d",
                    "SunfluidhReader")  # the dialog's name for the group
        script.add("VortexSurfaces")
        script.apply("cavity VortexSurfaces")
        # The other filters differ from those on the Couette flow only in their pictures.
        more = ("StrainInvariants", "CavitationThreshold", "WallUnits", "FlowSetup", "WallShear")
        for name in (*(more if "WALLFLOW_SCREENSHOTS" in os.environ else ()), "HomogeneousAverage"):
            script.python("gui_probe.pv.HideAll()")
            script.add(name, "res_00000_0000001.d*")
            script.apply(f"cavity {name}")
        script.python("gui_probe.pv.HideAll()")
        script.open(cavity / "GRID/maillx.d", "SunfluidhGridReader")
        script.add("ShearLayer", "res_00000_0000001.d*")
        script.choose("Kind", "Mixing Layer")
        script.apply("ShearLayer")
        script.open(min(cavity.glob("TIMESERIES/u_*")), "SunfluidhProbeReader")
        records = script.play(self.folder)

        self.assertEqual(records["SunfluidhReader"]["times"], 6)
        self.assertEqual(records["SunfluidhReader"]["shown"],
                         {"SunfluidhReader": ["Planes", "Pressure"]})
        self.assertEqual(records["SunfluidhReader"]["up"], [0, 1, 0])
        self.assertEqual(records["cavity VortexSurfaces"]["shown"], {
            "SunfluidhReader": ["Bodies", ""], "VortexSurfaces": ["Surface", "YPlus"]
        })
        self.assertEqual(records["cavity HomogeneousAverage"]["shown"],
                         {"HomogeneousAverage": ["Planes", "TurbulentKineticEnergy"]})
        self.assertEqual(records["ShearLayer"]["titles"][0], "Streamwise position $x$")
        self.assertEqual(len(records["ShearLayer"]["legend"]), 2)
        self.assertEqual(records["SunfluidhProbeReader"]["shown"],
                         {"SunfluidhProbeReader": ["Time"]})
        self.assertIn("u_1", records["SunfluidhProbeReader"]["legend"])

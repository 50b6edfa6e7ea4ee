"""Drives the real ParaView GUI. With WALLFLOW_SCREENSHOTS=FOLDER, it saves each panel,
for which it needs ImageMagick and xdotool.
"""
import json
import os
import pathlib
from xml.sax.saxutils import quoteattr

from flows import SAMPLE
from support import HERE, PLUGIN, ROOT, Case, run, xvfb

WINDOW = "pqClientMainWindow"
PANEL = f"{WINDOW}/propertiesDock/propertiesPanel"
WIDGETS = (f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents"
           "/PropertiesFrame/ProxyPanel")
MENU = f"{WINDOW}/menubar/menuFilters/WallFlow"


class Script:
    """A recording for ParaView's test player."""

    def __init__(self):
        self.lines = []
        self.event(f"{WINDOW}/menubar", "activate", "menu_View")
        self.event(f"{WINDOW}/menubar/menu_View", "activate", "Python Shell")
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

    def apply(self, name):
        self.event(f"{PANEL}/Accept", "activate")
        self.event(WINDOW, "pause", 300)
        self.python(f"gui_probe.record({name!r})")

    def open(self, path, name):
        self.event(f"{WINDOW}/menubar", "activate", "menu_File")
        self.event(f"{WINDOW}/menubar/menu_File", "activate", "actionFileOpen")
        self.event(f"{WINDOW}/FileOpenDialog", "filesSelected", path)
        self.apply(name)

    def add(self, name, source=None):
        if source:
            self.python(f"gui_probe.select({source!r})")
        self.event(f"{WINDOW}/menubar", "activate", "menuFilters")
        self.event(MENU, "activate", name)

    def play(self, folder):
        self.python(f"gui_probe.save({str(folder)!r})")
        (folder / "gui.xml").write_text("<pqevents>\n" + "\n".join(self.lines) + "\n</pqevents>\n")
        printed = run(
            [*xvfb(), "paraview", "--dr", f"--test-script={folder / 'gui.xml'}", "--exit"],
            PV_PLUGIN_PATH=os.path.dirname(PLUGIN), XDG_RUNTIME_DIR=str(folder), HOME=str(folder))
        assert "ERR|" not in printed and "WARN|" not in printed, printed
        return json.loads(pathlib.Path(folder, "records.json").read_text())


class Gui(Case):

    def test_from_a_vel_file_to_every_filter(self):
        script = Script()
        script.python("gui_probe.start_trace()")
        script.open(SAMPLE, "CouetteReader")
        script.add("StrainInvariants")
        script.apply("StrainInvariants")
        script.add("CavitationThreshold")
        script.check(f"{WIDGETS}/WaterTemperature", "visible", "false")
        script.event(f"{WIDGETS}/KshiftFrom/ComboBox", "activated", "Water Temperature")
        script.check(f"{WIDGETS}/WaterTemperature", "visible", "true")
        script.check(f"{WIDGETS}/CavityPressure", "visible", "false")
        script.apply("CavitationThreshold")
        script.add("WallUnits")
        script.apply("WallUnits")
        script.python("gui_probe.stop_trace()")
        for name in ("FlowSetup", "WallShear", "HomogeneousAverage", "Spectra", "CavitationSites",
                     "WallProfiles", "CavitationSweep"):
            script.add(name, "CavitationThreshold1")
            script.apply(name)
        script.event(f"{WIDGETS}/Vary/ComboBox", "activated", "Water Temperature")
        script.apply("CavitationSweep again")
        records = script.play(self.folder)

        for name, colour in (("CouetteReader", "Cp"), ("StrainInvariants", "Q"),
                             ("CavitationThreshold", "CavitationMargin"), ("WallUnits", "UPlus"),
                             ("WallShear", "FrictionVelocity"), ("CavitationSites", "SiteId"),
                             ("Spectra", "PremultipliedEuuPlus")):
            self.assertEqual(records[name]["shown"], ["Surface", colour], name)
        self.assertEqual(records["WallProfiles"]["shown"], ["YPlus", "UPlus"])
        self.assertEqual(records["CavitationSweep"]["shown"], ["Kcrit", "CavitatingFraction"])
        self.assertEqual(records["CavitationSweep again"]["shown"],
                         ["WaterTemperature", "CavitatingFraction"])
        self.assertIn("ReTau = 59.7", records["WallUnits"]["summary"])
        self.assertAlmostEqual(records["WallUnits"]["focus"][2], 59.7, places=1)
        self.assertEqual(records["WallProfiles"]["enabled"], [])
        self.assertEqual(records["CouetteReader"]["enabled"], ["StrainInvariants"])
        self.assertIn("CavitationSweep", records["CavitationThreshold"]["enabled"])
        self.assertIn("Inception = 100.35", records["CavitationSweep again"]["summary"])
        self.assertIn("Kshift = 0.007027", records["CavitationThreshold"]["summary"])

        with open(self.folder / "trace.py", "a") as trace:
            trace.write(
                "\nprint('traced', cavitationThreshold1.KshiftFrom,"
                " wallUnits1.FieldData['ReTau'].GetRange()[0])\n"
            )
        printed = run([*xvfb(), "pvpython", self.folder / "trace.py"],
                      PV_PLUGIN_PATH=os.path.dirname(PLUGIN))
        self.assertIn("traced 'Water Temperature' 59.7", printed)
        self.assertNotIn("ERR", printed)

    def test_sunfluidh_files_open_as_series_and_charts(self):
        script = Script()
        cavity = ROOT / "Data/cavity"
        script.open(cavity / "SNAPSHOTS/res_00000_..d",
                    "SunfluidhReader")  # the dialog's name for the group
        script.add("ShearLayer")
        script.event(f"{WIDGETS}/Kind/ComboBox", "activated", "Mixing Layer")
        script.apply("ShearLayer")
        script.open(min(cavity.glob("TIMESERIES/u_*")), "SunfluidhProbeReader")
        script.open(cavity / "GRID/maillx.d", "SunfluidhGridReader")
        records = script.play(self.folder)
        self.assertEqual(records["SunfluidhReader"]["times"], 6)
        self.assertEqual(records["SunfluidhReader"]["shown"], ["Surface", "Pressure"])
        self.assertEqual(records["ShearLayer"]["shown"], ["Position", "MomentumThickness"])
        self.assertEqual(records["SunfluidhProbeReader"]["shown"][:2], ["Time", "u_1"])

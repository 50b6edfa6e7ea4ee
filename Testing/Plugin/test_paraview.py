"""WallFlow among ParaView's own machinery: File > Open, help, states, a server and locales."""
import base64
import os
import pathlib
import re
import shutil
import subprocess
import time

from flows import SAMPLE
from support import (HERE, PLUGIN, ROOT, Case, arrays, environment_for_child, mpirun, output, pv,
                     run, values, xvfb)

import make_nek_sample

CAVITY = ROOT / "Data/cavity"
READERS = [
    "CouetteReader", "SunfluidhReader", "SunfluidhGridReader", "SunfluidhProbeReader",
    "ReferenceProfileReader", "NekReader"
]
PROFILE = "# y/h y+ U+\n0.001 0.18 0.18\n0.002 0.36 0.36\n0.004 0.72 0.72\n0.1 18 12\n"

# A value other than the default for every property that a user sets.
SETTINGS = {
    "CouetteReader": dict(Arrays=["Cp", "MassFlux", "Velocity"], Centering="Cells",
                          CellCounts=[32, 24, 32], Lengths=[5, 3.2, 2], PressureSlot=7),
    "FlowSetup": dict(Viscosity=1e-3, PeriodicAxes="XY", Period=[5, 3.2, 0], WallNormal="Z",
                      Streamwise="X", Walls="Both", LowerWallVelocity=[-1, 0, 0],
                      UpperWallVelocity=[1, 0, 0], Density=2),
    "StrainInvariants": dict(Velocity=["CELLS", "MassFlux"], Order=6, RemoveTrace=0,
                             Outputs=["Lambda2", "R"]),
    "CavitationThreshold": dict(Pressure=["CELLS", "Cp"], Kcrit=-0.02, Convention="Kcrit - Kshift",
                                KshiftFrom="Water Temperature", Kshift=0.1, AmbientPressure=101300,
                                CavityPressure=9e4, WaterTemperature=99.9, WallVelocity=6,
                                Density=960, Criterion="Tensile Stress", Order=2,
                                ReferencePressure=1, DynamicPressure=2),
    "WallUnits": dict(FrictionVelocity=0.06, Scaling="Nearest Wall", RescaleCoordinates=0),
    "CavitationSites": dict(Array=["CELLS", "Lambda2"], Below=-0.1, MinimumCells=3),
    "CavitationSweep": dict(Vary="Ambient Pressure", Range=[1e5, 1.02e5], NumberOfValues=11),
    "CavitationMap": dict(VelocityRange=[3, 9], TemperatureRange=[99, 99.9], NumberOfValues=5),
    "WallProfiles": dict(Half="Upper", Station=[1, 2], AverageOverTime=1, TimeRange=[5, 15],
                         Order=6, Plot="Budget", Units="Outer", LengthScale=2, VelocityScale=3,
                         VirtualOrigin=1e-4),
    "HomogeneousAverage": dict(Axes="X", AverageOverTime=1),
    "Spectra": dict(Direction="Spanwise", Half="Lower", LogarithmicAxes=1),
    "FlowReport": dict(Station=[1, 2], Order=2),
    "Quadrants": dict(Hole=2, Half="Upper", Station=[1, 2], Plot="Fractions"),
    "JointPDF": dict(Variables="Arrays", XArray=["CELLS", "R"], YArray=["CELLS", "Lambda2"], Bins=9,
                     XRange=[-1, 1], YRange=[-2, 1], YPlusRange=[1, 30], Half="Lower", Order=2),
    "VortexSurfaces": dict(Criterion="Lambda2", Normalization="None", Level=-0.1, MinimumCells=2,
                           Order=6, Scheme="Spectral"),
    "WallShear": dict(Velocity=["CELLS", "Velocity"]),
    "ShearLayer": dict(Kind="Jet", JetShape="Plane", ExitVelocity=2, NozzleSize=3,
                       AmbientVelocity=-1, FitRange=[1, 4]),
    "WallLaw": dict(Law="Boundary Layer", Kappa=0.41, B=5, APlus=25, ReTheta=2000, Exponent=0.5,
                    Prandtl=7),
    "SunfluidhReader": dict(Arrays=["Pressure", "Velocity"], Centering="Cells", AllSubdomains=0),
    "CavitationTracks": dict(Array=["CELLS", "Pressure"], Below=-0.01, MinimumCells=2,
                             TimeRange=[1, 20]),
    "FlowModes": dict(Array=["CELLS", "Pressure"], Method="DMD", NumberOfModes=3, Mode=1, Rank=3,
                      TimeRange=[1, 20]),
    "FrequencySpectrum": dict(Array=["CELLS", "Pressure"], Segments=1, Window="Hamming",
                              ReferenceLength=2, ReferenceVelocity=3, Frequency=0.8,
                              TimeColumn="Clock", TimeRange=[1, 20]),
    "NekReader": dict(Arrays=["Velocity"], Centering="Cells", Grid="Polar", Resolution=[9, 8, 7]),
}

REPORT = """
def report():
    for (name, _), stage in sorted(pv.GetSources().items()):
        stage.UpdatePipeline()
        settings = {key: stage.GetProperty(key) for key in SETTINGS[name]}
        data = stage.GetDataInformation()
        for key in {"Arrays", "Outputs"} & set(settings):
            settings[key] = sorted(settings[key])
        print("state", name, settings,
              data.GetNumberOfCells(), data.GetNumberOfRows(), data.GetMemorySize() > 0)
"""

CLIENT = """
import sys
from paraview import simple as pv
pv.Connect("localhost", int(sys.argv[1]))
pv.LoadPlugin(sys.argv[2], remote=True, ns=vars(pv))
pv.LoadPlugin(sys.argv[2], remote=False, ns=vars(pv))
reader = pv.CouetteReader(FileName=sys.argv[3])
threshold = pv.CavitationThreshold(pv.StrainInvariants(reader))
profiles, sites = pv.WallProfiles(reader), pv.CavitationSites(threshold)
chart = pv.CreateView("WallProfileChartView")
shown = pv.Show(profiles, chart)
pv.Render(chart)
pv.Show(pv.WallUnits(threshold), pv.CreateRenderView())
pv.Show(pv.VortexSurfaces(reader))
pv.Render()
print("colours", pv.GetColorTransferFunction("YPlus").RGBPoints[-4] > 30)
pv.Show(pv.Spectra(reader), pv.CreateView("WallFlowMapView"))
pv.Render()
pv.Show(pv.JointPDF(reader, Bins=7), pv.CreateView("WallFlowMapView"))
pv.Render()
print("bins", pv.servermanager.Fetch(pv.GetActiveSource()).GetNumberOfCells())
print(reader.GetProperty("Summary"))
print("rows", pv.servermanager.Fetch(profiles).GetNumberOfRows(),
      pv.servermanager.Fetch(sites, idx=1).GetNumberOfRows())
drawn = chart.GetClientSideObject().GetChart()
plots = map(drawn.GetPlot, range(drawn.GetNumberOfPlots()))
print("chart", shown.XArrayName.GetData(),
      *[plot.GetLabel() for plot in plots if plot.GetVisible() and plot.GetLabel()])
print("ReTau %.10f" % profiles.FieldData["ReTau"].GetRange()[0])
import numpy as np, wallflow
sent = np.random.default_rng(0).normal(size=(40, 100, 200, 2))  # more than one part
source = wallflow.grid(range(200), range(100), range(40), a=sent)
print("returned", np.array_equal(wallflow.arrays(source)["a"], sent))
pv.SaveData(sys.argv[0] + ".prof", profiles)
print("saved", np.array_equal(np.loadtxt(sys.argv[0] + ".prof").T,
                              list(wallflow.arrays(profiles).values())))
pv.Disconnect()
"""


def claimants(path):
    factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    found = factory.GetReaders(str(path), pv.servermanager.ActiveConnection.Session)
    return [
        name for name in (found.GetString(n) for n in range(1, found.GetLength(), 3))
        if name in READERS
    ]


class Opening(Case):

    def test_each_name_gets_its_reader(self):
        (self.folder / "means.dat").write_text(PROFILE)
        for pattern, reader in (("couette/*", "CouetteReader"), ("cavity/S*/*", "SunfluidhReader"),
                                ("cavity/GRID/*", "SunfluidhGridReader"), ("cavity/TIMESERIES/*",
                                                                           "SunfluidhProbeReader")):
            for path in ROOT.glob("Data/" + pattern):
                self.assertEqual(claimants(path), [reader], path)
                self.assertEqual(pv.OpenDataFile(str(path)).GetXMLName(), reader)
        for path in (make_nek_sample.write_sample(self.folder), self.folder / "pipe0.f00001"):
            self.assertEqual(claimants(path), ["NekReader"], path)
        (self.folder / "CH12__PG.WL6").write_text(PROFILE)
        for name in ("means.dat", "CH12__PG.WL6"):
            self.assertEqual(claimants(self.folder / name), ["ReferenceProfileReader"])

    def test_nothing_else_is_claimed(self):
        for name, text in (("level.1/notes.txt", "notes"), ("main.d", "import std.stdio;"),
                           ("res_1_2.d", "void main() {}"), ("vel.1.txt", "1"),
                           ("case0.f00001", "another format"),
                           ("header.1", "no vel file beside it"), ("prices.dat",
                                                                   "# day price\n1 2.5\n2 2.7\n")):
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_text(text)
            self.assertEqual(claimants(self.folder / name), [], name)
        self.assertEqual(claimants(CAVITY / "DATASETUP/input3d.dat"), [])

    def test_every_property_has_help_and_the_pages_are_in_the_plugin(self):
        with open(PLUGIN, "rb") as stream:
            self.assertIn(base64.b64encode(b"SQLite"), stream.read())  # the help file, embedded
        pages = (pathlib.Path(PLUGIN).parents[2] / "Plugin/paraview_help/WallFlow.qch").read_bytes()
        for name in {*READERS, *SETTINGS}:
            group = "sources" if name in READERS + ["WallLaw"] else "filters"
            proxy = pv.servermanager.ProxyManager().GetPrototypeProxy(group, name)
            for prop in pv.servermanager.PropertyIterator(proxy):
                if not prop.GetInformationOnly():
                    self.assertTrue(prop.GetDocumentation().GetDescription(),
                                    f"{name}: {prop.GetXMLName()}")
            self.assertIn(f"{group}.{name}.html".encode(), pages)


class States(Case):

    def script(self, body):
        path = self.folder / "script.py"
        path.write_text(
            f"import sys\nsys.path.insert(0, {str(HERE)!r})\n"
            f"from test_paraview import *\n{REPORT}\n{body}"
        )
        return run([*xvfb(), "pvpython", "--dr", path], cwd=self.folder)

    def test_states_restore_every_setting_and_survive_a_lost_file(self):
        shutil.copytree(pathlib.Path(SAMPLE).parent, self.folder / "run")
        saved = self.script(f"""
stage = None
for name, settings in SETTINGS.items():
    files = {{"CouetteReader": {str(self.folder / "run/vel.000100")!r},
             "NekReader": {str(make_nek_sample.write_sample(self.folder))!r},
             "SunfluidhReader": sorted(map(str, CAVITY.glob("SNAP*/*")))}}
    source = {{"FileName": files[name]}} if name in files else {{"Input": stage}}
    source = {{}} if name == "WallLaw" else source
    made = getattr(pv, name)(registrationName=name, **source, **settings)
    stage = made if name in [*list(SETTINGS)[:5], "SunfluidhReader"] else stage
pv.Show(pv.FindSource("WallProfiles"), pv.CreateView("WallProfileChartView"))
pv.Show(pv.FindSource("StrainInvariants"), pv.CreateRenderView())
pv.Show(pv.FindSource("Spectra"), pv.CreateView("WallFlowMapView"))
report()
pv.SaveState("state.pvsm")
from paraview import smstate
open("state.py", "w").write(smstate.get_state())
""")
        lines = [line for line in saved.splitlines() if line.startswith("state")]
        self.assertEqual(len(lines), len(SETTINGS))
        self.assertNotIn("ERR", saved)
        for load in ('pv.LoadState("state.pvsm")', 'exec(open("state.py").read())'):
            restored = self.script(load + "\nreport()")
            self.assertEqual([line for line in restored.splitlines() if line.startswith("state")],
                             lines, restored)
            self.assertNotIn("ERR", restored)
        shutil.rmtree(self.folder / "run")
        self.assertIn("vel.000100: cannot be opened",
                      self.script('pv.LoadState("state.pvsm")\nreport()'))

    def test_a_decimal_comma_locale_changes_nothing(self):
        if not os.path.exists("/usr/share/i18n/locales/de_DE"):
            self.skipTest("needs the system's locale sources")
        run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"])
        (self.folder / "means.dat").write_text(PROFILE)
        printed = self.script(f"""
import locale
os.environ["LOCPATH"] = {str(self.folder)!r}
locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
cavity = pv.SunfluidhReader(FileName=str(min(CAVITY.glob("SNAP*/*"))))
units = pv.WallUnits(pv.CouetteReader(FileName=SAMPLE))
profile = arrays(output(pv.ReferenceProfileReader(FileName="means.dat")))
print("found", locale.str(0.5), values(output(units))["ReTau"],
      values(output(cavity))["Viscosity"], profile["UPlus"][0])
""")
        re_tau = values(output(pv.WallUnits(pv.CouetteReader(FileName=SAMPLE))))["ReTau"]
        self.assertIn(f"found 0,5 {re_tau} 0.0005 0.18", printed)


def listening_port(server, log):
    """Waits until a pvserver listens. A client that comes sooner prints errors as it retries."""
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"Accepting connection\(s\): .*:(\d+)\s", log.read_text()):
            return found[1]
        time.sleep(0.1)
    raise AssertionError("pvserver does not listen")


class Server(Case):

    def test_a_client_of_a_server_on_two_ranks(self):
        command = [*xvfb(), *map(str, mpirun(2)), "pvserver", "--server-port=0"]
        (self.folder / "client.py").write_text(CLIENT)
        log = self.folder / "server.log"
        with open(log, "w") as stream:
            server = subprocess.Popen(command, env=environment_for_child(), stdout=stream,
                                      stderr=stream, start_new_session=True)
            try:
                port = listening_port(server, log)
                printed = run(
                    [*xvfb(), "pvpython", self.folder / "client.py", port, PLUGIN, SAMPLE])
                server.wait(120)
            except AssertionError as failure:
                raise AssertionError(f"{str(failure)[:2000]}\n{log.read_text()}") from None
            finally:
                if server.poll() is None:
                    os.killpg(server.pid, 15)
        reader = pv.CouetteReader(FileName=SAMPLE)
        sites = arrays(output(pv.CavitationSites(pv.CavitationThreshold(reader)), 1))
        for line in ("Ranks = 2", "colours True", "bins 49", "returned True", "saved True",
                     f"rows 16 {len(sites['SiteId'])}", "chart YPlus $U^+$\n",
                     "ReTau %.10f" % values(output(pv.WallProfiles(reader)))["ReTau"]):
            self.assertIn(line, printed)
        self.assertNotIn("ERR", printed + log.read_text())

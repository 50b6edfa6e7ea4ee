"""The cavity sample, its generator, and the views that the readers open in."""
import numpy as np

import support
import make_cavity_sample as sample
import sunfluidh_cases as cases
from support import ROOT, arrays, values

CAVITY = ROOT / "Data/cavity"
CHART = """
import sys
from paraview import simple as pv
pv.LoadPlugin(sys.argv[1], ns=vars(pv))
probes = pv.OpenDataFile(sys.argv[2])
kind = pv.servermanager.vtkSMParaViewPipelineControllerWithRendering().GetPreferredViewType(
    probes.SMProxy, 0)
shown = pv.Show(probes, pv.CreateView(kind))
print("chart:", kind, shown.XArrayName, shown.UseIndexForXAxis, *shown.SeriesVisibility)
view = pv.CreateRenderView()
print("shown:", *(pv.Show(pv.OpenDataFile(path), view).Representation for path in sys.argv[3:]))
"""


class Sample(cases.Case):
    def contents(self, path):
        """A file's text or numbers; their last digits depend on the machine that wrote them."""
        if path.name == "input3d.dat":
            return {"text": path.read_text()}
        if path.parent.name in ("GRID", "TIMESERIES"):
            return {"rows": np.loadtxt(path)}
        reader = support.pv.SunfluidhReader(FileName=str(path))
        reader.Arrays = reader.Arrays.Available
        grid = support.output(reader)
        return {**arrays(grid), **dict(zip("xyz", support.coordinates(grid))),
                "time": grid.GetInformation().Get(grid.DATA_TIME_STEP())}

    def test_the_generator_gives_the_committed_files(self):
        sample.write_sample(self.folder)
        names = sorted(path.relative_to(CAVITY) for path in CAVITY.glob("*/*"))
        self.assertEqual(sorted(path.relative_to(self.folder) for path in self.folder.glob("*/*")),
                         names)
        self.assertLess(sum((CAVITY / name).stat().st_size for name in names), 4.6e6)
        self.assertEqual(len(names), 137)
        for name in names:
            if name.parent.name == "SLICES" and not name.stem.endswith(("01", "20")):
                continue
            with self.subTest(str(name)):
                fresh, kept = (self.contents(root / name) for root in (self.folder, CAVITY))
                self.assertEqual(list(fresh), list(kept))
                self.assertTrue(kept)
                for key, expected in kept.items():
                    if isinstance(expected, str):
                        self.assertEqual(fresh[key], expected)
                    else:
                        np.testing.assert_allclose(fresh[key], expected, 0, 1e-5, err_msg=key)

    def test_the_flow_is_that_of_an_open_cavity(self):
        grid = self.read(str(CAVITY / "STATISTICS/rst_00000_0000001.d"))
        x, y, _ = (axis[0] for axis in cases.samples(grid))
        found = {name: array[0] for name, array in arrays(grid).items()}
        u = found["MeanVelocity"][..., 0]
        np.testing.assert_array_equal(found["Fluid"], (y > 0) | (abs(x - 0.5) < 0.5))
        self.assertEqual(list(values(grid)["Period"]), [0, 0, 0.5])
        np.testing.assert_allclose(u[y > 0.4], 1, 1e-3)
        np.testing.assert_allclose((u / y)[14, :8], 2 / sample.thickness(x[0, :8]), 1e-2)
        self.assertLess(u[y < -0.25].min(), -0.1)
        self.assertLess(abs(y.flat[found["TurbulentKineticEnergy"].argmax()]), 0.15)

    def test_probes_open_as_a_line_chart_and_grids_in_their_own_ways(self):
        (self.folder / "chart.py").write_text(CHART)
        text = support.run([*support.xvfb(), "pvpython", self.folder / "chart.py", support.PLUGIN,
                            CAVITY / "TIMESERIES/v_ins_00000.d", CAVITY / "GRID/maillx.d",
                            CAVITY / "SNAPSHOTS/res_00000_0000001.d"])
        self.assertIn("shown: 'Surface With Edges' 'Planes'", text)
        self.assertIn("chart: XYChartView 'Time' 0 v_1 v_2 v_3", text)

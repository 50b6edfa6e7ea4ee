"""Examples/cavitation_experiment.py and the first views of its stages."""
import pathlib
import pickle

import numpy as np
from matplotlib.image import imread

from flows import dns_series, number_after
from pictures import RED, Picture
from support import HERE, ROOT, Case, mesh, run, vectors, xvfb
from test_cavitation_map import count_sites

import simulate_couette as dns

VIEWS = """
from support import pv
from flows import dns_series
reader = pv.CouetteReader(FileName=dns_series()[:4])
threshold = pv.CavitationThreshold(reader, Convention="Kcrit - Kshift")
chart = pv.CreateView("WallFlowMapView", ViewSize=[600, 450])
pv.Show(pv.CavitationMap(threshold), chart)
pv.SaveScreenshot("map.png", chart)
scene = pv.CreateRenderView()
shown = pv.Show(pv.OutputPort(pv.CavitationTracks(threshold), 2), scene)
for scene.ViewTime in (350, 351.5):
    pv.Render(scene)
    print("colours", shown.ColorArrayName[1], list(shown.LookupTable.RGBPoints))
"""


class Experiment(Case):

    def test_the_example_answers_from_the_files(self):
        paths = dns_series()
        printed = run([*xvfb(), "pvpython", HERE / "record_example.py",
                       ROOT / "Examples/cavitation_experiment.py", pathlib.Path(paths[0]).parent],
                      cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        drawn = pickle.loads((self.folder / "drawn.pickle").read_bytes())
        cp = np.array([2 * np.fromfile(path).reshape(8, 46, 58, 58)[6, 1:-1, 1:-1, 1:-1]
                       for path in paths])

        # Clausius and Clapeyron: ln p rises by 0.0357 a kelvin at the boiling point, 99.9743 C.
        celsius = drawn["panels"]["The map"]["labelled"]["chosen"][1][0]
        vapour = 101325 * np.exp(0.0357 * (celsius - 99.9743))
        cavitating = cp < -0.03 - (101325 - vapour) / (958.4 * 8**2 / 2)
        sites = np.mean([count_sites(step) for step in cavitating])
        self.assertAlmostEqual(number_after("C gives", printed), sites, delta=0.2)
        self.assertTrue(10 <= sites < 13, sites)
        self.assertAlmostEqual(number_after("gap of", printed), 3000 * 2.94e-4 / 8, delta=3e-4)

        share = cavitating.mean(axis=(0, 2, 3))
        np.testing.assert_allclose(drawn["panels"]["probability of cavitating"]["lines"][0][1],
                                   (share + share[::-1])[:22] / 2, atol=5e-5)
        _, counts = np.transpose(drawn["panels"]["complete tracks"]["bars"])
        self.assertIn(f"\n{counts.sum():.0f} of ", printed)
        scene = Picture(drawn["panels"]["The sites halfway through, and all paths"]["images"][0][0],
                        drawn["camera"])
        cells = np.arange(56) + 0.5
        points = vectors(*mesh(cells * dns.DX, cells * dns.DY, dns.Z))
        self.assertGreater(scene.overlap((0, 1), points[cavitating.any(axis=0)])[0], 0.9)
        self.assertGreater(scene.overlap((0, 1), points[cavitating[6]])[1], 0.9)

    def test_the_map_shows_its_limits_and_a_track_keeps_its_colour(self):
        (self.folder / "views.py").write_text(VIEWS)
        printed = run([*xvfb(), "pvpython", "views.py"], cwd=self.folder, PYTHONPATH=str(HERE))
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        first, last = (line for line in printed.splitlines() if line.startswith("colours TrackId"))
        self.assertEqual(first, last)
        colours = np.array(first[first.index("[") + 1:-1].split(","), float).reshape(-1, 4)
        np.testing.assert_array_equal(colours[:, 0], np.arange(256))
        self.assertGreater(np.abs(np.diff(colours[:, 1:], axis=0)).max(axis=1).min(), 0.2)

        picture = Picture(imread(self.folder / "map.png"), None)
        grey = np.abs(picture.colours - 205 / 255).max(axis=2) < 1e-3
        boiling = np.flatnonzero(grey.sum(axis=1) > 200)
        self.assertTrue(15 < len(boiling) < 40 and boiling.max() < 100, boiling)
        rows, columns = np.nonzero(picture.of_hue(RED))
        inside = np.flatnonzero(grey[boiling[2]])
        inception = [rows[columns == column].max() for column in inside]
        self.assertGreater(len(inside), 350)
        self.assertGreater(np.corrcoef(inception, inside)[0, 1], 0.9)  # faster walls need less heat

"""Every example, the README's snippet and the sample's simulation.

What a picture, a chart or a table must show is worked out here from the samples' own numbers.
"""
import csv
import os
import pickle
import re
import shutil

import numpy as np
from matplotlib import cm
from matplotlib.colors import rgb_to_hsv
from matplotlib.image import imread

from flows import dns_re_tau, dns_slots, expected, number_after
from pictures import BLUE, RED, VIRIDIS, Picture
from support import HERE, PLUGIN, ROOT, Case, centres, mesh, mpirun, reference, run, vectors, xvfb

import make_cavity_sample as cavity
import simulate_couette as dns

THRESHOLD = -0.01568  # of Cp, by default
TIMES = cavity.START + np.arange(6) * cavity.PERIOD / 6


def cavity_thickness(x):
    """The momentum thickness over the opening, from the sample's formula."""
    y = np.linspace(-0.5, 0.5, 2001)
    u = np.mean([cavity.u(x[:, None], y, 0, t) for t in TIMES], axis=0)
    share = np.maximum(u, 0) / u.max(axis=1, keepdims=True)
    share[y > y[share.argmax(axis=1), None]] = 0
    return np.sum(share * (1 - share), axis=1) * (y[1] - y[0])


def cavity_friction(x, y):
    """The mean friction velocity on a wall that faces up."""
    slope = np.mean([cavity.u(x, y + 1e-3, 0, t) / 1e-3 for t in TIMES], axis=0)
    return np.sqrt(cavity.VISCOSITY * np.abs(slope))


class Sample:
    """A flow at its cell centres, indexed [k, j, i]."""

    def __init__(self, faces, velocity, cp, fluid=True):
        self.axes, self.velocity, self.cp = [centres(axis) for axis in faces], velocity, cp
        self.points = vectors(*mesh(*self.axes))
        self.volumes = fluid * np.prod(mesh(*map(np.diff, faces)), axis=0)

    @classmethod
    def couette(cls):
        *velocity, _, _, _, pressure, _ = dns_slots()
        faces = [np.linspace(0, length, 57) for length in dns.LENGTHS]
        return cls([*faces, dns.Z_FACES], velocity, 2 * pressure)

    @classmethod
    def cavity(cls, time):
        x, y, z = mesh(*map(centres, cavity.FACES))
        u, v, w, p = (cavity.FLOW[name](x, y, z, time).astype(np.float32).astype(float)
                      for name in "UVWP")
        return cls(cavity.FACES, [u, v, w], 2 * p, (y > 0) | ((x > 0) & (x < 1)))

    def fraction(self, threshold):
        return np.average(self.cp < threshold, weights=self.volumes)

    def sites(self, threshold):
        return self.points[(self.cp < threshold) & (self.volumes > 0)]

    def vortices(self):
        """The samples of the greatest Q that fill 3 % of the volume."""
        gradient = np.array([np.gradient(u, *self.axes[::-1])[::-1] for u in self.velocity])
        q = -np.einsum("ij...,ji...", gradient, gradient) * (self.volumes > 0)
        order = np.argsort(-q, axis=None)
        filled = np.cumsum(self.volumes.ravel()[order]) / self.volumes.sum()
        return self.points.reshape(-1, 3)[order[filled < 0.03]]


def turbulent_profiles():
    """The reference field's profiles by their labels, over y+, with the two halves folded."""
    velocity = np.fromfile(reference("couette/turbulent/vel.005045")).reshape(
        8, 58, 74, 74)[:3, 1:-1, 1:-1, 1:-1] / expected("turbulent")["friction_velocity"]
    mean = velocity.mean(axis=(2, 3))
    u, w, v = velocity - mean[..., None, None]
    whole = {"$uu^+$": u * u, "$vv^+$": v * v, "$ww^+$": w * w, "$uv^+$": u * v,
             **{label: u * v * (a * u > 0) * (b * v > 0) for label, a, b in (
                 ("Q1, outward", 1, 1), ("Q3, inward", -1, -1))}}
    rows = {label: product.mean(axis=(1, 2)) for label, product in whole.items()}
    # Seen from the upper wall, u and v both change their signs.
    other = {"Q1, outward": "Q3, inward", "Q3, inward": "Q1, outward"}
    folded = {label: (row + rows[other.get(label, label)][::-1])[:28] / 2
              for label, row in rows.items()}
    folded["$U^+$"] = ((mean[0] - mean[0, ::-1])[:28] / 2 +
                       1 / expected("turbulent")["friction_velocity"])
    heights = centres(np.array(expected("turbulent")["z_faces"]))[:28]
    return heights * expected("turbulent")["re_tau"], folded


class Examples(Case):

    def example(self, name, *arguments):
        """Returns what it printed, and keeps what it drew."""
        printed = run([*xvfb(), "pvpython", HERE / "record_example.py", ROOT / "Examples" / name,
                       *arguments], cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        self.drawn = pickle.loads((self.folder / "drawn.pickle").read_bytes())
        return printed

    def picture(self, name):
        return Picture(imread(self.folder / name), self.drawn["camera"])

    def panel(self, words):
        return next(panel for title, panel in self.drawn["panels"].items() if words in title)

    def scene(self, name, words):
        """The rendered picture within a figure."""
        self.assertTrue((self.folder / name).exists())
        return Picture(self.panel(words)["images"][0][0], self.drawn["camera"])

    def assert_shows(self, picture, hues, points):
        """A colour lies at these points and nowhere else. Other surfaces may hide some of it."""
        placed, seen = picture.overlap(hues, points)
        self.assertGreater(placed, 0.9)
        self.assertGreater(seen, 0.8)

    def assert_demo(self, printed, name, sample, wall):
        self.assertAlmostEqual(number_after("CavitatingFraction", printed),
                               sample.fraction(THRESHOLD), places=6)
        picture = self.picture(name)
        self.assert_shows(picture, RED, sample.sites(THRESHOLD))
        self.assert_shows(picture, VIRIDIS, sample.vortices())
        self.assertGreater(np.mean(picture.colours[picture.pixels_of(wall)].min(1) < 0.97), 0.9)

    def assert_profiles(self, *labels):
        heights, profiles = turbulent_profiles()
        drawn = {label: line for panel in self.drawn["panels"].values()
                 for label, line in panel["labelled"].items()}
        for label in ("$U^+$", "$uu^+$", "$vv^+$", "$ww^+$", "$uv^+$", *labels):
            np.testing.assert_allclose(drawn[label], [heights, profiles[label]], 1e-3, 1e-9,
                                       err_msg=label)
        _, y, mean, u, v, w, uv = np.loadtxt(reference("profiles/coue171.dat"), skiprows=18,
                                             encoding="latin-1").T
        np.testing.assert_allclose(
            self.panel("Mean velocity")["lines"] + self.panel("Reynolds stresses")["lines"],
            [[y, column] for column in (mean, u * u, v * v, w * w, uv)])
        # Under a constant total stress, production peaks at 1/4. Dissipation is drawn as a loss.
        budget = self.panel("Budget of $k")["labelled"]
        self.assertAlmostEqual(budget["production"][1].max(), 0.25, delta=0.03)
        self.assertLess(budget["dissipation"][1].max(), 0)
        self.assertAlmostEqual(budget["viscous diffusion"][1][0] / budget["dissipation"][1][0], -1,
                               delta=0.15)

    def test_demo(self):
        printed = self.example("demo.py")
        self.assertAlmostEqual(number_after("ReTau", printed) / dns_re_tau(), 1, delta=2e-3)
        sample = Sample.couette()
        self.assert_demo(printed, "wallflow-demo.png", sample, sample.points[0])

    def test_demo_of_a_sunfluidh_snapshot(self):
        printed = self.example("demo.py", min(ROOT.glob("Data/cavity/SNAPSHOTS/*")), "cavity.png")
        sample = Sample.cavity(TIMES[0])
        x = sample.axes[0]
        plates = (x < 0) | (x > 1)
        friction = np.average(cavity_friction(x, np.where(plates, 0, -cavity.DEPTH))**2,
                              weights=np.diff(cavity.FACES[0]))
        self.assertAlmostEqual(number_after("FrictionVelocity", printed) / friction**0.5, 1,
                               delta=0.02)
        self.assert_demo(printed, "cavity.png", sample, vectors(x[plates], 0, 0))

    def test_wall_profiles(self):
        self.example("wall_profiles.py", reference("couette/turbulent/vel.005045"), "out.png",
                     reference("profiles/coue171.dat"))
        self.assertTrue((self.folder / "out.png").exists())
        self.assert_profiles()
        laws = self.panel("Mean velocity")["labelled"]
        np.testing.assert_allclose(*laws["viscous sublayer"])
        self.assertAlmostEqual(np.interp(100, *laws["log law"]), np.log(100) / 0.4 + 5.5,
                               delta=1e-3)

    def test_paper_figures(self):
        printed = self.example("paper_figures.py", reference("couette/turbulent/vel.005045"),
                               "out.png", reference("profiles/coue171.dat"))
        self.assertIn("with 12 panels", printed)
        self.assertTrue((self.folder / "out.png").exists())
        self.assert_profiles("Q1, outward", "Q3, inward")
        half_trace = sum(self.panel(f"Budget of ${pair}")["labelled"]["dissipation"][1] / 2
                         for pair in ("uu", "vv", "ww"))
        np.testing.assert_allclose(self.panel("Budget of $k")["labelled"]["dissipation"][1],
                                   half_trace)
        # Next to a wall, u' / y is the rms of the spanwise vorticity.
        heights, profiles = turbulent_profiles()
        self.assertAlmostEqual(self.panel("Vorticity")["labelled"][r"rms of $\omega_z^+$"][1][0],
                               profiles["$uu^+$"][0]**0.5 / heights[0], delta=0.02)
        for title in ("Fluctuations", "Invariants"):
            density, (left, right, bottom, top) = self.panel(title)["images"][0]
            self.assertAlmostEqual(density.mean() * (right - left) * (top - bottom), 1, delta=0.05)

    def test_cavitation(self):
        printed = self.example("cavitation.py")
        sample, threshold = Sample.couette(), -0.02 - 0.00703  # Kcrit - Kshift, by IAPWS-IF97
        fraction = sample.fraction(threshold)
        self.assertAlmostEqual(number_after("sites fill", printed) / 100 / fraction, 1, delta=5e-3)
        scene = self.scene("cavitation.png", "cavitation sites")
        self.assert_shows(scene, RED, dns_re_tau() * sample.sites(threshold))
        self.assert_shows(scene, BLUE, dns_re_tau() * sample.vortices())
        diameters, counts = np.transpose(self.drawn["panels"]["sites"]["bars"])
        self.assertEqual(counts.sum(), int(re.search(r"(\d+) sites", printed)[1]))
        volume = fraction * sample.volumes.sum() * dns_re_tau()**3
        self.assertAlmostEqual(counts @ diameters**3 * np.pi / 6 / volume, 1, delta=0.1)
        sweep = self.panel("cavitating fraction")
        self.assertAlmostEqual(sweep["labelled"]["as shown"][1][0], fraction)
        self.assertAlmostEqual(np.interp(99.95, *sweep["lines"][0]) / fraction, 1, delta=0.05)

    def test_cavity_shear(self):
        printed = self.example("cavity_shear.py")
        x, thickness = self.panel("Along the opening")["lines"][0]
        np.testing.assert_allclose(x, centres(np.linspace(0, 1, 29)), atol=1e-6)
        np.testing.assert_allclose(thickness, cavity_thickness(x), rtol=0.05)
        fitted = x[(x >= 0.05) & (x <= 0.45)]
        self.assertAlmostEqual(number_after("momentum thickness:", printed) /
                               np.polyfit(fitted, cavity_thickness(fitted), 1)[0], 1, delta=0.02)
        # The two plates and the floor have the hues of their friction velocities.
        scene = self.scene("cavity_shear.png", "Wall shear")
        x, y = np.array([[-0.25, 1.5, 0.5], [0, 0, -cavity.DEPTH]])
        shares = cavity_friction(x, y) / cavity_friction(centres(cavity.FACES[0])[0], 0)
        np.testing.assert_allclose(scene.hue[scene.pixels_of(vectors(x, y, 0))],
                                   rgb_to_hsv(cm.viridis(shares)[:, :3])[:, 0], atol=0.03)

    def test_each_frame_shows_the_velocity_of_its_time_and_no_solids(self):
        self.example("animate_cavity.py", "frames")
        for frame, time in enumerate(TIMES):
            sample, picture = Sample.cavity(time), self.picture(f"frames/cavity_{frame:04}.png")
            fluid = sample.volumes[-1, 1:-1, 1:-1].ravel() > 0
            colours = picture.colours[picture.pixels_of(sample.points[-1, 1:-1, 1:-1])]
            speed = np.clip(sample.velocity[1][-1, 1:-1, 1:-1].ravel(), -0.2, 0.2)
            self.assertGreater(np.corrcoef((colours @ [1, 0, -1])[fluid], speed[fluid])[0, 1], 0.9)
            background = (colours == picture.colours[-1, 0]).all(axis=1)
            self.assertGreater(np.mean(background != fluid), 0.95)

    def test_batch_on_two_ranks_passes_over_a_cut_file(self):
        shutil.copytree(ROOT / "Data/cavity", self.folder / "run")
        os.truncate(sorted(self.folder.glob("run/SNAPSHOTS/*"))[2], 5000)
        with self.assertRaisesRegex(AssertionError, "ended with 1") as ended:
            run([*xvfb(), *mpirun(2), "pvbatch", HERE / "record_example.py",
                 ROOT / "Examples/batch.py", "run", "out"], cwd=self.folder)
        printed = str(ended.exception)
        self.assertIn("Step 6 of 6", printed)
        self.drawn = pickle.loads((self.folder / "drawn.pickle").read_bytes())
        with open(self.folder / "out/series.csv") as stream:
            rows = list(csv.DictReader(stream))
        np.testing.assert_allclose([float(row["Time"]) for row in rows], TIMES, 1e-6)
        self.assertEqual(list(rows[2].values())[1:], [""] * 4)
        self.assertFalse((self.folder / "out/frame_00002.png").exists())
        for step in (0, 1, 3, 4, 5):
            sample, row = Sample.cavity(TIMES[step]), rows[step]
            np.testing.assert_allclose([float(row["MinimumCp"]), float(row["CavitatingFraction"])],
                                       [sample.cp.min(), sample.fraction(THRESHOLD)], 1e-5)
            self.assert_shows(self.picture(f"out/frame_{step:05}.png"), BLUE, sample.vortices())

    def test_readme_snippet(self):
        snippet = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S).group(1)
        self.assertLessEqual(len(snippet.splitlines()), 10)
        (self.folder / "snippet.py").write_text(
            snippet.replace("build/lib/WallFlow/WallFlow.so", PLUGIN))
        (self.folder / "Data").symlink_to(ROOT / "Data")
        printed = run(["pvpython", "snippet.py"], cwd=self.folder)
        self.assertAlmostEqual(number_after("ReTau", printed) / dns_re_tau(), 1, delta=2e-3)
        with open(self.folder / "profiles.csv") as stream:
            found = [float(row["UPlus"]) for row in csv.DictReader(stream)]
        mean = dns_slots()[0].mean(axis=(1, 2))
        np.testing.assert_allclose(
            found, (1 + (mean - mean[::-1])[:22] / 2) / (dns_re_tau() / dns.REYNOLDS), 3e-3)

    def test_the_sample_is_a_state_of_its_simulation(self):
        *velocity, f1, f2, f3, pressure, _ = dns_slots()
        flux = [f1, f2, np.pad(f3, ((1, 0), (0, 0), (0, 0)))]
        self.assertLess(np.abs(dns.net(flux)).max(), 1e-12)
        forces = [dns.acceleration(u, walls, flux) for u, walls in zip(velocity, dns.WALL_SPEEDS)]
        self.assertLess(np.ptp(dns.solve_poisson(dns.net(dns.on_faces(forces))) - pressure), 1e-12)

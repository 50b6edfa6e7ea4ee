"""Every example, the README's snippet and the samples' generator."""
import csv
import os
import re
import shutil

import numpy as np
from matplotlib.image import imread

from flows import SAMPLE
from support import PLUGIN, ROOT, Case, mpirun, reference, run, xvfb

from couette_format import write_data_set
from make_couette_sample import make_flow


class Examples(Case):

    def example(self, name, *arguments, launcher=("pvpython", )):
        printed = run([*xvfb(), *launcher, ROOT / "Examples" / name, *arguments], cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        return printed

    def assert_picture(self, name):
        colours = np.unique(
            (imread(self.folder / name)[..., :3] * 32).astype(int).reshape(-1, 3) @ [1089, 33, 1])
        self.assertGreater(len(colours), 20, f"{name} is nearly blank")

    def test_demo(self):
        printed = self.example("demo.py")
        self.assertRegex(printed, r"ReTau +59\.7")  # the generator's profile has 60
        self.assertRegex(printed, r"CavitatingFraction +0\.10")
        self.assert_picture("wallflow-demo.png")

    def test_wall_profiles(self):
        self.example("wall_profiles.py", reference("couette/turbulent/vel.005045"), "out.png",
                     reference("profiles/coue171.dat"))
        self.assert_picture("out.png")

    def test_cavitation(self):
        self.assertRegex(self.example("cavitation.py"), r"[1-9]\d* sites fill")
        self.assert_picture("cavitation.png")

    def test_cavity(self):
        self.assertIn("Growth of the momentum thickness: 0.0", self.example("cavity_shear.py"))
        self.assert_picture("cavity_shear.png")
        self.example("animate_cavity.py", "frames")
        self.assert_picture("frames/cavity_0005.png")

    def test_batch_on_two_ranks_passes_over_a_cut_file(self):
        shutil.copytree(ROOT / "Data/cavity", self.folder / "run")
        os.truncate(sorted(self.folder.glob("run/SNAPSHOTS/*"))[2], 5000)
        printed = run([*xvfb(), *mpirun(2), "pvbatch", ROOT / "Examples/batch.py", "run", "out"],
                      cwd=self.folder)
        self.assertIn("Step 6 of 6", printed)
        with open(self.folder / "out/series.csv") as stream:
            self.assertEqual([bool(row["ReTau"]) for row in csv.DictReader(stream)],
                             [True, True, False, True, True, True])
        self.assert_picture("out/frame_00005.png")

    def test_readme_snippet(self):
        snippet = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S).group(1)
        self.assertLessEqual(len(snippet.splitlines()), 10)
        (self.folder / "snippet.py").write_text(
            snippet.replace("build/lib/WallFlow/WallFlow.so", PLUGIN))
        (self.folder / "Data").symlink_to(ROOT / "Data")
        self.assertIn("ReTau 59.7", run(["pvpython", "snippet.py"], cwd=self.folder))
        self.assertIn("UPlus", (self.folder / "profiles.csv").read_text())

    def test_the_sample_is_what_its_generator_writes(self):
        np.testing.assert_allclose(np.fromfile(SAMPLE),
                                   np.fromfile(write_data_set(self.folder, make_flow())), atol=1e-9)

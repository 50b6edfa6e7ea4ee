"""The installation and the packages work without the source and build trees."""
import pathlib
import re
import shutil

from flows import dns_re_tau, number_after
from support import PLUGIN, Case, run, xvfb

BUILD = pathlib.Path(PLUGIN).parents[2]
LOADED = "from paraview import simple; print(hasattr(simple, 'CouetteReader'))"


class Installation(Case):

    def test_install_and_packages(self):
        run(["cmake", "--install", BUILD, "--prefix", self.folder / "installed here"])
        run(["cpack", "-B", self.folder / "packages"], cwd=BUILD)
        archive, = self.folder.glob("packages/*.tar.gz")
        shutil.unpack_archive(archive, self.folder / "unpacked")

        for prefix in (self.folder / "installed here", *self.folder.glob("unpacked/*")):
            self.assert_holds_one_library(prefix)
            printed = run([*xvfb(), "pvpython", prefix / "share/WallFlow/Examples/demo.py"],
                          cwd=self.folder, PV_PLUGIN_PATH=str(prefix / "lib/WallFlow"),
                          WALLFLOW_PLUGIN="/not/this/way")
            self.assertIn(str(prefix), printed)  # the sample is the installed one
            self.assertAlmostEqual(number_after("ReTau", printed) / dns_re_tau(), 1, delta=2e-3)

        debs = list(self.folder.glob("packages/*.deb"))
        of_system = re.search(r"^ParaView_DIR:\w+=(/usr)?/lib/",
                              (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
        if shutil.which("dpkg-shlibdeps") and of_system:
            self.assertEqual(len(debs), 1)
        for deb in debs:
            self.assertRegex(run(["dpkg-deb", "--field", deb, "Depends"]), r"paraview \(>=.*libc6")
            run(["dpkg-deb", "--extract", deb, self.folder / "root"])
            self.assert_holds_one_library(self.folder / "root/usr")
            # ParaView looks beside its own program, so a copy stands in for the system's.
            pvpython = shutil.copy(shutil.which("pvpython"), self.folder / "root/usr/bin")
            self.assertIn("True", run([pvpython, "--dr", "-c", LOADED], PV_PLUGIN_PATH=""))

    def assert_holds_one_library(self, prefix):
        plugin = prefix / "lib/WallFlow/WallFlow.so"
        self.assertEqual([path for path in prefix.glob("lib/**/*") if path.is_file()], [plugin])
        self.assertNotRegex(run(["readelf", "-d", plugin]), re.escape(str(BUILD)) + r"[]/:]")

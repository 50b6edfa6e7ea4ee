"""run.sh chooses the right ParaView on each kind of machine. Stand-ins record what it calls."""
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BASICS = "bash awk cat cmp cp dirname env find getconf grep mkdir mktemp realpath rm sed tail"

# Finds the ParaView that it is told of, the private one, or the system's if ~/system exists.
CMAKE = r"""
[ "$1" = -S ] || exit 0
found=${ParaView_DIR:-${CMAKE_PREFIX_PATH:+${CMAKE_PREFIX_PATH%%:*}/lib}}
[ -d "${found:=$HOME/system}" ] || exit 1
[ -f "$4/CMakeCache.txt" ] ||
  printf 'CMAKE_CACHEFILE_DIR:INTERNAL=%s\nParaView_DIR:PATH=%s\n' "$4" "$found" \
    >"$4/CMakeCache.txt"
: >"$4/cmake_install.cmake"
"""
CONDA = r"""
while [ "$1" != --prefix ]; do shift; done
[ ! -e "$2" ] || exit 1
mkdir -p "$2/lib/python3.11/site-packages"
"""
DEBIAN = {
    "apt-get": 'mkdir -p "$HOME/system"',
    "apt-cache": "echo '  Candidate: 5.11.0'",
    "dpkg-query": "exit 1"
}


class Machines(unittest.TestCase):

    def setUp(self):
        self.home = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.home)
        self.clone = self.home / "clone"
        shutil.copytree(ROOT / "Packaging", self.clone / "Packaging")
        for name in ("run.sh", "environment.yml"):
            shutil.copy(ROOT / name, self.clone)
        (self.home / "bin").mkdir()
        for name in BASICS.split():
            (self.home / "bin" / name).symlink_to(shutil.which(name))
        self.provide(cmake=CMAKE, id="echo 1000", uname="echo Linux x86_64", ldd="", **DEBIAN)

    def provide(self, folder="bin", **programs):
        for name, text in programs.items():
            path = self.home / folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f'#!/bin/sh\necho {name} "$@" >>"$HOME/calls"\n{text}\n')
            path.chmod(0o755)

    def start(self, *words, status=0, **environment):
        """Returns the calls and the messages."""
        (self.home / "calls").write_text("")
        done = subprocess.run([self.clone / "run.sh", *words], text=True, capture_output=True,
                              env=dict(environment, PATH=self.home / "bin", HOME=self.home))
        self.assertEqual(done.returncode, status, done.stderr)
        return (self.home / "calls").read_text() + done.stderr

    def assert_builds_against(self, folder):
        self.assertIn(f"ParaView_DIR:PATH={folder}",
                      (self.clone / "build/CMakeCache.txt").read_text())

    def test_with_sudo_the_packages_are_installed(self):
        self.provide(sudo='case $1 in -*) ;; *) exec "$@";; esac', micromamba=CONDA)
        told = self.start("build")
        self.assertIn("apt-get install", told)
        self.assertNotIn("micromamba", told)

    def test_without_root_the_environments_are_made_once(self):
        self.provide(sudo="exit 1", micromamba=CONDA)
        told = self.start("build")
        self.assertEqual(told.count("micromamba create"), 2)
        self.assertNotIn("apt-get update", told)
        self.assert_builds_against(self.clone / "build-conda")
        self.assertNotRegex(self.start("build"), "micromamba|sudo|afresh")

    def test_without_root_a_usable_paraview_is_used(self):
        self.provide(micromamba=CONDA)
        (self.home / "system").mkdir()
        self.assertNotIn("micromamba", self.start("build"))
        self.assertIn("There is no pvpython", self.start("demo", status=1))

    def test_with_nothing_the_message_names_the_ways(self):
        self.assertRegex(self.start("build", status=1), "(?s)ParaView_DIR.*micromamba")
        self.assertIn("put micromamba or conda", self.start("--conda", "build", status=1))

    def test_a_named_paraview_and_its_pvpython(self):
        self.provide(micromamba=CONDA, sudo="")
        self.provide("module/bin", pvpython="")
        named = self.home / "module/lib/cmake/paraview-6.1"
        named.mkdir(parents=True)
        self.assertIn("no paraview-config", self.start("demo", status=1, ParaView_DIR=named))
        (named / "paraview-config.cmake").touch()
        told = self.start("demo", ParaView_DIR=named)
        self.assertRegex(told, "pvpython .*demo.py")
        self.assertNotRegex(told, "micromamba|sudo")
        self.assert_builds_against(named)

    def test_on_request_and_back(self):
        self.provide(conda=CONDA)
        (self.home / "system").mkdir()
        self.start("build")
        self.assertIn("conda env create", self.start("--conda", "build"))
        self.start("build")
        self.assert_builds_against(self.clone / "build-conda")
        shutil.rmtree(self.clone / "build-conda")
        self.start("build")
        self.assert_builds_against(self.home / "system")

    def test_an_interrupted_or_failed_first_run(self):
        self.provide(micromamba=CONDA + "kill -KILL $PPID")
        self.start("build", status=-9)
        self.provide(micromamba="exit 1")
        self.assertIn("needs to reach conda-forge", self.start("build", status=1))
        self.provide(micromamba=CONDA)
        self.assertEqual(self.start("build").count("micromamba create"), 2)

    def test_a_moved_clone_and_a_changed_list(self):
        self.provide(micromamba=CONDA)
        self.start("build")
        self.clone = self.clone.rename(self.home / "moved")
        self.assertEqual(self.start("build").count("micromamba create"), 2)
        self.assert_builds_against(self.clone / "build-conda")
        with open(self.clone / "environment.yml", "a") as stream:
            stream.write("  - h5py\n")
        self.assertEqual(self.start("build").count("micromamba create"), 1)

    def test_a_path_with_a_space_needs_another_folder_which_is_remembered(self):
        self.provide(micromamba=CONDA)
        self.clone = self.clone.rename(self.home / "my clone")
        self.assertIn("Set WALLFLOW_CONDA_DIR", self.start("build", status=1))
        self.start("build", WALLFLOW_CONDA_DIR=self.home / "scratch")
        self.assertNotIn("micromamba", self.start("build"))
        self.assert_builds_against(self.home / "scratch")


class Versions(unittest.TestCase):

    def test_the_citation_and_the_recipes_have_the_version_of_the_project(self):
        version = re.search(r"WallFlow VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
        for name in ("CITATION.cff", "Packaging/conda/recipe/meta.yaml",
                     "Packaging/spack/wallflow/package.py"):
            self.assertRegex((ROOT / name).read_text(), r'version(: |\(")' + re.escape(version))

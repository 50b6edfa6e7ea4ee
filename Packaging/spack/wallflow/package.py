"""UNTESTED: Spack has not been run on this package. docs/installing.md says how to try it."""
from typing import Any

from spack.package import depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Wallflow(CMakePackage):  # type: ignore[misc]
    """A ParaView plugin for wall-bounded turbulence."""

    has_code = False  # there is nothing to download: spack dev-build takes the current folder

    version("1.2.0")

    variant("fftw", default=False, description="Use FFTW, which is under the GPL")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.18:", type="build")
    depends_on("paraview@5.11: +development_files +python +shared")
    depends_on("fftw@3:", when="+fftw")
    depends_on("py-numpy", type="run")
    depends_on("py-matplotlib", type="run")

    def cmake_args(self) -> list[str]:
        return [self.define_from_variant("WALLFLOW_USE_FFTW", "fftw")]

    def setup_run_environment(self, env: Any) -> None:
        env.prepend_path("PV_PLUGIN_PATH", self.prefix.lib.WallFlow)

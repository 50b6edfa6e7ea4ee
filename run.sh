#!/usr/bin/env bash
# Sets up, builds and runs WallFlow. ./run.sh help lists the commands.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build="$root/build"
sanitized="$root/build-sanitized"
export WALLFLOW_PLUGIN="$build/lib/WallFlow/WallFlow.so"
export PYTHONDONTWRITEBYTECODE=1

build_packages=(g++ cmake ninja-build paraview paraview-dev python3-paraview python3-dev
  libopenmpi-dev libdouble-conversion-dev liblz4-dev liblzma-dev libutfcpp-dev libglew-dev
  libeigen3-dev libexpat1-dev libfreetype-dev libjpeg-dev libpng-dev libxml2-dev libxt-dev
  zlib1g-dev libboost-dev libfftw3-dev)
paraview_5_packages=(qtbase5-dev qttools5-dev qtxmlpatterns5-dev-tools libqt5sql5-sqlite libqt5svg5)
paraview_6_packages=(libvtk9-dev libvtk9-qt-dev qt6-base-dev qt6-tools-dev qt6-5compat-dev
  qt6-svg-dev qt6-svg-plugins libqt6sql6-sqlite xsltproc)
run_packages=(openmpi-bin xvfb xauth libgl1-mesa-dri python3-numpy python3-matplotlib)
packaging_packages=(dpkg-dev file)
test_packages=(libgtest-dev python3-scipy git make locales openfoam xdotool "${packaging_packages[@]}")
lint_packages=(clang-format clang-tidy flake8 mypy shellcheck)
sanitizer_packages=(clang libclang-rt-dev)

usage() {
  cat <<'TEXT'
Usage: ./run.sh [--conda] COMMAND
  build          build the plugin: build/lib/WallFlow/WallFlow.so
  demo [FILE]    run the main job on a Couette vel file, a Sunfluidh snapshot, or the sample
  gui [FILE]     start ParaView with the plugin loaded
  exec PROGRAM   run a program, such as pvpython script.py, with the plugin and a display
  test [ARGS]    run the tests; ARGS go to ctest
  bench [ARGS]   time the plugin beside its peers; --only PATTERN chooses rows
  sanitize       run the units under ASan and UBSan
  fuzz [SECONDS] fuzz each parser under the sanitizers (300 seconds by default)
  package        make a .tar.gz in build/, and on Debian a .deb
  cross          compile every source for aarch64
  lint           run the formatters and linters
Where there is apt-get and you are root or may use sudo, each installs the packages that it lacks.
Otherwise it uses the system's ParaView if that has headers. If not, or with --conda, micromamba or
conda makes a private ParaView in build-conda/ (or WALLFLOW_CONDA_DIR), which is used from then on.
To use another ParaView, and to install nothing, set ParaView_DIR. See docs/installing.md.
TEXT
}

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# cached FOLDER VARIABLE
cached() {
  sed -n "s/^$2:[A-Z]*=//p" "$1/CMakeCache.txt" 2>/dev/null || true
}

# shellcheck source=Packaging/conda/private.sh
source "$root/Packaging/conda/private.sh"

# Asks sudo what is allowed, since an attempt that it refuses is reported to the administrator.
can_be_root() {
  [ "$(id -u)" -eq 0 ] || sudo -n -l apt-get >/dev/null 2>&1 ||
    { command -v sudo >/dev/null && sudo -v; }
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# The version of a package that is installed, or else that apt-get would install.
package_version() {
  LC_ALL=C apt-cache policy "$1" |
    awk '/^  (Installed|Candidate):/ && $2 != "(none)" && !found++ { sub(/^[0-9]+:/, "", $2); print $2 }'
}

# Prints those of the build's packages, and of the given ones, that are not installed.
missing_packages() {
  local wanted=("${build_packages[@]}" "$@") package
  case $(package_version paraview) in
    5.13*) wanted+=("${paraview_5_packages[@]}" qt6-svg-plugins) ;; # its icons need Qt 6
    "" | [45].*) wanted+=("${paraview_5_packages[@]}") ;;
    *) wanted+=("${paraview_6_packages[@]}") ;;
  esac
  for package in "${wanted[@]}"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || echo "$package"
  done
}

install_packages() {
  as_root apt-get update -qq || echo "Going on with the package lists that this system has." >&2
  local available=() package
  for package in $(missing_packages "$@"); do
    if [ -n "$(package_version "$package")" ]; then
      available+=("$package")
    else
      echo "This system has no package $package. Going on without it." >&2
    fi
  done
  [ ${#available[@]} -gt 0 ] || return 0
  echo "Installing: ${available[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${available[@]}"
}

explain_needs() {
  cat >&2 <<'TEXT'
WallFlow needs a C++17 compiler, CMake 3.18 or later, and ParaView 5.11 or later with its headers
and CMake files, which the binaries from paraview.org lack. Set ParaView_DIR to the folder of
paraview-config.cmake, and put that ParaView's pvpython on the PATH. The examples need NumPy and
Matplotlib in its Python; the tests also need SciPy, GoogleTest, mpirun, xvfb-run and xdotool.
Or, with micromamba or conda on the PATH, ./run.sh --conda COMMAND brings its own ParaView and
compiler, and needs no root. See docs/installing.md.
TEXT
}

system_has_paraview() {
  local known probe status=0
  known=$(cached "$build" ParaView_DIR)
  if [ -d "$known" ] && [[ $known != */wallflow-paraview/* ]] && [ -f "$build/cmake_install.cmake" ]; then
    return
  fi
  probe=$(mktemp -d)
  cmake -S "$root/cmake/Probe" -B "$probe" >/dev/null 2>&1 || status=1
  rm -rf "$probe"
  return $status
}

use_conda() {
  case $command in
    lint | sanitize | fuzz | cross)
      fail "./run.sh $command needs the system's ParaView and tools, not those in $private."
      ;;
  esac
  conda=yes
  enter_environments
}

use_named_paraview() {
  local file
  file=$(find "$ParaView_DIR/" -maxdepth 5 -name paraview-config.cmake -print -quit 2>/dev/null) || true
  [ -n "$file" ] || fail "ParaView_DIR is $ParaView_DIR, which has no paraview-config.cmake." \
    "A ParaView without that file has no headers. For other ways, see docs/installing.md."
  # From PREFIX/lib/cmake/paraview-X.Y to PREFIX/bin.
  command -v pvpython >/dev/null || PATH=$PATH:$(realpath -m "${file%/*}/../../../bin")
}

# Says before the long build, and not after it, that the command could not run.
check_programs() {
  local program
  case $command in
    demo | test | bench) program=pvpython ;;
    gui) program=paraview ;;
    *) return ;;
  esac
  command -v $program >/dev/null || fail "There is no $program on the PATH. Put ParaView's there," \
    "or run ./run.sh --conda $command, which brings its own ParaView."
  if [ "$command" = demo ] && [ -z "${DISPLAY:-}" ] && ! command -v xvfb-run >/dev/null; then
    echo "There is no display and no xvfb-run, so only a ParaView with OSMesa or EGL can draw." \
      "./run.sh --conda demo brings a display." >&2
  fi
}

# set_up [PACKAGES]. Chooses the ParaView, and gets it what the command needs.
set_up() {
  local missing=
  if [ -n "$conda" ]; then
    use_conda
  elif [ -n "${ParaView_DIR:-}" ]; then
    use_named_paraview
  elif [ -n "${WALLFLOW_CONDA_DIR:-}" ] || [ -d "$private_paraview" ]; then
    use_conda
  elif command -v apt-get >/dev/null && missing=$(missing_packages "$@") &&
    { [ -z "$missing" ] || can_be_root; }; then
    [ -z "$missing" ] || install_packages "$@"
  elif system_has_paraview; then
    [ -z "$missing" ] || echo "Without root, going on without: ${missing//$'\n'/ }" >&2
  elif conda_tool >/dev/null; then
    echo "This system has no ParaView to build against, and its packages cannot be installed." >&2
    use_conda
  else
    explain_needs
    exit 1
  fi
  check_programs
}

# Whether a build folder was configured at another path, or for another ParaView.
is_foreign() {
  local known
  known=$(cached "$1" ParaView_DIR)
  if ! [ "$(cached "$1" CMAKE_CACHEFILE_DIR)" -ef "$1" ] || [ ! -d "$known" ]; then
    true
  elif [ -n "$conda" ]; then
    [[ $known != "$private_paraview"/* ]]
  elif [ -n "${ParaView_DIR:-}" ]; then
    [[ $(realpath "$known")/ != "$(realpath "$ParaView_DIR")"/* ]]
  else
    [[ $known == */wallflow-paraview/* ]]
  fi
}

# configure FOLDER [CMAKE OPTIONS]. ParaView's package is talkative, so the log shows only on failure.
configure() {
  local folder=$1 options=("${@:2}")
  mkdir -p "$folder"
  if [ -f "$folder/CMakeCache.txt" ] && is_foreign "$folder"; then
    echo "$folder was configured at another path or for another ParaView. Starting it afresh." >&2
    rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
  fi
  if [ ! -f "$folder/CMakeCache.txt" ] && command -v ninja >/dev/null; then
    options+=(-G Ninja)
  fi
  [ -z "${ParaView_DIR:-}" ] || options+=("-DParaView_DIR=$ParaView_DIR")
  [ -z "${CI:-}" ] || options+=(-DWALLFLOW_WARNINGS_AS_ERRORS=ON)
  if ! cmake -S "$root" -B "$folder" "${options[@]}" >"$folder/configure.log" 2>&1; then
    tail -n 30 "$folder/configure.log" >&2
    explain_needs
    exit 1
  fi
}

compile() {
  cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" \
    "${@:2}"
}

build_plugin() {
  set_up "$@"
  configure "$build"
  compile "$build" --target WallFlow
}

build_tests() {
  set_up "${run_packages[@]}" "${test_packages[@]}" "$@"
  configure "$build" -DBUILD_TESTING=ON
  compile "$build"
}

build_sanitized() {
  set_up "${test_packages[@]}" "${sanitizer_packages[@]}"
  configure "$sanitized" -DBUILD_TESTING=ON -DWALLFLOW_SANITIZE=ON \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
  compile "$sanitized" --target "$1"
}

# CTest knows only whole modules, so the single cases that were skipped are named after it.
run_tests() {
  local status=0
  export WALLFLOW_SKIPPED=$build/skipped.txt
  : >"$WALLFLOW_SKIPPED"
  cd "$build"
  ctest --output-on-failure --parallel 2 "$@" || status=$?
  if [ -s "$WALLFLOW_SKIPPED" ]; then
    echo "These cases were skipped:"
    sort "$WALLFLOW_SKIPPED"
  fi
  return $status
}

# Without a display, pvpython crashes when it renders.
with_display() {
  if [ -z "${DISPLAY:-}" ] && command -v xvfb-run >/dev/null; then
    xvfb-run -a -s '-screen 0 1920x1200x24 -noreset' "$@"
  else
    "$@"
  fi
}

conda=
if [ "${1:-}" = --conda ]; then
  conda=yes
  shift
fi
command=${1:-help}
shift || true
case "$command" in
  build)
    build_plugin
    ;;
  demo)
    build_plugin "${run_packages[@]}"
    with_display pvpython "$root/Examples/demo.py" "${1:-$root/Data/couette/vel.000100}" \
      "$build/demo.png"
    ;;
  gui)
    build_plugin "${run_packages[@]}"
    PV_PLUGIN_PATH="$build/lib/WallFlow${PV_PLUGIN_PATH:+:$PV_PLUGIN_PATH}" exec paraview "$@"
    ;;
  exec)
    [ $# -gt 0 ] || fail "Usage: ./run.sh exec PROGRAM [ARGUMENTS]"
    build_plugin "${run_packages[@]}" >&2 </dev/null
    PV_PLUGIN_PATH="$build/lib/WallFlow${PV_PLUGIN_PATH:+:$PV_PLUGIN_PATH}" with_display "$@"
    ;;
  test)
    build_tests
    run_tests "$@"
    ;;
  bench)
    build_tests
    pvpython "$root/Testing/Benchmarks/bench.py" "$@"
    ;;
  fuzz)
    build_sanitized WallFlowFuzz
    "$root/Testing/Fuzz/fuzz.sh" "$sanitized" "${1:-300}"
    ;;
  sanitize)
    build_sanitized WallFlowUnits
    "$sanitized/bin/WallFlowUnits" --gtest_brief=1
    ;;
  package)
    build_plugin "${packaging_packages[@]}"
    cd "$build"
    cpack
    ;;
  cross)
    build_tests g++-aarch64-linux-gnu
    python3 "$root/Testing/cross_compile.py" "$build" aarch64-linux-gnu-g++
    ;;
  lint)
    build_tests "${lint_packages[@]}"
    "$root/.ci/lint"
    ;;
  help | -h | --help)
    usage
    ;;
  *)
    usage >&2
    exit 2
    ;;
esac

# shellcheck shell=bash
# The part of run.sh that makes and enters the private conda-forge environments.

# A folder that was named once is remembered through the build, but not another clone's own.
private=$(cached "${build:?}" ParaView_DIR | sed -n 's|/wallflow-paraview/.*||p')
[[ -d $private && $private != */build-conda ]] || private=${root:?}/build-conda
private=${WALLFLOW_CONDA_DIR:-$private}
[[ $private == /* ]] || private=$PWD/$private
private=${private%/}
private_paraview=$private/wallflow-paraview
private_display=$private/wallflow-display

# A shell that is set up for one of these tools has a function of its name, and its path in a variable.
conda_tool() {
  local tool
  for tool in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    if command -v "$tool"; then return; fi
  done
  return 1
}

# description PREFIX FILE. An environment holds its own path, so one that has moved is of no use.
description() {
  echo "$1"
  grep -v '^ *#' "$2"
}

is_made() {
  [ "$(cat "$1/wallflow-made" 2>/dev/null)" = "$(description "$@")" ]
}

# make_environment PREFIX FILE. It is marked last, so that what was interrupted is made again.
make_environment() {
  local prefix=$1 file=$2 tool create
  if is_made "$prefix" "$file"; then return; fi
  tool=$(conda_tool) || fail "To make $prefix, put micromamba or conda on the PATH."
  case ${tool##*/} in
    micromamba*) create=(create --yes --override-channels --channel conda-forge) ;;
    *) create=(env create) ;;
  esac
  echo "Making $prefix from conda-forge's packages. This takes a few minutes." >&2
  rm -rf "$prefix"
  if ! CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
    "$tool" "${create[@]}" --quiet --prefix "$prefix" --file "$file" >&2 9>&-; then
    rm -rf "$prefix"
    fail "$tool could not make that environment. It needs to reach conda-forge, and about 5 GB." \
      "On a cluster, try a login node. WALLFLOW_CONDA_DIR names another folder for it."
  fi
  description "$prefix" "$file" >"$prefix/wallflow-made"
}

make_environments() {
  [ "$(uname -sm)" = "Linux x86_64" ] || fail "The conda-forge environment is for Linux on x86-64."
  [[ $private != *[[:space:]:\;,]* ]] ||
    fail "A conda environment cannot lie in '$private'." \
      "Set WALLFLOW_CONDA_DIR to a folder with no space, colon, semicolon or comma in its path."
  mkdir -p "$private"
  {
    # A second run waits for the first. Some clusters' file systems have no locks.
    flock 9 2>/dev/null || true
    make_environment "$private_paraview" "$root/environment.yml"
    make_environment "$private_display" "$root/Packaging/conda/display.yml"
    local mend=$root/Packaging/conda/sitecustomize.py
    local packages=("$private_paraview"/lib/python3.??/site-packages)
    cmp -s "$mend" "${packages[0]}/sitecustomize.py" || cp "$mend" "${packages[0]}"
  } 9>"$private/wallflow-lock"
}

enter_environments() {
  make_environments
  # What a cluster's modules set would mix their compiler, Python and Qt with these.
  unset ParaView_DIR PYTHONHOME PYTHONPATH QT_PLUGIN_PATH CFLAGS CXXFLAGS CPPFLAGS LDFLAGS \
    CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH FFTW_ROOT FFTW_HOME FFTW_DIR EBROOTFFTW
  export PYTHONNOUSERSITE=1
  export PATH=$private_paraview/bin:$root/Packaging/conda/bin:$private_display/bin:$PATH
  export CC=$private_paraview/bin/gcc CXX=$private_paraview/bin/g++
  export CMAKE_PREFIX_PATH=$private_paraview:$private_display
  # The system's OpenGL is better where there is one, since it can use a graphics card.
  if [[ $(ldd "$private_paraview/bin/pvpython") == *"not found"* ]]; then
    export LD_LIBRARY_PATH=$private_display/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  fi
}

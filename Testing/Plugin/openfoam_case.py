"""A small Couette flow for OpenFOAM, with walls normal to z and a wave that varies their shear."""
import re

import numpy as np

from support import centres, mesh, need, run

CELLS, VISCOSITY, END = (12, 6, 48), 0.02, 0.05
GRADING = 20  # of the middle cells to those at the walls
CYCLIC = "".join(f"{name} {{ type cyclic; }}\n" for name in ("west", "east", "south", "north"))
WIDTHS = GRADING**np.linspace(0, 1, CELLS[2] // 2)
FACES = np.r_[0, np.cumsum(np.r_[WIDTHS, WIDTHS[::-1]])] / WIDTHS.sum()


def initial_velocity():
    x, y, z = mesh(centres(np.linspace(0, 2 * np.pi, CELLS[0] + 1)),
                   centres(np.linspace(0, 2 * np.pi, CELLS[1] + 1)), centres(FACES))
    wave = 0.05 * np.sin(np.pi * z / 2)
    rows = np.stack([z / 2 + wave * np.sin(y + 0.3), wave * np.cos(x + 0.2), 0 * z], -1)
    return "\n".join("(%.12g %.12g %.12g)" % tuple(row) for row in rows.reshape(-1, 3))


def write(folder):
    size = 2 * np.pi
    files = {
        "system/blockMeshDict": ("dictionary", f"""
vertices ((0 0 0) ({size} 0 0) ({size} {size} 0) (0 {size} 0)
          (0 0 2) ({size} 0 2) ({size} {size} 2) (0 {size} 2));
blocks (hex (0 1 2 3 4 5 6 7) ({CELLS[0]} {CELLS[1]} {CELLS[2]})
        simpleGrading (1 1 ((1 1 {GRADING}) (1 1 {1 / GRADING}))));
boundary (
  floor {{ type wall; faces ((0 3 2 1)); }}
  roof {{ type wall; faces ((4 5 6 7)); }}
  west {{ type cyclic; neighbourPatch east; faces ((0 4 7 3)); }}
  east {{ type cyclic; neighbourPatch west; faces ((1 2 6 5)); }}
  south {{ type cyclic; neighbourPatch north; faces ((0 1 5 4)); }}
  north {{ type cyclic; neighbourPatch south; faces ((3 7 6 2)); }});
"""), "system/controlDict": ("dictionary", f"""
application pimpleFoam; startFrom startTime; startTime 0; stopAt endTime; endTime {END};
deltaT {END / 5}; writeControl timeStep; writeInterval 5; writePrecision 10;
"""), "system/fvSchemes": ("dictionary", """
ddtSchemes { default Euler; } gradSchemes { default Gauss linear; }
divSchemes { default Gauss linear; } laplacianSchemes { default Gauss linear corrected; }
interpolationSchemes { default linear; } snGradSchemes { default corrected; }
"""), "system/fvSolution": ("dictionary", """
solvers { "p.*" { solver PCG; preconditioner DIC; tolerance 1e-10; }
          "U.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-10; } }
PIMPLE { nCorrectors 2; pRefCell 0; pRefValue 0; }
"""), "system/decomposeParDict": ("dictionary", """
numberOfSubdomains 4; method simple; coeffs { n (2 2 1); }
"""), "constant/transportProperties": ("dictionary", f"transportModel Newtonian; nu {VISCOSITY};"),
        "constant/turbulenceProperties": ("dictionary", "simulationType laminar;"), "0/U":
        ("volVectorField", f"""
dimensions [0 1 -1 0 0 0 0];
internalField nonuniform List<vector> {np.prod(CELLS)} ({initial_velocity()});
boundaryField {{ floor {{ type noSlip; }} roof {{ type fixedValue; value uniform (1 0 0); }}
{CYCLIC} }}
"""), "0/p": ("volScalarField", f"""
dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
boundaryField {{ floor {{ type zeroGradient; }} roof {{ type zeroGradient; }}
{CYCLIC} }}
""")
    }
    write_files(folder, files)


def write_files(folder, files):
    for name, (kind, body) in files.items():
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(
            f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{body}\n"
        )
    (folder / "case.foam").touch()


def openfoam(folder, *command):
    need(command[0], "OpenFOAM")
    run(command, cwd=folder, WM_PROJECT_DIR="/usr/share/openfoam", PWD=str(folder))


def solve(folder):
    write(folder)
    for command in (["blockMesh"], ["pimpleFoam"], ["decomposePar", "-latestTime"]):
        openfoam(folder, *command)


def vectors_in(text):
    return np.array(re.findall(r"\(([-\de.]+) ([-\de.]+) ([-\de.]+)\)", text), float)


def wall_shear(folder):
    """The stress on the floor and the roof, for the faces of each with x running slowest."""
    try:
        openfoam(folder, "pimpleFoam", "-postProcess", "-func", "wallShearStress", "-latestTime")
    except AssertionError as failure:
        # The builds of later Debians fail so in any function object. This is that one's formula.
        if 'IOstream "sha1"' not in str(failure):
            raise
        text = (folder / str(END) / "U").read_text().split("boundaryField")[0]
        beside = vectors_in(text).reshape(*CELLS[::-1], 3)[[0, -1]].swapaxes(1, 2).reshape(2, -1, 3)
        return VISCOSITY * (beside - [[[0, 0, 0]], [[1, 0, 0]]]) / (FACES[1] / 2)
    text = (folder / str(END) / "wallShearStress").read_text()
    return -np.array([vectors_in(text.split(wall)[1].split(";")[1]) for wall in ("floor", "roof")])

"""The whole drag: rough walls, ducts, wall functions, fluids that vary, and along the wall."""
import functools
import itertools
import json
import re

import numpy as np
from scipy import integrate, sparse, special
from scipy.sparse import linalg

import openfoam_case
from flows import channel_setup, stretched
from support import (Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     reference, snapshot, values, vectors, write_grid)

NU = 0.005
STEP = 1 / 16
BOX = [STEP * np.arange(n + 1) for n in (24, 32, 16)]
PLAN = 1.5
# The corners of two blocks on the floor. The second lies across both periodic ends.
BLOCKS = (((0.25, 0, 0.25), (0.625, 0.375, 0.625)), ((1.375, 0, 0.875), (1.5625, 0.25, 1.125)))
X, Z = np.linspace(0, 2 * np.pi, 9), np.linspace(0, np.pi, 5)
OVER_Y_PLUS = (pv.WallUnits, pv.WallProfiles, pv.Quadrants, pv.FlowReport,
               functools.partial(pv.JointPDF, Variables="u and v"),
               functools.partial(pv.WallProfiles, Station=[0.4], Span=[0.4]))


def result(stage, name, port=0, time=None):
    data = output(stage, port, time)
    return {**values(data), **arrays(data)}[name]


def distance_to_blocks(x, y, z):
    least = np.inf
    for (low, high), i, k in itertools.product(BLOCKS, (-1, 0, 1), (-1, 0, 1)):
        gaps = [np.maximum(0, np.maximum(a - at, at - b))
                for at, a, b in zip((x + 1.5 * i, y, z + k), low, high)]
        least = np.minimum(least, np.sqrt(sum(gap**2 for gap in gaps)))
    return least


def pressure(x, y):
    return 0.05 * np.cos(2 * np.pi * x / 1.5) * (1 + y)


@functools.lru_cache(maxsize=None)
def rough_flow():
    """A velocity that sticks to every face, its mask, and each side's drag by NumPy."""
    solid = distance_to_blocks(*mesh(*map(centres, BOX))) == 0
    closed = np.pad(solid, ((0, 0), (1, 1), (0, 0)), constant_values=True)
    number = np.where(closed, -1, np.cumsum(~closed).reshape(closed.shape) - 1)
    own, count = number[~closed], (~closed).sum()
    matrix = sparse.csr_matrix((count, count))
    for axis, step in itertools.product(range(3), (1, -1)):
        other = np.roll(number, step, axis)[~closed]
        matrix += sparse.diags(1.0 + (other < 0)) - sparse.csr_matrix(
            (np.ones((other >= 0).sum()), (own[other >= 0], other[other >= 0])), (count, count))
    u = np.zeros(closed.shape)
    # On a plane wall, finite volumes lie above the parabola by the last term.
    u[~closed] = linalg.cg(matrix, np.full(count, 2 * STEP**2), atol=0)[0] - STEP**2 / 4
    cubic = np.linalg.inv(np.vander(STEP * np.array([0, 0.5, 1.5, 2.5]), increasing=True))[1, 1:]
    shear = 0
    for axis, step in itertools.product((0, 1), (1, -1)):
        faces = ~closed & np.roll(closed, step, axis)
        shear += faces * sum(w * np.roll(u, -step * n, axis) for n, w in enumerate(cubic))
    viscous = [NU * STEP**2 * half.sum() for half in (shear[:, :17], shear[:, 17:])]
    form = sum((pressure(low[0], high[1] / 2) - pressure(high[0], high[1] / 2))
               * high[1] * (high[2] - low[2]) for low, high in BLOCKS)
    return u[:, 1:-1], solid, viscous, form


def write_rough(path, order=(0, 1, 2), sign=1, gradient=0.0, kind=float, time=None, level=3.0):
    """`order` gives the grid's axes along the stream, the normal and the span."""
    u, solid = rough_flow()[:2]
    x, y, _ = mesh(*map(centres, BOX))
    fields = {"U": vectors(*[sign * u if order[0] == axis else 0 * u for axis in range(3)]),
              "Solid": 1.0 * solid}
    if level is not None:
        fields["p"] = np.where(solid, np.nan, level + sign * pressure(x, y) + gradient * x)
    turn = [2 - order.index(axis) for axis in (2, 1, 0)]
    fields = {name: np.ascontiguousarray(field.transpose(*turn, *range(3, field.ndim)), kind)
              for name, field in fields.items()}
    return write_grid(path, [BOX[order.index(axis)] for axis in range(3)], True, time, **fields)


def rough_setup(path, order=(0, 1, 2), **settings):
    return channel_setup(pv.XMLRectilinearGridReader(FileName=path), WallNormal="XYZ"[order[1]],
                         **{"PeriodicAxes": "".join("XYZ"[a] for a in sorted(order[::2])),
                            **settings})


def rib():
    reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-rib/case.foam"))
    return channel_setup(reader, Viscosity=0.01, PeriodicAxes="X")


def facts(case):
    with open(reference(f"solvers/{case}/expected.json")) as stream:
        return json.load(stream)


def rough_on_a_rank(path):
    flow = rough_setup(path, (2, 0, 1))
    shear = pv.WallShear(flow)
    return [snapshot(data) for data in (output(pv.WallUnits(flow)), output(shear), output(shear, 1),
                                        output(pv.WallProfiles(flow, Half="Lower")))]


def rib_on_a_rank():
    return [values(output(stage(rib()), time=2000)) for stage in (pv.WallShear, pv.WallUnits)]


class RoughWalls(Case):

    def setUp(self):
        super().setUp()
        *_, self.viscous, self.form = rough_flow()
        self.lower = np.sqrt((self.viscous[0] + self.form) / PLAN)
        self.upper = np.sqrt(self.viscous[1] / PLAN)

    def test_every_stage_has_the_whole_drag(self):
        flow = rough_setup(write_rough(self.folder / "rough.vtr"))
        self.assertGreater(self.form, 0.3 * self.viscous[0])
        for stage in OVER_Y_PLUS:
            with self.subTest(stage), self.messages() as text:
                found = result(stage(flow), "FrictionVelocity")
                np.testing.assert_allclose(2 * found**2, self.lower**2 + self.upper**2, 4e-3)
                self.assertNotRegex(text(), "ERROR|form drag|heights|wall shear")
        table = arrays(output(pv.WallProfiles(flow, Half="Lower")))
        np.testing.assert_allclose(table["YPlus"], centres(BOX[1])[:16] * self.lower / NU, 3e-3)

    def test_other_axes_directions_and_a_driving_gradient(self):
        for order, sign, gradient, kind in (((0, 1, 2), 1, 0, "f8"), ((2, 0, 1), -1, 0, "f4"),
                                            ((1, 2, 0), 1, -0.5, "f8"), ((0, 2, 1), -1, 0.5, "f8")):
            with self.subTest(order=order):
                path = write_rough(self.folder / f"{order}.vtr", order, sign, gradient, kind)
                flow = rough_setup(path, order)
                drag = values(output(pv.WallShear(flow)))
                np.testing.assert_allclose(drag["ViscousDrag"], sum(self.viscous), 1e-5)
                np.testing.assert_allclose(drag["PressureDrag"], self.form, 0.01)
                units = values(output(pv.WallUnits(flow)))
                np.testing.assert_allclose(units["FrictionVelocityLower"], self.lower, 3e-3)
                np.testing.assert_allclose(units["FrictionVelocityUpper"], self.upper, 1e-5)

    def test_y_plus_is_the_distance_to_the_nearest_wall(self):
        x, y, z = mesh(*map(centres, BOX))
        nearest = np.minimum(distance_to_blocks(x, y, z), np.minimum(y, 2 - y))
        for order in ((0, 1, 2), (1, 0, 2)):
            data = output(pv.WallUnits(rough_setup(write_rough(self.folder / f"{order}.vtr", order),
                                                   order)))
            found = arrays(data)["YPlus"].transpose([2 - axis for axis in order[::-1]])
            np.testing.assert_allclose(found * values(data)["ViscousLength"], nearest, atol=1e-12)

    def test_a_series_whose_level_drifts(self):
        paths = [write_rough(self.folder / f"u{n}.vtr", time=n, level=100.0 * n) for n in range(2)]
        profiles = pv.WallProfiles(rough_setup(paths, Density=1), Half="Lower", AverageOverTime=1)
        np.testing.assert_allclose(result(profiles, "FrictionVelocityLower"), self.lower, 3e-3)

    def test_what_the_drag_lacks_is_named(self):
        bare = write_rough(self.folder / "bare.vtr", level=None)
        for stage in (pv.WallUnits, functools.partial(pv.WallProfiles, Half="Lower")):
            with self.warns("no pressure", "FrictionVelocity"):
                found = result(stage(rough_setup(bare)), "FrictionVelocityLower")
            np.testing.assert_allclose(found, np.sqrt(self.viscous[0] / PLAN), 1e-6)
            self.assertEqual(result(stage(rough_setup(bare, FrictionVelocity=0.2)), "ReTau"), 40)
        flow = rough_setup(write_rough(self.folder / "rough.vtr"))
        for source, words in ((pv.ExtractSubset(flow, VOI=[0, 7, 0, 32, 0, 16]), "only a part"),
                              (pv.HomogeneousAverage(flow, Axes="XZ"), "partly solid")):
            with self.warns(words):
                output(pv.WallProfiles(source, Half="Lower"))
        with self.warns("local units", "Scaling"):
            output(pv.WallUnits(flow, Scaling="Local"))

    def test_three_ranks(self):
        path = write_rough(self.folder / "rough.vtr", (2, 0, 1), gradient=-0.5)
        pieces, _ = on_ranks(3, rough_on_a_rank, path)
        for n, whole in enumerate(rough_on_a_rank(path)):
            whole["arrays"] = {name: array for name, array in whole["arrays"].items()
                               if name in ("YPlus", "UPlus", "WallPressure", "ShearStress")}
            assert_pieces_match([piece[n] for piece in pieces], whole)

    def test_the_drag_on_a_rib_is_the_driving_force(self):
        known = facts("openfoam-rib")
        force = known["solver"]["driving_pressure_gradient"] * known["solver"]["fluid_volume"]
        for drag, units in (rib_on_a_rank(), on_ranks(3, rib_on_a_rank)[0][0]):
            np.testing.assert_allclose(drag["ViscousDrag"] + drag["PressureDrag"], force, 0.005)
            np.testing.assert_allclose(units["FrictionVelocityLower"],
                                       known["numpy"]["u_tau_rough_side"], 0.005)


class Ducts(Case):

    def duct(self, cells, layers=0, **settings):
        """2 by 4, with solid layers beside it. The mean stress on its perimeter is 10 nu / 9."""
        axes = [X[:5], np.linspace(-1, 1, 33), np.arange(-32 - layers, 33 + layers) / 16]
        _, y, z = mesh(*[centres(a) if cells else a for a in axes])
        fields = {"Solid": 1.0 * (abs(z) > 2)} if layers else {"p": 0 * y}
        source = self.grid(axes, cells, U=vectors((1 - y * y) * (1 - z * z / 4), 0, 0), **fields)
        return channel_setup(source, **{"PeriodicAxes": "X", **settings}), np.minimum(
            1 - abs(y), np.maximum(0, 2 - abs(z)))

    def test_the_mean_over_the_perimeter_and_the_nearest_wall(self):
        for flow, nearest in (self.duct(False, SideWalls="Both"), self.duct(True, SideWalls="Both"),
                              self.duct(True, 2), self.duct(True, 2, SideWalls="Both"),
                              self.duct(True, SideWalls="Both", PeriodicAxes="None")):
            data = output(pv.WallUnits(flow))
            np.testing.assert_allclose(values(data)["FrictionVelocity"], np.sqrt(NU * 10 / 9), 5e-4)
            distance = arrays(data)["YPlus"] * values(data)["ViscousLength"]
            np.testing.assert_allclose(distance, nearest, atol=1e-12)
            with self.warns("span"):
                found = result(pv.WallProfiles(flow), "FrictionVelocity")
            self.assertAlmostEqual(found, values(data)["FrictionVelocity"])

    def test_a_box_with_six_walls(self):
        side = np.linspace(0, 1, 11)
        x, y, z = mesh(*[centres(side)] * 3)
        bump = x * (1 - x) * y * (1 - y) * z * (1 - z)
        source = self.grid([side] * 3, True, U=vectors(bump, 0, 0), p=x)
        box = pv.FlowSetup(source, Viscosity=NU, WallNormal="Y", Walls="Both", SideWalls="Both",
                           EndWalls="Both", Density=1)
        data = output(pv.WallShear(box))
        self.assertEqual(data.GetNumberOfCells(), 600)
        self.assertAlmostEqual(values(data)["PressureDrag"], 1)
        np.testing.assert_allclose(values(data)["ViscousDrag"], 4 * NU / 36, 0.011)
        opened = pv.WallShear(pv.FlowSetup(box, EndWalls="None"))
        self.assertEqual(output(opened).GetNumberOfCells(), 400)
        units = output(pv.WallUnits(box, FrictionVelocity=NU))
        np.testing.assert_allclose(arrays(units)["YPlus"], 0.5 - np.abs([x - 0.5, y - 0.5,
                                                                         z - 0.5]).max(axis=0))
        self.assert_fails(pv.FlowSetup(box, PeriodicAxes="X", Streamwise="X", EndWalls="Both"),
                          "EndWalls", "PeriodicAxes")


class AlongTheWall(Case):

    def test_a_bubble(self):
        axes = [np.linspace(0, 2 * np.pi, 65), stretched(33), Z]
        x, y, _ = mesh(*map(centres, axes))
        at_the_seam = 2 * np.pi / 3 + 0.01
        for sign, phase, ends in ((1, 0, (2, 4)), (-1, 0, (4, 2)), (1, at_the_seam, (0, 2))):
            u = y * (2 - y) * (1 + (y - 1) * (0.5 - np.cos(x + phase)))
            flow = channel_setup(self.grid(axes, True, U=vectors(sign * u, 0, 0),
                                           p=0.1 * np.sin(x) * (1 + y * y)))
            data = output(pv.WallShear(flow), 1)
            table, at = arrays(data), centres(axes[0])
            np.testing.assert_allclose(table["Position"], at)
            np.testing.assert_allclose(table["ShearStress"], NU * (1 + 2 * np.cos(at + phase)))
            np.testing.assert_allclose(table["SkinFriction"], table["ShearStress"] * 4.5, 5e-3)
            np.testing.assert_allclose(table["WallPressure"], 0.1 * np.sin(at), atol=1e-12)
            for name, end in zip(("Separation", "Reattachment"), ends):
                np.testing.assert_allclose(values(data)[name],
                                           (end * np.pi / 3 - (0.01 if phase else 0)) % (2 * np.pi),
                                           atol=1e-3)

    def test_the_step(self):
        reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-step/case.foam"))
        flow = channel_setup(reader, Viscosity=0.01, PeriodicAxes="None")
        data = output(pv.WallShear(flow), 1, 559)
        known = facts("openfoam-step")["snapshots"][0]
        np.testing.assert_allclose([values(data)["Separation"], values(data)["Reattachment"]],
                                   known["floor_zero_shear_x"]["cubic"], 1e-4)
        floor = arrays(data)["Position"] > 0
        np.testing.assert_allclose(arrays(data)["SkinFriction"][floor],
                                   0.02 * np.array(known["floor"]["slope_cubic"]), 2e-3)


def solve_rans_channel(folder, wall_function, grading):
    """OpenFOAM's k-epsilon model at a bulk Reynolds number of 1e5. Returns the driving gradient."""
    folder.mkdir()
    fields = {"U": ("0 1 -1", "(1 0 0)", "noSlip"), "p": ("0 2 -2", 0, "zeroGradient"),
              "k": ("0 2 -2", 0.003, "kqRWallFunction"), "nut": ("0 2 -1", 0.003, wall_function),
              "epsilon": ("0 2 -3", 3e-4, "epsilonWallFunction")}
    files = {f"0/{name}": ("volVectorField" if name == "U" else "volScalarField", f"""
dimensions [{powers} 0 0 0 0]; internalField uniform {value};
boundaryField {{ walls {{ type {wall}; value uniform {value}; }} west {{ type cyclic; }}
                 east {{ type cyclic; }} defaultFaces {{ type empty; }} }}""")
             for name, (powers, value, wall) in fields.items()}
    files.update({name: ("dictionary", body) for name, body in {
        "system/blockMeshDict": f"""
vertices ((0 0 0) (400 0 0) (400 2 0) (0 2 0) (0 0 1) (400 0 1) (400 2 1) (0 2 1));
blocks (hex (0 1 2 3 4 5 6 7) (2 36 1) simpleGrading (1 ((1 1 {grading}) (1 1 {1 / grading})) 1));
boundary (walls {{ type wall; faces ((0 1 5 4) (3 7 6 2)); }}
  west {{ type cyclic; neighbourPatch east; faces ((0 4 7 3)); }}
  east {{ type cyclic; neighbourPatch west; faces ((1 2 6 5)); }});""",
        "system/controlDict": """application simpleFoam; startFrom startTime; startTime 0;
stopAt endTime; endTime 400; deltaT 1; writeControl timeStep; writeInterval 400;""",
        "system/fvSchemes": """ddtSchemes { default steadyState; }
gradSchemes { default Gauss linear; } laplacianSchemes { default Gauss linear corrected; }
divSchemes { default Gauss linear; } interpolationSchemes { default linear; }
snGradSchemes { default corrected; }""",
        "system/fvSolution": """solvers { p { solver PCG; preconditioner DIC; tolerance 1e-10; }
  "U|k|epsilon" { solver PBiCGStab; preconditioner DILU; tolerance 1e-12; } }
SIMPLE { pRefCell 0; pRefValue 0; }
relaxationFactors { fields { p 0.1; } equations { ".*" 0.9; } }""",
        "constant/fvOptions": """force { type meanVelocityForce; selectionMode all; fields (U);
Ubar (1 0 0); }""",
        "constant/transportProperties": "transportModel Newtonian; nu 2e-5;",
        "constant/turbulenceProperties": """simulationType RAS;
RAS { RASModel kEpsilon; turbulence on; }"""}.items()})
    openfoam_case.write_files(folder, files)
    for command in ("blockMesh", "simpleFoam"):
        openfoam_case.openfoam(folder, command)
    text = (folder / "400/uniform/forceProperties").read_text()
    return float(re.search(r"gradient\s+(\S+);", text)[1])


class Fluids(Case):

    def friction(self, flow):
        shear = np.sqrt(result(pv.WallShear(flow), "MeanShearStress"))
        return [shear] + [result(stage(flow), "FrictionVelocity")
                          for stage in (pv.WallUnits, pv.WallProfiles, pv.Quadrants)]

    def line(self, faces, u, **scalars):
        ones = np.ones((4, 1, 8))
        return self.grid([X, faces, Z], True, U=vectors(ones * u[:, None], 0, 0),
                         **{name: ones * field[:, None] for name, field in scalars.items()})

    def test_a_density_and_a_viscosity_that_vary(self):
        faces = stretched(33)
        y = centres(faces)
        core = y * (2 - y)
        flow = channel_setup(self.line(faces, core, rho=2.5 - 1.5 * core, mu=0.01 * (1 + core),
                                       p=0.05 + 0 * y), Viscosity=0)
        u_tau, nu = np.sqrt(0.02 / 2.5), 0.004
        np.testing.assert_allclose(self.friction(flow), u_tau, 1e-9)
        units = pv.WallUnits(flow)
        np.testing.assert_allclose(result(units, "YPlus")[0, :16, 0], y[:16] * u_tau / nu)
        np.testing.assert_allclose(result(units, "PressurePlus"), 0.05 / 0.02)
        for stage in (units, pv.WallProfiles(flow), pv.WallProfiles(units)):
            np.testing.assert_allclose(result(stage, "ReTau"), u_tau / nu)
        drag = values(output(pv.WallShear(flow)))
        np.testing.assert_allclose(drag["ViscousDrag"] * drag["WallDensity"], 0.02 * 4 * np.pi**2)

    def test_an_eddy_viscosity_that_reaches_the_wall(self):
        faces = stretched(33)
        y = centres(faces)
        flow = channel_setup(self.line(faces, y * (2 - y), nut=NU * (3 + y * (2 - y))))
        np.testing.assert_allclose(self.friction(flow), np.sqrt(2 * 4 * NU), 1e-9)

    def test_the_wall_functions_of_openfoam(self):
        rough = "nutkRoughWallFunction; Ks uniform 0.005; Cs uniform 0.5"
        for wall_function, grading in (("nutkWallFunction", 1), (rough, 3)):
            folder = self.folder / str(grading)
            gradient = solve_rans_channel(folder, wall_function, grading)
            flow = channel_setup(pv.OpenFOAMReader(FileName=str(folder / "case.foam")),
                                 Viscosity=2e-5, PeriodicAxes="X", Streamwise="X")
            for stage in (pv.WallUnits, pv.WallProfiles):
                np.testing.assert_allclose(result(stage(flow), "FrictionVelocity", time=400),
                                           np.sqrt(gradient), 2e-3)

    def test_wall_functions(self):
        """A mixing length at Re_tau = 2000 with u_tau = 1, over smooth and rough walls."""
        faces, nu = np.linspace(0, 2, 41), 5e-4
        y = centres(faces)[:20]

        def eddy(y):
            return 0.41 * y * (1 - y / 2) * (1 - 0.8 * y * (2 - y) * y)

        solved = np.cumsum((1 - faces[1:20]) * 0.05 / (nu + centres(eddy(y))))
        exact = [integrate.quad(lambda s: (1 - s) / (nu + eddy(s)), y[0], top)[0] for top in y[1:]]
        for rises, first, error in ((solved, 14.8, 1e-9), (solved, 8, 1e-9), (exact, 14.8, 0.01)):
            u = first + np.r_[0, rises]
            source = self.line(faces, np.r_[u, u[::-1]], nut=np.r_[eddy(y), eddy(y)[::-1]])
            flow = channel_setup(source, Viscosity=nu)
            np.testing.assert_allclose(self.friction(flow), 1, error)
        # Under an LES the model carries less and less of the stress. The profile is Spalding's.
        plus = np.linspace(0, 30, 3001)
        spalding = plus + np.exp(-0.41 * 5.2 + 0.41 * plus) * special.gammainc(4, 0.41 * plus)
        u, small = np.interp(y / nu, spalding, plus), 0.3 * eddy(y) * np.exp(-15 * y)
        source = self.line(faces, np.r_[u, u[::-1]], nut=np.r_[small, small[::-1]])
        with self.warns("law of a smooth wall", "FrictionVelocity"):
            np.testing.assert_allclose(self.friction(channel_setup(source, Viscosity=nu)), 1, 0.05)
        np.testing.assert_allclose(
            self.friction(channel_setup(source, Viscosity=nu, FrictionVelocity=1)), 1)

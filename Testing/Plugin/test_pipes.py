"""A pipe in any mesh, against closed forms and OpenFOAM."""
import json
import pathlib

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

import openfoam_case
from meshes import blocks, hexahedra, o_grid, source_of, unstructured
from support import (Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     reference, snapshot, values, vectors, write_grid)

NU = 1e-3
RE_TAU = np.sqrt(4 / NU)
EDGE, PLANES = np.linspace(-1.1, 1.1, 61), np.linspace(0, 4, 9)


def eddies(x, y, z, size=1.0):
    """Hagen and Poiseuille's flow of radius 1, and a wave whose moments are known."""
    radius, wave = np.hypot(y, z), size * np.cos(np.pi * x / 2)
    shape = np.maximum(1 - radius**2, 0)
    across = shape * wave * (0.1 + 0.2j) * (y + 1j * z)
    return vectors(shape * (2 + 0.3 * wave), across.real, across.imag)


def pipe(source, **settings):
    return pv.FlowSetup(source,
                        **{"Geometry": "Pipe", "Viscosity": NU, "PeriodicAxes": "X", **settings})


def meshed(corners, **more):
    return source_of(hexahedra(corners, points={"U": eddies(*corners.reshape(-1, 3).T), **more}))


def in_box(axes, centre=(0, 0), size=1.0):
    x, y, z = mesh(*axes)
    y, z = y - centre[0], z - centre[1]
    return {"U": eddies(x, y, z, size), "Solid": 1.0 * (np.hypot(y, z) >= 1)}


def write_case(folder):
    """OpenFOAM's own O-grid along z and off the origin, on three subdomains, and a masked box."""
    openfoam_case.write(folder)
    header = "FoamFile {{ version 2.0; format ascii; class {}; object {}; }}\n"
    at = lambda w, z: f"({3 + w.real:.15g} {w.imag - 2:.15g} {z})"  # noqa: E731
    corners = " ".join(at(r * 1j**(n + 0.5), z) for z in (0, 4) for r in (0.5, 1) for n in range(4))
    hexes, arcs = "hex (0 1 2 3 8 9 10 11) (8 8 8) simpleGrading (1 1 1)", ""
    for a, b in ((0, 1), (1, 2), (2, 3), (3, 0)):
        base = np.array([a, a + 4, b + 4, b])
        hexes += f" hex ({' '.join(map(str, [*base, *base + 8]))}) (12 8 8) simpleGrading (0.2 1 1)"
        for first, z in ((4, 0), (12, 4)):
            arcs += f" arc {a + first} {b + first} {at(1j**(a + 1), z)}"
    (folder / "system/blockMeshDict").write_text(
        header.format("dictionary", "blockMeshDict") +
        f"vertices ({corners}); edges ({arcs}); blocks ({hexes}); boundary ();")
    (folder / "system/decomposeParDict").write_text(
        header.format("dictionary", "decomposeParDict") +
        "numberOfSubdomains 3; method simple; coeffs { n (3 1 1); }")
    for file in (folder / "0").iterdir():
        file.unlink()
    openfoam_case.openfoam(folder, "blockMesh")
    cells = pv.CellCenters(pv.MergeBlocks(pv.OpenFOAMReader(FileName=str(folder / "case.foam"))))
    x, y, z = vtk_to_numpy(output(cells).GetPoints().GetData()).T.astype(float)
    # The flow comes to rest on the faces, which lie within the circle.
    inner = np.cos(np.pi / 32)
    velocity = eddies(z + x, (x - 3) / inner, (y + 2) / inner)[:, [1, 2, 0]]
    rows = " ".join("(%.12g %.12g %.12g)" % tuple(u) for u in velocity)
    (folder / "0/U").write_text(
        header.format("volVectorField", "U") + "dimensions [0 1 -1 0 0 0 0];" +
        f"internalField nonuniform List<vector> {len(x)} ({rows});" +
        "boundaryField { defaultFaces { type empty; } }")
    openfoam_case.openfoam(folder, "decomposePar")
    for start in folder.glob("processor*/0"):
        start.rename(start.with_name("1"))  # the reader skips the time 0
    write_grid(folder / "box.vtr", [PLANES, EDGE, EDGE], **in_box([PLANES, EDGE, EDGE]))


def pipe_stages(folder):
    case = pv.OpenFOAMReader(FileName=f"{folder}/case.foam", CaseType="Decomposed Case",
                             Createcelltopointfiltereddata=0)
    box = pv.XMLRectilinearGridReader(FileName=f"{folder}/box.vtr")
    results = {}
    for name, flow in (("mesh", pipe(case, PeriodicAxes="Z")), ("box", pipe(box))):
        for stage, port in ((pv.WallProfiles, 0), (pv.WallShear, 0), (pv.WallShear, 1),
                            (pv.FlowReport, 0)):
            results[f"{name}: {stage.__name__} {port}"] = snapshot(output(stage(flow), port))
    return results


class ClosedForm(Case):

    def check(self, flow, share, scale=1, **settings):
        table = output(pv.WallProfiles(flow, **settings))
        columns, single = arrays(table), values(table)
        np.testing.assert_allclose(single["ReTau"], RE_TAU * np.sqrt(scale), rtol=share / 2)
        radius, unit = 1 - columns["Distance"] / scale, single["FrictionVelocity"]
        shape = 1 - radius**2
        for name, expected in (("UPlus", 2 * shape / unit),
                               ("uuPlus", (0.3 * shape / unit)**2 / 2),
                               ("vvPlus", (0.1 * shape * radius / unit)**2 / 2),
                               ("wwPlus", (0.2 * shape * radius / unit)**2 / 2),
                               ("uvPlus", -0.03 * radius * (shape / unit)**2 / 2),
                               ("dUdyPlus", radius)):
            np.testing.assert_allclose(columns[name], expected, err_msg=name,
                                       atol=share * np.abs(expected).max())
        np.testing.assert_allclose(columns["uFlatness"][1:], 1.5, rtol=0.25)
        np.testing.assert_allclose(columns["uFlatness"][radius < 0.7], 1.5, rtol=0.03)
        np.testing.assert_allclose(single["BulkVelocityPlus"] * unit, 1, rtol=share)
        self.assertFalse({"DissipationPlus", "VorticityZRmsPlus"} & set(columns))

    def check_shear(self, flow, share):
        wall = output(pv.WallShear(flow))
        x, y, z = vtk_to_numpy(output(pv.CellCenters(pv.WallShear(flow))).GetPoints().GetData()).T
        found = arrays(wall)
        np.testing.assert_allclose(found["WallNormal"], -vectors(0, y, z), atol=0.01)
        np.testing.assert_allclose(found["WallShearStress"][:, 0],
                                   2 * NU * (2 + 0.3 * np.cos(np.pi * x / 2)), rtol=share)
        np.testing.assert_allclose(values(wall)["ViscousDrag"], 4 * NU * 8 * np.pi, rtol=0.01)

    def test_an_o_grid_along_each_axis_and_off_the_origin(self):
        corners = o_grid(48, 16)
        velocity = eddies(*corners.reshape(-1, 3).T)
        for axis in range(3):
            moved = 2 * np.roll(corners, axis, -1) + [5, -3, 7]
            halves = zip(np.array_split(moved, 2), np.array_split(np.roll(velocity, axis, -1), 2))
            source = source_of(blocks(*[hexahedra(part, points={"U": u}) for part, u in halves]))
            flow = pipe(source, PeriodicAxes="XYZ"[axis])
            found = values(output(flow))
            np.testing.assert_allclose([found["PipeRadius"], *found["PipeCenter"]],
                                       [2, *np.array([5, -3, 7]) * (np.arange(3) != axis)],
                                       atol=1e-9)
            self.check(flow, 0.02, scale=2)
        self.check_shear(pipe(meshed(corners)), 0.02)

    def test_tetrahedra(self):
        self.check(pipe(pv.Tetrahedralize(pv.CleantoGrid(meshed(o_grid(48, 16))))), 0.03)

    def test_a_mask_on_cells_and_points_and_as_absent_cells(self):
        centre, axes = (0.013, -0.031), [PLANES, EDGE, EDGE]
        cells = in_box([centres(axis) for axis in axes], centre)
        self.check(pipe(self.grid(axes, **in_box(axes, centre))), 0.02)
        self.check(pipe(self.grid(axes, True, **cells)), 0.02)
        self.check(pipe(source_of(unstructured(axes, {"U": cells["U"]}, keep=cells["Solid"] == 0))),
                   0.02)
        whole = self.grid(axes, True, U=cells["U"])
        self.check(pipe(whole, PipeRadius=1, PipeCenter=[0, *centre], Streamwise="X"), 0.02)
        placed = pipe(self.grid(axes, True, **cells), WallPositions=[0, 1])
        self.assertEqual(values(output(placed))["PipeRadius"], 1)
        self.check_shear(pipe(self.grid(axes, True, **in_box(list(map(centres, axes))))), 0.03)

    def test_a_flow_that_rests_off_the_masks_circle_names_its_radius(self):
        axes = [PLANES[:2], EDGE, EDGE]
        _, y, z = mesh(*axes)
        solid = 1.0 * (np.hypot(y, z) > 0.985)
        flow = pipe(self.grid(axes, U=in_box(axes, size=0)["U"], Solid=solid))
        with self.warns("rest at the radius 1,", "PipeRadius"):
            output(pv.WallProfiles(flow))
        flow.PipeRadius = 1
        found = values(output(pv.WallProfiles(flow)))
        self.assertAlmostEqual(found["ReTau"] / RE_TAU, 1, delta=2e-3)

    def test_a_mean_flow_across_a_ring_is_no_fluctuation(self):
        axes = [PLANES[:2], EDGE, EDGE]
        flow = pipe(self.grid(axes, True, **in_box(list(map(centres, axes)), size=0)))
        self.assertLess(arrays(output(pv.WallProfiles(flow)))["uuPlus"].max(), 1e-6)
        report = values(output(pv.FlowReport(flow)))
        np.testing.assert_allclose([report["ReBulk"], report["SkinFriction"]], [2 / NU, 8 * NU],
                                   rtol=5e-3)
        self.assertLess(report["StressImbalance"], 5e-3)

    def test_a_wall_that_slides_and_turns_and_a_velocity_in_three_scalars(self):
        corners = o_grid(48, 16)
        x, y, z = corners.reshape(-1, 3).T
        parts = dict(zip("uvw", (eddies(x, y, z, 0) + vectors(3, -0.5 * z, 0.5 * y)).T))
        flow = pipe(source_of(hexahedra(corners, points=parts)), UpperWallVelocity=[3, 0, 0.5])
        np.testing.assert_allclose(values(output(pv.WallProfiles(flow)))["ReTau"], RE_TAU, 1e-3)
        stress = arrays(output(pv.WallShear(flow)))["WallShearStress"]
        np.testing.assert_allclose(stress - [4 * NU, 0, 0], 0, atol=1e-9)

    def test_a_driving_gradient_is_no_fluctuation_but_a_wave_is(self):
        corners = o_grid(48, 16)
        x = corners.reshape(-1, 3)[:, 0]
        for gradient in (0, -0.05):
            flow = pipe(meshed(corners, p=0.01 * np.sin(np.pi * x / 2) + gradient * x))
            table = output(pv.WallProfiles(flow))
            np.testing.assert_allclose(
                arrays(table)["PressureRmsPlus"] * values(table)["FrictionVelocity"]**2,
                0.01 / np.sqrt(2), rtol=1e-6)

    def test_heat_and_the_stations_of_a_pipe_that_is_not_periodic(self):
        corners = o_grid(48, 16)
        x, y, z = corners.reshape(-1, 3).T
        square = y * y + z * z
        fields = {"U": eddies(x, y, z, 0), "T": square - square**2 / 4 - 0.75, "p": -8 * NU * x}
        flow = pipe(source_of(hexahedra(corners, points=fields)), PeriodicAxes="None",
                    Diffusivity=NU)
        with self.warns("Station"):
            output(pv.WallProfiles(flow))
        table = output(pv.WallProfiles(flow, Station=[1, 3]))
        np.testing.assert_allclose(values(table)["Nusselt"], 48 / 11, rtol=0.01)
        self.assertLess(arrays(table)["PressureRmsPlus"].max(), 1e-6)
        self.assert_fails(pv.WallProfiles(flow, Station=[9]), "Station")


class OpenFOAM(Case):

    def opened(self, name):
        case = reference(f"solvers/{name}/case.foam")
        return (pipe(pv.OpenFOAMReader(FileName=case), Viscosity=4e-4),
                json.loads(pathlib.Path(case).with_name("expected.json").read_text()))

    def test_the_drag_on_the_polygon(self):
        for name in ("openfoam-pipe", "openfoam-pipe-plain"):
            flow, facts = self.opened(name)
            time, wall = facts["solver"]["time"], facts["agreement"]["wall"]
            shear = values(output(pv.WallShear(flow), time=time))
            np.testing.assert_allclose([shear["ViscousDrag"], shear["MaximumFirstCellYPlus"]],
                                       [wall["viscous_drag"]["cubic"]["value"],
                                        wall["first_cell_y_plus"]["max"]], rtol=0.03)
            np.testing.assert_allclose(shear["ViscousDrag"], wall["viscous_drag"]["cubic"]["value"],
                                       rtol=1e-3)
            # A ring weights by volume, not by the wall's area, and u_tau includes any swirl.
            np.testing.assert_allclose(values(output(pv.WallProfiles(flow), time=time))["ReTau"],
                                       facts["numpy"]["friction_cubic"]["re_tau"], rtol=5e-3)

    def test_rings_over_time_and_resumed(self):
        flow, facts = self.opened("openfoam-pipe")
        rings = [facts["earlier_time"]["numpy"]["rings"], facts["numpy"]["rings"]]
        both = lambda name: np.array([ring[name] for ring in rings])  # noqa: E731
        settings = {"AverageOverTime": 1, "SumsFile": str(self.folder / "sums.npz")}
        output(pv.WallProfiles(flow, TimeRange=[0, 3], **settings))
        table = output(pv.WallProfiles(flow, **settings))
        found, unit = arrays(table), values(table)["FrictionVelocity"]
        self.assertEqual(values(table)["Snapshots"], 2)
        np.testing.assert_allclose(found["Distance"][:14], rings[0]["wall_distance"], rtol=1e-4)
        np.testing.assert_allclose(found["UPlus"][:14] * unit, both("mean_axial").mean(0),
                                   rtol=1e-4)
        for column, part in (("uuPlus", "axial"), ("vvPlus", "radial"), ("wwPlus", "azimuthal")):
            np.testing.assert_allclose(found[column][:14] * unit**2, rtol=1e-3, desired=both(
                "variance_" + part).mean(0) + both("mean_" + part).var(0))

    def test_a_table_in_the_published_form_has_our_names_and_signs(self):
        flow, facts = self.opened("openfoam-pipe")
        rings, unit = facts["numpy"]["rings"], facts["numpy"]["u_tau"]
        y, path = np.array(rings["wall_distance"]), str(self.folder / "pipe.dat")
        stresses = [np.array(rings[name]) / unit**2 for name in (
            "variance_radial", "variance_azimuthal", "variance_axial", "covariance_axial_radial")]
        columns = [1 - y, y, y * unit / 4e-4, np.array(rings["mean_axial"]) / unit, *stresses]
        np.savetxt(path, np.transpose(columns), header="r 1-r y+ Uz urur utut uzuz uruz")
        ours = arrays(output(pv.WallProfiles(flow), time=facts["solver"]["time"]))
        theirs = arrays(output(pv.ReferenceProfileReader(FileName=path)))
        for name in ("YPlus", "UPlus", "uuPlus", "vvPlus", "wwPlus", "uvPlus"):
            np.testing.assert_allclose(ours[name][:len(y)], theirs[name], rtol=0.01, err_msg=name)

    def test_three_ranks_give_the_serial_results(self):
        write_case(self.folder)
        with self.messages() as text:
            serial = pipe_stages(self.folder)
        self.assertNotIn("ERROR", text())
        results, printed = on_ranks(3, pipe_stages, str(self.folder))
        self.assertNotIn("ERR", printed)
        for label, whole in serial.items():
            with self.subTest(stage=label):
                assert_pieces_match([result[label] for result in results], whole, share=1e-7)


class Refusals(Case):

    def test_filters_that_need_a_lattice_say_what_works(self):
        axes = [PLANES, EDGE, EDGE]
        box, grid = pipe(self.grid(axes, **in_box(axes))), pipe(meshed(o_grid()))
        for stage in (pv.WallUnits, pv.Quadrants, pv.Spectra, pv.ShearLayer):
            for flow in (box, grid):
                with self.messages() as text:
                    output(stage(flow))
                self.assertIn("WallProfiles, WallShear and FlowReport work", text())
        self.assertIn("Q", arrays(output(pv.StrainInvariants(box, Outputs=["Q"]))))
        self.assert_fails(pv.WallProfiles(grid, Span=[0.5]), "Span")

    def test_a_round_mask_names_the_setting(self):
        axes = [PLANES, EDGE, EDGE]
        with self.warns("round", "Geometry"):
            output(pipe(self.grid(axes, **in_box(axes)), Geometry="Automatic"))
        output(pipe(self.grid(axes, **in_box(axes)), Geometry="Cartesian"))

    def test_what_is_no_pipe(self):
        corners, axes = o_grid(), [PLANES, EDGE, EDGE]
        middles = corners.mean(1)
        for flow, words in (
                (pipe(meshed(corners * [1, 1, 1.2])), "not round"),
                (pipe(meshed(corners), PipeRadius=2), "PipeRadius"),
                (pipe(meshed(corners), PipeCenter=[0, 1, 0]), "PipeCenter"),
                (pipe(meshed(corners[middles[:, 1] < 0.5])), "Geometry"),
                (pipe(meshed(corners[np.hypot(*middles.T[1:]) > 0.25])), "annulus"),
                (pv.Transform(pipe(meshed(corners))), "move"),
                (pipe(self.grid(axes, U=in_box(axes)["U"])), "without a mask"),
                (pipe(self.grid([PLANES, EDGE, 2 * EDGE], **in_box(axes))), "not round")):
            if words == "move":
                flow.Transform.Translate = [0, 0.1, 0]
            with self.subTest(words):
                self.assert_fails(pv.WallProfiles(flow), words)

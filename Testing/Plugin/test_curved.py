"""Body-fitted and cylindrical grids, against closed forms, the Cartesian filters and OpenFOAM."""
import itertools
import json
import pathlib
import shutil

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkStructuredGrid

import openfoam_case
from meshes import add_arrays, blocks, points_of, source_of, unstructured
from support import (Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     reference, shape_of, snapshot, values, vectors, write_grid)

import sunfluidh_format

NU = 0.01
STEP = 1e-30  # of the complex step, which differentiates a formula exactly


def circle(count):
    return np.arange(count) * 2 * np.pi / count


def in_space(places, cells=False, **fields):
    """A vtkStructuredGrid on places[k, j, i]."""
    grid = vtkStructuredGrid()
    grid.SetDimensions(*places.shape[2::-1])
    grid.SetPoints(points_of(places.reshape(-1, 3), np.float64))
    add_arrays(grid.GetCellData() if cells else grid.GetPointData(), fields)
    return grid


def places_of(data):
    points = vtk_to_numpy(data.GetPoints().GetData())
    return points.reshape(*shape_of(data), 3) if data.IsA("vtkStructuredGrid") else points


def middles(places):
    for axis in range(3):
        places = np.moveaxis(centres(np.moveaxis(places, axis, 0)), 0, axis)
    return places


def solenoidal(x, y, z):
    """The flow of Arnold, Beltrami and Childress."""
    return np.stack([
        np.sin(z) + 0.7 * np.cos(y), 0.8 * np.sin(x) + np.cos(z), 0.7 * np.sin(y) + 0.8 * np.cos(x)
    ], -1)


def gradient_of(formula, places):
    """[..., i, j] is du_i/dx_j."""
    return np.stack([
        formula(*np.moveaxis(places + 1j * STEP * along, -1, 0)).imag / STEP for along in np.eye(3)
    ], -1)


def wavy(x, y, z):
    """A channel from y = 0.15 cos x to 1, whose lines lean."""
    return vectors(x + 0.1 * np.sin(x) * y * (1 - y) + 0.2 * y, y + 0.15 * np.cos(x) * (1 - y), z)


def over_waves(x, y, z):
    """No slip on either of those walls."""
    height = (y - 0.15 * np.cos(x)) * (1 - y)
    return np.stack([height * (2 + np.cos(z)), height * 0.3 * np.sin(x + z), height * np.sin(z)],
                    -1)


def walled(source, **settings):
    return pv.FlowSetup(
        source,
        **{"Viscosity": NU, "PeriodicAxes": "XZ", "WallNormal": "Y", "Walls": "Both", **settings})


def wavy_flow(count, cells=False, span=8):
    ends = 1 if cells else 0
    axes = [
        np.arange(count + ends) * 2 * np.pi / count,
        np.linspace(0, 1, count + 1),
        np.arange(span + ends) * 2 * np.pi / span
    ]
    # As a solver's, the flow of cells vanishes on their faces, which are the wall's chords.
    at = np.moveaxis(wavy(*mesh(*(map(centres, axes) if cells else axes))), -1, 0)
    return in_space(wavy(*mesh(*axes)), cells, U=over_waves(*at), p=np.sin(at[0]) + 0 * at[1])


def turned(angle, vector):
    c, s = np.cos(angle), np.sin(angle)
    return vector @ np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


def pipe_fluctuation(x, y, z):
    """Cartesian components and the pressure, smooth across the axis and 0 on the wall."""
    wall = 1 - y * y - z * z
    return np.stack([
        wall * (np.cos(x) * (0.3 + y) + 0.4 * np.cos(2 * x + 1) * (0.5 + y * z + z)), wall *
        (np.cos(x + 0.4) * (0.5 + z + y * y) + 0.3 * np.sin(2 * x) *
         (1 + y)), wall * (np.sin(x + 1) * (0.2 + y - z) + 0.5 * np.cos(2 * x) * (z * z + y + 0.3)),
        np.cos(x + 0.2) * (1 + y + z * z) + np.sin(2 * x) * (y * z + 0.4 * z)
    ], -1)


def pipe_mean(x, y, z):
    wall = 1 - y * y - z * z
    return np.stack([2 * wall + 0 * x, -0.02 * z * wall, 0.02 * y * wall], -1)


def write_pipe(path, radii, angles=16, cells=False):
    ends = 1 if cells else 0
    axes = [np.arange(8 + ends) * np.pi / 4, radii, np.arange(angles + ends) * 2 * np.pi / angles]
    x, r, t = mesh(*(map(centres, axes) if cells else axes))
    at = x, r * np.cos(t), r * np.sin(t)
    flow = pipe_fluctuation(*at)
    u, v, w = np.moveaxis(flow[..., :3] + pipe_mean(*at), -1, 0)
    return write_grid(path, axes, cells, p=flow[..., 3].copy(),
                      U=vectors(u,
                                v * np.cos(t) + w * np.sin(t),
                                w * np.cos(t) - v * np.sin(t)))


def polar(source, **settings):
    source = pv.XMLRectilinearGridReader(FileName=source) if isinstance(source, str) else source
    return pv.FlowSetup(
        source, **{
            "Geometry": "Cylindrical", "RadialAxis": "Y", "AzimuthalAxis": "Z", "Viscosity": NU,
            "PeriodicAxes": "X", "Walls": "Upper", **settings
        })


def curved_stages(folder):
    hill = pv.OpenFOAMReader(FileName=f"{folder}/case.foam", CaseType="Decomposed Case",
                             Createcelltopointfiltereddata=0, SkipZeroTime=0)
    results = {}
    for name, flow, station in (("hill", walled(hill), [2.0]), ("pipe", polar(f"{folder}/pipe.vtr"),
                                                                [])):
        sites = pv.CavitationSites(
            pv.CavitationThreshold(flow, ReferencePressureFrom="Volume Mean"), Below=0.5)
        for label, stage, port in (("setup", flow,
                                    0), ("Q", pv.StrainInvariants(flow, Outputs=["Q", "Vorticity"]),
                                         0), ("units", pv.WallUnits(flow),
                                              0), ("shear", pv.WallShear(flow),
                                                   0), ("along", pv.WallShear(flow), 1),
                                   ("sites", sites, 1), ("means", pv.HomogeneousAverage(flow), 0),
                                   ("spectra", pv.Spectra(flow, Direction="Spanwise"),
                                    0), ("profiles", pv.WallProfiles(flow, Station=station), 0)):
            results[f"{name}: {label}"] = snapshot(output(stage, port))
    return results


def write_wavy_case(folder):
    """OpenFOAM's own mesh of a wavy wall in two blocks, on three subdomains."""
    openfoam_case.write(folder)
    size, header = 2 * np.pi, "FoamFile {{ version 2.0; format ascii; class {}; object {}; }}\n"
    corners = [(x, y, z) for z in (0, size) for y in (None, 1) for x in (0, np.pi, size)]
    corners = " ".join(f"({x} {0.15 * np.cos(x) if y is None else y} {z})" for x, y, z in corners)
    edges = " ".join(f"polyLine {a + b} {a + b + 1} (" +
                     " ".join(f"({x} {0.15 * np.cos(x)} {z})"
                              for x in (b + np.arange(1, 40) / 40) * np.pi) + ")"
                     for a, z in ((0, 0), (6, size)) for b in (0, 1))
    (folder / "system/blockMeshDict").write_text(
        header.format("dictionary", "blockMeshDict") + f"""
vertices ({corners}); edges ({edges});
blocks (hex (0 1 4 3 6 7 10 9) (12 16 8) simpleGrading (1 1 1)
        hex (2 5 4 1 8 11 10 7) (16 12 8) simpleGrading (1 1 1));
defaultPatch {{ name around; type wall; }} boundary ();
""")
    (folder / "system/decomposeParDict").write_text(
        header.format("dictionary", "decomposeParDict") +
        "numberOfSubdomains 3; method simple; coeffs { n (1 3 1); }")
    shutil.rmtree(folder / "0")
    openfoam_case.openfoam(folder, "blockMesh")
    cells = output(
        pv.CellCenters(pv.MergeBlocks(pv.OpenFOAMReader(FileName=str(folder / "case.foam")))))
    at = places_of(cells).T.astype(float)
    (folder / "0").mkdir()
    for name, kind, rows in (("U", "vector", [
            "(%.12g %.12g %.12g)" % tuple(u) for u in turned(0.1, over_waves(*at))
    ]), ("p", "scalar", ["%.12g" % p for p in np.sin(at[0]) * (1 + np.cos(at[2]))])):
        (folder / "0" / name).write_text(
            header.format(f"vol{kind.title()}Field", name) + f"""
dimensions [0 {1 + (name == "p")} -{1 + (name == "p")} 0 0 0 0];
internalField nonuniform List<{kind}> {len(rows)} ({" ".join(rows)});
boundaryField {{ around {{ type zeroGradient; }} }}
""")
    openfoam_case.openfoam(folder, "decomposePar")


class Gradients(Case):

    def error(self, flow, order):
        data = output(pv.StrainInvariants(flow, Order=order, Outputs=["VelocityGradient"]))
        found, places = arrays(data)["VelocityGradient"], places_of(data)
        places = places if places.shape[:3] == found.shape[:3] else middles(places)
        return np.abs(found.reshape(*places.shape, 3) - gradient_of(solenoidal, places)).max()

    def assert_converges(self, flow_of, orders=(2, 4, 6), counts=(24, 48)):
        flows = [flow_of(count) for count in counts]
        for order in orders:
            coarse, fine = (self.error(flow, order) for flow in flows)
            self.assertGreater(np.log2(coarse / fine), order - 0.35, (order, coarse, fine))

    def test_it_converges_at_its_order_on_a_wavy_grid(self):
        for cells in (False, True):

            def flow(count):
                ends = int(cells)
                places = wavy(*mesh(
                    np.arange(2 * count + ends) * np.pi /
                    count, np.linspace(0, 1, count // 2 + 1), np.linspace(0, 1, count // 2 + 1)))
                velocity = solenoidal(*np.moveaxis(middles(places) if cells else places, -1, 0))
                return pv.FlowSetup(source_of(in_space(places, cells, U=velocity)),
                                    PeriodicAxes="X")

            self.assert_converges(flow)

    def test_it_converges_up_to_the_axis_in_any_order_of_axes(self):
        for (axial, radial, around), offset in zip(itertools.permutations(range(3)), 3 * [0, 0.5]):

            def flow(count):
                axes = [None] * 3
                axes[axial], axes[around] = np.linspace(0, 1, count // 2 + 1), circle(32)
                axes[radial] = (np.arange(count // 2 + 1) + offset) / (count // 2 + offset)
                own = mesh(*axes)
                c, s, at = np.cos(own[around]), np.sin(own[around]), list(own)
                at[radial], at[around] = own[radial] * c, own[radial] * s
                u = solenoidal(*at)
                u[..., radial], u[..., around] = (c * u[..., radial] + s * u[..., around],
                                                  c * u[..., around] - s * u[..., radial])
                return pv.FlowSetup(self.grid(axes, U=u), Geometry="Cylindrical",
                                    RadialAxis="XYZ"[radial], AzimuthalAxis="XYZ"[around])

            self.assert_converges(flow, orders=(2, 4))

    def test_a_linear_field_is_exact_along_any_straight_axis_and_beside_absent_cells(self):
        matrix = np.array([[0.3, -1, 2], [0.7, 0.1, 0.4], [-0.2, 1.5, -0.4]])
        axes = [np.linspace(0, 3, 13), np.linspace(0, 1, 9)**1.3, np.linspace(0, 1, 5)]
        keep = np.ones((4, 8, 12), bool)
        keep[:, :3, :4] = False
        for shift in range(3):

            def move(points):
                return np.roll(wavy(*points.T), shift, -1)

            velocity = middles(np.roll(wavy(*mesh(*axes)), shift, -1)) @ matrix.T
            step = unstructured(axes, {"U": velocity}, keep=keep, move=move, dtype=float,
                                separate=True)
            found = arrays(
                output(
                    pv.StrainInvariants(pv.FlowSetup(source_of(step)),
                                        Outputs=["VelocityGradient"])))
            fluid = found["Fluid"] > 0
            self.assertEqual(fluid.sum(), keep.sum())
            np.testing.assert_allclose(found["VelocityGradient"][fluid] - matrix.ravel(), 0,
                                       atol=1e-10)


class BodyFitted(Case):

    def test_a_turned_flow_gives_the_cartesian_results(self):
        axes = [
            np.linspace(0, 2 * np.pi, 17), (1 - np.cos(np.linspace(0, np.pi, 33))) / 2,
            np.linspace(0, 2 * np.pi, 9)
        ]
        for cells in (False, True):
            x, y, z = mesh(*(map(centres, axes) if cells else axes))
            height = y * (1 - y)
            velocity = vectors(y + height * np.cos(x) * np.cos(z), height**2 * np.sin(x + z),
                               height * np.sin(z))
            plain = walled(self.grid(axes, cells, U=velocity), UpperWallVelocity=[1, 0, 0])
            bent = walled(
                source_of(
                    in_space(turned(0.4, np.stack(mesh(*axes), -1)), cells, U=turned(0.4,
                                                                                     velocity))),
                UpperWallVelocity=turned(0.4, np.array([1., 0, 0])).tolist())
            for stage, port, names in ((pv.StrainInvariants, 0, [
                    "Q", "StrainIII"
            ]), (pv.WallUnits, 0, ["YPlus", "UPlus", "ReTau"]), (pv.WallShear, 0, [
                    "FrictionVelocity", "FirstCellYPlus", "MeanShearStress", "ViscousDrag"
            ]), (pv.WallShear, 1, ["Position", "ShearStress",
                                   "SkinFriction"]), (pv.WallProfiles, 0, [
                                       "YPlus", "UPlus", "uuPlus", "vvPlus", "uvPlus",
                                       "DissipationPlus", "ViscousDiffusionPlus", "BulkVelocityPlus"
                                   ]), (pv.Spectra, 0, ["EuuPlus", "EvvPlus"])):
                expected, found = ({**arrays(data),
                                    **values(data)} for data in (output(stage(plain), port),
                                                                 output(stage(bent), port)))
                for name in names:
                    np.testing.assert_allclose(found[name], expected[name], rtol=1e-9, atol=2e-8,
                                               err_msg=f"{name}, {cells}")

    def test_the_shear_and_the_drag_of_a_wavy_wall(self):
        x = circle(512)
        for cells in (False, True):
            data = output(pv.WallShear(walled(source_of(wavy_flow(64, cells)))))
            found = arrays(data)
            places = places_of(output(pv.CellCenters(source_of(data))))
            lower = places[:, 1] < 0.5
            places[lower, 1] = 0.15 * np.cos(places[lower, 0])
            normals = np.where(lower[:, None], vectors(0.15 * np.sin(places[:, 0]), 1, 0),
                               [0, -1, 0])
            normals /= np.linalg.norm(normals, axis=1, keepdims=True)
            slopes = np.einsum("nij,nj->ni", gradient_of(over_waves, places), normals)
            stress = NU * (slopes - normals * (slopes * normals).sum(1, keepdims=True))
            np.testing.assert_allclose(found["WallNormal"], normals, atol=1e-4)
            np.testing.assert_allclose(found["WallShearStress"], stress, atol=0.004 * stress.max())
            # The pressure sin x pushes on the slope -0.15 sin x.
            self.assertAlmostEqual(
                values(data)["PressureDrag"] / (-0.15 * np.mean(np.sin(x)**2) * 4 * np.pi**2), 1,
                delta=2e-3)

    def test_wall_units_have_the_true_distance_and_the_whole_drag(self):
        flow = walled(source_of(wavy_flow(48)))
        data, drag = output(pv.WallUnits(flow,
                                         RescaleCoordinates=0)), values(output(pv.WallShear(flow)))
        x, y, _ = np.moveaxis(places_of(data)[0], -1, 0)
        feet = x[..., None] + np.linspace(-0.2, 0.2, 2001)
        nearest = np.minimum(
            1 - y,
            np.hypot(feet - x[..., None], 0.15 * np.cos(feet) - y[..., None]).min(-1))
        found = values(data)
        np.testing.assert_allclose(
            arrays(data)["YPlus"][0] * found["ViscousLength"], nearest, rtol=2e-3, atol=1e-12)
        signed = found["FrictionVelocityUpper"]**2 - found["FrictionVelocityLower"]**2
        self.assertAlmostEqual(signed * 4 * np.pi**2, drag["ViscousDrag"] + drag["PressureDrag"],
                               places=4)

    def test_a_profile_runs_along_the_normal_in_its_frame(self):
        station, z = 1.3, circle(8)
        angle = np.arctan(-0.15 * np.sin(station))
        for cells in (False, True):
            data = output(pv.WallProfiles(walled(source_of(wavy_flow(96, cells))), Station=station))
            found, unit = arrays(data), values(data)["FrictionVelocity"]

            def along_normal(distance):
                x, y = station - distance * np.sin(angle), 0.15 * np.cos(
                    station) + distance * np.cos(angle)
                return turned(-angle, over_waves(*np.broadcast_arrays(x[:, None], y[:, None], z)))

            exact = along_normal(found["Distance"])
            slope = along_normal(np.array([1j * STEP]))[..., 0].imag.mean() / STEP
            self.assertAlmostEqual(unit**2 / (NU * slope), 1, delta=2e-3)
            mean = exact.mean(1)
            u, v, _ = np.moveaxis(exact - mean[:, None], -1, 0)
            for name, expected in (("UPlus", mean[:, 0] / unit), ("VPlus", mean[:, 1] / unit),
                                   ("uuPlus", (u * u).mean(1) / unit**2),
                                   ("uvPlus", (u * v).mean(1) / unit**2)):
                np.testing.assert_allclose(found[name], expected,
                                           atol=4e-3 * np.abs(expected).max(), err_msg=name)

    def test_blocks_in_any_order_give_one_grid(self):
        whole = wavy_flow(16, cells=True)
        places, velocity = places_of(whole), arrays(whole)["U"]
        parts = blocks(
            in_space(places[:, 8:, 6:][:, ::-1], True, U=velocity[:, 8:, 6:][:, ::-1]),
            in_space(places[:, :, :7].transpose(2, 0, 1, 3), True,
                     U=velocity[:, :, :6].transpose(2, 0, 1, 3)),
            in_space(places[:, :9, 6:].swapaxes(1, 2), True, U=velocity[:, :8, 6:].swapaxes(1, 2)))
        joined = output(pv.FlowSetup(source_of(parts)))
        np.testing.assert_array_equal(places_of(joined), places)
        np.testing.assert_array_equal(arrays(joined)["U"], velocity)

    def test_subsets_points_and_wall_units_keep_the_walls(self):
        flow = walled(source_of(wavy_flow(48, cells=True)))
        whole = arrays(output(pv.WallShear(flow), 1))["ShearStress"]
        with self.warns("part of its period"):
            part = arrays(output(pv.WallShear(pv.ExtractSubset(flow, VOI=[5, 20, 0, 30, 0, 8])), 1))
        np.testing.assert_allclose(part["ShearStress"], whole[5:20], rtol=1e-12)
        for other in (pv.FlowSetup(flow, Centering="Points"), pv.HomogeneousAverage(flow)):
            np.testing.assert_allclose(
                arrays(output(pv.WallShear(other), 1))["ShearStress"], whole, rtol=0.01)
        units = pv.WallUnits(flow)
        np.testing.assert_allclose(
            arrays(output(pv.WallShear(units), 1))["ShearStress"],
            whole / values(output(units))["FrictionVelocity"]**2, rtol=1e-9)

    def test_the_advice_for_profiles_over_riblets_works(self):
        places = wavy(*mesh(circle(32), np.linspace(0, 1, 33), circle(4)))
        x, y, _ = np.moveaxis(places, -1, 0)
        source = source_of(in_space(places, U=vectors(0, 0, (y - 0.15 * np.cos(x)) * (1 - y))))
        self.assert_fails(pv.WallProfiles(walled(source), Station=[0]), "Streamwise to")
        found = values(output(pv.WallProfiles(walled(source, Streamwise="X"), Station=[0])))
        self.assertAlmostEqual(found["FrictionVelocity"] / (0.85 * NU)**0.5, 1, delta=2e-3)

    def test_an_eccentric_cylinder_that_turns_is_said_to_be_unsupported(self):
        s, t, z = mesh(np.linspace(0, 1, 21), np.linspace(0, 2 * np.pi, 49), circle(4))
        places = vectors((1 + s) * np.cos(t) + 0.3 * s, (1 + s) * np.sin(t), z)
        source = source_of(in_space(places, U=vectors((s - 1) * np.sin(t), (1 - s) * np.cos(t), 0)))
        flow = walled(source, PeriodicAxes="Z", WallNormal="X", LowerWallVelocity=[0, 1, 0])
        with self.messages() as text:
            output(pv.WallUnits(flow))
        self.assertIn("only between concentric cylinders", text())
        self.assertNotIn("LowerWallVelocity", text())

    def test_what_cannot_be_right_is_refused(self):
        grid = wavy_flow(16)
        flow = walled(source_of(grid))
        for stage in (pv.ShearLayer(flow), pv.FlowReport(flow),
                      pv.JointPDF(flow,
                                  Variables="u and v"), pv.Spectra(flow, Direction="Streamwise"),
                      pv.HomogeneousAverage(flow, Axes="XZ")):
            self.assert_fails(stage, "body-fitted")
        self.assert_fails(pv.StrainInvariants(source_of(grid)), "FlowSetup")
        self.assert_fails(pv.FlowSetup(source_of(grid), Geometry="Cartesian"), "not Cartesian")
        x, y, z = mesh(*[np.linspace(0, 1, 5)] * 3)
        self.assert_fails(
            pv.FlowSetup(source_of(in_space(vectors(x, y * (1 + x * z), z), U=vectors(x, y, z)))),
            "cell at (", "straight along")
        self.assert_fails(
            pv.FlowSetup(source_of(in_space(vectors(x, y * (1 + x), z), U=vectors(x, y, z))),
                         PeriodicAxes="X"), "PeriodicAxes", "another shape")
        self.assert_fails(
            pv.FlowSetup(
                pv.OpenFOAMReader(FileName=reference("solvers/openfoam-pipe-plain/case.foam"))),
            "cell at (", "Geometry")

    def test_the_periodic_hill_agrees_with_openfoam(self):
        facts = json.loads(
            pathlib.Path(reference("solvers/openfoam-hill/expected.json")).read_text())
        hill = walled(pv.OpenFOAMReader(FileName=reference("solvers/openfoam-hill/case.foam")),
                      Viscosity=facts["setup"]["viscosity"])
        shear = pv.WallShear(hill)
        found, along = values(output(shear, time=10)), output(shear, 1, 10)
        self.assertAlmostEqual(
            found["PressureDrag"] / facts["solver"]["walls"]["hills"]["pressure_force"][0], 1,
            delta=0.01)
        np.testing.assert_allclose(
            arrays(along)["ShearStress"], facts["numpy"]["wall"]["tangential_shear_cubic"],
            atol=2e-5)
        np.testing.assert_allclose(
            values(along)["Reattachment"], facts["numpy"]["reattachment"], atol=0.056)


class Cylindrical(Case):

    def test_each_term_of_the_budgets_is_that_of_the_cartesian_equations(self):
        """The reference takes Cartesian derivatives of moments that are averaged over rotations."""
        data = output(
            pv.WallProfiles(polar(write_pipe(self.folder / "pipe.vtr", np.linspace(0, 1, 65))),
                            StressBudgets=1, Scheme="Spectral"))
        found, unit = arrays(data), values(data)["FrictionVelocity"]
        x, t = np.meshgrid(circle(8), circle(16))
        c, s = np.cos(t), np.sin(t)
        turns = np.moveaxis(np.array([[1 + 0 * c, 0 * c, 0 * c], [0 * c, c, -s], [0 * c, s, c]]),
                            (0, 1), (-2, -1))

        def ensemble(place):
            """The velocity, the pressure and the gradient of each turned and shifted copy."""
            at = np.einsum("abij,nj->nabi", turns, place) + vectors(x, 0, 0)
            flow, slopes = pipe_fluctuation(*np.moveaxis(at, -1, 0)), gradient_of(
                pipe_fluctuation, at)[..., :3, :]
            return (np.einsum("abji,nabj->nabi", turns, flow[..., :3]), flow[..., 3],
                    np.einsum("abki,nabkl,ablj->nabij", turns, slopes, turns))

        def moment(formula, which, place):
            fields = ensemble(place)
            return np.einsum(formula, *[fields[n] for n in which]) / x.size

        places, h = vectors(0, 1 - found["Distance"], 0), 1e-4

        def slopes(formula, which, second=False):
            ahead, behind = (np.stack(
                [moment(formula, which, places + sign * h * along) for along in np.eye(3)], -1)
                             for sign in (1, -1))
            return (ahead + behind - 2 * moment(formula, which, places)[..., None]
                    ) / h**2 if second else (ahead - behind) / (2 * h)

        def symmetric(tensor):
            return tensor + tensor.swapaxes(1, 2)

        pairs = "nabi,nabj->nij", (0, 0)
        terms = {
            "Production":
            -symmetric(
                np.einsum("nik,njk->nij", moment(*pairs, places), gradient_of(pipe_mean, places))),
            "ViscousDiffusion":
            NU * slopes(*pairs, True).sum(-1), "Dissipation":
            2 * NU * moment("nabik,nabjk->nij", (2, 2), places), "TurbulentTransport":
            -np.einsum("nijkk->nij", slopes("nabi,nabj,nabk->nijk", (0, 0, 0))), "PressureStrain":
            symmetric(moment("nab,nabij->nij", (1, 2), places)), "PressureTransport":
            -symmetric(slopes("nab,nabi->ni", (1, 0))), "Convection":
            -np.einsum("nijk,nk->nij", slopes(*pairs), pipe_mean(*places.T))
        }
        terms["BudgetResidual"] = sum(terms.values()) - 2 * terms["Dissipation"]
        for name, term in terms.items():
            term = term * NU / unit**4
            columns = {
                "uu": term[:, 0, 0], "vv": term[:, 1, 1], "ww": term[:, 2, 2], "uv": -term[:, 0, 1]
            }
            if name not in ("PressureStrain", "Convection", "BudgetResidual"):
                columns[""] = np.einsum("nii->n", term) / 2
            for pair, expected in columns.items():
                np.testing.assert_allclose(found[f"{pair}{name}Plus"], expected,
                                           atol=1e-3 * np.abs(term).max(), err_msg=pair + name)

    def test_taylor_couette_flow_from_any_kind_of_mesh(self):
        axes = [np.linspace(0.5, 1, 25), np.linspace(0, 2 * np.pi, 33), np.linspace(0, 1, 5)]
        r, t, _ = mesh(*map(centres, axes))
        speed = (1 / r - r) / 3

        def ring(points):
            return vectors(3 + points[:, 0] * np.cos(points[:, 1]),
                           -2 + points[:, 0] * np.sin(points[:, 1]), points[:, 2])

        walls = {
            "Viscosity": NU, "PeriodicAxes": "Z", "Walls": "Both", "LowerWallVelocity": [0, 0.5, 0]
        }
        for flow in (pv.FlowSetup(self.grid(axes, True, ur=0 * r, utheta=speed,
                                            uz=0 * r), Geometry="Cylindrical", RadialAxis="X",
                                  AzimuthalAxis="Y", **walls),
                     pv.FlowSetup(
                         source_of(
                             unstructured(
                                 axes, {"U": speed[..., None] * vectors(-np.sin(t), np.cos(t), 0)},
                                 move=ring, dtype=float)), **walls)):
            stress = np.linalg.norm(arrays(output(pv.WallShear(flow)))["WallShearStress"], axis=1)
            np.testing.assert_allclose([stress.min(), stress.max()], [2 * NU / 3, 8 * NU / 3],
                                       rtol=1e-3)
            found = arrays(output(pv.WallProfiles(flow, Half="Lower")))
            np.testing.assert_allclose(found["TotalStressPlus"],
                                       0.25 / (0.5 + found["Distance"])**2, rtol=1e-3)
            with self.messages():
                self.assertLess(values(output(pv.FlowReport(flow)))["StressImbalance"], 1e-3)

    def test_the_nusselt_number_of_an_annulus(self):
        axes = [circle(4), np.linspace(1, 2, 65), circle(8)]
        _, r, _ = mesh(*axes)
        speed = (4 / r - r) / 3
        # Heated by both walls, with a slope of 1 on each. U is taken relative to the inner wall.
        heated = (r - 1) * (r - 2)
        line = np.linspace(1, 2, 100001)
        weights = ((4 / line - line) / 3 - 1) * line
        bulk = np.average((line - 1) * (line - 2), weights=weights)
        for temperature, expected in ((np.log2(r), 1), (heated, -1 / bulk)):
            flow = polar(self.grid(axes, U=vectors(0, 0, speed), T=temperature), Walls="Both",
                         LowerWallVelocity=[0, 0, 1], Diffusivity=NU)
            found = values(output(pv.WallProfiles(flow, Half="Lower")))
            self.assertAlmostEqual(found["Nusselt"] / expected, 1, delta=1e-3)

    def test_the_advice_for_degrees_works(self):
        axes = [circle(4), np.linspace(0, 1, 21), np.degrees(circle(8))]
        _, r, _ = mesh(*axes)
        source = self.grid(axes, U=vectors(1 - r * r, 0, 0.5 * r * (1 - r * r)))
        self.assert_fails(polar(source), "0.0174532925199433 along z", "TransformAllInputVectors",
                          "57.2957795130823")
        active = pv.Calculator(source, Function="U", ResultArrayName="U")
        for data, factor in ((source, 1), (active, 57.2957795130823)):
            radians = pv.Transform(data, TransformAllInputVectors=0)
            radians.Transform.Scale = [1, 1, 0.0174532925199433]
            mended = pv.Calculator(radians, ResultArrayName="U",
                                   Function=f"U_X*iHat + U_Y*jHat + {factor}*U_Z*kHat")
            found = values(output(pv.WallProfiles(polar(mended))))
            self.assertAlmostEqual(found["FrictionVelocity"], (NU * 5**0.5)**0.5, 5)

    def test_a_pipe_has_its_report_its_nusselt_number_and_its_spectra(self):
        axes = [circle(8), np.linspace(0, 1, 41), circle(16)]
        _, r, t = mesh(*axes)
        wave = 0.1 * r**3 * (1 - r * r) * np.cos(3 * t)
        flow = polar(self.grid(axes, U=vectors(2 * (1 - r * r) + wave, 0, 0), T=r**2 - r**4 / 4),
                     Diffusivity=NU)
        profiles = values(output(pv.WallProfiles(flow)))
        self.assertAlmostEqual(profiles["Nusselt"] / (48 / 11), 1, delta=2e-3)
        report = values(output(pv.FlowReport(flow)))
        re_tau = np.sqrt(4 / NU)
        np.testing.assert_allclose(
            [report[name] for name in ("ReTau", "ReBulk", "SkinFriction", "SpanwiseLengthPlus")],
            [re_tau, 2 / NU, 8 * NU, 2 * np.pi * re_tau], rtol=1e-3)
        energy = arrays(output(pv.Spectra(flow, Direction="Spanwise")))["Euu"][0]
        np.testing.assert_allclose(energy[::-1, -4], wave[0, :, 0]**2 / 2, atol=1e-14)

    def test_means_sites_and_surfaces_lie_in_space(self):
        axes = [np.linspace(0, 1, 11), np.linspace(0, 1, 41), np.linspace(0, 2 * np.pi, 65)]
        x, r, t = mesh(*map(centres, axes))
        core = np.exp(-4 * r * r)
        inside = (r > 0.5) & (r < 0.75) & (np.cos(t) > np.cos(np.pi / 4)) & (x < 0.4)
        flow = polar(self.grid(axes, True, U=vectors(1 - r * r, 0, r * core), p=-5.0 * inside),
                     Walls="Keep", PressureLevel="Physical", ReferenceVelocity=1)
        data = output(pv.HomogeneousAverage(flow, Axes="X"))
        np.testing.assert_allclose(
            arrays(data)["U"],
            vectors(1 - r * r, -r * core * np.sin(t), r * core * np.cos(t))[:, :, :1], atol=1e-12)
        np.testing.assert_allclose(
            arrays(output(pv.HomogeneousAverage(flow)))["U"][0, :, 0, 2], (r * core)[0, :, 0],
            atol=1e-12)

        site = arrays(output(pv.CavitationSites(pv.CavitationThreshold(flow)), 1))
        np.testing.assert_allclose(site["Volume"], 0.4 * np.pi / 4 * (0.75**2 - 0.5**2))
        centroid = 2 / 3 * (0.75**3 - 0.5**3) / (0.75**2 - 0.5**2) * np.sinc(0.25)
        np.testing.assert_allclose(site["Centroid"], [[0.2, centroid, 0]], atol=1e-3)
        np.testing.assert_allclose(site["Extent"],
                                   [[0.4, 0.75 - 0.5 * np.sqrt(0.5), 1.5 * np.sqrt(0.5)]])

        # Q is core^2 (1 - 8 r^2).
        tube = output(pv.VortexSurfaces(flow, Normalization="None", Level=np.exp(-0.5) * 0.5))
        _, y, z = places_of(tube).T
        np.testing.assert_allclose(np.hypot(y, z), 0.25, atol=1e-3)
        np.testing.assert_allclose(vtk_to_numpy(tube.GetPointData().GetNormals()),
                                   vectors(0, y, z) / 0.25, atol=5e-3)
        np.testing.assert_allclose(
            vtk_to_numpy(tube.GetPointData().GetArray("U"))[:, 1], -z * np.exp(-0.25), atol=1e-3)

    def test_a_site_is_followed_around_the_axis_and_across_the_period(self):
        axes = [np.linspace(0, 2, 21), np.linspace(0, 1, 17), np.linspace(0, 2 * np.pi, 33)]
        x, r, t = mesh(*map(centres, axes))
        site = (x > 1.2) & (x < 1.5) & (r > 0.5) & (r < 0.75) & (t > 4.7) & (t < 5.5)
        # A step takes it further than its own size, so only the right shift finds it again.
        paths = [
            write_grid(self.folder / f"step{n}.vtr", axes, True, n,
                       U=vectors(0.4, 0,
                                 r * np.pi / 2), p=-5.0 * np.roll(site, (8 * n, 4 * n), (0, 2)))
            for n in range(3)
        ]
        flow = polar(pv.XMLRectilinearGridReader(FileName=paths), Walls="Keep",
                     PressureLevel="Physical", ReferenceVelocity=1)
        threshold = pv.CavitationThreshold(flow)
        first, last = (arrays(output(pv.CavitationSites(threshold), 1, time))["Centroid"][0]
                       for time in (0, 2))
        tracks = arrays(output(pv.CavitationTracks(threshold), 1))
        np.testing.assert_allclose(last[1:], -first[1:])
        np.testing.assert_allclose(tracks["Velocity"], [[0.4, -first[1], -first[2]]])

    def test_sunfluidh_runs_and_polar_names(self):
        faces = [np.linspace(0, 1, 9), np.linspace(0, 2 * np.pi, 9), np.linspace(0, 1, 5)]
        fields = {name: lambda r, t, z, time, turns=name == "V": r * turns for name in "UVWP"}
        path, = sunfluidh_format.write_record(self.folder, "res", faces, fields,
                                              layout=sunfluidh_format.Layout(coordinate_system=1))
        reader = pv.SunfluidhReader(FileName=path)
        with self.warns("(r, theta, z)"):
            for flow in (reader, pv.FlowSetup(reader, Geometry="Cylindrical")):
                np.testing.assert_allclose(
                    arrays(output(pv.StrainInvariants(flow)))["Q"], 1, rtol=1e-5)
        r = mesh(*faces)[0]
        box = self.grid(faces, U=vectors(0, r, 0), ur=0 * r, utheta=r)
        with self.warns("'utheta'", "Geometry"):
            output(pv.FlowSetup(box))
        output(pv.FlowSetup(box, Geometry="Cartesian"))
        self.assert_fails(pv.FlowSetup(box, Geometry="Cylindrical"), "RadialAxis")


class Ranks(Case):

    def test_three_ranks_give_the_serial_results(self):
        write_wavy_case(self.folder)
        write_pipe(self.folder / "pipe.vtr", np.linspace(0, 1, 25))
        with self.messages() as text:
            serial = curved_stages(self.folder)
        self.assertNotIn("ERROR", text())
        results, printed = on_ranks(3, curved_stages, str(self.folder))
        self.assertNotIn("ERR", printed)
        for label, whole in serial.items():
            with self.subTest(stage=label):
                assert_pieces_match([result[label] for result in results], whole)

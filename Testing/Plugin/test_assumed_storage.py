"""Fields as other programs store them: each gives the right number, or advice that leads to it."""
import collections
import itertools
import re
import sys

import numpy as np
from scipy.io import netcdf_file
from vtkmodules.util.numpy_support import vtk_to_numpy

from flows import DNS, channel_setup, dns_re_tau, dns_slots, stretched
from support import (Case, arrays, centres, mesh, on_ranks, output, pv, values, vectors, write_grid)

DX, DZ = np.pi / 16, np.pi / 24
X, Y, Z = DX * np.arange(32), stretched(33), DZ * np.arange(24)
NU, RE_TAU = 0.005, 20  # the wall slope is 2


def flow(x, y, z):
    """A divergence-free channel flow between y = 0 and 2."""
    s, b = y - 1, y * (2 - y)
    waves = np.cos(x + 0.3) + np.cos(2 * z + 1) + np.cos(x + 2 * z)
    return vectors(b - 0.2 * s * b * np.sin(x + 0.3), -0.05 * b * b * waves,
                   -0.1 * s * b * (np.sin(2 * z + 1) + np.sin(x + 2 * z)))


def pressure(x, y, z):
    return 0.02 * np.cos(x) * (1 + (y - 1)**2) + 0.01 * np.sin(2 * z + x)


def exact_q(*points):
    steps = 1e-5 * np.eye(3)
    ahead, behind = (np.stack([flow(*map(move, points, step)) for step in steps], -1)
                     for move in (np.add, np.subtract))
    gradient = (ahead - behind) / 2e-5
    return -np.einsum("...ij,...ji", gradient, gradient) / 2


POINTS = mesh(X, Y, Z)
U, P, Q = flow(*POINTS), pressure(*POINTS), exact_q(*POINTS)
UU_PLUS = U[..., 0].var(axis=(0, 2)).max() / (2 * NU)
P_RMS_PLUS = P.std(axis=(0, 2)).max() / (2 * NU)


def scalars(velocity):
    return {name: velocity[..., n].copy() for n, name in enumerate("uvw")}


def result(stage, name):
    data = output(stage)
    return {**values(data), **arrays(data)}[name]


def with_halos(line, below, above):
    return (line[1] - line[0]) * np.arange(-below, len(line) + above)


def formula_in(text):
    return re.search(r"the formula (.*Hat)", text)[1]


def mended_and_named(path):
    setup = channel_setup(pv.XMLRectilinearGridReader(FileName=path))
    output(pv.WallShear(setup))
    data = output(setup)
    return data.GetExtent(), arrays(data)["U"], arrays(data)["ReynoldsStress"]


class Storage(Case):

    def channel(self, axes=(X, Y, Z), settings=None, **fields):
        return channel_setup(self.grid(axes, **fields), **settings or {})

    def said(self, stage):
        with self.messages() as text:
            output(stage)
        return text()

    def assert_q(self, setup, expected=Q):
        np.testing.assert_allclose(result(pv.StrainInvariants(setup), "Q"), expected,
                                   atol=0.01 * np.abs(Q).max())

    def netcdf(self, lines, **variables):
        path = str(self.folder / "flow.nc")
        with netcdf_file(path, "w") as file:
            for name, line in lines.items():
                file.createDimension(name, len(line))
                file.createVariable(name, "d", (name,))[:] = line
            for name, (dimensions, field) in variables.items():
                file.createVariable(name, "d", dimensions.split())[:] = field
        return path


class Periods(Storage):

    def test_halos_are_named_with_the_subset_that_drops_them(self):
        for below, above, cells in ((1, 1, False), (3, 4, False), (0, 1, True), (2, 2, True)):
            x = with_halos(X, below, above + cells)
            axes = [x, Y, with_halos(Z, 0, cells)]
            source = self.grid(axes, cells, U=flow(*mesh(*(map(centres, axes) if cells else axes))))
            text = self.said(channel_setup(source))
            voi = re.search(r"halo.*VOI along x is (\d+) to (\d+)", text)
            subset = pv.ExtractSubset(source, VOI=[int(voi[1]), int(voi[2]), 0, 32, 0, 23 + cells])
            np.testing.assert_allclose(result(channel_setup(subset), "Period"),
                                       [2 * np.pi, 0, np.pi])

    def test_a_period_that_is_one_step_off_is_named_with_the_right_one(self):
        for x, period in ((X, X[-1]), (with_halos(X, 0, 1), 33 * DX)):
            source = self.grid([x, Y, Z], U=flow(*mesh(x, Y, Z)))
            text = self.said(channel_setup(source, Period=[period, 0, 0]))
            advised = float(re.search(r"Period.*(?:Period|it) to ([\d.]+), or to 0", text)[1])
            self.assertAlmostEqual(advised, 2 * np.pi)
            self.assert_q(channel_setup(source, Period=[advised, 0, 0]), exact_q(*mesh(x, Y, Z)))

    def test_a_cut_out_is_not_periodic(self):
        for x in (X[:30], X[:12], X[:22] - X[21] / 2 - 0.3):
            source = self.grid([x, Y, Z], U=flow(*mesh(x, Y, Z)))
            with self.warns("not periodic along x", "PeriodicAxes"):
                output(channel_setup(source))
            self.assert_q(channel_setup(source, PeriodicAxes="Z"), exact_q(*mesh(x, Y, Z)))

    def test_coarse_turbulence_is_periodic_from_any_plane_on_but_no_part_of_it_is(self):
        coarse = np.moveaxis(dns_slots()[:3, :, ::2, ::2], 0, -1)
        for shift, count in itertools.product((0, 5, 13), (28, 19)):
            velocity = np.roll(coarse, shift, axis=1)[:, :count].copy()
            source = self.grid([np.arange(n) + 0.5 for n in velocity.shape[2::-1]], U=velocity)
            text = self.said(pv.FlowSetup(source, PeriodicAxes="XY"))
            self.assertEqual(re.findall("not periodic along (.)", text), ["y"] * (count < 28))

    def test_several_waves_a_symmetric_flow_and_noise_are_periodic(self):
        faces = [with_halos(X, 0, 1), Y, with_halos(Z, 0, 1)]
        x, y, z = mesh(*map(centres, faces))
        noise = np.random.default_rng(2).normal(size=x.shape)
        for wave in (np.sin(4 * x), np.cos(x), np.cos(8 * x + 2 * z), np.exp(9 * np.cos(x) - 9),
                     np.maximum(0, -np.cos(x))**4, noise):
            source = self.grid(faces, True, U=vectors(y * (2 - y), 0, 0.1 * wave * y * (2 - y)))
            np.testing.assert_allclose(result(channel_setup(source), "Period"),
                                       [2 * np.pi, 0, np.pi])


class Components(Storage):

    def test_other_orders_are_named_with_the_setting_that_mends_them(self):
        for order in list(itertools.permutations(range(3)))[1:]:
            source = self.grid([X, Y, Z], **scalars(U[..., order]))
            text = self.said(channel_setup(source))
            advice = dict(re.findall(r"(Velocity[XYZ]) to '(\w)'", text))
            np.testing.assert_array_equal(result(channel_setup(source, **advice), "Velocity"), U)

    def test_a_vector_or_a_reversed_component_gets_a_formula(self):
        for fields in ({"U [m/s]": U[..., ::-1].copy()}, scalars(U * [1, -1, 1])):
            source = self.grid([X, Y, Z], **fields)
            mended = pv.Calculator(source, Function=formula_in(self.said(channel_setup(source))))
            self.assert_q(channel_setup(mended, Velocity="Result"))

    def test_the_stream_of_a_deviation(self):
        x, y, _ = POINTS
        source = self.grid([X, Y, Z], U=vectors(0, 0, 0.1 * y * (2 - y) * np.cos(x)))
        with self.warns("along z", "Streamwise"):
            output(channel_setup(source, BaseFlow="Poiseuille"))
        found = result(channel_setup(source, BaseFlow="Poiseuille", Streamwise="Z"), "Velocity")
        self.assertAlmostEqual(found[..., 2].max(), 1.1)

    def test_a_moved_grid_keeps_its_walls_and_a_scaled_one_warns(self):
        for centering in ("Points", "Cells"):
            reader = pv.CouetteReader(FileName=DNS, Centering=centering, Arrays=["Velocity"])
            before = values(output(reader))
            moved = pv.Transform(reader)
            moved.Transform.Translate = [3, -0.5, -1]
            setup = pv.FlowSetup(moved, Velocity="Velocity")
            np.testing.assert_allclose(result(setup, "WallPositions")[4:],
                                       before["WallPositions"][4:] - 1, atol=1e-6)
            np.testing.assert_allclose(result(setup, "Period"), before["Period"])
            np.testing.assert_allclose(result(pv.WallUnits(setup), "ReTau"), dns_re_tau(), 0.01)
        moved.Transform.Scale = [1, 1, 0.5]
        with self.warns("Along z", "Transform", "Walls"):
            output(setup)


class Missing(Storage):

    def test_fill_values_become_nan(self):
        hole = np.zeros(P.shape, bool)
        hole[4:7, 12:15, 5:8] = True
        for filler, kind in ((-9999, float), (1e20, np.float32), (-999.9, np.float32),
                             (9.96921e36, float), (-12345, float)):
            fields = {name: np.where(hole, filler, field).astype(kind)
                      for name, field in {**scalars(U), "p": P}.items()}
            with self.warns("fill value", "'u', 'v', 'w', 'p'"):
                found = arrays(output(self.channel(**fields)))
            np.testing.assert_allclose(found["p"], np.where(hole, np.nan, P), atol=1e-7)
            np.testing.assert_allclose(found["Velocity"], np.where(hole[..., None], np.nan, U),
                                       atol=1e-7)
            output(self.channel(Solid=1.0 * hole, **fields))
        with self.warns("-999 in 'T'"):
            found = result(self.channel(U=U, T=np.where(hole, -999, 300 + P)), "T")
        np.testing.assert_array_equal(np.isnan(found), hole)

    def test_patches_of_zeros_are_lost_vectors(self):
        for depth, (j, i) in itertools.product((1, 24), ((1, 2), (2, 1), (3, 3), (5, 12))):
            lost = np.zeros((depth, 33, 32), bool)
            lost[depth // 2:depth // 2 + 2, 12:12 + j, 7:7 + i] = True
            axes, zeros = [X, Y, Z[:depth]], np.where(lost[..., None], 0, U[:depth])
            with self.warns("exactly zero", "Valid", "Mask"):
                output(pv.FlowSetup(self.grid(axes, U=zeros)))
        found = result(pv.FlowSetup(self.grid(axes, U=zeros, ok=1.0 - lost), Valid="ok"), "U")
        np.testing.assert_array_equal(found, np.where(lost[..., None], np.nan, U))

    def test_a_smooth_zero_is_no_lost_vector(self):
        line = np.arange(-8, 9) / 8
        x, y, _ = mesh(line, line, [0])
        for velocity in (vectors(x * x + y * y, 0, 0), vectors(-y, x, 0), vectors(y * y, 0, 0),
                         vectors(np.maximum(np.hypot(x, y) - 0.3, 0), 0, 0)):
            np.testing.assert_array_equal(
                result(pv.FlowSetup(self.grid([line, line, [0]], U=velocity)), "U"), velocity)

    def test_a_hot_wall_and_a_lid_are_no_fill_values(self):
        lid = 1.0 * (POINTS[1] == 2)
        found = arrays(output(pv.FlowSetup(
            self.grid([X, Y, Z], U=vectors(100 * lid + 0.1 * P, 0, 0), T=1000 * lid + P))))
        self.assertEqual((found["U"].max().round(), found["T"].max().round()), (100, 1000))

    def test_flagged_vectors_become_nan(self):
        plane, stored = [X, Y, Z[:1]], U[:1] * [1, 1, 0]
        lost = (np.random.default_rng(0).random(stored.shape[:3]) < 0.03) & (stored[..., 0] > 0.2)
        zeros = np.where(lost[..., None], 0, stored)
        for name, flag in (("isValid", 1.0 - lost), ("outliers", lost.astype(np.uint8)),
                           ("CHC", 1.0 - 2 * lost), ("flags", 1.0 * lost)):
            with self.warns(f"'{name}'", "not measured"):
                found = result(pv.FlowSetup(self.grid(plane, U=zeros, **{name: flag})), "U")
            np.testing.assert_array_equal(found, np.where(lost[..., None], np.nan, stored))
        with self.warns("exactly zero", "isValid"):
            output(pv.FlowSetup(self.grid(plane, U=zeros)))
        with self.warns("'kind'", "no solid"):
            output(pv.FlowSetup(self.grid(plane, U=stored, kind=1.0 + lost), Mask="kind"))
        signed = pv.FlowSetup(self.grid(plane, U=zeros, Status=1.0 - 2 * lost), Mask="Status")
        np.testing.assert_array_equal(result(signed, "Fluid"), ~lost)


class Arrays(Storage):

    def test_a_varying_property_is_named_by_the_stages_that_it_would_change(self):
        bump = (POINTS[1] * (2 - POINTS[1]))**2
        stages = {
            "Q": pv.StrainInvariants, "units": pv.WallUnits, "profiles": pv.WallProfiles,
            "dissipation": lambda setup: pv.StrainInvariants(setup, Outputs=["Dissipation"])
        }
        for name, field, changed in (("rho", 1 + 0.1 * bump, "profiles dissipation"),
                                     ("alpha.water", bump, "units profiles dissipation"),
                                     ("nut", NU * bump, "dissipation"),
                                     ("muT", NU * (1 + bump), "units profiles dissipation"),
                                     ("k [m2/s2]", 0.01 * bump, ""),
                                     ("rho", 998 + bump, ""), ("nut", NU * bump / 1000, ""),
                                     ("mu", NU + 0 * bump, "")):
            setup = self.channel(U=U, **{name: field})
            for stage, make in stages.items():
                self.assertEqual(self.said(make(setup)).count(f"'{name}'"),
                                 stage in changed.split(), (name, stage))
        modelled = self.channel(settings={"FrictionVelocity": 0.1}, U=U, nut=NU * (1 + bump))
        self.assertAlmostEqual(result(pv.WallUnits(modelled), "ReTau"), RE_TAU)
        self.assertEqual(result(self.channel(U=U, rho=1 + bump), "PressureLevel"), 2)

    def test_a_stress_is_put_in_order_by_its_names_or_its_values(self):
        y = POINTS[1]
        stress = vectors(4, 1, 2, y - 1, 0, 0) * 0.01 * (y * (2 - y))[..., None]**2
        mean = vectors(y * (2 - y), 0, 0)
        for order in ([0, 3, 5, 1, 4, 2], [0, 3, 1, 5, 4, 2]):
            with self.warns("'ReynoldsStress'", "order XX XY"):
                found = result(self.channel(UMean=mean, ReynoldsStress=stress[..., order]),
                               "ReynoldsStress")
            np.testing.assert_array_equal(found, stress)
        with self.warns("negative variances"):
            output(self.channel(UMean=mean, ReynoldsStress=-stress))
        # Voigt's order gives possible values too, so only the names can tell.
        path = self.folder / "labelled.vtr"
        write_grid(path, [X, Y, Z], UMean=mean, ReynoldsStress=stress[..., [0, 1, 2, 4, 5, 3]])
        names = " ".join(f'ComponentName{n}="{name}"'
                         for n, name in enumerate("uu vv ww vw uw uv".split()))
        path.write_text(path.read_text().replace('Name="Reyn', f'{names} Name="Reyn'))
        reader = pv.XMLRectilinearGridReader(FileName=str(path))
        for source in (reader, pv.MergeBlocks(reader)):
            np.testing.assert_array_equal(result(channel_setup(source), "ReynoldsStress"), stress)

    def test_units_in_names(self):
        for fields, settings in (({"U [m/s]": U, "p [m2/s2]": P}, {"Density": 998}),
                                 ({"Velocity (m s-1)": U, "p Pa": 1.2 * P}, {"Density": 1.2}),
                                 ({"U": U, "p": P, "p (rms)": 0 * P}, {})):
            table = pv.WallProfiles(self.channel(settings=settings, **fields))
            self.assertAlmostEqual(result(table, "PressureRmsPlus").max(), P_RMS_PLUS)
        with self.warns("pascals", "Density"):
            output(pv.WallProfiles(self.channel(U=U, **{"p [Pa]": 1.2 * P})))

    def test_lattice_and_hydrostatic_pressures_are_over_density(self):
        _, y, z = POINTS
        for speed, level in ((0.01, 1 / 3), (0.1, 9.81 * (2 - y)), (0.1, -9.81 * y * (1 + y / 9))):
            setup = self.channel(settings={"Viscosity": speed * NU}, U=speed * U,
                                 p=level + speed**2 * P)
            self.assertAlmostEqual(
                result(pv.WallProfiles(setup), "PressureRmsPlus").max(), P_RMS_PLUS)
        output(pv.WallUnits(self.channel(U=U, p=P - 9.81 * z)))
        with self.warns("Density"):
            output(pv.WallUnits(self.channel(U=U, p=998 * (P - 9.81 * y))))

    def test_the_extremes_of_cp_in_time_are_coefficients(self):
        files = [write_grid(self.folder / f"{n}.vtr", [X, Y, Z], False, n, Cp=P * (n + 1))
                 for n in range(2)]
        reader = pv.XMLRectilinearGridReader(FileName=files)
        for source in (reader, pv.FlowSetup(reader)):
            extremes = pv.FlowSetup(pv.TemporalStatistics(source))
            for name, least in (("Cp_maximum", P.min()), ("Cp_minimum", 2 * P.min())):
                stage = pv.CavitationThreshold(extremes, Pressure=["POINTS", name])
                self.assertAlmostEqual(result(stage, "MinimumCp"), least)

    def test_weak_rolls_stored_as_floats_have_their_vortices(self):
        axes = [4 * X[:4], 1 - np.cos(np.pi * np.arange(257) / 256), Z]
        _, y, z = mesh(*axes)
        s, b = y - 1, y * (2 - y)
        q = 4 * b * b * ((1 - 3 * s * s) * np.sin(2 * z)**2 - 4 * s * s * np.cos(2 * z)**2)
        share = np.average((q > 1).mean(axis=(0, 2)), weights=np.gradient(axes[1]))
        for size in (0.02, 0.002):
            rolls = vectors(b, size * b * b * np.cos(2 * z), 2 * size * s * b * np.sin(2 * z))
            stage = pv.VortexSurfaces(self.channel(axes, U=rolls.astype(np.float32)),
                                      Normalization="None", Level=size**2)
            self.assertAlmostEqual(result(stage, "VolumeFraction") / share, 1, delta=0.02)


class Files(Storage):

    def test_netcdf_with_a_dimension_of_length_1(self):
        x, y, _ = mesh(X, X, [0])
        path = self.netcdf(dict(x=X, y=X, z=[0.5]), u=("z y x", np.sin(x) * np.cos(y)),
                           v=("z y x", -np.cos(x) * np.sin(y)))
        setup = pv.FlowSetup(pv.NetCDFReader(FileName=[path]), PeriodicAxes="XY")
        self.assertAlmostEqual(result(pv.StrainInvariants(setup), "Q").max(), 1, places=3)
        np.testing.assert_allclose(output(setup).GetBounds(), [0, X[-1], 0, X[-1], 0.5, 0.5])

    def test_netcdf_with_each_component_on_its_own_dimensions(self):
        faces = np.arange(17) / 8
        z = mesh(X, Z, centres(faces))[2]
        path = self.netcdf(dict(x=X + DX / 2, xh=X, y=Z + DZ / 2, yh=Z, z=centres(faces), zh=faces),
                           u=("z y xh", z * (2 - z)), v=("z yh x", 0 * z), w=("zh y x", 0))
        settings = dict(Viscosity=NU, PeriodicAxes="XY", WallNormal="Z", Walls="Both",
                        WallPositions=[0, 2], Staggering="Lower Faces")
        self.assert_fails(pv.FlowSetup(pv.NetCDFReader(FileName=[path]), **settings),
                          "Extract Subset", "Append Attributes")
        parts = [pv.ExtractSubset(pv.NetCDFReader(FileName=[path], Dimensions=dimensions),
                                  VOI=[0, 31, 0, 23, 0, 15])
                 for dimensions in ("(z, y, xh)", "(z, yh, x)", "(zh, y, x)")]
        setup = pv.FlowSetup(pv.AppendAttributes(Input=parts), **settings)
        self.assertAlmostEqual(result(pv.WallUnits(setup), "ReTau"), RE_TAU)

    def test_tecplot_with_units_in_the_names_of_its_coordinates(self):
        path = self.folder / "frame.dat"
        path.write_text('VARIABLES="X mm", "Y mm", "U m/s", "V m/s"\nZONE I=4, J=3, F=POINT\n' +
                        "".join(f"{i} {2 * j} {j} 0\n" for j in range(3) for i in range(4)))
        reader = pv.TecplotReader(FileNames=[str(path)])
        placed = pv.Calculator(reader, CoordinateResults=1,
                               Function=formula_in(self.said(pv.FlowSetup(reader))))
        data = output(pv.FlowSetup(placed))
        self.assertEqual(data.GetBounds(), (0, 3, 0, 4, 0, 0))
        np.testing.assert_array_equal(vtk_to_numpy(data.GetPointData().GetVectors())[:, 0],
                                      np.repeat([0, 1, 2], 4))


class Ranks(Storage):

    def test_three_ranks_mend_and_name_the_same(self):
        axes = [with_halos(X, 1, 1), Y, Z]
        velocity = flow(*mesh(*axes))
        lost = np.zeros(velocity.shape, bool)
        lost[20, 5:9, 17] = True
        stress = vectors(4, 1, 2, -1, 0, 0) + 0 * velocity[..., :1]
        path = write_grid(self.folder / "odd.vtr", axes,
                          U=np.where(lost, -9999, velocity)[..., ::-1].copy(),
                          ReynoldsStress=stress[..., [0, 3, 5, 1, 4, 2]], rho=1 + mesh(*axes)[1])
        pieces, text = on_ranks(3, mended_and_named, path)
        for words in ("VOI along x is 1 to 32", "U_Z*iHat+U_Y*jHat+U_X*kHat", "-9999 in 'U'",
                      "XX XY XZ YY YZ ZZ", "'rho'"):
            self.assertEqual(text.count(words), 1, text)
        for extent, found, ordered in pieces:
            box = tuple(slice(extent[2 * n], extent[2 * n + 1] + 1) for n in (2, 1, 0))
            np.testing.assert_array_equal(found, np.where(lost, np.nan, velocity)[box][..., ::-1])
            np.testing.assert_array_equal(ordered, stress[box])


def spoiled(kind, random):
    """The x axis, the stored fields, the true wall viscosity, and what a message must be about."""
    x, fields, viscosity = X, {}, NU
    amount = 10**random.uniform(-3.5, -0.5)
    if kind in ("halo", "cut-out"):
        x = (with_halos(X, *random.integers(1, 4, 2)) if kind == "halo" else
             X[:-random.integers(1, 16)])
    points = mesh(x, Y, Z)
    velocity, level = flow(*points), amount if kind == "level" else 0
    lost = (random.random(points[0].shape) < amount / 4) & (velocity[..., 0] > 0.2)
    if kind == "order":
        velocity = velocity[..., list(itertools.permutations(range(3)))[random.integers(1, 6)]]
    elif kind == "sign":
        velocity[..., random.integers(1, 3)] *= -1
    elif kind == "staggering":
        steps = (DX, np.gradient(Y)[:, None], DZ)
        side = random.choice([-0.5, 0.5])
        velocity = vectors(*(flow(*(p + side * steps[c] * (a == c)
                                    for a, p in enumerate(points)))[..., c] for c in range(3)))
    elif kind == "fill":
        velocity[lost] = random.choice([-9999, 1e20, -999, 1e10, -10**random.uniform(1.5, 6)])
    elif kind in ("flag", "zeros"):
        velocity[lost] = 0
        fields = {"valid": 1.0 - lost} if kind == "flag" else {}
    elif kind == "viscosity":
        fields, viscosity = {"nu": NU * (1 + amount * (points[1] - 1)**4)}, NU * (1 + amount)
    about = {
        "halo": "halo", "cut-out": "not periodic", "order": "swapped", "sign": "reversed",
        "staggering": "Staggering", "fill": "fill value", "flag": "'valid'",
        "zeros": "exactly zero", "viscosity": "'nu'", "level": "ReferencePressureFrom"
    }[kind]
    return x, {"U": velocity.copy(), "p": pressure(*points) + level, **fields}, viscosity, about


class Seeded(Storage):

    def test_each_result_is_within_1_per_cent_or_its_cause_is_named(self):
        random = np.random.default_rng(22)
        counts = collections.Counter()
        for kind in 4 * ("halo", "cut-out", "order", "sign", "staggering", "fill", "flag", "zeros",
                         "viscosity", "level"):
            x, fields, viscosity, about = spoiled(kind, random)
            setup = self.channel([x, Y, Z], **fields)
            before = self.said(setup)
            stages = [setup.Input, setup]
            for make, name, exact in (
                    (pv.StrainInvariants, "Q", exact_q(*mesh(x, Y, Z))),
                    (pv.WallUnits, "ReTau", np.sqrt(2 / viscosity)),
                    (pv.WallProfiles, "uuPlus", UU_PLUS * NU / viscosity),
                    (pv.CavitationThreshold, "MinimumCp", 2 * P.min())):
                stages.append(make(setup))
                with self.messages() as text:
                    data = output(stages[-1])
                found = {**values(data), **arrays(data)}.get(name, np.inf)
                error = np.nanmax(np.abs((np.max(found) if name == "uuPlus" else found) - exact))
                right = error <= 0.01 * np.abs(exact).max()
                verdict = "right" if right else "named" if about in before + text() else "silent"
                counts[verdict] += 1
                self.assertNotEqual(verdict, "silent", (kind, name, error, before, text()))
            for stage in stages[::-1]:
                pv.Delete(stage)
        print(f"\n{counts['right']} results within 1 %, {counts['named']} with their cause named, "
              f"{counts['silent']} wrong in silence", file=sys.__stderr__)
        self.assertGreater(min(counts["right"], counts["named"]), 20)

    def test_the_right_flow_is_quiet_in_any_orientation_and_units(self):
        random = np.random.default_rng(23)
        for order in itertools.permutations(range(3)):
            length, speed = 10**random.uniform(-3, 3, 2)
            turn = [2 - order[2], 2 - order[1], 2 - order[0]]
            kind = random.choice([np.float32, np.float64])
            source = self.grid([length * (X, Y, Z)[n] for n in order],
                               U=(speed * U).transpose(*turn, 3)[..., order].astype(kind),
                               p=(speed**2 * P).transpose(turn).astype(kind))
            normal = "XYZ"[order.index(1)]
            setup = pv.FlowSetup(source, Viscosity=NU * length * speed, WallNormal=normal,
                                 Walls="Both", PeriodicAxes="XYZ".replace(normal, ""))
            self.assertAlmostEqual(result(pv.WallUnits(setup), "ReTau"), RE_TAU, places=3)
            self.assertAlmostEqual(result(pv.WallProfiles(setup), "uuPlus").max(), UU_PLUS, 4)
            threshold = pv.CavitationThreshold(setup, DynamicPressure=speed**2 / 2)
            self.assertAlmostEqual(result(threshold, "MinimumCp"), 2 * P.min(), places=6)

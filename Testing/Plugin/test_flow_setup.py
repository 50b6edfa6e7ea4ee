"""FlowSetup's velocity, walls, periods and outer lengths, against closed forms."""
import itertools

import numpy as np

from flows import channel, channel_setup, stretched
from support import (Case, arrays, centres, coordinates, mesh, output, pv, values, vectors,
                     write_grid)

X, Y, Z = np.linspace(0, 2 * np.pi, 13), stretched(25), np.linspace(0, np.pi, 9)
CENTRES = [centres(axis) for axis in (X, Y, Z)]
RE_TAU = 20  # a wall slope of 2, and a viscosity of 0.005


def result(stage, name):
    return values(output(stage))[name]


def scalars(velocity, names="uvw"):
    return {name: velocity[..., n].copy() for n, name in enumerate(names)}


def parabola(*axes):
    y = mesh(*axes)[1]
    return vectors(y * (2 - y), 0, 0)


def reichardt(y):
    return np.log(1 + 0.41 * y) / 0.41 + 7.8 * (1 - np.exp(-y / 11) - y / 11 * np.exp(-y / 3))


def on_faces():
    """u and v on all faces, from a stream function, so that each cell's fluxes cancel."""
    x, y, z = mesh(X, Y, CENTRES[2])
    stream = y**2 - y**3 / 3 + 0.1 * np.sin(2 * x + 2 * z) * (y * (2 - y))**2
    return np.diff(stream, axis=1) / np.diff(y, axis=1), -np.diff(stream, axis=2) / np.diff(
        x, axis=2)


class Velocity(Case):

    def test_scalars_are_joined_under_their_usual_names(self):
        velocity = channel(X, Y, Z)
        for names in ("uvw", "UVW", ("ux", "uy", "uz"), ("Velocity_X", "Velocity_Y", "Velocity_Z"),
                      ("x_velocity", "y_velocity", "z_velocity"), ("u1", "u2", "u3")):
            source = self.grid([X, Y, Z], Vorticity=2 * velocity, **scalars(velocity, names))
            np.testing.assert_array_equal(
                arrays(output(channel_setup(source)))["Velocity"], velocity)
        odd = self.grid([X, Y, Z], **scalars(velocity, "abc"))
        setup = channel_setup(odd, VelocityX="a", VelocityY="b", VelocityZ="c")
        self.assertAlmostEqual(result(pv.WallUnits(setup), "ReTau"), RE_TAU)
        self.assert_fails(pv.StrainInvariants(odd), "Velocity", "FlowSetup")

    def test_only_a_flat_grid_may_have_two(self):
        flat = channel(X, Y, Z[:1])
        found = arrays(output(pv.FlowSetup(self.grid([X, Y, Z[:1]], **scalars(flat, "uv")))))
        np.testing.assert_array_equal(found["Velocity"], flat * [1, 1, 0])
        self.assert_fails(pv.FlowSetup(self.grid([X, Y, Z], **scalars(channel(X, Y, Z), "uv"))),
                          "VelocityZ")

    def test_staggered_components_are_averaged(self):
        u, v = on_faces()
        expected = vectors((u[..., 1:] + u[..., :-1]) / 2, (v[:, 1:] + v[:, :-1]) / 2, 0)
        parts = {"Upper Faces": slice(1, None), "Lower Faces": slice(-1)}
        for (name, part), cells in itertools.product(parts.items(), (False, True)):
            source = self.grid([X, Y, Z] if cells else CENTRES, cells,
                               U=vectors(u[..., part], v[:, part], 0))
            setup = channel_setup(source, WallPositions=[0, 2], Staggering=name)
            np.testing.assert_allclose(arrays(output(setup))["Velocity"], expected, atol=1e-14)
            self.assertAlmostEqual(
                result(pv.WallProfiles(setup), "BulkVelocityPlus") *
                result(pv.WallUnits(setup), "FrictionVelocity"), 2 / 3, places=9)
            with self.warns(f"Set Staggering to '{name}'"):
                output(channel_setup(source, WallPositions=[0, 2]))

    def test_base_flows(self):
        y = mesh(X, Y, Z)[1]
        deviation = channel(X, Y, Z) - parabola(X, Y, Z)
        source = self.grid([X, Y, Z], U=deviation)
        walls = {"LowerWallVelocity": [-1, 0, 0], "UpperWallVelocity": [3, 0, 0]}
        couette = channel_setup(source, BaseFlow="Couette", **walls)
        np.testing.assert_allclose(
            arrays(output(couette))["Velocity"], deviation + vectors(2 * y - 1, 0, 0), atol=1e-14)
        self.assertAlmostEqual(result(pv.WallUnits(couette), "ReTau"), RE_TAU)
        poiseuille = channel_setup(source, BaseFlow="Poiseuille", BaseFlowVelocity=4)
        self.assertAlmostEqual(result(pv.WallUnits(poiseuille), "ReTau"), 2 * RE_TAU)
        with self.warns("BaseFlow"):
            output(pv.WallUnits(channel_setup(source, **walls)))
        self.assert_fails(channel_setup(source, BaseFlow="Couette"), "BaseFlow",
                          "UpperWallVelocity")

    def test_centering_keeps_the_samples(self):
        for cells, centering in ((False, "Cells"), (True, "Points")):
            velocity = channel(*CENTRES) if cells else channel(X, Y, Z)
            source = self.grid([X, Y, Z], cells, U=velocity)
            kept, moved = channel_setup(source), channel_setup(source, Centering=centering)
            holder = output(moved).GetPointData() if cells else output(moved).GetCellData()
            self.assertTrue(holder.HasArray("U"))
            np.testing.assert_array_equal(arrays(output(moved))["U"], velocity)
            for make, name in ((pv.StrainInvariants, "Q"), (pv.WallProfiles, "uvPlus"),
                               (pv.WallUnits, "YPlus")):
                np.testing.assert_allclose(*(arrays(output(make(s)))[name] for s in (moved, kept)),
                                           atol=1e-12)

    def test_interpolated_data_is_not_taken_in_silence(self):
        converted = pv.PointDatatoCellData(self.grid([X, Y, Z], U=channel(X, Y, Z)))
        with self.warns("'U' was interpolated", "Centering"):
            output(pv.WallUnits(channel_setup(converted)))


class Walls(Case):

    def test_points_at_cell_centres(self):
        source = self.grid(CENTRES, U=channel(*CENTRES))
        np.testing.assert_allclose(
            result(channel_setup(source, WallPositions=[0, 2]), "CellFacesY"), Y, atol=1e-12)
        with self.warns("wall in y is put at", "WallPositions"):
            found = values(output(pv.WallUnits(channel_setup(source))))
        self.assertAlmostEqual(found["ReTau"] / RE_TAU, 1, delta=2e-3)
        self.assertIn("WallPositions", found["Assumed"])
        self.assert_fails(channel_setup(source, WallPositions=[3, 4]), "WallPositions")

    def test_gauss_points_and_moving_walls(self):
        for count in (32, 33):
            y = 1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)
            source = self.grid([X, y, Z], U=channel(X, y, Z) + [5, 0, 0])
            walls = {"LowerWallVelocity": [5, 0, 0], "UpperWallVelocity": [5, 0, 0]}
            with self.warns("WallPositions"):
                self.assertAlmostEqual(
                    result(pv.WallUnits(channel_setup(source, **walls)), "ReTau"), RE_TAU, places=3)
            given = channel_setup(source, WallPositions=[0, 2], **walls)
            self.assertAlmostEqual(result(pv.WallUnits(given), "ReTau"), RE_TAU)
            self.assertGreater(np.diff(result(given, "CellFacesY"), 2)[:8].min(), 0)

    def test_the_guard_names_the_cause_and_its_advice_works(self):
        for first in (5, 8, 30):
            y = np.arange(0, 1001, first) / 1000
            source = self.grid([X, y, Z], U=vectors(reichardt(1000 * mesh(X, y, Z)[1]), 0, 0))
            settings = {"Viscosity": 1e-3, "Walls": "Lower"}
            with self.warns("does not resolve", "FrictionVelocity"):
                output(pv.WallProfiles(channel_setup(source, **settings)))
            given = channel_setup(source, FrictionVelocity=1, **settings)
            for make in (pv.WallProfiles, pv.WallUnits, pv.WallShear):
                found = {**values(output(make(given))), **arrays(output(make(given)))}
                np.testing.assert_allclose(found["FrictionVelocity"], 1)
        with self.warns("moves at (5, 0, 0)", "LowerWallVelocity"):
            output(
                pv.WallUnits(channel_setup(self.grid([X, Y, Z], U=parabola(X, Y, Z) + [5, 0, 0]))))
        with self.warns("beyond it", "WallPositions"):
            output(
                pv.WallUnits(
                    channel_setup(self.grid(CENTRES, U=parabola(*CENTRES)),
                                  WallPositions=[0.006, 1.994])))

    def test_solid_layers_and_ghost_points_beyond_the_walls(self):
        y = np.arange(-1.5, 12) / 5
        inside = np.broadcast_to(np.abs(mesh(X, y, Z)[1] - 1) < 1, (9, 14, 13))
        velocity = np.where(inside[..., None], vectors(2 * mesh(X, y, Z)[1], 0, 0), np.nan)
        for arrays_, settings in (({"Fluid": 1.0 * inside}, {}), ({"Solid": 1.0 - inside}, {}),
                                  ({"body":
                                    1.0 - inside}, {"Mask":
                                                    "body"}), ({}, {"WallPositions": [0, 2]})):
            setup = channel_setup(self.grid([X, y, Z], U=velocity, **arrays_),
                                  UpperWallVelocity=[4, 0, 0], **settings)
            lower_half = pv.ExtractSubset(setup, VOI=[0, 12, 0, 6, 0, 8])
            for stage in (pv.WallUnits(setup), pv.WallProfiles(setup), pv.WallUnits(lower_half)):
                self.assertAlmostEqual(result(stage, "ReTau"), RE_TAU)
            self.assertAlmostEqual(result(pv.WallShear(setup), "MeanShearStress"), 0.01)

    def test_a_duct(self):
        axes = [X[:4], np.linspace(-1, 1, 21), np.linspace(-2, 2, 41)]
        _, y, z = mesh(*axes)
        source = self.grid(axes, U=vectors((1 - y * y) * (1 - z * z / 4), 0, 0))
        duct = channel_setup(source, PeriodicAxes="X", SideWalls="Both")
        self.assertAlmostEqual(
            result(pv.WallShear(duct), "MeanShearStress") / 0.005, 10 / 9, delta=2e-3)
        with self.warns("side walls", "Span"):
            output(pv.WallProfiles(duct))
        for span, share in ((0, 1), (1, 0.75)):
            plane = output(pv.WallProfiles(duct, Span=[span]))
            self.assertAlmostEqual(values(plane)["ReTau"], RE_TAU * np.sqrt(share))
            self.assertFalse(arrays(plane)["uuPlus"].any())
        with self.warns("SideWalls"):
            output(
                pv.FlowSetup(channel_setup(source, PeriodicAxes="X"), WallNormal="Z", Walls="Both"))

    def test_a_subset_keeps_its_parents_outer_length(self):
        half = channel_setup(self.grid([X, Y[:13], Z], U=channel(X, Y[:13], Z)), Walls="Lower")
        for parent in (half, pv.WallUnits(half),
                       channel_setup(self.grid([X, Y, Z], U=channel(X, Y, Z)))):
            subset = pv.ExtractSubset(parent, VOI=[0, 12, 0, 7, 0, 8])
            for stage in (pv.WallUnits(subset), pv.WallProfiles(subset),
                          pv.WallProfiles(pv.WallUnits(subset)), pv.Spectra(subset)):
                self.assertAlmostEqual(result(stage, "ReTau"), RE_TAU)

    def test_a_boundary_layer_ends_at_its_edge(self):
        for drift, top in itertools.product((0, 0.005, -0.005), (1, 0.2)):
            axes = [np.linspace(1, 3, 4), np.linspace(0, top, 241), Z[:2]]
            y = mesh(*axes)[1]
            source = self.grid(axes, U=vectors(np.tanh(y / 0.02) * (1 + drift * y / top), 0, 0))
            found = arrays(
                output(pv.ShearLayer(channel_setup(source, PeriodicAxes="Z", Walls="Lower"))))
            np.testing.assert_allclose(found["MomentumThickness"], 0.02 * (1 - np.log(2)),
                                       rtol=0.012)
            np.testing.assert_allclose(found["DisplacementThickness"], 0.02 * np.log(2), rtol=0.012)


class Periods(Case):

    def test_the_velocity_decides_whatever_comes_first(self):
        for x in (X, X[:-1]):
            source = self.grid([x, Y, Z], p=-mesh(x, Y, Z)[0], **scalars(channel(x, Y, Z)))
            np.testing.assert_allclose(result(channel_setup(source), "Period"),
                                       [2 * np.pi, 0, np.pi])

    def test_the_coordinates_decide_for_a_laminar_or_symmetric_flow(self):
        for length, end in itertools.product((5.3, 4 * np.pi, 7), (None, -1)):
            x = np.linspace(0, length, 18)[:end]
            self.assertAlmostEqual(
                result(channel_setup(self.grid([x, Y, Z], U=parabola(x, Y, Z))), "Period")[0],
                length)
        axes = [CENTRES[0], Y, Z]
        even = parabola(*axes) * (1 + 0.1 * np.cos(mesh(*axes)[0]))[..., None]
        self.assertAlmostEqual(
            result(channel_setup(self.grid(axes, U=even)), "Period")[0], 2 * np.pi)

    def test_a_series_has_one_grid(self):
        x = X * 1.2345678
        fields = [channel(X, Y, Z), parabola(X, Y, Z), channel(X, Y, Z)]
        files = [
            write_grid(self.folder / f"u{n}.vtr", [x, Y, Z], False, n, U=u)
            for n, u in enumerate(fields)
        ]
        setup = channel_setup(pv.XMLRectilinearGridReader(FileName=files))
        with self.warns("time 1", "TimeRange"):
            self.assertAlmostEqual(result(pv.WallProfiles(setup, AverageOverTime=1), "ReTau"),
                                   RE_TAU)
        self.assertAlmostEqual(
            values(output(setup, time=1))["Period"][0],
            coordinates(output(setup))[0][-1])

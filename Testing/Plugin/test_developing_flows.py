"""WallShear, local wall units, profiles at a station and ShearLayer."""
import functools

import numpy as np
from scipy import integrate

from flows import couette, round_jet, stretched
from support import (CENTERINGS, ROOT, Case, arrays, centres, mesh, output, pv, reference, values,
                     vectors)

import sunfluidh_format as writer

NU = 1e-4
X = np.linspace(0.5, 2, 16)
Y = 0.2 * np.linspace(0, 1, 61)**1.6
CAVITY = ROOT / "Data/cavity"


@functools.lru_cache(maxsize=None)
def blasius():

    def rates(_, f):
        return [f[1], f[2], -f[0] * f[2] / 2]

    return integrate.solve_ivp(rates, [0, 40], [0, 0, 0.332057336], rtol=1e-10, atol=1e-12,
                               dense_output=True).sol


def with_areas(stage):
    return arrays(output(pv.CellSize(stage)))


class BoundaryLayers(Case):

    def plate(self, cells, block=False, z=(0.0, 0.1, 0.2)):
        axes = [X, np.concatenate([[-0.02, -0.01, -0.002], Y]) if block else Y, np.array(z)]
        x, y, _ = mesh(*[centres(a) if cells and len(a) > 1 else a for a in axes])
        u = 2 * blasius()((np.maximum(y, 0) * np.sqrt(2 / (NU * x))).ravel())[1].reshape(x.shape)
        extra = {"Fluid": (y > 0).astype(np.uint8)} if block else {}
        source = self.grid(axes, cells, Velocity=vectors(np.where(y < 0, 1e30, u), 0, 0), **extra)
        return pv.FlowSetup(source, Viscosity=NU, WallNormal="Y",
                            Walls="None" if block else "Lower")

    def test_blasius(self):
        for plate in (self.plate(False), self.plate(True), self.plate(False, z=[0.0]),
                      self.plate(True, block=True)):
            table = arrays(output(pv.ShearLayer(plate)))
            length = np.sqrt(NU * table["Position"] / 2)
            for name, exact in (("Delta99", 4.91 * length), ("MomentumThickness", 0.664 * length),
                                ("DisplacementThickness", 1.7208 * length), ("ShapeFactor", 2.591),
                                ("SkinFriction", 0.664 * length / table["Position"]),
                                ("ReTheta", 1.328 * length / NU)):
                np.testing.assert_allclose(table[name], exact, rtol=1e-3, err_msg=name)

    def test_local_wall_units_are_the_default(self):
        for block in (False, True):
            found = arrays(output(pv.WallUnits(self.plate(True, block))))
            x, y, _ = mesh(centres(X), centres(Y), [0, 0])
            friction = np.sqrt(NU * 0.332057 * 2 * np.sqrt(2 / (NU * x)))
            np.testing.assert_allclose(found["YPlus"][:, 3 * block:], y * friction / NU, rtol=1e-4)
            np.testing.assert_allclose(found["UPlus"][:, -1], 2 / friction[:, -1], rtol=1e-4)
            self.assertFalse(found["UPlus"][:, :3 * block].any())

    def test_profile_at_a_station_between_grid_lines(self):
        plate = self.plate(True, block=True)
        data = output(pv.WallProfiles(plate, Station=1.23))
        friction = np.sqrt(NU * 0.332057 * 2 * np.sqrt(2 / (NU * 1.23)))
        self.assertAlmostEqual(values(data)["FrictionVelocity"] / friction, 1, delta=1e-3)
        np.testing.assert_allclose(
            arrays(data)["UPlus"] * friction,
            2 * blasius()(centres(Y) * np.sqrt(2 / (NU * 1.23)))[1], rtol=2e-3)
        self.assertFalse(arrays(data)["uuPlus"].any())
        with self.warns("x = 1.25", "Station"):
            output(pv.WallProfiles(plate))
        self.assert_fails(pv.WallProfiles(plate, Station=3), "Station")

    def test_separation_gives_nan_and_never_infinity(self):
        x, y, _ = mesh(np.linspace(-1, 1, 5), Y, [0.0])
        source = self.grid([np.linspace(-1, 1, 5), Y, [0.0]], U=vectors(x * y + y * y, 0, 0))
        found = arrays(
            output(pv.WallUnits(pv.FlowSetup(source, Viscosity=NU, WallNormal="Y", Walls="Lower"))))
        np.testing.assert_array_equal(np.isnan(found["UPlus"]), x == 0)
        self.assertFalse(any(np.isinf(array).any() for array in found.values()))
        self.assertTrue((found["UPlus"][0, 1, [0, 1, 3, 4]] * [-1, -1, 1, 1] > 0).all())

    def test_a_layer_that_outgrows_the_grid_is_nan_with_one_warning(self):
        x, y, _ = mesh(X, Y, [0.0])
        source = self.grid([X, Y, [0.0]], U=vectors(np.tanh(y / (0.05 * x**2)), 0, 0))
        self.assert_fails(pv.ShearLayer(source), "FlowSetup")
        self.assert_fails(pv.WallShear(pv.FlowSetup(source, Viscosity=NU)), "wall", "FlowSetup")
        with self.messages() as text:
            table = arrays(
                output(
                    pv.ShearLayer(pv.FlowSetup(source, Viscosity=NU, WallNormal="Y",
                                               Walls="Lower"))))
        self.assertEqual(text().count("Warning"), 1)
        self.assertTrue(np.isfinite(table["Delta99"][0]) and np.isnan(table["Delta99"][-1]))


class FreeLayers(Case):

    def test_round_jet(self):
        axes, velocity = round_jet()
        stage = pv.ShearLayer(self.grid(axes, U=velocity), Kind="Jet")
        found, profile = values(output(stage)), arrays(output(stage, 1))
        np.testing.assert_allclose([found["SpreadingRate"], found["DecayConstant"]], [0.094, 5.8],
                                   rtol=0.01)
        np.testing.assert_allclose(profile["U"], 1 / (1 + (np.sqrt(2) - 1) * profile["Eta"]**2)**2,
                                   atol=3e-3)

    def test_plane_jet_whole_halved_and_reversed(self):
        for y, sign in ((np.linspace(-9.1, 10,
                                     80), 1), (np.linspace(0, 10,
                                                           40), 1), (np.linspace(-9.1, 10,
                                                                                 80), -1)):
            axes = [np.linspace(0, 1, 3), y, np.sort(sign * np.linspace(10, 30, 11))]
            _, py, z = mesh(*axes)
            u = sign * 2.4 / np.sqrt(abs(z)) / np.cosh(np.arccosh(np.sqrt(2)) * py / (0.1 * z))**2
            found = values(output(pv.ShearLayer(self.grid(axes, U=vectors(0, 0, u)), Kind="Jet")))
            np.testing.assert_allclose([found["SpreadingRate"], found["DecayConstant"]], [0.1, 2.4],
                                       rtol=2e-3)

    def test_tanh_layer(self):
        for sign in (1, -1):
            axes = [X, np.linspace(-1.5, 1.5, 151), stretched(4)]
            x, y, _ = mesh(*axes)
            stage = pv.ShearLayer(
                self.grid(axes, U=vectors(2 + sign * np.tanh((y - 0.033) / (0.05 + 0.04 * x)), 0,
                                          0)), Kind="Mixing Layer")
            table = arrays(output(stage))
            np.testing.assert_allclose(table["MomentumThickness"], (0.05 + 0.04 * X) / 2, rtol=5e-4)
            np.testing.assert_allclose(table["VorticityThickness"], (0.05 + 0.04 * X) * 2,
                                       rtol=5e-4)
            np.testing.assert_allclose(table["Center"], 0.033, atol=1e-5)
            self.assertAlmostEqual(values(output(stage))["SpreadingRate"], 0.08, places=4)


class WallSurfaces(Case):

    def test_area_mean_is_the_friction_velocity_squared(self):
        for centering in CENTERINGS:
            reader = couette("turbulent", Centering=centering)
            faces, units = with_areas(pv.WallShear(reader)), values(output(pv.WallUnits(reader)))
            for wall, sign in (("Lower", 1), ("Upper", -1)):
                on_wall = faces["WallNormal"][:, 2] == sign
                self.assertAlmostEqual(faces["Area"][on_wall].sum(), 2 * np.pi**2)
                self.assertAlmostEqual(
                    sign *
                    np.average(faces["WallShearStress"][:, 0], weights=faces["Area"] * on_wall),
                    units["FrictionVelocity" + wall]**2, places=14)

    def test_cavity_walls_leave_out_openings_and_symmetry(self):
        for centering in CENTERINGS:
            reader = pv.SunfluidhReader(
                FileName=reference("sunfluidh/cavity/SNAPSHOTS/res_00000_0000039.d"),
                Centering=centering)
            with self.warns("does not approach"):  # these closed-form fields slip along the walls
                faces = with_areas(pv.WallShear(reader))
            self.assertAlmostEqual(faces["Area"].sum(), 0.5 + 0.5 + 1 + 0.5 + 2.5, places=6)
            self.assertAlmostEqual(faces["Area"][faces["WallNormal"][:, 1] == 1].sum(), 4, places=6)

    def test_defaults_suit_a_snapshot_statistics_and_a_slice(self):
        for pattern in ("SNAPSHOTS/res*", "STATISTICS/rst*", "SLICES/slice_*_3_*"):
            reader = pv.SunfluidhReader(FileName=str(sorted(CAVITY.glob(pattern))[0]))
            with self.messages():
                data = output(pv.WallUnits(reader, RescaleCoordinates=0))
            x = centres(values(data)["CellFacesX"])
            # Upstream, the sample has Pohlhausen's quartic, whose wall slope is 2 / thickness.
            exact = np.sqrt(5e-4 * 2 / (5.84 * np.sqrt(5e-4 * (x + 1.2)[x < -0.15])))
            np.testing.assert_allclose(
                arrays(data)["LocalFrictionVelocity"][0, -1, x < -0.15], exact, rtol=0.01)


class SunfluidhRuns(Case):

    def test_subdomains_give_the_re_tau_of_the_couette_reader(self):
        reader = pv.SunfluidhReader(
            FileName=reference("sunfluidh/eq7-subdomains/res_00002_0000001.d"))
        chain = pv.WallUnits(pv.CavitationThreshold(pv.StrainInvariants(reader)))
        self.assertAlmostEqual(values(output(chain))["ReTau"] / 22.381, 1, delta=1e-3)

    def test_cavity_derivatives_and_fractions_leave_out_the_solids(self):
        reader = pv.SunfluidhReader(
            FileName=reference("sunfluidh/cavity/SNAPSHOTS/res_00000_0000039.d"))
        data = output(
            pv.CavitationThreshold(pv.StrainInvariants(reader, Outputs=["Vorticity"]), Kcrit=1))
        found = arrays(data)
        _, y, _ = mesh(*[centres(values(data)["CellFaces" + axis]) for axis in "XYZ"])
        np.testing.assert_allclose(found["Vorticity"][..., 2], found["Fluid"] * (0.1 - 2 * y),
                                   atol=1e-4)
        self.assertAlmostEqual(values(data)["CavitatingVolume"], 3.5)

    def test_a_cylindrical_run_has_no_shear_layer(self):
        path, = writer.write_record(self.folder, "res", [np.linspace(1, 2, 6)] * 3,
                                    {name: lambda x, y, z, t: x for name in "UVWP"},
                                    layout=writer.Layout(coordinate_system=1))
        reader = pv.SunfluidhReader(FileName=path)
        with self.warns("ylindrical"):
            output(reader)
        self.assert_fails(pv.ShearLayer(reader, Kind="Jet"), "cylindrical")

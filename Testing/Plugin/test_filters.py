"""StrainInvariants, WallUnits and FlowSetup on grids from any source."""
import itertools

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from flows import ALL_OUTPUTS, SAMPLE, channel, channel_setup, stretched
from support import (CENTERINGS, Case, arrays, centres, coordinates, mesh, output, pv, values,
                     vectors)

X, Y, Z = np.linspace(0, 2 * np.pi, 17), stretched(21), np.linspace(0, np.pi, 13)


def gradient(stage, **settings):
    found = arrays(output(pv.StrainInvariants(stage, Outputs=["VelocityGradient"], **settings)))
    return found["VelocityGradient"].reshape(*found["VelocityGradient"].shape[:3], 3, 3)


class Derivatives(Case):

    def test_flat_and_thin_grids(self):
        slopes = np.arange(1.0, 10).reshape(3, 3)
        for counts, cells in itertools.product([(9, 8, 1), (1, 7, 2), (2, 3, 4), (400, 1, 1),
                                                (1, 1, 1)], (False, True)):
            axes = [stretched(n + cells) if n > 1 else np.array([0.5]) for n in counts]
            samples = [centres(a) if cells and len(a) > 1 else a for a in axes]
            source = self.grid(axes, cells, U=np.stack(mesh(*samples), -1) @ slopes.T)
            for order in (2, 4, 6):
                found = gradient(source, Order=order)
                np.testing.assert_allclose(
                    found, np.broadcast_to(slopes * (np.array(counts) > 1), found.shape), atol=1e-9)

    def test_decreasing_coordinates_integers_and_floats(self):
        x, y, z = mesh(X, Y[::-1], Z)
        np.testing.assert_allclose(
            gradient(self.grid([X, Y[::-1], Z], U=vectors(y**3, x, z)))[..., 0, 1], 3 * y**2,
            atol=1e-10)
        whole = mesh(*[np.arange(5)] * 3)
        found = gradient(self.grid([np.arange(5.0)] * 3, U=np.stack(whole, -1).astype(np.int32)))
        np.testing.assert_allclose(found, np.broadcast_to(np.eye(3), found.shape), atol=1e-12)
        source = pv.FlowSetup(self.grid([X, Y, Z], U=channel(X, Y, Z).astype(np.float32)),
                              Viscosity=1)
        found = arrays(output(pv.StrainInvariants(source, Outputs=ALL_OUTPUTS)))
        self.assertEqual({array.dtype for array in found.values()}, {np.dtype(np.float32)})

    def test_image_data(self):
        image = pv.Calculator(pv.Wavelet(), ResultArrayName="U",
                              Function="2*(coordsX*jHat-coordsY*iHat)")
        data = output(pv.StrainInvariants(image))
        self.assertTrue(data.IsA("vtkImageData"))
        np.testing.assert_allclose(arrays(data)["Q"], 4)

    def test_solids_are_never_read_and_get_zeros(self):
        x, y, z = mesh(*map(centres, (X, Y, Z)))
        fluid = ~((x > 2) & (x < 4) & (y < 0.8) & (z > 1))
        velocity = np.where(fluid[..., None], vectors(x**2 + y * z, y**2, z**2 - x), 1e30)
        source = pv.FlowSetup(self.grid([X, Y, Z], True, U=velocity, Fluid=fluid.astype(float)),
                              Viscosity=1)
        for order in (2, 4, 6):
            found = arrays(output(pv.StrainInvariants(source, Outputs=ALL_OUTPUTS, Order=order)))
            np.testing.assert_allclose(found["Divergence"][fluid], 2 * (x + y + z)[fluid],
                                       atol=1e-9)
            for name in ALL_OUTPUTS:
                self.assertFalse(found[name][~fluid].any(), name)

    def test_period_is_found_with_or_without_a_repeated_plane(self):
        for x in (X, X[:-1]):
            setup = channel_setup(self.grid([x, Y, Z[:-1]], U=channel(x, Y, Z[:-1])))
            np.testing.assert_allclose(values(output(setup))["Period"], [2 * np.pi, 0, np.pi])
            found = gradient(setup, Order=6)[..., 2, 0]
            px, py, _ = mesh(x, Y, Z[:-1])
            np.testing.assert_allclose(found, -0.05 * np.sin(px) * py * (2 - py), atol=2e-6)

    def test_a_subset_is_no_longer_periodic(self):
        for centering in CENTERINGS:
            reader = pv.CouetteReader(FileName=SAMPLE, Centering=centering)
            subset = pv.ExtractSubset(reader, VOI=[0, 14, 0, 99, 0, 99])
            data = output(subset)
            plain = self.grid(coordinates(data), centering == "Cells", U=arrays(data)["Velocity"])
            with self.warns("only part of its period in x"):
                np.testing.assert_allclose(gradient(subset),
                                           gradient(pv.FlowSetup(plain, PeriodicAxes="Y")),
                                           atol=1e-10)

    def test_input_arrays_are_shared(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        chain = pv.WallUnits(pv.CavitationThreshold(pv.StrainInvariants(pv.FlowSetup(reader))))
        after, before = (vtk_to_numpy(output(s).GetPointData().GetArray("Velocity"))
                         for s in (chain, reader))
        self.assertTrue(np.shares_memory(after, before))
        self.assertNotEqual(values(output(reader))["Viscosity"], 1)

    def test_bad_input_names_its_cause(self):
        source = self.grid([X, Y, Z], U=channel(X, Y, Z), p=mesh(X, Y, Z)[0].copy())
        self.assert_fails(pv.StrainInvariants(source, Order=3), "Order")
        self.assert_fails(pv.StrainInvariants(source, Outputs=["Dissipation"]), "viscosity",
                          "FlowSetup")
        self.assert_fails(pv.StrainInvariants(source, Outputs=["Lambda3"]), "Outputs", "Lambda3")
        self.assert_fails(pv.StrainInvariants(source, Velocity=["POINTS", "p"]), "Velocity",
                          "components")
        self.assert_fails(pv.StrainInvariants(source, Velocity=["POINTS", "V"]), "Velocity", "'V'")
        self.assert_fails(pv.StrainInvariants(self.grid([X * 0, Y, Z], U=channel(X, Y, Z))),
                          "x coordinates")
        self.assert_fails(pv.WallUnits(pv.FlowSetup(source, Viscosity=1, Walls="None")), "wall",
                          "FlowSetup")
        self.assert_fails(pv.WallUnits(channel_setup(source), FrictionVelocity=-1),
                          "FrictionVelocity")
        for settings, word in (({"Viscosity": -1}, "Viscosity"), ({"Period": [1, 0, 0]}, "Period"),
                               ({"PeriodicAxes": "XY"}, "PeriodicAxes"), ({"Streamwise": "Y"},
                                                                          "Streamwise")):
            self.assert_fails(channel_setup(source, **settings), word)

    def test_other_data_types_are_refused_and_leave_no_old_output(self):
        source = channel_setup(self.grid([X, Y, Z], U=channel(X, Y, Z), p=np.cos(mesh(X, Y, Z)[0])))
        others = {
            "vtkMultiBlockDataSet": pv.GroupDatasets(Input=[source]),
            "vtkPolyData": pv.ExtractSurface(source), "vtkTable": pv.WallLaw()
        }
        for make in (pv.StrainInvariants, pv.CavitationThreshold, pv.WallUnits,
                     pv.WallProfiles, pv.HomogeneousAverage, pv.Spectra, pv.WallShear):
            stage = make(source)
            for kind, other in others.items():
                stage.Input = source
                self.assertTrue(arrays(output(stage)))
                stage.Input = other
                self.assert_fails(stage, "Input", kind, "FlowSetup")

    def test_a_stock_filter_that_drops_the_description_is_named(self):
        source = channel_setup(self.grid([X, Y, Z], U=channel(X, Y, Z)))
        stock = pv.Calculator(pv.Gradient(source, ScalarArray=["POINTS", "U"]), Function="1")
        with self.warns("description was dropped", "GradientFilter", "FlowSetup"):
            output(pv.StrainInvariants(stock))
        np.testing.assert_array_equal(
            arrays(output(pv.StrainInvariants(channel_setup(stock))))["Q"],
            arrays(output(pv.StrainInvariants(source)))["Q"])

    def test_other_active_vectors_beside_the_velocity_give_a_warning(self):
        source = self.grid([X, Y, Z], Velocity=channel(X, Y, Z))
        doubled = pv.Calculator(source, Function="2*Velocity", ResultArrayName="Flux")
        q = arrays(output(pv.StrainInvariants(doubled, Velocity=["POINTS", "Velocity"])))["Q"]
        with self.warns("'Flux'", "Set Velocity"):
            np.testing.assert_allclose(arrays(output(pv.StrainInvariants(doubled)))["Q"], 4 * q)

    def test_nan_is_counted(self):
        velocity = channel(X, Y, Z)
        velocity[3, 1, 2:4] = np.nan
        source = channel_setup(self.grid([X, Y, Z], U=velocity))
        for stage in (pv.StrainInvariants(source), pv.WallUnits(source)):
            with self.warns("in 2 cells"):
                found = values(output(stage))
        self.assertAlmostEqual(found["FrictionVelocity"], 0.1, places=3)

    def test_abort_leaves_no_output(self):
        stage = pv.StrainInvariants(pv.CouetteReader(FileName=SAMPLE))
        algorithm = stage.GetClientSideObject()
        observer = algorithm.AddObserver("StartEvent", lambda caller, _: caller.SetAbortExecute(1))
        self.assert_fails(stage, "Aborted")
        algorithm.RemoveObserver(observer)
        stage.Order = 2
        self.assertIn("Q", arrays(output(stage)))


class Walls(Case):

    def unequal_walls(self, normal=1, stream=0, cells=True):
        """u = 1 + 8 y - 7.5 y^2 + 1.5 y^3, whose slope is 8 below and -4 above."""
        axes = [np.linspace(0, 1, 6)] * 3
        axes[normal] = Y
        y = mesh(*[centres(a) if cells else a for a in axes])[normal]
        direction = np.eye(3)[stream]
        u = 1 + 8 * y - 7.5 * y**2 + 1.5 * y**3
        return y, u, pv.FlowSetup(
            self.grid(axes, cells, U=u[..., None] * direction, Pressure=y.copy()), Viscosity=0.01,
            WallNormal="XYZ"[normal], PeriodicAxes="XYZ".replace("XYZ"[normal], ""), Walls="Both",
            LowerWallVelocity=list(direction), UpperWallVelocity=list(-direction))

    def test_walls_normal_to_any_axis(self):
        for (normal, stream), cells in itertools.product(itertools.permutations(range(3), 2),
                                                         (False, True)):
            y, u, setup = self.unequal_walls(normal, stream, cells)
            data = output(pv.WallUnits(setup))
            friction = np.sqrt(0.06)
            for name, value in (("FrictionVelocityLower", np.sqrt(0.08)),
                                ("FrictionVelocityUpper", 0.2), ("FrictionVelocity", friction),
                                ("ReTau", friction / 0.01), ("Viscosity", 1)):
                self.assertAlmostEqual(values(data)[name], value, places=9)
            np.testing.assert_allclose(
                arrays(data)["YPlus"],
                np.minimum(y, 2 - y) * friction / 0.01, atol=1e-8)
            np.testing.assert_allclose(
                arrays(data)["UPlus"],
                np.where(y < 1 + 1e-9, u - 1, u + 1) / friction, atol=1e-8)
            np.testing.assert_allclose(arrays(data)["PressurePlus"], y / 0.06, atol=1e-8)
            np.testing.assert_allclose(coordinates(data)[normal], Y * friction / 0.01, atol=1e-8)

    def test_nearest_wall_and_a_given_friction_velocity(self):
        y, u, setup = self.unequal_walls()
        found = arrays(output(pv.WallUnits(setup, Scaling="Nearest Wall")))
        np.testing.assert_allclose(found["UPlus"],
                                   np.where(y < 1, (u - 1) / np.sqrt(0.08), (u + 1) / 0.2))
        np.testing.assert_allclose(found["YPlus"],
                                   np.where(y < 1, y * np.sqrt(8), (2 - y) * 2) * 10)
        data = output(pv.WallUnits(setup, FrictionVelocity=0.5, RescaleCoordinates=0))
        np.testing.assert_allclose(arrays(data)["VelocityPlus"][..., 0], 2 * u)
        np.testing.assert_array_equal(coordinates(data)[1], Y)

    def test_filters_downstream_give_wall_units(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        before = arrays(output(pv.WallUnits(pv.StrainInvariants(reader, Outputs=ALL_OUTPUTS))))
        for scaling in ("Global", "Nearest Wall"):
            units = pv.WallUnits(reader, Scaling=scaling)
            after = arrays(output(pv.StrainInvariants(units, Outputs=ALL_OUTPUTS)))
            for name in set(ALL_OUTPUTS) - {"ExtensionDirection", "StrainState"}:
                np.testing.assert_allclose(after[name], before[name + "Plus"], atol=1e-10,
                                           err_msg=name)
            self.assertAlmostEqual(values(output(pv.WallUnits(units)))["FrictionVelocity"], 1)

    def test_flow_setup_keeps_what_it_is_not_told(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        before = values(output(pv.WallUnits(reader)))["ReTau"]
        thinner = pv.FlowSetup(reader, Viscosity=values(output(reader))["Viscosity"] / 4)
        self.assertAlmostEqual(values(output(pv.WallUnits(thinner)))["ReTau"], 2 * before)
        with self.warns("does not approach the wall's", "FlowSetup"):
            output(pv.WallUnits(pv.FlowSetup(reader, Walls="Both")))

    def test_a_subset_keeps_only_the_walls_that_it_touches(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        whole = output(pv.WallUnits(reader))
        lower = values(output(pv.WallUnits(pv.ExtractSubset(reader, VOI=[0, 31, 0, 23, 0, 9]))))
        self.assertAlmostEqual(lower["FrictionVelocity"], values(whole)["FrictionVelocityLower"])
        self.assertEqual(lower["OuterLength"], 1)
        self.assertNotIn("FrictionVelocityUpper", lower)
        core = pv.ExtractSubset(reader, VOI=[0, 31, 0, 23, 5, 25])
        self.assert_fails(pv.WallUnits(core), "cannot be measured")
        given = arrays(
            output(pv.WallUnits(core, FrictionVelocity=values(whole)["FrictionVelocity"])))
        for name in ("YPlus", "UPlus"):
            np.testing.assert_allclose(given[name], arrays(whole)[name][5:26])

    def test_the_description_survives_a_file(self):
        reader = pv.CouetteReader(FileName=SAMPLE)
        pv.SaveData(str(self.folder / "saved.vtr"), reader, DataMode="Binary")
        saved = pv.XMLRectilinearGridReader(FileName=str(self.folder / "saved.vtr"))
        self.assertEqual(*(values(output(pv.WallUnits(s)))["ReTau"] for s in (reader, saved)))

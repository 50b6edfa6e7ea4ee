"""Arrays say what they are, so filters compose, and say so where the data cannot tell."""
import itertools

import numpy as np
from vtkmodules.vtkCommonCore import vtkDataArray

from flows import channel, channel_setup, stretched
from support import Case, arrays, centres, mesh, output, pv, summary, values, vectors, write_grid

X, Y, Z = np.linspace(0, 2 * np.pi, 13)[:-1], stretched(21), np.linspace(0, np.pi, 9)[:-1]
U = channel(X, Y, Z)
P = 0.02 * np.cos(mesh(X, Y, Z)[0]) * (1 + mesh(X, Y, Z)[1]) + 0.01 * np.sin(2 * mesh(X, Y, Z)[2])
U_TAU = 0.1
UU_PLUS = U[..., 0].var(axis=(0, 2)) / U_TAU**2
P_RMS_PLUS = P.std(axis=(0, 2)) / U_TAU**2


def profiles(source, **settings):
    return arrays(output(pv.WallProfiles(source, Half="Whole Gap", **settings)))


def fluctuations(source):
    return pv.OutputPort(pv.HomogeneousAverage(source), 1)


class Records(Case):

    def flow(self, **fields):
        return channel_setup(self.grid([X, Y, Z], **(fields or {"U": U, "p": P})))

    def assert_statistics(self, source, **settings):
        found = profiles(source, **settings)
        np.testing.assert_allclose(found["uuPlus"], UU_PLUS, atol=1e-9)
        np.testing.assert_allclose(found["PressureRmsPlus"], P_RMS_PLUS, atol=1e-9)

    def test_scaling_and_averaging_commute_and_repeat(self):
        steps = {
            "s": pv.WallUnits, "k": lambda s: pv.WallUnits(s, RescaleCoordinates=0), "n":
            lambda s: pv.WallUnits(s, Scaling="Nearest Wall"), "a": pv.HomogeneousAverage, "x":
            lambda s: pv.HomogeneousAverage(s, Axes="X"), "f": fluctuations
        }
        for pressure in ({"p": P}, {"Cp": 2 * P}):
            flow = self.flow(U=U, **pressure)
            once = arrays(output(pv.WallUnits(pv.HomogeneousAverage(flow))))
            for chain in ("sa", "ssa", "xa", "sxsa", "ka", "na", "fs", "xsa", "aa"):
                stage = flow
                for step in chain:
                    stage = steps[step](stage)
                self.assert_statistics(stage)
                found = arrays(output(pv.WallUnits(stage)))
                for name in ("ReynoldsStressPlus", "DissipationPlus", "TurbulentKineticEnergyPlus",
                             "PressurePlus", "UPlus") * ("a" in chain):
                    np.testing.assert_allclose(found[name], once[name], atol=1e-9,
                                               err_msg=chain + name)

    def test_two_averages_weigh_by_the_fluid_that_was_there(self):
        x, y, z = mesh(X, Y, Z)
        flow = self.flow(U=U, p=P, Fluid=1.0 * ~((x < 2) & (z < 1.3) & (y < 1)))
        once = arrays(output(pv.HomogeneousAverage(flow)))
        twice = arrays(
            output(pv.HomogeneousAverage(pv.HomogeneousAverage(flow, Axes="Z"), Axes="X")))
        for name in ("U", "ReynoldsStress", "pVariance", "FluidShare"):
            np.testing.assert_allclose(twice[name], once[name], atol=1e-14, err_msg=name)

    def test_a_given_friction_velocity_carries_on(self):
        for rescale, make in itertools.product((0, 1), (pv.WallProfiles, pv.WallUnits, pv.Spectra)):
            given = pv.WallUnits(self.flow(), FrictionVelocity=0.15, RescaleCoordinates=rescale)
            self.assertAlmostEqual(values(output(make(given)))["ReTau"], 30)
        physical = pv.FlowSetup(pv.WallUnits(self.flow()), Viscosity=0.005)
        self.assertAlmostEqual(values(output(pv.WallProfiles(physical)))["ReTau"], 20)
        moving = channel_setup(
            self.grid([X, Y, Z], U=U + [3, 0, 0]),
            **(walls := {"LowerWallVelocity": [3, 0, 0], "UpperWallVelocity": [3, 0, 0]}))
        undescribed = pv.Gradient(pv.WallUnits(moving), ScalarArray=["POINTS", "UPlus"])
        self.assertAlmostEqual(
            values(output(pv.WallUnits(channel_setup(undescribed, **walls))))["ReTau"], 20)
        with self.warns("wall units"):
            output(pv.FlowSetup(pv.WallUnits(self.flow()), Viscosity=0.007))

    def test_walls_take_the_whole_velocity_from_the_fluctuations_port(self):
        port = fluctuations(self.flow())
        self.assertEqual(*(values(output(pv.WallShear(s)))["MeanShearStress"]
                           for s in (port, self.flow())))
        with self.warns("'UFluctuation' is a fluctuation"):
            output(pv.WallShear(port, Velocity=["POINTS", "UFluctuation"]))
        threshold = pv.CavitationThreshold(fluctuations(self.flow(U=U, Cp=2 * P + 0.5)),
                                           Pressure=["POINTS", "CpFluctuation"])
        self.assertAlmostEqual(values(output(threshold))["MinimumCp"], 2 * P.min())

    def test_no_output_replaces_another_quantity(self):
        total = pv.StrainInvariants(self.flow(), Outputs=["Dissipation"])
        means = arrays(output(pv.HomogeneousAverage(total)))
        turbulent = pv.HomogeneousAverage(self.flow())
        np.testing.assert_allclose(means["Dissipation"].ravel(),
                                   arrays(output(total))["Dissipation"].mean(axis=(0, 2)))
        np.testing.assert_array_equal(means["TurbulentDissipation"],
                                      arrays(output(turbulent))["Dissipation"])
        with self.warns("'InputDissipation'"):
            found = arrays(output(pv.StrainInvariants(turbulent, Outputs=["Dissipation"])))
        np.testing.assert_array_equal(found["InputDissipation"], means["TurbulentDissipation"])

    def test_a_solvers_local_moments_are_only_averaged(self):
        local = {name: P**2 for name in ("Dissipation", "TurbulentKineticEnergy", "pVariance")}
        means = arrays(output(pv.HomogeneousAverage(self.flow(U=U, p=P, **local))))
        for name, field in local.items():
            np.testing.assert_allclose(means[name].ravel(), field.mean(axis=(0, 2)))
        np.testing.assert_allclose(means["UKineticEnergy"].ravel(), U.var(axis=(0, 2)).sum(-1) / 2)

    def test_a_flag_is_averaged_and_a_label_is_not(self):
        sites = pv.CavitationSites(pv.CavitationThreshold(self.flow()))
        means = arrays(output(pv.HomogeneousAverage(sites)))
        np.testing.assert_allclose(means["Cavitating"].ravel(),
                                   (2 * P < -0.01568).mean(axis=(0, 2)))
        self.assertNotIn("SiteId", means)

    def test_which_array_is_the_pressure(self):
        self.assert_statistics(self.flow(U=U, Cp=1005 + P, p=P))
        self.assert_statistics(self.flow(U=U, p=9 * P, Cp=2 * P))
        odd = self.flow(U=U, a=P, b=2 * P)
        self.assert_statistics(odd, Pressure=["POINTS", "a"])
        self.assert_statistics(pv.FlowSetup(odd, Pressure="b", PressureKind="Pressure Coefficient"))
        stage = pv.WallUnits(odd, Pressure=["POINTS", "a"])
        np.testing.assert_allclose(arrays(output(stage))["PressurePlus"], P / U_TAU**2)
        self.assertIn("Pressure: a", summary(stage))

    def test_the_order_of_the_arrays_decides_nothing(self):
        for order in (1, -1):

            def flow(**fields):
                return self.flow(**dict(list(fields.items())[::order]))

            self.assert_statistics(flow(U=U, Pr=0.71 + P**2, p=P))
            rivals = flow(U=U, pp=3 * P, p=P)
            with self.warns("'p' is taken", "'pp'", "Set Pressure"):
                self.assert_statistics(rivals)
            self.assert_statistics(rivals, Pressure=["POINTS", "p"])
            self.assert_statistics(pv.FlowSetup(flow(U=U, pp=P, p=3 * P), Pressure="pp"))
            masks = flow(U=U, p=P, IsFluid=1 + 0 * P, Fluid=1.0 * (P < 0))
            with self.warns("'Fluid' is taken", "'IsFluid'", "Set Mask"):
                output(pv.StrainInvariants(masks))

    def test_arrays_that_paraview_makes_for_another_filter_change_nothing(self):
        for cells in (True, False):
            lines = [np.r_[X, 2 * np.pi], Y, np.r_[Z, np.pi]]
            axes = [centres(line) for line in lines] if cells else lines
            source = self.grid(lines, cells, U=channel(*axes), p=np.cos(mesh(*axes)[0]))
            setup = channel_setup(source)
            for shared in (source, pv.MergeBlocks(pv.GroupDatasets(Input=[source])), setup):

                def results():
                    flow = channel_setup(pv.PassThrough(shared) if shared is setup else shared)
                    return {**profiles(flow), **arrays(output(pv.HomogeneousAverage(flow)))}

                before = results()
                for name in ("U_X", "U_Y", "U_Magnitude", "p"):
                    sibling = pv.Threshold(shared)
                    sibling.SMProxy.GetProperty("SelectInputScalars").SetElements(
                        ["0", "0", "0", str(int(not cells)), name])
                    sibling.SMProxy.UpdateVTKObjects()
                    sibling.UpdatePipeline()
                    shown = sibling.GetClientSideObject().GetInputDataObject(0, 0)
                    self.assertTrue(shown.GetAttributes(int(not cells)).HasArray(name))
                    np.testing.assert_equal(results(), before, name)

    def test_a_units_label_stays(self):
        key, path = vtkDataArray.UNITS_LABEL(), str(self.folder / "labelled.vtr")
        source = self.grid([X, Y, Z], U=U, druck=P)
        output(source).GetPointData().GetArray("druck").GetInformation().Set(key, "m2/s2")
        pv.SaveData(path, source, DataMode="Binary")
        labelled = pv.OpenDataFile(path)
        for stage in (channel_setup(labelled, Pressure="druck"),
                      channel_setup(labelled, Pressure="druck", Centering="Cells"),
                      channel_setup(pv.GroupDatasets(Input=[labelled]), Pressure="druck")):
            scaled, path = pv.WallUnits(stage, RescaleCoordinates=0), path + ".vtr"
            pv.SaveData(path, stage, DataMode="Binary")
            for holder in (scaled, pv.OpenDataFile(path)):
                points, cells = output(holder).GetPointData(), output(holder).GetCellData()
                array = points.GetArray("druck") or cells.GetArray("druck")
                self.assertEqual(array.GetInformation().Get(key), "m2/s2")
                self.assert_statistics(holder)

    def test_si_units_are_asked_for_and_the_advice_works(self):
        axes, speed = [0.01 * X, 0.01 * Y, 0.01 * Z], 5

        def water(pressure, **settings):
            return channel_setup(self.grid(axes, U=speed * U, **pressure), Viscosity=2.5e-4,
                                 **settings)

        pascals = {"p": 101325 + 998 * speed**2 * P}
        for pressure, advice in ((pascals, {"Density":
                                            998}), ({"Cp": 2 * P}, {"ReferenceVelocity": speed})):
            with self.warns(*advice):
                profiles(water(pressure))
            self.assert_statistics(water(pressure, **advice))
        with self.warns("DynamicPressure", "ReferencePressure"):
            output(pv.CavitationThreshold(water(pascals)))
        units = pv.WallUnits(water(pascals, Density=998))
        scaled = pv.PassArrays(units, PointDataArrays=["PressurePlus"],
                               FieldDataArrays=list(values(output(units))))
        for source in (water(pascals), scaled):
            threshold = pv.CavitationThreshold(source, ReferencePressure=101325,
                                               DynamicPressure=998 * speed**2 / 2)
            self.assertAlmostEqual(values(output(threshold))["MinimumCp"], 2 * P.min())

    def test_a_calculators_result_has_no_record(self):
        shifted = pv.Calculator(pv.WallUnits(self.flow()), Function="VelocityPlus*2",
                                ResultArrayName="Doubled")
        with self.warns("'Doubled'", "ComputedUnits"):
            output(pv.StrainInvariants(shifted))
        settled = pv.FlowSetup(shifted, Velocity="Doubled", ComputedUnits="Wall Units")
        self.assertAlmostEqual(values(output(pv.WallUnits(settled)))["ReTau"], 20 * np.sqrt(2))
        replaced = pv.Calculator(self.flow(U=U, Cp=2 * P), Function="Cp/2", ResultArrayName="Cp")
        with self.warns("'Cp'", "set Pressure"):
            profiles(replaced)
        self.assert_statistics(replaced, Pressure=["POINTS", "Cp"], PressureKind="Pressure")

    def test_means_and_stored_stresses(self):
        stress = np.zeros(P.shape + (6, )) + [0.03, 0, 0, 0, 0, 0]
        np.testing.assert_allclose(
            profiles(self.flow(UMean=U, UPrime2Mean=stress))["uuPlus"], UU_PLUS + 3)
        doubtful = self.flow(U=U, ReynoldsStress=stress)
        with self.warns("'ReynoldsStress'", "VelocityKind"):
            profiles(doubtful)
        for kind, stored in (("Snapshot", 0), ("Mean", 3)):
            np.testing.assert_allclose(
                profiles(pv.FlowSetup(doubtful, VelocityKind=kind))["uuPlus"], UU_PLUS + stored,
                atol=1e-9)
        named = self.flow(U=U, tau=stress)
        np.testing.assert_allclose(
            profiles(named, ReynoldsStress=["POINTS", "tau"])["uuPlus"], UU_PLUS + 3)
        means = pv.HomogeneousAverage(pv.FlowSetup(named, ReynoldsStress="tau"))
        np.testing.assert_allclose(profiles(means)["uuPlus"], UU_PLUS + 3)

        files = [write_grid(self.folder / f"u{n}.vtr", [X, Y, Z], False, n, U=U) for n in range(2)]
        series = pv.XMLRectilinearGridReader(FileName=files)
        for source in (series, channel_setup(series)):
            with self.warns("'U_average'", "AverageOverTime"):
                self.assertNotIn("uuPlus", profiles(channel_setup(pv.TemporalStatistics(source))))

    def test_the_threshold_takes_no_other_form_of_the_pressure_in_silence(self):
        alone = pv.PassArrays(fluctuations(self.flow()), PointDataArrays=["pFluctuation"])
        self.assert_fails(pv.CavitationThreshold(alone), "must also keep 'p'", "set Pressure")
        chosen = pv.CavitationThreshold(pv.FlowSetup(alone), Pressure=["POINTS", "pFluctuation"])
        self.assertAlmostEqual(values(output(chosen))["MinimumCp"], 2 * P.min())
        files = [
            write_grid(self.folder / f"u{n}.vtr", [X, Y, Z], False, n, U=U, druck=(1 + n) * P)
            for n in range(2)
        ]
        flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files), Pressure="druck")
        between = pv.TemporalInterpolator(pv.WallUnits(flow, RescaleCoordinates=0))
        threshold = output(pv.CavitationThreshold(channel_setup(between)), time=0.5)
        self.assertAlmostEqual(values(threshold)["MinimumCp"], 3 * P.min())

    def test_a_dropped_mask_is_named(self):
        y = mesh(*map(centres, (X, Y, Z)))[1]
        flow = pv.FlowSetup(self.grid([X, Y, Z], True, U=vectors(y, 0, 0), Fluid=1.0 * (y > 0.2)))
        with self.warns("'Fluid'", "Mask"):
            output(pv.StrainInvariants(pv.FlowSetup(pv.PassArrays(flow, CellDataArrays=["U"]))))

    def test_records_survive_files(self):
        scaled_means = pv.HomogeneousAverage(pv.WallUnits(self.flow(U=U, Cp=2 * P)), Axes="X")
        for ending in ("vtr", "pvtr", "vtk"):
            path = str(self.folder / f"saved.{ending}")
            pv.SaveData(path, scaled_means,
                        **({"FileType": "Binary"} if ending == "vtk" else {"DataMode": "Binary"}))
            self.assert_statistics(pv.OpenDataFile(path))

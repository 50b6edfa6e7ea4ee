"""Fluids whose density and viscosity vary, turbulence models, and vectors that PIV has lost."""
import json
import os
import pathlib
import re
import unittest.mock

import numpy as np
from numpy.polynomial import chebyshev

from flows import channel_setup
from support import (PARAVIEW, Case, arrays, centres, coordinates, mesh, on_ranks, output, pv,
                     reference, summary, values, vectors, write_grid)
import sunfluidh_format as sun

NU = 0.01
AXES = [np.arange(12) * np.pi / 6, 1 - np.cos(np.pi * np.arange(25) / 24), np.arange(8) * np.pi / 8]
X, Y, Z = mesh(*AXES)
BUMP = Y * (2 - Y)
PERIODS = {"Period": [2 * np.pi, 0, np.pi], "Viscosity": NU}
EXACT = {"Half": "Whole Gap", "Scheme": "Spectral"}


def velocity(t=0.0):
    return vectors(BUMP * (1 + 0.2 * BUMP * np.sin(X + t) * np.cos(2 * Z) + 0.1 * BUMP * np.sin(X)),
                   0.1 * BUMP**2 * np.sin(X + t + 0.5) * (1 + np.cos(2 * Z)) * (1 - Y),
                   0.1 * BUMP * np.sin(2 * Z) * np.cos(X + t))


def density(t=0.0):
    return 2.5 - BUMP + 0.2 * BUMP * np.sin(X + t + 0.3)


def eddy(t=0.0):
    return 3 * NU * BUMP**2 * (1 + 0.3 * np.sin(X + t) + 0.3 * np.cos(X) * np.cos(2 * Z))


U, RHO, NUT = velocity(), density(), eddy()
MU = NU * (2 + 0.5 * BUMP * (1 + 0.3 * np.cos(X)))
P = 0.02 * np.cos(X) * (1 + BUMP)


def mean(field):
    """Over x, z and any axis before those."""
    return field.reshape(-1, *X.shape[1:]).mean(axis=(0, 2))


def prime(field):
    return field - mean(field)[:, None]


def along_y(field, axis=0):
    rows = np.moveaxis(field, axis, 0)
    series = chebyshev.chebfit(AXES[1] - 1, rows.reshape(len(rows), -1), len(rows) - 1)
    slopes = chebyshev.chebval(AXES[1] - 1, chebyshev.chebder(series)).T
    return np.moveaxis(slopes.reshape(rows.shape), 0, axis)


def gradient(field):
    """g[i][j] is du_i/dx_j."""

    def wave(part, axis, first):
        shape = [-1 if n == axis else 1 for n in range(3)]
        modes = np.fft.fftfreq(part.shape[axis], 1 / part.shape[axis]).reshape(shape)
        return np.fft.ifft(1j * first * modes * np.fft.fft(part, axis=axis), axis=axis).real

    return [[wave(part, 2, 1), along_y(part, 1), wave(part, 0, 2)]
            for part in np.moveaxis(field, -1, 0)]


def results(stage, time=None):
    table = output(stage, time=time)
    return {**values(table), **arrays(table)}


def of_files(paths, setup, profiles):
    flow = channel_setup(pv.XMLRectilinearGridReader(FileName=paths), **setup)
    return results(pv.WallProfiles(flow, **profiles))


def of_each(jobs):
    return [of_files(*job) for job in jobs]


class Fluids(Case):

    def flow(self, settings=None, **fields):
        return channel_setup(self.grid(AXES, **fields), **{**PERIODS, **(settings or {})})

    def series(self, name, *snapshots):
        return [
            write_grid(self.folder / f"{name}{n}.vtr", AXES, time=n, **fields)
            for n, fields in enumerate(snapshots)
        ]

    def assert_columns(self, found, expected, atol=1e-9):
        for name, column in expected.items():
            np.testing.assert_allclose(found[name], column, rtol=0, atol=atol, err_msg=name)

    def assert_same(self, found, expected, atol=1e-9):
        numbers = list(
            filter(re.compile("Plus|Outer|Tau|Star|ness$|Ratio|Samples").search, expected))
        self.assertGreater(len(numbers), 8)
        self.assert_columns(found, {name: expected[name] for name in numbers}, atol)


class Density(Fluids):

    def test_favre_statistics_and_wall_units_against_numpy(self):
        found = results(stage := pv.WallProfiles(
            self.flow({"Viscosity": 0}, U=U, rho=RHO, mu=MU, p=P, nut=NUT, k=BUMP), **EXACT))
        stress, g = 2 * NU * 2, gradient(U)
        speed = np.sqrt(stress / 2.5)
        favre = [mean(RHO * U[..., c]) / mean(RHO) for c in range(3)]
        u, v, w = (U[..., c] - favre[c][:, None] for c in range(3))
        strain = g[0][1] + g[1][0]
        self.assert_columns(
            found, {
                "ReTau": 2.5 * speed / (2 * NU), "DensityRatio": mean(RHO) / 2.5,
                "ReTauStar": np.sqrt(stress * 1.5) / (2.5 * NU),
                "ViscosityRatio": mean(MU) / (2 * NU), "UPlus": mean(U[..., 0]) / speed,
                "YStar": AXES[1] * np.sqrt(stress * mean(RHO)) / mean(MU),
                "UFavrePlus": favre[0] / speed, "uuPlus": mean(RHO * u * u) / stress,
                "uvPlus": mean(RHO * u * v) / stress,
                "kPlus": mean(RHO * (u * u + v * v + w * w)) / 2 / stress,
                "ViscousStressPlus": mean(MU * strain) / stress,
                "ModelledStressPlus": mean(RHO * NUT * strain) / stress,
                "ModelledEnergyPlus": mean(RHO * BUMP) / stress,
                "TotalStressPlus": mean((MU + RHO * NUT) * strain - RHO * u * v) / stress,
                "PressureRmsPlus": np.sqrt(mean(prime(P)**2)) / stress
            }, 1e-6)
        self.assertFalse({"DissipationPlus", "ProductionPlus", "BudgetResidualPlus"} & set(found))
        self.assertIn("left out", summary(stage))

    def test_the_transformations_undo_what_the_fluid_does(self):
        # Under a constant stress, U_TL is y*. Van Driest's integral is that of a polynomial.
        y = np.linspace(0, 1, 41)[None, :, None] + np.zeros((2, 1, 4))
        rho, mu = (1 - 0.4 * y)**2, NU / (1 - 0.5 * y)
        flow = pv.FlowSetup(
            self.grid([np.arange(4.0), y[0, :, 0], np.arange(2.0)], U=vectors(y - y * y / 4, 0, 0),
                      rho=rho, mu=mu), Period=[4, 0, 2], WallNormal="Y", Walls="Lower")
        found, y = results(pv.WallProfiles(flow)), y[0, :, 0]
        self.assert_columns(
            found, {
                "UTrettelLarssonPlus": y * (1 - 0.4 * y) * (1 - 0.5 * y) / np.sqrt(NU),
                "UVanDriestPlus": (y - 0.45 * y**2 + 0.2 * y**3 / 3) / np.sqrt(NU)
            }, 1e-5)

    def test_mach_1_5_from_conserved_variables(self):
        folder = pathlib.Path(reference("solvers/streams-channel"))
        facts = json.loads((folder / "expected.json").read_text())["snapshots"][0]
        # With a recent Expat, ParaView 5.11 cannot read appended data.
        header, raw = (folder / "field_0001.vtr").read_bytes().split(b'encoding="raw">_', 1)
        starts = map(int, re.findall(rb'offset="(\d+)', header))
        stored = [
            np.frombuffer(raw, float, int.from_bytes(raw[at:at + 8], "little") // 8, at + 8)
            for at in starts
        ]
        rho, *momentum, energy = (array.reshape(32, 56, 40) for array in stored[3:])
        heat = 0.4 * (energy / rho - sum(part**2 for part in momentum) / rho**2 / 2)
        gas = self.grid(stored[:3], rho=rho, rhoU=vectors(*momentum), mu=6.125e-4 * heat**0.75)
        found = results(pv.WallProfiles(channel_setup(gas, Viscosity=0, WallPositions=[-1, 1])))
        np.testing.assert_allclose([found["ReTau"], found["ReTauStar"]],
                                   [facts["re_tau"], facts["re_tau_star_centre"]], 3e-3)
        for column, key in (("YStar", "y_star"), ("UFavrePlus", "u_plus_favre"),
                            ("UVanDriestPlus", "u_van_driest"), ("uuPlus", "rho_uu"),
                            ("UTrettelLarssonPlus", "u_trettel_larsson"), ("uvPlus", "rho_uv")):
            np.testing.assert_allclose(found[column], facts["profiles"][key], 5e-3, 0.01, True, key)

    def test_momentum_gives_the_velocity(self):
        momentum = RHO[..., None] * U
        scalars = dict(zip(("rhou", "rhov", "rhow"), np.moveaxis(momentum, -1, 0).copy()))
        for fields, settings in (({"Momentum": momentum, "Density": RHO}, {}),
                                 ({"rhoU": momentum, "d": RHO}, {"DensityArray": "d"}),
                                 ({"rhoU": momentum, "rho": RHO}, {"Velocity": "rhoU"}),
                                 ({"rho": RHO, **scalars}, {})):
            np.testing.assert_allclose(
                arrays(output(self.flow(settings, **fields)))["Velocity"], U, atol=1e-14)
        self.assertNotIn("Velocity", arrays(output(self.flow(U=U, rhoU=momentum, rho=RHO))))

    def test_uniform_arrays_change_nothing(self):
        plain = self.flow(U=U, p=P)
        for kind in (np.float64, np.float32):
            one = np.ones_like(X, kind)
            given = self.flow({"Viscosity": 0}, U=U, p=998 * P, rho=998 * one, mu=998 * NU * one)
            tolerance = 1e-9 if kind is np.float64 else 1e-5
            found, expected = (results(pv.WallProfiles(flow, StressBudgets=1))
                               for flow in (given, plain))
            self.assertEqual(set(found) - set(expected), {"ReferenceDensity"})
            self.assert_same(found, expected, tolerance)
            found, expected = (results(pv.WallUnits(flow)) for flow in (given, plain))
            self.assert_columns(found, {n: expected[n] for n in ("UPlus", "YPlus", "PressurePlus")},
                                tolerance)

    def test_each_form_of_the_viscosities_gives_the_same(self):
        expected = results(pv.WallProfiles(self.flow(U=U, rho=RHO, mu=MU, nut=NUT), **EXACT))
        chosen = {"DensityArray": "a", "ViscosityArray": "b", "EddyViscosity": "c"}
        for flow in (self.flow(U=U, rho=RHO, nu=MU / RHO, mut=RHO * NUT),
                     self.flow({**chosen, "Density": 7}, U=U, a=RHO, b=MU, c=NUT)):
            self.assert_same(results(pv.WallProfiles(flow, **EXACT)), expected, 1e-6)
        scaled = results(pv.WallProfiles(pv.WallUnits(flow), **EXACT))
        self.assert_columns(scaled, {name: expected[name] for name in
                                     ("YStar", "uuPlus", "TotalStressPlus", "ReTau")}, 1e-6)
        expected = results(pv.WallProfiles(self.flow(U=U, rho=RHO, mu=2 * NU + 0 * X)))
        found = results(pv.WallProfiles(self.flow({"Density": 2}, U=U, rho=RHO)))
        self.assert_same(found, expected)

    def test_what_cannot_be_known_is_said(self):
        with self.warns("'EddyViscosity'", "kinematic"):
            output(pv.WallProfiles(self.flow(U=U, EddyViscosity=NUT)))
        confirmed = self.flow({"EddyViscosity": "EddyViscosity"}, U=U, EddyViscosity=NUT)
        output(pv.WallProfiles(confirmed))
        with self.warns("'rho'", "ViscosityArray"):
            output(pv.WallProfiles(self.flow(U=U, rho=RHO)))
        with self.warns("'mu'", "Density"):
            output(pv.WallProfiles(self.flow(U=U, mu=998 * MU)))
        with self.warns("'rho'", "leave out"):  # a deviation, as in a stratified flow
            self.assertNotIn("YStar", results(pv.WallProfiles(self.flow(U=U, rho=Y - 1))))
        with self.warns("'rho'", "leave out"):
            means = pv.HomogeneousAverage(self.flow(U=U, rho=RHO, mu=MU))
            output(means)
        with self.warns("are means"):
            output(pv.WallProfiles(means))
        self.assert_fails(self.flow({"DensityArray": "d"}, U=U, d=Y - 1), "DensityArray", "'d'")
        ignored = self.flow({"DensityArray": "None"}, U=U, rho=RHO)
        self.assert_same(results(pv.WallProfiles(ignored)),
                         results(pv.WallProfiles(self.flow(U=U))))
        paths = self.series("start", {"U": U, "rho": 1 + 0 * X}, {"U": U, "rho": RHO})
        start = channel_setup(pv.XMLRectilinearGridReader(FileName=paths), **PERIODS)
        self.assert_fails(pv.WallProfiles(start, AverageOverTime=1), "'rho'", "TimeRange")

    def test_sunfluidh_has_the_field(self):
        faces = [np.linspace(0, 1, 5), np.linspace(0, 2, 21), np.linspace(0, 1, 5)]
        _, fluid = sun.fluid(0.02, 2.0)
        sun.write_setup(self.folder, [
            ("Fluid_Properties", {**fluid, "Variable_Density": True}), sun.domain(faces),
            sun.borders(**dict.fromkeys(("West", "East", "South", "North"), "Periodic"))])
        zero = dict.fromkeys("VWP", lambda x, y, z, t: 0 * x)
        path = sun.write_record(self.folder, "res", faces, {
            "U": lambda x, y, z, t: y * (2 - y), **zero, "RHO": lambda x, y, z, t: 3 - y * (2 - y)
        }, periodic=(0, 2))
        found = results(pv.WallProfiles(pv.SunfluidhReader(FileName=path)))
        y = found["Distance"]
        self.assert_columns(found, {"ReTau": np.sqrt(2 * 3 / 0.02), "ViscosityRatio": 1 + 0 * y,
                                    "DensityRatio": 1 - y * (2 - y) / 3}, 1e-4)


class Models(Fluids):

    def test_the_models_part_of_each_budget_against_numpy(self):
        found = results(pv.WallProfiles(self.flow(U=U, p=P, nut=NUT), StressBudgets=1, **EXACT))
        plain = results(pv.WallProfiles(self.flow(U=U, p=P), StressBudgets=1, **EXACT))
        g, unit = gradient(U), (2 * NU)**2 / NU
        tau = [[NUT * (g[i][j] + g[j][i]) for j in range(3)] for i in range(3)]

        def terms(a, b):
            loss = sum(mean(tau[a][k] * prime(g[b][k]) + tau[b][k] * prime(g[a][k]))
                       for k in range(3))
            flux = mean(tau[a][1] * prime(U[..., b]) + tau[b][1] * prime(U[..., a]))
            return np.array([loss, along_y(flux)]) / unit

        budgets = {"uu": terms(0, 0), "vv": terms(1, 1), "ww": terms(2, 2), "uv": terms(0, 1),
                   "": sum(terms(a, a) for a in range(3)) / 2}
        for name, (loss, transport) in budgets.items():
            residual = name + "BudgetResidualPlus"
            self.assert_columns(found, {name + "ModelledDissipationPlus": loss,
                                        name + "ModelledTransportPlus": transport,
                                        residual: plain[residual] + transport - loss})
        stress = mean(tau[0][1]) / (2 * NU)
        self.assert_columns(found, {"ModelledStressPlus": stress,
                                    "ModelledViscosityPlus": mean(NUT) / NU,
                                    "TotalStressPlus": plain["TotalStressPlus"] + stress})

    def test_the_openfoam_channel(self):
        reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-channel/case.foam"))
        flow = channel_setup(reader, Viscosity=2e-5)
        found = results(pv.WallProfiles(flow, Half="Whole Gap", Order=2), 8)
        grid = output(flow, time=8)
        u, nut = (arrays(grid)[name].astype(float) for name in ("U", "nut"))
        x, y, z = map(centres, coordinates(grid))
        g = [[(np.roll(part, -1, 2) - np.roll(part, 1, 2)) / (2 * (x[1] - x[0])),
              np.gradient(part, y, axis=1),
              (np.roll(part, -1, 0) - np.roll(part, 1, 0)) / (2 * (z[1] - z[0]))]
             for part in np.moveaxis(u, -1, 0)]
        loss = sum(nut * (g[i][j] + g[j][i]) * (g[i][j] - g[i][j].mean((0, 2), keepdims=True))
                   for i in range(3) for j in range(3)).mean((0, 2))
        loss *= 2e-5 / found["FrictionVelocity"]**4
        np.testing.assert_allclose(found["ModelledDissipationPlus"][1:-1], loss[1:-1], 1e-3)

    def test_the_heat_flux_lacks_the_models(self):
        with self.warns("TotalHeatFluxPlus", "'nut'"):
            output(pv.WallProfiles(self.flow({"Diffusivity": NU}, U=U, T=Y, nut=NUT)))


class LostVectors(Fluids):

    def test_counts_and_means_leave_them_out_in_silence(self):
        good = np.random.default_rng(0).random((3, *X.shape)) > 0.1
        u = np.array([velocity(t) for t in range(3)])
        paths = self.series("piv", *({"U": np.where(keep[..., None], frame, 7.0),
                                      "peak": np.where(keep, 2.0, -3.0)}
                                     for keep, frame in zip(good, u)))
        setup = {**PERIODS, "Valid": "peak", "FrictionVelocity": 1, "WallPositions": [0, 2]}
        found = of_files(paths, setup, {"Half": "Whole Gap", "AverageOverTime": 1})
        counts, kept = good.sum(axis=(0, 1, 3)), np.ma.array(u[..., 0], mask=~good)
        rows = kept.transpose(2, 0, 1, 3).reshape(len(counts), -1)
        self.assert_columns(found, {"Samples": counts, "UPlus": rows.mean(1),
                                    "uuPlus": rows.var(1)})
        self.assertNotIn("FluidFraction", found)
        folded = of_files(paths, setup, {"AverageOverTime": 1})["Samples"]
        np.testing.assert_array_equal(folded, [*(counts + counts[::-1])[:12], counts[12]])
        self.assert_fails(self.flow({"Valid": "U"}, U=U), "Valid", "3 components")

    def test_the_manuals_recipes(self):
        x, y = np.meshgrid(np.arange(24.0), np.arange(16, 0, -1) / 2)
        good = np.random.default_rng(1).random((3, *x.shape)) > 0.1
        speed = 0.1 * y - 0.004 * y * y

        def frames(name, delimiter, header):
            paths = [str(self.folder / name.format(n)) for n in range(3)]
            for path, keep in zip(paths, good):
                columns = np.stack([x, y, keep * speed, 0 * x, keep], axis=-1).reshape(-1, 5)
                np.savetxt(path, columns, delimiter=delimiter, header=header, comments="")
            return paths

        size = ({"Dimensions": [24, 16, 1]} if PARAVIEW >= (6, 1) else
                {"WholeExtent": [0, 23, 0, 15, 0, 0]})
        table = pv.TableToStructuredGrid(
            pv.CSVReader(FileName=frames("frame{}.csv", ",", "x,y,u,v,valid")),
            XColumn="x", YColumn="y", ZColumn="y", **size)
        tecplot = pv.TecplotReader(FileNames=frames(
            "B{}.dat", " ", 'VARIABLES = "x [mm]", "y [mm]", "Vx [m/s]", "Vy [m/s]", "isValid"\n'
            'ZONE T="Frame 0", I=24, J=16, F=POINT'))
        for source, formula, valid in ((table, "0.001*(coordsX*iHat+coordsY*jHat)", "valid"),
                                       (tecplot, '0.001*("x [mm]"*iHat+"y [mm]"*jHat)', "isValid")):
            metres = pv.Calculator(source, CoordinateResults=1, Function=formula)
            flow = pv.FlowSetup(metres, Valid=valid, Viscosity=1e-6, WallNormal="Y", Walls="Lower",
                                WallPositions=[0, 0.02])
            found = results(pv.WallProfiles(flow, AverageOverTime=1, Station=[0, 0.023]))
            self.assert_columns(found, {"Samples": good.sum(axis=(0, 2))[::-1],
                                        "FrictionVelocity": 0.01,
                                        "UPlus": speed[::-1, 0] / 0.01}, 1e-3)


class Parts(Fluids):

    def test_three_ranks_give_what_one_does(self):
        good = np.random.default_rng(0).random((3, *X.shape)) > 0.05
        gas = self.series("gas", *({"rhoU": density(t)[..., None] * velocity(t), "rho": density(t),
                                    "mu": MU, "nut": eddy(t), "ok": 1.0 * good[t]}
                                   for t in range(3)))
        les = self.series("les", {"U": U, "nut": NUT, "k": BUMP})
        setup = {**PERIODS, "Viscosity": 0, "Valid": "ok", "WallPositions": [0, 2]}
        jobs = [(gas, setup, {"AverageOverTime": 1}), (les, PERIODS, {"StressBudgets": 1}),
                (gas, setup, {"AverageOverTime": 1, "Decomposition": "Double", "Units": "Outer"})]
        for found, expected in zip(on_ranks(3, of_each, jobs)[0][0], of_each(jobs)):
            self.assert_same(found, expected)

    def test_saved_sums_resume_a_double_average(self):
        good = np.random.default_rng(0).random((3, *X.shape)) > 0.05
        gas = self.series("gas", *({"U": velocity(t), "rho": density(t), "mu": MU, "nut": eddy(t),
                                    "ok": 1.0 * good[t]} for t in range(3)))
        setup = {**PERIODS, "Valid": "ok", "WallPositions": [0, 2]}
        double = {"AverageOverTime": 1, "Decomposition": "Double"}
        saved = {**double, "SumsFile": str(self.folder / "gas.sums")}
        of_files(gas[:2], setup, saved)
        self.assert_same(of_files(gas[1:], setup, saved), of_files(gas, setup, double))
        with self.messages() as text:
            of_files(gas, setup, {**saved, "Decomposition": "Plane"})
        self.assertIn("Decomposition", text())

    def test_slabs_give_what_the_whole_does(self):
        axes = [np.arange(32) * np.pi / 16, np.linspace(0, 2, 61), np.arange(16) * np.pi / 16]
        x, y, z = mesh(*axes)
        bump, paths = y * (2 - y), []
        for t in range(2):
            wave = 0.1 * bump**2 * (np.sin(x + t) * np.cos(2 * z) + np.sin(x))
            good = np.random.default_rng(t).random(x.shape) > 0.05
            paths.append(write_grid(
                self.folder / f"gas{t}.vtr", axes, time=t,
                U=vectors(bump + wave, wave * (1 - y), wave),
                rho=1 + np.maximum(bump - 0.7, 0) * (1 + wave), mu=NU * (1 + bump), ok=1.0 * good))
        job = (paths, {**PERIODS, "Viscosity": 0, "Valid": "ok", "WallPositions": [0, 2]},
               {"AverageOverTime": 1})
        with unittest.mock.patch.dict(os.environ, WALLFLOW_MEMORY_MIB="1"):
            found = of_files(*job)
            self.assertIn(" parts.", summary(pv.GetActiveSource()))
        self.assert_same(found, of_files(*job))

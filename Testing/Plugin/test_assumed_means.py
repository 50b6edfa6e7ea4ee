"""A fluctuation is a departure from the right mean, in a steady series, with all its scales."""
import collections
import functools
import sys

import numpy as np

from flows import DNS, channel_setup, stretched
from support import (ROOT, Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     snapshot, summary, values, vectors, write_grid)

import sunfluidh_format as sun

FACES = [np.linspace(0, 2 * np.pi, 17), stretched(17), np.linspace(0, np.pi, 13)]
CELLS = [centres(axis) for axis in FACES]
X, Y, Z = mesh(*CELLS)
PLANES = (0, 1, 3)  # of a series, indexed [time, k, j, i]
HEAT = dict(Diffusivity=0.005, WallTemperatures=[0, 2])
WHOLE = dict(Half="Whole Gap")
SERIES = dict(AverageOverTime=1)


def fields(phase=0.0, x=X, y=Y, z=Z):
    """A channel between y = 0 and 2, whose statistics are the same at every phase."""
    shape, wave = y * (2 - y), np.sin(x + phase) * np.cos(2 * z)
    return dict(
        U=vectors(shape * (1 + 0.2 * wave + 0.1 * np.cos(2 * z + phase)),
                  0.1 * shape**2 * (y - 1) * wave,
                  -0.1 * shape * np.cos(x + phase) * np.sin(2 * z)),
        p=0.02 * np.cos(x + phase) * (1 + shape) + 0.01 * np.sin(2 * z) * np.sin(2 * x),
        T=y + 0.1 * shape * wave)


def steady(count=6):
    return [fields(2 * np.pi * n / count) for n in range(count)]


def stacked(steps, name):
    return np.array([step[name] for step in steps])


def profiles(flow, **settings):
    """The table, with the means and variances also in the data's units."""
    data = output(pv.WallProfiles(flow, **WHOLE, **settings))
    table, single = arrays(data), values(data)
    unit, heat = single["FrictionVelocity"], single.get("FrictionTemperature", 1)
    for name, column, factor, power in (("U", "UPlus", unit, 1), ("uu", "uuPlus", unit**2, 1),
                                        ("vv", "vvPlus", unit**2, 1), ("ww", "wwPlus", unit**2, 1),
                                        ("pp", "PressureRmsPlus", unit**2, 2),
                                        ("TT", "TRmsPlus", heat, 2)):
        if column in table:
            table[name] = (table[column] * factor)**power
    return table


def density_of_arrays(flow, **settings):
    return pv.JointPDF(flow, Variables="Arrays", XArray=["CELLS", "p"], YArray=["CELLS", "T"],
                       **settings)


def averaging_stages(flow, **settings):
    return [
        make(flow, **SERIES, **settings)
        for make in (pv.WallProfiles, pv.HomogeneousAverage, pv.Spectra, pv.Quadrants, pv.JointPDF,
                     functools.partial(pv.JointPDF, Variables="u and v"))
    ]


class Flows(Case):

    def files(self, steps, axes=FACES, cells=True):
        start = len(list(self.folder.iterdir()))
        return [write_grid(self.folder / f"step{start + n}.vtr", axes, cells, n, **step)
                for n, step in enumerate(steps)]

    def flow(self, steps, axes=FACES, cells=True, **settings):
        reader = pv.XMLRectilinearGridReader(FileName=self.files(steps, axes, cells))
        return channel_setup(reader, **{**HEAT, **settings})


class Scalars(Flows):

    def test_an_arbitrary_level_is_no_fluctuation(self):
        clean, levels = steady(4), np.array([0.5, -3, 1, 7])
        steps = [{**step, "p": step["p"] + level} for step, level in zip(clean, levels)]
        flow, p = self.flow(steps), stacked(clean, "p")
        for part in ({}, {"Station": [0, 7], "Span": [0, 4]}):
            np.testing.assert_allclose(profiles(flow, **SERIES, **part)["pp"], p.var(PLANES))
        average = pv.HomogeneousAverage(flow, **SERIES)
        np.testing.assert_allclose(arrays(output(average))["pVariance"].ravel(), p.var(PLANES))
        np.testing.assert_allclose(arrays(output(average))["p"], levels.mean())
        np.testing.assert_allclose(arrays(output(average, 1, 3))["pFluctuation"], p[3], atol=1e-12)
        self.assertIn("PressureLevel", summary(average))

        density = output(density_of_arrays(flow, **SERIES))
        np.testing.assert_allclose(density.GetBounds()[:2], levels.mean() + [p.min(), p.max()])
        self.assertEqual(values(density)["Outside"], 0)

        flow.PressureLevel = "Physical"
        np.testing.assert_allclose(profiles(flow, **SERIES)["pp"], p.var(PLANES) + levels.var())

    def test_a_mean_gradient_along_a_periodic_axis_is_taken_off(self):
        repeated = [FACES[0], FACES[1], FACES[2][:-1]]
        for axes, cells, at in ((FACES, True, CELLS), (repeated, False, repeated)):
            x, y, z = mesh(*at)
            clean = fields(0, x, y, z)
            step = {**clean, "p": clean["p"] - 0.01 * x + 0.3 * z, "dye": clean["T"] + x,
                    "T": clean["T"] + 0.2 * (x - np.pi)}
            flow = self.flow([step], axes, cells, Period=[2 * np.pi, 0, np.pi])
            variance = {name: clean[name][..., :16].var((0, 2)) for name in "pT"}
            table = profiles(flow)
            np.testing.assert_allclose(table["pp"], variance["p"], rtol=2e-3)
            np.testing.assert_allclose(table["TT"], variance["T"], rtol=2e-3, atol=1e-9)
            average = pv.HomogeneousAverage(flow)
            means = arrays(output(average))
            np.testing.assert_allclose(means["dyeVariance"].ravel(), variance["T"], 2e-3, 1e-9)
            np.testing.assert_allclose(means["dye"].ravel(), at[1] + np.pi)
            np.testing.assert_allclose(arrays(output(average, 1))["pFluctuation"], clean["p"],
                                       atol=1e-4)
            self.assertIn("'dye' has a mean gradient of 1 along", summary(average))
            np.testing.assert_allclose(output(density_of_arrays(flow)).GetSpacing()[0],
                                       np.ptp(clean["p"]) / 100, rtol=2e-3)

    def test_t_plus_is_zero_on_a_wall_whose_temperature_rises(self):
        lines = [FACES[0][:-1], FACES[1], FACES[2][:-1]]
        x, y, z = mesh(*lines)
        shape = y * (2 - y)
        for periodic, ramp in (("XZ", 0.5 * x), ("XZ", 0.5 * x - 0.2 * z), ("Z", 0.1 * x * x)):
            flow = self.flow([{"U": vectors(shape, 0, 0), "T": ramp - shape}], lines, False,
                             PeriodicAxes=periodic, WallTemperatures=[0, 0])
            # The flux is 0.01, and u_tau 0.1.
            found = arrays(output(pv.WallUnits(flow, Scaling="Global")))["TPlus"]
            np.testing.assert_allclose(found, 10 * shape, atol=1e-6)

    def test_a_change_that_is_no_uniform_gradient_is_named(self):
        for change in (0.2 * X * Y * (2 - Y), np.exp(-X / 3)):
            flow = self.flow([{**fields(), "T": Y + change}])
            with self.warns("'T' does not repeat", "PeriodicAxes"):
                output(pv.HomogeneousAverage(flow))


class Ranges(Flows):

    def developing(self, phase):
        step = fields(phase)
        return {"U": step["U"] * (1 + 0.1 * X)[..., None]}

    def test_a_station_range_is_about_the_local_mean(self):
        step = self.developing(0)
        flow, chosen = self.flow([step], PeriodicAxes="Z"), (CELLS[0] > 1) & (CELLS[0] < 5)
        u = step["U"] - step["U"].mean(0)
        np.testing.assert_allclose(profiles(flow, Station=[1, 5])["uu"],
                                   (u[..., chosen, 0]**2).mean((0, 2)))
        data = output(pv.Quadrants(flow, Station=[1, 5], **WHOLE))
        np.testing.assert_allclose(
            sum(arrays(data)[f"uvQ{n}Plus"] for n in range(1, 5)) *
            values(data)["FrictionVelocity"]**2, (u[..., 0] * u[..., 1])[..., chosen].mean((0, 2)))
        spectra = arrays(output(pv.Spectra(flow, Direction="Spanwise", **WHOLE)))
        np.testing.assert_allclose(spectra["Euu"][0].sum(1), (u[..., 0]**2).mean((0, 2)))

    def test_two_ranges_leave_only_time_to_average_over(self):
        steps = [self.developing(np.pi * n / 2) for n in range(4)]
        flow, part = self.flow(steps, PeriodicAxes="None"), dict(Station=[0, 7], Span=[0, 4])
        np.testing.assert_allclose(profiles(flow, **part, **SERIES)["uu"],
                                   stacked(steps, "U")[..., 0].var(0).mean((0, 2)))
        with self.warns("Station", "nothing to average over", "AverageOverTime"):
            self.assertFalse(profiles(flow, **part)["uu"].any())

    def test_a_mean_that_varies_along_an_averaged_axis_is_named(self):
        jet = {"U": vectors(np.exp(-20 * (Y - 1)**2), 0, 0)}
        box = dict(PeriodicAxes="XYZ", Walls="Keep", WallNormal="Keep")
        for step, settings, axes, words in (
            (fields(), {}, "XYZ", "mean flow varies along y"),
            (fields(), {}, "Y", "mean temperature varies along y"),
            (self.developing(0), {"PeriodicAxes": "Z"}, "XZ", "mean flow varies along x"),
            (jet, box, "XYZ", "mean flow varies along y"),
        ):
            with self.warns(words):
                output(pv.HomogeneousAverage(self.flow([step], **settings), Axes=axes))
        planes = pv.HomogeneousAverage(self.flow([fields()]))
        output(pv.HomogeneousAverage(pv.OutputPort(planes, 1), Axes="XYZ"))


class Series(Flows):

    def test_single_values_of_one_snapshot_do_not_pass(self):
        steps = [{"U": (1 + 1e-4 * n) * step["U"], "Cp": step["p"] * (1 + n / 100)}
                 for n, step in enumerate(steady(3))]
        source = pv.WallUnits(pv.CavitationThreshold(self.flow(steps)), RescaleCoordinates=0)
        present = values(output(source, time=1))
        for stage in averaging_stages(source):
            found = values(output(stage, time=1))
            self.assertFalse({"MinimumCp", "TimeValue"} & set(found))
            self.assertEqual(found["CpThreshold"], present["CpThreshold"])
        average = pv.HomogeneousAverage(source, **SERIES)
        self.assertNotIn("ReTau", values(output(average, time=1)))
        self.assertEqual(values(output(average, 1, 1))["MinimumCp"], present["MinimumCp"])

    def test_every_stage_names_a_snapshot_that_is_not_like_the_others(self):
        laminar = vectors(Y * (2 - Y), 0, 0) + 1e-3 * fields()["U"]
        for first, words in ((0 * laminar, "all zero"), (1.1 * fields()["U"], "mean of 'U'"),
                             (laminar, "energy")):
            flow = self.flow([{"U": first}] + [{"U": step["U"]} for step in steady(4)])
            for stage in averaging_stages(flow):
                with self.warns("at time 0", words, "TimeRange"):
                    output(stage)
                stage.TimeRange = [1, 4]
                output(stage)

    def test_every_stage_names_a_drift(self):
        flow = self.flow([{"U": step["U"] * (1 + 0.01 * n)} for n, step in enumerate(steady())])
        for stage in averaging_stages(flow):
            with self.warns("drifts", "at time 5", "TimeRange"):
                output(stage)
        warming = [{**step, "T": step["T"] + 0.02 * n} for n, step in enumerate(steady())]
        for make in (pv.HomogeneousAverage, density_of_arrays):
            with self.warns("'T' drifts"):
                output(make(self.flow(warming), **SERIES))

    def test_a_drift_that_leaves_the_size_of_the_mean_is_named(self):
        shape, random = Y * (2 - Y), np.random.default_rng(1)
        flatter = shape * (shape - 0.8)  # it carries no flow
        for change in (vectors(flatter, 0, 0), vectors(0.3 * shape * (Y - 1), 0, 0),
                       vectors(0, 0, 0.1 * shape)):
            steps = []
            for n, step in enumerate(steady(12)):
                mean = vectors(shape, 0, 0) + 0.05 * (n - 5.5) * change
                size = np.sqrt(np.diff(FACES[1]) @ (mean[0, :, 0]**2).sum(1))
                steps.append({"U": step["U"] - vectors(shape, 0, 0) +
                              mean / size * random.normal(1, 2e-3)})
            for make in (pv.WallProfiles, pv.HomogeneousAverage, pv.Spectra):
                with self.warns("profile of the mean of 'U' drifts", "to time 11", "TimeRange"):
                    output(make(self.flow(steps), **SERIES))

    def test_the_slow_wandering_of_a_few_close_snapshots_is_no_drift(self):
        shape, steps = Y * (2 - Y), steady(10)
        for time, step in zip(np.linspace(-1, 1, 10), steps):
            step["U"] += vectors(0, 0, 0.02 * shape * (time + 2 * (Y - 1) * (time**2 - 0.4)))
        np.testing.assert_allclose(profiles(self.flow(steps), **SERIES)["ww"],
                                   stacked(steps, "U")[..., 2].var(PLANES))

    def test_rolls_that_creep_along_a_periodic_span_are_no_drift(self):
        steps = [{"U": vectors(Y * (2 - Y) * (1 + 0.2 * np.cos(2 * Z + n / 8)), 0, 0)}
                 for n in range(8)]
        means = arrays(output(pv.HomogeneousAverage(self.flow(steps), Axes="X", **SERIES)))
        np.testing.assert_allclose(means["U"][:, :, 0], stacked(steps, "U").mean((0, 3)))

    def test_a_block_of_snapshots_does_not_hide_itself(self):
        random, mean = np.random.default_rng(2), vectors(Y * (2 - Y), 0, 0)
        for count, block, fast, strong in ((20, range(7, 14), 1.15, 1), (12, range(3, 9), 1.3, 1),
                                           (12, range(4, 9), 1, 1.2)):
            steps = [{"U": random.normal(1, 2e-3) * (fast if n in block else 1) *
                      (mean + (step["U"] - mean) * (strong if n in block else 1))}
                     for n, step in enumerate(steady(count))]
            stage = pv.WallProfiles(self.flow(steps), **SERIES)
            with self.warns(f"times {', '.join(map(str, block[:5]))}", "TimeRange"):
                output(stage)
            stage.TimeRange = [block[0], block[-1]]
            output(stage)

    def test_the_large_eddies_of_a_span_mean_are_no_start_up(self):
        steps, shape = [], Y * (2 - Y)
        for n in range(8):
            turn = 1.2 if n == 3 else 0.05  # the same energy, in another wave
            wave = np.sin(turn) * np.sin(X + n) + np.cos(turn) * np.sin(X + 2 * Z)
            steps.append({"U": vectors(shape * (1 + 0.2 * wave), 0, 0), "p": 0.02 * wave,
                          "T": Y + 0.1 * shape * wave})
        means = pv.HomogeneousAverage(self.flow(steps), Axes="Z")
        np.testing.assert_allclose(profiles(means, **SERIES)["uu"],
                                   stacked(steps, "U")[..., 0].var(PLANES))
        output(pv.HomogeneousAverage(means, **SERIES))
        steps[5]["U"] = vectors(shape, 0, 0)
        with self.warns("at time 5", "energy"):
            profiles(pv.HomogeneousAverage(self.flow(steps), Axes="Z"), **SERIES)

    def test_an_interpolator_is_named_for_dropping_the_description(self):
        between = pv.TemporalInterpolator(self.flow(steady(3)), DiscreteTimeStepInterval=0.5)
        self.assert_fails(pv.WallProfiles(between, **SERIES), "TemporalInterpolator",
                          "description at time 0.5", "Average its input")

    def test_whole_periods_and_scatter_are_steady(self):
        random = np.random.default_rng(3)
        for count, periods in ((3, 1), (4, 1), (6, 1), (8, 2), (8, 4), (12, 4), (16, 1), (9, 0)):
            steps = []
            for phase in random.uniform(0, 7) + 2 * np.pi * periods * np.arange(count) / count:
                pulse = 0.05 * np.sin(phase) if periods else random.normal(0, 0.02)
                depth = 5 * (abs(Y - 1) - 1)
                stokes = 0.3 * np.exp(depth) * np.cos(phase + depth)
                steps.append({"U": fields(phase)["U"] * (1 + pulse) + vectors(0, 0, stokes)})
            output(pv.HomogeneousAverage(self.flow(steps), **SERIES))

    def test_the_samples_are_quiet(self):
        cavity = pv.SunfluidhReader(
            FileName=sorted(map(str, (ROOT / "Data/cavity/SNAPSHOTS").iterdir())))
        stages = [pv.HomogeneousAverage(cavity, **SERIES),
                  pv.Spectra(cavity, Direction="Spanwise", **SERIES)]
        stages += [make(cavity, Station=station, **SERIES)
                   for make in (pv.WallProfiles, pv.Quadrants)
                   for station in (-0.25, 0.5, [0.2, 0.8])]
        stages += [pv.JointPDF(cavity, Variables=pair, **SERIES) for pair in ("Q and R", "u and v")]
        with self.messages() as text:
            for stage in stages:
                output(stage)
        self.assertNotRegex(text(), "ERROR|AverageOverTime|varies|not repeat|component|staggered")
        for stage in averaging_stages(pv.CouetteReader(FileName=DNS)):
            output(stage)
            self.assertNotIn("mean gradient", summary(stage))


SHORT_WAVES = {
    "U": lambda x, y, z, t: y * (2 - y) * (1 + 0.1 * np.cos(4 * x + 1) + 0.05 * np.cos(8 * x) +
                                           0.1 * np.cos(2 * z)),
    "V": lambda x, y, z, t: 0.1 * (y * (2 - y))**2 * np.cos(8 * y) * (np.sin(x) + np.cos(2 * x)),
    "W": lambda x, y, z, t: 0.1 * y * (2 - y) * np.sin(6 * z + x)
}


def on_faces(side):
    """The short waves on each cell's lower (0) or upper (1) faces."""
    return vectors(*(formula(*mesh(*(FACES[axis][side:][:len(CELLS[axis])] if axis == c else
                                     CELLS[axis] for axis in range(3))), 0)
                     for c, formula in enumerate(SHORT_WAVES.values())))


class Staggered(Flows):

    def sources(self):
        upper = on_faces(1)
        yield self.flow([dict(u=upper[..., 0], v=upper[..., 1], w=upper[..., 2])],
                        Staggering="Upper Faces")
        yield self.flow([dict(U=on_faces(0))], Staggering="Lower Faces")
        yield self.sunfluidh()

    def sunfluidh(self, **settings):
        sun.write_setup(self.folder / "run", [
            sun.fluid(0.005), sun.domain(FACES),
            sun.borders(**dict.fromkeys(("West", "East", "South", "North"), "Periodic"))])
        path = sun.write_record(self.folder / "run", "res", FACES, SHORT_WAVES, periodic=(0, 2),
                                layout=sun.Layout(double=True), cuts=([5], [], [4]))[0]
        return pv.SunfluidhReader(FileName=path, **settings)

    def test_a_second_setup_does_not_centre_or_add_again(self):
        faces = np.array([on_faces(0), on_faces(1)])
        uu = (faces - faces.mean((1, 3), keepdims=True))[..., 0].var(PLANES)
        for flow in self.sources():
            with self.messages():
                found = profiles(pv.FlowSetup(flow, Staggering="Upper Faces"))["uu"]
            np.testing.assert_allclose(found, uu)
        with self.warns("Staggering is ignored"):
            output(pv.FlowSetup(flow, Staggering="Upper Faces"))
        flow = self.flow([{"U": fields()["U"] - vectors(Y * (2 - Y), 0, 0)}], BaseFlow="Poiseuille")
        with self.warns("BaseFlow is ignored"):
            np.testing.assert_allclose(profiles(pv.FlowSetup(flow, BaseFlow="Poiseuille"))["U"],
                                       CELLS[1] * (2 - CELLS[1]))

    def test_moments_and_spectra_are_those_of_the_faces(self):
        faces = np.array([on_faces(0), on_faces(1)])
        faces -= faces.mean((1, 3), keepdims=True)
        moments = {n: (faces**n).mean(PLANES) for n in (2, 3, 4)}
        for flow in self.sources():
            for source in (flow, pv.WallUnits(flow)):
                table = arrays(output(pv.WallProfiles(source, **WHOLE)))
                unit = values(output(pv.WallProfiles(flow)))["FrictionVelocity"]
                np.testing.assert_allclose(
                    vectors(*(table[f"{c}{c}Plus"] for c in "uvw")) * unit**2, moments[2])
            for n, name in ((3, "Skewness"), (4, "Flatness")):
                np.testing.assert_allclose(vectors(*(table[c + name] for c in "uvw")),
                                           moments[n] / moments[2]**(n / 2), atol=1e-7)
            in_turn = pv.HomogeneousAverage(pv.HomogeneousAverage(flow, Axes="Z"), Axes="X")
            for average in (pv.HomogeneousAverage(flow), in_turn):
                means = arrays(output(average))
                np.testing.assert_allclose(means["ReynoldsStress"][0, :, 0, :3], moments[2])
                np.testing.assert_allclose(means["TurbulentKineticEnergy"].ravel(),
                                           moments[2].sum(1) / 2)
            stage = pv.Spectra(flow, **WHOLE)
            energy = (abs(np.fft.rfft(faces, axis=3) / 16)**2).mean((0, 1))
            energy[:, 1:-1] *= 2
            np.testing.assert_allclose(
                vectors(*(arrays(output(stage))[f"E{c}{c}"][0, :, ::-1] for c in "uvw")), energy,
                atol=1e-14)
            self.assertIn("Products of two components", summary(stage))
            plane = arrays(output(pv.Spectra(flow, Direction="Both", YPlus=0, **WHOLE)))
            np.testing.assert_allclose(vectors(*(plane[f"E{c}{c}"][0].sum(0)[::-1] for c in "uvw")),
                                       energy[0], atol=1e-14)

    def test_spectra_without_the_faces_say_what_they_lose(self):
        with self.warns("staggered", "VelocityFaceDifference"):
            output(pv.Spectra(self.sunfluidh(Arrays=["Velocity"])))


class Measured(Flows):

    def plane(self, components, **settings):
        axes = [CELLS[0], FACES[1], [0.0]]
        velocity = fields(0, *mesh(*axes))["U"] + [0, 0, 1] * fields(1, *mesh(*axes))["U"][..., 1:2]
        step = {name: velocity[..., c].copy() for c, name in enumerate(components)}
        return self.flow([step], axes, False, **{"PeriodicAxes": "X", **settings}), velocity

    def test_what_two_components_cannot_give_is_left_out(self):
        flow, velocity = self.plane("uv")
        unknown = {"WPlus", "wwPlus", "uwPlus", "kPlus", "DissipationPlus", "ProductionPlus",
                   "AnisotropyII", "VorticityXRmsPlus", "StructureParameter", "Eww", "Rww",
                   "TurbulentKineticEnergy", "Dissipation"}
        with self.warns("component", "VelocityZ"):
            table = profiles(flow)
        self.assertLessEqual({"uvPlus", "TotalStressPlus", "VorticityZRmsPlus"}, set(table))
        np.testing.assert_allclose(table["uu"], velocity[..., 0].var((0, 2)), atol=1e-15)
        self.assertFalse(unknown & set(table))
        stages = [make(flow) for make in (pv.HomogeneousAverage, pv.Spectra, pv.JointPDF)]
        for stage in stages:
            with self.warns("component"):
                self.assertFalse(unknown & set(arrays(output(stage))))
        output(pv.Quadrants(flow))

        flow.VelocityZ = ["POINTS", "None"]
        table = profiles(flow)
        np.testing.assert_allclose(table["kPlus"], (table["uuPlus"] + table["vvPlus"]) / 2)
        for stage in stages:
            output(stage)

    def test_one_plane_of_three_components_has_no_dissipation(self):
        flow, velocity = self.plane("uvw")
        with self.warns("derivative along z", "PeriodicAxes"):
            table = profiles(flow)
        np.testing.assert_allclose(table["ww"], velocity[..., 2].var((0, 2)), atol=1e-15)
        self.assertIn("ProductionPlus", table)
        self.assertNotIn("DissipationPlus", table)
        flow.PeriodicAxes = "XZ"
        self.assertIn("DissipationPlus", profiles(flow))

    def test_lost_vectors_leave_their_neighbours_alone(self):
        velocity = fields()["U"]
        velocity[2, 6, ::5] = velocity[7, 9, 3] = np.nan
        u = velocity - np.nanmean(velocity, (0, 2), keepdims=True)
        with self.messages():
            flow = self.flow([{"U": velocity}])
            average = pv.HomogeneousAverage(flow)
            np.testing.assert_allclose(arrays(output(average))["ReynoldsStress"][0, :, 0, 0],
                                       np.nanmean(u[..., 0]**2, (0, 2)))
            np.testing.assert_allclose(arrays(output(average, 1))["UFluctuation"], u, atol=1e-14)
            data = output(pv.Quadrants(flow, **WHOLE))
            np.testing.assert_allclose(
                sum(arrays(data)[f"uvQ{n}Plus"] for n in range(1, 5)) *
                values(data)["FrictionVelocity"]**2, np.nanmean(u[..., 0] * u[..., 1], (0, 2)))
            uu, vv, uv = np.diff(FACES[1]) @ abs(
                np.nansum(u[..., [0, 1, 0]] * u[..., [0, 1, 1]], (0, 2)))
            self.assertAlmostEqual(
                values(output(pv.JointPDF(flow, Variables="u and v")))["Correlation"],
                -uv / np.sqrt(uu * vv))
            whole_lines = np.where(np.isnan(u).any(2, keepdims=True), np.nan, u)[..., 0]
            np.testing.assert_allclose(arrays(output(pv.Spectra(flow, **WHOLE)))["Euu"][0].sum(1),
                                       np.nanvar(whole_lines, (0, 2)))


def spoiled(kind, size, random):
    """The steady series with one assumption spoiled, and the words for a cause that stays."""
    steps = steady()
    odd = random.integers(len(steps))
    for n, step in enumerate(steps):
        ramp = n / (len(steps) - 1) - 0.5
        name, changed = {
            "level": ("p", step["p"] + size * random.normal()),
            "pressure gradient": ("p", step["p"] + size * (X - np.pi)),
            "temperature gradient": ("T", step["T"] + size * (Z - np.pi / 2)),
            "uneven gradient": ("T", step["T"] + size * (X - np.pi) * Y * (2 - Y)),
            "one snapshot": ("U", step["U"] * (1 + size * (n == odd))),
            "blank snapshot": ("U", step["U"] * (n != odd)),
            "drift": ("U", step["U"] * (1 + size * ramp)),
            "warming": ("T", step["T"] + size * ramp * Y * (2 - Y)),
        }[kind]
        step[name] = changed
    return steps, {"uneven gradient": "'T' does not repeat", "drift": "drifts",
                   "warming": "'T' drifts", "one snapshot": f"at time {odd},",
                   "blank snapshot": f"zero in the snapshot at time {odd},"}.get(kind)


def results_of(flow):
    """For each stage, a function that gives its results in the data's units."""

    def means():
        found = arrays(output(pv.HomogeneousAverage(flow, **SERIES)))
        return {"U": found["U"][0, :, 0, 0], "uu": found["ReynoldsStress"][0, :, 0, 0],
                "pp": found["pVariance"].ravel(), "TT": found["TVariance"].ravel()}

    def quadrants():
        data = output(pv.Quadrants(flow, **WHOLE, **SERIES))
        return {"uv": sum(arrays(data)[f"uvQ{n}Plus"] for n in range(1, 5)) *
                values(data)["FrictionVelocity"]**2}

    return [
        lambda: profiles(flow, **SERIES), means, quadrants,
        lambda: {"uu": arrays(output(pv.Spectra(flow, **WHOLE, **SERIES)))["Euu"][0].sum(1)},
        lambda: {"Correlation": values(output(pv.JointPDF(flow, Variables="u and v", **SERIES)))[
            "Correlation"]}
    ]


class Seeded(Flows):

    def test_each_result_is_right_or_its_cause_is_named(self):
        random = np.random.default_rng(22)
        u, p, t = (stacked(steady(), name) for name in "UpT")
        uu, vv = u[..., 0].var(PLANES), u[..., 1].var(PLANES)
        uv, widths = (u[..., 0] * u[..., 1]).mean(PLANES), np.diff(FACES[1])
        right = {"U": u[..., 0].mean(PLANES), "uu": uu, "uv": uv, "pp": p.var(PLANES),
                 "TT": t.var(PLANES),
                 "Correlation": -abs(uv) @ widths / np.sqrt((uu @ widths) * (vv @ widths))}
        counts = collections.Counter()
        for kind in ("level", "pressure gradient", "temperature gradient", "uneven gradient",
                     "one snapshot", "blank snapshot", "drift", "warming"):
            for decade in (-3, -2, -1)[:1 if kind == "blank snapshot" else 3]:
                size = 0.5 * 10**(decade + random.random())
                steps, cause = spoiled(kind, size, random)
                for results in results_of(self.flow(steps)):
                    with self.messages() as text:
                        found = results()
                    for name in right.keys() & found.keys():
                        error = abs(found[name] - right[name]).max() / abs(right[name]).max()
                        named = cause and cause in text()
                        counts["within 1 %" if error <= 0.01 else
                               "named" if named else f"SILENT: {kind} of {size:.3g}, {name}"] += 1
        print(dict(counts), file=sys.__stdout__)
        self.assertEqual(set(counts), {"within 1 %", "named"})


def spoiled_stages(files):
    flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files), Staggering="Upper Faces",
                         **HEAT)
    average = pv.HomogeneousAverage(flow, **SERIES)
    ports = [(stage, 0) for stage in (average, pv.Spectra(flow, **SERIES),
                                      pv.Quadrants(flow, Hole=0.3, **SERIES))] + [(average, 1)]
    table = snapshot(output(pv.WallProfiles(flow, **SERIES)))
    table["arrays"] = {name: column for name, column in table["arrays"].items()
                       if name in ("uuPlus", "vvPlus", "wFlatness", "PressureRmsPlus", "TRmsPlus")}
    return [table] + [snapshot(output(stage, port)) for stage, port in ports]


class Ranks(Flows):

    def test_three_ranks_find_the_same(self):
        noise = np.random.default_rng(5).normal(0, 1e-3, (4, *X.shape, 3))
        files = self.files([{"U": (step["U"] + noise[n] * (Y * (2 - Y))[..., None]) * (n != 2),
                             "p": step["p"] + n**2 - 0.1 * X,
                             "T": step["T"] + 1e-3 * (Z - np.pi / 2)}
                            for n, step in enumerate(steady(4))])
        with self.warns("all zero in the snapshot at time 2"):
            serial = spoiled_stages(files)
        results, text = on_ranks(3, spoiled_stages, files)
        self.assertEqual(text.count("all zero in the snapshot at time 2"), 4, text)
        for n, whole in enumerate(serial):
            assert_pieces_match([pieces[n] for pieces in results], whole, n)

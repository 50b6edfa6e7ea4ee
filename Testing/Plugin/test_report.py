"""FlowReport's numbers against closed forms and NumPy, and its verdicts on good and bad runs."""
import numpy as np

from flows import DNS, channel_setup, dns_re_tau, dns_slots, stretched
from support import (Case, arrays, centres, mesh, on_ranks, output, pv, values, vectors,
                     write_grid)

NU = 0.005
Y = 1 - np.cos(np.pi * np.arange(129) / 128)


def periodic(count, length):
    return np.arange(count) * length / count


def verdicts(stage):
    table = arrays(output(stage))
    return dict(zip(table["Quantity"], table["Verdict"]))


def report_of_the_sample():
    return values(output(pv.FlowReport(pv.CouetteReader(FileName=DNS))))


class Report(Case):

    def test_laminar_flows_have_their_closed_forms(self):
        lines = [np.linspace(0, 4, 9), np.linspace(0, 2, 401), np.linspace(0, 3, 7)]
        for cells, dtype in ((True, float), (False, np.float32)):
            y = mesh(*(map(centres, lines) if cells else lines))[1]
            source = self.grid(lines, cells, U=vectors(y * (2 - y), 0, 0).astype(dtype))
            report = pv.FlowReport(channel_setup(source, Period=[4, 0, 3]))
            found = values(output(report))
            exact = dict(ReTau=20, ReBulk=4 / 3 / NU, SkinFriction=9 * NU, StreamwiseSpacingPlus=10,
                         SpanwiseSpacingPlus=10, WallSpacingPlus=0.1, CenterSpacingPlus=0.1,
                         StreamwiseLengthPlus=80, SpanwiseLengthPlus=60)
            np.testing.assert_allclose([found[name] for name in exact], [*exact.values()], 2e-5)
            self.assertLess(found["StressImbalance"] + found["Divergence"], 1e-4)
            self.assertEqual(verdicts(report)["StressImbalance"], "in balance")
            self.assertEqual(verdicts(report)["SpanwiseSpacingPlus"], "no turbulence to judge by")
            table = arrays(output(report))
            np.testing.assert_array_equal(table["Value"], [found[n] for n in table["Quantity"]])

    def test_a_known_spectrum_divergence_and_imbalance(self):
        lines = [periodic(32, 2 * np.pi), Y, periodic(4, 1)]
        x, y, _ = mesh(*lines)
        shape, modes = (y * (2 - y))**4, np.arange(1, 16)
        amplitudes = 0.1 * 10**(-(modes - 1) / 7)
        wave = sum(a * np.cos(m * x) for m, a in zip(modes, amplitudes))
        slope = sum(-a * m * np.sin(m * x) for m, a in zip(modes, amplitudes))
        mean = y * (2 - y) + 0.1 * shape
        report = pv.FlowReport(channel_setup(self.grid(lines, U=vectors(mean + shape * wave, 0, 0)),
                                             Period=[2 * np.pi, 0, 1]), Scheme="Spectral")
        with self.messages():  # on the divergence, which is made on purpose
            found = values(output(report))
        rise = 8 * (y * (2 - y))**3 * (1 - y)
        weights = np.diff(np.r_[0, centres(Y), 2])[:, None] + 0 * x
        along, across = (shape * slope)**2, (2 - 2 * y + rise * (0.1 + wave))**2
        dissipation = (along + (rise * wave)**2).mean(axis=(0, 2)) * NU
        self.assertAlmostEqual(found["Divergence"], np.sqrt(
            np.average(along, weights=weights) / np.average(along + across, weights=weights)), 5)
        self.assertAlmostEqual(found["StressImbalance"], 0.05 * abs(rise).max(), 9)
        self.assertAlmostEqual(found["KolmogorovRatio"],
                               0.25 * (dissipation.max() / NU**3)**0.25, 9)
        self.assertAlmostEqual(found["HalfBoxCorrelation"], 1)  # nothing varies along the span
        self.assertEqual(verdicts(report)["HalfBoxCorrelation"], "the box is too small")
        self.assertEqual(verdicts(report)["StressImbalance"], "out of balance")
        self.assertAlmostEqual(found["SpectralDecades"], 4)

    def test_a_cut_spectrum_ends_at_its_last_mode_whatever_the_digits(self):
        lines = [periodic(32, 2 * np.pi), Y[::4], periodic(4, 1)]
        x, y, z = mesh(*lines)
        for last, store in ((10, np.float64), (10, np.float32), (10, lambda u: u.round(5)),
                            (6, np.float32), (6, np.float64)):
            wave = sum(0.1 * 10**(-(m - 1) / 7) * np.cos(m * x + m * m) for m in range(1, last + 1))
            source = self.grid(lines, U=store(vectors(y * (2 - y) * (1 + wave), 0, 0)))
            with self.messages():  # on the divergence
                found = values(output(pv.FlowReport(channel_setup(source))))
            self.assertAlmostEqual(found["SpectralDecades"], 2 * (last - 1) / 7, 3)

    def test_spacings_of_stretched_cells_and_of_a_part_of_the_gap(self):
        faces = [np.linspace(0, 0.1, 5), stretched(33, strength=2.2), np.linspace(0, 0.1, 5)]
        steps = np.diff(faces[1]) * 20
        middles = [centres(line) for line in faces]
        for lines, cells, at in ((faces, True, middles), (middles, False, middles),
                                 (faces, False, faces)):
            y = mesh(*at)[1]
            flow = channel_setup(self.grid(lines, cells, U=vectors(y * (2 - y), 0, 0)),
                                 WallPositions=[0, 2])
            for first, last in ((0, 32), (0, 9), (0, 22), (20, 32)):
                found = values(output(pv.FlowReport(
                    pv.ExtractSubset(flow, VOI=[0, 4, first, last, 0, 4]))))
                self.assertAlmostEqual(found["WallSpacingPlus"], steps[0])
                if last - first > 16:
                    self.assertAlmostEqual(found["CenterSpacingPlus"] / steps[16], 1, delta=0.01)
                else:
                    self.assertNotIn("CenterSpacingPlus", found)

    def test_skewed_flow_and_suction_are_in_balance(self):
        lines = [periodic(4, 1), np.linspace(0, 2, 401), periodic(4, 1)]
        y = mesh(*lines)[1]
        turned = np.array([np.cos(0.5), 0, np.sin(0.5)])

        def report(velocity, **settings):
            return values(output(pv.FlowReport(
                channel_setup(self.grid(lines, U=velocity), **settings))))

        found = report((y * (2 - y))[..., None] * turned)
        np.testing.assert_allclose([found["ReBulk"], found["SkinFriction"]],
                                   [4 / 3 / NU, 9 * NU], 2e-5)
        self.assertLess(found["StressImbalance"], 1e-6)
        # A bulge across the stream, with no stress on the walls, is out of balance by its shear.
        bulge, slope = (y * (2 - y))**4, 8 * (y * (2 - y))**3 * (1 - y)
        found = report((y * (2 - y))[..., None] * turned + vectors(0, 0, 0.1 * bulge))
        self.assertAlmostEqual(found["StressImbalance"], 0.05 * slope.max(), 5)

        sucked = np.array([0, -2 * NU, 0])
        profile = (1 - np.exp(-2 * y)) / (1 - np.exp(-4))
        for direction in (np.array([1, 0, 0]), -turned):
            found = report(profile[..., None] * direction + sucked, LowerWallVelocity=[*sucked],
                           UpperWallVelocity=[*(direction + sucked)])
            self.assertLess(found["StressImbalance"], 1e-5)
        layer = vectors(1 - np.exp(-8 * y), -8 * NU, 0)
        self.assertLess(report(layer, Walls="Lower", LowerWallVelocity=[0, -8 * NU, 0])[
            "StressImbalance"], 1e-3)

    def test_what_a_plane_or_a_given_friction_cannot_tell_is_left_out(self):
        lines = [periodic(16, 2 * np.pi), Y[::4], periodic(16, np.pi)]
        x, y, z = mesh(*lines)
        wave = 0.1 * y * (2 - y) * np.sin(x + 2 * z)
        velocity = vectors(y * (2 - y) + 2 * wave, 0, -wave)
        flow = channel_setup(self.grid(lines, U=velocity))
        self.assertLess(values(output(pv.FlowReport(flow)))["Divergence"], 1e-7)  # rounding
        plane = self.grid([*lines[:2], [0]], U=velocity[:1])
        for source in (pv.ExtractSubset(flow, VOI=[0, 15, 0, 32, 3, 3]),
                       channel_setup(plane, PeriodicAxes="X")):
            with self.messages():  # on the missing derivatives
                found = verdicts(pv.FlowReport(source))
            self.assertIn("ReTauUncertainty", found)
            self.assertFalse({"Divergence", "KolmogorovRatio"} & set(found))
        flow.FrictionVelocity = 0.1
        self.assertNotIn("ReTauUncertainty", verdicts(pv.FlowReport(flow)))

    def test_span_chooses_a_plane(self):
        lines = [periodic(4, 1), Y[::4], np.linspace(0, 3, 7)]
        _, y, z = mesh(*lines)
        flow = channel_setup(self.grid(lines, U=vectors(y * (2 - y) * (1 + z), 0, 0)),
                             PeriodicAxes="X")
        with self.warns("Set Span"):
            output(pv.FlowReport(flow))
        self.assertAlmostEqual(values(output(pv.FlowReport(flow, Span=[3])))["ReTau"], 40)

    def test_the_simulated_sample_against_numpy_and_on_three_ranks(self):
        found = report_of_the_sample()
        self.assertAlmostEqual(found["ReTau"] / dns_re_tau(), 1, delta=0.01)
        self.assertAlmostEqual(found["StreamwiseLengthPlus"] / found["StreamwiseSpacingPlus"],
                               dns_slots().shape[3])
        velocity = dns_slots()[:3]
        velocity = velocity - velocity.mean(axis=(2, 3), keepdims=True)
        widths = np.diff(found["CellFacesZ"])[:, None, None]
        half = max(abs((widths * u * np.roll(u, 28, axis)).sum() / (widths * u * u).sum())
                   for u in velocity for axis in (1, 2))
        self.assertAlmostEqual(found["HalfBoxCorrelation"], half, delta=1e-3)
        for name, value in on_ranks(3, report_of_the_sample)[0][0].items():
            if isinstance(value, float):
                np.testing.assert_allclose(value, found[name], 1e-10, err_msg=name)

    def test_an_average_converges_as_its_snapshots_grow_in_number(self):
        lines = [periodic(4, 2 * np.pi), np.linspace(0, 2, 41), periodic(4, np.pi)]
        x, y, z = mesh(*lines)
        speeds = 1 + 0.12 * np.random.default_rng(3).standard_normal(100)
        files = [
            write_grid(self.folder / f"u{n}.vtr", lines, time=n,
                       U=vectors(y * (2 - y) * (speed + 0.3 * np.cos(2 * z)), 0, 0))
            for n, speed in enumerate(speeds)
        ]
        flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files))
        self.assertIn("unknown", verdicts(pv.FlowReport(flow))["ReTauUncertainty"])
        with self.messages():  # so few snapshots may seem to drift
            short = pv.FlowReport(flow, AverageOverTime=1, TimeRange=[0, 11])
            self.assertNotEqual(verdicts(short)["ReTauUncertainty"], "converged")
        report = pv.FlowReport(flow, AverageOverTime=1)
        self.assertEqual(verdicts(report)["ReTauUncertainty"], "converged")
        self.assertAlmostEqual(values(output(report))["ReTauUncertainty"],
                               speeds.std() / speeds.mean() / 20, delta=2e-3)

"""FlowReport's numbers against closed forms and NumPy, and its verdicts on good and bad runs."""
import numpy as np

from flows import DNS, channel_setup, dns_re_tau, dns_slots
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

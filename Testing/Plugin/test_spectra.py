"""Spectra at one height, over a plane, and of the pressure, against NumPy's transforms."""
import os
import unittest.mock

import numpy as np

from flows import DNS, channel, channel_setup, stretched
from support import (Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     snapshot, summary, values, write_grid)

FACES = [np.linspace(0, 2 * np.pi, 19), stretched(25), np.linspace(0, np.pi, 14)]
PAIRS = {"uu": (0, 0), "vv": (1, 1), "ww": (2, 2), "uv": (0, 1), "pp": (3, 3)}
SERIES = dict(AverageOverTime=1)


def noisy(seed, faces=FACES, speed=1):
    """u, v, w and p as [z, y, x, variable], with every mode, and a pressure whose level drifts."""
    random, places = np.random.default_rng(seed), list(map(centres, faces))
    y = mesh(*places)[1]
    noise = random.normal(size=(*y.shape, 4)) + 0.2 * random.normal(size=(1, y.shape[1], 1, 4))
    noise[..., 1] += 0.5 * (y - 1) * noise[..., 0]
    flow = 0.01 * noise * (y * (2 - y))[..., None]**2
    flow[..., :3] += speed * channel(*places)
    flow[..., 3] += 0.1 * seed
    return flow


def one_sided(energy, axis):
    count = energy.shape[axis]
    folding = np.minimum(np.arange(count), count - np.arange(count))
    return np.stack([energy.compress(folding == n, axis).sum(axis)
                     for n in range(count // 2 + 1)], axis)


def planes_of(fields, row):
    """The fluctuations in both planes of a row, as [plane, z, x, variable], in the wall's frame."""
    fields = np.array(fields)
    heights = np.diff(FACES[1])
    fields[..., 3] -= np.average(fields[..., 3].mean((1, 3)), 1, heights)[:, None, None, None]
    halves = fields[:, :, row], fields[:, :, -1 - row] * [1, -1, 1, 1]
    return np.concatenate([half - half.mean((0, 1, 2)) for half in halves])


def energies(planes, pair):
    """As [spanwise mode, streamwise mode]."""
    a, b = (np.fft.fft2(planes[..., n], norm="forward") for n in PAIRS[pair])
    return one_sided(one_sided((a * b.conj()).real.mean(0), 0), 1)


def all_ports(path, **settings):
    found = {}
    for direction in ("Spanwise", "Both"):
        stage = pv.Spectra(channel_setup(pv.PVDReader(FileName=path)), Direction=direction,
                           YPlus=6, **SERIES, **settings)
        found.update({(direction, port): snapshot(output(stage, port)) for port in range(3)})
    return found


class Spectra(Case):

    def series(self, fields, faces=FACES, name="series"):
        steps = "".join(
            f'<DataSet timestep="{time}" file="{path}"/>' for time, field in enumerate(fields)
            for path in [write_grid(self.folder / f"{name}{time}.vtr", faces, True,
                                    U=field[..., :3].copy(), p=field[..., 3].copy())])
        path = self.folder / f"{name}.pvd"
        path.write_text(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
        return str(path)

    def test_every_mode_of_a_folded_series_is_numpys(self):
        fields = [noisy(seed) for seed in range(3)]
        flow = channel_setup(pv.PVDReader(FileName=self.series(fields)), Density=2)
        table = output(pv.WallProfiles(flow, **SERIES))
        profiles, u_tau = arrays(table), values(table)["FrictionVelocity"]
        row = np.argmin(abs(profiles["YPlus"] - 6))
        planes = planes_of(fields, row) * [1, 1, 1, 0.5]
        both, span = (pv.Spectra(flow, Direction=name, YPlus=6, **SERIES)
                      for name in ("Both", "Spanwise"))
        plane = {name: array[0, ::-1, ::-1] for name, array in arrays(output(both)).items()}
        lines = arrays(output(both, 2)), arrays(output(span, 2))
        for pair in PAIRS:
            expected = energies(planes, pair)
            close = dict(rtol=1e-9, atol=1e-14 * abs(expected).max(), err_msg=pair)
            np.testing.assert_allclose(plane["E" + pair], expected, **close)
            np.testing.assert_allclose(plane["PremultipliedE" + pair],
                                       expected * np.outer(range(7), range(10)), **close)
            np.testing.assert_allclose(plane[f"E{pair}Plus"] * u_tau**(4 if pair == "pp" else 2),
                                       expected, **close)
            for axis, line in enumerate(lines):
                np.testing.assert_allclose(line["E" + pair], expected.sum(axis), **close)
        np.testing.assert_allclose(arrays(output(span))["EppPlus"][0].sum(1),
                                   profiles["PressureRmsPlus"]**2, rtol=1e-10)
        np.testing.assert_allclose(plane["SpanwiseWavenumber"][:, 0], 2 * np.arange(7))
        np.testing.assert_allclose(lines[0]["WavenumberPlus"], np.arange(10) * 0.005 / u_tau)
        for port in range(3):
            self.assertAlmostEqual(values(output(both, port))["YPlus"], profiles["YPlus"][row])
        u = planes[..., 0]
        expected = [[np.mean(u * (np.roll(u, (k, i), (1, 2)) + np.roll(u, (-k, i), (1, 2)))) / 2
                     for i in range(10)] for k in range(7)]
        np.testing.assert_allclose(arrays(output(both, 1))["Ruu"][0], expected / np.mean(u * u),
                                   atol=1e-12)

    def test_the_plane_is_chosen_by_the_whole_series_also_from_merged_sums(self):
        fields = [noisy(seed, speed=speed) for seed, speed in enumerate((0.3, 1, 1.7))]
        flow = channel_setup(pv.PVDReader(FileName=self.series(fields)))
        with self.messages():  # the series is not steady
            heights = arrays(output(pv.WallProfiles(flow, **SERIES)))["YPlus"]
            sums = [str(self.folder / name) for name in ("a.sums", "b.sums")]
            for path, times in zip(sums, ([0, 0], [2, 2])):
                output(pv.Spectra(flow, Direction="Both", SumsFile=path, TimeRange=times, **SERIES))
            found = [arrays(output(pv.Spectra(flow, Direction="Both", YPlus=6, **SERIES, **more)))
                     for more in ({}, dict(MergeSums=sums))]
        for plane in found:
            expected = energies(planes_of(fields, np.argmin(abs(heights - 6))), "uu")
            np.testing.assert_allclose(plane["Euu"][0, ::-1, ::-1], expected, rtol=1e-9)

    def test_sums_of_large_planes_tell_when_they_lack_the_plane(self):
        faces = [np.linspace(0, 2 * np.pi, 257), stretched(31), np.linspace(0, np.pi, 257)]
        velocity = channel(*map(centres, faces)).astype("f4")
        flow = channel_setup(pv.XMLRectilinearGridReader(
            FileName=write_grid(self.folder / "large.vtr", faces, True, time=0, U=velocity)))
        settings = dict(Direction="Both", SumsFile=str(self.folder / "large.sums"), **SERIES)
        output(pv.Spectra(flow, YPlus=1, **settings))
        with self.warns("lack the plane", "SumsFile"):
            data = output(pv.Spectra(flow, YPlus=1000, **settings))
        heights = arrays(output(pv.WallProfiles(flow)))["YPlus"]
        row = np.argmin(abs(heights - values(data)["YPlus"]))
        self.assertLess(row, 14)
        self.assertAlmostEqual(arrays(data)["Euu"].sum(), velocity[:, row, :, 0].var(dtype=float))

    def test_axes_may_lie_any_way_and_points_may_repeat_the_ends(self):
        field = noisy(2)
        found = []
        for axes, data, settings in (
                (FACES, field, dict(PeriodicAxes="XZ", WallNormal="Y")),
                ([FACES[1], FACES[2], FACES[0]], field.transpose(2, 0, 1, 3)[..., [1, 2, 0, 3]],
                 dict(PeriodicAxes="YZ", WallNormal="X"))):
            source = self.grid(axes, True, U=data[..., :3].copy(), p=data[..., 3].copy())
            flow = channel_setup(source, **settings)
            found.append(snapshot(output(pv.Spectra(flow, Direction="Both", YPlus=6)))["arrays"])
        for name in ("Euu", "Euv", "Epp", "SpanwiseWavelengthPlus"):
            np.testing.assert_allclose(found[1][name], found[0][name], rtol=1e-9, atol=1e-20)
        points = self.grid([FACES[0], centres(FACES[1]), FACES[2]], U=np.pad(
            field[..., :3], [(0, 1), (0, 0), (0, 1), (0, 0)], "wrap"))
        flow = channel_setup(points, WallPositions=[0, 2])
        plane = arrays(output(pv.Spectra(flow, Direction="Both", YPlus=6)))
        np.testing.assert_allclose(plane["Euu"], found[0]["Euu"], rtol=1e-9, atol=1e-20)

    def test_ranks_give_what_one_does(self):
        path = self.series([noisy(seed) for seed in range(2)])
        pieces, printed = on_ranks(3, all_ports, path)
        self.assertEqual(printed, "")
        for key, whole in all_ports(path).items():
            assert_pieces_match([piece[key] for piece in pieces], whole, key)

    def test_slabs_give_what_the_whole_does(self):
        settings = dict(Direction="Both", YPlus=40, **SERIES)
        whole = snapshot(output(pv.Spectra(pv.CouetteReader(FileName=DNS), **settings)))
        with unittest.mock.patch.dict(os.environ, WALLFLOW_MEMORY_MIB="2"):
            stage = pv.Spectra(pv.CouetteReader(FileName=DNS), **settings)
            assert_pieces_match([snapshot(output(stage))], whole)
            self.assertIn(" parts.", summary(stage))

    def test_a_hole_in_the_pressure_leaves_the_velocity_whole(self):
        field = noisy(1)
        found = []
        for hole in (field[3, 5, 2, 3], np.nan):
            field[3, 5, 2, 3] = hole
            flow = channel_setup(self.grid(FACES, True, U=field[..., :3].copy(), p=field[..., 3]))
            with self.messages() as text:
                found.append(arrays(output(pv.Spectra(flow, Half="Lower"))))
        self.assertIn("1 lines", text())
        np.testing.assert_array_equal(found[0]["Euu"], found[1]["Euu"])
        np.testing.assert_allclose(found[1]["Epp"][0, 5].sum(),
                                   np.delete(field[:, 5, :, 3], 3, 0).var())

    def test_what_has_no_plane_is_refused(self):
        field = noisy(0)[..., :3].copy()
        flow = self.grid(FACES, True, U=field)
        self.assert_fails(pv.Spectra(channel_setup(flow), YPlus=-1), "YPlus")
        self.assert_fails(pv.Spectra(channel_setup(flow, PeriodicAxes="X"), Direction="Both"),
                          "along z", "not periodic")
        field[2, 11, 2] = np.nan
        self.assert_fails(pv.Spectra(channel_setup(self.grid(FACES, True, U=field)),
                                     Direction="Both", YPlus=1000), "NaN", "YPlus")

"""A snapshot that does not fit in memory is taken in parts, with the results of the whole."""
import contextlib
import os
import unittest.mock

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from flows import channel, channel_setup, small_flow, stretched
from support import (ROOT, Case, arrays, assert_pieces_match, centres, memory, mesh,
                     on_ranks, output, pv, snapshot, summary, values, vectors, write_grid)

from couette_format import write_data_set

FACES = [np.linspace(0, 2 * np.pi, 33), stretched(61), np.linspace(0, np.pi, 17)]
STAGES = {
    "profiles": lambda flow, **more: pv.WallProfiles(flow, Order=6, **more),
    "spectra": lambda flow, **more: pv.Spectra(flow, Direction="Spanwise", **more),
    "quadrants": lambda flow, **more: pv.Quadrants(flow, Hole=0.5, **more),
    "Q and R": lambda flow, **more: pv.JointPDF(flow, Bins=9, **more),
    "u and v": lambda flow, **more: pv.JointPDF(flow, Variables="u and v", Bins=9, **more),
    "report": pv.FlowReport, "means": pv.HomogeneousAverage
}


def allowed(mebibytes):
    return unittest.mock.patch.dict(os.environ, WALLFLOW_MEMORY_MIB=str(mebibytes))


def turbulence(x, y, z, seed):
    """The channel, with random waves that vanish at its walls."""
    random, places = np.random.default_rng(seed), mesh(x, y, z)
    velocity = channel(x, y, z)
    for _ in range(6):
        kx, kz, ky, phase = *random.integers(1, 4, 2), *random.uniform(0, 6, 2)
        wave = np.sin(kx * places[0] + 2 * kz * places[2] + phase)
        bump = (places[1] * (2 - places[1]))**2 * np.cos(ky * places[1])
        velocity += 0.03 * (wave * bump)[..., None] * random.normal(size=3)
    return velocity


def results(flow, stages=STAGES, **settings):
    """Of new pipelines, so that no stage finds the whole field at hand."""
    found = {}
    for name in stages:
        stage = STAGES[name](flow(), **settings)
        found[name] = snapshot(output(stage)), " parts." in summary(stage)
    return found


def couette_in_parts(files):
    with allowed(1):
        return results(lambda: pv.CouetteReader(FileName=files), AverageOverTime=1)


def growth_of_memory(path):
    for name in (str(ROOT / "Data/couette/vel.000100"), path):
        before = memory("VmHWM")
        for stage in (pv.WallProfiles, pv.Spectra):
            reader = pv.CouetteReader(FileName=name)
            flow = pv.FlowSetup(reader)
            result = stage(flow)
            assert arrays(output(result))
            for done in (result, flow, reader):
                pv.Delete(done)
    return (memory("VmHWM") - before) / 2**20


class Parts(Case):

    def assert_same(self, flow, stages=STAGES, **settings):
        """In numbers, and in the words of the messages."""

        def run(limit):
            with self.messages() as text, limit:
                found = results(flow, stages, **settings)
            return found, {line.partition("): ")[2][:40] for line in text().splitlines()}

        (whole, said), (parts, said_of_parts) = run(contextlib.nullcontext()), run(allowed(1))
        self.assertEqual(said_of_parts, said)
        for name in stages:
            with self.subTest(name):
                self.assertEqual((whole[name][1], parts[name][1]), (False, True))
                self.assertEqual(list(parts[name][0]["arrays"]), list(whole[name][0]["arrays"]))
                assert_pieces_match([parts[name][0]], whole[name][0], name, 1e-10)

    def series(self, fields, axes=FACES, cells=True):
        files = [write_grid(self.folder / f"u{n}.vtr", axes, cells, n, **fields(n)) for n in (0, 1)]
        return lambda: pv.XMLRectilinearGridReader(FileName=files)

    def test_couette_series_on_one_and_three_ranks(self):
        files = [
            str(write_data_set(self.folder, small_flow((48, 32, 72), shift=n), step=n, time=n))
            for n in range(2)
        ]
        self.assert_same(lambda: pv.CouetteReader(FileName=files), AverageOverTime=1)
        self.assert_same(lambda: pv.CouetteReader(FileName=files, Centering="Cells"))
        whole = results(lambda: pv.CouetteReader(FileName=files), AverageOverTime=1)
        pieces, printed = on_ranks(3, couette_in_parts, files)
        for name in STAGES:
            self.assertTrue(pieces[0][name][1], printed)
            assert_pieces_match([piece[name][0] for piece in pieces], whole[name][0], name, 1e-10)

    def test_the_variances_are_numpys(self):
        velocity = turbulence(*map(centres, FACES), 0)
        source = self.grid(FACES, True, U=velocity, p=velocity[..., 2].copy())
        with allowed(1):
            table = output(pv.WallProfiles(channel_setup(source), Half="Whole Gap"))
        np.testing.assert_allclose(
            arrays(table)["uuPlus"] * values(table)["FrictionVelocity"]**2,
            velocity[..., 0].var(axis=(0, 2)))

    def test_staggered_components_with_a_drifting_pressure_and_heat(self):

        def fields(n):
            x, y, z = mesh(*map(centres, FACES))
            u, v, w = np.moveaxis(turbulence(*map(centres, FACES), n), -1, 0).copy()
            return {"u": u, "v": v, "w": w, "p": w * np.cos(x) + y + 3 * n, "T": y + v}

        source = self.series(fields)
        with allowed(1):
            self.assertEqual(output(source()).GetNumberOfCells(), 32 * 60 * 16)
        flow = lambda: channel_setup(  # noqa: E731
            source(), Staggering="Upper Faces", Diffusivity=0.01, WallTemperatures=[0, 2])
        self.assert_same(lambda: channel_setup(source(), Diffusivity=0.01, WallTemperatures=[0, 2]),
                         AverageOverTime=1)
        self.assert_same(flow, ["spectra"], AverageOverTime=1)

    def test_all_parts_take_the_same_array_for_the_pressure(self):
        x, y, z = mesh(*map(centres, FACES))
        cp = 0.04 * np.sin(x) * np.cos(2 * z) + 0.06 * (y - 1)**2  # positive near the walls
        source = self.series(lambda n: {"U": turbulence(*map(centres, FACES), n), "Cp": cp,
                                        "p": cp / 2})
        self.assert_same(lambda: channel_setup(source()), ["profiles"])

    def test_points_that_run_backwards_and_miss_the_walls(self):
        axes = [FACES[0], centres(stretched(121))[::-1].copy(), FACES[2][:-1]]
        source = self.series(lambda n: {"U": turbulence(*axes, n).astype("f4")}, axes, False)
        self.assert_same(
            lambda: channel_setup(pv.Calculator(source(), Function="coordsY*sin(coordsX)")),
            ["profiles", "quadrants", "Q and R", "means"])

    def test_an_image(self):
        axes = [FACES[0][:-1], np.linspace(0, 2, 121), FACES[2][:-1]]
        image, writer = vtkImageData(), vtkXMLImageDataWriter()
        image.SetDimensions(*map(len, axes))
        image.SetSpacing(*(axis[1] for axis in axes))
        image.GetPointData().SetVectors(numpy_to_vtk(turbulence(*axes, 0).reshape(-1, 3), True))
        image.GetPointData().GetVectors().SetName("U")
        writer.SetInputData(image)
        writer.SetDataModeToBinary()
        writer.SetFileName(str(self.folder / "u.vti"))
        writer.Write()
        self.assert_same(lambda: channel_setup(pv.OpenDataFile(writer.GetFileName())),
                         ["profiles", "spectra"])

    def test_ribs_and_a_fluid_that_varies_in_some_parts_only(self):
        axes = [FACES[0][::2], stretched(121), FACES[2][::2]]
        x, y, z = mesh(*map(centres, axes))
        solid = ((y < 0.3) & (abs(x - 2) < 1)) | ((y > 1.5) & (abs(x - 4) < 0.7) & (z < 2))

        def fields(n):
            return {
                "U": turbulence(*map(centres, axes), n) * ~solid[..., None],
                "Solid": np.where(solid, 1.0, -1.0), "p": 0.1 * np.sin(x + n),
                "rho": 1 + np.maximum(0.5 - y, 0), "nut": 0.01 * (y * (2 - y))**2,
                "Unused": np.zeros((*x.shape, 4))
            }

        source = self.series(fields, axes)
        self.assert_same(lambda: channel_setup(source()), ["profiles", "quadrants", "means"],
                         AverageOverTime=1)

    def test_a_station_reads_only_its_own_columns(self):
        axes = [np.linspace(1, 9, 601), np.linspace(0, 2, 41), FACES[2][:-1:2]]
        x, y, z = mesh(*axes)
        source = self.grid(axes, U=vectors(np.tanh(6 * y / np.sqrt(x)) + 0.1 * y * np.sin(2 * z), 0,
                                           0))
        flow = channel_setup(source, PeriodicAxes="Z", Walls="Lower")
        samples = []
        reader = source.GetClientSideObject()
        grid = reader.GetOutputDataObject
        reader.AddObserver("EndEvent", lambda *_: samples.append(grid(0).GetNumberOfPoints()))
        with allowed(1):
            found = snapshot(output(pv.WallProfiles(flow, Station=4.01)))
        self.assertLess(sum(count for count in samples if count < 601 * 41), x.size / 2)
        assert_pieces_match([found], snapshot(output(pv.WallProfiles(flow, Station=4.01))))

    def test_the_memory_stays_within_what_is_allowed(self):
        path = str(write_data_set(self.folder, small_flow((128, 96, 160))))
        (growth,), printed = on_ranks(1, growth_of_memory, path, WALLFLOW_MEMORY_MIB="12")
        self.assertLess(growth, 12, printed)  # of 60 MiB

    def test_what_cannot_come_in_parts_says_so(self):
        path = str(write_data_set(self.folder, small_flow((48, 32, 72))))
        with allowed(1):
            reader = pv.CouetteReader(FileName=path)
            self.assert_fails(reader, path, "WALLFLOW_MEMORY_MIB", "WallProfiles", "Extract Subset")
            self.assertIn("uuPlus", arrays(output(pv.WallProfiles(reader))))
            self.assertTrue(arrays(output(pv.ExtractSubset(reader, VOI=[0, 47, 0, 31, 0, 9]))))
            self.assert_fails(pv.StrainInvariants(reader), "WALLFLOW_MEMORY_MIB")
            average = pv.HomogeneousAverage(reader)
            self.assertEqual(arrays(output(average, 1)), {})
            self.assertIn("fluctuations are left out", summary(average))
            chebyshev = [FACES[0][:-1], 1 - np.cos(np.pi * np.arange(65) / 64), FACES[2][:-1]]
            flow = channel_setup(self.grid(chebyshev, U=channel(*chebyshev)))
            self.assert_fails(pv.WallProfiles(flow, Scheme="Spectral"), "Finite Differences")
        with allowed("much"):
            self.assert_fails(pv.CouetteReader(FileName=path), "WALLFLOW_MEMORY_MIB", "'much'")

"""Order 8 and the spectral scheme, against NumPy, exact solutions and a spectral solver's field."""
import itertools
import os
import pathlib
import unittest.mock

import numpy as np
from numpy.polynomial import chebyshev

from flows import channel, channel_setup, couette, expected, stretched
from support import (Case, arrays, assert_pieces_match, centres, memory, mesh, on_ranks, output, pv,
                     reference, snapshot, values, vectors, write_grid)

SPECTRAL = {"Scheme": "Spectral"}


def lobatto(count, low=0.0, high=2.0):
    return low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2


def gauss(count, low=0.0, high=2.0):
    return low + (high - low) * (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2


def periodic(count, period=2 * np.pi):
    return period * np.arange(count) / count


def fourier_slope(field, axis, period=2 * np.pi):
    """Along x, y or z of a field indexed [k, j, i, component]."""
    count = field.shape[2 - axis]
    modes = np.arange(count // 2 + 1)
    factors = np.where(2 * modes == count, 0, 2j * np.pi * modes / period)
    lines = np.moveaxis(field, 2 - axis, -1)
    return np.moveaxis(np.fft.irfft(np.fft.rfft(lines) * factors, count), -1, 2 - axis)


def chebyshev_slope(field, axis, points):
    """Of the polynomial through the points."""
    middle, radius = (points[0] + points[-1]) / 2, abs(points[-1] - points[0]) / 2
    lines = np.moveaxis(field, 2 - axis, 0)
    series = chebyshev.chebfit((points - middle) / radius, lines.reshape(len(points), -1),
                               len(points) - 1)
    slopes = chebyshev.chebval((points - middle) / radius, chebyshev.chebder(series)).T / radius
    return np.moveaxis(slopes.reshape(lines.shape), 0, 2 - axis)


def noise(axes, seed=1):
    """A field with every mode in it."""
    return np.random.default_rng(seed).normal(size=(*map(len, axes[::-1]), 3))


def gradient(source, **settings):
    stage = pv.StrainInvariants(source, Outputs=["VelocityGradient"], **settings)
    found = arrays(output(stage))["VelocityGradient"]
    return found.reshape(*found.shape[:3], 3, 3)


def summary(flow, **settings):
    stage = pv.StrainInvariants(flow, **settings)
    output(stage)
    stage.UpdatePropertyInformation()
    return stage.SMProxy.GetProperty("Summary").GetElement(0)


def channelflow():
    reader = pv.NetCDFReader(FileName=[reference("solvers/channelflow/eq.nc")])
    total = pv.Calculator(reader, ResultArrayName="U",
                          Function="(Velocity_X+coordsY)*iHat+Velocity_Y*jHat+Velocity_Z*kHat")
    return channel_setup(total, Viscosity=1 / 400, LowerWallVelocity=[-1, 0, 0],
                         UpperWallVelocity=[1, 0, 0])


def spectral_stages(folder):
    taken = {}
    for path in sorted(pathlib.Path(folder).glob("*.vtr")):
        reader = pv.XMLRectilinearGridReader(FileName=str(path))
        flow = channel_setup(reader, PeriodicAxes="X" if path.stem == "flat" else "XZ")
        stages = {
            "gradient": pv.StrainInvariants(flow, Outputs=["VelocityGradient", "R"], Order=8,
                                            **SPECTRAL),
            "order 8": pv.StrainInvariants(flow, Outputs=["Q"], Order=8),
            "profiles": pv.WallProfiles(flow, Half="Lower", **SPECTRAL),
            "spectra": pv.Spectra(flow, Half="Lower")
        }
        if path.stem != "flat":
            stages["spanwise"] = pv.Spectra(flow, Direction="Spanwise", Half="Lower")
        taken.update({(path.stem, name): snapshot(output(stage)) for name, stage in stages.items()})
    return taken


def scratch_in_fields():
    """What Q with three series takes beyond itself, in scalar fields of this rank's piece."""
    for last in (39, 159):  # the first run loads the code
        box = pv.Wavelet(WholeExtent=[0, last, 0, last, 0, last])
        flow = pv.FlowSetup(pv.Calculator(box, Function="RTData*iHat"), PeriodicAxes="XYZ")
        field = 8 * output(flow).GetNumberOfPoints()
        pathlib.Path("/proc/self/clear_refs").write_text("5")
        before = memory("VmRSS")
        output(pv.StrainInvariants(flow, Outputs=["Q"], **SPECTRAL))
    return (memory("VmHWM") - before) / field - 1


class Series(Case):

    def assert_close(self, found, exact, tolerance=1e-12):
        np.testing.assert_allclose(found, exact, rtol=0, atol=tolerance * np.abs(exact).max(),
                                   equal_nan=False)

    def test_fourier_for_any_length_with_either_library(self):
        sizes = (2, 3, 4), (17, 16, 9), (200, 7, 13), (24, 20, 1), (1, 31, 18)
        sizes += (210, 49, 10), (96, 27, 64)
        for library, counts in itertools.product(("", "fftw", "vtk"), sizes):
            with self.subTest(library=library, counts=counts), unittest.mock.patch.dict(
                    os.environ, WALLFLOW_FFT=library):
                axes = [periodic(count, 1.0 + axis) for axis, count in enumerate(counts)]
                velocity = noise(axes)
                flow = pv.FlowSetup(self.grid(axes, U=velocity), PeriodicAxes="XYZ", Viscosity=1)
                exact = [fourier_slope(velocity, axis, 1.0 + axis) for axis in range(3)]
                self.assert_close(gradient(flow, **SPECTRAL), np.stack(exact, -1))
                if library == "vtk":
                    self.assertIn("vtkFFT", summary(flow, **SPECTRAL))

    def test_repeated_end_planes(self):
        axes = [periodic(count) for count in (12, 9, 16)]
        velocity = noise(axes)
        exact = np.stack([fourier_slope(velocity, axis) for axis in range(3)], -1)
        closed = self.grid([np.append(axis, 2 * np.pi) for axis in axes],
                           U=np.pad(velocity, [(0, 1)] * 3 + [(0, 0)], "wrap"))
        self.assert_close(gradient(pv.FlowSetup(closed, PeriodicAxes="XYZ"), **SPECTRAL),
                          np.pad(exact, [(0, 1)] * 3 + [(0, 0)] * 2, "wrap"))

    def test_chebyshev_along_each_axis_with_either_library(self):
        for library, points in itertools.product(("", "vtk"), (lobatto, gauss)):
            with self.subTest(library=library, points=points), unittest.mock.patch.dict(
                    os.environ, WALLFLOW_FFT=library):
                axes = [points(19, -3e-3, 5e-3), points(12)[::-1], points(33, 7, 9)]
                velocity = noise(axes)
                found = gradient(self.grid(axes, U=velocity), **SPECTRAL)
                for axis in range(3):
                    self.assert_close(found[..., axis], chebyshev_slope(velocity, axis, axes[axis]))

    def test_cells_between_lobatto_faces_in_single_precision(self):
        faces = [np.linspace(0, 2 * np.pi, 21), lobatto(18), np.linspace(0, 2 * np.pi, 11)]
        axes = [centres(axis) for axis in faces]
        velocity = noise(axes).astype("f4")
        source = self.grid([axis.astype("f4") for axis in faces], True, U=velocity)
        found = gradient(channel_setup(source), **SPECTRAL)
        self.assertEqual(found.dtype, np.float32)
        for axis in (0, 2):
            self.assert_close(found[..., axis], fourier_slope(velocity, axis), 1e-6)
        self.assert_close(found[..., 1], chebyshev_slope(velocity.astype(float), 1, axes[1]), 1e-6)

    def test_other_axes_take_the_order_and_the_summary_says_so(self):
        wavy = periodic(20) + 0.02 * np.sin(periodic(20))
        for axes, text in (([periodic(12), stretched(17), wavy], "x Fourier, y order 8, z order 8"),
                           ([wavy, lobatto(17), periodic(9)], "x order 8, y Chebyshev, z Fourier"),
                           ([wavy, lobatto(33)[:17], wavy], "x order 8, y order 8, z order 8")):
            flow = channel_setup(self.grid(axes, U=noise(axes)))
            self.assertIn(text, summary(flow, Order=8, **SPECTRAL))
            plain = [axis for axis in range(3) if f"{'xyz'[axis]} order" in text]
            np.testing.assert_array_equal(
                gradient(flow, Order=8, **SPECTRAL)[..., plain],
                gradient(flow, Order=8)[..., plain])

    def test_lines_that_meet_a_solid_or_a_nan_take_the_order(self):
        axes = [periodic(20), lobatto(13), periodic(11)]
        velocity = noise(axes)
        series = [fourier_slope(velocity, 0), chebyshev_slope(velocity, 1, axes[1]),
                  fourier_slope(velocity, 2)]
        fluid = np.ones(velocity.shape[:3], np.uint8)
        fluid[2:5, :4, 3:8] = 0
        velocity[fluid == 0] = 9999
        velocity[8, 9, 14, 1] = np.nan
        flow = channel_setup(self.grid(axes, U=velocity, Fluid=fluid))
        with self.warns("NaN"):
            found, stencils = gradient(flow, **SPECTRAL), gradient(flow)
            self.assertIn("order 4 on lines that meet a solid",
                          summary(flow, **SPECTRAL))
        spoilt = (fluid == 0) | np.isnan(velocity).any(-1)
        for axis in range(3):
            lines = np.broadcast_to(spoilt.any(2 - axis, keepdims=True), spoilt.shape)
            np.testing.assert_array_equal(found[lines][..., axis], stencils[lines][..., axis])
            whole = ~lines & np.isfinite(stencils).all(axis=(3, 4))
            self.assert_close(found[whole][..., axis], series[axis][whole])

    def test_a_parallel_flow_has_no_other_derivative_at_all(self):
        axes = [periodic(10), lobatto(9), periodic(6)]
        y = mesh(*axes)[1]
        found = gradient(channel_setup(self.grid(axes, U=vectors(300 + y**3, 0, 0))), **SPECTRAL)
        self.assert_close(found[..., 0, 1], 3 * y**2)
        found[..., 0, 1] = 0
        self.assertFalse(found.any())

    def test_dissipation_and_tensile_stress_take_the_scheme(self):
        axes = [periodic(6), lobatto(17), periodic(8)]
        velocity = channel(*axes)
        a = np.stack([
            fourier_slope(velocity, 0),
            chebyshev_slope(velocity, 1, axes[1]),
            fourier_slope(velocity, 2)
        ], -1)
        flow = channel_setup(self.grid(axes, U=velocity, Cp=0 * velocity[..., 0]))
        table = output(pv.WallProfiles(flow, Half="Whole Gap", **SPECTRAL))
        squares = a.var(axis=(0, 2)).sum(axis=(1, 2))
        self.assert_close(
            arrays(table)["DissipationPlus"],
            squares * 0.005**2 / values(table)["FrictionVelocity"]**4, 1e-10)
        largest = np.linalg.eigvalsh(a + a.swapaxes(-1, -2))[..., 2] / 2 - np.einsum("...ii", a) / 3
        stage = pv.CavitationThreshold(flow, Criterion="Tensile Stress", **SPECTRAL)
        self.assert_close(arrays(output(stage))["EffectiveCp"], -4 * 0.005 * largest, 1e-10)

    def test_a_scalar_output_that_serves_as_scratch_is_right(self):
        axes = [periodic(40), lobatto(35), periodic(32)]
        velocity = noise(axes)
        a = np.stack([
            fourier_slope(velocity, 0),
            chebyshev_slope(velocity, 1, axes[1]),
            fourier_slope(velocity, 2)
        ], -1)
        stage = pv.StrainInvariants(channel_setup(self.grid(axes, U=velocity)), RemoveTrace=0,
                                    Outputs=["Divergence", "R"], **SPECTRAL)
        found = arrays(output(stage))
        self.assert_close(found["Divergence"], np.einsum("...ii", a))
        self.assert_close(found["R"], -np.linalg.det(a))

    def test_spectra_agree_with_numpy_with_either_library(self):
        axes = [periodic(14), lobatto(9), periodic(11)]
        y = mesh(*axes)[1][..., None]
        velocity = channel(*axes) + 0.01 * noise(axes) * y * (2 - y)
        flow = channel_setup(self.grid(axes, U=velocity))
        for library, (direction, axis) in itertools.product(("", "vtk"), (("Streamwise", 2),
                                                                          ("Spanwise", 0))):
            with unittest.mock.patch.dict(os.environ, WALLFLOW_FFT=library):
                found = arrays(output(pv.Spectra(flow, Direction=direction, Half="Whole Gap")))
            count = velocity.shape[axis]
            lines = np.swapaxes(velocity - velocity.mean(axis=(0, 2), keepdims=True), axis, 2)
            modes = np.fft.rfft(lines, axis=2) / count
            sides = np.where(2 * np.arange(modes.shape[2]) % count == 0, 1, 2)
            for name, a, b in (("Euu", 0, 0), ("Evv", 1, 1), ("Eww", 2, 2), ("Euv", 0, 1)):
                exact = sides * (modes[..., a] * modes[..., b].conj()).real.mean(axis=0)
                self.assert_close(found[name][0, :, ::-1], exact)

    def test_wall_slope_of_chebyshev_points_along_each_axis(self):
        for normal, cells in itertools.product(range(3), (False, True)):
            with self.subTest(normal=normal, cells=cells):
                axes = [np.linspace(0, 1, 10)] * 3
                axes[normal] = lobatto(21)
                y = mesh(*map(centres, axes) if cells else axes)[normal]
                velocity = np.zeros((*y.shape, 3))
                velocity[..., (normal + 1) % 3] = np.sin(np.pi * y / 2) * np.exp(y)
                flow = channel_setup(self.grid(axes, cells, U=velocity), WallNormal="XYZ"[normal],
                                     PeriodicAxes="XYZ".replace("XYZ"[normal], ""))
                found = values(output(pv.WallProfiles(flow, Half="Lower", **SPECTRAL)))
                for name, slope in (("Lower", np.pi / 2), ("Upper", np.pi / 2 * np.exp(2))):
                    self.assertAlmostEqual(found["FrictionVelocity" + name]**2 / 0.005, slope, 10)

    def test_an_unknown_scheme_or_order_is_an_error(self):
        axes = [periodic(4)] * 3
        source = self.grid(axes, U=noise(axes))
        self.assert_fails(pv.StrainInvariants(source, Scheme=2), "Scheme")
        self.assert_fails(pv.StrainInvariants(source, Order=10, **SPECTRAL), "Order", "8")


class Solvers(Case):

    def test_channelflows_field_is_free_of_divergence(self):
        stage = pv.StrainInvariants(channelflow(), Outputs=["Divergence"], **SPECTRAL)
        self.assertLess(np.abs(arrays(output(stage))["Divergence"]).max(), 1e-11)
        self.assertIn("x Fourier, y Chebyshev, z Fourier", summary(channelflow(), **SPECTRAL))

    def test_channelflows_friction(self):
        found = values(output(pv.WallProfiles(channelflow(), **SPECTRAL)))
        self.assertAlmostEqual(found["ReTau"], 22.855023, delta=5e-7)

    def test_q_of_the_turbulent_field(self):
        for case, scheme, share, rounding in (("turbulent", "Finite Differences", 0.963, 5e-4),
                                              ("turbulent", "Spectral", 0.980, 5e-4),
                                              ("eq7", "Finite Differences", 1, 5e-6),
                                              ("eq7", "Spectral", 1, 5e-6)):
            facts = expected(case)
            stage = pv.StrainInvariants(couette(case), Order=8, Scheme=scheme)
            squares = (arrays(output(stage))["Q"]**2).mean(axis=(1, 2))
            rms = np.sqrt(np.average(squares, weights=np.diff(facts["z_faces"])))
            self.assertAlmostEqual(rms / facts["q_rms"], share, delta=rounding)


class Ranks(Case):

    def test_ranks_give_the_serial_result(self):
        # The first has several rounds of slabs; the last leaves ranks empty.
        grids = {
            "large": [periodic(41), lobatto(37)[::-1], np.linspace(0, 2 * np.pi, 35)],
            "solid": [periodic(12), gauss(14), periodic(16)],
            "flat": [periodic(90), lobatto(65), np.zeros(1)],
            "thin": [periodic(2), lobatto(4), periodic(3)]
        }
        for name, axes in grids.items():
            y = mesh(*axes)[1][..., None]
            fields = {"U": channel(*axes) + 0.01 * noise(axes) * y * (2 - y)}
            if name == "large":
                fields["U"][-1] = fields["U"][0]
            if name == "solid":
                fields["Fluid"] = np.ones(y.shape[:3], np.uint8)
                fields["Fluid"][5:9, -4:, 2:7] = 0
            write_grid(self.folder / f"{name}.vtr", axes, **fields)
        with self.messages() as text:
            serial = spectral_stages(self.folder)
        self.assertNotIn("ERROR", text())
        for ranks in (2, 7):
            results, printed = on_ranks(ranks, spectral_stages, str(self.folder))
            self.assertNotIn("ERR", printed)
            for label, whole in serial.items():
                with self.subTest(ranks=ranks, stage=label):
                    assert_pieces_match([result[label] for result in results], whole)

    def test_scratch_is_within_three_fields_of_a_piece(self):
        for ranks in (1, 4):
            results, _ = on_ranks(ranks, scratch_in_fields, VTK_SMP_MAX_THREADS="2")
            self.assertLess(max(results), 3)

"""The statistics and the walls on long, thin and ragged grids: their values and their memory."""
import ctypes
import itertools
import pathlib

import numpy as np

from support import Case, arrays, centres, memory, mesh, output, pv, vectors


class Shapes(Case):

    def channel(self, cells, **more):
        """Poiseuille's flow along x, between walls normal to z."""
        axes = [np.linspace(0, 2, n + 1) for n in cells]
        z = mesh(*map(centres, axes))[2]
        flow = pv.FlowSetup(
            self.grid(axes, True, U=vectors(z * (2 - z), 0 * z, 0 * z), p=z, **more),
            Viscosity=0.01, WallNormal="Z", Streamwise="X", PeriodicAxes="XY", Walls="Both")
        output(flow)
        return flow

    def peak(self, stage):
        """The bytes that the stage takes at most, beyond those of its first output."""
        ctypes.CDLL(None).malloc_trim(0)
        pathlib.Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        before = memory("VmRSS")
        with self.messages() as text:
            data = output(stage)
        self.assertNotIn("ERROR", text())
        return memory("VmHWM") - before - 1024 * data.GetActualMemorySize()

    def test_averages_on_rows_of_any_length(self):
        random = np.random.default_rng(1)
        for cells, over in itertools.product([(3, 70, 5), (193, 3, 4), (800, 3, 2)],
                                             ["X", "Y", "Z", "XY", "YZ"]):
            axes = [np.cumsum(1 + random.random(n + 1)) for n in cells]
            velocity = 3 + random.random((*cells[::-1], 3))
            velocity[0, 0, 0, 1] = velocity[1, 2, -1, 0] = np.nan
            known = np.isfinite(velocity).all(axis=-1, keepdims=True)
            weights = known * np.prod(mesh(*map(np.diff, axes)), axis=0)[..., None]

            def mean(values):
                along = tuple("ZYX".index(axis) for axis in over)
                return (np.nansum(weights * values, along, keepdims=True) /
                        weights.sum(along, keepdims=True))

            with self.subTest(cells=cells, over=over), self.messages() as text:
                found = arrays(output(pv.HomogeneousAverage(self.grid(axes, True, U=velocity),
                                                            Axes=over)))
                self.assertIn(" 2 ", text())  # the samples that are left out
                u = velocity - mean(velocity)
                stress = mean(u[..., [0, 1, 2, 0, 1, 0]] * u[..., [0, 1, 2, 1, 2, 2]])
                np.testing.assert_allclose(found["U"], mean(velocity), 1e-13)
                np.testing.assert_allclose(found["ReynoldsStress"], stress, 0, 1e-14)

    def test_a_repeated_end_plane_counts_once_in_a_site(self):
        cp = np.zeros((5, 5, 5))
        cp[::4, ::4, ::4] = cp[2, 2, 1:3] = -1  # one sample at all corners, and a pair
        flow = pv.FlowSetup(self.grid([np.arange(5.0)] * 3, Cp=cp), PeriodicAxes="XYZ",
                            Period=[4, 4, 4], Walls="None", PressureLevel="Physical")
        for least, cells in ((1, [2, 1]), (2, [2])):
            sites = pv.CavitationSites(pv.CavitationThreshold(flow), MinimumCells=least)
            self.assertEqual(list(arrays(output(sites, 1))["Cells"]), cells)

    def test_a_mean_tells_of_the_samples_that_its_array_lacks(self):
        dye = np.arange(8.0 * 6 * 4).reshape(8, 6, 4) % 4
        dye[3, 2, 1:3] = np.nan
        with self.warns("dye is NaN or infinite in 2 cells"):
            found = arrays(output(pv.HomogeneousAverage(self.channel((4, 6, 8), dye=dye))))
        np.testing.assert_allclose(found["dye"].ravel(), np.nanmean(dye, axis=(1, 2)))

    def test_a_ragged_wall_takes_little_beside_its_faces(self):
        cells = (64, 48, 48)
        fluid = (sum(np.indices(cells[::-1])) % 2).astype("u1")
        shear = pv.WallShear(self.channel(cells, Fluid=fluid))
        # A face has 112 bytes of output.
        self.assertLess(self.peak(shear), 50 * 6 * fluid.sum())
        self.assertEqual(output(shear).GetNumberOfCells(), 6 * fluid.sum())
        # Each node of the grid is a corner, but for the grid's own corners in solids.
        self.assertEqual(output(shear).GetNumberOfPoints(),
                         np.prod(np.add(cells, 1)) - (fluid[::47, ::47, ::63] == 0).sum())

    def test_the_threads_sums_along_a_wall_stay_small(self):
        cells = (512, 32, 64)
        fluid = np.ones(cells[::-1], "u1")
        fluid[4:60:2, 2:4, 5:9] = 0  # each plate adds two heights, with sums at all stations
        flow = self.channel(cells, Fluid=fluid)
        self.assertLess(self.peak(pv.Quadrants(flow)), 24 * fluid.size)

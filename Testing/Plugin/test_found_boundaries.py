"""FlowSetup takes the walls and periods that a velocity shows, and nothing from a near miss."""
import functools
import itertools
import json
import os
import pathlib
import unittest.mock

import numpy as np

from flows import DNS, channel, channel_setup, dns_re_tau, dns_slots, stretched
from meshes import source_of, unstructured
from support import (Case, arrays, centres, coordinates, mesh, on_ranks, output, pv, reference,
                     summary, values, vectors, write_grid)

X, Y, Z = np.linspace(0, 2 * np.pi, 25), stretched(33), np.linspace(0, np.pi, 17)
FACES = [X, Y, Z]
MIDDLES = [centres(faces) for faces in FACES]


def boundaries(stage, time=None):
    """The periodic axes in capitals, and then each wall: "XZ y- y+"."""
    found = values(output(stage, time=time))
    periodic = "".join(name for name, period in zip("XYZ", found["Period"]) if period > 0)
    walls = ["xyz"[end // 2] + "-+"[end % 2] for end in np.flatnonzero(found["Walls"])]
    return " ".join([periodic, *walls]).strip()


def eddies(x, z):
    """Periodic in X and Z, and without a symmetry."""
    return vectors(np.sin(x + 2 * z + 1) + 0.5 * np.cos(2 * x - 2 * z), 0,
                   np.cos(x - 2 * z) + 0.4 * np.sin(2 * x + 4 * z + 2))


def sheared(profile, x, y, z, envelope=None):
    """A mean profile with eddies, which are weak where `envelope`, or else the profile, is."""
    x, y, z = mesh(x, y, z)
    mean = profile(x, y, z) + 0 * x
    size = mean if envelope is None else envelope(x, y, z)
    return vectors(mean, 0, 0) + 0.1 * size[..., None] * eddies(x, z)


def parabola(x, y, z):
    return y * (2 - y)


@functools.lru_cache(maxsize=None)
def turbulence():
    """The faces and the velocity of the simulated Couette flow, whose walls are normal to z."""
    reader = pv.CouetteReader(FileName=DNS, Centering="Cells")
    faces = coordinates(output(reader))
    pv.Delete(reader)
    return faces, np.stack(dns_slots()[:3], -1)


COSINE = 1 - np.cos(np.linspace(0, np.pi, 41))


def re_tau(setup):
    return values(output(pv.WallUnits(setup)))["ReTau"]


def found_in(paths):
    return [boundaries(pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=path))) for path in paths]


class Found(Case):

    def both(self, velocity, faces=FACES, **settings):
        """FlowSetups of a flow as point data and as cell data."""
        middles = [centres(axis) if len(axis) > 1 else axis for axis in faces]
        return [pv.FlowSetup(self.grid(faces, cells, U=velocity(*places)), **settings)
                for cells, places in ((False, faces), (True, middles))]

    def assert_finds(self, expected, velocity, *words, faces=FACES, **settings):
        for setup in self.both(velocity, faces, **settings):
            self.assertEqual(boundaries(setup), expected, summary(setup))
            for word in words:
                self.assertIn(word, summary(setup))

    def test_a_channel_in_any_orientation_gives_the_numbers_of_its_settings(self):
        unrepeated = [X[:-1], Y, Z[:-1]]
        stores = [(False, FACES, FACES), (False, unrepeated, unrepeated), (True, FACES, MIDDLES)]
        for order, (cells, lines, places) in zip(itertools.permutations(range(3)), 2 * stores):
            velocity = channel(*places).transpose(*[2 - axis for axis in order[::-1]], 3)
            source = self.grid([lines[axis] for axis in order], cells,
                               U=velocity[..., order].astype(np.float32))
            normal = "XYZ"[order.index(1)]
            typed = channel_setup(source, WallNormal=normal, PeriodicAxes="XYZ".replace(normal, ""))
            bare = pv.FlowSetup(source, Viscosity=0.005)
            np.testing.assert_equal(arrays(output(pv.WallProfiles(bare))),
                                    arrays(output(pv.WallProfiles(typed))))
            np.testing.assert_allclose(values(output(bare))["Period"],
                                       np.array([2 * np.pi, 0, np.pi])[list(order)])
            self.assertNotIn("Missing", summary(bare))

    def test_moving_walls(self):
        couette = functools.partial(sheared, lambda x, y, z: y + 0.3 * (y - 1)**3 - 0.2,
                                    envelope=parabola)
        for setup in self.both(couette):
            self.assertEqual(boundaries(setup), "XZ y- y+")
            np.testing.assert_allclose(values(output(setup))["WallVelocities"][6:12],
                                       [-0.5, 0, 0, 2.1, 0, 0], atol=1e-12)
        faces, velocity = turbulence()
        with self.warns("estimate", "LowerWallVelocity"):
            viscosity = values(output(pv.CouetteReader(FileName=DNS)))["Viscosity"]
            setup = pv.FlowSetup(self.grid(faces, True, U=velocity), Viscosity=viscosity)
            self.assertEqual(boundaries(setup), "XY z- z+")
        setup.LowerWallVelocity, setup.UpperWallVelocity = [-1, 0, 0], [1, 0, 0]
        self.assertAlmostEqual(values(output(pv.WallUnits(setup)))["ReTau"] / dns_re_tau(), 1,
                               delta=0.02)

    def test_centres_stored_as_points_have_walls_at_rest(self):
        # The middles of the cells, and their centres under the mapping. The wall's slope is 2.
        for y in (centres(COSINE), 1 - np.cos(centres(np.linspace(0, np.pi, 41)))):
            for size in (parabola, lambda x, y, z: 0 * y):
                places = [X[:-1], y, Z[:-1]]
                source = self.grid(places, U=sheared(parabola, *places, envelope=size))
                with self.warns("Set WallPositions"):
                    bare = pv.FlowSetup(source, Viscosity=0.005, PeriodicAxes="XZ")
                    self.assertAlmostEqual(re_tau(bare), 20, delta=0.02)
                np.testing.assert_array_equal(values(output(bare))["WallVelocities"], 0)
                bare.WallPositions = [0, 2]
                self.assertAlmostEqual(re_tau(bare), 20)

    def test_a_walls_velocity_is_estimated_at_its_given_position(self):
        places = [X[:-1], 1 - np.cos(centres(np.linspace(0, np.pi, 41))), Z[:-1]]
        source = self.grid(places, U=sheared(lambda x, y, z: 1.2345 * y, *places, parabola))
        setup = pv.FlowSetup(source, Viscosity=1.2345 / 400, WallPositions=[0, 2])
        with self.messages():
            np.testing.assert_allclose(values(output(setup))["WallVelocities"][6:12],
                                       [0, 0, 0, 2.469, 0, 0], atol=1e-5)
        self.assertAlmostEqual(re_tau(setup), 20, delta=0.05)

    def test_a_cut_channel_does_not_pass_for_an_open_one(self):

        def flow(through, *places):
            x, y, z = mesh(*places)
            mean = 1 - (1 - y)**4 + 0.1 * y * (2 - y)  # its slope at the wall is 4.2
            return vectors(mean, 0.1 * through(y) * np.sin(x + 2 * z), 0)

        cut = functools.partial(flow, lambda y: (y * (2 - y))**2)
        for count in (19, 22):
            for setup in self.both(cut, [X, COSINE[:count], Z], Viscosity=0.0105):
                with self.warns("upper end in y", "ReTau", "WallPositions", "Walls to Lower"):
                    self.assertEqual(boundaries(setup), "XZ y-")
                setup.WallPositions = [0, 1]
                if COSINE[count - 1] < 1:
                    self.assertAlmostEqual(re_tau(setup), 20, delta=0.01)
                else:
                    with self.warns("Extract Subset"):
                        output(setup)
                setup.WallPositions, setup.Walls = [0, 0], "Lower"
                self.assertAlmostEqual(re_tau(setup), 20 * COSINE[count - 1], delta=0.01)
        self.assert_finds("XZ y-", functools.partial(flow, lambda y: y * y * (1 - y)), "slip lid",
                          faces=[X, COSINE[:21], Z])
        for setup in self.both(functools.partial(flow, lambda y: 0), [X, COSINE[:19], Z]):
            with self.warns("upper end in y", "ReTau"):
                output(setup)

    def test_laminar_couette_flow_is_told_its_walls_velocities(self):
        for lower in (-1.25, 0):
            for setup in self.both(lambda *places: vectors(lower + 1.25 * mesh(*places)[1], 0, 0),
                                   Viscosity=1.25 / 400):
                advice = (f"Walls to Both, LowerWallVelocity to ({lower}, 0, 0) and "
                          f"UpperWallVelocity to ({lower + 2.5}, 0, 0)")
                self.assert_fails(pv.WallUnits(setup), "WallNormal to Y", advice)
                self.assertIn(advice, summary(setup))
                setup.WallNormal, setup.Walls = "Y", "Both"
                setup.LowerWallVelocity = [lower, 0, 0]
                setup.UpperWallVelocity = [lower + 2.5, 0, 0]
                self.assertAlmostEqual(re_tau(setup), 20)

    def test_the_summary_says_why_no_period_is_taken(self):
        short = [X[:-2], Y, Z]
        setup = pv.FlowSetup(self.grid(short, U=channel(*short)))
        self.assertEqual(boundaries(setup), "Z y- y+")
        self.assertRegex(summary(setup), "[Aa]long x.* from the last plane to the first")
        noise = np.random.default_rng(1).normal(size=channel(*FACES).shape)
        setup = pv.FlowSetup(self.grid(FACES, U=noise))
        self.assertEqual(boundaries(setup), "")
        self.assertIn("too coarse to show a period", summary(setup))

    def test_a_slip_lid_a_free_stream_and_an_inlet_are_no_walls(self):
        self.assert_finds("XZ y-", functools.partial(sheared, lambda x, y, z: y * (4 - y)),
                          "taken as open")
        self.assert_finds("XZ y+", functools.partial(sheared, lambda x, y, z: 4 - y * y))
        for thickness in (lambda x: 0.15 * np.sqrt(1 + x), lambda x: 0.3 + 0.1 * np.cos(x)):
            # The second has a fringe, which brings the layer back to its first thickness.
            self.assert_finds("Z y-", functools.partial(
                sheared, lambda x, y, z: np.tanh(y / thickness(x)),
                envelope=lambda x, y, z: y * np.exp(-5 * y)))
        entrance = functools.partial(
            sheared, lambda x, y, z: np.tanh(y * (2 - y) / (0.3 + 0.1 * x)) * (1 + 0.05 * x),
            envelope=lambda x, y, z: x / 6 * y * (2 - y))
        self.assert_finds("Z y- y+", entrance, "not periodic along x")

    def test_free_flows_have_no_walls(self):
        faces = [X, np.linspace(-8, 8, 65), Z]
        for profile in (np.tanh, lambda y: np.cosh(y)**-2, lambda y: 1 - 0.5 * np.exp(-y * y),
                        lambda y: np.maximum(1 - y * y / 16, 0)**2):
            self.assert_finds("XZ", functools.partial(sheared, lambda x, y, z: profile(y),
                                                      envelope=lambda x, y, z: np.exp(-y * y)),
                              "Missing: Walls", faces=faces)

    def test_fields_that_show_nothing(self):
        random = np.random.default_rng(1)
        for profile in (lambda y: 0 * y, lambda y: 1 + 0 * y, lambda y: y - 1, lambda y: y,
                        lambda y: np.sin(np.pi * y), lambda y: random.normal(size=y.shape)):
            self.assert_finds("", lambda *places: vectors(profile(mesh(*places)[1]), 0, 0),
                              "Missing: Viscosity", "Missing: Walls", "Missing: PeriodicAxes",
                              faces=[X, np.linspace(0, 2, 33), Z])
        self.assert_finds("y- y+", lambda *places: vectors(parabola(*mesh(*places)), 0, 0),
                          "Along x the velocity does not vary")

    def test_no_cut_out_of_turbulence_is_periodic_or_has_a_wall_at_the_cut(self):
        faces, velocity = turbulence()
        cuts = [(0, 0, 55, "Y z- z+"), (0, 10, 40, "Y z- z+"), (1, 1, 56, "X z- z+"),
                (1, 20, 28, "X z- z+"), (2, 1, 44, "XY"), (2, 1, 43, "XY"), (2, 0, 14, "XY"),
                (2, 10, 34, "XY")]
        for axis, first, end, expected in cuts:
            lines = [line[first:end + 1] if n == axis else line for n, line in enumerate(faces)]
            part = velocity.take(range(first, end), 2 - axis)
            for cells in (True, False):
                with self.subTest(cut=(axis, first, end, cells)), self.messages():
                    source = self.grid(lines if cells else list(map(centres, lines)), cells, U=part)
                    self.assertEqual(boundaries(pv.FlowSetup(source)), expected)

    def test_halos_a_wall_model_and_a_border_of_zeros(self):
        halo = [(np.arange(-2, 27)) * X[1], Y, Z]
        self.assert_finds("Z y- y+", channel, "Extract Subset", faces=halo)
        log_law = functools.partial(sheared, lambda x, y, z: np.log(1 + 3000 * y * (2 - y)))
        for setup in self.both(log_law, [X, np.linspace(0, 2, 25), Z]):
            self.assertEqual(boundaries(setup), "XZ")
            setup.Walls = "Both"
            self.assertEqual(boundaries(setup), "XZ y- y+")
        frame = sheared(lambda x, y, z: 2 + y + x / 9, X, Y, Z[:1])
        frame[:, [0, -1]] = frame[:, :, [0, -1]] = 0
        with self.warns("edge", "Valid"):
            self.assertEqual(boundaries(pv.FlowSetup(self.grid([X, Y, Z[:1]], U=frame))), "")

    def test_ducts_and_boxes(self):
        duct = functools.partial(sheared, lambda x, y, z: y * (2 - y) * z * (np.pi - z))
        self.assert_finds("X y- y+ z- z+", duct)
        self.assert_finds("X y- y+", duct, "Missing: SideWalls", Walls="Both")
        for choice, normal in (("Keep", 1), ("Z", 2)):
            for setup in self.both(duct, WallNormal=choice):
                self.assertEqual(values(output(setup))["WallNormalAxis"], normal)

        def cell(*places):
            x, y, _ = mesh(*places)
            along, across = x * (2 * np.pi - x), y * (2 - y)
            return vectors(along**2 * across * (1 - y), -along * (np.pi - x) * across**2, 0) / 100

        self.assert_finds("x- x+ y- y+", cell, faces=[X, Y, Z[:1]], WallNormal="X")
        with self.warns("closed box", "WallNormal"):
            self.assert_finds("x- x+ y- y+", cell, faces=[X, Y, Z[:1]])

    def test_solids(self):
        faces = [X, np.linspace(-0.25, 2, 37), Z]
        middles = list(map(centres, faces))
        fluid = mesh(*middles)[1] > 0
        layers = pv.FlowSetup(self.grid(faces, True, U=channel(*middles) * fluid[..., None],
                                        Fluid=1.0 * fluid))
        self.assertEqual(boundaries(layers), "XZ y- y+")
        np.testing.assert_allclose(values(output(layers))["WallPositions"][2:4], [0, 2], atol=1e-12)
        unmarked = self.grid(faces, True, U=channel(*middles) * fluid[..., None])
        self.assertEqual(boundaries(pv.FlowSetup(unmarked)), "XZ")
        shuffled = source_of(unstructured(FACES, cells={"U": channel(*MIDDLES)}))
        self.assertEqual(boundaries(pv.FlowSetup(shuffled)), "XZ y- y+")
        edge = np.linspace(-1.2, 1.2, 49)
        _, y, z = mesh(X, edge, edge)
        pipe = self.grid([X, edge, edge], U=vectors(np.maximum(1 - y * y - z * z, 0), 0, 0),
                         Fluid=1.0 * (y * y + z * z < 1))
        with self.warns("Geometry to Pipe"):
            self.assertEqual(boundaries(pv.FlowSetup(pipe)), "")

    def test_what_is_set_or_described_wins(self):
        self.assert_finds("y- y+", channel, PeriodicAxes="None")
        self.assert_finds("X y- y+", channel, PeriodicAxes="X")
        self.assert_finds("XZ", channel, Walls="None")
        self.assert_finds("X", channel, "Missing: Walls", WallNormal="Z")
        for first in self.both(channel, PeriodicAxes="None", Walls="None"):
            self.assertEqual(boundaries(pv.FlowSetup(first)), "")

    def test_the_next_filter_names_what_is_missing(self):
        still = pv.FlowSetup(self.grid(FACES, U=1 + 0 * channel(*FACES)), Viscosity=1)
        bare = self.both(channel)[0]
        for setup, words in ((bare, "Set Viscosity"), (still, "WallNormal and Walls")):
            for stage in (pv.WallProfiles, pv.WallUnits, pv.WallShear):
                with self.messages() as text:
                    output(stage(setup))
                self.assertIn(words, text())
                self.assertNotIn("Add a", text())

    def series(self, *velocities, **more):
        return [write_grid(self.folder / f"step{n}.vtr", FACES, time=n, U=velocity, **more)
                for n, velocity in enumerate(velocities)]

    def test_a_series_has_one_description_whichever_step_comes_first(self):
        flow = channel(*FACES)
        paths = self.series(0 * flow, vectors(parabola(*mesh(*FACES)), 0, 0), flow, 1.1 * flow)
        for times in ([0, 1, 2, 3], [1, 3, 0], [2, 0], [3, 0]):
            setup = pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=paths))
            for time in times:
                self.assertEqual(boundaries(setup, time), "XZ y- y+")
                self.assertEqual(arrays(output(setup, time=time))["U"].max(),
                                 [0, 1, flow.max(), 1.1 * flow.max()][time])

    def test_an_average_gives_each_warning_once(self):
        flow = channel(*FACES)
        flow[3, 9, 5] = -9999
        setup = pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=self.series(flow, flow, flow)),
                             Viscosity=0.005)
        with self.messages() as text:
            output(pv.WallProfiles(setup, AverageOverTime=1))
        self.assertEqual(text().count("taken as a fill value"), 1)

    def test_in_parts_and_on_ranks(self):
        faces = [np.linspace(0, 2 * np.pi, 65), stretched(61), np.linspace(0, np.pi, 33)]
        duct = sheared(lambda x, y, z: y * (2 - y) * z * (np.pi - z), *faces)
        flow = channel(*faces)
        paths = [write_grid(self.folder / f"{n}.vtr", faces, time=n, U=velocity)
                 for n, velocity in enumerate((0 * flow, flow, duct))]
        self.assertEqual(on_ranks(3, found_in, [paths[:2], paths[2]])[0],
                         3 * [["XZ y- y+", "X y- y+ z- z+"]])
        for path in (paths[:2], paths[2]):
            found = []
            for mebibytes in ("1", "1000"):
                with unittest.mock.patch.dict(os.environ, WALLFLOW_MEMORY_MIB=mebibytes):
                    profiles = pv.WallProfiles(
                        pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=path), Viscosity=0.005),
                        AverageOverTime=int(path != paths[2]), TimeRange=[1, 1],
                        Span=[1] if path == paths[2] else [])
                    found.append(arrays(output(profiles))["uuPlus"])
                    self.assertEqual(" parts." in summary(profiles), mebibytes == "1")
            np.testing.assert_allclose(*found, atol=1e-12)


class Solvers(Case):

    def foam(self, case):
        return pv.OpenFOAMReader(FileName=reference(f"solvers/openfoam-{case}/case.foam"))

    def test_from_openfoam_to_a_profile_with_the_viscosity_alone(self):
        facts = json.loads(
            pathlib.Path(reference("solvers/openfoam-channel/expected.json")).read_text())
        profiles = pv.WallProfiles(pv.FlowSetup(self.foam("channel"), Viscosity=2e-5))
        table = output(profiles, time=8)
        self.assertAlmostEqual(
            values(table)["ReTau"] / facts["snapshots"][-1]["friction"]["cubic"]["re_tau"], 1,
            places=4)
        ours = arrays(table)
        published = pv.ReferenceProfileReader(FileName=reference("profiles/chan180.means"))
        theirs = arrays(output(published))
        near = ours["YPlus"] < 5  # further out, this coarse LES leaves the law of the wall
        np.testing.assert_allclose(ours["UPlus"][near],
                                   np.interp(ours["YPlus"][near], theirs["YPlus"], theirs["UPlus"]),
                                   rtol=0.05)

    def test_openfoams_meshes_show_their_patches(self):
        for case, expected in (("step", "y- y+"), ("rib", "X y- y+"), ("hill", "XZ y- y+")):
            with self.subTest(case):
                self.assertEqual(boundaries(pv.FlowSetup(self.foam(case))), expected)

    def test_the_other_solvers(self):
        nodes = pv.XDMFReader(
            FileNames=[reference("solvers/xcompact3d-channel/data/snapshot-10.xdmf")])
        self.assertEqual(boundaries(pv.FlowSetup(nodes)), "XZ y- y+")
        deviation = pv.FlowSetup(pv.NetCDFReader(FileName=[reference("solvers/channelflow/eq.nc")]),
                                 Viscosity=1 / 400)
        with self.warns("BaseFlow", "LowerWallVelocity"):
            self.assertEqual(boundaries(deviation), "XZ y- y+")
        deviation.BaseFlow = "Couette"
        deviation.LowerWallVelocity, deviation.UpperWallVelocity = [-1, 0, 0], [1, 0, 0]
        self.assertAlmostEqual(values(output(pv.WallUnits(deviation)))["ReTau"], 22.855023, 3)
        cans = pv.XDMFReader(FileNames=[reference("solvers/cans-channel/data/viewfld_DNS.xmf")])
        for time in cans.TimestepValues:
            with self.warns("WallPositions", "Upper Faces"):
                self.assertEqual(boundaries(pv.FlowSetup(cans), time), "XY z- z+")

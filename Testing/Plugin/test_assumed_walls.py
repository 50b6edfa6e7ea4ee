"""Flows that break what is assumed of their walls, and ordinary ones that must stay quiet."""
import collections
import re
import sys

import numpy as np
from scipy import integrate, special

from flows import channel, channel_setup, stretched
from support import (ROOT, Case, arrays, assert_pieces_match, centres, mesh, on_ranks, output, pv,
                     snapshot, summary, values, vectors, write_grid)

NU = 0.005
U_TAU = 0.1  # of y (2 - y)
X, Y, Z = np.linspace(0, 2 * np.pi, 9), stretched(33), np.linspace(0, np.pi, 5)
EVEN = np.linspace(0, 2, 33)
STAGES = (pv.WallUnits, pv.WallShear, pv.WallProfiles)


def law(y):
    return np.log(1 + 0.41 * y) / 0.41 + 7.8 * (1 - np.exp(-y / 11) - y / 11 * np.exp(-y / 3))


def parabola(y):
    return y * (2 - y)


def result(stage, name):
    data = output(stage)
    return {**values(data), **arrays(data)}[name]


class WallCase(Case):

    def source(self, u, y=Y, cells=False, x=X, z=Z, kind=float, **scalars):
        """u gives the three components, and each scalar its values, from x, y and z."""
        places = mesh(*[centres(a) if cells else a for a in (x, y, z)])
        fields = {name: formula(*places) + 0 * places[0] for name, formula in scalars.items()}
        fields["U"] = vectors(*u(*places)) + 0 * places[0][..., None]
        return self.grid([x, y, z], cells, **{name: f.astype(kind) for name, f in fields.items()})

    def along(self, u, *arguments, **options):
        return self.source(lambda x, y, z: (u(y), 0, 0), *arguments, **options)


class Place(WallCase):

    def modelled(self, y, cells=False, **settings):
        source = self.along(lambda y: law(1000 * np.minimum(y, 2 - y)), y, cells)
        return channel_setup(source, Viscosity=1e-3, FrictionVelocity=1, **settings)

    def test_a_given_friction_velocity_leaves_the_checks_on(self):
        with self.warns("WallPositions"):
            self.assertAlmostEqual(result(pv.WallProfiles(self.modelled(centres(EVEN))),
                                          "YPlus")[0],
                                   1000 / 32)
        for stage in STAGES:
            output(stage(self.modelled(EVEN, True)))
            for cells in (False, True):
                with self.warns("upper wall", "Walls"):
                    output(stage(channel_setup(self.along(parabola, EVEN[:17], cells),
                                               FrictionVelocity=U_TAU)))
            with self.warns("lower wall", "LowerWallVelocity"):
                output(stage(self.modelled(EVEN, True, LowerWallVelocity=[-9, 0, 0])))

    def test_a_second_wall_that_is_called_open_is_named(self):
        for cells, walls in ((False, "Lower"), (True, "Upper")):
            for profile in (parabola, lambda y: law(100 * np.minimum(y, 2 - y))):
                with self.warns(f"Walls is {walls}", "Set Walls to Both"):
                    output(channel_setup(self.along(profile, Y, cells), Walls=walls))
        with self.warns("Set Walls to Both", "UpperWallVelocity"):
            output(channel_setup(self.along(lambda y: np.sinh(3 * y - 3) + np.sinh(3)),
                                 Walls="Lower"))
        for profile in (lambda y: y * (4 - y), lambda y: y, lambda y: y * np.exp(-2 * y),
                        lambda y: law(100 * y)):
            output(channel_setup(self.along(profile), Walls="Lower"))

    def test_layers_of_zeros_without_a_mask(self):
        for layers in (1, 7):
            source = self.along(lambda y: np.maximum(parabola(y), 0), np.arange(-layers, 33) / 16,
                                True)
            for stage in STAGES:
                with self.warns("lower wall", "Mask", "WallPositions"):
                    output(stage(channel_setup(source)))
            found = result(pv.WallUnits(channel_setup(source, WallPositions=[0, 2])), "ReTau")
            self.assertAlmostEqual(found, 20)

    def test_an_immersed_wall_off_the_face(self):
        y, h = centres(np.arange(-2, 35) / 16), 1 - 0.05 / 16
        source = self.along(lambda y: np.maximum(h * h - (y - 1)**2, 0), y,
                            Solid=lambda x, y, z: 1.0 * (abs(y - 1) > h))
        with self.warns("WallPositions"):
            found = result(pv.WallUnits(channel_setup(source)), "FrictionVelocity")
        self.assertAlmostEqual(found, np.sqrt(2 * NU * h))

    def test_points_on_the_wall_with_solid_ones_beyond(self):
        source = self.along(lambda y: np.maximum(parabola(y), 0), np.r_[-0.01, Y, 2.01],
                            Solid=lambda x, y, z: 1.0 * (abs(y - 1) > 1.001))
        self.assertAlmostEqual(result(pv.WallProfiles(channel_setup(source)), "ReTau"), 20)

    def test_a_mask_over_a_wall_that_moves(self):
        source = self.along(lambda y: np.clip(y, 0, 2), np.arange(-3, 20) / 8, True,
                            mask=lambda x, y, z: 1.0 * (abs(y - 1) > 1))
        flow = channel_setup(source, UpperWallVelocity=[2, 0, 0])
        self.assertAlmostEqual(result(pv.WallProfiles(flow), "ReTau"), np.sqrt(1 / NU))

    def test_a_deviation_without_its_base_flow(self):
        source = self.along(lambda y: 0.75 * (1 - (y - 1)**8) - parabola(y), stretched(65))
        with self.warns("BaseFlow"):
            output(pv.WallUnits(channel_setup(source)))
        whole = channel_setup(source, BaseFlow="Poiseuille", BaseFlowVelocity=1)
        self.assertAlmostEqual(result(pv.WallUnits(whole), "ReTau") / np.sqrt(6 / NU), 1,
                               delta=2e-3)

    def test_transpiration(self):
        source = self.source(lambda x, y, z: (parabola(y), 0.02, 0), EVEN, True)
        with self.warns("passes through", "LowerWallVelocity"):
            found = result(channel_setup(source, Staggering="Upper Faces"), "Velocity")
        np.testing.assert_allclose(found[..., 1], 0.02)
        output(channel_setup(source, LowerWallVelocity=[0, 0.02, 0],
                             UpperWallVelocity=[0, 0.02, 0]))

    def test_the_top_of_an_open_channel(self):
        y = 1 - np.cos(np.pi / 2 * centres(np.linspace(0, 1, 25)))
        flow = channel_setup(self.along(parabola, y), Walls="Lower", WallPositions=[0, 1])
        for stage in (pv.WallUnits, pv.WallProfiles):
            self.assertAlmostEqual(result(stage(flow), "ReTau"), 20)

    def test_a_flat_cavity_whose_corner_nodes_are_at_rest(self):
        side = np.linspace(0, 1, 11)
        source = self.source(lambda x, y, z: (y**3 * (abs(x - 0.5) < 0.499), 0, 0), side, x=side,
                             z=[0.0])
        flow = pv.FlowSetup(source, Viscosity=NU, WallNormal="Y", Walls="Both", SideWalls="Both",
                            UpperWallVelocity=[1, 0, 0])
        np.testing.assert_array_equal(result(flow, "WallPositions")[:4], [0, 1, 0, 1])
        self.assertEqual(output(pv.WallShear(flow)).GetNumberOfCells(), 44)


class Windows(WallCase):

    def test_profiles_from_off_the_wall(self):
        y = np.linspace(20, 120, 26)
        for sign in (1, -1):
            source = self.along(lambda y: sign * law(y), y, z=[0.0])
            settings = dict(Viscosity=1, PeriodicAxes="X", Walls="Lower", WallPositions=[0, 180])
            data = output(pv.WallProfiles(channel_setup(source, FrictionVelocity=1, **settings)))
            np.testing.assert_allclose(arrays(data)["YPlus"], y)
            np.testing.assert_allclose(arrays(data)["UPlus"], law(y))
            self.assertAlmostEqual(values(data)["ReTau"], 180)
            self.assertNotIn("BulkVelocityPlus", values(data))
        self.assert_fails(pv.WallProfiles(channel_setup(source, **settings)), "FrictionVelocity")

    def layer(self, u, y, **settings):
        return pv.ShearLayer(pv.FlowSetup(
            self.along(u, y, x=X[:3], z=[0.0]), WallNormal="Y", Walls="Lower",
            **{"Viscosity": 1, "WallPositions": [0, y[-1]], **settings}))

    def test_a_laminar_layer_from_off_the_wall(self):
        table = arrays(output(self.layer(np.tanh, 0.15 + 0.05 * np.arange(160))))
        np.testing.assert_allclose(table["MomentumThickness"], 1 - np.log(2), rtol=2e-3)
        np.testing.assert_allclose(table["SkinFriction"], 2, rtol=0.01)
        table = arrays(output(self.layer(np.tanh, 0.15 + 0.02 * np.arange(400))))
        np.testing.assert_allclose(table["MomentumThickness"], 1 - np.log(2), rtol=2e-3)
        self.assertNotIn("SkinFriction", table)

    def test_the_law_of_the_wall_fills_a_turbulent_window(self):
        def u(y):
            return law(y) + (law(500) - law(y)) * special.expit((y - 400) / 30)

        y = np.arange(30.0, 1200, 5)
        with self.warns("uncertain", "FrictionVelocity"):
            output(self.layer(u, y))
        exact = integrate.quad(lambda y: 1 - u(y) / law(500), 0, 1200, points=[30, 400])[0]
        found = result(self.layer(u, y, FrictionVelocity=1), "DisplacementThickness")
        np.testing.assert_allclose(found, exact, rtol=0.01)

    def test_a_free_stream_that_drifts(self):
        y = np.linspace(0, 20, 201)
        for drift in (-0.005, -0.002, 0.002, 0.01):
            found = result(self.layer(lambda y: np.tanh(y) * (1 + drift * y), y),
                           "MomentumThickness")
            np.testing.assert_allclose(found, 1 - np.log(2), rtol=3e-3)


class Heat(WallCase):

    def heated(self, u, temperature, y=Y, cells=False, kind=float, **settings):
        return channel_setup(self.source(u, y, cells, kind=kind, T=temperature), Diffusivity=NU,
                             **settings)

    def convection(self, wind):
        def u(x, y, z):
            return (parabola(y) * (wind - 4 * (y - 1) * np.sin(x)), -parabola(y)**2 * np.cos(x), 0)

        return self.heated(u, lambda x, y,
                           z: -(y + 3 * (y - 1)**3) / 8 - parabola(y) * np.cos(x) / 9)

    def test_nusselt_needs_no_mean_flow(self):
        rest = self.heated(lambda x, y, z: (0, 0, 0), lambda x, y, z: 5 - y)
        for flow, nusselt in ((rest, 1), (self.convection(0), 2.5)):
            stage = pv.WallProfiles(flow)
            data = output(stage)
            self.assertAlmostEqual(values(data)["Nusselt"], nusselt)
            self.assertAlmostEqual(arrays(data)["TotalHeatFluxPlus"][0], 1)
            self.assertFalse({"YPlus", "TPlus", "uuPlus", "ReTau", "FrictionTemperature"}
                             & {*values(data), *arrays(data)})
            self.assertIn("left out", summary(stage))
            self.assert_fails(pv.WallUnits(flow), "shear", "Nusselt")
        slot = self.heated(lambda x, y, z: (parabola(y) * (y - 1), 0, 0), lambda x, y, z: y)
        self.assertAlmostEqual(result(pv.WallProfiles(slot), "Nusselt"), 1)

    def test_a_residual_wind(self):
        with self.warns("shear", "residual wind"):
            output(pv.WallUnits(self.convection(0.02)))
        with self.warns("shear", "residual wind"):
            self.assertAlmostEqual(result(pv.WallProfiles(self.convection(0.02)), "Nusselt"), 2.5)

    def test_one_adiabatic_wall(self):
        flow = self.heated(lambda x, y, z: (parabola(y), 0, 0),
                           lambda x, y, z: y / 2 + (6 * (y - 1)**2 - (y - 1)**4) / 16)
        # 70 / 13 on the hydraulic diameter, which is twice the gap.
        self.assertAlmostEqual(result(pv.WallProfiles(flow, Half="Upper"), "Nusselt"), 35 / 13,
                               delta=0.01)

    def test_the_flux_is_checked_like_the_shear(self):
        def laminar(x, y, z):
            return parabola(y), 0, 0

        def logarithmic(x, y, z):
            return law(1000 * np.minimum(y, 2 - y))

        fine = 1 - np.cos(np.linspace(0, np.pi, 257))
        modelled = channel_setup(
            self.source(lambda *at: (logarithmic(*at), 0, 0), EVEN, True, T=logarithmic),
            Viscosity=1e-3, Diffusivity=1e-3, FrictionVelocity=1, EqualWallTemperatures=1)
        for flow, words in (
                (self.heated(laminar, lambda x, y, z: 313.15 - 10 * y, WallTemperatures=[40, 20]),
                 ["313.15", "WallTemperatures"]),
                (self.heated(laminar, lambda x, y, z: 300 + y / 2, fine, kind="f4"),
                 ["rounding", "%"]),
                (modelled, ["does not resolve the temperature", "%"])):
            for stage in (pv.WallUnits, pv.WallProfiles):
                with self.warns(*words):
                    output(stage(flow))


def reversed_flow(x, y, z):
    """A bubble on the lower wall around x = pi, under a stream of constant flux."""
    u = parabola(y) * (1 + 2 * np.sin(x / 2)**2 * (y - 1))
    return u, 0.01 * parabola(y)**2 * np.cos(2 * z), 0


def on_a_rank(path):
    flow = channel_setup(pv.XMLRectilinearGridReader(FileName=path), PeriodicAxes="Z",
                         WallPositions=[-0.004, 2])
    return [snapshot(output(stage))
            for stage in (pv.WallProfiles(flow, Station=[np.pi], Half="Lower"), pv.WallUnits(flow))]


class Direction(WallCase):

    def test_the_stream_keeps_its_sign_over_reversed_flow(self):
        for sign in (1, -1):
            source = self.source(lambda *at: (sign * reversed_flow(*at)[0], 0, 0))
            flow = channel_setup(source, PeriodicAxes="Z")
            data = output(pv.WallProfiles(flow, Station=[np.pi], Half="Lower"))
            y = arrays(data)["Distance"]
            np.testing.assert_allclose(arrays(data)["UPlus"], parabola(y) * (2 * y - 1) / U_TAU,
                                       atol=1e-9)
            self.assertAlmostEqual(values(data)["BulkVelocityPlus"], 2 / 3 / np.sqrt(0.02),
                                   delta=0.01)
            field = result(pv.WallUnits(flow), "UPlus")
            self.assertTrue(field[0, 1, 4] < 0 < field[0, 1, 0] and (field[:, 16, ::4] > 0).all())

    def test_a_skewed_flow(self):
        spiral = self.source(lambda x, y,
                             z: (1 - np.exp(-y) * np.cos(y), 0, np.exp(-y) * np.sin(y)),
                             8 * np.linspace(0, 1, 61)**2)
        for stage in (pv.WallUnits, pv.WallProfiles):
            found = result(stage(channel_setup(spiral, Walls="Lower")), "FrictionVelocity")
            self.assertAlmostEqual(found, np.sqrt(NU * np.sqrt(2)), places=6)
        for slant in (0.02, 0.75):
            flow = channel_setup(self.source(lambda x, y, z: (y, 0, slant * y)),
                                 UpperWallVelocity=[2, 0, 2 * slant])
            table = arrays(output(pv.WallProfiles(flow)))
            np.testing.assert_allclose(table["WPlus"], slant * table["UPlus"], atol=1e-9)
            np.testing.assert_allclose(np.hypot(table["UPlus"], table["WPlus"]), table["YPlus"],
                                       rtol=3e-4, atol=1e-9)

    def test_three_ranks(self):
        axes = [X, Y, np.linspace(0, np.pi, 9)]
        path = write_grid(self.folder / "bubble.vtr", axes, True,
                          U=vectors(*reversed_flow(*mesh(*map(centres, axes)))))
        pieces, printed = on_ranks(3, on_a_rank, path)
        with self.messages() as text:
            wholes = on_a_rank(path)
        verdict = r"At the \w+ wall.*? it\."
        self.assertTrue(re.findall(verdict, text()))
        self.assertEqual(set(re.findall(verdict, printed)), set(re.findall(verdict, text())))
        for n, whole in enumerate(wholes):
            whole["arrays"] = {name: whole["arrays"][name] for name in ("UPlus", "YPlus")}
            assert_pieces_match([piece[n] for piece in pieces], whole)


class Shapes(WallCase):

    def test_what_is_no_plane_wall_is_named(self):
        def masked(solid, **settings):
            source = self.source(lambda x, y, z: (parabola(y) * ~solid(x, y, z), 0, 0), EVEN, True,
                                 z=EVEN, Solid=lambda *at: 1.0 * solid(*at))
            return channel_setup(source, **settings)

        for flow, words in (
                (masked(lambda x, y, z: (y < 0.2) & (z < 0.5), PeriodicAxes="Z"), "heights"),
                (masked(lambda x, y, z: (y < 0.2) & (x < 2)), "form drag"),
                (masked(lambda x, y, z: np.hypot(y - 1, z - 1) > 0.9, PeriodicAxes="X"), "pipe"),
                (masked(lambda x, y, z: np.hypot(y - 1, z - 1) > 1, PeriodicAxes="X"), "pipe"),
                (masked(lambda x, y, z: y < 2.2 * abs(z - 1), PeriodicAxes="X"), "no rectangle")):
            for stage in (pv.WallUnits, pv.WallProfiles):
                with self.subTest(words), self.warns(words):
                    output(stage(flow))


class Quiet(WallCase):

    def test_a_resolved_laminar_layer_at_any_y_plus(self):
        source = self.along(lambda y: special.erf(y / 0.3), np.linspace(0, 1, 41))
        for stage in STAGES:
            found = result(stage(channel_setup(source, Walls="Lower", Viscosity=1e-5)),
                           "FrictionVelocity")
            np.testing.assert_allclose(found, np.sqrt(2e-5 / 0.3 / np.sqrt(np.pi)), rtol=1e-3)

    def test_walls_that_oscillate_over_whole_periods(self):
        y = mesh(X, Y, Z)[1]
        depth = 10 * np.minimum(y, 2 - y)
        for axis in (0, 2):
            files = [write_grid(self.folder / f"u{axis}{n}.vtr", [X, Y, Z], False, n,
                                U=vectors(parabola(y), 0, 0) + np.eye(3)[axis]
                                * (0.1 * np.exp(-depth) * np.cos(n * np.pi / 3 - depth))[..., None])
                     for n in range(6)]
            flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files), WallPositions=[0, 2])
            self.assertAlmostEqual(result(pv.WallProfiles(flow, AverageOverTime=1), "ReTau"), 20)

    def test_the_cavity_sample(self):
        for path in sorted(ROOT.glob("Data/cavity/S[NT]*/r*[15].d")):
            reader = pv.SunfluidhReader(FileName=str(path))
            for stage in (pv.WallUnits, pv.WallShear, pv.ShearLayer):
                output(stage(reader))
            for station in (-0.3, 0.5, 1.5):
                self.assertGreater(result(pv.WallProfiles(reader, Station=[station]), "UPlus")[-1],
                                   0)


class Seeded(WallCase):

    def spoilt(self, random):
        """A flow with one fault of a random size, the words for its cause, and the exact slopes."""
        cells = random.random() < 0.5
        y = stretched(random.integers(21, 50), strength=random.uniform(0.3, 2))
        first = y[1] / (2 if cells else 1)
        size = 10**random.uniform(-3, -0.3) * random.choice([-1, 1])
        settings = {"WallPositions": [0, 2], "WallTemperatures": [7, 3], "Diffusivity": NU}
        places = [centres(a) if cells else a for a in (X, y, Z)]
        at = mesh(*places)[1]
        u, t, kind, slopes = channel(*places), 7 - 2 * at, float, (2, 2)
        fault = random.choice(["place", "velocity", "temperature", "mesh", "heat mesh", "digits"])
        if fault == "place":
            moved = 1 + (at - 1) / (1 + size * first)
            u, words = vectors(parabola(moved), 0, 0), "WallPositions"
            slopes = (2 / (1 + size * first), 2)
        elif fault == "velocity":
            u, words = u + [2 * size * first, 0, 0], "WallVelocity"
        elif fault == "temperature":
            t, words = t + 2 * size * first * (at - 1), "WallTemperatures"
            slopes = (2, 2 - 2 * size * first)
        elif fault == "digits":
            level = 10**random.uniform(2, 5)
            t, kind, words = t + level, "f4", "rounding"
            settings["WallTemperatures"] = [level + 7, level + 3]
        else:
            steep, words = 10**random.uniform(-1.5, 0) / y[1], "does not resolve|too coarse"
            if fault == "mesh":
                u, slopes = vectors(np.tanh(steep * parabola(at) / 2), 0, 0), (steep, 2)
            else:
                t = 5 + 2 * (np.tanh(steep * (2 - at)) - np.tanh(steep * at)) / np.tanh(2 * steep)
                slopes = (2, 2 * steep * (1 + np.cosh(2 * steep)**-2) / np.tanh(2 * steep))
        source = self.grid([X, y, Z], cells, U=u, T=t.astype(kind))
        return channel_setup(source, **settings), words, slopes, fault

    def test_each_result_is_right_or_has_its_cause_named(self):
        counts = collections.Counter()
        for seed in range(40):
            flow, words, (shear, heat), fault = self.spoilt(np.random.default_rng(seed))
            exact = {"FrictionVelocity": np.sqrt(NU * shear), "Flux": NU * heat}
            for stage in STAGES:
                with self.messages() as text:
                    found = values(output(stage(flow)))
                if stage is pv.WallShear:
                    found = {"FrictionVelocity": np.sqrt(found["MeanShearStress"])}
                else:
                    found["Flux"] = found["FrictionTemperature"] * found["FrictionVelocity"]
                for name, subject in (("FrictionVelocity", "wall shear"), ("Flux", "heat flux")):
                    if name in found:
                        right = abs(found[name] / exact[name] - 1) < 0.01
                        named = re.search(f"(?=.*{subject})(?=.*({words}))", text())
                        counts[("right" if right else "wrong", "named" if named else "quiet")] += 1
                        with self.subTest(seed=seed, fault=fault, name=name):
                            self.assertTrue(right or named, (found[name] / exact[name], text()))
            for source in reversed(list(pv.GetSources().values())):
                pv.Delete(source)
        print(dict(counts), file=sys.__stderr__)
        self.assertGreater(counts["wrong", "named"], 15)
        self.assertLess(counts["right", "named"], 0.15 * counts["right", "quiet"])

"""Rough walls, models and measurements whose files leave something unsaid."""
import numpy as np

from flows import channel_setup
from support import Case, arrays, centres, mesh, output, pv, values, vectors, write_grid

AXES = [np.linspace(0, 6, 25), np.linspace(0, 2, 33), np.linspace(0, 2, 5)]
X, Y, Z = mesh(*map(centres, AXES))
RIB = (X > 2) & (X < 3.5)
CORE = Y * (2 - Y)


def single(stage, name):
    return values(output(stage))[name]


def rib(height=0.375):
    floor = RIB * height
    fluid = Y > floor
    return {"U": vectors((Y - floor) * (2 - Y) * fluid, 0, 0), "Fluid": 1.0 * fluid,
            "p": -0.05 * np.sin(2 * np.pi * (X - 2.75) / 6)}


def law(y):
    return np.log(1 + 0.41 * y) / 0.41 + 7.8 * (1 - np.exp(-y / 11) - y / 11 * np.exp(-y / 3))


class Channel(Case):

    def flow(self, fields, **settings):
        return channel_setup(self.grid(AXES, True, **fields), **{"Viscosity": 0.01, **settings})


class Bodies(Channel):

    def test_a_body_of_zeros_is_named_and_the_advice_works(self):
        fields = rib()
        expected = single(pv.WallUnits(self.flow(fields)), "FrictionVelocityLower")
        del fields["Fluid"]
        floating = vectors(CORE * np.maximum(0, np.hypot(X - 3, Y - 1) - 0.4), 0, 0)
        x, y, _ = mesh(*AXES)
        nodes = vectors(np.maximum(0, (y - 0.375 * (abs(x - 3) < 1)) * (2 - y)), 0, 0)
        for flow in (self.flow(fields), self.flow({"U": floating}),
                     self.flow({"U": np.roll(fields["U"], 13, 2)}),
                     channel_setup(self.grid(AXES, U=nodes))):
            with self.warns("exactly zero", "Mask"):
                output(flow)
        marked = pv.Calculator(self.grid(AXES, True, **fields), AttributeType="Cell Data",
                               ResultArrayName="moves", Function="mag(U) > 0")
        flow = channel_setup(marked, Viscosity=0.01, Mask="moves")
        self.assertAlmostEqual(single(pv.WallUnits(flow), "FrictionVelocityLower"), expected)
        output(self.flow(fields, Valid="None"))

    def test_the_mean_height_of_a_rib_beyond_the_middle(self):
        for half, other, turn in (("Lower", "Upper", 1), ("Upper", "Lower", -1)):
            flow = self.flow({name: field[:, ::turn].copy() for name, field in rib(1.625).items()},
                             FrictionVelocity=0.1)
            found = single(pv.WallProfiles(flow, Half=half), "MeanHeight")
            self.assertAlmostEqual(found, 1.625 / 4)
            self.assertNotIn("MeanHeight", values(output(pv.WallProfiles(flow, Half=other))))

    def test_a_given_friction_velocity_counts_the_form_drag_once(self):
        own = single(pv.WallUnits(self.flow(rib())), "FrictionVelocity")
        drag = values(output(pv.WallShear(self.flow(rib(), FrictionVelocity=own))))
        np.testing.assert_allclose(drag["ViscousDrag"] + drag["PressureDrag"], 24 * own**2, 1e-6)
        smooth = self.flow({"U": vectors(CORE, 0, 0)}, FrictionVelocity=0.2)
        self.assertAlmostEqual(single(pv.WallShear(smooth), "ViscousDrag"), 24 * 0.04)

    def test_the_form_drag_wherever_the_seam_lies(self):
        groove = -0.05 + 0.1 * ((X - 3.5) % 6 / 4.5)**3
        fields = {**rib(), "p": np.where(RIB, 0.05 - 0.1 * (X - 2) / 1.5, groove)}
        for shift in (0, 8, 9, 10, -8, -7, -6):
            moved = {name: np.roll(field, shift, 2) for name, field in fields.items()}
            moved["p"] -= 0.02 * X
            with self.messages():  # this velocity has a step above each flank
                output(flow := self.flow(moved))
            np.testing.assert_allclose(single(pv.WallShear(flow), "PressureDrag"), 0.1 * 0.375 * 2,
                                       0.005, err_msg=str(shift))

    def test_a_side_wall_that_moves(self):
        axes = [AXES[0][:5], AXES[1], AXES[1]]
        _, y, z = mesh(*map(centres, axes))
        source = self.grid(axes, True, U=vectors(y * (2 - y) * z / 2, 0, 0))
        duct = {"PeriodicAxes": "X", "SideWalls": "Both"}
        with self.warns("upper wall in z", "WallNormal to z and then its UpperWallVelocity"):
            output(pv.WallUnits(channel_setup(source, **duct)))
        with self.messages() as text:
            speed = np.mean(CORE[0, 2:-2, 0])
            output(pv.WallUnits(channel_setup(source, WallNormal="Z", **duct,
                                              UpperWallVelocity=[speed, 0, 0])))
        self.assertNotRegex(text(), "wall in z|ERROR")


class Fluids(Channel):

    def test_a_dynamic_viscosity_needs_a_density(self):
        u = vectors(CORE, 0, 0)
        for fields, viscosity, name in (({"mut": 30 + 10 * CORE}, 0.01, "'mut'"),
                                        ({"mu": 40 + 0 * CORE}, 0, "'mu'")):
            with self.warns(name, "Density"):
                output(pv.WallUnits(self.flow({"U": u, **fields}, Viscosity=viscosity)))
            water = self.flow({"U": u, **fields}, Viscosity=viscosity, Density=1000)
            self.assertAlmostEqual(single(pv.WallUnits(water), "FrictionVelocity"), np.sqrt(0.08))
        output(pv.WallUnits(self.flow({"U": u, "mu": 0.01 + 0 * CORE, "mut": 0.01 * CORE})))

    def test_the_modelled_viscosity_is_weighted_by_the_density(self):
        rho, nut = 2 - CORE + 0.1 * CORE * np.sin(np.pi * X / 3), 0.03 * CORE**2
        flow = self.flow({"U": vectors(CORE, 0, 0), "rho": rho, "mu": 0.02 + 0 * X, "nut": nut})
        found = arrays(output(pv.WallProfiles(flow, Half="Whole Gap")))["ModelledViscosityPlus"]
        np.testing.assert_allclose(found, (rho * nut).mean(axis=(0, 2)) / 0.02)

    def test_the_advice_for_a_viscosity_that_changes_in_time(self):
        def series(name, fluids, **settings):
            paths = [write_grid(self.folder / f"{name}{n}.vtr", AXES, True, n, rho=rho + 0 * X,
                                mu=mu + 0 * X, U=vectors(CORE, 0, 0))
                     for n, (rho, mu) in enumerate(fluids)]
            return channel_setup(pv.XMLRectilinearGridReader(FileName=paths),
                                 **{"Viscosity": 0, **settings})

        start = series("start", [(2, 0.02)] + 2 * [(2 - CORE, 0.02 * (1 + CORE))])
        self.assert_fails(pv.WallProfiles(start, AverageOverTime=1), "start out of TimeRange")
        drift = [(2 + 0.004 * n, 0.02) for n in range(3)]
        self.assert_fails(pv.WallProfiles(series("drift", drift), AverageOverTime=1),
                          "Viscosity and Density")
        for stage in (pv.WallProfiles(start, AverageOverTime=1, TimeRange=[1, 2]),
                      pv.WallProfiles(series("held", drift, Viscosity=0.01, Density=2),
                                      AverageOverTime=1)):
            self.assertAlmostEqual(single(stage, "FrictionVelocity"), np.sqrt(0.02))


class Windows(Case):

    def measured(self, y, cells=False, side=1, top=500):
        """In wall units, above a lower wall or below an upper one."""
        axes = [np.arange(8.0), np.sort(side * y), [0.0, 1.0] if cells else [0.0]]
        distance = abs(mesh(*[centres(np.array(a)) if cells else a for a in axes])[1])
        return channel_setup(self.grid(axes, cells, U=vectors(law(distance), 0, 0)), Viscosity=1,
                             PeriodicAxes="X", Walls="Lower" if side > 0 else "Upper",
                             WallPositions=sorted([0, side * top]))

    def test_a_window_in_the_sublayer_has_its_shear_and_the_given_top(self):
        for start, cells, side in ((0, False, 1), (0.5, False, 1), (2, False, 1), (3, False, -1),
                                   (0, True, -1), (2, True, 1)):
            flow = self.measured(start + np.arange(64.0), cells, side)
            for stage in (pv.WallUnits, pv.WallProfiles):
                with self.subTest(start=start, cells=cells):
                    found = values(output(stage(flow)))
                    self.assertAlmostEqual(found["OuterLength"], 500)
                    np.testing.assert_allclose(found["ReTau"], 500, 0.02)
                    self.assertNotIn("BulkVelocityPlus", found)
        beyond = self.measured(np.arange(8.0, 100, 2))
        self.assert_fails(pv.WallProfiles(beyond), "FrictionVelocity")

    def test_a_top_within_the_window_is_named(self):
        with self.warns("WallPositions has 40", "Extract Subset"):
            output(self.measured(np.arange(64.0), top=40))
        self.assertAlmostEqual(
            single(pv.WallUnits(self.measured(np.arange(41.0), top=40)), "OuterLength"), 40)

    def test_noise_among_few_vectors_raises_no_alarm(self):
        axes = [np.arange(24.0), np.arange(1.0, 17), [0.0]]
        mean = np.tanh(mesh(*axes)[1] / 16)
        random = np.random.default_rng(3)
        for _ in range(12):
            u, v = 0.1 * mean**2 * random.normal(size=(2, *mean.shape))
            source = self.grid(axes, U=vectors(mean + u, v, 0),
                               valid=1.0 * (random.random(mean.shape) > 0.6))
            output(pv.FlowSetup(source, Valid="valid", Viscosity=1, WallNormal="Y", Walls="Lower",
                                WallPositions=[0, 80]))

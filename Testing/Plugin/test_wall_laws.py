"""WallLaw against closed forms, published constants and solutions by other methods."""
import numpy as np

import support
from support import pv


def integral(function, start, end):
    """The trapezoidal rule on a fine logarithmic grid."""
    at = np.geomspace(max(start, 1e-9), end, 200001)
    return np.sum((function(at[1:]) + function(at[:-1])) / 2 * np.diff(at))


def mixing_length(y, kappa=0.4, damping=26):
    return kappa * y * (1 - np.exp(-y / damping))


def van_driest_slope(y, **constants):
    return 2 / (1 + np.sqrt(1 + 4 * mixing_length(y, **constants) ** 2))


def collocated_falkner_skan(m, prandtl, edge=16.0, order=80):
    """Eta, f' and Theta by Chebyshev collocation and Newton's method, with both wall slopes."""
    basis = np.polynomial.chebyshev
    x = -np.cos(np.pi * np.arange(order + 1) / order)
    inverse = np.linalg.inv(basis.chebvander(x, order))
    unit = np.eye(order + 1)
    slope = basis.chebval(x, basis.chebder(unit)).T @ inverse * 2 / edge
    running = basis.chebval(x, basis.chebint(unit, lbnd=-1)).T @ inverse * edge / 2
    eta = (x + 1) * edge / 2
    u = np.tanh(eta / 2)
    half = (m + 1) / 2
    for _ in range(20):
        f, shear = running @ u, slope @ u
        residual = slope @ shear + half * f * shear + m * (1 - u * u)
        jacobian = (slope @ slope + half * (f[:, None] * slope + shear[:, None] * running)
                    - np.diag(2 * m * u))
        jacobian[[0, -1]], residual[[0, -1]] = unit[[0, -1]], (u[0], u[-1] - 1)
        u = u - np.linalg.solve(jacobian, residual)
    heat = slope @ slope + prandtl * half * (running @ u)[:, None] * slope
    heat[[0, -1]] = unit[[0, -1]]
    theta = np.linalg.solve(heat, unit[-1])

    def at(heights, values):
        return basis.chebval(2 * heights / edge - 1, inverse @ values)
    return at, u, theta, (slope @ u)[0], (slope @ theta)[0]


class WallLaws(support.Case):
    def law(self, name, **settings):
        data = support.output(pv.WallLaw(Law=name, **settings))
        return support.arrays(data), support.values(data)

    def test_the_default_is_the_log_law_on_a_logarithmic_axis(self):
        table = support.arrays(support.output(pv.WallLaw()))
        np.testing.assert_allclose(table["YPlus"], np.geomspace(5, 2000, 401), rtol=1e-12)
        np.testing.assert_allclose(table["UPlus"], 2.5 * np.log(table["YPlus"]) + 5.5, rtol=1e-12)

    def test_sublayer(self):
        table, _ = self.law("Viscous Sublayer", Prandtl=7, YPlusRange=[1, 4], NumberOfPoints=3)
        np.testing.assert_allclose(table["UPlus"], [1, 2, 4])
        np.testing.assert_allclose(table["TPlus"], [7, 14, 28])

    def test_spalding(self):
        table, _ = self.law("Spalding", Kappa=0.41, B=5.0)
        x = 0.41 * table["UPlus"]
        y = table["UPlus"] + np.exp(-2.05) * (np.exp(x) - 1 - x - x**2 / 2 - x**3 / 6)
        np.testing.assert_allclose(table["YPlus"], y, rtol=1e-12)
        self.assertAlmostEqual(table["TPlus"][0], 0.071, 6)

    def test_van_driest_and_its_temperature(self):
        table, _ = self.law("Van Driest", Kappa=0.41, APlus=25, Prandtl=5)

        def slope(y):
            return van_driest_slope(y, kappa=0.41, damping=25)

        def thermal(y):
            return 1 / (1 / 5 + mixing_length(y, 0.41, 25) ** 2 * slope(y) / 0.85)
        for row in (0, 200, 400):
            y = table["YPlus"][row]
            self.assertAlmostEqual(table["UPlus"][row], integral(slope, 0, y), 6)
            self.assertAlmostEqual(table["TPlus"][row], integral(thermal, 0, y), 6)

    def test_boundary_layer(self):
        table, values = self.law("Boundary Layer", ReTheta=2500)
        y, u = table["YPlus"], table["UPlus"]
        half_friction = 0.0125 * 2500**-0.25
        free_stream = half_friction**-0.5
        delta = 2500 / 0.097 / free_stream
        np.testing.assert_allclose([values["SkinFriction"], values["ReTau"], y[-1], u[-1]],
                                   [2 * half_friction, delta, delta, free_stream], rtol=1e-12)
        joint = values["OuterLayerYPlus"]
        self.assertAlmostEqual(mixing_length(joint), 0.085 * delta, 9)
        power = np.log(integral(van_driest_slope, 0, joint) / free_stream) / np.log(joint / delta)
        np.testing.assert_allclose(u[y > joint], free_stream * (y[y > joint] / delta)**power, 1e-7)
        self.assertAlmostEqual(u[200], integral(van_driest_slope, 0, y[200]), 6)

        beyond, _ = self.law("Boundary Layer", ReTheta=2500, YPlusRange=[2 * delta, 3 * delta])
        np.testing.assert_allclose(beyond["UPlus"], free_stream)
        np.testing.assert_allclose(beyond["TPlus"], table["TPlus"][-1])
        with self.warns("ReTheta", "300 to 30000"):
            self.law("Boundary Layer", ReTheta=1e6)

    def test_falkner_skan_constants(self):
        _, plate = self.law("Falkner-Skan", Prandtl=1)
        self.assertAlmostEqual(plate["WallGradient"], 0.332057, 6)
        self.assertAlmostEqual(plate["ThermalWallGradient"], 0.332057, 6)
        self.assertAlmostEqual(plate["DisplacementThickness"], 1.7208, 4)
        self.assertAlmostEqual(self.law("Falkner-Skan", Exponent=1)[1]["WallGradient"], 1.232588, 6)

    def test_falkner_skan_profiles(self):
        for m, prandtl in ((-0.08, 0.71), (1 / 3, 7), (4, 0.3)):
            table, values = self.law("Falkner-Skan", Exponent=m, Prandtl=prandtl)
            at, u, theta, shear, flux = collocated_falkner_skan(m, prandtl)
            np.testing.assert_allclose(table["U"], at(table["Eta"], u), atol=1e-7)
            np.testing.assert_allclose(table["Theta"], at(table["Eta"], theta), atol=1e-7)
            self.assertAlmostEqual(values["WallGradient"], shear, 7)
            self.assertAlmostEqual(values["ThermalWallGradient"], flux, 7)

    def test_thermal_layers_far_thinner_and_thicker_than_the_flow(self):
        _, oil = self.law("Falkner-Skan", Prandtl=1e5)
        self.assertAlmostEqual(oil["ThermalWallGradient"] / 1e5**(1 / 3), 0.3387, 4)
        table, metal = self.law("Falkner-Skan", Prandtl=1e-4)
        # Slug flow, displaced from the wall by 1.72.
        slug = np.sqrt(1e-4 / np.pi)
        self.assertAlmostEqual(metal["ThermalWallGradient"] * (1 / slug + 1.7208), 1, 3)
        self.assertAlmostEqual(table["Theta"][-1], 1, 5)

    def test_settings_out_of_range_are_named(self):
        for law, name, value in (("Falkner-Skan", "Exponent", -0.1), ("Log Law", "Kappa", 0),
                                 ("Spalding", "Prandtl", -1), ("Van Driest", "APlus", np.nan),
                                 ("Boundary Layer", "ReTheta", 0), ("Log Law", "NumberOfPoints", 1),
                                 ("Log Law", "YPlusRange", [30, 3])):
            self.assert_fails(pv.WallLaw(Law=law, **{name: value}), name)

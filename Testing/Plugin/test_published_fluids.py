"""ReferenceProfileReader on made-up tables in the manners of compressible flows and of Tecplot."""
import numpy as np

import test_reference_profiles as plain
from support import pv
from test_reference_profiles import U, URMS, UV, Y, YP, text_of

RHO = 1 - 0.5 * np.tanh(YP / 30)
MU = RHO**-0.7
STAR = YP * np.sqrt(RHO) / MU


class Compressible(plain.ProfileCase):

    def test_the_columns_of_a_fluid_that_varies(self):
        known = dict(YStar=STAR, UPlus=U, UVanDriestPlus=0.9 * U, UTrettelLarssonPlus=0.8 * U,
                     DensityRatio=RHO, ViscosityRatio=MU)
        header = "y+ Y+tl u+ U+vd U+tl <rho> mu <u''u''>_f <rho*u''u''>/tau_w <rho*u''v''>/tau_w"
        table = self.read(text_of(header, YP, STAR, U, 0.9 * U, 0.8 * U, 2.4 * RHO, 4e-5 * MU,
                                  URMS**2 / 900, URMS**2, UV))
        self.assert_maps(table, uuPlus=URMS**2, uvPlus=UV, **known)
        names = ("y+", "y*", "<u+>", "{u+}", "uvd", "u*", "<rho>", "<mu>", '<rho>{u"u"}', "<u'2>")
        legend = "\n".join(f"# [{n + 1:2}]  ...  {name}, as below" for n, name in enumerate(names))
        table = self.read(text_of(legend, YP, STAR, U, 0.99 * U, 0.9 * U, 0.8 * U, RHO, MU, URMS**2,
                                  1.1 * URMS**2))
        self.assert_maps(table, UFavrePlus=0.99 * U, uuPlus=URMS**2, **known)

    def test_a_stress_gets_the_density(self):
        table = self.read(text_of("#variables=zod zplus zstar r_rhow urms_utau upwp_utausq",
                                  Y, YP, STAR, RHO, URMS, UV))
        self.assert_maps(table, YStar=STAR, DensityRatio=RHO, uuPlus=RHO * URMS**2, uvPlus=RHO * UV)

    def test_names_that_the_numbers_refute(self):
        for header, columns, name in (("<T+> <T'2>", (U, (0.05 * URMS)**2), "T'2"),
                                      ("<T+> <T> <T'2>", (U, 1 + U / 2, (URMS / 2)**2), "T'2"),
                                      ("<T+> vT", (U, 0.05 * UV), "vT"), ("T+ y*", (U, Y), "y*"),
                                      ("T+ rho/rho_w", (U, 2 * RHO), "rho/rho_w"),
                                      ("T+ rho", (U, RHO - 1), "rho")):
            with self.subTest(header), self.warns("Not mapped", name):
                self.assert_maps(self.read(text_of("y+ " + header, YP, *columns)), TPlus=U)
        with self.warns("no y+"):
            self.assert_maps(self.read(text_of("r/D  u_z,rms/u_tau", (1 - Y) / 2, URMS)),
                             uuPlus=URMS**2)


class Layouts(plain.ProfileCase):

    def test_a_logarithm_of_y_plus(self):
        for name, log in (("log10(y+)", np.log10), ("ln(y+)", np.log), ("log(y+)", np.log10),
                          ("log(y^+)", np.log)):
            with self.subTest(name):
                self.assert_maps(self.read(text_of("u+ " + name, U[1:], log(YP[1:]))), UPlus=U[1:],
                                 YPlus=YP[1:])
        self.assert_maps(self.read(text_of("ypl log10(y+) u", YP[1:], np.log10(YP[1:]).round(2),
                                           U[1:])), UPlus=U[1:], YPlus=YP[1:])
        with self.warns("base"):
            self.assert_maps(self.read(text_of("log(y+) urms+", np.log(YP[1:]), URMS[1:])),
                             uuPlus=URMS[1:]**2)

    def test_zones(self):
        for header, zone in (('variables="y+","u+"', 'zone t="a"'),
                             ('TITLE = "t"\nVARIABLES = "y+"\n"u+"',
                              'ZONE T="b"\n I=49, J=1, K=1, ZONETYPE=Ordered\n DATAPACKING=POINT')):
            text = header + "\n" + text_of(zone, YP, U) + text_of(zone, YP, 1.01 * U)
            for number, scale in ((1, 1), (2, 1.01)):
                self.assert_maps(self.read(text, TableNumber=number), UPlus=scale * U)
            with self.warns("2 tables", "TableNumber"):
                self.assert_maps(self.read(text), UPlus=U)
        blocks = self.write(text_of('variables="y+","u+"\nzone i=49, f=block', YP, U))
        self.assert_fails(pv.ReferenceProfileReader(FileName=blocks), "line 2", "POINT")

    def test_a_second_header_of_unknown_names(self):
        text = text_of("height speed", YP, U) + text_of("height scatter", YP, URMS)
        with self.warns("No column"):
            np.testing.assert_allclose(self.read(text, TableNumber=2)["scatter"], URMS, atol=1e-9)

    def test_marks_at_the_end_of_a_line(self):
        for mark in (",", " ,", ";"):
            text = text_of("y+ U+ urms+", YP, U, URMS).replace("\n", mark + "\n")
            self.assert_maps(self.read(text), UPlus=U, uuPlus=URMS**2)
        for separator in ", ":
            table = self.read(text_of("y+ U+ |U|", YP, U, 2 * U).replace(" ", separator))
            np.testing.assert_allclose(table["|U|"], 2 * U, atol=1e-9)

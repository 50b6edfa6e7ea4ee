"""ReferenceProfileReader on published files, and on made-up tables in other groups' manners."""

import numpy as np

import support
from support import pv

RE_TAU = 250.0
Y = 1 - np.cos(np.linspace(0, np.pi / 2, 49))
YP = RE_TAU * Y
# Shapes with the right growth from the wall and plausible peaks.
U = np.log1p(0.41 * YP) / 0.41 + 7.8 * (1 - np.exp(-YP / 11) - YP / 11 * np.exp(-YP / 3))
URMS = 0.38 * YP / (1 + (YP / 14)**2)**0.75 * (1 + Y)
VRMS = 0.009 * YP**2 / (1 + 0.009 * YP**2) * (1 - 0.3 * Y)
WRMS = 1.3 * np.tanh(YP / 7) * (1 - 0.5 * Y)
UV = -(1 - Y) * YP**3 / (YP**3 + 1400)
SLOPE = 1 - Y + UV
PRODUCTION = -UV * SLOPE
DISSIPATION = 0.19 / (1 + YP / 18)
TRANSPORT = 0.05 * (np.exp(-((YP - 5) / 3)**2) - np.exp(-((YP - 13) / 5)**2))
SKEWNESS = 1.4 * np.exp(-YP / 12) - 0.5
STRESSES = {"uuPlus": URMS**2, "vvPlus": VRMS**2, "wwPlus": WRMS**2, "uvPlus": UV}

CHART_SCRIPT = """
import sys
sys.path.insert(0, sys.argv[1])
from support import pv
law, published = pv.WallLaw(), pv.OpenDataFile(sys.argv[2])
view = pv.servermanager._getPyProxy(
    pv.servermanager.ParaViewPipelineController().SMController.ShowInPreferredView(
        law.SMProxy, 0, None))
for stage in (law, published):
    shown = pv.Show(stage, view)
    visible = list(shown.SeriesVisibility)
    print("chart", shown.XArrayName, shown.UseIndexForXAxis, *visible)
pv.Render(view)
print("logarithmic", view.GetClientSideObject().GetChart().GetAxis(1).GetLogScaleActive())
"""


def text_of(header, *columns):
    rows = (" ".join(f"{value:.9e}" for value in row) for row in zip(*columns))
    return header + "\n" + "\n".join(rows) + "\n"


CLEAN = text_of("# y/h y+ U+ urms+", Y, YP, U, URMS)


class ProfileCase(support.Case):
    def write(self, text, name="profile.dat"):
        path = self.folder / name
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return str(path)

    def read(self, text, **settings):
        data = support.output(pv.ReferenceProfileReader(FileName=self.write(text), **settings))
        self.values = support.values(data)
        return support.arrays(data)

    def assert_maps(self, table, **expected):
        """These statistics are mapped, and no others."""
        mapped = {line.split()[0] for line in self.values["Mapping"].splitlines()}
        self.assertEqual(mapped - {"Distance", "YPlus", "ReTau"},
                         set(expected) - {"Distance", "YPlus"})
        for name, values in expected.items():
            np.testing.assert_allclose(table[name], values, rtol=1e-8, atol=1e-9, err_msg=name)


class PublishedFiles(ProfileCase):
    def test_every_file_is_mapped(self):
        means = {"UPlus": 2, "dUdyPlus": 3, "WPlus": 4}
        stresses = {name + "Plus": 2 + n for n, name in enumerate("uu vv ww uv uw vw".split())}
        rms = {"UPlus": 2, "uuPlus": (3, 2, 1), "vvPlus": (4, 2, 1), "wwPlus": (5, 2, 1),
               "uvPlus": 6}
        # A column is its index, or (index, power, factor).
        files = {
            "LM_Channel_5200_mean_prof.dat": (5185.90, means),
            "LM_Couette_R0220_100PI_mean_prof.dat": (219.48, means),
            "LM_Couette_R0220_100PI_vel_fluc_prof.dat": (219.48, {**stresses, "kPlus": 8}),
            "LM_Couette_R0220_100PI_RSTE_k_prof.dat": (219.48, {
                "ProductionPlus": 2, "TurbulentTransportPlus": 3, "ViscousDiffusionPlus": 4,
                "PressureTransportPlus": 6, "DissipationPlus": 7, "BudgetResidualPlus": 8}),
            "chan180.means": (178.12, {**means, "dUdyPlus": (3, 1, 1 / 178.12)}),
            "chan180.reystress": (178.12, stresses),
            "chan180.kbal": (178.12, {
                "DissipationPlus": (2, 1, -1), "ProductionPlus": 3, "PressureTransportPlus": 5,
                "TurbulentTransportPlus": 6, "ViscousDiffusionPlus": 7, "BudgetResidualPlus": 8}),
            "coue171.dat": (170.45, rms),
            "vel_1000.prof.txt": (365.41, {**rms, "PressureRmsPlus": 7})}
        for name, (re_tau, columns) in files.items():
            with open(support.reference("profiles/" + name), "rb") as file:
                content = file.read()
            with self.subTest(name):
                raw = np.loadtxt([line for line in content.decode("latin-1").splitlines()
                                  if line.strip()[:1].isdigit()]).T
                expected = {}
                for target, column in {"Distance": 0, "YPlus": 1, **columns}.items():
                    index, power, factor = column if isinstance(column, tuple) else (column, 1, 1)
                    expected[target] = raw[index]**power * factor
                self.assert_maps(self.read(content), **expected)
                self.assertAlmostEqual(self.values["ReTau"], re_tau, 2)


class Recognition(ProfileCase):
    def test_the_same_stresses_under_many_headers(self):
        legend = ["wall distance in outer units", "wall distance in wall units",
                  "rms of streamwise velocity", "wall-normal velocity rms",
                  "w_rms+, spanwise intensity", "Reynolds shear stress"]
        rms, variances = (URMS, VRMS, WRMS), (URMS**2, VRMS**2, WRMS**2)
        for header, columns in (
                ("% y/h y+ u'+ v'+ w'+ uv'+\n% -----", (*rms, UV)),
                ("y/delta y^+ <u'u'> <v'v'> <w'w'> -<u'v'>", (*variances, -UV)),
                ('VARIABLES = "y", "y+", "uu", "vv", "ww", "uv"\nZONE I=49', (*variances, UV)),
                ("# z/h z+ urms vrms wrms uw", (URMS, WRMS, VRMS, UV)),
                ("y / h   y +   u rms   v rms   w rms   - u v", (*rms, -UV)),
                ("\n".join(f"Column {n + 1}: {words}" for n, words in enumerate(legend)),
                 (*rms, UV))):
            with self.subTest(header):
                table = self.read(text_of(header, Y, YP, *columns))
                self.assert_maps(table, Distance=Y, YPlus=YP, **STRESSES)
                self.assertAlmostEqual(self.values["ReTau"], RE_TAU, 5)

    def test_numbers_that_contradict_their_names_are_not_mapped(self):
        for header, columns in (
                ("y+ uu+ vv+ ww+", (URMS, VRMS, WRMS)),
                ("y+ urms+ vrms+ wrms+", (URMS**2, VRMS**2, WRMS**2)),
                ("y+ vrms wrms", (WRMS, VRMS)),
                ("y+ U uu uv", (U / 18, URMS**2 / 324, UV / 324)),
                ("y+ U+ u'+ uv+", (U / 900, URMS / 300, -UV / 200)),
                ("y+ u+ v+ w+", (URMS, VRMS, WRMS)),
                ("y+ u v w", (SKEWNESS, -SKEWNESS / 2, SKEWNESS / 50)),
                ("y+ produc dissip t-diff", (2 * PRODUCTION, -2 * DISSIPATION, 2 * TRANSPORT)),
                ("y+ produc dissip p-strain", (PRODUCTION, -DISSIPATION, -PRODUCTION / 3)),
                ("y+ produc dissip t-diff", (0 * YP, -DISSIPATION / 2, TRANSPORT / 9))):
            with self.subTest(header), self.warns("profile.dat", "Not mapped", "ColumnMapping"):
                table = self.read(text_of(header, YP, *columns))
                self.assert_maps(table, YPlus=YP)
                np.testing.assert_allclose(table[header.split()[1]], columns[0], rtol=1e-8)

    def test_a_description_tells_what_u_stands_for(self):
        table = self.read(text_of("# Description: skewness\n# y+ u", YP, SKEWNESS))
        self.assert_maps(table, uSkewness=SKEWNESS)
        with self.warns("uncertainties"):
            header = "# Description: standard deviation of the means\n# y+ U+"
            self.assert_maps(self.read(text_of(header, YP, U)))

    def test_signs_and_outer_scaling(self):
        table = self.read(text_of("y y+ prod diss t-diff dU/dy", Y, YP, *(
            RE_TAU * term for term in (PRODUCTION, -DISSIPATION, TRANSPORT, SLOPE))))
        self.assert_maps(table, ProductionPlus=PRODUCTION, DissipationPlus=DISSIPATION,
                         TurbulentTransportPlus=TRANSPORT, dUdyPlus=SLOPE)
        with self.warns("sign is reversed"):
            self.assert_maps(self.read(text_of("y+ uv+", YP, -UV)), uvPlus=UV)

    def test_variances_of_pressure_and_vorticity_become_rms(self):
        table = self.read(text_of("y+ R_pp W_zz", YP, 3 - Y, 0.14 / (1 + YP)))
        self.assert_maps(table, PressureRmsPlus=np.sqrt(3 - Y),
                         VorticityZRmsPlus=np.sqrt(0.14 / (1 + YP)))

    def test_pp_follows_the_way_in_which_the_velocities_are_given(self):
        rms = 2 - Y
        for header, columns, stress in (("y+ urms pp", (URMS, rms), URMS**2),
                                        ("y+ uu pp", (URMS**2, rms**2), URMS**2)):
            self.assert_maps(self.read(text_of(header, YP, *columns)), uuPlus=stress,
                             PressureRmsPlus=rms)
        for header, columns in (("y+ U+ pp", (U, rms)), ("y+ urms pp", (URMS, rms**2))):
            with self.warns("pp (the name may mean an rms or a variance"):
                self.assertNotIn("PressureRmsPlus", self.read(text_of(header, YP, *columns)))

    def test_a_pipe_has_other_axes(self):
        box = "% (1-r) ((1-r)^+) (U_z^+) (ur_{rms}^+) (ut_{rms}^+) (uz_{rms}^+) (uzur^+) %"
        for header in ("%" + "-" * 70 + "%\n" + box + "\n%" + "-" * 70 + "%",
                       "*  y/R y+ Uz+ u_r' u_\\theta' u_z' <u_r*u_z>  *"):
            table = self.read(text_of(header, Y, YP, U, VRMS, WRMS, URMS, -UV))
            self.assert_maps(table, Distance=Y, UPlus=U, **STRESSES)
        self.assert_maps(self.read(text_of("y+ ux uy' uz'", YP, U, VRMS, WRMS)), UPlus=U,
                         vvPlus=VRMS**2, wwPlus=WRMS**2)

    def test_temperature(self):
        mean, rms, along, across = 0.71 * U, 0.7 * URMS, 0.6 * URMS**2, 0.9 * UV
        for header, columns in (
                ("y+ T+ Trms+ uT+ -vT+", (mean, rms, along, -across)),
                ("Pr = 0.71\ny+ t_mean tt+ ut+ vt+", (mean, rms**2, along, across)),
                ("z+ \\Theta^+ \\theta'^+ u'\\theta' w'\\theta'", (-mean, rms, along, across))):
            with self.subTest(header):
                self.assert_maps(self.read(text_of(header, YP, *columns)), TPlus=mean,
                                 TRmsPlus=rms, uTPlus=along, vTPlus=across)
        for header, columns in (("y+ T Trms", (mean / 30, rms / 30)), ("y+ T+", (300 + mean, )),
                                ("y+ t+", (rms, )), ("y+ Trms+", (rms**2, ))):
            with self.subTest(header), self.warns("Not mapped"):
                self.assert_maps(self.read(text_of(header, YP, *columns)))

    def test_budgets_of_single_stresses(self):
        rise = YP**2 / (YP**2 + 200) / (1 + YP / 100)
        budgets = {"uu": (2 * PRODUCTION, 1.4 * DISSIPATION, -0.05 * rise),
                   "vv": (0 * YP, 0.035 * rise, 0.033 * rise),
                   "ww": (0 * YP, 0.45 * DISSIPATION, 0.025 * rise),
                   "uv": (-0.14 * rise, -0.01 * rise, 0.13 * rise)}
        text = ""
        everything = {}
        for stress, terms in budgets.items():
            names = [stress + term + "Plus"
                     for term in ("Production", "Dissipation", "PressureStrain")]
            expected = dict(zip(names, terms))
            everything.update(expected)
            gains = text_of("y+ produc dissip p-strain", YP, terms[0], -terms[1], terms[2])
            text += gains
            for content in (gains, text_of("y+ " + " ".join(names), YP, *terms),
                            text_of(f"y+ P_{stress} eps_{stress} PS_{stress}", YP, *terms)):
                with self.subTest(content[:40]):
                    self.assert_maps(self.read(content), **expected)
        self.assert_maps(self.read(text), **everything)
        reverse = text_of("y+ prod diss p-strain", YP, *(-term for term in budgets["uv"]))
        self.assert_maps(self.read(reverse), **expected)
        with self.warns("velp (it is the sum"):
            self.read(text_of("y+ prod diss velp", YP, *budgets["uv"]))
        self.read(text_of("y+ prod diss velp", YP, *budgets["uu"]))
        self.assertIn("uuPressureStrainPlus from velp", self.values["Mapping"])

    def test_one_message_lists_what_stays_unmapped(self):
        with self.messages() as text:
            self.read(text_of("j y+ U+ std_1 nu_t+ uu+ uuu", Y, YP, U, URMS, Y, URMS, Y))
        self.assertEqual(text().count("Not mapped"), 1)
        self.assertRegex(text(), r"Not mapped: std_1, nu_t\+ \(no .*; uu\+ \(the growth[^;]*$")
        with self.warns("Not mapped: alpha, uuu"):
            self.read(text_of("y+ alpha uuu", YP, U, URMS))

    def test_tables_on_staggered_heights_are_joined(self):
        centres = (YP[1:] + YP[:-1]) / 2

        def stress(y):
            return -(1 - y / 300) * y**3 / (y**3 + 1400)
        table = self.read(text_of("y+ U+", centres, np.interp(centres, YP, U))
                          + text_of("y+ uv+", YP, stress(YP)))
        np.testing.assert_allclose(table["uvPlus"][2:], stress(centres)[2:], rtol=5e-3)
        self.assertIn("interpolated", self.values["Mapping"])

    def test_re_tau(self):
        table = self.read(text_of("# Re_tau = 590\n# y y+ U+", (Y - 1)[::-1], YP[::-1], U[::-1]))
        self.assert_maps(table, Distance=Y[::-1], UPlus=U[::-1])
        self.assertAlmostEqual(self.values["ReTau"], RE_TAU, 5)
        self.read(text_of("# Re_tau = 590\n# y+ U+", YP, U))
        self.assertNotIn("ReTau", self.values)
        with self.warns("nominal"):
            table = self.read(text_of("# Re_tau = 250\n# y/h U+", Y, U))
        self.assert_maps(table, YPlus=YP, UPlus=U)
        with self.warns("half gap"):
            self.assertNotIn("Distance", self.read(text_of("y y+ U+", 0.03 * Y, YP, U)))

    def test_columns_without_names(self):
        self.assert_maps(self.read(text_of("", Y, YP, U, URMS)), Distance=Y, YPlus=YP, UPlus=U)
        gap, velocity = np.r_[Y - 1, 1 - Y[-2::-1]], np.r_[U, U[-2::-1]]
        with self.warns("No column is recognised", "ColumnMapping"):
            self.assertEqual(list(self.read(text_of("", gap, velocity))), ["Column 1", "Column 2"])
        table = self.read(text_of("", gap, velocity), ReTau=250,
                          ColumnMapping="Distance=1; UPlus=2")
        self.assert_maps(table, Distance=gap + 1, UPlus=velocity)
        np.testing.assert_allclose(table["YPlus"], 250 * (gap + 1), atol=1e-7)

    def test_column_mapping(self):
        text = text_of("y+ U+ a/b -c", YP, U, URMS / 2, -UV)
        table = self.read(text, ColumnMapping="uuPlus = a/b^2*4, uvplus=-4; UPlus=none")
        self.assert_maps(table, uuPlus=URMS**2, uvPlus=UV)
        for entry in ("UPlus=5", "Speed=2", "UPlus", "UPlus=2^3", "UPlus=2/0", "UPlus=1;UPlus=2"):
            reader = pv.ReferenceProfileReader(FileName=self.write(text), ColumnMapping=entry)
            self.assert_fails(reader, "ColumnMapping", entry.split(";")[-1])

    def test_rival_columns_are_left_to_the_user(self):
        with self.warns("each could be UPlus"):
            self.assert_maps(self.read(text_of("y+ U+ U+", YP, U, U * (1 + Y / 9))))

    def test_tables_at_the_same_heights_are_joined(self):
        text = text_of("j y+ u_mean", range(49), YP, U)
        text += text_of("\n# j y+ -uv+", range(49), YP, -UV)
        text += text_of("\n# y+ u_skew", YP[1:], SKEWNESS[1:])
        joined = self.read(text)
        self.assert_maps(joined, UPlus=U, uvPlus=UV, uSkewness=[np.nan, *SKEWNESS[1:]])
        self.assertIn("uvPlus from -uv+ in table 2", self.values["Mapping"])
        alone = self.read(text, TableNumber=2)
        self.assert_maps(alone, uvPlus=UV)
        self.assertNotIn("UPlus", alone)
        self.assert_fails(pv.ReferenceProfileReader(FileName=self.write(text), TableNumber=4),
                          "3 tables")

    def test_another_case_or_other_heights_are_not_joined(self):
        first, stress = text_of("y+ U+", YP, U), text_of("y+ uv+", YP, UV)
        for later, left_out in ((text_of("y+ U+", YP, 1.02 * U) + stress, "2, 3."),
                                (text_of("y+ uv+", 1.1 * YP, UV), "2.")):
            with self.warns("left out: " + left_out, "TableNumber"):
                table = self.read(first + later)
            self.assert_maps(table, UPlus=U)
            self.assertNotIn("uvPlus", table)

    def test_correlations_after_a_profile_are_no_statistics(self):
        text = text_of("y+ Prod Diss", YP, PRODUCTION, -DISSIPATION)
        text += text_of("# at y+ = 5.3\n# x/delta x+ R(uu) R(pp)", Y, YP, np.exp(-Y), np.cos(Y))
        text += text_of("# z/delta z+ R(uu) R(pp)", Y, YP, np.exp(-Y), np.cos(Y))
        self.assert_maps(self.read(text, TableNumber=1), ProductionPlus=PRODUCTION,
                         DissipationPlus=DISSIPATION)
        with self.warns("correlations"):
            self.assertEqual(list(self.read(text, TableNumber=3)),
                             ["z/delta", "z+", "R(uu)", "R(pp)"])


class FilesAsPeopleHaveThem(ProfileCase):
    def test_variants_give_the_clean_result(self):
        sheet = CLEAN[2:].replace(" ", ";")
        for content in (CLEAN.replace("\n", "\r\n"), CLEAN.encode("utf-8-sig"), CLEAN.upper(),
                        CLEAN.encode("utf-16"), ("# Résumé\n" + CLEAN).encode("latin-1"),
                        CLEAN.replace(" ", "\t"), CLEAN.replace("\n", "\n\n"),
                        "Channel of 1999\n" + CLEAN, CLEAN.replace("e", "D"), CLEAN.rstrip(),
                        sheet.replace(";", ","), sheet.replace(".", ",")):
            with self.subTest(content[:40]):
                self.assert_maps(self.read(content), Distance=Y, YPlus=YP, UPlus=U, uuPlus=URMS**2)

    def test_empty_cells_and_columns_of_text(self):
        rows = [line.split() for line in CLEAN.splitlines()[1:]]
        short = np.where(np.arange(49) < 30, URMS**2, np.nan)
        for mark in ",;\t":
            for header, spell, stress in (
                    ("y/h,y+,U+,urms+", lambda n, r: r[:3] + [r[3] * (n < 30)], short),
                    ("urms+,y/h,y+,U+", lambda n, r: [r[3] * (n < 20)] + r[:3],
                     np.where(np.arange(49) < 20, short, np.nan)),
                    ("y/h,y+,U+,vrms+,urms+", lambda n, r: r[:3] + ["", r[3]], URMS**2),
                    ("case,y/h,y+,U+,urms+", lambda n, r: ["run A"] + r, URMS**2),
                    ("y/h,y+,note,U+,urms+", lambda n, r: r[:2] + ["see 3" * (n == 0)] + r[2:],
                     URMS**2),
                    ("y/h,y+,U+,urms+,note", lambda n, r: r + ["fine" * (n % 7 == 0)], URMS**2)):
                lines = [header.split(",")] + [spell(n, row) for n, row in enumerate(rows)]
                with self.subTest(mark + header):
                    table = self.read("".join(mark.join(line) + "\n" for line in lines))
                    self.assert_maps(table, Distance=Y, UPlus=U, uuPlus=stress)
                    self.assertNotIn("note", table)
        for text in (CLEAN.replace("\n", " ok\n"), CLEAN[:-1] + " centre of the gap\n",
                     ",y/h,y+,U+,urms+\n" + "".join(f"{n},{','.join(row)}\n"
                                                    for n, row in enumerate(rows))):
            self.assert_maps(self.read(text), Distance=Y, UPlus=U, uuPlus=URMS**2)

    def test_a_row_with_a_word_is_not_dropped_in_silence(self):
        two = text_of("y+ U+", YP, U)
        for text, line in ((CLEAN.replace("\n", "\nabout ", 1), 2), (two + "centre 19\n", 51),
                           (CLEAN + "centre 260 19 0.8\n", 51),
                           (two.replace("\n0.000000000e+00", "\nwall", 1), 2),
                           (CLEAN.replace(f"{U[9]:.9e}", "lost"), 11)):
            with self.subTest(line), self.messages() as said:
                self.read(text)
                self.assertIn(f"line {line}", said())

    def test_damage_is_named(self):
        for content, cause in (("", "empty"), (CLEAN[:-20], "line 50"), (CLEAN[:-2], "cut short"),
                               (U.tobytes(), "not a text file"), ("Dear all,\n", "no rows"),
                               ("1\n2\n3\n", "columns"), ("1 2\n" * 100001, "100000")):
            self.assert_fails(pv.ReferenceProfileReader(FileName=self.write(content)),
                              "profile.dat", cause)
        self.assert_fails(pv.ReferenceProfileReader(FileName=str(self.folder / "gone")), "gone")
        with self.warns("NaN", "1 of its values"):
            table = self.read(text_of("y+ U+", YP, np.r_[U[:-1], np.nan]))
        np.testing.assert_allclose(table["UPlus"][:-1], U[:-1], rtol=1e-8)
        with self.warns("announces 96 rows"):
            self.read("% Total number of data points : 96\n" + CLEAN)

    def test_file_open_claims_profiles_only(self):
        session = pv.servermanager.ActiveConnection.Session
        factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
        factory.UpdateAvailableReaders()
        for name, content, claimed in (
                ("é a.dat", CLEAN, True), ("a.means", CLEAN, True), ("cut.txt", CLEAN[:-20], True),
                ("input.dat", "Nx 72\nNy 72\n", False), ("notes.txt", "y+ and U+\n", False),
                ("probe.dat", text_of("t u v", YP, SKEWNESS, UV), False),
                ("line.txt", text_of("x y z", Y, Y, Y), False), ("raw.dat", U.tobytes(), False),
                ("zone.dat", text_of('VARIABLES = "y+", "U+"\nZONE I=49, J=1', YP, U), True),
                ("field.dat", text_of('VARIABLES = "y+", "U+"\nZONE I=49, J=2', np.tile(YP, 2),
                                      np.tile(U, 2)), False),
                ("rows.dat", text_of("y+ U+", YP.repeat(3), U.repeat(3)), False)):
            readers = factory.GetReaders(self.write(content, name), session)
            names = [readers.GetString(n) for n in range(readers.GetLength())]
            self.assertEqual("ReferenceProfileReader" in names, claimed, name)

    def test_it_opens_as_a_chart_over_logarithmic_y_plus(self):
        text = support.run([*support.xvfb(), "pvpython", self.write(CHART_SCRIPT, "chart.py"),
                            support.HERE, self.write(CLEAN, "a.prof")]).replace("'", "")
        self.assertIn("chart YPlus 0 UPlus\nchart YPlus 0 UPlus\nlogarithmic True", text)

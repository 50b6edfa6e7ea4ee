"""Writes the valid files in Seeds/, from which fuzzing and the property tests start."""
import pathlib
import sys
import tempfile

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
DATA = HERE.parents[1] / "Data"
sys.path.insert(0, str(DATA))

import couette_format  # noqa: E402
import make_couette_sample  # noqa: E402
import nek_format  # noqa: E402
import sunfluidh_format  # noqa: E402


def save(target, name, content):
    (HERE / "Seeds" / target).mkdir(parents=True, exist_ok=True)
    (HERE / "Seeds" / target /
     name).write_bytes(content if isinstance(content, bytes) else content.encode())


folder = pathlib.Path(tempfile.mkdtemp())
vel = couette_format.write_data_set(folder, make_couette_sample.make_flow((4, 3, 3))).read_bytes()
header = (folder / "header.000001").read_bytes()
save("couette-header", "header", header)
save("couette-header", "input", "# run\nNx 1.2k cells\nvis = 1,5D-003\neof\n".encode("utf-16"))
save("couette-vel", "with-header", header + b"\0" + vel)
save("couette-vel", "bare", b"\0" + vel)
save("z-faces", "plain", "0\n0.5\n1.5\n2\n")
save("z-faces", "sheet", 'k;"z"\r\n1;0\r\n2;0,5\r\n3;1,5\r\n4;2\r\n')
save("sunfluidh-grid", "maill", "1 0.25\n2 0.5\n3 1.0\n")
save("sunfluidh-grid", "check", "i face size\n1 0.25 0.25\n2 0.5 0.25\n3 1.0 0.5\n")
save("sunfluidh-probes", "restart", "1.0 2.0 3.0\n2.0 2.1 3.1\n1.5 2.2 NaN\n2.5 2.3")
rows = "".join(f"{y / 180:.5e} {y} {y * 0.99} {0.3 * y} {-1e-3 * y ** 3}\n"
               for y in (0, 0.5, 1, 2, 4))
save(
    "profile", "own", "# Table written by WallFlow 1.2.0\n# Rows: 2\n# Values\n#   ReTau = 180\n"
    "# Notes\n#   Read = a\n# Columns\n#   1: YPlus -- y\n#   2: a:0 -- b\n#   3: a:1 -- b\n"
    "# Words at the end of each row\n#   Verdict\n# YPlus a:0 a:1\n1.5 1 2 # c\n2.5 3 4 # d\n")
save("profile", "names", "# Re_tau = 180\n# y/h y+ U+ urms+ uv+\n" + rows)
save(
    "profile", "legend", "% Column 1: y/h\n% Column 2: y+\n% Column 3: mean velocity U+\n"
    "% Column 4: u'u'\n% Column 5: dissipation\n" + rows)
save("sunfluidh-setup", "cavity", (DATA / "cavity/DATASETUP/input3d.dat").read_bytes())

SETUP = b"""&Fluid_Properties Reference_Dynamic_Viscosity=1d-3 /
&Border_Domain_Boundary_Conditions South_BC_Name="Periodic", North_BC_Name='Periodic' /
&Polyhedral_Immersed_Bodies Xi_1=0 Xj_1=0 Xk_1=0 Xi_2=.4 Xj_2=0 Xk_2=0 Xi_3=.4 Xj_3=.5 Xk_3=0
Xi_4=0 Xj_4=.5 Xk_4=0 Xi_5=0 Xj_5=0 Xk_5=1 Xi_6=.4 Xj_6=0 Xk_6=1 Xi_7=.4 Xj_7=.5 Xk_7=1
Xi_8=0 Xj_8=.5 Xk_8=1 /
"""
faces = [np.linspace(0, 1, n + 1) for n in (3, 2, 2)]
for number, kind in enumerate(("res", "rst", "slice")):
    names = ["<U>", "<V>", "<W>", "<P>", "<P2>"] if kind == "rst" else "UVWP"
    for version, order, setup in ((-3, ">", SETUP), (-2, "<", b"")):
        path, = sunfluidh_format.write_record(
            folder, kind, faces, {name: lambda x, y, z, t: x + y * z for name in names},
            layout=sunfluidh_format.Layout(version,
                                           order=order), plane=(2, 1) if kind == "slice" else None)
        save("sunfluidh-fields", f"{kind}{version}",
             bytes([number]) + setup + b"\0" + pathlib.Path(path).read_bytes())


def nek_files(nodes, counter=1, keys="XUP", **layout):
    u = np.zeros(nodes.shape)
    u[:, 0] = 1 - nodes[:, 1]**2
    fields = {key: {"X": nodes, "U": u}.get(key, u[:, :1]) for key in keys}
    paths = nek_format.write_step(folder, "run", counter, counter, fields,
                                  nek_format.Layout(**layout))
    return b"\0".join(path.read_bytes() for path in paths)


local = nek_format.lobatto(3)
one, two = (nek_format.line_nodes(np.linspace(-1, 1, count), local) for count in (2, 3))
box, ring = nek_format.box_nodes(one, two, one), nek_format.round_section([0.5, 1], 2, local, False)
index = nek_format.write_index(folder, "run", 2).read_bytes()
save("nek", "series", index + b"\0" + nek_files(box) + b"\n" + nek_files(box, 2, "UP", tail=" 1 T"))
save("nek", "parts", b"\0" + nek_files(box, 1, ["X", "U", "T", "S01"], parts=2, order=">", real=8))
save("nek", "pipe", b"\0" + nek_files(nek_format.drawn_out(ring, one), keys="XU", ranges=False))
save("nek", "disc", b"\0" + nek_files(nek_format.round_section([1], 2, local)))
save("nek", "elements", b"\0" + nek_files(ring[1:]))

# The seed of sums-file is the SumsFile of a small Spectra, which only the plugin can write. These
# changes do no harm, since the last entry is the list of weights, which are 1.
for statistic in range(6):
    save("sums-contents", f"statistic{statistic}", f"{statistic}\n-1 = 0 1\n-1 # 9 1\n")

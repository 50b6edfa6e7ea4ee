"""Files that OpenFOAM, CaNS, Xcompact3d and Channelflow wrote, from ParaView's own readers."""
import json
import pathlib
import re

import numpy as np
from matplotlib.image import imread
from vtkmodules.util.numpy_support import vtk_to_numpy

from flows import channel_setup
from support import ROOT, Case, arrays, on_ranks, output, pv, reference, run, values, xvfb

import openfoam_case


def facts_of(case):
    return json.loads(pathlib.Path(
        reference(f"solvers/{case}/expected.json")).read_text())["snapshots"][-1]


def face_centres(surface):
    corners = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 4)
    return vtk_to_numpy(surface.GetPoints().GetData())[corners].mean(axis=1)


def shear_of_case(folder, kind):
    reader = pv.OpenFOAMReader(FileName=f"{folder}/case.foam", CaseType=kind)
    setup = pv.FlowSetup(reader, Viscosity=openfoam_case.VISCOSITY, PeriodicAxes="XY",
                         WallNormal="Z", Walls="Both", UpperWallVelocity=[1, 0, 0])
    time = openfoam_case.END
    surface = output(pv.WallShear(setup), time=time)
    faces = np.hstack([face_centres(surface),
                       arrays(surface)["WallShearStress"]
                       ]) if surface.GetNumberOfCells() else np.empty((0, 6))
    return faces, values(output(pv.WallProfiles(setup, Half="Whole Gap"),
                                time=time)), output(setup, time=time).GetNumberOfCells()


class Solvers(Case):

    def assert_channel(self, setup, facts, variance, time=None):
        units = values(output(pv.WallUnits(pv.StrainInvariants(setup)), time=time))
        self.assertAlmostEqual(units["ReTau"] / facts["friction"]["cubic"]["re_tau"], 1, places=4)
        table = output(pv.WallProfiles(setup, Half="Whole Gap"), time=time)
        self.assertAlmostEqual(
            arrays(table)["uuPlus"].max() * units["FrictionVelocity"]**2 / variance["value"], 1,
            places=4)

    def test_openfoam_snapshot_and_stored_mean(self):
        facts = facts_of("openfoam-channel")
        reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-channel/case.foam"))
        reader.MeshRegions = reader.MeshRegions.Available
        # The run is an LES that resolves its walls: the model adds to the stress, but not there.
        output(pv.WallUnits(channel_setup(reader, Viscosity=2e-5)), time=8)
        with self.warns("'nut'", "deselect"):
            output(pv.HomogeneousAverage(channel_setup(reader, Viscosity=2e-5)), time=8)
        reader.CellArrays = ["U", "p", "UMean", "UPrime2Mean"]
        self.assert_channel(channel_setup(reader, Viscosity=2e-5), facts,
                            facts["peak_streamwise_variance"], 8)
        mean = facts["time_average"]
        for choice in ({"Velocity": "UMean"}, {"ReynoldsStress": "UPrime2Mean"}):
            self.assert_channel(channel_setup(reader, Viscosity=2e-5, **choice), mean,
                                mean["peak_UPrime2Mean_xx_plus_plane_variance_of_UMean"], 8)

    def test_the_steps_reattachment(self):
        reader = pv.OpenFOAMReader(FileName=reference("solvers/openfoam-step/case.foam"))
        surface = output(pv.WallShear(channel_setup(reader, Viscosity=0.01, PeriodicAxes="None")),
                         time=559)
        x, y, _ = face_centres(surface).T
        floor = np.flatnonzero(y == 0)[np.argsort(x[y == 0])]
        x, stress = x[floor], arrays(surface)["WallShearStress"][floor, 0]
        last = np.flatnonzero(stress < 0)[-1]
        reattachment = np.interp(0, stress[last:last + 2], x[last:last + 2])
        self.assertAlmostEqual(
            reattachment / facts_of("openfoam-step")["solver"]["floor_zero_shear_x"][-1], 1,
            delta=0.01)

    def test_cans(self):
        facts = facts_of("cans-channel")
        reader = pv.XDMFReader(FileNames=[reference("solvers/cans-channel/data/viewfld_DNS.xmf")])
        settings = {"Viscosity": 1 / 2800, "PeriodicAxes": "XY", "WallNormal": "Z", "Walls": "Both"}
        setup = pv.FlowSetup(reader, WallPositions=[0, 2], Staggering="Upper Faces", **settings)
        self.assert_channel(setup, facts, facts["peak_streamwise_variance"]["as_stored"],
                            facts["time"])
        with self.warns("Upper Faces", "WallPositions"):
            found = values(output(pv.FlowSetup(reader, **settings), time=facts["time"]))
        np.testing.assert_allclose(found["WallPositions"][4:], [0, 2], atol=1e-4)

    def test_xcompact3d(self):
        facts = facts_of("xcompact3d-channel")
        reader = pv.XDMFReader(
            FileNames=[reference("solvers/xcompact3d-channel/data/snapshot-10.xdmf")])
        self.assert_channel(channel_setup(reader, Viscosity=1 / 4200), facts,
                            facts["peak_streamwise_variance"])

    def test_channelflow(self):
        reader = pv.NetCDFReader(FileName=[reference("solvers/channelflow/eq.nc")])
        setup = channel_setup(reader, Viscosity=1 / 400, LowerWallVelocity=[-1, 0, 0],
                              UpperWallVelocity=[1, 0, 0], BaseFlow="Couette")
        self.assertAlmostEqual(
            values(output(pv.WallUnits(setup)))["ReTau"] / 22.855023, 1, places=5)

    def test_the_example_draws_both_channels(self):
        files = [
            reference("solvers/openfoam-channel/case.foam"),
            reference("solvers/cans-channel/data/viewfld_DNS.xmf")
        ]
        printed = run([*xvfb(), "pvpython", ROOT / "Examples/solvers.py", *files], cwd=self.folder)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        np.testing.assert_allclose(
            [float(number) for number in re.findall(r"ReTau ([\d.]+)", printed)], [
                facts_of(case)["friction"]["cubic"]["re_tau"]
                for case in ("openfoam-channel", "cans-channel")
            ], rtol=1e-4)
        self.assertGreater(imread(self.folder / "wallflow-solvers.png")[..., :3].std(), 0.1)

    def test_against_openfoams_own_wall_shear(self):
        openfoam_case.solve(self.folder)
        own = openfoam_case.wall_shear(self.folder)
        cases = [(1, "Reconstructed Case"), (1, "Decomposed Case"), (3, "Reconstructed Case"),
                 (3, "Decomposed Case")]
        for ranks, kind in cases:
            results = [shear_of_case(self.folder, kind)] if ranks == 1 else on_ranks(
                ranks, shear_of_case, str(self.folder), kind)[0]
            faces = np.concatenate([result[0] for result in results])
            stress = faces[np.lexsort(faces[:, [1, 0, 2]].round(5).T), 3:].reshape(2, -1, 3)
            # OpenFOAM's slope is first order, which on this mesh is good to about a per cent.
            np.testing.assert_allclose(stress[..., :2], own[..., :2], atol=0.01 * np.abs(own).max())
            self.assertGreater(np.ptp(own[0, :, 0]), 0.2 * np.abs(own).max())
            np.testing.assert_allclose(
                [results[0][1]["FrictionVelocity" + side]**2 for side in ("Lower", "Upper")],
                np.abs(own[..., 0].mean(axis=1)), rtol=0.005)
            self.assertEqual([result[2] for result in results],
                             [np.prod(openfoam_case.CELLS) // ranks] * ranks)

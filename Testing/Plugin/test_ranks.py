"""Every stage gives the serial result on several ranks, threads and instruction sets."""
import itertools
import pathlib

import numpy as np

from flows import (ALL_OUTPUTS, SAMPLE, channel, channel_setup, round_jet, small_flow, stretched,
                   surface_of)
from support import (CENTERINGS, ROOT, Case, arrays, assert_pieces_match, on_ranks, output, pv,
                     snapshot, values, write_grid)

import make_couette_sample
from couette_format import write_data_set

CAVITY = ROOT / "Data/cavity"


def filters_on(source, periodic):
    """Each filter's outputs, as (name, stage, port)."""
    threshold = pv.CavitationThreshold(source, Criterion="Tensile Stress")
    sites = pv.CavitationSites(threshold)
    average = pv.HomogeneousAverage(source, AverageOverTime=1)
    stages = [("source", source, 0), ("threshold", threshold, 0), ("sites", sites, 0),
              ("site table", sites, 1), ("sweep", pv.CavitationSweep(threshold), 0),
              ("means", average, 0), ("fluctuations", average, 1),
              ("site surfaces", pv.CavitationSites(threshold, Below=0.05), 2),
              ("vortices", pv.VortexSurfaces(source), 0),
              ("large vortices", pv.VortexSurfaces(source, Criterion="Lambda2", MinimumCells=2), 0),
              ("wall shear", pv.WallShear(source), 0), ("along wall", pv.WallShear(source), 1),
              ("units", pv.WallUnits(pv.StrainInvariants(source)), 0),
              ("profiles",
               pv.WallProfiles(source, AverageOverTime=1, Station=[] if periodic else 0.5), 0),
              ("quadrants", pv.Quadrants(source, Hole=0.5, AverageOverTime=1), 0)]
    physical = pv.CavitationThreshold(source, Convention="Kcrit - Kshift")
    stages += [("map", pv.CavitationMap(physical, AverageOverTime=1, NumberOfValues=9), 0)]
    stages += [(f"density of {pair}", pv.JointPDF(source, Bins=15, AverageOverTime=1, **chosen), 0)
               for pair, chosen in (("Q and R", {}), ("u and v", {"Variables": "u and v"}))]
    stages += [(f"order {order}", pv.StrainInvariants(source, Order=order, Outputs=ALL_OUTPUTS), 0)
               for order in (2, 4, 6)]
    if periodic:
        spectra = pv.Spectra(source, AverageOverTime=1)
        return stages + [("spectra", spectra, 0), ("correlations", spectra, 1)]
    return stages + [(kind, pv.ShearLayer(source, Kind=kind), 0)
                     for kind in ("Boundary Layer", "Mixing Layer")]


def taken_from(data):
    """Ranks repeat the points that they share, so a contour is taken triangle by triangle."""
    if not data.IsA("vtkPolyData") or not data.GetPointData().GetNormals():
        return snapshot(data)
    found = surface_of(data)
    triangles = found.pop("triangles")
    del found["area"], found["faces"]
    found["Normals"] = found["Normals"].astype(float).round(3)  # they are floats
    return {**snapshot(data), "arrays": {name: at[triangles].mean(1) for name, at in found.items()}}


def every_stage(folder):
    folder = pathlib.Path(folder)
    stages = []
    for centering in CENTERINGS:
        # The thin flow has pieces thinner than the stencils, and leaves ranks empty.
        for name, files in (("couette", sorted(folder.glob("vel.*"))), ("thin",
                                                                        folder.glob("thin/vel.*"))):
            reader = pv.CouetteReader(FileName=[str(path) for path in files], Centering=centering)
            stages += [(f"{centering} {name} {label}", *rest)
                       for label, *rest in filters_on(reader, True)]
        reader = pv.SunfluidhReader(
            FileName=[str(p) for p in sorted(CAVITY.glob("SNAPSHOTS/*"))[:2]], Centering=centering)
        stages += [(f"{centering} tracks", pv.CavitationTracks(pv.CavitationThreshold(reader)), 1)]
        stages += [(f"{centering} cavity {label}", *rest)
                   for label, *rest in filters_on(reader, False)]
    plain = channel_setup(pv.XMLRectilinearGridReader(FileName=str(folder / "reversed.vtr")))
    stages += [(f"plain {label}", *rest) for label, *rest in filters_on(plain, True)]
    jet = pv.ShearLayer(pv.XMLRectilinearGridReader(FileName=str(folder / "jet.vtr")), Kind="Jet")
    image = pv.StrainInvariants(pv.Calculator(pv.Wavelet(), Function="RTData*iHat+coordsX*jHat"),
                                Outputs=["Vorticity"])
    stages += [("jet", jet, 0), ("jet profile", jet, 1), ("image", image, 0)]
    taken = {label: taken_from(output(stage, port)) for label, stage, port in stages}
    for label, stage, port in stages:
        if label.endswith(("sites", "units")):
            algorithm = stage.GetClientSideObject()
            ranks = pv.servermanager.vtkProcessModule.GetProcessModule()
            algorithm.UpdatePiece(ranks.GetPartitionId(), ranks.GetNumberOfLocalPartitions(), 2)
            taken[label + " with ghosts"] = snapshot(algorithm.GetOutputDataObject(0))
    return taken


def stock_filters_downstream(folder):
    """The areas of some surfaces, in which a seam or an inner face would show."""
    areas = {}
    for centering in CENTERINGS:
        sites = pv.CavitationSites(
            pv.WallUnits(
                pv.CavitationThreshold(
                    pv.StrainInvariants(pv.CouetteReader(FileName=SAMPLE, Centering=centering)))))
        on_points = pv.CellDatatoPointData(sites) if centering == "Cells" else sites
        cut = pv.Slice(sites)
        cut.SliceType.Normal, cut.SliceType.Origin = [1, 2, 3], [100, 90, 50]
        # In this order: ParaView 5.11's Extract Surface fails on the ghosts that Contour asks for.
        for name, surface in (("surface", pv.ExtractSurface(sites)), ("slice", cut),
                              ("contour",
                               pv.Contour(on_points, ContourBy=["POINTS", "Q"],
                                          Isosurfaces=[0.1]))):
            areas[centering, name] = area_of(surface)
        pv.SaveData(f"{folder}/{centering}.pvtr", sites, DataMode="Binary")
    return areas


def cavity_surface():
    """By way of Threshold, since ParaView 5.11.0's Extract Surface fails on hidden cells."""
    cavity = pv.StrainInvariants(
        pv.SunfluidhReader(FileName=str(min(CAVITY.glob("SNAPSHOTS/*"))), Centering="Cells"))
    area_of(pv.Contour(pv.CellDatatoPointData(cavity), ContourBy=["POINTS", "Q"], Isosurfaces=[1]))
    fluid = pv.Threshold(cavity, Scalars=["CELLS", "Fluid"], LowerThreshold=1, UpperThreshold=1)
    return area_of(pv.ExtractSurface(fluid))


def area_of(surface):
    totals = output(pv.IntegrateVariables(surface)).GetCellData().GetArray("Area")
    return totals.GetValue(0) if totals and totals.GetNumberOfTuples() else None


def failures(path):
    """One rank fails alone; then all do; then the pipeline works again."""
    reader = pv.CouetteReader(FileName=SAMPLE)
    invariants = pv.StrainInvariants(reader)
    chain = pv.WallProfiles(pv.WallUnits(invariants))
    output(reader)
    piece = invariants.GetClientSideObject().GetInputDataObject(0, 0)
    if pv.servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 1:
        piece.GetPointData().RemoveArray("Velocity")
    rows = [output(chain).GetNumberOfRows()]
    for name in (path, SAMPLE):
        reader.FileName = name
        rows.append(output(chain).GetNumberOfRows())
    return rows


class Ranks(Case):

    def write_inputs(self):
        for step in (0, 1):
            write_data_set(self.folder, small_flow(shift=0.7 * step), step=step, time=step)
        write_data_set(self.folder / "thin", small_flow((2, 2, 3)))
        axes = [np.linspace(0, 2 * np.pi, 9), stretched(12)[::-1], np.linspace(0, np.pi, 7)[:-1]]
        velocity = channel(*axes)
        write_grid(self.folder / "reversed.vtr", axes, U=velocity, p=velocity[..., 1] - 0.001)
        axes, velocity = round_jet()
        write_grid(self.folder / "jet.vtr", axes, U=velocity)

    def test_ranks_give_the_serial_result(self):
        self.write_inputs()
        with self.messages() as text:
            serial = every_stage(self.folder)
        self.assertNotIn("ERROR", text())
        for ranks in (2, 3, 7):
            results, printed = on_ranks(ranks, every_stage, str(self.folder))
            self.assertNotIn("ERR", printed)
            for label, whole in serial.items():
                with self.subTest(ranks=ranks, stage=label):
                    assert_pieces_match([result[label] for result in results], whole)

    def test_threads_and_instruction_sets_give_the_same_bits(self):
        self.write_inputs()
        write_data_set(self.folder, small_flow((48, 32, 32)), step=0, time=0)  # enough for threads
        (self.folder / "vel.000001").unlink()
        settings = [{"VTK_SMP_MAX_THREADS": "2"}, {"VTK_SMP_MAX_THREADS": "1"},
                    {"WALLFLOW_SIMD": "avx2"}, {"WALLFLOW_SIMD": "portable"}]
        first, *others, portable = (on_ranks(1, every_stage, str(self.folder), **each)[0][0]
                                    for each in settings)
        for other, label in itertools.product(others, first):
            np.testing.assert_equal(other[label], first[label], err_msg=label)
        # The portable code has no fused multiply-adds. The cavity has floats, and in the other
        # flows some results are 0 by symmetry, and so nothing but rounding.
        shares = {"couette": 1e-12, "cavity": 1e-6}
        for label, (flow, share) in itertools.product(first, shares.items()):
            if flow in label.split():
                assert_pieces_match([portable[label]], first[label], label, share)

    def test_stock_filters_show_no_seams_and_pvtr_is_whole(self):
        serial = stock_filters_downstream(self.folder)
        readers = {
            centering:
            pv.XMLPartitionedRectilinearGridReader(FileName=f"{self.folder}/{centering}.pvtr")
            for centering in CENTERINGS
        }
        whole = {centering: arrays(output(reader)) for centering, reader in readers.items()}
        (self.folder / "pieces").mkdir()
        results, printed = on_ranks(3, stock_filters_downstream, str(self.folder / "pieces"))
        self.assertNotIn("ERR", printed)
        for key, area in serial.items():
            self.assertAlmostEqual(results[0][key] / area, 1, places=6, msg=key)
        for centering, expected in whole.items():
            saved = pv.XMLPartitionedRectilinearGridReader(
                FileName=f"{self.folder}/pieces/{centering}.pvtr")
            for name in ("SiteId", "Q", "UPlus"):
                np.testing.assert_allclose(arrays(output(saved))[name], expected[name], rtol=1e-12)
            re_tau = values(output(pv.WallUnits(saved)))["ReTau"]
            self.assertAlmostEqual(re_tau / make_couette_sample.RE_TAU, 1, delta=0.01)
            serial = values(output(pv.WallUnits(pv.CouetteReader(FileName=SAMPLE))))["ReTau"]
            self.assertAlmostEqual(re_tau / serial, 1, delta=1e-12)

    def test_the_surface_of_a_flow_with_solids_has_no_seams(self):
        grid = output(pv.SunfluidhGridReader(FileName=str(CAVITY / "GRID/maillx.d")))
        x0, x1, floor, top, z0, z1 = grid.GetBounds()
        # A channel over a cavity that is 1 long.
        section, outline = (x1 - x0) * top - floor, 2 * (x1 - x0 + top - floor)
        for area in (cavity_surface(), on_ranks(3, cavity_surface)[0][0]):
            self.assertAlmostEqual(area, 2 * section + outline * (z1 - z0), places=5)

    def test_an_error_on_one_rank_is_one_message(self):
        (self.folder / "vel.1").write_bytes(b"")
        results, printed = on_ranks(3, failures, str(self.folder / "vel.1"))
        self.assertEqual(results[0], [0, 0, 16])
        self.assertEqual(printed.count("ERR|"), 2, printed)
        self.assertIn("on rank 1", printed)
        self.assertIn("vel.1: is empty", printed)

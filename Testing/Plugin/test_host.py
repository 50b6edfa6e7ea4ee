"""Given the same data, ParaView works after a WallFlow stage as after one of its own readers.

Each stage's steps are saved as an XML series: its twin. The same seeded chains of ParaView's
filters go below both, and both are driven through the same changes. No answer need be known.
"""
import os
import pathlib
import pickle
import random
import re
import shutil
import sys

import numpy as np
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter, vtkXMLGenericDataObjectReader

from flows import DNS, SAMPLE, channel, channel_setup, small_flow, stretched
from meshes import unstructured
from support import (PARAVIEW, PLUGIN, ROOT, Case, arrays, centres, mpirun, on_ranks, output, pv,
                     run, snapshot, write_grid)

from couette_format import write_data_set

CAVITY = ROOT / "Data/cavity"
AXES = [np.linspace(0, 2 * np.pi, 9), stretched(13), np.linspace(0, np.pi, 7)]
# After each change: whether the property is changed, the files are rewritten, and the steps.
EPOCHS = {"start": (0, 0, 3), "property": (1, 0, 3), "reload": (1, 1, 3), "longer": (1, 1, 4)}


def save(data, path, time=None):
    copy, writer = data.NewInstance(), vtkXMLDataSetWriter()
    copy.ShallowCopy(data)
    copy.GetFieldData().RemoveArray("TimeValue")
    copy.GetInformation().Remove(copy.DATA_TIME_STEP())
    if time is not None:
        copy.GetInformation().Set(copy.DATA_TIME_STEP(), time)
    writer.SetInputData(copy)
    writer.SetDataModeToBinary()
    writer.SetFileName(str(path))
    writer.Write()


def write_inputs(folder, rewritten, steps):
    for part in ("GRID", "DATASETUP"):
        shutil.copytree(CAVITY / part, folder / part, dirs_exist_ok=True)
    for part in ("SNAPSHOTS", "mesh"):
        (folder / part).mkdir(exist_ok=True)
    snapshots = sorted(CAVITY.glob("SNAPSHOTS/*"))
    for n in range(steps):
        write_data_set(folder / "couette", small_flow(shift=0.7 * n + 3 * rewritten), n, n / 2)
        shutil.copy(snapshots[n + 2 * rewritten], folder / "SNAPSHOTS" / snapshots[n].name)
        velocity = (1 + n + 0.3 * rewritten) * channel(*map(centres, AXES))
        save(unstructured(AXES, {"U": velocity}), folder / f"mesh/u{n}.vtu", n / 2)


def files(folder, pattern):
    return sorted(map(str, folder.glob(pattern)))


def couette(folder, **settings):
    return pv.CouetteReader(FileName=files(folder, "couette/vel.*"), **settings)


def on_mesh(folder, **settings):
    return channel_setup(pv.XMLUnstructuredGridReader(FileName=files(folder, "mesh/*")), **settings)


def cavity(folder, **settings):
    return pv.SunfluidhReader(FileName=files(folder, "SNAPSHOTS/*"), **settings)


def upstream(stage, steps):
    return upstream(stage.Input, steps - 1) if steps else stage


def setting(steps, name, value):
    return lambda stage: setattr(upstream(stage, steps), name, value)


# How to make each stage, its port, and the change of a property.
SUBJECTS = {
    "couette": (couette, 0, setting(0, "Arrays", ["Velocity"])),
    "cavity": (lambda f: cavity(f, Centering="Cells"), 0, setting(0, "Arrays", ["Velocity"])),
    "grid": (lambda f: pv.SunfluidhGridReader(FileName=str(f / "GRID/maillx.d")), 0, lambda _: 0),
    "lattice": (on_mesh, 0, setting(0, "BaseFlow", "Poiseuille")),
    "recentred": (lambda f: on_mesh(f, Centering="Points"), 0,
                  setting(0, "BaseFlow", "Poiseuille")),
    "strain": (lambda f: pv.StrainInvariants(couette(f, Centering="Cells")), 0,
               setting(0, "Order", 2)),
    "threshold": (lambda f: pv.CavitationThreshold(couette(f)), 0, setting(0, "Kcrit", -0.05)),
    "sites": (lambda f: pv.CavitationSites(pv.CavitationThreshold(couette(f))), 0,
              setting(1, "Kcrit", -0.05)),
    "units": (lambda f: pv.WallUnits(on_mesh(f)), 0, setting(1, "Viscosity", 0.01)),
    "means": (lambda f: pv.HomogeneousAverage(couette(f), Axes="X"), 0, setting(0, "Axes", "Y")),
    "time means": (lambda f: pv.HomogeneousAverage(on_mesh(f), Axes="Z", AverageOverTime=1), 0,
                   setting(1, "BaseFlow", "Poiseuille")),
    "fluctuations": (lambda f: pv.HomogeneousAverage(couette(f), AverageOverTime=1), 1,
                     setting(0, "Axes", "X")),
    "spectra": (lambda f: pv.Spectra(couette(f)), 0, setting(0, "Direction", "Spanwise")),
    "correlations": (lambda f: pv.Spectra(on_mesh(f)), 1, setting(0, "Half", "Whole Gap")),
    "density": (lambda f: pv.JointPDF(couette(f), Bins=8), 0, setting(0, "Bins", 10)),
}
ON_CELLS = {"cavity", "grid", "lattice", "strain", "units", "time means", "density"}


def links(data):
    """ParaView's filters, set to suit this data. Those of the second kind end a chain."""
    on_cells = data.GetCellData().GetNumberOfArrays() > bool(data.GetCellGhostArray())
    held, where = (data.GetCellData(), "CELLS") if on_cells else (data.GetPointData(), "POINTS")
    main = held.GetVectors() or held.GetScalars()
    vector = main.GetNumberOfComponents() == 3
    scalar = main.GetName() + "_X" * vector
    size = main.GetName() + "_Magnitude" * vector
    level = np.dot(main.GetRange(0), [0.43, 0.57])
    low, high = np.reshape(data.GetBounds(), (3, 2)).T
    inside = list(low + [0.47, 0.41, 0.53] * (high - low))

    def configured(stage, part, **settings):
        for name, value in settings.items():
            setattr(getattr(stage, part), name, value)
        return stage

    def probed(source):
        return configured(pv.ProbeLocation(source), "ProbeType", Center=inside)

    def traced(source):
        stage = pv.StreamTracer(source, Vectors=["POINTS", main.GetName()], SeedType="Line",
                                MaximumStreamlineLength=0.2 * np.ptp(data.GetBounds()))
        # No seed lies on a face, where rounding would decide on the cell, and so on the steps.
        return configured(stage, "SeedType", Point1=inside, Resolution=2,
                          Point2=list(low + [0.513, 0.487, 0.479] * (high - low)))

    keeping = {
        "Calculator": lambda s: pv.Calculator(
            s, AttributeType="Cell Data" if on_cells else "Point Data", Function=f"2 * {scalar}"),
        "Extract Subset": lambda s: pv.ExtractSubset(s, VOI=[0, 6, 0, 5, 0, 4]),
    }
    ending = {
        "Slice": lambda s: configured(pv.Slice(s), "SliceType", Origin=inside, Normal=[1, 0.3, 0]),
        "Contour": lambda s: pv.Contour(s, ContourBy=["POINTS", scalar], Isosurfaces=[level]),
        "Threshold": lambda s: pv.Threshold(s, Scalars=[where, size], LowerThreshold=abs(level),
                                            UpperThreshold=1e30),
        "Probe": probed,
        "Probe over time": lambda s: pv.PlotDataOverTime(
            probed(s), OnlyReportSelectionStatistics=0),
        "Temporal Statistics": pv.TemporalStatistics,
        "Plot Global Variables Over Time": pv.PlotGlobalVariablesOverTime,
        **({"Stream Tracer": traced} if vector else {}),
    }
    return keeping, ending


def digest(stage, time):
    """Numbers that do not depend on how the ranks divide the data."""
    stage.UpdatePipeline(time)
    information = stage.GetDataInformation()
    found = {"bounds": information.GetBounds(), "rows": information.GetNumberOfRows()}
    for kind in ("Point", "Cell", "Row"):
        held = getattr(information, f"Get{kind}DataInformation")()
        for array in map(held.GetArrayInformation, range(held.GetNumberOfArrays())):
            if array.GetName() not in ("vtkGhostType", "TimeValue", "Normals"):
                found[kind, array.GetName()] = [
                    array.GetComponentRange(c) for c in range(array.GetNumberOfComponents())]
    return found


def comparable(found, chain, on_cells, parallel):
    """A digest without what ParaView's own reader does not repeat from one run to the next."""
    if found and found["bounds"][0] > found["bounds"][1]:
        found = {**found, "bounds": [0] * 6}  # there are two ways to say that there are none
    traced, cut = "Stream Tracer" in chain, "Subset" in chain
    if on_cells and parallel and (traced or cut):
        # A rank's ghost cells enter the interpolation, and a subset gives cells to a mere plane.
        return {} if traced else {"bounds": found.get("bounds")}
    if on_cells and not traced and not chain.endswith("Contour"):
        # Arrays that were put on the points for another chain may stay there.
        return {key: value for key, value in found.items() if key[0] != "Point"}
    return found


def disagreements(results):
    """Where ParaView's own reader goes wrong on several ranks, ours may have the serial result."""
    for ranks, subjects in results.items():
        for name, found in subjects.items():
            on_cells = name in ON_CELLS
            for key, digests in found.items():
                ours, *twins = (comparable(digest, key[0], on_cells, ranks > 1)
                                for digest in (*digests, results[1][name][key][1]) if digest)
                # A streamline starts its steps anew on each rank that it enters.
                error = 1e-3 if ranks > 1 and "Stream Tracer" in key[0] else 1e-6
                if not any(
                        ours.keys() == twin.keys() and all(
                            np.allclose(ours[part], twin[part], error, 1e-12, equal_nan=True)
                            for part in ours) for twin in twins):
                    yield (ranks, name, *key)


def drive(root, name, seed):
    """{(chain, change, time): [the digest below our stage, and that below its twin]}"""
    make, port, change = SUBJECTS[name]
    folder = root / "work"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(root / "start", folder)
    shutil.copytree(root / "twins" / name / "start", folder / "twin")
    ours, twin = make(folder), pv.OpenDataFile(files(folder, "twin/*"))
    reader = ours
    while "Input" in reader.ListProperties():
        reader = reader.Input

    whole = vtkXMLGenericDataObjectReader()
    whole.SetFileName(files(folder, "twin/*")[0])
    whole.Update()
    keeping, ending = links(whole.GetOutput())
    draw = random.Random(f"{seed} {name}")
    chains = [" > ".join(draw.sample(sorted(keeping), draw.choice([0, 0, 1, 2])) + [last])
              for last in ending]
    for chain in chains:
        for side, stage in enumerate((pv.OutputPort(ours, port), twin)):
            for link in chain.split(" > "):
                stage = {**keeping, **ending}[link](stage)
            pv.RenameSource(f"{side} {chain}", stage)

    found = {}
    parallel = pv.servermanager.ActiveConnection.GetNumberOfDataPartitions() > 1

    def take(change, times):
        for chain in chains:
            for time in times:
                # On several ranks, a subset of the twin shrinks until ParaView's plots crash.
                found[chain, change, time] = [
                    {} if side and parallel and "Subset" in chain else
                    digest(pv.FindSource(f"{side} {chain}"), time) for side in (0, 1)]

    def replace_files(epoch):
        shutil.copytree(root / epoch, folder, dirs_exist_ok=True)
        shutil.copytree(root / "twins" / name / epoch, folder / "twin", dirs_exist_ok=True)

    def delete_all():
        for key in sorted(pv.GetSources(), key=lambda key: -int(key[1])):
            pv.Delete(pv.GetSources()[key])

    times = [0.5, 0.8] if name == "cavity" else [0, 1]
    take("time", times)
    change(ours)
    shutil.copytree(root / "twins" / name / "property", folder / "twin", dirs_exist_ok=True)
    pv.ReloadFiles(twin)
    take("property", times[1:])
    replace_files("reload")
    for source in (reader, twin):
        pv.ReloadFiles(source)
    take("reload", times[1:])
    replace_files("longer")
    for source in (reader, twin):
        pv.ExtendFileSeries(source)
    pv.ReloadFiles(twin)  # an average over time has changed within its one file
    take("longer", [1.5])
    pv.SaveState(str(folder / "state.pvsm"))
    delete_all()
    # On several ranks, ParaView 6.1 hangs if the client reads the file.
    where = {"location": pv.servermanager.vtkPVSession.DATA_SERVER} if PARAVIEW >= (6, 0) else {}
    pv.LoadState(str(folder / "state.pvsm"), **where)
    take("state", times[:1])
    delete_all()
    return found


class Host(Case):

    def write_twins(self):
        for epoch, (changed, rewritten, steps) in EPOCHS.items():
            write_inputs(self.folder / epoch, rewritten, steps)
            for name, (make, port, change) in SUBJECTS.items():
                stage, twins = make(self.folder / epoch), self.folder / "twins" / name / epoch
                twins.mkdir(parents=True)
                if changed:
                    change(stage)
                data = output(stage, port)
                executive = stage.GetClientSideObject().GetExecutive()
                times = executive.GetOutputInformation(port).Get(executive.TIME_STEPS()) or [None]
                suffix = "vti" if data.IsA("vtkImageData") else "vtr"
                for n, time in enumerate(times):
                    save(output(stage, port, time), twins / f"step{n}.{suffix}", time)
                self.assertTrue(arrays(data), name)

    def test_chains_below_our_stages_agree_with_those_below_a_stock_reader(self):
        with self.messages():
            self.write_twins()
        results = {}
        for ranks in (1, 3):
            run(mpirun(ranks) + ["pvbatch", __file__, self.folder], timeout=800)
            results[ranks] = pickle.loads((self.folder / "results").read_bytes())
        self.assertEqual(list(disagreements(results)), [])
        filled = [len(ours) > 2 for subjects in results.values() for found in subjects.values()
                  for ours, _ in found.values()]
        print(f"{len(filled)} results, of which {sum(filled)} hold arrays", file=sys.__stderr__)
        self.assertGreater(np.mean(filled), 0.8)


def on_abort(name):
    """One rank aborts an average; all must agree, and the next update must run it whole."""
    stage = getattr(pv, name)(pv.CouetteReader(FileName=SAMPLE), AverageOverTime=1)
    algorithm = stage.GetClientSideObject()
    ranks = pv.servermanager.vtkProcessModule.GetProcessModule()
    if ranks.GetPartitionId() == 1:
        observer = algorithm.AddObserver("StartEvent", lambda *_: algorithm.SetAbortExecute(1))
    codes = []
    for _ in range(2):
        algorithm.UpdatePiece(ranks.GetPartitionId(), ranks.GetNumberOfLocalPartitions(), 0)
        codes.append(algorithm.GetErrorCode() != 0)
        if ranks.GetPartitionId() == 1:
            algorithm.RemoveObserver(observer)
    return codes


def awkward_pieces(folder):
    """The means of some subsets, of a tiny grid, and of a subset of a series."""
    strain = pv.StrainInvariants(pv.CouetteReader(FileName=DNS))
    sources = [pv.ExtractSubset(strain, VOI=voi) for voi in
               ([0, 55, 0, 22, 0, 43], [0, 55, 22, 22, 0, 43], [21, 22, 27, 55, 3, 21])]
    sources.append(pv.XMLRectilinearGridReader(FileName=f"{folder}/tiny.vtr"))
    series = pv.ExtractSubset(couette(pathlib.Path(folder)), VOI=[0, 6, 0, 5, 0, 4])
    return [snapshot(output(pv.HomogeneousAverage(source, Axes="XYZ", AverageOverTime=1)))
            for source in (*sources, series)], [on_abort(n) for n in ("WallProfiles", "Spectra")]


class Ranks(Case):

    def test_thin_pieces_subsets_of_a_series_and_an_abort(self):
        write_inputs(self.folder, 0, 3)
        write_grid(self.folder / "tiny.vtr", [[0.0, 1.0]] * 3,
                   U=np.arange(24.0).reshape(2, 2, 2, 3))
        (serial, _), = on_ranks(1, awkward_pieces, str(self.folder))[0]
        for ranks in (3, 5):
            results, printed = on_ranks(ranks, awkward_pieces, str(self.folder), timeout=200)
            for found, expected in zip(results[0][0], serial):
                np.testing.assert_allclose(found["arrays"]["ReynoldsStress"],
                                           expected["arrays"]["ReynoldsStress"], 1e-10, 1e-14)
            self.assertEqual([aborts for _, aborts in results], [[[True, False]] * 2] * ranks)
            self.assertEqual(printed.count("Aborted"), 2, printed)

    def test_threads_that_openmp_has_bound_get_a_word(self):
        if len(os.sched_getaffinity(0)) < 2 or "libgomp" not in open("/proc/self/maps").read():
            return  # there is nothing to bind
        self.assertIn("OMP_PROC_BIND", on_ranks(1, on_abort, "Spectra", OMP_PROC_BIND="true")[1])
        self.assertNotIn("OMP_PROC_BIND", on_ranks(1, on_abort, "Spectra")[1])

    def test_no_library_is_looked_for_in_the_working_folder(self):
        for path in re.findall(r"r(?:un)?path: \[(.*)\]", run(["readelf", "-d", PLUGIN])):
            self.assertEqual([part for part in path.split(":") if part[:1] != "/"], [])


if __name__ == "__main__":
    root = pathlib.Path(sys.argv[1])
    (root / "results").write_bytes(pickle.dumps({name: drive(root, name, 1) for name in SUBJECTS}))

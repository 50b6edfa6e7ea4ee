"""Times the plugin's stages beside their peers: ./run.sh bench [--scale] [--folder FOLDER]."""
import argparse
import ctypes
import os
import pathlib
import sys
import tempfile

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkSMPTools

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import PLUGIN, centres, on_ranks, output, pv  # noqa: E402
import couette_format  # noqa: E402
import make_couette_sample  # noqa: E402
import numpy_peers  # noqa: E402
import scaling  # noqa: E402
import sunfluidh_format  # noqa: E402
from timing import medians, print_table, rerun  # noqa: E402

CELLS = (192, 128, 64)
PR_SET_THP_DISABLE = 41
NO_SPARES = {"WALLFLOW_SPARE_MIB": "0"}


def with_threads(count, job):
    """Also switches on the threads of ParaView's own filters."""

    def threaded():
        vtkSMPTools.SetBackend("STDThread")
        vtkSMPTools.Initialize(count)
        job()
        vtkSMPTools.Initialize(2)

    return threaded


def plain_read(path, spans, buffer=None):
    """Reads (offset, size) spans into fresh memory, or into a buffer that is used again."""

    def job():
        with open(path, "rb", buffering=0) as stream:
            for offset, size in spans:
                stream.seek(offset)
                stream.readinto(np.empty(size, np.uint8) if buffer is None else buffer[:size])

    return job


def write_sunfluidh(folder):
    faces = [np.linspace(0, 1, n + 1) for n in CELLS]
    flow = {name: lambda x, y, z, t: x + y * z for name in "UVWP"}
    snapshot, = sunfluidh_format.write_record(folder, "res", faces, flow)
    sunfluidh_format.write_setup(
        folder,
        [sunfluidh_format.fluid(1e-3), sunfluidh_format.domain(faces)])
    slices = [
        sunfluidh_format.write_record(folder, "slice", faces, flow, n, 0.05 * n, plane=(2, 31))[0]
        for n in range(1001)
    ]
    return snapshot, slices


def compare(vel, z_faces, viscosity, snapshot, slices, huge_pages):
    """Rows of (job, peer, WallFlow's time, the peer's time, target)."""
    ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, int(not huge_pages), 0, 0, 0)
    with_threads(2, lambda: None)()
    reader = pv.CouetteReader(FileName=vel)
    fields = output(reader).GetPointData()
    pointers = [
        ctypes.c_void_p(vtk_to_numpy(fields.GetArray(name)).ctypes.data)
        for name in ("Velocity", "Cp")
    ]
    floors = ctypes.CDLL(str(pathlib.Path(PLUGIN).parents[1] / "libWallFlowFloors.so"))

    def floor(name):
        return lambda: getattr(floors, name)(*pointers, ctypes.c_int64(np.prod(CELLS)))

    velocity, cp = numpy_peers.read_vel(vel, CELLS)
    velocity = [np.ascontiguousarray(u) for u in velocity]
    spacing = (*(length / n
                 for length, n in zip(make_couette_sample.LENGTHS, CELLS)), centres(z_faces))
    q2, q4 = (rerun(pv.StrainInvariants(reader, Outputs=["Q"], Order=order)) for order in (2, 4))
    gradient = rerun(
        pv.Gradient(reader, ScalarArray=["POINTS", "Velocity"], ComputeGradient=0,
                    ComputeQCriterion=1))
    invariants = rerun(pv.StrainInvariants(reader))
    threshold = pv.CavitationThreshold(reader)
    stock = pv.Threshold(reader, Scalars=["POINTS", "Cp"], LowerThreshold=-1e9,
                         UpperThreshold=-0.01568)
    chain = [pv.CouetteReader(FileName=vel)]
    for stage in (pv.StrainInvariants, pv.CavitationThreshold, pv.WallUnits, pv.WallProfiles):
        chain.append(stage(chain[-1]))
    slot = os.path.getsize(vel) // 8
    vel_spans, snapshot_spans = [(0, 3 * slot), (6 * slot, slot)], [(0, os.path.getsize(snapshot))]
    header = os.path.getsize(snapshot) - 16 * np.prod([n + 2 for n in CELLS])
    read_vel, read_snapshot = rerun(pv.CouetteReader(FileName=vel)), rerun(
        pv.SunfluidhReader(FileName=snapshot))
    used = np.zeros(3 * slot, np.uint8)

    pairs = [
        ("Q, order 2", q2, "Gradient on point data", gradient, ">= 60"),
        ("Q, order 4", q4, "Gradient on point data", gradient, ">= 50"),
        ("Q, order 4", q4, "NumPy at order 2",
         lambda: numpy_peers.q_criterion(numpy_peers.gradient(velocity, spacing)), ">= 10"),
        ("Q, order 4", q4, "its floor", floor("FloorOfQ"), "<= 3"),
        ("Lambda2", rerun(pv.StrainInvariants(reader, Outputs=["Lambda2"])), "NumPy with eigvalsh",
         lambda: numpy_peers.lambda2(numpy_peers.gradient(velocity, spacing)), ">= 30"),
        ("CavitationThreshold", rerun(pv.CavitationThreshold(reader)), "its floor",
         floor("FloorOfCavitation"), "<= 3"),
        ("WallUnits", rerun(pv.WallUnits(reader)), "its floor", floor("FloorOfWallUnits"), "<= 3"),
        ("reading a vel file", read_vel, "read into a new buffer", plain_read(vel,
                                                                              vel_spans), "<= 2"),
        ("reading a vel file", read_vel, "read into a used buffer",
         plain_read(vel, vel_spans, used), "<= 2"),
        ("reading a snapshot", read_snapshot, "read into a new buffer",
         plain_read(snapshot, snapshot_spans), "<= 2"),
        ("reading a snapshot", read_snapshot, "read into a used buffer",
         plain_read(snapshot, snapshot_spans, used), "<= 2"),
        ("reading a snapshot", read_snapshot, "NumPy",
         lambda: numpy_peers.read_snapshot(snapshot, CELLS, header), ">= 1"),
        ("StrainInvariants", invariants, "itself on 1 thread", with_threads(1,
                                                                            invariants), ">= 1.6"),
        ("threshold and sites", rerun(threshold,
                                      pv.CavitationSites(threshold)), "Threshold and Connectivity",
         rerun(stock, pv.Connectivity(stock)), ">= 10"),
        ("WallProfiles", rerun(pv.WallProfiles(reader)), "NumPy at order 2",
         lambda: numpy_peers.profiles(velocity, cp, spacing, viscosity), ">= 5"),
        ("read, three filters, profiles", rerun(*chain), "NumPy at order 2",
         lambda: numpy_peers.whole_job(vel, CELLS, spacing, z_faces, viscosity), ">= 5")
    ]
    rows = [(name, peer, *medians(ours, theirs), target)
            for name, ours, peer, theirs, target in pairs]
    listing, = medians(lambda: len(pv.SunfluidhReader(FileName=slices).TimestepValues))
    return rows, listing


def ratio(row):
    _, _, ours, theirs, target = row
    return theirs / ours if target.startswith(">") else ours / theirs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scale", action="store_true", help="also 10 and 100 times the size, and several ranks; "
        "needs 11 GB of disk and 20 GB of memory")
    parser.add_argument("--folder",
                        help="where the generated files go; they are deleted afterwards")
    options = parser.parse_args()
    flow = make_couette_sample.make_flow(CELLS)
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        folder = pathlib.Path(name)
        inputs = (str(couette_format.write_data_set(folder / "couette", flow)), flow.z_faces,
                  flow.viscosity, *write_sunfluidh(folder / "cavity"))
        import bench  # so that the function pickles under a name that another process can import
        (rows, listing), (fresh, _), (small_pages,
                                      _) = (on_ranks(1, bench.compare, *inputs, huge,
                                                     PYTHONPATH=str(HERE), **memory)[0][0]
                                            for huge, memory in ((True, {}), (True, NO_SPARES),
                                                                 (False, NO_SPARES)))
        print("%d x %d x %d cells, 2 threads, medians. The ratio is the peer's time over" % CELLS,
              "WallFlow's where the target is a least value, and else the inverse.")
        print_table([
            "job", "ms", "peer", "ms", "target", "ratio", "in fresh memory",
            "and without huge pages"
        ], [(row[0], row[2], row[1], row[3], row[4], *map(ratio, (row, *others)))
            for row, *others in zip(rows, fresh, small_pages)])
        print(f"\nListing the times of 1001 slice files: {listing:.0f} ms")
        if options.scale:
            scaling.report(folder, flow)


if __name__ == "__main__":
    main()

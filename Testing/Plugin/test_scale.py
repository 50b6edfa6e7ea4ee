"""Large indices, long series, memory limits, and the share of each rank."""
import ctypes
import os
import pathlib
import resource

import numpy as np
from vtkmodules.vtkCommonCore import vtkSMPTools

from flows import SAMPLE, small_flow, stretched
from support import Case, arrays, bytes_read, memory, mesh, on_ranks, output, pv, vectors

from couette_format import write_data_set, write_parameters


def write_sparse(folder, cells):
    """A vel file of zeros that takes no room on disk."""
    write_parameters(folder / "header.1",
                     dict(zip(("Nx", "Ny", "Nz", "xL", "yL", "zL", "vis"), (*cells, 1, 1, 2, 1))))
    with open(folder / "vel.1", "wb") as stream:
        stream.truncate(64 * int(np.prod(np.add(cells, 2))))
    return str(folder / "vel.1")


def under_a_memory_cap(path):
    output(pv.CouetteReader(FileName=SAMPLE))  # ParaView loads more libraries on first use
    cap = memory("VmSize") + (3 << 30)
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    return [
        len(arrays(output(pv.StrainInvariants(pv.CouetteReader(FileName=name)))))
        for name in (path, SAMPLE)
    ]


def share_of_this_rank(path):
    reader = pv.CouetteReader(FileName=path)
    before = bytes_read()
    held = output(reader).GetNumberOfPoints()
    return bytes_read() - before, held


def threads_in_use(cores=None):
    if cores:
        os.sched_setaffinity(0, cores)
    reader = pv.CouetteReader(FileName=SAMPLE)
    output(reader)
    reader.UpdatePropertyInformation()
    return int(reader.GetProperty("Summary")[0].split("threads = ")[1])


class Scale(Case):

    def test_memory_for_a_cell_is_bounded_on_a_needle_along_each_axis(self):
        count = 20000
        for long in range(3):
            axes = [stretched(1 + (count if axis == long else 4)) for axis in range(3)]
            x, y, z = mesh(*[(axis[1:] + axis[:-1]) / 2 for axis in axes])
            wave = np.sin(np.pi * x) * np.cos(np.pi * y)
            velocity = z[..., None] * (2 - z[..., None]) * vectors(
                1 + wave, -np.cos(np.pi * x) * np.sin(np.pi * y), 0)
            flow = pv.FlowSetup(self.grid(axes, True, U=velocity, p=0.02 * wave), Viscosity=0.01,
                                WallNormal="Z", Streamwise="X", PeriodicAxes="XY", Walls="Both")
            threshold = pv.CavitationThreshold(flow)
            for stage in (pv.VortexSurfaces(flow), pv.CavitationSites(threshold),
                          pv.CavitationSweep(threshold)):
                with self.subTest(long=long, stage=stage.GetXMLName()), self.messages() as text:
                    output(stage.Input)
                    ctypes.CDLL(None).malloc_trim(0)
                    pathlib.Path("/proc/self/clear_refs").write_text("5")  # resets the peak
                    before = memory("VmRSS")
                    output(stage)
                    self.assertNotIn("ERROR", text())
                    # Each surface here has a point for every other cell or so, of 200 bytes.
                    self.assertLess((memory("VmHWM") - before) / (16 * count), 400)

    def test_a_piece_of_more_than_two_billion_cells(self):
        cells = (2048, 2048, 600)
        path = write_sparse(self.folder, cells)
        with open(path, "r+b") as stream:
            for slot, value in ((1, 0.25), (6, -1.5)):
                stream.seek(8 * (((slot * 602 + 600) * 2050 + 2048) * 2050 + 2048))
                stream.write(np.float64(value).tobytes())
        reader = pv.CouetteReader(FileName=path).GetClientSideObject()
        with self.warns("assumed"):
            reader.UpdatePiece(4095, 4096, 0)
        piece = reader.GetOutputDataObject(0)
        self.assertEqual(piece.GetExtent()[1::2], (2047, 2047, 599))
        self.assertEqual(list(arrays(piece)["Velocity"][-1, -1, -1]), [0, 0.25, 0])
        self.assertEqual(arrays(piece)["Cp"].sum(), -3)

    def test_running_out_of_memory_is_an_error_message(self):
        results, printed = on_ranks(1, under_a_memory_cap,
                                    write_sparse(self.folder, (1024, 1024, 200)))
        self.assertEqual(results, [[0, 5]])
        self.assertEqual(printed.count("Out of memory"), 1, printed)

    def test_memory_and_open_files_stay_flat_over_200_steps(self):
        first = write_data_set(self.folder, small_flow((64, 48, 48)), step=0)
        for step in range(1, 200):
            os.link(first, self.folder / f"vel.{step:06}")
            write_parameters(self.folder / f"header.{step:06}", {"time": step})
        reader = pv.CouetteReader(FileName=[str(path) for path in self.folder.glob("vel.*")])
        chain = pv.CavitationSites(pv.WallUnits(pv.CavitationThreshold(
            pv.StrainInvariants(reader))))
        used, reads = {}, {}
        for step in range(200):
            reads[step] = bytes_read()
            self.assertEqual(
                output(chain,
                       time=step).GetInformation().Get(output(reader, time=step).DATA_TIME_STEP()),
                step)
            used[step] = memory("VmRSS"), len(os.listdir("/proc/self/fd"))
        output(pv.WallProfiles(reader, AverageOverTime=1))
        snapshot = first.stat().st_size / 2
        self.assertLess(max(memory("VmRSS"), used[199][0]) - used[20][0], 2 * snapshot)
        self.assertEqual(used[199][1], used[0][1])  # between them, reading ahead holds files too
        self.assertLess(reads[199] - reads[198], 1.05 * snapshot)  # so nothing is inferred again

    def test_each_rank_reads_only_its_share(self):
        path = str(write_data_set(self.folder, small_flow((64, 48, 48))))
        for ranks in (2, 4):
            for read, points in on_ranks(ranks, share_of_this_rank, path)[0]:
                self.assertLess(points, 1.1 * 64 * 48 * 48 / ranks)
                self.assertLess(read, 1.15 * 32 * points)


class Threads(Case):

    def test_threads_need_no_setting_and_obey_those_that_exist(self):
        cores = sorted(os.sched_getaffinity(0))
        self.assertEqual(on_ranks(1, threads_in_use)[0], [len(cores)])
        self.assertEqual(on_ranks(2, threads_in_use)[0], [max(1, len(cores) // 2)] * 2)
        self.assertEqual(on_ranks(1, threads_in_use, cores[:1])[0], [1])
        self.assertEqual(on_ranks(1, threads_in_use, VTK_SMP_MAX_THREADS="1")[0], [1])
        self.assertEqual(on_ranks(1, threads_in_use, VTK_SMP_BACKEND_IN_USE="Sequential")[0], [1])

    def test_the_process_keeps_its_settings(self):
        before = vtkSMPTools.GetBackend(), vtkSMPTools.GetEstimatedNumberOfThreads()
        output(
            pv.StrainInvariants(
                pv.CouetteReader(FileName=str(write_data_set(self.folder, small_flow((64, 48,
                                                                                      48)))))))
        self.assertEqual((vtkSMPTools.GetBackend(), vtkSMPTools.GetEstimatedNumberOfThreads()),
                         before)

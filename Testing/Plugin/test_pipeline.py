"""Stages keep the rules of VTK's pipeline."""
import numpy as np
from vtkmodules.vtkCommonCore import vtkInformation, vtkSMPTools
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkFiltersGeneral import vtkPolyDataStreamer
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from flows import SAMPLE, channel, channel_setup, small_flow, stretched
from meshes import source_of, unstructured
from support import Case, arrays, centres, on_ranks, output, pv, values, write_grid

from couette_format import write_data_set

AXES = [np.linspace(0, 2 * np.pi, 9), stretched(13), np.linspace(0, np.pi, 7)]
VELOCITY = channel(*map(centres, AXES))


def after(source, name):
    """A filter as a plain VTK program has it: nothing has run before its own Update."""
    proxy = pv.servermanager.ProxyManager().NewProxy("filters", name)
    proxy.UpdateVTKObjects()
    algorithm = proxy.GetClientSideObject()
    algorithm.SetInputConnection(source.GetOutputPort())
    return algorithm


def one_rank_alone():
    ranks, sizes = vtkMultiProcessController.GetGlobalController(), []
    if ranks.GetLocalProcessId() == 1:
        reader = pv.CouetteReader(FileName=SAMPLE)
        for name in ("Spectra", "HomogeneousAverage", "StrainInvariants", "FlowSetup"):
            stage = after(reader.GetClientSideObject(), name)
            stage.UpdatePiece(0, 1, 0)
            sizes.append(stage.GetOutputDataObject(0).GetNumberOfPoints())
    ranks.Barrier()
    return sizes


def after_deleted_stages(folder):
    flow = channel_setup(source_of(unstructured(AXES, {"U": VELOCITY})))
    average, sizes = pv.HomogeneousAverage(flow), []
    for axes in "XZ":
        pv.SaveData(f"{folder}/before.vtr", average, DataMode="Binary")
        pv.Delete(pv.PassArrays(average))
        vtkPolyDataStreamer().SetInputConnection(flow.GetClientSideObject().GetOutputPort())
        average.Axes = axes
        path = f"{folder}/{axes}.vtr"
        pv.SaveData(path, pv.ExtractSubset(average, VOI=[0, 99] * 3), DataMode="Binary")
        sizes.append(output(pv.OpenDataFile(path)).GetDimensions())
    return sizes


class Rules(Case):

    def test_a_field_is_read_once_and_early_only_for_an_extent(self):
        for name, early in (("HomogeneousAverage", 1), ("Spectra", 1), ("WallProfiles", 0),
                            ("FlowSetup", 0)):
            reader, reads = pv.CouetteReader(FileName=SAMPLE).GetClientSideObject(), []
            reader.AddObserver("StartEvent", lambda *_: reads.append(1))
            stage = after(reader, name)
            stage.UpdateInformation()
            self.assertEqual(len(reads), early)
            announced = stage.GetOutputInformation(0).Get(Pipeline.WHOLE_EXTENT())
            stage.Update()
            if name != "WallProfiles":
                self.assertEqual(announced, stage.GetOutputDataObject(0).GetExtent())
            self.assertEqual(reads, [1])

    def test_stock_filters_get_an_extent_that_only_the_data_tells(self):

        def lattice():
            return channel_setup(source_of(unstructured(AXES, {"U": VELOCITY}, dtype=float)),
                                 Centering="Points")

        subset = pv.ExtractSubset(pv.StrainInvariants(lattice()), VOI=[2, 99, 3, 5, 0, 99])
        np.testing.assert_array_equal(
            arrays(output(pv.PassArrays(subset, PointDataArrays=["U"])))["U"], VELOCITY[:, 3:6, 2:])
        surface = pv.Contour(pv.Calculator(lattice(), Function="coordsY"),
                             ContourBy=["POINTS", "Result"], Isosurfaces=[0.7])
        self.assertEqual(output(surface).GetNumberOfPoints(), 8 * 6)
        writer = pv.servermanager.writers.XMLRectilinearGridWriter(
            Input=pv.HomogeneousAverage(lattice()), FileName=str(self.folder / "means.vtr"),
            DataMode="Binary")
        writer.UpdatePipeline()
        np.testing.assert_allclose(
            arrays(output(pv.OpenDataFile(writer.FileName)))["U"][0, :, 0],
            VELOCITY.mean(axis=(0, 2)), atol=1e-14)

    def test_deleted_stages_do_not_disturb_a_new_extent(self):
        # The C library then overwrites freed memory, so that any use of it crashes.
        sizes, printed = on_ranks(1, after_deleted_stages, str(self.folder), MALLOC_PERTURB_="165")
        self.assertEqual(sizes[0], [(1, 13, 7), (9, 13, 1)], printed)

    def test_the_first_piece_has_everything(self):
        shear, streamer = pv.WallShear(channel_setup(self.grid(AXES, True,
                                                               U=VELOCITY))), vtkPolyDataStreamer()
        streamer.SetInputConnection(shear.GetClientSideObject().GetOutputPort())
        streamer.SetNumberOfStreamDivisions(4)
        streamer.Update()
        self.assertEqual(streamer.GetOutputDataObject(0).GetNumberOfCells(), 2 * 8 * 6)

    def test_an_exact_extent_does_not_stick(self):
        stage = pv.StrainInvariants(self.grid(AXES, True, U=VELOCITY)).GetClientSideObject()
        for extent, cells in (([0, 2, 0, 3, 0, 1], 6), ([0, 8, 0, 12, 0, 6], 8 * 12 * 6)):
            request = vtkInformation()
            request.Set(Pipeline.UPDATE_EXTENT(), extent, 6)
            request.Set(Pipeline.EXACT_EXTENT(), 1)
            stage.Update(request)
            self.assertEqual(stage.GetOutputDataObject(0).GetNumberOfCells(), cells)

    def test_a_failed_average_ends_and_leaves_its_input_as_it_was(self):
        own = [
            str(write_data_set(self.folder, small_flow(shift=n), step=n, time=n)) for n in range(3)
        ]
        stock = [
            write_grid(self.folder / f"u{n}.vtr", AXES, True, n, U=(1 + n) * VELOCITY)
            for n in range(3)
        ]
        for files, reader in ((own, pv.CouetteReader(FileName=own)),
                              (stock, channel_setup(pv.XMLRectilinearGridReader(FileName=stock)))):
            before = arrays(output(reader, time=2))
            with open(files[1], "r+b") as stream:
                stream.truncate(64)
            average = pv.WallProfiles(reader, AverageOverTime=1)
            with self.messages() as text:
                self.assertEqual(arrays(output(average, time=2)), {})
            self.assertIn("snapshot at time 1 is empty", text())
            self.assertNotEqual(average.GetClientSideObject().GetErrorCode(), 0)
            np.testing.assert_equal(arrays(reader.GetClientSideObject().GetOutputDataObject(0)),
                                    before)
            average.TimeRange = [2, 2]
            self.assertEqual(values(output(average, time=2))["Snapshots"], 1)
            self.assertEqual(average.GetClientSideObject().GetErrorCode(), 0)

    def test_averages_over_time_nest_and_read_each_file_once(self):
        files = [
            write_grid(self.folder / f"u{n}.vtr", AXES, True, n, U=(1 + n) * VELOCITY)
            for n in range(3)
        ]
        reader, reads = pv.XMLRectilinearGridReader(FileName=files), []
        average = pv.HomogeneousAverage(channel_setup(reader), AverageOverTime=1)
        reader.GetClientSideObject().AddObserver("StartEvent", lambda *_: reads.append(1))
        with self.warns("drifts"):
            output(average)
            self.assertEqual(len(reads), 3)
            table = output(
                pv.WallProfiles(pv.OutputPort(average, 1), Half="Whole Gap", AverageOverTime=1))
        everything = np.concatenate([(1 + n) * VELOCITY[..., 0] for n in range(3)])
        np.testing.assert_allclose(
            arrays(table)["uuPlus"] * values(table)["FrictionVelocity"]**2,
            everything.var(axis=(0, 2)))

    def test_an_average_after_a_temporal_filter_takes_each_step_once(self):
        files = [
            write_grid(self.folder / f"u{n}.vtr", AXES, True, n, U=(1 + n) * VELOCITY)
            for n in range(4)
        ]
        for temporal in (pv.TemporalCache, pv.TemporalShiftScale):
            with self.subTest(temporal.__name__):
                flow = channel_setup(pv.XMLRectilinearGridReader(FileName=files))
                between = temporal(flow)
                flow.UpdatePipeline(3)
                average = pv.HomogeneousAverage(between, AverageOverTime=1)
                with self.warns("drifts"):
                    average.UpdatePipeline()
                mean = arrays(average.GetClientSideObject().GetOutputDataObject(0))["U"]
                np.testing.assert_allclose(
                    mean.reshape(-1, 3), 2.5 * VELOCITY.mean(axis=(0, 2)), atol=1e-12)

    def test_the_settings_of_threads_stay(self):
        backend = vtkSMPTools.GetBackend()
        vtkSMPTools.SetBackend("STDThread")
        vtkSMPTools.SetNestedParallelism(True)
        before = vtkSMPTools.GetEstimatedNumberOfThreads()
        vtkSMPTools.SetBackend(backend)
        output(
            pv.StrainInvariants(
                pv.Calculator(pv.Wavelet(WholeExtent=[0, 40] * 3), Function="coords")))
        self.assertEqual(vtkSMPTools.GetBackend(), backend)
        vtkSMPTools.SetBackend("STDThread")
        self.addCleanup(vtkSMPTools.SetBackend, backend)
        self.assertEqual(
            (vtkSMPTools.GetNestedParallelism(), vtkSMPTools.GetEstimatedNumberOfThreads()),
            (True, before))

    def test_one_rank_may_work_alone(self):
        self.assertTrue(all(on_ranks(2, one_rank_alone, timeout=60)[0][1]))

"""The layouts that the Couette format allows, series of files, and files that are wrong."""
import dataclasses
import itertools
import os
from unittest import mock

import numpy as np

from flows import small_flow
from support import Case, arrays, centres, mesh, output, pv, values

import make_couette_sample
from couette_format import write_data_set, write_parameters


def laminar_flow():
    flow = small_flow()
    u = np.broadcast_to(centres(flow.z_faces)[:, None, None] - 1, flow.cp.shape)
    return dataclasses.replace(flow, velocity=[u, 0 * u, 0 * u], flux=[u, 0 * u, 0 * u], cp=0 * u)


class ReaderCase(Case):

    def write(self, flow=None, name="run", **layout):
        return write_data_set(self.folder / name, flow or small_flow(), **layout)

    def assert_reads(self, path, flow=None, **settings):
        flow = flow or small_flow()
        data = output(pv.CouetteReader(FileName=str(path), **settings))
        np.testing.assert_array_equal(arrays(data)["Velocity"], np.stack(flow.velocity, -1))
        np.testing.assert_array_equal(arrays(data)["Cp"], flow.cp)
        np.testing.assert_allclose(values(data)["CellFacesZ"], flow.z_faces, rtol=0, atol=1e-10)
        np.testing.assert_allclose(values(data)["Period"], [*flow.lengths, 0], rtol=1e-10)
        np.testing.assert_allclose(
            values(data)["WallVelocities"][[12, 15]], flow.wall_speeds, atol=1e-12)
        return data


class Layouts(ReaderCase):

    def test_unnamed_slot_anywhere(self):
        flow = small_flow()
        noise = np.random.default_rng(1).normal(size=flow.cp.shape)
        temperature = 300 + flow.velocity[0]**2
        for slots, lower_faces in itertools.product((8, 9), (False, True)):
            for slot in range(1, slots + 1):
                with self.subTest(slots=slots, slot=slot, lower_faces=lower_faces):
                    # Beside the temperature, only a constant slot can be told from it.
                    unnamed = 0 * noise if slots == 9 and slot in (4, 5) else noise
                    path = self.write(unnamed=unnamed, unnamed_slot=slot, lower_faces=lower_faces,
                                      temperature=temperature if slots == 9 else None)
                    names = ["Velocity", "Cp", "Unnamed"] + ["Temperature"] * (slots - 8)
                    found = arrays(self.assert_reads(path, Arrays=names))
                    np.testing.assert_array_equal(found["Unnamed"], unnamed)
                    if slots == 9:
                        np.testing.assert_array_equal(found["Temperature"], temperature)

    def test_an_unnamed_slot_of_nan_misleads_nothing(self):
        flow = small_flow()
        temperature = 300 + flow.velocity[0]**2
        for slot in range(1, 10):
            with self.subTest(slot=slot):
                found = self.assert_reads(self.write(unnamed=np.nan * flow.cp, unnamed_slot=slot,
                                                     temperature=temperature))
                np.testing.assert_array_equal(arrays(found)["Temperature"], temperature)

    def test_an_unnamed_slot_that_resembles_u(self):
        u = small_flow().velocity[0]
        for slot in (1, 2):
            self.assert_reads(self.write(unnamed=np.roll(u, 2, 2), unnamed_slot=slot))
            with self.warns("resembles a velocity"):
                path = self.write(unnamed=u + 1e-6, unnamed_slot=slot)
                output(pv.CouetteReader(FileName=str(path)))

    def test_temperature_beside_a_varying_slot_is_an_assumption(self):
        flow = small_flow()
        with self.warns("Temperature", "other way round"):
            self.assert_reads(
                self.write(temperature=flow.cp + 1, unnamed=flow.cp + 2, unnamed_slot=5))

    def test_what_the_z_ghosts_may_hold(self):
        flow = small_flow((20, 16, 32))
        self.assert_reads(self.write(flow, z_ghosts="wall"), flow)
        with self.warns("wall moves at", "FlowSetup"):
            self.assert_reads(self.write(flow, z_ghosts="zero"), flow)

    def test_one_wall_at_rest(self):
        flow = small_flow()
        flow = dataclasses.replace(flow, velocity=[flow.velocity[0] + 1, *flow.velocity[1:]],
                                   flux=[flow.flux[0] + 1, *flow.flux[1:]], wall_speeds=(0, 2))
        for ghosts in ("wall", "mirrored"):
            self.assert_reads(self.write(flow, z_ghosts=ghosts), flow)

    def test_without_a_header(self):
        # With 16 or 14 planes, 8 slots and 9 give files of the same size.
        for cells, temperature in (((20, 16, 18), None), ((20, 16, 16), None), ((20, 16, 14), 1)):
            flow = small_flow(cells)
            path = self.write(flow, str(cells), header=False, temperature=temperature
                              and flow.velocity[0] + 300)
            with self.warns("zL is 2", "Lengths"):
                self.assertNotIn("Viscosity", values(self.assert_reads(path, flow)))
        with self.messages():
            reader = pv.CouetteReader(FileName=str(path))
            output(reader)
        self.assert_fails(pv.WallUnits(reader), "viscosity", "FlowSetup")

    def test_input_dat_serves_a_header_without_labels(self):
        path = self.write()
        (path.parent / "header.000001").write_text("20\n16\n18\n5.0\n")
        (path.parent / "input.dat").write_text(
            "Time series of run 4\n# zL 7\nXL 0.05c  length, 2 h\n\n"
            "vis = 1,5D-003\nxl 9\nUo 3\neof\nNx 5\n"
        )
        data = self.assert_reads(path)
        self.assertEqual(values(data)["Viscosity"], 1.5e-3)
        self.assertIn("input.dat", values(data)["Read"])

    def test_header_beats_input_dat_and_either_file_opens(self):
        path = self.write()
        write_parameters(path.parent / "input.dat", {"vis": 7, "Nx": 3, "xL": 1})
        data = self.assert_reads(path.parent / "header.000001")
        self.assertAlmostEqual(values(data)["Viscosity"], small_flow().viscosity)

    def test_header_in_other_encodings(self):
        path = self.write()
        header = path.parent / "header.000001"
        text = "Essai n\xb0 3\n\n" + header.read_text().upper().replace("E+", "D+").replace(
            " ", "\t")
        for encoding in ("latin-1", "utf-8-sig", "utf-16"):
            header.write_bytes(text.replace("\n", "\r\n").encode(encoding))
            self.assertIn("Viscosity", values(self.assert_reads(path)))

    def test_two_dimensional_flow_still_shows_its_stretching(self):
        flow = small_flow()
        x, _, z = mesh(np.linspace(0, 5, 21), np.zeros(16), flow.z_faces)
        psi = (np.sin(2 * np.pi * x / 5) + 0.3 * np.cos(4 * np.pi * x / 5)) * (z *
                                                                               (2 - z))**2 * z / 9
        u = np.diff(psi, axis=0)[:, :, 1:] / np.diff(z, axis=0)[:, :, 1:] + laminar_flow().flux[0]
        w = -np.diff(psi, axis=2)[1:] / 0.25
        flow = dataclasses.replace(flow, velocity=[u, 0 * u, w], flux=[u, 0 * u, w])
        self.assert_reads(self.write(flow), flow, PressureSlot=7)

    def test_a_single_wave_does_not_mislead(self):
        # Its fluxes also balance on the wrong faces, and its middle plane shows no height.
        def wave(component, x, y, z):
            phase = 2 * np.pi * (waves[0] * x / 5 + waves[1] * y / 3.2) + component
            return 0.05 * np.sin(phase) * (z * (2 - z))**2

        for waves in ((1, 1), (0, 1), (1, 0)):
            with mock.patch("make_couette_sample.potential", wave):
                flow = make_couette_sample.make_flow((16, 12, 21))
            for lower_faces, slot in itertools.product((False, True), (4, 5, 8)):
                with self.subTest(waves=waves, lower_faces=lower_faces, slot=slot):
                    path = self.write(flow, lower_faces=lower_faces, unnamed_slot=slot)
                    data = self.assert_reads(path, flow, PressureSlot=8 - slot // 8,
                                             Arrays=["Velocity", "Cp", "Unnamed"])
                    self.assertFalse(arrays(data)["Unnamed"].any())

    def test_laminar_flow_falls_back_and_warns(self):
        for ghosts in ("mirrored", "wall"):
            path = self.write(laminar_flow(), z_ghosts=ghosts)
            with self.warns("z is uniform", "ZFacesFile", "PressureSlot"):
                found = values(output(pv.CouetteReader(FileName=str(path))))
            np.testing.assert_allclose(found["CellFacesZ"], np.linspace(0, 2, 19))
            self.assertEqual(list(found["WallVelocities"][[12, 15]]), [-1, 1])
            self.assertIn("uniform", found["Assumed"])

    def test_overrides_beat_the_header(self):
        flow = laminar_flow()
        path = self.write(flow)
        write_parameters(path.parent / "header.000001",
                         {"Nx": 3, "Ny": 3, "Nz": 3, "xL": 1, "yL": 1})
        np.savetxt(self.folder / "faces.txt", flow.z_faces)
        with self.warns("Velocity is in slots 1, 2, 3"):
            self.assert_reads(path, flow, CellCounts=[20, 16, 18], Lengths=[5, 3.2, 0],
                              PressureSlot=7, ZFacesFile=str(self.folder / "faces.txt"))

    def test_only_selected_arrays_are_read(self):
        path = str(self.write())
        found = arrays(output(pv.CouetteReader(Arrays=["MassFlux"], FileName=path)))
        self.assertEqual(list(found), ["MassFlux"])
        np.testing.assert_array_equal(found["MassFlux"], np.stack(small_flow().flux, -1))
        with self.warns("Arrays", "Pressure"):
            output(pv.CouetteReader(FileName=path, Arrays=["Pressure"]))

    def test_awkward_paths_and_no_writing(self):
        path = self.write(name="mes données/run 1")
        (self.folder / "link").symlink_to(path.parent)
        path.parent.chmod(0o555)
        before = {entry.name: entry.stat().st_mtime_ns for entry in os.scandir(path.parent)}
        self.assert_reads(path)
        self.assert_reads(self.folder / "link" / path.name)
        self.assertEqual(
            before, {entry.name: entry.stat().st_mtime_ns for entry in os.scandir(path.parent)})
        path.parent.chmod(0o755)


class Series(ReaderCase):

    def series(self):
        return [
            self.write(small_flow(shift=float(n)), step=10 * n, time=0.5 * n) for n in (2, 0, 3, 1)
        ]

    def test_files_are_put_in_order_of_time(self):
        paths = self.series()
        reader = pv.CouetteReader(FileName=[str(p) for p in paths] +
                                  [str(paths[0].parent / "header.000020")])
        self.assertEqual(list(reader.TimestepValues), [0, 0.5, 1, 1.5])
        for n in (3, 0, 1):
            np.testing.assert_array_equal(
                arrays(output(reader, time=0.5 * n))["Cp"],
                small_flow(shift=float(n)).cp)

    def test_a_cut_file_spoils_only_its_own_step(self):
        paths = self.series()
        os.truncate(paths[1], 1000)
        (paths[3].parent / "header.000010").write_text("Nx 2.0E\n")
        reader = pv.CouetteReader(FileName=[str(p) for p in paths])
        chain = pv.WallUnits(pv.StrainInvariants(reader))
        self.assertEqual(list(reader.TimestepValues), [0, 0.5, 1, 1.5])
        with self.warns("time of vel.000010"):
            self.assertIn("Q", arrays(output(chain, time=1)))
        self.assert_fails(chain, "vel.000000", "1000", time=0)
        self.assert_fails(chain, "header.000010", "line 1", time=0.5)
        self.assertIn("Q", arrays(output(chain, time=1.5)))

    def test_a_laminar_start_takes_the_mesh_of_a_later_step(self):
        paths = [self.write(laminar_flow(), step=0), self.write(step=5, time=1)]
        found = values(output(pv.CouetteReader(FileName=[str(p) for p in paths]), time=0))
        np.testing.assert_allclose(found["CellFacesZ"], small_flow().z_faces, atol=1e-10)

    def test_a_step_on_another_mesh_is_refused(self):
        paths = [self.write(step=0), self.write(small_flow(stretch=1.0), step=5, time=1)]
        self.assert_fails(pv.CouetteReader(FileName=[str(p) for p in paths]), "vel.000005",
                          "one grid", time=1)


class WrongFiles(ReaderCase):

    def assert_refused(self, path, *words, **settings):
        self.assert_fails(pv.CouetteReader(FileName=str(path), **settings), *words)

    def test_wrong_size(self):
        path = self.write()
        size = path.stat().st_size
        os.truncate(path, size - 8)
        self.assert_refused(path, path, size, size - 8)
        (path.parent / "header.000001").unlink()
        self.assert_refused(path, path, size - 8, "cut short")
        os.truncate(path, 0)
        self.assert_refused(path, path, "empty")
        path.unlink()
        self.assert_refused(path, path, "No such file")

    def test_header_contradicts_the_file(self):
        path = self.write()
        for change, words in (({"Nx": 16,
                                "Ny": 20}, ("16 x 20", "20 x 16")), ({"i_strat": 1}, ("9 slots", )),
                              ({"yL": 6.4}, ("yL = 6.4", "3.2")), ({"Nz": 1e15}, ("Nz", "line 7")),
                              ({"Nx": 1e6, "Ny": 1e6,
                                "Nz": 1e6}, ("wrong size", )), ({"vis": -1}, ("vis", ))):
            write_parameters(path.parent / "header.000001", {**small_flow().parameters(), **change})
            self.assert_refused(path, "header.000001", *words)

    def test_swapped_and_foreign_bytes(self):
        path = self.write()
        np.fromfile(path).byteswap().tofile(path)
        self.assert_refused(path, path, "byte-swapped")
        path.write_bytes(np.random.default_rng(2).bytes(path.stat().st_size))
        self.assert_refused(path, path, "no vel file")

    def test_wrong_overrides(self):
        path = self.write()
        self.assert_refused(path, "PressureSlot", PressureSlot=9)
        self.assert_refused(path, "CellCounts", CellCounts=[7, 0, 0])
        self.assert_refused(path, "Lengths", Lengths=[-1, 0, 0])
        np.savetxt(self.folder / "z.txt", np.arange(18))
        self.assert_refused(path, "z.txt", "19", "18", ZFacesFile=str(self.folder / "z.txt"))

    def test_diverged_run_is_counted(self):
        flow = small_flow()
        cp = flow.cp.copy()
        cp[3, 4, 5:8] = [np.nan, np.inf, -np.inf]
        with self.warns("Cp", "in 3 cells"):
            self.assert_reads(self.write(dataclasses.replace(flow, cp=cp)),
                              dataclasses.replace(flow, cp=cp))

"""The benchmark's flows and files. Each is made when a row first needs it."""
import functools
import os
import shutil

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid

from flows import dns_slots, stretched
from meshes import add_arrays, source_of
from support import centres, coordinates, pv

import couette_format
import make_couette_sample
import nek_format
import simulate_couette as dns
import sunfluidh_format
from timing import temporary_stages, update

CELLS = (192, 128, 64)
VISCOSITY = 1e-3


def rectilinear(axes, cells=True, **fields):
    grid = vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for name, axis in zip("XYZ", axes):
        getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(np.array(axis, float), 1))
    add_arrays(grid.GetCellData() if cells else grid.GetPointData(), fields)
    return grid


def copy_of(grid):
    copy = grid.NewInstance()
    copy.ShallowCopy(grid)
    return copy


class Couette:
    """A vel file's flow in the given precision: as a stage, and as the arrays that NumPy likes."""

    def __init__(self, path, real):
        self.grid = copy_of(update(pv.CouetteReader(FileName=path)))
        fields, shape = self.grid.GetPointData(), self.grid.GetDimensions()[::-1]
        for name in ("Velocity", "Cp"):
            array = numpy_to_vtk(vtk_to_numpy(fields.GetArray(name)).astype(real), 1)
            array.SetName(name)
            array.CopyInformation(fields.GetArray(name).GetInformation(), 1)
            fields.AddArray(array)
        self.vectors = vtk_to_numpy(fields.GetArray("Velocity")).reshape(*shape, 3)
        self.cp = vtk_to_numpy(fields.GetArray("Cp")).reshape(shape)
        self.velocity = [self.vectors[..., n].copy() for n in range(3)]
        x, y, z = coordinates(self.grid)
        self.spacing = float(x[1] - x[0]), float(y[1] - y[0]), z.astype(real)
        self.z_faces = np.array(functools.reduce(lambda f, c: f + [2 * c - f[-1]], z, [0.0]))
        self.viscosity = self.grid.GetFieldData().GetArray("Viscosity").GetValue(0)

    def source(self):
        return source_of(copy_of(self.grid))


class Waves:
    """A channel with travelling vortices, of which every cell has its share on any grid."""

    WAVELENGTH = 16  # cells
    STEP = 0.1  # of time

    def __init__(self, cells, real=np.float64, snapshots=1, checkerboard=False):
        self.counts = counts = [max(1, round(n / self.WAVELENGTH)) for n in cells]
        self.faces = [np.linspace(0, counts[0] / 2, cells[0] + 1),
                      np.linspace(0, counts[1] / 2, cells[1] + 1), stretched(cells[2] + 1)]
        self.phases = np.ix_(*(2 * np.pi * count * (np.arange(n) + 0.4) / n
                               for count, n in zip(counts[::-1], cells[::-1])))[::-1]
        self.times = [self.STEP * n for n in range(snapshots)]
        self.steps = [self.fields(time, real, checkerboard) for time in self.times]

    def fields(self, time, real, checkerboard):
        x, y, z = self.phases
        x = x - 4 * np.pi * time
        height = centres(self.faces[2])[:, None, None]
        bump = height * (2 - height)
        uneven = 1 + 0.3 * np.cos(x / self.counts[0]) * np.cos(y / self.counts[1])
        velocity = np.empty(np.broadcast(x, y, z).shape + (3,), real)
        velocity[..., 0] = bump + 0.1 * bump * np.cos(z) * (np.sin(x) * np.cos(y) * uneven)
        velocity[..., 1] = -0.1 * bump * np.cos(z) * (np.cos(x) * np.sin(y) * uneven)
        velocity[..., 2] = 0.05 * bump**2 * np.sin(z) * (np.cos(x + 1) * np.cos(y))
        fields = {"U": velocity, "p": (0.015 * np.cos(z) * (np.cos(x) * np.cos(y) * uneven))
                  .astype(real)}
        if checkerboard:
            fields["Solid"] = (sum(np.indices(velocity.shape[:3], sparse=True)) % 2).astype("u1")
            velocity[fields["Solid"] == 1] = 0
        return fields

    def serve(self, algorithm):
        information = algorithm.GetOutputInformation(0)
        time = information.Get(algorithm.GetExecutive().UPDATE_TIME_STEP()) or 0
        algorithm.GetOutputDataObject(0).ShallowCopy(self.grids[round(time / self.STEP)])

    def announce(self, algorithm):
        information, keys = algorithm.GetOutputInformation(0), algorithm.GetExecutive()
        information.Set(keys.WHOLE_EXTENT(), self.grids[0].GetExtent(), 6)
        information.Set(keys.TIME_STEPS(), self.times, len(self.times))
        information.Set(keys.TIME_RANGE(), [self.times[0], self.times[-1]], 2)

    def setup(self, step=0, walls="Both"):
        return pv.FlowSetup(source_of(rectilinear(self.faces, **self.steps[step])), Walls=walls,
                            Viscosity=VISCOSITY, WallNormal="Z", Streamwise="X", PeriodicAxes="XY")

    @functools.cached_property
    def grids(self):
        with temporary_stages():
            return [copy_of(update(self.setup(step))) for step in range(len(self.steps))]

    def flow(self):
        """Described already and served from memory, so that only the stage after it is timed."""
        grids = self.grids
        if len(grids) == 1:
            return source_of(copy_of(grids[0]))
        Waves.served = self
        call = "import inputs; inputs.Waves.served.{}(self)"
        return pv.ProgrammableSource(OutputDataSetType="vtkRectilinearGrid",
                                     Script=call.format("serve"),
                                     ScriptRequestInformation=call.format("announce"))


def kept(write):
    """The folder of that name among the inputs, which `write` fills unless a run before has."""

    @functools.wraps(write)
    def path(self):
        folder = self.folder / write.__name__
        if not folder.exists():
            partial = folder.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir(parents=True)
            write(self, partial)
            partial.rename(folder)
        return folder

    return property(path)


class Inputs:
    ELEMENTS, NODES = (20, 10, 20), 8
    NEK_EDGES = [np.linspace(0, 2 * np.pi, ELEMENTS[0] + 1),
                 -np.cos(np.linspace(0, np.pi, ELEMENTS[1] + 1)),
                 np.linspace(0, np.pi, ELEMENTS[2] + 1)]

    def __init__(self, folder, real):
        self.folder, self.real = folder, real

    @property
    def vel(self):
        return str(self.formula_files / "vel.000001")

    @functools.cached_property
    def formula(self):
        return Couette(self.vel, self.real)

    @functools.cached_property
    def turbulence(self):
        return Couette(str(self.turbulence_files / "vel.000001"), self.real)

    @functools.cached_property
    def series(self):
        return Waves((96, 64, 32), self.real, 32)

    @kept
    def formula_files(self, folder):
        couette_format.write_data_set(folder, make_couette_sample.make_flow(CELLS))

    @kept
    def turbulence_files(self, folder):
        """The sample's turbulence, repeated over about as many cells."""
        slots = [np.tile(slot, (1, 3, 4)) for slot in dns_slots()]
        couette_format.write_data_set(folder, couette_format.CouetteFlow(
            (4 * dns.LENGTHS[0], 3 * dns.LENGTHS[1]), dns.Z_FACES, 1 / dns.REYNOLDS, slots[:3],
            slots[3:6], 2 * slots[6]))

    def repeat_vel(self, folder, count, copy):
        header = (self.formula_files / "header.000001").read_text()
        parameters = {label: float(value) for label, value in map(str.split, header.splitlines())}
        for step in range(1, count + 1):
            copy(self.vel, folder / f"vel.{step:06}")
            couette_format.write_parameters(folder / f"header.{step:06}",
                                            {**parameters, "time": step, "nt": step})
        os.sync()

    @kept
    def linked_series(self, folder):
        self.repeat_vel(folder, 1000, os.link)

    @kept
    def copied_series(self, folder):
        self.repeat_vel(folder, 10, shutil.copyfile)

    @kept
    def sunfluidh_files(self, folder):
        faces = [np.linspace(0, 1, n + 1) for n in CELLS]
        for name in ("float32", "float64"):
            sunfluidh_format.write_record(
                folder / name, "res", faces, dict.fromkeys("UVWP", lambda x, y, z, t: x + y * z),
                layout=sunfluidh_format.Layout(double=name == "float64"))
            sunfluidh_format.write_setup(
                folder / name, [sunfluidh_format.fluid(VISCOSITY), sunfluidh_format.domain(faces)])
        sunfluidh_format.write_grid_files(folder / "float64", faces)

    @kept
    def text_files(self, folder):
        times = 0.01 * np.arange(50000)
        sunfluidh_format.write_probes(folder / "u_ins_00000.d", times,
                                      np.sin(times[:, None] * np.arange(1, 9)))
        y = np.geomspace(0.1, 1000, 1000)
        columns = [y / 1000, y, make_couette_sample.wall_law(y), np.tanh(y / 8), np.tanh(y / 30)**2]
        np.savetxt(folder / "profile.dat", np.transpose(columns),
                   header="Re_tau = 1000\ny/h y+ U+ urms+ vrms+")

    @kept
    def nek_files(self, folder):
        """Three steps of a channel, with the mesh in the first."""
        local = nek_format.lobatto(self.NODES)
        nodes = nek_format.box_nodes(*[nek_format.line_nodes(edges, local).astype(np.float32)
                                       for edges in self.NEK_EDGES])
        x, y, z = nodes.swapaxes(0, 1)
        for step in (1, 2, 3):
            wave = (1 - y * y) * np.sin(3 * x + step) * np.cos(4 * z)
            fields = {"U": np.stack([1 - y * y + wave / 5, wave / 9, wave / 7], 1),
                      "P": wave[:, None]}
            nek_format.write_step(folder, "run", step, step,
                                  {"X": nodes, **fields} if step == 1 else fields)
        nek_format.write_index(folder, "run", 3)

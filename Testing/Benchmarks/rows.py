"""The first table: each job beside its peer. A row turns the Inputs into those two, to be timed."""
import collections
import ctypes
import os
import pathlib

import numpy as np
from scipy import signal
from vtkmodules.util.numpy_support import vtk_to_numpy

from flows import channel, channel_setup, stretched
from meshes import hexahedra, o_grid, points_of, source_of, structured, unstructured
from support import PLUGIN, arrays, centres, coordinates, mesh, output, pv, values, vectors

from inputs import CELLS, VISCOSITY, Waves, rectilinear
import numpy_peers
import other_peers
from timing import rerun, update

Row = collections.namedtuple("Row", "job peer jobs types", defaults=[(np.float64, np.float32)])
DOUBLES, FLOATS = [np.float64], [np.float32]
FLOOR = "floor: only reading and writing"


def ready(*stages):
    """A job that runs the stages again. Their first run, with its fresh memory, is not timed."""
    update(stages[-1])
    return rerun(*stages)


def beside(make, peer, flow="formula"):
    """`make` puts a stage on the flow. `peer` does the job with the flow's arrays."""

    def jobs(inputs):
        data = getattr(inputs, flow)
        return ready(make(data.source())), lambda: peer(data)

    return jobs


def stage(name, **settings):
    return lambda source: getattr(pv, name)(source, **settings)


def q(**settings):
    return stage("StrainInvariants", Outputs=["Q"], **settings)


def gradient(source, name="Velocity"):
    return pv.Gradient(source, ScalarArray=["POINTS", name], ComputeGradient=0, ComputeQCriterion=1)


def beside_stage(make, peer):
    return lambda inputs: (ready(make(inputs.formula.source())),
                           rerun(peer(inputs.formula.source())))


def beside_floor(make, name):
    def jobs(inputs):
        flow = inputs.formula
        library = ctypes.CDLL(str(pathlib.Path(PLUGIN).parents[1] / "libWallFlowFloors.so"))
        floor = getattr(library, f"FloorOf{name}{8 * flow.cp.itemsize}")
        return (ready(make(flow.source())),
                lambda: floor(flow.vectors.ctypes, flow.cp.ctypes, ctypes.c_int64(flow.cp.size)))

    return jobs


def plain_read(path, spans):
    """Reads (offset, size) spans into a buffer that is used again."""
    buffer = np.zeros(max(size for _, size in spans), np.uint8)

    def job(path=path):
        with open(path, "rb", buffering=0) as stream:
            for offset, size in spans:
                stream.seek(offset)
                stream.readinto(buffer[:size])

    return job


def plain_vel(path):
    slot = os.path.getsize(path) // 8
    return plain_read(path, [(0, 3 * slot), (6 * slot, slot)])


def numpy_vel(path):
    velocity, cp = numpy_peers.read_vel(path, CELLS)
    return np.stack(velocity, axis=-1), cp


def read_vel(peer):
    return lambda inputs: (ready(pv.CouetteReader(FileName=inputs.vel)), peer(inputs.vel))


def read_snapshot(peer):
    def jobs(inputs):
        path, = (inputs.sunfluidh_files / np.dtype(inputs.real).name).rglob("res_*")
        return ready(pv.SunfluidhReader(FileName=str(path))), peer(path, inputs.real)

    return jobs


def read_text(reader, name):
    return lambda inputs: (ready(getattr(pv, reader)(FileName=str(inputs.text_files / name))),
                           lambda: np.loadtxt(inputs.text_files / name))


def read_grid(inputs):
    folder = inputs.sunfluidh_files / "float64"
    paths = [folder / f"maill{axis}.d" for axis in "xyz"]
    return (ready(pv.SunfluidhGridReader(FileName=str(folder / "maillx.d"))),
            lambda: other_peers.read_grid(paths))


def read_nek(inputs):
    reader, steps = pv.NekReader(FileName=str(inputs.nek_files / "run.nek5000")), [2, 3]
    peer = other_peers.nek_step(inputs.nek_files / "run0.f00003", inputs.NEK_EDGES, inputs.NODES,
                                coordinates(output(reader, time=3)))
    np.testing.assert_allclose(arrays(output(reader, time=3))["Velocity"], peer()[0], atol=1e-4)

    def later():
        steps.reverse()
        reader.GetClientSideObject().UpdateTimeStep(steps[1])

    return later, peer


def from_hexahedra(first):
    def jobs(inputs):
        cells = (96, 64, 64)
        axes = [np.linspace(0, 2 * np.pi, cells[0] + 1), stretched(cells[1] + 1),
                np.linspace(0, np.pi, cells[2] + 1)]
        velocity = channel(*map(centres, axes)).astype(inputs.real)
        grid = unstructured(axes, {"U": velocity, "p": velocity[..., 1].copy()})
        source = source_of(grid)
        again = ready(channel_setup(source))

        def anew():
            update(channel_setup(source))

        def later():
            grid.GetCellData().GetArray("U").Modified()
            again()

        return anew if first else later, rerun(pv.ResampleToImage(source, SamplingDimensions=cells))

    return jobs


def curved_q(shape):
    def jobs(inputs):
        axes = [np.arange(CELLS[0]) * 2 * np.pi / CELLS[0], stretched(CELLS[1]),
                np.arange(CELLS[2]) * np.pi / CELLS[2]]
        fields = {"U": channel(*axes).astype(inputs.real)}
        if shape == "cylindrical":
            grid = structured([axes[0], np.linspace(0.01, 1, CELLS[1]), 2 * axes[2]], points=fields)
            flow = pv.FlowSetup(source_of(grid), Geometry="Cylindrical", RadialAxis="Y",
                                AzimuthalAxis="Z")
        else:
            grid, (x, y, z) = structured(axes, points=fields), mesh(*axes)
            places = np.stack([x, y + 0.1 * np.cos(x) * (y.max() - y), z], -1)
            grid.SetPoints(points_of(places.reshape(-1, 3), float))
            flow = channel_setup(source_of(grid), Walls="Keep")
        return ready(q()(flow)), rerun(gradient(flow, "U"))

    return jobs


def vortices(flow, new_field):
    def jobs(inputs):
        source = getattr(inputs, flow).source()
        surfaces = pv.VortexSurfaces(source, Normalization="None")
        level = values(output(surfaces))["Level"]
        criterion = gradient(getattr(inputs, flow).source())
        contour = pv.Contour(criterion, ContourBy=["POINTS", "Q Criterion"], Isosurfaces=[level])
        output(criterion)
        if not new_field:
            surfaces.Level = level
            return ready(surfaces), rerun(contour)
        velocity, again = output(source).GetPointData().GetArray("Velocity"), rerun(surfaces)
        return lambda: (velocity.Modified(), again()), rerun(criterion, contour)

    return jobs


def rough_wall(inputs):
    step = 2 / CELLS[1]
    axes = [step * np.arange(count + 1) for count in CELLS]
    x, y, z = mesh(*map(centres, axes))
    height = 0.25 * ((abs(x / step % 16 - 8) < 3) & (abs(z / step % 16 - 8) < 3))
    solid = y < height
    velocity = vectors((y - height) * (2 - y) * ~solid, 0, 0).astype(inputs.real)
    pressure = (0.01 * np.sin(np.pi * x / step / 8)).astype(inputs.real)
    flow = channel_setup(source_of(rectilinear(axes, U=velocity, p=pressure,
                                               Solid=solid.astype("u1"))),
                         Viscosity=VISCOSITY, Streamwise="X")
    return (ready(pv.WallUnits(flow)),
            lambda: other_peers.rough_wall_units(velocity, pressure, solid, step, VISCOSITY))


def variable_density(inputs):
    axes = [np.arange(CELLS[0]) * 2 * np.pi / CELLS[0], stretched(CELLS[1], strength=2),
            np.arange(CELLS[2]) * np.pi / CELLS[2]]
    x, y, z = (axis.astype(inputs.real) for axis in mesh(*axes))
    bump = y * (2 - y)
    wave = 0.1 * bump**2 * np.sin(x) * np.cos(2 * z)
    velocity, rho, mu = [bump + wave, wave * (1 - y), wave / 2], 2 - bump + wave, 0.01 * (1 + bump)
    grid = rectilinear(axes, False, U=np.stack(velocity, -1), rho=rho, mu=mu, p=wave)
    flow = pv.FlowSetup(source_of(grid), Period=[2 * np.pi, 0, np.pi], WallNormal="Y",
                        Streamwise="X", Walls="Both")
    axes = [axis.astype(inputs.real) for axis in axes]
    return (ready(pv.WallProfiles(flow, Half="Whole Gap")),
            lambda: other_peers.favre_profiles(velocity, rho, mu, wave, axes))


def pipe(inputs):
    corners = o_grid(128, 40, np.linspace(0, 8, 129))
    x, y, z = (corners.mean(1) / [1, *[np.cos(np.pi / 128)] * 2]).T  # at rest on the faces
    radius = np.hypot(y, z)
    velocity = (1 - radius**2)[:, None] * vectors(2 + np.sin(np.pi * x) * y, np.cos(np.pi * x), z)
    velocity = velocity.astype(inputs.real)
    flow = pv.FlowSetup(source_of(hexahedra(corners, {"U": velocity})), Geometry="Pipe",
                        Viscosity=VISCOSITY, PeriodicAxes="X")
    rings = np.unique((40 * radius).astype(int), return_inverse=True)[1]
    turn = np.exp(-1j * np.arctan2(z, y).astype(inputs.real))
    return ready(pv.WallProfiles(flow)), lambda: other_peers.ring_profiles(velocity, turn, rings)


def pdf_of_arrays(inputs):
    flow = inputs.turbulence
    invariants = pv.StrainInvariants(flow.source(), Outputs=["Q", "R"])
    fields = arrays(output(invariants))
    return (ready(pv.JointPDF(invariants, Variables="Arrays", XArray="R", YArray="Q")),
            lambda: other_peers.joint_pdf(fields["R"], fields["Q"], flow.z_faces))


def mixing_layer(inputs):
    x, y, z = coordinates(inputs.formula.grid)
    velocity = inputs.formula.vectors.copy()
    velocity[..., 0] += np.tanh(6 * (z - 1))[:, None, None] - velocity[..., 0].mean(
        axis=(1, 2), keepdims=True)
    flow = pv.FlowSetup(source_of(rectilinear((x, y, z), False, U=velocity)), Walls="None",
                        WallNormal="Z", Streamwise="X", PeriodicAxes="Y", Viscosity=VISCOSITY)
    return (ready(pv.ShearLayer(flow, Kind="Mixing Layer")),
            lambda: numpy_peers.mixing_layer(velocity[..., 0], x, z))


def whole_job(inputs):
    flow, chain = inputs.formula, [pv.CouetteReader(FileName=inputs.vel)]
    for make in (pv.StrainInvariants, pv.CavitationThreshold, pv.WallUnits, pv.WallProfiles):
        chain.append(make(chain[-1]))
    return ready(*chain), lambda: numpy_peers.whole_job(inputs.vel, CELLS, flow.spacing,
                                                        flow.z_faces, flow.viscosity)


def in_slabs(inputs):
    def chain():
        reader = pv.CouetteReader(FileName=inputs.vel)
        return rerun(reader, pv.WallProfiles(reader))

    def limited(job=chain()):
        os.environ["WALLFLOW_MEMORY_MIB"] = "24"
        job()
        del os.environ["WALLFLOW_MEMORY_MIB"]

    return limited, chain()


def from_disk(inputs):
    paths = sorted(map(str, inputs.copied_series.glob("vel.*")))
    read = plain_vel(paths[0])

    def evict():
        for path in paths:
            with open(path, "rb") as stream:
                os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)

    average = ready(pv.WallProfiles(pv.CouetteReader(FileName=paths), AverageOverTime=1))
    return lambda: (evict(), average()), lambda: (evict(), [read(path) for path in paths])


def saved_sums(inputs):
    flow, paths = inputs.formula, sorted(map(str, inputs.linked_series.glob("vel.*")))
    sums, theirs = inputs.folder / "run.sums", inputs.folder / "run.npz"
    for path in (sums, theirs):
        path.unlink(missing_ok=True)
    reader = pv.CouetteReader(FileName=paths[:100])
    average = pv.WallProfiles(reader, AverageOverTime=1, SumsFile=str(sums))
    update(average)

    def add(steps=iter(range(100, len(paths)))):
        step = next(steps)
        reader.FileName = [paths[step]]
        assert values(update(average))["Snapshots"] == step + 1

    return add, lambda: other_peers.add_to_sums(theirs, numpy_peers.profiles(
        *numpy_peers.read_vel(paths[0], CELLS), flow.spacing, flow.viscosity))


def sites(inputs):
    ours = pv.CavitationThreshold(inputs.formula.source())
    theirs = pv.Threshold(inputs.formula.source(), Scalars=["POINTS", "Cp"], LowerThreshold=-1e9,
                          UpperThreshold=-0.01568)
    return ready(ours, pv.CavitationSites(ours)), rerun(theirs, pv.Connectivity(theirs))


def thresholds(name, peer, **settings):
    def jobs(inputs):
        flow = inputs.formula
        ours = getattr(pv, name)(pv.CavitationThreshold(flow.source(), **settings))
        levels = arrays(output(ours))["CpThreshold"].ravel().astype(inputs.real)
        return rerun(ours), lambda: peer(flow.cp, flow.z_faces, levels)

    return jobs


def tracks(inputs):
    waves = Waves(CELLS, inputs.real, 4)
    return (ready(pv.CavitationTracks(waves.flow(), Array=["CELLS", "p"], Below=-0.00784)),
            lambda: other_peers.tracks(waves.steps, waves.faces, waves.STEP, -0.00784))


def of_series(name, peer):
    def jobs(inputs):
        waves, flow = inputs.series, inputs.series.flow()
        return (ready(flow, getattr(pv, name)(flow)),
                lambda: peer([fields["U"] for fields in waves.steps], waves.faces[2]))

    return jobs


def probe_spectrum(inputs):
    probes = pv.SunfluidhProbeReader(FileName=str(inputs.text_files / "u_ins_00000.d"))
    table = output(probes)
    columns = np.array([vtk_to_numpy(table.GetColumn(n)) for n in range(1, 9)])
    spectrum = pv.FrequencySpectrum(probes)
    length = 2 * (output(spectrum).GetNumberOfRows() - 1)
    return rerun(spectrum), lambda: signal.welch(columns, nperseg=length)


def with_gradient(invariant, derivatives=numpy_peers.gradient):
    return lambda flow: invariant(derivatives(flow.velocity, flow.spacing))


def with_fields(peer):
    return lambda flow: peer(flow.velocity, flow.cp, flow.spacing, flow.viscosity)


def with_vectors(peer):
    return lambda flow: peer(flow.vectors, flow.cp, flow.spacing, flow.viscosity)


ROWS = [
    Row("`CouetteReader`", "NumPy", read_vel(lambda path: lambda: numpy_vel(path)), DOUBLES),
    Row("`CouetteReader`", "floor: `read`", read_vel(plain_vel), DOUBLES),
    Row("`SunfluidhReader`", "NumPy",
        read_snapshot(lambda path, real: lambda: other_peers.read_snapshot(path, CELLS, real))),
    Row("`SunfluidhReader`", "floor: `read`",
        read_snapshot(lambda path, _: plain_read(path, [(0, path.stat().st_size)]))),
    Row("`NekReader`, a further step of 2 million nodes", "NumPy", read_nek, FLOATS),
    Row("`SunfluidhProbeReader`, 50,000 rows of 9", "NumPy's `loadtxt`",
        read_text("SunfluidhProbeReader", "u_ins_00000.d"), DOUBLES),
    Row("`SunfluidhGridReader`", "NumPy", read_grid, DOUBLES),
    Row("`ReferenceProfileReader`, 1,000 rows of 5", "NumPy's `loadtxt`",
        read_text("ReferenceProfileReader", "profile.dat"), DOUBLES),
    Row("`WallLaw`, van Driest", "NumPy", lambda _: (
        ready(pv.WallLaw(Law="Van Driest")), lambda: numpy_peers.van_driest(401)), DOUBLES),
    Row("`FlowSetup` on a grid", "floor: Pass Arrays",
        beside_stage(stage("FlowSetup", Viscosity=VISCOSITY), stage("PassArrays"))),
    Row("`FlowSetup` on 390,000 hexahedra, the first step", "Resample To Image",
        from_hexahedra(True)),
    Row("`FlowSetup` on those, a further step", "Resample To Image", from_hexahedra(False)),
    Row("`StrainInvariants`: Q, order 2", "Gradient", beside_stage(q(Order=2), gradient)),
    Row("Q, order 4", "Gradient", beside_stage(q(), gradient)),
    Row("Q, order 4", "NumPy", beside(q(), with_gradient(numpy_peers.q_criterion))),
    Row("Q, order 4", FLOOR, beside_floor(q(), "Q")),
    Row("Q, order 8", "Gradient", beside_stage(q(Order=8), gradient)),
    Row("Q, spectral", "SciPy's FFT on 2 workers", beside(
        q(Scheme="Spectral"),
        with_gradient(numpy_peers.q_criterion, numpy_peers.spectral_gradient))),
    Row("Q on a body-fitted grid", "Gradient", curved_q("body-fitted")),
    Row("Q on a cylindrical grid", "Gradient", curved_q("cylindrical")),
    Row("`Lambda2`", "NumPy with `eigvalsh`", beside(
        stage("StrainInvariants", Outputs=["Lambda2"]), with_gradient(numpy_peers.lambda2))),
    Row("`VortexSurfaces`, a new field", "Gradient and Contour", vortices("formula", True)),
    Row("`VortexSurfaces`, a new field of turbulence", "Gradient and Contour",
        vortices("turbulence", True)),
    Row("`VortexSurfaces`, a new `Level`", "Contour", vortices("formula", False)),
    Row("`WallUnits`", "NumPy", beside(stage("WallUnits"), with_vectors(other_peers.wall_units))),
    Row("`WallUnits`", FLOOR, beside_floor(stage("WallUnits"), "WallUnits")),
    Row("`WallUnits` over a rough wall", "NumPy and SciPy", rough_wall),
    Row("`WallShear`", "NumPy", beside(stage("WallShear"), with_vectors(other_peers.wall_shear))),
    Row("`WallProfiles`", "NumPy",
        beside(stage("WallProfiles"), with_fields(numpy_peers.profiles))),
    Row("`WallProfiles` with `StressBudgets`", "NumPy",
        beside(stage("WallProfiles", StressBudgets=1), with_fields(other_peers.budgets))),
    Row("`WallProfiles` with variable density", "NumPy", variable_density),
    Row("`WallProfiles` of a pipe of 790,000 hexahedra", "NumPy, given the rings", pipe),
    Row("`HomogeneousAverage`", "NumPy",
        beside(stage("HomogeneousAverage"), with_fields(numpy_peers.averages))),
    Row("`Spectra`", "NumPy's `rfft`",
        beside(stage("Spectra"), lambda flow: numpy_peers.spectra(flow.velocity, flow.cp))),
    Row("`JointPDF` of two arrays", "NumPy's `histogram2d`", pdf_of_arrays),
    Row("`JointPDF` of u and v", "NumPy's `histogram2d`", beside(
        stage("JointPDF", Variables="u and v"), lambda flow: other_peers.joint_pdf(
            *map(other_peers.fluctuation, flow.velocity[::2]), flow.z_faces), "turbulence")),
    Row("`JointPDF` of Q and R", "NumPy's `histogram2d`", beside(
        stage("JointPDF"), lambda flow: other_peers.joint_pdf(
            *other_peers.r_and_q(flow.velocity, flow.spacing), flow.z_faces), "turbulence")),
    Row("`Quadrants`", "NumPy's `bincount`", beside(
        stage("Quadrants"), lambda flow: other_peers.quadrants(*flow.velocity[::2]), "turbulence")),
    Row("`ShearLayer`", "NumPy", mixing_layer),
    Row("`FlowReport`", "NumPy and SciPy", beside(
        stage("FlowReport"),
        lambda flow: other_peers.report(flow.velocity, flow.spacing, flow.viscosity))),
    Row("`CavitationThreshold`", "NumPy", beside(
        stage("CavitationThreshold"), lambda flow: other_peers.cavitation(flow.cp, flow.z_faces))),
    Row("`CavitationThreshold`", FLOOR, beside_floor(stage("CavitationThreshold"), "Cavitation")),
    Row("the threshold and `CavitationSites`", "Threshold and Connectivity", sites),
    Row("`CavitationSweep`", "NumPy and SciPy's `label`",
        thresholds("CavitationSweep", other_peers.sweep_with_sites)),
    Row("`CavitationSweep`", "NumPy's `histogram`, which counts no sites",
        thresholds("CavitationSweep", lambda cp, z_faces, _: numpy_peers.sweep(cp, z_faces))),
    Row("`CavitationMap`, 101 x 101", "NumPy's `sort`, which counts no sites",
        thresholds("CavitationMap", other_peers.fractions, Convention="Kcrit - Kshift")),
    Row("`CavitationTracks`, 4 snapshots", "NumPy and SciPy's `label`", tracks),
    Row("`FrequencySpectrum` of 8 probes", "SciPy's `welch`", probe_spectrum, DOUBLES),
    Row("`FrequencySpectrum`, 32 snapshots of 200,000 cells", "SciPy's `welch`",
        of_series("FrequencySpectrum", other_peers.frequency_spectrum)),
    Row("`FlowModes`, POD of those", "NumPy", of_series("FlowModes", other_peers.pod)),
    Row("read, three filters and profiles", "NumPy", whole_job, DOUBLES),
    Row("read and profiles, in slabs within 24 MiB", "the same with enough memory", in_slabs,
        DOUBLES),
    Row("profiles of 10 files from the disk", "floor: `read`", from_disk, DOUBLES),
    Row("adding a snapshot to the saved sums of 100", "NumPy", saved_sums, DOUBLES),
]

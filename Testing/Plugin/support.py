"""What the plugin's tests share: the plugin, its messages, and data to and from NumPy."""
import contextlib
import importlib.util
import os
import pathlib
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

import numpy as np
from paraview import simple as pv
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridWriter

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PLUGIN = os.environ.get("WALLFLOW_PLUGIN", str(ROOT / "build/lib/WallFlow/WallFlow.so"))
REFERENCE = pathlib.Path(os.environ.get("WALLFLOW_REFERENCE_DATA", ROOT / "../shared/data"))
PARAVIEW = (pv.servermanager.vtkSMProxyManager.GetVersionMajor(),
            pv.servermanager.vtkSMProxyManager.GetVersionMinor())
CENTERINGS = ("Points", "Cells")

sys.path.insert(0, str(ROOT / "Data"))
pv.LoadPlugin(PLUGIN, ns=vars(pv))


def reference(name):
    """The path of a reference file. Skips the test if there is none."""
    if not (REFERENCE / name).exists():
        raise unittest.SkipTest(f"no reference data at {REFERENCE / name}")
    return str(REFERENCE / name)


def need(program, provider):
    """Skips the test if a program is not on the PATH."""
    if not shutil.which(program):
        raise unittest.SkipTest(f"needs {provider}")


def output(stage, port=0, time=None):
    """Updates a stage, and returns this rank's data object."""
    pv.OutputPort(stage, port).UpdatePipeline(time)
    return stage.GetClientSideObject().GetOutputDataObject(port)


def shape_of(data):
    """The points along z, y and x. In ParaView 6 a curved grid's GetDimensions returns nothing."""
    extent = data.GetExtent()
    return tuple(max(extent[n + 1] - extent[n] + 1, 0) for n in (4, 2, 0))


def arrays(data):
    """A table's columns, or a data set's arrays; those of a grid are indexed [k, j, i]."""
    if data.IsA("vtkTable"):
        groups = [(data.GetRowData(), [data.GetNumberOfRows()])]
    elif data.IsA("vtkPolyData"):
        groups = [(data.GetCellData(), [data.GetNumberOfCells()])]
    else:
        points = shape_of(data)
        groups = [(data.GetCellData(), [max(n - 1, min(n, 1)) for n in points]),
                  (data.GetPointData(), list(points))]
    found = {}
    for attributes, shape in groups:
        for index in range(attributes.GetNumberOfArrays()):
            array = attributes.GetAbstractArray(index)
            values = (np.array([array.GetValue(n) for n in range(array.GetNumberOfValues())])
                      if array.IsA("vtkStringArray") else numpy_support.vtk_to_numpy(array))
            found[attributes.GetArrayName(index)] = values.reshape(shape +
                                                                   [*values.shape[1:]]).copy()
    return found


def values(data):
    """Field data: a text, a number or an array under each name."""
    found = {}
    for index in range(data.GetFieldData().GetNumberOfArrays()):
        array = data.GetFieldData().GetAbstractArray(index)
        items = [array.GetValue(n) for n in range(array.GetNumberOfValues())]
        found[array.GetName()] = items[0] if len(items) == 1 else np.array(items)
    return found


def summary(stage):
    stage.UpdatePipelineInformation()
    return stage.GetProperty("Summary").GetElement(0)


def coordinates(grid):
    return [
        numpy_support.vtk_to_numpy(axis).copy()
        for axis in (grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates())
    ]


def mesh(x, y, z):
    """The coordinates of every sample, indexed [k, j, i]."""
    return np.meshgrid(z, y, x, indexing="ij")[::-1]


def centres(faces):
    return (faces[1:] + faces[:-1]) / 2


def vectors(*components):
    return np.stack(np.broadcast_arrays(*components), axis=-1).astype(float)


def write_grid(path, axes, cells=False, time=None, **fields):
    """Writes a plain .vtr, as any solver might. Fields are indexed [k, j, i]."""
    grid = vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for setter, axis in zip((grid.SetXCoordinates, grid.SetYCoordinates, grid.SetZCoordinates),
                            axes):
        setter(numpy_support.numpy_to_vtk(np.array(axis), deep=True))
    for name, field in fields.items():
        array = numpy_support.numpy_to_vtk(field.reshape(-1, *field.shape[3:]), deep=True)
        array.SetName(name)
        (grid.GetCellData() if cells else grid.GetPointData()).AddArray(array)
    if time is not None:
        array = numpy_support.numpy_to_vtk(np.array([float(time)]), deep=True)
        array.SetName("TimeValue")
        grid.GetFieldData().AddArray(array)
    writer = vtkXMLRectilinearGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.SetCompressorTypeToNone()
    writer.SetDataModeToBinary()  # with a recent Expat, ParaView 5.11 cannot read appended data
    writer.Write()
    return str(path)


def environment_for_child(**more):
    # pvpython has started MPI, whose variables would make a child mpirun fail in silence.
    clean = {
        name: value for name, value in os.environ.items()
        if not name.startswith(("OMPI_", "PMIX_", "ORTE_"))
    }
    return {
        **clean, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "HWLOC_COMPONENTS": "-gl",  # or MPI complains of another user's display
        "WALLFLOW_PLUGIN": PLUGIN, "PYTHONDONTWRITEBYTECODE": "1", **more
    }


def run(command, timeout=600, cwd=None, **environment):
    """Runs a program and returns all that it printed. It must succeed."""
    done = subprocess.run([str(word) for word in command], env=environment_for_child(**environment),
                          timeout=timeout, cwd=cwd, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace")
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}")
    return done.stdout


def process_value(table, name):
    lines = pathlib.Path("/proc/self", table).read_text().splitlines()
    return int(next(line for line in lines if line.startswith(name + ":")).split()[1])


def memory(name):
    """In bytes: "VmRSS" for the present, "VmHWM" for the peak."""
    return 1024 * process_value("status", name)


def bytes_read():
    return process_value("io", "rchar")


def xvfb():
    """A display of this test's own. Without -noreset it refuses a rank just after another left."""
    need("xvfb-run", "Xvfb")
    return [
        "xvfb-run", "-a", "-n",
        str(100 + os.getpid() % 500 * 10), "-s", "-screen 0 1500x1400x24 -noreset"
    ]


def mpirun(ranks):
    """What starts a program on so many ranks. Without MPI, more than one skips the test."""
    if not (shutil.which("mpirun") and importlib.util.find_spec("vtkmodules.vtkParallelMPI")):
        if int(ranks) == 1:
            return []
        raise unittest.SkipTest("needs MPI")
    return [
        "mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1",
        "--mca", "btl", "^tcp",  # one machine needs no network, and Open MPI 5 may complain of it
        "-np", ranks
    ]


def on_ranks(ranks, function, *arguments, **environment):
    """Calls a test module's function on every rank of a symmetric pvbatch.

    Returns the list of what each rank returned, and the text that they printed.
    """
    with tempfile.TemporaryDirectory() as folder:
        call = pathlib.Path(folder, "call")
        call.write_bytes(pickle.dumps((function, arguments)))
        text = run(
            mpirun(ranks) + ["pvbatch", "--sym", HERE / "call_on_rank.py", call], **environment)
        return [pickle.loads(pathlib.Path(f"{call}.{rank}").read_bytes())
                for rank in range(ranks)], text


def snapshot(data):
    """All of a data object, in a form that can leave its process."""
    taken = {"arrays": arrays(data), "values": values(data)}
    taken["arrays"].pop("vtkGhostType", None)
    if "Fluid" in taken["arrays"] and data.GetCellGhostArray():
        shape = [max(n - 1, 1) for n in shape_of(data)]
        flags = numpy_support.vtk_to_numpy(data.GetCellGhostArray()).reshape(shape)
        taken["arrays"]["Hidden"] = flags > 1  # bit 0 marks a copy of another rank's cell
    if data.GetExtentType() == 1:  # an image, or a rectilinear or structured grid
        taken["origin"] = data.GetExtent()[4::-2]
    return taken


# Where these are 0 by symmetry, what is left has the rounding of the larger column beside them.
REMAINDERS = {
    "VPlus": "UPlus", "WPlus": "UPlus", "uwPlus": "kPlus", "vwPlus": "kPlus", "Scatter": "U",
    "TurbulentTransportPlus": "DissipationPlus", "PressureTransportPlus": "DissipationPlus",
    "uSkewness": "uFlatness", "vSkewness": "vFlatness", "wSkewness": "wFlatness",
    "Isotropic": "OneComponent"
}


def assert_pieces_match(pieces, whole, label="", share=1e-12):
    """Compares the snapshots of all ranks with that of a serial run, to a share of each array."""

    def compare(found, expected, name, scale):
        if isinstance(expected, str):  # a record holds its units with all their digits
            found, expected = (re.split(r"(\d+\.\d+(?:e[-+]\d+)?)", text)
                               for text in (found, expected))
            assert found[::2] == expected[::2], f"{label}: {name}"
            found, expected = (np.array(parts[1::2], float) for parts in (found, expected))
            np.testing.assert_allclose(found, expected, rtol=1e-12, err_msg=f"{label}: {name}")
            return
        if np.asarray(expected).dtype.kind == "U":
            return np.testing.assert_equal(found, expected, f"{label}: {name}")
        scale = np.abs(np.asarray(scale, float))
        largest = scale[np.isfinite(scale)].max(initial=0)
        np.testing.assert_allclose(found, expected, rtol=0, atol=share * largest,
                                   err_msg=f"{label}: {name}")

    assert whole["arrays"], f"{label}: the serial run gave nothing"
    for name, expected in whole["values"].items():
        compare(pieces[0]["values"][name], expected, name, expected)
    for name, expected in whole["arrays"].items():
        parts = [piece for piece in pieces if piece["arrays"].get(name, np.empty(0)).size]
        scale = np.append(expected, whole["arrays"].get(REMAINDERS.get(name), 0))
        if "origin" not in whole:
            found = np.concatenate([piece["arrays"][name] for piece in parts] or [expected[:0]])
            if len(parts) > 1:  # polygons come in another order
                found, expected = np.sort(found, axis=0), np.sort(expected, axis=0)
            compare(found, expected, name, scale)
            continue
        covered = np.zeros(expected.shape, bool)
        for piece in parts:
            found = piece["arrays"][name]
            box = tuple(
                slice(start - first, start - first + size)
                for start, first, size in zip(piece["origin"], whole["origin"], found.shape))
            compare(found, expected[box], name, scale)
            covered[box] = True
        assert covered.all(), f"{label}: the pieces of {name} leave a gap"


class Case(unittest.TestCase):
    """A test with a scratch folder. Any VTK warning or error that it does not expect fails it."""

    maxDiff = None

    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        self.window = self.listen()

    def tearDown(self):
        unexpected = self.window.GetOutput()
        for source in reversed(list(pv.GetSources().values())):
            pv.Delete(source)
        self.assertEqual(unexpected, "")

    @staticmethod
    def listen():
        window = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(window)
        return window

    @contextlib.contextmanager
    def messages(self):
        """Collects VTK's messages; call the value to get them."""
        try:
            yield self.listen().GetOutput
        finally:
            vtkOutputWindow.SetInstance(self.window)

    @contextlib.contextmanager
    def warns(self, *words):
        with self.messages() as text:
            yield
        self.assertNotIn("ERROR", text())
        for word in ("Warning", *words):
            self.assertIn(str(word), text())

    def assert_fails(self, stage, *words, time=None):
        """The stage gives one error with these words, and an empty output."""
        with self.messages() as text:
            data = output(stage, time=time)
        self.assertEqual(text().count("ERROR"), 1, text())
        for word in words:
            self.assertIn(str(word), text())
        self.assertEqual(arrays(data), {})

    def grid(self, axes, cells=False, **fields):
        """A reader of a plain .vtr with these fields."""
        path = self.folder / f"grid{len(list(self.folder.iterdir()))}.vtr"
        return pv.XMLRectilinearGridReader(FileName=write_grid(path, axes, cells, **fields))

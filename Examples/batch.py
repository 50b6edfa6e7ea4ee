"""Goes through the time series in a folder: key numbers and a frame for each step, then averages.

mpirun -np 4 pvbatch batch.py [FOLDER [OUTPUT_FOLDER]] [OPTIONS]

FOLDER holds Couette vel files, or Sunfluidh snapshots, also in SNAPSHOTS. The script may be killed
and started again at any moment: it does only what is missing, and keeps the results of files that
are gone. A step that cannot be read gets empty cells in series.csv and no frame, is left out of the
averages, and is tried again by the next run. If anything failed, the exit status is 1.
"""
import argparse
import contextlib
import csv
import pathlib
import sys
from typing import Any, Dict, Iterable, Iterator, List, Sequence

from paraview import simple as pv
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridWriter

import common
import wallflow

NUMBERS = ["FrictionVelocity", "ReTau", "MinimumCp", "CavitatingFraction"]
HEADER = ["Time"] + NUMBERS


def open_series(folder: pathlib.Path) -> Any:
    for reader, patterns in ((pv.CouetteReader, ["vel.[0-9]*"]),
                             (pv.SunfluidhReader, ["res_*.d", "SNAPSHOTS/res_*.d"])):
        files = [str(path) for pattern in patterns for path in folder.glob(pattern)]
        if files:
            return reader(FileName=files)
    raise FileNotFoundError(f"{folder} holds no vel or res files.")


@contextlib.contextmanager
def replacing(path: pathlib.Path) -> Iterator[pathlib.Path]:
    """A file to write, which takes the place of `path` once it is whole."""
    part = path.with_name("part_" + path.name)
    try:
        yield part
        part.replace(path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            part.unlink()


def write_csv(path: pathlib.Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with replacing(path) as part, open(part, "w", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])


def read_series(path: pathlib.Path) -> Dict[float, List[Any]]:
    """The numbers of earlier runs by time. A row keeps its place, which numbers its frame."""
    if not path.exists():
        return {}
    with open(path, newline="") as stream:
        header, *rows = list(csv.reader(stream)) or [HEADER]
    if header != HEADER:
        raise ValueError(f"{path} has other columns than {HEADER}. Choose another output folder.")
    return {float(row[0]): row[1:] for row in rows if row}


def is_complete(numbers: Sequence[Any]) -> bool:
    return len(numbers) == len(NUMBERS) and "" not in numbers


class Scene:
    """The vortices, at the level that suited the first frame of the first run."""

    def __init__(self, flow: Any, time: float, results: pathlib.Path) -> None:
        self.vortices = pv.VortexSurfaces(flow)
        level = results / "level.txt"
        if not level.exists():
            with replacing(level) as part:
                part.write_text(f"{wallflow.values(self.vortices, time=time)['Level']!r}\n")
        self.vortices.Level = float(level.read_text())
        self.view = common.new_view([1280, 720])
        self.view.ViewTime = time
        common.show_plain(self.vortices, self.view, [0.2, 0.45, 0.8], Specular=0.3)
        common.show_plain(pv.Outline(flow), self.view, [0.5, 0.5, 0.5])
        common.look_at(self.view, flow, 1.5, time)

    def save(self, path: pathlib.Path, time: float) -> None:
        wallflow.values(self.vortices, time=time)  # which raises if the stage fails
        self.view.ViewTime = time
        with replacing(path) as part:
            if pv.SaveScreenshot(str(part), self.view) is False:
                raise OSError(f"{path} could not be written.")


def go_through_steps(reader: Any, times: Sequence[float], results: pathlib.Path, frames: bool,
                     failures: List[str]) -> List[int]:
    """Returns which of the steps could be read."""
    flow = pv.WallUnits(pv.CavitationThreshold(reader), RescaleCoordinates=0)
    table = read_series(results / "series.csv")
    places = {time: place for place, time in enumerate(table)}
    scene = None
    for step, time in enumerate(times):
        frame = results / f"frame_{places.setdefault(time, len(places)):05}.png"
        numbers = table.get(time, [])
        if is_complete(numbers) and (not frames or frame.is_file()):
            continue
        print(f"Step {step + 1} of {len(times)}: time {time:g}", flush=True)
        if not is_complete(numbers):
            try:
                values = wallflow.values(flow, time=time)
                table[time] = [values[name] for name in NUMBERS]
            except (LookupError, RuntimeError):
                table[time] = [""] * len(NUMBERS)
                failures.append(f"the step at time {time:g}")
            write_csv(results / "series.csv", HEADER, ([key, *row] for key, row in table.items()))
        if frames and is_complete(table[time]):
            try:
                scene = scene or Scene(flow, time, results)
                scene.save(frame, time)
            except (LookupError, OSError, RuntimeError) as error:
                failures.append(f"{frame.name} ({error})")
    return [step for step, time in enumerate(times) if is_complete(table[time])]


def write_profiles(profiles: Any, path: pathlib.Path) -> None:
    """Not with SaveData, which on several ranks puts the columns of a CSV file in another order."""
    columns = wallflow.arrays(profiles)
    columns.pop("vtkValidPointMask", None)
    write_csv(path, list(columns), zip(*(column.tolist() for column in columns.values())))


def write_means(means: Any, path: pathlib.Path) -> None:
    """A reduced grid is whole on rank 0, which runs this script."""
    with replacing(path) as part:
        writer = vtkXMLRectilinearGridWriter()
        writer.SetInputData(means.GetClientSideObject().GetOutputDataObject(0))
        writer.SetDataModeToBinary()
        writer.SetFileName(str(part))
        if not writer.Write() or writer.GetErrorCode():
            raise OSError(f"{path} could not be written.")


def write_averages(flow: Any, times: Sequence[float], options: argparse.Namespace,
                   failures: List[str]) -> None:
    """Each average resumes from its own sums."""
    # To ask the flow for its periods would read a whole field, so then the filters choose.
    station = [] if options.no_steps else common.middle_unless_periodic(flow, times[-1])
    periodic = options.no_steps or any(common.periodic_axes(flow, times[-1]))
    for name, make, write, settings in (
            ("profiles.csv", pv.WallProfiles, write_profiles, {"Station": station}),
            ("means.vtr", pv.HomogeneousAverage, write_means,
             {"Axes": "Periodic" if periodic else "None"})):
        path = options.results / name
        average = make(flow, AverageOverTime=1, TimeRange=[options.start, 1e30],
                       SumsFile=str(path.with_suffix(".sums")), **settings)
        try:
            snapshots = wallflow.values(average, time=times[-1])["Snapshots"]
            write(average, path)
            print(f"{name}: the average of {snapshots:.0f} snapshots", flush=True)
        except (LookupError, OSError, RuntimeError) as error:
            failures.append(f"{name} ({error})")
        pv.Delete(average)


def main(options: argparse.Namespace) -> List[str]:
    """Returns what failed."""
    reader = open_series(options.folder)
    times = list(reader.GetProperty("TimestepValues"))
    if not times:
        return [f"the files in {options.folder}"]
    options.results.mkdir(parents=True, exist_ok=True)
    failures: List[str] = []
    readable = list(range(len(times))) if options.no_steps else go_through_steps(
        reader, times, options.results, not options.no_frames, failures)
    wanted = [times[step] for step in readable if times[step] >= options.start]
    if wanted and not options.no_averages:
        flow = pv.ExtractTimeSteps(reader, TimeStepIndices=readable) if failures else reader
        write_averages(flow, wanted, options, failures)
    print(f"Wrote {options.results}", flush=True)
    return failures


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", nargs="?", type=pathlib.Path, default=common.DATA / "cavity")
parser.add_argument("results", nargs="?", type=pathlib.Path, default=pathlib.Path("batch"))
parser.add_argument("--no-frames", action="store_true")
parser.add_argument("--no-steps", action="store_true",
                    help="only the averages, which also work on a field that exceeds the memory")
parser.add_argument("--no-averages", action="store_true")
parser.add_argument("--start", type=float, default=-1e30, help="the first time to average")
failed = main(parser.parse_args())
if failed:
    print("Failed: " + "; ".join(failed), flush=True)
    sys.exit(1)

"""Times the plugin's stages beside their peers: ./run.sh bench [--scale] [--only PATTERN]."""
import argparse
import ctypes
import pathlib
import re
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import on_ranks, pv  # noqa: E402
import cavitation_series  # noqa: E402
import cold  # noqa: E402
import couette_format  # noqa: E402
import curved  # noqa: E402
import jobs  # noqa: E402
import budgets  # noqa: E402
import events  # noqa: E402
import fluids  # noqa: E402
import lattice  # noqa: E402
import make_couette_sample  # noqa: E402
import modes  # noqa: E402
import nek  # noqa: E402
import resuming  # noqa: E402
import pipes  # noqa: E402
import rough  # noqa: E402
import parts  # noqa: E402
import scaling  # noqa: E402
import surfaces  # noqa: E402
from timing import medians, print_table  # noqa: E402

PR_SET_THP_DISABLE = 41
NO_SPARES = {"WALLFLOW_SPARE_MIB": "0"}
MEMORIES = {
    "ratio": (True, {}),
    "in fresh memory": (True, NO_SPARES),
    "and without huge pages": (False, NO_SPARES)
}


def compare(pattern, vel, z_faces, viscosity, files, huge_pages):
    """Rows of (job, peer, WallFlow's time, the peer's time, target)."""
    ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, int(not huge_pages), 0, 0, 0)
    jobs.with_threads(2, lambda: None)()
    rows = []
    for name, ours, peer, theirs, target in (*jobs.filter_rows(vel, z_faces, viscosity),
                                             *jobs.reader_rows(vel, files)):
        if re.search(pattern, f"{name} against {peer}"):
            before = set(pv.GetSources())
            rows.append((name, peer, *medians(ours(), theirs()), target))
            for key, source in pv.GetSources().items():
                if key not in before:
                    pv.Delete(source)
    return rows


def ratio(row):
    _, _, ours, theirs, target = row
    return theirs / ours if target.startswith(">") else ours / theirs


def report_stages(folder, flow, pattern, columns):
    import bench  # so that the function pickles under a name that another process can import
    files = jobs.write_inputs(folder / "cavity")
    inputs = (pattern, str(couette_format.write_data_set(folder / "couette", flow)), flow.z_faces,
              flow.viscosity, files)
    runs = [
        on_ranks(1, bench.compare, *inputs, huge, PYTHONPATH=str(HERE), **memory)[0][0]
        for huge, memory in map(MEMORIES.get, columns)
    ]
    print(pv.GetParaViewSourceVersion() + ", %d x %d x %d cells, 2 threads, medians." % jobs.CELLS,
          "The ratio is the peer's time over WallFlow's where the target is a least value, and",
          "else the inverse.")
    print_table(["job", "ms", "peer", "ms", "target", *columns],
                [(row[0], row[2], row[1], row[3], row[4], *map(ratio, (row, *others)))
                 for row, *others in zip(*runs)])
    if not pattern:
        listing, = medians(lambda: len(pv.SunfluidhReader(FileName=files["slices"]).TimestepValues))
        print(f"\nListing the times of 1001 slice files: {listing:.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scale", action="store_true", help="also 10 and 100 times the size, and several ranks; "
        "needs 11 GB of disk and 20 GB of memory")
    parser.add_argument(
        "--only", default="", metavar="PATTERN",
        help="just the first table's rows that match this regular expression, in used memory")
    parser.add_argument("--folder",
                        help="where the generated files go; they are deleted afterwards")
    options = parser.parse_args()
    flow = make_couette_sample.make_flow(jobs.CELLS)
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        folder = pathlib.Path(name)
        report_stages(folder, flow, options.only, list(MEMORIES)[:1 if options.only else None])
        if not options.only:
            surfaces.report()
            cavitation_series.report()
            budgets.report()
            rough.report()
            curved.report()
            pipes.report()
            events.report()
            fluids.report()
            lattice.report(options.scale)
            nek.report(folder, options.scale)
            parts.report()
            cold.report(folder, flow)
            resuming.report()
        if options.scale:
            scaling.report(folder, flow)
            modes.report(parent=folder)


if __name__ == "__main__":
    main()

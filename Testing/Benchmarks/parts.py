"""Times statistics of a field that is ten times the memory allowed: pvpython parts.py"""
import os
import pathlib
import sys
import tempfile

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent / "Plugin")]

from support import memory, on_ranks, output, pv  # noqa: E402
import couette_format  # noqa: E402
import make_couette_sample  # noqa: E402
from timing import medians, print_table  # noqa: E402

CELLS = (256, 192, 256)
FIELD_MIB = 32 * np.prod(CELLS) / 2**20
ALLOWED_MIB = int(FIELD_MIB / 10)


def job(stage, path, mebibytes=""):

    def run():
        os.environ["WALLFLOW_MEMORY_MIB"] = str(mebibytes)
        reader = pv.CouetteReader(FileName=path)
        result = getattr(pv, stage)(reader)
        output(result)
        pv.Delete(result)
        pv.Delete(reader)

    return run


def measure(stage, path, sample):
    job(stage, sample)()
    before = memory("VmHWM")
    job(stage, path, ALLOWED_MIB)()
    growth = (memory("VmHWM") - before) / 2**20
    parts, whole = medians(job(stage, path, ALLOWED_MIB), job(stage, path), seconds=4)
    return stage, growth, parts, whole, "<= 1.3", parts / whole


def report():
    import parts  # so that the function pickles under a name that another process can import
    with tempfile.TemporaryDirectory() as name:
        path, sample = (str(
            couette_format.write_data_set(pathlib.Path(name, str(cells[0])),
                                          make_couette_sample.make_flow(cells)))
                        for cells in (CELLS, (32, 24, 32)))
        rows = [on_ranks(1, parts.measure, stage, path, sample, PYTHONPATH=str(HERE))[0][0]
                for stage in ("WallProfiles", "Spectra")]
    print(f"\nA field of {FIELD_MIB:.0f} MiB, read within {ALLOWED_MIB} MiB.")
    print_table(["job", "peak MiB", "ms in parts", "ms whole", "target", "ratio"], rows)


if __name__ == "__main__":
    report()

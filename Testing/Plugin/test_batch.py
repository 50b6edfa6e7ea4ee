"""Examples/batch.py beside a solver that goes on writing, and deletes its old files."""
import csv
import os
import re
import subprocess

import numpy as np

from flows import small_flow
from support import ROOT, Case, arrays, environment_for_child, mpirun, output, pv, values

from couette_format import write_data_set


class Batch(Case):

    def batch(self, ranks, *options, **environment):
        done = subprocess.run(
            [str(word) for word in (*mpirun(ranks), "pvbatch", ROOT / "Examples/batch.py", "run",
                                    "out", "--no-frames", "--start=0.5", *options)],
            cwd=self.folder, env=environment_for_child(**environment), stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=300)
        return done.returncode, done.stdout

    def table(self, name):
        with open(self.folder / "out" / name) as stream:
            header, *rows = csv.reader(stream)
        return {name: [float(cell or "nan") for cell in cells]
                for name, *cells in zip(header, *rows)}

    def test_the_averages_of_a_field_that_exceeds_the_memory(self):
        write_data_set(self.folder / "run", small_flow((48, 32, 72)), time=1)
        status, printed = self.batch(1, "--no-steps", WALLFLOW_MEMORY_MIB="1")
        self.assertEqual(status, 0, printed)
        self.assertEqual(len(self.table("profiles.csv")["uuPlus"]), 36)

    def test_it_resumes_on_other_ranks_and_tells_of_failures(self):

        def write(folder, steps):
            return [write_data_set(self.folder / folder, small_flow(shift=n), step=n, time=n)
                    for n in steps]

        files = write("run", range(4))
        os.truncate(files[2], 1000)
        status, printed = self.batch(1)
        self.assertEqual(status, 1, printed)
        self.assertIn("Failed: the step at time 2\n", printed)
        self.assertIn("profiles.csv: the average of 2 snapshots", printed)
        before = self.table("series.csv")
        np.testing.assert_array_equal(np.isnan(before["ReTau"]), [0, 0, 1, 0])

        files[0].unlink()
        files[1].unlink()
        write("run", [2, 4])
        status, printed = self.batch(3)
        self.assertEqual(status, 0, printed)
        self.assertEqual(re.findall(r"Step .*: time (\d)", printed), ["2", "4"])

        reader = pv.CouetteReader(FileName=list(map(str, write("all", range(5)))))
        with self.messages():  # the steps are not a steady series
            profiles, means = (arrays(output(make(reader, AverageOverTime=1, TimeRange=[1, 4])))
                               for make in (pv.WallProfiles, pv.HomogeneousAverage))
            steps = [values(output(pv.WallUnits(reader), time=n))["ReTau"] for n in range(5)]
        np.testing.assert_allclose(self.table("series.csv")["ReTau"], steps, 1e-10)
        found = self.table("profiles.csv")
        self.assertEqual(list(found), [name for name in profiles if not name.startswith("vtk")])
        for name in ("UPlus", "uuPlus", "DissipationPlus", "uFlatness"):
            np.testing.assert_allclose(found[name], profiles[name], 1e-10)
        saved = output(pv.XMLRectilinearGridReader(FileName=str(self.folder / "out/means.vtr")))
        self.assertEqual(values(saved)["Snapshots"], 4)
        np.testing.assert_allclose(arrays(saved)["ReynoldsStress"], means["ReynoldsStress"],
                                   1e-10, 1e-14)

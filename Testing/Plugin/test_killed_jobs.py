"""Jobs on several ranks that are killed, and resumed on other numbers of ranks."""
import contextlib
import os
import pathlib
import random
import shutil
import signal
import subprocess
import time

import numpy as np

from long_run import results, resume_each, series, write_steps
from support import HERE, Case, environment_for_child, mpirun, on_ranks
from test_long_runs import assert_same

KILLS = 20
STEPS = 40
AVERAGES = ("profiles", "spectra", "quadrants", "means")


def work_in(sums):
    """How many snapshots a file has had, in either pass."""
    if not sums.exists():
        return 0
    with np.load(sums) as stored:
        return len(stored["Times"]) + int(stored.get("Recounted", [0])[0])


def ranks_of(process):
    """Open MPI 5 starts them from another thread, or by way of another program."""
    children = [int(child) for path in pathlib.Path(f"/proc/{process}/task").glob("*/children")
                for child in path.read_text().split()]
    return [rank for child in children for rank in ranks_of(child) or [child]]


class KilledJobs(Case):

    def kill_a_job(self, path, name, sums, chance):
        """At a random moment after the job has saved a random part of what was left."""
        left = STEPS * (2 if name == "quadrants" else 1) - work_in(sums)
        goal = work_in(sums) + chance.randint(0, left // 3)
        command = [*mpirun(3), "pvbatch", HERE / "long_run.py", path, name, sums]
        with subprocess.Popen(
                list(map(str, command)),
                env=environment_for_child(), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL, text=True) as job:
            self.assertTrue(any("running" in line for line in job.stdout))
            ranks = ranks_of(job.pid)
            while work_in(sums) < goal and job.poll() is None:
                time.sleep(0.005)
            time.sleep(chance.uniform(0, 0.02))
            for rank in ranks:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(rank, signal.SIGKILL)
            job.wait(60)
        self.assertEqual(len(ranks), 3)

    def test_the_end_equals_one_pass(self):
        write_steps(self.folder, STEPS)
        path, chance = series(self.folder, range(STEPS)), random.Random(24)
        left_by_kills = []
        for kill in range(KILLS):
            name = AVERAGES[kill % len(AVERAGES)]
            sums, copy = self.folder / name, self.folder / f"after kill {kill}"
            self.kill_a_job(path, name, sums, chance)
            if sums.exists():
                shutil.copy(sums, copy)
            left_by_kills.append((name, copy))
        halfway = [work_in(copy) for _, copy in left_by_kills if 0 < work_in(copy) < STEPS]
        self.assertGreater(len(halfway), KILLS // 4)

        whole = {name: results(path, name) for name in AVERAGES}
        for first, ranks in enumerate((1, 2, 4)):
            jobs = left_by_kills[first::3]
            found = (resume_each(path, jobs)
                     if ranks == 1 else on_ranks(ranks, resume_each, path, jobs)[0][0])
            for (name, copy), one in zip(jobs, found):
                assert_same(one, whole[name], f"{name}, {copy.name}, on {ranks} ranks")

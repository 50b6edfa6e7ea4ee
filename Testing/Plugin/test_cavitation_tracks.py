"""CavitationTracks, against exact paths and a tracker in SciPy."""
import numpy as np
from scipy import ndimage

from flows import dns_series, surface_of
from support import (CENTERINGS, Case, arrays, centres, mesh, on_ranks, output, pv, summary, values,
                     vectors, write_grid)
from test_cavitation import periodic_labels

import simulate_couette as dns

KCRIT = -0.04
THRESHOLD = KCRIT + 179 / 12500
FACES = [np.linspace(0, 8, 65), np.linspace(0, 4, 33), np.linspace(0, 2, 17)]


def scipy_sites(path):
    """Labels from 1, the largest first, and each site's cells, volume and mean velocity."""
    slots = np.fromfile(path).reshape(8, 46, 58, 58)[:, 1:-1, 1:-1, 1:-1]
    margin = 2 * slots[6] - THRESHOLD
    labels = np.where(margin < 0, 1 + periodic_labels(margin < 0), 0)
    weights = np.broadcast_to(dns.DZ * dns.DX * dns.DY, labels.shape)
    ids = np.unique(labels)[1:]
    ids = ids[np.argsort(-ndimage.sum(weights, labels, ids).round(13), kind="stable")]
    numbers = np.zeros(labels.max() + 1, int)
    numbers[ids] = 1 + np.arange(len(ids))
    labels, sites = numbers[labels], []
    for label in numbers[ids]:
        cells = np.nonzero(labels == label)
        places = vectors((cells[2] + 0.5) * dns.DX, (cells[1] + 0.5) * dns.DY, dns.Z[cells[0]])
        unwrapped = places.copy()
        for axis, length in enumerate(dns.LENGTHS):  # cut where the site has no cells
            free = np.setdiff1d(np.arange(56), cells[2 - axis])
            unwrapped[:, axis] += length * (cells[2 - axis] < free[0])
        sites.append(dict(
            places=places, weights=weights[cells], margin=margin[cells].min(),
            centroid=np.average(unwrapped, 0, weights[cells]),
            velocity=np.average(slots[:3, cells[0], cells[1], cells[2]], 1, weights[cells])))
    return labels, sites


def overlaps_after(step, before, labels, count):
    """The volume of each earlier site that lands in each later one."""
    overlaps = np.zeros((len(before), count + 1))
    for row, site in zip(overlaps, before):
        x, y, z = (site["places"] + step * site["velocity"]).T
        landed = labels[np.clip(np.searchsorted(dns.Z_FACES, z) - 1, 0, dns.NZ - 1),
                        (y // dns.DY).astype(int) % 56, (x // dns.DX).astype(int) % 56]
        np.add.at(row, landed, site["weights"])
    return overlaps[:, 1:]


def scipy_tracks(paths, step):
    """The rows of the table."""
    tracks, history = [], []
    for index, (labels, sites) in enumerate(map(scipy_sites, paths)):
        before = history[-1] if history else []
        carried, in_place = (overlaps_after(time, before, labels, len(sites)) for time in (step, 0))
        both = np.add.outer(*([site["weights"].sum() for site in some] for some in (before, sites)))
        likeness = carried / (both - carried)
        rival = np.maximum.outer(likeness.max(1, initial=0.25), likeness.max(0, initial=0.25))
        stays = (in_place / (both - in_place) > rival + 1e-9).any(1)
        overlaps = np.where(stays[:, None], in_place, carried).round(13)
        free = overlaps.copy()
        while free.any():
            a, b = np.unravel_index(free.argmax(), free.shape)
            free[a], free[:, b] = 0, 0
            sites[b]["track"] = track = before[a]["track"]
            error = sites[b]["centroid"] - before[a]["centroid"] - step * before[a]["velocity"]
            error[:2] -= np.round(error[:2] / dns.LENGTHS) * dns.LENGTHS
            track["travel"] += step * before[a]["velocity"] + error
            track["last"] = index
        for site, row in zip(before, overlaps):
            if site["track"]["last"] < index and row.any():
                sites[row.argmax()]["track"]["Merges"] += 1
        for site, column in zip(sites, overlaps.T):
            if "track" not in site:
                site["track"] = dict(first=index, last=index, travel=np.zeros(3), sites=[],
                                     Merges=0, Splits=0)
                tracks.append(site["track"])
                if column.any():
                    before[column.argmax()]["track"]["Splits"] += 1
            site["track"]["sites"].append(site)
        history.append(sites)
    with np.errstate(invalid="ignore"):
        return [
            dict(Birth=350 + step * track["first"],
                 Lifetime=step * (track["last"] - track["first"]),
                 Complete=0 < track["first"] and track["last"] < len(paths) - 1,
                 MaximumVolume=max(site["weights"].sum() for site in track["sites"]),
                 MinimumMargin=min(site["margin"] for site in track["sites"]),
                 Velocity=track["travel"] / (step * (track["last"] - track["first"])),
                 WallDistance=np.mean([1 - abs(1 - at["centroid"][2]) for at in track["sites"]]),
                 Merges=track["Merges"], Splits=track["Splits"])
            for track in tracks
        ]


def tracks_of(paths, centering="Points", **settings):
    reader = pv.CouetteReader(FileName=paths, Centering=centering)
    return pv.CavitationTracks(pv.CavitationThreshold(reader, Kcrit=KCRIT), **settings)


def tables_and_surfaces(paths):
    stages = [tracks_of(paths, centering) for centering in CENTERINGS]
    return [(arrays(output(stage, 1)), arrays(output(stage, 2, 351))["TrackId"])
            for stage in stages]


def ball(points, centre, radius):
    """Negative within a ball, in a box that is periodic along x."""
    x, y, z = (along - middle for along, middle in zip(points, centre))
    return np.sqrt(((x + 4) % 8 - 4)**2 + y * y + z * z) - radius


class Tracks(Case):

    def series(self, formula, times, faces=FACES, **setup):
        """The tracks of f < 0, where formula(points, time) gives the arrays."""
        points = mesh(*(centres(axis) if len(axis) > 1 else axis for axis in faces))
        folder = self.folder / str(len(list(self.folder.iterdir())))
        folder.mkdir()
        paths = [write_grid(folder / f"step{n}.vtr", faces, True, time, **formula(points, time))
                 for n, time in enumerate(times)]
        flow = pv.FlowSetup(pv.XMLRectilinearGridReader(FileName=paths), **setup)
        return pv.CavitationTracks(flow, Array=["CELLS", "f"])

    def test_the_simulated_series_is_tracked_as_in_scipy_on_one_and_three_ranks(self):
        paths = dns_series()
        rows = sorted(scipy_tracks(paths, 0.5), key=lambda row: row["MinimumMargin"])
        for name in ("Complete", "Merges", "Splits"):
            self.assertGreater(sum(row[name] for row in rows), 5)
        alone = tables_and_surfaces(paths)
        pieces, printed = on_ranks(3, tables_and_surfaces, paths)
        self.assertNotRegex(printed, r"ERR\||WARN\|")
        for table, _ in alone + pieces[0]:
            np.testing.assert_array_equal(table["TrackId"], np.arange(len(rows)))
            self.assertTrue((np.diff(table["Lifetime"]) <= 0).all())
            for name in rows[0]:
                np.testing.assert_allclose(table[name][np.argsort(table["MinimumMargin"])],
                                           [row[name] for row in rows], 1e-6, 1e-7, err_msg=name)
        for case, (table, ids) in enumerate(alone):
            alive = (table["Birth"] <= 351) & (351 <= table["Birth"] + table["Lifetime"])
            np.testing.assert_array_equal(np.unique(ids), table["TrackId"][alive])
            np.testing.assert_array_equal(
                np.sort(np.concatenate([piece[case][1] for piece in pieces])), np.sort(ids))

    def test_fast_sites_cross_the_period_and_keep_their_ids(self):

        def two_balls(points, t):
            growing = ball(points, (1 + 1.5 * t, 1, 1), 0.3 + 0.05 * t)
            brief = ball(points, (5 - 2 * t, 3 - 0.125 * t, 1), 0.45) if 1 <= t <= 4 else 1
            velocity = vectors(np.where(points[1] > 2, -2, 1.5), -0.125 * (brief < 0), 0)
            return dict(f=np.minimum(growing, brief).astype(np.float32),
                        U=velocity.astype(np.float32))

        stage = self.series(two_balls, range(7), PeriodicAxes="X", WallNormal="Y", Walls="Both")
        table = arrays(output(stage, 1))
        np.testing.assert_array_equal([table[name] for name in ("Birth", "Lifetime", "Complete")],
                                      [[0, 1], [6, 3], [0, 1]])
        np.testing.assert_allclose(table["Velocity"], [[1.5, 0, 0], [-2, -0.125, 0]], atol=1e-12)
        np.testing.assert_allclose(table["WallDistance"], [1, 1 + 0.125 * 2.5])

        paths = output(stage)
        self.assertEqual((paths.GetNumberOfPoints(), paths.GetNumberOfLines()), (11, 4))
        times = [paths.GetPointData().GetArray("Time").GetValue(n) for n in range(11)]
        self.assertEqual(times, [*range(7), *range(1, 5)])
        np.testing.assert_allclose([paths.GetPoint(n)[0] for n in range(7)],
                                   (1 + 1.5 * np.arange(7)) % 8)

        runs = []
        stage.Input.GetClientSideObject().AddObserver("StartEvent", lambda *_: runs.append(1))
        for time in (1, 4):  # the brief ball is the larger at first, and the smaller later
            surface = surface_of(output(stage, 2, time))
            np.testing.assert_array_equal(surface["TrackId"], surface["points"][:, 1] > 2)
        self.assertEqual(len(runs), 2)
        self.assertEqual(set(surface_of(output(stage, 2, 4.9))["TrackId"]), {0, 1})

        stage.TimeRange = [2, 4]
        np.testing.assert_array_equal(arrays(output(stage, 1))["Lifetime"], [2, 2])
        self.assertEqual(output(stage, 2, 6).GetNumberOfPoints(), 0)
        self.assertIn("outside TimeRange", summary(stage))

    def test_on_a_flat_grid_sites_merge_and_split_beside_a_solid(self):

        def meeting(points, t):
            small = ball(points, (3.4 + 0.25 * abs(t - 3), 2, 0), 0.5)
            solid = points[0] > 7
            return dict(f=np.where(solid, -1, np.minimum(ball(points, (2, 2, 0), 1.2), small)),
                        U=vectors(0 * small, 0, 5), Fluid=(~solid).astype(np.uint8))

        table = arrays(output(self.series(meeting, range(7), [*FACES[:2], [0.0]]), 1))
        np.testing.assert_array_equal(
            [table[name] for name in ("Birth", "Lifetime", "Merges", "Splits")],
            [[0, 0, 5], [6, 1, 1], [1, 0, 0], [1, 0, 0]])

    def test_a_site_around_the_period_has_no_velocity_along_it(self):
        stage = self.series(
            lambda points, t: dict(f=np.hypot(points[1] - 1 - 0.25 * t, points[2] - 1) - 0.3,
                                   U=vectors(1 + 0 * points[0], 0.25, 0)),
            range(3), PeriodicAxes="X")
        np.testing.assert_allclose(arrays(output(stage, 1))["Velocity"], [[np.nan, 0.25, 0]],
                                   atol=1e-12)

    def test_a_site_that_passes_an_open_end_is_not_complete(self):

        def balls(points, t):
            x, y, z = points

            def along(centre, height):
                return np.sqrt((x - centre)**2 + (y - height)**2 + (z - 1)**2)

            slow, fast = along(t - 2, 0.6), along(3 * t - 8, 2)  # the fast one touches no end
            on_wall = along(t, 4) if 3 <= t <= 6 else 9
            return dict(f=np.minimum(np.minimum(slow, fast), on_wall) - 0.4,
                        U=vectors(np.where(abs(y - 2) < 0.6, 3.0, 1.0), 0, 0))

        table = arrays(output(self.series(balls, range(13), WallNormal="Y", Walls="Both"), 1))
        np.testing.assert_array_equal([table[name] for name in ("Birth", "Lifetime", "Complete")],
                                      [[2, 3, 3], [8, 3, 2], [0, 1, 0]])

    def test_an_attached_cavity_is_one_track(self):

        def attached(points, t):
            cavity = ball(points, (2, 0, 1), 0.5 + 0.1 * np.cos(3 * t))
            return dict(f=np.minimum(cavity, ball(points, (1 + t, 3, 1), 0.6)),
                        U=vectors(1 + 0 * cavity, 0, 0))

        for step in (0.5, 1.5):
            data = output(self.series(attached, step * np.arange(5), PeriodicAxes="X"), 1)
            np.testing.assert_array_equal(arrays(data)["Lifetime"], [4 * step] * 2)
            np.testing.assert_allclose(np.sort(arrays(data)["Velocity"][:, 0]), [0, 1], atol=1e-12)

    def test_a_snapshot_of_zeros_is_named(self):

        def crashed(points, t):
            return dict(Cp=0.1 * ball(points, (1 + t, 2, 1), 0.9) * (t != 2),
                        U=vectors(1 + 0 * points[0], 0, 0))

        flow = self.series(crashed, range(5), PeriodicAxes="X", PressureLevel="Physical").Input
        threshold = pv.CavitationThreshold(flow)
        for stage in (pv.CavitationTracks(threshold),
                      pv.CavitationSweep(threshold, AverageOverTime=1)):
            with self.warns("'Cp' is all zero", "time 2", "TimeRange"):
                output(stage)
            stage.TimeRange = [3, 4]
            output(stage)

    def test_wall_units_scale_the_tracks(self):
        paths = dns_series()[:3]
        plain = tracks_of(paths)
        scaled = pv.CavitationTracks(pv.WallUnits(plain.Input, FrictionVelocity=0.05))
        found, expected = arrays(output(scaled, 1)), arrays(output(plain, 1))
        unit = values(output(plain.Input))["Viscosity"] / 0.05**2
        self.assertAlmostEqual(values(output(scaled, 1))["TimeUnit"], unit)
        for name in ("Birth", "Lifetime"):
            np.testing.assert_allclose(found[name], expected[name] / unit)
        np.testing.assert_allclose(output(scaled).GetPointData().GetArray("Time").GetRange(),
                                   [350 / unit, 351 / unit])
        self.assertAlmostEqual(found["Velocity"][0, 0], expected["Velocity"][0, 0] / 0.05)
        self.assertNotIn("MinimumCp", values(output(plain, 1)))
        self.assert_fails(pv.CavitationTracks(pv.WallUnits(plain.Input)), "FrictionVelocity")

    def test_snapshots_that_cannot_be_linked_are_named(self):
        paths = dns_series()
        with self.warns("too far apart", "more often"):
            output(tracks_of([paths[0], paths[-1]]), 1)
        gapped = tracks_of([*paths[:2], paths[-1]])
        with self.warns("times 350.5 and 356", "TimeRange"):
            output(gapped, 1)
        gapped.TimeRange = [350, 351]
        self.assertGreater(values(output(gapped, 1))["Overlap"], 0.7)
        gapped.TimeRange = [350, 350.1]
        self.assert_fails(gapped, "two time steps", "TimeRange")
        self.assert_fails(pv.CavitationTracks(pv.CouetteReader(FileName=paths)), "Threshold")
        self.assert_fails(
            pv.CavitationTracks(pv.CavitationThreshold(
                pv.CouetteReader(FileName=paths, Arrays=["Cp"]))), "Velocity")

    def test_a_series_without_sites_has_no_tracks(self):
        stage = tracks_of(dns_series()[:2], Below=-1)
        self.assertEqual(len(arrays(output(stage, 1))["Lifetime"]), 0)
        self.assertEqual(output(stage).GetNumberOfPoints(), 0)

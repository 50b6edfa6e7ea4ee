"""More jobs as a skilled user of NumPy and SciPy would write them. Arrays are indexed [k, j, i]."""
import numpy as np
from scipy import fft, ndimage, signal

from nek_cases import lagrange

import nek_format
import numpy_peers


def mean(first, second):
    return np.einsum("kji,kji->k", first, second) / first[0].size


def fluctuation(field):
    return field - field.mean(axis=(1, 2), keepdims=True)


def read_snapshot(path, cells, real):
    """Sunfluidh's fields, swapped, centred and without ghosts."""
    shape = (4, *(n + 2 for n in cells[::-1]))
    stored = np.dtype(real).newbyteorder(">")
    u, v, w, p = np.fromfile(path, stored, offset=path.stat().st_size -
                             stored.itemsize * np.prod(shape)).astype(real).reshape(shape)
    inner, below = slice(1, -1), slice(0, -2)
    velocity = np.stack([u[inner, inner, inner] + u[inner, inner, below],
                         v[inner, inner, inner] + v[inner, below, inner],
                         w[inner, inner, inner] + w[below, inner, inner]], axis=-1)
    velocity *= 0.5
    return velocity, p[inner, inner, inner].copy()


def read_grid(paths):
    """The size of every cell along each axis, and its ratio to its neighbours'."""
    sizes = [np.diff(np.loadtxt(path)[:, 1], prepend=0) for path in paths]
    steps = [np.pad(np.maximum(s[1:] / s[:-1], s[:-1] / s[1:]), 1, constant_values=1)
             for s in sizes]
    return [np.stack(np.broadcast_arrays(*np.ix_(*lines[::-1])[::-1]), -1)
            for lines in (sizes, [np.maximum(step[1:], step[:-1]) for step in steps])]


def nek_step(path, all_edges, nodes, lines):
    """A job that reads a step and evaluates it on `lines`, by three products of matrices.

    Its weights are made once, and it knows that the elements are in order and not turned.
    """
    weights = []
    for edges, line in zip(all_edges, lines):
        layer = np.searchsorted(edges, line) - 1
        places = 2 * (line - edges[layer]) / np.diff(edges)[layer] - 1
        matrix = lagrange(nek_format.lobatto(nodes), places).astype(np.float32)
        weights.append([matrix[layer == n] for n in range(len(edges) - 1)])
    ex, ey, ez = map(len, weights)
    along_x, along_z = np.ascontiguousarray(weights[0][0].T), weights[2][0]

    def job():
        results, offset = [], 136 + 4 * ex * ey * ez
        for components in (3, 1):
            values = np.fromfile(path, np.float32, ex * ey * ez * components * nodes**3,
                                 offset=offset)
            offset += values.nbytes
            values = (values.reshape(-1, nodes) @ along_x).reshape(ez, ey, ex, components, nodes,
                                                                   nodes, -1)
            rows = values.transpose(1, 0, 4, 5, 2, 6, 3).reshape(ey, ez * nodes, nodes, -1)
            planes = np.concatenate([matrix @ row for matrix, row in zip(weights[1], rows)], axis=1)
            result = along_z @ planes.reshape(ez, nodes, -1)
            results.append(result.reshape(*map(len, lines[::-1]), components))
        return results

    return job


def wall_shear(vectors, cp, spacing, viscosity):
    """Both walls as surfaces of quadrilaterals. On them the stress by a parabola through the wall,
    the friction velocity, the first y+, the pressure and the normal; and the means along them."""
    (dx, dy, z), (ny, nx), walls = spacing, cp.shape[1:], []
    for rows, side in (([0, 1], -1), ([-1, -2], 1)):
        a, b = np.abs(z[rows] - (1 + side)).tolist()
        near, far = vectors[rows] - np.array([side, 0, 0], vectors.dtype)
        stress = near * (viscosity * b / (a * (b - a))) - far * (viscosity * a / (b * (b - a)))
        size = np.sqrt(np.einsum("jic,jic->ji", stress, stress))
        friction, pressure = np.sqrt(size), (cp[rows[0]] * b - cp[rows[1]] * a) / (b - a)
        points = np.full((ny + 1, nx + 1, 3), 1.0 + side)
        points[..., 0], points[..., 1] = dx * np.arange(nx + 1), dy * np.arange(ny + 1)[:, None]
        first = np.arange((ny + 1) * (nx + 1)).reshape(ny + 1, nx + 1)[:-1, :-1]
        corners = np.stack([first + step for step in (0, 1, nx + 2, nx + 1)], axis=-1)
        walls.append((points, corners, np.tile([0.0, 0, -side], (first.size, 1)), stress, friction,
                      friction * (a / viscosity), pressure, size.mean(), stress.mean(axis=0),
                      pressure.mean(axis=0)))
    return walls


def wall_units(vectors, cp, spacing, viscosity):
    z = spacing[2]
    friction = float(np.sqrt(viscosity * (vectors[0, ..., 0].mean() + 1) / z[0]))
    z = z[:, None, None]
    return (vectors / friction, (vectors[..., 0] * np.sign(1 - z) + 1) / friction,
            cp / (2 * friction**2), np.minimum(z, 2 - z) * friction / viscosity + np.zeros_like(cp))


def rough_wall_units(velocity, pressure, solid, step, viscosity):
    """By first-order slopes, and distances between centres that do not wrap around."""
    closed = np.pad(solid, ((0, 0), (1, 1), (0, 0)), constant_values=True)
    drag = 0.0
    for axis in range(3):
        for side in (1, -1):
            faces = ~solid & np.roll(closed, side, axis)[:, 1:-1]
            drag += (-side * step**2 * pressure[faces].sum() if axis == 2 else
                     2 * viscosity * step * velocity[faces, 0].sum())
    friction = float(np.sqrt(drag / (2 * solid[:, 0].size * step**2)))
    distance = ndimage.distance_transform_edt(~closed, step)[:, 1:-1]
    return (distance * (friction / viscosity), velocity[..., 0] / friction, velocity / friction,
            pressure / friction**2)


def budgets(velocity, cp, spacing, viscosity):
    """The usual profiles, and the budgets of uu, vv, ww and uv from the same gradient."""

    def slope(profile):
        return np.gradient(profile, spacing[2])

    a = numpy_peers.gradient(velocity, spacing)
    usual = numpy_peers.profiles(velocity, cp, spacing, viscosity, a)
    *u, p = map(fluctuation, (*velocity, cp))
    shear = [row[2].mean(axis=(1, 2)) for row in a]
    for row, along in zip(a, shear):
        row[2] -= along[:, None, None]
    stress = usual[0]
    return usual, [(-stress[2][i] * shear[j] - stress[2][j] * shear[i],
                    2 * viscosity * sum(map(mean, a[i], a[j])),
                    (mean(p, a[i][j]) + mean(p, a[j][i])) / 2, -slope(mean(u[i] * u[j], u[2])),
                    -slope(mean(p, u[j])) * (1 + (j == 2)) / 2 if i == 2 else 0,
                    viscosity * slope(slope(stress[i][j])))
                   for i, j in ((0, 0), (2, 2), (1, 1), (2, 0))]


def add_to_sums(path, profiles):
    def rows_of(part):
        return [part] if isinstance(part, np.ndarray) else sum(map(rows_of, part), [])

    before = np.load(path)["sums"] if path.exists() else 0
    np.savez(path, sums=before + np.array(rows_of(profiles)))


def favre_profiles(velocity, rho, mu, p, axes):
    """Favre stresses, the viscous stress, higher moments and vorticity, between walls along y."""

    def average(*fields):
        return np.einsum(",".join(["kji"] * len(fields)) + "->j", *fields) / rho[:, 0].size

    def slope(field, axis):
        return np.gradient(field, axes[axis] if axis == 1 else axes[axis][1], axis=2 - axis)

    def prime(field):
        return field - average(field)[:, None]

    density = average(rho)
    second = [part - (average(rho, part) / density)[:, None] for part in velocity]
    stresses = [average(rho, second[a], second[b]) for a in range(3) for b in range(a + 1)]
    g = {(a, b): slope(velocity[a], b) for a in range(3) for b in range(3) if a != b}
    viscous = average(mu, g[0, 1]) + average(mu, g[1, 0])
    curls = [prime(g[a, b] - g[b, a]) for a, b in ((0, 1), (1, 2), (2, 0))]
    moments = []
    for part in map(prime, velocity):
        square = part * part
        moments += [average(square), average(square, part), average(square, square)]
    return stresses, average(mu), viscous, moments, [average(f, f) for f in (*curls, prime(p))]


def ring_profiles(velocity, turn, rings):
    """The means and the moments up to the fourth, with the rings and their frames at hand."""
    across = (velocity[:, 1] + 1j * velocity[:, 2]) * turn
    counts = np.bincount(rings)
    parts = [part - (np.bincount(rings, part) / counts)[rings]
             for part in (velocity[:, 0], across.real, across.imag)]
    for n, part in enumerate(parts):
        square = part * part
        for product in (square, square * part, square * square, part * parts[n - 1],
                        square * parts[1]):
            np.bincount(rings, product)


def report(velocity, spacing, viscosity):
    """The dissipation, the divergence, the total stress, and the spectra along both directions."""
    u = [fluctuation(part) for part in velocity]
    a = numpy_peers.gradient(u, spacing)
    divergence = a[0][0] + a[1][1] + a[2][2]
    stress = viscosity * np.gradient(velocity[0].mean(axis=(1, 2)), spacing[2]) - mean(u[0], u[2])
    spectra = [np.einsum(f"kji,kji->k{'ji'[axis - 1]}", modes, modes.conj()).real
               for part in u for axis in (1, 2) for modes in [fft.rfft(part, axis=axis, workers=2)]]
    return (viscosity * sum(mean(d, d) for row in a for d in row), mean(divergence, divergence),
            stress, spectra, [fft.irfft(spectrum) for spectrum in spectra])


def quadrants(u, v):
    u, v = fluctuation(u), fluctuation(v)
    bins = (4 * np.arange(len(u))[:, None, None] + (u < 0) + 2 * (v < 0)).ravel()
    return np.bincount(bins), np.bincount(bins, (u * v).ravel())


def r_and_q(velocity, spacing):
    (a, b, c), (d, e, f), (g, h, i) = numpy_peers.gradient(velocity, spacing)
    minors = e * i - f * h, d * i - f * g, d * h - e * g
    return (b * minors[1] - a * minors[0] - c * minors[2], a * (e + i) + minors[0] - b * d - c * g)


def joint_pdf(x, y, z_faces):
    weights = np.repeat(np.diff(z_faces), x[0].size)
    return np.histogram2d(x.ravel(), y.ravel(), 100, weights=weights)


def cavitation(cp, z_faces):
    """The three arrays, the lowest Cp, the cavitating fraction, and the level of the pressure."""
    margin = cp + 0.01568
    flags = margin < 0
    planes = [np.count_nonzero(plane) for plane in flags], cp.sum(axis=(1, 2))
    return cp + 0.01432, margin, flags, cp.min(), np.average(planes, 1, np.diff(z_faces))


def fractions(cp, z_faces, thresholds):
    """The cavitating fraction at thresholds in any order and spacing."""
    counts = [np.sort(plane[plane < thresholds.max()]).searchsorted(thresholds) for plane in cp]
    return np.average(counts, axis=0, weights=np.diff(z_faces)) / cp[0].size


def sweep_with_sites(cp, z_faces, thresholds):
    """The sites are not joined across periodic ends."""
    return fractions(cp, z_faces, thresholds), [ndimage.label(cp < t)[1] for t in thresholds]


def tracks(steps, faces, time_step, below):
    """Each step's sites, carried with their mean velocity, and their overlaps with the next's."""
    widths, links, carried = [np.diff(axis) for axis in faces], [], None
    for fields in steps:
        labels, count = ndimage.label(fields["p"] < below)
        if carried:
            sites, places, volumes = carried
            pairs, where = np.unique(sites * (count + 1) + labels[places], return_inverse=True)
            links.append((pairs, np.bincount(where, volumes)))
        cells = np.nonzero(labels)
        sites, velocity = labels[cells] - 1, fields["U"][cells]
        volumes = widths[2][cells[0]] * widths[1][cells[1]] * widths[0][cells[2]]
        totals, places = np.bincount(sites, volumes), []
        for axis, index in zip((2, 1, 0), cells):
            centre = faces[axis][index] + widths[axis][index] / 2
            speed = np.bincount(sites, volumes * velocity[:, axis]) / totals
            links.append(np.bincount(sites, volumes * centre) / totals)
            places.append((faces[axis].searchsorted(centre + time_step * speed[sites]) - 1)
                          % len(widths[axis]))
        carried = sites, tuple(places), volumes
    return links


def frequency_spectrum(snapshots, z_faces):
    """The volume mean of Welch's density, and the wave at its peak."""
    series = np.stack(snapshots)
    with fft.set_workers(2):
        frequencies, density = signal.welch(series, nperseg=len(series), axis=0)
    density = np.average(density.mean(axis=(2, 3)), axis=1, weights=np.diff(z_faces))
    phases = 2 * np.pi * frequencies[density.sum(axis=1).argmax()] * np.arange(len(series))
    fit = np.linalg.pinv(np.stack([np.cos(phases), np.sin(phases), np.ones(len(series))], 1))
    cosine, sine, _ = np.tensordot(fit.astype(series.dtype), series, 1)
    return density, np.hypot(cosine, sine), np.arctan2(-sine, cosine)


def pod(snapshots, z_faces, modes=10):
    """The method of snapshots, with the fields of the first modes."""
    rows = np.stack(snapshots)
    roots = np.sqrt(np.diff(z_faces)).astype(rows.dtype)[:, None, None, None]
    rows *= roots
    rows -= rows.mean(axis=0)
    flat = rows.reshape(len(rows), -1)
    energies, vectors = np.linalg.eigh(flat @ flat.T)
    fields = np.ascontiguousarray(vectors[:, -modes:].T) @ flat
    return energies, fields.reshape(modes, *rows.shape[1:]) / roots

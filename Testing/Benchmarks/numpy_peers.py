"""What a competent NumPy script does for each job. Arrays are indexed [k, j, i]."""
import numpy as np
import scipy.fft
import scipy.interpolate


def read_vel(path, cells):
    stored = [n + 2 for n in cells[::-1]]
    count = np.prod(stored)

    def slot(n):
        return np.fromfile(path, count=count, offset=8 * count * n).reshape(stored)[1:-1, 1:-1,
                                                                                    1:-1]

    return [slot(n) for n in range(3)], 2 * slot(6)


def gradient(velocity, spacing):
    """a[i][j] is du_i/dx_j, at order 2. `spacing` is dx, dy and the z of each plane."""
    return [[np.gradient(u, step, axis=2 - axis) for axis, step in enumerate(spacing)]
            for u in velocity]


def spectral_gradient(velocity, spacing):
    """The same with Fourier series in x and y, on two threads."""

    def fourier(u, axis):
        count = u.shape[2 - axis]
        factors = 2j * np.pi * scipy.fft.rfftfreq(count, spacing[axis])
        factors[(count + 1) // 2:] = 0
        modes = scipy.fft.rfft(u, axis=2 - axis, workers=2)
        modes *= factors[:, None] if axis else factors
        return scipy.fft.irfft(modes, count, axis=2 - axis, workers=2, overwrite_x=True)

    return [[fourier(u, 0), fourier(u, 1), np.gradient(u, spacing[2], axis=0)] for u in velocity]


def spectra(velocity, cp):
    """uu, vv, ww, uv and pp along x, at each height."""
    u, w, v, p = (np.fft.rfft(c) for c in (*velocity, cp))
    return [(a * b.conj()).real.mean(axis=1) for a, b in ((u, u), (v, v), (w, w), (u, v), (p, p))]


def q_criterion(a):
    return a[0][0] * a[1][1] + a[1][1] * a[2][2] + a[2][2] * a[0][0] - a[0][1] * a[1][0] - a[1][
        2] * a[2][1] - a[2][0] * a[0][2]


def lambda2(a):
    tensor = np.empty(a[0][0].shape + (3, 3))
    for i in range(3):
        for j in range(i + 1):
            tensor[..., i, j] = sum(a[i][k] * a[k][j] + a[j][k] * a[k][i] for k in range(3)) / 2
    return np.linalg.eigvalsh(tensor)[..., 1]


def profiles(velocity, cp, spacing, viscosity, a=None):
    """Stresses, higher moments, vorticity and the budget of k."""

    def mean(first, second):
        return np.einsum("kji,kji->k", first, second) / first[0].size

    def fluctuation(field):
        return field - field.mean(axis=(1, 2), keepdims=True)

    z = spacing[2]
    u, p = [fluctuation(c) for c in velocity], fluctuation(cp)
    a = a or gradient(velocity, spacing)
    slopes = [row[2].mean(axis=(1, 2)) for row in a]
    a = [[row[0], row[1], fluctuation(row[2])] for row in a]
    squares = [c * c for c in u]
    stress = [[mean(u[i], u[j]) for j in range(i + 1)] for i in range(3)]
    energy = (stress[0][0] + stress[1][1] + stress[2][2]) / 2
    curl = [a[2][1] - a[1][2], a[0][2] - a[2][0], a[1][0] - a[0][1]]
    return (stress, [
        (mean(s, c), mean(s, s)) for s, c in zip(squares, u)
    ], [mean(c, c) for c in curl], mean(p, p), -sum(stress[2][i] * slopes[i] for i in range(3)),
            viscosity * sum(mean(d, d) for row in a
                            for d in row), -np.gradient(sum(mean(s, u[2]) for s in squares) / 2, z),
            -np.gradient(mean(p, u[2]) / 2, z), viscosity * np.gradient(np.gradient(energy, z), z))


def averages(velocity, cp, spacing, viscosity):
    """Means, stresses and dissipation at each height, and the fluctuating fields."""
    means = [field.mean(axis=(1, 2), keepdims=True) for field in (*velocity, cp)]
    *u, p = [field - mean for field, mean in zip((*velocity, cp), means)]
    a = gradient(u, spacing)
    strains = [(a[i][j] + a[j][i]) * np.sqrt(0.5) if j < i else a[i][i] for i in range(3)
               for j in range(i + 1)]
    pairs = [(u[i], u[j]) for i in range(3) for j in range(i + 1)] + [(s, s) for s in (p, *strains)]
    sums = [np.einsum("kji,kji->k", *pair) / p[0].size for pair in pairs]
    return means, sums[:7], 2 * viscosity * sum(sums[7:]), np.stack(u, axis=-1), p


def sweep(cp, z_faces):
    """The cavitating fraction at 101 thresholds."""
    span = cp.min(), 0
    counts = [np.histogram(plane, 101, span)[0] for plane in cp]
    return np.cumsum(np.average(counts, axis=0, weights=np.diff(z_faces))) / cp[0].size


def mixing_layer(u, x, z):
    """On a cubic through each station's profile: the thicknesses and the centre, their growth, and
    the similarity profile with its scatter."""
    mean = u.mean(axis=1, dtype=float)
    scaled = (mean - mean[0]) / (mean[-1] - mean[0])
    spline = scipy.interpolate.CubicSpline(z, scaled)
    stations, steps = np.arange(len(x)), np.diff(z)

    def cubic(piece, offset):
        a, b, c, d = spline.c[:, piece, stations]
        return ((a * offset + b) * offset + c) * offset + d, (3 * a * offset + 2 * b) * offset + c

    nodes, weights = np.polynomial.legendre.leggauss(3)
    inner = spline((z[:-1, None] + steps[:, None] * (1 + nodes) / 2).ravel())
    momentum = np.outer(steps / 2, weights).ravel() @ (inner * (1 - inner))
    piece = (np.diff(scaled, axis=0) / steps[:, None]).argmax(axis=0)
    a, b = spline.c[:2, piece, stations]
    thickness = 1 / cubic(piece, np.clip(-b / (3 * a), 0, steps[piece]))[1]
    piece = (scaled > 0.5).argmax(axis=0) - 1
    offset = steps[piece] / 2
    for _ in range(4):
        value, slope = cubic(piece, offset)
        offset -= (value - 0.5) / slope
    centre = z[piece] + offset
    places = centre + np.linspace(-1.5, 1.5, 151)[:, None] * thickness
    piece = np.clip(np.searchsorted(z, places) - 1, 0, len(z) - 2)
    similar = cubic(piece, places - z[piece])[0]
    growth = np.polyfit(x, np.transpose([thickness, momentum]), 1)[0]
    return momentum, thickness, centre, growth, similar.mean(axis=1), similar.std(axis=1)


def van_driest(count):
    y = np.geomspace(0.1, 1000, count)
    slope = 2 / (1 + np.sqrt(1 + (0.8 * y * (1 - np.exp(-y / 26)))**2))
    return np.cumsum(slope * np.gradient(y))


def whole_job(path, cells, spacing, z_faces, viscosity):
    """The arrays and numbers of the three filters at their defaults, and the profiles."""
    velocity, cp = read_vel(path, cells)
    a = gradient(velocity, spacing)
    xx, yy, zz = a[0][0], a[1][1], a[2][2]
    xy, yz, xz = (a[0][1] + a[1][0]) / 2, (a[1][2] + a[2][1]) / 2, (a[0][2] + a[2][0]) / 2
    minor = yy * zz - yz * yz
    second = minor + xx * (yy + zz) - xy * xy - xz * xz
    third = xx * minor - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
    q = q_criterion(a)
    margin = cp + 0.01568
    fraction = np.average((margin < 0).mean(axis=(1, 2)), weights=np.diff(z_faces))
    z = spacing[2][:, None, None]
    friction = np.sqrt(viscosity * (velocity[0][0].mean() + 1) / z[0, 0, 0])
    time = viscosity / friction**2
    plus = (np.stack(velocity, axis=-1) / friction, (velocity[0] * np.sign(1 - z) + 1) / friction,
            cp / (2 * friction**2), np.minimum(z, 2 - z) * friction / viscosity + np.zeros_like(cp),
            q * time**2, second * time**2, third * time**3)
    return cp + 0.01432, fraction, plus, profiles(velocity, cp, spacing, viscosity, a)

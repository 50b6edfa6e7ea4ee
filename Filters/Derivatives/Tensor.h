#pragma once

// The algebra of one 3 x 3 tensor, free of branches and library calls so that loops over it
// vectorise. The tensors have named members because compilers keep arrays out of registers.

#include <cmath>
#include <cstdint>
#include <cstring>

namespace wallflow
{
/// Rounding bound: eigenvalues of a scaled tensor that are closer than this are equal.
constexpr double LeastEigenvalueGap = 1e-14;

struct Triple
{
  double X, Y, Z;
};

struct Tensor
{
  double XX, XY, XZ, YX, YY, YZ, ZX, ZY, ZZ;
};

struct Symmetric
{
  double XX, YY, ZZ, XY, YZ, XZ;
};

template <typename Matrix>
inline double Trace(const Matrix& a)
{
  return a.XX + a.YY + a.ZZ;
}

inline Symmetric SymmetricPart(const Tensor& a)
{
  return { a.XX, a.YY, a.ZZ, (a.XY + a.YX) / 2, (a.YZ + a.ZY) / 2, (a.XZ + a.ZX) / 2 };
}

inline Triple Curl(const Tensor& a)
{
  return { a.ZY - a.YZ, a.XZ - a.ZX, a.YX - a.XY };
}

/// alpha a + beta b + gamma I
inline Symmetric Mix(
  double alpha, const Symmetric& a, double beta, const Symmetric& b, double gamma)
{
  return { alpha * a.XX + beta * b.XX + gamma, alpha * a.YY + beta * b.YY + gamma,
    alpha * a.ZZ + beta * b.ZZ + gamma, alpha * a.XY + beta * b.XY, alpha * a.YZ + beta * b.YZ,
    alpha * a.XZ + beta * b.XZ };
}

inline Symmetric Scaled(const Symmetric& s, double factor)
{
  return { factor * s.XX, factor * s.YY, factor * s.ZZ, factor * s.XY, factor * s.YZ,
    factor * s.XZ };
}

inline Symmetric Shifted(const Symmetric& s, double shift)
{
  return { s.XX + shift, s.YY + shift, s.ZZ + shift, s.XY, s.YZ, s.XZ };
}

/// S_ij S_ij
inline double SquaredNorm(const Symmetric& s)
{
  return s.XX * s.XX + s.YY * s.YY + s.ZZ * s.ZZ + 2 * (s.XY * s.XY + s.YZ * s.YZ + s.XZ * s.XZ);
}

inline double SquaredNorm(const Triple& v)
{
  return v.X * v.X + v.Y * v.Y + v.Z * v.Z;
}

inline Symmetric Adjugate(const Symmetric& s)
{
  return { s.YY * s.ZZ - s.YZ * s.YZ, s.XX * s.ZZ - s.XZ * s.XZ, s.XX * s.YY - s.XY * s.XY,
    s.YZ * s.XZ - s.XY * s.ZZ, s.XY * s.XZ - s.YZ * s.XX, s.XY * s.YZ - s.XZ * s.YY };
}

inline double Determinant(const Symmetric& s)
{
  const Symmetric adjugate = Adjugate(s);
  return s.XX * adjugate.XX + s.XY * adjugate.XY + s.XZ * adjugate.XZ;
}

inline double Determinant(const Tensor& a)
{
  return a.XX * (a.YY * a.ZZ - a.YZ * a.ZY) - a.XY * (a.YX * a.ZZ - a.YZ * a.ZX) +
    a.XZ * (a.YX * a.ZY - a.YY * a.ZX);
}

/// (tr(A)^2 - A_ij A_ji) / 2
inline double SecondInvariant(const Tensor& a)
{
  return a.XX * a.YY + a.YY * a.ZZ + a.ZZ * a.XX - a.XY * a.YX - a.YZ * a.ZY - a.ZX * a.XZ;
}

/// S S + W W, which is the symmetric part of A A.
inline Symmetric SymmetricSquare(const Tensor& a)
{
  const double xy = a.XY * a.YX;
  const double yz = a.YZ * a.ZY;
  const double xz = a.XZ * a.ZX;
  return { a.XX * a.XX + xy + xz, a.YY * a.YY + xy + yz, a.ZZ * a.ZZ + xz + yz,
    ((a.XX + a.YY) * (a.XY + a.YX) + a.XZ * a.ZY + a.YZ * a.ZX) / 2,
    ((a.YY + a.ZZ) * (a.YZ + a.ZY) + a.YX * a.XZ + a.ZX * a.XY) / 2,
    ((a.XX + a.ZZ) * (a.XZ + a.ZX) + a.XY * a.YZ + a.ZY * a.YX) / 2 };
}

/**
 * The eigenvalues of a symmetric tensor, exact to rounding also where they are equal.
 *
 * The characteristic cubic loses half the digits of two close roots, but not of the third. So only
 * the most isolated eigenvalue comes from the cubic. Removing its eigenspace leaves a tensor whose
 * norm is the gap between the other two: a sum of squares, without cancellation.
 */
class Eigensystem
{
public:
  explicit Eigensystem(const Symmetric& s)
    : Mean(Trace(s) * (1.0 / 3))
  {
    const Symmetric deviator = Shifted(s, -this->Mean);
    this->Scale = std::sqrt(SquaredNorm(deviator) * (1.0 / 6));
    const Symmetric unit = Scaled(deviator, this->Scale > 0 ? 1 / this->Scale : 0);

    // The root of x^3 - 3 x = d between sqrt(3) and 2: a cubic fit, then Newton's method.
    const double determinant = Determinant(unit);
    const double d = std::abs(determinant);
    double x = 1.7320508 + d * (0.1666667 + d * (-0.0212603 + d * 0.00245715));
    x = (2 * x * x * x + d) / (3 * x * x - 3);
    x = (2 * x * x * x + d) / (3 * x * x - 3);
    const double inverseSlope = 1 / (3 * x * x - 3);
    x -= (x * (x * x - 3) - d) * inverseSlope;
    this->Isolated = determinant < 0 ? -x : x;

    this->Projector = Scaled(Adjugate(Shifted(unit, -this->Isolated)), inverseSlope);
    this->Rest = Mix(1, unit, -1.5 * this->Isolated, this->Projector, this->Isolated / 2);
    this->HalfGap = std::sqrt(SquaredNorm(this->Rest) / 2);
  }

  /// Largest first.
  Triple Values() const
  {
    const double alone = this->Mean + this->Scale * this->Isolated;
    const double upper = this->Mean + this->Scale * (this->HalfGap - this->Isolated / 2);
    const double lower = this->Mean - this->Scale * (this->HalfGap + this->Isolated / 2);
    const bool largest = this->Isolated > 0;
    return { largest ? alone : upper, largest ? upper : lower, largest ? lower : alone };
  }

  /// The unit eigenvector of the largest eigenvalue, with its largest component positive.
  Triple LeadingVector() const
  {
    const bool largest = this->Isolated > 0;
    const double gap = this->HalfGap > LeastEigenvalueGap ? this->HalfGap : LeastEigenvalueGap;
    const Symmetric& p = this->Projector;
    const Symmetric m = Mix(largest ? 0 : 1, this->Rest, largest ? 1 : -gap, p, largest ? 0 : gap);
    const bool first = (m.XX >= m.YY) & (m.XX >= m.ZZ);
    const bool second = m.YY >= m.ZZ;
    const Triple c{ first ? m.XX : (second ? m.XY : m.XZ), first ? m.XY : (second ? m.YY : m.YZ),
      first ? m.XZ : (second ? m.YZ : m.ZZ) };
    // With a tiny gap, rounding leaks the isolated direction into that column.
    const double leak = largest ? 0 : 1;
    const Triple v{ c.X - leak * (p.XX * c.X + p.XY * c.Y + p.XZ * c.Z),
      c.Y - leak * (p.XY * c.X + p.YY * c.Y + p.YZ * c.Z),
      c.Z - leak * (p.XZ * c.X + p.YZ * c.Y + p.ZZ * c.Z) };
    const double inverse = 1 / std::sqrt(SquaredNorm(v));
    return { v.X * inverse, v.Y * inverse, v.Z * inverse };
  }

private:
  double Mean;
  double Scale;
  double Isolated;
  double HalfGap;
  Symmetric Projector;
  Symmetric Rest;
};

/// For x from 0 up, to rounding. A third of the exponent starts Halley's method.
inline double CubeRoot(double x)
{
  std::uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof(x));
  bits = (bits >> 2) + (bits >> 4);
  bits += bits >> 4;
  bits += bits >> 8;
  bits += (bits >> 16) + 0x2A9F789300000000;
  double root = 0;
  std::memcpy(&root, &bits, sizeof(x));
#pragma GCC unroll 3
  for (int step = 0; step < 3; ++step)
  {
    const double cube = root * root * root;
    root *= (cube + 2 * x) / (2 * cube + x);
  }
  return root;
}

/// The imaginary part of a tensor's complex eigenvalues, or 0, by Cardano's formula.
inline double ImaginaryPart(Tensor a)
{
  const double mean = Trace(a) * (1.0 / 3);
  a.XX -= mean;
  a.YY -= mean;
  a.ZZ -= mean;
  const double p = SecondInvariant(a) * (1.0 / 3);
  const double q = std::abs(Determinant(a)) / 2;
  const double discriminant = q * q + p * p * p;
  const double root = std::sqrt(discriminant > 0 ? discriminant : 1);
  const double first = CubeRoot(q + root);
  const double second = -p / first;
  const double imaginary = std::sqrt(3.0) * root / (first * first - p + second * second);
  return discriminant > 0 ? imaginary : 0 * discriminant; // which passes NaN on
}
}

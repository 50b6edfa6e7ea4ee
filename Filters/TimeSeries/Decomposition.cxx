#include "Filters/TimeSeries/Decomposition.h"

#include <vtk_eigen.h>
#include VTK_EIGEN(Cholesky)
#include VTK_EIGEN(Eigenvalues)
#include VTK_EIGEN(SVD)

namespace wallflow
{
namespace
{
using Eigen::MatrixXcd;
using Eigen::MatrixXd;
using Eigen::VectorXcd;
using Eigen::VectorXd;
using Complex = std::complex<double>;

/// Rounding bound: of an eigenvalue of the products, as a share of their sum.
constexpr double EigenvalueRounding = 1e-13;
/// Rounding bound: a mode that is gone to this share after one step has no rate.
constexpr double LeastMultiplier = 1e-10;
/// Judgements: delays are tried if the modes miss more than this share of the variance, and taken
/// if they leave less than this share of what was missed. The last serves four standing harmonics.
constexpr double CloseFit = 1e-4;
constexpr double GainOfDelays = 0.01;
constexpr std::array<Index, 3> DelaysToTry{ 1, 3, 7 };

/// The fluctuations in an orthonormal basis: fluctuation n has the coordinates Sizes[k] Shapes(n,
/// k).
struct Basis
{
  explicit Basis(const SnapshotProducts& products)
  {
    const Index count = Length(products.WithMean);
    const MatrixXd matrix =
      Eigen::Map<const MatrixXd>(products.OfFluctuations.data(), count, count);
    const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
    if (solver.info() != Eigen::Success)
    {
      Fail("The eigenvalues of the snapshots' products did not converge.");
    }
    this->Noise = std::sqrt(std::max(products.Rounding, EigenvalueRounding * matrix.trace()));
    const Index rank = (solver.eigenvalues().array() > this->Noise * this->Noise).count();
    this->Sizes = solver.eigenvalues().tail(rank).reverse().cwiseSqrt();
    this->Shapes = solver.eigenvectors().rightCols(rank).rowwise().reverse();
  }

  VectorXd Sizes;
  MatrixXd Shapes;
  double Noise;
};

std::vector<double> ListOf(const VectorXd& values)
{
  return { values.data(), values.data() + values.size() };
}

/// Whole snapshots as columns. The last row is for the part of the mean that no fluctuation has.
MatrixXd SnapshotsIn(const Basis& basis, const SnapshotProducts& products)
{
  const Index rank = basis.Sizes.size();
  const Index count = basis.Shapes.rows();
  MatrixXd snapshots(rank + 1, count);
  double rest = products.MeanSquare;
  for (Index k = 0; k < rank; ++k)
  {
    const double mean =
      basis.Shapes.col(k).dot(Eigen::Map<const VectorXd>(products.WithMean.data(), count)) /
      basis.Sizes[k];
    snapshots.row(k) = basis.Sizes[k] * basis.Shapes.col(k).transpose().array() + mean;
    rest -= mean * mean;
  }
  snapshots.row(rank).setConstant(std::sqrt(std::max(rest, 0.0)));
  return snapshots;
}

/// DMD of small snapshots at even times.
struct Fit
{
  Fit(const MatrixXd& snapshots, Index delays, Index rank, double noise)
    : Delays(delays)
  {
    this->FindModes(snapshots, rank, noise);
    this->FindAmplitudes(snapshots);
  }

  void FindModes(const MatrixXd& snapshots, Index rank, double noise)
  {
    const Index size = snapshots.rows();
    const Index pairs = snapshots.cols() - 1 - this->Delays;
    MatrixXd stacked(size * (this->Delays + 1), pairs + 1);
    for (Index delay = 0; delay <= this->Delays; ++delay)
    {
      stacked.middleRows(delay * size, size) = snapshots.middleCols(delay, pairs + 1);
    }
    const Eigen::BDCSVD<MatrixXd> svd(
      MatrixXd(stacked.leftCols(pairs)), Eigen::ComputeThinU | Eigen::ComputeThinV);
    const Index most = (svd.singularValues().array() > noise).count();
    this->Rank = rank > 0 ? std::min(rank, most) : most;
    if (this->Rank == 0)
    {
      Fail("DMD needs more than zeros before the last snapshot.");
    }
    // Sums of the later snapshots with these factors are the images of the singular vectors.
    MatrixXd factors = MatrixXd::Zero(snapshots.cols(), this->Rank);
    factors.middleRows(1, pairs) = svd.matrixV().leftCols(this->Rank) *
      svd.singularValues().head(this->Rank).cwiseInverse().asDiagonal();
    const MatrixXd images =
      MatrixXd(stacked.rightCols(pairs)) * MatrixXd(factors.middleRows(1, pairs));
    const Eigen::EigenSolver<MatrixXd> solver(
      MatrixXd(MatrixXd(svd.matrixU().leftCols(this->Rank).transpose()) * images));
    if (solver.info() != Eigen::Success)
    {
      Fail("The eigenvalues of DMD did not converge. Set a lower Rank.");
    }
    this->Multipliers = solver.eigenvalues();
    this->Factors = MatrixXcd(factors.cast<Complex>()) * solver.eigenvectors();
    this->Shapes = MatrixXcd(snapshots.cast<Complex>()) * this->Factors;
    for (Index k = 0; k < this->Rank; ++k)
    {
      const double length = this->Shapes.col(k).norm();
      const double scale =
        std::abs(this->Multipliers[k]) > LeastMultiplier && length > 0 ? 1 / length : 0;
      this->Factors.col(k) *= scale;
      this->Shapes.col(k) *= scale;
    }
  }

  void FindAmplitudes(const MatrixXd& snapshots)
  {
    const Index count = snapshots.cols();
    MatrixXcd powers(this->Rank, count);
    for (Index k = 0; k < this->Rank; ++k)
    {
      // Each is 1 at its largest, so that none overflows.
      const Complex multiplier = this->Multipliers[k];
      const bool grows = std::abs(multiplier) > 1;
      Complex power = 1;
      for (Index n = 0; n < count; ++n, power *= grows ? 1.0 / multiplier : multiplier)
      {
        powers(k, grows ? count - 1 - n : n) = power;
      }
    }
    const MatrixXcd whole = snapshots.cast<Complex>();
    const MatrixXcd adjoint = this->Shapes.adjoint();
    const MatrixXcd normal =
      MatrixXcd(adjoint * this->Shapes)
        .cwiseProduct(MatrixXcd(MatrixXcd(powers.conjugate()) * MatrixXcd(powers.transpose())));
    const VectorXcd right =
      MatrixXcd(adjoint * whole).cwiseProduct(powers.conjugate()).rowwise().sum();
    const VectorXcd amplitudes = normal.ldlt().solve(right);
    this->Coefficients = amplitudes.asDiagonal() * powers;
    this->Residual = (MatrixXcd(this->Shapes * this->Coefficients) - whole).squaredNorm() /
      static_cast<double>(count);
  }

  Index Delays;
  Index Rank = 0;
  VectorXcd Multipliers;
  MatrixXcd Factors; ///< of each snapshot in each mode
  MatrixXcd Shapes;
  MatrixXcd Coefficients;
  double Residual = 0;
};

/// Mode k with its conjugate, turned so that its first coefficient is positive. `resampling` leads
/// from the stored snapshots to the even ones.
FlowMode ModeOf(const Fit& fit, Index k, const MatrixXd& resampling, double step)
{
  const Complex multiplier = fit.Multipliers[k];
  const bool pair = multiplier.imag() > 0;
  const Complex first = fit.Coefficients(k, 0);
  const Complex turn = pair ? std::polar(1.0, std::arg(first)) : (first.real() < 0 ? -1.0 : 1.0);
  const Complex square = turn * turn * fit.Shapes.col(k).array().square().sum();
  FlowMode mode;
  mode.Rate = Complex(std::log(std::abs(multiplier)), std::abs(std::arg(multiplier))) / step;
  for (Index n = 0; n < fit.Coefficients.cols(); ++n)
  {
    const Complex whole = fit.Coefficients(k, n) / turn;
    const Complex a = mode.Coefficients.emplace_back(pair ? 2.0 * whole : whole.real());
    mode.Energy +=
      (std::norm(a) + (a * a * square).real()) / static_cast<double>(2 * fit.Coefficients.cols());
  }
  const VectorXcd factors = turn * fit.Factors.col(k);
  for (int part = 0; part < (pair ? 2 : 1); ++part)
  {
    const VectorXd stored =
      resampling * (part == 0 ? VectorXd(factors.real()) : VectorXd(factors.imag()));
    mode.Parts.push_back({ ListOf(stored), stored.sum() });
  }
  return mode;
}
}

std::vector<FlowMode> OrthogonalModes(const SnapshotProducts& products)
{
  const Basis basis(products);
  std::vector<FlowMode> modes(basis.Sizes.size());
  for (Index k = 0; k < Length(modes); ++k)
  {
    // The sign is free. The largest coefficient would not settle it, since a wave has two.
    const std::vector<double> shape = ListOf(basis.Shapes.col(k));
    const double large = basis.Shapes.col(k).cwiseAbs().maxCoeff() / Pi;
    const double size = std::copysign(basis.Sizes[k],
      *std::find_if(shape.begin(), shape.end(), [&](double v) { return std::abs(v) > large; }));
    modes[k].Parts.resize(1);
    for (const double value : shape)
    {
      modes[k].Parts[0].OfFluctuations.push_back(value / size);
      modes[k].Coefficients.emplace_back(value * size);
    }
    modes[k].Energy = size * size / static_cast<double>(shape.size());
  }
  return modes;
}

DynamicModes::DynamicModes(const SnapshotProducts& products, const EvenTimes& times, int rank)
{
  const Index count = times.Count();
  const Basis basis(products);
  const MatrixXd identity = MatrixXd::Identity(count, count);
  std::vector<double> scratch;
  const MatrixXd resampling =
    Eigen::Map<const MatrixXd>(times.Resample(identity.data(), count, scratch), count, count);
  const MatrixXd snapshots = SnapshotsIn(basis, products) * resampling;
  const double variance = basis.Sizes.squaredNorm() / static_cast<double>(count);

  Fit fit(snapshots, 0, rank, basis.Noise);
  const Index shapes = fit.Rank;
  for (const Index delays : DelaysToTry)
  {
    // With as many unknowns as pairs of snapshots, any series would fit.
    if (rank == 0 && fit.Residual > CloseFit * variance && 2 * shapes < count)
    {
      const Index pairs = count - 1 - delays;
      Fit stacked = pairs > shapes ? Fit(snapshots, delays, 0, basis.Noise) : fit;
      if (stacked.Rank < pairs && stacked.Residual < GainOfDelays * fit.Residual)
      {
        fit = std::move(stacked);
      }
    }
  }
  this->Rank = fit.Rank;
  this->Delays = fit.Delays;
  this->Residual = fit.Residual;
  for (Index k = 0; k < fit.Rank; ++k)
  {
    if (fit.Multipliers[k].imag() >= 0 && fit.Shapes.col(k).norm() > 0)
    {
      this->Modes.push_back(ModeOf(fit, k, resampling, times.Step()));
    }
  }
  if (this->Modes.empty() || !std::isfinite(this->Residual))
  {
    Fail("DMD finds no mode that lasts from one snapshot to the next.");
  }
  std::stable_sort(this->Modes.begin(), this->Modes.end(),
    [](const FlowMode& a, const FlowMode& b) { return a.Energy > b.Energy; });
}
}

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

auto ThinSvd(const MatrixXd& matrix)
{
  constexpr int Thin = Eigen::ComputeThinU | Eigen::ComputeThinV;
#if EIGEN_MAJOR_VERSION >= 5
  return Eigen::BDCSVD<MatrixXd, Thin>(matrix);
#else
  return Eigen::BDCSVD<MatrixXd>(matrix, Thin);
#endif
}

/// Rounding bound: of an eigenvalue of the products, as a share of their sum.
constexpr double EigenvalueRounding = 1e-13;
/// Rounding bound: a mode that is gone to this share after one step has no rate.
constexpr double LeastMultiplier = 1e-10;
/// Judgements: delays are tried if the modes miss more than this share of the variance, and taken
/// if they leave less than this share of what was missed. 7 serve four standing harmonics.
constexpr double CloseFit = 1e-8;
constexpr double GainOfDelays = 0.05;
constexpr std::array<Index, 4> DelaysToTry{ 1, 3, 7, 15 };
/// Judgement: the singular values of noise lie closer together than this factor.
constexpr double LeastGap = 1.5;
/// Error that matters: noise biases a rate by the square of its ratio to the signal, here 0.1 %.
constexpr double ClearOfNoise = 30;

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

/// What each snapshot is stacked with: the leading coordinates of so many of those after it.
struct Stacking
{
  Index Delays = 0;
  MatrixXd Leading;
};

/// DMD of small snapshots at even times.
struct Fit
{
  Fit(const MatrixXd& snapshots, const Stacking& stacking, Index rank, double noise)
  {
    this->FindModes(snapshots, stacking, rank, noise);
    this->FindAmplitudes(snapshots);
  }

  void FindModes(const MatrixXd& snapshots, const Stacking& stacking, Index rank, double noise)
  {
    const Index size = stacking.Leading.rows();
    const Index pairs = snapshots.cols() - 1 - stacking.Delays;
    MatrixXd stacked(snapshots.rows() + size * stacking.Delays, pairs + 1);
    stacked.topRows(snapshots.rows()) = snapshots.leftCols(pairs + 1);
    for (Index delay = 0; delay < stacking.Delays; ++delay)
    {
      stacked.middleRows(snapshots.rows() + delay * size, size) =
        stacking.Leading.middleCols(delay + 1, pairs + 1);
    }
    const auto svd = ThinSvd(stacked.leftCols(pairs));
    const Index most = (svd.singularValues().array() > noise).count();
    this->Rank = rank > 0 ? std::min(rank, most) : most;
    if (this->Rank == 0)
    {
      Fail("DMD needs more than zeros before the last snapshot.");
    }
    this->Weakest = svd.singularValues()[this->Rank - 1];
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

  Index Rank = 0;
  double Weakest = 0; ///< of the singular values that are kept
  VectorXcd Multipliers;
  MatrixXcd Factors; ///< of each snapshot in each mode
  MatrixXcd Shapes;
  MatrixXcd Coefficients;
  double Residual = 0;
};

/// The fewest delays with which some coordinates fit far better, and clear of the noise; 0 if none
/// do. `floor` is the largest singular value that they leave out.
Index DelaysFor(const MatrixXd& leading, double residual, double floor, bool isNoisy)
{
  const Index count = leading.cols();
  const Index shapes = leading.rows();
  Stacking stacking{ 0, leading };
  Index best = 0;
  for (const Index delays : DelaysToTry)
  {
    const Index pairs = count - 1 - delays;
    if (pairs <= shapes || (best > 0 && 4 * delays > count) ||
      leading.leftCols(pairs).rowwise().norm().maxCoeff() <= floor)
    {
      break;
    }
    stacking.Delays = delays;
    const Fit fit(leading, stacking, 0, floor);
    // With as many unknowns as pairs of snapshots any series would fit, and noise with fewer.
    if ((isNoisy ? 2 : 1) * fit.Rank < pairs && fit.Residual < GainOfDelays * residual)
    {
      best = delays;
      if (!isNoisy || fit.Weakest > ClearOfNoise * floor)
      {
        break;
      }
    }
  }
  return best;
}

/// Noise has a shape of its own in each snapshot, and so lets a linear map fit any series. Whether
/// delays are needed is therefore told from the shapes above a gap in the singular values alone.
Stacking StackingFor(const MatrixXd& snapshots, double variance, double rounding)
{
  const Index count = snapshots.cols();
  const auto svd = ThinSvd(snapshots);
  const VectorXd& sizes = svd.singularValues();
  const Index all = (sizes.array() > rounding).count();
  for (Index shapes = std::min(all, (count - 1) / 2); shapes > 0; --shapes)
  {
    const double floor = shapes < all ? sizes[shapes] : rounding;
    const MatrixXd leading =
      sizes.head(shapes).asDiagonal() * MatrixXd(svd.matrixV().leftCols(shapes).transpose());
    if (sizes[shapes - 1] < LeastGap * floor ||
      leading.leftCols(count - 1).rowwise().norm().maxCoeff() <= floor)
    {
      continue;
    }
    const double residual = Fit(leading, {}, 0, rounding).Residual;
    if (residual <= std::max(CloseFit * variance, floor * floor / static_cast<double>(count)))
    {
      break;
    }
    if (const Index delays = DelaysFor(leading, residual, floor, shapes < all); delays > 0)
    {
      return { delays, leading };
    }
  }
  return {};
}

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

  const Stacking stacking = StackingFor(snapshots, variance, basis.Noise);
  const Fit fit(snapshots, stacking, rank, basis.Noise);
  this->Rank = fit.Rank;
  this->Delays = stacking.Delays;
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

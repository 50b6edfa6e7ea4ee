#pragma once

#include "Common/Core/Stencil.h"
#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Halo.h"

namespace wallflow
{
template <typename Real, int Order, int Along>
struct RowStencil;

/// The inverse Jacobian of a body-fitted grid along a chunk.
struct RowJacobian
{
  std::array<int, 2> Axes;
  std::array<const double*, 4> Inverse; ///< [2 a + b]: of parameter a by coordinate b
};

/**
 * The finite differences of GradientOperator. Stencils have exact weights for the stretched grid,
 * wrap on periodic axes, and turn one-sided at ends and solids with the highest order that fits.
 * They act on differences of values, so a constant has a gradient of exactly 0.
 */
class FiniteDifferences
{
public:
  using Axes = std::array<bool, 3>;

  /// Fetches the halos; collective. Throws unless the order is 2, 4, 6 or 8.
  FiniteDifferences(const FlowGrid& grid, const Field& velocity, int order);

  /// A chunk's derivatives along some axes, 0 in solids. Those along the others are left alone.
  void Compute(const Index3& start, Index count, const Axes& axes, GradientChunk& gradient) const
  {
    this->Run(start, count, axes, gradient, nullptr);
  }
  /// As GradientOperator::ComputeQ.
  bool ComputeQ(const Index3& start, Index count, double traceShare, const Field& target,
    const RowJacobian* curved) const;

private:
  struct DirectQ
  {
    double TraceShare;
    Field Target;
    const RowJacobian* Curved;
  };

  /// The neighbours of a sample. Those beyond the order that fits have offset and weight 0.
  struct Stencil
  {
    std::array<int, HighestOrder> Offsets{};
    std::array<double, HighestOrder> Weights{};
    bool Paired = false; ///< centred on a uniform axis, so that opposite neighbours share a weight
  };

  void Run(const Index3& start, Index count, const Axes& axes, GradientChunk& gradient,
    const DirectQ* direct) const;
  Stencil MakeStencil(int axis, Index index, int fluidBelow, int fluidAbove) const;
  const Stencil& StencilNearSolids(const Index3& at, int axis) const;
  template <typename Real, int Order, int Along>
  RowStencil<Real, Order, Along> StencilOfRow(const Index3& start) const;
  /// Copies the first or last Count samples of a held row, with Reach samples of its halo among
  /// them.
  template <typename Real, Index Count, Index Reach>
  void CopyEnd(const Index3& row, int side, Real* target) const;
  template <typename Real, int Order, int Width>
  void IgnoringSolids(const Index3& start, Index count, const Axes& axes, GradientChunk& gradient,
    const DirectQ* direct) const;
  template <typename Real, int Width>
  void CorrectNearSolids(
    int axis, const Index3& start, Index count, const std::array<double*, 3>& targets) const;
  template <typename Real, int Width>
  Vector3 Apply(const Stencil& stencil, int order, const Index3& at, int axis) const;

  const FlowGrid& Grid;
  Box Held;
  Field Velocity;
  int StencilOrder;
  std::array<double, 3> UniformStep{}; ///< 0 along an axis that is stretched
  Halo Values;
  FluidHalo Fluid;
  std::array<std::vector<Stencil>, 3> Stencils;  ///< by held index, where no solid is near
  std::array<std::vector<Stencil>, 3> Shortened; ///< by held index and the fluid on either side
  std::array<std::vector<double>, HighestOrder> RowWeights; ///< along x, each weight three times
  std::array<double, HighestOrder> InnerWeights{};          ///< along x, if it is uniform
};
}

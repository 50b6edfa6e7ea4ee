#include "Filters/Derivatives/Invariants.h"

#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Tensor.h"
#include "Filters/Grid/SamplesWithoutFlow.h"

#include <atomic>

namespace wallflow
{
namespace
{
/// Rounding bound: the square of a strain that is 1e-12 of the vorticity, which is none.
constexpr double LeastSquaredStrain = 1e-24;

template <typename Real, typename... Values>
void StoreTuple(Real* target, Index n, Values... values)
{
  Real* next = target + n * Index{ sizeof...(values) };
  ((*next++ = static_cast<Real>(values)), ...);
}

template <typename Real>
void Store(Real* target, Index n, double value)
{
  StoreTuple(target, n, value);
}

template <typename Real>
void Store(Real* target, Index n, const Triple& v)
{
  StoreTuple(target, n, v.X, v.Y, v.Z);
}

template <typename Real>
void Store(Real* target, Index n, const Symmetric& s)
{
  StoreTuple(target, n, s.XX, s.YY, s.ZZ, s.XY, s.YZ, s.XZ);
}

template <typename Real>
void Store(Real* target, Index n, const Tensor& a)
{
  StoreTuple(target, n, a.XX, a.XY, a.XZ, a.YX, a.YY, a.YZ, a.ZX, a.ZY, a.ZZ);
}

/// Stores function(A) for each sample of a chunk, with `share` of the trace taken off the diagonal.
template <typename Real, typename Function>
void Map(const GradientChunk& gradient, Index count, double share, Real* target, Function function)
{
  Vectorised(
    [&a = gradient.A, count, share, target, function]
    {
      Real* __restrict results = target;
      const Index samples = count;
      const double part = share;
      const Function formula = function;
      WALLFLOW_INDEPENDENT
      for (Index n = 0; n < samples; ++n)
      {
        const double shift = part * (a[0][n] + a[4][n] + a[8][n]);
        Store(results, n,
          formula(Tensor{ a[0][n] - shift, a[1][n], a[2][n], a[3][n], a[4][n] - shift, a[5][n],
            a[6][n], a[7][n], a[8][n] - shift }));
      }
    });
}

double StrainState(const Tensor& a)
{
  const Symmetric s = SymmetricPart(a);
  const double norm = SquaredNorm(s);
  // In solid rotation S is rounding error, whose state would be noise.
  const bool unstrained = norm <= LeastSquaredStrain * SquaredNorm(Curl(a));
  const double state =
    -3 * std::sqrt(6.0) * Determinant(Scaled(s, unstrained ? 0 : 1 / std::sqrt(norm)));
  return state > 1 ? 1 : (state < -1 ? -1 : state + 0.0);
}

template <typename Real>
void Evaluate(Invariant invariant, const GradientChunk& gradient, Index count, double share,
  double viscosity, Real* target)
{
  const auto raw = [&](auto function) { Map(gradient, count, 0, target, function); };
  const auto map = [&](auto function) { Map(gradient, count, share, target, function); };
  switch (invariant)
  {
    case Invariant::VelocityGradient:
      return raw([](const Tensor& a) { return a; });
    case Invariant::Divergence:
      return raw([](const Tensor& a) { return Trace(a); });
    case Invariant::StrainRate:
      return map([](const Tensor& a) { return SymmetricPart(a); });
    case Invariant::StrainII:
      return map([](const Tensor& a) { return Trace(Adjugate(SymmetricPart(a))); });
    case Invariant::StrainIII:
      return map([](const Tensor& a) { return Determinant(SymmetricPart(a)); });
    case Invariant::StrainMagnitude:
      return map([](const Tensor& a) { return std::sqrt(2 * SquaredNorm(SymmetricPart(a))); });
    case Invariant::PrincipalStrains:
      return map([](const Tensor& a) { return Eigensystem(SymmetricPart(a)).Values(); });
    case Invariant::ExtensionDirection:
      return map([](const Tensor& a) { return Eigensystem(SymmetricPart(a)).LeadingVector(); });
    case Invariant::StrainState:
      return map([](const Tensor& a) { return StrainState(a); });
    case Invariant::Vorticity:
      return raw([](const Tensor& a) { return Curl(a); });
    case Invariant::Q:
      return map([](const Tensor& a) { return SecondInvariant(a); });
    case Invariant::R:
      return map([](const Tensor& a) { return -Determinant(a); });
    case Invariant::Lambda2:
      return map([](const Tensor& a) { return Eigensystem(SymmetricSquare(a)).Values().Y; });
    case Invariant::SwirlingStrength:
      return raw([](const Tensor& a) { return ImaginaryPart(a); });
    case Invariant::Dissipation:
      return map(
        [viscosity](const Tensor& a) { return 2 * viscosity * SquaredNorm(SymmetricPart(a)); });
  }
}
}

Index ComputeInvariants(const FlowGrid& grid, const Field& velocity,
  const InvariantOptions& options, const std::vector<std::pair<Invariant, Field>>& outputs)
{
  const double share = options.RemoveTrace ? 1.0 / 3 : 0;
  const bool onlyQ = outputs.size() == 1 && outputs[0].first == Invariant::Q;
  const auto scalar = std::find_if(outputs.begin(), outputs.end(),
    [](const auto& output) { return output.second.Components == 1; });
  std::atomic<Index> total{ 0 };
  GradientOperator::VisitTiles(
    grid, velocity, options.Method,
    [&](const Box& tile, const GradientOperator& derivative)
    {
      GradientChunk gradient;
      Index nonFinite = 0;
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          const bool done = onlyQ && derivative.ComputeQ(start, count, share, outputs[0].second);
          // Every value of a chunk enters the Q of its neighbour there, which is quicker to check.
          const Index first = grid.Held().Offset(start);
          if (!done || !AllFinite(outputs[0].second, first, count))
          {
            nonFinite += CountNonFinite(grid, velocity, start, count);
          }
          if (done)
          {
            return;
          }
          derivative.Compute(start, count, gradient);
          Dispatch(velocity.Type,
            [&](auto real)
            {
              for (const auto& output : outputs)
              {
                auto* target = output.second.Tuple<decltype(real)>(first);
                Evaluate(output.first, gradient, count, share, grid.Fluid.Viscosity, target);
                // Everything else is 0 for the zero gradient of a solid.
                if (output.first == Invariant::ExtensionDirection)
                {
                  ZeroSolids(grid, output.second, first, count);
                }
              }
            });
        });
      total += nonFinite;
    },
    scalar != outputs.end() ? scalar->second : Field());
  return grid.Ranks->Sum(total.load());
}

void LargestStrain(const GradientChunk& gradient, Index count, Chunk& strain)
{
  Map(gradient, count, 1.0 / 3, strain.data(),
    [](const Tensor& a) { return Eigensystem(SymmetricPart(a)).Values().X; });
}
}

#include "Filters/Derivatives/Curvature.h"

#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Gradient.h"
#include "Filters/Grid/Section.h"

namespace wallflow
{
namespace
{
/// Whether any sample along the straight axis is fluid, for each one of the section. Collective.
std::vector<unsigned char> FluidOfSection(const FlowGrid& grid)
{
  std::vector<double> counts(grid.Plane->Count(), 0.0);
  ForEachSample(grid.Owned(),
    [&](const Index3& at)
    { counts[grid.Plane->Offset(grid.Plane->Of(at))] += grid.IsFluid(grid.Held().Offset(at)); });
  grid.Ranks->Sum(counts);
  std::vector<unsigned char> fluid(counts.size());
  std::transform(counts.begin(), counts.end(), fluid.begin(), [](double n) { return n > 0; });
  return fluid;
}

/// The derivative of the place by one parameter, from a cell's own corners.
Point2 AcrossCell(const Section& section, const Index2& at, int index)
{
  const Point2 rising = section.Corner({ at[0] + 1, at[1] + 1 }) - section.Corner(at);
  const Point2 falling =
    section.Corner({ at[0] + 1, at[1] }) - section.Corner({ at[0], at[1] + 1 });
  return (index == 0 ? rising + falling : rising - falling) /
    (2 * section.Along(index).Width(at[index]));
}
}

Curvature::Curvature(const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method,
  const FiniteDifferences& differences)
  : Grid(grid)
  , Velocity(velocity)
{
  if (grid.Plane)
  {
    this->InvertJacobian(method);
    return;
  }
  grid.RequireOwnFrame();
  for (const double radius : grid.Axes[grid.RadialAxis].Centres)
  {
    this->OverRadius.push_back(radius > 0 ? 1 / radius : 0);
  }
  if (this->OverRadius[0] == 0 && grid.Axes[grid.AzimuthalAxis].Distinct() > 2)
  {
    this->FitAxis(differences);
  }
}

void Curvature::InvertJacobian(const DerivativeMethod& method)
{
  const Section& section = *this->Grid.Plane;
  const std::vector<unsigned char> fluid =
    this->Grid.HasMask ? FluidOfSection(this->Grid) : std::vector<unsigned char>();
  Communicator alone;
  FlowGrid plane;
  plane.Axes = { section.Along(0), section.Along(1), Axis{ { 0 }, { -0.5, 0.5 } } };
  plane.Ranks = &alone;
  plane.Layout.Held = plane.Layout.Owned = { plane.Whole() };
  plane.HasMask = this->Grid.HasMask;
  plane.Mask = plane.HasMask ? fluid.data() : nullptr;

  // Along a periodic axis, the place is a part that repeats and one that grows.
  std::array<Point2, 2> growth{};
  for (int index = 0; index < 2; ++index)
  {
    growth[index] =
      plane.Axes[index].Periodic() ? section.Shift(index) / plane.Axes[index].Period : Point2();
  }
  std::vector<Vector3> places(section.Count());
  ForEachSample(plane.Whole(),
    [&](const Index3& at)
    {
      const Vector3 own = plane.Centre(at);
      places[plane.Whole().Offset(at)] =
        InSpace(2, section.Centre({ at[0], at[1] }) - own[0] * growth[0] - own[1] * growth[1], 0);
    });
  const GradientOperator derivative(plane, { places.data(), Precision::Double, 3 }, method);
  this->Inverse.fill(std::vector<double>(section.Count()));
  GradientChunk chunk;
  ForEachChunk(plane.Whole(),
    [&](const Index3& start, Index count)
    {
      derivative.Compute(start, count, chunk);
      for (Index n = 0; n < count; ++n)
      {
        const Index2 at{ start[0] + n, start[1] };
        const auto tangent = [&](int index)
        {
          // A sample without a fluid neighbour has no stencil.
          const Point2 stencil(chunk.A[index][n], chunk.A[3 + index][n]);
          return stencil + growth[index] != Point2() ? stencil + growth[index]
                                                     : AcrossCell(section, at, index);
        };
        const Point2 first = tangent(0);
        const Point2 second = tangent(1);
        const double scale = Cross(first, second) != 0 ? 1 / Cross(first, second) : 0;
        const Index sample = section.Offset(at);
        this->Inverse[0][sample] = scale * second.imag();
        this->Inverse[1][sample] = -scale * second.real();
        this->Inverse[2][sample] = -scale * first.imag();
        this->Inverse[3][sample] = scale * first.real();
      }
    });
}

void Curvature::FitAxis(const FiniteDifferences& differences)
{
  const FlowGrid& grid = this->Grid;
  const int radial = grid.RadialAxis;
  const Axis& angles = grid.Axes[grid.AzimuthalAxis];
  // The normal equations: cos cos, cos sin, sin sin, and the derivative times cos and times sin.
  constexpr Index terms = 9;
  std::vector<double> sums(terms * grid.Axes[grid.AxialAxis()].Count(), 0.0);
  GradientChunk chunk;
  ForEachChunk(grid.Owned().Intersect(grid.Whole().With(radial, 0, 1)),
    [&](Index3 at, Index count)
    {
      differences.Compute(at, count, { radial == 0, radial == 1, radial == 2 }, chunk);
      for (Index n = 0; n < count; ++n, ++at[0])
      {
        const Index ray = at[grid.AzimuthalAxis];
        const Turn turn = grid.TurnAt(angles.Centres[ray]);
        const Vector3 slope =
          turn({ chunk.A[radial][n], chunk.A[3 + radial][n], chunk.A[6 + radial][n] });
        const std::array<double, terms> row{ turn.Cos * turn.Cos, turn.Cos * turn.Sin,
          turn.Sin * turn.Sin, turn.Cos * slope[0], turn.Cos * slope[1], turn.Cos * slope[2],
          turn.Sin * slope[0], turn.Sin * slope[1], turn.Sin * slope[2] };
        double* sum = &sums[terms * at[grid.AxialAxis()]];
        std::transform(row.begin(), row.begin() + (ray < angles.Distinct() ? terms : 0), sum, sum,
          std::plus<>());
      }
    });
  grid.Ranks->Sum(sums);
  for (Index first = 0; first < Length(sums); first += terms)
  {
    const double* s = &sums[first];
    const double determinant = s[0] * s[2] - s[1] * s[1];
    std::array<Vector3, 2>& fit = this->OnAxis.emplace_back();
    for (int c = 0; c < 3; ++c)
    {
      fit[0][c] = (s[2] * s[3 + c] - s[1] * s[6 + c]) / determinant;
      fit[1][c] = (s[0] * s[6 + c] - s[1] * s[3 + c]) / determinant;
    }
  }
}

void Curvature::ApplyBodyFitted(const Index3& start, Index count, GradientChunk& gradient) const
{
  const Section& section = *this->Grid.Plane;
  const Index offset = section.Offset(section.Of(start));
  const auto transform = [&](auto step)
  {
    Vectorised(
      [&]
      {
        const double* __restrict a = &this->Inverse[0][offset];
        const double* __restrict b = &this->Inverse[1][offset];
        const double* __restrict c = &this->Inverse[2][offset];
        const double* __restrict d = &this->Inverse[3][offset];
        const std::array<double*, 3> first = gradient.Along(section.AxisOf(0));
        const std::array<double*, 3> second = gradient.Along(section.AxisOf(1));
        WALLFLOW_INDEPENDENT
        for (Index n = 0, samples = count; n < samples; ++n)
        {
          const Index m = n * decltype(step)::value;
#pragma GCC unroll 3
          for (int u = 0; u < 3; ++u)
          {
            const double byFirst = first[u][n];
            const double bySecond = second[u][n];
            first[u][n] = byFirst * a[m] + bySecond * c[m];
            second[u][n] = byFirst * b[m] + bySecond * d[m];
          }
        }
      });
  };
  section.RowStep() == 0 ? transform(std::integral_constant<Index, 0>())
                         : transform(std::integral_constant<Index, 1>());
}

std::optional<RowJacobian> Curvature::OfRow(const Index3& start) const
{
  const Section* section = this->Grid.Plane.get();
  if (!section || section->RowStep() == 0)
  {
    return {};
  }
  const auto from = [&](int m) { return &this->Inverse[m][section->Offset(section->Of(start))]; };
  return RowJacobian{ AxesAcross(section->Straight()), { from(0), from(1), from(2), from(3) } };
}

void Curvature::ApplyOnAxis(const Index3& at, Index n, GradientChunk& gradient) const
{
  const FlowGrid& grid = this->Grid;
  const int radial = grid.RadialAxis;
  const int azimuthal = grid.AzimuthalAxis;
  // Of a flow that is the same at all angles.
  Vector3 slope{};
  slope[radial] = -gradient.A[3 * azimuthal + radial][n];
  slope[azimuthal] = gradient.A[3 * radial + radial][n];
  if (!this->OnAxis.empty())
  {
    const Turn turn = grid.TurnAt(grid.Axes[azimuthal].Centres[at[azimuthal]]);
    const auto& [first, second] = this->OnAxis[at[grid.AxialAxis()]];
    for (int c = 0; c < 3; ++c)
    {
      slope[c] = turn.Cos * second[c] - turn.Sin * first[c];
    }
    slope = turn.Inverse()(slope);
  }
  for (int c = 0; c < 3; ++c)
  {
    gradient.A[3 * c + azimuthal][n] = slope[c];
  }
}

template <typename Real>
void Curvature::ApplyCylindrical(const Index3& start, Index count, GradientChunk& gradient) const
{
  const FlowGrid& grid = this->Grid;
  const int radial = grid.RadialAxis;
  const int azimuthal = grid.AzimuthalAxis;
  const Index first = grid.Held().Offset(start);
  const std::array<double*, 3> slopes = gradient.Along(azimuthal);
  Vectorised(
    [=, u = this->Velocity.Tuple<Real>(first), over = &this->OverRadius[start[radial]],
      ofAxial = slopes[grid.AxialAxis()], ofRadial = slopes[radial],
      ofAzimuthal = slopes[azimuthal]]
    {
      const Index step = radial == 0 ? 1 : 0;
      WALLFLOW_INDEPENDENT
      for (Index n = 0; n < count; ++n)
      {
        ofAxial[n] *= over[n * step];
        ofRadial[n] = (ofRadial[n] - u[3 * n + azimuthal]) * over[n * step];
        ofAzimuthal[n] = (ofAzimuthal[n] + u[3 * n + radial]) * over[n * step];
      }
    });
  const bool onAxis = this->OverRadius[start[radial]] == 0;
  for (Index n = 0; onAxis && n < (radial == 0 ? 1 : count); ++n)
  {
    this->ApplyOnAxis({ start[0] + n, start[1], start[2] }, n, gradient);
  }
  for (Index n = 0; grid.Mask && n < count; ++n)
  {
    for (int c = 0; c < 3 && !grid.Mask[first + n]; ++c)
    {
      slopes[c][n] = 0;
    }
  }
}

void Curvature::Apply(const Index3& start, Index count, GradientChunk& gradient) const
{
  if (this->Grid.Plane)
  {
    return this->ApplyBodyFitted(start, count, gradient);
  }
  Dispatch(this->Velocity.Type,
    [&](auto real) { this->ApplyCylindrical<decltype(real)>(start, count, gradient); });
}
}

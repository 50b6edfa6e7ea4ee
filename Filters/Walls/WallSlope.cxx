#include "Filters/Walls/WallSlope.h"

#include "Common/Core/Lanes.h"
#include "Common/Core/Stencil.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/SeriesSlope.h"

namespace wallflow
{
WallValues VelocityOfWalls(const FlowGrid& grid)
{
  return [&grid](const WallFace& face)
  { return face.OnBody ? Vector3{} : grid.Boundaries.Ends[face.Axis][face.Side].Velocity; };
}

WallValues TemperatureOfWalls(const FlowGrid& grid)
{
  return [&given = grid.Boundaries.WallTemperatures](const WallFace& face)
  { return given && !face.OnBody ? std::optional(Vector3{ (*given)[face.Side] }) : std::nullopt; };
}

WallSlope::WallSlope(const FlowGrid& grid, const Field& field, WallValues given,
  const WallFinder& walls, const DerivativeMethod& method)
  : Grid(grid)
  , Walls(walls)
  , Source(field)
  , Given(std::move(given))
  , Values(grid, field.Data, field.TupleBytes(),
      grid.HasMask || grid.Boundaries.HasSolids
        ? Halo::Uniform(CheckDepth)
        : Halo::Reach{ {}, { CheckDepth, CheckDepth, CheckDepth } })
{
  if (field.Components == 3)
  {
    grid.RequireOwnFrame();
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Series[axis] = SeriesSlopes(grid, field, axis, method);
    const Box& held = grid.Held();
    this->Table[axis].resize((grid.HasMask ? held.Size(axis) : 1) * 2 * (WallDepth + 1));
    for (Index entry = 0; entry < Length(this->Table[axis]); ++entry)
    {
      const Index place = entry / (WallDepth + 1);
      const auto side = static_cast<int>(place % 2);
      const Index index = grid.HasMask ? held.Begin[axis] + place / 2 : grid.WallCell(axis, side);
      if (held.Spans(axis, index))
      {
        this->Table[axis][entry] =
          this->MakeWeights(axis, index, side, static_cast<int>(entry % (WallDepth + 1)));
      }
    }
  }
}

WallSlope::Weights WallSlope::MakeWeights(int axis, Index index, int side, int fluidBeyond) const
{
  const Axis& along = this->Grid.Axes[axis];
  const double wall = this->Grid.WallBeside(axis, index, side);
  Weights weights;
  weights.Skipped = this->Grid.IsOnWall(axis, index, side) ? 1 : 0;
  StencilWeights distances{}; // of the wall, and then of the samples off it
  for (int n = 0; n <= fluidBeyond && along.Reaches(index + Inward(side) * n); ++n)
  {
    distances[++weights.Samples - weights.Skipped] =
      n < weights.Skipped ? 0 : std::abs(along.Position(index + Inward(side) * n) - wall);
  }
  weights.Count = std::min(WallDepth, weights.Samples - weights.Skipped);
  weights.FirstDistance = distances[1];
  std::copy_n(PolynomialWeights(distances.data(), weights.Count + 1, 0, 1).begin() + 1, WallDepth,
    weights.Slope.begin());
  if (weights.Count > 1)
  {
    std::copy_n(PolynomialWeights(&distances[1], weights.Count, 0, 0).begin(), WallDepth,
      weights.Slip.begin());
  }
  std::copy_n(PolynomialWeights(&distances[1 - weights.Skipped], weights.Samples, 0, 0).begin(),
    WallDepth + 1, weights.Value.begin());
  return weights;
}

const WallSlope::Weights& WallSlope::WeightsOf(const WallFace& face) const
{
  // Without solids, each side has but one wall.
  const Index held =
    this->Grid.HasMask ? face.Cell[face.Axis] - this->Grid.Held().Begin[face.Axis] : 0;
  return this
    ->Table[face.Axis][(2 * held + face.Side) * (WallDepth + 1) + this->Walls.FluidBeyond(face)];
}

template <typename Real>
double WallSlope::ValueOnWall(const Real* const* samples, int component, const Weights& weights)
{
  double value = weights.Samples > 1 ? samples[0][component] : NotANumber;
  for (int m = 1; m < weights.Samples; ++m)
  {
    value += weights.Value[m] * (double{ samples[m][component] } - samples[0][component]);
  }
  return value;
}

template <typename Real>
void WallSlope::ComputeFace(const WallRun& run, Index n, const Weights& weights,
  const std::optional<Vector3>& wall, WallGradients& gradients) const
{
  const WallFace face = run[n];
  const int axis = face.Axis;
  std::array<const Real*, WallDepth + 1> samples{};
  for (int m = 0; m < weights.Samples; ++m)
  {
    samples[m] = this->Values.At<Real>(face.Cell, axis, face.Cell[axis] + Inward(face.Side) * m);
  }
  const std::vector<Vector3>& series = this->Series[axis][face.Side];
  const Box plane = this->Grid.Held().With(axis, face.Cell[axis], face.Cell[axis] + 1);
  const Vector3* exact = series.empty() || face.OnBody ? nullptr : &series[plane.Offset(face.Cell)];
  for (int c = 0; c < this->Source.Components; ++c)
  {
    const double value = wall ? (*wall)[c] : ValueOnWall(samples.data(), c, weights);
    double slope = 0 * value;
    for (int m = weights.Count - 1; m >= 0; --m)
    {
      slope += weights.Slope[m] * (samples[m + weights.Skipped][c] - value);
    }
    gradients.Value[c][n] = value;
    gradients.Slope[c][n] = exact && std::isfinite(Norm(*exact)) ? (*exact)[c] : slope;
  }
}

// It adds in the same order as ComputeFace, so that a result does not depend on where runs end.
template <typename Real, int Width>
Index WallSlope::ComputeVectors(
  const WallRun& run, const Weights& weights, const Vector3& wall, WallGradients& gradients) const
{
  const WallFace& face = run.First;
  std::array<const Real*, WallDepth> rows{};
  for (int m = 0; m < WallDepth; ++m)
  {
    rows[m] = this->Values.At<Real>(
      face.Cell, face.Axis, face.Cell[face.Axis] + Inward(face.Side) * (m + weights.Skipped));
  }
  std::array<double, std::size_t{ 3 } * Width> repeated{};
  for (int n = 0; n < 3 * Width; ++n)
  {
    repeated[n] = wall[n % 3];
  }
  const Triples<Width> base(repeated.data());
  const auto arrays = [](std::array<Chunk, 3>& chunks) {
    return std::array<double*, 3>{ chunks[0].data(), chunks[1].data(), chunks[2].data() };
  };
  const Vector3 slope = weights.Slope;
  const Index count = run.Count / Width * Width;
  for (Index n = 0; n < count; n += Width)
  {
    const Triples<Width> first = Triples<Width>(rows[0] + 3 * n) - base;
    const Triples<Width> second = Triples<Width>(rows[1] + 3 * n) - base;
    const Triples<Width> third = Triples<Width>(rows[2] + 3 * n) - base;
    (Triples<Width>() + third * slope[2] + second * slope[1] + first * slope[0])
      .StoreComponents(arrays(gradients.Slope), n);
  }
  for (int c = 0; c < 3; ++c)
  {
    std::fill_n(gradients.Value[c].begin(), count, wall[c]);
  }
  return count;
}

double WallSlope::StretchAt(const WallFace& face, const Weights& weights) const
{
  const FlowGrid& grid = this->Grid;
  if (face.Axis == grid.AzimuthalAxis)
  {
    return grid.Axes[grid.RadialAxis].Centres[face.Cell[grid.RadialAxis]];
  }
  if (!grid.Plane || face.Axis == grid.StraightAxis || weights.Count == 0)
  {
    return 1;
  }
  const Section::Edge wall = EdgeOf(grid, face);
  double stretch = 0;
  for (int m = 0; m < weights.Count; ++m)
  {
    Index3 at = face.Cell;
    at[face.Axis] += Inward(face.Side) * (m + weights.Skipped);
    stretch +=
      weights.Slope[m] * Dot(grid.Plane->Centre(grid.Plane->Of(at)) - wall.Place, wall.Normal);
  }
  return Inward(face.Side) * stretch;
}

void WallSlope::ToCurvedWall(
  const WallRun& run, const Weights& weights, WallGradients& gradients) const
{
  const FlowGrid& grid = this->Grid;
  const WallFace& face = run.First;
  const bool isVector = this->Source.Components == 3;
  if (face.Axis == grid.RadialAxis)
  {
    const double radius = grid.WallBeside(face.Axis, face.Cell[face.Axis], face.Side);
    for (Index n = 0; isVector && radius > 0 && n < run.Count; ++n)
    {
      gradients.Slope[grid.AzimuthalAxis][n] -=
        Inward(face.Side) * gradients.Value[grid.AzimuthalAxis][n] / radius;
    }
    return;
  }
  const double stretch = this->StretchAt(face, weights);
  const Turn back = grid.Plane && isVector ? FrameOf(grid, face).Inverse() : Turn();
  gradients.FirstDistance *= stretch;
  for (Index n = 0; n < run.Count; ++n)
  {
    for (auto [chunks, unit] : { std::pair(&gradients.Value, 1.0), { &gradients.Slope, stretch } })
    {
      auto& [x, y, z] = *chunks;
      const Vector3 turned = isVector ? back({ x[n], y[n], z[n] }) : Vector3{ x[n] };
      x[n] = turned[0] / unit;
      y[n] = turned[1] / unit;
      z[n] = turned[2] / unit;
    }
  }
}

void WallSlope::Compute(const WallRun& run, WallGradients& gradients) const
{
  const WallFace& face = run.First;
  const Weights& weights = this->WeightsOf(face);
  const std::optional<Vector3> wall = this->Given(face);
  const bool isVector = this->Source.Components == 3;
  gradients.FirstDistance = weights.FirstDistance;
  gradients.Extrapolated = !wall && weights.Skipped == 0;
  Dispatch(this->Source.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      Index done = 0;
      if (isVector && wall && run.Count >= WidestVector && weights.Count == WallDepth &&
        this->Series[face.Axis][face.Side].empty())
      {
        VectorisedByWidth(
          [&](auto width) {
            done =
              this->ComputeVectors<Real, decltype(width)::value>(run, weights, *wall, gradients);
          });
      }
      for (Index n = done; n < run.Count; ++n)
      {
        this->ComputeFace<Real>(run, n, weights, wall, gradients);
      }
    });
  if (this->Grid.IsCurved())
  {
    this->ToCurvedWall(run, weights, gradients);
  }
  for (int c = 0; c < 3; ++c)
  {
    for (auto* chunks : { &gradients.Value, &gradients.Slope })
    {
      std::fill_n((*chunks)[c].begin(), (isVector ? c == face.Axis : c > 0) ? run.Count : 0, 0.0);
    }
  }
}

void WallSlope::Extrapolate(const WallRun& run, double* values, double gain) const
{
  const WallFace& face = run.First;
  const Weights& weights = this->WeightsOf(face);
  const Axis& along = this->Grid.Axes[face.Axis];
  const int count = weights.Skipped == 1 ? 1 : weights.Count;
  std::fill_n(values, run.Count, 0.0);
  for (int m = 0; m < count; ++m)
  {
    const Index index = face.Cell[face.Axis] + Inward(face.Side) * m;
    const double weight = count > 1 ? weights.Slip[m] : 1;
    const double gained = index < 0 ? -gain : (index < along.Count() ? 0 : gain);
    Dispatch(this->Source.Type,
      [&](auto real)
      {
        const auto* samples = this->Values.At<decltype(real)>(face.Cell, face.Axis, index);
        for (Index n = 0; n < run.Count; ++n)
        {
          values[n] += weight * (samples[n] + gained);
        }
      });
  }
}

double WallSlope::Sample(const WallFace& face, int number) const
{
  const Index index =
    face.Cell[face.Axis] + Inward(face.Side) * (number + this->WeightsOf(face).Skipped);
  return this->Source.Type == Precision::Single
    ? *this->Values.At<float>(face.Cell, face.Axis, index)
    : *this->Values.At<double>(face.Cell, face.Axis, index);
}

WallLine WallSlope::Line(const WallFace& face) const
{
  const Weights& weights = this->WeightsOf(face);
  const int axis = face.Axis;
  const int skipped = weights.Skipped;
  const int samples = 1 + this->Walls.FluidBeyond(face, CheckDepth - 1 + skipped);
  const std::optional<Vector3> wall = this->Given(face);
  const double position = this->Grid.WallBeside(axis, face.Cell[axis], face.Side);
  WallLine line;
  line.HasSampleOnWall = skipped == 1;
  line.IsSpectral = !face.OnBody && !this->Series[axis][face.Side].empty();
  Vector3 slip{};
  Dispatch(this->Source.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      std::array<const Real*, CheckDepth + 1> values{};
      for (int m = 0; m < samples; ++m)
      {
        const Index index = face.Cell[axis] + Inward(face.Side) * m;
        if (!this->Grid.Axes[axis].Reaches(index))
        {
          break;
        }
        values[m] = this->Values.At<Real>(face.Cell, axis, index);
        if (m >= skipped)
        {
          line.Distances[line.Count++] = std::abs(this->Grid.Axes[axis].Position(index) - position);
        }
      }
      for (int c = 0; c < this->Source.Components; ++c)
      {
        if (c == axis && this->Source.Components == 3 && !this->Grid.Plane)
        {
          continue;
        }
        line.Wall[c] = wall ? (*wall)[c] : ValueOnWall(values.data(), c, weights);
        line.OnWall[c] =
          skipped == 1 && std::isfinite(values[0][c]) ? values[0][c] - line.Wall[c] : 0;
        for (int m = 0; m < line.Count; ++m)
        {
          line.Rises[m][c] = values[m + skipped][c] - line.Wall[c];
          // The further samples have no weight, but one that is not finite must show.
          slip[c] += (m < WallDepth ? weights.Slip[m] : 0) * line.Rises[m][c];
        }
      }
    });
  if (this->Grid.Plane && this->Source.Components == 3)
  {
    const auto alongWall = [&, back = FrameOf(this->Grid, face).Inverse()](Vector3& vector)
    {
      vector = back(vector);
      vector[axis] = 0;
    };
    std::for_each(line.Rises.begin(), line.Rises.end(), alongWall);
    for (Vector3* vector : { &line.Wall, &line.OnWall, &slip })
    {
      alongWall(*vector);
    }
  }
  line.Stretch = this->StretchAt(face, weights);
  std::for_each(
    line.Distances.begin(), line.Distances.end(), [&](double& d) { d *= line.Stretch; });
  line.SlipSize = Norm(slip);
  line.Count = std::isfinite(line.SlipSize) ? line.Count : 0;
  return line;
}
}

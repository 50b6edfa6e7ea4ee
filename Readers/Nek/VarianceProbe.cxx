#include "Readers/Nek/VarianceProbe.h"

#include "Readers/Nek/GridLines.h"

#include <cmath>
#include <set>

namespace wallflow::nek
{
namespace
{
// Judgements.
constexpr Index ElementsInPlane = 512; ///< that a survey's lines cross
constexpr Index FewestLines = 3;
constexpr Index MostLines = 48;
constexpr Index EvenPlanes = 6;
/// A ring within the wall's elements crosses edges elsewhere, so its integral takes more points.
constexpr Index PanelsInSector = 8;
/// Rounding bound: a fluctuation below this share of the largest value may be a float's noise, or
/// that of a wall which is only nearly round.
constexpr double LeastFluctuation = 3e-5;

/// Fields are roughest near walls, so the planes crowd there.
std::vector<double> ChoosePlanes(const Axis& axis, VarianceProbe::Effort effort)
{
  const Index last = axis.Count() - 1;
  std::set<Index> chosen{ std::max<Index>(0, last - 3), last / 4 };
  for (Index n = 1; effort == VarianceProbe::Effort::Survey && n < last; n = 2 * n + 1)
  {
    chosen.insert({ n, last - n });
  }
  for (Index n = 1; effort == VarianceProbe::Effort::Survey && n < EvenPlanes; ++n)
  {
    chosen.insert(last * n / EvenPlanes);
  }
  std::vector<double> planes;
  planes.reserve(chosen.size());
  for (const Index n : chosen)
  {
    planes.push_back(axis.Centres[n]);
  }
  return planes;
}
}

VarianceProbe::VarianceProbe(
  const Layout& layout, const std::array<Axis, 3>& axes, int along, int normal, Effort effort)
  : Along(along)
  , Normal(normal)
  , Fields(effort == Effort::Glance ? std::vector{ Velocity }
                                    : std::vector{ Velocity, Pressure, Temperature })
{
  const Axis& axis = axes[along];
  std::vector<std::pair<double, std::array<double, 2>>> points;
  for (const double centre : axis.Centres)
  {
    points.push_back({ centre, { 0, 1 / static_cast<double>(axis.Count()) } });
  }
  const Quadrature rule = GaussRule(layout.Nodes);
  const std::vector<double>& edges = layout.Edges[along];
  for (std::size_t element = 0; element + 1 < edges.size(); ++element)
  {
    const std::vector<double> panels = UniformFaces(edges[element],
      edges[element + 1] - edges[element], along == layout.Azimuthal ? PanelsInSector : 1);
    const double half = (panels[1] - panels[0]) / 2;
    for (const double middle : Midpoints(panels))
    {
      for (int n = 0; n < layout.Nodes; ++n)
      {
        points.push_back(
          { middle + half * rule.Points[n], { half * rule.Weights[n] / axis.Period, 0 } });
      }
    }
  }
  std::sort(points.begin(), points.end());
  GridPositions positions;
  for (const auto& [position, weights] : points)
  {
    positions[along].push_back(position);
    this->Weights.push_back(weights);
  }
  positions[normal] = ChoosePlanes(axes[normal], effort);
  const std::vector<double>& across = layout.Edges[ThirdAxis(along, normal)];
  positions[ThirdAxis(along, normal)] = Scattered(across.front(), across.back(),
    effort == Effort::Glance
      ? FewestLines
      : std::clamp(ElementsInPlane / layout.ElementsAlong(along), FewestLines, MostLines));
  this->Grid.emplace(layout, positions);
}

double VarianceProbe::Error(const Step& step) const
{
  double worst = 0;
  for (const char* name : this->Fields)
  {
    worst = std::max(worst, this->ErrorOf(this->Grid->Read(step, name)));
  }
  return worst;
}

double VarianceProbe::ErrorOf(const std::vector<double>& values) const
{
  const Box& points = this->Grid->Points;
  const Index components = Length(values) / points.Count();
  double noise = 0;
  for (const double value : values)
  {
    noise = std::max(noise, LeastFluctuation * std::abs(value));
  }
  Index3 next{};
  next[this->Along] = 1;
  const Index stride = points.Offset(next) * components;
  double worst = 0;
  for (Index n = 0; n < points.Size(this->Normal) * components && noise > 0; ++n)
  {
    double variance = 0;
    double error = 0;
    ForEachSample(
      points.With(this->Normal, n / components, n / components + 1).With(this->Along, 0, 1),
      [&](const Index3& start)
      {
        const double* line = &values[points.Offset(start) * components + n % components];
        double mean = 0;
        for (Index i = 0; i < Length(this->Weights); ++i)
        {
          mean += this->Weights[i][0] * line[i * stride];
        }
        for (Index i = 0; i < Length(this->Weights); ++i)
        {
          const double square = (line[i * stride] - mean) * (line[i * stride] - mean);
          variance += this->Weights[i][0] * square;
          error += (this->Weights[i][1] - this->Weights[i][0]) * square;
        }
        variance += noise * noise;
      });
    worst = std::max(worst, std::abs(error) / variance);
  }
  return worst;
}
}

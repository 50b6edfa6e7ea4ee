#include "Readers/Nek/GridLines.h"

#include "Readers/Nek/Polynomials.h"

#include <cmath>
#include <numeric>

namespace wallflow::nek
{
namespace
{
/// Fact: 1/2 - 1/sqrt(12) is the lower root of B2(a) = a^2 - a + 1/6.
constexpr double ShareAfterEdge = 0.21132486540518713;
/// Fact: the multiples of the golden ratio are the most evenly spread, modulo 1.
constexpr double GoldenShare = 0.6180339887498949;
// Judgements.
constexpr double MostRefinement = 4;  ///< for the sake of one narrow element
constexpr double SameWidth = 1.02;    ///< elements whose widths are within this ratio are equal
constexpr Index MostGaussPoints = 32; ///< more would crowd at the edges to no purpose

void AddGaussCells(double upper, Index count, Axis& axis)
{
  const double start = axis.Faces.back();
  const Index panels = (count + MostGaussPoints - 1) / MostGaussPoints;
  for (Index panel = 0, done = 0; panel < panels; ++panel)
  {
    const Index points = count * (panel + 1) / panels - done;
    done += points;
    const double lower = axis.Faces.back();
    const double end = done == count
      ? upper
      : start + (upper - start) * static_cast<double>(done) / static_cast<double>(count);
    const Quadrature rule = GaussRule(static_cast<int>(points));
    for (Index n = 0; n < points; ++n)
    {
      axis.Centres.push_back(lower + (end - lower) * (rule.Points[n] + 1) / 2);
      axis.Faces.push_back(axis.Faces.back() + (end - lower) * rule.Weights[n] / 2);
    }
    axis.Faces.back() = end;
  }
}
}

Axis PeriodicAxis(const std::vector<double>& edges, Index count)
{
  Axis axis;
  axis.Period = edges.back() - edges.front();
  const double shift = (ShareAfterEdge - 0.5) * axis.Period / static_cast<double>(count);
  axis.Faces = UniformFaces(edges.front() + shift, axis.Period, count);
  axis.Centres = Midpoints(axis.Faces);
  return axis;
}

Index EqualElements(const std::vector<double>& edges)
{
  double narrowest = Infinity;
  for (std::size_t n = 1; n < edges.size(); ++n)
  {
    narrowest = std::min(narrowest, edges[n] - edges[n - 1]);
  }
  const auto elements = static_cast<double>(edges.size() - 1);
  const double ratio = (edges.back() - edges.front()) / elements / narrowest;
  return std::llround(elements * (ratio < SameWidth ? 1 : std::min(ratio, MostRefinement)));
}

Axis BoundedAxis(const std::vector<double>& edges, int nodes, Index count, bool isRadius)
{
  const Index elements = Length(edges) - 1;
  std::vector<Index> shares(elements, 1);
  shares.front() = isRadius && edges.front() == 0 ? 1 : 2;
  shares.back() = 2;
  std::partial_sum(shares.begin(), shares.end(), shares.begin());
  count = count > 0 ? count : nodes * shares.back();
  const auto measure = [isRadius](double position)
  { return isRadius ? position * position : position; };
  Axis axis;
  axis.Faces = { measure(edges.front()) };
  for (Index element = 0; element < elements; ++element)
  {
    // An element that gets no point joins the next.
    const Index points = count * shares[element] / shares.back() - axis.Count();
    AddGaussCells(measure(edges[element + 1]), points, axis);
  }
  for (std::vector<double>* positions : { &axis.Faces, &axis.Centres })
  {
    for (double& position : *positions)
    {
      position = isRadius ? std::sqrt(position) : position;
    }
  }
  return axis;
}

std::vector<double> Scattered(double lower, double upper, Index count)
{
  std::vector<double> positions;
  for (Index n = 0; n < (lower < upper ? count : 1); ++n)
  {
    const auto place = static_cast<double>(n);
    const double within = std::fmod((place + 1) * GoldenShare, 1);
    positions.push_back(lower + (upper - lower) * (place + within) / static_cast<double>(count));
  }
  return positions;
}
}

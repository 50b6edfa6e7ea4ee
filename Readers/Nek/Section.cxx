#include "Readers/Nek/Section.h"

#include <cmath>
#include <utility>

namespace wallflow::nek
{
namespace
{
// Judgements.
constexpr double BulgeOfElement = 0.1; ///< beyond its nodes, as a share of its size
constexpr double FarthestPlace = 1.25; ///< no polynomial is trusted, or followed, beyond this
constexpr int MostNewtonSteps = 20;
/// Rounding bound: the step after one of this size is lost in the rounding.
constexpr double SettledStep = 1e-8;
}

void Section::Rectangle::Add(const Vector2& point)
{
  for (const int axis : { 0, 1 })
  {
    this->Lower[axis] = std::min(this->Lower[axis], point[axis]);
    this->Upper[axis] = std::max(this->Upper[axis], point[axis]);
  }
}

Section::Section(Basis basis, std::vector<Vector2> nodes)
  : Lagrange(std::move(basis))
  , Nodes(std::move(nodes))
{
  const Index size = Index{ this->Lagrange.Count() } * this->Lagrange.Count();
  this->Bounds.resize(Length(this->Nodes) / size);
  for (Index n = 0; n < Length(this->Nodes); ++n)
  {
    this->Bounds[n / size].Add(this->Nodes[n]);
  }
  for (Rectangle& bounds : this->Bounds)
  {
    const double bulge = BulgeOfElement *
      std::max(bounds.Upper[0] - bounds.Lower[0], bounds.Upper[1] - bounds.Lower[1]);
    bounds.Lower = { bounds.Lower[0] - bulge, bounds.Lower[1] - bulge };
    bounds.Upper = { bounds.Upper[0] + bulge, bounds.Upper[1] + bulge };
    this->Whole.Add(bounds.Lower);
    this->Whole.Add(bounds.Upper);
  }
  this->BinsAcross = static_cast<Index>(std::ceil(std::sqrt(this->Count())));
  this->Bins.resize(this->BinsAcross * this->BinsAcross);
  for (Index element = 0; element < this->Count(); ++element)
  {
    const Rectangle& bounds = this->Bounds[element];
    for (Index j = this->BinOf(bounds.Lower[1], 1); j <= this->BinOf(bounds.Upper[1], 1); ++j)
    {
      for (Index i = this->BinOf(bounds.Lower[0], 0); i <= this->BinOf(bounds.Upper[0], 0); ++i)
      {
        this->Bins[j * this->BinsAcross + i].push_back(element);
      }
    }
  }
}

Index Section::BinOf(double position, int axis) const
{
  const double share =
    (position - this->Whole.Lower[axis]) / (this->Whole.Upper[axis] - this->Whole.Lower[axis]);
  return !(share > 0) ? 0
    : share >= 1      ? this->BinsAcross - 1
                      : static_cast<Index>(share * static_cast<double>(this->BinsAcross));
}

std::array<Vector2, 3> Section::Map(const SectionPlace& place) const
{
  std::array<NodeWeights, 2> slopes;
  const NodeWeights first = this->Lagrange.At(place.Local[0], &slopes[0]);
  const NodeWeights second = this->Lagrange.At(place.Local[1], &slopes[1]);
  std::array<Vector2, 3> map{};
  for (int j = 0; j < this->Lagrange.Count(); ++j)
  {
    for (const int axis : { 0, 1 })
    {
      double value = 0;
      double slope = 0;
      for (int i = 0; i < this->Lagrange.Count(); ++i)
      {
        value += first[i] * this->Node(place.Element, i, j)[axis];
        slope += slopes[0][i] * this->Node(place.Element, i, j)[axis];
      }
      map[0][axis] += second[j] * value;
      map[1][axis] += second[j] * slope;
      map[2][axis] += slopes[1][j] * value;
    }
  }
  return map;
}

std::vector<Index> Section::Near(const Vector2& point) const
{
  std::vector<Index> near;
  for (const Index element :
    this->Bins[this->BinOf(point[1], 1) * this->BinsAcross + this->BinOf(point[0], 0)])
  {
    const Rectangle& bounds = this->Bounds[element];
    if (point[0] >= bounds.Lower[0] && point[0] <= bounds.Upper[0] && point[1] >= bounds.Lower[1] &&
      point[1] <= bounds.Upper[1])
    {
      near.push_back(element);
    }
  }
  return near;
}

double Section::Settle(const Vector2& point, SectionPlace& place) const
{
  for (int step = 0; step < MostNewtonSteps; ++step)
  {
    const auto [at, first, second] = this->Map(place);
    const Vector2 miss{ point[0] - at[0], point[1] - at[1] };
    const double area = first[0] * second[1] - first[1] * second[0];
    const Vector2 change{ (miss[0] * second[1] - miss[1] * second[0]) / area,
      (first[0] * miss[1] - first[1] * miss[0]) / area };
    if (!std::isfinite(change[0] + change[1]))
    {
      break;
    }
    const Vector2 before = place.Local;
    for (const int n : { 0, 1 })
    {
      place.Local[n] = std::clamp(before[n] + change[n], -FarthestPlace, FarthestPlace);
    }
    if (std::abs(change[0]) + std::abs(change[1]) < SettledStep)
    {
      return std::max(std::abs(place.Local[0]), std::abs(place.Local[1]));
    }
    if (std::abs(place.Local[0] - before[0]) + std::abs(place.Local[1] - before[1]) < SettledStep)
    {
      break;
    }
  }
  return Infinity;
}

std::optional<SectionPlace> Section::Find(const Vector2& point, const SectionPlace& guess) const
{
  if (SectionPlace place = guess; guess.Element >= 0 && this->Settle(point, place) <= 1)
  {
    return place;
  }
  std::optional<SectionPlace> best;
  double least = Infinity;
  for (const Index element : this->Near(point))
  {
    SectionPlace place{ element, {} };
    if (const double out = this->Settle(point, place); out < least)
    {
      least = out;
      best = place;
    }
    if (least <= 1)
    {
      break;
    }
  }
  return best;
}
}

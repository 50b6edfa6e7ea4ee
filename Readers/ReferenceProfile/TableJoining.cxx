#include "Readers/ReferenceProfile/TableJoining.h"

#include "Common/Core/Positions.h"
#include "Common/Core/Stencil.h"

namespace wallflow
{
namespace
{
/// Judgement: statistics are nearer to powers of y+ than to polynomials up to the log layer.
constexpr double PowersTop = 30;
/// Judgement: a table has no cells. Its rows are about this share of y+ apart, or more at the wall.
constexpr double NominalRowSpacing = 0.1;
constexpr double LeastRowSpacing = 1e-6;
/// Geometry: the faces and the centres of one grid differ in number by no more than this.
constexpr Index MostStaggeredSurplus = 2;

using Values = std::vector<double>;

/// A column at a height between its rows, by a cubic. That is in logarithms where it can be, since
/// statistics are powers of y+ at a wall.
double Interpolate(const Values& heights, const Values& column, Index above, double height)
{
  const Index first = std::clamp<Index>(above - 2, 0, Length(heights) - 4);
  std::array<double, 4> nodes{};
  bool powers = true;
  for (int n = 0; n < 4; ++n)
  {
    powers = powers && heights[first + n] > 0 && heights[first + n] < PowersTop &&
      column[first + n] / column[first] > 0;
  }
  const auto scaled = [&](double value) { return powers ? std::log(std::abs(value)) : value; };
  std::transform(&heights[first], &heights[first] + 4, nodes.begin(), scaled);
  const StencilWeights weights = PolynomialWeights(nodes.data(), 4, scaled(height), 0);
  double sum = 0;
  for (int n = 0; n < 4; ++n)
  {
    sum += weights[n] * scaled(column[first + n]);
  }
  return powers ? std::copysign(std::exp(sum), column[first]) : sum;
}

/// Puts a later table's column on the first's rows, with NaN where it has none. Fails unless its
/// heights are some of those rows, or alternate with them as on a staggered grid.
bool MoveToRows(const Values& heights, const Values& own, Candidate& column)
{
  Values shared(heights.size(), NotANumber);
  Values between = shared;
  std::size_t next = 0;
  std::set<Index> offsets;
  const bool rising = own.front() < own.back();
  for (Index row = 0; row < Length(heights); ++row)
  {
    const double height = heights[row];
    if (next < own.size() &&
      SamePosition(own[next], height, NominalRowSpacing * height + LeastRowSpacing, 0))
    {
      between[row] = shared[row] = column.Values[next++];
      continue;
    }
    const Index above =
      std::find_if(own.begin(), own.end(), [&](double one) { return (one > height) == rising; }) -
      own.begin();
    if (above > 0 && above < Length(own) && own.size() >= 4)
    {
      offsets.insert(above - row);
      between[row] = Interpolate(own, column.Values, above, height);
    }
  }
  const bool staggered =
    offsets.size() == 1 && std::abs(Length(own) - Length(heights)) <= MostStaggeredSurplus;
  column.Values = next == own.size() ? shared : between;
  column.Conversion += next == own.size() ? "" : ", interpolated from staggered heights";
  return next == own.size() || staggered;
}
}

Index JoinTable(const ProfileDraft& later, std::size_t number, ProfileDraft& first)
{
  std::map<std::string, Candidate> news;
  for (auto [target, column] : later.Mapped)
  {
    const Values* known = first.Find(target);
    const bool placed = !column.Claim.IsCoordinate() && first.Find("YPlus") &&
      later.Find("YPlus") && MoveToRows(*first.Find("YPlus"), *later.Find("YPlus"), column);
    if (known && !column.Claim.IsCoordinate() && !(placed && Agree(*known, column.Values)))
    {
      return -1;
    }
    column.Source += Concat(" in table ", number);
    if (placed && !known && first.Overruled.count(target) == 0)
    {
      news.emplace(target, column);
    }
  }
  first.Mapped.insert(news.begin(), news.end());
  for (std::size_t line = 0; !news.empty() && line < later.Warnings.Lines().size(); ++line)
  {
    first.Warnings.Add("Table ", number, ": ", later.Warnings.Lines()[line]);
  }
  return static_cast<Index>(news.size());
}
}

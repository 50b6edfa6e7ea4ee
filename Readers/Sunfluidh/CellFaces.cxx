#include "Readers/Sunfluidh/CellFaces.h"

#include "Common/Core/Axis.h"

namespace wallflow
{
namespace
{
/// Judgement: a lone cell is this share of its coordinate wide, so that only rounding is allowed.
constexpr double LoneCellWidth = 1e-5;
/// Rounding bound: the errors of n centres add up at random, to this times sqrt(n) roundings.
constexpr double MirroringNoise = 3;
// Judgements. Ghosts that agree yield only to a zigzag that is so many times its own uncertainty,
// and seen over so many cells:
constexpr double PlainZigzag = 10;
constexpr Index CellsThatShowZigzag = 12;

using Values = std::vector<double>;

double Alternating(Index i)
{
  return i % 2 == 0 ? 1 : -1;
}

/// The first face that leaves no zigzag, and how far from it the true one may be.
std::pair<double, double> SmoothestStart(const Values& centres)
{
  const Values zigzags = Zigzags(MirrorFrom(centres[0], centres));
  if (zigzags.size() < 4)
  {
    return { centres[0], Infinity };
  }
  const double low = zigzags[zigzags.size() / 4];
  const double high = zigzags[3 * zigzags.size() / 4];
  return { centres[0] - (low + high) / 2, 2 * (high - low) };
}

/// The distance from the outermost centre to its outer face, if cells grow by a constant ratio.
double ExtrapolatedHalfWidth(const Values& centres)
{
  if (centres.size() < 2)
  {
    return 0.5;
  }
  const double gap = centres[1] - centres[0];
  return gap / (1 + (centres.size() > 2 ? (centres[2] - centres[1]) / gap : 1));
}

}

double SpacingAt(const std::vector<double>& centres, Index i)
{
  const double below = i > 0 ? centres[i] - centres[i - 1] : Infinity;
  const double above = i + 1 < Length(centres) ? centres[i + 1] - centres[i] : Infinity;
  return centres.size() > 1 ? std::min(below, above) : LoneCellWidth * std::abs(centres[0]);
}

bool AllWithin(const std::vector<double>& first, const std::vector<double>& second, double rounding)
{
  return std::equal(first.begin(), first.end(), second.begin(),
    [&](double a, double b) { return std::abs(a - b) <= rounding; });
}

double Simplest(double value, double tolerance)
{
  double scale = 1;
  for (int digits = 0; digits <= std::numeric_limits<double>::digits10; ++digits, scale *= 10)
  {
    const double rounded = std::round(value * scale) / scale;
    if (std::abs(rounded - value) <= tolerance)
    {
      return rounded + 0.0;
    }
  }
  return value;
}

std::vector<Index> CellsAt(const std::vector<double>& faces, const std::vector<double>& centres)
{
  std::vector<Index> cells;
  for (const double centre : centres)
  {
    const Index i = std::upper_bound(faces.begin(), faces.end(), centre) - faces.begin() - 1;
    if (i < 0 || i + 1 >= Length(faces) || (!cells.empty() && i == cells.back()) ||
      !SameCoordinate(centre, (faces[i] + faces[i + 1]) / 2, faces[i + 1] - faces[i]))
    {
      return {};
    }
    cells.push_back(i);
  }
  return cells;
}

MirroredFaces MirrorFaces(
  const std::vector<double>& centres, const EndHints& hints, Precision precision)
{
  const Index count = Length(centres);
  const double rounding = RoundingOf(centres, precision);
  const double noise = MirroringNoise * rounding * std::sqrt(static_cast<double>(count));
  const double lastFromZero = MirrorFrom(0, centres).back();
  const auto startFor = [&](double last) { return Alternating(count) * (last - lastFromZero); };

  std::array<std::optional<double>, 2> ends;
  for (const int side : { 0, 1 })
  {
    const double centre = side == 0 ? centres.front() : centres.back();
    const auto& ghost = hints.GhostCentres[side];
    ends[side] = hints.Faces[side] || !ghost
      ? hints.Faces[side]
      : Simplest((*ghost + centre) / 2, RoundingOf(Values{ *ghost, centre }, precision) / 2);
  }
  Values starts;
  if (ends[0] && (hints.Faces[0] || !hints.Faces[1]))
  {
    starts.push_back(*ends[0]);
  }
  if (ends[1])
  {
    starts.push_back(startFor(*ends[1]));
  }
  starts.push_back(centres[0] - ExtrapolatedHalfWidth(centres));

  const bool known = hints.Faces[0] || hints.Faces[1];
  std::pair<double, double> smoothest = SmoothestStart(centres);
  if (ends[0] && ends[1] && std::abs(*ends[0] - startFor(*ends[1])) <= noise)
  {

    smoothest.second = count < CellsThatShowZigzag ? Infinity : PlainZigzag * smoothest.second;
  }
  const auto smooth = std::find_if(starts.begin(), starts.end(),
    [&](double start)
    { return known || std::abs(start - smoothest.first) <= smoothest.second + noise; });
  const double start = smooth == starts.end() ? smoothest.first : *smooth;
  const auto agrees = [&](double other) { return std::abs(other - start) <= noise; };
  const bool closes = ends[0] && ends[1] && agrees(*ends[0]) && agrees(startFor(*ends[1]));
  MirroredFaces result{ MirrorFrom(start, centres), !known && !closes };

  Values& faces = result.Faces;
  if (closes)
  {
    const double miss = startFor(*ends[1]) - start;
    for (Index i = 1; i < count; ++i)
    {
      faces[i] += Alternating(i) * miss * static_cast<double>(i) / static_cast<double>(count);
    }
    faces.back() = *ends[1];
  }
  const double spacing = count > 1 ? (centres.back() - centres[0]) / static_cast<double>(count - 1)
                                   : faces[1] - faces[0];
  const double first = closes ? start : centres[0] - spacing / 2;
  const double last = closes ? faces.back() : centres.back() + spacing / 2;
  const Values uniform = UniformFaces(first, last - first, count);
  if (agrees(first) && AllWithin(Midpoints(uniform), centres, 2 * rounding))
  {
    faces = uniform;
    result.Guessed = result.Guessed && count == 1;
  }
  if (!Increases(faces))
  {
    faces = Midpoints(centres);
    faces.insert(faces.begin(), count > 1 ? 2 * centres[0] - faces.front() : centres[0] - 0.5);
    faces.push_back(2 * centres.back() - faces.back());
    result.Guessed = true;
  }
  return result;
}
}

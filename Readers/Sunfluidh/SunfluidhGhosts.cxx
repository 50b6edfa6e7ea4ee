#include "Readers/Sunfluidh/SunfluidhGhosts.h"

#include "Readers/Sunfluidh/CellFaces.h"

#include <cmath>
#include <memory>

namespace wallflow::sunfluidh
{
namespace
{
// Rounding bounds, as shares of the greatest velocity at the ends: ten or more roundings of a
// float, and what a solver's iterations leave in double.
constexpr double SingleNoise = 1e-6;
constexpr double DoubleNoise = 1e-10;
// Judgements.
constexpr Index SamplesAcross = 10;
constexpr double SmallestFiller = 1e20; ///< solids may hold anything
constexpr double ClearOfNoise = 4;      ///< a difference of so many times the noise is real
constexpr double ClearSpeed = 0.01;     ///< so is this share of the greatest velocity
constexpr double LooseCopy = 1e-3;      ///< a ghost this near, as such a share, may still be a copy
constexpr double FewCopies = 0.5;       ///< with a smaller share of copies, an axis is not periodic
constexpr double WallSpeedError = 0.1; ///< of a stated velocity, as a share of the jump at the wall
constexpr double TypedSpeedError = 1e-11; ///< a speed this near to a hundredth was typed

/// The velocity in a ghost and in the cell beside it. A staggered normal component has the value on
/// the face between them in both.
struct GhostPair
{
  Vector3 Ghost{};
  Vector3 Inner{};
};
using Pairs = std::vector<std::optional<GhostPair>>;

std::vector<Index3> SampleCells(const Mesh& mesh, int axis, int side)
{
  const Box whole = mesh.Cells();
  Box lattice;
  for (int a = 0; a < 3; ++a)
  {
    lattice.End[a] = a == axis ? 1 : std::min(SamplesAcross, whole.Size(a));
  }
  std::vector<Index3> cells;
  ForEachSample(lattice,
    [&](Index3 at)
    {
      for (int a = 0; a < 3; ++a)
      {
        at[a] = (2 * at[a] + 1) * whole.Size(a) / (2 * lattice.Size(a));
      }
      at[axis] = side == 0 ? 0 : whole.Size(axis) - 1;
      cells.push_back(at);
    });
  return cells;
}

Pairs SampleEnd(const std::vector<Header>& headers, const Mesh& mesh, int axis, int side)
{
  Pairs pairs;
  std::unique_ptr<InputFile> file;
  for (const Index3& inner : SampleCells(mesh, axis, side))
  {
    const Index block = mesh.BlockAt(inner);
    if (block < 0)
    {
      pairs.emplace_back();
      continue;
    }
    const Header& header = headers[block];
    if (!file || file->Path() != header.Path)
    {
      file = std::make_unique<InputFile>(header.Path);
    }
    const Box stored = mesh.Stored(block);
    Index3 ghost = inner;
    ghost[axis] += side == 0 ? -1 : 1;
    GhostPair pair;
    for (int c = 0; c < 3; ++c)
    {
      const auto name =
        std::find(header.Names.begin(), header.Names.end(), std::string(1, "UVW"[c]));
      if (name != header.Names.end())
      {
        const Index field = name - header.Names.begin();
        const bool onFace = header.StaggeredAxis(field) == axis;
        pair.Ghost[c] =
          header.Value(*file, field, stored.Offset(onFace && side == 1 ? inner : ghost));
        pair.Inner[c] = onFace ? pair.Ghost[c] : header.Value(*file, field, stored.Offset(inner));
      }
    }
    const auto sane = [](double value) { return std::abs(value) < SmallestFiller; };
    const bool usable = std::all_of(pair.Ghost.begin(), pair.Ghost.end(), sane) &&
      std::all_of(pair.Inner.begin(), pair.Inner.end(), sane);
    pairs.push_back(usable ? std::optional(pair) : std::nullopt);
  }
  return pairs;
}

bool SameVelocity(const Vector3& first, const Vector3& second, double tolerance)
{
  return std::abs(first[0] - second[0]) <= tolerance &&
    std::abs(first[1] - second[1]) <= tolerance && std::abs(first[2] - second[2]) <= tolerance;
}

/// The share of the samples whose ghosts copy the far end; NaN if none can be compared.
double ShareOfCopies(const std::array<Pairs, 2>& ends, double tolerance)
{
  double compared = 0;
  double copies = 0;
  for (std::size_t n = 0; n < ends[0].size(); ++n)
  {
    const auto& lower = ends[0][n];
    const auto& upper = ends[1][n];
    if (lower && upper)
    {
      ++compared;
      copies += SameVelocity(lower->Ghost, upper->Inner, tolerance) &&
        SameVelocity(upper->Ghost, lower->Inner, tolerance);
    }
  }
  return compared > 0 ? copies / compared : NotANumber;
}

/// The greatest magnitude of measure(pair, component).
template <typename Measure>
double Largest(const Pairs& pairs, Measure&& measure)
{
  double largest = 0;
  for (const auto& pair : pairs)
  {
    for (int c = 0; pair && c < 3; ++c)
    {
      largest = std::max(largest, std::abs(measure(*pair, c)));
    }
  }
  return largest;
}

double Jump(const Pairs& pairs)
{
  return Largest(pairs, [](const GhostPair& pair, int c) { return pair.Ghost[c] - pair.Inner[c]; });
}

/// The velocity that all samples have at a point between the ghost (0) and the inner cell (1).
std::optional<Vector3> UniformAt(const Pairs& pairs, double share, int axis, double tolerance)
{
  std::optional<Vector3> uniform;
  for (const auto& pair : pairs)
  {
    Vector3 value{};
    for (int c = 0; pair && c < 3; ++c)
    {
      value[c] = pair->Ghost[c] + share * (pair->Inner[c] - pair->Ghost[c]);
    }
    uniform = pair && !uniform ? value : uniform;
    if (pair && (std::abs(value[axis]) > tolerance || !SameVelocity(value, *uniform, tolerance)))
    {
      return std::nullopt;
    }
  }
  for (int c = 0; uniform && c < 3; ++c)
  {
    (*uniform)[c] = c == axis ? 0 : Simplest((*uniform)[c], tolerance / ClearOfNoise);
  }
  return uniform;
}

std::optional<Vector3> WallVelocity(const Pairs& pairs, int axis, double tolerance)
{
  const auto sheared = [&](std::optional<GhostPair> pair)
  {
    if (pair)
    {
      pair->Ghost[axis] = pair->Inner[axis];
    }
    return pair && !SameVelocity(pair->Ghost, pair->Inner, ClearOfNoise * tolerance);
  };
  if (std::none_of(pairs.begin(), pairs.end(), sheared))
  {
    return std::nullopt; // a symmetry plane, or no flow to tell by
  }
  const std::optional<Vector3> mirrored = UniformAt(pairs, 0.5, axis, tolerance);
  const std::optional<Vector3> held = UniformAt(pairs, 0, axis, tolerance);
  // In laminar flow both are uniform. Ghosts hold the wall's own value only if that alone is round.
  const auto isRound = [&](const Vector3& velocity)
  {
    return std::all_of(velocity.begin(), velocity.end(),
      [](double value)
      { return std::abs(value - std::round(100 * value) / 100) < TypedSpeedError; });
  };
  return held && (!mirrored || (isRound(*held) && !isRound(*mirrored))) ? held : mirrored;
}

/// The samples at both ends of an axis.
struct EndSamples
{
  EndSamples(const std::vector<Header>& headers, const Mesh& mesh, int axis)
    : Sides{ SampleEnd(headers, mesh, axis, 0), SampleEnd(headers, mesh, axis, 1) }
  {
    for (const Pairs& pairs : this->Sides)
    {
      this->Scale = std::max(
        { this->Scale, Largest(pairs, [](const GhostPair& pair, int c) { return pair.Ghost[c]; }),
          Largest(pairs, [](const GhostPair& pair, int c) { return pair.Inner[c]; }) });
    }
    this->Tolerance =
      (headers[0].Type == Precision::Single ? SingleNoise : DoubleNoise) * this->Scale;
  }

  std::array<Pairs, 2> Sides;
  double Scale = 0;
  double Tolerance = 0;
};

std::string WallText(const Vector3& v)
{
  return Concat("a wall with the velocity (", v[0], ", ", v[1], ", ", v[2], ")");
}

/// What the ghosts of one end show in place of a wall of this velocity, or of none; else empty.
std::string OtherEnd(
  const EndSamples& ends, int axis, int side, const std::optional<Vector3>& stated)
{
  const Pairs& pairs = ends.Sides[side];
  const double jump = Jump(pairs);
  const std::optional<Vector3> shown = WallVelocity(pairs, axis, ends.Tolerance);
  const auto fits = [&](double share)
  {
    const std::optional<Vector3> uniform = UniformAt(pairs, share, axis, ends.Tolerance);
    return stated && uniform &&
      SameVelocity(*uniform, *stated, WallSpeedError * jump + ends.Tolerance);
  };
  if (shown && !fits(0.5) && !fits(0))
  {
    return WallText(*shown);
  }
  if (!stated || jump > ClearOfNoise * ends.Tolerance)
  {
    return "";
  }
  const double through =
    Largest(pairs, [&](const GhostPair& pair, int) { return pair.Inner[axis]; });
  const double slip =
    Largest(pairs, [&](const GhostPair& pair, int c) { return pair.Inner[c] - (*stated)[c]; });
  const double speed = Largest(pairs, [](const GhostPair& pair, int c) { return pair.Inner[c]; });
  return through <= ends.Tolerance && std::min(slip, speed) > ClearSpeed * ends.Scale
    ? "a flow that slips along it, as on a symmetry plane"
    : "";
}
}

std::string EndText(int axis, int side, const std::optional<Vector3>& wallVelocity)
{
  return Concat("The ", side == 0 ? "lower " : "upper ", AxisName(axis), " end is ",
    wallVelocity ? WallText(*wallVelocity) : "no wall");
}

GhostEvidence ExamineGhosts(const std::vector<Header>& headers, const Mesh& mesh, int axis)
{
  GhostEvidence evidence;
  if (mesh.Axes[axis].Ghosts == 0)
  {
    return evidence;
  }
  const EndSamples ends(headers, mesh, axis);
  evidence.Periodic = ends.Scale > 0 && ShareOfCopies(ends.Sides, ends.Tolerance) == 1;
  for (int side = 0; side < 2 && !evidence.Periodic; ++side)
  {
    evidence.WallVelocities[side] = WallVelocity(ends.Sides[side], axis, ends.Tolerance);
  }
  return evidence;
}

void ContradictByGhosts(const std::vector<Header>& headers, const Mesh& mesh, int axis,
  const GhostEvidence& stated, bool openings, Messages& doubts)
{
  if (mesh.Axes[axis].Ghosts == 0)
  {
    return;
  }
  const EndSamples ends(headers, mesh, axis);
  const auto doubt = [&](const std::string& claim, const std::string& shown)
  {
    doubts.Add(claim, ", as in input3d.dat, but the ghosts of ", FileNameOf(headers[0].Path), " ",
      shown, ". If they are right, correct it with FlowSetup.");
  };
  if (stated.Periodic)
  {
    // Solids may hold anything, so a few samples prove nothing.
    if (ShareOfCopies(ends.Sides, LooseCopy * ends.Scale) < FewCopies)
    {
      doubt(Concat(AxisName(axis), " is periodic"), "do not copy the far end");
    }
    return;
  }
  if (ends.Scale > 0 && ShareOfCopies(ends.Sides, ends.Tolerance) == 1)
  {
    // Where nothing varies along the axis, the ghosts are copies whatever its ends are.
    const bool walls = !openings && (stated.WallVelocities[0] || stated.WallVelocities[1]);
    const double through =
      Largest(ends.Sides[0], [&](const GhostPair& pair, int) { return pair.Inner[axis]; });
    if (Jump(ends.Sides[0]) > ClearOfNoise * ends.Tolerance ||
      (walls && through > ClearSpeed * ends.Scale))
    {
      doubt(Concat(AxisName(axis), " is not periodic"), "copy the far end");
    }
    return;
  }
  for (int side = 0; side < 2; ++side)
  {
    const std::optional<Vector3>& velocity = stated.WallVelocities[side];
    if (const std::string shown = OtherEnd(ends, axis, side, velocity); !shown.empty())
    {
      doubt(EndText(axis, side, velocity), "show " + shown);
    }
  }
}
}

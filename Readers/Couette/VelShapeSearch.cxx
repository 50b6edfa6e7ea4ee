#include "Readers/Couette/VelShapeSearch.h"

#include "Readers/Couette/FluxContinuity.h"

#include <cmath>
#include <iomanip>
#include <set>

namespace wallflow
{
namespace
{
constexpr Index ValueBytes = sizeof(double);
// Judgements. With more shapes than these, those with ghosts in x and y, or in x, tell nothing:
constexpr std::size_t MostCandidates = 16;
constexpr std::size_t MostLooseCandidates = 64;
// Of so many values, more than a few must be numbers other than 0, and then one in three plausible:
constexpr Index ValuesSampled = 200;
constexpr Index FewValues = 8;
constexpr Index ValuesPerPlausibleOne = 3;

double ExpectedBytes(const VelShape& shape)
{
  return static_cast<double>(shape.Stored().Count()) * shape.Slots * ValueBytes;
}

struct GhostCopies
{
  bool CopiesInX = false;
  bool CopiesInY = false;
};

/// Looks at u, which is in the first or second slot. A constant slot proves nothing.
GhostCopies CheckGhosts(const InputFile& file, const VelShape& shape)
{
  GhostCopies evidence;
  for (int slot = 0; slot < 2; ++slot)
  {
    std::set<std::uint64_t> seen;
    const auto bits = [&](const Index3& at)
    {
      std::uint64_t value = 0;
      file.Read(
        shape.SlotOffset(slot) + shape.Stored().Offset(at) * ValueBytes, ValueBytes, &value);
      seen.insert(value);
      return value;
    };
    const auto copies = [&](int axis)
    {
      const Index n = shape.Cells[axis];
      for (const Index k : VelSampler::Spread(0, shape.Cells[2], SomePlanes))
      {
        for (const Index across : VelSampler::Spread(0, shape.Cells[1 - axis], SomePlanes))
        {
          const auto at = [&](Index along) {
            return axis == 0 ? Index3{ along, across, k } : Index3{ across, along, k };
          };
          if (bits(at(-1)) != bits(at(n - 1)) || bits(at(n)) != bits(at(0)))
          {
            return false;
          }
        }
      }
      return true;
    };
    if (copies(0) && seen.size() > 1)
    {
      evidence.CopiesInX = true;
      evidence.CopiesInY = evidence.CopiesInY || copies(1);
    }
  }
  return evidence;
}

std::set<Index> Divisors(Index number)
{
  std::set<Index> divisors;
  for (Index small = 1; small * small <= number; ++small)
  {
    if (number % small == 0)
    {
      divisors.insert({ small, number / small });
    }
  }
  return divisors;
}

/// The shapes of the file's size that agree with the non-zero entries of `known`.
std::vector<VelShape> Factorisations(const InputFile& file, const VelShape& known)
{
  const auto fits = [&](int axis, Index stored)
  {
    return stored >= 3 && stored <= MostCellsPerAxis + 2 &&
      (known.Cells[axis] == 0 || known.Cells[axis] == stored - 2);
  };
  std::vector<VelShape> shapes;
  for (const int slots : { PlainSlots, StratifiedSlots })
  {
    if ((known.Slots != 0 && known.Slots != slots) || file.Size() % (slots * ValueBytes) != 0)
    {
      continue;
    }
    const Index values = file.Size() / (slots * ValueBytes);
    const std::set<Index> divisors = Divisors(values);
    for (const Index nx : divisors)
    {
      for (const Index ny : divisors)
      {
        if (fits(0, nx) && fits(1, ny) && values / nx % ny == 0 && fits(2, values / nx / ny))
        {
          shapes.push_back({ { nx - 2, ny - 2, values / nx / ny - 2 }, slots });
        }
      }
    }
  }
  return shapes;
}

/// The shapes that the file's contents support; more than one if they cannot tell.
std::vector<VelShape> SupportedShapes(const InputFile& file, const VelShape& known)
{
  std::vector<VelShape> inBoth;
  std::vector<VelShape> inX;
  for (const VelShape& shape : Factorisations(file, known))
  {
    if (inBoth.size() > MostCandidates)
    {
      return inBoth;
    }
    const GhostCopies evidence = CheckGhosts(file, shape);
    if (evidence.CopiesInX)
    {
      (evidence.CopiesInY ? inBoth : inX).push_back(shape);
    }
  }
  if (inBoth.size() == 1)
  {
    return inBoth;
  }
  // 8 slots of 9 n planes look like 9 slots of 8 n, and the ghosts in y are only likely copies.
  std::vector<VelShape> candidates = inBoth.empty() ? inX : inBoth;
  std::vector<VelShape> conserving;
  for (std::size_t n = 0; n < candidates.size() && candidates.size() <= MostLooseCandidates; ++n)
  {
    VelSampler sampler(file, candidates[n]);
    if (FindFluxes(sampler))
    {
      conserving.push_back(candidates[n]);
    }
  }
  return conserving.empty() ? inBoth : conserving;
}

VelShape CheckStatedShape(
  const InputFile& file, VelShape shape, const std::string& origin, Provenance& origins)
{
  if (shape.Slots == 0)
  {
    const double slots = static_cast<double>(file.Size()) / ExpectedBytes({ shape.Cells, 1 });
    shape.Slots = 2 * slots > PlainSlots + StratifiedSlots ? StratifiedSlots : PlainSlots;
  }
  RequireSize(file, shape, origin);
  const GhostCopies evidence = CheckGhosts(file, shape);
  if (evidence.CopiesInY)
  {
    return shape;
  }
  const std::vector<VelShape> found = SupportedShapes(file, {});
  if (found.size() == 1 && !(found[0] == shape) && origin != "CellCounts")
  {
    Fail(file.Path(), ": expected ", shape.Text(), " (from ", origin,
      "), but its periodic ghosts show ", found[0].Text(), ".");
  }
  origins.Assumed.Add(
    "The file has ", shape.Text(), " and is periodic in x and y; its ghosts do not confirm that.");
  return shape;
}
}

void RequireSize(const InputFile& file, const VelShape& shape, const std::string& origin)
{
  if (ExpectedBytes(shape) != static_cast<double>(file.Size()))
  {
    Fail(file.Path(), ": has the wrong size: expected ", std::fixed, std::setprecision(0),
      ExpectedBytes(shape), " bytes for ", shape.Text(), " (from ", origin, "), found ",
      file.Size(), ".");
  }
}

void RequirePlausibleValues(const InputFile& file)
{
  const auto plausible = [](double value)
  { return std::abs(value) > 1 / AbsurdSize && std::abs(value) < AbsurdSize; };
  Index nonZero = 0;
  Index asStored = 0;
  Index swapped = 0;
  for (const Index place : VelSampler::Spread(0, file.Size() / ValueBytes, ValuesSampled))
  {
    std::array<char, ValueBytes> bytes{};
    file.Read(place * ValueBytes, ValueBytes, bytes.data());
    const auto value = Load<double, !HostIsLittleEndian>(bytes.data());
    nonZero += value != 0 && std::isfinite(value) ? 1 : 0;
    asStored += plausible(value) ? 1 : 0;
    swapped += plausible(Load<double, HostIsLittleEndian>(bytes.data())) ? 1 : 0;
  }
  if (nonZero > FewValues && ValuesPerPlausibleOne * asStored < nonZero)
  {
    Fail(file.Path(),
      2 * swapped > nonZero
        ? ": is byte-swapped (big-endian); a vel file is little-endian."
        : ": is no vel file, or the run has diverged: most values are beyond 1e30 or below 1e-30.");
  }
}

VelShape FindShape(const InputFile& file, const CouetteParameters& parameters, Provenance& origins)
{
  if (file.Size() == 0)
  {
    Fail(file.Path(), ": is empty (0 bytes).");
  }
  VelShape known;
  Messages sources;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (const auto* count = parameters.Find(CountLabels[axis]))
    {
      known.Cells[axis] = static_cast<Index>(count->Value);
      sources.Add(count->Origin);
      origins.Read.Add(CountLabels[axis], " = ", count->Value, " from ", FileNameOf(count->Origin));
    }
  }
  if (const auto* stratified = parameters.Find("i_strat"))
  {
    known.Slots = stratified->Value != 0 ? StratifiedSlots : PlainSlots;
    if (sources.Lines() != std::vector<std::string>{ "CellCounts" })
    {
      sources.Add(stratified->Origin);
    }
  }
  const std::string origin = Join(sources.Lines(), " and ");
  if (known.Cells[0] > 0 && known.Cells[1] > 0 && known.Cells[2] > 0)
  {
    return CheckStatedShape(file, known, origin, origins);
  }

  RequirePlausibleValues(file);
  const std::vector<VelShape> found = SupportedShapes(file, known);
  if (found.empty())
  {
    Fail(file.Path(),
      ": is cut short or is no vel file: no grid of 8 or 9 slots with periodic ghosts",
      origin.empty() ? "" : " that agrees with " + origin, " has its size of ", file.Size(),
      " bytes. If it is whole, set CellCounts.");
  }
  if (found.size() > 1)
  {
    Fail(file.Path(), ": no header gives its grid, and the data fits both ", found[0].Text(),
      " and ", found[1].Text(), ". Set CellCounts.");
  }
  origins.Inferred.Add(found[0].Text(), ", from the file's size and periodic ghosts");
  return found[0];
}
}

#include "Filters/Statistics/SpectraOfPlanes.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"
#include "Filters/Derivatives/LineBundle.h"
#include "Filters/Statistics/Moments.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <set>
#include <utility>

namespace wallflow
{
namespace
{
/// Judgement: the factor by which the first snapshot's friction velocity may be off that of a
/// steady series. A minimal channel's varies by a tenth.
constexpr double SeriesMargin = 1.25;
/// Judgement: the same for the few lines on which a snapshot in parts is planned.
constexpr double PartsMargin = 1.5;
/// Judgement: so many bytes of sums cost nothing. They hold every plane of a small grid.
constexpr Index FreeBytes = Index{ 16 } << 20;

/// The variables of a plane: u, v and w, the pressure, and the differences of the faces.
constexpr int PressureVariable = 3;
constexpr int FirstFace = 4;
constexpr int VariableCount = 7;

/// The planes of the grid that a row of the tables is folded from, with their factors.
std::map<Index, double> PlanesOf(const WallRows& rows, Index row, unsigned parity = Even)
{
  std::map<Index, double> planes;
  Profile unit(rows.Between.End - rows.Between.First, 0.0);
  for (Index n = 0; n < Length(unit); ++n)
  {
    unit[n] = 1;
    if (const double share = rows.Fold(unit, parity)[row]; share != 0)
    {
      planes[rows.Between.First + n] = share;
    }
    unit[n] = 0;
  }
  return planes;
}

/// The rows of the tables, the nearest to a y+ first.
std::vector<Index> ByNearness(const Profile& yPlus, double wanted)
{
  std::vector<Index> order(yPlus.size());
  std::iota(order.begin(), order.end(), 0);
  const Index nearest = NearestRow(yPlus, wanted);
  const auto distance = [&](Index row)
  { return row == nearest ? -1 : std::abs(yPlus[row] - wanted); };
  std::stable_sort(
    order.begin(), order.end(), [&](Index a, Index b) { return distance(a) < distance(b); });
  return order;
}

/// The planes that the nearest row may turn out to need, and more up to the number `free`.
std::set<Index> PlanesAround(const WallRows& rows, double wanted, double margin, Index free)
{
  const Profile yPlus = rows.YPlus();
  std::set<Index> planes;
  const auto take = [&](Index row)
  {
    for (const auto& plane : PlanesOf(rows, row))
    {
      planes.insert(plane.first);
    }
  };
  for (Index row = NearestRow(yPlus, wanted / margin); row <= NearestRow(yPlus, wanted * margin);
       ++row)
  {
    take(row);
  }
  for (const Index row : ByNearness(yPlus, wanted))
  {
    if (Length(planes) < free)
    {
      take(row);
    }
  }
  return planes;
}
}

/// A whole plane in this rank's memory.
struct SpectraOfPlanes::Plane
{
  Box Samples;
  std::array<Field, 3> Fields; ///< the velocity, the pressure and the differences of the faces
};

SpectraOfPlanes::SpectraOfPlanes(
  const FlowGrid& grid, const Snapshot& snapshot, WallReference walls, double yPlus)
  : Frame(walls.Frame())
  , YPlus(yPlus)
  , Samples{ grid.Axes[this->Frame.Stream].Distinct(), grid.Axes[this->Frame.Span].Distinct() }
  , Modes{ this->Samples[0] / 2 + 1, this->Samples[1] / 2 + 1 }
  , FaceFactor(snapshot.FaceDifference.Factor)
{
  const bool isKnown = !snapshot.Time && !grid.Layout.AreParts;
  const Index bytes = this->Modes[0] * this->Modes[1] * Length(SpectralPairs) * sizeof(double);
  const Index free = isKnown ? 0 : FreeBytes / bytes;
  const Index count = grid.Axes[this->Frame.Normal].Count();
  std::set<Index> planes;
  walls.Add(grid, snapshot.Velocity, snapshot.OnWalls);
  try
  {
    Messages premature;
    planes = PlanesAround(WallRows(walls, grid, premature), yPlus,
      isKnown ? 1 : (grid.Layout.AreParts ? PartsMargin : SeriesMargin), free);
  }
  catch (const Error&)
  {
    // A flow that starts from rest has no wall units yet. Finish reports what lasts.
    for (Index n = 0; n < std::min(count, free / 2); ++n)
    {
      planes.insert({ n, count - 1 - n });
    }
  }
  for (const Index plane : planes)
  {
    this->ByPlane.emplace(plane, this->NewSums());
  }
}

SpectraOfPlanes::Sums SpectraOfPlanes::NewSums() const
{
  std::vector<Accumulator::Product> products{ { 0, 1 } };
  for (int variable = 0; variable < VariableCount; ++variable)
  {
    products.push_back({ variable, variable });
  }
  return { Accumulator(2, VariableCount, products),
    Accumulator(this->Modes[0] * this->Modes[1], static_cast<int>(SpectralPairs.size())) };
}

Scratch<double> SpectraOfPlanes::Transform(const Box& box, const Field& field, int component) const
{
  const auto [columns, lines] = this->Samples;
  const Index modes = this->Modes[0];
  const Index step = StepAlong(box, this->Frame.Stream);
  const Index lineStep = StepAlong(box, this->Frame.Span);
  const double base = field.Get(0, component);
  Scratch<double> result = NewScratch<double>(2 * modes * lines);

  // A few sequences at a time, along the stream and then along the span.
  constexpr Index width = 4;
  const Index room = 2 * width * std::max(columns, lines);
  const Scratch<double> source = NewScratch<double>(room);
  const Scratch<double> target = NewScratch<double>(room);
  const Fourier alongStream(columns, width);
  for (Index first = 0; first < lines; first += width)
  {
    const Index count = std::min(width, lines - first);
    std::fill_n(source.get(), room, 0.0);
    for (Index line = 0; line < count; ++line)
    {
      for (Index n = 0; n < columns; ++n)
      {
        source.get()[2 * (n * width + line)] =
          field.Get((first + line) * lineStep + n * step, component) - base;
      }
    }
    alongStream.Forward(source.get(), target.get());
    for (Index line = 0; line < count; ++line)
    {
      for (Index mode = 0; mode < modes; ++mode)
      {
        std::copy_n(target.get() + 2 * (mode * width + line), 2,
          result.get() + 2 * ((first + line) * modes + mode));
      }
    }
  }
  const Fourier alongSpan(lines, width);
  for (Index first = 0; first < modes; first += width)
  {
    const Index count = 2 * std::min(width, modes - first);
    std::fill_n(source.get(), room, 0.0);
    for (Index n = 0; n < lines; ++n)
    {
      std::copy_n(result.get() + 2 * (n * modes + first), count, source.get() + 2 * n * width);
    }
    alongSpan.Forward(source.get(), target.get());
    for (Index n = 0; n < lines; ++n)
    {
      std::copy_n(target.get() + 2 * n * width, count, result.get() + 2 * (n * modes + first));
    }
  }
  return result;
}

void SpectraOfPlanes::AddPlane(const Plane& plane, Sums& sums) const
{
  const std::array<int, 3> axes{ this->Frame.Stream, this->Frame.Normal, this->Frame.Span };
  const auto samples = static_cast<double>(this->Samples[0] * this->Samples[1]);
  std::array<std::shared_ptr<double>, VariableCount> transforms;
  std::array<double, VariableCount> means{};
  ParallelFor(VariableCount, VariableCount * plane.Samples.Count(),
    [&](Index begin, Index end)
    {
      for (Index n = begin; n < end; ++n)
      {
        const bool isPressure = n == PressureVariable;
        if (const Field& field = plane.Fields[isPressure ? 1 : (n < FirstFace ? 0 : 2)])
        {
          const int component = isPressure ? 0 : axes[n % FirstFace];
          transforms[n] = this->Transform(plane.Samples, field, component);
          means[n] = field.Get(0, component) + *transforms[n] / samples;
        }
      }
    });

  const auto addEnergies = [&](int pair, int first, int second, double factor)
  {
    double* energies = sums.Energies.Sums(1 + pair);
    const auto [columns, lines] = this->Samples;
    for (Index line = 0; line < lines; ++line)
    {
      for (Index mode = line == 0 ? 1 : 0; mode < this->Modes[0]; ++mode)
      {
        const double* a = transforms[first].get() + 2 * (line * this->Modes[0] + mode);
        const double* b = transforms[second].get() + 2 * (line * this->Modes[0] + mode);
        const double signs = mode == 0 || 2 * mode == columns ? 1 : 2;
        energies[std::min(line, lines - line) * this->Modes[0] + mode] +=
          signs * factor * (a[0] * b[0] + a[1] * b[1]) / (samples * samples);
      }
    }
  };
  // A value that is not finite shows in the mean. The velocity does not wait for the pressure.
  const double pressure = std::exchange(means[PressureVariable], 0);
  if (std::isfinite(std::accumulate(means.begin(), means.end(), 0.0)))
  {
    sums.Means.Add(0, 1, means.data());
    for (int pair = 0; pair < PairOfPP; ++pair)
    {
      addEnergies(pair, SpectralPairs[pair].First, SpectralPairs[pair].Second, 1);
      if (pair != PairOfUV && transforms[FirstFace])
      {
        addEnergies(pair, FirstFace + pair, FirstFace + pair, this->FaceFactor * this->FaceFactor);
      }
    }
  }
  if (transforms[PressureVariable] && std::isfinite(pressure))
  {
    means = {};
    means[PressureVariable] = pressure;
    sums.Means.Add(1, 1, means.data());
    addEnergies(PairOfPP, PressureVariable, PressureVariable, 1);
  }
}

void SpectraOfPlanes::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->HasSums = true;
  Communicator& ranks = *grid.Ranks;
  const int normal = this->Frame.Normal;
  std::vector<Box> atHand;
  for (const auto& entry : this->ByPlane)
  {
    const Box plane = grid.Whole().With(normal, entry.first, entry.first + 1);
    if (grid.AtHand().Contains(plane))
    {
      atHand.push_back(plane);
    }
    else if (grid.AtHand().Spans(normal, entry.first))
    {
      Fail("The snapshot does not fit in memory, and its parts do not hold the whole planes that "
           "the Direction Both needs. Use more nodes.");
    }
  }

  std::map<Index, Sums> mine;
  for (Index first = 0; first < Length(atHand); first += ranks.Size())
  {
    const ProgressScope progress(first / ranks.Size(), (Length(atHand) - 1) / ranks.Size() + 1);
    const auto shareOf = [&](int rank)
    {
      return first + rank < Length(atHand) ? std::vector{ atHand[first + rank] }
                                           : std::vector<Box>();
    };
    const auto fetch = [&](const void* data, std::size_t tupleBytes)
    {
      std::vector<Bytes> boxes = FetchBoxes(ranks, grid.Layout, data, tupleBytes, shareOf);
      return boxes.empty() ? Bytes() : std::move(boxes[0]);
    };
    Plane plane{ {},
      { snapshot.Velocity, snapshot.Pressure.Values, snapshot.FaceDifference.Values } };
    std::array<Bytes, 3> copies;
    for (int n = 0; n < 3; ++n)
    {
      Field& field = plane.Fields[n];
      copies[n] = field ? fetch(field.Data, field.TupleBytes()) : Bytes();
      field.Data = copies[n].data();
    }
    const Bytes fluid = grid.HasMask ? fetch(grid.Mask, 1) : Bytes();
    if (!copies[0].empty() && std::count(fluid.begin(), fluid.end(), 0) == 0)
    {
      plane.Samples = atHand[first + ranks.Rank()];
      this->AddPlane(
        plane, mine.emplace(plane.Samples.Begin[normal], this->NewSums()).first->second);
    }
  }
  for (auto& [plane, total] : this->ByPlane)
  {
    const auto found = mine.find(plane);
    Sums part = found == mine.end() ? this->NewSums() : std::move(found->second);
    total.Energies.MergeRanks(std::move(part.Energies), ranks);
    total.Means.MergeRanks(std::move(part.Means), ranks,
      [&](Accumulator& means) { Shift(means, PressureVariable, -snapshot.Pressure.Level); });
  }
}

void SpectraOfPlanes::Keep(const Ledger& ledger)
{
  std::vector<double> planes;
  for (const auto& entry : this->ByPlane)
  {
    planes.push_back(static_cast<double>(entry.first));
  }
  const std::vector<double>& saved = ledger.Carry("Planes", planes);
  if (!ledger.IsAdding())
  {
    for (auto& [plane, sums] : this->ByPlane)
    {
      ledger[Concat("Plane", plane)].Sum("Means", sums.Means);
      ledger[Concat("Plane", plane)].Sum("Energies", sums.Energies);
    }
    return;
  }
  // Another run has begun with another estimate. Only the planes that have every snapshot stay.
  std::map<Index, Sums> common;
  for (const double number : saved)
  {
    const Index plane = ledger.IndexFrom(number, ledger.Grid().Axes[this->Frame.Normal].Count());
    auto own = this->ByPlane.extract(plane);
    Sums sums = own ? std::move(own.mapped()) : this->NewSums();
    ledger[Concat("Plane", plane)].Sum("Means", sums.Means);
    ledger[Concat("Plane", plane)].Sum("Energies", sums.Energies);
    if (own || !this->HasSums)
    {
      common.emplace(plane, std::move(sums));
    }
  }
  this->ByPlane = std::move(common);
  this->HasSums = true;
}

Index SpectraOfPlanes::RowShown(const WallRows& rows, Messages& warnings) const
{
  const Profile yPlus = rows.YPlus();
  const std::vector<Index> order = ByNearness(yPlus, this->YPlus);
  const std::string cause =
    Concat("The sums lack the plane at y+ = ", std::setprecision(4), yPlus[order[0]],
      ", since they were begun with another YPlus or a very different friction "
      "velocity. ");
  const char* advice = "Leave a transient out with TimeRange, or begin a new SumsFile.";
  for (const Index row : order)
  {
    const std::map<Index, double> planes = PlanesOf(rows, row);
    if (std::all_of(planes.begin(), planes.end(),
          [&](const auto& plane) { return this->ByPlane.count(plane.first) > 0; }))
    {
      if (row != order[0])
      {
        warnings.Add(
          cause, "The spectra are those at y+ = ", std::setprecision(4), yPlus[row], ". ", advice);
      }
      return row;
    }
  }
  Fail(cause, advice);
}

Profile SpectraOfPlanes::Energies(const WallRows& rows, Index row, int pair) const
{
  Profile energies(this->Modes[0] * this->Modes[1], 0.0);
  const int bin = pair == PairOfPP ? 1 : 0;
  for (const auto& [plane, share] : PlanesOf(rows, row, pair == PairOfUV ? OddInU | OddInV : Even))
  {
    const Sums& sums = this->ByPlane.at(plane);
    const double count = sums.Means.Weight(bin);
    if (!(sums.Means.Weight(0) > 0))
    {
      Fail("The plane at y+ = ", std::setprecision(4), rows.YPlus()[row],
        " crosses a solid, or holds NaN or infinity, so it has no two-dimensional spectrum. Raise "
        "YPlus, or choose one Direction.");
    }
    for (Index mode = 1; mode < Length(energies); ++mode)
    {
      energies[mode] += share * sums.Energies.Total(mode, pair) / count;
    }
    energies[0] +=
      share * sums.Means.Central({ SpectralPairs[pair].First, SpectralPairs[pair].Second })[bin];
    if (pair < PairOfUV)
    {
      energies[0] += share * this->FaceFactor * this->FaceFactor *
        sums.Means.Central({ FirstFace + pair, FirstFace + pair })[bin];
    }
  }
  std::reverse(energies.begin(), energies.end());
  return energies;
}
}

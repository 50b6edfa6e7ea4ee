#include "Filters/Input/FieldSeries.h"

#include "Common/Core/Positions.h"
#include "Common/Core/Progress.h"
#include "Common/Core/Tiles.h"
#include "Filters/Checks/PressureLevel.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/Section.h"
#include "Filters/Grid/VolumeMean.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: with ParaView itself and a reader's snapshot, this stays within 1 GB.
constexpr double SmallBudget = 544 * MiB;
/// Judgements: the share of a rank's memory that is used, and the most of that for finished fields.
constexpr double ShareOfMemory = 0.5;
constexpr double ShareOfFields = 0.7;

/// Copies each rank's box in `wanted` from an array that is spread as `from`. Collective.
void Redistribute(Communicator& ranks, const Pieces& from, const void* source, Index tupleBytes,
  const std::vector<Box>& wanted, void* target, const Box& targetBox)
{
  const Box& mine = wanted[ranks.Rank()];
  if (std::equal(wanted.begin(), wanted.end(), from.Held.begin(),
        [](const Box& part, const Box& held) { return held.Contains(part); }))
  {
    CopyBox(mine, tupleBytes, static_cast<const char*>(source), from.Held[ranks.Rank()],
      static_cast<char*>(target), targetBox);
    return;
  }
  const std::vector<Bytes> fetched = FetchBoxes(
    ranks, from, source, tupleBytes, [&](int rank) { return std::vector<Box>{ wanted[rank] }; });
  CopyBox(mine, tupleBytes, fetched[0].data(), mine, static_cast<char*>(target), targetBox);
}

Box Moved(Box box, const Index3& by)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    box = box.With(axis, box.Begin[axis] + by[axis], box.End[axis] + by[axis]);
  }
  return box;
}

/// Equal parts of a slab, cut across its longest side.
Pieces Divide(const Box& slab, Index ranks)
{
  int axis = 2;
  for (const int other : { 1, 0 })
  {
    axis = slab.Size(other) > slab.Size(axis) ? other : axis;
  }
  const auto edge = [&](Index rank) { return slab.Begin[axis] + slab.Size(axis) * rank / ranks; };
  std::vector<Box> parts;
  for (Index rank = 0; rank < ranks; ++rank)
  {
    parts.push_back(slab.With(axis, edge(rank), edge(rank + 1)));
  }
  return { parts, parts };
}

/// Parts of about so many samples at most: whole planes if one fits, and else whole rows.
std::vector<Box> SlabsOf(const Box& whole, Index samples)
{
  const Index planes = samples / (whole.Size(0) * whole.Size(1));
  if (planes == 0)
  {
    return Tiles(whole, { samples, 1 });
  }
  const Index count = (whole.Size(2) + planes - 1) / planes;
  const auto edge = [&](Index n) { return whole.Begin[2] + whole.Size(2) * n / count; };
  std::vector<Box> slabs(count);
  for (Index n = 0; n < count; ++n)
  {
    slabs[n] = whole.With(2, edge(n), edge(n + 1));
  }
  return slabs;
}

Index LargestOf(const std::vector<Box>& boxes)
{
  return std::accumulate(boxes.begin(), boxes.end(), Index{ 1 },
    [](Index most, const Box& box) { return std::max(most, box.Count()); });
}

/// The chosen array, or else the velocity, or else the only array there is.
ArrayEntry ChosenArray(Request& request, const InputCatalogue& catalogue, const ArrayChoice& choice)
{
  if (!choice.IsAutomatic())
  {
    const ArrayEntry* entry = choice.FindIn(catalogue.Arrays());
    return choice.In(catalogue.Arrays(), "Array", entry ? entry->Components : 1);
  }
  const Finding velocity = catalogue.RolesFor({}, Need::AnyField).Of[Quantity::Velocity];
  ArrayEntries others;
  std::copy_if(catalogue.Arrays().begin(), catalogue.Arrays().end(), std::back_inserter(others),
    [](const ArrayEntry& entry)
    { return !entry.IsGhostFlags && !InfoOf(entry.Record.What).MarksSamples; });
  if (!velocity.Array && others.size() != 1)
  {
    std::vector<std::string> names;
    std::transform(others.begin(), others.end(), std::back_inserter(names),
      [](const ArrayEntry& entry) { return entry.Name; });
    Fail("Array: the input has no velocity. It has ",
      names.empty() ? "no arrays" : Join(names, ", "),
      ". Set Array, or join three scalars into a velocity with FlowSetup.");
  }
  const ArrayEntry& entry = velocity.Array ? *velocity.Array : others[0];
  request.Summary.Add("Array = ", entry.Name);
  if (!velocity.Rivalry.Empty())
  {
    request.Warnings.Add("'", entry.Name,
      "' is taken as the velocity, although another array may be it. Set Array to the one that you "
      "mean.");
  }
  return entry;
}
}

void SeriesFields::CopyTo(Index field, const FlowGrid& grid, const Field& target) const
{
  const auto tupleBytes = static_cast<Index>(target.TupleBytes());
  for (const Slab& slab : this->Slabs)
  {
    std::vector<Box> wanted = grid.Layout.Held;
    std::transform(wanted.begin(), wanted.end(), wanted.begin(),
      [&](const Box& held) { return held.Intersect(slab.Samples); });
    Redistribute(*grid.Ranks, slab.Parts,
      slab.Values.get() + field * slab.Parts.Held[grid.Ranks->Rank()].Count() * tupleBytes,
      tupleBytes, wanted, target.Data, grid.Held());
  }
}

FieldSeries::FieldSeries(Request& request, TimeSteps& steps, std::vector<double> times,
  const ArrayChoice& choice, bool mayCut)
{
  this->Array.Times = std::move(times);
  this->Array.ExpectsMissing = request.ExpectsMissing;
  this->Block.Levels.resize(this->Array.Times.size(), 0.0);
  steps.Visit(this->Array.Times[0],
    [&](double, const InputCatalogue& catalogue)
    {
      this->ReadFirst(request, catalogue, choice);
      // Kernels see a reversed axis from its other end, which a part of the grid does not have.
      mayCut = mayCut && !catalogue.Flow().IsCurved() &&
        InputGeometry(catalogue.Grid(), this->OnCells, catalogue.Flow(), request).Reversed ==
          std::array<bool, 3>{};
    });
  const double room = request.Ranks.Minimum(ShareOfMemory * static_cast<double>(FieldBudget()));
  const double small = std::min(room, SmallBudget);
  this->Cuts = mayCut &&
    static_cast<double>(this->LargestPiece() * this->TupleBytes() * this->Block.Times()) > small &&
    this->InputCuts(request, steps);
  this->Budget = static_cast<Index>(this->Cuts ? small : room);
}

void FieldSeries::ReadFirst(
  Request& request, const InputCatalogue& catalogue, const ArrayChoice& choice)
{
  const ArrayEntry entry = ChosenArray(request, catalogue, choice);
  const FlowInput input(request, catalogue, entry.OnCells);
  const FlowGrid& grid = input.Grid();
  this->Array.Name = entry.Name;
  this->Array.Record = entry.Record;
  this->Array.Type = entry.Type;
  this->Array.Components = entry.Components;
  this->OnCells = entry.OnCells;
  this->Block.Values = { nullptr, entry.Type, entry.Components };
  this->Points = input.WholePoints();
  static_cast<FlowDescription&>(this->First) = grid;
  this->First.Layout = grid.Layout;
  this->First.Plane = grid.Plane;

  const Box& owned = grid.Owned();
  this->Weights.assign(grid.Held().Count(), 0.0);
  ForEachRow(grid.Held(),
    [&](Index j, Index k)
    {
      const Index3 start{ grid.Held().Begin[0], j, k };
      Metric(grid).FluidVolumes(
        start, grid.Held().Size(0), &this->Weights[grid.Held().Offset(start)]);
    });
  std::vector<double> volume{ 0 };
  ForEachRow(owned,
    [&](Index j, Index k)
    {
      const double* row = &this->Weights[grid.Held().Offset(owned.Begin[0], j, k)];
      volume[0] += std::accumulate(row, row + owned.Size(0), 0.0);
    });
  request.Ranks.Sum(volume);
  if (!(volume[0] > 0))
  {
    Fail("The input has no fluid at time ", this->Array.Times[0], ".");
  }
  for (double& weight : this->Weights)
  {
    weight /= volume[0];
  }

  if (entry.Components == 1 && !entry.Record.IsVariance())
  {
    this->LevelsAreKnown = !IsLevelled(grid, entry.Record);
    ReportLevel(grid, entry.Name, entry.Record, request.Summary, request.Warnings);
  }
}

bool FieldSeries::InputCuts(Request& request, TimeSteps& steps) const
{
  const Box whole = this->Whole();
  const int axis = whole.Size(2) > 1 ? 2 : 1;
  bool cuts = false;
  steps.Visit(
    this->Array.Times.back(),
    [&](double, const InputCatalogue& catalogue)
    {
      cuts =
        InputGeometry(catalogue.Grid(), this->OnCells, catalogue.Flow(), request).Points.Count() <
        this->Points.Count();
    },
    this->PointsAround(whole.With(axis, 0, (whole.Size(axis) + 7) / 8)));
  return cuts;
}

Box FieldSeries::PointsAround(const Box& samples) const
{
  Box points = Moved(samples, this->Points.Begin);
  for (Index& end : points.End)
  {
    end += this->OnCells ? 1 : 0;
  }
  return points.Intersect(this->Points);
}

Index FieldSeries::LargestPiece() const
{
  return LargestOf(this->First.Layout.Owned);
}

Index FieldSeries::MostFields() const
{
  return static_cast<Index>(ShareOfFields * static_cast<double>(this->Budget)) /
    (this->LargestPiece() * this->TupleBytes());
}

bool FieldSeries::Holds(const FlowGrid& grid, const Index3& first) const
{
  bool holds = this->Whole().Contains(Moved(grid.Whole(), first)) &&
    (!grid.Plane || (this->First.Plane && grid.Plane->IsLike(*this->First.Plane)));
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = this->First.Axes[axis];
    for (Index i = 0; holds && i < grid.Axes[axis].Count(); ++i)
    {
      holds = SamePosition(grid.Axes[axis].Centres[i], along.Centres[first[axis] + i],
        along.Width(first[axis] + i), along.Rounding);
    }
  }
  return holds;
}

void FieldSeries::ForEachBlock(
  Request& request, TimeSteps& steps, const std::function<void(const SeriesBlock&)>& use)
{
  this->ForEachSlab(request, steps, 0, [&](const Box&, const Pieces&) { use(this->Block); });
}

SeriesFields FieldSeries::Combine(
  Request& request, TimeSteps& steps, const std::vector<Combination>& combinations)
{
  SeriesFields fields;
  this->ForEachSlab(request, steps, Length(combinations),
    [&](const Box& slab, const Pieces& parts)
    {
      fields.Slabs.push_back({ slab, parts,
        NewScratch<char>(Length(combinations) * this->Block.Samples() * this->TupleBytes()) });
      wallflow::Combine(this->Block, combinations,
        { fields.Slabs.back().Values.get(), this->Array.Type, this->Array.Components });
    });
  return fields;
}

void FieldSeries::ForEachSlab(Request& request, TimeSteps& steps, Index fields, const SlabUser& use)
{
  const Box whole = this->Whole();
  const Pieces owned{ this->First.Layout.Owned, this->First.Layout.Owned };
  if (this->Memory)
  {
    use(whole, owned);
    return;
  }
  const Index times = this->Block.Times();
  const Index ranks = request.Ranks.Size();
  const Index bytes = std::max(this->Budget - fields * this->LargestPiece() * this->TupleBytes(),
    static_cast<Index>((1 - ShareOfFields) * static_cast<double>(this->Budget)));
  const Index samples = bytes / (times * this->TupleBytes());
  const bool fits = this->LargestPiece() <= samples;
  const std::vector<Box> slabs = fits ? std::vector<Box>{ whole } : SlabsOf(whole, samples * ranks);
  std::vector<Pieces> layouts;
  Index largest = 0;
  for (const Box& slab : slabs)
  {
    layouts.push_back(fits ? owned : Divide(slab, ranks));
    largest = std::max(largest, layouts.back().Held[request.Ranks.Rank()].Count());
  }

  Scratch<char> memory = NewScratch<char>(largest * times * this->TupleBytes());
  this->Block.Values.Data = memory.get();
  for (Index n = 0; n < Length(slabs); ++n)
  {
    const Box& mine = layouts[n].Held[request.Ranks.Rank()];
    this->Block.Weights.resize(mine.Count());
    Redistribute(request.Ranks, this->First.Layout, this->Weights.data(), sizeof(double),
      layouts[n].Held, this->Block.Weights.data(), mine);
    // A level is the mean of a whole snapshot.
    const bool cut = this->Cuts && !fits && this->LevelsAreKnown;
    for (Index step = 0; step < times; ++step)
    {
      const ProgressScope progress(2 * n * times + step, 2 * Length(slabs) * times);
      steps.Visit(
        this->Array.Times[step],
        [&](double, const InputCatalogue& catalogue)
        { this->ReadStep(request, catalogue, step, slabs[n], layouts[n]); },
        cut ? std::optional(this->PointsAround(slabs[n])) : std::nullopt);
    }
    this->LevelsAreKnown = true;
    const ProgressScope progress(2 * n + 1, 2 * Length(slabs));
    use(slabs[n], layouts[n]);
  }
  if (fits)
  {
    this->Memory = std::move(memory);
  }
}

void FieldSeries::ReadStep(Request& request, const InputCatalogue& catalogue, Index step,
  const Box& slab, const Pieces& parts)
{
  const std::vector<double>& times = this->Array.Times;
  const ArrayEntry* found = FindArray(catalogue.Arrays(), this->Array.Name, this->OnCells);
  if (!found || found->Components != this->Array.Components)
  {
    Fail("Array: the snapshot at time ", times[step], " lacks the '", this->Array.Name,
      "' of time ", times[0], ". Narrow TimeRange.");
  }
  FlowInput input(request, catalogue, this->OnCells);
  const FlowGrid& grid = input.Grid();
  Index3 first{};
  for (int axis = 0; axis < 3 && this->Cuts; ++axis)
  {
    first[axis] = input.WholePoints().Begin[axis] - this->Points.Begin[axis];
  }
  if (!this->Holds(grid, first) || !Moved(grid.Whole(), first).Contains(slab))
  {
    Fail("The grid at time ", times[step], " is not that at time ", times[0],
      ". After WallUnits, turn RescaleCoordinates off or give it a FrictionVelocity.");
  }
  if (found->Record.IsScaled() && !(found->Record.Unit == this->Array.Record.Unit))
  {
    request.Warnings.Add("'", found->Name,
      "' is in the wall units of each snapshot, whose changes count as the flow's. Give WallUnits "
      "a FrictionVelocity.");
  }

  Pieces from = grid.Layout;
  for (std::vector<Box>* boxes : { &from.Held, &from.Owned })
  {
    std::transform(
      boxes->begin(), boxes->end(), boxes->begin(), [&](const Box& b) { return Moved(b, first); });
  }
  ArrayEntry entry = *found;
  entry.Type = this->Array.Type;
  const Field values = input.Read(entry);
  if (!this->LevelsAreKnown)
  {
    const double level = VolumeMean(grid, values);
    this->Block.Levels[step] = std::isfinite(level) ? level : 0;
  }
  const Box& mine = parts.Held[request.Ranks.Rank()];
  Redistribute(request.Ranks, from, values.Data, this->TupleBytes(), parts.Held,
    static_cast<char*>(this->Block.Values.Data) + step * mine.Count() * this->TupleBytes(), mine);

  std::vector<unsigned char> mask(grid.HasMask ? mine.Count() : 0);
  if (grid.HasMask)
  {
    Redistribute(request.Ranks, from, grid.Mask, 1, parts.Held, mask.data(), mine);
  }
  if (step == 0)
  {
    this->FirstMask = std::move(mask);
  }
  else if (request.Ranks.Any(mask != this->FirstMask))
  {
    request.Warnings.Add("The solids are not at all times those of time ", times[0],
      ". Samples that are solid then are left out.");
    this->MaskAsMissing(mask, step);
  }
}

void FieldSeries::MaskAsMissing(const std::vector<unsigned char>& mask, Index step)
{
  for (Index sample = 0; sample < Length(mask); ++sample)
  {
    for (int c = 0; mask[sample] == 0 && c < this->Array.Components; ++c)
    {
      this->Block.Values.Set(step * Length(mask) + sample, c, NotANumber);
    }
  }
}
}

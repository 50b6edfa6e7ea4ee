#include "Filters/Statistics/Quadrants.h"

#include "Common/Core/Vectorise.h"
#include "Filters/Checks/Homogeneity.h"
#include "Filters/Walls/InWallFrame.h"

namespace wallflow
{
namespace
{
// The place of an event among the four bins of its plane.
constexpr int NegativeU = 1;
constexpr int NegativeV = 2;
}

Quadrants::Quadrants(const FlowGrid& grid, const Snapshot& snapshot, double hole,
  const WallSelection& selection, Messages& warnings)
  : Hole(hole)
  , Walls(grid, snapshot.Velocity, selection, warnings)
  , Frame(this->Walls.Frame())
  , Sums(this->Walls.Planes(), 3,
      { { this->Frame.Stream, this->Frame.Stream }, { this->Frame.Normal, this->Frame.Normal } })
  , Past(snapshot.VelocityName, { this->Frame.Stream, this->Frame.Normal }, Variability::Slight)
{
  if (!(hole >= 0 && std::isfinite(hole)))
  {
    Fail("Hole must be 0 or more; it is ", hole, ".");
  }
  WarnOfSpan(grid, this->Frame.Span, "To use one plane, put an Extract Subset before this filter.",
    warnings);
}

void Quadrants::StartNextPass(const FlowGrid&, Messages& warnings)
{
  this->Past.Check(this->Sums, warnings);
  if (const char* cause = this->Walls.WhyMeansAreLocal(); cause && this->Snapshots == 1)
  {
    CheckLocalMeans(this->Walls.Planes(), cause, warnings);
  }
  const int u = this->Frame.Stream;
  const int v = this->Frame.Normal;
  const Profile variances = this->Sums.Central({ u, u }) * this->Sums.Central({ v, v });
  for (Index bin = 0; bin < this->Sums.BinCount(); ++bin)
  {
    // On a plane without fluctuations, rounding must not pass for events.
    this->References.push_back({ this->Sums.Mean(bin, u), this->Sums.Mean(bin, v),
      variances[bin] > 0 ? this->Hole * std::sqrt(variances[bin]) : Infinity });
  }
  this->Events.emplace(4 * Length(this->References), true);
}

void Quadrants::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  InWallFrame turned(this->Walls, grid);
  const std::vector<Field> fields{ turned.Of(snapshot.Velocity) };
  if (!this->Events)
  {
    this->Walls.Add(grid, snapshot.Velocity, snapshot.OnWalls);
    this->Snapshots += grid.Completed();
    this->Sums.AddSnapshot(grid, fields,
      [&](Accumulator& part) { this->Past.Add(snapshot.Time, part, this->Walls.Planes()); });
    return;
  }
  const Bins& planes = this->Walls.Planes();
  const bool alongRow = planes.Kept[0];
  this->Events->AddSnapshot(grid, planes.Region,
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      const SampleChunk samples(grid, fields, start, count);
      const auto sort = [&entries, us = samples.Values[this->Frame.Stream].data(),
                          vs = samples.Values[this->Frame.Normal].data(),
                          ws = samples.Values[this->Frame.Span].data()](
                          Index n, int bin, const Reference& reference)
      {
        const double u = us[n] - reference.U;
        const double v = vs[n] - reference.V;
        // In doubles and without branches, so that the loop is vectorised.
        const double size = std::abs(u * v) + 0 * (u + v + ws[n]); // NaN unless all are finite
        const double place = 4 * bin + (u < 0 ? NegativeU : 0.0) + (v < 0 ? NegativeV : 0.0);
        entries.Values[n] = u * v;
        entries.Bins[n] = static_cast<int>(size > reference.Hole ? place : Histogram::LeftOut);
      };
      const auto first = static_cast<int>(planes.Of(start));
      for (int n = 0; alongRow && n < count; ++n)
      {
        sort(n, first + n, this->References[first + n]);
      }
      Vectorised(
        [sort, first, same = this->References[first], length = alongRow ? 0 : count]
        {
          const auto local = sort;
          const Reference reference = same;
          const int bin = first;
          const Index end = length;
          WALLFLOW_INDEPENDENT
          for (Index n = 0; n < end; ++n)
          {
            local(n, bin, reference);
          }
        });
    });
}

void Quadrants::Keep(const Ledger& ledger)
{
  ledger.Same("Hole", this->Hole);
  this->Walls.Keep(ledger["Walls"]);
  ledger.Sum("Moments", this->Sums);
  ledger.Sum("Snapshots", this->Snapshots);
  this->Past.Keep(ledger);
}

Table Quadrants::Finish(const FlowGrid& grid, Messages& warnings) const
{
  const WallRows rows(this->Walls, grid, warnings);
  const Profile weights = this->Sums.Weights();
  // In its wall's frame, each half sees other signs along the axes as the same quadrant.
  const auto seenFrom = [&](int side, int quadrant, bool stress)
  {
    const bool flipU = rows.SignOf(OddInU, side) < 0;
    const bool flipV = rows.SignOf(OddInV, side) < 0;
    const int signs = ((quadrant == 2 || quadrant == 3) != flipU ? NegativeU : 0) +
      ((quadrant > 2) != flipV ? NegativeV : 0);
    const double factor = rows.SignOf(OddInU | OddInV, side) / std::pow(rows.FrictionVelocity, 2);
    Profile values;
    for (Index bin = 0; bin < Length(weights); ++bin)
    {
      const Index place = 4 * bin + signs;
      values.push_back(
        (stress ? factor * this->Events->Total(place, 0) : this->Events->Weight(place)) /
        weights[bin]);
    }
    return rows.OnRows(values, weights);
  };

  Table table{ { { "YPlus", rows.YPlus() }, { "Distance", rows.Halves.Distances() } },
    rows.Values() };
  for (const bool stress : { true, false })
  {
    for (int quadrant = 1; quadrant <= 4; ++quadrant)
    {
      table.Columns.push_back(
        { stress ? Concat("uvQ", quadrant, "Plus") : Concat("Q", quadrant, "Fraction"),
          rows.Halves.Apply({ seenFrom(0, quadrant, stress), seenFrom(1, quadrant, stress) }) });
    }
  }
  return table;
}
}

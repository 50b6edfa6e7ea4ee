#pragma once

#include "Filters/Cavitation/SiteOverlap.h"

namespace wallflow
{
/// The centroids of all tracks, one track after another.
struct TrackPaths
{
  std::vector<double> Points; ///< within the box, interleaved
  std::vector<Column> Arrays; ///< TrackId first
  /// The first point of each line, and the number of points. A line ends at a periodic end.
  std::vector<Index> LineStarts;
};

/**
 * Follows sites from one snapshot to the next.
 *
 * Each site is carried with its own mean velocity, and laid over the next snapshot. Pairs that
 * overlap continue a track, the largest overlap first, and each site in one pair at most. Any other
 * site that overlaps has merged into, or split from, the track that it overlaps most. A site that
 * is found better where it was, as an attached cavity is, is not carried.
 *
 * Of an earlier snapshot it keeps the runs of cells, and of all before that a few numbers a site.
 * Rank 0 has the tracks. It assumes one grid, and times in the data's own unit of length over its
 * unit of velocity.
 */
class Tracks
{
public:
  /// Adds the next snapshot. The velocity is in the units of the grid. Collective.
  void Add(const FlowGrid& grid, double time, SiteReport sites, const std::int32_t* labels,
    const Field& velocity);
  /// Numbers the tracks, the longest lived first, and checks that the snapshots could be linked.
  /// Collective.
  void Finish(Communicator& ranks, Messages& warnings);

  ///@{
  /// After Finish. The table's single values are on every rank.
  Table Tabulate() const;
  TrackPaths Paths() const;
  /// The track of each site of a snapshot, on every rank. Collective.
  std::vector<std::int32_t> OfSites(Index step, Communicator& ranks) const;
  ///@}

private:
  /// A site in its track.
  struct Sighting
  {
    std::int32_t Track;
    std::int32_t Step;
    Vector3 Centroid;
    double Volume;
    std::array<bool, 3> Closed;
    bool Wrapped; ///< it has passed a periodic end since the last
  };
  struct Track
  {
    Index FirstStep;
    Index LastStep;
    double MaximumVolume = 0;
    double MinimumMargin = Infinity;
    double WallDistances = 0; ///< their sum
    Vector3 Travel{};
    Vector3 TravelTime{};
    double Merges = 0;
    double Splits = 0;
    EndContact AtBirth = EndContact::None;
    EndContact AtDeath = EndContact::None;
    bool Stays = false; ///< it has been linked in place
  };
  /// How much of the sites' volume was found again after a step, and could have been. Both are less
  /// what sites at random places would give.
  struct Link
  {
    double Found = 0;
    double Possible = 0;
  };

  /// Gives the sites that stay where they are their overlaps in place, and no shift.
  void KeepInPlace(const std::vector<Overlap>& inPlace, std::vector<Overlap>& overlaps,
    std::vector<Vector3>& shifts);
  void Continue(const FlowGrid& grid, const std::vector<Overlap>& overlaps,
    const std::vector<Vector3>& shifts, const std::vector<Vector3>& centroids, double duration);
  void CheckLinks(Messages& warnings) const;
  double LifetimeOf(const Track& track) const
  {
    return (this->Times[track.LastStep] - this->Times[track.FirstStep]) / this->TimeUnit;
  }
  bool IsComplete(const Track& track) const;

  std::vector<double> Times;
  double TimeUnit = 1;               ///< the grid's unit of length over that of velocity
  std::vector<SiteRun> Runs;         ///< of the last snapshot
  std::vector<double> Velocities;    ///< of its sites
  std::vector<Vector3> OwnCentroids; ///< of the same sites, in the grid's own coordinates
  double SiteVolume = 0;             ///< and their volume
  std::vector<Sighting> Sightings;
  std::vector<Index> StepStarts; ///< into Sightings
  std::vector<Track> All;
  std::vector<Link> Links;
  Results Values;
};
}

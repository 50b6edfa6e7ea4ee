#include "Filters/Cavitation/SiteMerging.h"

#include "Filters/Grid/Metric.h"

#include <map>
#include <tuple>

namespace wallflow
{
namespace
{
/// Rounding bound: a centroid within this share of a period below the seam lies on it.
constexpr double SeamRounding = 1e-10;

struct Link
{
  std::int32_t To;
  int Axis;
  int Periods;
};

/// Cells in space, some periods on.
Whereabouts Moved(const FlowGrid& grid, const Fragment& cells, const Index3& periods)
{
  const auto move = [&](Vector3 place)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      place = periods[axis] != 0 ? Metric(grid).PeriodsOn(place, axis, periods[axis]) : place;
    }
    return place;
  };
  const Whereabouts& before = cells.InSpace;
  const double volume = cells.Volume.Value();
  const Vector3 centroid =
    move({ before.Moment[0] / volume, before.Moment[1] / volume, before.Moment[2] / volume });
  Whereabouts after{ { volume * centroid[0], volume * centroid[1], volume * centroid[2] } };
  for (int corner = 0; corner < 8; ++corner)
  {
    const auto along = [&](int axis)
    { return ((corner >> axis & 1) != 0 ? before.Upper : before.Lower)[axis]; };
    after.Reach(move({ along(0), along(1), along(2) }));
  }
  return after;
}

Site Measure(const std::vector<Fragment>& fragments, const std::vector<std::int32_t>& members,
  const std::vector<Index3>& periods, const std::array<bool, 3>& closed, const FlowGrid& grid)
{
  const std::array<Axis, 3>& axes = grid.Axes;
  Index3 back{};
  Site site;
  site.Closed = closed;
  for (const std::int32_t member : members)
  {
    // A site that meets itself around an axis cannot be unwrapped along it.
    Vector3 shift{};
    for (int axis = 0; axis < 3; ++axis)
    {
      shift[axis] =
        closed[axis] ? 0 : static_cast<double>(periods[member][axis]) * axes[axis].Period;
    }
    site.Whole.Absorb(fragments[member], shift);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = axes[axis];
    double& centroid = site.Centroid[axis] =
      site.Whole.Own.Moment[axis] / site.Whole.Volume.Value();
    if (along.Periodic())
    {
      const double beyond =
        std::floor((centroid - along.Faces.front()) / along.Period + SeamRounding);
      back[axis] = std::isfinite(beyond) ? static_cast<Index>(beyond) : 0;
      centroid -= along.Period * beyond;
      centroid = std::max(centroid, along.Faces.front());
    }
    site.Extent[axis] = site.Whole.Own.Upper[axis] - site.Whole.Own.Lower[axis];
  }
  site.OwnCentroid = site.Centroid;
  if (!grid.IsCurved())
  {
    return site;
  }
  Whereabouts all;
  for (const std::int32_t member : members)
  {
    const auto along = [&](int axis)
    { return closed[axis] ? 0 : periods[member][axis] - back[axis]; };
    all.Absorb(Moved(grid, fragments[member], { along(0), along(1), along(2) }), 0);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    site.Centroid[axis] = all.Moment[axis] / site.Whole.Volume.Value();
    site.Extent[axis] = all.Upper[axis] - all.Lower[axis];
  }
  return site;
}
}

void Fragment::Absorb(const Fragment& other, const Vector3& shift)
{
  this->Volume.High += other.Volume.High;
  this->Volume.Low += other.Volume.Low;
  this->Cells += other.Cells;
  this->FirstCell = std::min(this->FirstCell, other.FirstCell);
  this->Minimum = std::min(this->Minimum, other.Minimum);
  this->Own.Absorb(other.Own, other.Volume.Value(), shift);
  this->InSpace.Absorb(other.InSpace, 0);
}

void Whereabouts::Reach(const Vector3& place)
{
  this->Absorb({ {}, place, place }, 0);
}

void Whereabouts::Absorb(const Whereabouts& other, double volume, const Vector3& shift)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Moment[axis] += other.Moment[axis] + shift[axis] * volume;
    this->Lower[axis] = std::min(this->Lower[axis], other.Lower[axis] + shift[axis]);
    this->Upper[axis] = std::max(this->Upper[axis], other.Upper[axis] + shift[axis]);
  }
}

std::vector<Site> MergeFragments(const std::vector<Fragment>& fragments,
  const std::vector<Contact>& contacts, const FlowGrid& grid, Index minimumCells,
  std::vector<std::int32_t>& siteOf)
{
  std::multimap<std::int32_t, Link> links;
  for (const Contact& contact : contacts)
  {
    const int periods = contact.WrappedAxis >= 0 ? 1 : 0;
    links.insert({ contact.From, { contact.To, std::max(0, contact.WrappedAxis), periods } });
    links.insert({ contact.To, { contact.From, std::max(0, contact.WrappedAxis), -periods } });
  }

  // A walk over each site gives every fragment its place, in periods, relative to the first.
  std::vector<Site> sites;
  sites.reserve(fragments.size());
  std::vector<Index3> periods(fragments.size());
  std::vector<std::int32_t> members;
  siteOf.assign(fragments.size(), -1);
  for (std::int32_t seed = 0; seed < Length(fragments); ++seed)
  {
    if (siteOf[seed] >= 0)
    {
      continue;
    }
    std::array<bool, 3> closed{};
    members.assign(1, seed);
    siteOf[seed] = static_cast<std::int32_t>(sites.size());
    for (std::size_t next = 0; next < members.size(); ++next)
    {
      const auto [begin, end] = links.equal_range(members[next]);
      for (auto entry = begin; entry != end; ++entry)
      {
        const Link& link = entry->second;
        Index3 place = periods[entry->first];
        place[link.Axis] += link.Periods;
        if (siteOf[link.To] < 0)
        {
          siteOf[link.To] = siteOf[seed];
          periods[link.To] = place;
          members.push_back(link.To);
        }
        for (int axis = 0; axis < 3; ++axis)
        {
          closed[axis] = closed[axis] || periods[link.To][axis] != place[axis];
        }
      }
    }
    sites.push_back(Measure(fragments, members, periods, closed, grid));
  }

  std::vector<std::tuple<double, Index, std::int32_t>> order;
  for (std::int32_t site = 0; site < Length(sites); ++site)
  {
    Fragment& whole = sites[site].Whole;
    whole.Cells = std::max<Index>(whole.Cells, 1); // a repeated plane may differ from the first
    if (whole.Cells >= minimumCells)
    {
      order.emplace_back(-whole.Volume.Value(), whole.FirstCell, site);
    }
  }
  std::sort(order.begin(), order.end());
  std::vector<Site> kept;
  kept.reserve(order.size());
  std::vector<std::int32_t> numbers(sites.size(), -1);
  for (const auto& [volume, cell, site] : order)
  {
    numbers[site] = static_cast<std::int32_t>(kept.size());
    kept.push_back(sites[site]);
  }
  for (std::int32_t& site : siteOf)
  {
    site = numbers[site];
  }
  return kept;
}
}

#pragma once

// Cell faces from cell centres. Each face mirrors the one before it about a centre, so an error in
// the first face runs through all as a zigzag.

#include <algorithm>
#include <functional>
#include <vector>

namespace wallflow
{
inline bool Increases(const std::vector<double>& values)
{
  return std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()) == values.end();
}

/// The faces that start at `first` and have the centres in their middles.
inline std::vector<double> MirrorFrom(double first, const std::vector<double>& centres)
{
  std::vector<double> faces{ first };
  for (const double centre : centres)
  {
    faces.push_back(2 * centre - faces.back());
  }
  return faces;
}

/// Sorted estimates of the first face's error, one from each five faces in a row. A fourth
/// difference is 16 times a zigzag, and small on a smooth grid but for its kinks.
inline std::vector<double> Zigzags(const std::vector<double>& f)
{
  std::vector<double> zigzags;
  for (std::size_t i = 0; i + 4 < f.size(); ++i)
  {
    zigzags.push_back(
      (i % 2 == 0 ? 1 : -1) * (f[i] - 4 * f[i + 1] + 6 * f[i + 2] - 4 * f[i + 3] + f[i + 4]) / 16);
  }
  std::sort(zigzags.begin(), zigzags.end());
  return zigzags;
}
}

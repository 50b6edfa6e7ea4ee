#include "Filters/Checks/StressOrder.h"

#include "Common/Core/Error.h"

#include <cctype>
#include <cmath>

namespace wallflow
{
namespace
{
/// Error that matters: an entry that is impossible by less than this share of the largest.
constexpr double StressError = 0.01;
/// Judgement: a turbulence model may give impossible stresses in this share of the samples.
constexpr double ImpossibleShare = 0.05;

/// The two axes of each place in VTK's order.
constexpr std::array<std::array<int, 2>, 6> Pairs{ { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 },
  { 1, 2 }, { 0, 2 } } };
/// VTK's; the upper triangle by rows; the diagonal and then XY XZ YZ; the lower triangle; Voigt's.
constexpr std::array<StressOrder, 5> UsualOrders{ { VtkStressOrder, { 0, 3, 5, 1, 4, 2 },
  { 0, 1, 2, 3, 5, 4 }, { 0, 2, 5, 1, 4, 3 }, { 0, 1, 2, 5, 3, 4 } } };

bool IsPossible(const StoredStress& stress, const StressOrder& order, double slack)
{
  for (int place = 0; place < 6; ++place)
  {
    const auto variance = [&](int n) { return std::max(0.0, stress[order[Pairs[place][n]]]); };
    if (std::abs(stress[order[place]]) > std::sqrt(variance(0) * variance(1)) + slack)
    {
      return false;
    }
  }
  return true;
}
}

std::optional<StressOrder> StressOrderOfNames(const std::array<std::string, 6>& names)
{
  for (const std::string letters : { "xyz", "uvw", "123", "012" })
  {
    StressOrder order{ -1, -1, -1, -1, -1, -1 };
    for (int c = 0; c < 6; ++c)
    {
      std::vector<int> axes;
      for (const unsigned char letter : names[c])
      {
        const std::size_t axis = letters.find(static_cast<char>(std::tolower(letter)));
        axes.insert(axes.end(), axis == std::string::npos ? 0 : 1, static_cast<int>(axis));
      }
      for (int place = 0; place < 6 && axes.size() >= 2; ++place)
      {
        const bool fits = std::is_permutation(axes.end() - 2, axes.end(), Pairs[place].begin());
        order[place] = fits ? c : order[place];
      }
    }
    if (std::count(order.begin(), order.end(), -1) == 0)
    {
      return order;
    }
  }
  return {};
}

std::optional<StressOrder> StressOrderOfValues(const std::vector<StoredStress>& samples)
{
  double largest = 0;
  for (const StoredStress& stress : samples)
  {
    for (const double entry : stress)
    {
      largest = std::max(largest, std::abs(entry));
    }
  }
  for (const StressOrder& order : UsualOrders)
  {
    const auto impossible = std::count_if(samples.begin(), samples.end(),
      [&](const StoredStress& stress)
      { return !IsPossible(stress, order, StressError * largest); });
    if (static_cast<double>(impossible) <= ImpossibleShare * static_cast<double>(samples.size()))
    {
      return order;
    }
  }
  return {};
}

std::string Spell(const StressOrder& order)
{
  std::vector<std::string> stored(6);
  for (int place = 0; place < 6; ++place)
  {
    stored[order[place]] = { "XYZ"[Pairs[place][0]], "XYZ"[Pairs[place][1]] };
  }
  return Join(stored, " ");
}
}

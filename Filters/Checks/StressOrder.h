#pragma once

// Assumed: a stored Reynolds stress is in VTK's order, XX YY ZZ XY YZ XZ. Then no variance is
// negative, and no covariance exceeds what its two variances allow.

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace wallflow
{
using StoredStress = std::array<double, 6>;
/// For each place in VTK's order, the stored component that belongs there.
using StressOrder = std::array<int, 6>;
constexpr StressOrder VtkStressOrder{ 0, 1, 2, 3, 4, 5 };

/// By the names of the components, such as "XY", "uv" or "R12", if they tell.
std::optional<StressOrder> StressOrderOfNames(const std::array<std::string, 6>& names);

/// The most usual order in which some samples are possible stresses; nothing if there is none.
std::optional<StressOrder> StressOrderOfValues(const std::vector<StoredStress>& samples);

/// Such as "XX XY XZ YY YZ ZZ".
std::string Spell(const StressOrder& order);
}

#pragma once

// What the means of a series' snapshots do together: the pattern in which they change most, and
// whether they fall into two groups.

#include "Filters/Grid/Profile.h"

namespace wallflow
{
/// The first principal component of a series of means.
struct MainChange
{
  Profile Amplitudes; ///< by snapshot, with a mean of 0
  double Rest = 0;    ///< the variance of all other change
};

/// `means` has a list for each snapshot, in which NaN counts as no change. The pattern does not
/// depend on their order, so the amplitudes of a steady flow are in order only by chance.
MainChange FindMainChange(std::vector<Profile> means);

/// Marks the values outside a group that holds half to two thirds of them, if a gap of more than
/// `least`, and more than chance would leave, sets it apart. Of two halves it marks the later one.
/// Marks that repeat in whole periods are those of an oscillation, and none are set then.
std::vector<bool> FindSecondGroup(const Profile& values, double least);
}

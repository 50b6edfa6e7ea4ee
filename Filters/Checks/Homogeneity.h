#pragma once

// Assumed: what is averaged over is homogeneous. Where the mean varies along it, that variation
// would count as fluctuation.

#include "Common/Core/Axis.h"
#include "Common/Core/Error.h"
#include "Filters/Grid/Bins.h"
#include "Filters/Grid/Profile.h"

namespace wallflow
{
/// How a scalar joins up across the ends of a periodic axis.
struct Seam
{
  bool IsSuspect = false;  ///< more lines may show what these cannot
  bool IsBroken = false;   ///< it does not join, even without a uniform gradient
  double MeanGradient = 0; ///< the one without which it joins; 0 if there is none
};

/// From whole lines along the axis, with NaN for samples that do not count. The step across the
/// seam is compared with what the steps beside it predict, and so is every other step, which tells
/// how good that prediction is. `rounding` is relative to the values.
Seam ExamineSeam(const std::vector<Profile>& lines, const Axis& axis, double rounding);
void WarnOfBrokenSeam(const std::vector<std::string>& arrays, int axis, Messages& warnings);

/// How much of a field's variance is the variation of its mean along one averaged axis.
struct MeanVariation
{
  int Axis = 0;
  bool HasWall = false;
  double OfProfile = 0; ///< the variance of the means over the planes across the axis
  double OfTrend = 0;   ///< what the mean gradient in each bin accounts for
  double Variance = 0;
  double MeanSquare = 0;
  Index3 Averaged{}; ///< how many samples along each axis share a bin
  double Snapshots = 1;
};

/// `what` names the mean, as "flow".
void CheckMeanVariation(const std::string& what, const MeanVariation& found, Messages& warnings);

/// For fluctuations about local means in one snapshot: warns if each bin is a single sample.
/// `cause` says why the means are local.
void CheckLocalMeans(const Bins& bins, const char* cause, Messages& warnings);
}

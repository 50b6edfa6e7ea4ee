#pragma once

#include "Common/Core/ArrayRecord.h"
#include "Common/Core/Table.h"
#include "Filters/Grid/Bins.h"
#include "Filters/Grid/FlowGrid.h"
#include "Filters/Grid/Ledger.h"
#include "Filters/Walls/WallStress.h"

namespace wallflow
{
/// An array as it is stored, with what it holds.
struct NamedField
{
  std::string Name;
  Field Values;
  ArrayRecord Record;
  double Factor = 1; ///< to the units of the grid; of a pressure, to pressure over density
  double Level = 0;  ///< of a pressure in a series: the part of its values that means nothing

  explicit operator bool() const { return static_cast<bool>(this->Values); }
  /// Whether it is a scalar that fluctuates about its mean.
  bool HasVariance() const
  {
    return this->Values.Components == 1 && !this->Record.IsVariance() &&
      this->Record.What != Quantity::Flag;
  }
};

/// The samples of a pipe in any mesh, whose snapshot holds only the means of its rings.
struct RingSamples
{
  virtual ~RingSamples() = default;
  /// Replaces the sums of the rings' means with those of the samples. The variables are these
  /// arrays' components, and then the mean gradient. Collective.
  virtual void Spread(
    const std::vector<std::string>& arrays, const FlowGrid& grid, Accumulator& sums) const = 0;

  bool IsPeriodic = false;
  Results Lengths; ///< of the mesh and its cells, by their names in a report; 0 if unknown
};

/// The fields of one time step that statistics are made of. All but the velocity may be absent.
struct Snapshot
{
  Field Velocity; ///< in the units of the grid
  std::string VelocityName;
  ArrayRecord VelocityRecord;
  NamedField Pressure;
  WallPressure OnWalls; ///< only for the drag of a rough wall
  NamedField Temperature;
  NamedField Cavitating; ///< the flag of a CavitationThreshold upstream
  NamedField Tested; ///< what that filter has tested: less its Level and times its Factor, it is Cp
  /// With the velocity c, this d gives a cell's faces as c + d and c - d. So the mean of their
  /// variances is that of c plus that of d, and likewise for their spectra.
  NamedField FaceDifference;
  bool WasStaggered = false; ///< also where that difference has been dropped
  /// Along which axes the grid is flat, although the flow is not known to be two-dimensional.
  std::array<bool, 3> Unseen{};
  std::shared_ptr<const RingSamples> Rings; ///< null unless the input is a pipe in any mesh
  std::optional<double> Time;               ///< if it is one of a series that is averaged

  ///@{
  /// The moments that were stored beside means.
  NamedField Stress; ///< in VTK's order
  NamedField PressureVariance;
  NamedField TemperatureVariance;
  NamedField HeatFlux;
  ///@}
  std::vector<NamedField> Others; ///< those that the stage has asked for beside the roles

  /// The velocity is itself a mean, so it tells nothing of gradients or higher moments.
  bool IsAverage() const { return this->VelocityRecord.IsMean(); }
};

/// What a filter that averages over time gathers from one snapshot after another.
class RunningStatistics
{
public:
  virtual ~RunningStatistics() = default;

  /// How often every snapshot is to be added: twice, if samples are judged against the overall
  /// mean.
  virtual int Passes() const { return 1; }
  /// The bins in which scalars are averaged.
  virtual Bins ScalarBins(const FlowGrid& grid) const { return { grid.Whole(), {} }; }
  /// The samples that it looks at, apart from their neighbours.
  virtual Box Needed(const FlowGrid& grid) const { return grid.Whole(); }
  /// Comes between two passes. Collective.
  virtual void StartNextPass(const FlowGrid& /*grid*/, Messages& /*warnings*/) {}
  /// Takes a snapshot, or one part of it after another while the ranks' PartsFollow. Collective.
  virtual void Add(const FlowGrid& grid, const Snapshot& snapshot) = 0;
  /// Names the settings and the sums of the first pass, so that they can be saved and merged.
  virtual void Keep(const Ledger& ledger) = 0;
  /// The same for what a second pass adds. It comes after StartNextPass.
  virtual void KeepSecondPass(const Ledger&) {}
};

/// The place of a component in a symmetric tensor in VTK's order: XX, YY, ZZ, XY, YZ, XZ.
inline int SymmetricIndex(int i, int j)
{
  return i == j ? i : (i + j == 1 ? 3 : (i + j == 3 ? 4 : 5));
}
}

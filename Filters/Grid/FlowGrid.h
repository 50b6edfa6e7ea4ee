#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Field.h"
#include "Common/Core/FlowDescription.h"
#include "Common/Core/Pieces.h"
#include "Filters/Grid/FluidFields.h"

#include <memory>
#include <numeric>

namespace wallflow
{
/// Rounding bound: a sum counts as greater than another only by this factor, so that a tie is
/// broken alike however the sums were split.
constexpr double TieBreak = 1 + 1e-9;

class Section;

/// A flow's description, fitted to a distributed grid: what every kernel works on.
/// Indices are global and count from 0. Fields are laid out over Held().
struct FlowGrid : FlowDescription
{
  Index Weight = 1; ///< in a sum over time: how many snapshots a saved mean stands for
  Pieces Layout;
  Communicator* Ranks = nullptr;
  const unsigned char* Mask = nullptr; ///< 1 in the fluid; null where this rank has no mask
  bool HasMask = false;                ///< on any rank; it may still be all fluid
  Field Share; ///< the fluid part of each cell of a mean, by which it is weighted; may be absent
  FluidFields Material;                 ///< empty unless the stage has read them, and so uses them
  std::shared_ptr<const Section> Plane; ///< of a body-fitted grid; else null
  bool CartesianComponents = false;     ///< although the grid is cylindrical

  const Box& Held() const { return this->Layout.Held[this->Ranks->Rank()]; }
  const Box& Owned() const { return this->Layout.Owned[this->Ranks->Rank()]; }
  Box Whole() const
  {
    return { {}, { this->Axes[0].Count(), this->Axes[1].Count(), this->Axes[2].Count() } };
  }
  /// How many snapshots are complete with this one: its Weight, or 0 while parts of it follow.
  Index Completed() const { return this->Ranks->PartsFollow() ? 0 : this->Weight; }
  /// What the ranks own together. That is the whole grid, unless it comes in parts.
  Box AtHand() const
  {
    return std::accumulate(this->Layout.Owned.begin(), this->Layout.Owned.end(), Box(), Around);
  }
  bool HasWholeLines(int axis) const
  {
    return this->AtHand().Size(axis) == this->Axes[axis].Count();
  }
  bool IsFluid(Index sample) const { return !this->Mask || this->Mask[sample] != 0; }
  /// In the grid's own coordinates. The Metric has the place in space.
  Vector3 Centre(const Index3& at) const
  {
    return { this->Axes[0].Centres[at[0]], this->Axes[1].Centres[at[1]],
      this->Axes[2].Centres[at[2]] };
  }

  /// The samples next to the described wall of one end: those at the end, or those past its solid
  /// layers. -1 if there is no such wall, or it lies beyond a subset.
  Index WallCell(int axis, int side) const;
  /// Where a wall on one side of a sample lies.
  double WallBeside(int axis, Index index, int side) const;
  /// Whether a sample lies on that wall.
  bool IsOnWall(int axis, Index index, int side) const;
  /// Whether a point of a plane normal to `axis` lies in an inlet or outlet.
  bool IsOpening(int axis, const Vector3& point) const;
  /// Whether the grid is cylindrical, and its domain reaches the axis.
  bool SurroundsAxis() const
  {
    return this->Cylindrical && this->Axes[this->RadialAxis].Bounds[0] <= 0;
  }
  ///@{
  /// For what would be wrong on a curved grid, or a body-fitted one. They throw, and say what
  /// works.
  void RequireCartesian(const std::string& what = "This filter") const;
  void RequireNotBodyFitted(const std::string& what) const;
  ///@}
  /// For kernels that take cylindrical components, which FlowInput::UseOwnFrame gives.
  void RequireOwnFrame() const;
};

/// The increasing coordinates of a whole grid along one axis, as a data set has them.
struct Coordinates
{
  std::vector<double> Values;
  bool AreFaces = false; ///< grid lines around cell data, or else the places of the samples
  double Rounding = 0;
};

/// Fits one axis of a description to the coordinates. A filter upstream may have cut, thinned
/// or moved the grid since it was described; `dropped` tells what that cost.
void FitAxis(int axis, const Coordinates& coordinates, FlowDescription& flow, Messages& dropped);
}

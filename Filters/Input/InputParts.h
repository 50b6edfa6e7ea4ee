#pragma once

#include "Common/Core/FlowDescription.h"
#include "Common/Request.h"

class vtkDataSet;
class vtkWallFlowFilter;

namespace wallflow
{
/**
 * Takes a filter's input in parts, if it does not fit in memory.
 *
 * The information pass tells a grid's extent but not its arrays. So for a large grid a filter first
 * asks for a corner, whose arrays tell the size of the whole. It then asks for one sub-extent after
 * another, as VTK's streaming filters do. Each rank asks on its own, as a serial program would, so
 * a part holds its own halo and its planes are whole.
 *
 * That needs a source that reads sub-extents, and filters after it that take each sample on its
 * own. Any other input is taken whole.
 */
class InputParts
{
public:
  /// For RequestInput: asks for a corner in place of this rank's piece, if that may be too large.
  static void AskForCornerIfLarge(Request& request);

  /// For Execute. It gives nothing if the input fits with `added` more bytes for each sample, and
  /// has then brought this rank's piece. If the present step is empty, that at `otherTime` is
  /// measured. Collective.
  static std::optional<InputParts> IfTooLarge(
    vtkWallFlowFilter& filter, Request& request, Index added, std::optional<double> otherTime = {});

  /// That of the input.
  const FlowDescription& Flow() const { return this->Description; }
  const Box& WholePoints() const { return this->Whole.WholePoints; }
  /// Goes on from what the parts of an earlier run have shown.
  void Recall(std::shared_ptr<Metadata> seen) { this->Whole.Seen = std::move(seen); }
  /// How many samples a part may hold.
  Index Capacity() const { return this->Samples; }
  /// A few planes across an axis. They hold whole lines along the other two, for what can be told
  /// from those.
  Box Cut(int axis, Index planes) const;

  /// The points that hold some of a FlowGrid's samples. Without `closed`, the far faces of cells
  /// are left out, as in InputPart's Owned.
  Box PointsAround(Box samples, bool onCells, bool closed) const;

  /// Brings the points `held`, of which this rank answers for those `owned`, and sets the request's
  /// Part. False if the stage before gave up. Not collective.
  bool Fetch(const Box& held, const Box& owned, std::optional<double> time = {}) const;

private:
  InputParts(vtkWallFlowFilter& filter, Request& request);
  /// Null if the stage before gave up, or gave less.
  vtkDataSet* Read(const Box& points, std::optional<double> time) const;

  vtkWallFlowFilter* Filter;
  Request* Pass;
  InputPart Whole;
  FlowDescription Description;
  Index Samples = 0;
};
}

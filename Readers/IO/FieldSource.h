#pragma once

#include "Common/Core/Field.h"
#include "Common/Core/FlowDescription.h"
#include "Common/Core/Provenance.h"

namespace wallflow
{
/// What goes into the field data of one time step.
struct StepDescription
{
  FlowDescription Flow;
  Provenance Origins;
  Metadata Extras;  ///< values of the format's own
  std::string Path; ///< names the step in messages
  Messages Summary{};
  Messages Warnings{};
};

/// Some of a file's bytes.
struct FileSpans
{
  /// Judgement: a gap of up to four pages costs less to fetch than a request of its own.
  static constexpr Index BridgedGap = 16384;

  std::string Path;
  std::vector<std::pair<Index, Index>> Spans; ///< the first byte, and one past the last

  /// Adds the planes of `part`, of an array that is stored over `stored` from `offset` on.
  void Add(Index offset, const Box& stored, const Box& part, Index sampleBytes)
  {

    for (Index k = part.Begin[2]; k < part.End[2] && !part.Empty(); ++k)
    {
      const Index begin = offset + sampleBytes * stored.Offset(part.Begin[0], part.Begin[1], k);
      if (this->Spans.empty() || std::abs(begin - this->Spans.back().second) > BridgedGap)
      {
        this->Spans.emplace_back(begin, begin);
      }
      this->Spans.back().second =
        offset + sampleBytes * stored.Offset(part.End[0], part.End[1] - 1, k);
    }
  }
};

/// A series of fields on one rectilinear grid: what a format gives to vtkWallFlowFieldReader.
/// The constructor of a format fills the members, and throws if no step can be read.
class FieldSource
{
public:
  struct ArrayInfo
  {
    std::string Name;
    int Components = 1;
    Precision Type = Precision::Double;
    bool OnByDefault = true;
  };

  /// Where to put one of the Arrays.
  struct Target
  {
    std::string Name;
    Field Values;
    bool Suspect = false; ///< set by Read if a value may not be finite
  };

  /// A mesh that has no grid: separate blocks of nodes. For Read, a box then counts the nodes of an
  /// element along its first axis, and the elements along its second.
  struct ElementMesh
  {
    Index Count = 0;
    Index3 Nodes{};
    ArrayInfo Points; ///< what to ask Read for, to get the nodes' coordinates
  };

  std::vector<double> Times; ///< strictly increasing
  std::array<std::vector<double>, 3> Centres;
  /// The grid lines of the "Cells" centring. Empty along an axis where the grid is flat.
  std::array<std::vector<double>, 3> GridLines;
  std::vector<ArrayInfo> Arrays;
  bool HasSolids = false;
  /// A point on the axis of a cylindrical grid that is to be put in space.
  std::optional<Vector3> AxisOrigin;
  std::optional<ElementMesh> Elements; ///< in place of Centres and GridLines

  virtual ~FieldSource() = default;

  /// Checks that a step's files fit the series, and describes it. Throws if they do not.
  /// ReadAhead calls it from a thread of its own, so it must start no parallel loop.
  virtual StepDescription Describe(Index step) = 0;

  /// Fills the targets, laid out over `cells`, in one parallel loop that reads no more than it
  /// needs.
  virtual void Read(Index step, const Box& cells, std::vector<Target>& targets) = 0;

  /// Roughly what Read would read, worked out without opening a file.
  virtual std::vector<FileSpans> SpansOf(
    Index /*step*/, const Box& /*cells*/, const std::vector<ArrayInfo>& /*arrays*/) const
  {
    return {};
  }

  /// Writes 1 for fluid and 0 for solid, laid out over `cells`. Called only with HasSolids.
  virtual void MarkFluid(const Box& /*cells*/, unsigned char* /*fluid*/) const {}
};
}

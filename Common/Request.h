#pragma once

#include "Common/Core/Communicator.h"
#include "Common/Core/Error.h"
#include "Common/Core/Metadata.h"
#include "Common/Core/Table.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <memory>
#include <optional>

namespace wallflow
{
using Pipeline = vtkStreamingDemandDrivenPipeline;

/// Tells where a filter's input lies in a grid that does not fit in memory.
struct InputPart
{
  Box WholePoints;
  std::array<std::vector<double>, 3> Coordinates; ///< of those points
  Box Owned; ///< the points that this rank answers for, or the cells that begin at them
  std::shared_ptr<Metadata> Seen; ///< what the parts so far have shown, for verdicts on all
};

/// One pass of the pipeline through a stage, and what the stage has to tell the user after it.
struct Request
{
  vtkInformation* Input = nullptr; ///< null for a source
  vtkInformationVector* Outputs = nullptr;
  int Port = 0; ///< the output that was asked for
  /// A later piece of a request that is not one of the ranks'. Piece 0 has everything.
  bool Idle = false;
  /// Only the sizes of new grids are wanted, so a stage may stop once it has put them in NewGrids.
  bool IsPreview = false;
  /// The user has said which samples were measured, so the others are no cause for a warning.
  bool ExpectsMissing = false;
  std::map<int, Box> NewGrids;   ///< by port, the points of each whole grid that is not the input's
  std::optional<InputPart> Part; ///< only while the input is one
  Communicator Ranks;
  Messages Warnings;
  Messages Summary; ///< shown in the stage's panel

  vtkInformation* OutputInformation(int port = 0) const
  {
    return this->Outputs->GetInformationObject(port);
  }
  template <typename DataType = vtkDataObject>
  DataType* Output(int port = 0) const
  {
    return DataType::SafeDownCast(vtkDataObject::GetData(this->Outputs, port));
  }

  vtkDataObject* InputData() const { return vtkDataObject::GetData(this->Input); }

  /// Puts single values in an output's field data, and in the summary.
  void Publish(const Results& values, int port = 0);
  /// Fills a table output: its rows on rank 0, its single values on every rank.
  void Publish(const Table& table, int port = 0);
  /// Warns if `count`, a total over all ranks, is not 0.
  void WarnOfNonFinite(Index count, const std::string& source, const std::string& consequence);
};
}

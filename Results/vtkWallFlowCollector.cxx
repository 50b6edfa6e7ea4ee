#include "vtkWallFlowCollector.h"

#include "Common/Arrays.h"
#include "Common/Request.h"
#include "Results/Collection.h"
#include "vtkWallFlowAlgorithm.h"

#include <vtkInformationDoubleKey.h>
#include <vtkInformationIntegerVectorKey.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowCollector);

namespace
{
/// The message of the first of our stages that has failed, from the source on.
std::string FailureUpTo(vtkAlgorithm* stage)
{
  for (int port = 0; port < stage->GetNumberOfInputPorts(); ++port)
  {
    for (int n = 0; n < stage->GetNumberOfInputConnections(port); ++n)
    {
      if (std::string failure = FailureUpTo(stage->GetInputAlgorithm(port, n)); !failure.empty())
      {
        return failure;
      }
    }
  }
  auto* ours = vtkWallFlowAlgorithm::SafeDownCast(stage);
  return ours && ours->GetErrorCode() != 0 ? ours->GetSummary() : "";
}

/// Whether the source at the start of a pipeline gave anything. ParaView's readers often fail
/// with no other sign than a message.
bool SourceHasSamples(vtkAlgorithm* stage, int port)
{
  while (stage->GetNumberOfInputPorts() > 0 && stage->GetNumberOfInputConnections(0) > 0)
  {
    stage = stage->GetInputAlgorithm(0, 0, port);
  }
  vtkDataObject* data = stage->GetOutputDataObject(port);
  return data &&
    (data->GetNumberOfElements(vtkDataObject::POINT) > 0 ||
      data->GetNumberOfElements(vtkDataObject::ROW) > 0);
}

/// Runs a stage for this rank, at the time that is `asked`, if one is. False if it gives up.
bool RunForRank(vtkAlgorithm* stage, int port, const Communicator& ranks, vtkInformation* asked)
{
  stage->UpdateInformation();
  vtkNew<vtkInformationVector> requests;
  requests->SetNumberOfInformationObjects(port + 1);
  vtkInformation* request = requests->GetInformationObject(port);
  request->CopyEntry(stage->GetOutputInformation(port), Pipeline::WHOLE_EXTENT());
  request->CopyEntry(asked, Pipeline::UPDATE_TIME_STEP());
  AskForPiece(request, ranks);
  request->Remove(Pipeline::WHOLE_EXTENT());
  return stage->Update(port, requests) != 0;
}
}

vtkWallFlowCollector::vtkWallFlowCollector()
{
  this->SetNumberOfInputPorts(0);
}

void vtkWallFlowCollector::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Detail: " << this->Detail << "\n";
  os << indent << "ToAllRanks: " << this->ToAllRanks << "\n";
}

int vtkWallFlowCollector::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkWallFlowCollector::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  Communicator ranks(vtkMultiProcessController::GetGlobalController());
  vtkTable* output = vtkTable::GetData(outputs);
  vtkAlgorithm* stage = this->Stage ? this->Stage->GetProducer() : nullptr;
  const int port = stage ? this->Stage->GetIndex() : 0;
  const bool ran = stage && RunForRank(stage, port, ranks, outputs->GetInformationObject(0));
  const std::string failure = ranks.Attempt(
    [&]
    {
      if (!ran)
      {
        Fail("See ParaView's messages.");
      }
      const Collection all = Collection::Of(stage->GetOutputDataObject(port),
        static_cast<Collection::Detail>(this->Detail), ranks, this->ToAllRanks);
      if (!ranks.Any(all.HasSamples))
      {
        if (const std::string cause = FailureUpTo(stage); !cause.empty())
        {
          throw Error(cause);
        }
        if (!ranks.Any(SourceHasSamples(stage, port)))
        {
          Fail("The reader or source gave no data. See ParaView's messages.");
        }
      }
      all.Store(output);
    });
  WriteMetadata({ {}, { { "Failure", failure } } }, output->GetFieldData());
  return 1;
}

#include "vtkWallFlowAlgorithm.h"

#include "Common/Arrays.h"
#include "Common/Core/Machine.h"
#include "Common/Core/Progress.h"
#include "Common/Request.h"

#include <vtkDataObjectTypes.h>
#include <vtkErrorCode.h>
#include <vtkMultiProcessController.h>
#include <vtkRectilinearGrid.h>

#include <utility>

using namespace wallflow;

namespace
{
/// Ranks work together only when each has been asked for its own piece.
Communicator RanksFor(int piece, int pieces)
{
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  const bool together = controller && pieces == controller->GetNumberOfProcesses() &&
    piece == controller->GetLocalProcessId();
  return Communicator(together ? controller : nullptr);
}

/// No piece has been asked for in the information pass. ParaView runs the stages that it has
/// connected on every rank; in any other program they go on as their input last ran.
Communicator RanksForPreview(vtkAlgorithm* stage)
{
  if (stage->GetInputAlgorithm()->IsA("vtkPVPostFilter"))
  {
    return Communicator(vtkMultiProcessController::GetGlobalController());
  }
  vtkInformation* last = stage->GetInputDataObject(0, 0)->GetInformation();
  return RanksFor(last->Get(vtkDataObject::DATA_PIECE_NUMBER()),
    last->Get(vtkDataObject::DATA_NUMBER_OF_PIECES()));
}

/// The time that is asked of an output, which is its first step if none is.
double TimeAskedOf(vtkInformation* output)
{
  const double* range = output->Get(Pipeline::TIME_RANGE());
  return range && output->Has(Pipeline::UPDATE_TIME_STEP())
    ? std::max(range[0], output->Get(Pipeline::UPDATE_TIME_STEP()))
    : (range ? range[0] : 0);
}

void ShareMachine(Request& request)
{
  ShareNode(request.Ranks);
  ShareMemory(request.Ranks);
  static bool checked = false;
  if (!request.IsPreview && !std::exchange(checked, true) && request.Ranks.Rank() == 0 &&
    IsBoundByOpenMP())
  {
    vtkGenericWarningMacro(<< "OMP_PROC_BIND or OMP_PLACES has tied ParaView to "
                           << AllowedCores().size() << " of its cores, so WallFlow's threads "
                           << "cannot use the others. Unset both before you start ParaView.");
  }
}

std::string Dimensions(const Box& points)
{
  return Concat(points.Size(0), " x ", points.Size(1), " x ", points.Size(2));
}
}

vtkWallFlowAlgorithm::vtkWallFlowAlgorithm(int inputPorts, std::vector<OutputKind> outputs)
  : OutputKinds(std::move(outputs))
{
  this->vtkAlgorithm::SetNumberOfInputPorts(inputPorts);
  this->vtkAlgorithm::SetNumberOfOutputPorts(static_cast<int>(this->OutputKinds.size()));
}

void vtkWallFlowAlgorithm::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Summary", this->Summary);
}

int vtkWallFlowAlgorithm::FillOutputPortInformation(int port, vtkInformation* information)
{
  constexpr std::array<const char*, 5> types{ "vtkDataSet", "vtkRectilinearGrid", "vtkTable",
    "vtkPolyData", "vtkDataSet" };
  information->Set(
    vtkDataObject::DATA_TYPE_NAME(), types[static_cast<int>(this->OutputKinds[port])]);
  return 1;
}

vtkTypeBool vtkWallFlowAlgorithm::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  Request pass;
  pass.Input = this->GetNumberOfInputPorts() > 0 ? inputs[0]->GetInformationObject(0) : nullptr;
  pass.Outputs = outputs;
  pass.Port = std::max(0, request->Get(vtkExecutive::FROM_OUTPUT_PORT()));
  vtkInformation* asked = pass.OutputInformation(pass.Port);
  const bool makesPieces =
    asked->Has(CAN_PRODUCE_SUB_EXTENT()) || (!pass.Input && asked->Has(CAN_HANDLE_PIECE_REQUEST()));
  if (pass.Input || makesPieces)
  {
    pass.Ranks = RanksFor(
      asked->Get(Pipeline::UPDATE_PIECE_NUMBER()), asked->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()));
  }
  pass.Idle =
    !makesPieces && pass.Ranks.Size() == 1 && asked->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0;

  if (request->Has(Pipeline::REQUEST_DATA_OBJECT()))
  {
    this->CreateOutputs(pass);
  }
  else if (request->Has(Pipeline::REQUEST_INFORMATION()))
  {
    this->RunInformationPass(pass);
  }
  else if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()))
  {
    this->RequestInput(pass);
  }
  else if (request->Has(Pipeline::REQUEST_DATA()))
  {
    const std::string failure = pass.Idle ? "" : this->RunDataPass(pass);
    this->SettleOutputs(pass, !failure.empty());
    if (!pass.Idle)
    {
      this->Report(pass, failure);
    }
  }
  return 1;
}

bool vtkWallFlowAlgorithm::GivesCurvedGrid(Request& request)
{
  return request.InputData()->IsA("vtkStructuredGrid");
}

void vtkWallFlowAlgorithm::CreateOutputs(Request& request)
{
  if (!request.Input || !request.InputData())
  {
    return;
  }
  const bool curved = this->GivesCurvedGrid(request);
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    const OutputKind kind = this->OutputKinds[port];
    const bool likeInput = !curved && kind == OutputKind::LikeInput && IsGrid(request.InputData());
    const int ownType = curved ? VTK_STRUCTURED_GRID : VTK_RECTILINEAR_GRID;
    const int type = likeInput ? request.InputData()->GetDataObjectType() : ownType;
    vtkDataObject* output = request.Output(port);
    if ((kind == OutputKind::LikeInput || kind == OutputKind::Reduced) &&
      (!output || output->GetDataObjectType() != type))
    {
      request.OutputInformation(port)->Set(vtkDataObject::DATA_OBJECT(),
        vtk::TakeSmartPointer(likeInput ? request.InputData()->NewInstance()
                                        : vtkDataObjectTypes::NewDataObject(type)));
    }
  }
}

void vtkWallFlowAlgorithm::RunInformationPass(Request& request)
{
  this->Reported.clear();
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    vtkInformation* output = request.OutputInformation(port);
    if (this->OutputKinds[port] == OutputKind::Grid ||
      this->OutputKinds[port] == OutputKind::Reduced)
    {
      output->Set(Pipeline::WHOLE_EXTENT(), ExtentOf(Box()).data(), 6);
    }
    else if (this->OutputKinds[port] != OutputKind::LikeInput)
    {
      output->Remove(Pipeline::WHOLE_EXTENT());
    }
  }
  request.Ranks = Communicator();
  this->InformationFailure = request.Ranks.Attempt([&] { this->Describe(request); });
}

void vtkWallFlowAlgorithm::Preview(Request& request)
{
  vtkNew<vtkInformationVector> scratch;
  scratch->SetNumberOfInformationObjects(this->GetNumberOfOutputPorts());
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    // In the data-object pass there may be no output yet.
    vtkDataObject* output = request.Output(port);
    scratch->GetInformationObject(port)->Set(vtkDataObject::DATA_OBJECT(),
      vtk::TakeSmartPointer(output ? output->NewInstance() : vtkRectilinearGrid::New()));
  }
  Request preview;
  preview.Input = request.Input;
  preview.Outputs = scratch;
  preview.IsPreview = true;
  preview.Ranks = RanksForPreview(this);
  this->RequestInput(preview);
  // An input stays at the time that it has, unless it cannot run without being asked for one.
  const double* range = request.Input->Get(Pipeline::TIME_RANGE());
  const auto first = range && !request.Input->Has(Pipeline::UPDATE_TIME_STEP())
    ? std::optional(range[0])
    : std::nullopt;
  const auto runsAt = [&](std::optional<double> time)
  { return !preview.Ranks.Any(!this->UpdateInput(preview, time)); };
  const bool continuous = first && !request.Input->Has(Pipeline::TIME_STEPS());
  // What goes wrong here goes wrong again when data is asked for, and is reported then.
  if ((!continuous && runsAt({})) || (first && runsAt(first)))
  {
    preview.Ranks.Attempt(
      [&]
      {
        ShareMachine(preview);
        this->Execute(preview);
      });
  }
  for (const auto& [port, points] : preview.NewGrids)
  {
    request.OutputInformation(port)->Set(Pipeline::WHOLE_EXTENT(), ExtentOf(points).data(), 6);
  }
}

bool vtkWallFlowAlgorithm::UpdateInput(Request& request, std::optional<double> time)
{
  int port = 0;
  vtkAlgorithm* producer = this->GetInputAlgorithm(0, 0, port);
  vtkNew<vtkInformationVector> requests;
  requests->SetNumberOfInformationObjects(port + 1);
  vtkInformation* asked = requests->GetInformationObject(port);
  asked->CopyEntry(request.Input, Pipeline::UPDATE_PIECE_NUMBER());
  asked->CopyEntry(request.Input, Pipeline::UPDATE_NUMBER_OF_PIECES());
  asked->CopyEntry(request.Input, Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS());
  if (time)
  {
    asked->Set(Pipeline::UPDATE_TIME_STEP(), *time);
  }
  return producer->Update(port, requests) != 0;
}

std::string vtkWallFlowAlgorithm::RunDataPass(Request& request)
{
  const std::string aborted = "Aborted. The output is empty.";
  double shown = 0;
  const ProgressScope progress(
    [&](double fraction)
    {
      if (fraction > shown)
      {
        this->UpdateProgress(shown = fraction);
      }
      if (this->GetAbortExecute())
      {
        Fail(aborted);
      }
    });
  // The executive runs an aborted stage again at the next update, which all ranks must then do.
  const bool inputAborted = request.Ranks.Any(this->GetAbortOutput());
  std::string failure = request.Ranks.Attempt(
    [&]
    {
      ShareMachine(request);
      if (!this->InformationFailure.empty())
      {
        throw Error(this->InformationFailure);
      }
      if (!inputAborted)
      {
        this->Execute(request);
      }
    });
  this->SetAbortOutput(inputAborted || failure == aborted);
  return failure;
}

void vtkWallFlowAlgorithm::SettleOutputs(Request& request, bool failed)
{
  for (const auto& [port, points] : request.NewGrids)
  {
    const Box announced = PointsOf(request.OutputInformation(port)->Get(Pipeline::WHOLE_EXTENT()));
    if (!failed && !(points == announced))
    {
      request.Warnings.Add("At this time step the output has ", Dimensions(points), " points, but ",
        "ParaView expects the ", Dimensions(announced),
        " of an earlier one, so its own filters after ",
        "this one may cut the grid short. File > Reload Files makes it expect the new size.");
    }
  }
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    vtkInformation* output = request.OutputInformation(port);
    if (failed)
    {
      request.Output(port)->Initialize();
    }
    if (!output->Has(Pipeline::WHOLE_EXTENT()) || (!request.Input && !failed))
    {
      continue;
    }
    // A filter's pieces together are always the whole grid, until they are cropped. Saying so keeps
    // the executive from running it again on just those ranks whose piece is small.
    if (request.Input)
    {
      output->Remove(vtkDataObject::ALL_PIECES_EXTENT());
    }
    const bool cropped = request.Part || output->Get(Pipeline::EXACT_EXTENT()) != 0;
    request.Output(port)->GetInformation()->Set(vtkDataObject::ALL_PIECES_EXTENT(),
      output->Get(cropped ? Pipeline::UPDATE_EXTENT() : Pipeline::WHOLE_EXTENT()), 6);
  }
}

void vtkWallFlowAlgorithm::Report(Request& request, const std::string& failure)
{
  // SetErrorCode would mark the stage as modified, and so run it again at every update.
  this->ErrorCode = failure.empty() ? vtkErrorCode::NoError : vtkErrorCode::UserError;
  this->Summary = failure.empty() ? Join(request.Summary.Lines(), "\n") : failure;
  if (this->GetAbortOutput())
  {
    this->AbortExecute = 0; // or every later run would end the same way
  }

  // The executive may ask for one step twice, as for a preview and then for a view.
  const std::string report =
    Concat(std::hexfloat, TimeAskedOf(request.OutputInformation(request.Port)),
      Join(request.Warnings.Lines(), "\n"), failure);
  if (std::exchange(this->Reported, report) == report || request.Ranks.Rank() != 0)
  {
    return;
  }
  for (const std::string& warning : request.Warnings.Lines())
  {
    vtkWarningMacro(<< warning);
  }
  if (!failure.empty())
  {
    vtkErrorMacro(<< failure);
  }
}

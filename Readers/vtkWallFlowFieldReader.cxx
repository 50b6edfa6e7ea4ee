#include "vtkWallFlowFieldReader.h"

#include "Common/Arrays.h"
#include "Common/Core/ThreadBackend.h"
#include "Common/CurvedGrids.h"
#include "Common/RecordStorage.h"
#include "Common/Request.h"
#include "Readers/FieldPiece.h"
#include "Readers/IO/ReadAhead.h"
#include "Readers/IO/StepTimes.h"

#include <vtkExtentTranslator.h>
#include <vtkFieldData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnstructuredGrid.h>

#include <iomanip>
#include <numeric>
#include <utility>

using namespace wallflow;

namespace
{
void WriteDescription(const StepDescription& described, vtkFieldData* fieldData)
{
  Metadata origins;
  origins.Texts["Read"] = Join(described.Origins.Read.Lines(), "\n");
  origins.Texts["Inferred"] = Join(described.Origins.Inferred.Lines(), "\n");
  origins.Texts["Assumed"] = Join(described.Origins.Assumed.Lines(), "\n");
  for (const Metadata& data : { described.Flow.ToMetadata(), described.Extras, origins })
  {
    WriteMetadata(data, fieldData);
  }
}

vtkSmartPointer<vtkDataSet> NewOutputFor(const FieldSource* source)
{
  if (source && source->Elements)
  {
    return vtkSmartPointer<vtkUnstructuredGrid>::New();
  }
  if (source && source->AxisOrigin)
  {
    return vtkSmartPointer<vtkStructuredGrid>::New();
  }
  return vtkSmartPointer<vtkRectilinearGrid>::New();
}

/// Only a request for the whole grid is refused. A filter that asks for parts has sized them.
void RequireRoom(vtkInformation* asked, const std::vector<FieldSource::ArrayInfo>& arrays,
  const std::string& path, bool inSpace)
{
  const int* whole = asked->Get(Pipeline::WHOLE_EXTENT());
  const Box piece = PointsOf(asked->Get(Pipeline::UPDATE_EXTENT()));
  std::size_t bytes = inSpace ? piece.Count() * sizeof(Vector3) : 0; // for the points
  for (const FieldSource::ArrayInfo& array : arrays)
  {
    bytes += piece.Count() * array.Components * SizeOf(array.Type);
  }
  const bool isAll =
    asked->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()) > 1 || piece == PointsOf(whole);
  if (const auto stated = StatedBudget(); isAll && (stated || bytes >= LeastCheckedBytes))
  {
    if (const std::size_t budget = FieldBudget(); bytes > budget)
    {
      Fail(path, ": its arrays take ", bytes / MiB, " MiB on a rank, but ",
        stated ? "WALLFLOW_MEMORY_MIB allows " : "the memory has room for ", budget / MiB,
        inSpace ? " MiB. A polar grid cannot be read in parts. Select fewer Arrays, set a lower "
                  "Resolution, or use more nodes."
                : " MiB. WallProfiles, Spectra, Quadrants, JointPDF, FlowReport and "
                  "HomogeneousAverage still "
                  "work, also after FlowSetup, since they read the field in parts. To see the "
                  "field itself, "
                  "select fewer Arrays, cut it with Extract Subset, or use more nodes.");
    }
  }
}

/// Pieces fit together only if all ranks divide one extent. From its second time step on,
/// ParaView's Extract Subset asks each rank for another part of the one that it needs. They then
/// divide what they have divided `before`, if that holds all the parts. Returns what they divide.
Box AgreeOnExtent(Request& request, const Box& before)
{
  vtkInformation* asked = request.OutputInformation();
  const std::vector<Box> parts = request.Ranks.AllGather(
    std::vector<Box>{ PointsOf(asked->Get(vtkDataObject::ALL_PIECES_EXTENT())) });
  if (std::count(parts.begin(), parts.end(), parts[0]) == Length(parts))
  {
    return parts[0];
  }
  const Box needed = std::accumulate(parts.begin(), parts.end(), Box(), Around);
  const Box divided = before.Contains(needed) ? before : needed;
  std::array<int, 6> piece{};
  vtkNew<vtkExtentTranslator>()->PieceToExtentThreadSafe(request.Ranks.Rank(), request.Ranks.Size(),
    asked->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS()), ExtentOf(divided).data(), piece.data(),
    vtkExtentTranslator::BLOCK_MODE, 0);
  asked->Set(vtkDataObject::ALL_PIECES_EXTENT(), ExtentOf(divided).data(), 6);
  asked->Set(Pipeline::UPDATE_EXTENT(), piece.data(), 6);
  return divided;
}
}

vtkWallFlowFieldReader::vtkWallFlowFieldReader()
  : vtkWallFlowAlgorithm(0, { OutputKind::Grid })
{
}

vtkWallFlowFieldReader::~vtkWallFlowFieldReader() = default;

void vtkWallFlowFieldReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "FileName", this->FileNames);
  PrintLine(os, indent, "Centering", this->Centering);
  PrintLine(os, indent, "Arrays");
  this->Selection->PrintSelf(os, indent.GetNextIndent());
}

vtkMTimeType vtkWallFlowFieldReader::GetMTime()
{
  return std::max(this->Superclass::GetMTime(), this->Selection->GetMTime());
}

void vtkWallFlowFieldReader::SetFileName(const char* path)
{
  this->AssignAndReopen(
    this->FileNames, path && *path ? std::vector<std::string>{ path } : std::vector<std::string>());
}

const char* vtkWallFlowFieldReader::GetFileName(int index) const
{
  return index >= 0 && index < this->GetNumberOfFileNames() ? this->FileNames[index].c_str()
                                                            : nullptr;
}

void vtkWallFlowFieldReader::AddFileName(const char* path)
{
  if (path && *path)
  {
    this->FileNames.emplace_back(path);
    this->MustOpen = true;
    this->Modified();
  }
}

void vtkWallFlowFieldReader::RemoveAllFileNames()
{
  this->AssignAndReopen(this->FileNames, {});
}

int vtkWallFlowFieldReader::GetNumberOfFieldArrays()
{
  return this->Source ? static_cast<int>(this->Source->Arrays.size()) : 0;
}

const char* vtkWallFlowFieldReader::GetFieldArrayName(int index)
{
  return index >= 0 && index < this->GetNumberOfFieldArrays()
    ? this->Source->Arrays[index].Name.c_str()
    : nullptr;
}

int vtkWallFlowFieldReader::GetFieldArrayStatus(const char* name)
{
  return name ? this->Selection->ArrayIsEnabled(name) : 0;
}

void vtkWallFlowFieldReader::SetFieldArrayStatus(const char* name, int status)
{
  if (name)
  {
    this->Selection->SetArraySetting(name, status != 0);
  }
}

void vtkWallFlowFieldReader::ClearFieldArraySelection()
{
  this->Selection->RemoveAllArrays();
  this->SelectionIsComplete = this->EverOffered.empty();
  this->OfferArrays();
  this->Modified();
}

void vtkWallFlowFieldReader::OfferArrays()
{
  for (int index = 0; index < this->GetNumberOfFieldArrays(); ++index)
  {
    const FieldSource::ArrayInfo& array = this->Source->Arrays[index];
    this->EverOffered.insert(array.Name);
    this->Selection->AddArray(array.Name.c_str(), array.OnByDefault && !this->SelectionIsComplete);
  }
}

void vtkWallFlowFieldReader::OpenIfChanged()
{
  if (this->MustOpen)
  {
    this->Ahead.reset();
    this->LastStep = -2;
    this->Source.reset();
    this->ReportedAssumptions.clear();
    if (this->FileNames.empty())
    {
      Fail("FileName is not set.");
    }
    this->Source = this->Open(this->FileNames);
    this->MustOpen = false;
  }
}

vtkTypeBool vtkWallFlowFieldReader::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const std::string declared =
    this->GetOutputPortInformation(0)->Get(vtkDataObject::DATA_TYPE_NAME());
  if (request->Has(Pipeline::REQUEST_DATA_OBJECT()) && declared == "vtkDataSet")
  {
    // Only the files can tell the type. What fails here fails again in Describe, which reports it.
    Communicator().Attempt([&] { this->OpenIfChanged(); });
    const vtkSmartPointer<vtkDataSet> wanted = NewOutputFor(this->Source.get());
    if (vtkDataObject* present = vtkDataObject::GetData(outputs);
        !present || !present->IsA(wanted->GetClassName()))
    {
      outputs->GetInformationObject(0)->Set(vtkDataObject::DATA_OBJECT(), wanted);
    }
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkWallFlowFieldReader::Describe(Request& request)
{
  vtkInformation* output = request.OutputInformation();
  output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  output->Remove(CAN_HANDLE_PIECE_REQUEST());
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
  this->Divided = {};
  this->OpenIfChanged();
  if (this->Centering != POINTS && this->Centering != CELLS)
  {
    Fail("Centering must be Points or Cells.");
  }
  this->OfferArrays();
  const std::vector<double>& times = this->Source->Times;
  const std::array<double, 2> range{ times.front(), times.back() };
  output->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
  output->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  output->Set(Pipeline::WHOLE_EXTENT(),
    ExtentOf(WholePoints(*this->Source, this->Centering == CELLS)).data(), 6);
  if (this->Source->Elements)
  {
    output->Remove(Pipeline::WHOLE_EXTENT());
    output->Remove(CAN_PRODUCE_SUB_EXTENT());
    output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  }
}

void vtkWallFlowFieldReader::WarnOfUnknownArrays(Request& request)
{
  for (int index = 0; index < this->Selection->GetNumberOfArrays(); ++index)
  {
    const char* name = this->Selection->GetArrayName(index);
    if (this->Selection->GetArraySetting(index) && this->EverOffered.count(name) == 0)
    {
      request.Warnings.Add(
        "Arrays names '", name, "', which ", this->FileNames[0], " does not hold.");
    }
  }
}

void vtkWallFlowFieldReader::Execute(Request& request)
{
  this->Ahead.reset();
  FieldSource& source = *this->Source;
  this->Divided = source.Elements ? Box() : AgreeOnExtent(request, this->Divided);
  vtkInformation* asked = request.OutputInformation();
  const Index step = asked->Has(Pipeline::UPDATE_TIME_STEP())
    ? StepAt(source.Times, asked->Get(Pipeline::UPDATE_TIME_STEP()))
    : 0;
  StepDescription described = source.Describe(step);
  described.Flow.Boundaries.HasSolids = source.HasSolids;

  const vtkNew<vtkRectilinearGrid> polar;
  vtkDataSet* output = source.AxisOrigin ? polar.Get() : request.Output<vtkDataSet>();
  FieldPiece piece = source.Elements
    ? FieldPiece(source, step, asked, vtkUnstructuredGrid::SafeDownCast(output))
    : FieldPiece(source, this->Centering == CELLS, asked, vtkRectilinearGrid::SafeDownCast(output));
  WriteDescription(described, output->GetFieldData());
  std::vector<FieldSource::ArrayInfo> selected;
  std::copy_if(source.Arrays.begin(), source.Arrays.end(), std::back_inserter(selected),
    [&](const FieldSource::ArrayInfo& array)
    { return this->GetFieldArrayStatus(array.Name.c_str()) != 0; });
  if (!source.Elements)
  {
    RequireRoom(asked, selected, described.Path, source.AxisOrigin.has_value());
  }
  // A step that follows the one before is likely to be followed too, as in an average or a movie.
  if (std::exchange(this->LastStep, step) == step - 1 && step + 1 < Length(source.Times))
  {
    this->Ahead = std::make_unique<ReadAhead>(source.SpansOf(step + 1, piece.Held(), selected));
  }
  const std::vector<Index> nonFinite = piece.Read(step, selected);
  ListRecords(output);
  if (source.AxisOrigin)
  {
    PlaceInSpace(polar, described.Flow, *source.AxisOrigin, request.Output<vtkDataSet>());
  }
  request.Output()->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), source.Times[step]);
  for (std::size_t n = 0; n < selected.size(); ++n)
  {
    request.WarnOfNonFinite(request.Ranks.Sum(nonFinite[n]),
      described.Path + ": " + selected[n].Name, "The run may have diverged.");
  }
  this->WarnOfUnknownArrays(request);
  request.Warnings.Append(described.Warnings);

  request.Summary.Append(described.Summary);
  if (!source.Elements)
  {
    request.Summary.Add("Cells = ", source.Centres[0].size(), " x ", source.Centres[1].size(),
      " x ", source.Centres[2].size());
  }
  request.Summary.Add("Time = ", source.Times[step]);
  request.Summary.Add("Viscosity = ",
    described.Flow.Fluid.Viscosity > 0
      ? Concat(std::setprecision(6), described.Flow.Fluid.Viscosity)
      : "unknown");
  request.Summary.Add("Ranks = ", request.Ranks.Size(), ", threads = ", ThreadBackend().Threads());
  std::string news;
  for (const std::string& assumption : described.Origins.Assumed.Lines())
  {
    request.Summary.Add("Assumed: ", assumption);
    news += this->ReportedAssumptions.insert(assumption).second ? "\n  " + assumption : "";
  }
  if (!news.empty())
  {
    request.Warnings.Add(described.Path, ": assumed:", news);
  }
  if (this->Ahead)
  {
    this->Ahead->Rehearse(source, step + 1);
  }
}

#include "vtkJointPDF.h"

#include "Filters/Input/GridOutput.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Pipes/Pipe.h"
#include "Filters/Statistics/JointDensity.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkJointPDF);

void vtkJointPDF::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Variables", this->Variables);
  PrintLine(os, indent, "XArray", this->XArray.Name);
  PrintLine(os, indent, "YArray", this->YArray.Name);
  PrintLine(os, indent, "Bins", this->Bins);
  PrintLine(os, indent, "XRange", this->XRange);
  PrintLine(os, indent, "YRange", this->YRange);
  PrintLine(os, indent, "YPlusRange", this->YPlusRange);
  PrintLine(os, indent, "Half", this->Half);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
}

vtkJointPDF::vtkJointPDF()
  : vtkTimeAveragingFilter({ OutputKind::Grid })
{
}

vtkJointPDF::~vtkJointPDF() = default;

int vtkJointPDF::FillOutputPortInformation(int, vtkInformation* information)
{
  information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkImageData");
  return 1;
}

void vtkJointPDF::Describe(Request& request)
{
  this->Superclass::Describe(request);
  const int bins = std::clamp(this->Bins, 1, DensityOptions::MostBins);
  request.OutputInformation()->Set(
    Pipeline::WHOLE_EXTENT(), std::array{ 0, bins, 0, bins, 0, 0 }.data(), 6);
}

DensityOptions vtkJointPDF::Options() const
{
  return { this->Variables, this->Bins, { this->XRange, this->YRange }, this->YPlusRange,
    static_cast<wallflow::Half>(this->Half), this->Method };
}

SnapshotNeeds vtkJointPDF::Needs() const
{
  SnapshotNeeds needs{ this->Options().NeedsWalls() ? Need::WholeFlow : Need::AnyField };
  needs.Fluid = this->Options().NeedsWalls();
  if (this->Variables == DensityOptions::Arrays)
  {
    needs.Scalars = { { "XArray", this->XArray }, { "YArray", this->YArray } };
    needs.Velocity = this->Options().NeedsWalls() ? needs.Velocity : std::nullopt;
  }
  return needs;
}

auto vtkJointPDF::NeedsOfParts() const -> std::optional<PartNeeds>
{
  return this->Variables == DensityOptions::QAndR ? ForDerivatives(this->Method, 3 * sizeof(double))
                                                  : PartNeeds();
}

RunningStatistics& vtkJointPDF::Start(Request& request, FlowInput& input, const Snapshot& snapshot)
{
  if (this->Variables == DensityOptions::UAndV || this->Options().YPlusRange != Interval{})
  {
    RefusePipe(input.Catalogue().FieldData(), "A density of u and v, or within a YPlusRange,");
  }
  if (snapshot.IsAverage() && this->Variables != DensityOptions::Arrays)
  {
    Fail("Velocity: '", snapshot.VelocityName,
      "' is a mean, which holds no events to count. Use snapshots.");
  }
  this->Sums =
    std::make_unique<JointDensity>(input.Grid(), snapshot, this->Options(), request.Warnings);
  return *this->Sums;
}

void vtkJointPDF::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  const std::unique_ptr<JointDensity> density = std::move(this->Sums);
  if (this->Variables == DensityOptions::QAndR)
  {
    ReportDerivatives(grid, this->Method, request.Summary, request.Warnings);
  }
  Table table = density->Finish(grid, request.Warnings);
  table.Values.emplace_back("Snapshots", snapshots);
  request.Publish(table.Values);
  request.WarnOfNonFinite(
    density->NonFinite(), "One of the variables", "Those cells are left out.");

  const auto [x, y] = density->Ranges();
  Column centres{ "BinCenter", {}, 2 };
  for (int row = 0; row < this->Bins; ++row)
  {
    for (int column = 0; column < this->Bins; ++column)
    {
      centres.Values.push_back(x[0] + (x[1] - x[0]) * (column + 0.5) / this->Bins);
      centres.Values.push_back(y[0] + (y[1] - y[0]) * (row + 0.5) / this->Bins);
    }
  }
  table.Columns.insert(table.Columns.begin(), std::move(centres));
  auto* image = request.Output<vtkImageData>();
  image->SetOrigin(x[0], y[0], 0);
  image->SetSpacing((x[1] - x[0]) / this->Bins, (y[1] - y[0]) / this->Bins, 1);
  vtkInformation* output = request.OutputInformation();
  output->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
  output->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
  if (request.Ranks.Rank() == 0)
  {
    image->SetExtent(output->Get(Pipeline::WHOLE_EXTENT()));
  }
  AddColumns(request, table, image->GetCellData());
  image->GetCellData()->SetActiveScalars("Density");
}

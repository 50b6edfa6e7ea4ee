#include "vtkFlowReport.h"

#include "Filters/Input/PipeInput.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Statistics/RunReport.h"

#include <vtkDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

using namespace wallflow;

vtkStandardNewMacro(vtkFlowReport);

namespace
{
void WriteRows(const std::vector<ReportRow>& rows, vtkTable* table)
{
  const auto addTexts = [&](const char* name, std::string ReportRow::*member)
  {
    vtkNew<vtkStringArray> texts;
    texts->SetName(name);
    for (const ReportRow& row : rows)
    {
      texts->InsertNextValue(row.*member);
    }
    table->AddColumn(texts);
  };
  std::vector<double> values(rows.size());
  std::transform(
    rows.begin(), rows.end(), values.begin(), [](const ReportRow& row) { return row.Value; });
  addTexts("Quantity", &ReportRow::Name);
  table->AddColumn(NewArrayOf("Value", values));
  addTexts("Usual", &ReportRow::Usual);
  addTexts("Verdict", &ReportRow::Verdict);
}
}

vtkFlowReport::vtkFlowReport()
  : vtkTimeAveragingFilter({ OutputKind::Table })
{
}

vtkFlowReport::~vtkFlowReport() = default;

void vtkFlowReport::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
  PrintLine(os, indent, "Station", this->Station);
  PrintLine(os, indent, "Span", this->Span);
}

vtkSmartPointer<vtkDataSet> vtkFlowReport::GridOf(Request& request)
{
  const auto rings = RingGridOf(request, this->Choices, this->Station, this->Pipe);
  return rings ? rings : this->Superclass::GridOf(request);
}

SnapshotNeeds vtkFlowReport::Needs() const
{
  SnapshotNeeds needs{ Need::WholeFlow, false, false, true };
  needs.Fluid = true;
  return needs;
}

auto vtkFlowReport::NeedsOfParts() const -> std::optional<PartNeeds>
{
  return ForDerivatives(this->Method);
}

RunningStatistics& vtkFlowReport::Start(
  Request& request, FlowInput& input, const Snapshot& snapshot)
{
  const WallSelection selection{ Half::WholeGap,
    snapshot.Rings ? std::vector<double>() : this->Station, this->Span, this->Method };
  this->Sums = std::make_unique<RunReport>(input.Grid(), snapshot,
    ProfileOptions{ selection, false, this->GetAverageOverTime() }, input.IsOnCells(),
    request.Summary, request.Warnings);
  return *this->Sums;
}

void vtkFlowReport::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  const std::unique_ptr<RunReport> report = std::move(this->Sums);
  ReportDerivatives(grid, this->Method, request.Summary, request.Warnings);
  const std::vector<ReportRow> rows = report->Finish(grid, request.Summary, request.Warnings);
  for (const ReportRow& row : rows)
  {
    request.Publish(Results{ { row.Name, row.Value } });
  }
  request.Publish(Results{ { "Snapshots", snapshots } });
  if (request.Ranks.Rank() == 0)
  {
    WriteRows(rows, request.Output<vtkTable>());
  }
  request.WarnOfNonFinite(report->NonFinite(), "The velocity", "Those cells are left out.");
}

#include "vtkSpectra.h"

#include "Common/Core/Positions.h"
#include "Filters/Input/GridOutput.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Pipes/Pipe.h"
#include "Filters/Statistics/Spectra.h"

#include <vtkCharArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkSpectra);

void vtkSpectra::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "LogarithmicAxes", this->LogarithmicAxes);
  PrintLine(os, indent, "Direction", this->Direction);
  PrintLine(os, indent, "Half", this->Half);
  PrintLine(os, indent, "YPlus", this->YPlus);
}

namespace
{
GridLines LinesOf(const Map& map, bool logarithmic)
{
  GridLines lines{ map.X, map.Y, { 0 } };
  for (int axis = 0; axis < 2 && logarithmic; ++axis)
  {
    // A row on the wall goes half a decade below the next.
    std::vector<double>& values = lines[axis];
    values[0] = values.size() > 1
      ? std::max(values[0], !SamePosition(values[0], 0, values[1], 0) ? 0 : values[1] / 3)
      : values[0];
    std::transform(
      values.begin(), values.end(), values.begin(), [](double value) { return std::log10(value); });
  }
  return lines;
}

/// A chart would give up its logarithmic axis for the wavenumber 0.
void HideModeZeroFromCharts(vtkTable* table)
{
  vtkNew<vtkCharArray> mask;
  mask->SetName("vtkValidPointMask");
  for (vtkIdType mode = 0; mode < table->GetNumberOfRows(); ++mode)
  {
    mask->InsertNextValue(mode > 0 ? 1 : 0);
  }
  table->GetRowData()->AddArray(mask);
}
}

vtkSpectra::vtkSpectra()
  : vtkTimeAveragingFilter({ OutputKind::Grid, OutputKind::Grid, OutputKind::Table })
{
}

vtkSpectra::~vtkSpectra() = default;

void vtkSpectra::Describe(Request& request)
{
  this->Superclass::Describe(request);
  this->Preview(request);
}

SnapshotNeeds vtkSpectra::Needs() const
{
  SnapshotNeeds needs;
  needs.Pressure = true;
  needs.Fluid = true;
  return needs;
}

auto vtkSpectra::NeedsOfParts() const -> std::optional<PartNeeds>
{
  return PartNeeds();
}

RunningStatistics& vtkSpectra::Start(Request& request, FlowInput& input, const Snapshot& snapshot)
{
  RefusePipe(input.Catalogue().FieldData());
  if (snapshot.IsAverage())
  {
    Fail("Velocity: '", snapshot.VelocityName,
      "' is a mean, which holds no turbulence to transform. Use snapshots.");
  }
  if (!(this->YPlus >= 0 && this->YPlus < Infinity))
  {
    Fail("YPlus must be a distance from the wall, 0 or more; it is ", this->YPlus, ".");
  }
  const FlowGrid& grid = input.Grid();
  this->Sums = std::make_unique<Spectra>(grid, snapshot, this->Direction == SPANWISE,
    static_cast<wallflow::Half>(this->Half), request.Warnings,
    SpectraExtras{ true, this->Direction == BOTH ? std::optional(this->YPlus) : std::nullopt });
  if (request.IsPreview)
  {
    request.NewGrids[0] = request.NewGrids[1] = this->Sums->MapPoints(grid, snapshot.Velocity);
  }
  return *this->Sums;
}

void vtkSpectra::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  const std::unique_ptr<Spectra> spectra = std::move(this->Sums);
  SpectralMaps maps = spectra->Finish(grid, request.Warnings);
  Table line = SpectrumAt(maps[0], NearestRow(maps[0].Y, this->YPlus));
  // The default is no request, and a flow may be too slow to reach it.
  if (const std::vector<double>& rows = maps[0].Y; this->YPlus != DefaultYPlus && rows.size() > 1 &&
      this->YPlus > 2 * rows.back() - rows[rows.size() - 2])
  {
    request.Warnings.Add("YPlus is ", this->YPlus,
      ", but the last plane lies at y+ = ", rows.back(),
      ". The spectra at one height are those of that plane.");
  }
  if (this->Direction == BOTH)
  {
    auto [ofPlane, row] = spectra->FinishPlane(grid, request.Warnings);
    line = SpectrumAt(maps[0], row);
    maps = std::move(ofPlane);
  }
  for (int port = 0; port < 2; ++port)
  {
    maps[port].Data.Values.emplace_back("Snapshots", snapshots);
    PublishGrid(request, port, LinesOf(maps[port], port == 0 && this->LogarithmicAxes), false,
      maps[port].Data)
      ->SetActiveScalars(port == 0 ? "PremultipliedEuuPlus" : "Ruu");
  }
  line.Values.emplace_back("Snapshots", snapshots);
  request.Publish(line, 2);
  if (request.Ranks.Rank() == 0)
  {
    HideModeZeroFromCharts(request.Output<vtkTable>(2));
  }
  if (spectra->BrokenLines() > 0)
  {
    request.Warnings.Add(spectra->BrokenLines(),
      " lines of samples cross a solid, or hold NaN or infinity. Those lines are left out.");
  }
}

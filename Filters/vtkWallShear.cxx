#include "vtkWallShear.h"

#include "Filters/Input/FlowInput.h"
#include "Filters/Input/FluidReading.h"
#include "Filters/Input/PipeInput.h"
#include "Filters/Input/UnusedArrays.h"
#include "Filters/Input/WallInput.h"
#include "Filters/Walls/WallSurface.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkTypeInt64Array.h>

#include <iomanip>

using namespace wallflow;

vtkStandardNewMacro(vtkWallShear);

void vtkWallShear::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
}

namespace
{
/// Judgement: the Summary names so many places.
constexpr Index MostNamed = 6;

void PublishList(const char* name, const std::vector<double>& places, Request& request)
{
  request.Output(1)->GetFieldData()->AddArray(NewArrayOf(name, places));
  std::vector<std::string> named;
  for (Index n = 0; n < std::min(Length(places), MostNamed); ++n)
  {
    named.push_back(Concat(std::setprecision(6), places[n]));
  }
  if (!named.empty())
  {
    request.Summary.Add(name, " = ", Join(named, ", "), Length(places) > MostNamed ? ", ..." : "");
  }
}
}

vtkWallShear::vtkWallShear()
  : vtkWallFlowFilter({ OutputKind::Surface, OutputKind::Table })
{
}

vtkSmartPointer<vtkDataSet> vtkWallShear::GridOf(Request& request)
{
  const auto rings = RingGridOf(request, this->Choices, std::nullopt, this->Pipe);
  return rings ? rings : this->Superclass::GridOf(request);
}

void vtkWallShear::Filter(Request& request, const InputCatalogue& catalogue)
{
  const Roles roles = catalogue.RolesFor(this->Choices, Need::WholeFlow);
  const ArrayEntry entry = Take(roles.Of.at(Quantity::Velocity), request).value();
  FlowInput input(request, catalogue, entry.OnCells);
  input.UseOwnFrame();
  const Field velocity = input.ReadVelocity(entry);
  ReadFluid(input, roles, request);
  if (SamplesBehind(catalogue.Grid()))
  {
    CheckUnusedArrays(input, Reliance::WallStress, request.Warnings);
    return WritePipeShear(request, input, entry);
  }
  const WallPressure pressure = ReadWallPressure(input, roles, false, request);
  const WallSurface surface(input.Grid());
  const Index count = surface.FaceCount();

  auto* output = request.Output<vtkPolyData>();
  const auto onFaces = [&](const char* name, int components)
  {
    const auto array = NewArray<vtkDoubleArray>(name, count, components);
    output->GetCellData()->AddArray(array);
    return array->GetPointer(0);
  };
  const auto positions = NewArray<vtkDoubleArray>("Points", surface.PointCount(), 3);
  const auto corners = NewArray<vtkTypeInt64Array>("Corners", 4 * count);
  const auto offsets = NewArray<vtkTypeInt64Array>("Offsets", count + 1);
  const WallSurface::Totals totals = surface.Write(velocity, pressure,
    { positions->GetPointer(0), corners->GetPointer(0), offsets->GetPointer(0),
      onFaces("WallShearStress", 3), onFaces("WallNormal", 3), onFaces("FrictionVelocity", 1),
      onFaces("FirstCellYPlus", 1), pressure ? onFaces("WallPressure", 1) : nullptr },
    request.Warnings);

  vtkNew<vtkPoints> points;
  points->SetData(positions);
  vtkNew<vtkCellArray> faces;
  faces->SetData(offsets.Get(), corners.Get());
  output->SetPoints(points);
  output->SetPolys(faces);
  output->GetCellData()->SetActiveScalars("FrictionVelocity");
  output->GetCellData()->SetActiveVectors("WallShearStress");
  request.Publish(totals.Values);
  request.Publish(totals.Along.Stations, 1);
  PublishList("Separation", totals.Along.Separation, request);
  PublishList("Reattachment", totals.Along.Reattachment, request);
  input.WarnOfOutdatedDescription();
  CheckUnusedArrays(input, Reliance::WallStress, request.Warnings);
  request.WarnOfNonFinite(totals.NonFinite, "The wall shear",
    "The cause is a velocity that is not finite next to the wall.");
}

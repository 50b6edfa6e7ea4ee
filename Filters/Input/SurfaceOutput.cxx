#include "Filters/Input/SurfaceOutput.h"

#include "Common/Arrays.h"
#include "Common/Core/ArrayNames.h"
#include "Common/Core/ParallelFor.h"
#include "Common/Core/ThreadBackend.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Surfaces/MaskBoundary.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkFlyingEdges2D.h>
#include <vtkImageData.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnsignedCharArray.h>

namespace wallflow
{
namespace
{
/// Moving a point into space is about as much work as this many samples of a plain loop.
constexpr Index SamplesPerPoint = 16;

/// The surface between the ones and zeros of a box, with a point in the middle of each edge.
vtkSmartPointer<vtkPolyData> Triangles(vtkUnsignedCharArray* inside, const Box& corners)
{
  const MaskBoundary boundary(inside->GetPointer(0), corners);
  const auto middles = NewArray<vtkFloatArray>("Middles", boundary.Points(), 3);
  const auto ids = NewArray<vtkTypeInt64Array>("Connectivity", 3 * boundary.Triangles());
  const auto offsets = NewArray<vtkTypeInt64Array>("Offsets", boundary.Triangles() + 1);
  boundary.Fill(middles->GetPointer(0), ids->GetPointer(0));
  std::generate_n(offsets->GetPointer(0), boundary.Triangles() + 1,
    [next = Index{ -3 }]() mutable { return next += 3; });
  vtkNew<vtkPoints> points;
  points->SetData(middles);
  vtkNew<vtkCellArray> triangles;
  triangles->SetData(offsets.Get(), ids.Get());
  vtkNew<vtkPolyData> surface;
  surface->SetPoints(points);
  surface->SetPolys(triangles);
  return surface;
}

/// The same for a box that is flat along one axis.
vtkSmartPointer<vtkPolyData> Lines(vtkDataArray* inside, const Box& corners, int flat)
{
  const int first = flat == 0 ? 1 : 0;
  const int second = ThirdAxis(flat, first);
  vtkNew<vtkImageData> image;
  image->SetDimensions(corners.Size(first), corners.Size(second), 1);
  image->GetPointData()->SetScalars(inside);
  vtkNew<vtkFlyingEdges2D> contour;
  contour->SetInputData(image);
  contour->SetValue(0, 0.5);
  contour->ComputeScalarsOff();
  ThreadBackend().Run([&] { contour->Update(); });
  vtkSmartPointer<vtkPolyData> lines = contour->GetOutput();
  for (vtkIdType n = 0; n < lines->GetNumberOfPoints(); ++n)
  {
    Vector3 point{};
    point[first] = lines->GetPoint(n)[0];
    point[second] = lines->GetPoint(n)[1];
    lines->GetPoints()->SetPoint(n, point.data());
  }
  return lines;
}

vtkSmartPointer<vtkPolyData> Boundary(
  vtkUnsignedCharArray* inside, const Box& corners, const Box& whole)
{
  int flat = -1;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (corners.Size(axis) < 2 && (whole.Size(axis) > 1 || flat >= 0 || corners.Empty()))
    {
      return vtkSmartPointer<vtkPolyData>::New();
    }
    flat = corners.Size(axis) < 2 ? axis : flat;
  }
  return flat < 0 ? Triangles(inside, corners) : Lines(inside, corners, flat);
}
}

SurfaceOutput::SurfaceOutput(vtkPolyData* output, const FlowGrid& grid, const Field& field,
  double below, const std::int32_t* labels)
  : Output(output)
  , Grid(grid)
  , Surface(grid, field, below, labels)
{
  const Box& corners = this->Surface.Corners();
  const auto inside = NewArray<vtkUnsignedCharArray>("Inside", corners.Count());
  std::vector<double> volume{ this->Surface.Mark(inside->GetPointer(0)) };
  grid.Ranks->Sum(volume);
  this->Volume = volume[0];

  const vtkSmartPointer<vtkPolyData> boundary = Boundary(inside, corners, grid.Whole());
  const Index count = boundary->GetNumberOfPoints();
  vtkNew<vtkPoints> points;
  const auto places = NewArray<vtkDoubleArray>("Points", count, 3);
  points->SetData(places);
  const auto normals = NewArray<vtkFloatArray>("Normals", count, 3);
  if (count > 0)
  {
    vtkNew<vtkFloatArray> middles;
    middles->ShallowCopy(boundary->GetPoints()->GetData());
    this->Surface.Cross(
      middles->GetPointer(0), count, places->GetPointer(0), normals->GetPointer(0));
    if (grid.IsCurved())
    {
      this->MoveIntoSpace(count, places->GetPointer(0), normals->GetPointer(0));
    }
    output->CopyStructure(boundary);
  }
  output->SetPoints(points);
  output->GetPointData()->SetNormals(normals);
}

void SurfaceOutput::MoveIntoSpace(Index count, double* points, float* normals)
{
  const Metric metric(this->Grid);
  this->Frames.resize(this->Grid.Cylindrical && !this->Grid.CartesianComponents ? count : 0);
  ParallelFor(count, SamplesPerPoint * count,
    [&](Index begin, Index end)
    {
      for (Index n = begin; n < end; ++n)
      {
        const Vector3 own{ points[3 * n], points[3 * n + 1], points[3 * n + 2] };
        const Vector3 place = metric.Place(own);
        const Vector3 normal =
          metric.GradientAt(own, { normals[3 * n], normals[3 * n + 1], normals[3 * n + 2] });
        for (int c = 0; c < 3; ++c)
        {
          points[3 * n + c] = place[c];
          normals[3 * n + c] = Norm(normal) > 0 ? static_cast<float>(normal[c] / Norm(normal)) : 0;
        }
        if (!this->Frames.empty())
        {
          this->Frames[n] = metric.FrameAt(own);
        }
      }
    });
}

vtkDataArray* SurfaceOutput::Add(const std::string& name, const Field& field)
{
  const auto array =
    NewRealArray(name, field.Type, this->Output->GetNumberOfPoints(), field.Components);
  this->Surface.Interpolate(field, ViewOf(array));
  if (TurnsWithFrame(name, field.Components))
  {
    TurnField({ {}, { 1, Length(this->Frames), 1 } }, ViewOf(array), ViewOf(array),
      [&](const Index3& at) { return this->Frames[at[1]]; });
  }
  this->Output->GetPointData()->AddArray(array);
  return array;
}

void SurfaceOutput::AddWallUnits(const Field& velocity, const WallScaling::Heights& units)
{
  const auto add = [&](const char* name)
  {
    const auto array = NewRealArray(name, velocity.Type, this->Output->GetNumberOfPoints(), 1);
    this->Output->GetPointData()->AddArray(array);
    return ViewOf(array);
  };
  const Field uPlus = add("UPlus");
  this->Surface.Interpolate(velocity, units, uPlus, add("YPlus"));
}

void SurfaceOutput::AddLabels(const std::string& name)
{
  const auto ofPoints = NewArray<vtkIntArray>(name, this->Output->GetNumberOfPoints());
  const auto fill = [](vtkIntArray* labels, const auto& labelOf)
  {
    ParallelFor(labels->GetNumberOfValues(), labels->GetNumberOfValues(),
      [&, values = labels->GetPointer(0)](Index begin, Index end)
      {
        for (Index n = begin; n < end; ++n)
        {
          values[n] = labelOf(n);
        }
      });
  };
  fill(ofPoints, [&](Index point) { return this->Surface.LabelAt(point); });
  const bool flat = this->Output->GetNumberOfLines() > 0;
  vtkCellArray* cells = flat ? this->Output->GetLines() : this->Output->GetPolys();
  const auto ofCells = NewArray<vtkIntArray>(name, cells->GetNumberOfCells());
  fill(ofCells,
    [&, ids = cells->GetConnectivityArray()](Index cell)
    {
      return ofPoints->GetValue(
        static_cast<vtkIdType>(ids->GetComponent((flat ? 2 : 3) * cell, 0)));
    });
  this->Output->GetPointData()->AddArray(ofPoints);
  this->Output->GetCellData()->AddArray(ofCells);
}
}

#include "vtkSunfluidhGridReader.h"

#include "Common/Arrays.h"
#include "Common/Core/Tiles.h"
#include "Common/Request.h"
#include "Readers/IO/InputFile.h"
#include "Readers/Sunfluidh/SunfluidhGrid.h"
#include "Readers/Sunfluidh/SunfluidhNames.h"

#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkRectilinearGrid.h>

using namespace wallflow;

namespace
{
using PerAxis = std::array<std::vector<double>, 3>;

Box WholePointsOf(const PerAxis& faces)
{
  return { {}, { Length(faces[0]), Length(faces[1]), std::max<Index>(1, Length(faces[2])) } };
}

std::vector<double> SizesOf(const std::vector<double>& faces)
{
  std::vector<double> sizes(faces.empty() ? 1 : faces.size() - 1, 0.0);
  for (std::size_t i = 1; i < faces.size(); ++i)
  {
    sizes[i - 1] = faces[i] - faces[i - 1];
  }
  return sizes;
}

std::vector<double> RatiosOf(const std::vector<double>& sizes)
{
  std::vector<double> ratios(sizes.size(), 1.0);
  for (std::size_t i = 1; i < sizes.size(); ++i)
  {
    ratios[i] = std::max(sizes[i] / sizes[i - 1], sizes[i - 1] / sizes[i]);
    ratios[i - 1] = std::max(ratios[i - 1], ratios[i]);
  }
  return ratios;
}

vtkSmartPointer<vtkDataArray> Spread(const char* name, const PerAxis& values, const Box& cells)
{
  auto array = NewRealArray(name, Precision::Double, cells.Count(), 3);
  const Field field = ViewOf(array);
  // A request for the last plane of grid lines alone gets the cells below it.
  const auto within = [&](int axis, Index index)
  { return &values[axis][std::min(index, Length(values[axis]) - 1)]; };
  ForEachTile(cells,
    [&](const Box& tile)
    {
      ForEachRow(tile,
        [&, x = within(0, tile.Begin[0]), count = tile.Size(0)](Index j, Index k)
        {
          auto* tuple = field.Tuple<double>(cells.Offset(tile.Begin[0], j, k));
          const double y = *within(1, j);
          const double z = *within(2, k);
          for (Index n = 0; n < count; ++n, tuple += 3)
          {
            tuple[0] = x[n];
            tuple[1] = y;
            tuple[2] = z;
          }
        });
    });
  return array;
}
}

vtkStandardNewMacro(vtkSunfluidhGridReader);

vtkSunfluidhGridReader::vtkSunfluidhGridReader()
  : vtkWallFlowAlgorithm(0, { OutputKind::Grid })
{
}

vtkSunfluidhGridReader::~vtkSunfluidhGridReader() = default;

void vtkSunfluidhGridReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkSunfluidhGridReader::CanReadFile(const char* path)
{
  return path && sunfluidh::GridFileAxis(path) >= 0 && IsRegularFile(path);
}

void vtkSunfluidhGridReader::Describe(Request& request)
{
  vtkInformation* output = request.OutputInformation();
  output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  if (this->FileName.empty())
  {
    Fail("FileName is not set.");
  }
  this->Grid = std::make_unique<sunfluidh::RunGrid>(sunfluidh::RunGrid::Read(this->FileName));
  output->Set(Pipeline::WHOLE_EXTENT(), ExtentOf(WholePointsOf(this->Grid->Faces)).data(), 6);
}

void vtkSunfluidhGridReader::Execute(Request& request)
{
  const PerAxis& faces = this->Grid->Faces;
  const Box points = PointsOf(request.OutputInformation()->Get(Pipeline::UPDATE_EXTENT()))
                       .Intersect(WholePointsOf(faces));
  auto* output = request.Output<vtkRectilinearGrid>();
  output->SetExtent(ExtentOf(points).data());
  PerAxis sizes;
  PerAxis ratios;
  for (int axis = 0; axis < 3; ++axis)
  {
    sizes[axis] = SizesOf(faces[axis]);
    ratios[axis] = RatiosOf(sizes[axis]);
    if (!points.Empty())
    {
      const std::vector<double> lines = faces[axis].empty() ? std::vector{ 0.0 } : faces[axis];
      SetCoordinates(
        output, axis, { lines.begin() + points.Begin[axis], lines.begin() + points.End[axis] });
    }
    const auto [least, most] = std::minmax_element(sizes[axis].begin(), sizes[axis].end());
    request.Summary.Add(AxisName(axis), ": ", sizes[axis].size(), " cells of size ", *least, " to ",
      *most, ", stretched by up to ", *std::max_element(ratios[axis].begin(), ratios[axis].end()));
  }
  const Box cells = points.Empty() ? Box() : CellsOf(points);
  output->GetCellData()->SetScalars(Spread("CellSize", sizes, cells));
  output->GetCellData()->AddArray(Spread("StretchRatio", ratios, cells));

  const Provenance& origins = this->Grid->Origins;
  Metadata described;
  described.Texts["Read"] = Join(origins.Read.Lines(), "\n");
  described.Texts["Inferred"] = Join(origins.Inferred.Lines(), "\n");
  described.Texts["Assumed"] = Join(origins.Assumed.Lines(), "\n");
  described.Texts["CoordinateSystem"] = this->Grid->Cylindrical ? "Cylindrical" : "";
  WriteMetadata(described, output->GetFieldData());
  if (!origins.Assumed.Empty())
  {
    request.Warnings.Add(this->FileName, ": assumed:\n  ", Join(origins.Assumed.Lines(), "\n  "));
  }
}

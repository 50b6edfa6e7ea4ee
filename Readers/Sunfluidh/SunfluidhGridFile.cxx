#include "Readers/Sunfluidh/SunfluidhGridFile.h"

#include "Readers/IO/NumberTable.h"
#include "Readers/Sunfluidh/CellFaces.h"
#include "Readers/Sunfluidh/SunfluidhHeader.h"

#include <cmath>

namespace wallflow::sunfluidh
{
namespace
{
// Judgements on how a row's cell size may miss the distance between the faces, relative to it:
constexpr double LargestSizeMisfit = 0.05;
/// Rows are upper faces, unless lower ones fit better by this.
constexpr double LeadOfLowerFaces = 1e-4;

using Values = std::vector<double>;

Values After(double first, Values faces)
{
  faces.insert(faces.begin(), first);
  return faces;
}

Values Shifted(Values faces, double shift)
{
  for (double& face : faces)
  {
    face += shift;
  }
  return faces;
}

/// The readings of check_mesh, whose sizes tell whether a row has its cell's upper or lower face.
std::vector<Values> ReadingsWithSizes(
  const TextFile& file, const NumberTable& table, const Values& faces)
{
  const Values sizes = table.ColumnValues(2);
  std::array<double, 2> misfit{}; // as upper faces, and as lower ones
  std::array<Index, 2> worstRow{};
  for (Index row = 1; row < table.Rows(); ++row)
  {
    for (const int lower : { 0, 1 })
    {
      const double error = std::abs(sizes[row - lower] / (faces[row] - faces[row - 1]) - 1);
      worstRow[lower] = error > misfit[lower] ? row - lower : worstRow[lower];
      misfit[lower] = std::max(misfit[lower], error);
    }
  }
  const int lower = misfit[1] + LeadOfLowerFaces < misfit[0] ? 1 : 0;
  if (misfit[lower] > LargestSizeMisfit)
  {
    Fail(file.Where(table.RowLines[worstRow[lower]]), "the cell size ", sizes[worstRow[lower]],
      " is not the distance between the faces.");
  }
  Values extended = faces;
  extended.insert(lower ? extended.end() : extended.begin(),
    lower ? faces.back() + sizes.back() : faces.front() - sizes.front());
  const double scale = std::abs(faces.front());
  extended.front() = std::abs(extended.front()) < TextRounding * scale ? 0 : extended.front();
  // A row for the first face shows in its index, or in a face at the origin.
  const bool everyFace = !lower && (table.At(0, 0) == 0 || faces.front() == 0);
  return everyFace ? std::vector{ faces, extended } : std::vector{ extended, faces };
}
}

GridFile GridFile::Parse(const TextFile& file)
{
  const NumberTable table = NumberTable::Parse(file, {});
  if (table.Columns < 2 || table.Columns > 3 || table.Rows() > MostCellsOnAnAxis + 1)
  {
    Fail(file.Path, ": has ", table.Rows(), " rows of ", table.Columns,
      " values. A grid file has up to ", MostCellsOnAnAxis,
      " rows of index and face, or of index, face and cell size.");
  }
  GridFile grid{ file.Path, table.ColumnValues(1), {}, false };
  for (Index row = 0; row < table.Rows(); ++row)
  {
    const auto where = [&] { return file.Where(table.RowLines[row]); };
    // Cells count from 1, or from 2 after a ghost; the first face may have a row 0.
    const double index = table.At(row, 0);
    if (row > 0 ? index != table.At(row - 1, 0) + 1 : index != 0 && index != 1 && index != 2)
    {
      Fail(where(), "has the index ", index, "; the rows must be numbered in turn.");
    }
    if (!(std::abs(grid.Rows[row]) < AbsurdSize &&
          std::abs(table.At(row, table.Columns - 1)) < AbsurdSize))
    {
      Fail(where(), "holds a value that is not finite.");
    }
    if (row > 0 && !(grid.Rows[row] > grid.Rows[row - 1]))
    {
      Fail(where(), "the face ", grid.Rows[row], " does not lie beyond the one before it.");
    }
  }
  grid.FirstFaceUnknown = table.Columns == 2 && table.At(0, 0) != 0;
  grid.Readings = table.Columns == 3 ? ReadingsWithSizes(file, table, grid.Rows)
    : grid.FirstFaceUnknown          ? std::vector{ After(0, grid.Rows), grid.Rows }
                                     : std::vector<Values>(1, grid.Rows);
  grid.Readings.erase(std::remove_if(grid.Readings.begin(), grid.Readings.end(),
                        [](const Values& faces) { return faces.size() < 2 || !Increases(faces); }),
    grid.Readings.end());
  return grid;
}

std::vector<double> GridFile::Spanning(const Interval& range) const
{
  std::vector<Values> readings = this->Readings;
  if (this->FirstFaceUnknown && range[0] < this->Rows.front())
  {
    readings.push_back(After(range[0], this->Rows));
  }
  for (const Values& reading : readings)
  {
    Values faces = Shifted(reading, range[0] - reading.front());
    const double narrowest = std::min(faces[1] - faces[0], faces.back() - faces[faces.size() - 2]);
    if (Increases(faces) && SameCoordinate(faces.back(), range[1], narrowest))
    {
      faces.front() = range[0];
      faces.back() = range[1];
      return faces;
    }
  }
  return {};
}

std::vector<double> GridFile::Around(const std::vector<double>& centres) const
{
  std::vector<Values> readings = this->Readings;
  const double rounding = RoundingOf(centres, Precision::Single);
  if (this->FirstFaceUnknown)
  {
    readings.push_back(After(Simplest(2 * centres[0] - this->Rows[0], 2 * rounding), this->Rows));
  }
  for (const Values& reading : readings)
  {
    if (reading.size() != centres.size() + 1)
    {
      continue;
    }
    double shift = 0;
    for (std::size_t i = 0; i < centres.size(); ++i)
    {
      shift +=
        (centres[i] - (reading[i] + reading[i + 1]) / 2) / static_cast<double>(centres.size());
    }
    Values faces = Shifted(reading, Simplest(shift, rounding / 4));
    if (Increases(faces) && CellsAt(faces, centres).size() == centres.size())
    {
      return faces;
    }
  }
  return {};
}

std::vector<std::string> FindGridFiles(const std::string& path, int axis)
{
  std::vector<std::string> paths;
  for (const std::string& name : GridFileNames(axis))
  {
    const std::string found = FindCompanion(path, "GRID", name);
    if (!found.empty())
    {
      paths.push_back(found);
    }
  }
  return paths;
}
}

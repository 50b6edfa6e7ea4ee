#include "Readers/Sunfluidh/SunfluidhGrid.h"

#include "Readers/Sunfluidh/SunfluidhRun.h"
#include "Readers/Sunfluidh/SunfluidhSeries.h"

namespace wallflow::sunfluidh
{
namespace
{
/// The file of an axis, preferably of the same family as the one that was opened.
std::string FileFor(const std::string& opened, int axis)
{
  if (axis == GridFileAxis(opened))
  {
    return opened;
  }
  const std::vector<std::string> paths = FindGridFiles(opened, axis);
  const bool isMaill = Lower(FileNameOf(opened))[0] == 'm';
  return paths.empty() ? "" : isMaill ? paths.front() : paths.back();
}

std::vector<double> PlaceFaces(const GridFile& file, int axis, const std::optional<Setup>& setup,
  const std::optional<PlacedRecord>& snapshot, Provenance& origins)
{
  const std::string name = FileNameOf(file.Path);
  const std::optional<Interval> range = setup ? setup->Directions[axis].Range : std::nullopt;
  std::vector<double> faces = range ? file.Spanning(*range) : std::vector<double>();
  if (!faces.empty())
  {
    origins.Read.Add(AxisName(axis), " faces from ", name, " and input3d.dat");
    return faces;
  }
  faces = snapshot ? file.Around(snapshot->Grid.Axes[axis].Centres) : std::vector<double>();
  if (!faces.empty())
  {
    origins.Inferred.Add(AxisName(axis), " faces from ", name, " and the centres of a snapshot");
    return faces;
  }
  if (range && !setup->Cylindrical)
  {
    Fail(file.Path, ": its faces end at ", file.Rows.back(), ", which does not fit ",
      AxisName(axis), " from ", (*range)[0], " to ", (*range)[1], " in ", setup->Path,
      ". It is cut short, or of another run.");
  }
  if (file.Readings.empty())
  {
    Fail(file.Path, ": holds no cell.");
  }
  faces = file.Readings.front();
  origins.Assumed.Add(AxisName(axis), " starts at ", faces.front(),
    "; neither input3d.dat nor a snapshot tells the first face of ", name, ".");
  return faces;
}
}

RunGrid RunGrid::Read(const std::string& path)
{
  if (GridFileAxis(path) < 0)
  {
    Fail(path, ": is not named like a grid file: maillx.d, check_mesh_I.d and so on.");
  }
  const GridFile opened = GridFile::Parse(TextFile::Read(path));
  const std::optional<Setup> setup = Setup::Find(path);
  const std::vector<Header> headers = FindSnapshot(path);
  const std::optional<PlacedRecord> snapshot = PlaceSnapshot(headers, {});
  static const Setup::Direction unstated;
  RunGrid grid;
  grid.Cylindrical =
    (setup && setup->Cylindrical) || (!headers.empty() && headers[0].CoordinateSystem != 0);
  for (int axis = 0; axis < 3; ++axis)
  {
    const Setup::Direction& stated = setup ? setup->Directions[axis] : unstated;

    const std::string file = FileFor(path, axis);
    const bool flat =
      axis == 2 && (stated.Cells() == 1 || (snapshot && snapshot->Grid.Axes[2].Flat));
    if (flat)
    {
      continue;
    }
    if (!file.empty())
    {
      grid.Faces[axis] = PlaceFaces(file == path ? opened : GridFile::Parse(TextFile::Read(file)),
        axis, setup, snapshot, grid.Origins);
    }
    else if (grid.Faces[axis] = stated.RegularFaces(); !grid.Faces[axis].empty())
    {
      grid.Origins.Read.Add(AxisName(axis), " faces from input3d.dat");
    }
    else if (axis == 2 && stated.Cells() == 0 && !snapshot)
    {
      grid.Origins.Assumed.Add("The grid is two-dimensional; there is no file for z.");
    }
    else
    {
      Fail(path, ": neither ", GridFileNames(axis)[0], " nor ", GridFileNames(axis)[1],
        " lies beside it.");
    }
  }
  if (grid.Cylindrical)
  {
    grid.Origins.Assumed.Add(
      "The run is cylindrical. It is shown in its own coordinates, as a box.");
  }
  return grid;
}
}

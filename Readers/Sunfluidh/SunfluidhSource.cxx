#include "Readers/Sunfluidh/SunfluidhSource.h"

#include "Readers/IO/StepTimes.h"
#include "Readers/Sunfluidh/CellFaces.h"
#include "Readers/Sunfluidh/SunfluidhFlow.h"

#include <cmath>
#include <cstring>

namespace wallflow::sunfluidh
{
namespace
{
// Judgements. So many cells are searched for a raw <aa> below this share of <a><a>:
constexpr Index MomentSamples = 32;
constexpr double LeastRawMoment = 0.99;

std::string SizeText(const Header& header)
{
  return Concat(header.Stored[0], " x ", header.Stored[1], " x ", header.Stored[2],
    header.Type == Precision::Single ? " float32" : " float64");
}

void RequireSameGrid(const Header& found, const Header& expected)
{
  if (found.Stored != expected.Stored || found.Type != expected.Type)
  {
    Fail(found.Path, ": has ", SizeText(found), " values, but ", expected.Path, " has ",
      SizeText(expected), ". A series has one grid.");
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::vector<double>& centres = expected.Centres[axis];
    if (!AllWithin(centres, found.Centres[axis], 2 * RoundingOf(centres, Precision::Single)) ||
      found.CoordinateSystem != expected.CoordinateSystem)
    {
      Fail(found.Path, ": its ", AxisName(axis), " coordinates are not those of ", expected.Path,
        ". A series has one grid.");
    }
  }
}

}

Source::Source(const std::vector<std::string>& paths, bool allSubdomains)
  : AllSubdomains(allSubdomains)
  , Files(paths, allSubdomains)
{
  std::vector<Header> headers = this->FirstSoundRecord();
  std::optional<Setup> setup = Setup::Find(headers[0].Path);
  this->Placed = Run::Locate(std::move(headers), std::move(setup), allSubdomains);
  this->RequireNoUnlistedSubdomains();
  this->Placed.Origins.Assumed.Append(CompareSetupWithGhosts(this->Placed));
  for (const Series::Step& step : this->Files.Steps)
  {
    this->Times.push_back(step.Time);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const MeshAxis& line = this->Placed.Own.Grid.Axes[axis];
    this->Centres[axis] = line.Centres;
    this->GridLines[axis] = line.Flat ? std::vector<double>() : line.Faces;
  }
  this->Recipes = RecipesFor(this->Placed.Own.Headers[0], this->Placed.TwoDimensional);
  for (const Recipe& recipe : this->Recipes)
  {
    this->Arrays.push_back(recipe.Info);
  }
  this->HasSolids = this->Placed.HasSolids();
}

std::vector<Header> Source::FirstSoundRecord() const
{
  std::string firstFailure;
  for (const Series::Step& step : this->Files.Steps)
  {
    try
    {
      if (step.Snapshot == 0)
      {
        return this->Files.ReadHeaders(step.Record);
      }
    }
    catch (const Error& error)
    {
      firstFailure = firstFailure.empty() ? error.what() : firstFailure;
    }
  }
  throw Error(firstFailure);
}

void Source::RequireNoUnlistedSubdomains() const
{
  // A subdomain that only other records have is lost from these, unless the run was split anew.
  const Mesh& grid = this->Placed.Own.Grid;
  for (const auto& file : this->Files.UnlistedSubdomains)
  {
    const auto header = IfSound([&] { return Header::Inspect(file.second); });
    Index3 cell{};
    for (int axis = 0; header && axis < 3; ++axis)
    {
      const std::vector<double>& faces = grid.Axes[axis].Faces;
      const double middle = header->Centres[axis][header->Stored[axis] / 2];
      cell[axis] = grid.Axes[axis].Flat
        ? 0
        : std::upper_bound(faces.begin(), faces.end(), middle) - faces.begin() - 1;
    }
    if (header && grid.BlockAt(cell) < 0)
    {
      Fail(this->Placed.Own.Headers[0].Path, ": subdomain ", file.first,
        " is missing from this record, although another time has it: ", FileNameOf(file.second),
        ". To read the listed files alone, switch AllSubdomains off.");
    }
  }
}

void Source::LoadStep(Index step)
{
  this->LoadedStep = -1;
  const Series::Step& wanted = this->Files.Steps[step];
  this->Headers = this->Files.ReadHeaders(wanted.Record);
  for (std::size_t block = 0; block < this->Headers.size(); ++block)
  {
    const Header& header = this->Headers[block];
    RequireSameGrid(header, this->Placed.Own.Headers[block]);
    if (wanted.Snapshot >= Length(header.Times) && !header.Loss.empty())
    {
      throw Error(header.Loss);
    }
    if (wanted.Snapshot >= Length(header.Times) ||
      (this->Files.TimesAreStored && !wanted.Damaged && block == 0 &&
        !SameTime(header.Times[wanted.Snapshot], wanted.Time)))
    {
      Fail(header.Path, ": no longer holds the time ", wanted.Time, ". Reload the files.");
    }
  }
  this->LoadedStep = step;
}

StepDescription Source::Describe(Index step)
{
  this->LoadStep(step);
  const Header& first = this->Headers[0];
  StepDescription described{ {}, this->Placed.Origins, {}, first.Path };
  described.Origins.Append(this->Files.Origins);
  const Series::Step& listed = this->Files.Steps[step];
  if (this->Files.TimesAreStored && listed.Damaged && first.Times[0] != listed.Time)
  {
    described.Origins.Assumed.Add("The time of ", FileNameOf(first.Path), " is ", listed.Time,
      "; it was incomplete when listed. Reload the files for its own time, ", first.Times[0], ".");
  }
  for (const Header& header : this->Headers)
  {
    if (!header.Loss.empty())
    {
      described.Origins.Assumed.Add(header.Loss);
    }
  }
  if (!Increases(first.Times))
  {
    described.Origins.Assumed.Add("Each snapshot in ", FileNameOf(first.Path),
      " follows its own time, although the times read that way do not increase.");
  }
  const bool whole = first.Kind == FileKind::Snapshot && this->AllSubdomains;
  described.Flow = DescribeFlow(
    this->Placed, whole ? &this->Headers : nullptr, this->AllSubdomains, described.Origins);
  this->CheckMoments(described.Origins.Assumed);

  auto& numbers = described.Extras.Numbers;
  numbers["Subdomains"] = { static_cast<double>(this->Headers.size()) };
  numbers["Staggered"].assign(first.Staggered ? 1 : 0, 1);
  numbers["TwoDimensional"].assign(this->Placed.TwoDimensional ? 1 : 0, 1);
  if (first.Kind == FileKind::Statistics)
  {
    numbers["Samples"] = { static_cast<double>(first.Samples) };
    numbers["WindowLength"] = { first.WindowLength };
  }
  return described;
}

void Source::CheckMoments(Messages& assumed) const
{
  // That the moments are raw is only likely. A raw <aa> is never below <a><a>.
  std::map<std::string, std::string> squares;
  for (const Recipe& recipe : this->Recipes)
  {
    for (const Covariance& term : recipe.Terms)
    {
      if (term.Fields[1] == term.Fields[2])
      {
        squares[term.Fields[0]] = term.Fields[1];
      }
    }
  }
  if (squares.empty())
  {
    return;
  }

  const Mesh& grid = this->Placed.Own.Grid;
  for (Index n = 0; n < MomentSamples; ++n)
  {
    Box cell;
    for (int axis = 0; axis < 3; ++axis)
    {
      constexpr Index3 scatter{ 1, 7, 13 };
      cell.Begin[axis] = (2 * (n * scatter[axis] % MomentSamples) + 1) * grid.Cells().Size(axis) /
        (2 * MomentSamples);
      cell.End[axis] = cell.Begin[axis] + 1;
    }
    unsigned char fluid = 0;
    this->MarkFluid(cell, &fluid);
    if (!fluid)
    {
      continue;
    }
    const Index block = grid.BlockAt(cell.Begin);
    const Header& header = this->Headers[block];
    const InputFile file(header.Path);
    const auto value = [&](const std::string& name)
    { return header.Value(file, header.FieldIndex(name), grid.Stored(block).Offset(cell.Begin)); };
    for (const auto& [square, mean] : squares)
    {
      if (value(square) < LeastRawMoment * std::pow(value(mean), 2) - 1 / AbsurdSize)
      {
        assumed.Add(square, " is a raw moment, although it lies below the square of ", mean,
          ". If it is a variance already, the derived statistics are wrong: select ", square,
          " itself.");
      }
    }
  }
}

std::vector<FileSpans> Source::SpansOf(
  Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const
{
  std::vector<std::string> fields;
  for (const Recipe& recipe : this->Recipes)
  {
    const auto isIt = [&](const ArrayInfo& array) { return array.Name == recipe.Info.Name; };
    if (std::any_of(arrays.begin(), arrays.end(), isIt))
    {
      fields.insert(fields.end(), recipe.Copied.begin(), recipe.Copied.end());
    }
  }
  const Series::Step& wanted = this->Files.Steps[step];
  const Mesh& grid = this->Placed.Own.Grid;
  std::vector<FileSpans> files;
  for (const auto& subdomain : this->Files.Records[wanted.Record].Paths)
  {
    const std::size_t block = files.size();
    if (block == grid.Blocks.size())
    {
      break;
    }
    const Header& header = this->Placed.Own.Headers[block];
    files.push_back({ subdomain.second, {} });
    for (Index field = 0; field < Length(header.Names); ++field)
    {
      if (std::count(fields.begin(), fields.end(), header.Names[field]) > 0)
      {
        files.back().Add(header.FieldOffset(wanted.Snapshot, field), grid.Stored(block),
          grid.Blocks[block].Intersect(cells), header.RealBytes());
      }
    }
  }
  return files;
}

void Source::Read(Index step, const Box& cells, std::vector<Target>& targets)
{
  if (step != this->LoadedStep)
  {
    this->LoadStep(step);
  }
  const Mesh& grid = this->Placed.Own.Grid;
  for (std::size_t n = 0; grid.UncoveredCells() > 0 && n < targets.size(); ++n)
  {
    std::memset(targets[n].Values.Data, 0, cells.Count() * targets[n].Values.TupleBytes());
  }
  const auto recipeOf = [&](const Target& target) -> const Recipe&
  {
    return *std::find_if(this->Recipes.begin(), this->Recipes.end(),
      [&](const Recipe& recipe) { return recipe.Info.Name == target.Name; });
  };
  std::vector<std::pair<std::size_t, Box>> parts;
  for (std::size_t block = 0; block < grid.Blocks.size(); ++block)
  {
    for (const Box& tile :
      Tiles(grid.Blocks[block].Intersect(cells), ReadingTiles(this->Headers[block].RealBytes())))
    {
      parts.emplace_back(block, tile);
    }
  }
  // The velocity and its face differences come from one reading of its fields.
  const Target* faces = nullptr;
  const Target* velocity = nullptr;
  for (const Target& target : targets)
  {
    faces = recipeOf(target).OfFaces ? &target : faces;
    velocity = target.Name == "Velocity" ? &target : velocity;
  }
  const auto requestFor = [&](Index part, const Target& target)
  {
    const auto& [block, tile] = parts[part];
    const Header& header = this->Headers[block];
    const Field differences =
      faces && (&target == faces || &target == velocity) ? faces->Values : Field();
    return BlockRequest{ { grid.Stored(block), tile, cells, target.Values, header.Swapped, 1,
                           differences },
      header, this->Files.Steps[step].Snapshot };
  };
  ReadParts(Length(parts), cells.Count(), targets,
    [&](Index part, const Target& target, RowBuffers& buffers)
    {
      return !(&target == faces && velocity) &&
        ReadBlock(recipeOf(target), requestFor(part, target), buffers);
    });
  for (const Target& target : targets)
  {
    for (Index part = 0; target.Suspect && part < Length(parts); ++part)
    {
      this->DropFillersOnWalls(recipeOf(target), requestFor(part, target));
    }
  }
}

void Source::DropFillersOnWalls(const Recipe& recipe, const BlockRequest& request) const
{
  // The face between a solid and a fluid cell is stored with one of them. Where it holds the
  // solid's filler, the fluid cell gets the body's velocity, 0, in its place.
  const Header& header = request.File;
  const Box whole = this->Placed.Own.Grid.Cells();
  for (int c = 0; this->HasSolids && c < Length(recipe.Copied); ++c)
  {
    const Index field = recipe.Copied[c].empty() ? -1 : header.FieldIndex(recipe.Copied[c]);
    const int axis = field < 0 ? -1 : header.StaggeredAxis(field);
    if (axis < 0)
    {
      continue;
    }
    const Box& wanted = request.Wanted;
    const Box around =
      wanted.With(axis, wanted.Begin[axis] - 1, wanted.End[axis] + 1).Intersect(whole);
    std::vector<unsigned char> fluid(around.Count());
    this->MarkFluid(around, fluid.data());
    const InputFile file(header.Path);
    ForEachSample(wanted,
      [&](const Index3& cell)
      {
        const Index sample = request.Layout.Offset(cell);
        if (!fluid[around.Offset(cell)] || std::abs(request.Target.Get(sample, c)) < HugeValue)
        {
          return;
        }
        std::array<bool, 2> solid{};
        for (const int side : { 0, 1 })
        {
          Index3 beside = cell;
          beside[axis] = (cell[axis] + 2 * side - 1 + whole.Size(axis)) % whole.Size(axis);
          unsigned char flag = 1;
          if (around.Contains(beside))
          {
            flag = fluid[around.Offset(beside)];
          }
          else // across a periodic end
          {
            this->MarkFluid({ beside, { beside[0] + 1, beside[1] + 1, beside[2] + 1 } }, &flag);
          }
          solid[side] = !flag;
        }
        if (!solid[0] && !solid[1])
        {
          return;
        }
        std::array<double, 2> faces{};
        for (int side = 0; side < 2; ++side)
        {
          Index3 face = cell;
          face[axis] += side - 1;
          const double value = header.Value(file, field, request.Stored.Offset(face));
          faces[side] = solid[side] && !(std::abs(value) < HugeValue) ? 0 : value;
        }
        request.Target.Set(sample, c, (faces[0] + faces[1]) / 2);
        if (request.FaceDifferences)
        {
          request.FaceDifferences.Set(sample, c, (faces[1] - faces[0]) / 2);
        }
      });
  }
}

}

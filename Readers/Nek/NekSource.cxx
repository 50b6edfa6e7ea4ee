#include "Readers/Nek/NekSource.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"
#include "Readers/Nek/WeightedSum.h"

#include <atomic>
#include <set>

namespace wallflow::nek
{
Source::Source(const std::vector<std::string>& paths, GridKind kind, const Index3& resolution)
  : Files(paths)
  , Mesh(this->Files.FindMesh())
{
  for (const Index count : resolution)
  {
    if (count < 0 || count == 1 || count > MostSamples)
    {
      Fail(
        "Resolution must be from 2 to ", MostSamples, ", or 0 for automatic; it has ", count, ".");
    }
  }
  this->Times = this->Files.Times;
  this->Arrays = this->Files.Arrays;
  const Header& header = this->Mesh.First();
  try
  {
    if (kind != GridKind::Elements)
    {
      this->Resample(kind, resolution);
      return;
    }
  }
  catch (const Misfit& misfit)
  {
    if (kind != GridKind::Automatic)
    {
      Fail(header.Path, ": ", misfit.what(), ". Set Grid to Automatic or to Elements.");
    }
    this->WhyElements = misfit.what();
  }
  this->Elements = { this->Mesh.Count(),
    { header.Nodes, header.Nodes, header.Dimensions == 3 ? header.Nodes : 1 },
    { Coordinates, 3, header.Type } };
}

std::vector<Step> Source::StepsToLookAt() const
{
  std::vector<Step> steps;
  std::set<Index> tried;
  const Index count = Length(this->Times);
  for (const Index wanted : { count - 1, count / 2, Index{ 0 } })
  {
    // The last step of a run that was stopped is often cut short, so take the sound one before it.
    for (Index index = wanted; index >= 0 && tried.insert(index).second; --index)
    {
      std::optional<Step> step = IfSound(
        [&]
        {
          Step opened(this->Files.Paths[index]);
          opened.RequireElementsOf(this->Mesh);
          HasMoved(this->Mesh, opened); // which throws if the coordinates are damaged
          return opened;
        });
      if (step)
      {
        steps.push_back(std::move(*step));
        break;
      }
    }
  }
  return steps;
}

std::optional<Step> Source::OtherMeshOf(const Step& step) const
{
  const std::string path =
    step.First().Find(Coordinates) ? "" : this->Files.MeshBefore(step.First().Path);
  if (path.empty() || path == this->Mesh.First().Path)
  {
    return std::nullopt;
  }
  bool moved = false;
  std::optional<Step> mesh = IfSound(
    [&]
    {
      Step opened(path);
      opened.RequireElementsOf(this->Mesh);
      moved = HasMoved(this->Mesh, opened);
      return opened;
    });
  return moved ? std::move(mesh) : std::nullopt;
}

void Source::Resample(GridKind kind, const Index3& resolution)
{
  const std::vector<Shape> shapes = FindShapes(this->Mesh);
  const std::vector<Step> steps = this->StepsToLookAt();
  if (std::any_of(steps.begin(), steps.end(),
        [&](const Step& step) { return HasMoved(this->Mesh, step) || this->OtherMeshOf(step); }))
  {
    throw Misfit("the mesh moves");
  }
  const int nodes = this->Mesh.First().Nodes;
  const bool even = HasEvenNodes(this->Mesh);
  if (even)
  {
    this->Files.Origins.Inferred.Add("The nodes are equally spaced in each element");
  }
  const Basis basis(even ? UniformFaces(-1, 2, nodes - 1) : LobattoNodes(nodes));
  std::vector<std::string> reasons;
  for (const GridKind tried : { GridKind::Cartesian, GridKind::Polar })
  {
    const bool isBox = tried == GridKind::Cartesian;
    try
    {
      if (!this->Grid && (kind == tried || kind == GridKind::Automatic))
      {
        this->Grid.emplace(
          (isBox ? FitBox : FitPipe)(this->Mesh, shapes, basis), steps, resolution);
      }
    }
    catch (const Misfit& misfit)
    {
      reasons.push_back(Concat(isBox ? "no box (" : "no pipe (", misfit.what(), ")"));
    }
  }
  if (!this->Grid)
  {
    throw Misfit("the mesh is " + Join(reasons, " and "));
  }
  this->AxisOrigin = this->Grid->AxisOrigin();
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Centres[axis] = this->Grid->AxisAlong(axis).Centres;
    this->GridLines[axis] = this->Grid->AxisAlong(axis).Faces;
  }
}

void Source::Open(Index step)
{
  if (step == this->PresentIndex)
  {
    return;
  }
  this->PresentIndex = -1;
  const Step& opened = this->Present.emplace(this->Files.Paths[step]);
  opened.RequireElementsOf(this->Mesh);
  const Header& header = opened.First();
  this->Described = { {}, this->Files.Origins, {}, header.Path };
  this->OtherMesh = this->OtherMeshOf(opened);
  const std::string& mesh = (this->OtherMesh ? *this->OtherMesh : this->Mesh).First().Path;
  this->Described.Origins.Read.Add("the mesh from ", FileNameOf(mesh));
  this->Described.Extras.Numbers["TwoDimensional"].assign(header.Dimensions == 2 ? 1 : 0, 1);
  this->Described.Summary.Add("Elements = ", opened.Count(), ", of order ", header.Nodes - 1);
  if (!this->Grid)
  {
    this->Described.Summary.Add("Grid = Elements: ",
      header.Dimensions == 3 ? "hexahedra" : "quadrilaterals", " between the nodes, for viewing",
      this->WhyElements.empty() ? "" : ", since ", this->WhyElements);
  }
  else if (this->OtherMesh || HasMoved(this->Mesh, opened))
  {
    Fail(header.Path, ": its mesh", this->OtherMesh ? ", in " + FileNameOf(mesh) + "," : "",
      " is not that of ", this->Mesh.First().Path, ". Open it alone, or set Grid to Elements.");
  }
  else
  {
    this->Grid->Describe(opened, this->Described);
  }
  this->PresentIndex = step;
}

StepDescription Source::Describe(Index step)
{
  this->Open(step);
  return this->Described;
}

void Source::Read(Index step, const Box& cells, std::vector<Target>& targets)
{
  this->Open(step);
  for (Index n = 0; n < Length(targets); ++n)
  {
    const ProgressScope progress(n, Length(targets));
    if (this->Grid)
    {
      this->Grid->Points().Read(*this->Present, cells, targets[n], true);
    }
    else
    {
      this->ReadNodes(cells, targets[n]);
    }
  }
}

void Source::ReadNodes(const Box& nodes, Target& target) const
{
  const bool isMesh = target.Name == Coordinates;
  const Step& earlier = this->OtherMesh ? *this->OtherMesh : this->Mesh;
  const Step& step = isMesh && !this->Present->First().Find(Coordinates) ? earlier : *this->Present;
  const Index size = nodes.Size(0);
  std::atomic<bool> suspect{ false };
  ParallelFor(nodes.Size(1), nodes.Count(),
    [&](Index begin, Index end)
    {
      BlockReader reader(step, target.Name);
      std::vector<double> values;
      for (Index n = begin; n < end; ++n)
      {
        reader.Read({ nodes.Begin[1] + n }, values);
        if (isMesh)
        {
          RequireSoundCoordinates(step, nodes.Begin[1] + n, values.data());
        }
        if (AnySuspect(values.data(), Length(values)))
        {
          suspect = true;
        }
        values.resize(size * target.Values.Components); // with a third component of 0
        for (int c = 0; c < target.Values.Components; ++c)
        {
          for (Index node = 0; node < size; ++node)
          {
            target.Values.Set(n * size + node, c, values[c * size + node]);
          }
        }
      }
    });
  target.Suspect = suspect;
}

std::vector<FileSpans> Source::SpansOf(
  Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const
{
  // Only a file tells where its elements lie in it, so only all of a step in one file is foreseen.
  const Box whole{ {},
    { Length(this->Centres[0]), Length(this->Centres[1]), Length(this->Centres[2]) } };
  if (!this->Present || this->Present->First().Parts > 1 || !(cells == whole))
  {
    return {};
  }
  const Header& like = this->Present->First();
  FileSpans file{ this->Files.Paths[step], {} };
  for (const ArrayInfo& array : arrays)
  {
    if (const Block* block = like.Find(array.Name))
    {
      file.Spans.emplace_back(like.OffsetAfter(block->ComponentsBefore),
        like.OffsetAfter(block->ComponentsBefore + block->Components));
    }
  }
  return { file };
}
}

// A round cross-section, drawn out along x, y or z. The points of the section are located once for
// all layers. An element is evaluated first across the pipe, and then along it.

#include "Common/Core/ParallelFor.h"
#include "Readers/Nek/Layout.h"
#include "Readers/Nek/RoundSection.h"
#include "Readers/Nek/WeightedSum.h"

#include <atomic>
#include <cmath>

namespace wallflow::nek
{
namespace
{
/// Judgement: so many layers share the work of finding a point's weights.
constexpr Index LayersInTask = 8;
/// Judgement: locating a point costs as much as this many samples of a plain loop.
constexpr Index CostOfLocating = 200;

using Run = LayerSamples::Run;

class PipeLayout : public Layout
{
public:
  PipeLayout(const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis, int axial);
  std::unique_ptr<Sampler> Locate(const GridPositions& positions) const override;

  int Axial;
  std::optional<Layers> Along;
  std::optional<Section> Across;
  std::vector<Placement> Elements; ///< by layer, then as in the section; the last index is axial

private:
  /// The two ways through an element that are not along the pipe.
  std::array<int, 3> StridesOf(const Shape& shape) const;
  Vector2 NodeOf(const double* coordinates, int node) const;
  /// Its element in the section, and how it must be turned to fit that. -1 if there is none.
  Index Match(
    Index element, const Shape& shape, const double* coordinates, Placement& turned) const;

  Index NodesInElement;
};

/// A point of the polar grid's cross-section.
struct SectionPoint
{
  Index Ring;
  Index Ray;
  Vector2 Local;
};

class PipeSampler : public Sampler
{
public:
  PipeSampler(const PipeLayout& layout, const GridPositions& positions);
  void Read(
    const Step& step, const Box& points, FieldSource::Target& target, bool threads) const override;

  const PipeLayout& Mesh;
  LayerSamples Planes;
  std::vector<Vector2> Rays;                     ///< cosine and sine
  std::vector<std::vector<SectionPoint>> Points; ///< by element of the section
};

/// One thread's work on columns of elements.
template <typename Real>
class ColumnEvaluation
{
public:
  ColumnEvaluation(const PipeSampler& sampler, const Step& step, const FieldSource::Target& target,
    const Box& points)
    : Grid(sampler)
    , Mesh(sampler.Mesh)
    , Reader(step, target.Name)
    , Output(target.Values)
    , Points(points)
    , Depth(sampler.Planes.Nodes)
    , Row((this->Depth * this->Reader.Components() + PackWidth<Real> - 1) / PackWidth<Real> *
        PackWidth<Real>)
    , Face(this->Mesh.Nodes * this->Mesh.Nodes)
    , Ordered(this->Face * this->Row)
    , Lines(this->Mesh.Nodes * this->Row)
    , Line(this->Row)
  {
  }

  /// Returns whether a value may not be finite.
  bool Evaluate(Index column, const Run* runs, Index count)
  {
    this->Choose(column);
    const Index size = Index{ this->Face } * this->Depth * this->Reader.Components();
    const Index length = Length(this->Chosen) * this->Output.Components;
    this->Sections.resize(this->Depth * length);
    this->Plane.resize(length);
    bool suspect = false;
    for (const Run* run = runs; run < runs + count && length > 0; ++run)
    {
      const Placement& element =
        this->Mesh.Elements[run->Layer * this->Mesh.Across->Count() + column];
      this->Reader.Read({ element.Element }, this->Values);
      Vectorised(
        [&]
        {
          suspect = AnySuspect(this->Values.data(), size) || suspect;
          this->Order(element);
          this->AcrossPipe(length);
          this->AlongPipe(*run, length);
        });
    }
    return suspect;
  }

private:
  void Choose(Index column)
  {
    const int nodes = this->Mesh.Nodes;
    this->Chosen.clear();
    this->Weights.clear();
    for (const SectionPoint& point : this->Grid.Points[column])
    {
      Index3 at = this->Points.Begin;
      at[this->Mesh.Radial] = point.Ring;
      at[this->Mesh.Azimuthal] = point.Ray;
      if (!this->Points.Contains(at))
      {
        continue;
      }
      const Vector2& ray = this->Grid.Rays[point.Ray];
      this->Chosen.push_back(
        { this->Points.Offset(at), static_cast<Real>(ray[0]), static_cast<Real>(ray[1]) });
      for (const double local : point.Local)
      {
        const NodeWeights weights = this->Mesh.Across->Polynomials().At(local);
        this->Weights.insert(this->Weights.end(), weights.begin(), weights.begin() + nodes);
      }
    }
  }

  void Order(const Placement& element)
  {
    const int nodes = this->Mesh.Nodes;
    for (int c = 0; c < this->Reader.Components(); ++c)
    {
      const Real* values = &this->Values[c * this->Face * this->Depth];
      for (int j = 0; j < nodes; ++j)
      {
        for (int i = 0; i < nodes; ++i)
        {
          Real* row = &this->Ordered[(j * nodes + i) * this->Row + c * this->Depth];
          for (int k = 0; k < this->Depth; ++k)
          {
            row[k] = values[element.Node(i, j, k)];
          }
        }
      }
    }
  }

  void AcrossPipe(Index length)
  {
    const int nodes = this->Mesh.Nodes;
    const int depth = this->Depth;
    const int first = this->Mesh.Radial;
    const int second = this->Mesh.Azimuthal;
    const int axial = this->Mesh.Axial;
    const bool hasAxial = this->Reader.Components() == 3;
    const Index plane = nodes * this->Row;
    const Real* line = this->Line.data();
    for (Index n = 0; n < Length(this->Chosen); ++n)
    {
      const Real* weights = &this->Weights[2 * n * nodes];
      WeightedSum(weights + nodes, nodes, this->Ordered.data(), plane, plane, this->Lines.data());
      WeightedSum(weights, nodes, this->Lines.data(), this->Row, this->Row, this->Line.data());
      const ChosenPoint point = this->Chosen[n];
      Real* tuple = &this->Sections[n * this->Output.Components];
      for (int k = 0; k < depth; ++k, tuple += length)
      {
        if (this->Output.Components == 1)
        {
          tuple[0] = line[k];
          continue;
        }
        const Real x = line[first * depth + k];
        const Real y = line[second * depth + k];
        tuple[first] = point.Cosine * x + point.Sine * y;
        tuple[second] = point.Cosine * y - point.Sine * x;
        tuple[axial] = hasAxial ? line[axial * depth + k] : 0;
      }
    }
  }

  void AlongPipe(const Run& run, Index length)
  {
    const int axial = this->Mesh.Axial;
    const int components = this->Output.Components;
    std::array<Real, MostNodes> weights{};
    for (Index plane = run.Begin; plane < run.End; ++plane)
    {
      std::copy_n(&this->Grid.Planes.Weights[plane * this->Depth], this->Depth, weights.begin());
      WeightedSum(
        weights.data(), this->Depth, this->Sections.data(), length, length, this->Plane.data());
      Index3 corner = this->Points.Begin;
      corner[axial] = plane;
      Real* output = this->Output.template Tuple<Real>(this->Points.Offset(corner));
      const Real* tuple = this->Plane.data();
      for (const ChosenPoint& point : this->Chosen)
      {
        if (components == 1)
        {
          output[point.Offset] = *tuple;
        }
        else
        {
          std::memcpy(output + 3 * point.Offset, tuple, 3 * sizeof(Real));
        }
        tuple += components;
      }
    }
  }

  struct ChosenPoint
  {
    Index Offset; ///< in the first plane of the output
    Real Cosine;
    Real Sine;
  };

  const PipeSampler& Grid;
  const PipeLayout& Mesh;
  BlockReader Reader;
  Field Output;
  Box Points;
  int Depth; ///< the nodes along the pipe
  Index Row; ///< those for all components, padded
  int Face;  ///< the nodes across the pipe
  std::vector<ChosenPoint> Chosen;
  std::vector<Real> Weights;  ///< by chosen point, direction and node
  std::vector<Real> Values;   ///< at the nodes, as stored
  std::vector<Real> Ordered;  ///< a Row for each node of the section
  std::vector<Real> Lines;    ///< a Row for each node of a line through one point
  std::vector<Real> Line;     ///< the Row of one point
  std::vector<Real> Sections; ///< at the chosen points, for each node along the pipe
  std::vector<Real> Plane;    ///< at the chosen points of one plane
};

PipeSampler::PipeSampler(const PipeLayout& layout, const GridPositions& positions)
  : Mesh(layout)
  , Planes(*layout.Along, layout.Across->Polynomials(), positions[layout.Axial])
  , Points(layout.Across->Count())
{
  for (const double angle : positions[layout.Azimuthal])
  {
    this->Rays.push_back({ std::cos(angle), std::sin(angle) });
  }
  const std::vector<double>& walls = layout.Edges[layout.Radial];
  const std::vector<double>& radii = positions[layout.Radial];
  const Index rays = Length(this->Rays);
  std::vector<SectionPlace> places(Length(radii) * rays);
  const auto locate = [&](Index ring)
  {
    const double radius = radii[ring];
    SectionPlace place;
    for (Index ray = 0; ray < rays; ++ray)
    {
      const Vector2 point{ layout.Centre[layout.Radial] + radius * this->Rays[ray][0],
        layout.Centre[layout.Azimuthal] + radius * this->Rays[ray][1] };
      const std::optional<SectionPlace> found = layout.Across->Find(point, place);
      if (!found)
      {
        throw Misfit(Concat(
          "no element holds the point (", point[0], ", ", point[1], ") of its cross-section"));
      }
      place = *found;
      // A point that is meant to be on a wall goes there, though the wall is not quite a circle.
      if (radius == walls.back() || (radius == walls.front() && radius > 0))
      {
        double& local = place.Local[std::abs(place.Local[0]) > std::abs(place.Local[1]) ? 0 : 1];
        local = std::copysign(1.0, local);
      }
      places[ring * rays + ray] = place;
    }
  };
  ParallelFor(Length(radii), Length(places) * CostOfLocating,
    [&](Index begin, Index end)
    {
      for (Index ring = begin; ring < end; ++ring)
      {
        locate(ring);
      }
    });
  for (Index n = 0; n < Length(places); ++n)
  {
    this->Points[places[n].Element].push_back({ n / rays, n % rays, places[n].Local });
  }
}

void PipeSampler::Read(
  const Step& step, const Box& points, FieldSource::Target& target, bool threads) const
{
  const int axial = this->Mesh.Axial;
  const std::vector<Run> runs = this->Planes.RunsIn(points.Begin[axial], points.End[axial]);
  const Index columns = Length(this->Points);
  const Index groups = (Length(runs) + LayersInTask - 1) / LayersInTask;
  std::atomic<bool> suspect{ false };
  Dispatch(target.Values.Type,
    [&](auto real)
    {
      ParallelFor(groups * columns, threads ? points.Count() : 0,
        [&](Index begin, Index end)
        {
          ColumnEvaluation<decltype(real)> evaluation(*this, step, target, points);
          for (Index task = begin; task < end; ++task)
          {
            const Index first = task / columns * LayersInTask;
            if (evaluation.Evaluate(
                  task % columns, &runs[first], std::min(LayersInTask, Length(runs) - first)))
            {
              suspect = true;
            }
          }
        });
    });
  target.Suspect = suspect;
}

PipeLayout::PipeLayout(
  const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis, int axial)
  : Axial(axial)
  , NodesInElement(mesh.First().NodesInElement())
{
  this->Nodes = basis.Count();
  this->Radial = (axial + 1) % 3;
  this->Azimuthal = (axial + 2) % 3;
  std::vector<Index> layerOf;
  this->Along.emplace(mesh, shapes, axial, layerOf);

  BlockReader reader(mesh, Coordinates);
  std::vector<double> values;
  std::vector<Vector2> nodes;
  for (Index element = 0; element < mesh.Count(); ++element)
  {
    if (layerOf[element] == 0)
    {
      reader.Read({ element }, values);
      const Placement placed(element, this->StridesOf(shapes[element]), this->Nodes);
      for (int n = 0; n < this->Nodes * this->Nodes; ++n)
      {
        nodes.push_back(
          this->NodeOf(values.data(), placed.Node(n % this->Nodes, n / this->Nodes, 0)));
      }
    }
  }
  this->Across.emplace(basis, std::move(nodes));
  const RoundSection round(*this->Across);
  this->Edges[axial] = this->Along->Edges;
  this->Edges[this->Radial] = round.Radii;
  this->Edges[this->Azimuthal] = round.Angles;
  this->Centre[this->Radial] = round.Centre[0];
  this->Centre[this->Azimuthal] = round.Centre[1];

  const Index columns = this->Across->Count();
  if (columns * this->Along->Count() != mesh.Count())
  {
    throw Misfit(
      Concat("its layers along ", AxisName(axial), " differ in their number of elements"));
  }
  std::vector<Index> columnOf(mesh.Count());
  std::vector<Placement> turned(mesh.Count());
  VisitCoordinates(mesh,
    [&](Index element, const double* coordinates)
    {
      const Shape& shape = shapes[element];
      columnOf[element] = this->Along->Fits(layerOf[element], shape, axial,
                            coordinates + axial * this->NodesInElement)
        ? this->Match(element, shape, coordinates, turned[element])
        : -1;
    });
  this->Elements.resize(mesh.Count());
  for (Index element = 0; element < mesh.Count(); ++element)
  {
    const Index place = layerOf[element] * columns + columnOf[element];
    if (columnOf[element] < 0 || this->Elements[place].Element >= 0)
    {
      throw Misfit(Concat("element ", mesh.NumberOf(element),
        " does not continue an element of the first layer along ", AxisName(axial)));
    }
    this->Elements[place] = turned[element];
  }
}

std::array<int, 3> PipeLayout::StridesOf(const Shape& shape) const
{
  const int along = std::abs(shape.Strides[this->Axial]);
  return { along == 1 ? this->Nodes : 1,
    along == 1 || along == this->Nodes ? this->Nodes * this->Nodes : this->Nodes,
    shape.Strides[this->Axial] };
}

Vector2 PipeLayout::NodeOf(const double* coordinates, int node) const
{
  return { coordinates[this->Radial * this->NodesInElement + node],
    coordinates[this->Azimuthal * this->NodesInElement + node] };
}

Index PipeLayout::Match(
  Index element, const Shape& shape, const double* coordinates, Placement& turned) const
{
  const std::array<int, 3> strides = this->StridesOf(shape);
  const Vector2 tolerance{ shape.Tolerance(this->Radial), shape.Tolerance(this->Azimuthal) };
  for (const Index column :
    this->Across->Near({ shape.Centre[this->Radial], shape.Centre[this->Azimuthal] }))
  {
    for (int turn = 0; turn < 8; ++turn)
    {
      turned = Placement(element,
        { strides[turn / 4] * (turn % 2 == 0 ? 1 : -1),
          strides[1 - turn / 4] * (turn % 4 < 2 ? 1 : -1), strides[2] },
        this->Nodes);
      bool fits = true;
      for (int n = 0; n < this->Nodes * this->Nodes && fits; ++n)
      {
        const Vector2 own =
          this->NodeOf(coordinates, turned.Node(n % this->Nodes, n / this->Nodes, 0));
        const Vector2& first = this->Across->Node(column, n % this->Nodes, n / this->Nodes);
        fits = std::abs(own[0] - first[0]) <= tolerance[0] &&
          std::abs(own[1] - first[1]) <= tolerance[1];
      }
      if (fits)
      {
        return column;
      }
    }
  }
  return -1;
}

std::unique_ptr<Sampler> PipeLayout::Locate(const GridPositions& positions) const
{
  return std::make_unique<PipeSampler>(*this, positions);
}
}

std::unique_ptr<Layout> FitPipe(
  const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis)
{
  for (int axis = 2; axis >= 0; --axis)
  {
    if (axis == mesh.First().Dimensions ||
      std::all_of(shapes.begin(), shapes.end(),
        [axis](const Shape& shape) { return shape.Strides[axis] != 0; }))
    {
      return std::make_unique<PipeLayout>(mesh, shapes, basis, axis);
    }
  }
  throw Misfit("it is not drawn out straight along x, y or z");
}
}

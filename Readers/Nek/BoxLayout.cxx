// A box of elements. A row of them along x is evaluated together: first along x, where the
// elements' own orientation is undone, and then along y and z as sums of whole rows.

#include "Common/Core/ParallelFor.h"
#include "Readers/Nek/Layout.h"
#include "Readers/Nek/WeightedSum.h"

#include <atomic>

namespace wallflow::nek
{
namespace
{
/// Judgement: so many elements and their rows stay in the second cache.
constexpr Index ElementsInRow = 12;

using Run = LayerSamples::Run;

class BoxLayout : public Layout
{
public:
  BoxLayout(const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis);
  std::unique_ptr<Sampler> Locate(const GridPositions& positions) const override;

  Basis Polynomials;
  std::vector<Layers> Along;
  Box Lattice;
  std::vector<Placement> Elements; ///< over the lattice
};

/// The weights of a grid's points, in the precision of a field.
template <typename Real>
struct BoxWeights
{
  std::array<int, 3> Nodes{};
  std::array<std::vector<Real>, 3> Along; ///< by point and node, but by node and point along x
  Index PaddedPoints = 0;                 ///< along x

  explicit BoxWeights(const std::vector<LayerSamples>& samples)
    : PaddedPoints(samples[0].Starts.back() + PackWidth<Real>)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      this->Nodes[axis] = samples[axis].Nodes;
      this->Along[axis].assign(samples[axis].Weights.begin(), samples[axis].Weights.end());
    }
    this->Along[0].assign(this->PaddedPoints * this->Nodes[0], 0);
    for (Index n = 0; n < Length(samples[0].Weights); ++n)
    {
      this->Along[0][n % this->Nodes[0] * this->PaddedPoints + n / this->Nodes[0]] =
        static_cast<Real>(samples[0].Weights[n]);
    }
  }
};

/// One thread's work on rows of elements.
template <typename Real>
class RowEvaluation
{
public:
  RowEvaluation(const BoxLayout& layout, const BoxWeights<Real>& weights, const Step& step,
    const FieldSource::Target& target)
    : Mesh(layout)
    , Weights(weights)
    , Reader(step, target.Name)
    , Output(target.Values)
  {
  }

  /// Returns whether a value may not be finite.
  bool Evaluate(const Run* xs, Index count, const Run& y, const Run& z, const Box& points)
  {
    const std::array<int, 3>& nodes = this->Weights.Nodes;
    const Placement* row = &this->Mesh.Elements[this->Mesh.Lattice.Offset(0, y.Layer, z.Layer)];
    this->Elements.clear();
    for (Index n = 0; n < count; ++n)
    {
      this->Elements.push_back(row[xs[n].Layer].Element);
    }
    this->Reader.Read(this->Elements, this->Values);
    const Index width = xs[count - 1].End - xs[0].Begin;
    const Index length = width * this->Output.Components;
    this->Line.assign(3 * (width + PackWidth<Real>), 0);
    this->Lines.resize(
      std::max(Length(this->Lines), nodes[1] * nodes[2] * length + PackWidth<Real>));
    this->Plane.resize(std::max(Length(this->Plane), nodes[2] * length));
    bool suspect = false;
    Vectorised(
      [&]
      {
        suspect = AnySuspect(
          this->Values.data(), count * this->Reader.Components() * nodes[0] * nodes[1] * nodes[2]);
        this->AlongX(xs, count, row, width);
        for (Index j = y.Begin; j < y.End; ++j)
        {
          for (int k = 0; k < nodes[2]; ++k)
          {
            WeightedSum(&this->Weights.Along[1][j * nodes[1]], nodes[1],
              &this->Lines[k * nodes[1] * length], length, length, &this->Plane[k * length]);
          }
          for (Index k = z.Begin; k < z.End; ++k)
          {
            WeightedSum(&this->Weights.Along[2][k * nodes[2]], nodes[2], this->Plane.data(), length,
              length, this->Output.template Tuple<Real>(points.Offset(xs[0].Begin, j, k)));
          }
        }
      });
    return suspect;
  }

private:
  /// What a run writes beyond its end, the next one overwrites.
  void AlongX(const Run* xs, Index count, const Placement* row, Index width)
  {
    const std::array<int, 3> nodes = this->Weights.Nodes;
    const Index size = Index{ nodes[0] } * nodes[1] * nodes[2];
    const int stored = this->Reader.Components();
    const bool isVector = this->Output.Components > 1;
    const Index padded = width + PackWidth<Real>;
    for (int line = 0; line < nodes[1] * nodes[2]; ++line)
    {
      const int j = line % nodes[1];
      const int k = line / nodes[1];
      Real* result = &this->Lines[line * width * this->Output.Components];
      Real* apart = isVector ? this->Line.data() : result;
      for (Index n = 0; n < count; ++n)
      {
        const Placement& element = row[xs[n].Layer];
        const Real* values = &this->Values[n * stored * size + element.Node(0, j, k)];
        for (int c = 0; c < stored; ++c)
        {
          for (Index i = xs[n].Begin; i < xs[n].End; i += PackWidth<Real>)
          {
            SumPacks<1>(values + c * size, element.Strides[0], nodes[0], &this->Weights.Along[0][i],
              this->Weights.PaddedPoints, apart + c * padded + i - xs[0].Begin);
          }
        }
      }
      const Index tuples = isVector ? width : 0;
      for (Index i = 0; i < tuples; ++i)
      {
        result[3 * i] = apart[i];
        result[3 * i + 1] = apart[padded + i];
        result[3 * i + 2] = apart[2 * padded + i];
      }
    }
  }

  const BoxLayout& Mesh;
  const BoxWeights<Real>& Weights;
  BlockReader Reader;
  Field Output;
  std::vector<Index> Elements;
  std::vector<Real> Values; ///< at the nodes
  std::vector<Real> Line;   ///< at the points along x, by component
  std::vector<Real> Lines;  ///< the same interleaved, for each node in y and z
  std::vector<Real> Plane;  ///< at one point in y, for each node in z
};

class BoxSampler : public Sampler
{
public:
  BoxSampler(const BoxLayout& layout, const GridPositions& positions)
    : Mesh(layout)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      this->Samples.emplace_back(layout.Along[axis], layout.Polynomials, positions[axis]);
    }
  }

  void Read(
    const Step& step, const Box& points, FieldSource::Target& target, bool threads) const override
  {
    std::array<std::vector<Run>, 3> runs;
    for (int axis = 0; axis < 3; ++axis)
    {
      runs[axis] = this->Samples[axis].RunsIn(points.Begin[axis], points.End[axis]);
    }
    const Index rows = (Length(runs[0]) + ElementsInRow - 1) / ElementsInRow;
    std::atomic<bool> suspect{ false };
    Dispatch(target.Values.Type,
      [&](auto real)
      {
        using Real = decltype(real);
        const BoxWeights<Real> weights(this->Samples);
        ParallelFor(rows * Length(runs[1]) * Length(runs[2]), threads ? points.Count() : 0,
          [&](Index begin, Index end)
          {
            RowEvaluation<Real> evaluation(this->Mesh, weights, step, target);
            for (Index task = begin; task < end; ++task)
            {
              const Index first = task % rows * Length(runs[0]) / rows;
              const Index count = (task % rows + 1) * Length(runs[0]) / rows - first;
              if (evaluation.Evaluate(&runs[0][first], count,
                    runs[1][task / rows % Length(runs[1])], runs[2][task / rows / Length(runs[1])],
                    points))
              {
                suspect = true;
              }
            }
          });
      });
    target.Suspect = suspect;
  }

private:
  const BoxLayout& Mesh;
  std::vector<LayerSamples> Samples;
};

BoxLayout::BoxLayout(const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis)
  : Polynomials(basis)
{
  this->Nodes = basis.Count();
  std::array<std::vector<Index>, 3> layerOf;
  double places = 1;
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Along.emplace_back(mesh, shapes, axis, layerOf[axis]);
    this->Edges[axis] = this->Along[axis].Edges;
    this->Lattice.End[axis] = this->Along[axis].Count();
    places *= static_cast<double>(this->Lattice.End[axis]);
  }
  if (places != static_cast<double>(mesh.Count()))
  {
    throw Misfit(Concat("its ", mesh.Count(), " elements do not fill a box of ",
      this->Lattice.End[0], " x ", this->Lattice.End[1], " x ", this->Lattice.End[2]));
  }
  this->Elements.resize(mesh.Count());
  const auto placeOf = [&](Index e) -> Placement&
  { return this->Elements[this->Lattice.Offset(layerOf[0][e], layerOf[1][e], layerOf[2][e])]; };
  for (Index element = 0; element < mesh.Count(); ++element)
  {
    if (placeOf(element).Element >= 0)
    {
      throw Misfit(Concat("element ", mesh.NumberOf(element), " lies on another"));
    }
    placeOf(element) = Placement(element, shapes[element].Strides, this->Nodes);
  }
  std::atomic<bool> alike{ true };
  VisitCoordinates(mesh,
    [&](Index element, const double* coordinates)
    {
      for (int axis = 0; axis < mesh.First().Dimensions; ++axis)
      {
        if (!this->Along[axis].Fits(layerOf[axis][element], shapes[element], axis,
              coordinates + axis * mesh.First().NodesInElement()))
        {
          alike = false;
        }
      }
    });
  if (!alike)
  {
    throw Misfit("the elements of a layer are not stretched alike");
  }
}

std::unique_ptr<Sampler> BoxLayout::Locate(const GridPositions& positions) const
{
  return std::make_unique<BoxSampler>(*this, positions);
}
}

std::unique_ptr<Layout> FitBox(
  const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis)
{
  return std::make_unique<BoxLayout>(mesh, shapes, basis);
}
}

#include "Readers/Nek/ElementShapes.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Positions.h"

#include <cmath>
#include <numeric>

namespace wallflow::nek
{
namespace
{
/// Judgement: meshes pass through text and floats on their way to the solver. A node that is off by
/// this share of its element changes a value by as much of its range there.
constexpr double NegligibleShareOfElement = 1e-4;
// Judgements.
constexpr Index ElementsInRead = 32;
constexpr Index ElementsLookedAt = 32;

/// Elements from all over the mesh.
std::vector<Index> SomeElements(const Step& mesh)
{
  const Index count = std::min(mesh.Count(), ElementsLookedAt);
  std::vector<Index> elements;
  for (Index n = 0; n < count; ++n)
  {
    // The square keeps them from lining up along a wall of a box.
    const Index share = mesh.Count() / count;
    elements.push_back(n * mesh.Count() / count + n * n % share);
  }
  return elements;
}

Shape Bounds(const Header& header, const double* coordinates)
{
  Shape shape;
  const Index size = header.NodesInElement();
  for (int axis = 0; axis < header.Dimensions; ++axis)
  {
    const double* values = coordinates + axis * size;
    double lowest = values[0];
    double highest = values[0];
    double sum = 0;
    for (Index n = 0; n < size; ++n)
    {
      lowest = std::min(lowest, values[n]);
      highest = std::max(highest, values[n]);
      sum += values[n];
    }
    shape.Lower[axis] = lowest;
    shape.Upper[axis] = highest;
    shape.Centre[axis] = sum / static_cast<double>(size);
  }
  return shape;
}

/// Straight: the coordinate changes along one local direction only, and no other does along that.
int StrideAlong(const Header& header, const double* coordinates, const Shape& shape, int axis)
{
  const Index size = header.NodesInElement();
  const int nodes = header.Nodes;
  const double* own = coordinates + axis * size;
  const auto rise = [&](int step) { return own[(nodes - 1) * step] - own[0]; };
  int stride = 1;
  for (int step = nodes; step < size; step *= nodes)
  {
    stride = std::abs(rise(step)) > std::abs(rise(stride)) ? step : stride;
  }
  bool straight = std::abs(rise(stride)) > 2 * shape.Tolerance(axis);
  for (int n = 1; n < nodes; ++n)
  {
    straight = straight && (own[n * stride] - own[(n - 1) * stride]) * rise(stride) >= 0;
  }
  for (int other = 0; other < header.Dimensions && straight; ++other)
  {
    const double* values = coordinates + other * size;
    double worst = 0;
    for (Index outer = 0; outer < size; outer += stride * nodes)
    {
      for (int n = 0; n < nodes; ++n)
      {
        for (Index line = outer; line < outer + stride; ++line)
        {
          const double expected = values[other == axis ? n * stride : line];
          worst = std::max(worst, std::abs(values[line + n * stride] - expected));
        }
      }
    }
    straight = worst <= shape.Tolerance(other);
  }
  return !straight ? 0 : rise(stride) > 0 ? stride : -stride;
}
}

double Shape::Tolerance(int axis) const
{
  return NegligibleShareOfElement * (this->Upper[axis] - this->Lower[axis]) +
    RoundingOf(std::max(-this->Lower[axis], this->Upper[axis]), Precision::Single);
}

Placement::Placement(Index element, const std::array<int, 3>& strides, int nodes)
  : Element(element)
  , Strides(strides)
{
  for (const int stride : strides)
  {
    this->Origin += std::max(0, -stride) * (nodes - 1);
  }
}

void VisitCoordinates(const Step& mesh, const std::function<void(Index, const double*)>& visit)
{
  const Index size = mesh.First().NodesInElement() * mesh.First().Dimensions;
  ParallelFor(mesh.Count(), mesh.Count() * size,
    [&](Index begin, Index end)
    {
      BlockReader reader(mesh, Coordinates);
      std::vector<double> values;
      for (Index first = begin; first < end; first += ElementsInRead)
      {
        std::vector<Index> elements(std::min(ElementsInRead, end - first));
        std::iota(elements.begin(), elements.end(), first);
        reader.Read(elements, values);
        for (const Index element : elements)
        {
          visit(element, &values[(element - first) * size]);
        }
      }
    });
}

void RequireSoundCoordinates(const Step& mesh, Index element, const double* coordinates)
{
  const Index size = mesh.First().NodesInElement() * mesh.First().Dimensions;
  if (!std::all_of(
        coordinates, coordinates + size, [](double x) { return std::abs(x) < AbsurdSize; }))
  {
    Fail(mesh.PathOf(element), " is damaged: element ", mesh.NumberOf(element),
      " has a coordinate that is not a number, or is absurdly large.");
  }
}

std::vector<Shape> FindShapes(const Step& mesh)
{
  const Header& header = mesh.First();
  std::vector<Shape> shapes(mesh.Count());
  VisitCoordinates(mesh,
    [&](Index element, const double* coordinates)
    {
      RequireSoundCoordinates(mesh, element, coordinates);
      Shape& shape = shapes[element] = Bounds(header, coordinates);
      for (int axis = 0; axis < header.Dimensions; ++axis)
      {
        shape.Strides[axis] = StrideAlong(header, coordinates, shape, axis);
      }
    });
  return shapes;
}

bool HasEvenNodes(const Step& mesh)
{
  const Header& header = mesh.First();
  const int nodes = header.Nodes;
  const Index size = header.NodesInElement();
  const std::vector<Index> elements = SomeElements(mesh);
  std::vector<double> values;
  BlockReader(mesh, Coordinates).Read(elements, values);
  // The share of an edge that its two end intervals take hardly depends on a stretching.
  const double even = 2.0 / (nodes - 1);
  const double lobatto = 1 + LobattoNodes(nodes)[1];
  Index votes = 0;
  for (Index n = 0; n < Length(elements); ++n)
  {
    for (int stride = 1; stride < size; stride *= nodes)
    {
      double length = 0;
      double ends = 0;
      for (int i = 1; i < nodes; ++i)
      {
        Vector3 chord{};
        for (int axis = 0; axis < header.Dimensions; ++axis)
        {
          const double* node = &values[(n * header.Dimensions + axis) * size + i * stride];
          chord[axis] = node[0] - node[-stride];
        }
        length += Norm(chord);
        ends += i == 1 || i == nodes - 1 ? Norm(chord) : 0;
      }
      votes += ends > length * (even + lobatto) / 2 ? 1 : -1;
    }
  }
  return nodes > 3 && votes > 0;
}

bool HasMoved(const Step& mesh, const Step& step)
{
  if (!step.First().Find(Coordinates) || step.First().Path == mesh.First().Path)
  {
    return false;
  }
  const std::vector<Index> elements = SomeElements(mesh);
  std::vector<double> before;
  std::vector<double> now;
  BlockReader(mesh, Coordinates).Read(elements, before);
  BlockReader(step, Coordinates).Read(elements, now);
  const Index size = mesh.First().NodesInElement();
  const int dimensions = mesh.First().Dimensions;
  for (Index n = 0; n < Length(elements); ++n)
  {
    RequireSoundCoordinates(step, elements[n], &now[n * dimensions * size]);
    const Shape shape = Bounds(mesh.First(), &before[n * dimensions * size]);
    for (int axis = 0; axis < dimensions; ++axis)
    {
      const Index first = (n * dimensions + axis) * size;
      if (!std::equal(&before[first], &before[first] + size, &now[first],
            [tolerance = shape.Tolerance(axis)](double a, double b)
            { return std::abs(a - b) <= tolerance; }))
      {
        return true;
      }
    }
  }
  return false;
}

Layers::Layers(
  const Step& mesh, const std::vector<Shape>& shapes, int axis, std::vector<Index>& layerOf)
{
  layerOf.assign(shapes.size(), 0);
  const Header& header = mesh.First();
  if (axis == header.Dimensions)
  {
    this->Edges = { 0, 0 };
    this->Nodes = { 0 };
    return;
  }
  std::vector<std::pair<double, Index>> order;
  for (Index element = 0; element < Length(shapes); ++element)
  {
    if (shapes[element].Strides[axis] == 0)
    {
      throw Misfit(
        Concat("element ", mesh.NumberOf(element), " is not straight along ", AxisName(axis)));
    }
    order.emplace_back(shapes[element].Lower[axis], element);
  }
  std::sort(order.begin(), order.end());
  BlockReader reader(mesh, Coordinates);
  std::vector<double> values;
  this->Edges = { order[0].first };
  for (const auto& [lower, element] : order)
  {
    const Shape& shape = shapes[element];
    const double tolerance = shape.Tolerance(axis);
    if (std::abs(lower - this->Edges.back()) <= tolerance)
    {
      this->Edges.push_back(shape.Upper[axis]);
      reader.Read({ element }, values);
      const Placement line(element, { shape.Strides[axis], 0, 0 }, header.Nodes);
      for (int n = 0; n < header.Nodes; ++n)
      {
        this->Nodes.push_back(values[axis * header.NodesInElement() + line.Node(n, 0, 0)]);
      }
    }
    else if (std::abs(shape.Upper[axis] - this->Edges.back()) > tolerance ||
      std::abs(lower - this->Edges[this->Count() - 1]) > tolerance)
    {
      throw Misfit(
        Concat("element ", mesh.NumberOf(element), " lies in no layer along ", AxisName(axis)));
    }
    layerOf[element] = this->Count() - 1;
  }
}

bool Layers::Fits(Index layer, const Shape& shape, int axis, const double* coordinates) const
{
  const auto nodes = static_cast<int>(Length(this->Nodes) / this->Count());
  const Placement line(0, { shape.Strides[axis], 0, 0 }, nodes);
  bool fits = true;
  for (int n = 0; n < nodes && nodes > 1; ++n)
  {
    fits = fits &&
      std::abs(coordinates[line.Node(n, 0, 0)] - this->Nodes[layer * nodes + n]) <=
        shape.Tolerance(axis);
  }
  return fits;
}

LayerSamples::LayerSamples(
  const Layers& layers, const Basis& basis, const std::vector<double>& positions)
  : Nodes(static_cast<int>(Length(layers.Nodes) / layers.Count()))
  , Starts{ 0 }
{
  for (Index layer = 0; layer < layers.Count(); ++layer)
  {
    Index next = this->Starts.back();
    for (; next < Length(positions) &&
         (positions[next] < layers.Edges[layer + 1] || layer + 1 == layers.Count());
         ++next)
    {
      const NodeWeights weights = this->Nodes == 1
        ? NodeWeights{ 1 }
        : basis.At(basis.Invert(&layers.Nodes[layer * this->Nodes], positions[next]));
      this->Weights.insert(this->Weights.end(), weights.begin(), weights.begin() + this->Nodes);
    }
    this->Starts.push_back(next);
  }
}

std::vector<LayerSamples::Run> LayerSamples::RunsIn(Index begin, Index end) const
{
  std::vector<Run> runs;
  for (Index layer = 0; layer + 1 < Length(this->Starts); ++layer)
  {
    const Run run{ layer, std::max(begin, this->Starts[layer]),
      std::min(end, this->Starts[layer + 1]) };
    if (run.Begin < run.End)
    {
      runs.push_back(run);
    }
  }
  return runs;
}
}

#include "Filters/Derivatives/Invariants.h"
#include "Filters/Walls/WallSlope.h"
#include "Filters/Walls/WallSurface.h"
#include "Testing/Units/GridFixture.h"

#include <gtest/gtest.h>

#include <set>

using namespace wallflow;

namespace
{
enum class Ends
{
  Walls,
  Periodic,
  Solid
};

std::vector<double> Compute(const GridFixture& fixture, Invariant invariant, int order)
{
  const int components = InvariantTable[static_cast<int>(invariant)].Components;
  std::vector<double> values(fixture.Values.size() * components);
  ComputeInvariants(fixture.Grid, fixture.Velocity, { { order }, true },
    { { invariant, { values.data(), Precision::Double, components } } });
  return values;
}

/// The largest error of du/dx_axis over all fluid cells, and over the first of them alone.
std::array<double, 2> Errors(int axis, Index cells, int order, Ends ends)
{
  std::array<std::vector<double>, 3> faces{ UniformFaces(0, 1, 2), UniformFaces(0, 1, 2),
    UniformFaces(0, 1, 2) };
  faces[axis] = StretchedFaces(cells);
  FlowDescription flow;
  flow.SetPeriod(axis, ends == Ends::Periodic ? 1 : 0);
  // At order 8, a longer wave's error would be lost in rounding.
  const double waves = (ends == Ends::Periodic ? 2 * Pi : 5) * (order == 8 ? 4 : 1);
  GridFixture fixture(faces, flow,
    [&](const Vector3& x) {
      return Vector3{ std::sin(waves * x[axis] + 0.3), 0, 0 };
    });
  if (ends == Ends::Solid)
  {
    fixture.KeepAsFluid([&](const Vector3& x) { return x[axis] > 0.5; });
  }
  const std::vector<double> gradient = Compute(fixture, Invariant::VelocityGradient, order);
  std::array<double, 2> errors{ 0, -1 };
  ForEachSample(fixture.Grid.Whole(),
    [&](const Index3& at)
    {
      const Index sample = fixture.Grid.Whole().Offset(at);
      if (fixture.Grid.IsFluid(sample))
      {
        const double error = std::abs(gradient[9 * sample + axis] -
          waves * std::cos(waves * fixture.Grid.Centre(at)[axis] + 0.3));
        errors = { error <= errors[0] ? errors[0] : error, errors[1] < 0 ? error : errors[1] };
      }
    });
  return errors;
}
}

TEST(Gradient, ConvergesAtItsDesignOrderOnStretchedGrids)
{
  for (const Ends ends : { Ends::Walls, Ends::Periodic, Ends::Solid })
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      for (const int order : { 2, 4, 6, 8 })
      {
        const auto coarse = Errors(axis, 96, order, ends);
        const auto fine = Errors(axis, 192, order, ends);
        const std::string where =
          Concat("ends ", static_cast<int>(ends), ", axis ", axis, ", order ", order);
        EXPECT_GT(std::log2(coarse[0] / fine[0]), order - 0.25) << where;
        EXPECT_GT(std::log2(coarse[1] / fine[1]), order - 0.25) << "first cell, " << where;
      }
    }
  }
}

TEST(Gradient, SolidRotationGivesOmegaSquaredInEveryCell)
{
  const Vector3 omega{ 0.3, -1.2, 2.0 };
  for (const Index3& cells :
    { Index3{ 9, 8, 7 }, Index3{ 2, 3, 5 }, Index3{ 2 * ChunkLength + 1, 2, 2 } })
  {
    const GridFixture fixture(
      { StretchedFaces(cells[0]), StretchedFaces(cells[1]), StretchedFaces(cells[2]) }, {},
      [&](const Vector3& x)
      {
        return Vector3{ omega[1] * x[2] - omega[2] * x[1], omega[2] * x[0] - omega[0] * x[2],
          omega[0] * x[1] - omega[1] * x[0] };
      });
    for (const int order : { 2, 4, 6, 8 })
    {
      for (const auto& [invariant, exact] :
        { std::pair(Invariant::Q, 5.53), std::pair(Invariant::Lambda2, -5.53),
          std::pair(Invariant::SwirlingStrength, std::sqrt(5.53)) })
      {
        for (const double value : Compute(fixture, invariant, order))
        {
          ASSERT_NEAR(value, exact, 1e-10);
        }
      }
    }
  }
}

TEST(Gradient, QAloneHasTheBitsOfQAmongOthers)
{
  for (const Index cells : { 7, 8, 9, 16, 23, 192, 195, 200, 391 })
  {
    for (const bool periodic : { false, true })
    {
      FlowDescription flow;
      flow.SetPeriod(0, periodic ? 1 : 0);
      const GridFixture fixture({ periodic ? UniformFaces(0, 1, cells) : StretchedFaces(cells),
                                  UniformFaces(0, 1, 10), StretchedFaces(3) },
        flow,
        [](const Vector3& x) {
          return Vector3{ std::sin(9 * x[0] * x[1]), x[0] * std::exp(x[2]), x[0] * x[1] * x[2] };
        });
      for (const int order : { 2, 4, 6, 8 })
      {
        std::vector<double> q(fixture.Values.size());
        std::vector<double> r(q.size());
        ComputeInvariants(fixture.Grid, fixture.Velocity, { { order }, true },
          { { Invariant::Q, { q.data(), Precision::Double, 1 } },
            { Invariant::R, { r.data(), Precision::Double, 1 } } });
        EXPECT_TRUE(Compute(fixture, Invariant::Q, order) == q) << cells << ", order " << order;
      }
    }
  }
}

TEST(Gradient, PeriodicAxisThinnerThanTheStencilWraps)
{
  FlowDescription flow;
  flow.SetPeriod(0, 1);
  const GridFixture fixture({ UniformFaces(0, 1, 3), { 0 }, { 0 } }, flow,
    [](const Vector3& x) {
      return Vector3{ std::sin(2 * Pi * x[0]), 0, 0 };
    });
  // The modified wavenumber of the sixth-order central difference.
  const double step = 2 * Pi / 3;
  const double wavenumber =
    3 * (45 * std::sin(step) - 9 * std::sin(2 * step) + std::sin(3 * step)) / 30;
  EXPECT_NEAR(Compute(fixture, Invariant::Divergence, 6)[1], -wavenumber, 1e-12);
}

TEST(WallSlope, IsThirdOrderAtAMovingWall)
{
  const auto error = [](Index cells)
  {
    FlowDescription flow;
    flow.Axes[1].Faces = StretchedFaces(cells);
    flow.SetWall(1, 1, { std::exp(2.0), 0, 0 });
    const GridFixture fixture({ { { 0 }, flow.Axes[1].Faces, { 0 } } }, flow,
      [](const Vector3& x) {
        return Vector3{ std::exp(2 * x[1]), 0, 0 };
      });
    const WallFinder walls(fixture.Grid);
    const std::vector<WallRun> runs = walls.FindRuns(fixture.Grid.Whole(), 1);
    EXPECT_EQ(runs.size(), 1U);
    WallGradients found;
    WallSlope(fixture.Grid, fixture.Velocity, VelocityOfWalls(fixture.Grid), walls)
      .Compute(runs.at(0), found);
    return std::abs(found.Slope[0][0] + 2 * std::exp(2.0));
  };
  EXPECT_GT(std::log2(error(64) / error(128)), 2.9);
}

TEST(WallSurface, OfABoxAroundABlockIsClosedAndSharesItsCorners)
{
  FlowDescription flow;
  flow.Fluid.Viscosity = 1;
  const std::array lines{ UniformFaces(0, 1, 210), StretchedFaces(10), UniformFaces(0, 1, 10) };
  for (int axis = 0; axis < 3; ++axis)
  {
    flow.Axes[axis].Faces = lines[axis];
  }
  for (int end = 0; end < 6; ++end)
  {
    flow.SetWall(end / 2, end % 2, {});
  }
  GridFixture fixture(lines, flow,
    [](const Vector3& x) {
      return Vector3{ x[2], std::sin(x[0] + x[1]), x[0] * x[1] };
    });
  fixture.KeepAsFluid([](const Vector3& x)
    { return std::abs(x[0] - 0.5) > 0.2 || std::abs(x[2] - 0.4) > 0.2 || x[1] > 0.5; });
  const WallSurface surface(fixture.Grid);
  const Index faces = surface.FaceCount();
  std::vector<Vector3> points(surface.PointCount());
  std::vector<vtkTypeInt64> corners(4 * faces);
  std::vector<vtkTypeInt64> offsets(faces + 1);
  std::vector<Vector3> stress(faces);
  std::vector<Vector3> normals(faces);
  std::vector<double> scalars(2 * faces);
  Messages warnings;
  surface.Write(fixture.Velocity, {},
    { points[0].data(), corners.data(), offsets.data(), stress[0].data(), normals[0].data(),
      scalars.data(), scalars.data() + faces, nullptr },
    warnings);

  // Euler's formula for a sphere of quadrilaterals, and the volume from the divergence theorem.
  EXPECT_EQ(Length(points), faces + 2);
  EXPECT_EQ(std::set<Vector3>(points.begin(), points.end()).size(), points.size());
  const WallFinder walls(fixture.Grid);
  const WallSlope slope(fixture.Grid, fixture.Velocity, VelocityOfWalls(fixture.Grid), walls);
  WallGradients alone;
  double volume = 0;
  for (Index face = 0; face < faces; ++face)
  {
    ASSERT_EQ(offsets[face + 1] - offsets[face], 4);
    const auto corner = [&](int n) { return points[corners[offsets[face] + n]]; };
    WallFace wall{};
    for (int axis = 0; axis < 3; ++axis)
    {
      const int a = (axis + 1) % 3;
      const int b = (axis + 2) % 3;
      const double area = ((corner(2)[a] - corner(0)[a]) * (corner(3)[b] - corner(1)[b]) -
                            (corner(2)[b] - corner(0)[b]) * (corner(3)[a] - corner(1)[a])) /
        2;
      ASSERT_EQ(area == 0 ? 0 : area / std::abs(area), normals[face][axis]);
      volume -= area * corner(0)[axis] / 3;
      wall.Cell[axis] = fixture.Grid.Axes[axis].CellAt(
        (corner(0)[axis] + corner(2)[axis]) / 2 + 1e-6 * normals[face][axis]);
      wall.Axis = area != 0 ? axis : wall.Axis;
    }
    wall.Side = normals[face][wall.Axis] > 0 ? 0 : 1;
    slope.Compute({ wall }, alone);
    ASSERT_EQ(stress[face], (Vector3{ alone.Slope[0][0], alone.Slope[1][0], alone.Slope[2][0] }));
  }
  EXPECT_NEAR(volume, 1 - 0.4 * 0.4 * 0.5, 1e-12);
}

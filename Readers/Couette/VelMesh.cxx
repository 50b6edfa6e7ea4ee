#include "Readers/Couette/VelMesh.h"

#include "Common/Core/Axis.h"
#include "Readers/IO/NumberTable.h"

#include <cmath>
#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: lengths typed with three digits.
constexpr double LengthTolerance = 5e-3;
/// Error that matters: Re_tau goes with the root of a wall cell's height, and should be right to 1
/// %.
constexpr double LargestHeightError = 0.01;
/// Judgement: differences of second order leave this much of the pressure equation on a coarse
/// mesh.
constexpr double LargestPoissonResidual = 0.5;
/// Judgement: the data contradicts a length only by so many of its own errors.
constexpr double ContradictingErrors = 5;
/// Judgement: guessed heights are scaled to close the gap by no more than this factor.
constexpr double LargestClosingFactor = 2;

/// The box's lengths in one common unit, as far as the data gives them; 0 elsewhere.
Vector3 Proportions(const MeshProportions& mesh, const Index3& cells)
{
  Vector3 lengths{ 0, 0, std::accumulate(mesh.Heights.begin(), mesh.Heights.end(), 0.0) };
  if (mesh.XOverY > 0 && !mesh.RatioIsGiven)
  {
    lengths[0] = static_cast<double>(cells[0]);
    lengths[1] = static_cast<double>(cells[1]) / mesh.XOverY;
  }
  else if (!mesh.Heights.empty())
  {
    const int axis = mesh.HeightsInY ? 1 : 0;
    lengths[axis] = static_cast<double>(cells[axis]);
  }
  return lengths;
}

/// Scales the heights that were guessed so that all add up to `total`. One alone is then exact.
void CloseGaps(MeshProportions& mesh, double total)
{
  double guessed = 0;
  for (const Index k : mesh.GuessedPlanes)
  {
    guessed += mesh.Heights[k];
  }
  const double factor =
    1 + (total - std::accumulate(mesh.Heights.begin(), mesh.Heights.end(), 0.0)) / guessed;
  if (factor > 1 / LargestClosingFactor && factor < LargestClosingFactor)
  {
    for (const Index k : mesh.GuessedPlanes)
    {
      mesh.Heights[k] *= factor;
    }
    mesh.GuessedPlanes.resize(mesh.GuessedPlanes.size() == 1 ? 0 : mesh.GuessedPlanes.size());
  }
}

using Lengths = std::array<CouetteParameters::Entry, 3>;

bool IsOverride(const CouetteParameters::Entry& length)
{
  return length.Origin == "Lengths" || length.Origin == "ZFacesFile";
}

/// Fills in the lengths that follow from a known one, and checks those that are known as well.
void ApplyProportions(const Vector3& proportions, double error, const std::string& velPath,
  Lengths& lengths, Provenance& origins)
{
  int reference = -1;
  for (const int axis : { 2, 0, 1 })
  {
    const bool better =
      reference < 0 || (IsOverride(lengths[reference]) && !IsOverride(lengths[axis]));
    reference = proportions[axis] > 0 && lengths[axis].Value > 0 && better ? axis : reference;
  }
  for (int axis = 0; axis < 3 && reference >= 0; ++axis)
  {
    const double implied = lengths[reference].Value * proportions[axis] / proportions[reference];
    CouetteParameters::Entry& length = lengths[axis];
    if (implied > 0 && length.Value == 0)
    {
      length.Value = implied;
      const bool sure = error < LengthTolerance;
      (sure ? origins.Inferred : origins.Assumed)
        .Add(LengthLabels[axis], sure ? " = " : " is ", implied,
          ", from the flow's continuity and ", LengthLabels[reference],
          sure ? "" : "; that is only an estimate. Set Lengths.");
    }
    else if (implied > 0 &&
      std::abs(implied / length.Value - 1) > LengthTolerance + ContradictingErrors * error)
    {
      const std::string conflict = Concat(LengthLabels[axis], " = ", length.Value, " (from ",
        length.Origin, "), but with ", LengthLabels[reference], " = ", lengths[reference].Value,
        " the flow's continuity gives ", implied, ".");
      if (!IsOverride(length))
      {
        Fail(velPath, ": expected ", conflict, " Correct that file, or set Lengths.");
      }
      origins.Assumed.Add(conflict);
    }
  }
}
}

std::vector<double> ParseZFaces(const TextFile& file, Index cells)
{
  const NumberTable table = NumberTable::Parse(file, { true, false });
  const bool oneLine = table.Rows() == 1;
  if (!oneLine && table.Columns > 2)
  {
    Fail(file.Path, ": has ", table.Columns,
      " columns; ZFacesFile has the faces alone, or an index before each.");
  }
  std::vector<double> faces = oneLine ? table.Values : table.ColumnValues(table.Columns - 1);
  if (Length(faces) != cells + 1)
  {
    Fail(file.Path, ": expected ", cells + 1, " z faces, both walls included; found ", faces.size(),
      ".");
  }
  const auto step = [](double a, double b) { return b != a + 1; };
  if (table.Columns == 1 && faces[0] == 1 &&
    std::adjacent_find(faces.begin(), faces.end(), step) == faces.end())
  {
    Fail(file.Path, ": holds only the indices 1 to ", cells + 1,
      ". If those are the faces, put an index before each.");
  }
  for (Index k = 0; k <= cells; ++k)
  {
    const std::string where = file.Where(table.RowLines[oneLine ? 0 : k]);
    if (!(std::abs(faces[k]) < AbsurdSize) || (k > 0 && faces[k] <= faces[k - 1]))
    {
      Fail(where, "the z faces must be finite and increase; found ", faces[k], ".");
    }
    if (!oneLine && table.Columns == 2 && k > 0 && table.At(k, 0) != table.At(k - 1, 0) + 1)
    {
      Fail(where, "of two columns the first must be an index; found ", table.At(k, 0), ".");
    }
  }
  return faces;
}

double StatedXOverY(const CouetteParameters& parameters, const Index3& cells)
{
  const double dy = parameters.Value("yL") / static_cast<double>(cells[1]);
  return dy > 0 ? parameters.Value("xL") / static_cast<double>(cells[0]) / dy : 0;
}

AxisFaces FindFaces(const Index3& cells, MeshProportions mesh, const CouetteParameters& parameters,
  const std::string& zFacesFile, const std::string& velPath, Provenance& origins)
{
  const Vector3 counts{ static_cast<double>(cells[0]), static_cast<double>(cells[1]),
    static_cast<double>(cells[2]) };
  AxisFaces faces;
  Lengths lengths;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (axis == 2 && !zFacesFile.empty())
    {
      faces[2] = ParseZFaces(TextFile::Read(zFacesFile), cells[2]);
      lengths[2] = { faces[2].back() - faces[2].front(), "ZFacesFile" };
      origins.Read.Add("z faces from ", FileNameOf(zFacesFile));
    }
    else if (const auto* length = parameters.Find(LengthLabels[axis]))
    {
      lengths[axis] = *length;
      origins.Read.Add(
        LengthLabels[axis], " = ", length->Value, " from ", FileNameOf(length->Origin));
      if (!length->Doubt.empty())
      {
        origins.Assumed.Add(length->Doubt, " Set Lengths if that is wrong.");
      }
    }
  }

  const int unit = mesh.HeightsInY ? 1 : 0;
  if (!mesh.GuessedPlanes.empty() && lengths[unit].Value > 0 && mesh.LengthError < LengthTolerance)
  {
    CloseGaps(mesh, lengths[2].Value / lengths[unit].Value * counts[unit]);
  }
  const Vector3 proportions = Proportions(mesh, cells);
  ApplyProportions(proportions, mesh.LengthError, velPath, lengths, origins);
  for (const int axis : { 2, 0, 1 })
  {
    if (lengths[axis].Value == 0)
    {
      lengths[axis] = { axis == 2 ? 2 : lengths[2].Value / counts[2] * counts[axis], "Lengths" };
      origins.Assumed.Add(LengthLabels[axis], " is ", lengths[axis].Value,
        "; no header or input.dat gives that length. Set Lengths.");
      ApplyProportions(proportions, mesh.LengthError, velPath, lengths, origins);
    }
  }

  faces[0] = UniformFaces(0, lengths[0].Value, cells[0]);
  faces[1] = UniformFaces(0, lengths[1].Value, cells[1]);
  if (!faces[2].empty())
  {
    return faces;
  }
  faces[2] = UniformFaces(0, lengths[2].Value, cells[2]);
  if (mesh.Heights.empty())
  {
    origins.Assumed.Add("z is uniform; neither the fluxes nor the velocity show the heights of the "
                        "cells. If z is stretched, wall units are wrong: set ZFacesFile.");
    return faces;
  }
  double height = 0;
  for (Index k = 1; k < cells[2]; ++k)
  {
    height += mesh.Heights[k - 1];
    faces[2][k] = lengths[2].Value * height / proportions[2];
  }
  if (!mesh.GuessedPlanes.empty())
  {
    origins.Assumed.Add("The height of ", mesh.GuessedPlanes.size(),
      " of the z cells is that of their neighbours; the fluxes do not show it. Set ZFacesFile to "
      "be exact.");
  }
  return faces;
}

void JudgeZFaces(VelSampler& sampler, const MeshProportions& mesh, const VelSlots& slots,
  const AxisFaces& faces, Provenance& origins)
{
  using Evidence = MeshProportions::Evidence;
  const bool centred = mesh.From == Evidence::Velocity;
  const double residual = centred ? PoissonResidual(sampler, slots, faces) : mesh.Imbalance;
  const char* source = centred      ? "the divergence of the centred velocity"
    : mesh.From == Evidence::Fluxes ? "the divergence of the fluxes"
                                    : "the factor by which the fluxes exceed the velocity";
  const std::string check =
    Concat(centred ? "the pressure equation" : "the centred velocity's divergence",
      std::isnan(residual)
        ? " has no signal to check them by"
        : Concat(" leaves a residual of ", std::setprecision(2), residual, " on them"));
  if (!(centred ? residual < LargestPoissonResidual : mesh.Balanced()))
  {
    origins.Assumed.Add("The z faces follow from ", source, ", but ", check,
      ". Wall units may be wrong: set ZFacesFile.");
  }
  else if (mesh.HeightError > LargestHeightError)
  {
    origins.Assumed.Add("The z faces follow from ", source,
      ", which leaves the heights of the cells uncertain by ",
      Concat(std::setprecision(2), std::min(100 * mesh.HeightError, 99.0)), " %; ", check,
      ". Set ZFacesFile to be exact.");
  }
  else
  {
    origins.Inferred.Add("z faces, from ", source, "; ", check);
  }
}
}

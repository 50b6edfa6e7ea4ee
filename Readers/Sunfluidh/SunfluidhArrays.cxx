#include "Readers/Sunfluidh/SunfluidhArrays.h"

#include "Readers/IO/TextFile.h"

#include <map>
#include <set>

namespace wallflow::sunfluidh
{
namespace
{
/// One spelling for a moment: <U2>, <U^2> and <U*U> give "uu", and <VU> gives "uv".
std::string MomentOf(const std::string& name)
{
  std::string letters;
  for (const char letter : Lower(name))
  {
    if (letter == '2' && letters.size() == 1)
    {
      letters += letters;
    }
    else if (std::string_view("<>^*._ ").find(letter) == std::string_view::npos)
    {
      letters += letter;
    }
  }
  std::sort(letters.begin(), letters.end());
  return name.find('>') < name.size() - 1 ? "" : letters; // <U>^2 is no moment
}

/// The names of fields, under what they hold.
using Catalogue = std::map<std::string, std::string>;

Recipe CopyOf(const std::string& name, const std::vector<std::string>& fields)
{
  return { { name, static_cast<int>(fields.size()) }, fields, {} };
}

void AddFlow(const Catalogue& fields, const std::string& prefix, bool twoDimensional,
  std::vector<Recipe>& recipes)
{
  if (fields.count("u") > 0 && fields.count("v") > 0 && (fields.count("w") > 0 || twoDimensional))
  {
    recipes.push_back(CopyOf(prefix + "Velocity",
      { fields.at("u"), fields.at("v"), fields.count("w") > 0 ? fields.at("w") : "" }));
  }
  if (fields.count("p") > 0)
  {
    recipes.push_back(CopyOf(prefix + "Pressure", { fields.at("p") }));
  }
}

/// Adds an array of covariances if the file holds all their moments.
void AddStatistic(const Catalogue& moments, const FieldSource::ArrayInfo& info,
  const std::vector<std::string>& pairs, double weight, bool planar, std::vector<Recipe>& recipes)
{
  Recipe recipe{ info, {}, {} };
  for (int n = 0; n < Length(pairs); ++n)
  {
    if (planar && pairs[n].find('w') != std::string::npos)
    {
      continue;
    }
    Covariance term{ info.Components > 1 ? n : 0, weight, {} };
    const std::array<std::string, 3> keys{ pairs[n], pairs[n].substr(0, 1), pairs[n].substr(1) };
    for (std::size_t part = 0; part < keys.size(); ++part)
    {
      if (moments.count(keys[part]) == 0)
      {
        return;
      }
      term.Fields[part] = moments.at(keys[part]);
    }
    recipe.Terms.push_back(term);
  }
  recipes.push_back(recipe);
}

StoredField Locate(const BlockRequest& request, const std::string& name)
{
  const Index field = request.File.FieldIndex(name);
  return { request.File.FieldOffset(request.Snapshot, field), request.File.StaggeredAxis(field) };
}

template <typename Real>
bool ReadCovariances(
  const InputFile& file, const Recipe& recipe, const BlockRequest& request, RowBuffers& buffers)
{
  const Box& tile = request.Wanted;
  std::map<std::string, std::vector<Real>> moments; // of one plane
  for (const Covariance& term : recipe.Terms)
  {
    for (const std::string& name : term.Fields)
    {
      moments[name].resize(tile.Size(0) * tile.Size(1));
    }
  }
  const int components = recipe.Info.Components;
  std::vector<double> sums(components * tile.Size(0));
  bool huge = false;
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      const Box plane = tile.With(2, k, k + 1);
      const Index start = plane.Offset(tile.Begin[0], j, k);
      for (auto moment = moments.begin(); start == 0 && moment != moments.end(); ++moment)
      {
        const Field values{ moment->second.data(), request.File.Type, 1 };
        ReadTile(file, { Locate(request, moment->first) },
          { request.Stored, plane, plane, values, request.Swapped }, buffers);
      }
      std::fill(sums.begin(), sums.end(), 0.0);
      for (const Covariance& term : recipe.Terms)
      {
        const auto row = [&](int n) { return &moments[term.Fields[n]][start]; };
        const std::array<const Real*, 3> rows{ row(0), row(1), row(2) };
        for (Index i = 0; i < tile.Size(0); ++i)
        {
          sums[components * i + term.Component] +=
            term.Weight * (rows[0][i] - double{ rows[1][i] } * rows[2][i]);
        }
      }
      Real* target = request.Target.Tuple<Real>(request.Layout.Offset(tile.Begin[0], j, k));
      for (std::size_t n = 0; n < sums.size(); ++n)
      {
        // The square of a filler in a solid must not overflow to infinity.
        constexpr double largest = std::numeric_limits<Real>::max();
        target[n] = static_cast<Real>(
          std::isfinite(sums[n]) ? std::clamp(sums[n], -largest, largest) : sums[n]);
        huge = huge || !(std::abs(sums[n]) < HugeValue);
      }
    });
  return huge;
}
}

std::vector<Recipe> RecipesFor(const Header& header, bool twoDimensional)
{
  Catalogue instants;
  Catalogue moments;
  for (const std::string& name : header.Names)
  {
    if (header.Kind == FileKind::Statistics || name.find('<') != std::string::npos)
    {
      moments.emplace(MomentOf(name), name);
    }
    else if (name.size() == 1 && name.find_first_of("UVWP") == 0)
    {
      instants.emplace(Lower(name), name);
    }
  }
  std::vector<Recipe> recipes;
  AddFlow(instants, "", twoDimensional, recipes);
  AddFlow(moments, "Mean", twoDimensional, recipes);
  const bool planar = twoDimensional && moments.count("w") == 0 && moments.count("ww") == 0;
  AddStatistic(
    moments, { "ReynoldsStress", 6 }, { "uu", "vv", "ww", "uv", "vw", "uw" }, 1, planar, recipes);
  AddStatistic(
    moments, { "TurbulentKineticEnergy", 1 }, { "uu", "vv", "ww" }, 0.5, planar, recipes);
  AddStatistic(moments, { "PressureVariance", 1 }, { "pp" }, 1, planar, recipes);

  std::set<std::string> copied;
  std::set<std::string> derivedFrom;
  for (const Recipe& recipe : recipes)
  {
    copied.insert(recipe.Copied.begin(), recipe.Copied.end());
    for (const Covariance& term : recipe.Terms)
    {
      derivedFrom.insert(term.Fields[0]);
    }
  }
  for (const std::string& name : header.Names)
  {
    if (copied.count(name) == 0)
    {
      recipes.push_back(CopyOf(name, { name }));
      recipes.back().Info.OnByDefault = derivedFrom.count(name) == 0;
    }
  }
  if (header.Staggered && !recipes.empty() && recipes[0].Info.Name == "Velocity")
  {
    recipes.push_back(CopyOf("VelocityFaceDifference", recipes[0].Copied));
    recipes.back().OfFaces = true;
  }
  for (Recipe& recipe : recipes)
  {
    recipe.Info.Type = header.Type;
  }
  return recipes;
}

bool ReadBlock(const Recipe& recipe, const BlockRequest& request, RowBuffers& buffers)
{
  const InputFile file(request.File.Path);
  if (recipe.Copied.empty())
  {
    return request.File.Type == Precision::Single
      ? ReadCovariances<float>(file, recipe, request, buffers)
      : ReadCovariances<double>(file, recipe, request, buffers);
  }
  std::array<StoredField, 3> fields;
  std::transform(recipe.Copied.begin(), recipe.Copied.end(), fields.begin(),
    [&](const std::string& name) { return name.empty() ? StoredField() : Locate(request, name); });
  return ReadTile(file, fields, request, buffers);
}
}

#include "Readers/Formats/SunfluidhArrays.h"

#include "Common/Core/Threads.h"
#include "Common/Core/Vectorise.h"
#include "Readers/Formats/TextFile.h"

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

Recipe CopyOf(const std::string& name, std::vector<std::string> fields)
{
  Recipe recipe;
  recipe.Info.Name = name;
  recipe.Info.Components = static_cast<int>(fields.size());
  recipe.Copied = std::move(fields);
  return recipe;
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

/// The rows of one plane of a field, as stored. A centred value is the mean of Lower and Upper.
struct Rows
{
  const char* Lower = nullptr;
  const char* Upper = nullptr;
  Index Stride = 0; ///< in bytes
};

/// Reads a field of a tile plane by plane, with the faces below it if it is staggered.
class PlaneReader
{
public:
  /// An empty name gives zeros.
  PlaneReader(const InputFile& file, const BlockRequest& request, const std::string& name)
    : File(file)
    , Request(request)
  {
    if (!name.empty())
    {
      const Index field = request.File.FieldIndex(name);
      this->Offset = request.File.FieldOffset(request.Snapshot, field);
      this->Axis = request.File.StaggeredAxis(field);
    }
  }

  /// Planes must come in order, from the first of a tile.
  Rows Read(Box plane)
  {
    const Index size = this->Request.File.RealBytes();
    if (this->Offset < 0)
    {
      this->Current.resize(plane.Size(0) * size);
      return { this->Current.data(), this->Current.data(), 0 };
    }
    if (this->Axis == 2)
    {
      if (this->Current.empty())
      {
        this->Fill(plane.With(2, plane.Begin[2] - 1, plane.Begin[2]));
      }
      std::swap(this->Current, this->Previous);
      const Index stride = this->Fill(plane);
      return { this->Previous.data(), this->Current.data(), stride };
    }
    if (this->Axis >= 0)
    {
      --plane.Begin[this->Axis];
    }
    const Index stride = this->Fill(plane);
    const Index step = this->Axis == 0 ? size : this->Axis == 1 ? stride : 0;
    return { this->Current.data(), this->Current.data() + step, stride };
  }

private:
  Index Fill(const Box& plane)
  {
    const Index size = this->Request.File.RealBytes();
    return size *
      this->File.ReadRows(this->Offset, this->Request.Stored, plane, size, this->Current);
  }

  const InputFile& File;
  const BlockRequest& Request;
  Index Offset = -1;
  int Axis = -1;
  std::vector<char> Current;
  std::vector<char> Previous;
};

template <typename Real>
int IsHuge(Real value)
{
  return std::abs(value) < static_cast<Real>(HugeValue) ? 0 : 1;
}

template <typename Real, bool Swap>
Real Centred(const char* lower, const char* upper, Index i)
{
  constexpr Real half = 0.5;
  return half * Load<Real, Swap>(lower + i * sizeof(Real)) +
    half * Load<Real, Swap>(upper + i * sizeof(Real));
}

template <typename Real, bool Swap, int Components>
int CopyRow(const Rows* rows, Index row, Index count, Real* target)
{
  std::array<const char*, Components> lower{};
  std::array<const char*, Components> upper{};
  for (int c = 0; c < Components; ++c)
  {
    lower[c] = rows[c].Lower + row * rows[c].Stride;
    upper[c] = rows[c].Upper + row * rows[c].Stride;
  }
  int huge = 0;
#pragma omp simd reduction(+ : huge)
  for (Index i = 0; i < count; ++i)
  {
#pragma GCC unroll 3
    for (int c = 0; c < Components; ++c)
    {
      const Real value = Centred<Real, Swap>(lower[c], upper[c], i);
      target[Components * i + c] = value;
      huge += IsHuge(value);
    }
  }
  return huge;
}

template <typename Real, bool Swap>
Index CopyTile(
  const InputFile& file, const Recipe& recipe, const BlockRequest& request, const Box& tile)
{
  std::vector<PlaneReader> readers;
  for (const std::string& name : recipe.Copied)
  {
    readers.emplace_back(file, request, name);
  }
  Index huge = 0;
  for (Index k = tile.Begin[2]; k < tile.End[2]; ++k)
  {
    std::array<Rows, 3> rows;
    for (std::size_t c = 0; c < readers.size(); ++c)
    {
      rows[c] = readers[c].Read(tile.With(2, k, k + 1));
    }
    Vectorised(
      [&]
      {
        for (Index row = 0; row < tile.Size(1); ++row)
        {
          Real* target = request.Target.Tuple<Real>(
            request.Layout.Offset(tile.Begin[0], tile.Begin[1] + row, k));
          huge += readers.size() == 3
            ? CopyRow<Real, Swap, 3>(rows.data(), row, tile.Size(0), target)
            : CopyRow<Real, Swap, 1>(rows.data(), row, tile.Size(0), target);
        }
      });
  }
  return huge;
}

template <typename Real, bool Swap>
Index DeriveTile(
  const InputFile& file, const Recipe& recipe, const BlockRequest& request, const Box& tile)
{
  std::map<std::string, PlaneReader> readers;
  for (const Covariance& term : recipe.Terms)
  {
    for (const std::string& name : term.Fields)
    {
      readers.try_emplace(name, file, request, name);
    }
  }
  const int components = recipe.Info.Components;
  std::map<std::string, Rows> planes;
  std::vector<double> sums(components * tile.Size(0));
  Index huge = 0;
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      const Index row = j - tile.Begin[1];
      for (auto reader = readers.begin(); row == 0 && reader != readers.end(); ++reader)
      {
        planes[reader->first] = reader->second.Read(tile.With(2, k, k + 1));
      }
      std::fill(sums.begin(), sums.end(), 0.0);
      for (const Covariance& term : recipe.Terms)
      {
        const std::array<Rows, 3> rows{ planes[term.Fields[0]], planes[term.Fields[1]],
          planes[term.Fields[2]] };
        for (Index i = 0; i < tile.Size(0); ++i)
        {
          const auto value = [&](int n) -> double
          { return Load<Real, Swap>(rows[n].Lower + row * rows[n].Stride + i * sizeof(Real)); };
          sums[components * i + term.Component] += term.Weight * (value(0) - value(1) * value(2));
        }
      }
      Real* target = request.Target.Tuple<Real>(request.Layout.Offset(tile.Begin[0], j, k));
      for (std::size_t n = 0; n < sums.size(); ++n)
      {
        // The square of a filler in a solid must not overflow to infinity.
        constexpr double largest = std::numeric_limits<Real>::max();
        target[n] =
          static_cast<Real>(IsFinite(sums[n]) ? std::clamp(sums[n], -largest, largest) : sums[n]);
        huge += IsHuge(sums[n]);
      }
    });
  return huge;
}

template <typename Real, bool Swap>
Index ReadTiles(const Recipe& recipe, const BlockRequest& request)
{
  const InputFile file(request.File.Path);
  return CountOverTiles(request.Wanted,
    [&](const Box& tile)
    {
      return recipe.Copied.empty() ? DeriveTile<Real, Swap>(file, recipe, request, tile)
                                   : CopyTile<Real, Swap>(file, recipe, request, tile);
    });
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
  for (Recipe& recipe : recipes)
  {
    recipe.Info.Type = header.Type;
  }
  return recipes;
}

Index ReadBlock(const Recipe& recipe, const BlockRequest& request)
{
  Index huge = 0;
  Dispatch(request.File.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      huge = request.File.Swapped ? ReadTiles<Real, true>(recipe, request)
                                  : ReadTiles<Real, false>(recipe, request);
    });
  return huge;
}
}

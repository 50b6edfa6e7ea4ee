#include "Readers/ReferenceProfile/ColumnMapping.h"

namespace wallflow
{
namespace
{
const Column* FindColumn(std::string_view text, const std::vector<Column>& columns)
{
  for (Index column = 0; column < Length(columns); ++column)
  {
    if (text == columns[column].Name || text == std::to_string(column + 1))
    {
      return &columns[column];
    }
  }
  return nullptr;
}

/// Names hold signs, slashes and powers too, so each is taken off only if the rest is no name.
std::optional<Candidate> EvaluateSource(std::string_view text, const std::vector<Column>& columns)
{
  double factor = 1;
  double power = 1;
  const auto find = [&]
  {
    const Column* column = FindColumn(text, columns);
    if (!column && !text.empty() && text[0] == '-' &&
      (column = FindColumn(Trim(text.substr(1)), columns)) != nullptr)
    {
      factor = -factor;
    }
    return column;
  };
  const Column* column = find();
  for (const char* marks : { "*/", "^" })
  {
    const std::size_t at = text.find_last_of(marks);
    const std::optional<double> number = column || at == std::string_view::npos
      ? std::nullopt
      : ParseNumber(Trim(text.substr(at + 1)));
    if (number)
    {
      (text[at] == '^' ? power : factor) = text[at] == '/' ? 1 / *number : *number;
      text = Trim(text.substr(0, at));
      column = find();
    }
  }
  if (!column || !std::isfinite(factor) || (power != 1 && power != 2 && power != 0.5))
  {
    return std::nullopt;
  }
  Candidate candidate;
  candidate.Source = column->Name;
  candidate.Values = column->Values;
  candidate.ByUser = true;
  candidate.Raise(power);
  if (factor != 1)
  {
    candidate.Scale(factor, Concat("times ", factor));
  }
  return candidate;
}
}

void ApplyColumnMapping(
  const std::string& text, const std::vector<Column>& columns, ProfileDraft& draft)
{
  std::set<std::string> given;
  for (const std::string_view entry : Split(text, ";,\r\n"))
  {
    if (Trim(entry).empty())
    {
      continue;
    }
    const std::string where = "ColumnMapping: " + Quoted(Trim(entry));
    const std::size_t equals = entry.find('=');
    const std::string target = FindTarget(Trim(entry.substr(0, equals)));
    if (equals == std::string_view::npos || target.empty())
    {
      Fail(where, " should be NAME=COLUMN, with a NAME among ", Join(ProfileTargets(), ", "), ".");
    }
    if (!given.insert(target).second)
    {
      Fail(where, " maps ", target, " a second time.");
    }
    const std::string_view source = Trim(entry.substr(equals + 1));
    std::optional<Candidate> candidate =
      Lower(source) == "none" ? Candidate() : EvaluateSource(source, columns);
    if (!candidate)
    {
      Fail(where, " should give a column's name or its number from 1 to ", columns.size(),
        ", then optionally ^2 or ^0.5, then *FACTOR or /DIVISOR.");
    }
    candidate->Claim = { target, 1, false,
      MeaningOf(target).IsCoordinate() ? Check::Coordinate : Check::Peak };
    candidate->Claim.WallUnits = true;
    // One column may serve twice, as y/h does for Distance and, scaled, for YPlus.
    const auto overruled = [&](const Candidate& other)
    {
      const bool same = other.Claim.Target == target ||
        (other.Source == candidate->Source &&
          !(other.Claim.IsCoordinate() && candidate->Claim.IsCoordinate()));
      if (same && !other.ByUser)
      {
        draft.Overruled.insert(other.Source);
      }
      return same && !other.ByUser;
    };
    auto& all = draft.Candidates;
    all.erase(std::remove_if(all.begin(), all.end(), overruled), all.end());
    draft.Overruled.insert({ target, candidate->Source });
    all.insert(all.end(), candidate->Source.empty() ? 0 : 1, *candidate);
  }
}
}

#include "Readers/ReferenceProfile/ProfileHeader.h"

#include "Readers/IO/ColumnNames.h"
#include "Readers/IO/PlainNumbers.h"
#include "Readers/ReferenceProfile/ProfileNames.h"

#include <cmath>
#include <set>
#include <utility>

namespace wallflow
{
namespace
{
// Judgements.
constexpr std::size_t MostHeaderLines = 500; ///< bounds the work on a file that is no profile
constexpr std::size_t FewestRows = 3;        ///< fewer lines of numbers are still part of a header
constexpr std::size_t FewWords = 4; ///< a remark this short may be as wide as the rows by chance

Index CountKnown(const std::vector<std::string>& names)
{
  return std::count_if(names.begin(), names.end(),
    [](const std::string& name)
    { return MeaningOf(name).Known() || MeaningOf(name, true).Known(); });
}

bool OpensZone(const std::string& line)
{
  const std::string text = Lower(HeaderText(line));
  return StartsWith(text, "zone") && text.find_first_not_of(" \t,", 4) != 4;
}

void FindNames(const std::vector<std::string>& lines, Index columns, ProfileHeader& header)
{
  header.Names = LegendNames(lines, columns);
  Index best = CountKnown(header.Names);
  bool last = std::count(header.Names.begin(), header.Names.end(), "") == columns;
  std::vector<std::string> longer;
  for (auto line = lines.rbegin(); line != lines.rend(); ++line)
  {
    for (std::vector<std::string> names : NameReadings(*line))
    {
      // An index in the first column may have no name.
      names.insert(
        names.begin(), header.IndexIsUnnamed && Length(names) + 1 == columns ? 1 : 0, "index");
      if (Length(names) < columns || Length(names) > 2 * columns || IsProse(names))
      {
        continue;
      }
      const Index known = CountKnown(names);
      if (Length(names) == columns && (known > best || (last && best == 0)))
      {
        header.Names = names;
        best = known;
      }
      else if (longer.empty() && 2 * known > Length(names) && MeaningOf(names[0]).IsCoordinate())
      {
        longer = names;
      }
    }
    last = last && Lower(*line).find_first_of("abcdefghijklmnopqrstuvwxyz") == Nowhere;
  }
  if (best == 0 && Length(longer) > columns)
  {
    header.SurplusNames = Length(longer) - columns;
    header.Names.assign(longer.begin(), longer.begin() + columns);
  }
}

/// The number after the first of the labels, in a line without blanks and marks; 0 if none.
double ValueAfter(std::string packed, std::initializer_list<std::string_view> labels)
{
  Rewrite(packed, " |\t|_|\\|{|}|$|\"");
  for (const std::string_view label : labels)
  {
    if (const std::size_t at = packed.find(label); at != Nowhere)
    {
      std::string text = packed.substr(at + label.size());
      std::size_t end = std::min(text.find_first_not_of("0123456789.,"), text.size());
      if (end + 2 < text.size() && Has(text.substr(end, 2), { "e+", "d+" }))
      {
        end = text.find_first_not_of("0123456789", end + 2);
      }
      text = text.substr(0, end);
      text.erase(text.find_last_not_of(',') + 1);
      return ParseNumber(text).value_or(0);
    }
  }
  return 0;
}

void ReadFacts(const std::string& line, ProfileHeader& header)
{
  const double reTau = ValueAfter(line, { "retau=", "retau:", "ret=", "reτ=" });
  if (reTau > 1 && reTau < LargestStated && !Has(line, { "up to", "reference", "et al" }) &&
    std::find(header.ReTaus.begin(), header.ReTaus.end(), reTau) == header.ReTaus.end())
  {
    header.ReTaus.push_back(reTau);
  }
  if (const double rows = ValueAfter(line, { "numberofdatapoints:" });
      rows > 0 && rows < LargestStated)
  {
    header.StatedRows = std::llround(rows);
  }
  const bool zone = line.rfind("zone", 0) == 0;
  const auto several = [&](std::string_view label) { return ValueAfter(line, { label }) > 1; };
  header.IsField = header.IsField ||
    (zone &&
      (several("i=") + several("j=") + several("k=") > 1 || several("e=") || several("elements=")));
  header.CalledPipe = header.CalledPipe || Has(line, { "pipe" });
  header.Prandtl = std::max(header.Prandtl, ValueAfter(line, { "pr=", "pr:", "prandtlnumber:" }));
  // Tables of statistics mention standard deviations too, but as the content of another file.
  const bool description = line.rfind("description", 0) == 0;
  header.HoldsUncertainties = header.HoldsUncertainties ||
    Has(line, { "data are the standard deviation" }) ||
    (description && Has(line, { "standard deviation", "uncertaint", "standard error" }) &&
      !Has(line, { "and standard", "and uncertaint", "with " }));
  const bool skewness = Has(line, { "skewness" });
  if (description && skewness != Has(line, { "flatness", "kurtosis" }) &&
    !Has(line, { "mean", "rms", "vorticity" }))
  {
    header.Statistic = skewness ? "Skewness" : "Flatness";
  }
}
}

ProfileHeader::ProfileHeader(const std::vector<std::string>& lines, Index columns)
{
  std::vector<std::string> contents;
  for (std::size_t line = lines.size() - std::min(lines.size(), MostHeaderLines);
       line < lines.size(); ++line)
  {
    // Tecplot writes each of its variables on a line of its own.
    const std::string text = HeaderText(lines[line]);
    if (StartsWith(text, "\"") && !contents.empty() &&
      StartsWith(Lower(contents.back()), "variables"))
    {
      contents.back() += " " + text;
      continue;
    }
    contents.push_back(text);
    ReadFacts(Lower(contents.back()), *this);
    this->IndexIsUnnamed = lines[line].find_first_of(",;") == 0;
  }
  FindNames(contents, columns, *this);
}

void RequirePointPacking(const TextFile& file)
{
  for (std::size_t line = 0; line < file.Lines.size(); ++line)
  {
    if (file.Lines[line].find('=') == Nowhere)
    {
      continue;
    }
    std::string packed = Lower(file.Lines[line]);
    Rewrite(packed, " |\t");
    if (Has(packed, { "datapacking=block", "f=block" }))
    {
      Fail(file.Where(line),
        "the zone holds one variable after another, not a row for each point. "
        "Save it with Tecplot's POINT format.");
    }
  }
}

std::size_t EndOfCommonHeader(const TextFile& file, std::size_t start)
{
  const auto first = file.Lines.begin() + static_cast<Index>(start);
  const auto heading =
    std::find_if(first, file.Lines.end(), [](const auto& line) { return !Trim(line).empty(); });
  if (heading == file.Lines.end() || !OpensZone(*heading))
  {
    return 0;
  }
  const auto zone = std::find_if(file.Lines.begin(), first, OpensZone);
  return zone == first ? 0 : zone - file.Lines.begin();
}

std::vector<std::size_t> FindTableStarts(const TextFile& file)
{
  std::vector<std::size_t> starts{ 0 };
  std::size_t rows = 0;
  std::size_t afterLastRow = 0;
  std::size_t examined = 0;
  std::vector<std::vector<std::string>> headings; // since the last row
  bool zone = false;
  std::set<std::string> firstNames; // of the lines above the first rows
  const auto width = [&](std::size_t line) { return Split(file.Lines[line], " \t;").size(); };
  for (std::size_t line = 0; line < file.Lines.size(); ++line)
  {
    const std::string& text = file.Lines[line];
    if (ReadPlainRow(text, ' ', '.', nullptr) > 0 ||
      (text.find_first_not_of("0123456789+-.,;eEdDnNa \t\"") == Nowhere &&
        std::any_of(text.begin(), text.end(), IsDigit)))
    {
      const auto opensTable = [&](const std::vector<std::string>& names)
      {
        return std::any_of(names.begin(), names.end(),
                 [](const std::string& name) { return MeaningOf(name).IsCoordinate(); }) ||
          (names.size() == width(line) &&
            (names.size() > FewWords || firstNames.count(names[0]) > 0 ||
              names.size() != width(afterLastRow - 1)));
      };
      if (std::exchange(zone, false) || std::any_of(headings.begin(), headings.end(), opensTable))
      {
        starts.push_back(afterLastRow);
        rows = 0;
      }
      headings.clear();
      afterLastRow = line + 1;
      ++rows;
    }
    else if (rows >= FewestRows && OpensZone(text))
    {
      zone = true;
    }
    else if (afterLastRow == 0 && line < MostHeaderLines)
    {
      const std::vector<std::string> names = NameReadings(HeaderText(text))[0];
      firstNames.insert(names.begin(), names.begin() + (names.empty() ? 0 : 1));
    }
    else if (rows >= FewestRows && !Trim(text).empty() && ++examined < MostHeaderLines)
    {
      std::vector<std::string> names = NameReadings(HeaderText(text))[0];
      if (names.size() > 1 && !IsProse(names))
      {
        headings.push_back(std::move(names));
      }
    }
  }
  return starts;
}
}

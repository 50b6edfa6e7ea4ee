#include "Readers/ReferenceProfile/ReferenceProfile.h"

#include "Readers/IO/LooseTable.h"

#include "Readers/ReferenceProfile/ColumnChecks.h"
#include "Readers/ReferenceProfile/ColumnMapping.h"
#include "Readers/ReferenceProfile/OwnTable.h"
#include "Readers/ReferenceProfile/ProfileHeader.h"
#include "Readers/ReferenceProfile/TableJoining.h"

namespace wallflow
{
namespace
{
using Unknowns = std::vector<std::pair<std::string, bool>>;

// Judgements, far beyond any published table. They bound the work on a file that is none.
constexpr Index MostColumns = 500;
constexpr std::size_t MostJoinedTables = 50;
constexpr Index MostLines = 100000;
constexpr std::size_t LongestLine = 100000;
// Judgements on the first look at a file: its bytes, and the lines that are enough to spare one.
constexpr Index FirstLookBytes = Index{ 1 } << 18;
constexpr std::size_t FirstLookLines = 8;
/// Rounding bound: a correlation starts at 1, at the separation 0, to the five digits of a table.
constexpr double CorrelationRounding = 1e-5;

void RequireModestSize(const TextFile& file)
{
  if (Length(file.Lines) > MostLines)
  {
    Fail(file.Path, ": has ", file.Lines.size(), " lines; a profile may have ", MostLines, ".");
  }
  for (std::size_t line = 0; line < file.Lines.size(); ++line)
  {
    if (file.Lines[line].size() > LongestLine)
    {
      Fail(file.Where(line), "is longer than the ", LongestLine,
        " bytes that a line of a profile may have.");
    }
  }
}

/// One of a file's tables, from 0. The lines above it that are not its header are blank, so that
/// messages keep their numbers.
LooseTable ReadTable(
  const TextFile& file, const std::vector<std::size_t>& starts, std::size_t number)
{
  const bool last = number + 1 == starts.size();
  const auto end =
    last ? file.Lines.end() : file.Lines.begin() + static_cast<Index>(starts[number + 1]);
  TextFile part{ file.Path, { file.Lines.begin(), end }, file.EndsInLineBreak || !last };
  std::fill(part.Lines.begin() + static_cast<Index>(EndOfCommonHeader(file, starts[number])),
    part.Lines.begin() + static_cast<Index>(starts[number]), "");
  RequirePointPacking(part);
  LooseTable table = LooseTable::Parse(std::move(part));
  if (table.Columns < 2 || table.Columns > MostColumns || table.Rows() < 2)
  {
    Fail(file.Path, ": its table is ", table.Rows(), " by ", table.Columns,
      "; a profile has at least 2 rows, and 2 to ", MostColumns, " columns.");
  }
  return table;
}

std::vector<Column> NamedColumns(const NumberTable& table, const ProfileHeader& header)
{
  std::vector<Column> columns;
  std::set<std::string> taken;
  for (Index column = 0; column < table.Columns; ++column)
  {
    std::string name =
      header.Names[column].empty() ? Concat("Column ", column + 1) : header.Names[column];
    while (!taken.insert(name).second)
    {
      name += Concat(" (column ", column + 1, ")");
    }
    columns.push_back({ name, table.ColumnValues(column) });
  }
  return columns;
}

/// R(uu) over z+ has the names of a profile, but starts at 1, where a wall has no velocity.
bool HoldsCorrelations(const std::vector<Candidate>& candidates)
{
  std::array<bool, 2> starts{}; // a coordinate at 0, and a variance at 1
  for (const Candidate& one : candidates)
  {
    const bool variance = Has(one.Claim.Target, { "uuPlus", "vvPlus", "wwPlus", "PressureRms" });
    starts[0] =
      starts[0] || (one.Claim.IsCoordinate() && std::abs(one.Values[0]) < CorrelationRounding);
    starts[1] = starts[1] || (variance && std::abs(one.Values[0] - 1) < CorrelationRounding);
  }
  return starts[0] && starts[1];
}

/// Adds the columns whose names are known. Returns the others, and whether they seem statistics.
Unknowns AddCandidates(
  const std::vector<Column>& columns, const ProfileHeader& header, ProfileDraft& draft)
{
  const std::vector<Meaning> meanings =
    MeaningsOf(header.Names, header.CalledPipe, header.Statistic);
  Unknowns others;
  for (std::size_t n = 0; n < columns.size(); ++n)
  {
    const Meaning& meaning = meanings[n];
    const auto& values = columns[n].Values;
    if (std::all_of(values.begin(), values.end(), [](double value) { return std::isnan(value); }) ||
      (header.HoldsUncertainties && !meaning.IsCoordinate()))
    {
      continue;
    }
    if (!meaning.Known())
    {
      others.emplace_back(
        columns[n].Name, meaning.Target.empty() && LooksLikeStatistic(header.Names[n]));
      continue;
    }
    Candidate& candidate =
      draft.Candidates.emplace_back(Candidate{ meaning, columns[n].Name, values, "", false });
    if (meaning.Negated)
    {
      candidate.Scale(-1, "negated");
    }
    candidate.Raise(meaning.Doubled ? 1 : meaning.Power);
  }
  if (HoldsCorrelations(draft.Candidates))
  {
    draft.Candidates.clear();
    draft.Warnings.Add("It holds correlations over a separation, which are not mapped.");
    return {};
  }
  if (draft.Candidates.empty())
  {
    GuessUnnamedColumns(columns, draft);
  }
  return others;
}

/// One message for all columns that stay unmapped. If no statistic is mapped, any may be one.
void ListUnmapped(const Unknowns& others, ProfileDraft& draft)
{
  std::set<std::string> settled = draft.Overruled;
  bool statistics = false;
  for (const auto& [target, candidate] : draft.Mapped)
  {
    settled.insert(candidate.Source);
    statistics = statistics || !candidate.Claim.IsCoordinate();
  }
  for (const auto& [name, likely] : others)
  {
    if (settled.count(name) == 0 && (likely || (!statistics && !draft.Mapped.empty())))
    {
      draft.Refusals["no statistic of WallProfiles is known by that name"].Add(name);
    }
  }
  std::vector<std::string> groups;
  for (const auto& [reason, sources] : draft.Refusals)
  {
    groups.push_back(Concat(Join(sources.Lines(), ", "), " (", reason, ")"));
  }
  if (!groups.empty())
  {
    draft.Warnings.Add("Not mapped: ", Join(groups, "; "), ". ColumnMapping can map them.");
  }
}

void WarnOfGaps(const LooseTable& table, const ProfileHeader& header, ProfileDraft& draft)
{
  for (const std::size_t line : table.Strays)
  {
    draft.Warnings.Add(
      "Its line ", line + 1, " looks like a row, but holds a word and is left out.");
  }
  if (header.SurplusNames > 0)
  {
    draft.Warnings.Add("The header names ", table.Columns + header.SurplusNames,
      " columns, but the rows have ", table.Columns, ". The first names are used.");
  }
  if (header.StatedRows > table.Rows())
  {
    draft.Warnings.Add("The header announces ", header.StatedRows, " rows, but there are ",
      table.Rows(), ". The file may be cut short.");
  }
  const auto bad = std::count_if(
    table.Values.begin(), table.Values.end(), [](double value) { return !std::isfinite(value); });
  if (bad > table.EmptyCells)
  {
    draft.Warnings.Add("NaN or infinity stands in ", bad - table.EmptyCells, " of its values.");
  }
  if (header.HoldsUncertainties)
  {
    draft.Warnings.Add("It holds the uncertainties of statistics, which are not mapped.");
  }
  if (draft.Mapped.empty())
  {
    draft.Warnings.Add("No column is recognised. Set ColumnMapping, as in 'Distance=1; UPlus=2', "
                       "and ReTau if there is no column of y+.");
  }
  else if (!draft.Find("YPlus"))
  {
    draft.Warnings.Add("It gives no y+. Set ReTau, or name YPlus in ColumnMapping.");
  }
}

/// Maps what it can of a table. `columns` receives the table's own.
ProfileDraft Recognise(const LooseTable& table, const ReferenceProfile::Options& options,
  std::vector<Column>& columns, double prandtl = 0)
{
  const ProfileHeader header(table.Header, table.Columns);
  columns = NamedColumns(table, header);
  ProfileDraft draft;
  draft.Prandtl = header.Prandtl > 0 ? header.Prandtl : prandtl;
  draft.ReTau = options.ReTau;
  draft.ReTauOrigin = "the property";
  draft.IsField = header.IsField;
  const auto others = AddCandidates(columns, header, draft);
  ApplyColumnMapping(options.ColumnMapping, columns, draft);
  MapCoordinates(header.ReTaus, draft);
  MapStatistics(draft);
  MapBudgets(draft);
  ListUnmapped(others, draft);
  WarnOfGaps(table, header, draft);
  for (Index column = table.Columns; column-- > 0;)
  {
    columns.erase(columns.begin() + column, columns.begin() + column + table.HoldsText[column]);
  }
  return draft;
}

/// Adds the statistics of a file's later tables to those of its first.
void JoinLaterTables(
  const TextFile& file, const std::vector<std::size_t>& starts, double reTau, ProfileDraft& draft)
{
  std::vector<std::string> leftOut;
  Index joined = 0; // another case ends the joining
  for (std::size_t number = 1; number < starts.size(); ++number)
  {
    try
    {
      std::vector<Column> columns;
      joined = joined < 0 || number >= MostJoinedTables
        ? -1
        : JoinTable(
            Recognise(ReadTable(file, starts, number), { "", reTau, 0 }, columns, draft.Prandtl),
            number + 1, draft);
      leftOut.insert(leftOut.end(), joined > 0 ? 0 : 1, Concat(number + 1));
    }
    catch (const Error& error)
    {
      draft.Warnings.Add("Table ", number + 1, " cannot be read, and is left out: ", error.what());
    }
  }
  if (!leftOut.empty())
  {
    draft.Warnings.Add("Of its ", starts.size(),
      " tables, these are left out: ", Join(leftOut, ", "),
      ". They hold another case, other heights or nothing that is recognised. TableNumber reads "
      "one of them.");
  }
}

void Assemble(std::vector<Column> columns, const ProfileDraft& draft, ReferenceProfile& profile)
{
  for (const std::string& target : ProfileTargets())
  {
    if (draft.Find(target))
    {
      const Candidate& candidate = draft.Mapped.at(target);
      profile.Contents.Columns.push_back({ target, candidate.Values });
      profile.Mapping.Add(target, " from ", candidate.Source, candidate.Conversion);
    }
  }
  for (Column& column : columns)
  {
    // A column of the file must not pass for one that has been checked.
    const auto mapped = draft.Mapped.find(column.Name);
    if (mapped == draft.Mapped.end() || mapped->second.Source != column.Name ||
      !mapped->second.Conversion.empty())
    {
      column.Name += FindTarget(column.Name) == column.Name ? " (file)" : "";
      profile.Contents.Columns.push_back(std::move(column));
    }
  }
  if (draft.ReTau > 0)
  {
    profile.Contents.Values.emplace_back("ReTau", draft.ReTau);
    profile.Mapping.Add("ReTau from ", draft.ReTauOrigin);
  }
}
}

ReferenceProfile ReferenceProfile::Parse(const TextFile& file, const Options& options)
{
  if (!(options.ReTau >= 0 && options.ReTau < LargestStated))
  {
    Fail("ReTau is ", options.ReTau, "; expected a positive number, or 0 for automatic.");
  }
  RequireModestSize(file);
  const std::vector<std::size_t> starts = FindTableStarts(file);
  if (options.TableNumber < 0 || options.TableNumber > Length(starts))
  {
    Fail(file.Path, ": TableNumber is ", options.TableNumber, ", but the file holds ",
      starts.size(), starts.size() == 1 ? " table." : " tables.");
  }
  std::vector<Column> columns;
  ProfileDraft draft = Recognise(
    ReadTable(file, starts, std::max<Index>(options.TableNumber - 1, 0)), options, columns);
  if (options.TableNumber == 0)
  {
    JoinLaterTables(file, starts, options.ReTau, draft);
  }

  ReferenceProfile profile;
  profile.Recognised =
    !draft.IsField && (draft.Find("YPlus") || (draft.Find("Distance") && draft.Mapped.size() > 1));
  Assemble(std::move(columns), draft, profile);
  for (const std::string& warning : draft.Warnings.Lines())
  {
    profile.Warnings.Add(file.Path, ": ", warning);
  }
  return profile;
}

bool LooksLikeReferenceProfile(const std::string& path)
{
  try
  {
    TextFile start = TextFile::ReadStart(path, FirstLookBytes);
    if (OwnTable::Claims(start))
    {
      return true;
    }
    // A profile that is cut short is claimed too, so that the user learns what is wrong with it.
    if (!start.EndsInLineBreak && start.Lines.size() > FirstLookLines)
    {
      start.Lines.pop_back();
      start.EndsInLineBreak = true;
    }
    return ReferenceProfile::Parse(start, {}).Recognised;
  }
  catch (const std::exception&)
  {
    return false;
  }
}
}

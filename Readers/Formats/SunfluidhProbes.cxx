#include "Readers/Formats/SunfluidhProbes.h"

#include "Readers/Formats/InputFile.h"
#include "Readers/Formats/NumberTable.h"
#include "Readers/Formats/SunfluidhNames.h"

#include <cmath>

namespace wallflow::sunfluidh
{
namespace
{
/// A number cut short is still a number, but it is narrower than a fixed format makes the others.
bool LastNumberIsCut(const TextFile& file, const NumberTable& table)
{
  const auto width = [&](Index row)
  {
    const std::string_view line = Trim(file.Lines[table.RowLines[row]]);
    const std::string_view number = line.substr(line.find_last_of(" \t;") + 1);
    return number.size() - (number.find_first_of("+-") == 0 ? 1 : 0);
  };
  const Index last = table.Rows() - 1;
  if (last < 1 || table.RowLines[last] + 1 != file.Lines.size() ||
    !std::isfinite(table.Values.back()))
  {
    return false;
  }
  for (Index row = std::max<Index>(0, last - 20); row < last; ++row)
  {
    if (width(row) != width(last - 1))
    {
      return false;
    }
  }
  return table.Separator == ' ' && width(last) < width(last - 1);
}
}

Probes Probes::Parse(const TextFile& file, bool endsInMidLine)
{
  NumberTable::Options options;
  options.MayBeGrowing = true;
  const NumberTable table = NumberTable::Parse(file, options);
  if (table.Columns < 2)
  {
    Fail(file.Path, ": has one column. A probe file has the time, then one column a probe.");
  }
  Probes probes;
  const bool cut = endsInMidLine && LastNumberIsCut(file, table);
  if (cut || table.DroppedLastRow)
  {
    probes.Warnings.Add(file.Path, ": the last row is cut short, and left out.");
  }

  std::vector<Index> rows;
  for (Index row = 0; row < table.Rows() - (cut ? 1 : 0); ++row)
  {
    const double time = table.At(row, 0);
    if (!std::isfinite(time))
    {
      Fail(file.Where(table.RowLines[row]), "the time is ", time, ".");
    }
    for (; !rows.empty() && table.At(rows.back(), 0) >= time; rows.pop_back())
    {
      ++probes.Superseded;
    }
    rows.push_back(row);
  }
  if (probes.Superseded > Length(rows))
  {
    probes.Warnings.Add(file.Path, ": the time goes back so far or so often that ",
      probes.Superseded, " of ", table.Rows(), " rows are left out as replaced by a restart.");
  }

  const std::string quantity = ProbeQuantity(file.Path);
  Index nonFinite = 0;
  for (Index column = 0; column < table.Columns; ++column)
  {
    Column& series = probes.Series.Columns.emplace_back();
    series.Name = column == 0 ? "Time" : Concat(quantity.empty() ? "probe" : quantity, "_", column);
    series.Values.reserve(rows.size());
    for (const Index row : rows)
    {
      series.Values.push_back(table.At(row, column));
      nonFinite += std::isfinite(series.Values.back()) ? 0 : 1;
    }
  }
  if (nonFinite > 0)
  {
    probes.Warnings.Add(file.Path, ": ", nonFinite, nonFinite == 1 ? " value is" : " values are",
      " NaN or infinite. The run may have diverged.");
  }
  return probes;
}

Probes Probes::Read(const std::string& path)
{
  const InputFile file(path);
  const TextFile text = TextFile::Read(path, ProbeFileLimit);
  char last = '\n';
  if (file.Size() > 0)
  {
    file.Read(file.Size() - 1, 1, &last);
  }
  // A file that grew meanwhile may have been read to any point.
  return Parse(text, (last != '\n' && last != '\r') || InputFile(path).Size() != file.Size());
}
}

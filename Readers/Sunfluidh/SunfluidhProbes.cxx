#include "Readers/Sunfluidh/SunfluidhProbes.h"

#include "Readers/IO/NumberTable.h"
#include "Readers/Sunfluidh/SunfluidhNames.h"

#include <cmath>

namespace wallflow::sunfluidh
{
// Judgements. Restarts explain up to so many repeated times, or one in so many rows:
constexpr Index MostRestarts = 10;
constexpr Index RowsPerRestart = 100;

Probes Probes::Parse(const TextFile& file)
{
  NumberTable::Options options;
  options.MayBeGrowing = true;
  const NumberTable table = NumberTable::Parse(file, options);
  if (table.Columns < 2)
  {
    Fail(file.Path, ": has one column. A probe file has the time, then one column a probe.");
  }
  Probes probes;
  if (table.DroppedLastRow)
  {
    probes.Warnings.Add(file.Path, ": the last row is cut short, and left out.");
  }

  std::vector<Index> rows;
  Index repeats = 0;
  for (Index row = 0; row < table.Rows(); ++row)
  {
    const double time = table.At(row, 0);
    if (!std::isfinite(time))
    {
      Fail(file.Where(table.RowLines[row]), "the time is ", time, ".");
    }
    repeats += row > 0 && table.At(row - 1, 0) == time ? 1 : 0;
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
  else if (repeats > MostRestarts && RowsPerRestart * repeats > table.Rows())
  {
    probes.Warnings.Add(file.Path, ": ", repeats,
      " rows repeat the time of the row before, which is then left out. If that is no restart, the "
      "times have too few digits.");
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

}

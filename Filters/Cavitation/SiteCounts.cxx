#include "Filters/Cavitation/SiteCounts.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Cavitation/Sites.h"
#include "Filters/Grid/BitWords.h"

#include <numeric>
#include <utility>

namespace wallflow
{
namespace
{
using Label = std::int32_t;

/// Judgements: the words that a task takes, and those whose flags it works out at a time.
constexpr Index TaskWords = 1024;
constexpr Index BatchWords = 16;

/// Where two basins meet, and the level from which they are joined there.
struct Pass
{
  Label First = -1;
  Label Second = -1;
  Label Level = 0;
};

/// Keeps the lowest pass between each pair of basins that was seen lately. Others may repeat.
class Passes
{
public:
  void Add(Label a, Label b, Label level)
  {
    if (a == b)
    {
      return;
    }
    const Pass pass{ std::min(a, b), std::max(a, b), level };
    Pass& known = this->Recent[(static_cast<std::uint32_t>(pass.First) * 0x9e3779b1U +
                                 static_cast<std::uint32_t>(pass.Second) * 0x85ebca6bU) >>
      (32 - SlotBits)];
    if (known.First == pass.First && known.Second == pass.Second)
    {
      known.Level = std::min(known.Level, level);
      return;
    }
    this->Keep(known);
    known = pass;
  }
  std::vector<Pass> Take()
  {
    for (const Pass& pass : this->Recent)
    {
      this->Keep(pass);
    }
    return std::move(this->Kept);
  }

private:
  static constexpr int SlotBits = 9;

  void Keep(const Pass& pass)
  {
    if (pass.First >= 0)
    {
      this->Kept.push_back(pass);
    }
  }

  std::vector<Pass> Recent = std::vector<Pass>(1 << SlotBits);
  std::vector<Pass> Kept;
};

Label RootOf(Label* parents, Label basin)
{
  for (; parents[basin] != basin; basin = parents[basin])
  {
    parents[basin] = parents[parents[basin]];
  }
  return basin;
}

/// Given the steps of a line that go one way and the other, finds those that turn back, also after
/// level steps. `pending` says that the last step before the word went the first way.
inline Word Turns(Word first, Word second, bool& pending)
{
  // An addition carries each step over the level ones that follow it.
  const Word level = ~(first | second);
  const Word sum = level + (first << 1 | (pending ? 1 : 0));
  pending = sum < level || first >> (WordBits - 1) != 0;
  return sum & second;
}

/// Goes along the higher of two lines of levels, `apart` from each other, or along one if that is
/// 0. For each word it calls visit(word, peaks, troughs), with a bit for the first cell after each.
template <typename Visit>
inline void ForEachTurn(
  const Label* levels, Index apart, Label never, Index begin, Index end, const Visit& visit)
{
  const auto at = [levels, apart](Index n) { return std::max(levels[n], levels[n + apart]); };
  Index last = begin * WordBits - 1;
  while (at(last) < never && at(last) == at(last - 1))
  {
    --last;
  }
  bool fell = at(last) < never && at(last) < at(last - 1);
  bool rose = !fell;
  std::array<unsigned char, BatchWords * WordBits> steps;
  for (Index first = begin; first < end; first += BatchWords)
  {
    const Index words = std::min(BatchWords, end - first);
    WALLFLOW_INDEPENDENT
    for (Index n = 0, start = first * WordBits; n < words * WordBits; ++n)
    {
      const Label step = at(start + n) - at(start + n - 1);
      steps[n] = static_cast<unsigned char>(std::min(std::max(step, -1), 1) + 1);
    }
    for (Index word = 0; word < words; ++word)
    {
      const Word rises = Pack<1>(&steps[word * WordBits]);
      const Word falls = ~(rises | Pack<0>(&steps[word * WordBits]));
      visit(first + word, Turns(rises, falls, rose), Turns(falls, rises, fell));
    }
  }
}

/// The passes that join what no lower ones have joined.
std::vector<Pass> Joining(const std::vector<Pass>& passes, Index basins, Index levels)
{
  std::vector<Index> starts(levels + 1);
  for (const Pass& pass : passes)
  {
    ++starts[pass.Level + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Pass> sorted(passes.size());
  for (const Pass& pass : passes)
  {
    sorted[starts[pass.Level]++] = pass;
  }

  std::vector<Label> parents(basins);
  std::iota(parents.begin(), parents.end(), 0);
  std::vector<Pass> joining;
  for (const Pass& pass : sorted)
  {
    const Label first = RootOf(parents.data(), pass.First);
    const Label second = RootOf(parents.data(), pass.Second);
    if (first != second)
    {
      parents[std::max(first, second)] = std::min(first, second);
      joining.push_back(pass);
    }
  }
  return joining;
}
}

/// The basins of a rank's rows. Each task first merges those that are joined as soon as they begin,
/// which leaves few in a smooth field, and numbers the rest.
class SiteCounter::Basins
{
public:
  explicit Basins(const SiteCounter& cells)
    : Cells(cells)
    , Starts(cells.Words)
    , Before(cells.Words + 1)
    , Tasks((cells.Words + TaskWords - 1) / TaskWords)
  {
    this->ForEachTask([&](Task& task, Index begin, Index end) { this->Find(task, begin, end); });
    std::partial_sum(this->Before.begin(), this->Before.end(), this->Before.begin());
    RequireLabels(this->Before.back());
    this->Minima.reserve(this->Before.back());
    for (Task& task : this->Tasks)
    {
      this->Minima.insert(this->Minima.end(), task.Minima.begin(), task.Minima.end());
      task.Minima = {};
    }
    this->Numbers.resize(this->Minima.size());
    this->ForEachTask([&](Task& task, Index begin, Index end) { this->Merge(task, begin, end); });
  }

  /// Numbers the basins of all ranks, and returns their count. Each adds a site at its lowest
  /// level. Collective.
  Index Number(std::vector<double>& changes)
  {
    Communicator& ranks = *this->Cells.Grid.Ranks;
    Index count = 0;
    for (const Task& task : this->Tasks)
    {
      count += Length(task.Minima);
    }
    const std::vector<Index> counts = ranks.AllGather(std::vector<Index>{ count });
    const Index total = std::accumulate(counts.begin(), counts.end(), Index{ 0 });
    RequireLabels(total);
    Index next = std::accumulate(counts.begin(), counts.begin() + ranks.Rank(), Index{ 0 });
    for (Task& task : this->Tasks)
    {
      task.FirstNumber = static_cast<Label>(std::exchange(next, next + Length(task.Minima)));
      std::for_each(this->Numbers.begin() + task.Begin, this->Numbers.begin() + task.End,
        [first = task.FirstNumber](Label& number) { number += first; });
      for (const Label level : task.Minima)
      {
        ++changes[level];
      }
    }
    ranks.Sum(changes);
    return total;
  }

  /// With those across the upper ends of the rank's own cells. Collective.
  std::vector<Pass> AllPasses() const
  {
    Passes outer;
    for (int axis = 0; axis < 3; ++axis)
    {
      this->AddBeyond(axis, outer);
    }
    for (const Task& task : this->Tasks)
    {
      for (const Pass& pass : task.Outer)
      {
        outer.Add(this->Numbers[pass.First], this->Numbers[pass.Second], pass.Level);
      }
    }
    std::vector<Pass> passes = outer.Take();
    for (const Task& task : this->Tasks)
    {
      for (const Pass& pass : task.Inner)
      {
        passes.push_back(
          { pass.First + task.FirstNumber, pass.Second + task.FirstNumber, pass.Level });
      }
    }
    return passes;
  }

private:
  struct Task
  {
    Label Begin = 0; ///< of the basins that start in it
    Label End = 0;
    Label FirstNumber = 0;
    std::vector<Label> Minima; ///< those that end in it, and later those of its merged basins
    std::vector<Pass> Inner;   ///< between merged basins
    std::vector<Pass> Outer;   ///< to the basins of other tasks
  };

  static void RequireLabels(Index count)
  {
    if (count > std::numeric_limits<Label>::max())
    {
      Fail("The pressure has more than 2^31 local minima, which are too many to count its sites.");
    }
  }

  template <typename Work>
  void ForEachTask(const Work& work)
  {
    ParallelFor(Length(this->Tasks), this->Cells.Owned.Count(),
      [&](Index begin, Index end)
      {
        for (Index n = begin; n < end; ++n)
        {
          Vectorised(
            [&] {
              work(this->Tasks[n], n * TaskWords, std::min((n + 1) * TaskWords, this->Cells.Words));
            });
        }
      });
  }

  /// For a cell that belongs to a site at some level.
  Label BasinAt(Index cell) const
  {
    const auto place = static_cast<std::size_t>(cell);
    return static_cast<Label>(this->Before[place / WordBits] - 1 +
      __builtin_popcountll(this->Starts[place / WordBits] << (WordBits - 1 - place % WordBits)));
  }

  void Find(Task& task, Index begin, Index end)
  {
    const Label* levels = this->Cells.Levels;
    ForEachTurn(levels, 0, this->Cells.Never, begin, end,
      [&](Index word, Word peaks, Word troughs)
      {
        this->Starts[word] = peaks;
        this->Before[word + 1] = __builtin_popcountll(peaks);
        ForEachBit(
          troughs, [&](int bit) { task.Minima.push_back(levels[word * WordBits + bit - 1]); });
      });
  }

  /// The passes that lead on from the cells of some words.
  std::vector<Pass> PassesFrom(Index begin, Index end) const
  {
    const Label* levels = this->Cells.Levels;
    const Label never = this->Cells.Never;
    const Index row = this->Cells.Row;
    std::vector<Pass> passes;
    passes.reserve(2 * (this->Before[end] - this->Before[begin]));
    for (const Index apart : { row, this->Cells.Plane })
    {
      const auto levelAt = [&](Index cell) { return std::max(levels[cell], levels[cell + apart]); };
      ForEachTurn(levels, apart, never, begin, end,
        [&](Index word, Word /*peaks*/, Word troughs)
        {
          ForEachBit(troughs,
            [&](int bit)
            {
              const Index cell = word * WordBits + bit - 1;
              const Label level = levelAt(cell);
              // Between two planes, a pass must be a minimum across the rows too.
              if (apart == row || (level < levelAt(cell - row) && level <= levelAt(cell + row)))
              {
                passes.push_back({ this->BasinAt(cell), this->BasinAt(cell + apart), level });
              }
            });
        });
    }
    auto basin = static_cast<Label>(this->Before[begin]);
    for (Index word = begin; word < end; ++word)
    {
      ForEachBit(this->Starts[word],
        [&](int bit)
        {
          if (const Label peak = levels[word * WordBits + bit - 1]; peak < never)
          {
            passes.push_back({ basin - 1, basin, peak });
          }
          ++basin;
        });
    }
    return passes;
  }

  void Merge(Task& task, Index begin, Index end)
  {
    task.Begin = static_cast<Label>(this->Before[begin]);
    task.End = static_cast<Label>(this->Before[end]);
    Label* parents = this->Numbers.data();
    Label* minima = this->Minima.data();
    std::iota(parents + task.Begin, parents + task.End, task.Begin);
    std::vector<Pass> passes = this->PassesFrom(begin, end);
    auto left = passes.begin();
    for (const Pass& pass : passes)
    {
      if (pass.First < task.Begin || pass.Second >= task.End)
      {
        task.Outer.push_back(pass);
        continue;
      }
      const Label first = RootOf(parents, pass.First);
      const Label second = RootOf(parents, pass.Second);
      if (pass.Level == std::max(minima[first], minima[second]))
      {
        parents[std::max(first, second)] = std::min(first, second);
        minima[std::min(first, second)] = std::min(minima[first], minima[second]);
      }
      else
      {
        *left++ = pass;
      }
    }
    // A parent comes before its children, so by their turn it holds the number.
    for (Label basin = task.Begin; basin < task.End; ++basin)
    {
      const bool isRoot = parents[basin] == basin;
      parents[basin] = isRoot ? static_cast<Label>(task.Minima.size()) : parents[parents[basin]];
      if (isRoot)
      {
        task.Minima.push_back(minima[basin]);
      }
    }
    Passes inner;
    std::for_each(passes.begin(), left,
      [&](const Pass& pass) { inner.Add(parents[pass.First], parents[pass.Second], pass.Level); });
    task.Inner = inner.Take();
  }

  /// Collective.
  void AddBeyond(int axis, Passes& passes) const
  {
    const FlowGrid& grid = this->Cells.Grid;
    if (grid.Axes[axis].Count() == 1)
    {
      return;
    }
    struct Cell
    {
      Label Basin;
      Label Level;
    };
    const auto cellAt = [&](const Index3& at)
    {
      const Index cell = this->Cells.Offset(at);
      const Label level = this->Cells.Levels[cell];
      return Cell{ level < this->Cells.Never ? this->Numbers[this->BasinAt(cell)] : -1, level };
    };
    const auto beyond = [&](int rank) { return std::vector{ PlanesBeyond(grid, rank)[axis] }; };
    const Box& owned = this->Cells.Owned;
    // A plane that lies beyond one rank's cells is the first of the ranks that own it.
    std::vector<Box> offered;
    for (const Box& box : grid.Layout.Owned)
    {
      const bool wanted = !box.Empty() && (box.Begin[axis] > 0 || grid.Axes[axis].Periodic());
      offered.push_back(wanted ? box.With(axis, box.Begin[axis], box.Begin[axis] + 1) : Box());
    }
    std::vector<Cell> own;
    Vectorised(
      [&]
      {
        ForEachSample(
          offered[grid.Ranks->Rank()], [&](const Index3& at) { own.push_back(cellAt(at)); });
      });
    const std::vector<Bytes> fetched =
      FetchBoxes(*grid.Ranks, { offered, offered }, own.data(), sizeof(Cell), beyond);
    const auto* other = reinterpret_cast<const Cell*>(fetched[0].data());
    ForEachSample(beyond(grid.Ranks->Rank())[0],
      [&](Index3 at)
      {
        at[axis] = owned.End[axis] - 1;
        const Cell to = *other++;
        if (const Cell from = to.Basin < 0 ? to : cellAt(at); from.Basin >= 0)
        {
          passes.Add(from.Basin, to.Basin, std::max(from.Level, to.Level));
        }
      });
  }

  const SiteCounter& Cells;
  std::vector<Word> Starts;   ///< a bit for the first cell of each basin
  std::vector<Index> Before;  ///< the number of basins that start before each word
  std::vector<Label> Minima;  ///< of each basin
  std::vector<Label> Numbers; ///< of the merged basin that each is a part of
  std::vector<Task> Tasks;
};

SiteCounter::SiteCounter(const FlowGrid& grid, Level never)
  : Grid(grid)
  , Owned(grid.Owned().Empty() ? Box() : grid.Owned())
  , Never(never)
  , Row(this->Owned.Size(0) + 1)
  , Plane(this->Row * (this->Owned.Size(1) + 1))
  , Words((this->Plane * this->Owned.Size(2) + WordBits - 1) / WordBits)
{
  const Index front = this->Row + WordBits;
  const Index back = this->Plane + this->Row + WordBits;
  const Index cells = this->Plane * this->Owned.Size(2);
  this->Memory.reset(AllocateField((front + cells + back) * sizeof(Level)));
  this->Levels = std::fill_n(static_cast<Level*>(this->Memory.get()), front, never);
  std::fill_n(this->Levels + cells, back, never);
}

void SiteCounter::Set(const Index3& start, Index count, const Level* levels)
{
  Level* end = std::copy_n(levels, count, this->Levels + this->Offset(start));
  if (start[0] + count == this->Owned.End[0])
  {
    std::fill_n(end, start[1] + 1 == this->Owned.End[1] ? 1 + this->Row : 1, this->Never);
  }
}

std::vector<double> SiteCounter::Changes() const
{
  Communicator& ranks = *this->Grid.Ranks;
  Basins basins(*this);
  std::vector<double> changes(this->Never);
  const Index total = basins.Number(changes);
  // A pass that joins nothing on its own rank joins nothing at all.
  std::vector<Pass> passes = Joining(basins.AllPasses(), total, this->Never);
  if (ranks.Size() > 1)
  {
    passes = Joining(ranks.Gather(passes), total, this->Never);
  }
  for (const Pass& pass : passes)
  {
    --changes[pass.Level];
  }
  changes.resize(ranks.Rank() == 0 ? this->Never : 0);
  return changes;
}
}

#include "Readers/Nek/NekStep.h"

#include "Readers/IO/StepTimes.h"
#include "Readers/Nek/NekPaths.h"
#include "Readers/Nek/Polynomials.h"

#include <cmath>
#include <limits>
#include <numeric>

namespace wallflow::nek
{
namespace
{
/// Judgement: few reads, and little to read in vain.
constexpr Index ScannedBytes = 65536;

/// Whether the reals between two offsets are all 0 as floats.
bool AreZeros(const InputFile& file, Index begin, Index end, Precision type, bool swapped)
{
  const auto real = static_cast<Index>(SizeOf(type));
  std::vector<char> bytes;
  for (; begin < end; begin += ScannedBytes)
  {
    bytes.resize(std::min(ScannedBytes, end - begin));
    file.Read(begin, Length(bytes), bytes.data());
    for (Index at = 0; at < Length(bytes); at += real)
    {
      const double value = type == Precision::Single ? Load<float>(&bytes[at], swapped)
                                                     : Load<double>(&bytes[at], swapped);
      if (!(std::abs(value) < std::numeric_limits<float>::min()))
      {
        return false;
      }
    }
  }
  return true;
}

/// A write that failed can leave a file of full length that ends in zeros. If these reach the
/// values, they cover all the elements' ranges, which then deny the values that are left.
void RequireWrittenEnd(const InputFile& file, const Header& part)
{
  const Block& last = part.Blocks.back();
  const Index ranges = part.OffsetAfter(last.ComponentsBefore + last.Components);
  const auto real = static_cast<Index>(SizeOf(part.Type));
  if (file.Size() > ranges && AreZeros(file, ranges - real, ranges, part.Type, part.Swapped) &&
    AreZeros(file, ranges, file.Size(), Precision::Single, part.Swapped) &&
    !AreZeros(file, part.OffsetAfter(0), ranges, part.Type, part.Swapped))
  {
    Fail(part.Path,
      " is damaged: it ends in zeros, and the ranges that it gives for its elements "
      "contradict their values. It may not have been written or copied to its end.");
  }
}
}

Step::Step(const std::string& path)
{
  const Header given = Header::Read(path);
  std::vector<std::int32_t> stored;
  for (const std::string& name : PartsOf(given))
  {
    if (!IsRegularFile(name))
    {
      Fail(name, " is missing. It is one of the ", given.Parts, " files of the step of ",
        FileNameOf(path), ".");
    }
    const Header part = name == path ? given : Header::Read(name);
    if (part.Part != Length(this->Parts) || part.Parts != given.Parts ||
      part.AllElements != given.AllElements || part.Nodes != given.Nodes ||
      part.Dimensions != given.Dimensions || part.Code != given.Code ||
      !SameTime(part.Time, given.Time))
    {
      Fail(name, " is not file ", this->Parts.size(), " of the step of ", FileNameOf(path),
        ": their headers differ in the time, the fields or the counts. It may be left from "
        "another run.");
    }
    const InputFile file(name);
    part.RequireSize(file.Size());
    RequireWrittenEnd(file, part);
    std::vector<char> bytes(4 * part.Elements);
    file.Read(HeaderBytes, Length(bytes), bytes.data());
    for (Index n = 0; n < part.Elements; ++n)
    {
      stored.push_back(Load<std::int32_t>(&bytes[4 * n], part.Swapped));
      if (stored.back() < 0)
      {
        Fail(name, " is damaged: an element has the number ", stored.back(), ".");
      }
    }
    this->Parts.push_back(part);
    this->Starts.push_back(Length(stored));
  }
  // One file may hold a chosen part of a run's elements.
  if (stored.empty() || (given.Parts > 1 && Length(stored) != given.AllElements))
  {
    Fail(path, ": the files of its step hold ", stored.size(), " elements, but its header says ",
      given.AllElements, ".");
  }
  this->OrderElements(stored);
}

void Step::OrderElements(const std::vector<std::int32_t>& stored)
{
  const auto [lowest, highest] = std::minmax_element(stored.begin(), stored.end());
  this->Slots.assign(stored.size(), -1);
  for (Index slot = 0; *highest - *lowest < Length(stored) && slot < Length(stored); ++slot)
  {
    this->Slots[stored[slot] - *lowest] = static_cast<std::int32_t>(slot);
  }
  if (std::count(this->Slots.begin(), this->Slots.end(), -1) > 0) // the numbers have gaps
  {
    std::iota(this->Slots.begin(), this->Slots.end(), 0);
    std::sort(this->Slots.begin(), this->Slots.end(),
      [&](std::int32_t a, std::int32_t b)
      { return std::pair(stored[a], a) < std::pair(stored[b], b); });
  }
  for (const std::int32_t slot : this->Slots)
  {
    if (!this->Numbers.empty() && this->Numbers.back() == stored[slot])
    {
      Fail(this->PathOf(this->Count()), " is damaged: two elements of its step have the number ",
        stored[slot], ".");
    }
    this->Numbers.push_back(stored[slot]);
  }
}

const std::string& Step::PathOf(Index element) const
{
  const auto after =
    std::upper_bound(this->Starts.begin(), this->Starts.end(), this->Slots[element]);
  return this->Parts[after - this->Starts.begin() - 1].Path;
}

void Step::RequireElementsOf(const Step& mesh) const
{
  const auto describe = [](const Step& step)
  {
    return Concat(step.Count(), " elements of order ", step.First().Nodes - 1, " in ",
      step.First().Dimensions, "-D");
  };
  if (describe(*this) != describe(mesh))
  {
    Fail(this->First().Path, " has ", describe(*this), ", but the mesh in ", mesh.First().Path,
      " has ", describe(mesh), ". A series has one mesh.");
  }
  if (this->Numbers != mesh.Numbers)
  {
    Fail(this->First().Path, ": the numbers of its elements are not those of the mesh in ",
      mesh.First().Path, ". One of the files is damaged, or of another run.");
  }
}

BlockReader::BlockReader(const Step& step, const std::string& name)
  : Files(step)
  , Stored(step.First().Find(name))
{
  const Header& header = step.First();
  if (!this->Stored)
  {
    Fail(header.Path, " holds only the fields ", header.Code, ". To read it, take ", name,
      " out of Arrays.");
  }
  if (name == Pressure && header.PressureOnGaussPoints)
  {
    const Basis gauss(GaussRule(header.Nodes - 2).Points);
    for (const double node : LobattoNodes(header.Nodes))
    {
      const NodeWeights weights = gauss.At(node);
      this->FromGaussPoints.insert(
        this->FromGaussPoints.end(), weights.begin(), weights.begin() + gauss.Count());
    }
  }
}

template <typename Real>
void BlockReader::Read(const std::vector<Index>& elements, std::vector<Real>& values)
{
  const Step& step = this->Files;
  const Index size = step.First().NodesInElement() * this->Components();
  values.resize(std::max<Index>(Length(values), size * Length(elements)));
  for (Index n = 0, count = 0; n < Length(elements); n += count)
  {
    const Index slot = step.Slots[elements[n]];
    const auto after = std::upper_bound(step.Starts.begin(), step.Starts.end(), slot);
    count = 1;
    while (n + count < Length(elements) && slot + count < *after &&
      step.Slots[elements[n + count]] == slot + count)
    {
      ++count;
    }
    this->ReadRun(after - step.Starts.begin() - 1, slot - after[-1], count, &values[n * size]);
  }
  for (Index n = 0; n < Length(elements) && !this->FromGaussPoints.empty(); ++n)
  {
    this->MoveToNodes(&values[n * size]);
  }
}

template void BlockReader::Read(const std::vector<Index>&, std::vector<float>&);
template void BlockReader::Read(const std::vector<Index>&, std::vector<double>&);

template <typename Real>
void BlockReader::ReadRun(Index part, Index first, Index count, Real* values)
{
  const Header& header = this->Files.Parts[part];
  if (!this->File || this->File->Path() != header.Path)
  {
    this->File = std::make_unique<InputFile>(header.Path);
  }
  const Index size = header.NodesInElement() * this->Components();
  const auto real = static_cast<Index>(SizeOf(header.Type));
  const Index offset = header.OffsetAfter(this->Stored->ComponentsBefore) + first * size * real;
  if (real == sizeof(Real) && !header.Swapped)
  {
    this->File->Read(offset, count * size * real, values);
    return;
  }
  this->Raw.resize(count * size * real);
  this->File->Read(offset, Length(this->Raw), this->Raw.data());
  Dispatch(header.Type,
    [values, total = count * size, bytes = this->Raw.data(), swapped = header.Swapped](auto type)
    {
      for (Index n = 0; n < total; ++n)
      {
        values[n] = static_cast<Real>(Load<decltype(type)>(bytes + n * sizeof(type), swapped));
      }
    });
}

template <typename Real>
void BlockReader::MoveToNodes(Real* values)
{
  // Each pass takes the fastest direction to the nodes, and makes it the slowest.
  const Header& header = this->Files.First();
  const Index nodes = header.Nodes;
  const Index points = nodes - 2;
  std::vector<double> from(
    values, values + points * points * (header.Dimensions == 3 ? points : 1));
  for (int pass = 0; pass < header.Dimensions; ++pass)
  {
    const Index lines = Length(from) / points;
    std::vector<double> to(lines * nodes);
    for (Index n = 0; n < Length(to); ++n)
    {
      const double* line = &from[n % lines * points];
      to[n] =
        std::inner_product(line, line + points, &this->FromGaussPoints[n / lines * points], 0.0);
    }
    from = std::move(to);
  }
  std::transform(from.begin(), from.end(), values, [](double v) { return static_cast<Real>(v); });
}
}

#include "Readers/Couette/VelFile.h"

namespace wallflow
{
std::string VelShape::Text() const
{
  return Concat(this->Cells[0], " x ", this->Cells[1], " x ", this->Cells[2], " cells and ",
    this->Slots, " slots");
}

VelSlots VelSlots::WithUnnamedAt(int unnamed, int slots)
{
  int listed = 0;
  const auto next = [&]
  {
    const int place = listed++;
    return place < unnamed ? place : place + 1;
  };
  VelSlots order;
  order.Unnamed = unnamed;
  order.Velocity = { next(), next(), next() };
  order.Temperature = slots == StratifiedSlots ? next() : -1;
  order.Flux = { next(), next(), next() };
  order.Pressure = next();
  return order;
}

VelSampler::VelSampler(const InputFile& file, const VelShape& shape)
  : File(file)
  , Layout(shape)
{
}

const std::vector<double>& VelSampler::Cached(int slot, Index j, Index k)
{
  constexpr Index valueBytes = sizeof(double);

  const Index3& cells = this->Layout.Cells;
  const Index start = this->Layout.SlotOffset(slot) +
    this->Layout.Stored().Offset(0, (j + cells[1]) % cells[1], k) * valueBytes;
  if (Length(this->Rows) * cells[0] > MostCachedValues)
  {
    this->Rows.clear();
  }
  std::vector<double>& row = this->Rows[start];
  if (row.empty())
  {
    std::vector<char> bytes(cells[0] * valueBytes);
    this->File.Read(start, Length(bytes), bytes.data());
    row.resize(cells[0]);
    for (Index i = 0; i < cells[0]; ++i)
    {
      row[i] = Load<double, !HostIsLittleEndian>(&bytes[i * valueBytes]);
    }
  }
  return row;
}

double VelSampler::At(int slot, Index i, Index j, Index k)
{
  const Index count = this->Layout.Cells[0];
  return this->Cached(slot, j, k)[(i + count) % count];
}

std::vector<Index> VelSampler::Spread(Index begin, Index end, Index count)
{
  std::vector<Index> indices;
  for (Index n = 0; n < count && begin < end; ++n)
  {
    indices.push_back(begin + (end - begin) * (100 * n + 37) / (100 * count));
  }
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}
}

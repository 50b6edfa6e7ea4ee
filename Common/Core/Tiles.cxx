#include "Common/Core/Tiles.h"

#include <numeric>

namespace wallflow
{
std::vector<Box> Tiles(const Box& box, TileSize size)
{
  std::vector<Box> tiles;
  if (box.Empty())
  {
    return tiles;
  }
  const auto evenStep = [&](int axis, Index most)
  {
    const Index parts = (box.Size(axis) + most - 1) / most;
    return (box.Size(axis) + parts - 1) / parts;
  };
  // Of small planes, a tile takes as many as make up its samples.
  const Index planes =
    evenStep(2, std::max(size.Planes, size.Samples / (box.Size(0) * box.Size(1))));
  const Index rows = evenStep(1, std::max<Index>(8, size.Samples / box.Size(0)) / 8 * 8);
  for (Index k = box.Begin[2]; k < box.End[2]; k += planes)
  {
    for (Index j = box.Begin[1]; j < box.End[1]; j += rows)
    {
      tiles.push_back(box.Intersect(box.With(1, j, j + rows).With(2, k, k + planes)));
    }
  }
  return tiles;
}

Index CountOverTiles(const Box& box, const std::function<Index(const Box&)>& body, TileSize size)
{
  const std::vector<Index> counts = MapTiles<Index>(box, body, size);
  return std::accumulate(counts.begin(), counts.end(), Index{ 0 });
}

void ForEachTile(const Box& box, const std::function<void(const Box&)>& body)
{
  // A stencil reads some planes beyond each tile, so deep ones pay.
  CountOverTiles(box,
    [&](const Box& tile)
    {
      body(tile);
      return 0;
    },
    { StencilTiles.Samples, 2 * StencilTiles.Planes });
}
}

#pragma once

#include "Common/Core/ParallelFor.h"

#include <vector>

namespace wallflow
{
/// The most samples of one plane, and the most planes, in a tile. Of planes so small that those
/// would not make up the samples, a tile takes more.
struct TileSize
{
  Index Samples;
  Index Planes;
};
/// Small enough that a stencil finds its neighbours in the cache.
constexpr TileSize StencilTiles{ 4096, 16 };
/// Long unbroken runs of memory, for work that needs no neighbours.
constexpr TileSize StreamingTiles{ 32768, 1 };

/// Cuts a box into blocks of whole rows. They do not depend on the number of threads, so neither
/// do sums that are taken tile by tile.
std::vector<Box> Tiles(const Box& box, TileSize size = StencilTiles);

/// Calls body(tile) in parallel for each tile of a box.
void ForEachTile(const Box& box, const std::function<void(const Box&)>& body);

/// The results of body(tile), computed in parallel, in the order of the tiles.
template <typename Result, typename Body>
std::vector<Result> MapTiles(const Box& box, Body&& body, TileSize size = StencilTiles)
{
  const std::vector<Box> tiles = Tiles(box, size);
  std::vector<Result> results(tiles.size());
  ParallelFor(Length(tiles), box.Count(),
    [&](Index begin, Index end)
    {
      for (Index tile = begin; tile < end; ++tile)
      {
        results[tile] = body(tiles[tile]);
      }
    });
  return results;
}

/// The sum of body(tile) over the tiles of a box.
Index CountOverTiles(
  const Box& box, const std::function<Index(const Box&)>& body, TileSize size = StencilTiles);
}

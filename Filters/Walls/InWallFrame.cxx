#include "Filters/Walls/InWallFrame.h"

namespace wallflow
{
InWallFrame::InWallFrame(const WallReference& walls, const FlowGrid& grid)
  : Stored(grid)
{
  if (!grid.Plane)
  {
    return;
  }
  const Section& section = *grid.Plane;
  if (const std::optional<Turn> frame = walls.OneFrame(grid))
  {
    this->Backs.assign(section.Count(), frame->Inverse());
    this->Turned = grid;
    this->Turned->Plane = std::make_shared<Section>(section.SeenIn(*frame));
    this->Turned->Fluid.RotationRate = frame->Inverse()(grid.Fluid.RotationRate);
    return;
  }
  const int normal = walls.Frame().Normal;
  const Axis& across = grid.Axes[normal];
  const std::array rows{ grid.WallCell(normal, 0), grid.WallCell(normal, 1) };
  const double middle = (across.Faces.front() + across.Faces.back()) / 2;
  this->Backs.resize(section.Count());
  ForEachSample(grid.Whole().With(grid.StraightAxis, 0, 1).With(normal, 0, 1),
    [&](Index3 at)
    {
      std::array<Turn, 2> frames{};
      for (int side = 0; side < 2; ++side)
      {
        at[normal] = rows[side] >= 0 ? rows[side] : side * (across.Count() - 1);
        frames[side] = FrameOf(grid, { at, normal, side, false }).Inverse();
      }
      for (at[normal] = 0; at[normal] < across.Count(); ++at[normal])
      {
        const bool upper = rows[1] >= 0 && (rows[0] < 0 || across.Centres[at[normal]] > middle);
        this->Backs[section.Offset(section.Of(at))] = frames[upper ? 1 : 0];
      }
    });
}

Field InWallFrame::Of(const Field& field)
{
  const FlowGrid& grid = this->Stored;
  if (this->Backs.empty() || field.Components < 3 || grid.Held().Empty())
  {
    return field;
  }
  Field copy = field;
  copy.Data =
    this->Copies.emplace_back(NewScratch<char>(grid.Held().Count() * field.TupleBytes())).get();
  TurnField(grid.Held(), field, copy,
    [&](const Index3& at) { return this->Backs[grid.Plane->Offset(grid.Plane->Of(at))]; });
  return copy;
}

std::vector<Field> InWallFrame::Of(std::vector<Field> fields)
{
  std::transform(fields.begin(), fields.end(), fields.begin(),
    [&](const Field& field) { return this->Of(field); });
  return fields;
}
}

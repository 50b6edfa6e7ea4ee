#pragma once

#include "Readers/Nek/Section.h"

namespace wallflow::nek
{
/// A cross-section that fills a disc or a ring.
struct RoundSection
{
  Vector2 Centre{};
  /// Where elements meet, or would if the thinnest at each radius went all round: from the axis or
  /// the inner wall to the outer wall.
  std::vector<double> Radii;
  /// Where the elements on the outer wall meet, over one turn.
  std::vector<double> Angles;

  /// Throws a Misfit.
  explicit RoundSection(const Section& section);
};
}

#pragma once

#include "Common/Core/Metadata.h"
#include "Common/Core/Table.h"
#include "Readers/IO/TextFile.h"

namespace wallflow::sunfluidh
{
/// Judgement: the whole text is held in memory, several times over.
constexpr Index ProbeFileLimit = Index{ 512 } << 20;

/// The time series of a probe file: `Time`, strictly increasing, then Q_1, Q_2 and so on. Where the
/// time goes back, a restart is assumed, whose rows replace the earlier ones.
struct Probes
{
  Table Series;
  Index Superseded = 0; ///< rows that a restart replaced
  Messages Warnings;

  static Probes Parse(const TextFile& file);
};
}

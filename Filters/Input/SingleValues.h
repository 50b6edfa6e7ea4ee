#pragma once

#include "Common/Core/FlowDescription.h"

class vtkFieldData;

namespace wallflow
{
/// Keeps those numbers that a snapshot's field data has too.
void KeepCommon(Metadata& common, const Metadata& snapshot);

/// The executive has given the output the field data of the present snapshot. Beside the flow's
/// description, only what all snapshots have in common holds of their series.
void DropSingleValues(const Metadata& common, const FlowDescription& flow, vtkFieldData* fieldData);
}

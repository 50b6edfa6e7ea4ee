#pragma once

// All that is known of the files that release 1.0 saved, which have a description but no records.
// InputCatalogue brings them up to date as they come in, so no other code meets them.

#include "Common/Core/ArrayNames.h"

namespace wallflow
{
/// Field data of any release, as today's stages would have written it.
Metadata UpToDate(Metadata data);

/// The record that today's stages would have given to an array of such a file.
ArrayRecord RecordOfFirstRelease(const std::string& name, int components, NameContext context);
}

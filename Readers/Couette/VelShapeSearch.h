#pragma once

// A vel file has no counts of its own. Of the shapes that have its size, the right one has ghosts
// in x and y that copy the far end bit for bit.

#include "Readers/Couette/CouetteParameters.h"
#include "Readers/Couette/VelFile.h"
#include "Readers/IO/FieldSource.h"

namespace wallflow
{
/// The shape of a vel file: what the parameters say, checked against the file, and the rest from
/// its periodic ghosts. Throws if they contradict each other or leave the shape open.
VelShape FindShape(const InputFile& file, const CouetteParameters& parameters, Provenance& origins);

/// Throws if a file has not the size of a shape. `origin` says where the shape came from.
void RequireSize(const InputFile& file, const VelShape& shape, const std::string& origin);

/// Throws if the file's numbers are byte-swapped, or are no velocities at all.
void RequirePlausibleValues(const InputFile& file);
}

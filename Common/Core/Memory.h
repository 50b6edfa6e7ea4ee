#pragma once

#include <cstddef>

namespace wallflow
{
/// Uninitialised memory for a field, to be released with free. Large blocks ask for huge pages,
/// since first touching small ones costs more than most kernels. Throws if the machine lacks it.
void* AllocateField(std::size_t bytes);
}

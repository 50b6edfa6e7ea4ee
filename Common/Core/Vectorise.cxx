#include "Common/Core/Vectorise.h"

#include <algorithm>
#include <cstdlib>
#include <string>

namespace wallflow
{
namespace
{
InstructionSet Supported()
{
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
  {
    return InstructionSet::Avx512;
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
  {
    return InstructionSet::Avx2;
  }
#endif
  return InstructionSet::Portable;
}

InstructionSet Allowed()
{
  const char* setting = std::getenv("WALLFLOW_SIMD");
  const std::string name = setting ? setting : "";
  if (name == "portable")
  {
    return InstructionSet::Portable;
  }
  return name == "avx2" ? InstructionSet::Avx2 : InstructionSet::Avx512;
}
}

InstructionSet ActiveInstructionSet()
{
  static const InstructionSet active = std::min(Supported(), Allowed());
  return active;
}
}

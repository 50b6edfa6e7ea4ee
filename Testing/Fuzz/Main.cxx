// libFuzzer's entry point. WALLFLOW_FUZZ_TARGET names the parser.

#include "Testing/Fuzz/Targets.h"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size)
{
  const char* name = std::getenv("WALLFLOW_FUZZ_TARGET");
  wallflow::RunFuzzTarget(name ? name : "", std::string(data, size));
  return 0;
}

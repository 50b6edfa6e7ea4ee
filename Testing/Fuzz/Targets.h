#pragma once

#include <string>
#include <vector>

namespace wallflow
{
/// The parsers that can be fuzzed. Each has a folder of that name in Seeds/.
std::vector<std::string> FuzzTargets();

/// Gives bytes to a parser. Returns whether it accepted them. It may refuse them only with an
/// Error, so anything else that it throws gets through.
bool RunFuzzTarget(const std::string& name, const std::string& bytes);
}

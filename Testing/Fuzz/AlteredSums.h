#pragma once

#include <string>

namespace wallflow
{
/**
 * Resumes a statistic from its own sums after they were altered, as no checksum would show.
 *
 * The text is the statistic's number, and then lines of an entry's number, a sign and two numbers:
 * "7 = 3 1e9" sets value 3 of entry 7, and "7 # 3 0" gives that entry 3 values. The entries count
 * in the order of their names, and from the last if negative.
 */
void ResumeAlteredSums(const std::string& text);
}

#include "Readers/Couette/CouettePaths.h"

#include "Readers/IO/InputFile.h"
#include "Readers/IO/TextFile.h"

namespace wallflow
{
CouettePaths::CouettePaths(const std::string& either)
  : Vel(either)
{
  const std::string name = FileNameOf(either);
  const std::size_t dot = name.find('.');
  const std::string stem = name.substr(0, dot);
  if (dot == std::string::npos || (Lower(stem) != "vel" && Lower(stem) != "header"))
  {
    return;
  }
  const bool capitals = stem == "VEL" || stem == "HEADER";
  const bool isVel = Lower(stem) == "vel";
  this->Header =
    isVel ? Beside(either, (capitals ? "HEADER" : "header") + name.substr(dot)) : either;
  this->Vel = isVel ? either : Beside(either, (capitals ? "VEL" : "vel") + name.substr(dot));
  if (const Index step = ParseDigits(name.substr(dot + 1)); step >= 0)
  {
    this->Step = static_cast<double>(step);
  }
}
}

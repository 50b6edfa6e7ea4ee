#pragma once

#include "Common/Core/Error.h"

namespace wallflow
{
/// Where each fact about a data set came from. Assumptions become warnings.
struct Provenance
{
  Messages Read;
  Messages Inferred;
  Messages Assumed;

  void Append(const Provenance& other)
  {
    this->Read.Append(other.Read);
    this->Inferred.Append(other.Inferred);
    this->Assumed.Append(other.Assumed);
  }
};
}

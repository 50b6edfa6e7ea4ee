#include "Common/Core/Communicator.h"

#include "Common/Core/Error.h"

#include <vtkMultiProcessController.h>

#include <numeric>

namespace wallflow
{
namespace
{
constexpr int ExchangeTag = 57131;
}

Communicator::Communicator(vtkMultiProcessController* controller)
  : Controller(controller)
{
  if (controller)
  {
    this->MyRank = controller->GetLocalProcessId();
    this->RankCount = controller->GetNumberOfProcesses();
  }
}

std::string Communicator::Attempt(const std::function<void()>& work)
{
  std::string failure;
  try
  {
    work();
  }
  catch (const std::bad_alloc&)
  {
    failure = "Out of memory. Select fewer arrays, or use more nodes.";
  }
  catch (const std::exception& error)
  {
    failure = error.what();
  }
  return this->Agree(failure);
}

std::string Communicator::Agree(const std::string& failure)
{
  if (this->RankCount == 1)
  {
    return failure;
  }
  if (this->AgreedFailure.empty())
  {
    const int mine = failure.empty() ? this->RankCount : this->MyRank;
    int first = 0;
    this->Controller->AllReduce(&mine, &first, 1, vtkCommunicator::MIN_OP);
    if (first < this->RankCount)
    {
      vtkIdType length = Length(failure);
      this->Controller->Broadcast(&length, 1, first);
      this->AgreedFailure = failure;
      this->AgreedFailure.resize(length);
      this->Controller->Broadcast(this->AgreedFailure.data(), length, first);
    }
  }
  return this->AgreedFailure;
}

bool Communicator::Ready()
{
  const std::string failure = this->Agree("");
  if (!failure.empty())
  {
    throw Error(failure);
  }
  return this->RankCount > 1;
}

void Communicator::Sum(std::vector<double>& values)
{
  if (this->RankCount > 1)
  {
    const std::vector<double> mine = values;
    this->Ready();
    this->Controller->AllReduce(mine.data(), values.data(), Length(mine), vtkCommunicator::SUM_OP);
  }
}

Index Communicator::Sum(Index value)
{
  const long long mine = value;
  long long total = value;
  if (this->Ready())
  {
    this->Controller->AllReduce(&mine, &total, 1, vtkCommunicator::SUM_OP);
  }
  return total;
}

double Communicator::Minimum(double value)
{
  double least = value;
  if (this->Ready())
  {
    this->Controller->AllReduce(&value, &least, 1, vtkCommunicator::MIN_OP);
  }
  return least;
}

void Communicator::Broadcast(Bytes& bytes, int source)
{
  if (this->RankCount > 1)
  {
    bytes.resize(this->Sum(this->MyRank == source ? Length(bytes) : 0));
    this->Ready();
    this->Controller->Broadcast(bytes.data(), Length(bytes), source);
  }
}

Bytes Communicator::CollectBytes(const Bytes& bytes, bool toAll)
{
  const vtkIdType length = Length(bytes);
  std::vector<vtkIdType> lengths(this->RankCount);
  std::vector<vtkIdType> offsets(this->RankCount + 1, 0);
  this->Ready();
  this->Controller->AllGather(&length, lengths.data(), 1);
  std::partial_sum(lengths.begin(), lengths.end(), offsets.begin() + 1);
  if (offsets.back() > std::numeric_limits<int>::max())
  {
    Fail("The ranks would have to gather ", offsets.back(), " bytes; MPI's limit is 2 GiB.");
  }
  Bytes all(toAll || this->MyRank == 0 ? offsets.back() : 0);
  this->Ready();
  if (toAll)
  {
    this->Controller->AllGatherV(bytes.data(), all.data(), length, lengths.data(), offsets.data());
  }
  else
  {
    this->Controller->GatherV(bytes.data(), all.data(), length, lengths.data(), offsets.data(), 0);
  }
  return all;
}

void Communicator::Exchange(const std::vector<Bytes>& outgoing, std::vector<Bytes>& incoming)
{
  if (!this->Ready())
  {
    return;
  }
  // Each round pairs the ranks off, and the lower of a pair sends first, so none can deadlock.
  for (int round = 1; round < 2 * this->RankCount; ++round)
  {
    const int partner = this->MyRank ^ round;
    if (partner >= this->RankCount)
    {
      continue;
    }
    for (const bool sending : { this->MyRank<partner, this->MyRank> partner })
    {
      if (sending && !outgoing[partner].empty())
      {
        this->Controller->Send(
          outgoing[partner].data(), Length(outgoing[partner]), partner, ExchangeTag);
      }
      if (!sending && !incoming[partner].empty())
      {
        this->Controller->Receive(
          incoming[partner].data(), Length(incoming[partner]), partner, ExchangeTag);
      }
    }
  }
}
}

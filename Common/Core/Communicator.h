#pragma once

#include "Common/Core/Box.h"

#include <cstring>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

class vtkMultiProcessController;

namespace wallflow
{
using Bytes = std::vector<char>;

/**
 * The one way in which ranks talk. Every rank makes the same calls in the same order.
 *
 * Each call starts by asking whether any rank has failed. A rank that throws between two calls
 * answers that question at the end of Attempt, so the others throw its message instead of waiting.
 */
class Communicator
{
public:
  /// Without a controller there is one rank, and every call returns at once.
  explicit Communicator(vtkMultiProcessController* controller = nullptr);

  int Rank() const { return this->MyRank; }
  int Size() const { return this->RankCount; }

  ///@{
  /// A snapshot that does not fit in memory comes in rounds, with one part for each rank. This
  /// tells sums over the ranks that the snapshot is not complete yet.
  bool PartsFollow() const { return this->MoreParts; }
  void SetPartsFollow(bool more) { this->MoreParts = more; }
  ///@}

  void Sum(std::vector<double>& values);
  Index Sum(Index value);
  double Minimum(double value);
  bool Any(bool value) { return this->Sum(Index{ value }) > 0; }
  void Barrier() { this->Ready(); }
  void Broadcast(Bytes& bytes, int source);

  /// The items of all ranks, in the order of the ranks, on every rank.
  template <typename T>
  std::vector<T> AllGather(const std::vector<T>& items)
  {
    return this->Collect(items, true);
  }
  /// The same on rank 0, and nothing on the others.
  template <typename T>
  std::vector<T> Gather(const std::vector<T>& items)
  {
    return this->Collect(items, false);
  }
  template <typename T>
  void Broadcast(std::vector<T>& items, int source)
  {
    Bytes bytes = ToBytes(items);
    this->Broadcast(bytes, source);
    items = FromBytes<T>(bytes);
  }

  /// Sends outgoing[r] to rank r, and fills incoming[r], which the caller has sized, from it.
  void Exchange(const std::vector<Bytes>& outgoing, std::vector<Bytes>& incoming);

  /// Runs `work`, which may be collective, and returns on every rank the message of what it has
  /// thrown on the lowest rank; empty if it has succeeded on all.
  std::string Attempt(const std::function<void()>& work);

private:
  template <typename T>
  static Bytes ToBytes(const std::vector<T>& items)
  {
    static_assert(std::is_trivially_copyable<T>::value, "items travel as bytes");
    const char* first = reinterpret_cast<const char*>(items.data());
    return Bytes(first, first + items.size() * sizeof(T));
  }
  template <typename T>
  static std::vector<T> FromBytes(const Bytes& bytes)
  {
    std::vector<T> items(bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(items.data()));
    return items;
  }
  template <typename T>
  std::vector<T> Collect(const std::vector<T>& items, bool toAll)
  {
    return this->RankCount == 1 ? items : FromBytes<T>(this->CollectBytes(ToBytes(items), toAll));
  }
  Bytes CollectBytes(const Bytes& bytes, bool toAll);
  /// Takes this rank's failure, or none, and returns that of the lowest rank that has one.
  std::string Agree(const std::string& failure);
  /// False with one rank. Throws if any rank has failed.
  bool Ready();

  vtkMultiProcessController* Controller;
  int MyRank = 0;
  int RankCount = 1;
  bool MoreParts = false;
  std::string AgreedFailure;
};
}

#include "Common/Core/Pieces.h"
#include "Common/Core/Error.h"

#include <gtest/gtest.h>
#include <vtkExtentTranslator.h>
#include <vtkNew.h>

#include <random>

using namespace wallflow;

namespace
{
const Box Points{ { 0, 0, 0 }, { 7, 5, 4 } };

std::vector<Box> Split(vtkExtentTranslator* translator, int ranks)
{
  translator->SetNumberOfPieces(ranks);
  std::vector<Box> held(ranks);
  for (int rank = 0; rank < ranks; ++rank)
  {
    translator->SetPiece(rank);
    if (translator->PieceToExtent())
    {
      const int* ends = translator->GetExtent();
      held[rank] = { { ends[0], ends[2], ends[4] }, { ends[1] + 1, ends[3] + 1, ends[5] + 1 } };
    }
  }
  return held;
}

void ExpectOneOwner(const std::vector<Box>& held, const Box& whole)
{
  const std::vector<Box> owned = AssignOwners(held, whole);
  std::vector<int> owners(whole.Count(), 0);
  for (std::size_t rank = 0; rank < held.size(); ++rank)
  {
    ASSERT_TRUE(held[rank].Contains(owned[rank]));
    ForEachSample(owned[rank], [&](const Index3& at) { ++owners[whole.Offset(at)]; });
  }
  EXPECT_EQ(owners, std::vector<int>(whole.Count(), 1)) << held.size() << " ranks";
}
}

TEST(Pieces, GiveEachPointOfVtksSplitsOneOwner)
{
  vtkNew<vtkExtentTranslator> translator;
  translator->SetWholeExtent(0, 6, 0, 4, 0, 3);
  // With 72 cells, the larger counts leave ranks empty.
  for (int ranks = 1; ranks <= 80; ++ranks)
  {
    ExpectOneOwner(Split(translator, ranks), Points);
  }
}

TEST(Pieces, OfAnySubsetGiveEachPointOneOwner)
{
  std::mt19937 random(1);
  vtkNew<vtkExtentTranslator> translator;
  translator->SetWholeExtent(0, 6, 0, 4, 0, 3);
  for (int draw = 0; draw < 3000; ++draw)
  {
    Box subset;
    for (int axis = 0; axis < 3; ++axis)
    {
      const auto index = [&] { return static_cast<Index>(random() % Points.Size(axis)); };
      const auto [first, last] = std::minmax({ index(), index() });
      subset = subset.With(axis, first, last + 1);
    }
    std::vector<Box> held = Split(translator, 2 + draw % 20);
    for (Box& piece : held)
    {
      piece = piece.Intersect(subset);
    }
    ExpectOneOwner(held, subset);
  }
}

TEST(Pieces, GiveASharedPlaneToTheUpperOneAndACopyToTheFirst)
{
  const std::vector<Box> halves{ Points.With(0, 3, 7), Points.With(0, 0, 4) };
  EXPECT_EQ(AssignOwners(halves, Points), (std::vector<Box>{ halves[0], Points.With(0, 0, 3) }));
  EXPECT_EQ(AssignOwners({ Points, Points }, Points), (std::vector<Box>{ Points, Box() }));
}

TEST(Pieces, ThatOverlapOrLeaveAGapAreRefused)
{
  EXPECT_THROW(AssignOwners({ Points.With(0, 0, 5), Points.With(0, 2, 7) }, Points), Error);
  EXPECT_THROW(AssignOwners({ Points.With(0, 0, 3), Points.With(0, 4, 7) }, Points), Error);
}

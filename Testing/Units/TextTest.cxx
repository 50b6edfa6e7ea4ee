#include "Readers/Couette/CouetteParameters.h"
#include "Readers/IO/NumberTable.h"
#include "Readers/IO/PlainNumbers.h"

#include <gtest/gtest.h>

#include <cstdio>
#include <random>

using namespace wallflow;

namespace
{
NumberTable Parse(const std::string& text, NumberTable::Options options = {})
{
  return NumberTable::Parse(TextFile::Decode("table.txt", text), options);
}

std::string Complaint(const std::string& text)
{
  try
  {
    Parse(text);
  }
  catch (const Error& error)
  {
    return error.what();
  }
  return "";
}

std::string Utf16(const std::string& ascii, bool bigEndian)
{
  std::string bytes;
  for (const char letter : ascii)
  {
    bytes += bigEndian ? std::string{ '\0', letter } : std::string{ letter, '\0' };
  }
  return bytes;
}
}

TEST(Text, ParsesFortranNumbers)
{
  EXPECT_EQ(ParseNumber("1.5D+02"), 150.0);
  EXPECT_EQ(ParseNumber("3.33E-004"), 3.33e-4);
  EXPECT_EQ(ParseNumber("1.0-100"), 1e-100);
  EXPECT_EQ(ParseNumber("-.25+101"), -0.25e101);
  EXPECT_EQ(ParseNumber("+7."), 7.0);
  for (const char* text :
    { "", "-", "1-2", "2011-100", "1.0-2", "0x10", "1e", "1.2.3", "12 3", "e5" })
  {
    EXPECT_FALSE(ParseNumber(text)) << text;
  }
}

TEST(Text, RoundsPlainNumbersAsTheCLibraryDoes)
{
  std::vector<std::string> texts{ "9007199254740993", "9007199254740992e22", "1e23", "-0.0",
    "5e-324", "1e-400", "1.8e308", "0.000000000000000000001234567890123456789",
    "18446744073709551617" };
  std::mt19937_64 random(1);
  for (int n = 0; n < 20000; ++n)
  {
    std::array<char, 100> text{};
    const double value = std::ldexp(static_cast<double>(random()), n % 150 - 160);
    std::snprintf(text.data(), text.size(), n % 3 == 0 ? "%.*f" : "%.*e", n % 22, value);
    texts.emplace_back(text.data());
  }
  for (std::string text : texts)
  {
    const double expected = std::strtod(text.c_str(), nullptr);
    std::vector<double> numbers;
    ASSERT_EQ(ReadPlainRow(text, ' ', '.', &numbers), 1U) << text;
    Rewrite(text, ".>,|e>D");
    ASSERT_EQ(ReadPlainRow(text, ';', ',', &numbers), 1U) << text;
    ASSERT_EQ(numbers, std::vector(2, expected)) << text;
    ASSERT_EQ(std::signbit(numbers[0]), std::signbit(expected)) << text;
  }
}

TEST(Text, LeavesRowsThatAreNotPlainToTheSlowCode)
{
  for (const char* line : { "", " ", "1 2-3", "1 .", "1 -", "1 1e", "1 1.2.3", "1 nan", "1 2 # 3",
         "1,2", "1 1.0-100", "1 0.1234567:" })
  {
    std::vector<double> numbers{ 7 };
    EXPECT_EQ(ReadPlainRow(line, ' ', '.', &numbers), 0U) << line;
    EXPECT_EQ(numbers.size(), 1U) << line;
  }
  for (const char* line : { "1,,2", ",1", "1,", "1 2,3" })
  {
    EXPECT_EQ(ReadPlainRow(line, ',', '.', nullptr), 0U) << line;
  }
}

TEST(Text, ReadsOneTableInEverySpelling)
{
  const std::string plain = "1 0.5\n2 -1.25\n";
  const std::vector<std::string> spellings{ plain, "1 0.5\r\n2 -1.25", "1 0.5\r2 -1.25\r",
    "\xEF\xBB\xBF" + plain, "\xFF\xFE" + Utf16(plain, false), "\xFE\xFF" + Utf16(plain, true),
    Utf16(plain, false), "# r\xE9sultat\n" + plain,
    "Run of 2011\n\n1\t5.0d-1\n\n2\t-1.25 ! last\nend\n", "i,z\n1,0.5\n2,-1.25\n,\n",
    "1, 0.5,\n2, -1.25,\n", "i;z\n1;0,5\n2;-1,25\n", "1\t0,5\n2\t-1,25\n",
    "\"1\",\"0,5\"\n\"2\",\"-1,25\"\n", "2\n" + plain, "1\u00A00.5\n2 \u22121.25\n" };
  for (const std::string& text : spellings)
  {
    const NumberTable table = Parse(text);
    EXPECT_EQ(table.Columns, 2) << text;
    EXPECT_EQ(table.Values, (std::vector<double>{ 1, 0.5, 2, -1.25 })) << text;
  }
  EXPECT_EQ(Parse("0\n0,5\n2\n", { true, false }).Values, (std::vector<double>{ 0, 0.5, 2 }));
}

TEST(Text, NamesTheLineOfWhatDoesNotFit)
{
  for (const char* text : { "1 2\n3\n5 6\n", "1 2\n3 x\n5 6\n", "1 2\nrestart\n5 6\n",
         "1;2,5\n2;1.234\n", "1 2\n3 4x\n", "1,2.0,3\n4,,6\n7,8,9\n", "1 2.5\n2 1,234.5\n" })
  {
    EXPECT_NE(Complaint(text).find("table.txt, line "), std::string::npos) << text;
  }
  EXPECT_NE(Complaint("").find("empty"), std::string::npos);
  EXPECT_NE(
    Complaint(std::string("\x01\0\0\0\0\x02", 6)).find("not a text file"), std::string::npos);
}

TEST(Text, DropsOnlyTheLastRowOfAGrowingFile)
{
  const NumberTable table = Parse("1 2 3\n4 5 6\n7 8", { false, true });
  EXPECT_EQ(table.Rows(), 2);
  EXPECT_TRUE(table.DroppedLastRow);
  EXPECT_THROW(Parse("1 2 3\n7 8\n4 5 6\n", { false, true }), Error);
}

TEST(Text, NoticesAFileThatEndsInsideANumber)
{
  const std::string start = "1 2.5000E-03\n2 3.5000E-03\n3 4.5000E-0";
  EXPECT_NE(Complaint(start).find("line 3: the file seems cut short"), std::string::npos);
  EXPECT_EQ(Parse(start + "3").At(2, 1), 4.5e-3);
  EXPECT_EQ(Parse("1 0.25\n2 0.75\n3 2").At(2, 1), 2);

  const NumberTable growing = Parse(start, { false, true });
  EXPECT_EQ(growing.Values, (std::vector<double>{ 1, 2.5e-3, 2, 3.5e-3 }));
  EXPECT_TRUE(growing.DroppedLastRow);

  const std::string header = "xL 6.0000E+00\nyL 3.0000E+00\nvis 2.5000E-0";
  EXPECT_THROW(CouetteParameters().Add(TextFile::Decode("header", header)), Error);
  CouetteParameters whole;
  whole.Add(TextFile::Decode("header", header + "3"));
  EXPECT_EQ(whole.Value("vis"), 2.5e-3);
}

TEST(Text, DoesNotTakeASpoiltRowForARemark)
{
  for (const char* text : { "****** 2\n3 4\n5 6\n", "1 2\n3 4\n****** 6\n", "1,2\n#N/A,4\n5,6\n",
         "#DIV/0!\t2\n3\t4\n5\t6\n", "k,z\n1,\n2,0.5\n3,1.0\n", "y,u,run\n1,2,a\n3,4,b\n" })
  {
    EXPECT_NE(Complaint(text).find("table.txt, line "), std::string::npos) << text;
  }
  EXPECT_EQ(Parse("**** Run 7 ****\n2,\n1,0.5\n2,0.7\n").Rows(), 2);
  EXPECT_NE(Complaint("# y u\n").find("no rows"), std::string::npos);
  EXPECT_NE(Complaint(std::string(2000000, '\n')).find("2000000 lines"), std::string::npos);
}

// Captures that other implementations made.

#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/plugin/test_capture.h"

namespace lowlink::test {
namespace {

// The values of two fields, from one run.
std::array<Values, 2> two_fields(const std::string& capture, const std::string& field,
                                 const Arguments& more) {
  const Outcome outcome = run_tshark(
      Arguments{"-r", capture, "-T", "fields", "-e", field, "-e", "lowlink.finding"} + more);
  EXPECT_EQ(outcome.err, "");
  std::array<Values, 2> values;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream columns(line);
    std::string column;
    for (size_t i = 0; std::getline(columns, column, '\t'); ++i) {
      std::istringstream occurrences(column);
      for (std::string value; std::getline(occurrences, value, ',');) values.at(i).push_back(value);
    }
  }
  return values;
}

}  // namespace

TEST(IndependentCaptures, GiveExactlyTheirPayloadsAndFindingsInOnePassAndInTwo) {
  SKIP_WITHOUT_SHARED();
  const auto expected =
      nlohmann::json::parse(read_file(shared_path("captures/independent/expected.json")));
  ASSERT_FALSE(expected.empty());
  for (const auto& [name, wanted] : expected.items()) {
    for (const Arguments& passes : {Arguments{}, Arguments{"-2"}}) {
      SCOPED_TRACE(name + (passes.empty() ? "" : " with -2"));
      const auto [payloads, findings] =
          two_fields(shared_path("captures/independent/" + name), wanted["field"], passes);
      EXPECT_EQ(sorted(payloads), sorted(wanted["payloads"].get<Values>()));
      EXPECT_EQ(findings.empty(), wanted["findings"].empty());
      for (const std::string& finding : wanted["findings"].get<Values>()) {
        EXPECT_GT(std::ranges::count(findings, finding), 0) << finding;
      }
    }
  }
}

TEST(ThirdPartyCaptures, ReadAsInStockWiresharkToTheLastField) {
  SKIP_WITHOUT_SHARED();
  const ScratchDir home;
  size_t compared = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(shared_path("captures/third-party"))) {
    const Arguments arguments{"-r", file.path(), "-P", "-V"};
    const Outcome stock =
        run(Arguments{"env", "HOME=" + home.path(""), "tshark", "-n"} + arguments);
    ASSERT_FALSE(stock.out.empty());
    EXPECT_TRUE(run_tshark(arguments).out == stock.out) << file.path();
    ++compared;
  }
  EXPECT_GT(compared, 0U);
}

}  // namespace lowlink::test

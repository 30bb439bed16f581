// The manual's reference tables come from the code. A stale page is written anew into the build
// folder.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "core/findings/finding.h"
#include "tests/manual/registry.h"
#include "tests/support/paths.h"

namespace lowlink::test {
namespace {

// `tables` holds, by name, what belongs between <!-- name --> and <!-- end -->.
void expect_current(const std::string& page, const std::map<std::string, std::string>& tables) {
  const std::string stored = read_file(source_path("docs/" + page));
  std::string current = stored;
  for (const auto& [name, table] : tables) {
    const std::string opening = "<!-- " + name + " -->\n";
    ASSERT_NE(current.find(opening), std::string::npos) << page << " lacks " << opening;
    const size_t start = current.find(opening) + opening.size();
    current.replace(start, current.find("<!-- end -->", start) - start, table);
  }
  if (current == stored) return;
  std::ofstream(binary_path(page)) << current;
  ADD_FAILURE() << "docs/" << page << " is stale; copy " << binary_path(page) << " over it";
}

// For each enumerator of FindingId, the first test of core that names it.
std::map<std::string, std::string> tests_by_finding() {
  std::vector<std::string> paths;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_path("tests/core"))) {
    if (entry.is_regular_file()) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);

  constexpr std::string_view mention = "FindingId::";
  std::map<std::string, std::string> tests;
  for (const std::string& path : paths) {
    std::string test;
    for (const std::string& line : split(read_file(path), '\n')) {
      if (line.starts_with("TEST")) {
        const size_t open = line.find('(') + 1;
        test = line.substr(open, line.find(')') - open);
        test.replace(test.find(','), 2, ".");
      } else if (line == "}") {
        test.clear();
      }
      for (size_t at = line.find(mention); at != std::string::npos && !test.empty();
           at = line.find(mention, at)) {
        at += mention.size();
        tests.try_emplace(line.substr(at, line.find_first_of("},;) ", at) - at), test);
      }
    }
  }
  return tests;
}

}  // namespace

TEST(Manual, ListsTheFindings) {
  std::string table = "| id | severity | the data is | meaning |\n|---|---|---|---|\n";
  for (const FindingInfo& info : all_findings()) {
    constexpr const char* effects[] = {"", "handed up", "discarded"};
    table += fmt::format("| `{}` | {} | {} | {} |\n", info.name, name_of(info.severity),
                         effects[static_cast<size_t>(info.effect)], info.summary);
  }
  expect_current("findings.md", {{"findings", table}});
}

TEST(Manual, NamesAClauseAndATestForEveryFinding) {
  const auto tests = tests_by_finding();
  std::multimap<std::string, std::string> rows;
  for (const FindingInfo& info : all_findings()) {
    std::string enumerator = info.name;
    std::ranges::replace(enumerator, '.', '_');
    ASSERT_TRUE(tests.contains(enumerator)) << "no test in tests/core raises " << info.name;
    rows.emplace(info.clause,
                 fmt::format("| {} | `{}` | {} |\n", info.clause, info.name, tests.at(enumerator)));
  }
  std::string table = "| clause | finding | test |\n|---|---|---|\n";
  for (const auto& row : rows) table += row.second;
  expect_current("conformance.md", {{"clauses", table}});
}

TEST(Manual, ListsTheFieldsAndPreferences) {
  std::map<std::string, std::string> rows;
  for (const RegisteredField& field : registered_fields()) {
    const bool is_finding = field.filter.size() > 8 && find_finding(field.filter.substr(8));
    if (!is_finding)
      rows[field.filter] =
          fmt::format("| `{}` | {} | {} |\n", field.filter, field.type, field.label);
  }
  std::string fields = "| filter | type | holds |\n|---|---|---|\n";
  for (const auto& row : rows) fields += row.second;

  std::string preferences = "| preference | values, the default first | meaning |\n|---|---|---|\n";
  for (const RegisteredPreference& preference : registered_preferences()) {
    if (preference.name.ends_with("_received")) continue;
    std::string values = preference.usual == "FALSE"  ? "FALSE, TRUE"
                         : preference.choices.empty() ? "empty, or text"
                                                      : "";
    for (const std::string& choice : preference.choices)
      values += (values.empty() ? "" : ", ") + choice;
    preferences +=
        fmt::format("| `{}` | {} | {} |\n", preference.name, values, preference.description);
  }
  expect_current("fields.md", {{"fields", fields}, {"preferences", preferences}});
}

}  // namespace lowlink::test

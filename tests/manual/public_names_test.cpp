// A name that was released keeps working. Lines are only ever added to public-names.txt.

#include <gtest/gtest.h>

#include <fstream>
#include <set>

#include "core/findings/finding.h"
#include "generator/faults/table.h"
#include "tests/manual/registry.h"
#include "tests/support/process.h"

namespace lowlink::test {
namespace {

std::set<std::string> current_names() {
  std::set<std::string> names;
  for (const RegisteredField& field : registered_fields())
    names.insert("filter " + field.filter + " " + field.type);
  for (const RegisteredPreference& preference : registered_preferences()) {
    names.insert("preference " + preference.name);
    for (const std::string& choice : preference.choices)
      names.insert("preference " + preference.name + " " + choice);
  }
  for (const FindingInfo& info : all_findings()) names.insert(std::string("finding ") + info.name);
  for (const faults::Fault& fault : faults::all_faults()) {
    const std::string name = std::string("fault ") + fault.id;
    names.insert(name);
    for (const faults::Parameter& parameter : fault.parameters)
      names.insert(name + " " + parameter.name);
  }
  for (const std::string& line :
       split(run({binary_path("lowlink"), "describe", "names"}).out, '\n')) {
    names.insert("command " + line);
  }
  return names;
}

}  // namespace

TEST(PublicNames, NoneDisappearsAndEachNewOneIsListed) {
  const std::vector<std::string> listed =
      split(read_file(source_path("tests/manual/public-names.txt")), '\n');
  std::set<std::string> names = current_names();
  for (const std::string& name : listed) EXPECT_TRUE(names.contains(name)) << "gone: " << name;

  names.insert(listed.begin(), listed.end());
  if (names.size() == listed.size()) return;
  std::ofstream updated(binary_path("public-names.txt"));
  for (const std::string& name : names) updated << name << '\n';
  ADD_FAILURE() << "there are new names; copy " << binary_path("public-names.txt")
                << " to tests/manual";
}

}  // namespace lowlink::test

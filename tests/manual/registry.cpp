#include "tests/manual/registry.h"

#include "tests/support/process.h"

namespace lowlink::test {
namespace {

std::vector<std::string> report(const char* name) {
  return split(run({binary_path("with-plugin"), "tshark", "-G", name}).out, '\n');
}

std::vector<RegisteredField> read_fields() {
  std::vector<RegisteredField> fields;
  for (const std::string& line : report("fields")) {
    if (line.find("\tlowlink") == std::string::npos) continue;
    const std::vector<std::string> columns = split(line, '\t');
    fields.push_back({columns.at(2), columns[0] == "P" ? "protocol" : columns.at(3), columns[1]});
  }
  return fields;
}

// Each preference is a paragraph: its description, what it takes, and its default.
std::vector<RegisteredPreference> read_preferences() {
  std::vector<RegisteredPreference> preferences;
  std::vector<std::string> paragraph;
  for (const std::string& line : report("defaultprefs")) {
    if (line.starts_with("#lowlink.")) {
      const size_t colon = line.find(':');
      RegisteredPreference& preference = preferences.emplace_back(RegisteredPreference{
          line.substr(1, colon - 1), paragraph.at(0).substr(2), line.substr(colon + 2)});
      if (!paragraph.at(1).starts_with("# One of")) continue;
      const size_t list = preference.description.rfind(':');
      for (const std::string& choice : split(preference.description.substr(list + 1), ',')) {
        preference.choices.push_back(choice.substr(1));
      }
      preference.description.resize(list);
      preference.usual = preference.choices[0];
    }
    line.empty() ? paragraph.clear() : paragraph.push_back(line);
  }
  return preferences;
}

}  // namespace

const std::vector<RegisteredField>& registered_fields() {
  static const std::vector<RegisteredField> fields = read_fields();
  return fields;
}

const std::vector<RegisteredPreference>& registered_preferences() {
  static const std::vector<RegisteredPreference> preferences = read_preferences();
  return preferences;
}

}  // namespace lowlink::test

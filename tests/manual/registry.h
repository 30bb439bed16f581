#pragma once

// What the real tshark says that the plugin has registered.

#include <string>
#include <vector>

#include "tests/support/process.h"

namespace lowlink::test {

struct RegisteredField {
  std::string filter;
  std::string type;  // such as FT_UINT32, or "protocol"
  std::string label;
};

struct RegisteredPreference {
  std::string name;
  std::string description;
  std::string usual;
  std::vector<std::string> choices;
};

const std::vector<RegisteredField>& registered_fields();
const std::vector<RegisteredPreference>& registered_preferences();

}  // namespace lowlink::test

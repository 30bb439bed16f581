#pragma once

#include <string>

namespace lowlink::scenario {

// The JSON Schema of scenarios, with no $ref, and with properties in the order of a form. Beyond
// the standard, "x-when": {KEY: [VALUE...]} marks a key that is allowed only while its sibling KEY
// has one of those values.
std::string schema();

// The same as Markdown tables.
std::string key_reference();

}  // namespace lowlink::scenario

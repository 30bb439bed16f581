#include "core/findings/finding.h"

#include <fmt/core.h>

namespace lowlink {
namespace {

constexpr FindingInfo table[] = {
#define FINDING(layer, cause, edition, severity, effect, clause, summary) \
  {FindingId::layer##_##cause,                                            \
   #layer "." #cause,                                                     \
   Severity::severity,                                                    \
   Effect::effect,                                                        \
   clause,                                                                \
   summary,                                                               \
   edition},
#include "core/findings/findings.def"
#undef FINDING
};

}  // namespace

std::span<const FindingInfo> all_findings() {
  return table;
}

const FindingInfo& info_of(FindingId id) {
  return table[static_cast<size_t>(id)];
}

std::optional<FindingId> find_finding(std::string_view name) {
  for (const FindingInfo& info : table) {
    if (info.name == name) return info.id;
  }
  return std::nullopt;
}

const char* name_of(Severity severity) {
  constexpr const char* names[] = {"note", "warning", "error"};
  return names[static_cast<size_t>(severity)];
}

Finding mismatch(FindingId id, const CheckValue& check) {
  return {id,
          fmt::format("expected {1:0{0}X}, saw {2:0{0}X}", 2 * check.where.length,
                      check.computed.value_or(0), check.received),
          check.where};
}

bool has(const Findings& findings, FindingId id) {
  return std::ranges::find(findings, id, &Finding::id) != findings.end();
}

bool any_discards(const Findings& findings) {
  return std::ranges::any_of(findings, [](const Finding& finding) {
    return info_of(finding.id).effect == Effect::discarded;
  });
}

}  // namespace lowlink

#include "tests/bench/results.h"

#include <fmt/core.h>

namespace lowlink::bench {
namespace {

double seconds_of(const benchmark::BenchmarkReporter::Run& run) {
  const bool manual = run.run_name.time_type == "manual_time";
  return (manual ? run.real_accumulated_time : run.cpu_accumulated_time) / run.iterations;
}

}  // namespace

bool Results::ReportContext(const Context& context) {
  PrintBasicContext(&GetErrorStream(), context);
  return true;
}

void Results::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    Run& best = best_.try_emplace(run.run_name.function_name, run).first->second;
    if (seconds_of(run) < seconds_of(best)) best = run;
  }
}

std::optional<double> Results::seconds(const std::string& name) const {
  if (!best_.contains(name)) return std::nullopt;
  return seconds_of(best_.at(name));
}

std::optional<double> Results::counter(const std::string& name, const std::string& counter) const {
  if (!best_.contains(name)) return std::nullopt;
  return best_.at(name).counters.at(counter).value;
}

bool Results::any_under(const std::string& prefix) const {
  const auto first = best_.lower_bound(prefix);
  return first != best_.end() && first->first.starts_with(prefix);
}

std::string figure(std::optional<double> value, int decimals) {
  return value ? fmt::format("{:.{}f}", *value, decimals) : "-";
}

std::optional<double> ratio(std::optional<double> top, std::optional<double> bottom) {
  return top && bottom ? std::optional(*top / *bottom) : std::nullopt;
}

const char* verdict(bool met) {
  return met ? "met" : "MISSED";
}

}  // namespace lowlink::bench

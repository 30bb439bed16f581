#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <optional>
#include <string>

namespace lowlink::bench {

// Keeps the best repetition of each benchmark: other work on the machine only ever slows one down.
class Results : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;

  // Each gives nothing for a benchmark that did not run.
  std::optional<double> seconds(const std::string& name) const;
  std::optional<double> counter(const std::string& name, const std::string& counter) const;

  bool any_under(const std::string& prefix) const;

 private:
  std::map<std::string, Run> best_;
};

// A dash for nothing.
std::string figure(std::optional<double> value, int decimals);
std::optional<double> ratio(std::optional<double> top, std::optional<double> bottom);
// "met" or "MISSED".
const char* verdict(bool met);

}  // namespace lowlink::bench

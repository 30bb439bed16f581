#pragma once

#include <string>
#include <vector>

#include "core/base/direction.h"

namespace lowlink::test {

using Words = std::vector<std::string>;

// What tshark and the plugin make of a capture. One run of tshark answers every question.
class Recording {
 public:
  explicit Recording(const std::string& capture);

  // Every occurrence of a field, in order.
  Words values(Direction direction, const std::string& field) const;
  size_t count(Direction direction, const std::string& field, const std::string& value) const;
  Words findings() const;
  // In the words of pppd's log, such as "LCP ConfReq id=0x1".
  const Words& control_packets(Direction direction) const { return control_packets_[direction]; }

 private:
  struct Field {
    std::string name;
    std::string value;
  };

  PerDirection<std::vector<Field>> fields_;
  PerDirection<Words> control_packets_;
};

}  // namespace lowlink::test

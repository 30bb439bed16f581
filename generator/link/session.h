#pragma once

#include "generator/link/station.h"

namespace lowlink::link {

// What comes before and after the traffic: modem chat, and the negotiations of LCP, the NCPs and
// CCP or DCPCP. Each protocol starts when the one before it is open at both ends.
class Session {
 public:
  // `local` sends in the direction "sent".
  explicit Session(Station& local) : local_(local), link_(local.setting.scenario.link) {}

  // Returns when the link is open.
  Time open();
  void close(Time now);

 private:
  using Maker = std::function<faults::Message(const scenario::Setting& speaker, ppp::Code code,
                                              uint8_t identifier, ByteView options)>;

  Station& station(Direction direction) const {
    return direction == Direction::sent ? local_ : local_.peer();
  }
  void chat(Direction direction, std::string_view text);
  void exchange(const Maker& make, const PerDirection<Bytes>& requests, bool numbered = true);
  void open_lcp();
  void open_ncps();
  void offer_vendor();
  void open_compression();
  void inject(faults::Moment moment);

  Station& local_;
  const scenario::Link& link_;
  Time now_{};
  uint8_t identifier_ = 0;
};

}  // namespace lowlink::link

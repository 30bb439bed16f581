#include "generator/link/session.h"

#include "core/compression/ccp_options.h"
#include "core/ppp/protocol.h"
#include "generator/link/messages.h"
#include "generator/traffic/ip.h"

namespace lowlink::link {
namespace {

using faults::Moment;
using ppp::Code;
using scenario::Setting;

// RFC 1661's Restart timer, and FRF.9's P-Retry-Time.
constexpr std::chrono::seconds retry_time{3};

constexpr uint8_t ip_address_option = 3;
constexpr uint8_t interface_identifier_option = 1;

Bytes address_option(uint8_t type, size_t size, Direction direction) {
  Bytes address(size - 4);
  append_big_endian(address, traffic::address_of(direction), 4);
  Bytes option;
  ppp::append_option(option, type, address);
  return option;
}

// What the receiving end asks for: how headers are compressed, and its own address.
Bytes ipcp_options(const Setting& setting) {
  Bytes options = setting.header_option();
  append(options, address_option(ip_address_option, 4, opposite(setting.direction)));
  return options;
}

Bytes ipv6cp_options(const Setting& setting) {
  return address_option(interface_identifier_option, 8, opposite(setting.direction));
}

bool may_carry_ipv6(const scenario::Scenario& scenario) {
  return std::ranges::any_of(scenario.flows, [](const scenario::Flow& flow) {
    return flow.type == scenario::Flow::Type::capture || flow.ppp_protocol == ppp::protocol::ipv6;
  });
}

}  // namespace

Time Session::open() {
  if (link_.chat) {
    chat(Direction::sent, "ATD*99#\r");
    chat(Direction::received, "\r\nCONNECT\r\n");
  }
  if (!link_.negotiate) return now_;
  if (local_.setting.is_ppp()) {
    inject(Moment::start);
    inject(Moment::before_lcp);
    open_lcp();
    if (link_.renegotiate) open_lcp();
    inject(Moment::lcp_open);
    open_ncps();
  }
  if (local_.setting.negotiates_compression() || local_.peer().setting.negotiates_compression()) {
    inject(Moment::before_ccp);
    if (link_.offer_vendor) offer_vendor();
    open_compression();
    inject(Moment::ccp_open);
  }
  return now_;
}

void Session::close(Time now) {
  now_ = now;
  if (link_.terminate) {
    const uint8_t identifier = ++identifier_;
    now_ = local_.say(lcp_message(local_.setting, Code::terminate_request, identifier, {}), now_);
    Station& peer = local_.peer();
    now_ = peer.say(lcp_message(peer.setting, Code::terminate_ack, identifier, {}), now_);
  }
  if (link_.chat) chat(Direction::received, "\r\nNO CARRIER\r\n");
}

void Session::chat(Direction direction, std::string_view text) {
  now_ =
      station(direction).say({.information = {text.begin(), text.end()}, .unframed = true}, now_);
}

// `requests` holds the options for each direction. They go the other way, and come back in the
// Configure-Ack. The peer sends its request when it has the first that it hears.
void Session::exchange(const Maker& make, const PerDirection<Bytes>& requests, bool numbered) {
  const uint8_t identifier = numbered ? ++identifier_ : 0;
  Station& peer = local_.peer();
  const auto say = [&](Station& speaker, Code code, Direction governed, Time earliest) {
    return speaker.say(make(speaker.setting, code, identifier, requests[governed]), earliest);
  };

  Time heard = say(local_, Code::configure_request, Direction::received, now_);
  while (heard < link_.peer_start) {
    now_ += retry_time;
    heard = say(local_, Code::configure_request, Direction::received, now_);
  }
  const Time answered = say(peer, Code::configure_request, Direction::sent, heard);
  now_ = say(peer, Code::configure_ack, Direction::received, heard);
  now_ = std::max(now_, say(local_, Code::configure_ack, Direction::sent, answered));
}

void Session::open_lcp() {
  exchange(lcp_message, {ppp::write_options(local_.setting.lcp_options()),
                         ppp::write_options(local_.peer().setting.lcp_options())});
}

void Session::open_ncps() {
  const auto open_ncp = [this](uint16_t protocol, Bytes (*options_of)(const Setting&)) {
    exchange(
        [protocol](const Setting& speaker, Code code, uint8_t identifier, ByteView options) {
          return ncp_message(speaker, protocol, code, identifier, options);
        },
        {options_of(local_.setting), options_of(local_.peer().setting)});
  };
  open_ncp(ppp::protocol::ipcp, ipcp_options);
  if (may_carry_ipv6(local_.setting.scenario)) open_ncp(ppp::protocol::ipv6cp, ipv6cp_options);
}

void Session::offer_vendor() {
  Bytes vendor;
  ppp::append_option(vendor, compression::ccp_option::oui, Bytes{0x00, 0x00, 0x5E, 0x01});
  Station& peer = local_.peer();
  Bytes options = vendor;
  append(options, peer.setting.compression_option());
  const uint8_t identifier = ++identifier_;
  now_ = std::max(now_, link_.peer_start);
  now_ =
      local_.say(ccp_message(local_.setting, Code::configure_request, identifier, options), now_);
  now_ = peer.say(ccp_message(peer.setting, Code::configure_reject, identifier, vendor), now_);
}

void Session::open_compression() {
  exchange(ccp_message,
           {local_.setting.compression_option(), local_.peer().setting.compression_option()},
           !local_.setting.uses_mode1());
}

void Session::inject(Moment moment) {
  for (const Direction direction : both_directions) {
    Station& speaker = station(direction);
    for (const faults::Injection& injection : speaker.placer.at(moment)) {
      faults::SessionDraft draft;
      if (!injection.act_on(draft)) continue;
      speaker.placer.acted(injection);
      now_ = speaker.play(draft, injection.fault, now_);
      if (draft.restarts_lcp) open_lcp();
    }
  }
}

}  // namespace lowlink::link

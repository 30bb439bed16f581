#include "generator/live/negotiate/authentication.h"

#include <fmt/core.h>
#include <md5.h>

#include "core/base/byte_reader.h"
#include "core/link/story/words.h"
#include "core/ppp/authentication.h"
#include "core/ppp/protocol.h"
#include "generator/live/negotiate/policy.h"

namespace lowlink::live {
namespace {

using ppp::protocol::chap;
using ppp::protocol::pap;

constexpr uint8_t chap_with_md5 = 5;
constexpr size_t challenge_size = 16;

namespace pap_code {
constexpr uint8_t request = 1, ack = 2, nak = 3;
}
namespace chap_code {
constexpr uint8_t challenge = 1, response = 2, success = 3, failure = 4;
}

Bytes octets_of_word(std::string_view text) {
  return {text.begin(), text.end()};
}

Bytes with_length(ByteView field) {
  Bytes octets{static_cast<uint8_t>(field.size())};
  append(octets, field);
  return octets;
}

}  // namespace

Bytes authentication_option(uint16_t protocol) {
  Bytes value;
  append_big_endian(value, protocol, 2);
  if (protocol == chap) value.push_back(chap_with_md5);
  return option_of(ppp::lcp_option::authentication, value);
}

std::optional<uint16_t> authentication_protocol(ByteView value) {
  for (const uint16_t protocol : {pap, chap}) {
    if (option_of(ppp::lcp_option::authentication, value) == authentication_option(protocol)) {
      return protocol;
    }
  }
  return std::nullopt;
}

Bytes chap_response(uint8_t identifier, std::string_view password, ByteView challenge) {
  Bytes input{identifier};
  append(input, octets_of_word(password));
  append(input, challenge);
  MD5_CTX context;
  MD5Init(&context);
  MD5Update(&context, input.data(), input.size());
  Bytes digest(MD5_DIGEST_LENGTH);
  MD5Final(digest.data(), &context);
  return digest;
}

Bytes Authentication::name() const {
  return octets_of_word(wishes_.credentials.user.value_or("lowlink"));
}

bool Authentication::is_due(Exchange& exchange, int64_t now) {
  if (exchange.is_done() || !failure_.empty() || (exchange.last && now < exchange.deadline)) {
    return false;
  }
  if (exchange.tries++ == wishes_.limits.max_configure) {
    failure_ = fmt::format("the device does not answer {}",
                           story::protocol_name(exchange.protocol.value_or(0)));
    return false;
  }
  exchange.deadline = now + wishes_.limits.restart_time;
  return true;
}

Authentication::Packets Authentication::advance(int64_t now) {
  Packets packets;
  if (own_.protocol == pap && is_due(own_, now))
    packets.push_back(own_.last.emplace(pap_request()));
  // RFC 1994 section 4.1: the response is repeated, since a Success may be lost.
  if (own_.protocol == chap && own_.last && is_due(own_, now)) packets.push_back(*own_.last);
  if (device_.protocol == chap && is_due(device_, now)) {
    packets.push_back(device_.last.emplace(chap_challenge()));
  }
  return packets;
}

// RFC 1334 section 2.2.1: each request has a new identifier.
Authentication::Packet Authentication::pap_request() {
  Bytes data = with_length(name());
  append(data, with_length(octets_of_word(password())));
  own_.sent.try_emplace(++identifier_);
  return {pap, pap_code::request, identifier_, data};
}

// RFC 1994 section 4.1: each challenge has a new identifier and a new value.
Authentication::Packet Authentication::chap_challenge() {
  Bytes data = with_length(device_.sent[++identifier_] = wishes_.random_octets(challenge_size));
  append(data, octets_of_word("lowlink"));
  return {chap, chap_code::challenge, identifier_, data};
}

Authentication::Packets Authentication::receive(uint16_t protocol, ByteView information,
                                                int64_t now) {
  using Kind = ppp::AuthenticationPacket::Kind;
  const auto packet = ppp::read_control_packet(information);
  const auto meaning = ppp::read_authentication(protocol, information);
  if (!packet || !meaning || !failure_.empty()) return {};
  if (meaning->kind == Kind::credentials) {
    return device_.protocol == protocol ? check_credentials(protocol, *packet) : Packets{};
  }
  if (own_.protocol != protocol) return {};
  if (meaning->kind == Kind::challenge) return answer_challenge(*packet, now);
  take_result(*packet, meaning->kind == Kind::success, meaning->message);
  return {};
}

// RFC 1994 section 4.1: at any time, also once the link is up.
Authentication::Packets Authentication::answer_challenge(const ppp::ControlPacket& challenge,
                                                         int64_t now) {
  ByteReader reader(challenge.data);
  const ByteView value = reader.take(reader.u8());
  // Section 2.3: with one password for both roles, an answer to this end's own challenge would let
  // the device in without it.
  const auto is_own = [value](const auto& entry) {
    return std::ranges::equal(value, entry.second);
  };
  if (value.empty() || std::ranges::any_of(device_.sent, is_own)) return {};
  own_.sent = {{challenge.identifier, {}}};
  Bytes data = with_length(chap_response(challenge.identifier, password(), value));
  append(data, name());
  own_.last = {chap, chap_code::response, challenge.identifier, data};
  own_.deadline = now + wishes_.limits.restart_time;
  return {*own_.last};
}

void Authentication::take_result(const ppp::ControlPacket& packet, bool is_success,
                                 ByteView message) {
  if (!own_.sent.contains(packet.identifier)) return;
  own_.is_accepted = is_success;
  if (is_success) return;
  failure_ = "the device refused the name or the password";
  if (message.empty()) return;
  const std::vector<Bytes> withheld(password().empty() ? 0 : 1, octets_of_word(password()));
  failure_ += ", and said " + story::quoted(message, withheld);
}

// A repeated request or response gets the same answer again, since the first may have been lost.
Authentication::Packets Authentication::check_credentials(uint16_t protocol,
                                                          const ppp::ControlPacket& packet) {
  const bool is_pap = protocol == pap;
  ByteReader reader(packet.data);
  const ByteView first = reader.take(reader.u8());
  const ByteView second = is_pap ? reader.take(reader.u8()) : reader.rest();
  if (!reader.ok() || (!is_pap && !device_.sent.contains(packet.identifier))) return {};

  const Bytes expected =
      is_pap ? octets_of_word(password())
             : chap_response(packet.identifier, password(), device_.sent.at(packet.identifier));
  const bool is_known =
      !wishes_.credentials.user || std::ranges::equal(is_pap ? first : second, name());
  if (!device_.is_accepted) {
    device_.is_accepted = is_known && std::ranges::equal(is_pap ? second : first, expected);
  }
  if (!device_.is_accepted) {
    failure_ = is_known ? "the device gave a wrong password" : "the device gave another name";
  }
  const bool is_good = device_.is_accepted;
  const Bytes message = octets_of_word(is_good ? "Access granted" : "Access denied");
  if (is_pap) {
    return {
        {pap, is_good ? pap_code::ack : pap_code::nak, packet.identifier, with_length(message)}};
  }
  return {{chap, is_good ? chap_code::success : chap_code::failure, packet.identifier, message}};
}

}  // namespace lowlink::live

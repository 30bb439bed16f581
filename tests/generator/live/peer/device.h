#pragma once

// A test plays the device, with literal packets in octet-stuffed frames.

#include <gtest/gtest.h>

#include "core/framing/deframer.h"
#include "tests/generator/helpers/playing.h"
#include "tests/generator/helpers/two_peers.h"
#include "tests/support/messages.h"
#include "tests/support/wire.h"

namespace lowlink::test {

inline const std::string three_pings = R"("flows": [{"type": "icmp", "count": 3}])";

class ScriptedDevice {
 public:
  explicit ScriptedDevice(live::PeerSettings settings) : link(std::move(settings)) {
    link.filter = [this](Direction, Bytes& line) {
      deframer_->receive(line, {1}, [this](Frame&& frame) {
        if (frame.deliverable())
          packets_.push_back(to_bytes(ppp::without_address(frame.payload())));
      });
    };
  }

  // What the near end sends in the next 200 ms, each packet from its protocol field on.
  std::vector<Bytes> listen() {
    link.run_for(std::chrono::milliseconds(200));
    for (const Bytes& packet : packets_) {
      if (packet.size() > 2 && packet[2] == 1) requests_[packet[0] << 8 | packet[1]] = packet;
    }
    return std::exchange(packets_, {});
  }
  std::vector<Bytes> send(const Bytes& packet) {
    listen();
    link.inject(stuffed(addressed(packet)));
    return listen();
  }
  // The near end's last packet in answer, in hex.
  std::string answer_to(const std::string& packet) {
    const std::vector<Bytes> answers = send(hex(packet));
    return answers.empty() ? "" : to_hex(answers.back());
  }
  // The code and the options of its answer to a Configure-Request.
  std::string ask(uint16_t protocol, const std::string& options) {
    const std::vector<Bytes> answers =
        send(control(protocol, ppp::Code::configure_request, hex(options), ++identifier_));
    for (const Bytes& answer : answers) {
      if (slice(answer, 0, 2) == ppp::make_packet(protocol, {}) && answer[2] > 1 && answer[2] < 5) {
        return std::to_string(answer[2]) + ':' + to_hex(slice(answer, 6));
      }
    }
    return "";
  }
  // Answers its last request, by default with that request's own options.
  std::vector<Bytes> answer(uint16_t protocol, ppp::Code code = ppp::Code::configure_ack,
                            const std::optional<std::string>& options = {}) {
    const Bytes asked = hex(request(protocol));
    return send(
        control(protocol, code, options ? hex(*options) : asked, requests_.at(protocol)[3]));
  }
  // The options of its last request.
  std::string request(uint16_t protocol) {
    listen();
    return to_hex(slice(requests_.at(protocol), 6));
  }
  std::vector<Bytes> open(uint16_t protocol, const std::string& options = "") {
    EXPECT_EQ(ask(protocol, options), "2:" + to_hex(hex(options)));
    return answer(protocol);
  }
  // As 10.0.0.1, giving 10.0.0.2.
  void open_ipcp() {
    answer(ppp::protocol::ipcp, ppp::Code::configure_nak, "0306 0a000002");
    open(ppp::protocol::ipcp, "0306 0a000001");
    EXPECT_EQ(listen().at(0).at(2), static_cast<uint8_t>(ppp::Code::echo_request));
    link.inject(stuffed(hex("ff03 c021 0a010008 00000000")));
  }

  TwoPeers link;

 private:
  std::unique_ptr<Deframer> deframer_ = make_hdlc_deframer({.accm = 0});
  std::vector<Bytes> packets_;
  std::map<uint16_t, Bytes> requests_;
  uint8_t identifier_ = 100;
};

}  // namespace lowlink::test

// A line over TCP follows the sequence numbers, whatever stock TCP makes of the segments.

#include <gtest/gtest.h>

#include "tests/plugin/test_capture.h"
#include "tests/support/messages.h"

namespace lowlink::test {
namespace {

const Arguments serial_server{"-d", "tcp.port==4001,lowlink"};

// Both ends start from the same sequence number.
class Connection {
 public:
  Connection(TestCapture& capture, uint32_t initial) : capture_(capture) {
    capture.add(tcp(sent, initial, 0, {}, tcp_flags::syn));
    capture.add(tcp(received, initial, initial + 1, {}, tcp_flags::syn | tcp_flags::ack));
    next_ = {initial + 1, initial + 1};
  }

  // Sends `line` as the given parts of it, in their order.
  void send(Direction direction, const Bytes& line, const std::vector<Range>& parts) {
    for (const Range part : parts) {
      capture_.add(tcp(direction, next_[direction] + part.offset, next_[opposite(direction)],
                       slice(line, part.offset, part.end())));
    }
    next_[direction] += line.size();
  }

  void keep_alive(Direction direction) {
    capture_.add(tcp(direction, next_[direction] - 1, next_[opposite(direction)], hex("55")));
  }

 private:
  TestCapture& capture_;
  PerDirection<uint32_t> next_;
};

// As tshark prints a field of octets.
Values as_hex(const Values& payloads) {
  Values values;
  for (const std::string& payload : payloads) values.push_back(to_hex(text(payload)));
  return values;
}

}  // namespace

TEST(SerialServer, ReorderedAndOverlappingSegments) {
  for (const char* name : {"tcp-reordered.pcap", "tcp-overlap.pcap"}) {
    SCOPED_TRACE(name);
    expect_in_every_pass(case_path(name), "http.response.code", {"200"},
                         serial_server + Arguments{"-Y", "http.file_data"});
    EXPECT_EQ(field_values(case_path(name), "lowlink.finding", serial_server), Values{});
    expect_export_keeps(case_path(name), "http.file_data", "http.file_data", serial_server);
  }
}

TEST(SerialServer, AnyDisorderUnderAnyPreferenceOfTcp) {
  TestCapture capture(101);
  for (const auto& [name, initial] : {std::pair{"first", 0xFFFFFFC0}, {"again", 0xFFFFFF80}}) {
    Connection connection(capture, initial);
    for (const auto& [direction, packet] : compressed_session(name)) {
      connection.send(direction, stuffed(addressed(packet)),
                      {{12, 1000}, {0, 4}, {0, 4}, {7, 6}, {2, 7}, {0, 1000}});
      connection.keep_alive(direction);
    }
  }
  const Values expected = as_hex(session_payloads("first") + session_payloads("again"));
  for (const char* preference :
       {"tcp.analyze_sequence_numbers:TRUE", "tcp.analyze_sequence_numbers:FALSE",
        "tcp.desegment_tcp_streams:FALSE", "tcp.reassemble_out_of_order:TRUE",
        "tcp.no_subdissector_on_error:FALSE", "tcp.relative_sequence_numbers:FALSE"}) {
    const Arguments options = serial_server + Arguments{"-o", preference, "-2"};
    EXPECT_EQ(capture.values("udp.payload", options), expected) << preference;
  }
  EXPECT_EQ(capture.values("udp.payload", serial_server), expected);
  EXPECT_EQ(capture.output(serial_server + Arguments{"-Y", "lowlink.finding || lowlink.stray"}),
            "");
}

TEST(SerialServer, ASegmentThatWasNeverCapturedCostsOnlyItsFrame) {
  TestCapture capture(101);
  Connection connection(capture, 1);
  const auto frame = [](const char* name) { return stuffed(addressed(reading_packet(name))); };
  connection.send(sent, frame("before"), {{0, 1000}});
  connection.send(sent, frame("lost") + frame("after"), {{0, 20}, {50, 1000}});
  connection.send(received, frame("answer"), {{0, 1000}});
  expect_in_every_pass(capture.path(), "udp.payload",
                       as_hex({reading("before"), reading("after"), reading("answer")}),
                       serial_server);
  EXPECT_EQ(capture.values("lowlink.finding", serial_server), Values{});
  EXPECT_EQ(capture.values("lowlink.direction",
                           serial_server + Arguments{"-Y", "lowlink.line.octets_missing"}),
            (Values{"0", "1"}));
  EXPECT_TRUE(mentions(capture.output(serial_server), "[Held until the octets before it come]"));
}

TEST(SerialServer, TheRestOfACobsFrameAfterAGapIsNotTakenForAFrame) {
  TestCapture capture(101);
  Connection connection(capture, 1);
  connection.send(sent, hex("02 11 00  02 22 02 33 00  02 44 00"), {{0, 3}, {5, 6}});
  connection.keep_alive(received);
  EXPECT_EQ(capture.values("lowlink.cobs.payload", {"-d", "tcp.port==4001,lowlink.cobs"}),
            (Values{"11", "44"}));
}

TEST(SerialServer, OtherTcpConnectionsReadAsWithoutIt) {
  const Arguments arguments{"-r", source_path("corpus/demo.pcapng"), "-V", "-Y",
                            "tcp.port#1 == 80"};
  const std::string plain = run_tshark(arguments).out;
  EXPECT_TRUE(mentions(plain, "GET /log.txt"));
  const Outcome wrapped = run_tshark(arguments + serial_server);
  EXPECT_EQ(wrapped.out + wrapped.err, plain);
}

}  // namespace lowlink::test

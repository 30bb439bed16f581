#include <gtest/gtest.h>

#include "generator/traffic/echo.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

const traffic::Addresses live_addresses{hex("0a000002"), hex("0affff01")};

TEST(Readdress, KeepsGoodChecksumsGoodAndBadOnesBad) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Bytes payload = random_octets(random, trial % 9);
    for (Bytes packet : {traffic::udp_packet({}, payload), traffic::tcp_packet({}, {}, payload),
                         traffic::echo_request({}, payload)}) {
      const bool is_good = trial % 2 == 0;
      packet[24] ^= is_good ? 0 : 1;
      traffic::readdress(packet, {random_octets(random, 4), live_addresses.destination});
      EXPECT_EQ(traffic::read_ip_header(packet).value().addresses.destination,
                live_addresses.destination);
      Bytes mended = packet;
      traffic::mend_checksums(mended);
      EXPECT_EQ(mended == packet, is_good) << to_hex(packet);
    }
  }
}

TEST(Readdress, LeavesALaterFragmentsDataAnAbsentChecksumAndTheOtherVersionAlone) {
  const auto payload_after = [](const char* packet) {
    Bytes octets = hex(packet);
    traffic::readdress(octets, live_addresses);
    return to_hex(ByteView(octets).subspan(20));
  };
  EXPECT_EQ(payload_after("4500001c 00010001 40110000 c0000201 c6336401 0102030405060708"),
            "0102030405060708");
  EXPECT_EQ(payload_after("4500001c 00010000 40110000 c0000201 c6336401 0001000200080000"),
            "0001000200080000");
  Bytes ipv6 = hex("60000000 00003b40") + Bytes(32, 1);
  const Bytes before = ipv6;
  traffic::readdress(ipv6, live_addresses);
  EXPECT_EQ(ipv6, before);
}

// From fe80::1 to fe80::2. The checksums were summed apart from the code under test.
const Bytes ipv6_ping =
    hex("60000000 000a3a40 fe800000000000000000000000000001 fe800000000000000000000000000002 8000 "
        "0a30 00050009 7878");

TEST(Echo, OfIpv6CoversTheAddressesInItsChecksum) {
  const traffic::Echo request = traffic::read_echo(ipv6_ping).value();
  EXPECT_EQ(traffic::echo_reply(request, request.addresses.destination, 1500),
            hex("60000000 000a3a40 fe800000000000000000000000000002 "
                "fe800000000000000000000000000001 8100 0930 00050009 7878"));
  Bytes moved = ipv6_ping;
  moved[8] ^= 1;
  EXPECT_FALSE(traffic::read_echo(moved));
  moved = ipv6_ping;
  traffic::readdress(moved, {Bytes(16, 3), Bytes(16, 4)});
  EXPECT_EQ(traffic::read_echo(moved).value().addresses.source, Bytes(16, 3));
}

}  // namespace
}  // namespace lowlink::test

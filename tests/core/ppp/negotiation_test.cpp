#include <gtest/gtest.h>

#include "core/analyzer/payload/tunnel.h"
#include "tests/support/messages.h"
#include "tests/support/observer.h"

namespace lowlink::test {

class Negotiation : public testing::Test {
 protected:
  void lcp(ppp::Code code, const char* options, Direction direction = sent,
           uint8_t identifier = 1) {
    link.packet(control(ppp::protocol::lcp, code, hex(options), identifier), direction);
  }

  Ids request(uint16_t protocol, const char* options) {
    link.packet(control(protocol, ppp::Code::configure_request, hex(options)));
    return link.take_ids();
  }

  // Whether the sent direction takes compact fragments.
  bool is_compact() {
    link.frame(hex("0F 21 AA"));
    return link.take_packets() == Packets{hex("0021 AA")};
  }

  static constexpr const char* compact = "11 04 05DC 1B 04 0F 03";
  Observer link;
};

TEST_F(Negotiation, OptionsAreWrittenAsTheSpecificationsLayThemOut) {
  const ppp::LcpOptions options{.accm = 0x000A0000,
                                .fcs_alternatives = ppp::fcs32_bit,
                                .mrru = 1500,
                                .cobs = ppp::CobsFlags{.pre = true},
                                .prefixes = {{0, hex("21")}, {7, hex("0057")}},
                                .header_format = {{ppp::HeaderCode::compact_extended, 3}}};
  EXPECT_EQ(write_options(options),
            hex("0206000A0000 090304 110405DC 190302 1A09 000121 07020057 1B040B03"));
  EXPECT_EQ(compression::write_option(dcp::Parameters{}), hex("17 06 0001 03 00"));
  EXPECT_EQ(compression::write_option(stac::Format{}), hex("11 05 0001 03"));
}

TEST_F(Negotiation, AnOptionGovernsTheDirectionOfItsAckOnceBothAreAcknowledged) {
  lcp(ppp::Code::configure_request, compact, received);
  lcp(ppp::Code::configure_ack, compact, sent);
  lcp(ppp::Code::configure_request, "", sent);
  link.now += 2 * ppp::max_skew;
  EXPECT_FALSE(is_compact());
  lcp(ppp::Code::configure_ack, "", received);
  EXPECT_TRUE(is_compact());
  link.frame(hex("0F 21 AA"), received);
  EXPECT_EQ(link.take_packets(), Packets{hex("000F 21 AA")});

  lcp(ppp::Code::terminate_request, "", received);
  EXPECT_FALSE(is_compact());
}

TEST_F(Negotiation, ACaptureOfOneDirectionNeedsOnlyItsOwnAck) {
  lcp(ppp::Code::configure_request, "");
  lcp(ppp::Code::configure_ack, compact);
  EXPECT_TRUE(is_compact());
}

TEST_F(Negotiation, AnAckMustRepeatTheRequestButMayBeLate) {
  lcp(ppp::Code::configure_request, "07 02", sent, 1);
  lcp(ppp::Code::configure_request, "07 02", sent, 2);
  lcp(ppp::Code::configure_ack, "07 02", received, 1);
  EXPECT_EQ(link.take_ids(), Ids{});
  lcp(ppp::Code::configure_ack, "08 02", received, 2);
  lcp(ppp::Code::configure_ack, "07 02", received, 3);
  EXPECT_EQ(link.take_ids(), Ids(2, FindingId::negotiation_ack_mismatch));
}

TEST_F(Negotiation, IsFollowedInEveryOrderInWhichATapMayRecordIt) {
  // Each direction's own order is kept. The received end has its first request refused.
  std::string order = "rrrsss";
  do {
    link = Observer();
    PerDirection<int> next;
    for (const char letter : order) {
      const Direction direction = letter == 's' ? sent : received;
      const int step = next[direction]++;
      if (direction == sent) {
        if (step == 0) lcp(ppp::Code::configure_request, "", sent, 7);
        if (step == 1) lcp(ppp::Code::configure_reject, "07 02", sent, 1);
        if (step == 2) lcp(ppp::Code::configure_ack, compact, sent, 2);
      } else {
        if (step == 0) lcp(ppp::Code::configure_request, "07 02", received, 1);
        if (step == 1) lcp(ppp::Code::configure_ack, "", received, 7);
        if (step == 2) lcp(ppp::Code::configure_request, compact, received, 2);
      }
    }
    EXPECT_TRUE(is_compact()) << order;
    EXPECT_EQ(link.take_ids(), Ids{}) << order;
  } while (std::ranges::next_permutation(order).found);
}

TEST_F(Negotiation, DataMayBeRecordedBeforeTheAckThatItsSenderHas) {
  lcp(ppp::Code::configure_request, compact, received);
  lcp(ppp::Code::configure_ack, compact, sent);
  lcp(ppp::Code::configure_request, "", sent);
  EXPECT_TRUE(is_compact());
  lcp(ppp::Code::configure_ack, "", received);
  link.frame(hex("1F 21 BB"));
  EXPECT_EQ(link.take_packets(), Packets{hex("0021 BB")});
  EXPECT_EQ(link.take_ids(), Ids{});
}

TEST_F(Negotiation, ATerminateRequestThatIsRecordedLateDoesNotEndWhatFollowedItsAck) {
  link.open_lcp();
  lcp(ppp::Code::terminate_ack, "", sent, 5);
  lcp(ppp::Code::configure_request, "", sent, 2);
  lcp(ppp::Code::configure_ack, compact, sent, 6);
  lcp(ppp::Code::terminate_request, "", received, 5);
  lcp(ppp::Code::configure_request, compact, received, 6);
  lcp(ppp::Code::configure_ack, "", received, 2);
  EXPECT_TRUE(is_compact());
  EXPECT_EQ(link.take_ids(), Ids{FindingId::negotiation_terminated});
}

TEST_F(Negotiation, AMethodThatIsNotDecodedIsNamedOnceInEachDirection) {
  for (const auto& [option, name] : std::map<std::string, std::string>{
           {"01 02", "Predictor"}, {"12 06 00000001", "MPPC"}, {"15 03 2C", "BSD"}}) {
    link.open_ccp(hex(option));
    for (const Direction direction : {sent, sent, received})
      link.compressed(hex("0000 1234"), direction);
    const Findings findings = link.take_findings();
    ASSERT_EQ(ids_of(findings), Ids(2, FindingId::compression_not_decoded)) << name;
    EXPECT_TRUE(mentions(findings[0].detail, name));
  }
}

TEST_F(Negotiation, CobsMayBeAskedForByANakButNotBargainedOver) {
  lcp(ppp::Code::configure_request, "");
  lcp(ppp::Code::configure_nak, "19 03 01", received);
  EXPECT_EQ(link.take_ids(), Ids{});
  lcp(ppp::Code::configure_request, "19 03 03");
  lcp(ppp::Code::configure_nak, "19 03 01", received);
  EXPECT_EQ(link.take_ids(), Ids{FindingId::negotiation_cobs_nak});
}

TEST_F(Negotiation, ANakMayPromptForCobsAndCrossTheRequestThatHasIt) {
  link.packet(control(ppp::protocol::lcp, ppp::Code::configure_request, {}, 1));
  link.packet(control(ppp::protocol::lcp, ppp::Code::configure_request, hex("19 03 01"), 2));
  link.packet(control(ppp::protocol::lcp, ppp::Code::configure_nak, hex("19 03 01"), 1), received);
  EXPECT_EQ(link.take_ids(), Ids{});
}

TEST_F(Negotiation, ReportsMalformedLcpOptions) {
  constexpr uint16_t protocol = ppp::protocol::lcp;
  EXPECT_EQ(request(protocol, "19 01"), Ids{FindingId::negotiation_malformed});
  EXPECT_EQ(request(protocol, "19 09 00"), Ids{FindingId::negotiation_malformed});
  EXPECT_EQ(request(protocol, "19 02"), Ids{FindingId::negotiation_bad_option_length});
  EXPECT_EQ(request(protocol, "1A 05 00 02 21"), Ids{FindingId::negotiation_bad_option_length});
  EXPECT_EQ(request(protocol, "19 03 04"), Ids{FindingId::negotiation_reserved_bits});
  EXPECT_EQ(request(protocol, "19 03 00 19 03 00"), Ids{FindingId::negotiation_duplicate_option});
  EXPECT_EQ(request(protocol, "11 04 05DC 1B 04 09 01"),
            Ids{FindingId::negotiation_bad_option_value});
  EXPECT_EQ(request(protocol, "1B 04 0F 01"), Ids{FindingId::negotiation_missing_mrru});
  EXPECT_EQ(request(protocol, "08 02 11 04 05DC 1B 04 0B 01"),
            Ids{FindingId::negotiation_acfc_with_compact});
  EXPECT_EQ(request(protocol, "12 02 11 04 05DC 1B 04 06 01"),
            Ids{FindingId::negotiation_short_sequence_conflict});
}

TEST_F(Negotiation, ReportsMalformedCcpOptions) {
  constexpr uint16_t protocol = ppp::protocol::ccp;
  EXPECT_EQ(request(protocol, "17 05 0001 03"), Ids{FindingId::negotiation_bad_option_length});
  EXPECT_EQ(request(protocol, "17 06 0001 04 00"), Ids{FindingId::negotiation_bad_option_value});
  EXPECT_EQ(request(protocol, "11 05 0002 04"), Ids{FindingId::negotiation_bad_option_value});
  EXPECT_EQ(request(protocol, "11 05 0001 83"), Ids{FindingId::negotiation_reserved_bits});
  EXPECT_EQ(request(protocol, "17 06 0001 00 00"), Ids{FindingId::dcp_draft_dialect});
  EXPECT_EQ(request(protocol, "12 06 00000001"), Ids{});
}

TEST(Tunnel, HalvesWithDifferentNumbersArePairedByTheirLcp) {
  const Preferences preferences;
  Bundles bundles(preferences);
  Tunnel tunnel(preferences, bundles, "Tunnel");
  RecordNumber record = 0;
  const auto give = [&](uint32_t number, Direction direction, ppp::Code code,
                        uint8_t magic) -> PppLink& {
    const Bytes packet =
        ppp::make_control_packet(code, 1, write_options(ppp::LcpOptions{.magic_number = magic}));
    const Arrival arrival{++record, 0, direction};
    PppLink& link = tunnel.session_for(number, ppp::protocol::lcp, packet, arrival).link;
    link.receive_information(ppp::protocol::lcp, packet, arrival);
    return link;
  };
  // Sent 1 goes with received 2, and sent 2 with received 1.
  for (const uint32_t number : {1, 2})
    give(number, sent, ppp::Code::configure_request, 10 + number);
  for (const uint32_t number : {1, 2})
    give(number, received, ppp::Code::configure_request, 20 + number);
  const PppLink& one = give(2, received, ppp::Code::configure_ack, 11);
  const PppLink& two = give(1, received, ppp::Code::configure_ack, 12);
  EXPECT_NE(&one, &two);
  EXPECT_EQ(&give(1, sent, ppp::Code::configure_ack, 22), &one);
  EXPECT_EQ(&give(2, sent, ppp::Code::configure_ack, 21), &two);
  EXPECT_TRUE(one.options().rules(sent).negotiated());
}

}  // namespace lowlink::test

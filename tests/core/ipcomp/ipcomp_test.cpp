#include <gtest/gtest.h>

#include "core/ipcomp/ipcomp_receiver.h"
#include "core/ipcomp/ipcomp_sender.h"
#include "tests/support/observer.h"

namespace lowlink::test {

TEST(Rfc3173, EachDatagramStandsAlone) {
  const Bytes payload(100, 'x');
  const Bytes datagram = ipcomp::send(17, payload).value();
  EXPECT_EQ(slice(datagram, 0, 4), hex("11 00 0003"));
  EXPECT_EQ(ipcomp::receive(datagram, {}).plaintext.value().octets, payload);
  EXPECT_EQ(ids_of(ipcomp::receive(hex("11 00 0003 C2 58 00"), {}).findings),
            Ids{FindingId::lzs_bad_offset});
}

TEST(Rfc3173, OtherAlgorithmsAreNotOurs) {
  EXPECT_FALSE(ipcomp::is_lzs(hex("11 00 0002 00")));
  EXPECT_FALSE(ipcomp::is_lzs(hex("00 00 03")));
}

TEST(Rfc3173, FlagsAreZeroAndNothingExpands) {
  EXPECT_FALSE(ipcomp::send(17, text("short")));
  const Bytes datagram =
      ipcomp::send(17, text("short"), lzs::Level::fast, {.compress = true, .header_flips = 1})
          .value();
  const compression::Result result = ipcomp::receive(datagram, {});
  EXPECT_EQ(ids_of(result.findings),
            (Ids{FindingId::ipcomp_reserved_flags, FindingId::ipcomp_expansion}));
  EXPECT_TRUE(result.deliverable());
}

}  // namespace lowlink::test

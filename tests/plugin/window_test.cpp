// Wireshark's real window, on a display of its own.

#include <gtest/gtest.h>

#include "tests/plugin/test_capture.h"
#include "tests/support/messages.h"

namespace lowlink::test {

class Window : public testing::Test {
 protected:
  std::string drive(const std::string& capture, const char* action, const char* argument) const {
    const Outcome outcome =
        run({"env", "HOME=" + home.path(""), "xvfb-run", "-a", "-s",
             "-screen 0 1200x750x24 -dpi 96", source_path("tests/plugin/drive-window"),
             binary_path("with-plugin"), capture, action, argument});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  ScratchDir home;
};

TEST_F(Window, DecodeAsOffersThePortOfAUdpPacket) {
  EXPECT_TRUE(
      mentions(drive(source_path("corpus/demo.pcapng"), "decode-as", "17"), "udp.port,49154,"));
}

TEST_F(Window, DecodeAsOffersThePortOfARecordsLastPacket) {
  Bytes record;
  for (const uint16_t port : {41001, 41002, 41003})
    append(record, stuffed(hex("FF03 0021") + ipv4(17, udp_segment(text("x"), sent, port, port))));
  TestCapture capture;
  capture.add(record);
  EXPECT_TRUE(mentions(drive(capture.path(), "decode-as", "1"), "udp.port,41003,"));
}

TEST_F(Window, ExportsWhatAFilterDisplaysWithAllThatItNeeds) {
  const std::string capture = case_path("mp-joined.pcap");
  drive(capture, "export", "http.file_data");
  const std::string exported = home.path("exported.pcap");
  EXPECT_EQ(field_values(exported, "http.file_data"), field_values(capture, "http.file_data"));
  // The last response is frame 56 of 58.
  EXPECT_EQ(frames_in(exported), 56U);
}

}  // namespace lowlink::test

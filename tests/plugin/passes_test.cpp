// Two passes, sharkd and Lua must all show what one pass of tshark does.

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/plugin/test_capture.h"
#include "tests/support/messages.h"

namespace lowlink::test {
namespace {

Bytes framed_ip(const Bytes& datagram) {
  return stuffed(hex("FF03 0021") + datagram);
}

Bytes web_segment(uint32_t sequence, const std::string& data) {
  return framed_ip(tcp(sent, sequence, 1, text(data), tcp_flags::ack, 80));
}

}  // namespace

TEST(Passes, FragmentsAndSegmentsThatShareRecords) {
  const std::string capture = case_path("mp-joined.pcap");
  const Values bodies = field_values(capture, "http.file_data");
  EXPECT_EQ(bodies.size(), 6U);
  expect_in_every_pass(capture, "http.file_data", bodies);
  for (const Arguments& output : {Arguments{}, Arguments{"-V"}, Arguments{"-Y", "http"}}) {
    std::string shown = run_tshark(Arguments{"-r", capture, "-2", "-P"} + output).out;
    size_t responses = 0;
    for (size_t at = 0; (at = shown.find("200 OK  (text/plain)", at)) != std::string::npos; ++at)
      ++responses;
    EXPECT_EQ(responses, 6U);
  }
}

TEST(Passes, TlsRecordsThatShareARecord) {
  const Arguments keys{"-o", "tls.keylog_file:" + case_path("tls.keylog")};
  const std::string capture = case_path("tls-joined.pcap");
  expect_in_every_pass(capture, "http.request.uri", {"/one", "/two", "/six"}, keys);
  EXPECT_EQ(field_values(capture, "lowlink.line.crowded_record", keys), Values{});
}

TEST(Passes, ANoteSaysWhereStockTcpCannotCope) {
  TestCapture capture;
  capture.add(web_segment(1, "a") + web_segment(2, "b"));
  capture.add(web_segment(3, "c") + web_segment(3, "c"));
  Bytes crowd;
  for (uint32_t i = 0; i < 200; ++i) append(crowd, web_segment(4 + i, "d"));
  capture.add(crowd);
  expect_in_every_pass(capture.path(), "frame.number", {"2", "3"},
                       {"-Y", "count(lowlink.line.crowded_record) == 1"});
}

TEST(Passes, ALuaPostdissectorThatAsksForAllFieldsChangesNothing) {
  for (const Arguments& passes : {Arguments{"-2", "-Y", "frame"}, Arguments{}}) {
    const Arguments arguments =
        Arguments{"-r", source_path("corpus/demo.pcapng"), "-x", "-P"} + passes;
    const std::string plain = run_tshark(arguments).out;
    EXPECT_TRUE(mentions(plain, "GET /log.txt"));
    EXPECT_EQ(
        run_tshark(arguments + Arguments{"-X", "lua_script:" + case_path("allfields.lua")}).out,
        plain);
  }
}

TEST(Passes, Sharkd) {
  const std::string capture = case_path("mp-joined.pcap");
  const auto request = [](const char* method, const nlohmann::json& parameters) {
    return nlohmann::json{{"jsonrpc", "2.0"}, {"id", 1}, {"method", method}, {"params", parameters}}
               .dump() +
           "\n";
  };
  const ScratchDir home;
  std::istringstream answers(
      run({"env", "HOME=" + home.path(""), binary_path("with-plugin"), "sharkd", "-"},
          request("load", {{"file", capture}}) + request("frames", {{"filter", "http.file_data"}}))
          .out);
  nlohmann::json answer;
  answers >> answer >> answer;
  Values frames;
  for (const auto& frame : answer["result"]) frames.push_back(frame["num"].dump());
  EXPECT_EQ(frames.size(), 6U);
  EXPECT_EQ(frames, field_values(capture, "frame.number", {"-Y", "http.file_data"}));
}

}  // namespace lowlink::test

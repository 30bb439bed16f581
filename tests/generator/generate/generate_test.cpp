// The commands generate, faults and verify, as a user runs them.

#include <gtest/gtest.h>

#include <filesystem>

#include "generator/faults/table.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"

namespace lowlink::test {
namespace {

namespace fs = std::filesystem;
using Values = std::vector<std::string>;

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

class Generate : public testing::Test {
 protected:
  static Outcome lowlink(Arguments arguments, const std::string& input = {}) {
    arguments.insert(arguments.begin(), binary_path("lowlink"));
    return run(arguments, input);
  }

  std::string generate(const std::string& scenario, const std::string& name, Arguments more = {}) {
    more.insert(more.begin(), {"generate", scenario, "-o", folder_.path(name)});
    const Outcome outcome = lowlink(more);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return folder_.path(name);
  }

  std::string scenario(const std::string& members) const {
    return folder_.write("s.json", R"({"version": 1, )" + members + "}");
  }

  void change_expectations(const std::string& from, const std::string& to) const {
    std::string text = read_file(folder_.path("c.expect.json"));
    folder_.write("c.expect.json", text.replace(text.find(from), from.size(), to));
  }

  // Verifies a capture with one bad LCB against its expectations with `from` changed to `to`.
  Outcome verify_changed(const std::string& from, const std::string& to) {
    const std::string capture =
        generate(source_path("corpus/dcp/malformed/bad-lcb.json"), "c.pcap");
    change_expectations(from, to);
    return lowlink({"verify", capture});
  }

  std::string unpack_released_corpus() const {
    run({"tar", "-xzf", source_path("tests/generator/generate/version1/corpus-0.1.0.tar.gz"), "-C",
         folder_.path("")});
    return folder_.path("corpus");
  }

  ScratchDir folder_;
  const std::string demo_ = source_path("corpus/demo.json");
};

TEST_F(Generate, TheDemoShowsReadableHttpBetweenVoice) {
  const std::string capture = generate(demo_, "demo.pcap");
  const Outcome shown = run_tshark({"-r", capture, "-Y", "http.response", "-V"});
  EXPECT_TRUE(has(shown.out, "HTTP/1.1 200 OK") && has(shown.out, "Line-based text data"))
      << shown.out;
  EXPECT_EQ(field_values(capture, "udp.dstport"), Values(10, "5004"));
  EXPECT_EQ(field_values(capture, "_ws.expert.message", {"-Y", "_ws.expert.severity >= warning"}),
            Values{});
}

TEST_F(Generate, StockDissectorsFindEveryChecksumGood) {
  const std::string capture = generate(scenario(R"("capture": {"link_type": "ppp-with-direction"},
      "flows": [{"size": 0, "size_to": 3}, {"type": "icmp", "size": 1, "size_to": 2},
                {"type": "tcp", "size": 7, "count": 3, "content": "random"}])"),
                                       "c.pcap");
  const Arguments checking{"-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE",
                           "-o", "tcp.check_checksum:TRUE"};
  EXPECT_EQ(field_values(capture, "ip.checksum.status", checking), Values(14, "1"));
  EXPECT_EQ(field_values(capture, "udp.checksum.status", checking), Values(4, "1"));
  EXPECT_EQ(field_values(capture, "icmp.checksum.status", checking), Values(2, "1"));
  EXPECT_EQ(field_values(capture, "tcp.checksum.status", checking), Values(8, "1"));
}

TEST_F(Generate, WritesRawOctetsOfOneDirection) {
  const std::string path = scenario(R"("link": {"protocol": "none"},
      "flows": [{"type": "raw", "hex": "11 22 00 33"},
                {"type": "raw", "hex": "", "direction": "received"}])");
  EXPECT_EQ(read_file(generate(path, "a.raw")), std::string("\0\3\x11\x22\2\x33\0", 7));
  EXPECT_TRUE(has(read_file(folder_.path("a.expect.json")), R"("frame": 1, "offset": 7)"));
  EXPECT_EQ(read_file(generate(path, "b.bin", {"--direction", "received"})),
            std::string("\0\1\0", 3));
}

TEST_F(Generate, PipesFromAndToStandardStreams) {
  const Outcome outcome = lowlink({"generate", "-", "-o", "-"}, read_file(demo_));
  EXPECT_EQ(outcome.out, read_file(source_path("corpus/demo.pcapng")));
  EXPECT_TRUE(has(outcome.err, "worst delay")) << outcome.err;
}

TEST_F(Generate, AFailureLeavesTheOldFilesAndNoOthers) {
  folder_.write("old.pcap", "old");
  folder_.write("old.expect.json", "old");
  // A scenario that cannot be read, and one that fails once it is under way.
  const std::string late = generate(
      scenario(
          R"("capture": {"link_type": "ppp"}, "flows": [{"size": 1, "size_to": 901, "size_step": 900}])"),
      "late.pcap", {"--no-expectations"});
  for (const char* members :
       {R"("flows": [{"sise": 1}])",
        R"("stack": {"ppp": {"mru": 500}}, "flows": [{"type": "capture", "file": "late.pcap"}])"}) {
    const Outcome outcome =
        lowlink({"generate", scenario(members), "-o", folder_.path("old.pcap")});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    EXPECT_EQ(read_file(folder_.path("old.pcap")) + read_file(folder_.path("old.expect.json")),
              "oldold");
    EXPECT_EQ(std::distance(fs::directory_iterator(folder_.path("")), {}), 4);
  }
}

TEST_F(Generate, AFullDiskIsAnError) {
  const Outcome outcome = lowlink({"generate", demo_, "-o", "/dev/full"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(has(outcome.err, "No space left on device")) << outcome.err;
}

TEST_F(Generate, NeverReplacesItsScenario) {
  const std::string path = scenario(R"("flows": [{}])");
  EXPECT_EQ(lowlink({"generate", path, "-o", path}).status, 2);
  EXPECT_TRUE(has(read_file(path), "flows"));
}

TEST_F(Generate, ACaseAloneIsTheSameAsInItsSweep) {
  const std::string path = source_path("corpus/cobs/conformant/crc.json");
  const std::string cases = generate(path, "cases", {"--sweep"});
  const std::string listed = lowlink({"faults", path}).out;
  EXPECT_TRUE(has(listed, "  2  line.bit_errors")) << listed;
  EXPECT_EQ(std::distance(fs::directory_iterator(cases), {}), 2 * std::ranges::count(listed, '\n'));
  EXPECT_EQ(read_file(generate(path, "alone.pcapng", {"--case", "2"})),
            read_file(cases + "/002-line.bit_errors.pcapng"));
}

TEST_F(Generate, AFaultIsAPacketComment) {
  EXPECT_EQ(field_values(source_path("corpus/dcp/malformed/bad-lcb.pcapng"), "frame.comment"),
            Values{"fault dcp.bad_lcb: The LCB is wrong"});
}

TEST_F(Generate, MemoryDoesNotGrowWithTheLength) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer needs more address space";
#endif
  const std::string path = scenario(R"("link": {"rate": 2000000},
      "stack": {"fragments": {"type": "compact"}, "compression": {"type": "lzs-dcp"}},
      "flows": [{"type": "tcp", "count": 100000, "interval_ms": 0},
                {"type": "voice", "class": 7, "count": 10000}])");
  const Outcome outcome = run({"prlimit", "--data=40000000", binary_path("lowlink"), "generate",
                               path, "-o", "/dev/null", "--expectations", "/dev/zero"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(Generate, FaultsListsTheTable) {
  const size_t count = faults::all_faults().size();
  EXPECT_EQ(std::ranges::count(lowlink({"faults"}).out, '\n'), count);
  const Outcome parsed =
      run({"python3", "-c", "import json, sys; print(len(json.load(sys.stdin)))"},
          lowlink({"faults", "--json"}).out);
  EXPECT_EQ(parsed.out, std::to_string(count) + "\n");
}

using Verify = Generate;

TEST_F(Verify, PassesTheWholeCorpus) {
  const Outcome outcome = lowlink({"verify", source_path("corpus")});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

TEST_F(Verify, FailsOnAWrongFinding) {
  const Outcome outcome =
      verify_changed(R"("findings": ["dcp.bad_lcb"])", R"("findings": ["hdlc.abort"])");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out,
            folder_.path("c.pcap") +
                ": frame 14: expected: finding hdlc.abort; actual: finding dcp.bad_lcb\n"
                "0 of 1 capture as expected\n");
}

TEST_F(Verify, FailsOnAnyOtherWrongExpectation) {
  const std::vector<std::array<std::string, 3>> changes{
      {R"("findings": ["dcp.bad_lcb"])", R"("findings": [])", "expected: no finding"},
      {R"("deliver")", R"("discard")", "discarded; actual: delivered"},
      {R"("discard")", R"("deliver")", "actual: not delivered"},
      {R"("length": 148)", R"("length": 149)", "actual: a packet (148 octets"},
      {R"("frame_count": )", R"("frame_count": 1)", "frames in all"},
      {R"("findings")", R"("finding")", "did you mean findings?"},
      {R"("frames")", R"("frames" 1)", "parse error at line"},
  };
  for (const auto& [from, to, told] : changes) {
    const Outcome outcome = verify_changed(from, to);
    EXPECT_EQ(outcome.status, 1) << to;
    EXPECT_TRUE(has(outcome.out, told)) << outcome.out;
  }
}

TEST_F(Verify, FailsWhereThereIsNothingToCheck) {
  EXPECT_EQ(lowlink({"verify", folder_.path("")}).status, 1);
  EXPECT_EQ(lowlink({"verify", generate(demo_, "c.pcap", {"--no-expectations"})}).status, 1);
}

TEST_F(Verify, SaysSoIfThePluginIsNotLoaded) {
  // A copy of the script finds no plugin beside it, and hides any that is installed.
  fs::copy(binary_path("lowlink"), folder_.path("lowlink"));
  fs::copy(binary_path("with-plugin"), folder_.path("with-plugin"));
  const Outcome outcome = run({"env", "HOME=" + folder_.path(""), folder_.path("lowlink"), "verify",
                               source_path("corpus/demo.pcapng")});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(has(outcome.err, "does not have the lowlink plugin loaded")) << outcome.err;
}

// The files in version1/ never change: whatever was released must go on working.

TEST_F(Generate, AScenarioOfVersion1GivesTheSameOctets) {
  const std::string frozen = source_path("tests/generator/generate/version1/scenario");
  EXPECT_TRUE(read_file(generate(frozen + ".json", "c.pcap")) == read_file(frozen + ".pcap"));
}

TEST_F(Verify, ReadsExpectationsOfVersion1) {
  const Outcome outcome = lowlink({"verify", source_path("tests/generator/generate/version1")});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

TEST_F(Verify, PassesTheReleasedCorpusAgainstItsReleasedExpectations) {
  const Outcome outcome = lowlink({"verify", unpack_released_corpus()});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "164 of 164 captures as expected\n");
}

TEST_F(Generate, TheReleasedCorpusGivesTheSameOctets) {
  size_t compared = 0;
  for (const auto& entry : fs::recursive_directory_iterator(unpack_released_corpus())) {
    if (entry.path().extension() != ".pcapng") continue;
    const std::string released = fs::path(entry.path()).replace_extension(".json");
    EXPECT_TRUE(read_file(generate(released, "c.pcapng")) == read_file(entry.path())) << released;
    ++compared;
  }
  EXPECT_EQ(compared, 164U);
}

TEST_F(Verify, AFindingNewerThanTheFileDoesNotCountAgainstIt) {
  const std::string capture =
      generate(source_path("corpus/vj/malformed/not-negotiated.json"), "c.pcap");
  change_expectations(R"("findings": ["vj.not_negotiated"])", R"("findings": [])");
  EXPECT_EQ(lowlink({"verify", capture}).status, 1);
  change_expectations(R"("findings_edition": 2,)", "");
  EXPECT_EQ(lowlink({"verify", capture}).status, 0);
}

TEST_F(Verify, AFindingThatHasBecomeANoteMustStillBeRaised) {
  const Outcome outcome = verify_changed(
      R"("findings": ["dcp.bad_lcb"])", R"("findings": ["dcp.bad_lcb", "line.direction_unknown"])");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(has(outcome.out, "expected: finding")) << outcome.out;
}

}  // namespace
}  // namespace lowlink::test

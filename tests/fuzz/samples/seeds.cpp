#include "tests/fuzz/samples/seeds.h"

#include "core/dcp/dcp_format.h"
#include "generator/examine/source.h"
#include "tests/fuzz/targets/session.h"
#include "tests/fuzz/targets/targets.h"

namespace lowlink::fuzz {
namespace {

using capture::LinkType;
using Records = std::vector<SampleRecord>;

uint8_t direction_flag(std::optional<Direction> direction) {
  return !direction ? undirected_flag : direction == Direction::sent ? 0 : received_flag;
}

template <class Receiver>
Bytes session_of(Receiver receiver, std::span<const SampleRecord> records, uint8_t flags = 0) {
  constexpr size_t enough = 2500;
  Bytes session = start_session(static_cast<uint8_t>(receiver));
  for (const SampleRecord& record : records) {
    if (session.size() > enough) break;
    append_record(session, flags | direction_flag(record.direction), record.octets);
  }
  return session;
}

// As captured, and again late and without direction, which sets inference to work.
template <class Receiver>
void add_sessions(std::vector<Bytes>& seeds, Receiver receiver, const Records& records) {
  if (records.empty()) return;
  seeds.push_back(session_of(receiver, records));
  seeds.push_back(
      session_of(receiver, std::span(records).subspan(records.size() / 2), undirected_flag));
}

// What follows the first `marker` near the start of each record that has one, less `skip` octets.
Records after(const Records& records, const Bytes& marker, size_t skip) {
  constexpr size_t header_reach = 16;
  Records rests;
  for (const auto& [direction, octets] : records) {
    const size_t at =
        std::search(octets.begin(), octets.end(), marker.begin(), marker.end()) - octets.begin();
    const size_t start = at + marker.size() + skip;
    if (at > header_reach || start > octets.size()) continue;
    rests.push_back({direction, to_bytes(ByteView(octets).subspan(start))});
  }
  return rests;
}

// A line's frames on channel 1, after the multiplexer's opening and before its close-down.
void add_channel(Seeds& seeds, const Sample& frames) {
  constexpr size_t enough = 600;
  constexpr uint8_t sabm = 0x3F, ua = 0x73, uih = 0xEF, frame_size = 15;
  std::vector<Bytes>& out = seeds["channels"];
  Bytes session = start_session(static_cast<uint8_t>(out.size()));
  for (const uint8_t address : {0x03, 0x07}) {
    append_record(session, 0, Bytes{address, sabm});
    append_record(session, received_flag, Bytes{address, ua});
  }
  for (const auto& [direction, octets] : frames.records) {
    if (session.size() > enough) break;
    Bytes record{0x07, uih, frame_size};
    append(record, octets);
    append_record(session, reframe_flag | second_link_flag | direction_flag(direction), record);
  }
  append_record(session, 0, Bytes{0x03, uih, frame_size, 0xC3, 0x01});
  append_record(session, loss_flag, Bytes{'A', 'T', '\r'});
  out.push_back(std::move(session));
}

// The corpus has no CHAP and no EAP.
Sample line_of_log(const std::filesystem::path& file) {
  std::vector<InputFile> inputs;
  inputs.emplace_back(file.string());
  examine::Source source(std::move(inputs), {});
  Sample sample{.dissector_name = "lowlink"};
  while (const examine::Record* record = source.next())
    sample.records.push_back({record->arrival.direction, to_bytes(record->octets)});
  return sample;
}

void add_line(Seeds& seeds, const Sample& sample) {
  const std::map<std::string, LineReceiver> receivers{{"lowlink", LineReceiver::octets},
                                                      {"lowlink.bits", LineReceiver::bits},
                                                      {"lowlink.cobs", LineReceiver::cobs},
                                                      {"lowlink.cobsr", LineReceiver::cobsr}};
  const auto found = receivers.find(sample.dissector_name);
  if (found == receivers.end()) return;
  add_sessions(seeds["lines"], found->second, sample.records);
  seeds["lines"].push_back(
      session_of(found->second, without_framing(sample).records, reframe_flag));
  if (found->second != LineReceiver::octets) return;
  const Sample frames = without_framing(sample);
  // A multiplexed line has no frames of its own.
  if (!frames.records.empty()) return add_channel(seeds, frames);
  seeds["channels"].push_back(session_of(ChannelReceiver::basic, sample.records, loss_flag));
}

void add_packets(Seeds& seeds, const Sample& frames) {
  constexpr uint8_t ipcomp_protocol = 108;
  constexpr size_t rest_of_ip_header = 10;
  constexpr std::array ppp_receivers{PacketReceiver::line_frames, PacketReceiver::stock_frames,
                                     PacketReceiver::tunnel};
  std::vector<Bytes>& out = seeds["packets"];
  if (frames.link_type == LinkType::frame_relay || frames.link_type == LinkType::atm_llc) {
    add_sessions(out, PacketReceiver::frame_relay, after(frames.records, {0x03, dcp::nlpid}, 0));
  } else if (frames.link_type != LinkType::upper_pdu) {
    add_sessions(out, ppp_receivers[out.size() / 2 % ppp_receivers.size()], frames.records);
    add_sessions(out, PacketReceiver::ipcomp,
                 after(frames.records, {ipcomp_protocol}, rest_of_ip_header));
  }
}

void add_with_header(std::vector<Bytes>& seeds, Bytes header, ByteView content) {
  append(header, content);
  seeds.push_back(std::move(header));
}

// Each stack with each choice of roles, long enough to open, and then a Configure-Request.
std::vector<Bytes> peer_seeds() {
  constexpr uint8_t exchange = 5;
  std::vector<Bytes> seeds{{peer_stack_count, 2, 0, 5, 6, 8, 1, 1, 0, 0, 1, 4, 5, 0xDC, 4, 3}};
  for (uint8_t stack = 0; stack < peer_stack_count; ++stack) {
    for (const uint8_t roles : {0, 1, 4, 10}) {
      add_with_header(seeds, {stack, roles}, Bytes(20, exchange));
      append(seeds.back(), Bytes{4, 8, 1, 1, 0, 0, 1, 4, 5, 0xDC, exchange, exchange});
    }
  }
  return seeds;
}

}  // namespace

Seeds make_seeds(const std::filesystem::path& source) {
  const std::filesystem::path corpus = source / "corpus";
  constexpr size_t small_capture = 1500;
  constexpr size_t small_log = 4000;
  Seeds seeds{{"peers", peer_seeds()}};
  for (const Sample& sample : read_samples(corpus)) {
    if (sample.records.empty()) continue;
    add_line(seeds, sample);
    add_packets(seeds, without_framing(sample));
    const uint8_t kernel = seeds["kernels"].size();
    add_with_header(seeds["kernels"], {kernel, kernel, kernel}, sample.records.back().octets);
  }
  for (const std::filesystem::path& file : files_under(corpus)) {
    const Bytes content = octets_in(file);
    if (file.extension() == ".json") {
      if (file.stem().extension() != ".expect") seeds["scenarios"].push_back(content);
    } else if (file.extension() == ".pcap" || file.extension() == ".pcapng") {
      const ByteView start = ByteView(content).first(std::min(content.size(), small_capture));
      add_with_header(seeds["logs"], {capture_reader, 0}, start);
    }
  }
  for (const std::filesystem::path& file : files_under(source / "tests/generator/examine/pppd")) {
    if (file.extension() == ".pppd") add_channel(seeds, without_framing(line_of_log(file)));
  }
  for (const std::filesystem::path& file : files_under(source / "tests/generator/import/samples")) {
    const Bytes content = octets_in(file);
    add_with_header(seeds["logs"], {0, 0},
                    ByteView(content).first(std::min(content.size(), small_log)));
  }
  return seeds;
}

}  // namespace lowlink::fuzz

#include "generator/cli/codec_options.h"

namespace lowlink::cli {
namespace {

constexpr auto summaries = std::to_array<Named<const char*>>({
    {"hdlc", "Octet-stuffed framing, with flags and FCS (RFC 1662)"},
    {"hdlc-bits", "Bit-stuffed framing, with flags and FCS (RFC 1662)"},
    {"ppp-cobs", "PPP/COBS, with flags and FCS"},
    {"cobs", "Zero-delimited COBS"},
    {"cobsr", "Zero-delimited COBS/R"},
    {"fse", "The FSE stuffing of a fragment's data (RFC 2687)"},
    {"lzs", "Bare LZS blocks (ANSI X3.241)"},
    {"lzs-dcp", "LZS-DCP packets, from the DCP header on (RFC 1967, FRF.9)"},
    {"stac", "Stac LZS packets, after the PPP protocol field (RFC 1974)"},
});

constexpr auto dialect_names = std::to_array<Named<dcp::Dialect>>({
    {"rfc1967", dcp::Dialect::rfc1967},
    {"draft", dcp::Dialect::draft},
    {"frf9", dcp::Dialect::frf9},
});

constexpr auto dcp_check_names = std::to_array<Named<dcp::CheckMode>>({
    {"none", dcp::CheckMode::none},
    {"lcb", dcp::CheckMode::lcb},
    {"sequence", dcp::CheckMode::sequence},
    {"sequence-and-lcb", dcp::CheckMode::sequence_and_lcb},
});

constexpr auto stac_check_names = std::to_array<Named<stac::CheckMode>>({
    {"none", stac::CheckMode::none},
    {"lcb", stac::CheckMode::lcb},
    {"crc", stac::CheckMode::crc},
    {"sequence", stac::CheckMode::sequence},
    {"extended", stac::CheckMode::extended},
});

Option histories_option() {
  return {.name = "--histories", .value = "N", .help = "The history count", .fallback = "1"};
}

uint16_t history_count(const Arguments& arguments) {
  return arguments.integer("--histories", 0, UINT16_MAX);
}

}  // namespace

Command codec_command(const std::string& name, const std::vector<Option>& options, Action run) {
  return {.name = name,
          .summary = find_in(summaries, name).value_or(""),
          .options = options,
          .run = std::move(run)};
}

std::vector<Option> dcp_options() {
  return {
      choice_option("--dialect", "DIALECT", "The specification", names_in(dialect_names),
                    "rfc1967"),
      histories_option(),
      choice_option("--check", "MODE", "The check mode", names_in(dcp_check_names),
                    "sequence-and-lcb"),
      {.name = "--process-uncompressed", .help = "Uncompressed packets enter the history"},
  };
}

dcp::Format dcp_format(const Arguments& arguments) {
  const dcp::Dialect dialect = arguments.choice("--dialect", dialect_names);
  const dcp::Parameters parameters{
      history_count(arguments), arguments.choice("--check", dcp_check_names),
      arguments.has("--process-uncompressed") ? dcp::ProcessMode::process_uncompressed
                                              : dcp::ProcessMode::none};
  return {dialect, parameters, dcp::history_field_size(dialect, parameters.history_count)};
}

std::vector<Option> stac_options() {
  return {histories_option(), choice_option("--check", "MODE", "The check mode",
                                            names_in(stac_check_names), "sequence")};
}

stac::Format stac_format(const Arguments& arguments) {
  return {history_count(arguments), arguments.choice("--check", stac_check_names)};
}

}  // namespace lowlink::cli

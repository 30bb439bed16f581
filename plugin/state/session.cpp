#include "plugin/state/session.h"

#include <fmt/core.h>

#include "plugin/fields.h"
#include "plugin/preferences.h"
#include "plugin/state/link_state.h"

namespace lowlink::plugin {
namespace {

std::unique_ptr<Session> session;

// A frame may call us many times, and not always in the same order: TCP's reassembly, for one,
// differs between passes. So results are filed under a digest of their octets.
uint32_t claim_key(ByteView octets, packet_info* pinfo) {
  constexpr size_t digested = 64;
  uint32_t key = fcs32(octets.first(std::min(octets.size(), digested))) + octets.size();
  while (p_get_proto_data(pinfo->pool, pinfo, proto::hdlc.id, key) != nullptr) ++key;
  p_add_proto_data(pinfo->pool, pinfo, proto::hdlc.id, key, pinfo);
  return key;
}

// An exception that escaped would abort Wireshark, so its text is returned in `failure`.
const Decoded* run_decoder(Decoder decoder, ByteView octets, size_t missing, tvbuff_t* tvb,
                           packet_info* pinfo, const void* data, proto_tree* tree,
                           const char*& failure) {
  try {
    Arrival arrival{pinfo->num, 0, std::nullopt, missing};
    arrival.time =
        static_cast<int64_t>(pinfo->abs_ts.secs % (int64_t{1} << 32)) * nanoseconds_per_second +
        pinfo->abs_ts.nsecs;
    std::optional<Decoded> decoded = decoder(*session, octets, arrival, tvb, pinfo, data);
    const bool only_pass = is_only_pass(pinfo, tree);
    session->chain_frame(pinfo, decoded ? &*decoded : nullptr, only_pass);
    if (!decoded) return nullptr;
    decoded->direction = arrival.direction;
    return &session->store(pinfo->num, only_pass).decoded.emplace_back(std::move(*decoded));
  } catch (const std::exception& error) {
    failure = wmem_strdup(pinfo->pool, error.what());
    return nullptr;
  }
}

}  // namespace

Link& Session::link(const LinkKey& key) {
  const auto [entry, is_new] = links_.try_emplace(key);
  Link& link = entry->second;
  if (is_new) {
    link.name = key.line != nullptr ? static_cast<const Link*>(key.line)->name
                                    : fmt::format("Interface {}", key.interface);
    if (key.line == nullptr && key.section > 0)
      link.name += fmt::format(" of section {}", key.section + 1);
    if (!key.place.empty()) link.name += ", " + key.place;
  }
  used_.push_back(&link);
  return link;
}

PppLink& Session::ppp(Link& link) {
  if (!link.ppp) link.ppp = std::make_unique<PppLink>(preferences_, bundles_);
  return *link.ppp;
}

Tunnel& Session::tunnel(Link& link) {
  if (!link.tunnel) link.tunnel = std::make_unique<Tunnel>(preferences_, bundles_);
  return *link.tunnel;
}

void Session::chain_frame(packet_info* pinfo, const Decoded* decoded, bool only_pass) {
  if (only_pass) return used_.clear();
  const LinkState shown = decoded != nullptr ? state_shown_by(*decoded) : LinkState::none;
  for (Link* link : used_) {
    // A bundle is known only inside its links, so all bundles count as one.
    link->in_bundle = link->in_bundle || shown == LinkState::of_bundle || preferences_.one_bundle ||
                      (link->ppp && link->ppp->options().rules(std::nullopt).mrru);
    link->has_state = link->has_state || link->in_bundle || link->tcp || shown != LinkState::none;
    link->frames.add(pinfo, link->has_state);
    if (link->in_bundle) bundled_frames_.add(pinfo, true);
  }
  used_.clear();
}

Session::Store& Session::store(RecordNumber frame, bool only_pass) {
  if (frame != this_frame_) {
    of_this_frame_.decoded.clear();
    of_this_frame_.proto_data.clear();
  }
  this_frame_ = frame;
  return only_pass ? of_this_frame_ : of_file_;
}

Session* current_session() {
  return session.get();
}

void register_session() {
  register_init_routine([] { session = std::make_unique<Session>(decoding_preferences()); });
  register_cleanup_routine([] { session.reset(); });
}

const Decoded* decode_once(Decoder decoder, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree,
                           const void* data, size_t trailer) {
  // What an ICMP error quotes has been on the link once already.
  if (!session || pinfo->flags.in_error_pkt) return nullptr;
  if (PINFO_FD_VISITED(pinfo)) renew_dependencies(pinfo);
  if (PINFO_FD_VISITED(pinfo) && pinfo->fd->pfd == nullptr) return nullptr;

  const size_t reported =
      tvb_reported_length(tvb) - std::min<size_t>(trailer, tvb_reported_length(tvb));
  const size_t captured = std::min<size_t>(tvb_captured_length(tvb), reported);
  const ByteView octets(captured > 0 ? tvb_get_ptr(tvb, 0, static_cast<int>(captured)) : nullptr,
                        captured);
  if (PINFO_FD_VISITED(pinfo)) {
    return static_cast<const Decoded*>(
        p_get_proto_data(wmem_file_scope(), pinfo, proto::lowlink.id, claim_key(octets, pinfo)));
  }

  const char* failure = nullptr;
  const Decoded* decoded =
      run_decoder(decoder, octets, reported - captured, tvb, pinfo, data, tree, failure);
  if (failure != nullptr) REPORT_DISSECTOR_BUG("lowlink: %s", failure);
  if (decoded != nullptr && !is_only_pass(pinfo, tree)) {
    p_add_proto_data(wmem_file_scope(), pinfo, proto::lowlink.id, claim_key(octets, pinfo),
                     const_cast<Decoded*>(decoded));
  }
  return decoded;
}

}  // namespace lowlink::plugin

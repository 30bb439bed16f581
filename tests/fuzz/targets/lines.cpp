#include "core/cobs/ppp_cobs.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/line/bit_line.h"
#include "core/line/octet_line.h"
#include "tests/fuzz/targets/promises.h"
#include "tests/fuzz/targets/session.h"
#include "tests/fuzz/targets/targets.h"

namespace lowlink::fuzz {
namespace {

// A fuzzer seldom hits on a good FCS, so it may leave the framing to this.
Bytes framed(const SessionRecord& record, LineReceiver receiver) {
  Bytes frame = record.octets;
  append_fcs(frame, FcsWidth::fcs16);
  Bytes line;
  if (receiver == LineReceiver::bits) {
    hdlc::BitStuffer stuffer;
    stuffer.flag();
    stuffer.data(frame);
    stuffer.flag();
    stuffer.ones(24);
    stuffer.take(line);
    return line;
  }
  line.push_back(hdlc::flag);
  if (record.has(second_link_flag)) {
    cobs::encode_ppp(frame, true, line);
  } else {
    hdlc::stuff_octets(frame, hdlc::default_accm, line);
  }
  line.push_back(hdlc::flag);
  return line;
}

template <class Line>
void feed(Session& session, Line line) {
  while (const SessionRecord* const record = session.next()) {
    const Bytes octets = record->has(reframe_flag)
                             ? framed(*record, session.receiver<LineReceiver>())
                             : record->octets;
    check(line.receive(octets, record->arrival), octets.size());
  }
}

}  // namespace

void lines(ByteView input) {
  Session session(input);
  const Preferences& preferences = session.preferences();
  Bundles bundles(preferences);
  PppLink link(preferences, bundles);
  switch (session.receiver<LineReceiver>()) {
    case LineReceiver::octets: return feed(session, line::OctetLine(preferences, link));
    case LineReceiver::bits: return feed(session, line::BitLine(preferences, link));
    case LineReceiver::cobs:
      return feed(session, line::CobsLine(cobs::Variant::classic, preferences.cobs_crc));
    default: return feed(session, line::CobsLine(cobs::Variant::reduced, preferences.cobs_crc));
  }
}

}  // namespace lowlink::fuzz

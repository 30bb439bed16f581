#pragma once

// RFC 1990's bundle: what the links to one peer share. A link without multilink is a bundle of one.

#include <set>

#include "core/compression/channel.h"
#include "core/link/header_compression.h"
#include "core/link/two_way_reassembler.h"

namespace lowlink {

struct Bundle {
  explicit Bundle(const Preferences& preferences)
      : ccp(compression::Channel::Carrier::ppp, preferences) {}

  void restart_fragments(bool from_start) {
    compact = {fragments::compact_vocabulary, from_start};
    multilink = {fragments::multilink_vocabulary, from_start};
  }

  TwoWayReassembler compact{fragments::compact_vocabulary, false};
  TwoWayReassembler multilink{fragments::multilink_vocabulary, false};
  compression::Channel ccp;
  HeaderCompression headers;
  std::set<fragments::Member> members;
  bool has_ncp = false;
};

// The bundles of one capture, so that a link can find the one that it belongs to.
class Bundles {
 public:
  using Discriminators = PerDirection<Bytes>;

  explicit Bundles(const Preferences& preferences) : preferences_(&preferences) {}

  fragments::Member new_member() { return next_member_++; }

  // A new bundle, or the capture's only one if the user says so.
  std::shared_ptr<Bundle> create();

  // The bundle between these two endpoints, if it has a member.
  std::shared_ptr<Bundle> find(const Discriminators& endpoints) const;
  void publish(const Discriminators& endpoints, const std::shared_ptr<Bundle>& bundle);

  // Without discriminators, nothing on the wire says which links are one bundle, and a capture may
  // well hold unrelated ones. This finds the bundle that a link's early fragment continues.
  std::shared_ptr<Bundle> find_continued(const Bundle& own, bool compact, Direction direction,
                                         const fragments::Fragment& fragment) const;

 private:
  const Preferences* preferences_;
  fragments::Member next_member_ = 0;
  std::shared_ptr<Bundle> only_;
  std::map<std::pair<Bytes, Bytes>, std::weak_ptr<Bundle>> named_;
  std::vector<std::weak_ptr<Bundle>> anonymous_;
};

}  // namespace lowlink

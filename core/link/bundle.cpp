#include "core/link/bundle.h"

namespace lowlink {
namespace {

constexpr size_t max_anonymous = 16;  // the latest; it bounds the search
constexpr uint32_t max_overtaken = 8;

}  // namespace

std::shared_ptr<Bundle> Bundles::create() {
  if (only_) return only_;
  auto bundle = std::make_shared<Bundle>(*preferences_);
  if (preferences_->one_bundle) only_ = bundle;
  return bundle;
}

std::shared_ptr<Bundle> Bundles::find(const Discriminators& endpoints) const {
  const auto found = named_.find({endpoints.sent, endpoints.received});
  return found == named_.end() ? nullptr : found->second.lock();
}

void Bundles::publish(const Discriminators& endpoints, const std::shared_ptr<Bundle>& bundle) {
  if (endpoints != Discriminators{}) {
    named_[{endpoints.sent, endpoints.received}] = bundle;
    return;
  }
  if (anonymous_.size() == max_anonymous) anonymous_.erase(anonymous_.begin());
  anonymous_.push_back(bundle);
}

std::shared_ptr<Bundle> Bundles::find_continued(const Bundle& own, bool compact,
                                                Direction direction,
                                                const fragments::Fragment& fragment) const {
  if ((compact ? own.compact : own.multilink).side(direction).has_seen(fragment.class_number)) {
    return nullptr;  // the link has been counting this class alone
  }
  for (const std::weak_ptr<Bundle>& entry : anonymous_) {
    std::shared_ptr<Bundle> bundle = entry.lock();
    if (!bundle || bundle.get() == &own) continue;
    // A bundle opens IPCP once, though its packets may take any link.
    if (own.headers.is_ipcp_open() && bundle->headers.is_ipcp_open()) continue;
    const auto& side = (compact ? bundle->compact : bundle->multilink).side(direction);
    const bool counts_anew = fragment.sequence == 0 && fragment.sequence_width > 0;
    // A link that joins a bundle negotiates no NCP, and goes on with the bundle's numbers.
    if (!own.has_ncp && bundle->has_ncp && !(counts_anew && side.has_seen(fragment.class_number))) {
      return bundle;
    }
    const bool wide = fragment.sequence_width > 3;
    const uint32_t tolerance = own.has_ncp ? 0 : max_overtaken;
    if (wide && !counts_anew && side.distance(fragment).value_or(0) <= tolerance) return bundle;
  }
  return nullptr;
}

}  // namespace lowlink

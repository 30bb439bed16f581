#include "generator/live/negotiate/ip_policies.h"

#include <utility>

#include "core/base/byte_reader.h"
#include "core/ppp/ncp_options.h"

namespace lowlink::live {
namespace {

using ppp::Verdict;
namespace ipcp_option = ppp::ipcp_option;

constexpr size_t ipv4_address_size = 4;
constexpr size_t identifier_size = 8;

Bytes octets_of_address(uint32_t address) {
  Bytes octets;
  append_big_endian(octets, address, ipv4_address_size);
  return octets;
}

Bytes ip_address_option(uint32_t address) {
  return option_of(ipcp_option::address, octets_of_address(address));
}

std::optional<uint32_t> address_in(const std::vector<ppp::Option>& options) {
  const ppp::Option* option = find_option(options, ipcp_option::address);
  if (option == nullptr || option->value.size() != ipv4_address_size) return std::nullopt;
  return ByteReader(option->value).u32();
}

// A scenario's address for that end, unless the other end has taken it.
uint32_t usual_address(Direction end, std::optional<uint32_t> taken) {
  const uint32_t address = traffic::address_of(end);
  return address == taken ? traffic::address_of(opposite(end)) : address;
}

Direction own_end(const Wishes& wishes) {
  return wishes.is_far_end ? Direction::received : Direction::sent;
}

// RFC 1332 section 4.1, and not the shorter form of RFC 1172, which this end would not send back.
std::optional<vj::Parameters> vj_in(const std::vector<ppp::Option>& options) {
  const auto parameters = vj::read_parameters(options);
  const ppp::Option* option = find_option(options, ipcp_option::compression);
  if (!parameters || option == nullptr) return std::nullopt;
  const Bytes usual = vj::write_option(*parameters);
  return usual == option_of(option->type, option->value) ? parameters : std::nullopt;
}

bool is_identifier(const ppp::Option& option) {
  return option.type == ppp::ipv6cp_option::interface_identifier &&
         option.value.size() == identifier_size;
}

bool is_zero(ByteView octets) {
  return std::ranges::all_of(octets, [](uint8_t octet) { return octet == 0; });
}

// RFC 5072 section 5.
Bytes link_local_address(ByteView identifier) {
  Bytes address{0xFE, 0x80, 0, 0, 0, 0, 0, 0};
  append(address, identifier);
  return address;
}

}  // namespace

traffic::Addresses fixed_addresses(const Wishes& wishes) {
  const uint32_t local = wishes.local_ip.value_or(usual_address(own_end(wishes), wishes.peer_ip));
  const uint32_t peer = wishes.peer_ip.value_or(usual_address(opposite(own_end(wishes)), local));
  return {octets_of_address(local), octets_of_address(peer)};
}

Bytes IpcpPolicy::wished(Direction direction) const {
  return wishes_.setting(direction).header_option();
}

void IpcpPolicy::start_over() {
  const scenario::Setting incoming = wishes_.setting(Direction::received);
  vj_ = incoming.has_vj() ? std::optional(incoming.vj_parameters()) : std::nullopt;
  address_ = wishes_.local_ip.value_or(0);
  has_picked_address_ = has_followed_ = false;
  name_servers_.clear();
}

Bytes IpcpPolicy::asking() const {
  Bytes options = vj_ ? vj::write_option(*vj_) : Bytes{};
  append(options, ip_address_option(address_));
  for (const auto& [type, address] : name_servers_) ppp::append_option(options, type, address);
  return options;
}

Bytes IpcpPolicy::to_prompt() const {
  Bytes options = wished(Direction::sent);
  if (wishes_.peer_ip) append(options, ip_address_option(*wishes_.peer_ip));
  return options;
}

void IpcpPolicy::follow(const Options& options) {
  if (wishes_.adapts && !std::exchange(has_followed_, true)) vj_ = vj_in(options);
  // A device that asks for an address has none to give.
  if (address_ == 0 && address_in(options) == 0) {
    address_ = usual_address(own_end(wishes_), wishes_.peer_ip);
    has_picked_address_ = true;
  }
}

void IpcpPolicy::take_nak(const Options& options) {
  if (const uint32_t given = address_in(options).value_or(0); given != 0) address_ = given;
  if (const auto parameters = vj_in(options)) {
    vj_ = parameters;
  } else if (find_option(options, ipcp_option::compression) != nullptr) {
    vj_.reset();
  }
  // RFC 1877. Some modems give no address until they are asked for name servers too.
  for (const ppp::Option& option : options) {
    if (option.type >= ipcp_option::first_name_server &&
        option.type <= ipcp_option::last_name_server && option.value.size() == ipv4_address_size) {
      name_servers_[option.type] = to_bytes(option.value);
    }
  }
}

Verdict IpcpPolicy::judge(const ppp::Option& option, const Options& request) {
  if (find_option(request, option.type) != &option) return Verdict::reject();
  if (const auto address = address_in({option})) return judge_address(*address);
  const Bytes preferred = wished(Direction::sent);
  if (!vj_in({option}) || (preferred.empty() && !wishes_.adapts)) return Verdict::reject();
  const bool differs = !preferred.empty() && preferred != option_of(option.type, option.value);
  return differs && may_prefer() ? Verdict::nak(preferred) : Verdict{};
}

// RFC 1332 section 3.3.
Verdict IpcpPolicy::judge_address(uint32_t offered) const {
  const bool is_taken = offered == address_ && !(has_picked_address_ && gives_way);
  const bool is_unwanted = offered != wishes_.peer_ip.value_or(offered) && may_prefer();
  if (offered != 0 && !is_taken && !is_unwanted) return {};
  return Verdict::nak(ip_address_option(address_for_device()));
}

uint32_t IpcpPolicy::address_for_device() const {
  return wishes_.peer_ip.value_or(usual_address(opposite(own_end(wishes_)), address_));
}

std::vector<std::string> IpcpPolicy::warnings(const Options& of_device) const {
  const auto text = [](uint32_t address) {
    return traffic::address_text(octets_of_address(address));
  };
  const std::optional<uint32_t> device = address_in(of_device);
  std::vector<std::string> warnings;
  if (wishes_.local_ip && address_ != wishes_.local_ip) {
    warnings.push_back("the device refused the local address " + text(*wishes_.local_ip));
  }
  if (address_ == 0) warnings.emplace_back("the device gave no address; --local-ip names one");
  if (wishes_.peer_ip && device && device != wishes_.peer_ip) {
    warnings.push_back("the device refused the address " + text(*wishes_.peer_ip) + " for itself");
  }
  if (!wishes_.peer_ip && !device && !wishes_.adapts) {
    warnings.emplace_back("the device named no address of its own; --peer-ip says where flows go");
  }
  return warnings;
}

traffic::Addresses IpcpPolicy::addresses(const Options& of_device) const {
  const uint32_t device = address_in(of_device).value_or(address_for_device());
  const uint32_t own = address_ != 0 ? address_ : usual_address(own_end(wishes_), device);
  return {octets_of_address(own), octets_of_address(device)};
}

// RFC 5072 section 4.1: the "u" bit of a random identifier is clear, and it is not zero.
Bytes Ipv6cpPolicy::new_identifier() const {
  Bytes identifier = wishes_.random_octets(identifier_size);
  identifier.front() &= ~0x02;
  identifier.back() |= 0x01;
  return identifier;
}

void Ipv6cpPolicy::start_over() {
  identifier_ = new_identifier();
}

Bytes Ipv6cpPolicy::asking() const {
  return option_of(ppp::ipv6cp_option::interface_identifier, identifier_);
}

void Ipv6cpPolicy::take_nak(const Options& options) {
  const auto given = std::ranges::find_if(options, is_identifier);
  if (given != options.end() && !is_zero(given->value)) identifier_ = to_bytes(given->value);
}

Verdict Ipv6cpPolicy::judge(const ppp::Option& option, const Options& /*request*/) {
  if (!is_identifier(option)) return Verdict::reject();
  if (!is_zero(option.value) && !std::ranges::equal(option.value, identifier_)) return {};
  return Verdict::nak(option_of(option.type, new_identifier()));
}

std::optional<traffic::Addresses> Ipv6cpPolicy::addresses(const Options& of_device) const {
  const auto named = std::ranges::find_if(of_device, is_identifier);
  if (named == of_device.end()) return std::nullopt;
  return traffic::Addresses{link_local_address(identifier_), link_local_address(named->value)};
}

}  // namespace lowlink::live

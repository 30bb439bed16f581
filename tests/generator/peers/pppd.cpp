#include "tests/generator/peers/pppd.h"

#include <fmt/format.h>

#include "tests/generator/cli/lowlink_program.h"

namespace lowlink::test {

Pppd::Pppd(const std::string& options, const std::string& secrets)
    : guest_(Guest::with_free_line()), line_(guest_->take_line()) {
  guest_->shared().write("secrets", secrets + '\n');
  run(fmt::format(
      ": >{0}/log; umask 077; tee /etc/ppp/pap-secrets /etc/ppp/chap-secrets <{0}/secrets",
      Guest::folder));
  // With debug given twice, it logs LCP's echoes too.
  run(fmt::format("pppd {} 115200 local nodetach debug debug {} >{}/log 2>&1 &", line_.device,
                  options, Guest::folder));
  // "Connect: ppp0 <--> DEVICE", or with multilink "Starting negotiation on DEVICE".
  await_log(line_.device + '\n');
}

// Asked politely, it would wait for an answer from a far end that has gone.
Pppd::~Pppd() {
  EXPECT_NO_THROW(run("kill -KILL $!; wait; rm -f /run/ppp*"));
}

std::string Pppd::log() const {
  return read_file(guest_->shared().path("log"));
}

void Pppd::await_log(const std::string& text) const {
  if (!eventually([&] { return log().find(text) != std::string::npos; })) {
    throw std::runtime_error("waited for '" + text + "', but pppd logged:\n" + log());
  }
}

}  // namespace lowlink::test

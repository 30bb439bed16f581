#pragma once

#include <functional>
#include <memory>
#include <stdexcept>

#include "tests/bench/workload.h"

namespace lowlink::bench {

// Works through all packets once, and returns the number of octets that came out.
using Pass = std::function<size_t()>;

struct Job {
  std::string name;
  // Does whatever is not to be timed. The packets outlive the pass.
  std::function<Pass(const Packets&)> prepare;
};

std::vector<Job> lowlink_jobs();
std::vector<Job> peer_jobs();

// `code` appends its output for one packet to a buffer, which is emptied and used again.
template <class Code>
Pass pass_over(const Packets& packets, Code code) {
  return [&packets, code, out = Bytes()]() mutable {
    size_t total = 0;
    for (const Bytes& packet : packets) {
      out.clear();
      code(packet, out);
      total += out.size();
    }
    return total;
  };
}

template <class Encode>
Job encoding_job(const std::string& name, Encode encode) {
  return {name, [=](const Packets& packets) { return pass_over(packets, encode); }};
}

// Throws unless `decode` undoes `encode`.
template <class Encode, class Decode>
Job decoding_job(const std::string& name, Encode encode, Decode decode) {
  return {name, [=](const Packets& packets) -> Pass {
            auto encoder = encode;
            auto decoder = decode;
            const auto encoded = std::make_shared<Packets>();
            for (const Bytes& packet : packets) {
              encoder(packet, encoded->emplace_back());
              encoded->back().shrink_to_fit();
              Bytes decoded;
              decoder(encoded->back(), decoded);
              if (decoded != packet) throw std::runtime_error(name + " gave a wrong packet");
            }
            return [encoded, pass = pass_over(*encoded, decode)] { return pass(); };
          }};
}

}  // namespace lowlink::bench

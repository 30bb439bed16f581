#pragma once

#include "generator/traffic/random.h"
#include "generator/traffic/source.h"

namespace lowlink::traffic {

// One connection: the handshake, HTTP's request, the data, and the close. The end that receives the
// data is the client. Nothing is retransmitted, and no window holds the server back.
std::unique_ptr<Source> make_tcp_source(const scenario::Flow& flow, uint16_t client_port,
                                        Random random);

}  // namespace lowlink::traffic

#pragma once

#include "plugin/show/tree.h"

namespace lowlink::plugin {

// For a packet that stock dissectors have just read. Adds line.crowded_record, once a record, if
// they cannot keep it apart from the record's earlier packets.
void note_crowding(const Canvas& packet);

}  // namespace lowlink::plugin

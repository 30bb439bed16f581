#pragma once

// What the plugin relies on when it shows a receiver's result: above all, that each range lies
// within the octets that it speaks of.

#include "core/line/frame.h"
#include "core/line/framed_line.h"

namespace lowlink::fuzz {

// `size` is that of the input, with whatever the capture left out.
void check(const line::Record& record, size_t size);
void check(const line::FramedRecord& record, size_t size);
void check(const FrameContent& content, size_t size);
void check(const Information& information, size_t size);
void check(const compression::Result& result, size_t size);

}  // namespace lowlink::fuzz

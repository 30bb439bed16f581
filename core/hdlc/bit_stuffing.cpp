#include "core/hdlc/bit_stuffing.h"

#include "core/base/limits.h"

namespace lowlink::hdlc {
namespace {

constexpr uint32_t flag_bits = 0x7E;
constexpr unsigned most_data_ones = 5;
constexpr unsigned flag_ones = 6;
constexpr unsigned abort_ones = 7;
constexpr unsigned mark_idle_ones = 15;
constexpr size_t most_octets = max_frame + 4;

}  // namespace

void BitStuffer::flag() {
  raw_bits(flag_bits, 8);
}

void BitStuffer::shared_zero_flag() {
  raw_bits(flag_bits >> 1, 7);
}

void BitStuffer::data(ByteView octets) {
  for (const uint8_t octet : octets) {
    for (unsigned i = 0; i < 8; ++i) {
      const unsigned bit = octet >> i & 1;
      put(bit, 1);
      ones_ = bit != 0 ? ones_ + 1 : 0;
      if (ones_ == most_data_ones) raw_bits(0, 1);
    }
  }
}

void BitStuffer::raw_bits(uint32_t value, unsigned count) {
  if (count == 0) return;
  put(value & (~uint32_t{0} >> (32 - count)), count);
  ones_ = 0;
}

void BitStuffer::ones(size_t count) {
  for (; count > 32; count -= 32) raw_bits(~uint32_t{0}, 32);
  raw_bits(~uint32_t{0}, count);
}

void BitStuffer::take(Bytes& out) {
  append(out, octets_);
  octets_.clear();
}

void BitStuffer::put(uint32_t value, unsigned count) {
  bits_ |= uint64_t{value} << bit_count_;
  for (bit_count_ += count; bit_count_ >= 8; bit_count_ -= 8, bits_ >>= 8) octets_.push_back(bits_);
}

void BitUnstuffer::feed(ByteView line, std::vector<BitFrame>& frames) {
  for (const uint8_t octet : line) {
    for (unsigned i = 0; i < 8; ++i) {
      ++position_;
      (octet >> i & 1) != 0 ? take_one(frames) : take_zero(frames);
    }
  }
}

bool BitUnstuffer::in_frame() const {
  if (state_ != State::frame) return false;
  const unsigned held = (zero_ == Zero::data ? 1 : 0) + ones_;
  return !frame_.octets.empty() || (frame_.spare_bits > 0 && frame_.spare_bits + held >= 8);
}

void BitUnstuffer::take_one(std::vector<BitFrame>& frames) {
  if (ones_ < mark_idle_ones) ++ones_;
  if (ones_ != abort_ones) return;
  if (state_ != State::frame) {
    state_ = State::hunting;
  } else if (frame_.octets.empty() && frame_.spare_bits == 0) {
    state_ = State::idle;
  } else {
    if (zero_ == Zero::data) keep(0, 1);
    finish(BitFrame::Ending::abort, frames);
  }
}

void BitUnstuffer::take_zero(std::vector<BitFrame>& frames) {
  if (ones_ == flag_ones) return take_flag(frames);
  if (state_ == State::frame) {
    if (zero_ == Zero::data) keep(0, 1);
    keep((1U << ones_) - 1, ones_);
    if (frame_.octets.size() > most_octets) finish(BitFrame::Ending::too_long, frames);
  } else {
    const bool short_idle = state_ == State::idle && ones_ < mark_idle_ones;
    state_ = short_idle ? State::after_short_idle : State::hunting;
  }
  zero_ = ones_ == most_data_ones ? Zero::inserted : Zero::data;
  ones_ = 0;
}

void BitUnstuffer::take_flag(std::vector<BitFrame>& frames) {
  if (state_ == State::after_short_idle) {
    finish(BitFrame::Ending::short_idle, frames);
  } else if (!frame_.octets.empty() || frame_.spare_bits > 0) {
    finish(BitFrame::Ending::flag, frames);
  }
  frame_.first_bit = position_;
  frame_.shared_zero = zero_ == Zero::flag_end;
  state_ = State::frame;
  zero_ = Zero::flag_end;
  ones_ = 0;
}

void BitUnstuffer::keep(uint32_t value, unsigned count) {
  spare_ |= value << frame_.spare_bits;
  frame_.spare_bits += count;
  if (frame_.spare_bits < 8) return;
  frame_.octets.push_back(spare_);
  spare_ >>= 8;
  frame_.spare_bits -= 8;
}

void BitUnstuffer::finish(BitFrame::Ending ending, std::vector<BitFrame>& frames) {
  frame_.ending = ending;
  frame_.end_bit = position_;
  frames.push_back(std::move(frame_));
  frame_ = {.first_bit = position_};
  spare_ = 0;
  state_ = State::hunting;
}

}  // namespace lowlink::hdlc

// Answers a real driver as a USB serial chip would, and tells what the chip's pins did.
//
// usage: lowlink_chip ftdi|ch340|acm FUNCTIONFS_FOLDER BUFFER_SIZE WIRE_FILE
//
// SIGUSR1 toggles CTS. SIGUSR2 has an FTDI receive octets with errors. After SIGTERM, the chip
// sends what it still holds, writes all that left it to WIRE_FILE, and prints its report as shell
// variables.

#include <unistd.h>

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <map>
#include <mutex>
#include <thread>

#include "tests/drivers/gadget.h"

namespace lowlink::test {
namespace {

double seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// A UART with 10 bits an octet, behind a buffer.
struct Uart {
  double baud = 9600;
  bool dtr = false, rts = false, cts = true, obeys_cts = false;
  std::vector<uint8_t> taken;
  size_t sent = 0;
  std::map<long, size_t> sent_at;  // by baud rate
  std::string bauds, lines, latencies;
  double clock = 0;  // up to which the line is accounted for
  double opened = 0, first_octet = 0, last_octet = 0;

  size_t held() const { return taken.size() - sent; }
  bool is_paused() const { return obeys_cts && !cts; }

  // Call it before any change.
  void advance() {
    const double now = seconds();
    for (; held() > 0 && !is_paused() && clock + 10 / baud <= now; ++sent) {
      if (sent == 0) first_octet = clock;
      last_octet = clock += 10 / baud;
      ++sent_at[std::lround(baud)];
    }
    if (held() == 0 || is_paused()) clock = now;
  }

  void set_baud(double rate) {
    if (rate != baud) bauds += ' ' + std::to_string(std::lround(rate));
    baud = rate;
  }

  void set_lines(bool new_dtr, bool new_rts) {
    if (new_dtr == dtr && new_rts == rts) return;
    if (opened == 0) opened = seconds();
    dtr = new_dtr;
    rts = new_rts;
    lines += dtr && rts ? " both" : dtr ? " DTR" : rts ? " RTS" : " none";
  }

  void report(const char* wire_file) const {
    if (FILE* wire = fopen(wire_file, "wb")) {
      fwrite(taken.data(), 1, sent, wire);
      fclose(wire);
    }
    printf("sent=%zu held=%zu bauds='%s ' lines='%s ' latencies='%s '\n", sent, held(),
           bauds.c_str(), lines.c_str(), latencies.c_str());
    printf("quiet_ms=%.0f sending_ms=%.0f\n", 1000 * (first_octet - opened),
           1000 * (last_octet - first_octet));
    for (const auto& [rate, count] : sent_at) printf("sent_at_%ld=%zu\n", rate, count);
    fflush(stdout);
  }
};

// An FT232R.
void as_ftdi(Uart& uart, const usb_ctrlrequest& request, std::vector<uint8_t>& data) {
  enum { modem_control = 1, flow_control, baud_rate, status = 5, set_latency = 9, get_latency };
  const unsigned value = request.wValue, index = request.wIndex;
  if (request.bRequest == modem_control) {
    uart.set_lines((value & 0x100) != 0 ? (value & 1) != 0 : uart.dtr,
                   (value & 0x200) != 0 ? (value & 2) != 0 : uart.rts);
  } else if (request.bRequest == flow_control) {
    uart.obeys_cts = (index & 0x100) != 0;
  } else if (request.bRequest == baud_rate) {
    constexpr std::array eighths{0, 4, 2, 1, 3, 5, 6, 7};
    const double divisor = (value & 0x3FFF) + eighths.at(value >> 14 | (index & 1) << 2) / 8.0;
    uart.set_baud(3e6 / (divisor == 0 ? 1 : divisor == 1 ? 1.5 : divisor));
  } else if (request.bRequest == status) {
    data = {0x01, static_cast<uint8_t>(uart.held() == 0 ? 0x60 : 0)};
  } else if (request.bRequest == set_latency) {
    uart.latencies += ' ' + std::to_string(value);
  } else if (request.bRequest == get_latency) {
    data = {16};
  }
}

void as_ch340(Uart& uart, const usb_ctrlrequest& request, std::vector<uint8_t>& data) {
  enum { version = 0x5F, write_registers = 0x9A, modem_control = 0xA4, baud_registers = 0x1312 };
  const unsigned value = request.wValue, index = request.wIndex;
  if (request.bRequest == version) {
    data = {0x31, 0};
  } else if (request.bRequest == modem_control) {
    uart.set_lines((value & 0x20) == 0, (value & 0x40) == 0);
  } else if (request.bRequest == write_registers && value == baud_registers) {
    const double clock = 48e6 / 4096 * std::pow(8, index & 3) * ((index & 4) != 0 ? 2 : 1);
    uart.set_baud(clock / (256 - (index >> 8)));
  }
}

void as_acm(Uart& uart, const usb_ctrlrequest& request, std::vector<uint8_t>& data) {
  enum { line_coding = 0x20, line_state = 0x22 };
  if (request.bRequest == line_coding) {
    uart.set_baud(data.at(0) | data.at(1) << 8 | data.at(2) << 16);
  } else if (request.bRequest == line_state) {
    uart.set_lines((request.wValue & 1) != 0, (request.wValue & 2) != 0);
  }
}

[[noreturn]] void be_chip(const std::string& kind, const char* folder, size_t buffer_size,
                          const char* wire_file) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGUSR1, SIGUSR2, SIGTERM}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  const Gadget gadget(folder, kind == "acm");
  std::mutex mutex;
  Uart uart;
  const auto now = [&](const auto& use) {
    const std::lock_guard lock(mutex);
    uart.advance();
    return use();
  };
  const auto answer = kind == "ftdi" ? as_ftdi : kind == "ch340" ? as_ch340 : as_acm;
  const std::jthread control([&] {
    gadget.serve_requests([&](const usb_ctrlrequest& request, std::vector<uint8_t>& data) {
      now([&] { answer(uart, request, data); });
    });
  });
  const std::jthread bulk([&] {
    for (;;) {
      while (now([&] { return uart.held() + usb_packet_size > buffer_size; })) usleep(1000);
      const std::vector<uint8_t> packet = gadget.receive();
      now([&] { uart.taken.insert(uart.taken.end(), packet.begin(), packet.end()); });
    }
  });

  for (int number = 0; sigwait(&signals, &number) == 0 && number != SIGTERM;) {
    if (number == SIGUSR1) {
      now([&] { uart.cts = !uart.cts; });
      continue;
    }
    constexpr uint8_t overrun = 0x62, parity = 0x64, framing = 0x68;
    for (const uint8_t status : {parity, parity, parity, framing, framing, overrun}) {
      gadget.send({0x01, status, 'e'});
    }
  }
  while (now([&] { return uart.held() > 0 && !uart.is_paused(); })) usleep(10'000);
  now([&] { uart.report(wire_file); });
  _exit(0);
}

}  // namespace
}  // namespace lowlink::test

int main(int count, char** words) {
  if (count == 5) lowlink::test::be_chip(words[1], words[2], atol(words[3]), words[4]);
  fputs("usage: lowlink_chip ftdi|ch340|acm FUNCTIONFS_FOLDER BUFFER_SIZE WIRE_FILE\n", stderr);
  return 2;
}

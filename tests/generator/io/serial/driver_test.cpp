// The rates are those of the chips' data sheets, or those that ./run drivers saw the drivers set.

#include "generator/io/serial/driver.h"

#include <cmath>

#include "generator/io/serial/error_counts.h"
#include "tests/support/messages.h"

namespace lowlink::test {
namespace {

using serial::Driver;
using Kind = Driver::Kind;

constexpr Driver pc_uart{Kind::uart_16550, 115'200};
constexpr Driver ft232r{Kind::ftdi, 24'000'000};
constexpr Driver ft232h{Kind::ftdi, 60'000'000};
constexpr Driver ch340{Kind::ch340, 0, {6, 1}};

long baud_on(const Driver& driver, int asked) {
  return std::lround(serial::actual_baud(driver, asked).value_or(0));
}

std::string warnings_on(const Driver& driver, const serial::LineSettings& settings) {
  std::string all;
  for (const std::string& warning :
       serial::warnings_about("P", driver, settings, serial::actual_baud(driver, settings.baud))) {
    all += warning + '\n';
  }
  return all;
}

TEST(ActualBaud, A16550HasAWholeDivisor) {
  EXPECT_EQ(baud_on(pc_uart, 74880), 57600);
  EXPECT_EQ(baud_on(pc_uart, 14400), 14400);
  EXPECT_EQ(baud_on(pc_uart, 116000), 115200);
  EXPECT_EQ(baud_on({Kind::uart_16550, 921'600}, 74880), 76800);
}

TEST(ActualBaud, AnFtdiHasEighthsExceptBelowTwo) {
  EXPECT_EQ(baud_on(ft232r, 57600), 57554);
  EXPECT_EQ(baud_on(ft232r, 1382400), 1411765);
  EXPECT_EQ(baud_on(ft232r, 1950000), 2000000);
  EXPECT_EQ(baud_on(ft232r, 3000000), 3000000);
  EXPECT_EQ(serial::actual_baud(ft232r, 2500000), std::nullopt);
  EXPECT_EQ(serial::actual_baud(ft232r, 110), std::nullopt);
  EXPECT_EQ(baud_on(ft232h, 2500000), 2526316);
  EXPECT_EQ(baud_on(ft232h, 300), 300);
}

TEST(ActualBaud, ACh340HasFewRatesAtTheTop) {
  EXPECT_EQ(baud_on(ch340, 50), 50);
  EXPECT_EQ(baud_on(ch340, 74880), 75000);
  EXPECT_EQ(baud_on(ch340, 921600), 923077);
  EXPECT_EQ(baud_on(ch340, 1300000), 1333333);
  EXPECT_EQ(baud_on(ch340, 1843200), 2000000);
  EXPECT_EQ(baud_on(ch340, 6000000), 3000000);
}

TEST(DriverWarnings, ComePastTwoPercent) {
  EXPECT_EQ(warnings_on(pc_uart, {.baud = 56500}), "");
  EXPECT_TRUE(mentions(warnings_on(pc_uart, {.baud = 56400}), "2.1 % above 56400"));
  EXPECT_TRUE(mentions(warnings_on(pc_uart, {.baud = 74880}), "57600 baud, which is 23.1 % below"));
  EXPECT_TRUE(mentions(warnings_on(ft232r, {.baud = 2500000}), "no such rate"));
  for (const int baud : {300, 1200, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600}) {
    for (const Driver& driver : {ft232r, ft232h, ch340, Driver{}}) {
      EXPECT_EQ(warnings_on(driver, {.baud = baud}), "");
    }
  }
}

TEST(DriverWarnings, NameFlowControlThatDoesNothing) {
  const serial::LineSettings settings{.flow_control = serial::FlowControl::rts_cts};
  EXPECT_TRUE(mentions(warnings_on(ch340, settings), "RTS/CTS"));
  EXPECT_TRUE(mentions(warnings_on({Kind::cdc_acm}, settings), "RTS/CTS"));
  EXPECT_EQ(warnings_on({Kind::ch340, 0, {6, 14}}, settings), "");
  EXPECT_EQ(warnings_on(ft232r, settings), "");
  EXPECT_EQ(warnings_on({Kind::cdc_acm}, {}), "");
}

TEST(ErrorCounts, GiveALineAPortAndARemedyWhereOneIsNeeded) {
  const std::vector<std::string> lines = serial::summary_of({{"A"}, {"B", 1, 2, 3, 4}});
  ASSERT_EQ(lines.size(), 4U);
  EXPECT_EQ(lines[0], "Driver errors on A: 0 parity, 0 framing, 0 overrun, 0 break");
  EXPECT_EQ(lines[1], "Driver errors on B: 1 parity, 2 framing, 3 overrun, 4 break");
  EXPECT_TRUE(mentions(lines[2], "baud rate"));
  EXPECT_TRUE(mentions(lines[3], "Input was lost"));
}

}  // namespace
}  // namespace lowlink::test

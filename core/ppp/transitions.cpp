#include "core/ppp/transitions.h"

#include <cstddef>

namespace lowlink::ppp {

std::optional<Transition> transition(State state, Event event) {
  using namespace action;
  struct Cell {
    int next = -1;  // an empty cell is the RFC's dash
    uint16_t actions = 0;
  };
  // In two halves, as the RFC prints it.
  // clang-format off
  static constexpr Cell at_rest[][6] = {
      //          0 Initial  1 Starting    2 Closed      3 Stopped         4 Closing  5 Stopping
      /* Up    */ {{2},      {6, irc|scr}, {},           {},               {},        {}},
      /* Down  */ {{},       {},           {0},          {1, tls},         {0},       {1}},
      /* Open  */ {{1, tls}, {1},          {6, irc|scr}, {3},              {5},       {5}},
      /* Close */ {{0},      {0, tlf},     {2},          {2},              {4},       {4}},
      /* TO+   */ {{},       {},           {},           {},               {4, str},  {5, str}},
      /* TO-   */ {{},       {},           {},           {},               {2, tlf},  {3, tlf}},
      /* RCR+  */ {{},       {},           {2, sta},     {8, irc|scr|sca}, {4},       {5}},
      /* RCR-  */ {{},       {},           {2, sta},     {6, irc|scr|scn}, {4},       {5}},
      /* RCA   */ {{},       {},           {2, sta},     {3, sta},         {4},       {5}},
      /* RCN   */ {{},       {},           {2, sta},     {3, sta},         {4},       {5}},
      /* RTR   */ {{},       {},           {2, sta},     {3, sta},         {4, sta},  {5, sta}},
      /* RTA   */ {{},       {},           {2},          {3},              {2, tlf},  {3, tlf}},
      /* RUC   */ {{},       {},           {2, scj},     {3, scj},         {4, scj},  {5, scj}},
      /* RXJ+  */ {{},       {},           {2},          {3},              {4},       {5}},
      /* RXJ-  */ {{},       {},           {2, tlf},     {3, tlf},         {2, tlf},  {3, tlf}},
      /* RXR   */ {{},       {},           {2},          {3},              {4},       {5}},
  };
  static constexpr Cell under_way[][4] = {
      //          6 Req-Sent     7 Ack-Rcvd    8 Ack-Sent    9 Opened
      /* Up    */ {{},           {},           {},           {}},
      /* Down  */ {{1},          {1},          {1},          {1, tld}},
      /* Open  */ {{6},          {7},          {8},          {9}},
      /* Close */ {{4, irc|str}, {4, irc|str}, {4, irc|str}, {4, tld|irc|str}},
      /* TO+   */ {{6, scr},     {6, scr},     {8, scr},     {}},
      /* TO-   */ {{3, tlf},     {3, tlf},     {3, tlf},     {}},
      /* RCR+  */ {{8, sca},     {9, sca|tlu}, {8, sca},     {8, tld|scr|sca}},
      /* RCR-  */ {{6, scn},     {7, scn},     {6, scn},     {6, tld|scr|scn}},
      /* RCA   */ {{7, irc},     {6, scr},     {9, irc|tlu}, {6, tld|scr}},
      /* RCN   */ {{6, irc|scr}, {6, scr},     {8, irc|scr}, {6, tld|scr}},
      /* RTR   */ {{6, sta},     {6, sta},     {6, sta},     {5, tld|zrc|sta}},
      /* RTA   */ {{6},          {6},          {8},          {6, tld|scr}},
      /* RUC   */ {{6, scj},     {7, scj},     {8, scj},     {9, scj}},
      /* RXJ+  */ {{6},          {6},          {8},          {9}},
      /* RXJ-  */ {{3, tlf},     {3, tlf},     {3, tlf},     {5, tld|irc|str}},
      /* RXR   */ {{6},          {7},          {8},          {9, ser}},
  };
  // clang-format on
  const auto row = static_cast<size_t>(event);
  const auto column = static_cast<size_t>(state);
  const Cell cell = column < 6 ? at_rest[row][column] : under_way[row][column - 6];
  if (cell.next < 0) return std::nullopt;
  return Transition{cell.actions, static_cast<State>(cell.next)};
}

}  // namespace lowlink::ppp

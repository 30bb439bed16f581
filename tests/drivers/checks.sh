# Each check_NAME runs in an empty folder, with what bench.sh offers. A port starts at 9600 baud, so
# what is sent after its settings were put back shows at that speed.

# An FTDI makes 57554 baud of 57600, and a CH340 57692.
wrong_speed() {
  echo $((sent - ${sent_at_57554:-0} - ${sent_at_57692:-0} - ${sent_at_57600:-0}))
}

stops() {
  make_line 100000
  plug "$1" "$2"
  start replay line.raw --port $port --baud 57600
  sleep 3
  stop
  unplug
  expect "it was sending: $sent octets left the chip" "$sent" -gt 1000
  expect "it stops in $stop_ms ms" $stop_ms -lt 500
  expect "$(wrong_speed) octets left at the wrong speed" "$(wrong_speed)" = 0
  expect "it counts $counted octets as sent" "$counted" = "$sent"
}

check_ftdi_stop() { stops ftdi 256; }
check_ftdi_stop_with_large_buffer() { stops ftdi 4096; }
check_ch340_stop() { stops ch340 128; }
check_acm_stop() { stops acm 4096; }

completes() {
  make_line 6000
  plug "$1" "$2"
  run replay line.raw --port $port --baud 57600
  unplug
  expect "it succeeds, with $counted octets sent" "$status $counted" = "0 6000"
  expect "the wire has the file's octets" "$(md5sum <wire)" = "$(md5sum <line.raw)"
  expect "$(wrong_speed) octets left at the wrong speed" "$(wrong_speed)" = 0
  expect "they took $sending_ms ms, of which the line needs 1040" "$sending_ms" -lt 1300
}

check_ftdi_end_with_large_buffer() {
  completes ftdi 4096
  expect "the old baud rate comes back:$bauds" "$bauds" = " 57554 9600 "
}
check_ch340_end() { completes ch340 128; }
check_acm_end_with_large_buffer() { completes acm 4096; }

# The chip takes all, so only tcdrain() can tell that it has not left.
check_ftdi_end_after_a_pause() {
  make_line 3000
  plug ftdi 4096
  kill -USR1 $chip
  start replay line.raw --port $port --baud 57600 --flow rts-cts --timeout 10
  sleep 3
  expect "it waits while CTS is off" "$(said Sent:)" = 0
  kill -USR1 $chip
  finish
  unplug
  expect "it succeeds, and $sent octets left the chip" "$status $sent" = "0 3000"
  expect "$(wrong_speed) octets left at the wrong speed" "$(wrong_speed)" = 0
}

check_ftdi_stall() {
  make_line 100000
  plug ftdi 256
  kill -USR1 $chip
  before=$(milliseconds)
  run replay line.raw --port $port --baud 57600 --flow rts-cts --timeout 1
  took=$(($(milliseconds) - before))
  unplug
  expect "it fails as stalled" "$status $(said stalled)" = "1 1"
  expect "it ends in $took ms, with a timeout of 1000" $took -lt 4000
  difference=$((sent + held - counted))
  expect "it counts $counted octets as sent, and the chip got $((sent + held))" ${difference#-} -le 256
  expect "$(wrong_speed) octets left at the wrong speed" "$(wrong_speed)" = 0
}

check_ftdi_unplugged() {
  make_line 100000
  plug ftdi 256
  start replay line.raw --port $port --baud 57600 --record out.pcap
  sleep 3
  echo >$gadget/UDC
  unplug
  finish
  expect "it fails, and says why" "$status $(said 'is gone')" = "1 1"
  difference=$((counted - sent))
  expect "it counts $counted octets as sent, and $sent left the chip" "$sent" -gt 1000 -a ${difference#-} -le 256
}

# The first frame takes 3 s, and the second is due on the other port meanwhile.
check_two_ports_keep_their_own_time() {
  printf '00:00:00.000 TX: 7e%s 7e\n00:00:00.500 RX: 7e 41 7e\n' "$(printf ' 41%.0s' $(seq 2998))" >log
  run import log --framing hdlc -o two.pcap
  plug ftdi 256
  run replay two.pcap --port $port --port $uart --baud 9600
  unplug
  late=$(sed -n 's/^Lateness.*worst \([0-9]*\).*/\1/p' said)
  expect "all is sent" "$status $counted $sent" = "0 3003 3000"
  expect "no frame is over $late ms late" "$late" -lt 500
}

# RTS alone resets an ESP32.
spares_an_esp32() {
  make_line 100
  plug "$1" 256
  run replay line.raw --port $port --dtr off --rts off
  unplug
  expect "the lines that were on:$lines" "$status$lines" = "0 both none "
}

check_ftdi_modem_lines() { spares_an_esp32 ftdi; }
check_ch340_modem_lines() { spares_an_esp32 ch340; }
check_acm_modem_lines() { spares_an_esp32 acm; }

check_ftdi_dtr_stays_up_without_hupcl() {
  make_line 100
  plug ftdi 256
  stty -F $port -hupcl
  run replay line.raw --port $port
  run replay line.raw --port $port
  unplug
  expect "the lines that were on over two runs:$lines" "$status$lines" = "0 both "
}

check_ftdi_boot_wait() {
  make_line 100
  plug ftdi 256
  run replay line.raw --port $port --boot-wait 1.5
  unplug
  expect "$sent octets left, from $quiet_ms ms after DTR rose" "$sent" = 100 -a "$quiet_ms" -ge 1500
}

check_ftdi_latency() {
  plug ftdi 256
  run capture --port $port --duration 0.1 -o out.pcap
  unplug
  expect "the latency timer was set to:$latencies" "$latencies" = " 16 1 16 "
}

check_ftdi_error_counts() {
  plug ftdi 256
  for run in first second; do
    start capture --port $port -o out.raw
    await grep -q Capturing said
    kill -USR2 $chip
    await sh -c '[ $(wc -c <out.raw) -ge 7 ]'
    stop
    expect "the $run run counts its own errors" "$(said '3 parity, 2 framing, 1 overrun')" = 1
    expect "the damaged octets are kept, and a 00 marks the overrun" \
      "$(xxd -p out.raw)" = 65656565650065
  done
  unplug
}

# judge_baud ASKED ACTUAL
judge_baud() {
  error=$((($2 - $1) * 1000 / $1))
  if [ ${error#-} -ge 20 ]; then
    expect "$1 baud runs as $2, with a warning" "$(said "runs at $2 baud")" = 1
  else
    expect "$1 baud runs as $2, with no warning" "$status $(said warning)" = "0 0"
  fi
}

knows_bauds() {
  kind=$1
  shift
  make_line 100
  for baud in "$@"; do
    plug "$kind" 256
    run replay line.raw --port $port --baud "$baud"
    unplug
    judge_baud "$baud" "$(sed -n 's/^sent_at_\([0-9]*\)=.*/\1/p' report | tail -n 1)"
  done
}

check_ftdi_baud() { knows_bauds ftdi 74880 921600 1382400 1950000; }
check_ch340_baud() { knows_bauds ch340 74880 921600 1300000 1843200 6000000; }

check_16550_baud() {
  for baud in 74880 56000 14400 115200; do
    start capture --port $uart --baud $baud -o out.pcap
    await grep -q Capturing said
    actual=$(uart_baud)
    stop
    judge_baud $baud "$actual"
  done
  run capture --port $uart --baud 230400 --duration 0 -o out.pcap
  expect "230400 baud is refused" "$status $(said 'refuses the setting --baud')" = "1 1"
}

check_rts_cts_warning() {
  for case in ftdi:0 ch340:1 acm:1; do
    # From Linux 6.14, the CH340's driver has flow control.
    [ $case = ch340:1 ] && [ "$(uname -r | awk -F. '{ print $1 * 100 + $2 }')" -ge 614 ] && case=ch340:0
    plug ${case%:*} 256
    run capture --port $port --flow rts-cts --duration 0 -o out.pcap
    unplug
    expect "${case%:*}: $(said RTS/CTS) warnings" "$status $(said RTS/CTS)" = "0 ${case#*:}"
  done
}

check_16550_modem_lines() {
  for case in off:off:0 on:off:1 auto:auto:3; do
    levels=${case%:*}
    start capture --port $uart --dtr ${levels%:*} --rts ${levels#*:} -o out.pcap
    await grep -q Capturing said
    expect "DTR:RTS are $levels" $(($(uart_read 4) & 3)) = ${case##*:}
    stop
  done
}

# With its interrupts off and its output looped back, the FIFO of 16 overflows.
check_16550_error_counts() {
  start capture --port $uart -o out.pcap
  await grep -q Capturing said
  interrupts=$(uart_read 1) control=$(uart_read 4)
  uart_write 1 0
  uart_write 4 $((control | 0x10))
  for _ in $(seq 20); do uart_write 0 65; done
  uart_write 4 "$control"
  uart_write 1 "$interrupts"
  sleep 1
  stop
  expect "it counts the overrun" "$(said '0 parity, 0 framing, 1 overrun')" = 1
}

check_16550_and_ftdi_both_ways() {
  make_line 6000
  for ends in "$uart $far_ftdi" "$far_ftdi $uart"; do
    set -- $ends
    rm -f heard.raw listener
    lowlink capture --port "$2" -o heard.raw 2>listener &
    listener=$!
    await grep -q Capturing listener
    run replay line.raw --port "$1"
    await cmp -s line.raw heard.raw
    kill $listener
    wait $listener
    expect "$1 to $2 is exact" "$status $(md5sum <heard.raw)" = "0 $(md5sum <line.raw)"
  done
}

# start_pppd PORT OPTION...: sets $pppd.
start_pppd() {
  /usr/sbin/pppd "$@" 115200 nodetach noauth local debug 10.0.0.1:10.0.0.2 >pppd.log 2>&1 &
  pppd=$!
  await grep -q Connect: pppd.log
}

stop_pppd() {
  kill -KILL $pppd
  wait $pppd 2>/dev/null
}

# As root, whom an exclusive port does not stop.
check_pppd_keeps_its_port() {
  user=0
  ln -s $uart /dev/modem
  ln -s $uart /tmp/cable
  for case in "$uart lock" "/dev/modem lock" "/tmp/cable lock" "$uart nolock"; do
    start_pppd $case silent
    locks=$(cat /run/lock/* 2>/dev/null)
    run capture --port $uart --duration 0 -o out.pcap
    expect "pppd $case: the port is busy" "$status $(said 'is busy')" = "1 1"
    if [ "${case#* }" = lock ]; then
      expect "pppd is named, and its lock stays" \
        "$(said "pppd (process $pppd)") $(cat /run/lock/* 2>/dev/null)" = "1 $locks"
    fi
    stop_pppd
    rm -f /run/lock/* pppd.log
  done
  rm /dev/modem
}

check_pppd_and_minicom_respect_our_lock() {
  user=0
  ln -s $uart /dev/modem
  start capture --port $uart -o out.pcap
  await grep -q Capturing said
  for name in $uart /dev/modem; do
    timeout -s KILL 5 /usr/sbin/pppd $name lock nodetach noauth local silent >other 2>&1
    expect "pppd $name finds it locked" "$(grep -c "locked by pid $program" other)" = 1
    timeout -s KILL 5 minicom -D $name >other 2>&1
    expect "minicom $name finds it locked" "$(grep -c 'is locked' other)" = 1
  done
  stop
  expect "no lock file is left" -z "$(ls /run/lock)"
  rm /dev/modem
}

check_pppd_does_not_open_for_a_replay() {
  echo '{"version": 1, "flows": [{"type": "udp", "count": 5}]}' >scenario.json
  start_pppd $uart lock silent
  run replay scenario.json --port $far_ftdi
  stop_pppd
  expect "pppd answered, and sent no IPCP" \
    "$(grep -c -m 1 'sent .LCP ConfReq' pppd.log) $(grep -c 'sent .IPCP' pppd.log)" = "1 0"
  expect "replay says so" "$status $(said 'never opened the link')" = "0 1"
}

check_pppd_answers_connect() {
  echo '{"version": 1, "flows": [{"type": "icmp", "count": 10}]}' >scenario.json
  for ends in "$uart $far_ftdi" "$far_ftdi $uart"; do
    set -- $ends
    rm -f pppd.log
    start_pppd "$1" lock silent
    run connect scenario.json --port "$2" --baud 115200 --boot-wait 0.2
    stop_pppd 2>/dev/null
    expect "on $2, ten pings come back" "$status $(said '10 sent, 10 answered')" = "0 1"
    expect "it gives the driver's counts" "$(said "Driver errors on $2")" = 1
  done
}

# What the checks have to work with: chips to plug in, lowlink to run, and expectations.

uart=/dev/ttyS1       # a 16550
far_ftdi=/dev/ttyUSB0 # QEMU's own FTDI, at the other end of its cable
gadget=/sys/kernel/config/usb_gadget/chip

set_up_bench() {
  await test -e $far_ftdi
  chmod 666 $uart $far_ftdi
  mkdir -p $gadget/configs/c.1 $gadget/functions/ffs.chip
  ln -s $gadget/functions/ffs.chip $gadget/configs/c.1
  mount -t functionfs chip /gadget
}

# await COMMAND...: until it succeeds, for up to 20 s.
await() {
  for _ in $(seq 400); do
    "$@" 2>/dev/null && return
    usleep 50000
  done
  echo "  gave up waiting for: $*"
  touch /tmp/unmet
  return 1
}

# expect WHAT TEST...: as for test(1).
expect() {
  what=$1
  shift
  if [ "$@" ]; then echo "  ok    $what" && touch met; else echo "  WRONG $what" && touch unmet; fi
}

milliseconds() {
  awk '{ printf "%d", $1 * 1000 }' /proc/uptime
}

# plug ftdi|ch340|acm BUFFER_SIZE: sets $port.
plug() {
  port=/dev/ttyUSB1
  case $1 in
    ftdi) vendor=0x0403 product=0x6001 ;;
    ch340) vendor=0x1a86 product=0x7523 ;;
    # FunctionFS cannot give CDC's own descriptors, and cdc-acm does without them for this modem.
    acm) vendor=0x0870 product=0x0001 port=/dev/ttyACM0 ;;
  esac
  echo $vendor >$gadget/idVendor
  echo $product >$gadget/idProduct
  echo 0x0600 >$gadget/bcdDevice
  lowlink_chip "$1" /gadget "$2" wire >report &
  chip=$!
  await test -e /gadget/ep3
  echo dummy_udc.0 >$gadget/UDC
  await chmod 666 $port
}

# Sets the variables of the chip's report. The file "wire" holds what it sent.
unplug() {
  kill $chip
  wait $chip
  await test ! -e $port
  unset $(set | sed -n 's/^\(sent_at_[0-9]*\)=.*/\1/p')
  . ./report
}

# start ARGUMENT...: lowlink, as a user without privileges unless $user is 0.
start() {
  : >said
  /usr/bin/setpriv --reuid "${user:-1000}" --regid 1000 --clear-groups /bin/lowlink "$@" 2>said &
  program=$!
}

# Sets $status, and $counted to the octets that lowlink calls sent.
finish() {
  wait $program
  status=$?
  counted=$(sed -n 's/^Sent: .*, \([0-9]*\) octet.*/\1/p' said)
}

run() {
  start "$@"
  finish
}

# Sets $stop_ms as well.
stop() {
  before=$(milliseconds)
  kill $program
  finish
  stop_ms=$(($(milliseconds) - before))
}

# said TEXT: 1 if lowlink has said it, or else 0.
said() {
  grep -cF -m 1 -- "$1" said
}

# make_line OCTETS: line.raw, in frames of 100.
make_line() {
  awk -v n=$(($1 / 100)) 'BEGIN { for (i = 1; i <= n; i++) printf "~%098d~", i }' >line.raw
}

# The registers of the 16550, past its driver.
uart_read() {
  dd if=/dev/port bs=1 skip=$((0x2f8 + $1)) count=1 2>/dev/null | od -An -tu1 | tr -d ' '
}

uart_write() {
  printf "\\$(printf %o "$2")" | dd of=/dev/port bs=1 seek=$((0x2f8 + $1)) 2>/dev/null
}

uart_baud() {
  control=$(uart_read 3)
  uart_write 3 $((control | 0x80))
  echo $((115200 / ($(uart_read 0) + 256 * $(uart_read 1))))
  uart_write 3 "$control"
}

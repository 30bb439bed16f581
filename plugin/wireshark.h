#pragma once

// libwireshark's headers, and every difference between its releases.
//
// A bounds error in a tvb call or a sub-dissector is a longjmp, which skips destructors. So no
// function that calls either may have an owning object on its stack. Decoding happens in
// decode_once(), which calls neither; everything under show/ only reads its results.

#define WS_LOG_DOMAIN "lowlink"

#include <epan/packet.h>
// These need packet.h first.
#include <epan/conversation.h>
#include <epan/expert.h>
#include <epan/prefs.h>
#include <epan/proto_data.h>
#include <epan/tap.h>
#include <epan/to_str.h>
#include <wiretap/wtap.h>
#include <ws_version.h>
#include <wsutil/report_message.h>

extern "C" {
#include <epan/dissectors/packet-usb.h>
#include <epan/show_exception.h>
}
#include <epan/stats_tree.h>

#include <cstdint>

#define LOWLINK_WIRESHARK_AT_LEAST(major, minor) \
  (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if LOWLINK_WIRESHARK_AT_LEAST(4, 4)
#include <wsutil/plugins.h>
#define LOWLINK_DESCRIBE_PLUGIN                  \
  WS_DLL_PUBLIC_DEF uint32_t plugin_describe() { \
    return WS_PLUGIN_DESC_DISSECTOR;             \
  }
#else
#define LOWLINK_DESCRIBE_PLUGIN
#endif

namespace lowlink::plugin {

#if LOWLINK_WIRESHARK_AT_LEAST(4, 4)
using PreferenceBool = bool;
#else
using PreferenceBool = gboolean;
#endif

// Keeps an earlier frame in the file when this one is exported.
inline void depend_on_frame(packet_info* pinfo, uint32_t frame) {
#if LOWLINK_WIRESHARK_AT_LEAST(4, 2)
  mark_frame_as_depended_upon(pinfo->fd, frame);
#else
  mark_frame_as_depended_upon(pinfo, frame);
#endif
}

inline int try_table(dissector_table_t table, uint32_t key, tvbuff_t* tvb, packet_info* pinfo,
                     proto_tree* tree, void* data) {
#if LOWLINK_WIRESHARK_AT_LEAST(4, 6)
  return dissector_try_uint_with_data(table, key, tvb, pinfo, tree, true, data);
#else
  return dissector_try_uint_new(table, key, tvb, pinfo, tree, true, data);
#endif
}

#if LOWLINK_WIRESHARK_AT_LEAST(4, 4)
using UsbTransfer = urb_info_t;
inline uint16_t vendor_of(const UsbTransfer& usb) {
  return usb.conv ? usb.conv->deviceVendor : 0;
}
#else
using UsbTransfer = usb_conv_info_t;
inline uint16_t vendor_of(const UsbTransfer& usb) {
  return usb.deviceVendor;
}
#endif

inline bool runs_in_tshark() {
  static const bool tshark = g_strcmp0(g_get_prgname(), "tshark") == 0;
  return tshark;
}

// Whether this first look at a frame is the only one: tshark without -2. Its first of two passes
// shows no tree, and before 4.2 fills no columns.
inline bool is_only_pass(packet_info* pinfo, proto_tree* tree) {
  const bool columns_tell = !LOWLINK_WIRESHARK_AT_LEAST(4, 2) && pinfo->cinfo != nullptr;
  return (columns_tell || (tree != nullptr && PTREE_DATA(tree)->visible)) && runs_in_tshark();
}

}  // namespace lowlink::plugin

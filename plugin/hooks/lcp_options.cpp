// The two LCP options that stock Wireshark shows wrongly, under its own field names.

#include "core/link/link_options.h"
#include "plugin/hooks/hooks.h"
#include "plugin/show/tree.h"

namespace lowlink::plugin {
namespace {

dissector_handle_t stock_prefix_elision;
dissector_handle_t stock_header_format;

int stock_field(const char* name) {
  return proto_registrar_get_id_byname(name);
}

// Opens the option's subtree, with its type and length.
Canvas open_option(const Canvas& canvas, const char* filter) {
  const int option = stock_field(filter);
  const Canvas fields = canvas.under(canvas.add(option, canvas.all()), ett::option);
  const uint8_t type = canvas.octets()[0];
  proto_tree_add_uint_format_value(fields.tree, stock_field("lcp.opt.type"), canvas.tvb, 0, 1, type,
                                   "%s (%u)", proto_registrar_get_name(option), type);
  fields.add(stock_field("lcp.opt.length"), {1, 1});
  return fields;
}

int dissect_prefix_elision(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const Canvas canvas{tvb, pinfo, tree};
  const ByteView option = canvas.octets();
  if (!proto::lowlink.enabled() || option.size() < ppp::option_header_size) {
    return delegate(stock_prefix_elision, tvb, pinfo, tree, data);
  }
  const Canvas fields = open_option(canvas, "lcp.opt.prefix_elision");
  for (size_t offset = ppp::option_header_size; offset < option.size();
       offset += 2 + option[offset + 1]) {
    fields.add(stock_field("lcp.opt.class"), {offset, 1});
    if (offset + 2 > option.size() || offset + 2 + option[offset + 1] > option.size()) break;
    fields.add(stock_field("lcp.opt.prefix"), {offset + 1, 1});  // it reads its own length
  }
  return accepted(tvb);
}

int dissect_header_format(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const Canvas canvas{tvb, pinfo, tree};
  const ByteView option = canvas.octets();
  if (!proto::lowlink.enabled() || option.size() != 4 || !is_compact(ppp::HeaderCode{option[2]})) {
    return delegate(stock_header_format, tvb, pinfo, tree, data);
  }
  const Canvas fields = open_option(canvas, "lcp.opt.multilink_hdr_fmt");
  const bool basic = ppp::HeaderCode{option[2]} == ppp::HeaderCode::compact_basic;
  proto_tree_add_uint_format_value(fields.tree, stock_field("lcp.opt.code"), tvb, 2, 1, option[2],
                                   "%s compact real-time fragment format with classes (%u)",
                                   basic ? "Basic" : "Basic and extended", option[2]);
  fields.add(stock_field("lcp.opt.max_susp_classes"), {3, 1});
  return accepted(tvb);
}

// LCP names each option after its handle's protocol, so these wrappers keep the stock one's.
dissector_handle_t wrap_option(uint8_t type, dissector_t wrapper) {
  dissector_handle_t stock = dissector_get_uint_handle(find_dissector_table("lcp.option"), type);
  if (stock == nullptr) return nullptr;
  dissector_add_uint("lcp.option", type,
                     create_dissector_handle(wrapper, dissector_handle_get_protocol_index(stock)));
  return stock;
}

}  // namespace

void hand_off_lcp_options() {
  stock_prefix_elision = wrap_option(ppp::lcp_option::prefix_elision, dissect_prefix_elision);
  stock_header_format = wrap_option(ppp::lcp_option::header_format, dissect_header_format);
}

}  // namespace lowlink::plugin

#include "plugin/show/columns.h"

#include "plugin/state/visit.h"

namespace lowlink::plugin {

void begin_entry(packet_info* pinfo) {
  Visit& visit = visit_of(pinfo);
  if (visit.has_summary) {
    col_append_str(pinfo->cinfo, COL_INFO, " | ");
    col_set_fence(pinfo->cinfo, COL_INFO);
  } else {
    col_clear(pinfo->cinfo, COL_INFO);
  }
  visit.has_summary = true;
}

void summarize(packet_info* pinfo, const char* protocol, const char* format, ...) {
  if (pinfo->cinfo == nullptr) return;
  begin_entry(pinfo);
  if (!visit_of(pinfo).has_packet) col_set_str(pinfo->cinfo, COL_PROTOCOL, protocol);
  va_list arguments;
  va_start(arguments, format);
  const char* text = wmem_strdup_vprintf(pinfo->pool, format, arguments);
  va_end(arguments);
  col_append_str(pinfo->cinfo, COL_INFO, text);
  end_entry(pinfo);
}

void note_in_info(packet_info* pinfo, const char* finding) {
  if (pinfo->cinfo == nullptr) return;
  Visit& visit = visit_of(pinfo);
  if (visit.notes == nullptr) visit.notes = wmem_strbuf_new(pinfo->pool, "");
  wmem_strbuf_append_printf(visit.notes, " [%s]", finding);
}

void end_entry(packet_info* pinfo) {
  if (pinfo->cinfo == nullptr) return;
  Visit& visit = visit_of(pinfo);
  if (visit.notes == nullptr) return;
  col_append_str(pinfo->cinfo, COL_INFO, wmem_strbuf_get_str(visit.notes));
  visit.notes = nullptr;
}

}  // namespace lowlink::plugin

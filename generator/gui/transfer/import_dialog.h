#pragma once

#include <QStringList>

class QWidget;

namespace lowlink::gui {

// Files, of which two can be the two directions; or else pasted text.
struct LogSource {
  QStringList paths;
  QByteArray text;
};

// Says what the log holds, and offers it as a capture to save, open in Wireshark or replay.
void show_import(QWidget* parent, const LogSource& source);

// Asks for the files first.
void choose_log(QWidget* parent);

}  // namespace lowlink::gui

#pragma once

// The ways by which a capture leaves the window.

#include <QString>

class QMainWindow;
class QWidget;

namespace lowlink::gui {

class Document;

// Asks where, and writes the capture with its expectations.
void export_stream(QMainWindow* window, const Document& document);

// Both say so instead if Wireshark is missing or does not load the plugin.
void show_in_wireshark(QWidget* parent, const Document& document);
void show_in_wireshark(QWidget* parent, const QString& capture);

// A path that no other call gives, in a folder that goes when the program ends. Throws Error.
QString scratch_path(const QString& name);

}  // namespace lowlink::gui

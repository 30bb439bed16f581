#pragma once

#include <QString>

class QWidget;

namespace lowlink::gui {

class Document;

// The dialog stays beside the window, and each Send takes the scenario as it then stands.
void show_replay(QWidget* parent, const Document& document);
void show_replay(QWidget* parent, const QString& capture);

}  // namespace lowlink::gui

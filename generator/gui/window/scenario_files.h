#pragma once

#include <QStringList>

class QWidget;

namespace lowlink::gui {

class Document;

// Opening and saving as a user meets them: dialogs, errors, recent files, and the prompt for
// unsaved work. Each call returns whether it went ahead.
class ScenarioFiles {
 public:
  ScenarioFiles(QWidget* window, Document& document) : window_(window), document_(document) {}

  bool open(const QString& path);
  bool start(const QString& name, const std::string& text);
  bool save();
  bool save_as();
  // Asks what to do with unsaved changes.
  bool may_discard();

  static QStringList recent();

 private:
  bool save_to(const QString& path);

  QWidget* window_;
  Document& document_;
};

}  // namespace lowlink::gui

#include "generator/gui/window/scenario_files.h"

#include <QFileInfo>
#include <QMessageBox>
#include <QSettings>
#include <QTextDocument>

#include "generator/gui/base/widgets.h"
#include "generator/gui/base/wording.h"
#include "generator/gui/document/document.h"

namespace lowlink::gui {
namespace {

constexpr int most_recent_files = 10;

void remember(const QString& path) {
  QStringList paths = ScenarioFiles::recent();
  paths.removeAll(path);
  paths.prepend(path);
  QSettings().setValue("recent", paths.mid(0, most_recent_files));
}

}  // namespace

bool ScenarioFiles::open(const QString& path) {
  if (!may_discard()) return false;
  try {
    document_.load(path);
  } catch (const Error& error) {
    show_error(window_, "The scenario was not opened", sentence(error.what()));
    return false;
  }
  remember(document_.path());
  return true;
}

bool ScenarioFiles::start(const QString& name, const std::string& text) {
  if (!may_discard()) return false;
  document_.start(name, text);
  return true;
}

bool ScenarioFiles::save() {
  return document_.path().isEmpty() ? save_as() : save_to(document_.path());
}

bool ScenarioFiles::save_as() {
  const QString proposal = document_.path().isEmpty() ? document_.name() : document_.path();
  const QString path =
      ask_save_path(window_, "Save the scenario", proposal, {"Scenarios (*.json)"});
  return !path.isEmpty() && save_to(path);
}

bool ScenarioFiles::may_discard() {
  if (!document_.buffer()->isModified()) return true;
  QMessageBox box(QMessageBox::Question, "Unsaved changes", {},
                  QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
  box.setTextFormat(Qt::PlainText);
  box.setText("Save the changes to " + document_.name() + "?");
  const int answer = box.exec();
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

QStringList ScenarioFiles::recent() {
  QStringList paths = QSettings().value("recent").toStringList();
  paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
  return paths;
}

bool ScenarioFiles::save_to(const QString& path) {
  try {
    document_.save(path);
  } catch (const Error& error) {
    show_error(window_, "The scenario was not saved", sentence(error.what()));
    return false;
  }
  remember(document_.path());
  return true;
}

}  // namespace lowlink::gui

#pragma once

#include <QTest>
#include <QTimer>
#include <deque>

#include "generator/gui/base/wording.h"
#include "generator/gui/document/document.h"
#include "generator/gui/window/main_window.h"
#include "tests/support/paths.h"

class QAbstractItemView;
class QMenu;

namespace lowlink::gui {

// Works a window with the mouse and the keyboard. Widgets are found by object name, and only while
// they show. What cannot be done throws, which fails the test.
class Driver {
 public:
  Driver();
  ~Driver();

  // Closes the window, and opens another with the same settings.
  void restart();
  // Writes a scenario file, opens it, and waits for its preview.
  QString open(const std::string& text, const std::string& name = "scenario.json");
  void settle() const;
  static void wait_for(const std::function<bool()>& condition);

  QWidget* look_for(const QString& name) const;
  template <typename Widget = QWidget>
  Widget* find(const QString& name) const {
    auto* widget = dynamic_cast<Widget*>(look_for(name));
    if (widget == nullptr) throw std::runtime_error("nothing shows as " + name.toStdString());
    return widget;
  }

  void click(const QString& name) const;
  void click_tab(const QString& bar, int index) const;
  static void click_item(QAbstractItemView* view, int row);
  void type(const QString& name, const QString& text) const;
  void choose(const QString& name, const QString& choice) const;
  void press(const QKeySequence& keys) const;
  QMenu* right_click(QWidget* widget, const QPoint& position) const;
  // Follows the entries that contain these texts.
  static void pick(QMenu* menu, const QStringList& path);

  // Says what to do with the next modal dialog. One that was not expected fails the test.
  void expect_dialog(std::function<void(QWidget*)> answer);
  void expect_file_dialog(const QString& path, const QString& filter = {});
  void expect_question(int button);
  // Runs `action`, and gives the text of the message that follows.
  QString message_after(const std::function<void()>& action);

  // The text of a label, a line edit, a combo box or a text box.
  QString shown(const QString& name) const;
  QString value_at(const char* pointer) const;
  QString text() const { return qt(window->document().text()); }
  QString path(const std::string& name) const { return qt(scratch.path(name)); }
  QStringList complaints() const;

  test::ScratchDir scratch;
  std::unique_ptr<MainWindow> window;

 private:
  void answer_dialog();

  QTimer watch_;
  std::deque<std::function<void(QWidget*)>> answers_;
  QStringList complaints_;
};

// A voice flow that suspends a bulk flow, through every layer.
extern const char* const suspending_scenario;

QByteArray contents_of(const QString& path);

}  // namespace lowlink::gui

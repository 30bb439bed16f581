#include "tests/generator/gui/driver.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>
#include <QTabBar>

#include "generator/gui/preview/preview_pane.h"
#include "tests/generator/gui/window_test.h"

namespace lowlink::gui {

const char* const suspending_scenario = R"({
  "version": 1,
  "link": {"rate": 28800},
  "stack": {
    "framing": {"type": "ppp-cobs"},
    "fragments": {"type": "compact"},
    "compression": {"type": "lzs-dcp"}
  },
  "flows": [
    {"name": "bulk", "size": 1000, "count": 4},
    {"name": "voice", "type": "voice", "class": 1, "interval_ms": 60, "count": 12, "compress": false}
  ]
}
)";

QByteArray contents_of(const QString& path) {
  return QByteArray::fromStdString(test::read_file(path.toStdString()));
}

Driver::Driver() {
  QSettings().clear();
  QSettings().setValue("folder", path(""));
  watch_.callOnTimeout([this] { answer_dialog(); });
  watch_.start(5);
  restart();
}

Driver::~Driver() = default;

void Driver::restart() {
  if (window && !window->close()) throw std::runtime_error("the window did not close");
  window = std::make_unique<MainWindow>();
  window->show();
  if (!QTest::qWaitForWindowExposed(window.get())) throw std::runtime_error("no window shows");
}

QString Driver::open(const std::string& text, const std::string& name) {
  QString file = qt(scratch.write(name, text));
  window->open(file);
  settle();
  return file;
}

void Driver::settle() const {
  const Document& document = window->document();
  wait_for([&] {
    return !document.checking() && (document.problem() != nullptr || window->preview().current());
  });
  QApplication::processEvents();
}

void Driver::wait_for(const std::function<bool()>& condition) {
  if (!QTest::qWaitFor(condition, 120'000)) throw std::runtime_error("waited in vain");
}

QWidget* Driver::look_for(const QString& name) const {
  for (QWidget* widget : window->findChildren<QWidget*>(name)) {
    if (widget->isVisible()) return widget;
  }
  return nullptr;
}

void Driver::click(const QString& name) const {
  QApplication::processEvents();
  QWidget* widget = find(name);
  if (!widget->isEnabled()) throw std::runtime_error(name.toStdString() + " is disabled");
  QTest::mouseClick(widget, Qt::LeftButton, {}, {8, widget->height() / 2});
}

void Driver::click_tab(const QString& bar, int index) const {
  QWidget* widget = find(bar);
  auto* tabs = qobject_cast<QTabBar*>(widget);
  if (tabs == nullptr) tabs = widget->findChild<QTabBar*>({}, Qt::FindDirectChildrenOnly);
  QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(index).center());
}

void Driver::click_item(QAbstractItemView* view, int row) {
  const QModelIndex index = view->model()->index(row, 0);
  view->scrollTo(index);
  QTest::mouseClick(view->viewport(), Qt::LeftButton, {}, view->visualRect(index).center());
}

void Driver::type(const QString& name, const QString& text) const {
  QWidget* widget = find(name);
  widget->setFocus();
  QTest::keySequence(widget, QKeySequence::SelectAll);
  if (text.isEmpty()) QTest::keyClick(widget, Qt::Key_Delete);
  QTest::keyClicks(widget, text);
  if (shown(name) != text) throw std::runtime_error(name.toStdString() + " did not take the text");
}

void Driver::choose(const QString& name, const QString& choice) const {
  auto* box = find<QComboBox>(name);
  const int row = box->findText(choice);
  if (row < 0) throw std::runtime_error("no choice is " + choice.toStdString());
  box->showPopup();
  box->view()->setCurrentIndex(box->model()->index(row, 0));
  QTest::keyClick(box->view(), Qt::Key_Return);
}

void Driver::press(const QKeySequence& keys) const {
  window->activateWindow();
  wait_for([this] { return QApplication::activeWindow() == window.get(); });
  QWidget* focus = QApplication::focusWidget();
  QTest::keySequence(focus != nullptr ? focus : window.get(), keys);
}

QMenu* Driver::right_click(QWidget* widget, const QPoint& position) const {
  QTest::mouseClick(widget, Qt::RightButton, {}, position);
  QContextMenuEvent event(QContextMenuEvent::Mouse, position, widget->mapToGlobal(position));
  if (look_for("Break this") == nullptr) QApplication::sendEvent(widget, &event);
  return find<QMenu>("Break this");
}

void Driver::pick(QMenu* menu, const QStringList& path) {
  for (QAction* action : menu->actions()) {
    if (action->isSeparator() || !action->text().remove('&').contains(path[0])) continue;
    menu->setActiveAction(action);
    if (path.size() == 1) return QTest::keyClick(menu, Qt::Key_Return);
    wait_for([action] { return action->menu()->isVisible(); });
    return pick(action->menu(), path.mid(1));
  }
  throw std::runtime_error("no entry has " + path[0].toStdString());
}

void Driver::expect_dialog(std::function<void(QWidget*)> answer) {
  answers_.push_back(std::move(answer));
}

void Driver::expect_file_dialog(const QString& path, const QString& filter) {
  expect_dialog([this, path, filter](QWidget* dialog) {
    if (!filter.isEmpty()) choose("fileTypeCombo", filter);
    auto* name = find<QLineEdit>("fileNameEdit");
    dialog->activateWindow();
    name->setFocus();
    wait_for([name] { return name->hasFocus(); });
    name->setText(path);
    QTest::keyClick(name, Qt::Key_Return);
  });
}

void Driver::expect_question(int button) {
  expect_dialog([button](QWidget* dialog) {
    auto& box = dynamic_cast<QMessageBox&>(*dialog);
    QTest::mouseClick(box.button(static_cast<QMessageBox::StandardButton>(button)), Qt::LeftButton);
  });
}

QString Driver::message_after(const std::function<void()>& action) {
  QString message;
  expect_dialog([&message](QWidget* dialog) {
    message = dynamic_cast<QMessageBox&>(*dialog).text();
    dialog->close();
  });
  action();
  wait_for([&] { return answers_.empty(); });
  return message;
}

QString Driver::shown(const QString& name) const {
  const QWidget* widget = find(name);
  for (const char* property : {"currentText", "plainText", "text"}) {
    if (widget->property(property).isValid()) return widget->property(property).toString();
  }
  return {};
}

QString Driver::value_at(const char* pointer) const {
  return qt(window->document().outline().value_at(pointer));
}

QStringList Driver::complaints() const {
  return answers_.empty() ? complaints_ : complaints_ + QStringList("a dialog never came");
}

void Driver::answer_dialog() {
  QWidget* dialog = QApplication::activeModalWidget();
  if (dialog == nullptr || dialog->property("answered").toBool()) return;
  dialog->setProperty("answered", true);
  try {
    if (answers_.empty()) throw std::runtime_error("not expected");
    const auto answer = std::move(answers_.front());
    answers_.pop_front();
    answer(dialog);
  } catch (const std::exception& error) {
    complaints_ << dialog->windowTitle() + dialog->property("text").toString() + ": " +
                       error.what();
    dialog->close();
  }
}

WindowTest::WindowTest() = default;
WindowTest::~WindowTest() = default;

void WindowTest::init() {
  user_ = std::make_unique<Driver>();
}

void WindowTest::cleanup() {
  const QStringList complaints = user_->complaints();
  user_.reset();
  QCOMPARE(complaints.join('\n'), "");
}

}  // namespace lowlink::gui

int main(int argc, char** argv) {
  const lowlink::test::ScratchDir home;
  qputenv("HOME", home.path("").c_str());
  qputenv("XDG_CONFIG_HOME", home.path("config").c_str());
  qputenv("XDG_RUNTIME_DIR", home.path("run").c_str());
  qputenv("QT_QPA_PLATFORM", qEnvironmentVariable("LOWLINK_TEST_PLATFORM", "offscreen").toUtf8());
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  const QApplication application(argc, argv);
  QApplication::setOrganizationName("lowlink");
  QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedStates));
  lowlink::gui::WindowTest tests;
  return QTest::qExec(&tests, argc, argv);
}

#pragma once

#include <QWidget>

class QLabel;
class QTabBar;
class QTabWidget;
class QToolButton;

namespace lowlink::gui {

class Document;
class FaultsPage;
class FlowsPage;
class Form;
class JsonPage;

// The forms and the JSON tab, over a strip that explains the problem, or else the field in focus.
class Editor : public QWidget {
 public:
  enum Page : uint8_t { link, stack, flows, faults, json };

  explicit Editor(Document& document);
  ~Editor() override;

  void show_page(Page page);
  void show_last_fault();
  void add_fault();

 private:
  QWidget* make_stack_page();
  void refresh();
  void show_problem();

  Document& document_;
  QTabWidget* tabs_;
  Form* link_;
  Form* stack_;
  QTabBar* stack_scope_;
  FlowsPage* flows_;
  FaultsPage* faults_;
  JsonPage* json_;
  QLabel* message_;
  QToolButton* show_;
};

}  // namespace lowlink::gui

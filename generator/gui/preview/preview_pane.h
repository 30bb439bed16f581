#pragma once

#include <QWidget>

#include "generator/gui/preview/break_menu.h"

class QLabel;
class QProgressBar;
class QPushButton;
class QTableView;
class QTimer;

namespace lowlink::gui {

class Document;
class FlowLegend;
class FrameModel;
class Job;
class LayerPane;
class OverheadModel;
class Timeline;

// Runs the scenario after each edit, and keeps one selection across the views of the result.
class PreviewPane : public QWidget {
  Q_OBJECT

 public:
  explicit PreviewPane(Document& document);

  // Whether the views show the text as it now stands.
  bool current() const { return current_; }
  const std::shared_ptr<const Preview>& preview() const { return preview_; }
  Timeline& timeline() const { return *timeline_; }

  void select_next_fault();
  void break_selection();

 Q_SIGNALS:
  void fault_added();

 protected:
  void changeEvent(QEvent* event) override;

 private:
  QLayout* make_header();
  void connect_views();
  void schedule();
  void run();
  void adopt(std::shared_ptr<const Preview> preview);
  void select(Spot spot);
  void show_state(const QString& notice = {});
  void show_menu(const QPoint& position, OctetAt octet = {});

  Document& document_;
  Job* job_;
  QTimer* delay_;
  std::shared_ptr<const Preview> preview_;
  bool current_ = false;

  QLabel* summary_;
  FlowLegend* flows_;
  QLabel* notice_;
  QProgressBar* progress_;
  QPushButton* stop_;
  Timeline* timeline_;
  FrameModel* frame_model_;
  QTableView* frames_;
  LayerPane* layers_;
  OverheadModel* overhead_model_;
  QTableView* overhead_;
};

}  // namespace lowlink::gui

#pragma once

#include <QPainter>
#include <QWidget>

#include "generator/gui/base/theme.h"
#include "generator/gui/base/wording.h"
#include "generator/scenario/scenario.h"

namespace lowlink::gui {

// The colours of as many flows as fit.
class FlowLegend : public QWidget {
 public:
  void set_flows(const std::vector<scenario::Flow>& flows) {
    names_.clear();
    for (const scenario::Flow& flow : flows) names_ << qt(flow.name);
    update();
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    const int side = fontMetrics().height() + 2;
    for (int flow = 0, x = 0; flow < names_.size(); ++flow) {
      const QRect text(x + side + 2, 0, fontMetrics().horizontalAdvance(names_[flow]), height());
      if (text.right() >= width()) break;
      swatch(colour_of_flow(flow)).paint(&painter, {x, 0, side, height()});
      painter.drawText(text, Qt::AlignVCenter | Qt::TextSingleLine, names_[flow]);
      x = text.right() + side;
    }
  }

 private:
  QStringList names_;
};

}  // namespace lowlink::gui

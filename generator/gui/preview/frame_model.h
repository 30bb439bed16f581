#pragma once

#include <QAbstractTableModel>

#include "generator/gui/preview/preview.h"

namespace lowlink::gui {

// A row for each frame. Cells are worked out when they are shown, so length costs nothing.
class FrameModel : public QAbstractTableModel {
 public:
  enum Column : uint8_t { number, time, direction, octets, carries, fault, columns };

  using QAbstractTableModel::QAbstractTableModel;

  void set_preview(std::shared_ptr<const Preview> preview);

  int rowCount(const QModelIndex& parent) const override;
  int columnCount(const QModelIndex& parent) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
  QVariant data(const QModelIndex& index, int role) const override;

 private:
  QString text_of(const QModelIndex& index) const;

  std::shared_ptr<const Preview> preview_;
};

}  // namespace lowlink::gui

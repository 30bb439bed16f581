#pragma once

#include <QAbstractTableModel>

#include "generator/gui/preview/preview.h"

namespace lowlink::gui {

// A column for each flow and direction: what each layer adds to it, and how long it waits.
class OverheadModel : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void set_preview(std::shared_ptr<const Preview> preview);

  int rowCount(const QModelIndex& parent) const override;
  int columnCount(const QModelIndex& parent) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
  QVariant data(const QModelIndex& index, int role) const override;

 private:
  std::shared_ptr<const Preview> preview_;
};

}  // namespace lowlink::gui

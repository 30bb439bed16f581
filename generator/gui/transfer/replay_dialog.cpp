#include <QComboBox>
#include <QDialog>
#include <QFileInfo>
#include <QFormLayout>
#include <QGroupBox>
#include <QSettings>

#include "generator/gui/base/job.h"
#include "generator/gui/base/widgets.h"
#include "generator/gui/base/wording.h"
#include "generator/gui/document/document.h"
#include "generator/gui/editor/field_editor.h"
#include "generator/gui/transfer/transfer.h"
#include "generator/io/files/input_file.h"
#include "generator/io/serial/port_list.h"
#include "generator/live/replay.h"
#include "generator/simulate/playlist.h"

namespace lowlink::gui {
namespace {

using Kind = Field::Kind;

// Called on the worker's thread.
using Opener = std::function<live::Playlist()>;

// clang-format off
const std::vector<Field> line_fields{
    {Kind::integer, "baud", "Baud rate", "Bits per second", {}, "115200"},
    {Kind::choice, "data_bits", "Data bits", "In each character", {"5", "6", "7", "8"}, "8"},
    {Kind::choice, "parity", "Parity", "The bit after the data", names_in(serial::parity_names), "none"},
    {Kind::choice, "stop_bits", "Stop bits", "After each character", {"1", "2"}, "1"},
    {Kind::choice, "flow_control", "Flow control", "How the device may pause the sending", names_in(serial::flow_control_names), "none"},
    {Kind::choice, "dtr", "DTR", "The state of the Data Terminal Ready line", {"on", "off"}},
    {Kind::choice, "rts", "RTS", "The state of the Request To Send line", {"on", "off"}},
    {Kind::number, "boot_wait", "Boot wait (s)", "How long to send nothing, if opening the port resets the board", {}, "0"},
};

const std::vector<Field> sending_fields{
    {Kind::choice, "direction", "Direction", "The direction of the link to send", names_in(capture::direction_names), "sent"},
    {Kind::number, "multiplier", "Speed", "As a multiple of the original timing", {}, "1"},
    {Kind::flag, "topspeed", "Top speed", "Send as fast as the line allows", {}, "false"},
    {Kind::number, "gap", "Gap (ms)", "The least idle time between two frames", {}, "0"},
    {Kind::integer, "loops", "Passes", "How often to send it all; 0 is until stopped", {}, "1"},
    {Kind::flag, "record", "Record the answer", "Keep what was sent and what came back, as one capture", {}, "true"},
    {Kind::number, "linger", "Then listen (s)", "How long to record after the last frame", {}, "1"},
};
// clang-format on

live::ReplayJob job_of(Values values, const QString& port) {
  for (const auto* fields : {&line_fields, &sending_fields}) {
    for (const Field& field : *fields) values.emplace(field.key, field.usual);
  }
  const auto number = [&](const char* key) { return std::min(qt(values[key]).toDouble(), 1e9); };
  const auto level = [&](const char* key) {
    return values[key].empty() ? std::nullopt : std::optional(values[key] == "on");
  };
  if (port.isEmpty()) fail("choose a port, or type its path");
  if (number("baud") < 1) fail("the baud rate must be at least 1");
  if (number("multiplier") <= 0) fail("the speed must be more than 0");

  live::ReplayJob job;
  job.ports = {port.toStdString()};
  job.settings = {static_cast<int>(number("baud")),
                  static_cast<int>(number("data_bits")),
                  value_in(serial::parity_names, values["parity"]),
                  static_cast<int>(number("stop_bits")),
                  value_in(serial::flow_control_names, values["flow_control"]),
                  level("dtr"),
                  level("rts"),
                  live::Duration(qRound64(number("boot_wait") * 1e9))};
  job.direction = value_in(capture::direction_names, values["direction"]);
  job.timing.multiplier = number("multiplier");
  job.timing.topspeed = values["topspeed"] == "true";
  job.timing.gap = live::Duration(qRound64(number("gap") * 1e6));
  job.loops = qRound64(number("loops"));
  if (values["record"] == "true") {
    job.record_path = scratch_path("recording.pcapng").toStdString();
    job.linger = live::Duration(qRound64(number("linger") * 1e9));
  }
  return job;
}

bool report_progress(Job::Control& control, const live::ReplayTotals& totals) {
  control.say(QString("Sent %1, and received %2.\n%3")
                  .arg(count_text(totals.sent.frames, "frame"),
                       count_text(totals.octets_received, "octet"), sentences(totals.warnings)));
  return control.proceed(totals.sent.octets,
                         totals.planned ? std::optional(totals.planned->octets) : std::nullopt);
}

class ReplayDialog : public QDialog {
 public:
  ReplayDialog(QWidget* parent, const QString& title, std::function<Opener()> source)
      : QDialog(parent), source_(std::move(source)) {
    named(this, "Replay")->setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    const QVariantMap saved = QSettings().value("replay/settings").toMap();
    for (const auto& [key, value] : saved.asKeyValueRange()) {
      values_[key.toStdString()] = value.toString().toStdString();
    }
    port_->setEditable(true);
    port_->setCompleter(nullptr);
    port_->setInsertPolicy(QComboBox::NoInsert);
    port_->lineEdit()->setPlaceholderText("No adapter was found. Plug one in, or type a path.");
    port_->setCurrentText(QSettings().value("replay/port").toString());
    list_ports();
    status_->setAlignment(Qt::AlignTop);
    status_->setMinimumHeight(4 * fontMetrics().lineSpacing());
    status_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    lay_out();
    send_->setDefault(true);
    show_state("");

    connect(&job_, &Job::progressed, this,
            [this](int /*permille*/, const QString& status) { status_->setText(status); });
    connect(&job_, &Job::failed, this, [this](const QString& why) { show_state("", why); });
    // A choice from the list leaves only the port's path in the box.
    connect(port_, &QComboBox::activated, this,
            [this](int index) { port_->setEditText(port_->itemData(index).toString()); });
  }

  void reject() override {
    if (answer_unsaved_) {
      const int choice = QMessageBox::question(
          this, "Unsaved recording", "Save the recording of the device's answer?",
          QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
      if (choice == QMessageBox::Save) save_recording();
      if (answer_unsaved_ && choice != QMessageBox::Discard) return;
    }
    QDialog::reject();
  }

 private:
  void lay_out() {
    auto* grid = new QGridLayout(settings_);
    grid->setContentsMargins({});
    QPushButton* refresh = push_button("Re&fresh", [this] { list_ports(); });
    grid->addLayout(in_row({plain_label("Port"), {port_, 1}, refresh}), 0, 0, 1, 2);
    int column = 0;
    for (const auto& [title, fields] :
         {std::pair{"Line", &line_fields}, {"Sending", &sending_fields}}) {
      auto* box = new QGroupBox(title);
      add_editors(new QFormLayout(box), *fields, values_);
      grid->setColumnStretch(column, 1);
      grid->addWidget(box, 1, column++);
    }
    QPushButton* close_button = push_button("Close", [this] { close(); });
    QLayout* buttons = in_row({save_, wireshark_, spare_room, send_, stop_, close_button});
    QProgressBar* bar = job_.make_bar("Progress of the replay");
    setLayout(in_column({settings_, bar, failure_, {status_, 1}, buttons}));
    resize(42 * fontMetrics().height(), 0);
  }

  void list_ports() {
    const QString typed = port_->currentText();
    port_->clear();
    for (const serial::PortInfo& port : serial::list_ports()) {
      port_->addItem(qt(port.path + "   " + port.manufacturer + " " + port.description).trimmed(),
                     qt(port.path));
    }
    port_->setEditText(typed.isEmpty() ? port_->itemData(0).toString() : typed);
  }

  void send() {
    const QString port = port_->currentText().section("   ", 0, 0).trimmed();
    QVariantMap saved;
    for (const auto& [key, value] : values_) saved[qt(key)] = qt(value);
    QSettings().setValue("replay/settings", saved);
    QSettings().setValue("replay/port", port);

    job_.start([this, port, values = values_,
                open = source_()](Job::Control& control) -> Job::Continuation {
      const live::ReplayJob job = job_of(values, port);
      const live::ReplayTotals totals =
          live::run_replay(open(), job, std::bind_front(report_progress, std::ref(control)));
      return [this, totals, recording = qt(job.record_path)] {
        recording_ = recording;
        answer_unsaved_ = totals.octets_received > 0 && !recording.isEmpty();
        show_state(sentences(totals.summary()) + '\n' + sentences(totals.warnings),
                   totals.failure.empty() ? "" : sentence(totals.failure));
      };
    });
    show_state("Opening the port…");
  }

  void save_recording() {
    const QString path =
        ask_save_path(this, "Save the recording", "recording", {"pcapng (*.pcapng)"});
    if (path.isEmpty()) return;
    answer_unsaved_ = false;
    const auto copy = [from = recording_.toStdString(), path](Job::Control& control) {
      InputFile input(from);
      OutputFile output(path.toStdString());
      while (!input.peek(1).empty()) {
        if (!control.proceed(input.position(), input.size())) return Job::Continuation();
        output.write(input.read_some());
      }
      output.commit();
      return Job::Continuation();
    };
    Job::start_with_dialog(parentWidget(), "Saving the recording…", "The recording was not saved",
                           copy);
  }

  void show_state(const QString& status, const QString& failure = {}) {
    status_->setText(status.trimmed());
    failure_->setText(failure);
    failure_->setVisible(!failure.isEmpty());
    const bool running = job_.running();
    settings_->setEnabled(!running);
    send_->setEnabled(!running);
    stop_->setEnabled(running);
    for (QPushButton* button : {save_, wireshark_})
      button->setEnabled(!running && !recording_.isEmpty());
  }

  std::function<Opener()> source_;
  Values values_;
  QString recording_;
  bool answer_unsaved_ = false;
  QWidget* settings_ = new QWidget;
  QComboBox* port_ = named(new QComboBox, "Port");
  QLabel* failure_ = named(plain_label({}, Tone::error), "Failure");
  QLabel* status_ = named(plain_label(), "Status");
  QPushButton* send_ = push_button("&Send", [this] { send(); });
  QPushButton* stop_ = push_button("S&top", [this] { job_.cancel(); });
  QPushButton* save_ = push_button("Save the &recording…", [this] { save_recording(); });
  QPushButton* wireshark_ =
      push_button("Open it in &Wireshark", [this] { show_in_wireshark(this, recording_); });
  Job job_;
};

}  // namespace

void show_replay(QWidget* parent, const Document& document) {
  const QString title = "Replay the scenario";
  for (QDialog* dialog : parent->findChildren<QDialog*>(Qt::FindDirectChildrenOnly)) {
    if (dialog->windowTitle() != title || !dialog->isVisible()) continue;
    dialog->raise();
    return dialog->activateWindow();
  }
  const auto source = [&document]() -> Opener {
    return [snapshot = document.snapshot()] {
      return simulate::playlist_of(snapshot.read(), snapshot.file);
    };
  };
  (new ReplayDialog(parent, title, source))->show();
}

void show_replay(QWidget* parent, const QString& capture) {
  const auto source = [path = capture.toStdString()]() -> Opener {
    return [path] { return simulate::open_playlist(path); };
  };
  (new ReplayDialog(parent, "Replay " + QFileInfo(capture).fileName(), source))->show();
}

}  // namespace lowlink::gui

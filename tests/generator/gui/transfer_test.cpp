#include <QClipboard>
#include <QComboBox>
#include <QDir>
#include <QGuiApplication>
#include <QListView>
#include <QMessageBox>
#include <QMimeData>
#include <QProgressDialog>
#include <QStatusBar>

#include "core/base/hex.h"
#include "core/framing/framing.h"
#include "generator/gui/editor/editor.h"
#include "generator/io/capture/reader.h"
#include "generator/io/process.h"
#include "tests/generator/gui/driver.h"
#include "tests/generator/gui/window_test.h"
#include "tests/support/process.h"
#include "tests/support/pty.h"

namespace lowlink::gui {
namespace {

// An LCP Configure-Request with no options.
const char* const lcp_log = "7e ff 7d 23 c0 21 7d 21 7d 21 7d 20 7d 24 d1 b5 7e\n";

test::Outcome lowlink(test::Arguments arguments) {
  arguments.insert(arguments.begin(),
                   {test::binary_path("with-plugin"), test::binary_path("lowlink")});
  return test::run(arguments);
}

void export_to(Driver& user, const QString& path, const QString& filter = {}) {
  user.window->statusBar()->clearMessage();
  user.expect_file_dialog(path, filter);
  user.press({"Ctrl+E"});
  Driver::wait_for([&] { return !user.window->statusBar()->currentMessage().isEmpty(); });
}

void drop(Driver& user, const QString& path) {
  QMimeData data;
  data.setUrls({QUrl::fromLocalFile(path)});
  QDragEnterEvent enter({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QDropEvent release({9, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QCoreApplication::sendEvent(user.window.get(), &enter);
  QCoreApplication::sendEvent(user.window.get(), &release);
}

QString import_report(Driver& user) {
  Driver::wait_for([&] { return user.look_for("Report") && user.shown("Report") != "Reading…"; });
  return user.shown("Report");
}

QByteArray octets_in(const QString& capture, Direction direction) {
  QByteArray octets;
  capture::Reader reader(capture.toStdString());
  while (const auto record = reader.next()) {
    if (record->direction == direction) octets += QByteArrayView(record->octets).toByteArray();
  }
  return octets;
}

// The far end of a serial line.
struct Device : test::Pty {
  size_t listen() {
    heard += QByteArrayView(read(SIZE_MAX, std::chrono::milliseconds(1))).toByteArray();
    return heard.size();
  }

  QByteArray heard;
};

// Sets a variable of the environment for a while.
auto with_variable(const char* name, const QString& value) {
  const QByteArray before = qgetenv(name);
  qputenv(name, value.toUtf8());
  return qScopeGuard([=] { before.isNull() ? qunsetenv(name) : qputenv(name, before); });
}

}  // namespace

void WindowTest::a_scenario_built_by_clicks_is_verified_by_tshark() {
  Driver::click_item(user_->find<QListView>("Gallery"), 0);
  user_->type("/link/rate", "28800");
  user_->click_tab("Scenario", Editor::stack);
  user_->choose("/stack/framing/type", "ppp-cobs");
  user_->click("/stack/framing/zxe");
  user_->choose("/stack/fragments/type", "compact");
  user_->choose("/stack/compression/type", "lzs-dcp");
  user_->click_tab("Scenario", Editor::flows);
  user_->type("/flows/0/size", "600");
  user_->click("Add flow");
  user_->choose("/flows/1/type", "voice");
  user_->type("/flows/1/class", "1");
  user_->click("/flows/1/compress");
  user_->settle();
  const QString conformant = user_->text();

  user_->click_tab("Scenario", Editor::faults);
  user_->expect_dialog([this](QWidget* /*dialog*/) {
    user_->type("Search faults, clauses and findings", "dcp.bad_lcb");
    user_->click("Add");
  });
  user_->click("Add fault");
  user_->type("/faults/0/packet", "3");
  const QString broken = user_->text();
  user_->press(QKeySequence::Undo);
  user_->press(QKeySequence::Undo);
  QCOMPARE(user_->text(), conformant);
  user_->press({"Ctrl+Shift+Z"});
  user_->press({"Ctrl+Y"});
  QCOMPARE(user_->text(), broken);
  user_->settle();

  export_to(*user_, user_->path("built"));
  const std::string capture = user_->scratch.path("built.pcapng");
  const test::Outcome verdict = lowlink({"verify", capture});
  QVERIFY2(verdict.status == 0, (verdict.out + verdict.err).c_str());
  QCOMPARE(std::ranges::count(test::field_values(capture, "lowlink.finding"), "dcp.bad_lcb"), 1);
}

void WindowTest::exports_equal_the_command_line_data() {
  QTest::addColumn<QString>("filter");
  QTest::addColumn<QString>("suffix");
  QTest::newRow("pcapng") << ""
                          << ".pcapng";
  QTest::newRow("pcap") << "pcap (*.pcap)"
                        << ".pcap";
  QTest::newRow("raw") << "Raw octets, sent (*.raw)"
                       << ".raw";
}

void WindowTest::exports_equal_the_command_line() {
  QFETCH(const QString, filter);
  QFETCH(const QString, suffix);
  const QString scenario = user_->open(suspending_scenario);
  QVERIFY(QDir().mkdir(user_->path("cli")));
  export_to(*user_, user_->path("out"), filter);
  const QString expected = user_->path("cli/out") + suffix;
  QCOMPARE(lowlink({"generate", scenario.toStdString(), "-o", expected.toStdString()}).status, 0);
  QCOMPARE(contents_of(user_->path("out") + suffix), contents_of(expected));
  QCOMPARE(contents_of(user_->path("out.expect.json")),
           contents_of(user_->path("cli/out.expect.json")));
}

void WindowTest::a_cancelled_export_changes_no_file() {
  user_->window->open(
      qt(user_->scratch.write("long.json", R"({"version": 1, "flows": [{"count": 100000000}]})")));
  Driver::wait_for([this] { return !user_->window->document().checking(); });
  user_->expect_file_dialog(user_->path("long.pcap"));
  user_->press({"Ctrl+E"});
  auto* progress = user_->window->findChild<QProgressDialog*>();
  Driver::wait_for([progress] { return progress->isVisible(); });
  QTest::keyClick(progress, Qt::Key_Escape);
  QTRY_VERIFY_WITH_TIMEOUT(user_->window->statusBar()->currentMessage().contains("cancelled"),
                           60'000);
  QCOMPARE(QDir(user_->path("")).entryList(QDir::Files | QDir::Hidden), {"long.json"});
}

// The check of the plugin is real. Only Wireshark's window is stood in for.
void WindowTest::wireshark_opens_only_with_the_plugin() {
  QVERIFY(QDir().mkdir(user_->path("bin")));
  const auto script = [this](const std::string& name, const std::string& body) {
    QFile(qt(user_->scratch.write("bin/" + name, "#!/bin/sh\n" + body + "\n")))
        .setPermissions(QFile::Permissions(0x7555));
  };
  const std::string opened = user_->scratch.path("opened.pcapng");
  const std::string tshark = find_program("tshark").value_or("");
  script("wireshark", fmt::format(R"(cp "$2" '{0}~' && mv '{0}~' '{0}')", opened));
  const auto search_path = with_variable("PATH", user_->path("bin:") + qgetenv("PATH"));
  user_->open(suspending_scenario);

  script("tshark",
         fmt::format(R"(exec '{}' env WIRESHARK_PLUGIN_DIR='{}' '{}' "$@")",
                     test::binary_path("with-plugin"), user_->scratch.path("bin"), tshark));
  const QString message = user_->message_after([this] { user_->press({"Ctrl+Shift+W"}); });
  QVERIFY2(message.contains("plugin"), qPrintable(message));
  QVERIFY(!QFile::exists(qt(opened)));

  script("tshark", fmt::format(R"(exec '{}' '{}' "$@")", test::binary_path("with-plugin"), tshark));
  user_->press({"Ctrl+Shift+W"});
  Driver::wait_for([&] { return QFile::exists(qt(opened)); });
  export_to(*user_, user_->path("exported"));
  QCOMPARE(contents_of(qt(opened)), contents_of(user_->path("exported.pcapng")));
}

void WindowTest::replay_sends_the_octets_and_records_the_answer() {
  const QString scenario = user_->open(suspending_scenario);
  const QString raw = user_->path("line.raw");
  QCOMPARE(lowlink({"generate", scenario.toStdString(), "-o", raw.toStdString()}).status, 0);
  const QByteArray expected = contents_of(raw);

  Device device;
  user_->press({"Ctrl+R"});
  user_->type("Port", qt(device.path()));
  user_->type("Speed", "4");
  user_->click("Send");
  Driver::wait_for([&] { return device.listen() > 0; });
  device.write(Bytes{'O', 'K'});
  Driver::wait_for([&] { return device.listen() > 0 && user_->find("Send")->isEnabled(); });
  device.listen();
  QCOMPARE(device.heard, expected);

  user_->expect_question(QMessageBox::Cancel);
  user_->click("Close");
  const QString recording = user_->path("recording.pcapng");
  user_->expect_file_dialog(recording);
  user_->click("Save the recording");
  Driver::wait_for([&] { return QFile::exists(recording); });
  QCOMPARE(octets_in(recording, Direction::sent), expected);
  QCOMPARE(octets_in(recording, Direction::received), "OK");
}

void WindowTest::replay_says_that_the_link_never_opened() {
  user_->open(suspending_scenario);
  Device device;
  const Bytes request = from_hex("7eff7d23c0217d217d217d207d24d1b57e").value();
  device.write(request);
  device.write(request);
  user_->press({"Ctrl+R"});
  user_->type("Port", qt(device.path()));
  user_->type("Boot wait (s)", "0.01");
  user_->type("Speed", "100");
  user_->type("Then listen (s)", "0");
  user_->click("Send");
  Driver::wait_for([&] { return device.listen() > 0 && user_->find("Send")->isEnabled(); });
  QVERIFY2(user_->shown("Status").contains("lowlink connect"), qPrintable(user_->shown("Status")));
  user_->expect_question(QMessageBox::Discard);
  user_->click("Close");
}

void WindowTest::replay_stops_and_names_a_bad_port() {
  user_->open(suspending_scenario);
  user_->press({"Ctrl+R"});
  user_->type("Port", user_->path("ttyNone"));
  user_->click("Send");
  Driver::wait_for([this] { return user_->look_for("Failure") != nullptr; });
  QVERIFY(user_->shown("Failure").contains("ttyNone"));

  Device device;
  user_->type("Port", qt(device.path()));
  user_->type("Passes", "0");
  user_->click("Send");
  Driver::wait_for(
      [&] { return device.listen() > 0 && user_->look_for("Progress of the replay"); });
  user_->click("Stop");
  Driver::wait_for([this] { return user_->find("Send")->isEnabled(); });
  QVERIFY2(user_->shown("Status").contains(count_text(device.listen(), "octet").remove(',')),
           qPrintable(user_->shown("Status")));
}

void WindowTest::a_pasted_log_becomes_a_capture() {
  QGuiApplication::clipboard()->setText(lcp_log);
  user_->press(QKeySequence::Paste);
  QVERIFY2(import_report(*user_).contains("hex"), qPrintable(user_->shown("Report")));
  QVERIFY(import_report(*user_).contains("line 1: Establish phase"));
  const QString capture = user_->path("pasted.pcapng");
  user_->expect_file_dialog(capture);
  user_->click("Save the capture");
  Driver::wait_for([&] { return QFile::exists(capture); });
  QCOMPARE(test::field_values(capture.toStdString(), "ppp.protocol"),
           std::vector<std::string>{"0xc021"});

  for (const FramingInfo& framing : framings()) {
    user_->choose("Framing", framing.name);
    QVERIFY2(import_report(*user_).contains(QString("with framing %1:").arg(framing.name)),
             qPrintable(user_->shown("Report")));
  }

  user_->choose("Log format", "pppd");
  QVERIFY2(import_report(*user_).contains("not imported"), qPrintable(user_->shown("Report")));
  QVERIFY(!user_->find("Save the capture")->isEnabled());
}

void WindowTest::an_import_warning_names_the_fields_that_settle_it() {
  QGuiApplication::clipboard()->setText(
      QString("host: %1modem: %1").arg(lcp_log) +
      "host: 7e ff 7d 23 c0 21 7d 22 7d 21 7d 20 7d 24 7d 3c 90 7e\n");
  user_->press(QKeySequence::Paste);
  QVERIFY2(import_report(*user_).contains(R"("Sent channel" and "Received channel")"),
           qPrintable(user_->shown("Report")));
  user_->type("Sent channel", "host");
  user_->type("Received channel", "modem");
  user_->click("Show each line");
  const QString report = import_report(*user_);
  QVERIFY2(report.contains("line 2: received, 17 octets") && !report.contains("Warnings"),
           qPrintable(report));
}

void WindowTest::a_dropped_file_is_opened_or_imported() {
  drop(*user_, qt(user_->scratch.write("dropped.json", suspending_scenario)));
  QTRY_COMPARE(user_->text(), suspending_scenario);
  drop(*user_, qt(user_->scratch.write("modem.log", lcp_log)));
  QVERIFY2(import_report(*user_).contains("modem.log"), qPrintable(user_->shown("Report")));
}

}  // namespace lowlink::gui

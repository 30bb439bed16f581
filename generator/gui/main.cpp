#include <QApplication>
#include <QFileInfo>
#include <cstdio>

#include "core/base/version.h"
#include "generator/gui/window/main_window.h"

namespace {

constexpr const char* usage =
    "usage: lowlink-gui [SCENARIO]\n\n"
    "Builds a stream, shows every layer of it, and saves or sends it.\n"
    "Without a file, it starts at a gallery of scenarios.\n";

}  // namespace

int main(int argc, char** argv) {
  // These need no display.
  const std::string_view first = argc > 1 ? argv[1] : "";
  if (first == "--help" || first == "-h") return std::fputs(usage, stdout) < 0;
  if (first == "--version") return std::printf("lowlink-gui %s\n", lowlink::version()) < 0;

  const QApplication application(argc, argv);
  QApplication::setOrganizationName("lowlink");
  QApplication::setApplicationName("lowlink-gui");
  QApplication::setDesktopFileName("lowlink-gui");
  const QStringList arguments = QApplication::arguments().mid(1);
  if (arguments.size() > 1 || arguments.value(0).startsWith('-')) {
    std::fputs(usage, stderr);
    return 2;
  }
  lowlink::gui::MainWindow window;
  window.show();
  if (!arguments.isEmpty()) window.open(QFileInfo(arguments[0]).absoluteFilePath());
  return QApplication::exec();
}

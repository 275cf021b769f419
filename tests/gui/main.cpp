#include "gui/style/theme.h"
#include "tests/support/registry.h"

#include <QApplication>

#include <clocale>

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C");
    weir::gui::applyStyle();
    return weir::test::runEnrolled(argc, argv);
}

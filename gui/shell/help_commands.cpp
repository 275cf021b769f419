#include "gui/shell/help_commands.h"

#include "gui/shell/command.h"

#include <QCoreApplication>
#include <QMessageBox>

namespace weir::gui {
namespace {

QString gestures() {
    const std::initializer_list<std::pair<QString, QString>> rows{
        {QObject::tr("Add a part"), QObject::tr("Drag it from the library, or type its name on the canvas")},
        {QObject::tr("Link"), QObject::tr("Drag from a terminal to another, or onto a link")},
        {QObject::tr("Bring a terminal out"), QObject::tr("Drag from it to the border of the diagram")},
        {QObject::tr("Reroute"), QObject::tr("Drag a stretch of the link sideways")},
        {QObject::tr("Select"), QObject::tr("Click, Shift+click, or drag a band")},
        {QObject::tr("Resize"), QObject::tr("Drag a corner of the selected part or note, or of the border")},
        {QObject::tr("Move"), QObject::tr("Drag, or press the arrows; further with Shift")},
        {QObject::tr("Go inside"), QObject::tr("Double-click a module or a macro step")},
        {QObject::tr("Zoom"), QObject::tr("Turn the wheel")},
        {QObject::tr("Pan"), QObject::tr("Drag with the middle button, or with Space held")},
        {QObject::tr("Replay a run"), QObject::tr("Drag across the plot")},
        {QObject::tr("Cancel"), QObject::tr("Press Escape")}};
    QString table = "<table cellspacing=7>";
    for (const auto& [aim, gesture] : rows) {
        table += "<tr><td><nobr><b>" + aim + "</b></nobr></td><td><nobr>" + gesture + "</nobr></td></tr>";
    }
    return table + "</table>";
}

void tell(QWidget& window, const QString& title, const QString& text) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, title, text, QMessageBox::Close, &window);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setModal(false);
    box->show();
}

} // namespace

void addHelpCommands(QMenu& menu, QWidget& window) {
    addCommand(
        menu, window,
        {"gestures", QObject::tr("&Gestures"), Qt::Key_F1, QObject::tr("What the mouse does on diagrams and plots")},
        [&window] { tell(window, QObject::tr("Gestures"), gestures()); });
    addCommand(
        menu, window, {"about", QObject::tr("&About Weir"), {}, QObject::tr("The version and the licence")}, [&window] {
            tell(window, QObject::tr("About Weir"),
                 QObject::tr("<h3>Weir %1</h3><p>Models and simulates plants together with their sequence control.</p>"
                             "<p>Free software under the GNU General Public License, version 3 or later. "
                             "Built on Qt, QCustomPlot, Graphviz and SUNDIALS.</p>")
                     .arg(QCoreApplication::applicationVersion()));
        });
}

} // namespace weir::gui

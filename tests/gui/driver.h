// Works a whole window as a user does, with mouse and key events, in a folder of its own.
// What it cannot find, it reports by an exception, which fails the test.
#pragma once

#include "gui/canvas/canvas_view.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/editor_area.h"
#include "gui/shell/main_window.h"
#include "tests/support/registry.h"

#include <QLineEdit>
#include <QSettings>
#include <QTemporaryDir>
#include <QTest>
#include <QToolButton>
#include <QTreeWidget>

namespace weir::test {

class Driver {
public:
    /// Its folder is among the library folders only through `libraries/` within it.
    Driver();
    /// With this text open as `plant.weir`, or under another name.
    explicit Driver(const QString& text, const QString& name = "plant.weir");
    ~Driver();

    QString path(const QString& name) const { return folder_.filePath(name); }
    QString write(const QString& name, const QString& text) const;
    QString read(const QString& name) const;
    /// Closes the window, and opens another with the same settings.
    void restart();

    gui::MainWindow& window() const { return *window_; }
    gui::ClassTab& tab() const;
    gui::FlowsheetScene& flowsheet() const;
    /// The text of the current tab's file, as it would be saved.
    QString text() const;
    /// A visible widget, by its type and perhaps its name.
    template <typename Widget>
    Widget& find(const QString& name = {}) const {
        for (Widget* widget : window_->findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return *widget;
            }
        }
        throw std::runtime_error("no such widget is visible: " + name.toStdString());
    }

    // Places are in the window's coordinates. A node is named by its path, and a pin as `part.pin`.

    gui::NodeItem& node(const QString& path) const;
    QPoint at(QPointF onDiagram) const;
    QPoint at(const QString& node) const { return at(this->node(node).pos()); }
    QPoint pin(const QString& path) const;
    QPoint at(const QWidget& widget) const { return widget.mapTo(window_.get(), widget.rect().center()); }
    /// The first row that begins with this text.
    QPoint row(QTreeWidget& tree, const QString& text, int section = 0) const;
    QPoint libraryRow(const QString& text) const;

    void click(QPoint point, Qt::KeyboardModifiers modifiers = {}) const;
    void doubleClick(QPoint point) const;
    void press(QPoint point) const;
    void moveTo(QPoint point) const;
    void release(QPoint point) const;
    void drag(QPoint from, QPoint to) const;
    void link(const QString& from, const QString& to) const { drag(pin(from), pin(to)); }
    /// Drags a class from the library tree onto the diagram.
    void drop(const QString& className, QPointF onDiagram) const;
    void keys(const QString& shortcut) const;
    void type(const QString& text) const;
    /// Types a value into the properties pane.
    void setProperty(const QString& label, const QString& value) const;
    /// Chooses a command of a menu, by its name.
    void choose(const QString& command) const;

    /// Presses a shortcut that opens a file dialog, and types this file's path there.
    void keysWithFile(const QString& shortcut, const QString& name) const;
    /// Chooses a command that opens a file dialog, and types this file's path there.
    void chooseWithFile(const QString& command, const QString& name) const;
    /// Opens the menu of what is at this place, and clicks the entry with this text.
    void chooseFromMenuAt(QPoint point, const QString& entry) const;
    /// Does something that asks a question, and presses the button with this text.
    void answer(const std::function<void()>& ask, const QString& button) const;

    /// Chooses a command that asks for a name, and types it.
    void chooseWithName(const QString& command, const QString& name) const;

    /// Presses F5, and waits until the run has ended.
    void runToEnd() const;
    bool isIdle() const { return window_->runControl().state() == gui::RunControl::State::Idle; }
    /// Each row of the Problems list as `message | component | place`, on lines of their own.
    QString problems() const;
    QString hint() const;
    /// The data of the plotted curve with this name.
    QPolygonF curve(const QString& name) const;
    /// The place on the plot for this time.
    QPoint plotAt(double time) const;

    void withDialog(const std::function<void()>& open, const std::function<void(QWidget&)>& operate) const;

private:
    void withFileDialog(const std::function<void()>& open, const QString& name) const;

    QTemporaryDir folder_;
    QSettings settings_;
    std::unique_ptr<gui::MainWindow> window_;
};

/// Long enough for a machine that is busy with other work.
constexpr int patience = 60'000;

} // namespace weir::test

#define WEIR_VERIFY_HOLDS(text, part) QVERIFY2((text).contains(part), qPrintable(text))

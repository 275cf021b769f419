#include "gui/shell/docks.h"

#include "gui/shell/command.h"
#include "gui/style/roles.h"

#include <QDockWidget>
#include <QMainWindow>
#include <QScreen>
#include <QSettings>

namespace weir::gui {
namespace {

enum Dock { Library, Properties, Variables, Plots, Problems, Log, Uses };

/// Raise it when the set of docks changes, so that an older arrangement is not applied to them.
constexpr int layoutVersion = 2;

QDockWidget& dockOf(const QWidget& pane) {
    return *static_cast<QDockWidget*>(pane.parentWidget());
}

} // namespace

Docks::Docks(QMainWindow& window, const Panes& panes, QMenu& menu) : QObject(&window), window_(window) {
    window.setDockOptions(QMainWindow::AllowNestedDocks | QMainWindow::AllowTabbedDocks | QMainWindow::GroupedDragging);
    window.setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    window.setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    docks_ << add(panes.library, "library", tr("Library"), menu)
           << add(panes.properties, "properties", tr("Properties"), menu)
           << add(panes.variables, "variables", tr("Variables"), menu) << add(panes.plots, "plots", tr("Plots"), menu)
           << add(panes.problems, "problems", tr("Problems"), menu) << add(panes.log, "log", tr("Run Log"), menu)
           << add(panes.uses, "uses", tr("Uses"), menu);
    menu.addSeparator();
    addCommand(menu, *this, {"reset panes", tr("&Reset"), {}, tr("Put every pane back where it first was")},
               [this] { arrange(); });
}

QDockWidget* Docks::add(QWidget* pane, const QString& name, const QString& title, QMenu& menu) {
    auto* dock = new QDockWidget(title, &window_);
    dock->setObjectName(name);
    dock->setWidget(pane);
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins({});
    QLabel* label = labelAs("dockTitle", title);
    row->addWidget(label);
    dock->setTitleBarWidget(bar);
    dock->toggleViewAction()->setStatusTip(tr("Show or hide this pane"));
    menu.addAction(dock->toggleViewAction());
    connect(dock, &QWidget::windowTitleChanged, label, &QLabel::setText);
    connect(dock, &QDockWidget::visibilityChanged, this, &Docks::showTitles, Qt::QueuedConnection);
    connect(dock, &QDockWidget::dockLocationChanged, this, &Docks::showTitles, Qt::QueuedConnection);
    return dock;
}

void Docks::arrange() {
    for (QDockWidget* dock : docks_) {
        dock->setFloating(false);
        dock->show();
    }
    window_.addDockWidget(Qt::LeftDockWidgetArea, docks_[Library]);
    window_.addDockWidget(Qt::RightDockWidgetArea, docks_[Properties]);
    window_.addDockWidget(Qt::RightDockWidgetArea, docks_[Variables]);
    window_.addDockWidget(Qt::BottomDockWidgetArea, docks_[Plots]);
    window_.tabifyDockWidget(docks_[Plots], docks_[Problems]);
    window_.tabifyDockWidget(docks_[Problems], docks_[Log]);
    window_.tabifyDockWidget(docks_[Log], docks_[Uses]);
    docks_[Uses]->hide();
    docks_[Plots]->raise();
    window_.resizeDocks({docks_[Library], docks_[Properties]}, {220, 270}, Qt::Horizontal);
    const int height = window_.height();
    window_.resizeDocks({docks_[Plots], docks_[Properties], docks_[Variables]},
                        {height / 4, height * 6 / 10, height * 3 / 10}, Qt::Vertical);
    showTitles();
}

/// A pane that shares its place is named by its tab.
void Docks::showTitles() {
    for (QDockWidget* dock : docks_) {
        const QList<QDockWidget*> others = window_.tabifiedDockWidgets(dock);
        dock->titleBarWidget()->findChild<QLabel*>()->setVisible(
            std::all_of(others.begin(), others.end(), std::mem_fn(&QWidget::isHidden)));
    }
}

void Docks::restore(const QSettings& settings) {
    if (!window_.restoreGeometry(settings.value("geometry").toByteArray())) {
        window_.resize(QSize(1600, 980).boundedTo(window_.screen()->availableSize() * 0.96));
    }
    arrange();
    window_.restoreState(settings.value("panes").toByteArray(), layoutVersion);
}

void Docks::save(QSettings& settings) const {
    settings.setValue("geometry", window_.saveGeometry());
    settings.setValue("panes", window_.saveState(layoutVersion));
}

void Docks::raise(const QWidget& pane) {
    dockOf(pane).show();
    dockOf(pane).raise();
}

void Docks::setTitle(const QWidget& pane, const QString& title) {
    dockOf(pane).setWindowTitle(title);
}

} // namespace weir::gui

#include "tests/gui/driver.h"

#include "core/notation/notations.h"
#include "gui/browser/library_pane.h"
#include "gui/problems/problem_list.h"
#include "gui/style/wording.h"

#include <QAbstractButton>
#include <QDrag>
#include <QMimeData>

#include <qcustomplot.h>

namespace weir::test {
namespace {

void require(bool holds, const QString& what) {
    if (!holds) {
        qWarning().noquote() << what;
        throw std::runtime_error(what.toStdString());
    }
}

/// The offscreen platform ends each drag at once. This keeps what it carried, so that it can be delivered.
class DragCatcher : public QObject {
public:
    DragCatcher() { qApp->installEventFilter(this); }

    QMimeData carried;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (const auto* drag = event->type() == QEvent::DeferredDelete ? qobject_cast<QDrag*>(watched) : nullptr) {
            for (const QString& format : drag->mimeData()->formats()) {
                carried.setData(format, drag->mimeData()->data(format));
            }
        }
        return false;
    }
};

void settle() {
    QCoreApplication::processEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    QCoreApplication::processEvents();
}

void activate(QWidget& window) {
    window.activateWindow();
    require(QTest::qWaitForWindowActive(&window, patience), "the window did not become active");
    settle();
}

} // namespace

Driver::Driver() : settings_(path("settings.ini"), QSettings::IniFormat) {
    restart();
}

Driver::Driver(const QString& text, const QString& name) : Driver() {
    window_->open(write(name, text));
    settle();
}

Driver::~Driver() = default;

void Driver::restart() {
    require(!window_ || window_->close(), "the window did not close");
    window_.reset();
    window_ = std::make_unique<gui::MainWindow>(notation::makeStore({path("libraries").toStdString()}), settings_);
    window_->resize(1500, 950);
    window_->show();
    activate(*window_);
}

QString Driver::write(const QString& name, const QString& text) const {
    QDir().mkpath(QFileInfo(path(name)).path());
    QFile file(path(name));
    require(file.open(QIODevice::WriteOnly) && file.write(text.toUtf8()) >= 0, "cannot write " + name);
    return path(name);
}

QString Driver::read(const QString& name) const {
    QFile file(path(name));
    require(file.open(QIODevice::ReadOnly), "cannot read " + name);
    return QString::fromUtf8(file.readAll());
}

gui::ClassTab& Driver::tab() const {
    require(window_->editors().current() != nullptr, "no tab is open\n" + problems());
    return *window_->editors().current();
}

gui::FlowsheetScene& Driver::flowsheet() const {
    require(tab().flowsheet() != nullptr, "no flowsheet is shown\n" + problems());
    return *tab().flowsheet();
}

QString Driver::text() const {
    return gui::toQt(window_->session().store().text(tab().document()));
}

gui::NodeItem& Driver::node(const QString& path) const {
    gui::NodeItem* found =
        tab().diagram() != nullptr ? tab().diagram()->findNode(splitDotted(path.toStdString())) : nullptr;
    require(found != nullptr, "the diagram has no " + path + '\n' + hint() + problems());
    return *found;
}

QPoint Driver::at(QPointF onDiagram) const {
    const gui::CanvasView& canvas = tab().canvas();
    require(canvas.viewport()->rect().contains(canvas.mapFromScene(onDiagram)), "that place is out of view");
    return canvas.viewport()->mapTo(window_.get(), canvas.mapFromScene(onDiagram));
}

QPoint Driver::pin(const QString& path) const {
    auto& part = dynamic_cast<gui::PartItem&>(node(path.section('.', 0, 0)));
    const std::optional<std::size_t> number = part.findPin(gui::toName(path.section('.', 1)));
    require(number.has_value(), "the diagram has no " + path);
    return at(gui::PinRef{&part, *number}.anchor().point);
}

QPoint Driver::row(QTreeWidget& tree, const QString& text, int section) const {
    const QList<QTreeWidgetItem*> items =
        tree.findItems(text, Qt::MatchStartsWith | Qt::MatchCaseSensitive | Qt::MatchRecursive);
    require(!items.empty(), "no row begins with " + text);
    tree.scrollToItem(items.front());
    const QRect area = tree.visualItemRect(items.front());
    return tree.viewport()->mapTo(
        window_.get(),
        QPoint(section == 0 ? area.left() + 10 : tree.columnViewportPosition(section) + 10, area.center().y()));
}

QPoint Driver::libraryRow(const QString& text) const {
    return row(*find<gui::LibraryPane>().findChild<QTreeWidget*>(), text);
}

void Driver::click(QPoint point, Qt::KeyboardModifiers modifiers) const {
    moveTo(point);
    QTest::mouseClick(window_->windowHandle(), Qt::LeftButton, modifiers, point);
    settle();
}

void Driver::doubleClick(QPoint point) const {
    moveTo(point);
    QTest::mouseDClick(window_->windowHandle(), Qt::LeftButton, {}, point);
    settle();
}

void Driver::press(QPoint point) const {
    moveTo(point);
    QTest::mousePress(window_->windowHandle(), Qt::LeftButton, {}, point);
}

void Driver::moveTo(QPoint point) const {
    QTest::mouseMove(window_->windowHandle(), point);
}

void Driver::release(QPoint point) const {
    moveTo(point);
    QTest::mouseRelease(window_->windowHandle(), Qt::LeftButton, {}, point);
    settle();
}

void Driver::drag(QPoint from, QPoint to) const {
    press(from);
    moveTo((from + to) / 2);
    release(to);
}

void Driver::drop(const QString& className, QPointF onDiagram) const {
    const QPoint from = libraryRow(className);
    const QPoint to = at(onDiagram);
    DragCatcher catcher;
    press(from);
    for (int step = 1; step <= 4; ++step) {
        moveTo(from + QPoint(12 * step, 0));
    }
    settle();
    QDragEnterEvent enter(to, Qt::CopyAction, &catcher.carried, Qt::LeftButton, {});
    QDragMoveEvent move(to, Qt::CopyAction, &catcher.carried, Qt::LeftButton, {});
    QDropEvent drop(to, Qt::CopyAction, &catcher.carried, Qt::LeftButton, {});
    QTest::mouseRelease(window_->windowHandle(), Qt::LeftButton, {}, from + QPoint(48, 300));
    for (QEvent* event : std::initializer_list<QEvent*>{&enter, &move, &drop}) {
        QCoreApplication::sendEvent(window_->windowHandle(), event);
    }
    require(drop.isAccepted(), "the canvas did not take the drop");
    settle();
}

void Driver::keys(const QString& shortcut) const {
    QTest::keySequence(window_->windowHandle(), QKeySequence(shortcut));
    settle();
}

void Driver::type(const QString& text) const {
    for (const QChar letter : text) {
        QTest::keyClick(window_->windowHandle(), letter.toLatin1());
    }
    settle();
}

void Driver::setProperty(const QString& label, const QString& value) const {
    click(at(find<QLineEdit>(label)));
    keys("Ctrl+A");
    type(value);
    keys("Return");
}

void Driver::choose(const QString& command) const {
    auto* action = window_->findChild<QAction*>(command);
    require(action != nullptr && action->isEnabled(), command + " is not offered");
    action->trigger();
    settle();
}

void Driver::withDialog(const std::function<void()>& open, const std::function<void(QWidget&)>& operate) const {
    bool wasAsked = false;
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        if (QWidget* dialog = QApplication::activeModalWidget(); dialog != nullptr && !std::exchange(wasAsked, true)) {
            operate(*dialog);
        }
    });
    watch.start(10);
    open();
    require(wasAsked, "no dialog was shown");
    if (window_->isVisible()) {
        activate(*window_);
    }
}

void Driver::keysWithFile(const QString& shortcut, const QString& name) const {
    withFileDialog([&] { keys(shortcut); }, name);
}

void Driver::chooseWithFile(const QString& command, const QString& name) const {
    withFileDialog([&] { choose(command); }, name);
}

void Driver::chooseFromMenuAt(QPoint point, const QString& entry) const {
    moveTo(point);
    QTest::mouseClick(window_->windowHandle(), Qt::RightButton, {}, point);
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    require(menu != nullptr, "no menu was opened");
    const QList<QAction*> actions = menu->actions();
    const auto found = std::ranges::find(actions, entry, [](const QAction* each) { return each->text().remove('&'); });
    require(found != actions.end(), "the menu has no " + entry);
    QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*found).center());
    activate(*window_);
}

void Driver::withFileDialog(const std::function<void()>& open, const QString& name) const {
    withDialog(open, [&](QWidget& dialog) {
        auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
        field->setText(path(name));
        QTest::keyClick(field, Qt::Key_Return);
    });
}

void Driver::answer(const std::function<void()>& ask, const QString& button) const {
    withDialog(ask, [&](QWidget& dialog) {
        for (QAbstractButton* candidate : dialog.findChildren<QAbstractButton*>()) {
            if (candidate->text().remove('&') == button) {
                QTest::mouseClick(candidate, Qt::LeftButton);
            }
        }
    });
}

void Driver::chooseWithName(const QString& command, const QString& name) const {
    withDialog([&] { choose(command); },
               [&](QWidget& dialog) {
                   QTest::keyClicks(dialog.findChild<QLineEdit*>(), name);
                   QTest::keyClick(&dialog, Qt::Key_Return);
               });
}

void Driver::runToEnd() const {
    keys("F5");
    require(QTest::qWaitFor([this] { return isIdle(); }, patience), "the run did not end");
    settle();
}

QString Driver::problems() const {
    const auto* list = window_->findChild<gui::ProblemList*>();
    QString lines;
    for (int index = 0; index < list->topLevelItemCount(); ++index) {
        const QTreeWidgetItem* item = list->topLevelItem(index);
        lines += QStringList{item->text(0), item->text(1), item->text(2)}.join(" | ") + '\n';
    }
    return lines;
}

QString Driver::hint() const {
    const auto* label = tab().canvas().findChild<QLabel*>("hint");
    return label->isVisible() ? label->text() : QString();
}

QPolygonF Driver::curve(const QString& name) const {
    const auto* plot = window_->findChild<QCustomPlot*>();
    QPolygonF points;
    for (int number = 0; number < plot->graphCount(); ++number) {
        for (int index = 0; plot->graph(number)->name() == name && index < plot->graph(number)->dataCount(); ++index) {
            points << QPointF(plot->graph(number)->dataMainKey(index), plot->graph(number)->dataMainValue(index));
        }
    }
    return points;
}

QPoint Driver::plotAt(double time) const {
    const auto& plot = find<QCustomPlot>();
    return plot.mapTo(window_.get(), QPoint(qRound(plot.graph(0)->keyAxis()->coordToPixel(time)), plot.height() / 3));
}

} // namespace weir::test

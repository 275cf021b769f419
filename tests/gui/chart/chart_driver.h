// Works a chart's diagram as a user does, and reads what it shows.
#pragma once

#include "gui/chart/step_item.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/variable_item.h"
#include "gui/run/run_control.h"
#include "tests/gui/driver.h"

#include <QPlainTextEdit>
#include <QTest>

namespace weir::test {

class ChartDriver : public Driver {
public:
    using Driver::Driver;

    /// `keys` are those of a chart that is the file's one class, without indentation.
    static QString fileOf(QString keys) {
        return "weir: 1\nclasses:\n  Chart:\n    kind: chart" + keys.replace('\n', "\n    ") + '\n';
    }

    gui::StepItem& step(const QString& path) const { return dynamic_cast<gui::StepItem&>(node(path)); }
    gui::TransitionItem& transition(int index) const {
        return dynamic_cast<gui::TransitionItem&>(node('#' + QString::number(index)));
    }
    gui::VariableItem& variable(const QString& name) const { return dynamic_cast<gui::VariableItem&>(node(name)); }
    QPoint port(const QString& name, gui::Port::Kind kind, const char* inner = nullptr) const {
        return at(step(name).pos() + step(name).port(kind, inner != nullptr ? Name(inner) : Name()).anchor.point);
    }

    /// Types each text into the editor that is open, and presses Enter.
    void enter(const QStringList& texts) const {
        for (const QString& text : texts) {
            find<QPlainTextEdit>("phrase");
            type(text);
            keys("Return");
        }
    }
    /// Chooses an element of the palette, clicks on the diagram, and answers what is asked.
    void place(const QString& element, QPointF where, const QStringList& texts) const {
        choose("palette " + element);
        click(at(where));
        enter(texts);
    }

    const gui::RunControl& run() const { return window().runControl(); }
    double now() const { return run().cursor() ? run().recording().time(*run().cursor()) : -1; }
    bool isPaused() const { return run().state() == gui::RunControl::State::Paused && run().isUnderWay(); }
    /// Presses F7, and waits until the run has come to this time.
    void scanTo(double time) const {
        keys("F7");
        if (!QTest::qWaitFor([&] { return now() >= time; }, patience) || now() != time) {
            throw std::runtime_error("the scan did not end at the time expected");
        }
    }
    QString log() const { return window().findChild<QPlainTextEdit*>("run log")->toPlainText(); }
};

} // namespace weir::test

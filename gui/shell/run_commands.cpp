#include "gui/shell/run_commands.h"

#include "core/study/model_choice.h"
#include "gui/plot/curve_choice.h"
#include "gui/problems/problem_list.h"
#include "gui/run/run_control.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"
#include "gui/style/wording.h"

#include <QActionGroup>

namespace weir::gui {
namespace {

using Origin = ProblemList::Origin;

bool hasErrors(const std::vector<Diagnostic>& diagnostics) {
    return std::any_of(diagnostics.begin(), diagnostics.end(), std::mem_fn(&Diagnostic::isError));
}

} // namespace

RunCommands::RunCommands(Session& session, EditorArea& editors, RunControl& run, const CurveChoice& curves,
                         ProblemList& problems, QMenu& menu, QWidget& window)
    : QObject(&window), session_(session), editors_(editors), run_(run), curves_(curves), problems_(problems),
      checker_(session) {
    check_ =
        addCommand(menu, *this, {"check", tr("&Check"), Qt::Key_F4, tr("Translate the model and list its problems")},
                   [this] { checker_.checkNow(model_); });
    start_ = addCommand(menu, *this, {"run", tr("&Run"), Qt::Key_F5, tr("Run the model")}, [this] { this->run(); });
    pause_ = addCommand(menu, *this, {"pause", tr("&Pause"), Qt::Key_F6, tr("Hold the run, or let it go on")},
                        [this] { run_.setPaused(pause_->isChecked()); });
    scan_ = addCommand(menu, *this,
                       {"scan", tr("Sca&n"), Qt::Key_F7,
                        tr("Let the charts make one scan, and pause. It starts a run if there is none")},
                       [this] { run_.state() == RunControl::State::Idle ? this->run(true) : run_.scanOnce(); });
    stop_ = addCommand(menu, *this,
                       {"stop", tr("&Stop"), QKeySequence("Shift+F5"), tr("End the run, and keep its results so far")},
                       [this] { run_.stop(); });
    pause_->setCheckable(true);
    menu.addSeparator();
    addMethods(*menu.addMenu(tr("&Method")));
    keep_ = addCommand(
        menu, *this,
        {"keep curves", tr("&Keep These Curves"), {}, tr("Write the plotted variables into the model's experiment")},
        [this] { keepCurves(); });
    connect(&checker_, &BackgroundCheck::finished, this, &RunCommands::takeUp);
    connect(&editors, &EditorArea::changed, this, &RunCommands::followCurrentModel);
    connect(&run, &RunControl::stateChanged, this, &RunCommands::update);
    connect(&run, &RunControl::ended, this, [this](const Location& model, const std::vector<Diagnostic>& diagnostics) {
        problems_.report(Origin::Run, model, diagnostics);
        if (hasErrors(diagnostics)) {
            emit failed();
        }
    });
    connect(&session, &Session::changed, this, [this](const model::Change& change) {
        if (change.kind == model::ChangeKind::Model) {
            run_.hideCursor();
            problems_.report(Origin::Run, model_, {});
            problems_.report(Origin::File, model_, {});
        }
        // A move compiles to the same, but shifts the lines at which problems stand.
        if (change.kind == model::ChangeKind::Model ||
            (change.kind != model::ChangeKind::Opened && !problems_.problems().empty())) {
            checker_.checkSoon(model_);
        }
    });
    update();
}

void RunCommands::addMethods(QMenu& menu) {
    auto* const group = new QActionGroup(this);
    const auto add = [&](solver::Method method, const Command& command) {
        QAction* const action =
            group->addAction(addCommand(menu, *this, command, [this, method] { method_ = method; }));
        action->setCheckable(true);
        action->setChecked(method == method_);
    };
    add(solver::Method::Automatic, {"automatic method", tr("&Automatic"), {}, tr("Switch methods as the run needs")});
    add(solver::Method::Adams,
        {"adams method", tr("A&dams"), {}, tr("Keep to the method for models that are not stiff")});
    add(solver::Method::Bdf, {"bdf method", tr("&BDF"), {}, tr("Keep to the method for stiff models")});
}

void RunCommands::run(bool isPaused) {
    if (run_.state() != RunControl::State::Idle) {
        run_.setPaused(false);
        return;
    }
    followCurrentModel();
    Diagnostics diagnostics;
    std::optional<study::Request> request = session_.requestFor(model_, diagnostics);
    problems_.report(Origin::Run, model_, diagnostics.all());
    if (request) {
        request->method = method_;
        run_.start(model_, *request, isPaused);
    } else {
        emit failed();
    }
}

void RunCommands::takeUp(const BackgroundCheck::Verdict& verdict) {
    if (verdict.model != model_) {
        return;
    }
    problems_.report(Origin::Check, verdict.model, verdict.diagnostics);
    if (verdict.wasAskedFor && verdict.summary) {
        emit announced(tr("%1 is sound. Variables: %2, equations: %3, states: %4")
                           .arg(toQt(verdict.model.root.back()))
                           .arg(verdict.summary->variables)
                           .arg(verdict.summary->equations)
                           .arg(verdict.summary->states));
    }
    if (verdict.wasAskedFor && !verdict.diagnostics.empty()) {
        emit failed();
    }
}

void RunCommands::followCurrentModel() {
    const ClassTab* tab = editors_.current();
    if (const Location model = tab != nullptr ? tab->location().top() : Location(); model != model_) {
        model_ = model;
        // A look into a library leaves the problems of the user's model in the list.
        if (model_.document || tab == nullptr) {
            problems_.keepTo(model_);
        }
        if (model_.document) {
            checker_.checkSoon(model_);
        }
    }
    if (tab != nullptr && tab->subject() && tab->subject()->root->definition->experiment &&
        run_.state() == RunControl::State::Idle) {
        const std::pair paced(model_, tab->subject()->root->definition->experiment->speed);
        if (std::exchange(paced_, paced) != paced) {
            run_.setSpeed(paced.second.value_or(0) > 0 ? *paced.second : fullSpeed);
        }
    }
    update();
}

void RunCommands::keepCurves() {
    if (const std::optional<Subject> subject = session_.find(run_.model())) {
        model::Experiment experiment = subject->root->definition->experiment.value_or(model::Experiment());
        experiment.plot = curves_.names();
        session_.apply(*subject->root, model::edit::SetExperiment{subject->root->path(), experiment});
    }
}

void RunCommands::update() {
    using enum RunControl::State;
    const RunControl::State state = run_.state();
    const ClassTab* tab = editors_.current();
    const bool isRunnable = tab != nullptr && (!tab->subject() || study::isRunnable(*tab->subject()->root->definition));
    check_->setEnabled(isRunnable);
    start_->setEnabled((state == Idle && isRunnable) || state == Paused);
    pause_->setEnabled(state != Idle && state != Stopping);
    pause_->setChecked(state == Paused);
    scan_->setEnabled(state == Idle ? isRunnable : run_.isUnderWay() && !run_.charts().empty());
    stop_->setEnabled(state != Idle && state != Stopping);
    keep_->setEnabled(model_.document && run_.model() == model_);
}

} // namespace weir::gui

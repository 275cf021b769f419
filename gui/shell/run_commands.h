// The Run menu: checking and running the model of the current tab, and keeping the list of problems up to date.
#pragma once

#include "gui/run/background_check.h"

class QAction;
class QMenu;

namespace weir::gui {

class CurveChoice;
class EditorArea;
class ProblemList;
class RunControl;

class RunCommands : public QObject {
    Q_OBJECT

public:
    RunCommands(Session& session, EditorArea& editors, RunControl& run, const CurveChoice& curves,
                ProblemList& problems, QMenu& menu, QWidget& window);

    /// Starts the current model, or resumes the paused run.
    void run(bool isPaused = false);

signals:
    void announced(const QString& text);
    /// Something that the user asked for went wrong, and the list says what.
    void failed();

private:
    void addMethods(QMenu& menu);
    void takeUp(const BackgroundCheck::Verdict& verdict);
    void followCurrentModel();
    void keepCurves();
    void update();

    Session& session_;
    EditorArea& editors_;
    RunControl& run_;
    const CurveChoice& curves_;
    ProblemList& problems_;
    BackgroundCheck checker_;
    Location model_;
    solver::Method method_ = solver::Method::Automatic;
    /// The model whose own pace the slider last took, and that pace.
    std::pair<Location, std::optional<double>> paced_;
    QAction* check_;
    QAction* start_;
    QAction* pause_;
    QAction* scan_;
    QAction* stop_;
    QAction* keep_;
};

} // namespace weir::gui

// Puts the window together. It owns the session and the run, hands them to the views, and connects those to each other.
#pragma once

#include "gui/browser/class_catalogue.h"
#include "gui/plot/curve_choice.h"
#include "gui/run/run_control.h"
#include "gui/session/session.h"
#include "gui/symbol/symbol_cache.h"

#include <QMainWindow>

class QSettings;

namespace weir::gui {

class ClassCommands;
class Docks;
class EditorArea;
class FileCommands;
class LibraryPane;
class ProblemList;
class PropertiesPane;
class RunCommands;
class UsesPane;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(model::Store store, QSettings& settings);
    ~MainWindow() override;

    /// A file, a class of a library, or a class of that file. Returns whether it could be shown.
    bool open(const QString& path, const QString& model = {});
    /// Runs the model of the current tab.
    void run();

    Session& session() { return session_; }
    const RunControl& runControl() const { return run_; }
    EditorArea& editors() const { return *editors_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addMenus();
    void addTools();
    void addPanes(QMenu& menu);
    void connectLibrary();
    void connectMessages();
    void showCurrent();
    void showProperties();
    void showReadings();
    void showProblems();

    QSettings& settings_;
    Session session_;
    SymbolCache symbols_;
    ClassCatalogue catalogue_;
    RunControl run_;
    CurveChoice curves_;
    EditorArea* editors_;
    LibraryPane* library_;
    PropertiesPane* properties_;
    ProblemList* problems_;
    UsesPane* uses_;
    FileCommands* files_ = nullptr;
    ClassCommands* classes_ = nullptr;
    RunCommands* runs_ = nullptr;
    Docks* docks_ = nullptr;
};

} // namespace weir::gui

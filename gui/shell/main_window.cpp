#include "gui/shell/main_window.h"

#include "gui/browser/library_pane.h"
#include "gui/browser/uses_pane.h"
#include "gui/canvas/canvas_view.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/plot/plot_pane.h"
#include "gui/plot/variable_pane.h"
#include "gui/problems/problem_list.h"
#include "gui/properties/properties_pane.h"
#include "gui/run/pace_bar.h"
#include "gui/shell/browser_commands.h"
#include "gui/shell/chart_commands.h"
#include "gui/shell/class_commands.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/definition_commands.h"
#include "gui/shell/docks.h"
#include "gui/shell/edit_commands.h"
#include "gui/shell/editor_area.h"
#include "gui/shell/file_commands.h"
#include "gui/shell/fitting_bars.h"
#include "gui/shell/graph_commands.h"
#include "gui/shell/help_commands.h"
#include "gui/shell/run_commands.h"
#include "gui/shell/view_commands.h"
#include "gui/shell/welcome_page.h"
#include "gui/style/wording.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QToolButton>

namespace weir::gui {
namespace {

constexpr int mostLogLines = 10'000;

} // namespace

MainWindow::MainWindow(model::Store store, QSettings& settings)
    : settings_(settings), session_(std::move(store)), catalogue_(session_), curves_(run_),
      editors_(new EditorArea(session_, symbols_)), library_(new LibraryPane(session_, symbols_, catalogue_)),
      properties_(new PropertiesPane(session_)), problems_(new ProblemList), uses_(new UsesPane(session_, catalogue_)) {
    setWindowIcon(QIcon(":/icons/weir.svg"));
    auto* middle = new QStackedWidget;
    setCentralWidget(middle);
    addMenus();
    addTools();
    middle->addWidget(new WelcomePage(session_, symbols_, *files_));
    middle->addWidget(editors_);
    statusBar()->setSizeGripEnabled(false);
    connectLibrary();
    connectMessages();
    connect(editors_, &EditorArea::changed, this, &MainWindow::showCurrent);
    connect(editors_, &EditorArea::selected, this, &MainWindow::showProperties);
    connect(&run_, &RunControl::cursorMoved, this, &MainWindow::showReadings);
    docks_->restore(settings_);
    showCurrent();
}

/// The views hold references to members, so they go first.
MainWindow::~MainWindow() {
    for (QObject* child : findChildren<QObject*>()) {
        child->blockSignals(true);
    }
    delete runs_;
    delete takeCentralWidget();
    qDeleteAll(findChildren<QDockWidget*>());
}

bool MainWindow::open(const QString& path, const QString& model) {
    return files_->open(path, model);
}

void MainWindow::run() {
    runs_->run();
}

void MainWindow::addMenus() {
    QMenuBar& bar = *menuBar();
    files_ = new FileCommands(session_, *editors_, settings_, *bar.addMenu(tr("&File")), *this);
    QMenu& edit = *bar.addMenu(tr("&Edit"));
    auto* edits = new EditCommands(session_, *editors_, symbols_, catalogue_, edit, *this);
    QMenu& onCanvas = edits->canvasMenu();
    connect(edits, &EditCommands::revealRequested, this, [this](const Location& type) {
        Docks::raise(*library_);
        library_->reveal(type);
    });
    edit.addSeparator();
    addCommand(edit, *this,
               {"search", tr("&Find"), QKeySequence::Find,
                tr("Search the source if that is shown, or else the classes of the open files and the libraries")},
               [this] {
                   if (ClassTab* tab = editors_->current();
                       tab != nullptr && tab->showsSource() && !library_->isAncestorOf(focusWidget())) {
                       tab->findInSource();
                       return;
                   }
                   Docks::raise(*library_);
                   library_->focusSearch();
               });
    QMenu& view = *bar.addMenu(tr("&View"));
    new ViewCommands(*editors_, settings_, view, *this);
    onCanvas.insertActions(onCanvas.insertSeparator(onCanvas.actions().front()),
                           {findChild<QAction*>("go inside"), findChild<QAction*>("open beside")});
    QMenu& model = *bar.addMenu(tr("&Model"));
    addDefinitionCommands(session_, symbols_, *editors_, model);
    model.addSeparator();
    classes_ = new ClassCommands(session_, *editors_, *library_, model, *this);
    new GraphCommands({session_, symbols_, catalogue_, run_}, *editors_, *classes_, view, *this);
    addPanes(*view.addMenu(tr("Pan&es")));
    new BrowserCommands(session_, catalogue_, {*library_, *uses_, *editors_}, *classes_, *files_, model, *this);
    QMenu& chart = *bar.addMenu(tr("&Chart"));
    QMenu& run = *bar.addMenu(tr("&Run"));
    runs_ = new RunCommands(session_, *editors_, run_, curves_, *problems_, run, *this);
    new ChartCommands(session_, *editors_, run_, {chart, run, onCanvas}, *this);
    addHelpCommands(*bar.addMenu(tr("&Help")), *this);
}

void MainWindow::addTools() {
    QToolBar& bar = *addToolBar(tr("Tools"));
    bar.setObjectName("tools");
    bar.setMovable(false);
    bar.setIconSize({20, 20});
    bar.toggleViewAction()->setVisible(false);
    const QStringList labelled{"check", "run", "pause", "scan", "stop"};
    for (const QStringList& group :
         {QStringList{"new", "open", "save"}, {"undo", "redo"}, {"rotate", "flip", "fit", "split"}, labelled}) {
        for (const QString& name : group) {
            auto* action = findChild<QAction*>(name);
            bar.addAction(action);
            static_cast<QToolButton*>(bar.widgetForAction(action))
                ->setToolButtonStyle(group == labelled ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
        }
        bar.addSeparator();
    }
    QToolBar& pace = *addToolBar(tr("Pace"));
    pace.setObjectName("pace");
    pace.setMovable(false);
    pace.toggleViewAction()->setVisible(false);
    pace.addWidget(new PaceBar(run_));
    new FittingBars(*this, bar, pace);
}

void MainWindow::addPanes(QMenu& menu) {
    auto* plots = new PlotPane(run_, curves_);
    auto* log = new QPlainTextEdit;
    log->setObjectName("run log");
    log->setReadOnly(true);
    log->setFont(codeFont());
    log->setMaximumBlockCount(mostLogLines);
    log->setPlaceholderText(tr("What a run does, and what the model prints, is written here."));
    docks_ =
        new Docks(*this, {library_, properties_, new VariablePane(run_, curves_), plots, problems_, log, uses_}, menu);
    connect(&run_, &RunControl::logged, log, &QPlainTextEdit::appendPlainText);
    connect(&run_, &RunControl::began, plots, [plots] { plots->parentWidget()->raise(); });
}

void MainWindow::connectLibrary() {
    connect(library_, &LibraryPane::picked, this,
            [this](const Location& location) { properties_->display(session_.find(location), {}); });
    connect(library_, &LibraryPane::openRequested, editors_, &EditorArea::openModel, Qt::QueuedConnection);
    connect(library_, &LibraryPane::menuRequested, classes_, &ClassCommands::popUpFor);
    connect(classes_, &ClassCommands::closeRequested, files_, qOverload<model::DocumentId>(&FileCommands::close));
}

void MainWindow::connectMessages() {
    const auto announce = [this](const QString& text) { statusBar()->showMessage(text); };
    connect(files_, &FileCommands::announced, this, announce);
    connect(runs_, &RunCommands::announced, this, announce);
    connect(&run_, &RunControl::logged, this, [announce](const QString& line) { announce(line.section('\n', 0, 0)); });
    connect(runs_, &RunCommands::failed, this, [this] { Docks::raise(*problems_); });
    connect(files_, &FileCommands::reported, this, [this](const std::vector<Diagnostic>& problems) {
        problems_->report(ProblemList::Origin::File, {}, problems);
        if (!problems.empty()) {
            Docks::raise(*problems_);
        }
    });
    connect(&session_, &Session::refused, this, [this, announce](const Diagnostic& reason) {
        announce(sentence(reason.message));
        if (const ClassTab* tab = editors_->current()) {
            tab->canvas().showHint(sentence(reason.message));
        }
    });
    connect(&session_, &Session::changed, statusBar(), &QStatusBar::clearMessage);
    connect(problems_, &ProblemList::changed, this, &MainWindow::showProblems);
    connect(
        problems_, &ProblemList::chosen, this,
        [this](const Diagnostic& problem, bool prefersDiagram) {
            editors_->reveal(problem, Location(problems_->checkedModel()), prefersDiagram);
        },
        Qt::QueuedConnection);
}

void MainWindow::showCurrent() {
    const ClassTab* tab = editors_->current();
    static_cast<QStackedWidget*>(centralWidget())->setCurrentIndex(tab != nullptr ? 1 : 0);
    const model::DocumentId document = tab != nullptr ? tab->document() : model::DocumentId();
    const QString name = document         ? QFileInfo(toQt(session_.store().path(document))).fileName()
                         : tab != nullptr ? toQt(dotted(tab->location().root))
                                          : QString();
    setWindowTitle(name.isEmpty() ? "Weir[*]" : name + "[*] – Weir");
    setWindowModified(document && session_.store().isModified(document));
    showProperties();
    showReadings();
    showProblems();
}

void MainWindow::showProperties() {
    const ClassTab* tab = editors_->current();
    properties_->display(tab != nullptr ? tab->subject() : std::nullopt,
                         tab != nullptr ? tab->properties() : std::nullopt);
}

void MainWindow::showReadings() {
    for (const ClassTab* tab : editors_->tabs()) {
        if (DiagramScene* diagram = tab->canvas().diagram()) {
            diagram->showReadings(run_.readingsFor(tab->location()));
        }
    }
}

void MainWindow::showProblems() {
    const std::vector<Diagnostic>& problems = problems_->problems();
    Docks::setTitle(*problems_, problems.empty() ? tr("Problems") : tr("Problems (%1)").arg(problems.size()));
    for (const ClassTab* tab : editors_->visibleTabs()) {
        tab->markSource(problems);
        if (DiagramScene* diagram = tab->diagram()) {
            diagram->showProblems(tab->location().top() == problems_->checkedModel() ? std::span(problems)
                                                                                     : std::span<const Diagnostic>());
        }
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_->mayCloseAll());
    if (event->isAccepted()) {
        run_.stop();
        docks_->save(settings_);
    }
}

} // namespace weir::gui

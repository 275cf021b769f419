#include "gui/shell/file_commands.h"

#include "core/model/members.h"
#include "core/notation/jgrafchart/carrying_over.h"
#include "core/notation/jgrafchart/xml_notation.h"
#include "core/notation/notations.h"
#include "gui/canvas/picture_export.h"
#include "gui/export/export_dialog.h"
#include "gui/session/disk_watch.h"
#include "gui/session/own_class.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"
#include "gui/shell/graph_commands.h"
#include "gui/style/wording.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

namespace weir::gui {
namespace {

constexpr qsizetype mostRecentFiles = 8;

QString fileNameOf(const std::string& path) {
    return QFileInfo(toQt(path)).fileName();
}

} // namespace

FileCommands::FileCommands(Session& session, EditorArea& editors, QSettings& settings, QMenu& menu, QWidget& window)
    : QObject(&window), session_(session), editors_(editors), settings_(settings), window_(window),
      watch_(new DiskWatch(session, *this)) {
    addCommand(menu, *this, {"new", tr("&New"), QKeySequence::New, tr("Start a new model")}, [this] { newModel(); });
    addCommand(menu, *this, {"open", tr("&Open…"), QKeySequence::Open, tr("Open a model file")},
               [this] { chooseAndOpen(); });
    recent_ = menu.addMenu(tr("Open &Recent"));
    menu.addSeparator();
    saving_ << addCommand(menu, *this, {"save", tr("&Save"), QKeySequence::Save, tr("Save the file")},
                          [this] { save(editors_.current()->document(), false); })
            << addCommand(
                   menu, *this,
                   {"save as", tr("Save &As…"), QKeySequence("Ctrl+Shift+S"), tr("Save the file under another name")},
                   [this] { save(editors_.current()->document(), true); })
            << addCommand(
                   menu, *this,
                   {"save all", tr("Save A&ll"), QKeySequence("Ctrl+Alt+S"), tr("Save every file that has changes")},
                   [this] { saveAll(); });
    exportModel_ = addCommand(menu, *this,
                              {"export model", tr("E&xport…"), QKeySequence("Ctrl+Shift+X"),
                               tr("Write the model as Modelica, as a program or as a report")},
                              [this] { exportModel(); });
    export_ = addCommand(menu, *this,
                         {"export", tr("&Export Picture…"), QKeySequence("Ctrl+Shift+E"),
                          tr("Save the diagram or view as SVG, PNG or PDF")},
                         [this] { exportDiagram(); });
    menu.addSeparator();
    close_ = addCommand(
        menu, *this,
        {"close tab", tr("&Close Tab"), QKeySequence("Ctrl+W"), tr("Close the tab, and with its last tab the file")},
        [this] { close(*editors_.current()); });
    addCommand(menu, *this, {"quit", tr("&Quit"), QKeySequence("Ctrl+Q"), tr("Close the window")},
               [this] { window_.close(); });
    connect(&menu, &QMenu::aboutToShow, this, [this] {
        recent_->clear();
        for (const QString& path : recentFiles()) {
            recent_->addAction(QString(path).replace('&', "&&"), this, [this, path] { open(path, {}); });
        }
        recent_->setEnabled(!recent_->isEmpty());
    });
    connect(&editors, &EditorArea::changed, this, &FileCommands::update);
    connect(&editors, &EditorArea::closeRequested, this, qOverload<ClassTab&>(&FileCommands::close));
    update();
}

void FileCommands::update() {
    const ClassTab* tab = editors_.current();
    for (QAction* action : saving_) {
        action->setEnabled(tab != nullptr && tab->document() && !session_.store().isReadOnly(tab->document()));
    }
    export_->setEnabled(tab != nullptr && (tab->diagram() != nullptr || viewOf(tab) != nullptr));
    exportModel_->setEnabled(tab != nullptr && !tab->location().root.empty());
    close_->setEnabled(tab != nullptr);
}

bool FileCommands::attempt(const std::function<void()>& work) {
    try {
        work();
        emit reported({});
        return true;
    } catch (const Error& error) {
        emit reported({error.diagnostic()});
        return false;
    }
}

void FileCommands::newModel() {
    attempt([this] { editors_.openModel(newModelFile(session_)); });
}

void FileCommands::chooseAndOpen() {
    QStringList patterns;
    for (const auto& notation : notation::allNotations()) {
        patterns << '*' + toQt(notation->suffix());
    }
    const QString path = QFileDialog::getOpenFileName(&window_, tr("Open"), folder(),
                                                      tr("Models (%1);;All files (*)").arg(patterns.join(' ')));
    if (!path.isEmpty()) {
        open(path, {});
    }
}

bool FileCommands::open(const QString& path, const QString& model) {
    if (path.isEmpty() && model.isEmpty()) {
        return false;
    }
    model::Store& store = session_.store();
    model::DocumentId document;
    Diagnostics problems;
    const bool isShown = attempt([&] {
        if (!path.isEmpty()) {
            document = store.open(path.toStdString());
            remember(path);
            problems.add(store.problems(document));
        }
        const model::SnapshotPtr snapshot = store.lastGoodSnapshot();
        const model::DocumentPtr file = document ? store.lastGoodDocument(document) : nullptr;
        editors_.openModel(model.isEmpty() || problems.hasErrors()
                               ? session_.startOf(document)
                               : session_.locationOf(model::findClass(*snapshot, file.get(), model.toStdString())));
    });
    if (!isShown && document) {
        editors_.openModel(session_.startOf(document));
    }
    if (problems.hasErrors()) {
        emit reported(problems.all());
        editors_.reveal(problems.all().front(), {}, false);
    }
    return isShown && !problems.hasErrors();
}

bool FileCommands::save(model::DocumentId document, bool asksForName) {
    model::Store& store = session_.store();
    QString path = toQt(store.path(document));
    if (notation::jgrafchart::XmlNotation().recognises(store.text(document)) &&
        (asksForName || !store.isModified(document))) {
        const QFileInfo file(path);
        path = askForName(tr("Save As"), file.dir().filePath(file.completeBaseName() + ".weir"),
                          {tr("Weir models (*.weir)"), tr("JGrafchart files (*.xml)")});
        if (path.endsWith(".weir")) {
            return saveAsWeir(document, path);
        }
        if (path.isEmpty() || !attempt([&] { store.saveAs(document, path.toStdString()); })) {
            return false;
        }
    } else if (asksForName || !store.hasFile(document)) {
        const QString suffix = QFileInfo(path).suffix();
        path = askForName(tr("Save As"), store.hasFile(document) ? path : folder() + '/' + path,
                          {tr("Models (*.%1)").arg(suffix)});
        if (path.isEmpty() || !attempt([&] { store.saveAs(document, path.toStdString()); })) {
            return false;
        }
    } else if (!mayOverwrite(document) || !attempt([&] { store.save(document); })) {
        return false;
    }
    remember(path);
    emit announced(tr("Saved %1").arg(fileNameOf(store.path(document))));
    return true;
}

bool FileCommands::saveAsWeir(model::DocumentId document, const QString& path) {
    model::Store& store = session_.store();
    const model::DocumentPtr original = store.document(document);
    model::DocumentId copy;
    if (!attempt([&] {
            copy = store.create(path.toStdString(), notation::jgrafchart::weirTextOf(*original));
            store.saveAs(copy, path.toStdString());
        })) {
        session_.attempt([&] { copy ? store.close(copy) : void(); });
        return false;
    }
    open(path, {});
    if (!store.isModified(document)) {
        close(document);
    }
    emit announced((original->problems.empty() ? tr("Saved %1")
                                               : tr("Saved %1. What could not be carried over is listed at its top"))
                       .arg(QFileInfo(path).fileName()));
    return true;
}

void FileCommands::saveAll() {
    for (const model::DocumentId document : session_.ownDocuments()) {
        if (session_.isOpen(document) && session_.store().isModified(document) && !save(document, false)) {
            return;
        }
    }
}

bool FileCommands::mayOverwrite(model::DocumentId document) {
    if (!watch_->isChanged(document)) {
        return true;
    }
    QMessageBox question(QMessageBox::NoIcon, tr("Changed on Disk"),
                         tr("Another program has changed %1. Replace its changes with yours?")
                             .arg(fileNameOf(session_.store().path(document))),
                         QMessageBox::Yes | QMessageBox::Cancel, &window_);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Cancel);
    return question.exec() == QMessageBox::Yes;
}

QString FileCommands::askForName(const QString& title, const QString& proposal, const QStringList& filters) {
    QFileDialog dialog(&window_, title, proposal);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    const auto takeSuffixOf = [&dialog](const QString& filter) {
        dialog.setDefaultSuffix(filter.section('.', -1).chopped(1));
    };
    takeSuffixOf(filters.front());
    connect(&dialog, &QFileDialog::filterSelected, &dialog, takeSuffixOf);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

void FileCommands::exportModel() {
    auto* dialog = new ExportDialog(session_, editors_.current()->location(), settings_, folder(), &window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &ExportDialog::exported, this,
            [this](const QString& path) { emit announced(tr("Exported %1").arg(QFileInfo(path).fileName())); });
    dialog->open();
}

void FileCommands::askAndWrite(const QString& title, const QString& name, const QStringList& filters,
                               const std::function<void(const QString&)>& write) {
    const QString path = askForName(title, folder() + '/' + name, filters);
    if (!path.isEmpty() && attempt([&] { write(path); })) {
        emit announced(tr("Exported %1").arg(QFileInfo(path).fileName()));
    }
}

void FileCommands::askAndExportPicture(const QString& name, const std::function<void(const QString&)>& write) {
    askAndWrite(tr("Export Picture"), name,
                {tr("SVG drawing (*.svg)"), tr("PNG image (*.png)"), tr("PDF document (*.pdf)")}, write);
}

void FileCommands::exportDiagram() {
    askAndExportPicture(editors_.current()->title(), [this](const QString& path) {
        ClassView* view = viewOf(editors_.current());
        view != nullptr ? view->savePicture(path) : exportPicture(*editors_.current()->diagram(), path);
    });
}

bool FileCommands::mayClose(model::DocumentId document) {
    const model::Store& store = session_.store();
    if (!store.isModified(document)) {
        return true;
    }
    QMessageBox question(QMessageBox::NoIcon, tr("Unsaved Changes"),
                         tr("Save the changes to %1?").arg(fileNameOf(store.path(document))),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::Save);
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(document, false));
}

bool FileCommands::mayCloseAll() {
    const std::vector<model::DocumentId> documents = session_.ownDocuments();
    return std::all_of(documents.begin(), documents.end(),
                       [this](model::DocumentId document) { return mayClose(document); });
}

void FileCommands::close(ClassTab& tab) {
    const model::DocumentId document = tab.location().document;
    const std::vector<ClassTab*> tabs = editors_.tabs();
    const QPointer<ClassTab> remains = &tab;
    if (document && std::count_if(tabs.begin(), tabs.end(),
                                  [&](const ClassTab* other) { return other->location().document == document; }) == 1) {
        if (!mayClose(document)) {
            return;
        }
        attempt([&] { session_.store().close(document); });
    }
    if (remains) {
        editors_.close(tab);
    }
}

void FileCommands::close(model::DocumentId document) {
    if (mayClose(document)) {
        attempt([&] { session_.store().close(document); });
    }
}

QStringList FileCommands::recentFiles() const {
    QStringList paths = settings_.value("recentFiles").toStringList();
    paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    return paths;
}

QString FileCommands::folder() const {
    const QStringList recent = recentFiles();
    return recent.empty() ? QDir::currentPath() : QFileInfo(recent.front()).path();
}

void FileCommands::remember(const QString& path) {
    QStringList paths = QStringList{QFileInfo(path).absoluteFilePath()} + recentFiles();
    paths.removeDuplicates();
    settings_.setValue("recentFiles", paths.mid(0, mostRecentFiles));
}

} // namespace weir::gui

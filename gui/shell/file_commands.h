// The File menu: opening, saving and closing, and the one question that keeps changes from being lost.
#pragma once

#include "gui/session/location.h"

#include <QObject>

class QAction;
class QMenu;
class QSettings;

namespace weir::gui {

class ClassTab;
class DiskWatch;
class EditorArea;
class Session;

class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(Session& session, EditorArea& editors, QSettings& settings, QMenu& menu, QWidget& window);

    void newModel();
    void chooseAndOpen();
    /// Either may be empty. Returns whether it could be shown.
    bool open(const QString& path, const QString& model);
    /// Closing the last tab of a file closes the file.
    void close(ClassTab& tab);
    void close(model::DocumentId document);
    /// Asks about each changed file. False if the user would rather go on.
    bool mayCloseAll();
    QStringList recentFiles() const;
    /// Asks for the name of a file, and has `write` make it. Each filter is such as `Models (*.weir)`.
    void askAndWrite(const QString& title, const QString& name, const QStringList& filters,
                     const std::function<void(const QString& path)>& write);
    void askAndExportPicture(const QString& name, const std::function<void(const QString& path)>& write);

signals:
    /// What kept a file from being opened or written; empty when that went well.
    void reported(const std::vector<weir::Diagnostic>& problems);
    void announced(const QString& text);

private:
    bool attempt(const std::function<void()>& work);
    bool save(model::DocumentId document, bool asksForName);
    /// JGrafchart's file stays as it is, and the new one takes its place in the window.
    bool saveAsWeir(model::DocumentId document, const QString& path);
    void saveAll();
    /// Asks, if another program has changed the file meanwhile.
    bool mayOverwrite(model::DocumentId document);
    bool mayClose(model::DocumentId document);
    void exportModel();
    void exportDiagram();
    /// Empty if the user cancels.
    QString askForName(const QString& title, const QString& proposal, const QStringList& filters);
    QString folder() const;
    void remember(const QString& path);
    void update();

    Session& session_;
    EditorArea& editors_;
    QSettings& settings_;
    QWidget& window_;
    DiskWatch* watch_;
    QList<QAction*> saving_;
    QAction* exportModel_ = nullptr;
    QAction* export_ = nullptr;
    QAction* close_ = nullptr;
    QMenu* recent_ = nullptr;
};

} // namespace weir::gui

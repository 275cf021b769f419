// The Export dialog: a class and a format are chosen, the files are made in the background and shown with a log of
// what the check found, and only then saved.
#pragma once

#include "core/export/format.h"
#include "gui/session/background_job.h"
#include "gui/session/location.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLineEdit;
class QPlainTextEdit;
class QSettings;

namespace weir::gui {

class ExportPreview;
class Session;

class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// It offers the model of `shown`, the class that is shown, and the classes of the model's modules.
    /// `folder` is where it first proposes to save.
    ExportDialog(const Session& session, const Location& shown, QSettings& settings, QString folder, QWidget* parent);

signals:
    void exported(const QString& path);

private:
    QFormLayout* makeForm();
    void listClasses(const Location& shown);
    void listFormats();
    const exports::Format& format() const;
    void proposePath();
    void choosePath();
    void chooseTemplates();

    /// Makes the files anew.
    void refresh();
    void deliver(std::optional<exports::Files> files, const Diagnostics& diagnostics);
    void save();
    void log(const Diagnostics& diagnostics);

    const Session& session_;
    QSettings& settings_;
    QString folder_;
    std::vector<Location> classes_;
    std::vector<exports::Format> formats_;
    QComboBox* class_;
    QComboBox* format_;
    QLineEdit* templates_;
    QLineEdit* path_;
    ExportPreview* preview_;
    QPlainTextEdit* log_;
    QPushButton* save_ = nullptr;
    QString proposal_;  ///< The path that the dialog last put in, which it may change again.
    QString confirmed_; ///< A file that the user has agreed to replace.
    BackgroundJob job_;
};

} // namespace weir::gui

#include "gui/export/export_dialog.h"

#include "core/base/text_file.h"
#include "core/export/export.h"
#include "core/export/saving.h"
#include "core/model/members.h"
#include "gui/export/export_preview.h"
#include "gui/export/scene_draughtsman.h"
#include "gui/session/session.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSettings>

namespace weir::gui {
namespace {

constexpr auto formatKey = "export/format";

QHBoxLayout* withButton(QLineEdit* field, const std::function<void()>& choose) {
    auto* button = new QPushButton(QObject::tr("Choose…"));
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, field, choose);
    auto* row = new QHBoxLayout;
    row->addWidget(field, 1);
    row->addWidget(button);
    return row;
}

} // namespace

ExportDialog::ExportDialog(const Session& session, const Location& shown, QSettings& settings, QString folder,
                           QWidget* parent)
    : QDialog(parent), session_(session), settings_(settings), folder_(std::move(folder)), class_(new QComboBox),
      format_(new QComboBox), templates_(new QLineEdit), path_(new QLineEdit), preview_(new ExportPreview),
      log_(new QPlainTextEdit) {
    setWindowTitle(tr("Export"));
    log_->setObjectName("export log");
    log_->setReadOnly(true);
    log_->setFont(codeFont());
    log_->setLineWrapMode(QPlainTextEdit::NoWrap);
    auto* panes = new QSplitter(Qt::Vertical);
    panes->addWidget(preview_);
    panes->addWidget(log_);
    panes->setChildrenCollapsible(false);
    panes->setStretchFactor(0, 1);
    panes->setSizes({440, 110});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    save_ = buttons->addButton(tr("&Export"), QDialogButtonBox::ApplyRole);
    save_->setObjectName("export now");
    buttons->button(QDialogButtonBox::Close)->setAutoDefault(false);
    auto* column = new QVBoxLayout(this);
    column->addLayout(makeForm());
    column->addWidget(panes, 1);
    column->addWidget(buttons);
    resize(QSize(920, 740).boundedTo(parent->size()));

    listClasses(shown);
    listFormats();
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(save_, &QPushButton::clicked, this, &ExportDialog::save);
    connect(class_, &QComboBox::currentIndexChanged, this, &ExportDialog::refresh);
    connect(format_, &QComboBox::currentIndexChanged, this, [this] {
        settings_.setValue(formatKey, toQt(format().name));
        refresh();
    });
    connect(templates_, &QLineEdit::editingFinished, this, [this] {
        if (templates_->isModified()) {
            templates_->setModified(false);
            listFormats();
        }
    });
    connect(path_, &QLineEdit::textChanged, this, [this] { save_->setText(tr("&Export")); });
}

QFormLayout* ExportDialog::makeForm() {
    class_->setObjectName("export class");
    format_->setObjectName("export format");
    path_->setObjectName("export path");
    templates_->setObjectName("export templates");
    templates_->setPlaceholderText(tr("Weir's own"));
    templates_->setToolTip(tr("A folder of your own templates, which add a language or change one"));
    auto* form = new QFormLayout;
    form->addRow(tr("&Class"), class_);
    form->addRow(tr("&Format"), format_);
    form->addRow(tr("Templates"), withButton(templates_, [this] { chooseTemplates(); }));
    form->addRow(tr("Save to"), withButton(path_, [this] { choosePath(); }));
    return form;
}

void ExportDialog::listClasses(const Location& shown) {
    const auto add = [this](const Location& location) {
        if (std::ranges::count(classes_, location) == 0) {
            classes_.push_back(location);
            class_->addItem(toQt(dotted(location.root)));
        }
    };
    add(shown.top());
    if (const std::optional<Subject> subject = session_.find(shown)) {
        add(session_.locationOf(*subject->entry));
        class_->setCurrentIndex(class_->count() - 1);
        for (const model::Member& member : model::componentsOf(*subject->snapshot, *subject->root)) {
            if (member.role == model::Role::Module && member.type != nullptr) {
                add(session_.locationOf(*member.type));
            }
        }
    }
}

void ExportDialog::listFormats() {
    Diagnostics problems;
    try {
        formats_ = exports::allFormats(templates_->text().toStdString());
    } catch (const Error& error) {
        problems.add(error.diagnostic());
    }
    const QSignalBlocker quiet(format_);
    format_->clear();
    for (const exports::Format& each : formats_) {
        format_->addItem(toQt(each.title), toQt(each.name));
    }
    format_->setCurrentIndex(std::max(0, format_->findData(settings_.value(formatKey, "modelica").toString())));
    if (!problems.hasErrors()) {
        refresh();
        return;
    }
    job_.cancel();
    save_->setEnabled(false);
    preview_->showHint(tr("These templates cannot be used. The log says why."));
    log_->clear();
    log(problems);
}

const exports::Format& ExportDialog::format() const {
    return formats_[format_->currentIndex()];
}

void ExportDialog::proposePath() {
    const QString name = toQt(classes_[class_->currentIndex()].root.back()).replace('/', '_');
    const QString ending = format().suffix.empty() ? '-' + toQt(format().name) : toQt(format().suffix);
    if (path_->text() != proposal_ && !path_->text().isEmpty()) {
        folder_ = QFileInfo(QDir(folder_), path_->text()).path();
    }
    path_->setText(proposal_ = QDir(folder_).filePath(name + ending));
}

void ExportDialog::choosePath() {
    const QString suffix = toQt(format().suffix);
    const QString chosen = suffix.isEmpty()
                               ? QFileDialog::getExistingDirectory(this, tr("Export to an Empty Folder"), folder_)
                               : QFileDialog::getSaveFileName(this, tr("Export"), path_->text(),
                                                              toQt(format().title) + " (*" + suffix + ')');
    if (!chosen.isEmpty()) {
        path_->setText(confirmed_ = chosen);
    }
}

void ExportDialog::chooseTemplates() {
    if (const QString chosen = QFileDialog::getExistingDirectory(this, tr("Templates"), folder_); !chosen.isEmpty()) {
        templates_->setText(chosen);
        listFormats();
    }
}

void ExportDialog::refresh() {
    proposePath();
    save_->setEnabled(false);
    preview_->showHint(tr("Checking the model…"));
    log_->clear();
    job_.cancel();
    Diagnostics diagnostics;
    const std::optional<study::Request> run = session_.requestFor(classes_[class_->currentIndex()], diagnostics);
    if (!run) {
        deliver(std::nullopt, diagnostics);
        return;
    }
    exports::Request request{*run, templates_->text().toStdString()};
    job_.start([this, format = format(), request, diagnostics](const std::stop_token& stop) mutable {
        const SceneDraughtsman draughtsman(stop);
        request.draughtsman = &draughtsman;
        std::optional<exports::Files> made = exportFiles(format, request, diagnostics, stop);
        return [this, files = std::move(made), diagnostics]() mutable { deliver(std::move(files), diagnostics); };
    });
}

void ExportDialog::deliver(std::optional<exports::Files> files, const Diagnostics& diagnostics) {
    log(diagnostics);
    if (!files) {
        preview_->showHint(tr("This class cannot be exported in this format. The log says why."));
        return;
    }
    qint64 size = 0;
    for (const exports::File& file : *files) {
        size += std::ssize(file.bytes);
    }
    log_->appendPlainText(tr("%1 is ready to export: %2, %3.")
                              .arg(class_->currentText(),
                                   files->size() == 1 ? tr("1 file") : tr("%1 files").arg(files->size()),
                                   locale().formattedDataSize(size, 0, QLocale::DataSizeSIFormat)));
    preview_->showFiles(std::move(*files));
    save_->setEnabled(true);
    save_->setDefault(true);
}

void ExportDialog::save() {
    const QString path = QFileInfo(QDir(folder_), path_->text()).filePath();
    const std::string target = path.toStdString();
    Diagnostics diagnostics;
    try {
        for (const model::DocumentId document : session_.store().documents()) {
            if (canonicalPath(session_.store().path(document)) == canonicalPath(target)) {
                throw Error(Place(target), "this file is open, so the export cannot go there", Severity::Usage);
            }
        }
        if (QFileInfo(path).isFile() && isSavedAsFile(format(), preview_->files(), target) &&
            std::exchange(confirmed_, path) != path) {
            log_->appendPlainText(tr("%1 exists. Press Replace to write over it.").arg(path));
            save_->setText(tr("&Replace"));
            return;
        }
        exports::save(format(), preview_->files(), target, diagnostics);
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
    }
    log(diagnostics);
    if (!diagnostics.hasErrors()) {
        confirmed_ = path;
        save_->setText(tr("&Export"));
        log_->appendPlainText(tr("Wrote %1").arg(path));
        emit exported(path);
    }
}

void ExportDialog::log(const Diagnostics& diagnostics) {
    for (const Diagnostic& each : diagnostics.all()) {
        log_->appendPlainText(toQt(weir::render(each)).trimmed());
    }
}

} // namespace weir::gui

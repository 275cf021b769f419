#include "gui/browser/class_dialogs.h"

#include "gui/browser/class_wording.h"
#include "gui/browser/use_list.h"
#include "gui/style/icons.h"
#include "gui/style/wording.h"
#include "gui/symbol/svg_artwork.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QInputDialog>
#include <QListWidget>
#include <QPushButton>

namespace weir::gui {
namespace {

constexpr int symbolSide = 48;

/// A list above a row of buttons, Cancel among them.
class ListDialog : public QDialog {
public:
    ListDialog(QWidget& window, const QString& title, const QString& text, QWidget* list)
        : QDialog(&window), buttons_(new QDialogButtonBox(QDialogButtonBox::Cancel)) {
        setWindowTitle(title);
        resize(620, 380);
        auto* label = new QLabel(text);
        label->setTextFormat(Qt::PlainText);
        label->setWordWrap(true);
        auto* column = new QVBoxLayout(this);
        column->addWidget(label);
        column->addWidget(list, 1);
        column->addWidget(buttons_);
        connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    }

    QPushButton* addButton(const QString& text, QDialogButtonBox::ButtonRole role,
                           const std::function<void()>& perform) {
        QPushButton* button = buttons_->addButton(text, role);
        connect(button, &QPushButton::clicked, this, perform);
        return button;
    }

    QPushButton* cancelButton() const { return buttons_->button(QDialogButtonBox::Cancel); }

private:
    QDialogButtonBox* buttons_;
};

QListWidget* shippedSymbols(const QString& current) {
    auto* list = new QListWidget;
    list->setViewMode(QListView::IconMode);
    list->setMovement(QListView::Static);
    list->setResizeMode(QListView::Adjust);
    list->setIconSize({symbolSide, symbolSide});
    list->setGridSize({114, symbolSide + 36});
    for (const QFileInfo& file : QDir(":/icons/symbols").entryInfoList({"*.svg"}, QDir::Files, QDir::Name)) {
        if (const ArtworkPtr artwork = readSvgArtwork(file.filePath())) {
            const QIcon icon = drawnIcon([artwork](QPainter& painter, const QRectF& area, const Theme& theme) {
                paintThumbnail(painter, area, theme, *artwork);
            });
            auto* item = new QListWidgetItem(icon, file.completeBaseName(), list);
            if (file.fileName() == current) {
                list->setCurrentItem(item);
            }
        }
    }
    return list;
}

} // namespace

Name askForClassName(QWidget& window, const QString& title, const QString& proposal) {
    const QString text =
        QInputDialog::getText(&window, title, QObject::tr("Name of the class"), QLineEdit::Normal, proposal).trimmed();
    return text.isEmpty() ? Name() : toName(text);
}

std::pair<Name, model::ClassKind> askForNewClass(QWidget& window) {
    using enum model::ClassKind;
    constexpr std::array kinds{Module, Terminal, Chart, Package};
    QDialog dialog(&window);
    dialog.setWindowTitle(QObject::tr("New Class"));
    auto* name = new QLineEdit;
    auto* kind = new QComboBox;
    for (const model::ClassKind each : kinds) {
        kind->addItem(sentence(kindText(each).toStdString()));
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* form = new QFormLayout(&dialog);
    form->addRow(QObject::tr("&Name"), name);
    form->addRow(QObject::tr("&Kind"), kind);
    form->addRow(buttons);
    const QString text = dialog.exec() == QDialog::Accepted ? name->text().trimmed() : QString();
    return {text.isEmpty() ? Name() : toName(text), kinds[kind->currentIndex()]};
}

Deletion askHowToDelete(QWidget& window, const relations::Classes& classes,
                        std::span<const relations::Use> dependents) {
    const QString what = classes.size() == 1 ? toQt(classes.front()->definition->name)
                                             : QObject::tr("the %1 classes").arg(classes.size());
    auto* list = new UseList({});
    list->display(dependents);
    ListDialog dialog(window, QObject::tr("Delete Class"),
                      QObject::tr("These classes depend on %1, and would no longer work:").arg(what), list);
    Deletion answer = Deletion::Nothing;
    for (const auto& [text, deletion] : {std::pair(QObject::tr("Delete"), Deletion::Alone),
                                         std::pair(QObject::tr("Delete These Too"), Deletion::WithDependents)}) {
        dialog.addButton(text, QDialogButtonBox::DestructiveRole, [&, deletion = deletion] {
            answer = deletion;
            dialog.accept();
        });
    }
    dialog.cancelButton()->setDefault(true);
    dialog.exec();
    return answer;
}

std::optional<std::string> askForIcon(QWidget& window, const model::ClassEntry& entry) {
    QListWidget* list = shippedSymbols(toQt(entry.definition->icon));
    ListDialog dialog(window, QObject::tr("Change Icon"),
                      QObject::tr("Choose the icon of %1.").arg(toQt(entry.definition->name)), list);
    std::optional<std::string> icon;
    const auto choose = [&](const QString& name) {
        icon = name.toStdString();
        dialog.accept();
    };
    const auto chooseCurrent = [&] {
        if (list->currentItem() != nullptr) {
            choose(list->currentItem()->text() + ".svg");
        }
    };
    dialog.addButton(QObject::tr("From a File…"), QDialogButtonBox::ResetRole, [&] {
        const QFileInfo own(toQt(entry.document->source->path()));
        const QString path = QFileDialog::getOpenFileName(&dialog, QObject::tr("Icon File"), own.absolutePath(),
                                                          QObject::tr("Pictures (*.svg *.png *.gif *.jpg)"));
        if (!path.isEmpty()) {
            // A file that is not saved yet has no folder that a path could start from.
            choose(own.isFile() ? own.absoluteDir().relativeFilePath(path) : path);
        }
    });
    dialog.addButton(QObject::tr("None of Its Own"), QDialogButtonBox::ResetRole, [&] { choose({}); });
    dialog.addButton(QObject::tr("Choose"), QDialogButtonBox::AcceptRole, chooseCurrent)->setDefault(true);
    QObject::connect(list, &QListWidget::itemDoubleClicked, &dialog, chooseCurrent);
    dialog.exec();
    return icon;
}

} // namespace weir::gui

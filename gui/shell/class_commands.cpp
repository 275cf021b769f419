#include "gui/shell/class_commands.h"

#include "core/model/members.h"
#include "gui/session/own_class.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"
#include "gui/style/wording.h"

#include <QInputDialog>

namespace weir::gui {
namespace {

/// Empty if the user cancels.
Name askForName(QWidget& window, const QString& title, const QString& proposal) {
    const QString text =
        QInputDialog::getText(&window, title, QObject::tr("Name of the class"), QLineEdit::Normal, proposal).trimmed();
    return text.isEmpty() ? Name() : toName(text);
}

bool isPackage(const Subject& subject) {
    return subject.entry->definition->kind == model::ClassKind::Package;
}

} // namespace

ClassCommands::ClassCommands(Session& session, EditorArea& editors, QMenu& menu, QWidget& window)
    : QObject(&window), session_(session), editors_(editors), window_(window) {
    const auto onCurrent = [this](void (ClassCommands::*command)(const Subject&)) {
        return [this, command] { (this->*command)(Subject(*editors_.current()->subject())); };
    };
    create_ = addCommand(
        menu, *this,
        {"new class", tr("&New Class…"), QKeySequence("Ctrl+Shift+N"), tr("Add an empty class to this file")},
        [this] { create(editors_.current()->document()); });
    copy_ = addCommand(
        menu, *this,
        {"copy class", tr("Cop&y into My File"), {}, tr("Make a copy of this library class that can be changed")},
        onCurrent(&ClassCommands::copy));
    extend_ = addCommand(
        menu, *this,
        {"extend class", tr("&Extend in My File"), {}, tr("Make a subclass, which can add parts and give new values")},
        onCurrent(&ClassCommands::extend));
    onOwnClass_ << addCommand(menu, *this,
                              {"rename class", tr("&Rename Class…"), {}, tr("Rename this class, and its uses")},
                              onCurrent(&ClassCommands::rename))
                << addCommand(menu, *this,
                              {"delete class", tr("&Delete Class"), {}, tr("Take this class out of its file")},
                              onCurrent(&ClassCommands::remove));
    menu.addSeparator();
    onOwnClass_ << addCommand(
        menu, *this,
        {"add superclass", tr("&Add Superclass…"), {}, tr("Inherit the parts and equations of another class")},
        onCurrent(&ClassCommands::addSuperclass));
    disinherit_ = menu.addMenu(tr("Remove &Superclass"));
    connect(&editors, &EditorArea::changed, this, &ClassCommands::update);
    connect(&editors, &EditorArea::tabAdded, this, [this](ClassTab& tab) {
        connect(&tab, &ClassTab::copyRequested, this, [this, &tab] { copy(Subject(*tab.subject())); });
        connect(&tab, &ClassTab::subclassRequested, this, [this, &tab] { extend(Subject(*tab.subject())); });
    });
    update();
}

void ClassCommands::popUpFor(const Location& location, const QPoint& onScreen) {
    auto* menu = new QMenu(&window_);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const std::optional<Subject> subject = session_.find(location);
    if (location.root.empty()) {
        menu->addAction(tr("New Class…"), this, [this, location] { create(location.document); });
        menu->addAction(tr("Close File"), this, [this, location] { emit closeRequested(location.document); });
    } else if (subject) {
        menu->addAction(tr("Open"), this, [this, location] { editors_.open(location); });
        menu->addAction(tr("Open Beside"), this, [this, location] { editors_.openBeside(location); });
        menu->addSeparator();
        if (!isPackage(*subject)) {
            menu->addAction(tr("Extend in My File"), this, [this, subject] { extend(*subject); });
        }
        if (subject->isEditable) {
            menu->addAction(tr("Rename…"), this, [this, subject] { rename(*subject); });
            menu->addAction(tr("Delete"), this, [this, subject] { remove(*subject); });
        } else if (!isPackage(*subject)) {
            menu->addAction(tr("Copy into My File"), this, [this, subject] { copy(*subject); });
        }
    }
    menu->popup(onScreen);
}

void ClassCommands::create(model::DocumentId document) {
    if (const Name name = askForName(window_, tr("New Class"), {}); !name.empty()) {
        session_.attempt([&] { editors_.open(newClass(session_, document, name)); });
    }
}

void ClassCommands::copy(const Subject& subject) {
    session_.attempt([&] {
        const Location copied = copyOf(session_, subject);
        if (copied.inside.empty()) {
            editors_.openModel(copied);
        }
    });
}

void ClassCommands::extend(const Subject& subject) {
    session_.attempt([&] { editors_.openModel(subclassOf(session_, *subject.entry)); });
}

void ClassCommands::rename(const Subject& subject) {
    const Name old = subject.entry->definition->name;
    const Name name = askForName(window_, tr("Rename Class"), toQt(old));
    if (!name.empty() && name != old) {
        session_.apply(*subject.entry, model::edit::RenameClass{subject.entry->path(), name});
    }
}

void ClassCommands::remove(const Subject& subject) {
    session_.apply(*subject.entry, model::edit::RemoveClass{subject.entry->path()});
}

void ClassCommands::addSuperclass(const Subject& subject) {
    const Name name = askForName(window_, tr("Add Superclass"), {});
    session_.attempt([&] {
        if (name.empty()) {
            return;
        }
        const model::ClassEntry& superclass = model::findClass(*subject.snapshot, subject.entry->document, name.text());
        const auto lineage = model::lineageOf(*subject.snapshot, superclass);
        if (std::find(lineage.begin(), lineage.end(), subject.entry) != lineage.end()) {
            throw Error({}, subject.entry->definition->name.text() + " would then inherit from itself");
        }
        const auto type = model::shortestName(*subject.snapshot, *subject.entry, superclass);
        session_.apply(*subject.entry, model::edit::AddSuperclass{subject.entry->path(), type.value_or(name.text())});
    });
}

void ClassCommands::offerSuperclasses(const Subject* subject) {
    // One of these actions may be what is running now.
    for (QAction* action : disinherit_->actions()) {
        disinherit_->removeAction(action);
        action->setObjectName({});
        action->deleteLater();
    }
    for (std::size_t index = 0;
         subject != nullptr && subject->isEditable && index < subject->entry->definition->superclasses.size();
         ++index) {
        const QString name = toQt(dotted(subject->entry->definition->superclasses[index].type.path));
        addCommand(*disinherit_, *this, {"remove " + name, name, {}, tr("No longer inherit from this class")},
                   [this, owner = *subject, index] {
                       session_.apply(*owner.entry, model::edit::RemoveSuperclass{owner.entry->path(), index});
                   });
    }
    disinherit_->setEnabled(!disinherit_->isEmpty());
}

void ClassCommands::update() {
    const ClassTab* tab = editors_.current();
    const Subject* subject = tab != nullptr && tab->subject() ? &*tab->subject() : nullptr;
    offerSuperclasses(subject);
    create_->setEnabled(tab != nullptr && tab->document());
    copy_->setEnabled(subject != nullptr && !subject->isEditable && !isPackage(*subject));
    extend_->setEnabled(subject != nullptr && !isPackage(*subject));
    for (QAction* action : onOwnClass_) {
        action->setEnabled(subject != nullptr && subject->isEditable);
    }
}

} // namespace weir::gui

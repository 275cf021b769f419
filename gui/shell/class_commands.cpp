#include "gui/shell/class_commands.h"

#include "core/model/members.h"
#include "gui/browser/class_dialogs.h"
#include "gui/browser/library_pane.h"
#include "gui/session/own_class.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

bool isPackage(const Subject& subject) {
    return subject.entry->definition->kind == model::ClassKind::Package;
}

/// The classes of the open files, and those of the package folders that hold any of `classes`.
relations::Classes possibleUsersOf(const Session& session, const relations::Classes& classes) {
    const model::SnapshotPtr snapshot = session.store().lastGoodSnapshot();
    relations::Classes users;
    for (const model::DocumentId document : session.ownDocuments()) {
        std::ranges::copy(model::allClassesOf(*snapshot, *session.store().lastGoodDocument(document)),
                          std::back_inserter(users));
    }
    std::unordered_set<const model::ClassEntry*> tops;
    for (const model::ClassEntry* each : classes) {
        if (const model::ClassEntry* top = relations::topOf(each); tops.insert(top).second) {
            std::ranges::copy_if(relations::classesWithin(*snapshot, *top), std::back_inserter(users),
                                 [&](const model::ClassEntry* entry) { return !session.isEditable(*entry); });
        }
    }
    return users;
}

} // namespace

ClassCommands::ClassCommands(Session& session, EditorArea& editors, const LibraryPane& library, QMenu& menu,
                             QWidget& window)
    : QObject(&window), session_(session), editors_(editors), library_(library), window_(window) {
    const auto onCurrent = [this](void (ClassCommands::*command)(const Subject&)) {
        return [this, command] { (this->*command)(Subject(*editors_.current()->subject())); };
    };
    create_ = addCommand(
        menu, *this,
        {"new class", tr("&New Class…"), QKeySequence("Ctrl+Shift+N"), tr("Add an empty class to this file")},
        [this] { create(editors_.current()->document()); });
    onAnyClass_ << addCommand(menu, *this,
                              {"add subclass",
                               tr("Add S&ubclass…"),
                               {},
                               tr("Make a subclass, which can add parts and give new values")},
                              onCurrent(&ClassCommands::addSubclass))
                << addCommand(
                       menu, *this,
                       {"duplicate class", tr("&Copy Class…"), {}, tr("Make a copy of this class under another name")},
                       onCurrent(&ClassCommands::copy));
    onOwnClass_ << addCommand(menu, *this,
                              {"rename class", tr("&Rename Class…"), {}, tr("Rename this class, and its uses")},
                              onCurrent(&ClassCommands::rename))
                << addCommand(menu, *this,
                              {"delete class",
                               tr("&Delete Class"),
                               {},
                               tr("Take this class out of its file, after a look at what depends on it")},
                              [this] { remove(Subject(*editors_.current()->subject()), false); })
                << addCommand(menu, *this,
                              {"change icon", tr("Change &Icon…"), {}, tr("Choose how this class looks as a part")},
                              onCurrent(&ClassCommands::changeIcon));
    menu.addSeparator();
    onLibraryClass_ << addCommand(menu, *this,
                                  {"copy class",
                                   tr("Cop&y into My File"),
                                   {},
                                   tr("Make a copy of this library class that can be changed")},
                                  onCurrent(&ClassCommands::copyFromLibrary))
                    << addCommand(menu, *this,
                                  {"extend class",
                                   tr("&Extend in My File"),
                                   {},
                                   tr("Make a subclass of this library class at once")},
                                  onCurrent(&ClassCommands::extend));
    menu.addSeparator();
    onOwnClass_ << addCommand(
        menu, *this,
        {"add superclass", tr("&Add Superclass…"), {}, tr("Inherit the parts and equations of another class")},
        onCurrent(&ClassCommands::addSuperclass));
    disinherit_ = menu.addMenu(tr("Remove &Superclass"));
    connect(&editors, &EditorArea::changed, this, &ClassCommands::update);
    connect(&editors, &EditorArea::tabAdded, this, [this](ClassTab& tab) {
        connect(&tab, &ClassTab::copyRequested, this, [this, &tab] { copyFromLibrary(Subject(*tab.subject())); });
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
        emit viewsWanted(*menu, location);
        menu->addSeparator();
        addEdits(*menu, *subject);
        menu->addSeparator();
        emit selectionsWanted(*menu, session_.locationOf(*subject->entry));
    }
    menu->popup(onScreen);
}

void ClassCommands::addEdits(QMenu& menu, const Subject& subject) {
    if (!isPackage(subject)) {
        menu.addAction(tr("Add Subclass…"), this, [this, subject] { addSubclass(subject); });
        menu.addAction(tr("Copy…"), this, [this, subject] { copy(subject); });
    }
    if (subject.isEditable) {
        menu.addAction(tr("Rename…"), this, [this, subject] { rename(subject); });
        menu.addAction(tr("Delete"), this, [this, subject] { remove(subject, true); });
        menu.addAction(tr("Change Icon…"), this, [this, subject] { changeIcon(subject); });
    }
}

void ClassCommands::create(model::DocumentId document) {
    if (const auto wanted = askForNewClass(window_); !wanted.first.empty()) {
        session_.attempt([&] { editors_.open(newClass(session_, document, wanted.first, wanted.second)); });
    }
}

void ClassCommands::copyFromLibrary(const Subject& subject) {
    session_.attempt([&] {
        const Location copied = copyOf(session_, subject, subject.entry->definition->name);
        if (copied.inside.empty()) {
            editors_.openModel(copied);
        }
    });
}

void ClassCommands::copy(const Subject& subject) {
    const QString proposal = toQt(subject.entry->definition->name) + (subject.isEditable ? "2" : "");
    if (const Name name = askForClassName(window_, tr("Copy Class"), proposal); !name.empty()) {
        Subject alone = subject;
        alone.holder = nullptr;
        session_.attempt([&] { editors_.openModel(copyOf(session_, alone, name)); });
    }
}

void ClassCommands::extend(const Subject& subject) {
    const Name name("My" + subject.entry->definition->name.text());
    session_.attempt([&] { editors_.openModel(subclassOf(session_, *subject.entry, name)); });
}

void ClassCommands::addSubclass(const Subject& subject) {
    const Name name = askForClassName(window_, tr("Add Subclass"), "My" + toQt(subject.entry->definition->name));
    if (!name.empty()) {
        session_.attempt([&] { editors_.openModel(subclassOf(session_, *subject.entry, name)); });
    }
}

void ClassCommands::rename(const Subject& subject) {
    const Name old = subject.entry->definition->name;
    const Name name = askForClassName(window_, tr("Rename Class"), toQt(old));
    if (!name.empty() && name != old) {
        session_.apply(*subject.entry, model::edit::RenameClass{subject.entry->path(), name});
    }
}

void ClassCommands::remove(const Subject& subject, bool withSelection) {
    const Location own = session_.locationOf(*subject.entry);
    const std::vector<Location> selection = withSelection ? library_.selection() : std::vector<Location>();
    const model::SnapshotPtr snapshot = session_.store().lastGoodSnapshot();
    relations::Classes classes;
    for (const Location& location : std::ranges::count(selection, own) > 0 ? selection : std::vector{own}) {
        if (const std::optional<Subject> each = session_.find(location); each && each->isEditable) {
            classes.push_back(each->entry);
        }
    }
    const std::vector<relations::Use> dependents =
        relations::dependentsOf(*snapshot, classes, possibleUsersOf(session_, classes));
    const Deletion deletion = dependents.empty() ? Deletion::Alone : askHowToDelete(window_, classes, dependents);
    if (deletion == Deletion::WithDependents) {
        std::ranges::transform(dependents, std::back_inserter(classes), &relations::Use::user);
    }
    if (deletion != Deletion::Nothing) {
        session_.attempt([&] { removeClasses(session_, classes); });
    }
}

void ClassCommands::changeIcon(const Subject& subject) {
    if (const std::optional<std::string> icon = askForIcon(window_, *subject.entry)) {
        session_.apply(*subject.entry, model::edit::SetIcon{subject.entry->path(), *icon});
    }
}

void ClassCommands::addSuperclass(const Subject& subject) {
    const Name name = askForClassName(window_, tr("Add Superclass"), {});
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
    for (QAction* action : onAnyClass_ + onLibraryClass_) {
        action->setEnabled(subject != nullptr && !isPackage(*subject) &&
                           (!subject->isEditable || onAnyClass_.contains(action)));
    }
    for (QAction* action : onOwnClass_) {
        action->setEnabled(subject != nullptr && subject->isEditable);
    }
}

} // namespace weir::gui

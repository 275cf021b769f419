#include "gui/session/own_class.h"

#include "core/base/overloaded.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/notations.h"
#include "core/relations/class_file.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

#include <QFileInfo>
#include <QScopeGuard>

#include <map>

namespace weir::gui {
namespace {

/// Finds where a class names something of the packages around it, which a copy elsewhere would no longer see.
class OuterNames {
public:
    OuterNames(const model::Snapshot& snapshot, const model::ClassEntry& top) : snapshot_(snapshot), top_(top) {
        visit(top);
    }

    /// By the offset of each such name, the path that must stand before it or in its place.
    std::map<std::uint32_t, std::pair<Name, std::string>, std::greater<>> fullNames;

private:
    void note(Name name, SourceRange range) {
        const model::ClassEntry* meant = model::resolve(snapshot_, *scope_, model::TypeName{{name}});
        for (const model::ClassEntry* holder = meant; holder != nullptr; holder = holder->parent) {
            if (holder == &top_) {
                return;
            }
        }
        if (meant != nullptr && range.text().starts_with(name.text()) &&
            !model::findComponent(snapshot_, *scope_, std::span(&name, 1))) {
            fullNames[range.begin] = {name, model::nameText(meant->path())};
        }
    }

    void visit(const model::ClassEntry& entry) {
        scope_ = &entry;
        const model::Class& definition = *entry.definition;
        visit(definition.superclasses);
        visit(definition.components);
        visit(definition.equations);
        visit(definition.initialEquations);
        visit(definition.algorithms);
        visit(definition.initialAlgorithms);
        for (const model::ClassPtr& nested : definition.classes) {
            if (const model::ClassEntry* member = snapshot_.findMember(entry, nested->name)) {
                visit(*member);
            }
        }
    }

    template <typename Item>
    void visit(const std::vector<Item>& items) {
        for (const Item& item : items) {
            visit(item);
        }
    }

    void visit(const model::Superclass& superclass) { visit(superclass.type, superclass.modifier); }
    void visit(const model::Component& component) {
        visit(component.type, component.modifier, component.dimensions, component.condition);
    }
    void visit(const model::Algorithm& algorithm) { visit(algorithm.statements); }
    void visit(const model::Modifier& modifier) { visit(modifier.value, modifier.elements); }
    void visit(const model::Iterator& iterator) { visit(iterator.values); }
    void visit(const model::Equality& equality) { visit(equality.left, equality.right); }
    void visit(const model::Assignment& assignment) { visit(assignment.target, assignment.value); }
    void visit(const model::Invocation& invocation) { visit(invocation.call); }
    void visit(const model::While& loop) { visit(loop.condition, loop.body); }

    void visit(const model::TypeName& type) {
        if (!type.isGlobal && !type.path.empty()) {
            note(type.path.front(), type.range);
        }
    }

    void visit(const model::ElementModifier& element) {
        visit(element.modifier);
        if (element.component) {
            visit(*element.component);
        }
        if (element.definition) {
            visit(element.definition->superclasses);
        }
    }

    void visit(const model::ExpressionPtr& expression) {
        if (!expression) {
            return;
        }
        const auto* call = expression->as<model::Call>();
        if (const auto* name = call != nullptr ? &call->function : expression->as<model::Reference>();
            name != nullptr && !name->isGlobal) {
            note(name->parts.front().name, name->parts.front().range);
        }
        visit(model::operandsOf(*expression));
    }

    template <typename Item>
    void visit(const model::Branch<Item>& branch) {
        visit(branch.condition, branch.body);
    }

    template <typename Item>
    void visitNode(const Item& item) {
        std::visit(Overloaded{[this](const model::If<Item>& choice) { visit(choice.branches, choice.otherwise); },
                              [this](const model::For<Item>& loop) { visit(loop.iterators, loop.body); },
                              [this](const model::When<Item>& when) { visit(when.branches); },
                              [](const model::Link&) {}, [](const model::Break&) {}, [](const model::Return&) {},
                              [this](const auto& plain) { this->visit(plain); }},
                   item.node);
    }

    void visit(const model::Equation& equation) { visitNode(equation); }
    void visit(const model::Statement& statement) { visitNode(statement); }

    template <typename First, typename Second, typename... Rest>
    void visit(const First& first, const Second& second, const Rest&... rest) {
        visit(first);
        visit(second, rest...);
    }

    const model::Snapshot& snapshot_;
    const model::ClassEntry& top_;
    const model::ClassEntry* scope_ = nullptr;
};

int indentOf(SourceRange range) {
    return range.file->position(range.begin).column - 1;
}

QString suffixOf(const std::string& path) {
    return QFileInfo(toQt(path)).suffix();
}

/// The notation of a file to which classes can be added; null for one that is only read.
std::shared_ptr<const model::Notation> notationOf(const model::Document& document) {
    const QString suffix = suffixOf(document.source->path());
    for (const auto& notation : notation::allNotations()) {
        if (toQt(notation->suffix()) == '.' + suffix && QStringList{"weir", "mo", "mdl"}.contains(suffix)) {
            return notation;
        }
    }
    return nullptr;
}

std::string copiedText(const model::Snapshot& snapshot, const model::ClassEntry& entry,
                       const model::ClassEntry& place) {
    const SourceRange range = entry.definition->range;
    const SourceRange destination = place.definition->range;
    TextChanges changes;
    if (const Name name = place.definition->name; name != entry.definition->name) {
        const model::Respelling own{entry.definition->nameRange, name, true};
        changes = notationOf(*entry.document)->respell(*entry.document, {&own, 1});
    }
    if (entry.parent != nullptr && (place.parent == nullptr || place.parent->path() != entry.parent->path())) {
        for (const auto& [offset, names] : OuterNames(snapshot, entry).fullNames) {
            changes.push_back({offset, static_cast<std::uint32_t>(offset + names.first.text().size()), names.second});
        }
    }
    std::erase_if(changes, [&](const TextChange& each) { return each.begin < range.begin || each.end > range.end; });
    std::string text = range.file->text().substr(0, range.end);
    applyChanges(inSequence(changes, text), text);
    text.erase(0, range.begin);
    return toQt(text)
        .replace("\r\n", "\n")
        .replace('\n' + QString(indentOf(range), ' '), '\n' + QString(indentOf(destination), ' '))
        .replace('\n', destination.file->text().find("\r\n") != std::string::npos ? "\r\n" : "\n")
        .toStdString();
}

model::DocumentId newFile(Session& session, const QString& suffix, std::optional<std::string> text = {}) {
    QStringList taken;
    for (const model::DocumentId document : session.ownDocuments()) {
        taken << toQt(session.store().path(document));
    }
    QString name = "Untitled." + suffix;
    for (int number = 2; taken.contains(name); ++number) {
        name = QString("Untitled%1.%2").arg(number).arg(suffix);
    }
    return session.store().create(name.toStdString(), std::move(text));
}

/// Such a file holds one class at its top.
bool isOfPackageFolder(const model::Document& document) {
    return !document.within.empty() || QFileInfo(toQt(document.source->path())).baseName() == "package";
}

/// The first of `candidates` that is of this notation, has no errors, and has no class of this name; else a new file.
model::DocumentId fileFor(Session& session, const std::vector<model::DocumentId>& candidates, Name name,
                          const QString& suffix) {
    for (const model::DocumentId candidate : candidates) {
        const model::DocumentPtr document = session.store().document(candidate);
        if (suffixOf(session.store().path(candidate)) == suffix && document->problems.empty() &&
            !isOfPackageFolder(*document) &&
            std::none_of(document->classes.begin(), document->classes.end(),
                         [&](const model::ClassPtr& own) { return own->name == name; })) {
            return candidate;
        }
    }
    return newFile(session, suffix);
}

std::vector<model::DocumentId> latestFirst(const Session& session) {
    const std::vector<model::DocumentId> documents = session.ownDocuments();
    return {documents.rbegin(), documents.rend()};
}

/// The file, and the class within it if any, in which a new class can stand beside one of the user's.
std::optional<Location> placeBeside(const Session& session, const model::ClassEntry& original) {
    const bool isNested = original.parent != nullptr && original.parent->document == original.document;
    if (!session.isEditable(original) || !notationOf(*original.document) ||
        (!isNested && isOfPackageFolder(*original.document))) {
        return std::nullopt;
    }
    return Location{session.store().idOf(*original.document), isNested ? original.parent->path() : NamePath(), {}};
}

Location addClass(Session& session, Location place, Name name, model::ClassKind kind,
                  const std::vector<std::string>& superclasses) {
    session.store().apply(place.document, model::edit::AddClass{place.root, name, kind, superclasses});
    place.root.push_back(name);
    return place;
}

/// A class of a notation that is only read is copied as `.weir`, into a file of its own.
Location translatedCopyOf(Session& session, const Subject& original, Name name) {
    const model::DocumentId document =
        newFile(session, "weir", relations::classFileText(*original.snapshot, {original.entry}, "Untitled.weir"));
    if (const Location copy = session.startOf(document); copy.root != NamePath{name}) {
        session.store().apply(document, model::edit::RenameClass{copy.root, name});
    }
    return {document, {name}, {}};
}

} // namespace

Location newModelFile(Session& session) {
    return session.startOf(newFile(session, "weir", "weir: 1\nclasses:\n  Plant:\n    experiment: {stop: 60}\n"));
}

Location newClass(Session& session, model::DocumentId document, Name name, model::ClassKind kind) {
    return addClass(session, {document}, name, kind, {});
}

Location subclassOf(Session& session, const model::ClassEntry& original, Name name) {
    const model::ClassKind kind = original.definition->kind;
    if (const std::optional<Location> place = placeBeside(session, original)) {
        return addClass(session, *place, name, kind, {model::nameText({&original.definition->name, 1})});
    }
    const bool isInSight =
        model::findByFullName(*session.store().lastGoodSnapshot(), nullptr, original.path()) == &original;
    const model::DocumentId document =
        isInSight ? fileFor(session, latestFirst(session), name, "weir") : newFile(session, "weir");
    if (!isInSight) {
        const QString path = QFileInfo(toQt(original.document->source->path())).absoluteFilePath();
        session.store().apply(document, model::edit::SetUses{{}, {path.toStdString()}});
    }
    return addClass(session, {document}, name, kind, {model::nameText(original.path())});
}

Location copyOf(Session& session, const Subject& original, Name name) {
    model::Store& store = session.store();
    const model::ClassEntry& entry = *original.entry;
    if (!notationOf(*entry.document)) {
        return translatedCopyOf(session, original, name);
    }
    const model::DocumentId holder =
        !original.isEditable && original.holder != nullptr && session.isEditable(*original.holder)
            ? store.idOf(*original.holder->document)
            : model::DocumentId();
    std::optional<Location> place = placeBeside(session, entry);
    if (!place) {
        place = {fileFor(session, holder ? std::vector{holder} : latestFirst(session), name,
                         suffixOf(entry.document->source->path()))};
    }
    const model::DocumentId document = place->document;
    store.beginGroup(document, "Copy " + entry.definition->name.text());
    const auto endGroup = qScopeGuard([&] { store.endGroup(document); });
    const Location copy = addClass(session, *place, name, model::ClassKind::Module, {});
    const Subject empty = session.find(copy).value();
    const SourceRange range = empty.entry->definition->range;
    store.replaceText(document, {range.begin, range.end, copiedText(*original.snapshot, entry, *empty.entry)});
    if (document != holder) {
        return copy;
    }
    store.apply(document, model::edit::SetType{original.holder->path(), original.part, quotedIfNeeded(name)});
    return original.location;
}

void removeClasses(Session& session, std::span<const model::ClassEntry* const> classes) {
    std::map<model::DocumentId, std::vector<model::Edit>> edits;
    for (const model::ClassEntry* entry : classes) {
        const auto holdsIt = [&](const model::ClassEntry* other) {
            return other != entry && relations::isWithin(*entry, *other);
        };
        if (!session.isEditable(*entry)) {
            throw Error({},
                        entry->fullName() + " is in a library or in a file that is not open, so nothing was deleted");
        }
        if (std::ranges::none_of(classes, holdsIt)) {
            edits[session.store().idOf(*entry->document)].emplace_back(model::edit::RemoveClass{entry->path()});
        }
    }
    for (const auto& [document, own] : edits) {
        session.store().apply(document, own,
                              own.size() == 1 ? model::labelOf(own.front())
                                              : "Delete " + std::to_string(own.size()) + " classes");
    }
}

} // namespace weir::gui

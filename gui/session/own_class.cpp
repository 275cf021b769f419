#include "gui/session/own_class.h"

#include "core/base/overloaded.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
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

std::string copiedText(const model::Snapshot& snapshot, const model::ClassEntry& entry, SourceRange destination) {
    const SourceRange range = entry.definition->range;
    std::string text(range.text());
    const OuterNames outer(snapshot, entry);
    for (const auto& [offset, names] : outer.fullNames) {
        if (offset >= range.begin && offset < range.end) {
            text.replace(offset - range.begin, names.first.text().size(), names.second);
        }
    }
    return toQt(text)
        .replace("\r\n", "\n")
        .replace('\n' + QString(indentOf(range), ' '), '\n' + QString(indentOf(destination), ' '))
        .replace('\n', destination.file->text().find("\r\n") != std::string::npos ? "\r\n" : "\n")
        .toStdString();
}

QString suffixOf(const std::string& path) {
    return QFileInfo(toQt(path)).suffix();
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

/// The first of `candidates` that is of this notation, has no errors, and has no class of this name; else a new file.
model::DocumentId fileFor(Session& session, const std::vector<model::DocumentId>& candidates, Name name,
                          const QString& suffix) {
    for (const model::DocumentId candidate : candidates) {
        const model::DocumentPtr document = session.store().document(candidate);
        if (suffixOf(session.store().path(candidate)) == suffix && document->problems.empty() &&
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

} // namespace

Location newModelFile(Session& session) {
    return session.startOf(newFile(session, "weir", "weir: 1\nclasses:\n  Plant:\n    experiment: {stop: 60}\n"));
}

Location newClass(Session& session, model::DocumentId document, Name name) {
    session.store().apply(document, model::edit::AddClass{{}, name, model::ClassKind::Module, {}});
    return {document, {name}, {}};
}

Location subclassOf(Session& session, const model::ClassEntry& original) {
    const Name name("My" + original.definition->name.text());
    const std::vector<model::DocumentId> candidates =
        session.isEditable(original) ? std::vector{session.store().idOf(*original.document)} : latestFirst(session);
    const model::DocumentId document =
        session.isEditable(original) ? candidates.front() : fileFor(session, candidates, name, "weir");
    session.store().apply(
        document, model::edit::AddClass{{}, name, original.definition->kind, {model::nameText(original.path())}});
    return {document, {name}, {}};
}

Location copyOf(Session& session, const Subject& original) {
    model::Store& store = session.store();
    const model::ClassEntry& entry = *original.entry;
    const Name name = entry.definition->name;
    const model::DocumentId holder = original.holder != nullptr && session.isEditable(*original.holder)
                                         ? store.idOf(*original.holder->document)
                                         : model::DocumentId();
    const model::DocumentId document = fileFor(session, holder ? std::vector{holder} : latestFirst(session), name,
                                               suffixOf(entry.document->source->path()));
    store.beginGroup(document, "Copy " + name.text());
    const auto endGroup = qScopeGuard([&] { store.endGroup(document); });
    const Location copy = newClass(session, document, name);
    const Subject empty = session.find(copy).value();
    const SourceRange range = empty.entry->definition->range;
    store.replaceText(document, {range.begin, range.end, copiedText(*original.snapshot, entry, range)});
    if (document != holder) {
        return copy;
    }
    store.apply(document, model::edit::SetType{original.holder->path(), original.part, quotedIfNeeded(name)});
    return original.location;
}

} // namespace weir::gui

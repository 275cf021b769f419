#include "gui/flowsheet/replicas.h"

#include "core/model/expression_text.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/modelica/lexer.h"

#include <algorithm>

namespace weir::gui {
namespace {

const model::Modifier& innerOf(const model::ElementModifier& element) {
    return element.component ? element.component->modifier : element.modifier;
}

NamePath joined(NamePath path, std::span<const Name> rest) {
    path.insert(path.end(), rest.begin(), rest.end());
    return path;
}

void collect(const model::Modifier& modifier, const NamePath& path, std::vector<Setting>& settings) {
    if (modifier.value) {
        settings.push_back({path, modifier.value});
    }
    for (const model::ElementModifier& element : modifier.elements) {
        collect(innerOf(element), joined(path, element.path), settings);
    }
}

bool isPlain(const model::Modifier& modifier) {
    return !modifier.removesValue && std::ranges::all_of(modifier.elements, [](const model::ElementModifier& element) {
        const model::Class* replacement = element.definition.get();
        return replacement != nullptr
                   ? replacement->superclasses.size() == 1 && replacement->superclasses[0].modifier.elements.empty()
                   : isPlain(innerOf(element));
    });
}

void spellOut(const model::Snapshot& snapshot, const model::ClassEntry& scope, model::TypeName& type) {
    if (const model::ClassEntry* meant = model::resolve(snapshot, scope, type)) {
        type = {meant->path()};
    }
}

void spellOut(const model::Snapshot& snapshot, const model::ClassEntry& scope, model::Modifier& modifier) {
    for (model::ElementModifier& element : modifier.elements) {
        spellOut(snapshot, scope, element.modifier);
        if (element.component) {
            element.component = std::make_shared<model::Component>(withFullNames(snapshot, scope, *element.component));
        }
        if (element.definition && !element.definition->superclasses.empty()) {
            const auto replacement = std::make_shared<model::Class>(*element.definition);
            model::TypeName& type = replacement->superclasses.front().type;
            // A class that the scope itself declares may be replaced in turn, so it keeps its short name.
            if (type.path.size() > 1 || snapshot.findMember(scope, type.path.front()) == nullptr) {
                spellOut(snapshot, scope, type);
            }
            element.definition = replacement;
        }
    }
}

} // namespace

std::vector<Setting> settingsOf(const model::Component& part) {
    std::vector<Setting> settings;
    collect(part.modifier, {}, settings);
    return settings;
}

std::string whatCannotBeReplicated(const model::Component& part) {
    return part.referent                 ? "a second name for another part"
           : part.prefixes.isReplaceable ? "replaceable"
           : part.prefixes.isFinal       ? "final"
           : !isPlain(part.modifier)     ? "given a class with values of its own"
                                         : "";
}

model::Component withFullNames(const model::Snapshot& snapshot, const model::ClassEntry& scope, model::Component part) {
    spellOut(snapshot, scope, part.type);
    spellOut(snapshot, scope, part.modifier);
    return part;
}

std::string renamedIn(const std::string& text, const std::unordered_map<Name, Name>& names) {
    using namespace notation::modelica;
    std::string result;
    std::size_t copied = 0;
    Lexer lexer(text, Dialect::Borrowed);
    for (Token before, token = lexer.next(); token.kind != TokenKind::End;
         before = std::exchange(token, lexer.next())) {
        const bool isName = token.kind == TokenKind::Identifier || token.kind == TokenKind::QuotedIdentifier;
        if (const auto name = isName && before.text != "." ? names.find(splitDotted(token.text).front()) : names.end();
            name != names.end()) {
            const auto begin = static_cast<std::size_t>(token.text.data() - text.data());
            result.append(text, copied, begin - copied).append(quotedIfNeeded(name->second));
            copied = begin + token.text.size();
        }
    }
    return result.append(text, copied);
}

void Replicas::add(const model::Component& part, const model::edit::AddComponent& addition) {
    additions_.emplace_back(addition);
    if (model::Traits traits = model::traitsOf(part); traits != model::Traits()) {
        traits.condition = renamedIn(traits.condition, names_);
        details_.emplace_back(model::edit::SetTraits{addition.owner, addition.name, std::move(traits)});
    }
    if (!part.doc.empty()) {
        details_.emplace_back(model::edit::SetDoc{addition.owner, addition.name, part.doc});
    }
    addRedeclarations(part.modifier, addition.owner, {addition.name});
    const std::vector<Setting> settings = settingsOf(part);
    values_.resize(std::max(values_.size(), settings.size()));
    for (std::size_t index = 0; index < settings.size(); ++index) {
        values_[index].emplace_back(model::edit::SetValue{addition.owner, joined({addition.name}, settings[index].path),
                                                          renamedIn(model::textOf(*settings[index].value), names_)});
    }
}

void Replicas::addRedeclarations(const model::Modifier& modifier, const NamePath& owner, const NamePath& path) {
    for (const model::ElementModifier& element : modifier.elements) {
        const NamePath deeper = joined(path, element.path);
        if (element.component || (element.definition && !element.definition->superclasses.empty())) {
            const model::TypeName& type =
                element.component ? element.component->type : element.definition->superclasses[0].type;
            details_.emplace_back(model::edit::Redeclare{owner, deeper, notation::modelica::typeText(type)});
        }
        addRedeclarations(innerOf(element), owner, deeper);
    }
}

std::vector<model::Edit> Replicas::edits() const {
    std::vector<model::Edit> all = additions_;
    all.insert(all.end(), details_.begin(), details_.end());
    for (const std::vector<model::Edit>& round : values_) {
        all.insert(all.end(), round.begin(), round.end());
    }
    return all;
}

} // namespace weir::gui

#include "core/lowering/entity/path.h"

#include "core/lowering/entity/formulas.h"

#include <algorithm>

namespace weir::lowering::entity {

using namespace model;

std::size_t Step::rank() const {
    const Component* component = part->declaration().ofComponent;
    return component != nullptr && !component->entity ? component->dimensions.size() : part->indices().size();
}

Path within(Path path, Part& part) {
    path.push_back({&part, {}, part.declaration().range()});
    runThrough(path, path.size() - 1);
    return path;
}

void runThrough(Path& path, std::size_t depth) {
    const Part& part = *path[depth].part;
    // The iterator of a module or terminal may become a parameter in there, and must not take the name of a slot.
    const bool isPassedIn = part.kind == EntityKind::Module || part.kind == EntityKind::Terminal;
    for (const IndexRange& range : part.indices()) {
        const Name name = unusedIterator(path, range.index.text() + (isPassedIn ? " of " + part.name.text() : ""));
        path[depth].subscripts.push_back(named(name, range.range));
    }
}

Name unusedIterator(const Path& path, std::string name) {
    const auto isTaken = [&](const Step& step) {
        return std::ranges::any_of(step.subscripts, [&](const ExpressionPtr& each) { return bareName(*each) == name; });
    };
    while (name == "time" || std::ranges::any_of(path, isTaken)) {
        name += '_';
    }
    return Name(name);
}

std::string_view typeOf(const Part& variable) {
    for (const Definition& definition : variable.definitions) {
        const TypeName* type = nullptr;
        if (definition.entity() == nullptr && definition.ofComponent != nullptr) {
            type = &definition.ofComponent->type;
        } else if (definition.entity() == nullptr && !definition.ofClass->superclasses.empty()) {
            type = &definition.ofClass->superclasses.front().type;
        }
        if (type != nullptr && isPredefined(*type)) {
            return type->path.front().text();
        }
    }
    const std::optional<SystemType> type = variable.systemType();
    return type == SystemType::StructureParameter || type == SystemType::IntegerParameter ? "Integer" : "Real";
}

Name bareName(const Expression& bound) {
    const auto* reference = bound.as<Reference>();
    return reference != nullptr && !reference->isGlobal ? reference->parts.front().name : Name();
}

bool holdsIterator(const ExpressionPtr& bound, const std::function<bool(Name)>& test) {
    if (const Name name = bareName(*bound); !name.empty()) {
        return name != "time" && test(name);
    }
    return std::ranges::any_of(operandsOf(*bound),
                               [&](const ExpressionPtr& each) { return holdsIterator(each, test); });
}

} // namespace weir::lowering::entity

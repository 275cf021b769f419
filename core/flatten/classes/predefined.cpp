#include "core/flatten/classes/predefined.h"

namespace weir::flatten {
namespace {

void declare(InstanceTree& tree, std::string_view name, TypeKind kind,
             std::initializer_list<std::string_view> literals = {}) {
    auto definition = std::make_shared<model::Class>();
    definition->name = Name(name);
    definition->kind = kind == TypeKind::Object ? model::ClassKind::Class : model::ClassKind::Type;
    tree.lowered.emplace(definition.get(), definition);

    ClassNode& node = tree.classes.emplace_back();
    node.definition = definition.get();
    node.predefined = Type{kind};
    if (kind == TypeKind::Enumeration || kind == TypeKind::Object || kind == TypeKind::Clock) {
        node.detail = TypeDetail{definition->name, NamePath(literals.begin(), literals.end()), &node};
        node.predefined->detail = &*node.detail;
    }
    tree.predefined.emplace(definition->name, &node);
}

} // namespace

void declarePredefinedTypes(InstanceTree& tree) {
    declare(tree, "Real", TypeKind::Real);
    declare(tree, "Integer", TypeKind::Integer);
    declare(tree, "Boolean", TypeKind::Boolean);
    declare(tree, "String", TypeKind::String);
    declare(tree, "StateSelect", TypeKind::Enumeration, {"never", "avoid", "default", "prefer", "always"});
    declare(tree, "AssertionLevel", TypeKind::Enumeration, {"warning", "error"});
    declare(tree, "Clock", TypeKind::Clock);
    declare(tree, "ExternalObject", TypeKind::Object);
}

ClassNode* predefinedType(const InstanceTree& tree, Name name) {
    const auto found = tree.predefined.find(name);
    return found == tree.predefined.end() ? nullptr : found->second;
}

bool isReservedType(const ClassNode& type) {
    return type.predefined && type.predefined->detail == nullptr;
}

} // namespace weir::flatten

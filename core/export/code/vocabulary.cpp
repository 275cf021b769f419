#include "core/export/code/vocabulary.h"

#include <fmt/core.h>

namespace weir::exports {

Vocabulary::Vocabulary(const Program& source, Language target)
    : program(source), language(std::move(target)), layout(program, language), tableNames_(language),
      functionNames_(language) {}

Phrase Vocabulary::say(std::string_view form, std::span<const Phrase> operands, Language::Parts parts) {
    if (!usedForms.contains(form)) {
        usedForms.emplace(form);
    }
    return language.phrase(form, operands, parts);
}

Phrase Vocabulary::affine(long factor, const Phrase& variable, long offset) {
    const auto size = [&](long value) { return integer(static_cast<double>(std::abs(value))); };
    if (factor == 0) {
        return integer(static_cast<double>(offset));
    }
    const Phrase product = std::abs(factor) == 1 ? variable : say("operators.multiply", {size(factor), variable});
    if (factor < 0) {
        return say("operators.subtract", {integer(static_cast<double>(offset)), product});
    }
    return offset == 0 ? product : say(offset > 0 ? "operators.add" : "operators.subtract", {product, size(offset)});
}

std::string Vocabulary::typeName(flat::Type type) {
    const std::string form = fmt::format("types.{}", keyOf(type));
    return language.has(form) || type == flat::Type::Object ? say(form).text : std::string(keyOf(type));
}

Phrase Vocabulary::zero(flat::Type type) const {
    return type == flat::Type::String ? Phrase(language.escaped("string", "")) : language.literal(0, type);
}

Term Vocabulary::reference(const Cell& cell, const Phrase& index) {
    const Store& store = *cell.store;
    usedStores.insert(&store);
    if (cell.isPre) {
        rememberedStores.insert(&store);
    }
    std::string form = "references." + store.name;
    if (store.kind != Store::Kind::Port) {
        form = cell.isPre                         ? "references.pre"
               : store.kind == Store::Kind::Local ? "references.local"
                                                  : "references.variable";
        const bool isText = store.type == flat::Type::String && language.has(form + "_text_element");
        form += store.size == 1 ? "" : isText ? "_text_element" : "_element";
    }
    return {say(form, {}, {{"name", store.name}, {"group", store.group}, {"index", index.text}}), store.type};
}

std::string Vocabulary::table(std::string_view purpose, flat::Type type, std::vector<double> values) {
    std::string bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
    const auto [number, isNew] = tableNumbers_.try_emplace({type, std::move(bytes)}, tables.size());
    if (isNew) {
        tables.push_back({tableNames_.add(purpose), type, std::move(values)});
    }
    return tables[number->second].name;
}

std::string Vocabulary::function(flat::FunctionId id) {
    const auto [entry, isNew] = namesOfFunctions_.try_emplace(id);
    if (isNew) {
        const std::string& name = program.dae.model.functions[id].name;
        entry->second = functionNames_.add(name.substr(name.rfind('.') + 1));
        functions.push_back(id);
    }
    return entry->second;
}

} // namespace weir::exports

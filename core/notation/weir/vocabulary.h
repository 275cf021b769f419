// The words of the `.weir` format that stand for something in the class model, for reading and for writing.
#pragma once

#include "core/model/edit.h"

#include <array>

namespace weir::notation::weir_format {

constexpr int formatVersion = 1;

template <typename Meaning>
struct Word {
    std::string_view text;
    Meaning meaning;
};

/// In the order in which a class usually has them.
constexpr auto sections = std::to_array<Word<model::Role>>({
    {"constants", model::Role::Constant},
    {"parameters", model::Role::Parameter},
    {"inputs", model::Role::Input},
    {"outputs", model::Role::Output},
    {"variables", model::Role::Variable},
    {"terminals", model::Role::Terminal},
    {"modules", model::Role::Module},
});

/// The usual keys of a class, in their usual order.
constexpr auto classKeys = std::to_array<std::string_view>(
    {"kind",      "partial",     "doc",        "icon",       "scan",      "socket",  "imports",
     "extends",   "set",         "constants",  "parameters", "inputs",    "outputs", "variables",
     "terminals", "modules",     "classes",    "links",      "equations", "initial", "algorithm",
     "steps",     "transitions", "procedures", "workspaces", "border",    "notes",   "experiment"});

constexpr auto classKinds = std::to_array<Word<model::ClassKind>>({
    {"module", model::ClassKind::Module},
    {"terminal", model::ClassKind::Terminal},
    {"chart", model::ClassKind::Chart},
    {"function", model::ClassKind::Function},
    {"type", model::ClassKind::Type},
    {"package", model::ClassKind::Package},
    {"record", model::ClassKind::Record},
    {"block", model::ClassKind::Block},
    {"bus", model::ClassKind::ExpandableTerminal},
    {"operator", model::ClassKind::Operator},
    {"class", model::ClassKind::Class},
    {"equation", model::ClassKind::Equation},
});

constexpr auto stepKinds = std::to_array<Word<model::StepKind>>({
    {"step", model::StepKind::Plain},
    {"macro", model::StepKind::Macro},
    {"procedure", model::StepKind::Procedure},
    {"process", model::StepKind::Process},
});

constexpr auto postSides = std::to_array<Word<bool model::Transition::*>>({
    {"from", &model::Transition::hasPostsBefore},
    {"to", &model::Transition::hasPostsAfter},
});

constexpr auto resumptions = std::to_array<Word<model::Resumption>>({
    {"history", model::Resumption::ThroughHistory},
    {"always", model::Resumption::Always},
    {"never", model::Resumption::Never},
});

constexpr auto controls = std::to_array<Word<model::Control>>({
    {"button", model::Control::Button},
    {"switch", model::Control::Switch},
    {"slider", model::Control::Slider},
});

constexpr auto causalities = std::to_array<Word<model::Causality>>({
    {"input", model::Causality::Input},
    {"output", model::Causality::Output},
});

constexpr auto sides = std::to_array<Word<model::Side>>({
    {"left", model::Side::Left},
    {"right", model::Side::Right},
    {"top", model::Side::Top},
    {"bottom", model::Side::Bottom},
});

/// The attributes that a variable may have as keys of its own.
constexpr auto attributes = std::to_array<std::string_view>(
    {"start", "fixed", "unit", "min", "max", "nominal", "displayUnit", "quantity", "stateSelect"});

/// Its value is written bare, as in `unit: m/s`.
constexpr bool isTextAttribute(std::string_view name) {
    return name == "unit" || name == "displayUnit" || name == "quantity";
}

/// A terminal or a module has a `class`, where the others have a `type` and attributes.
constexpr bool isPart(model::Role role) {
    return role == model::Role::Terminal || role == model::Role::Module;
}

/// Whether the inputs and outputs of such a class can be linked.
constexpr bool hasSignals(model::ClassKind holder) {
    using enum model::ClassKind;
    return holder != Function && holder != Terminal && holder != ExpandableTerminal && holder != Record;
}

template <typename Meaning, std::size_t count>
constexpr std::string_view wordFor(Meaning meaning, const std::array<Word<Meaning>, count>& words) {
    const Word<Meaning>* word = words.data();
    while (word->meaning != meaning) {
        ++word;
    }
    return word->text;
}

} // namespace weir::notation::weir_format

#include "core/export/modelica/naming.h"

#include "core/export/classes/rewriting.h"
#include "core/notation/modelica/class_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports::modelica {
namespace {

using namespace model;

bool isReserved(Name name) {
    return name == "time" || name == "Real" || name == "Integer" || name == "Boolean" || name == "String";
}

/// The operators that are named by a word have quotes for part of their names.
bool needsQuotes(const Class& definition) {
    const bool isOperator = definition.kind == ClassKind::Operator || definition.isOperator;
    return isReserved(definition.name) || (isOperator && definition.name == "constructor");
}

/// A name has quotes wherever it is used if it has them where it is declared.
void quoteAsDeclared(Name& name, const Meaning& meaning) {
    if (meaning.component != nullptr ? isReserved(name)
                                     : meaning.type != nullptr && needsQuotes(*meaning.type->definition)) {
        name = notation::modelica::alwaysQuoted(name);
    }
}

/// Those of the grammar's Q-CHAR and S-ESCAPE.
bool isAllowedInQuotes(char c) {
    return (c >= ' ' && c <= '~' && c != '`') || (c >= '\a' && c <= '\r');
}

/// A class whose only variable, `now`, is the time.
ClassPtr clockClass(Name name) {
    const Name time("time");
    Class clock{
        .name = name, .kind = ClassKind::Block, .doc = "Tells the time to a class that has a 'time' of its own"};
    clock.components.push_back({.name = Name("now"),
                                .type = {{Name("Real")}},
                                .modifier = {.value = makeExpression(referenceTo({&time, 1}))},
                                .causality = Causality::Output});
    return std::make_shared<const Class>(std::move(clock));
}

} // namespace

Bundle withHiddenNamesQualified(const Bundle& bundle) {
    Scopes& scopes = bundle.scopes();
    const Name clockType = bundle.freshName("TimeSource");
    const Name clock = bundle.freshName("timeSource");
    bool hasClock = false;
    Bundle result = bundle.changed([&](const ClassEntry& entry, Class& definition) {
        bool needsClock = false;
        Rewriter([&](Reference& reference, NameUse use) {
            const Name first = reference.parts.front().name;
            if (reference.isGlobal && first == "time") {
                reference = referenceTo(NamePath{clock, Name("now")});
                needsClock = true;
            }
            const Meaning nearest = scopes.find(entry, first, NameUse::Value, reference.isGlobal).meaning;
            const bool isFunctionInput =
                nearest.type != nullptr && nearest.type->definition->kind == ClassKind::Function;
            if (use == NameUse::Value || nearest.component == nullptr || isReserved(first) ||
                (use == NameUse::Function && (isFunctionInput || reference.parts.size() > 1))) {
                return;
            }
            if (const ClassEntry* meant =
                    scopes.find(entry, first, use == NameUse::Function ? NameUse::Class : use).meaning.type) {
                const Reference way = referenceTo(meant->path());
                reference.parts.insert(reference.parts.erase(reference.parts.begin()), way.parts.begin(),
                                       way.parts.end());
            }
            reference.isGlobal = true;
        }).rewrite(definition);
        if (needsClock) {
            definition.components.push_back(
                {.name = clock, .type = {{clockType}, true}, .prefixes = {.isProtected = true}});
            hasClock = true;
        }
    });
    return hasClock ? result.changed([](const ClassEntry&, Class&) {}, {clockClass(clockType)}) : result;
}

std::vector<ClassPtr> withReservedNamesQuoted(const Bundle& bundle, Diagnostics& diagnostics) {
    Scopes& scopes = bundle.scopes();
    const auto quote = [](Name& name) { name = isReserved(name) ? notation::modelica::alwaysQuoted(name) : name; };
    const auto warnIfForeign = [&](Name name, SourceRange range) {
        if (!std::ranges::all_of(name.text(), isAllowedInQuotes) && range.file != nullptr) {
            diagnostics.warning(range, fmt::format("the name '{}' is kept, but Modelica 3.6 allows only ASCII in "
                                                   "names, so another tool may refuse it",
                                                   name.text()));
        }
    };
    const Bundle result = bundle.changed([&](const ClassEntry& entry, Class& definition) {
        warnIfForeign(definition.name, definition.nameRange);
        for (const Component& component : definition.components) {
            warnIfForeign(component.name, component.isInternal ? SourceRange() : component.nameRange);
        }
        const auto onReference = [&](Reference& reference, NameUse use) {
            const NamePath names = namesOf(reference);
            // `String(x)` and the type `Real` are the built-in ones, whatever is declared.
            if (use != NameUse::Value && names.size() == 1 && isReserved(names.front())) {
                return;
            }
            const std::vector<Meaning> meanings =
                scopes.follow(scopes.find(entry, names.front(), use, reference.isGlobal).meaning, names);
            for (std::size_t index = 0; index < names.size(); ++index) {
                quoteAsDeclared(reference.parts[index].name, meanings[index]);
            }
        };
        for (Import& import : definition.imports) {
            const std::vector<Meaning> meanings = scopes.follow(entry, import);
            for (std::size_t index = 0; index < meanings.size(); ++index) {
                quoteAsDeclared(import.path[index], meanings[index]);
            }
        }
        if (entry.parent != nullptr) {
            quoteAsDeclared(definition.name, {&entry});
        }
        Rewriter(onReference, quote).rewrite(definition);
    });
    return result.document().classes;
}

} // namespace weir::exports::modelica

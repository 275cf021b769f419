#include "core/notation/mdl/editor.h"

#include "core/model/edit_targets.h"
#include "core/model/entity_tree.h"
#include "core/notation/mdl/class_editor.h"
#include "core/notation/mdl/definition_reader.h"
#include "core/notation/mdl/file_commands.h"
#include "core/notation/mdl/link_editor.h"
#include "core/notation/mdl/mdl_notation.h"
#include "core/notation/mdl/options.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace weir::notation::mdl {
namespace {

using namespace model;

/// A wrong definition is only a warning to the store, which would let it pass.
TextChanges ifHarmless(const Document& document, TextChanges changes) {
    std::string text = document.source->text();
    applyChanges(inSequence(changes, text), text);
    const Document changed =
        MdlNotation().read(std::make_shared<const SourceFile>(document.source->path(), std::move(text)));
    if (changed.problems.size() <= document.problems.size()) {
        return changes;
    }
    const auto isNew = [&](const Diagnostic& each) {
        return std::ranges::count(document.problems, each.message, &Diagnostic::message) == 0;
    };
    const auto fresh = std::ranges::find_if(changed.problems, isNew);
    throw Error(Place(document.source->path()),
                "after this edit, " + (fresh != changed.problems.end() ? *fresh : changed.problems.back()).message);
}

void setUses(std::span<const std::string> wanted, std::span<const Command> commands, FormEditor& editor) {
    std::vector<Diagnostic> none;
    const std::vector<Include> includes = includesIn(commands, none);
    std::vector<std::string> missing(wanted.begin(), wanted.end());
    for (const Include& include : includes) {
        std::erase(missing, include.path());
    }
    auto next = missing.begin();
    for (const Include& include : includes) {
        if (std::ranges::count(wanted, include.path()) > 0) {
            continue;
        }
        if (next == missing.end()) {
            editor.removeCommand(include.command->form);
            continue;
        }
        const std::filesystem::path path(*next++);
        const std::filesystem::path relative =
            include.folder.empty() || path.is_absolute() ? path : path.lexically_relative(include.folder);
        if (relative.empty()) {
            throw Error(include.file->range, "after this file's 'cd' the path can be changed only in the text");
        }
        editor.replace(*include.file, Form::string(relative.string()));
    }
    // At the top no `cd` bears on it, and its classes replace none of this file's.
    for (; next != missing.end(); ++next) {
        Form command = Form::list({Form::symbol("include")});
        command.put("file", Form::string(*next));
        editor.insertCommand(command, commands.empty() ? nullptr : &commands.front().form);
    }
}

void addClass(const edit::AddClass& edit, const Document& document, FormEditor& editor) {
    const std::optional<EntityKind> kind = entityKindOf({.kind = edit.kind});
    if (!edit.owner.empty() || !kind || edit.kind == ClassKind::Chart || edit.kind == ClassKind::Record) {
        throw Error(Place(document.source->path()),
                    "MDL has only modules, terminals, variables and equations, none within another",
                    Severity::Unsupported);
    }
    const std::string basic(wordOf(*kind));
    Form superclasses;
    std::ranges::transform(edit.superclasses.empty() ? std::vector{basic} : edit.superclasses,
                           std::back_inserter(superclasses.items), classNameForm);
    Form command = Form::list({Form::symbol("define-" + basic)});
    command.put("class", Form::string(edit.name.text()));
    command.put("super-classes", std::move(superclasses));
    editor.appendCommand(command);
}

/// Where each string that names a class begins and ends.
void findClassNames(const Form& form, std::set<std::pair<std::uint32_t, std::uint32_t>>& names) {
    for (const std::string_view option : {"class", "super-classes", "is-a"}) {
        for (const Form& name : form.find(option) != nullptr ? itemsIn(*form.find(option)) : std::span<const Form>()) {
            names.emplace(name.content.range.begin, name.content.range.end);
        }
    }
    for (const Form& item : form.items) {
        findClassNames(item, names);
    }
}

} // namespace

TextChanges changesFor(const Document& document, std::span<const Edit> edits) {
    const std::vector<Command> commands = readCommands(*document.source);
    FormEditor editor(*document.source);
    for (const Edit& edit : edits) {
        if (const auto* uses = std::get_if<edit::SetUses>(&edit)) {
            setUses(uses->paths, commands, editor);
            continue;
        }
        if (const auto* added = std::get_if<edit::AddClass>(&edit)) {
            addClass(*added, document, editor);
            continue;
        }
        const Class& owner = classIn(document, ownerOf(edit));
        if (!owner.entity->faults.empty() && !std::holds_alternative<edit::RemoveClass>(edit)) {
            const Diagnostic& fault = owner.entity->faults.front();
            throw Error(fault.place, "the definition has an error that must be mended first: " + fault.message);
        }
        const Command& command =
            *std::ranges::find(commands, owner.range.begin, [](const Command& each) { return each.form.range.begin; });
        const WrittenClass written(owner, command.form, editor);
        std::visit(
            [&](const auto& each) {
                using Editor =
                    std::conditional_t<std::is_invocable_v<LinkEditor, decltype(each)>, LinkEditor, ClassEditor>;
                Editor{written}(each);
            },
            edit);
    }
    return ifHarmless(document, editor.finish());
}

TextChanges respell(const Document& document, std::span<const Respelling> names) {
    std::set<std::pair<std::uint32_t, std::uint32_t>> classNames;
    for (const Command& command : readCommands(*document.source)) {
        findClassNames(command.form, classNames);
    }
    TextChanges changes;
    changes.reserve(names.size());
    for (const auto& [range, name, isDeclaration] : names) {
        if (!classNames.contains({range.begin, range.end})) {
            checkSlotName(name.text(), Place(document.source->path()));
        }
        const std::string text = mdl::quoted(name.text());
        const bool isBare =
            document.source->text()[range.begin - 1] != '"' && classNames.contains({range.begin, range.end});
        changes.push_back({range.begin, range.end, isBare ? text : text.substr(1, text.size() - 2)});
    }
    return ifHarmless(document, std::move(changes));
}

} // namespace weir::notation::mdl

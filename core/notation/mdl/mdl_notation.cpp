#include "core/notation/mdl/mdl_notation.h"

#include "core/base/limits.h"
#include "core/model/entity.h"
#include "core/notation/mdl/definition_reader.h"
#include "core/notation/mdl/editor.h"
#include "core/notation/mdl/file_commands.h"
#include "core/notation/mdl/lexer.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace weir::notation::mdl {
namespace {

using namespace model;

bool isDefinition(const Command& command) {
    return nameOf(command).starts_with("define-") ||
           (!nameOf(command).empty() && command.form.find("class") != nullptr);
}

/// Options that stand after a definition have been cut off from it, so it is not what was meant.
void blameStrayText(std::vector<Command>& commands, std::vector<Diagnostic>& problems) {
    Command* last = nullptr;
    bool isNoted = false;
    for (Command& command : commands) {
        const SourceRange range = command.form.range;
        if (isDefinition(command) || isFileCommand(command)) {
            last = isDefinition(command) ? &command : nullptr;
            isNoted = false;
        } else if (std::exchange(isNoted, command.form.text() != ")" || isNoted)) {
            continue;
        } else if (command.fault || command.form.text() == ")" || !nameOf(command).empty() || last == nullptr) {
            problems.push_back(
                command.fault.value_or(Diagnostic{{}, "this is no command of MDL, and is passed over", range}));
            problems.back().severity = Severity::Warning;
        } else if (!last->fault) {
            const SourceRange bracket{range.file, last->form.range.end - 1, last->form.range.end};
            last->fault = {Severity::Invalid, "this bracket closes the definition, but more of it follows", bracket};
        }
    }
}

/// Of two definitions with one name, the later replaces the earlier.
void readDefinitions(std::span<const Command> commands, Document& document) {
    std::unordered_set<std::string> names;
    for (const Command& command : commands) {
        if (const Form* name = command.form.find("class")) {
            names.insert(name->text());
        }
    }
    std::unordered_map<Name, const Class*> latest;
    for (const Command& command : commands) {
        if (!isDefinition(command)) {
            continue;
        }
        const ClassPtr definition =
            readDefinition(command, [&](const std::string& name) { return names.contains(name); });
        for (const Diagnostic& fault : definition->entity->faults) {
            document.problems.push_back(unusable(definition->name, fault));
        }
        if (!definition->name.empty()) {
            latest[definition->name] = document.classes.emplace_back(definition).get();
        }
    }
    std::erase_if(document.classes, [&](const ClassPtr& each) { return latest[each->name] != each.get(); });
}

} // namespace

bool MdlNotation::recognises(std::string_view text) const {
    Lexer lexer(text);
    Token token = lexer.next();
    while (token.kind == TokenKind::Comment) {
        token = lexer.next();
    }
    return beginsCommand({token.text.begin(), text.end()});
}

Document MdlNotation::read(std::shared_ptr<const SourceFile> source) const {
    Document document{.source = std::move(source)};
    std::vector<Command> commands = readCommands(*document.source);
    if (!commands.empty() &&
        std::ranges::none_of(commands, [](const Command& each) { return isDefinition(each) || isFileCommand(each); })) {
        document.problems.push_back({Severity::Invalid, "this text has no command of MDL, such as (define-module ...)",
                                     commands.front().form.range});
        if (commands.front().form.text() == "Model" || commands.front().form.text() == "Library") {
            document.problems.back().notes.push_back(
                {"Simulink's files end in .mdl too, but Weir reads only those of ProMoT"});
        }
        return document;
    }
    for (const Include& include : includesIn(commands, document.problems)) {
        document.uses.push_back({include.path(), include.file->range, true});
    }
    blameStrayText(commands, document.problems);
    readDefinitions(commands, document);
    document.problems.resize(std::min(document.problems.size(), limits::messages));
    return document;
}

TextChanges MdlNotation::changesFor(const Document& document, std::span<const Edit> edits) const {
    return mdl::changesFor(document, edits);
}

TextChanges MdlNotation::respell(const Document& document, std::span<const Respelling> names) const {
    return mdl::respell(document, names);
}

} // namespace weir::notation::mdl

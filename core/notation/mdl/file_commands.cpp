#include "core/notation/mdl/file_commands.h"

#include <fmt/core.h>

#include <filesystem>

namespace weir::notation::mdl {

std::string Include::path() const {
    return (std::filesystem::path(folder) / file->text()).string();
}

std::string nameOf(const Command& command) {
    const std::vector<Form>& items = command.form.items;
    const bool isNamed = !items.empty() && items.front().kind == Form::Kind::Symbol && !items.front().isOption();
    return isNamed ? usualName(items.front().text()) : "";
}

bool isFileCommand(const Command& command) {
    const std::string name = nameOf(command);
    return name == "include" || name == "cd";
}

std::vector<Include> includesIn(std::span<const Command> commands, std::vector<Diagnostic>& problems) {
    std::vector<Include> includes;
    std::filesystem::path folder;
    for (const Command& command : commands) {
        if (!isFileCommand(command)) {
            continue;
        }
        const bool isInclude = nameOf(command) == "include";
        const Form& form = command.form;
        const Form* path = form.items.size() == 2   ? &form.items[1]
                           : form.items.size() == 3 ? form.find(isInclude ? "file" : "dir")
                                                    : nullptr;
        if (command.fault) {
            problems.push_back(*command.fault);
        } else if (path == nullptr || path->text().empty() || path->isOption()) {
            problems.push_back({Severity::Invalid,
                                fmt::format("this command takes one path, as in {}",
                                            isInclude ? "(include :file \"tanks.mdl\")" : "(cd :dir \"library\")"),
                                form.range});
        } else if (isInclude) {
            includes.push_back({&command, path, folder.string()});
        } else {
            folder /= path->text();
        }
    }
    return includes;
}

} // namespace weir::notation::mdl

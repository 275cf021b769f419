#include "core/export/templates/template_folder.h"

#include "core/base/cancellation.h"
#include "core/base/text_file.h"
#include "core/export/templates/mustache.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace weir::exports {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view templateSuffix = ".mustache";
constexpr std::size_t mostFiles = 1000;

} // namespace

TemplateFolder::TemplateFolder(std::string name, std::span<const std::string> folders) {
    for (const std::string& folder : folders) {
        read(folder);
    }
    const auto definition = files_.find(languageFileName);
    if (definition == files_.end()) {
        throw Error(Place(folders.back()), fmt::format("this folder of templates has no {}", languageFileName),
                    Severity::Usage);
    }
    language_ = readLanguage(std::move(name), definition->second);
}

void TemplateFolder::read(const std::string& folder) {
    std::error_code failure;
    for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
         entry.increment(failure)) {
        const std::string name = entry->path().filename().string();
        if (name.starts_with('.') || name.ends_with('~') || name == "__pycache__") {
            entry.disable_recursion_pending();
        } else if (std::error_code ignored; entry->is_regular_file(ignored)) {
            const std::string path = entry->path().string();
            files_.insert_or_assign(entry->path().lexically_relative(folder).generic_string(),
                                    SourceFile(path, readTextFile(path).text));
        }
        if (files_.size() > mostFiles) {
            throw Error(Place(folder), fmt::format("a folder of templates may hold {} files at most", mostFiles));
        }
    }
    if (failure) {
        throw Error(Place(folder), "cannot read the templates: " + failure.message(), Severity::Usage);
    }
}

std::optional<std::string> TemplateFolder::destinationOf(const std::string& path, const Data& description) const {
    if (path == languageFileName || path.starts_with("partials/")) {
        return std::nullopt;
    }
    for (const FileGroup& group : language_.fileGroups) {
        if (!path.starts_with(group.folder + '/')) {
            continue;
        }
        const Data* const flag = description.field(group.condition);
        if (flag == nullptr && !group.condition.empty()) {
            throw Error(Place(files_.find(languageFileName)->second.path()),
                        fmt::format("the description has nothing named '{}'", group.condition));
        }
        const bool isWanted = flag == nullptr || flag->isTrue() == group.wanted;
        return isWanted ? std::optional(path.substr(group.folder.size() + 1)) : std::nullopt;
    }
    return path;
}

Files TemplateFolder::render(const Data& description, const std::stop_token& stop) const {
    const PartialSource partials = [&](const std::string& name) {
        const auto found = files_.find(fmt::format("partials/{}{}", name, templateSuffix));
        return found != files_.end() ? &found->second : nullptr;
    };
    Files files;
    for (const auto& [source, file] : files_) {
        throwIfStopped(stop);
        std::optional<std::string> path = destinationOf(source, description);
        if (!path) {
            continue;
        }
        const bool isTemplate = path->ends_with(templateSuffix);
        path->resize(path->size() - (isTemplate ? templateSuffix.size() : 0));
        std::string bytes = isTemplate ? renderTemplate(file, partials, description, language_) : file.text();
        if (isTemplate && bytes.find_first_not_of(" \t\r\n") == std::string::npos) {
            continue;
        }
        if (std::ranges::find(files, *path, &File::path) != files.end()) {
            throw Error(Place(file.path()), fmt::format("another file of these templates gives {} too", *path));
        }
        files.push_back({*path, std::move(bytes), std::ranges::count(language_.executables, *path) > 0});
    }
    if (files.empty()) {
        throw Error(Place(files_.find(languageFileName)->second.path()), "these templates give no file");
    }
    std::ranges::sort(files, {}, [&](const File& file) {
        return std::tuple(file.path != language_.mainFile, std::ranges::count(file.path, '/'), file.path);
    });
    return files;
}

std::string shippedTemplateFolder() {
    std::error_code failure;
    const fs::path program = fs::read_symlink("/proc/self/exe", failure);
    return (program.parent_path() / "../share/weir/templates").lexically_normal().string();
}

} // namespace weir::exports

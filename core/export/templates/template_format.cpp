#include "core/export/templates/template_format.h"

#include "core/base/text_file.h"
#include "core/export/templates/template_folder.h"
#include "core/model/members.h"
#include "core/study/translation.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace weir::exports {
namespace {

namespace fs = std::filesystem;

bool isFolder(const fs::path& path) {
    std::error_code failure;
    return fs::is_directory(path, failure);
}

bool isLanguage(const fs::path& folder) {
    std::error_code failure;
    return fs::is_regular_file(folder / languageFileName, failure);
}

/// In the order of their names.
std::vector<fs::path> contentsOf(const fs::path& folder) {
    std::vector<fs::path> paths;
    std::error_code failure;
    for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
        paths.push_back(entry->path());
    }
    std::ranges::sort(paths);
    return paths;
}

/// A user's folder that has no `language.yaml` changes some files of the shipped one.
std::vector<std::string> foldersOf(const std::string& name, const std::string& own) {
    const std::string shipped = (fs::path(shippedTemplateFolder()) / name).string();
    if (own.empty()) {
        return {shipped};
    }
    const fs::path folder = !isLanguage(own) && isFolder(fs::path(own) / name) ? fs::path(own) / name : fs::path(own);
    if (isLanguage(folder)) {
        return {folder.string()};
    }
    const auto replacesSomething = [&](const fs::path& path) {
        std::error_code failure;
        return path.extension() == ".mustache" || fs::exists(shipped / path.filename(), failure);
    };
    if (!std::ranges::any_of(contentsOf(folder), replacesSomething)) {
        throw Error({Severity::Usage,
                     fmt::format("this folder holds no templates for {}", name),
                     Place(own),
                     {{fmt::format("those that Weir ships are in {}", shipped)}}});
    }
    return {shipped, folder.string()};
}

Subject subjectOf(const study::Request& request, const study::Translation& translation) {
    Subject subject{.system = translation.system,
                    .plan = translation.plan,
                    .isIntervalStated = request.experiment.interval.has_value(),
                    .columns = request.columns,
                    .inputs = translation.settings.inputs,
                    .doc = request.model->definition->doc};
    for (const model::ClassEntry* entry : lineageOf(*request.snapshot, *request.model)) {
        const model::Class& definition = *entry->definition;
        subject.isIntervalStated |= definition.experiment && definition.experiment->interval;
        subject.isChart |= static_cast<bool>(definition.chart);
    }
    return subject;
}

} // namespace

Format::Writer templateWriter(std::string name, Supplement supplement) {
    return [name = std::move(name), supplement = std::move(supplement)](
               const Request& request, Diagnostics& diagnostics, const std::stop_token& stop) {
        const TemplateFolder folder(name, foldersOf(name, request.templates));
        Files files;
        study::withTranslation(request.run, diagnostics, stop, [&](const study::Translation& translation) {
            const Subject subject = subjectOf(request.run, translation);
            const Data description = describe(subject, folder.language());
            files = folder.render(
                supplement ? description.with(supplement(request, subject, folder.language())) : description, stop);
            return study::Outcome::Finished;
        });
        return files;
    };
}

void addOwnFormats(const std::string& folder, std::vector<Format>& formats) {
    if (folder.empty()) {
        return;
    }
    if (!isFolder(folder)) {
        throw Error(Place(folder), "no such folder of templates", Severity::Usage);
    }
    for (const fs::path& path :
         isLanguage(folder) ? std::vector<fs::path>{canonicalPath(folder)} : contentsOf(folder)) {
        const std::string name = path.filename().string();
        if (isLanguage(path) && std::ranges::find(formats, name, &Format::name) == formats.end()) {
            formats.push_back({.name = name, .title = name, .write = templateWriter(name)});
        }
    }
}

} // namespace weir::exports

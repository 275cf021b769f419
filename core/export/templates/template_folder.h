// A language's folder: its `language.yaml`, its templates and partials, and the files that are copied as they are.
#pragma once

#include "core/export/format.h"
#include "core/export/templates/data.h"
#include "core/export/templates/language.h"

namespace weir::exports {

constexpr std::string_view languageFileName = "language.yaml";

class TemplateFolder {
public:
    /// A file of a later folder replaces that of the same path in an earlier one. Throws an `Error`.
    TemplateFolder(std::string name, std::span<const std::string> folders);

    const Language& language() const { return language_; }

    /// `NAME.mustache` gives the file NAME, unless it comes out blank. Throws an `Error`.
    Files render(const Data& description, const std::stop_token& stop) const;

private:
    void read(const std::string& folder);
    /// Where a file of the folder goes in the export. Nothing if it is left out.
    std::optional<std::string> destinationOf(const std::string& path, const Data& description) const;

    std::map<std::string, SourceFile, std::less<>> files_; ///< By their paths within the folder.
    Language language_;
};

/// The folder that holds one for each language that Weir ships.
std::string shippedTemplateFolder();

} // namespace weir::exports

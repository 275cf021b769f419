#include "core/notation/weir/weir_notation.h"

#include "core/notation/weir/editor.h"
#include "core/notation/weir/reading.h"
#include "core/notation/weir/respelling.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

void collectNames(const yaml::Node& node, Reading& reading) {
    for (const auto& [key, value] : node.entries) {
        const bool holdsComponents = std::ranges::count(sections, key.text, &Word<model::Role>::text) > 0;
        if (holdsComponents || key.text == "classes") {
            for (const yaml::Entry& declared : value.entries) {
                (holdsComponents ? reading.componentNames : reading.classNames).insert(declared.key.text);
            }
        }
        if (!holdsComponents) {
            collectNames(value, reading);
        }
    }
}

/// Nothing else is reported about a file of a newer version, since its keys may have other meanings.
void checkVersion(const yaml::Node& root) {
    const yaml::Node* version = root.find("weir");
    if (version == nullptr) {
        throw Error(SourceRange{root.range.file, root.range.begin, root.range.begin},
                    fmt::format("a .weir file must state its format, with the line 'weir: {}'", formatVersion));
    }
    if (positiveNumberIn(*version) > formatVersion) {
        throw Error(version->range,
                    fmt::format("the file has format {}, which is newer than the format {} of this Weir; "
                                "update Weir to read it",
                                version->text, formatVersion));
    }
}

void readRoot(const yaml::Node& root, model::Document& document, Reading& reading) {
    checkVersion(root);
    collectNames(root, reading);
    Fields fields(root, "the file", reading.problems);
    fields.with("weir", countIn);
    fields.eachItem("uses", [&](const yaml::Node& path) { document.uses.push_back({textIn(path), path.inner()}); });
    fields.eachEntry("classes",
                     [&](const yaml::Entry& entry) { document.classes.push_back(readClass(entry, reading)); });
    fields.finish();
}

/// Nobody draws a longer file, and its tree would only take up memory.
constexpr std::size_t longestKeptText = 2 << 20;

std::shared_ptr<const yaml::Node> treeOf(const model::Document& document) {
    Diagnostics none;
    return document.syntax ? std::static_pointer_cast<const yaml::Node>(document.syntax)
                           : std::make_shared<const yaml::Node>(yaml::parse(*document.source, none));
}

} // namespace

bool WeirNotation::recognises(std::string_view text) const {
    return text.starts_with("weir:") || text.substr(0, 1U << 12U).find("\nweir:") != std::string_view::npos;
}

std::string WeirNotation::emptyText() const {
    return fmt::format("weir: {}\nclasses:\n", formatVersion);
}

model::Document WeirNotation::read(std::shared_ptr<const SourceFile> source) const {
    model::Document document{std::move(source)};
    Reading reading;
    attempt(reading.problems, [&] {
        const auto tree = std::make_shared<const yaml::Node>(yaml::parse(*document.source, reading.problems));
        document.syntax = document.source->text().size() <= longestKeptText ? tree : nullptr;
        readRoot(*tree, document, reading);
    });
    document.problems = reading.problems.all();
    for (Diagnostic& problem : document.problems) {
        if (problem.place.lineText.find("\u00A0") != std::string::npos) {
            problem.notes.push_back({"the line has a no-break space, which YAML does not take for a space"});
        }
    }
    std::ranges::stable_sort(document.problems, {},
                             [](const Diagnostic& each) { return std::pair(each.place.line, each.place.column); });
    return document;
}

bool WeirNotation::takesTogether(const model::Edit& edit) const {
    using namespace model::edit;
    return std::holds_alternative<AddComponent>(edit) || std::holds_alternative<RemoveComponent>(edit) ||
           std::holds_alternative<AddLink>(edit) || std::holds_alternative<SetValue>(edit);
}

TextChanges WeirNotation::changesFor(const model::Document& document, std::span<const model::Edit> edits) const {
    const std::shared_ptr<const yaml::Node> tree = treeOf(document);
    yaml::Patch root(*tree);
    for (const model::Edit& edit : edits) {
        applyEdit(edit, document, root);
    }
    return yaml::changesOf(root);
}

TextChanges WeirNotation::respell(const model::Document& document, std::span<const model::Respelling> names) const {
    return respellings(*treeOf(document), names);
}

} // namespace weir::notation::weir_format

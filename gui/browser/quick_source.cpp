#include "gui/browser/quick_source.h"

namespace weir::gui {
namespace {

constexpr std::size_t mostLines = 400;

/// Each line loses the indentation that the first has in its file.
std::string unindented(SourceRange range) {
    const auto indent = static_cast<std::size_t>(range.file->position(range.begin).column - 1);
    std::string text;
    std::string_view rest = range.text();
    for (std::size_t count = 0; !rest.empty() && count < mostLines; ++count) {
        const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
        text += line.substr(std::min({line.find_first_not_of(' '), indent, line.size()}));
        rest.remove_prefix(line.size());
    }
    return rest.empty() ? text : text + "…";
}

} // namespace

QuickSource::QuickSource() {
    setReadOnly(true);
    setCaretLineVisible(false);
    setMinimumSize(40, 40);
}

void QuickSource::display(const model::Class* definition) {
    const SourceRange range = definition != nullptr ? definition->range : SourceRange();
    if (takeText(range.file != nullptr ? unindented(range) : std::string()) && range.file != nullptr) {
        colour(languageOf(*range.file));
        setScrollWidth(1);
    }
    // The lines are not those of the file, and the pane is narrow.
    setMarginWidth(0, 0);
    setMarginWidth(1, 0);
}

} // namespace weir::gui

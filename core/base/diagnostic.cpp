#include "core/base/diagnostic.h"

#include "core/base/limits.h"
#include "core/base/utf8.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir {
namespace {

std::string heading(const Place& place) {
    if (place.path.empty()) {
        return {};
    }
    return place.line == 0 ? place.path + ": " : fmt::format("{}:{}:{}: ", place.path, place.line, place.column);
}

/// The place's line with a caret beneath. Of a very long line only the part around the caret is shown.
std::string quotation(const Place& place) {
    if (place.line == 0) {
        return {};
    }
    constexpr int shown = 160;
    const int first = place.column > shown ? place.column - shown / 2 : 1;
    std::string line;
    int column = 0;
    for (const char byte : place.lineText) {
        column += startsCharacter(byte) ? 1 : 0;
        if (column >= first && column < first + shown) {
            line += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
        }
    }
    const int width = std::clamp(place.width, 1, first + shown - place.column + 1);
    return fmt::format("{:5} | {}\n      | {}^{}\n", place.line, line, std::string(place.column - first, ' '),
                       std::string(width - 1, '~'));
}

bool saysTheSame(const Diagnostic& a, const Diagnostic& b) {
    return a.place.line == b.place.line && a.place.column == b.place.column && a.message == b.message &&
           a.place.path == b.place.path;
}

} // namespace

Place::Place(SourceRange range) {
    if (range.file == nullptr) {
        return;
    }
    const LineColumn position = range.file->position(range.begin);
    const std::string_view marked = range.text();
    path = range.file->path();
    line = position.line;
    column = position.column;
    width = characterCount(marked.substr(0, marked.find_first_of("\r\n")));
    lineText = range.file->line(line);
}

std::string render(const Diagnostic& diagnostic) {
    std::string text =
        fmt::format("{}{}: {}\n{}", heading(diagnostic.place), diagnostic.isError() ? "error" : "warning",
                    diagnostic.message, quotation(diagnostic.place));
    for (const Note& note : diagnostic.notes) {
        text += fmt::format("  {}{}\n{}", heading(note.place), note.message, quotation(note.place));
    }
    return text;
}

void Diagnostics::add(Diagnostic diagnostic) {
    const auto earlier =
        std::find_if(all_.begin(), all_.end(), [&](const Diagnostic& other) { return saysTheSame(other, diagnostic); });
    const std::size_t ofItsKind = diagnostic.isError() ? errorCount_ : all_.size() - errorCount_;
    if (earlier != all_.end()) {
        earlier->components.insert(earlier->components.end(), diagnostic.components.begin(),
                                   diagnostic.components.end());
    } else if (ofItsKind < limits::messages) {
        errorCount_ += diagnostic.isError() ? 1 : 0;
        all_.push_back(std::move(diagnostic));
    }
}

void Diagnostics::add(std::span<const Diagnostic> diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics) {
        add(diagnostic);
    }
}

int Diagnostics::exitStatus() const {
    const auto first = std::find_if(all_.begin(), all_.end(), [](const Diagnostic& each) { return each.isError(); });
    return first == all_.end() ? 0 : static_cast<int>(first->severity);
}

} // namespace weir

#include "core/notation/modelica/token_editor.h"

#include "core/notation/modelica/lexer.h"

#include <algorithm>

namespace weir::notation::modelica {
namespace {

bool isOneOf(SourceRange token, std::string_view symbols) {
    return token.text().size() == 1 && symbols.find(token.text()) != std::string_view::npos;
}

} // namespace

TokenEditor::TokenEditor(const SourceFile& file) : file_(&file), lines_(file.text()) {
    Lexer lexer(file.text());
    for (Token token{TokenKind::Comment}; token.kind != TokenKind::End;) {
        token = lexer.nextSignificant();
        const auto begin = static_cast<std::uint32_t>(token.text.data() - file.text().data());
        tokens_.push_back({file_, begin, static_cast<std::uint32_t>(begin + token.text.size())});
    }
}

SourceRange TokenEditor::tokenAfter(std::uint32_t at) const {
    return *std::ranges::lower_bound(tokens_, at, {}, &SourceRange::begin);
}

SourceRange TokenEditor::tokenBefore(std::uint32_t at) const {
    const auto next = std::ranges::lower_bound(tokens_, at, {}, &SourceRange::begin);
    return next == tokens_.begin() ? SourceRange{file_} : *(next - 1);
}

SourceRange TokenEditor::nextOf(std::string_view symbols, std::uint32_t at) const {
    auto token = std::ranges::lower_bound(tokens_, at, {}, &SourceRange::begin);
    for (int depth = 0; token + 1 != tokens_.end() && (depth > 0 || !isOneOf(*token, symbols)); ++token) {
        depth += isOneOf(*token, "([{") ? 1 : isOneOf(*token, ")]}") ? -1 : 0;
    }
    return *token;
}

std::uint32_t TokenEditor::afterList(std::string_view bracket, std::uint32_t at) const {
    const SourceRange open = tokenAfter(at);
    return open.text() == bracket ? nextOf(")]}", open.end).end : at;
}

SourceRange TokenEditor::descriptionAfter(std::uint32_t at) const {
    while (isOneOf(tokenAfter(at), ")]")) {
        at = tokenAfter(at).end;
    }
    SourceRange description = tokenAfter(at);
    if (!description.text().starts_with('"')) {
        return {file_, at, at};
    }
    while (tokenAfter(description.end).text() == "+") {
        description.end = tokenAfter(tokenAfter(description.end).end).end;
    }
    return description;
}

void TokenEditor::replace(SourceRange range, std::string_view text) {
    TextChange& change = changes_.emplace_back(TextChange{range.begin, range.end});
    for (const char c : text) {
        change.text += c == '\n' ? lines_.lineEnd() : std::string(1, c);
    }
}

bool TokenEditor::endsLine(std::uint32_t at) const {
    const Token next = Lexer(lines_.text().substr(at, lines_.endOfLine(at) - at)).next();
    return next.kind == TokenKind::End || next.text.starts_with("//");
}

void TokenEditor::insertLines(std::uint32_t at, const std::string& indent, const std::vector<std::string>& lines) {
    std::string text;
    for (const std::string& line : lines) {
        text.append("\n").append(line.empty() ? "" : indent).append(line);
    }
    insert(endsLine(at) ? lines_.endOfLine(at) : at, text);
}

void TokenEditor::removeStatement(SourceRange statement) {
    const std::uint32_t end = nextOf(";", statement.end).end;
    if (lines_.beginsLine(statement.begin) && endsLine(end)) {
        changes_.push_back(lines_.removalOfLines(statement.begin, end));
    } else {
        const std::size_t next = std::min(lines_.text().find_first_not_of(' ', end), lines_.text().size());
        changes_.push_back({statement.begin, static_cast<std::uint32_t>(next)});
    }
}

void TokenEditor::removeTokens(std::uint32_t from, std::uint32_t to) {
    for (SourceRange token = tokenAfter(from); token.begin < to; token = tokenAfter(token.end)) {
        const bool followsComment = lines_.text().substr(from, token.begin - from).find('/') != std::string_view::npos;
        changes_.push_back({followsComment ? token.begin : from, token.end});
        from = token.end;
    }
}

} // namespace weir::notation::modelica

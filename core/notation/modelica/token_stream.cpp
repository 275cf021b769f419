#include "core/notation/modelica/token_stream.h"

#include "core/base/limits.h"

#include <fmt/core.h>

namespace weir::notation::modelica {
namespace {

std::string strayMessage(std::string_view character) {
    const auto lead = static_cast<unsigned char>(character.front());
    if (lead < ' ' || lead == 0x7FU) {
        return fmt::format("unexpected control character (code {})", lead);
    }
    if (character == "\u00A0") {
        return "unexpected no-break space; use an ordinary space";
    }
    const char* hint = character == "!"   ? "; write 'not', or '<>' for \"not equal\""
                       : character == "&" ? "; write 'and'"
                       : character == "|" ? "; write 'or'"
                       : lead > 0x7FU     ? "; a name that has it needs single quotes"
                                          : "";
    return fmt::format("unexpected character '{}'{}", character, hint);
}

} // namespace

TokenStream::TokenStream(const SourceFile& file)
    : text_(file.text()), file_(&file), lexer_(text_), current_{TokenKind::End, text_.substr(0, 0)} {
    advance();
}

TokenStream::TokenStream(const Excerpt& excerpt, Dialect dialect)
    : text_(excerpt.text), excerpt_(&excerpt), lexer_(text_, dialect), current_{TokenKind::End, text_.substr(0, 0)} {
    advance();
}

Token TokenStream::peek() const {
    Lexer ahead = lexer_;
    return ahead.nextSignificant();
}

void TokenStream::advance() {
    previous_ = current_.text;
    current_ = lexer_.nextSignificant();
    if (at(TokenKind::Stray)) {
        fail(strayMessage(current_.text));
    }
    if (at(TokenKind::Unclosed)) {
        const char opening = current_.text.front();
        fail(fmt::format("this {} is never closed", opening == '/'   ? "comment"
                                                    : opening == '"' ? "string"
                                                                     : "quoted name"));
    }
}

void TokenStream::expect(std::string_view word) {
    if (accept(word)) {
        return;
    }
    // A forgotten semicolon is noticed on the next line, but belongs on this one.
    if (word == ";" && std::string_view(previous_.end(), current_.text.begin()).find_first_of("\r\n") != text_.npos) {
        throw Error(previous(), "expected ';' after this");
    }
    failExpecting(fmt::format("'{}'", word));
}

Name TokenStream::expectName() {
    if (at(TokenKind::Keyword)) {
        fail(fmt::format("expected a name, found the reserved word '{}'", current_.text));
    }
    if (!atName()) {
        failExpecting("a name");
    }
    const Name name = at(TokenKind::Identifier) ? Name(current_.text) : Name(unquoted());
    if (name.empty()) {
        fail("a name cannot be empty");
    }
    advance();
    return name;
}

std::string TokenStream::expectString() {
    if (!at(TokenKind::String)) {
        failExpecting("a string");
    }
    std::string value = unquoted();
    advance();
    return value;
}

void TokenStream::failExpecting(std::string_view what) const {
    if (at(TokenKind::End)) {
        throw Error(previous(), fmt::format("expected {}, but the {} ends here", what, file_ ? "file" : "text"));
    }
    fail(at(TokenKind::String) ? fmt::format("expected {}, found a string", what)
                               : fmt::format("expected {}, found '{}'", what, current_.text));
}

SourceRange TokenStream::locate(std::string_view part) const {
    const auto begin = static_cast<std::uint32_t>(part.data() - text_.data());
    const auto end = static_cast<std::uint32_t>(begin + part.size());
    return excerpt_ != nullptr ? excerpt_->locate(begin, end) : SourceRange{file_, begin, end};
}

/// The current token without quotes and escapes, and with line feeds for whatever line ends the file has.
std::string TokenStream::unquoted() const {
    constexpr std::string_view escapes = "'\"?\\abfnrtv";
    constexpr std::string_view meanings = "'\"?\\\a\b\f\n\r\t\v";
    const std::string_view inner = current_.text.substr(1, current_.text.size() - 2);
    std::string value;
    value.reserve(inner.size());
    for (std::size_t index = 0; index < inner.size(); ++index) {
        if (inner[index] == '\\') {
            const std::size_t escape = escapes.find(inner[++index]);
            if (escape == std::string_view::npos) {
                throw Error(locate(inner.substr(index - 1, 1)), "unknown escape; write a backslash as \\\\");
            }
            value += meanings[escape];
        } else if (inner[index] != '\r') {
            value += inner[index];
        } else if (!inner.substr(index).starts_with("\r\n")) {
            value += '\n';
        }
    }
    return value;
}

TokenStream::Nesting::Nesting(TokenStream& tokens) : tokens_(tokens) {
    if (tokens.nesting_ >= limits::syntaxNesting) {
        tokens.fail(fmt::format("this is nested deeper than the limit of {} levels", limits::syntaxNesting));
    }
    ++tokens.nesting_;
}

} // namespace weir::notation::modelica

#include "gui/source/highlighting.h"

#include "core/base/text_lines.h"
#include "core/notation/mdl/forms.h"
#include "core/notation/mdl/formula_scanner.h"
#include "core/notation/mdl/lexer.h"
#include "core/notation/mdl/mdl_notation.h"
#include "core/notation/modelica/lexer.h"
#include "core/notation/weir/weir_notation.h"

#include <algorithm>
#include <optional>

namespace weir::gui {
namespace {

namespace mdl = notation::mdl;
using notation::modelica::Dialect;
using notation::modelica::Lexer;
using notation::modelica::Token;
using notation::modelica::TokenKind;

Highlight highlightOf(const Token& token) {
    switch (token.kind) {
    case TokenKind::Keyword: return Highlight::Keyword;
    case TokenKind::Integer:
    case TokenKind::Real: return Highlight::Number;
    case TokenKind::String: return Highlight::Text;
    case TokenKind::Comment: return Highlight::Comment;
    case TokenKind::Unclosed: return token.text.starts_with('/') ? Highlight::Comment : Highlight::Text;
    default: return Highlight::Plain;
    }
}

class Painter {
public:
    explicit Painter(std::string_view text) : highlights(text.size(), Highlight::Plain), text_(text) {}

    void paintModelica() {
        Lexer lexer(text_);
        for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
            paint(token.text, highlightOf(token));
        }
    }

    /// Line by line, so that a fault spoils the look of one line only.
    void paintWeir() {
        const TextLines lines(text_);
        std::optional<std::size_t> proseColumn; // What is indented deeper goes on with a `doc`.
        for (std::uint32_t start = 0; start < text_.size(); start = lines.startOfNextLine(start)) {
            const std::string_view line = text_.substr(start, lines.endOfLine(start) - start);
            const std::size_t indent = line.find_first_not_of(' ');
            if (proseColumn && indent > *proseColumn) {
                paint(line, Highlight::Text);
            } else {
                paintLine(line);
                proseColumn = line.substr(std::min(indent, line.size())).starts_with("doc:") ? std::optional(indent)
                                                                                             : std::nullopt;
            }
        }
    }

    /// A string is a formula or plain text, by the option before it.
    void paintMdl() {
        std::string option;
        std::vector<std::string> outerOptions;
        mdl::Lexer lexer(text_);
        for (mdl::Token token = lexer.next(); token.kind != mdl::TokenKind::End; token = lexer.next()) {
            if (token.kind == mdl::TokenKind::Open) {
                outerOptions.push_back(option);
            } else if (token.kind == mdl::TokenKind::Close && !outerOptions.empty()) {
                option = std::move(outerOptions.back());
                outerOptions.pop_back();
            } else if (token.kind == mdl::TokenKind::Comment) {
                paint(token.text, Highlight::Comment);
            } else if (token.text.starts_with(':')) {
                option = mdl::usualName(token.text);
                paint(token.text, Highlight::Key);
            } else if (token.kind == mdl::TokenKind::Symbol) {
                const std::string word = mdl::usualName(token.text);
                paint(token.text, word.starts_with("define-") || word == "include" || word == "cd" ? Highlight::Keyword
                                                                                                   : Highlight::Plain);
            } else if (token.kind != mdl::TokenKind::Close) {
                const bool isOfProperty = outerOptions.size() > 1 && outerOptions.back() == "properties";
                const bool isFormula = mdl::isAmong(option, {"value", "relation", "minimum", "maximum", "lower",
                                                             "upper", "absolute-error", "relative-error"});
                isFormula && !isOfProperty ? paintFormula(token.text) : paint(token.text, Highlight::Text);
            }
        }
    }

    std::vector<Highlight> highlights;

private:
    void paint(std::string_view part, Highlight highlight) {
        std::fill_n(highlights.begin() + (part.data() - text_.data()), part.size(), highlight);
    }

    void paintFormula(std::string_view string) {
        for (const mdl::FormulaToken& token : mdl::formulaTokens(string)) {
            const bool isKeyword = mdl::isAmong(
                token.text, {"diff", "sum", "prod", "cond", "parent", "t", "and", "or", "not", "if", "then", "else"});
            paint(string.substr(token.begin, token.end - token.begin), token.kind == mdl::FormulaToken::Kind::Number
                                                                           ? Highlight::Number
                                                                       : token.text == "\"" ? Highlight::Text
                                                                       : isKeyword          ? Highlight::Keyword
                                                                                            : Highlight::Plain);
        }
    }

    /// The value of a key that holds words and not an expression.
    static std::string_view proseAt(std::string_view rest, bool isInFlow) {
        const Token first = Lexer(rest).next();
        if (first.kind == TokenKind::String || first.kind == TokenKind::QuotedIdentifier) {
            return {rest.begin(), first.text.end()};
        }
        return rest.substr(0, std::min(rest.find(" #"), isInFlow ? rest.find_first_of(",}") : rest.size()));
    }

    void paintLine(std::string_view line) {
        bool isInFlow = false;
        Lexer lexer(line, Dialect::Borrowed);
        for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
            const std::string_view rest(token.text.end(), line.end());
            if (token.text == "#" && (token.text.begin() == line.begin() || *(token.text.begin() - 1) == ' ')) {
                paint({token.text.begin(), line.end()}, Highlight::Comment);
                return;
            }
            const bool isKey = rest == ":" || rest.starts_with(": ");
            isInFlow = isInFlow || token.text == "{";
            paint(token.text, isKey ? Highlight::Key : highlightOf(token));
            if (isKey && (token.text == "doc" || token.text == "unit" || token.text == "icon")) {
                const std::string_view prose = proseAt(rest.substr(1), isInFlow);
                paint(prose, Highlight::Text);
                lexer = Lexer({prose.end(), line.end()}, Dialect::Borrowed);
            }
        }
    }

    std::string_view text_;
};

} // namespace

Language languageOf(const SourceFile& file) {
    if (file.path().ends_with(".mdl") || mdl::MdlNotation().recognises(file.text())) {
        return Language::Mdl;
    }
    if (file.path().ends_with(".weir") || notation::weir_format::WeirNotation().recognises(file.text())) {
        return Language::Weir;
    }
    return file.path().ends_with(".mo") ? Language::Modelica : Language::Other;
}

std::vector<Highlight> highlightsOf(std::string_view text, Language language) {
    Painter painter(text);
    if (language == Language::Weir) {
        painter.paintWeir();
    } else if (language == Language::Modelica) {
        painter.paintModelica();
    } else if (language == Language::Mdl) {
        painter.paintMdl();
    }
    return std::move(painter.highlights);
}

} // namespace weir::gui

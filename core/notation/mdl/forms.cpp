#include "core/notation/mdl/forms.h"

#include "core/base/limits.h"
#include "core/notation/mdl/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace weir::notation::mdl {
namespace {

constexpr std::size_t lineWidth = 110;

class CommandReader {
public:
    explicit CommandReader(const SourceFile& file) : file_(file) {}

    std::vector<Command> run() {
        Lexer lexer(file_.text());
        for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
            const auto begin = static_cast<std::uint32_t>(token.text.data() - file_.text().data());
            const SourceRange range{&file_, begin, begin + static_cast<std::uint32_t>(token.text.size())};
            if (token.kind == TokenKind::Open) {
                open(range);
            } else if (token.kind == TokenKind::Close) {
                close(range);
            } else if (token.kind != TokenKind::Comment) {
                add(atom(token, range));
            } else if (token.text.starts_with("#|") && !token.text.substr(2).ends_with("|#")) {
                note({&file_, begin, begin + 2}, "this comment is never closed");
                add(Form{.range = range});
            }
            reached_ = token.kind == TokenKind::Comment ? reached_ : range.end;
        }
        abandon();
        return std::move(commands_);
    }

private:
    void note(SourceRange range, std::string message) {
        if (!fault_) {
            fault_ = {Severity::Invalid, std::move(message), range};
        }
    }

    void open(SourceRange range) {
        if (beginsCommand(std::string_view(file_.text()).substr(range.begin))) {
            abandon();
        }
        if (open_.size() < static_cast<std::size_t>(limits::syntaxNesting)) {
            open_.push_back({.range = range});
        } else if (ignoredDepth_++ == 0) {
            note(range, fmt::format("the lists pass the limit of {} within one another", limits::syntaxNesting));
        }
    }

    void close(SourceRange range) {
        if (ignoredDepth_ > 0) {
            --ignoredDepth_;
        } else if (open_.empty()) {
            add({Form::Kind::Symbol, {")", range}, {}, range});
        } else {
            finishList(range.end);
        }
    }

    void finishList(std::uint32_t end) {
        Form list = std::move(open_.back());
        open_.pop_back();
        list.range.end = end;
        add(std::move(list));
    }

    void abandon() {
        if (!open_.empty()) {
            note(open_.back().range, "this bracket is never closed");
        }
        ignoredDepth_ = 0;
        while (!open_.empty()) {
            finishList(reached_);
        }
    }

    void add(Form form) {
        if (open_.empty()) {
            commands_.push_back({std::move(form), std::exchange(fault_, std::nullopt)});
        } else {
            open_.back().items.push_back(std::move(form));
        }
    }

    Form atom(const Token& token, SourceRange range) {
        if (token.kind == TokenKind::Symbol) {
            return {Form::Kind::Symbol, {std::string(token.text), range}, {}, range};
        }
        const bool isClosed = token.kind == TokenKind::String;
        if (!isClosed) {
            note({&file_, range.begin, range.begin + 1}, "a quote is missing here or before");
        }
        Excerpt content{.range = {&file_, range.begin + 1, range.end - (isClosed ? 1 : 0)}};
        const std::string_view written = content.range.text();
        for (std::uint32_t at = 0; at < written.size(); ++at) {
            content.offsets.push_back(content.range.begin + at);
            // A line break is one character, whatever ends the file's lines.
            const bool isEscape = written[at] == '\\' && at + 1 < written.size();
            at += isEscape || written.substr(at).starts_with("\r\n") ? 1 : 0;
            content.text += written[at] == '\r' ? '\n' : written[at];
        }
        content.offsets.push_back(content.range.end);
        if (content.text.size() == written.size()) {
            content.offsets = {};
        }
        return {Form::Kind::String, std::move(content), {}, range};
    }

    const SourceFile& file_;
    std::vector<Command> commands_;
    std::vector<Form> open_;
    std::optional<Diagnostic> fault_;
    std::uint32_t reached_ = 0;
    int ignoredDepth_ = 0;
};

std::string oneLine(const Form& form) {
    if (!form.isList()) {
        return form.kind == Form::Kind::String ? quoted(form.text()) : form.text();
    }
    std::string text = "(";
    for (const Form& item : form.items) {
        text += (&item == form.items.data() ? "" : " ") + oneLine(item);
    }
    return text + ')';
}

std::size_t columnAfter(std::string_view text, std::size_t start) {
    const std::size_t lineEnd = text.rfind('\n');
    return lineEnd == std::string_view::npos ? start + text.size() : text.size() - lineEnd - 1;
}

/// Lines are filled, but a list within a list of lists always has its own.
std::string brokenUp(const Form& list, std::size_t column, std::size_t indent, bool isOneToALine) {
    std::string text = "(";
    for (auto item = list.items.begin(); item != list.items.end(); ++item) {
        const bool isFirst = item == list.items.begin();
        const bool hasValue = item->isOption() && item + 1 != list.items.end();
        const std::string head = hasValue ? item->text() + ' ' : "";
        const bool followsSlots = !isFirst && (item - 1)->isList();
        item += hasValue ? 1 : 0;
        const bool fits = columnAfter(text, column) + head.size() + oneLine(*item).size() < lineWidth;
        if (!isFirst) {
            text += isOneToALine || followsSlots || !fits ? '\n' + std::string(indent, ' ') : " ";
        }
        text += head;
        text += textOf(*item, columnAfter(text, column));
    }
    return text + ')';
}

} // namespace

bool Form::isNil() const {
    return isList() ? items.empty() : kind == Kind::Symbol && usualName(text()) == "nil";
}

const Form* Form::find(std::string_view option) const {
    for (std::size_t at = 0; at + 1 < items.size(); ++at) {
        if (items[at].isOption() && usualName(items[at++].text()) == option) {
            return &items[at];
        }
    }
    return nullptr;
}

Form* Form::find(std::string_view option) {
    const Form* found = std::as_const(*this).find(option);
    return found != nullptr ? &items[static_cast<std::size_t>(found - items.data())] : nullptr;
}

Form& Form::put(std::string_view option, Form value) {
    if (Form* present = find(option)) {
        return *present = std::move(value);
    }
    items.push_back(symbol(":" + std::string(option)));
    items.back().range = value.range;
    return items.emplace_back(std::move(value));
}

std::string usualName(std::string_view spelling) {
    std::string name = lowerCase(spelling.substr(spelling.starts_with(':') ? 1 : 0));
    std::ranges::replace_if(
        name, [](char c) { return c == '_' || c == ' '; }, '-');
    constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"superclasses", "super-classes"},
        {"super-class", "super-classes"},
        {"superclass", "super-classes"},
        {"doc", "documentation"},
        {"isa", "is-a"},
        {"is-equal-to", "is-eq-to"},
        {"min", "minimum"},
        {"max", "maximum"},
        {"link-colour", "link-color"},
        {"dont-optimise", "dont-optimize"},
        {"don't-optimize", "dont-optimize"},
        {"terminal-1", "terminal1"},
        {"terminal-2", "terminal2"},
        {"directory", "dir"},
        {"grey", "gray"},
    });
    const auto synonym = std::ranges::find_if(synonyms, [&](const auto& each) { return each.first == name; });
    return synonym != synonyms.end() ? std::string(synonym->second) : name;
}

std::vector<Command> readCommands(const SourceFile& file) {
    return CommandReader(file).run();
}

std::string quoted(std::string_view text) {
    std::string result = "\"";
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"' || text[at] == '\\' || beginsCommand(text.substr(at))) {
            result += '\\';
        }
        result += text[at];
    }
    return result + '"';
}

std::string textOf(const Form& form, std::size_t column) {
    std::string text = oneLine(form);
    const bool holdsSlots =
        form.items.size() > 1 && form.items.front().isList() && text.find(" :") != std::string::npos;
    if (!form.isList() || (column + text.size() <= lineWidth && !(holdsSlots && text.size() > lineWidth / 2))) {
        return text;
    }
    return brokenUp(form, column, column + 1, false);
}

std::string commandText(const Form& command) {
    return brokenUp(command, 0, 2, true);
}

} // namespace weir::notation::mdl

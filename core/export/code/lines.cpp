#include "core/export/code/lines.h"

#include "core/base/limits.h"

#include <fmt/core.h>

#include <utility>

namespace weir::exports {

void Lines::add(std::string_view lines) {
    text_ += text_.empty() || lines.empty() ? "" : "\n";
    text_ += lines;
    if (text_.size() > limits::fileSize) {
        throw Error({}, fmt::format("the code takes more than {} bytes, which is the limit", limits::fileSize));
    }
}

void Lines::say(std::string_view key, std::initializer_list<Phrase> operands, Language::Parts parts) {
    add(vocabulary_.say(fmt::format("statements.{}", key), operands, parts).text);
}

void Lines::comment(std::string_view text) {
    if (vocabulary_.language.has("statements.comment")) {
        say("comment", {vocabulary_.language.escaped("comment", text)});
    }
}

void Lines::choose(std::span<const Clause> clauses, const std::string& otherwise) {
    for (const Clause& clause : clauses) {
        say(&clause == clauses.data() ? "if" : "else_if", {clause.condition}, {{"body", filled(clause.body)}});
    }
    if (!otherwise.empty()) {
        say("else", {}, {{"body", otherwise}});
    }
    say("end_if");
}

std::string Lines::capture(const std::function<void()>& write) {
    std::string outer = std::exchange(text_, {});
    write();
    return std::exchange(text_, std::move(outer));
}

std::string Lines::filled(const std::string& body) {
    return body.empty() ? vocabulary_.say("statements.nothing").text : body;
}

} // namespace weir::exports

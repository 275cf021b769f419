#include "core/export/code/routine_writer.h"

#include "core/base/cancellation.h"
#include "core/base/utf8.h"
#include "core/export/code/set_writer.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::exports {
namespace {

/// On one line, and not too long a one.
std::string excerptOf(std::string_view text) {
    constexpr std::size_t longest = 90;
    std::string line;
    for (const char c : text) {
        if (line.size() >= longest && startsCharacter(c)) {
            return line + "...";
        }
        const bool isBlank = c == ' ' || c == '\t' || c == '\n' || c == '\r';
        if (!isBlank || (!line.empty() && line.back() != ' ')) {
            line += isBlank ? ' ' : c;
        }
    }
    return line;
}

} // namespace

RoutineWriter::RoutineWriter(Vocabulary& vocabulary)
    : vocabulary_(vocabulary), program_(vocabulary.program), lines_(vocabulary), expressions_(vocabulary, lines_),
      statements_(vocabulary, lines_, expressions_), sets_(program_.dae, program_.work, smallestSet) {}

void RoutineWriter::locating(const std::function<void()>& write) {
    try {
        write();
    } catch (Error& error) {
        if (Diagnostic& fault = error.diagnostic(); fault.place.path.empty()) {
            fault = analysis::diagnosticAt(program_.dae.model, {statements_.range, origin_.instance}, fault.message,
                                           fault.severity);
        }
        throw;
    }
    callers_.resize(vocabulary_.functions.size(), origin_);
}

std::string RoutineWriter::write(const Routine& routine) {
    lastRemark_.clear();
    lastResults_.reset();
    return lines_.capture([&] {
        for (const analysis::IndexSet& whole : sets_.group(routine)) {
            throwIfStopped(program_.dae.stop);
            for (const analysis::IndexSet& part : splitByArrays(whole, vocabulary_)) {
                locating([&] { write(part); });
            }
        }
    });
}

FunctionText RoutineWriter::write(flat::FunctionId id) {
    const flat::Model& model = program_.dae.model;
    const flat::Origin caller = callers_[std::ranges::find(vocabulary_.functions, id) - vocabulary_.functions.begin()];
    FunctionText text;
    origin_ = caller;
    beginScope();
    try {
        locating([&] { text = statements_.write(model.functions[id]); });
    } catch (Error& error) {
        error.diagnostic().notes.push_back(
            {fmt::format("{} is needed by {}", model.functions[id].name, flat::describe(model, caller)), caller.range});
        throw;
    }
    return text;
}

void RoutineWriter::write(const analysis::IndexSet& set) {
    const analysis::Work& work = program_.work.blocks[set.blocks.front()].work;
    if (set.blocks.size() > 1 || !std::holds_alternative<analysis::Assignment>(work)) {
        lastResults_.reset();
    }
    if (const auto* solution = std::get_if<analysis::Solution>(&work)) {
        writeSolution(solution->loop);
        return;
    }
    if (const auto* execution = std::get_if<analysis::Execution>(&work)) {
        const flat::Algorithm& algorithm = program_.work.algorithms[execution->algorithm];
        origin_ = algorithm.origin;
        statements_.range = origin_.range;
        if (const std::string component = flat::componentOf(program_.dae.model, origin_.instance); !component.empty()) {
            lines_.comment(lastRemark_ = "statements of " + component);
        }
        statements_.write(algorithm);
        return;
    }
    const auto& assignment = std::get<analysis::Assignment>(work);
    const analysis::Equation& equation = program_.work.equations[assignment.equation];
    origin_ = equation.origin;
    statements_.range = origin_.range;
    if (!program_.isPlain[assignment.equation]) {
        remark(equation, set.blocks.size() > 1);
    }
    if (set.blocks.size() > 1) {
        writeSet(set, vocabulary_, lines_, expressions_);
    } else {
        writeAssignment(program_.work.blocks[set.blocks.front()]);
    }
}

void RoutineWriter::writeAssignment(const analysis::Block& block) {
    const auto& assignment = std::get<analysis::Assignment>(block.work);
    const flat::ExpressionPool& pool = program_.dae.pool();
    expressions_.begin(assignment.value);
    if (const auto last = std::exchange(lastResults_, std::nullopt)) {
        expressions_.substitute(last->first, last->second);
    }
    expressions_.assign(vocabulary_.reference(vocabulary_.layout.cellOf(assignment.variable)), assignment.value);
    if (pool.op(assignment.value) == flat::Op::Result && std::ranges::count(block.reads, assignment.variable) == 0) {
        const ExpressionId call = pool.operand(assignment.value, 0);
        if (const Term* results = expressions_.known(call)) {
            lastResults_ = {call, *results};
        }
    }
}

void RoutineWriter::remark(const analysis::Equation& equation, bool isRepeated) {
    const flat::Origin& origin = equation.origin;
    const std::string_view written = origin.range.file != nullptr ? origin.range.text() : "";
    const std::string component = flat::componentOf(program_.dae.model, origin.instance);
    std::string text = isRepeated ? withoutSubscripts(component) : component;
    const auto append = [&](std::string_view separator, std::string_view more) {
        text += text.empty() || more.empty() ? "" : separator;
        text += more;
    };
    append(", ", origin.name.text());
    append(", ", equation.order > 0 ? "differentiated" : "");
    switch (origin.kind) {
    case flat::OriginKind::Written: append(": ", written.find('=') != written.npos ? excerptOf(written) : ""); break;
    case flat::OriginKind::Binding: append(": ", "as declared"); break;
    case flat::OriginKind::LinkEquality: append(": ", "a link"); break;
    default: append(": ", "the flows at a link sum to zero");
    }
    if (text != lastRemark_ && !text.empty()) {
        lines_.comment(text);
    }
    lastRemark_ = std::move(text);
}

void RoutineWriter::writeSolution(std::size_t loop) {
    const Simultaneous& simultaneous = program_.loops[loop];
    origin_ = program_.dae.originOf(simultaneous.unknowns.front());
    statements_.range = origin_.range;
    lastRemark_ = "simultaneous equations for " + flat::listed(program_.dae.model, simultaneous.unknowns);
    lines_.comment(simultaneous.isMixed ? "equations that are repeated until they agree" : excerptOf(lastRemark_));
    lines_.say(simultaneous.isMixed ? "settle" : "solve", {}, {{"number", std::to_string(loop + 1)}});
}

} // namespace weir::exports

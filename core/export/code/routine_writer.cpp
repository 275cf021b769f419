#include "core/export/code/routine_writer.h"

#include "core/base/cancellation.h"
#include "core/base/utf8.h"
#include "core/export/code/set_writer.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>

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
            origin_.range = statements_.range;
            fault = analysis::diagnosticAt(program_.dae.model, origin_, fault.message, fault.severity);
        }
        throw;
    }
}

std::string RoutineWriter::write(const Routine& routine) {
    lastRemark_.clear();
    return lines_.capture([&] {
        for (const analysis::IndexSet& whole : sets_.group(routine)) {
            throwIfStopped(program_.dae.stop);
            for (const analysis::IndexSet& part : splitByArrays(whole, vocabulary_)) {
                locating([&] { write(part); });
            }
        }
    });
}

FunctionText RoutineWriter::write(const flat::Function& function) {
    FunctionText text;
    origin_ = {};
    beginScope();
    locating([&] { text = statements_.write(function); });
    return text;
}

void RoutineWriter::write(const analysis::IndexSet& set) {
    const analysis::Work& work = program_.work.blocks[set.blocks.front()].work;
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
        return;
    }
    expressions_.begin(assignment.value);
    expressions_.assign(vocabulary_.reference(vocabulary_.layout.cellOf(assignment.variable)), assignment.value);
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

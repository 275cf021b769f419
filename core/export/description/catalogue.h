// What a run of an exported program needs to know besides its code: where each named variable is, and the sizes and
// scales of the states, events and loops.
#pragma once

#include "core/analysis/evaluation.h"
#include "core/export/code/vocabulary.h"
#include "core/export/description/subject.h"
#include "core/export/templates/data.h"

namespace weir::exports {

/// A program with its words. Lists that make their items on demand share it.
struct WordedProgram {
    WordedProgram(Program source, Language language)
        : program(std::move(source)), vocabulary(program, std::move(language)), constants(program.dae) {}

    Program program;
    Vocabulary vocabulary;
    analysis::Constants constants;
};
using WordedProgramPtr = std::shared_ptr<WordedProgram>;

/// The fields `catalogue`, `inputs`, `outputs` and `input_tables`. It notes the storage that they name as used.
Data::Fields catalogueOf(const WordedProgramPtr& worded, const Subject& subject);

/// The fields `states`, `band`, `crossings`, `delays`, `state_sets` and `sizes`.
Data::Fields dynamicsOf(const WordedProgramPtr& worded, const analysis::System& system);

/// For each, its name, its nominal value and its bounds.
Data rangesOf(const WordedProgramPtr& worded, std::span<const VariableId> variables);

/// Literals with separators, in lines of moderate length.
Code numbersOf(const Language& language, std::span<const double> numbers, flat::Type type = flat::Type::Real);

} // namespace weir::exports

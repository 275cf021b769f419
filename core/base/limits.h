// The stated limits, far above real models. Past one, Weir refuses with a message that names it.
#pragma once

#include <cstddef>

namespace weir::limits {

/// Bytes in one model file.
constexpr std::size_t fileSize = std::size_t{256} << 20U;
/// Brackets, statements, classes or YAML collections within one another.
constexpr int syntaxNesting = 200;
/// Operators from the root of one written expression to its deepest operand, so also the terms of one sum.
constexpr int expressionDepth = 5000;
/// Modules within modules, and superclasses of superclasses.
constexpr int instanceNesting = 200;
/// Bytes that the aliases of one YAML file may stand for, each value counting at least one.
constexpr std::size_t aliasExpansion = 1'000'000;
/// Classes that one class inherits from, counted once for each way to reach them.
constexpr int inheritedClasses = 5000;
/// Elements of one array.
constexpr std::size_t arrayElements = 10'000'000;
/// Variables and components together, and equations, of one flat model. Each takes about a kilobyte.
constexpr std::size_t modelSize = 5'000'000;
/// Function calls in progress at once.
constexpr int callDepth = 2000;
/// Steps of evaluation that one function call or algorithm may take.
constexpr std::size_t evaluationSteps = 50'000'000;
/// Steps and variables of one chart, with a copy of each procedure for each call that may be running.
constexpr std::size_t chartElements = 200'000;
/// Calls of one procedure that may run at once, and calls within one another.
constexpr int chartCalls = 1000;
constexpr int chartCallNesting = 100;
/// Items that one list of a chart can hold.
constexpr int chartListItems = 10'000;
/// Multiples of the interval in one run.
constexpr double resultRows = 1e10;
/// Instructions of the program that evaluates a model.
constexpr std::size_t programSize = 100'000'000;
/// Steps, each about one turn of a loop, that flattening may spend on one equation or declaration.
constexpr std::size_t translationSteps = 10'000'000;
/// Distinct operations in the expressions of one flat model.
constexpr std::size_t expressionNodes = 100'000'000;
/// Errors, and warnings, kept from one pass.
constexpr std::size_t messages = 100;

} // namespace weir::limits

#include "gui/symbol/part_values.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/study/columns.h"
#include "gui/style/wording.h"

#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace weir::gui {
namespace {

/// Ends a cycle of parameters, and keeps the stack small.
constexpr int deepestEvaluation = 64;

double compute(model::BinaryOperator op, double left, double right) {
    using enum model::BinaryOperator;
    switch (op) {
    case Add:
    case ElementAdd: return left + right;
    case Subtract:
    case ElementSubtract: return left - right;
    case Multiply:
    case ElementMultiply: return left * right;
    case Divide:
    case ElementDivide: return left / right;
    case Power:
    case ElementPower: return std::pow(left, right);
    case Less: return left < right;
    case LessEqual: return left <= right;
    case Greater: return left > right;
    case GreaterEqual: return left >= right;
    case Equal: return left == right;
    case NotEqual: return left != right;
    case And: return left != 0 && right != 0;
    case Or: return left != 0 || right != 0;
    }
    return 0;
}

std::optional<double> compute(Name function, const std::vector<double>& arguments) {
    if (arguments.size() == 2 && (function == "min" || function == "max")) {
        return function == "min" ? std::min(arguments[0], arguments[1]) : std::max(arguments[0], arguments[1]);
    }
    using Function = double (*)(double);
    const std::initializer_list<std::pair<std::string_view, Function>> functions{
        {"abs", std::abs}, {"sqrt", std::sqrt}, {"sin", std::sin},     {"cos", std::cos},
        {"exp", std::exp}, {"log", std::log},   {"floor", std::floor}, {"integer", std::floor}};
    for (const auto& [name, formula] : functions) {
        if (function == name && arguments.size() == 1) {
            return formula(arguments[0]);
        }
    }
    return std::nullopt;
}

bool isCallOf(const model::Call* call, std::string_view name) {
    return call != nullptr && !call->arguments.empty() && call->function.parts.back().name == name;
}

NamePath joined(NamePath path, std::span<const Name> rest) {
    path.insert(path.end(), rest.begin(), rest.end());
    return path;
}

} // namespace

PartValues::PartValues(const model::Snapshot& snapshot, const model::ClassEntry& owner, Name part)
    : snapshot_(&snapshot), owner_(&owner), part_(part) {}

std::optional<double> PartValues::number(const model::Expression& expression) const {
    const std::optional<double> value = trial_ ? trial_ : evaluate(chosen(expression), ownScope(), 0);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

const model::Expression& PartValues::chosen(const model::Expression& expression) const {
    if (const auto* call = expression.as<model::Call>(); isCallOf(call, "DynamicSelect")) {
        return chosen(readings_.isLive() ? *call->arguments.back() : *call->arguments.front());
    }
    if (const auto* choice = expression.as<model::Conditional>()) {
        if (const auto holds = number(*choice->condition)) {
            return chosen(*holds != 0 ? *choice->then : *choice->otherwise);
        }
    }
    return expression; // NOLINT(bugprone-return-const-ref-from-parameter): expressions live as long as their class.
}

std::optional<double> PartValues::evaluate(const model::Expression& expression, const NamePath& scope,
                                           int depth) const {
    if (const auto* integer = expression.as<model::IntegerLiteral>()) {
        return static_cast<double>(integer->value);
    }
    if (const auto* real = expression.as<model::RealLiteral>()) {
        return real->value;
    }
    if (const auto* boolean = expression.as<model::BooleanLiteral>()) {
        return boolean->value;
    }
    if (depth > deepestEvaluation) {
        return std::nullopt;
    }
    if (expression.as<model::Reference>() != nullptr) {
        // Results name a variable without its quotes.
        const auto column = [&] { return study::canonicalName(model::textOf(expression)); };
        const auto live = scope == ownScope() && readings_.isLive() ? readings_.value(column()) : std::nullopt;
        return live ? live : valueOf(joined(scope, model::pathOf(expression)), depth + 1);
    }
    std::vector<double> operands;
    for (const model::ExpressionPtr& operand : model::operandsOf(expression)) {
        const auto value = evaluate(*operand, scope, depth + 1);
        if (!value) {
            return std::nullopt;
        }
        operands.push_back(*value);
    }
    if (const auto* unary = expression.as<model::Unary>()) {
        using enum model::UnaryOperator;
        return unary->op == Negate ? -operands[0]
               : unary->op == Not  ? static_cast<double>(operands[0] == 0)
                                   : operands[0];
    }
    if (const auto* binary = expression.as<model::Binary>()) {
        return compute(binary->op, operands[0], operands[1]);
    }
    if (expression.as<model::Conditional>() != nullptr) {
        return operands[0] != 0 ? operands[1] : operands[2];
    }
    const auto* call = expression.as<model::Call>();
    return call != nullptr ? compute(call->function.parts.back().name, operands) : std::nullopt;
}

/// A parameter has its value, and a variable its start value.
std::optional<double> PartValues::valueOf(const NamePath& path, int depth) const {
    if (owner_ == nullptr) {
        return std::nullopt;
    }
    const std::string key = dotted(path);
    if (const auto [known, isNew] = given_.try_emplace(key); !isNew) {
        return known->second;
    }
    const auto member = model::findComponent(*snapshot_, *owner_, path);
    if (!member) {
        return std::nullopt;
    }
    const bool isFixed = member->role == model::Role::Parameter || member->role == model::Role::Constant;
    const auto given = model::valueOf(*snapshot_, *owner_, isFixed ? path : joined(path, NamePath{Name("start")}));
    if (!given) {
        return std::nullopt;
    }
    const auto lineage = model::lineageOf(*snapshot_, *owner_);
    const bool isFromOwner = std::find(lineage.begin(), lineage.end(), given->giver) != lineage.end();
    const auto value =
        evaluate(*given->expression, isFromOwner ? NamePath() : NamePath(path.begin(), path.end() - 1), depth);
    return given_[key] = value;
}

QString PartValues::text(const model::Expression& expression) const {
    const model::Expression& own = chosen(expression);
    if (const auto* sum = own.as<model::Binary>()) {
        return text(*sum->left) + text(*sum->right);
    }
    if (const auto* call = own.as<model::Call>(); isCallOf(call, "String")) {
        const auto value = number(*call->arguments.front());
        return value ? numberText(*value, 4) : QString();
    }
    const auto* literal = own.as<model::StringLiteral>();
    const QString pattern = literal != nullptr ? toQt(literal->value) : QString();
    static const QRegularExpression macro(R"(%(?:(%)|\{([^}]*)\}|(\w+)))");
    QString result;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : macro.globalMatch(pattern)) {
        result += pattern.mid(done, match.capturedStart() - done) +
                  (match.hasCaptured(1) ? "%" : substitute(match.captured(match.lastCapturedIndex())));
        done = match.capturedEnd();
    }
    return result + pattern.mid(done);
}

QString PartValues::substitute(const QString& name) const {
    if (owner_ == nullptr || name == "name") {
        return toQt(part_);
    }
    const auto [known, isNew] = substitutes_.try_emplace(name.toStdString(), name);
    if (!isNew) {
        return known->second;
    }
    const NamePath path = joined(ownScope(), splitDotted(known->first));
    if (name == "class") {
        const auto member = model::findComponent(*snapshot_, *owner_, ownScope());
        known->second = toQt((member && member->type != nullptr ? member->type : owner_)->definition->name);
    } else if (const auto given = model::valueOf(*snapshot_, *owner_, path)) {
        // Of an enumeration's literal, the last name says enough.
        const NamePath names = model::pathOf(*given->expression);
        known->second = names.size() > 2 ? toQt(names.back()) : toQt(given->text);
    }
    return known->second;
}

} // namespace weir::gui

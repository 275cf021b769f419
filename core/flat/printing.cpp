#include "core/flat/printing.h"

#include <fmt/core.h>

namespace weir::flat {
namespace {

enum Precedence { Choice, Disjunction, Conjunction, Negation, Relation, Sum, Product, Exponent, Primary };

struct Spelling {
    std::string_view text;
    Precedence precedence = Primary;
};

Spelling spellingOf(Op op) {
    switch (op) {
    case Op::Time: return {"time"};
    case Op::Initial: return {"initial"};
    case Op::Terminal: return {"terminal"};
    case Op::Der: return {"der"};
    case Op::Pre: return {"pre"};
    case Op::Negate: return {"-", Sum};
    case Op::Add:
    case Op::Concatenate: return {" + ", Sum};
    case Op::Subtract: return {" - ", Sum};
    case Op::Multiply: return {"*", Product};
    case Op::Divide: return {"/", Product};
    case Op::Power: return {"^", Exponent};
    case Op::Abs: return {"abs"};
    case Op::Sign: return {"sign"};
    case Op::Sqrt: return {"sqrt"};
    case Op::Sin: return {"sin"};
    case Op::Cos: return {"cos"};
    case Op::Tan: return {"tan"};
    case Op::Asin: return {"asin"};
    case Op::Acos: return {"acos"};
    case Op::Atan: return {"atan"};
    case Op::Atan2: return {"atan2"};
    case Op::Sinh: return {"sinh"};
    case Op::Cosh: return {"cosh"};
    case Op::Tanh: return {"tanh"};
    case Op::Exp: return {"exp"};
    case Op::Log: return {"log"};
    case Op::Log10: return {"log10"};
    case Op::Floor: return {"floor"};
    case Op::Ceil: return {"ceil"};
    case Op::Truncate: return {"truncate"};
    case Op::Min: return {"min"};
    case Op::Max: return {"max"};
    case Op::Not: return {"not ", Negation};
    case Op::And: return {" and ", Conjunction};
    case Op::Or: return {" or ", Disjunction};
    case Op::Less: return {" < ", Relation};
    case Op::LessEqual: return {" <= ", Relation};
    case Op::Greater: return {" > ", Relation};
    case Op::GreaterEqual: return {" >= ", Relation};
    case Op::Equal: return {" == ", Relation};
    case Op::NotEqual: return {" <> ", Relation};
    case Op::If: return {"if ", Choice};
    case Op::Sample: return {"sample"};
    case Op::Delay: return {"delay"};
    case Op::Homotopy: return {"homotopy"};
    case Op::Format: return {"String"};
    case Op::CompareText: return {"compare"};
    default: return {};
    }
}

class Printer {
public:
    explicit Printer(const Model& model) : model_(model), pool_(model.expressions) {}

    std::string print(ExpressionId id) {
        write(id, Choice);
        return isCut_ ? text_ + "..." : text_;
    }

private:
    void put(std::string_view piece) {
        constexpr std::size_t longest = 300;
        isCut_ = isCut_ || text_.size() > longest;
        if (!isCut_) {
            text_ += piece;
        }
    }

    void write(ExpressionId id, int least) {
        if (isCut_) {
            return;
        }
        const Op op = pool_.op(id);
        if (op == Op::Event || op == Op::Attempt || op == Op::WithDerivative) {
            write(pool_.operand(id, 0), least);
            return;
        }
        const Spelling spelling = spellingOf(op);
        const bool isNegative = pool_.numberOf(id).value_or(0) < 0;
        const bool needsBrackets = (isNegative ? Sum : spelling.precedence) < least;
        put(needsBrackets ? "(" : "");
        if (spelling.precedence == Primary) {
            writePrimary(id);
        } else {
            writeOperation(spelling, pool_.operands(id));
        }
        put(needsBrackets ? ")" : "");
    }

    void writeOperation(Spelling spelling, std::span<const ExpressionId> operands) {
        const int level = spelling.precedence;
        if (level == Choice) {
            put("if ");
            write(operands[0], Disjunction);
            put(" then ");
            write(operands[1], Disjunction);
            put(" else ");
            write(operands[2], Choice);
            return;
        }
        if (operands.size() == 2) {
            write(operands[0], level == Exponent || level == Relation ? level + 1 : level);
        }
        put(spelling.text);
        write(operands.back(), level + 1);
    }

    void writeList(std::string_view open, std::span<const ExpressionId> items, std::string_view close) {
        put(open);
        for (std::size_t index = 0; index < items.size(); ++index) {
            put(index > 0 ? ", " : "");
            write(items[index], Choice);
        }
        put(close);
    }

    void writePrimary(ExpressionId id) {
        const std::span<const ExpressionId> operands = pool_.operands(id);
        switch (pool_.op(id)) {
        case Op::Number:
            if (pool_.type(id) == Type::Boolean) {
                return put(pool_.numberOf(id) != 0.0 ? "true" : "false");
            }
            return put(fmt::format("{:.12g}", *pool_.numberOf(id)));
        case Op::Text: return put('"' + pool_.textOf(id) + '"');
        case Op::Variable: return put(model_.variables[pool_.variableOf(id)].name);
        case Op::Local: return put(fmt::format("local{}", pool_.localOf(id).value() + 1));
        case Op::Time: return put("time");
        case Op::Select: writeList("{", operands.subspan(1), "}"); return writeList("[", operands.first(1), "]");
        case Op::Call: put(model_.functions[pool_.functionOf(id)].name); return writeList("(", operands, ")");
        case Op::Result:
            writePrimary(operands[0]);
            if (model_.functions[pool_.functionOf(operands[0])].outputs.size() > 1) {
                put(fmt::format("[{}]", pool_.outputOf(id) + 1));
            }
            return;
        default: put(spellingOf(pool_.op(id)).text); return writeList("(", operands, ")");
        }
    }

    const Model& model_;
    const ExpressionPool& pool_;
    std::string text_;
    bool isCut_ = false;
};

constexpr std::size_t longestList = 12;

std::string joined(std::span<const std::string> shown, std::size_t total) {
    std::string text;
    for (std::size_t index = 0; index < shown.size(); ++index) {
        text += index == 0 ? "" : index + 1 == total ? " and " : ", ";
        text += shown[index];
    }
    return total > shown.size() ? fmt::format("{} and {} more", text, total - shown.size()) : text;
}

} // namespace

std::string print(const Model& model, ExpressionId expression) {
    return Printer(model).print(expression);
}

std::string print(const Model& model, const Equation& equation) {
    return print(model, equation.left) + " = " + print(model, equation.right);
}

std::string describe(const Model& model, const Origin& origin) {
    const std::string path = origin.instance ? model.instances[origin.instance].path : "";
    const std::string& owner = path.empty() ? model.name : path;
    switch (origin.kind) {
    case OriginKind::Binding: return "a declaration in " + owner;
    case OriginKind::LinkEquality: return "a link in " + owner;
    case OriginKind::LinkBalance: return "the sum of flows at a link in " + owner;
    case OriginKind::OpenTerminal: return "the zero flow of an open terminal in " + owner;
    default: break;
    }
    return origin.name.empty() ? "an equation of " + owner
                               : fmt::format("the equation '{}' of {}", origin.name.text(), owner);
}

std::string componentOf(const Model& model, InstanceId instance) {
    while (instance && model.instances[instance].isTerminal) {
        instance = model.instances[instance].parent;
    }
    return instance ? model.instances[instance].path : "";
}

std::string listed(std::span<const std::string> names) {
    return joined(names.first(std::min(names.size(), longestList)), names.size());
}

std::string listed(const Model& model, std::span<const VariableId> variables) {
    std::vector<std::string> names;
    for (const VariableId id : variables.first(std::min(variables.size(), longestList))) {
        names.push_back(model.variables[id].name);
    }
    return joined(names, variables.size());
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace weir::flat

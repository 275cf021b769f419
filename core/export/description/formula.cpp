#include "core/export/description/formula.h"

#include <fmt/core.h>

namespace weir::exports {
namespace {

using flat::ExpressionId;
using flat::Op;

class Formula {
public:
    Formula(const analysis::Dae& dae, const Language& language) : dae_(dae), pool_(dae.pool()), language_(language) {}

    Phrase of(ExpressionId id) {
        constexpr int mostOperations = 400;
        const Op op = pool_.op(id);
        if (!pool_.operands(id).empty() && ++operations_ > mostOperations) {
            return language_.has("literals.ellipsis") ? language_.phrase("literals.ellipsis") : Phrase("...");
        }
        switch (op) {
        case Op::Number: return language_.literal(*pool_.numberOf(id), pool_.type(id));
        case Op::Text: return language_.escaped("string", pool_.textOf(id));
        case Op::Variable: return symbolOf(dae_, pool_.variableOf(id), language_);
        case Op::Event:
        case Op::Attempt:
        case Op::WithDerivative: return of(pool_.operand(id, 0));
        case Op::Result: return result(id);
        default: break;
        }
        const std::vector<Phrase> operands = operandsOf(id);
        const std::string form = fmt::format("operators.{}", keyOf(op));
        if (op == Op::Select && language_.has(form)) {
            return language_.phrase(form, {operands.front(), language_.listed(std::span(operands).subspan(1))},
                                    {{"type", ""}});
        }
        return language_.has(form) ? language_.phrase(form, operands) : call(keyOf(op), operands);
    }

    Phrase call(std::string_view function, std::span<const Phrase> arguments) const {
        const std::string name = language_.escaped("symbol", function);
        const std::string list = language_.listed(arguments);
        return language_.has("operators.function") ? language_.phrase("operators.function", {list}, {{"name", name}})
                                                   : Phrase(fmt::format("{}({})", name, list));
    }

private:
    std::vector<Phrase> operandsOf(ExpressionId id) {
        std::vector<Phrase> operands;
        for (const ExpressionId operand : pool_.operands(id)) {
            operands.push_back(of(operand));
        }
        return operands;
    }

    Phrase result(ExpressionId id) {
        const ExpressionId callId = pool_.operand(id, 0);
        const flat::Function& function = dae_.model.functions[pool_.functionOf(callId)];
        const std::string name =
            function.outputs.size() > 1 ? fmt::format("{}[{}]", function.name, pool_.outputOf(id) + 1) : function.name;
        return call(name, operandsOf(callId));
    }

    const analysis::Dae& dae_;
    const flat::ExpressionPool& pool_;
    const Language& language_;
    int operations_ = 0;
};

} // namespace

Phrase symbolOf(const analysis::Dae& dae, flat::VariableId id, const Language& language) {
    if (const flat::VariableId integral = dae.facts[id].integral; integral && language.has("operators.der")) {
        return language.phrase("operators.der", {symbolOf(dae, integral, language)});
    }
    const Phrase name = language.escaped("symbol", dae.name(id));
    return language.has("references.symbol") ? language.phrase("references.symbol", {name}) : name;
}

Phrase formulaOf(const analysis::Dae& dae, flat::ExpressionId id, const Language& language) {
    return Formula(dae, language).of(id);
}

} // namespace weir::exports

#include "core/flatten/functions/partial_derivative.h"

#include "core/flat/derivatives.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/functions/invocation.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using Replacements = std::unordered_map<ExpressionId, ExpressionId>;

Slot& scalarRealInput(const Signature& signature, Activation& activation, Name name, SourceRange range) {
    const auto input = std::find_if(signature.inputs.begin(), signature.inputs.end(),
                                    [&](const Member* each) { return each->name() == name; });
    if (input == signature.inputs.end() || !(*input)->dimensions.empty() || (*input)->facts().primitive != realType) {
        fail(range, "{} has no scalar Real input named '{}'", signature.name(), name);
    }
    return activation.slotOf(**input);
}

ExpressionId differentiate(const Site& site, ExpressionId expression, std::span<const ExpressionId> symbols) {
    flat::ExpressionPool& pool = site.translation.model.expressions;
    flat::ChainRule rule(site.translation.model);
    try {
        for (const ExpressionId symbol : symbols) {
            expression = flat::Tangents(rule, flat::Respect::Variable, [&](ExpressionId leaf) {
                             return pool.number(leaf == symbol ? 1 : 0);
                         }).of(expression);
        }
    } catch (const flat::NotDifferentiable& obstacle) {
        fail(site.range, "this needs the derivative of {}, which has none", obstacle.culprit);
    }
    return expression;
}

} // namespace

CallResult callPartialDerivative(const Site& site, ClassNode& function, const Arguments& arguments) {
    Translation& translation = site.translation;
    flat::ExpressionPool& pool = translation.model.expressions;
    const model::Class& definition = *function.definition;
    const Signature& signature =
        signatureOf(translation, lookUpClass(translation, {function.enclosing, function.document},
                                             definition.superclasses.front().type));
    const Match match = matchArguments(translation, signature, arguments);
    if (!match.problem.empty()) {
        throw Error(site.range, match.problem);
    }
    if (!match.repetition.empty()) {
        lack(site.range, "applying a partial derivative element by element is not supported");
    }

    // The function is called on symbols that nothing else uses, and the arguments are put in after differentiating.
    Activation activation = bindInputs(site, signature, match.inputs);
    Variability variability = Variability::Constant;
    for (const Member* input : signature.inputs) {
        variability = std::max(variability, variabilityOf(*activation.slotOf(*input).value));
    }
    std::vector<ExpressionId> symbols;
    Replacements originals;
    for (const Name name : definition.derivativeInputs) {
        Value& value = *scalarRealInput(signature, activation, name, definition.nameRange).value;
        if (!originals.contains(value.expression)) {
            constexpr std::size_t beyondAnyLocal = std::size_t{1} << 31U;
            const ExpressionId symbol = pool.local(flat::LocalId(beyondAnyLocal + pool.size()), flat::Type::Real);
            originals[symbol] = site.algebra().expressionOf(value);
            value = Value::symbolic(realType, symbol, Variability::Continuous);
        }
        symbols.push_back(value.expression);
    }
    flat::Rewriter restore(pool, [&](ExpressionId id, flat::Rewriter&) {
        return originals.contains(id) ? originals[id] : ExpressionId();
    });
    CallResult result{invoke(site, signature, activation).outputs};
    for (Value& output : result.outputs) {
        output = mapLeaves(output, [&](const Value& leaf) {
            return site.algebra().leafOf(restore(differentiate(site, site.algebra().expressionOf(leaf), symbols)),
                                         realType, variability);
        });
    }
    return result;
}

} // namespace weir::flatten

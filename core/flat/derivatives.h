// Symbolic derivatives of expressions, in forward mode, also through the bodies of functions.
#pragma once

#include "core/flat/model.h"
#include "core/flat/traversal.h"

#include <map>

namespace weir::flat {

/// What was to be differentiated holds something without a known derivative.
struct NotDifferentiable {
    std::string culprit;
};

/// Only a derivative with respect to time may use a WithDerivative, which can assume how its inputs are related.
enum class Respect : std::uint8_t { Time, Variable };

/// The chain rule for one operation. It makes, once, the functions that compute the derivatives of functions.
class ChainRule {
public:
    explicit ChainRule(Model& model) : model_(model) {}

    /// Whether the value varies smoothly with its `inputs`, so that the rule applies. If not, its derivative is 0.
    bool applies(ExpressionId id) const;
    /// The operands, or for a Result those of its Call.
    std::span<const ExpressionId> inputs(ExpressionId id) const;
    /// The derivative, given those of the inputs. Throws `NotDifferentiable`.
    ExpressionId apply(ExpressionId id, std::span<const ExpressionId> tangents, Respect respect);

    Model& model() { return model_; }

private:
    using Key = std::tuple<FunctionId, Respect, std::vector<bool>>;

    ExpressionId applyToCall(ExpressionId result, std::span<const ExpressionId> tangents, Respect respect);

    Model& model_;
    std::map<Key, std::variant<FunctionId, NotDifferentiable>> functions_;
};

/// The derivative along one direction, which is given by the derivatives of the leaves.
class Tangents {
public:
    /// `ofLeaf` is asked for each Real Variable and Local, and for Time.
    Tangents(ChainRule& rule, Respect respect, Substitution ofLeaf);

    /// Throws `NotDifferentiable`.
    ExpressionId of(ExpressionId id);
    /// The expression with each Der in it worked out. Throws `NotDifferentiable`.
    ExpressionId expand(ExpressionId id);

private:
    ChainRule& rule_;
    ExpressionPool& pool_;
    Respect respect_;
    Substitution ofLeaf_;
    std::unordered_map<ExpressionId, ExpressionId> tangents_;
    Rewriter expand_;
};

struct Partial {
    ExpressionId leaf;
    ExpressionId value;
};

/// The partial derivatives with respect to the leaves that `isWanted`, without those that are literally zero.
/// Throws `NotDifferentiable`.
std::vector<Partial> gradientOf(ChainRule& rule, ExpressionId id, const std::function<bool(ExpressionId)>& isWanted);

} // namespace weir::flat

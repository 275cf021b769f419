#include "core/lowering/entity/relations.h"

#include "core/lowering/entity/formulas.h"
#include "core/model/couplings.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace weir::lowering::entity {
namespace {

using namespace model;

Equation asSlot(Equation equation, const Part& part) {
    const Definition* described = part.firstWith([](const Definition& each) { return !each.doc().empty(); });
    equation.name = part.name;
    equation.doc = described != nullptr ? described->doc() : "";
    return equation;
}

class LinkLowering {
public:
    LinkLowering(Lowering& lowering, Enclosure& enclosure, const Path& path)
        : lowering_(lowering), binder_(lowering.binder), enclosure_(enclosure), path_(path),
          definition_(path.back().part->firstWith(std::mem_fn(&Definition::link))) {}

    std::vector<Equation> run() {
        const Part& part = *path_.back().part;
        if (definition_ == nullptr) {
            throw Incomplete(part.declaration().range(),
                             fmt::format("the link '{}' has no terminals", part.name.text()));
        }
        const Link& written = *definition_->link();
        range_ = written.ends.front()->range.through(written.ends.back()->range);
        for (const ExpressionPtr& end : written.ends) {
            ends_.push_back({binder_.resolve(path_, {end, definition_}), end->range});
            check(ends_.back());
        }
        const auto isForeign = [](const End& end) { return isForeignTerminal(*end.path.back().part); };
        std::vector<Equation> body;
        if (enclosure_.target() == Target::Flattening || std::ranges::all_of(ends_, isForeign)) {
            Link link{.route = written.route, .isExclusive = enclosure_.target() == Target::Flattening};
            for (const End& end : ends_) {
                link.ends.push_back(enclosure_.express(binder_.referenceTo(end.path, end.range)));
            }
            body.push_back({std::move(link), range_});
        } else {
            body = couplingEquations();
        }
        body = repeated(enclosure_, binder_.extentsOf(path_), std::move(body));
        for (Equation& equation : body) {
            equation = asSlot(std::move(equation), part);
        }
        return body;
    }

private:
    struct End {
        Path path;
        SourceRange range;

        std::string name() const { return std::string(range.text()); }
    };

    static std::size_t openRank(const Path& path) {
        std::size_t rank = 0;
        for (const Step& step : path) {
            rank += step.isOpen() ? step.rank() : 0;
        }
        return rank;
    }

    /// The strong variable that the terminal has under this name.
    Path variableOf(const End& end, Name name) const {
        Path path = end.path;
        path.push_back({lowering_.tree.find(*end.path.back().part, name), {}, end.range});
        if (path.back().part->isWeak() && path.back().isOpen()) {
            return path;
        }
        return binder_.follow(std::move(path));
    }

    void check(const End& end) const {
        if (!enclosure_.holds(end.path) || end.path.size() == enclosure_.path().size()) {
            throw Error(end.range, "a link joins terminals within its own module, and this one lies outside");
        }
        const End& first = ends_.front();
        Part& terminal = *end.path.back().part;
        Part& firstTerminal = *first.path.back().part;
        if (&end == &first || (isForeignTerminal(terminal) && isForeignTerminal(firstTerminal))) {
            return;
        }
        if (const auto misfit = couplingMisfit(lowering_.tree, firstTerminal, terminal, first.name(), end.name())) {
            throw Error(range_, *misfit);
        }
        for (const CoupledVariable& variable : coupledVariables(lowering_.tree, terminal)) {
            const Name name = variable.slot->name;
            const std::size_t rank = openRank(variableOf(end, name));
            if (const std::size_t firstRank = openRank(variableOf(first, name)); rank != firstRank) {
                throw Error(range_, fmt::format("the dimensions of coupled variables must match, but {0}.{1} has {2} "
                                                "and {3}.{1} has {4}",
                                                first.name(), name.text(), firstRank, end.name(), rank));
            }
        }
    }

    ExpressionPtr valueOf(const Path& variable) const {
        return enclosure_.express(binder_.referenceTo(variable, range_));
    }

    std::vector<Equation> couplingEquations() const {
        for (const End& end : ends_) {
            if (isForeignTerminal(*end.path.back().part) && end.path.back().part->kind == EntityKind::Terminal) {
                throw Error(end.range,
                            "a link between a terminal of MDL and one of another notation has no form in "
                            "standard Modelica",
                            Severity::Unsupported);
            }
        }
        std::vector<Equation> equations;
        Part& first = *ends_.front().path.back().part;
        if (first.kind != EntityKind::Terminal) {
            for (const End& end : std::span(ends_).subspan(1)) {
                equations.push_back({Equality{valueOf(end.path), valueOf(ends_.front().path)}, range_});
            }
        }
        for (const CoupledVariable& variable : coupledVariables(lowering_.tree, first)) {
            const Name name = variable.slot->name;
            if (variable.direction && !variable.isParameter) {
                equations.push_back({balanceOf(name), range_});
            }
            for (std::size_t end = 1; end < ends_.size() && !variable.direction && !variable.isParameter; ++end) {
                equations.push_back(
                    {Equality{valueOf(variableOf(ends_[end], name)), valueOf(variableOf(ends_[end - 1], name))},
                     range_});
            }
        }
        return equations;
    }

    /// The first flux is set against the others, which suits arrays as well as a sum of zero would scalars.
    Equality balanceOf(Name name) const {
        const auto leavesLink = [&](const End& end) {
            Part& slot = *lowering_.tree.find(*end.path.back().part, name);
            const bool isOwnTerminal = end.path.size() == enclosure_.path().size() + 1;
            return (coupledVariable(lowering_.tree, slot)->direction == FluxDirection::In) != isOwnTerminal;
        };
        ExpressionPtr others;
        for (const End& end : std::span(ends_).subspan(1)) {
            const ExpressionPtr flux = valueOf(variableOf(end, name));
            const bool isAgainst = leavesLink(end) == leavesLink(ends_.front());
            others = others ? binary(isAgainst ? BinaryOperator::Subtract : BinaryOperator::Add, others, flux, range_)
                     : isAgainst ? makeExpression(Unary{UnaryOperator::Negate, flux}, range_)
                                 : flux;
        }
        return {valueOf(variableOf(ends_.front(), name)), others};
    }

    Lowering& lowering_;
    Binder& binder_;
    Enclosure& enclosure_;
    const Path& path_;
    const Definition* definition_;
    SourceRange range_;
    std::vector<End> ends_;
};

} // namespace

Equation lowerEquation(Lowering& lowering, Enclosure& enclosure, const Path& path) {
    const Part& part = *path.back().part;
    const Definition* definition = part.firstWith(std::mem_fn(&Definition::relation));
    if (definition == nullptr) {
        throw Incomplete(part.declaration().range(),
                         fmt::format("the equation '{}' has no relation", part.name.text()));
    }
    const auto side = [&](const ExpressionPtr& written) {
        Dependencies ignored;
        return enclosure.express(lowering.binder.bind(path, {written, definition}, ignored));
    };
    const Equality& relation = *definition->relation();
    const ExpressionPtr left = side(relation.left);
    const ExpressionPtr right = side(relation.right);
    std::vector<Equation> body;
    body.push_back({Equality{left, right}, relation.left->range.through(relation.right->range)});
    return asSlot(repeated(enclosure, lowering.binder.extentsOf(path), std::move(body)).front(), part);
}

std::vector<Equation> lowerLink(Lowering& lowering, Enclosure& enclosure, const Path& path) {
    return LinkLowering(lowering, enclosure, path).run();
}

std::vector<Equation> repeated(Enclosure& enclosure, std::span<const Extent> extents, std::vector<Equation> body) {
    const SourceRange range = body.empty() ? SourceRange() : body.front().range;
    // A loop of its own for each index, so that its bounds may use the indices before it.
    for (const auto& extent : std::views::reverse(extents)) {
        For<Equation> loop{{enclosure.iteratorOver(extent)}};
        loop.body = std::exchange(body, {});
        body.push_back({std::move(loop), range});
    }
    return body;
}

bool isForeignTerminal(const Part& part) {
    return part.declaration().entity() == nullptr || (part.type != nullptr && !part.type->definition->entity);
}

} // namespace weir::lowering::entity

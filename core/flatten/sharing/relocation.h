// Turns what was made for one instance into the same for another of its layout.
#pragma once

#include "core/flat/traversal.h"
#include "core/flatten/classes/part.h"
#include "core/flatten/sharing/layout.h"

namespace weir::flatten {

/// Whatever lies outside the source stays as it is.
class Relocation {
public:
    explicit Relocation(flat::ExpressionPool& pool) : pool_(pool) {}

    void aim(const Instance& source, const Instance& target);
    /// Variables that flattening made up for the source, and the first of those made up for the target.
    void pairAdded(flat::VariableId first, std::size_t count, flat::VariableId firstOfTarget);

    flat::VariableId operator()(flat::VariableId id) const;
    flat::InstanceId operator()(flat::InstanceId id) const;
    PartId operator()(PartId id) const { return {(*this)(id.variable), (*this)(id.instance)}; }
    flat::Origin operator()(flat::Origin origin) const;
    ExpressionId operator()(ExpressionId id);
    flat::Equation operator()(flat::Equation equation);
    flat::Algorithm operator()(flat::Algorithm algorithm);

private:
    /// Consecutive indices, and how far they move.
    struct Block {
        std::uint32_t first = 0;
        std::size_t count = 0;
        std::uint32_t distance = 0;

        bool holds(std::uint32_t index) const { return index - first < count; }
    };

    ExpressionId copyOf(ExpressionId id);
    void relocate(flat::Statements& statements);

    flat::ExpressionPool& pool_;
    flat::InstanceId source_;
    flat::InstanceId target_;
    Block instances_;
    Block variables_;
    Block added_;
    flat::ExpressionMap<ExpressionId> copies_;
};

} // namespace weir::flatten

// Writes expressions. What is shared, too long for a line, or more than the language can say in an expression becomes
// statements before it. An operand that the model evaluates only on a condition stays under that condition.
#pragma once

#include "core/export/code/lines.h"

namespace weir::exports {

class ExpressionWriter {
public:
    ExpressionWriter(Vocabulary& vocabulary, Lines& lines);

    /// Begins a statement that evaluates these, and forgets the values of the last one.
    void begin(std::span<const ExpressionId> roots);
    void begin(ExpressionId root) { begin(std::span(&root, 1)); }
    /// For this statement, has the expression written as the term.
    void substitute(ExpressionId id, Term term);
    /// What stands for the expression in this statement, if it is not written out.
    const Term* known(ExpressionId id) const;

    Term term(ExpressionId id);
    Term negation(ExpressionId condition);
    Term converted(Term term, flat::Type type);
    /// Computed now, and then only named.
    Term stored(const Term& term);
    void assign(const Term& target, ExpressionId value);

    /// Of a Variable or a Local.
    const Cell& cellOf(ExpressionId leaf) const;
    /// The element that a Select picks, if its choices are evenly spaced in one array.
    std::optional<Term> element(ExpressionId select);
    /// The index of a Select, which fails the run unless it picks a choice.
    Term subscript(ExpressionId select);

    /// Whether the language can compute it for a whole index set at once, if these leaves differ among its members.
    bool isElementwise(ExpressionId root, std::span<const ExpressionId> varyingLeaves);

    IndexedVector<flat::LocalId, Cell> locals;
    /// A fault in a statement could be lost in a condition or a rounding, so there even a division is checked.
    bool checksDivisions = false;

private:
    struct Use {
        int count = 0;
        int size = 0;
    };

    int survey(ExpressionId id);
    bool isWorthKeeping(ExpressionId id) const;
    /// The lines that `write` adds. The values that they compute are not known after them.
    std::string conditionally(const std::function<void()>& write);
    void addCertain(ExpressionId id, std::vector<ExpressionId>& found);
    void keepShared(ExpressionId then, ExpressionId otherwise);
    Term declared(flat::Type type);
    flat::Type typeOf(ExpressionId id) const;
    std::string keyFor(ExpressionId id) const;

    Term compute(ExpressionId id);
    std::vector<Term> terms(std::span<const ExpressionId> ids);
    Term operation(ExpressionId id);
    Term logic(ExpressionId id);
    std::optional<Term> briefChoice(ExpressionId id);
    void assignChoice(const Term& target, ExpressionId id);
    Term selection(ExpressionId id);
    Term attempt(ExpressionId id);
    Term call(ExpressionId id);
    Term result(ExpressionId id);

    Vocabulary& vocabulary_;
    const Language& language_;
    const flat::ExpressionPool& pool_;
    Lines& lines_;
    flat::ExpressionMap<Use> uses_;
    flat::ExpressionMap<std::size_t> positions_; ///< In `known_`, if that still has the expression there.
    std::vector<std::pair<ExpressionId, Term>> known_;
    flat::ExpressionMap<bool> marks_;
};

} // namespace weir::exports

// What evaluation has depended on besides the classes. It tells how far the work on one instance serves another.
#pragma once

#include "core/flat/traversal.h"
#include "core/flatten/classes/instance_tree.h"

#include <map>

namespace weir::flatten {

/// An expression of parameters that was taken for a number.
struct Decision {
    Value leaf;
    double number = 0;
    std::size_t order = 0;
};

class Influences {
public:
    explicit Influences(const flat::Model& model) : model_(model), walker_(model.expressions) {}

    /// For as long as it lives, decisions serve this member's declaration alone. With null, they may serve anything.
    class Scope {
    public:
        Scope(Influences& influences, Member* member)
            : influences_(influences), outer_(std::exchange(influences.declaration_, member)) {}
        ~Scope() { influences_.declaration_ = outer_; }
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

    private:
        Influences& influences_;
        Member* outer_;
    };

    void noteDecision(const Value& leaf, double number);
    /// Those that mention one of the variables, in the order in which they were taken.
    std::vector<Decision> decisionsOn(flat::VariableId first, std::size_t count) const;

    /// The work in hand asks about the place of its instance in the model: its name, its links or its clocks.
    void noteContext() { ++contextCount_; }
    /// The work in hand gave a message, which another instance must give in its own name.
    void noteMessage() { ++messageCount_; }
    /// It grows with each piece of work that serves no other instance.
    std::size_t peculiarities() const { return contextCount_ + messageCount_; }

    /// Evaluates something that is then kept. Its later uses would not show that it depends on its context, so if it
    /// does, sharing ends.
    template <typename Evaluate>
    Value forKeeping(Member* member, const Evaluate& evaluate) {
        const Scope scope(*this, member);
        const std::size_t before = contextCount_;
        Value value = evaluate();
        allowsSharing_ = allowsSharing_ && contextCount_ == before;
        return value;
    }
    void endSharing() { allowsSharing_ = false; }
    bool allowsSharing() const { return allowsSharing_; }

private:
    const flat::Model& model_;
    flat::Walker walker_;
    Member* declaration_ = nullptr;
    flat::ExpressionMap<bool> isNoted_;
    std::multimap<flat::VariableId, Decision> decisions_;
    std::size_t contextCount_ = 0;
    std::size_t messageCount_ = 0;
    bool allowsSharing_ = true;
};

} // namespace weir::flatten

// One lowered class, as the scope of its expressions: it turns bound paths into its own names, and lists what its
// container must pass in.
#pragma once

#include "core/lowering/entity/binder.h"
#include "core/lowering/entity/lower_entity.h"

namespace weir::lowering::entity {

/// A component of the class that takes its value from outside.
struct Import {
    Name name;
    ExpressionPtr source; ///< Bound.
    bool isSlot = false;  ///< It is a weak part, and so has its declaration already.
};

class Enclosure {
public:
    Enclosure(Binder& binder, Path path, Target target) : binder_(binder), path_(std::move(path)), target_(target) {}

    const Path& path() const { return path_; }
    Part& part() const { return *path_.back().part; }
    Target target() const { return target_; }
    bool holds(const Path& other) const { return sharedSteps(other) == path_.size(); }
    const std::vector<Import>& imports() const { return imports_; }

    /// A bound expression, as this class writes it.
    ExpressionPtr express(const ExpressionPtr& bound, bool isGuarded = false);
    /// The array of the values that `bound` takes as the iterators run.
    ExpressionPtr arrayOver(std::span<const Extent> extents, const ExpressionPtr& bound);
    model::Iterator iteratorOver(const Extent& extent);
    /// Has the container give the weak slot the value of `source`.
    void importAs(Name slot, const ExpressionPtr& source);

    /// The name of what lies within the class. A variable of an equation or of another variable has a dot in it.
    Name nameOf(const Path& inner) const;
    /// Gives the component a size for each extent, and its lower bounds. An extent without an upper bound takes its
    /// size from the value.
    void giveDimensions(model::Component& component, model::Entity facts, std::span<const Extent> extents);
    /// The dimensions that a path leaves open, each without an upper bound.
    std::vector<Extent> openExtents(const Path& path);
    /// Those imports that are no slots. Their bounds may need further imports.
    std::vector<model::Component> declareImports();

private:
    std::size_t sharedSteps(const Path& other) const;
    bool isOwnIterator(Name name) const;
    Expressions subscriptsOf(const Path& path, std::size_t depth, bool isGuarded);
    ExpressionPtr inner(const Path& path, SourceRange range, bool isGuarded);
    ExpressionPtr outer(const Path& path, SourceRange range, bool isGuarded);
    Name importOf(const ExpressionPtr& source, const std::string& wantedName);

    Binder& binder_;
    Path path_;
    Target target_;
    std::vector<Import> imports_;
    std::unordered_map<std::string, Name> importNames_; ///< By the text of the source.
    std::unordered_map<std::string, int> nameCounts_;
};

} // namespace weir::lowering::entity

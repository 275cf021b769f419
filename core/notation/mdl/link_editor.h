// The edits of the links of one MDL class, and of its weak terminals, which are drawn as links.
#pragma once

#include "core/notation/mdl/written_class.h"

#include <functional>

namespace weir::notation::mdl {

class LinkEditor : public WrittenClass {
public:
    explicit LinkEditor(const WrittenClass& written) : WrittenClass(written) {}

    void operator()(const model::edit::AddLink& edit);
    void operator()(const model::edit::RemoveLink& edit);
    void operator()(const model::edit::RouteLink& edit);
    /// Takes a component that is being removed out of every link.
    void unlink(const model::Component& component);

private:
    bool makeWeak(const model::Expression& own, const model::Expression& inner);
    bool joinLinks(const model::Expressions& ends);
    void removeEnds(const model::Equation& link, const std::function<bool(std::size_t)>& isRemoved);
};

} // namespace weir::notation::mdl

// The edits of the slots of one MDL class.
#pragma once

#include "core/model/edit.h"
#include "core/model/entity.h"
#include "core/notation/mdl/form_editor.h"

#include <functional>

namespace weir::notation::mdl {

class ClassEditor {
public:
    ClassEditor(const model::Class& definition, const Form& command, FormEditor& editor)
        : class_(definition), command_(command), editor_(editor) {}

    void operator()(const model::edit::RemoveClass& edit);
    void operator()(const model::edit::AddSuperclass& edit);
    void operator()(const model::edit::RemoveSuperclass& edit);
    void operator()(const model::edit::AddComponent& edit);
    void operator()(const model::edit::RemoveComponent& edit);
    void operator()(const model::edit::SetType& edit);
    void operator()(const model::edit::SetTraits& edit);
    void operator()(const model::edit::Redeclare& edit);
    void operator()(const model::edit::PlaceComponent& edit);
    void operator()(const model::edit::AddLink& edit);
    void operator()(const model::edit::RemoveLink& edit);
    void operator()(const model::edit::RouteLink& edit);
    void operator()(const model::edit::AddEquation& edit);
    void operator()(const model::edit::SetEquation& edit);
    void operator()(const model::edit::SetValue& edit);
    void operator()(const model::edit::SetDoc& edit);
    void operator()(const model::edit::SetIcon& edit);
    void operator()(const model::edit::SetBorder& edit);
    void operator()(const model::edit::SetExperiment& edit);

    /// Charts, notes and the like.
    template <typename Other>
    void operator()(const Other& /*edit*/) const {
        refuse("this");
    }

private:
    struct Level {
        Name name;
        model::EntityKind kind = model::EntityKind::Module;
    };

    [[noreturn]] void refuse(std::string_view what) const;
    const Form& slotAt(SourceRange range, model::EntityKind kind) const;
    const Form& slotOf(Name component) const;
    bool isTaken(std::string_view name) const;
    std::string freshName(const std::string& wanted) const;
    void declareIndex(Name index);
    bool makeWeak(const model::Expression& own, const model::Expression& inner);
    bool joinLinks(const model::Expressions& ends);
    void removeEnds(const model::Equation& link, const std::function<bool(std::size_t)>& isRemoved);
    void setWithin(const Form& holder, std::span<const Level> levels, std::string_view option,
                   const std::optional<Form>& value);

    const model::Class& class_;
    const Form& command_;
    FormEditor& editor_;
    NamePath addedIndices_;
};

/// A class name, given in Modelica's syntax.
Form classNameForm(std::string_view typed);

} // namespace weir::notation::mdl

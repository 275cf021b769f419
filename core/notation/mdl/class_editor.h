// The edits of one MDL class, but for those of its links.
#pragma once

#include "core/notation/mdl/written_class.h"

namespace weir::notation::mdl {

class ClassEditor : public WrittenClass {
public:
    explicit ClassEditor(const WrittenClass& written) : WrittenClass(written) {}

    void operator()(const model::edit::RemoveClass& edit);
    void operator()(const model::edit::AddSuperclass& edit);
    void operator()(const model::edit::RemoveSuperclass& edit);
    void operator()(const model::edit::AddComponent& edit);
    void operator()(const model::edit::RemoveComponent& edit);
    void operator()(const model::edit::SetType& edit);
    void operator()(const model::edit::SetTraits& edit);
    void operator()(const model::edit::Redeclare& edit);
    void operator()(const model::edit::PlaceComponent& edit);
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

    void setRelation(const Form& holder, const std::string& text);
    void setWithin(const Form& holder, std::span<const Level> levels, std::string_view option,
                   const std::optional<Form>& value);
};

/// A class name, given in Modelica's syntax.
Form classNameForm(std::string_view typed);

} // namespace weir::notation::mdl

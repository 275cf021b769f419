// The YAML of one class as it is being changed: where its components, values and links are written.
#pragma once

#include "core/model/edit.h"
#include "core/notation/weir/yaml_patch.h"

namespace weir::notation::weir_format {

class ClassPatch {
public:
    ClassPatch(const model::Class& definition, yaml::Patch& body) : definition_(definition), body_(body) {}

    const model::Class& definition() const { return definition_; }
    yaml::Patch& body() { return body_; }

    /// These keep the keys in their usual order.
    yaml::Patch& put(std::string_view key, yaml::Patch value);
    yaml::Patch& ensure(std::string_view key, yaml::Kind kind, yaml::Style style = yaml::Style::Block);

    /// Written out as a map, if it was only a type or a value.
    yaml::Patch& component(Name name);
    /// By the section that declares it.
    model::Role roleOf(Name component);
    void setValue(const model::edit::SetValue& edit);
    void setTraits(const model::edit::SetTraits& edit);
    void redeclare(const model::edit::Redeclare& edit);

    /// The item of `links` that is this one of the class's equations, or null.
    yaml::Patch* link(const model::Equation& equation);
    /// What holds the equation, from the value of `equations` inwards. Empty if it is not there.
    std::vector<yaml::Patch*> wayTo(const model::Equation& equation);
    /// Removes the last of such a way, and what that leaves empty.
    static void removeAlong(std::span<yaml::Patch* const> way);
    /// Of a link that is this equation or stands within it. With fewer than two ends left, the link goes.
    void removeEnds(const model::Equation& equation, const model::Link& link, std::span<const std::size_t> ends);

private:
    yaml::Patch& declaration(Name name);
    void setOwnValue(const model::Component& variable, std::string_view key, const std::optional<std::string>& value);

    const model::Class& definition_;
    yaml::Patch& body_;
};

/// The items of a list, or the one value that stands for a list.
std::vector<yaml::Patch*> itemsOf(yaml::Patch* list);

} // namespace weir::notation::weir_format

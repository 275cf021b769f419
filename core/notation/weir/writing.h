// What the parts of the `.weir` writer share, and what each offers the others.
#pragma once

#include "core/notation/weir/class_writer.h"
#include "core/notation/weir/vocabulary.h"

namespace weir::notation::weir_format {

/// A mapping that is being written. What is empty, false or absent is left out, since that is what a missing key means.
class Keys {
public:
    void add(std::string_view key, yaml::Patch value) { mapping_.add(key, std::move(value)); }
    void text(std::string_view key, std::string_view text);
    void flag(std::string_view key, bool isSet);
    void number(std::string_view key, std::optional<double> number);
    void value(std::string_view key, const model::ExpressionPtr& value);
    void collection(std::string_view key, yaml::Patch collection);

    /// In braces on one line.
    yaml::Patch flow() { return std::move(mapping_); }
    /// A key to a line.
    yaml::Patch block();
    /// On one line if that is short.
    yaml::Patch fitted();

private:
    yaml::Patch mapping_ = yaml::Patch::collection(yaml::Kind::Mapping);
};

/// An empty list with an item to a line.
yaml::Patch blockList();
/// The one text alone, or else a list of them.
yaml::Patch oneOrList(std::span<const std::string> texts);
yaml::Patch pointPatch(model::Point point);
yaml::Patch valuePatch(const model::Expression& value);

/// What a class is written within.
struct Writing {
    const Roles& roles;
    bool isStrict = false; ///< What a class within takes for `strict` if it does not say.
};

void writeDimensions(Keys& keys, const model::Expressions& dimensions);
/// Only what differs from `implied`.
void writePlacement(Keys& keys, const model::Placement& placement, const model::Placement& implied = {});
void writePrefixes(Keys& keys, const model::ElementPrefixes& prefixes, const Writing& writing);
/// The keys `set`, `replace` and `modify`.
void writeModifier(Keys& keys, std::span<const model::ElementModifier> elements, const Writing& writing);
/// All the sections of components.
void writeComponents(Keys& keys, std::span<const model::Component> components, model::ClassKind holder,
                     const Writing& writing);

yaml::Patch classPatch(const model::Class& definition, const Writing& writing);
/// The keys `scan` and `socket`.
void writeChartHead(Keys& keys, const model::Chart& chart);
/// Without the variables.
void writeContents(Keys& keys, const model::ChartContents& contents);

} // namespace weir::notation::weir_format

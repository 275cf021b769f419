#include "core/export/modelica/connectors.h"

#include "core/notation/modelica/parser.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports::modelica {
namespace {

using namespace model;

/// In the colours that the Standard Library has made usual.
Modifier triangleFor(Name type, Causality causality) {
    const std::string_view colour = type == "Boolean"   ? "{255, 0, 255}"
                                    : type == "Integer" ? "{255, 127, 0}"
                                                        : "{0, 0, 127}";
    const std::string triangle =
        fmt::format("Polygon(points = {{{{-100, 100}}, {{100, 0}}, {{-100, -100}}, {{-100, 100}}}}, lineColor = {}, "
                    "fillColor = {}, fillPattern = FillPattern.Solid)",
                    colour, causality == Causality::Input ? colour : "{255, 255, 255}");
    return notation::modelica::parseAnnotation({fmt::format("Icon(graphics = {{{}}})", triangle)});
}

bool isTerminal(const ClassEntry* type) {
    return type != nullptr &&
           (type->definition->kind == ClassKind::Terminal || type->definition->kind == ClassKind::ExpandableTerminal);
}

bool isEncapsulated(const ClassEntry* entry) {
    return entry != nullptr && (entry->definition->isEncapsulated || isEncapsulated(entry->parent));
}

class Connectors {
public:
    explicit Connectors(const Bundle& bundle)
        : package_{.name = bundle.freshName("Signals"),
                   .kind = ClassKind::Package,
                   .doc = "Connectors for inputs and outputs"} {
        for (const ClassEntry* entry : bundle.entries()) {
            for (const Component& component : entry->definition->components) {
                const ClassEntry* type =
                    component.isSignal ? bundle.scopes().lookup().resolve(*entry, component.type) : nullptr;
                if (component.isSignal && !isTerminal(type) && component.variability > Variability::Parameter) {
                    types_[&component] = {
                        {package_.name, connectorFor(type != nullptr ? TypeName{type->path(), true} : component.type,
                                                     component.causality)},
                        isEncapsulated(entry)};
                }
            }
        }
    }

    void change(const ClassEntry& entry, Class& definition) const {
        for (std::size_t index = 0; index < definition.components.size(); ++index) {
            Component& component = definition.components[index];
            if (const auto type = types_.find(&entry.definition->components[index]); type != types_.end()) {
                component.type = type->second;
                component.causality = Causality::None;
            }
            component.isSignal = false;
        }
    }

    std::vector<ClassPtr> added() const {
        return package_.classes.empty() ? std::vector<ClassPtr>()
                                        : std::vector{std::make_shared<const Class>(package_)};
    }

private:
    Name connectorFor(const TypeName& type, Causality causality) {
        std::vector<ClassPtr>& classes = package_.classes;
        const auto known = std::ranges::find_if(classes, [&](const ClassPtr& each) {
            return each->causality == causality && each->superclasses.front().type.path == type.path;
        });
        if (known != classes.end()) {
            return (*known)->name;
        }
        const Name name = firstFreeName(type.path.back().text() + (causality == Causality::Input ? "Input" : "Output"),
                                        [&](Name each) { return std::ranges::count(classes, each, &Class::name) > 0; });
        classes.push_back(std::make_shared<const Class>(Class{.name = name,
                                                              .kind = ClassKind::Terminal,
                                                              .form = ClassForm::Short,
                                                              .superclasses = {{.type = type}},
                                                              .causality = causality,
                                                              .annotation = triangleFor(type.path.back(), causality)}));
        return name;
    }

    Class package_;
    std::unordered_map<const Component*, TypeName> types_;
};

} // namespace

Bundle withSignalConnectors(const Bundle& bundle) {
    const Connectors connectors(bundle);
    return bundle.changed([&](const ClassEntry& entry, Class& definition) { connectors.change(entry, definition); },
                          connectors.added());
}

} // namespace weir::exports::modelica

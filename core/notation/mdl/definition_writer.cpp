#include "core/notation/mdl/definition_writer.h"

#include "core/model/entity_tree.h"
#include "core/model/expression_text.h"
#include "core/notation/mdl/options.h"

#include <algorithm>
#include <unordered_set>

namespace weir::notation::mdl {
namespace {

using namespace model;

Form numberForm(double number) {
    return Form::string(numberText(number));
}

Form strings(std::span<const std::string> texts) {
    Form list;
    std::ranges::transform(texts, std::back_inserter(list.items), Form::string);
    return list;
}

void putText(Form& form, std::string_view option, std::string_view text) {
    if (!text.empty()) {
        form.put(option, Form::string(std::string(text)));
    }
}

void putList(Form& form, std::string_view option, Form list) {
    if (!list.items.empty()) {
        form.put(option, std::move(list));
    }
}

void putPlacement(Form& form, const Placement& placement) {
    for (auto& [option, value] : geometryChanges({}, placement)) {
        form.put(option, std::move(*value));
    }
}

class DefinitionWriter {
public:
    explicit DefinitionWriter(WriteFormula writeFormula) : writeFormula_(writeFormula) {}

    /// What a class and a slot have in common.
    void writeBody(Form& form, const Definition& definition) const {
        const Entity& entity = *definition.entity();
        putText(form, "documentation", definition.doc());
        Form indices;
        for (const IndexRange& range : entity.indices) {
            indices.items.push_back(indexForm(range, writeFormula_));
        }
        putList(form, "indices", std::move(indices));
        writeVariable(form, definition);
        if (const Equality* relation = definition.relation()) {
            putText(form, "relation", relationText(*relation, writeFormula_));
        }
        if (const Link* link = definition.link()) {
            Form ends;
            for (const ExpressionPtr& end : link->ends) {
                ends.items.push_back(valueForm(*end, writeFormula_));
            }
            form.put("terminals", std::move(ends));
            putList(form, "geometry-route", routeForm(link->route));
        }
        putPlacement(form, definition.ofComponent != nullptr ? definition.ofComponent->placement : entity.placement);
        putText(form, "icon", definition.icon());
        putText(form, "link-color", entity.linkColour);
        for (const Property& kept : entity.keptOptions) {
            form.put(kept.name.text(), Form::string(kept.value));
        }
        Form properties;
        for (const Property& property : definition.properties()) {
            Form& written = properties.items.emplace_back(Form::list({Form::string(property.name.text())}));
            putList(written, "one-of", strings(property.choices));
            putText(written, "value", property.value);
        }
        putList(form, "properties", std::move(properties));
        writeSlots(form, definition);
    }

private:
    void writeVariable(Form& form, const Definition& definition) const {
        const Entity& entity = *definition.entity();
        const auto putWord = [&](std::string_view option, const auto& word) {
            putText(form, option, word ? wordOf(*word) : "");
        };
        const auto putValue = [&](std::string_view option, const ExpressionPtr& value) {
            if (value) {
                form.put(option, valueForm(*value, writeFormula_));
            }
        };
        putWord("system-theoretic", entity.systemType);
        putWord("positive-vector-direction", entity.direction);
        putValue("value", definition.attribute("value"));
        putValue("minimum", definition.attribute("min"));
        putValue("maximum", definition.attribute("max"));
        putValue("absolute-error", entity.absoluteError);
        putValue("relative-error", entity.relativeError);
        if (const ExpressionPtr unit = definition.attribute("unit")) {
            form.put("unit", Form::string(unit->as<StringLiteral>()->value));
        }
        putWord("report", entity.report);
        putText(form, "dont-optimize", !entity.staysState ? "" : *entity.staysState ? "yes" : "no");
    }

    void writeSlots(Form& form, const Definition& container) const {
        const auto add = [&](Name name, const Definition& definition) {
            const Entity& entity = *definition.entity();
            Form slot = Form::list({Form::string(name.text())});
            putText(slot, "is-a", entity.isA ? dotted(entity.isA->path) : "");
            putText(slot, "is-eq-to", definition.referent() ? writeFormula_(*definition.referent()) : "");
            writeBody(slot, definition);
            Form* list = form.find(listOf(entity.kind));
            (list != nullptr ? *list : form.put(listOf(entity.kind), {})).items.push_back(std::move(slot));
        };
        for (const Component& component : container.parts()) {
            add(component.name, {.ofComponent = &component});
        }
        for (const Equation& equation : container.equations()) {
            if (!equation.entity->isImplied) {
                add(equation.name, {.ofEquation = &equation});
            }
        }
    }

    WriteFormula writeFormula_;
};

void addNeeds(const Form& form, std::vector<std::string>& needs) {
    for (const std::string_view option : {"super-classes", "is-a"}) {
        if (const Form* names = form.find(option)) {
            std::ranges::transform(itemsIn(*names), std::back_inserter(needs), &Form::text);
        }
    }
    for (const Form& item : form.items) {
        addNeeds(item, needs);
    }
}

} // namespace

Form commandOf(const Class& definition, WriteFormula writeFormula) {
    const std::string basic(wordOf(definition.entity->kind));
    Form command = Form::list({Form::symbol("define-" + basic)});
    command.put("class", Form::string(definition.name.text()));
    std::vector<std::string> superclasses;
    std::ranges::transform(definition.superclasses, std::back_inserter(superclasses),
                           [](const Superclass& each) { return dotted(each.type.path); });
    command.put("super-classes", strings(superclasses.empty() ? std::vector{basic} : superclasses));
    if (const std::optional<Area>& border = definition.border) {
        putPlacement(command, {.extent = border->extent});
    }
    DefinitionWriter(writeFormula).writeBody(command, {.ofClass = &definition});
    if (definition.experiment) {
        command.put("experiment", experimentForm(*definition.experiment));
    }
    return command;
}

std::string fileText(std::span<const ClassPtr> classes) {
    struct Written {
        std::string text;
        std::vector<std::string> needs;
    };
    std::unordered_map<std::string, Written> waiting;
    for (const ClassPtr& definition : classes) {
        const Form command = commandOf(*definition);
        Written& written = waiting[definition->name.text()] = {commandText(command)};
        addNeeds(command, written.needs);
        std::ranges::reverse(written.needs);
    }
    std::string text;
    std::vector<Written> open;
    const auto begin = [&](const std::string& name) {
        if (auto written = waiting.extract(name)) {
            open.push_back(std::move(written.mapped()));
        }
    };
    for (const ClassPtr& definition : classes) {
        for (begin(definition->name.text()); !open.empty();) {
            if (open.back().needs.empty()) {
                text += (text.empty() ? "" : "\n") + open.back().text + '\n';
                open.pop_back();
            } else {
                const std::string need = std::move(open.back().needs.back());
                open.back().needs.pop_back();
                begin(need);
            }
        }
    }
    return text;
}

std::string relationText(const Equality& relation, WriteFormula writeFormula) {
    const auto side = [&](const Expression& formula) {
        const auto* pair = formula.as<Binary>();
        const bool isLoose = (pair != nullptr && pair->op >= BinaryOperator::Less) ||
                             (formula.as<Unary>() != nullptr && formula.as<Unary>()->op == UnaryOperator::Not);
        return isLoose ? "(" + writeFormula(formula) + ")" : writeFormula(formula);
    };
    return side(*relation.left) + " = " + side(*relation.right);
}

Form valueForm(const Expression& value, WriteFormula writeFormula) {
    const auto* array = value.as<ArrayConstructor>();
    if (array == nullptr || !array->iterators.empty()) {
        return Form::string(writeFormula(value));
    }
    Form list;
    for (const ExpressionPtr& element : array->elements) {
        list.items.push_back(valueForm(*element, writeFormula));
    }
    return list;
}

Form indexForm(const IndexRange& range, WriteFormula writeFormula) {
    Form form;
    putText(form, "index", range.index.text());
    putText(form, "lower", writeFormula(*range.lower));
    putText(form, "upper", writeFormula(*range.upper));
    return form;
}

Form routeForm(std::span<const Point> route) {
    Form list;
    for (const Point corner : route) {
        list.items.push_back(Form::list({numberForm(corner.x), numberForm(corner.y)}));
    }
    return list;
}

Form experimentForm(const Experiment& experiment) {
    Form form;
    for (const auto& [option, number] :
         {std::pair("start", experiment.start), std::pair("stop", experiment.stop),
          std::pair("interval", experiment.interval), std::pair("tolerance", experiment.tolerance),
          std::pair("speed", experiment.speed)}) {
        putText(form, option, number ? numberText(*number) : "");
    }
    putList(form, "plot", strings(experiment.plot));
    return form;
}

std::vector<std::pair<std::string_view, std::optional<Form>>> geometryChanges(const Placement& before,
                                                                              const Placement& after) {
    constexpr std::array<std::string_view, 8> options{"geometry-x",        "geometry-y",     "geometry-side",
                                                      "geometry-position", "geometry-width", "geometry-height",
                                                      "geometry-rotation", "geometry-flip"};
    const auto textsOf = [](const Placement& each) {
        return std::array<std::string, 8>{each.at ? numberText(each.at->x) : "",
                                          each.at ? numberText(each.at->y) : "",
                                          each.side ? std::string(sideWords[static_cast<std::size_t>(*each.side)]) : "",
                                          each.position ? numberText(*each.position) : "",
                                          each.extent ? numberText(each.extent->width) : "",
                                          each.extent ? numberText(each.extent->height) : "",
                                          each.rotation != 0 ? numberText(each.rotation) : "",
                                          each.isFlipped ? "yes" : ""};
    };
    const auto old = textsOf(before);
    const auto fresh = textsOf(after);
    std::vector<std::pair<std::string_view, std::optional<Form>>> changes;
    for (std::size_t at = 0; at < options.size(); ++at) {
        if (old[at] != fresh[at]) {
            changes.emplace_back(options[at],
                                 fresh[at].empty() ? std::nullopt : std::optional(Form::string(fresh[at])));
        }
    }
    return changes;
}

Form& slotFormIn(Form& container, const Form& name, EntityKind kind) {
    for (const std::string_view option : slotLists) {
        Form* list = container.find(option);
        for (Form& slot : list != nullptr ? std::span(list->items) : std::span<Form>()) {
            if (!slot.items.empty() && slot.items.front().text() == name.text()) {
                return slot;
            }
        }
    }
    Form* list = container.find(listOf(kind));
    Form& slot = (list != nullptr ? *list : container.put(listOf(kind), {.range = name.range}))
                     .items.emplace_back(Form::list({name}));
    slot.range = name.range;
    return slot;
}

} // namespace weir::notation::mdl

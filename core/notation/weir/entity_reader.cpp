#include "core/model/entity_tree.h"
#include "core/notation/mdl/definition_reader.h"
#include "core/notation/mdl/definition_writer.h"
#include "core/notation/mdl/options.h"
#include "core/notation/weir/entity_keys.h"
#include "core/notation/weir/fields.h"

#include <fmt/core.h>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using mdl::Form;

Form formOf(const yaml::Node& node) {
    if (node.isMapping()) {
        throw Error(node.range, "a value or a list is needed here");
    }
    Form form{node.isScalar() ? Form::Kind::String : Form::Kind::List,
              node.isScalar() ? node.excerpt() : Excerpt(),
              {},
              node.range};
    std::ranges::transform(node.items, std::back_inserter(form.items), formOf);
    return form;
}

/// A word that the text implies at some place.
Form implied(std::string_view word, SourceRange range) {
    return {Form::Kind::String, {std::string(word), {range.file, range.begin, range.begin}}, {}, range};
}

Form listAt(SourceRange range, std::vector<Form> items = {}) {
    return {Form::Kind::List, {}, std::move(items), range};
}

void append(Form& holder, std::string_view option, Form item) {
    Form* list = holder.find(option);
    (list != nullptr ? *list : holder.put(option, listAt(item.range))).items.push_back(std::move(item));
}

void reachOut(Form& value, std::size_t levels) {
    value.missingParents = levels;
    for (Form& item : value.items) {
        reachOut(item, levels);
    }
}

/// Puts the keys of a class into the form of MDL's command, so that one reader serves both notations.
class Translation {
public:
    explicit Translation(Diagnostics& problems) : problems_(problems) {}

    Form commandOf(const yaml::Entry& entry) {
        constexpr auto kinds = std::to_array<Word<EntityKind>>({{"module", EntityKind::Module},
                                                                {"terminal", EntityKind::Terminal},
                                                                {"type", EntityKind::Variable},
                                                                {"equation", EntityKind::Equation}});
        Fields fields(entry.value, "a class with the rules of MDL", problems_);
        EntityKind kind = EntityKind::Module;
        fields.with("rules", [](const yaml::Node& word) { meaningIn(word, std::array{Word<bool>{"mdl", true}}); });
        fields.with("kind", [&](const yaml::Node& word) { kind = meaningIn(word, kinds); });
        Form command = listAt(entry.key.extent.through(entry.value.extent),
                              {implied(fmt::format("define-{}", wordOf(kind)), entry.key.range)});
        command.put("class", formOf(entry.key));
        addBody(fields, command);
        fields.eachItem("extends", [&](const yaml::Node& base) {
            const yaml::Node* name = base.isMapping() ? base.find("class") : &base;
            append(command, "super-classes", formOf(name != nullptr ? *name : base));
            if (const yaml::Node* values = base.find("set")) {
                set(command, *values, 0);
            }
        });
        if (command.find("super-classes") == nullptr) {
            append(command, "super-classes", implied(wordOf(kind), entry.key.range));
        }
        fields.with("set", [&](const yaml::Node& values) { set(command, values, 0); });
        fields.with("experiment", [&](const yaml::Node& keys) { command.put("experiment", optionsOf(keys)); });
        fields.finish();
        return command;
    }

private:
    /// A mapping whose keys are named as the options are.
    static Form optionsOf(const yaml::Node& keys, Form form = {}) {
        form.range = keys.range;
        for (const yaml::Entry& entry : entriesIn(keys)) {
            form.put(entry.key.text == "oneOf" ? "one-of" : entry.key.text, formOf(entry.value));
        }
        return form;
    }

    static void addNumbers(Fields& fields, std::string_view key, Form& form, std::array<std::string_view, 2> options) {
        fields.with(key, [&](const yaml::Node& numbers) {
            pointIn(numbers);
            form.put(options[0], formOf(numbers.items[0]));
            form.put(options[1], formOf(numbers.items[1]));
        });
    }

    void addBody(Fields& fields, Form& form) {
        for (const EntityKey& each : entityKeys) {
            fields.with(each.key, [&](const yaml::Node& value) { form.put(each.option, formOf(value)); });
        }
        fields.with("start", [&](const yaml::Node& value) { form.put("value", formOf(value)); });
        fields.with("type", [&](const yaml::Node& type) { addType(form, type); });
        addNumbers(fields, "at", form, {"geometry-x", "geometry-y"});
        addNumbers(fields, "extent", form, {"geometry-width", "geometry-height"});
        fields.with("border", [&](const yaml::Node& border) {
            Fields area(border, "a border", problems_);
            area.find("at");
            addNumbers(area, "extent", form, {"geometry-width", "geometry-height"});
            area.finish();
        });
        fields.eachItem("indices", [&](const yaml::Node& index) { append(form, "indices", optionsOf(index)); });
        fields.eachEntry("options", [&](const yaml::Entry& kept) { form.put(kept.key.text, formOf(kept.value)); });
        fields.eachEntry("properties", [&](const yaml::Entry& entry) {
            Form property = listAt(entry.value.range, {formOf(entry.key)});
            entry.value.isMapping() ? void(property = optionsOf(entry.value, property))
                                    : void(property.put("value", formOf(entry.value)));
            append(form, "properties", std::move(property));
        });
        for (const Word<Role>& section : sections) {
            fields.eachEntry(section.text,
                             [&](const yaml::Entry& entry) { addComponent(form, entry, section.meaning); });
        }
        fields.eachItem("equations", [&](const yaml::Node& item) {
            if (item.isScalar()) {
                addEquation(form, implied("", item.range), item);
            }
            fields.each(std::span(item.entries),
                        [&](const yaml::Entry& entry) { addEquation(form, formOf(entry.key), entry.value); });
        });
        fields.eachItem("links", [&](const yaml::Node& link) { append(form, "links", linkOf(link)); });
    }

    static void addType(Form& slot, const yaml::Node& type) {
        if (type.text != "Real" && type.text != "Integer") {
            slot.put("is-a", formOf(type));
        }
    }

    void addComponent(Form& holder, const yaml::Entry& entry, Role role) {
        const yaml::Node& node = entry.value;
        Form slot = listAt(entry.key.extent.through(node.extent), {formOf(entry.key)});
        if (role != Role::Variable && !isPart(role)) {
            const bool isInteger = (node.find("type") != nullptr ? *node.find("type") : node).text == "Integer";
            const SystemType type = role == Role::Input    ? SystemType::Input
                                    : role == Role::Output ? SystemType::Output
                                    : isInteger            ? SystemType::IntegerParameter
                                                           : SystemType::RealParameter;
            slot.put("system-theoretic", implied(wordOf(type), entry.key.range));
        }
        if (node.isMapping() || node.isNull()) {
            Fields fields(node, "a slot", problems_);
            addBody(fields, slot);
            fields.with("set", [&](const yaml::Node& values) {
                set(slot, values, 1, role != Role::Module && role != Role::Terminal);
            });
            fields.finish();
        } else if (isPart(role) || node.text == "Real" || node.text == "Integer") {
            addType(slot, node);
        } else {
            slot.put("value", formOf(node));
        }
        append(holder, isPart(role) ? wordFor(role, sections) : "variables", std::move(slot));
    }

    void addEquation(Form& holder, Form name, const yaml::Node& node) {
        Form slot = listAt(node.range, {std::move(name)});
        if (node.isScalar() && !node.isNull()) {
            slot.put("relation", formOf(node));
        } else {
            Fields fields(node, "an equation", problems_);
            addBody(fields, slot);
            fields.finish();
        }
        append(holder, "equations", std::move(slot));
    }

    Form linkOf(const yaml::Node& node) {
        const yaml::Node* name = node.find("name");
        Form slot = listAt(node.range, {name != nullptr ? formOf(*name) : implied("", node.range)});
        if (!node.isMapping()) {
            slot.put("terminals", formOf(node));
            return slot;
        }
        Fields fields(node, "a link", problems_);
        fields.find("name");
        fields.with("join", [&](const yaml::Node& ends) { slot.put("terminals", formOf(ends)); });
        addBody(fields, slot);
        fields.finish();
        return slot;
    }

    /// The values of `set` are seen from the class that gives them, which lies `levels` parts further out.
    void set(Form& holder, const yaml::Node& values, std::size_t levels, bool isVariable = false, NamePath path = {}) {
        const std::size_t known = path.size();
        for (const yaml::Entry& entry : entriesIn(values)) {
            path.resize(known);
            std::ranges::copy(pathIn(entry.key), std::back_inserter(path));
            if (entry.value.isMapping()) {
                set(holder, entry.value, levels, isVariable, path);
                continue;
            }
            const bool mayBeAttribute = path.size() > 1 || isVariable;
            if (mayBeAttribute && path.back() == "fixed" && flagIn(entry.value)) {
                continue;
            }
            const std::string_view attribute = mayBeAttribute ? mdl::optionFor(path.back()) : "";
            const std::size_t count = path.size() - (attribute.empty() ? 0 : 1);
            Form* slot = &holder;
            for (std::size_t level = 0; level < count; ++level) {
                // Only a first name begins where its key does.
                Form name = implied(path[level].text(), entry.key.inner());
                name.content.range.end +=
                    level == known && entry.key.text.starts_with(name.text()) ? name.text().size() : 0;
                slot = &mdl::slotFormIn(*slot, name, level + 1 == count ? EntityKind::Variable : EntityKind::Module);
            }
            reachOut(slot->put(attribute.empty() ? "value" : attribute, formOf(entry.value)), levels + count - 1);
        }
    }

    Diagnostics& problems_;
};

} // namespace

ClassPtr readEntityClass(const yaml::Entry& entry, const std::function<bool(const std::string&)>& isDefined,
                         Diagnostics& problems) {
    ClassPtr definition = mdl::readDefinition({Translation(problems).commandOf(entry)}, isDefined);
    problems.add(definition->entity->faults);
    return definition;
}

} // namespace weir::notation::weir_format

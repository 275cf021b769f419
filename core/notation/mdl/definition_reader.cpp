#include "core/notation/mdl/definition_reader.h"

#include "core/base/suggestion.h"
#include "core/model/entity_tree.h"
#include "core/model/members.h"
#include "core/notation/mdl/formula_parser.h"
#include "core/notation/mdl/formula_text.h"
#include "core/notation/mdl/options.h"
#include "core/notation/mdl/slot.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::mdl {
namespace {

using namespace model;

ExpressionPtr formulaIn(const Form& form) {
    return seenFromWithin(parseValue(excerptIn(form)), form.missingParents);
}

ExpressionPtr valueIn(const Form& form) {
    if (!form.isList()) {
        return formulaIn(form);
    }
    if (form.items.empty()) {
        throw Error(form.range, "an array needs at least one value");
    }
    ArrayConstructor array;
    std::ranges::transform(form.items, std::back_inserter(array.elements), valueIn);
    return makeExpression(std::move(array), form.range);
}

template <typename Meaning, std::size_t count>
void readWord(Options& options, std::string_view option, std::optional<Meaning>& meaning,
              const std::array<std::string_view, count>& words) {
    options.with(option, [&](const Form& word) { meaning = static_cast<Meaning>(wordIn(word, words)); });
}

std::optional<double> numberAt(Options& options, std::string_view option, bool mustBePositive = false) {
    std::optional<double> number;
    options.with(option, [&](const Form& form) {
        if (mustBePositive && numberIn(form) <= 0) {
            throw Error(form.range, "this must be above zero");
        }
        number = numberIn(form);
    });
    return number;
}

bool isHexColour(std::string_view text) {
    return text.size() == std::string_view("#rrggbb").size() && text.starts_with('#') &&
           text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
}

bool mayHold(EntityKind container, EntityKind part) {
    return container == EntityKind::Module || (container != EntityKind::Link && part == EntityKind::Variable);
}

class DefinitionReader {
public:
    explicit DefinitionReader(const IsDefined& isDefined) : isDefined_(isDefined) {}

    ClassPtr read(const Command& command) {
        const Form& form = command.form;
        Slot slot{.range = form.range, .nameRange = form.items.front().range};
        const std::optional<EntityKind> kind = kindOf(form.items.front());
        slot.entity.kind = kind.value_or(EntityKind::Module);
        Options options(std::span(form.items).subspan(1), withArticle(slot.entity.kind), faults_);
        options.with("class", [&](const Form& name) { readClassName(name, slot); });
        std::vector<Superclass> superclasses;
        std::optional<Experiment> experiment;
        options.with("super-classes", [&](const Form& list) { superclasses = superclassesIn(list, slot); });
        for (const std::string_view needed : {"class", "super-classes"}) {
            if (const Form* given = form.find(needed); given == nullptr || given->isNil()) {
                faults_.push_back(
                    {Severity::Invalid, fmt::format("a definition needs the option :{}", needed), slot.nameRange});
            }
        }
        if (slot.entity.kind == EntityKind::Module) {
            options.with("experiment", [&](const Form& list) { experiment = experimentIn(list); });
        }
        readBody(options, slot);
        // After a bracket or the command has gone wrong, the other faults may only follow from it.
        if (command.fault || !kind) {
            faults_ = {command.fault ? *command.fault : unknownCommand(form.items.front())};
        }
        slot.entity.faults = std::move(faults_);
        Class definition = classOf(std::move(slot));
        definition.superclasses = std::move(superclasses);
        definition.experiment = std::move(experiment);
        return std::make_shared<const Class>(std::move(definition));
    }

private:
    static std::optional<EntityKind> kindOf(const Form& command) {
        const std::string name = usualName(command.text());
        constexpr std::string_view prefix = "define-";
        return name.starts_with(prefix) ? basicKindOf({{Name(name.substr(prefix.size()))}}) : std::nullopt;
    }

    static Diagnostic unknownCommand(const Form& command) {
        const std::string name = usualName(command.text());
        if (name == "define-place" || name == "define-transition") {
            return {Severity::Unsupported, "the places and transitions of ProMoT are not supported; use a chart",
                    command.range};
        }
        const std::vector<std::string> known{"define-module",   "define-terminal", "define-variable",
                                             "define-equation", "include",         "cd"};
        return {Severity::Invalid, fmt::format("MDL has no command '{}'", command.text()), command.range,
                didYouMean(name, known)};
    }

    static void readClassName(const Form& form, Slot& slot) {
        const Name name(textIn(form));
        if (name.empty() || basicKindOf({{name}})) {
            throw Error(form.range,
                        name.empty() ? "a class needs a name"
                                     : fmt::format("'{}' is a basic class, and cannot be defined again", name.text()));
        }
        slot.name = name;
        slot.nameRange = form.content.range;
    }

    TypeName typeIn(const Form& form) const {
        const std::string name = textIn(form);
        if (name.empty()) {
            throw Error(form.range, "the name of a class is needed here");
        }
        const NamePath path = splitDotted(name);
        const bool isDotted =
            !isDefined_(name) && std::ranges::all_of(path, [](Name each) { return isSlotName(each.text()); });
        return {isDotted ? path : NamePath{Name(name)}, false, form.content.range};
    }

    /// Without the basic class.
    std::vector<Superclass> superclassesIn(const Form& list, const Slot& slot) const {
        std::vector<Superclass> superclasses;
        const std::string_view own = wordOf(slot.entity.kind);
        std::optional<TypeName> basic;
        for (const Form& item : itemsIn(list)) {
            const TypeName type = typeIn(item);
            const std::optional<EntityKind> kind = basicKindOf(type);
            if (kind && kind != slot.entity.kind) {
                throw Error(type.range,
                            fmt::format("the {0} {1} cannot inherit from {2}: the subclasses of {0} and of {2} "
                                        "must be kept apart",
                                        own, slot.name.text(), wordOf(*kind)));
            }
            if (std::ranges::any_of(superclasses,
                                    [&](const Superclass& each) { return each.type.path == type.path; })) {
                throw Error(type.range, fmt::format("{} is listed twice among the superclasses", item.text()));
            }
            kind ? void(basic = type) : superclasses.push_back({.type = type, .range = item.range});
        }
        if (basic && !superclasses.empty()) {
            throw Error(basic->range,
                        fmt::format("{0} cannot have both {1} and {2} as superclasses, since {1} inherits from {2}",
                                    slot.name.text(), dotted(superclasses.front().type.path), own));
        }
        return superclasses;
    }

    Experiment experimentIn(const Form& list) {
        Options options(itemsIn(list), "an experiment", faults_);
        Experiment experiment{numberAt(options, "start"), numberAt(options, "stop"),
                              numberAt(options, "interval", true), numberAt(options, "tolerance", true),
                              numberAt(options, "speed", true)};
        options.eachItem("plot", [&](const Form& name) { experiment.plot.push_back(textIn(name)); });
        options.finish();
        return experiment;
    }

    /// What a class and a slot have in common.
    void readBody(Options& options, Slot& slot) {
        Entity& entity = slot.entity;
        options.with("documentation", [&](const Form& text) { slot.doc = textIn(text); });
        options.eachItem("properties",
                         [&](const Form& property) { entity.properties.push_back(propertyIn(property, entity)); });
        options.with("indices", [&](const Form& list) {
            const bool isSingle = !list.items.empty() && !list.items.front().isList();
            for (const Form& index : isSingle ? std::span(&list, 1) : itemsIn(list)) {
                entity.indices.push_back(indexIn(index, entity));
            }
        });
        if (entity.kind == EntityKind::Variable) {
            readVariable(options, slot);
        } else if (entity.kind == EntityKind::Equation) {
            options.with("relation", [&](const Form& text) { slot.relation = parseRelation(excerptIn(text)); });
        } else if (entity.kind == EntityKind::Link) {
            readLink(options, slot);
        }
        readDrawing(options, slot);
        readSlots(options, slot);
        for (const std::string_view prefix : keptPrefixes) {
            options.withRest(prefix, [&](const std::string& name, const Form& value) {
                entity.keptOptions.push_back({Name(name), textIn(value), value.range});
            });
        }
        options.finish();
    }

    Property propertyIn(const Form& form, const Entity& entity) {
        if (form.items.empty()) {
            throw Error(form.range, "a property is a list that begins with its name");
        }
        Property property{Name(textIn(form.items.front())), {}, form.items.front().content.range};
        if (std::ranges::count(entity.properties, property.name, &Property::name) > 0) {
            throw Error(property.range, fmt::format("the property '{}' is given twice", property.name.text()));
        }
        Options options(std::span(form.items).subspan(1), "a property", faults_);
        options.with("value", [&](const Form& value) {
            property.value = textIn(value);
            property.range = value.content.range;
        });
        options.eachItem("one-of", [&](const Form& choice) { property.choices.push_back(textIn(choice)); });
        options.finish();
        return property;
    }

    IndexRange indexIn(const Form& form, const Entity& entity) {
        IndexRange range{.lower = makeExpression(IntegerLiteral{1}, form.range)};
        Options options(itemsIn(form), "an index", faults_);
        options.with("index", [&](const Form& name) {
            range.index = Name(textIn(name));
            range.range = name.content.range;
            checkSlotName(name.text(), range.range);
        });
        options.with("lower", [&](const Form& bound) { range.lower = formulaIn(bound); });
        options.with("upper", [&](const Form& bound) { range.upper = formulaIn(bound); });
        options.finish();
        if (range.index.empty() || !range.upper) {
            throw Error(form.range, "an index needs the options :index, :lower and :upper");
        }
        if (std::ranges::count(entity.indices, range.index, &IndexRange::index) > 0) {
            throw Error(range.range, fmt::format("the index '{}' runs through two dimensions", range.index.text()));
        }
        return range;
    }

    static void readVariable(Options& options, Slot& slot) {
        Entity& entity = slot.entity;
        readWord(options, "system-theoretic", entity.systemType, systemTypeWords);
        readWord(options, "positive-vector-direction", entity.direction, fluxDirectionWords);
        readWord(options, "report", entity.report, reportWords);
        options.with("dont-optimize", [&](const Form& flag) { entity.staysState = flagIn(flag); });
        options.with("value", [&](const Form& value) { entity.attributes.value = valueIn(value); });
        const auto add = [&](std::string_view name, const ExpressionPtr& value) {
            entity.attributes.elements.push_back(
                {.path = {Name(name)}, .modifier = {.value = value}, .range = value->range});
        };
        options.with("minimum", [&](const Form& value) { add("min", valueIn(value)); });
        options.with("maximum", [&](const Form& value) { add("max", valueIn(value)); });
        options.with("unit",
                     [&](const Form& unit) { add("unit", makeExpression(StringLiteral{textIn(unit)}, unit.range)); });
        options.with("absolute-error", [&](const Form& value) { entity.absoluteError = formulaIn(value); });
        options.with("relative-error", [&](const Form& value) { entity.relativeError = formulaIn(value); });
    }

    void readLink(Options& options, Slot& slot) {
        const std::size_t earlierFaults = faults_.size();
        const auto addEnd = [&](const Form& path) { slot.link.ends.push_back(parseSlotPath(excerptIn(path))); };
        options.with("terminal1", addEnd);
        options.with("terminal2", addEnd);
        options.eachItem("terminals", addEnd);
        if (slot.link.ends.size() == 1 && faults_.size() == earlierFaults) {
            faults_.push_back({Severity::Invalid, "a link needs at least two terminals", slot.range});
        }
        options.eachItem("geometry-route", [&](const Form& corner) {
            if (corner.items.size() != 2) {
                throw Error(corner.range, "a corner is a list of two numbers");
            }
            slot.link.route.push_back({numberIn(corner.items[0]), numberIn(corner.items[1])});
        });
    }

    static void readDrawing(Options& options, Slot& slot) {
        Placement& placement = slot.entity.placement;
        const std::optional<double> x = numberAt(options, "geometry-x");
        const std::optional<double> y = numberAt(options, "geometry-y");
        placement.at = x || y ? std::optional(Point{x.value_or(0), y.value_or(0)}) : std::nullopt;
        const std::optional<double> width = numberAt(options, "geometry-width", true);
        const std::optional<double> height = numberAt(options, "geometry-height", true);
        if (width || height) {
            placement.extent = {width.value_or(usualSize), height.value_or(usualSize)};
        }
        readWord(options, "geometry-side", placement.side, sideWords);
        options.with("geometry-position", [&](const Form& share) {
            if (numberIn(share) < 0 || numberIn(share) > 1) {
                throw Error(share.range, "a position along a side lies between 0 and 1");
            }
            placement.position = numberIn(share);
        });
        placement.rotation = numberAt(options, "geometry-rotation").value_or(0);
        options.with("geometry-flip", [&](const Form& flag) { placement.isFlipped = flagIn(flag); });
        options.with("icon", [&](const Form& file) { slot.entity.icon = textIn(file); });
        options.with("link-color", [&](const Form& colour) {
            slot.entity.linkColour =
                isHexColour(textIn(colour)) ? colour.text() : colourWords[wordIn(colour, colourWords)];
        });
    }

    void readSlots(Options& options, Slot& container) {
        std::vector<std::pair<const Form*, EntityKind>> written;
        for (std::size_t list = 0; list < slotLists.size(); ++list) {
            const auto kind = static_cast<EntityKind>(list);
            const EntityKind own = container.entity.kind;
            if (own == EntityKind::Link) {
                break;
            }
            options.eachItem(slotLists[list], [&](const Form& form) {
                if (!mayHold(own, kind)) {
                    throw Error(form.range, fmt::format("{} can contain variables, but not {}", withArticle(own),
                                                        withArticle(kind)));
                }
                written.emplace_back(&form, kind);
            });
        }
        for (const std::string_view discrete : {"places", "transitions"}) {
            options.eachItem(discrete, [](const Form& form) {
                throw Error(form.range, "the places and transitions of ProMoT are not supported; use a chart",
                            Severity::Unsupported);
            });
        }
        std::ranges::stable_sort(written, {}, [](const auto& each) { return each.first->range.begin; });
        std::unordered_map<Name, SourceRange> names;
        for (const auto& each : written) {
            options.attempt([&] {
                Slot slot = slotIn(*each.first, each.second);
                if (const auto [first, isNew] = names.try_emplace(slot.name, slot.nameRange);
                    !isNew && !slot.name.empty()) {
                    throw Error({Severity::Invalid,
                                 fmt::format("two parts of {} are named '{}'", container.name.text(), slot.name.text()),
                                 slot.nameRange,
                                 {{"the other is here", first->second}}});
                }
                addSlot(container.entity, std::move(slot));
            });
        }
    }

    Slot slotIn(const Form& form, EntityKind kind) {
        if (form.items.empty() || form.items.front().isOption()) {
            throw Error(form.range, "a slot is a list that begins with its name");
        }
        const Form& name = form.items.front();
        Slot slot{
            .name = Name(textIn(name)), .range = form.range, .nameRange = name.content.range, .entity = {.kind = kind}};
        const bool isPart = kind != EntityKind::Equation && kind != EntityKind::Link;
        // No path leads to a link, so its name may be any text.
        if (isPart || (kind == EntityKind::Equation && !name.text().empty())) {
            checkSlotName(name.text(), slot.nameRange);
        }
        Options options(std::span(form.items).subspan(1), withArticle(kind), faults_);
        if (kind != EntityKind::Link) {
            options.with("is-a", [&](const Form& type) {
                const std::optional<EntityKind> basic = basicKindOf(*(slot.entity.isA = typeIn(type)));
                if (basic && basic != kind) {
                    throw Error(type.range, fmt::format("'{}' is {}, so it cannot be {}", name.text(),
                                                        withArticle(kind), withArticle(*basic)));
                }
            });
        }
        if (isPart) {
            options.with("is-eq-to", [&](const Form& path) { slot.referent = parseSlotPath(excerptIn(path)); });
        }
        readBody(options, slot);
        const Entity& entity = slot.entity;
        if (slot.referent && (entity.attributes.value || !entity.parts.empty() || !entity.equations.empty())) {
            throw Error(slot.nameRange, fmt::format("'{}' is a weak part, so its value and its parts are those of {}",
                                                    name.text(), slot.referent->range.text()));
        }
        return slot;
    }

    const IsDefined& isDefined_;
    std::vector<Diagnostic> faults_;
};

} // namespace

ClassPtr readDefinition(const Command& command, const IsDefined& isDefined) {
    return DefinitionReader(isDefined).read(command);
}

void checkSlotName(std::string_view name, const Place& place) {
    if (name == "t" || name == "parent") {
        throw Error(place,
                    fmt::format("the name '{}' is reserved for the {}", name, name == "t" ? "time" : "container"));
    }
    if (!isSlotName(name)) {
        throw Error(
            place, fmt::format("'{}' cannot name a slot, which takes a letter and then letters, digits and '_'", name));
    }
}

} // namespace weir::notation::mdl

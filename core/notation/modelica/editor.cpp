#include "core/notation/modelica/editor.h"

#include "core/model/border.h"
#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/model/lookup.h"
#include "core/notation/modelica/annotation_settings.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/modelica/declaration_editor.h"
#include "core/notation/modelica/grammar.h"
#include "core/notation/modelica/note_editor.h"
#include "core/notation/modelica/parser.h"

#include <fmt/format.h>

#include <algorithm>

namespace weir::notation::modelica {
namespace {

using namespace model;

constexpr const char* indentStep = "  ";

bool hasBody(const Class& definition) {
    return definition.form == ClassForm::Long || definition.form == ClassForm::Extension;
}

/// The name after `end`.
SourceRange closingName(const TokenEditor& text, const Class& definition) {
    const std::optional<Constraint>& constraint = definition.prefixes.constraint;
    return text.tokenBefore(constraint ? text.tokenBefore(constraint->type.range.begin).begin : definition.range.end);
}

/// Text from the user goes into the file only as what it claims to be, so that it cannot reach beyond its place.
std::string checkedValue(const std::string& value) {
    const ExpressionPtr parsed = parseExpression({value});
    return value.find("//") == std::string::npos ? value : textOf(*parsed);
}

std::string checkedType(const std::string& type) {
    const bool isGlobal = type.starts_with('.');
    return (isGlobal ? "." : "") + nameText(splitDotted(type.substr(isGlobal ? 1 : 0)));
}

std::string annotationClause(const Settings& settings) {
    const std::string arguments = argumentsText(settings);
    return arguments.empty() ? "" : " annotation" + arguments;
}

Settings lineSettings(const std::vector<Point>& route, const DrawnLine& line, const Modifier& annotation) {
    return line.points.size() >= 2 ? settingsFor(line, annotation) : settingsFor(route, annotation);
}

std::vector<std::string> linesOf(const std::string& text) {
    std::vector<std::string> lines;
    const TextLines all(text);
    for (std::uint32_t start = 0; start < text.size(); start = all.startOfNextLine(start)) {
        lines.push_back(text.substr(start, all.endOfLine(start) - start));
    }
    return lines;
}

/// The equation that is this link. With `sole`, the outermost loop that holds nothing else.
const Equation* equationOf(const Link& link, const Equation& equation, bool sole) {
    if (std::get_if<Link>(&equation.node) == &link) {
        return &equation;
    }
    const Equation* found = nullptr;
    const auto search = [&](const std::vector<Equation>& body) {
        for (const Equation& inner : body) {
            found = found != nullptr ? found : equationOf(link, inner, sole);
        }
    };
    if (const auto* loop = std::get_if<For<Equation>>(&equation.node)) {
        search(loop->body);
        return sole && loop->body.size() == 1 && found == loop->body.data() ? &equation : found;
    }
    if (const auto* choice = std::get_if<If<Equation>>(&equation.node)) {
        std::ranges::for_each(choice->branches, search, &Branch<Equation>::body);
        search(choice->otherwise);
    }
    return found;
}

class Editor {
public:
    Editor(const Document& document, TokenEditor& text, const NamePath& owner)
        : document_(document), text_(text), owner_(owner) {}

    void operator()(const edit::AddClass& edit) {
        const std::string name = nameText({&edit.name, 1});
        std::vector<std::string> lines{"", fmt::format("{} {}", grammar::wordsFor(edit.kind), name)};
        if (edit.kind == ClassKind::Type && edit.superclasses.size() == 1) {
            lines.back() += fmt::format(" = {};", checkedType(edit.superclasses.front()));
        } else {
            for (const std::string& superclass : edit.superclasses) {
                lines.push_back(fmt::format("{}extends {};", indentStep, checkedType(superclass)));
            }
            lines.push_back(fmt::format("end {};", name));
        }
        if (!owner_.empty()) {
            addElement(lastPublic(owner().classes), lines);
        } else if (const std::uint32_t end = text_.tokenBefore(document_.source->text().size()).end; end > 0) {
            text_.insertLines(end, "", lines);
        } else {
            text_.insert(0, fmt::format("{}\n", fmt::join(std::span(lines).subspan(1), "\n")));
        }
    }

    void operator()(const edit::RemoveClass& /*edit*/) { text_.removeStatement(owner().range); }

    void operator()(const edit::AddSuperclass& edit) {
        addElement(lastPublic(owner().superclasses), {fmt::format("extends {};", checkedType(edit.type))});
    }

    void operator()(const edit::RemoveSuperclass& edit) {
        const SourceRange clause = elementAt(bodyOwner().superclasses, edit.index).range;
        if (clause.begin == owner().nameRange.begin) {
            throw Error(clause,
                        "this superclass is part of the class's heading, so it can be removed only in the text");
        }
        text_.removeStatement(clause);
    }

    void operator()(const edit::AddComponent& edit) {
        const std::string type = edit.type.empty() ? "Real" : checkedType(edit.type);
        const bool isPlain = isPredefined({splitDotted(type)}) || owner().kind == ClassKind::Function;
        const char* prefix = edit.role == Role::Parameter           ? "parameter "
                             : edit.role == Role::Constant          ? "constant "
                             : edit.role == Role::Input && isPlain  ? "input "
                             : edit.role == Role::Output && isPlain ? "output "
                                                                    : "";
        const std::optional<SourceRange> last = lastPublic(owner().components);
        addElement(last ? last : lastPublic(owner().superclasses),
                   {fmt::format("{}{} {}{};", prefix, type, nameText({&edit.name, 1}),
                                annotationClause(settingsFor(spelledOut(edit.placement), {})))});
    }

    void operator()(const edit::RemoveComponent& edit) {
        const Component& component = componentIn(owner(), edit.name);
        const std::span<const Component> clause = clauseOf(component);
        if (clause.size() == 1) {
            text_.removeStatement(component.range);
        } else if (const SourceRange name = component.nameRange; &component == clause.data()) {
            text_.removeTokens(text_.tokenBefore(name.begin).end, text_.nextOf(",", name.end).end);
        } else {
            text_.removeTokens(text_.tokenBefore(name.begin).begin, component.range.end);
        }
        for (const Equation& equation : owner().equations) {
            for (const Link* link : linksWithin(equation)) {
                if (std::ranges::any_of(link->ends,
                                        [&](const ExpressionPtr& end) { return pathOf(*end).front() == edit.name; })) {
                    text_.removeStatement(equationOf(*link, equation, true)->range);
                }
            }
        }
    }

    void operator()(const edit::SetType& edit) {
        const Component& component = componentIn(owner(), edit.name);
        if (clauseOf(component).size() > 1) {
            throw Error(component.type.range,
                        "several components share this class; give this one a declaration of its own first");
        }
        text_.replace(component.type.range, checkedType(edit.type));
    }

    void operator()(const edit::SetTraits& edit) {
        const Component& component = componentIn(owner(), edit.name);
        reviseTraits(text_, component, edit.traits, clauseOf(component).size() > 1);
    }

    void operator()(const edit::Redeclare& edit) {
        const std::optional<std::string> type = edit.type ? std::optional(checkedType(*edit.type)) : std::nullopt;
        const auto own = std::ranges::find(owner().components, edit.path.front(), &Component::name);
        if (own != owner().components.end()) {
            reviseRedeclaration(text_, own->modifier, text_.afterList("[", own->nameRange.end),
                                std::span(edit.path).subspan(1), type, edit.kind);
        } else {
            const Superclass& superclass = elementAt(owner().superclasses, edit.superclass);
            reviseRedeclaration(text_, superclass.modifier, superclass.type.range.end, edit.path, type, edit.kind);
        }
    }

    void operator()(const edit::PlaceComponent& edit) {
        const Component& component = componentIn(owner(), edit.name);
        annotate(component.annotation, component.range.end,
                 settingsFor(spelledOut(edit.placement), component.annotation));
    }

    void operator()(const edit::AddLink& edit) {
        std::vector<std::string> lines;
        for (std::size_t end = 1; end < edit.ends.size(); ++end) {
            lines.push_back(fmt::format("connect({}, {}){};", textOf(*parseExpression({edit.ends.front()})),
                                        textOf(*parseExpression({edit.ends[end]})),
                                        end == 1 ? annotationClause(lineSettings(edit.route, edit.line, {})) : ""));
        }
        if (!edit.loop.empty()) {
            std::ranges::for_each(lines, [](std::string& line) { line.insert(0, indentStep); });
            lines.insert(lines.begin(), fmt::format("for {} loop", iteratorsText(parseIterators({edit.loop}))));
            lines.emplace_back("end for;");
        }
        addEquations(lines);
    }

    void operator()(const edit::RemoveLink& edit) {
        const Equation& equation = elementAt(owner().equations, edit.equation);
        text_.removeStatement(equationOf(onlyLinkOf(equation), equation, true)->range);
    }

    void operator()(const edit::RouteLink& edit) {
        const Equation& outer = elementAt(owner().equations, edit.equation);
        const Equation& link = *equationOf(onlyLinkOf(outer), outer, false);
        annotate(link.annotation, text_.descriptionAfter(link.range.end).end,
                 lineSettings(edit.route, edit.line, link.annotation));
    }

    void operator()(const edit::AddEquation& edit) { addEquations(linesOf(checkedEquation(edit.text) + ';')); }

    void operator()(const edit::SetEquation& edit) {
        const SourceRange range = elementAt(owner().equations, edit.equation).range;
        if (edit.text) {
            const std::string newLine = '\n' + text_.indentAt(range.begin);
            text_.replace(range, fmt::format("{}", fmt::join(linesOf(checkedEquation(*edit.text)), newLine)));
        } else {
            text_.removeStatement(range);
        }
    }

    void operator()(const edit::AddNote& edit) { annotateOwner(addNote(text_, owner(), edit)); }
    void operator()(const edit::SetNote& edit) { annotateOwner(reviseNote(text_, owner(), edit)); }
    void operator()(const edit::SetBorder& edit) { annotateOwner(settingsForBorder(edit.border)); }

    void operator()(const edit::SetValue& edit) {
        const std::optional<std::string> value = edit.value ? std::optional(checkedValue(*edit.value)) : std::nullopt;
        const auto own = std::ranges::find(owner().components, edit.path.front(), &Component::name);
        if (own == owner().components.end()) {
            const Superclass& superclass = elementAt(owner().superclasses, edit.superclass);
            reviseModifier(text_, superclass.modifier, text_.afterList("[", superclass.type.range.end),
                           {{edit.path, value}});
            return;
        }
        const ExpressionPtr parsed = value ? parseExpression({*value}) : nullptr;
        const bool isScalar =
            parsed && (literalNumber(*parsed) || parsed->as<BooleanLiteral>() || parsed->as<StringLiteral>());
        reviseModifier(text_, own->modifier, text_.afterList("[", own->nameRange.end),
                       {{{edit.path.begin() + 1, edit.path.end()}, value, isScalar && !own->dimensions.empty()}});
    }

    void operator()(const edit::SetDoc& edit) {
        const Component* component = edit.component.empty() ? nullptr : &componentIn(owner(), edit.component);
        if (edit.doc == (component != nullptr ? component->doc : owner().doc)) {
            return;
        }
        const SourceRange old =
            component == nullptr ? descriptionOf(owner())
                                 : text_.descriptionAfter(std::max(
                                       {text_.afterList("[", component->nameRange.end), component->modifier.range.end,
                                        component->condition ? component->condition->range.end : 0}));
        if (edit.doc.empty()) {
            text_.removeTokens(text_.tokenBefore(old.begin).end, old.end);
        } else {
            text_.replace(old, (old.begin == old.end ? " " : "") + stringText(edit.doc));
        }
    }

    void operator()(const edit::SetIcon& edit) {
        annotateOwner({{{Name(iconKey)}, edit.icon.empty() ? std::nullopt : std::optional(stringText(edit.icon))}});
    }

    void operator()(const edit::SetExperiment& edit) {
        annotateOwner(settingsFor(edit.experiment, owner().annotation));
    }

    /// Charts and used files. The store turns renamings into respellings.
    template <typename Other>
    void operator()(const Other& /*edit*/) {
        throw Error(Place(document_.source->path()), "a Modelica file has no charts, and uses no other files");
    }

private:
    const Class& owner() const { return classIn(document_, owner_); }
    std::string innerIndent() const { return text_.indentAt(owner().range.begin) + indentStep; }

    /// Modelica has no way to say "on the border" but by the place itself.
    Placement spelledOut(Placement placement) const {
        if (!placement.at && placement.side) {
            placement.at =
                pointOn(owner().border.value_or(standardBorder), *placement.side, placement.position.value_or(0.5));
        }
        return placement;
    }

    const Class& bodyOwner() const {
        if (!hasBody(owner())) {
            throw Error(owner().nameRange, "a class of the short form holds nothing of its own");
        }
        return owner();
    }

    /// The components that are declared together with this one.
    std::span<const Component> clauseOf(const Component& component) const {
        return std::ranges::equal_range(owner().components, component.type.range.begin, {},
                                        [](const Component& each) { return each.type.range.begin; });
    }

    static std::optional<SourceRange> publicRange(const ClassPtr& each) { return publicRange(*each); }
    static std::optional<SourceRange> publicRange(const Superclass& each) {
        const bool isInHeading = each.range.begin == each.type.range.begin;
        return each.isProtected || isInHeading ? std::nullopt : std::optional(each.range);
    }
    template <typename Element>
    static std::optional<SourceRange> publicRange(const Element& each) {
        return each.prefixes.isProtected ? std::nullopt : std::optional(each.range);
    }

    template <typename Element>
    static std::optional<SourceRange> lastPublic(const std::vector<Element>& elements) {
        const auto last = std::find_if(elements.rbegin(), elements.rend(),
                                       [](const Element& each) { return publicRange(each).has_value(); });
        return last != elements.rend() ? publicRange(*last) : std::nullopt;
    }

    SourceRange descriptionOf(const Class& definition) const {
        if (hasBody(definition)) {
            return text_.descriptionAfter(text_.afterList("(", definition.nameRange.end));
        }
        const std::uint32_t first = text_.tokenAfter(text_.tokenAfter(definition.nameRange.end).end).end;
        return text_.descriptionAfter(definition.form == ClassForm::Short ? definition.superclasses.front().range.end
                                                                          : text_.afterList("(", first));
    }

    /// Where the sections end: at the annotation, or at `end`.
    std::uint32_t tailOf(const Class& definition) const {
        const SourceRange closing = closingName(text_, definition);
        const SourceRange annotation = definition.annotation.range;
        const bool isAnnotated = annotation.file != nullptr && annotation.begin < closing.begin;
        return text_.tokenBefore(isAnnotated ? annotation.begin : closing.begin).begin;
    }

    /// After that element, or first in the class.
    void addElement(std::optional<SourceRange> after, const std::vector<std::string>& lines) {
        const Class& definition = bodyOwner();
        text_.insertLines(after ? text_.nextOf(";", after->end).end : descriptionOf(definition).end, innerIndent(),
                          lines);
    }

    void addEquations(std::vector<std::string> lines) {
        const Class& definition = bodyOwner();
        if (!definition.equations.empty()) {
            const SourceRange last = definition.equations.back().range;
            text_.insertLines(text_.nextOf(";", last.end).end, innerIndent(), lines);
            return;
        }
        std::ranges::for_each(lines, [](std::string& line) { line.insert(0, indentStep); });
        const SourceRange last = text_.tokenBefore(tailOf(definition));
        if (last.text() != "equation" || text_.tokenBefore(last.begin).text() == "initial") {
            lines.insert(lines.begin(), "equation");
        }
        text_.insertLines(last.end, text_.indentAt(definition.range.begin), lines);
    }

    void annotate(const Modifier& annotation, std::uint32_t place, const Settings& settings) {
        if (annotation.range.file == nullptr) {
            text_.insert(place, annotationClause(settings));
        } else {
            reviseModifier(text_, annotation, text_.tokenBefore(annotation.range.begin).end, settings);
        }
    }

    void annotateOwner(const Settings& settings) {
        const Class& definition = owner();
        if (definition.annotation.range.file != nullptr || !hasBody(definition)) {
            annotate(definition.annotation, definition.range.end, settings);
        } else if (const std::string arguments = argumentsText(settings); !arguments.empty()) {
            text_.insertLines(text_.tokenBefore(tailOf(definition)).end, innerIndent(),
                              {"annotation" + arguments + ';'});
        }
    }

    const Document& document_;
    TokenEditor& text_;
    const NamePath& owner_;
};

const Class* classNamedAt(const std::vector<ClassPtr>& classes, SourceRange name) {
    for (const ClassPtr& each : classes) {
        if (each->range.begin <= name.begin && name.end <= each->range.end) {
            return each->nameRange == name ? each.get() : classNamedAt(each->classes, name);
        }
    }
    return nullptr;
}

} // namespace

TextChanges changesFor(const Document& document, std::span<const Edit> edits) {
    TokenEditor text(*document.source);
    for (const Edit& edit : edits) {
        std::visit(Editor(document, text, ownerOf(edit)), edit);
    }
    return text.takeChanges();
}

TextChanges respell(const Document& document, std::span<const Respelling> names) {
    TokenEditor text(*document.source);
    for (const Respelling& each : names) {
        const std::string spelt = nameText({&each.name, 1});
        text.replace(each.range, spelt);
        const Class* named = each.isDeclaration ? classNamedAt(document.classes, each.range) : nullptr;
        if (named != nullptr && hasBody(*named)) {
            text.replace(closingName(text, *named), spelt);
        }
    }
    return text.takeChanges();
}

} // namespace weir::notation::modelica

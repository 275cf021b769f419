#include "core/notation/modelica/class_text.h"

#include "core/model/expression_text.h"
#include "core/notation/modelica/clause_text.h"

#include <utility>

namespace weir::notation::modelica {
namespace {

using namespace model;

/// No text has this byte in UTF-8.
constexpr char quotingMark = '\xFF';

std::string classText(const Class& definition);

std::string extendsText(const Superclass& superclass) {
    std::string arguments;
    const auto add = [&](const std::string& argument) { arguments += (arguments.empty() ? "" : ", ") + argument; };
    for (const ElementModifier& element : superclass.modifier.elements) {
        add(argumentText(element));
    }
    for (const Name name : superclass.removedComponents) {
        add("break " + nameText({&name, 1}));
    }
    for (const Link& link : superclass.removedLinks) {
        add("break " + equationText({link}));
    }
    return "extends " + typeText(superclass.type) + (arguments.empty() ? "" : '(' + arguments + ')') +
           descriptionText({}, superclass.annotation);
}

/// What stands between the head of a long class and its `end`.
class Composition {
public:
    explicit Composition(const Class& definition) : class_(definition) {}

    std::string text() {
        for (const Import& import : class_.imports) {
            add("import " + importText(import));
        }
        addElements();
        addEquations("initial equation", class_.initialEquations);
        addAlgorithms("initial algorithm", class_.initialAlgorithms);
        addEquations("equation", class_.equations);
        addAlgorithms("algorithm", class_.algorithms);
        if (const std::optional<ExternalCall>& external = class_.external) {
            const std::string call = callText(*external);
            add("external" + descriptionText(external->language) + (call.empty() ? "" : ' ' + call) +
                descriptionText({}, external->annotation));
        }
        if (!class_.annotation.elements.empty()) {
            add(descriptionText({}, class_.annotation).substr(1));
        }
        return std::move(text_);
    }

private:
    void add(const std::string& clause) { text_ += indented(clause) + ";\n"; }

    void addElement(const std::string& clause, bool isProtected) {
        if (std::exchange(isProtected_, isProtected) != isProtected) {
            text_ += isProtected ? "protected\n" : "public\n";
        }
        add(clause);
    }

    /// Superclasses keep their places among the components, since the order of a function's arguments follows it.
    void addElements() {
        auto superclass = class_.superclasses.begin() + (class_.form == ClassForm::Extension ? 1 : 0);
        const auto addSuperclasses = [&](std::size_t position) {
            for (; superclass != class_.superclasses.end() && superclass->position <= position; ++superclass) {
                addElement(extendsText(*superclass), superclass->isProtected);
            }
        };
        addSuperclasses(0);
        for (const ClassPtr& nested : class_.classes) {
            const bool isLong = nested->form == ClassForm::Long || nested->form == ClassForm::Extension;
            text_ += isLong && !text_.empty() && !text_.ends_with("\n\n") ? "\n" : "";
            addElement(classText(*nested), nested->prefixes.isProtected);
            text_ += isLong ? "\n" : "";
        }
        for (std::size_t position = 0; position < class_.components.size(); ++position) {
            addSuperclasses(position);
            const Component& component = class_.components[position];
            addElement(declarationText(component), component.prefixes.isProtected);
        }
        addSuperclasses(SIZE_MAX);
        if (text_.ends_with("\n\n")) {
            text_.pop_back();
        }
    }

    void addEquations(const std::string& heading, const std::vector<Equation>& equations) {
        text_ += equations.empty() ? "" : heading + '\n';
        for (const Equation& equation : equations) {
            add(equationText(equation));
        }
    }

    void addAlgorithms(const std::string& heading, const std::vector<Algorithm>& algorithms) {
        for (const Algorithm& algorithm : algorithms) {
            text_ += heading + '\n';
            for (const Statement& statement : algorithm.statements) {
                add(statementText(statement));
            }
        }
    }

    const Class& class_;
    std::string text_;
    bool isProtected_ = false;
};

std::string classText(const Class& definition) {
    const std::string prefixes = prefixText(definition.prefixes);
    const std::string constraint = constraintText(definition.prefixes);
    if (definition.form != ClassForm::Long && definition.form != ClassForm::Extension) {
        return prefixes + shortClassText(definition) + descriptionText(definition.doc, definition.annotation) +
               constraint;
    }
    const std::string name = nameText({&definition.name, 1});
    const std::string head = definition.form == ClassForm::Extension
                                 ? "extends " + name + modifierText(definition.superclasses.front().modifier)
                                 : name;
    return prefixes + classPrefixText(definition) + ' ' + head + descriptionText(definition.doc) + '\n' +
           Composition(definition).text() + "end " + name + constraint;
}

} // namespace

std::string fileText(std::span<const ClassPtr> classes) {
    std::string text;
    for (const ClassPtr& definition : classes) {
        text += (text.empty() ? "" : "\n") + classText(*definition) + ";\n";
    }
    std::erase(text, quotingMark);
    return text;
}

Name alwaysQuoted(Name name) {
    return Name(name.text() + quotingMark);
}

} // namespace weir::notation::modelica

#include "core/export/classes/rewriting.h"

#include "core/model/entity.h"

#include <algorithm>
#include <utility>

namespace weir::exports {

using namespace model;

class Rewriter::Walk {
public:
    explicit Walk(Rewriter& rewriter) : rewriter_(rewriter), locals_(rewriter.locals_) {}

    void walk(Class& definition) {
        const bool isExtension = definition.form == ClassForm::Extension;
        for (Superclass& superclass : definition.superclasses) {
            isExtension&&& superclass == definition.superclasses.data() ? walk(superclass.modifier) : walk(superclass);
        }
        all(definition.prefixes, definition.dimensions, definition.components, definition.equations,
            definition.initialEquations, definition.algorithms, definition.initialAlgorithms, definition.entity,
            definition.derivativeInputs);
        for (EnumerationLiteral& literal : definition.literals) {
            walk(literal.name);
        }
        if (definition.external) {
            all(definition.external->result, definition.external->arguments);
        }
        if (definition.chart) {
            walk(definition.chart->contents);
        }
        annotation(definition.annotation);
    }

    void walk(Superclass& superclass) {
        walk(superclass.type, NameUse::Superclass);
        all(superclass.modifier, superclass.removedComponents, superclass.removedLinks);
    }

    void walk(Component& component) {
        walk(component.type, NameUse::Class);
        all(component.name, component.dimensions, component.modifier, component.condition, component.referent,
            component.prefixes, component.entity);
        annotation(component.annotation);
    }

    void walk(Modifier& modifier) {
        walk(modifier.value);
        for (ElementModifier& element : modifier.elements) {
            all(element.path, element.modifier, element.component, element.definition);
        }
    }

    void walk(Equation& equation) {
        std::visit([this](auto& node) { walk(node); }, equation.node);
        walk(equation.entity);
        annotation(equation.annotation);
    }

    void walk(Algorithm& algorithm) { walk(algorithm.statements); }

    /// An expression, or a class or a component within a modifier: what is shared is copied.
    template <typename Node>
    void walk(std::shared_ptr<const Node>& shared) {
        if (shared) {
            auto copy = std::make_shared<Node>(*shared);
            walk(*copy);
            shared = std::move(copy);
        }
    }

private:
    template <typename... Items>
    void all(Items&... items) {
        (walk(items), ...);
    }

    template <typename Item>
    void walk(std::vector<Item>& items) {
        for (Item& item : items) {
            walk(item);
        }
    }

    /// Goes through `items` while the names in `declared` hide any others.
    template <typename Declared, typename... Items>
    void within(const std::vector<Declared>& declared, Items&... items) {
        const std::size_t count = locals_.size();
        std::ranges::transform(declared, std::back_inserter(locals_), &Declared::name);
        all(items...);
        locals_.resize(count);
    }

    /// The choices of a dialog are no part of the model.
    void annotation(Modifier& modifier) {
        const bool wasInAnnotation = std::exchange(rewriter_.isInAnnotation_, true);
        std::erase_if(modifier.elements, [](const ElementModifier& each) { return each.path.front() == "choices"; });
        walk(modifier);
        rewriter_.isInAnnotation_ = wasInAnnotation;
    }

    void walk(Name& name) {
        if (rewriter_.onName_) {
            rewriter_.onName_(name);
        }
    }

    void walk(TypeName& type, NameUse use) {
        if (!type.path.empty()) {
            Reference reference = referenceTo(type.path, type.isGlobal, type.range);
            rewriter_.onReference_(reference, use);
            type = {namesOf(reference), reference.isGlobal, type.range};
        }
    }

    void walk(Reference& reference, NameUse use = NameUse::Value) {
        for (ReferencePart& part : reference.parts) {
            walk(part.subscripts);
        }
        if (reference.isGlobal || std::ranges::find(locals_, reference.parts.front().name) == locals_.end()) {
            rewriter_.onReference_(reference, use);
        }
    }

    void walk(ElementPrefixes& prefixes) {
        if (prefixes.constraint) {
            walk(prefixes.constraint->type, NameUse::Class);
            walk(prefixes.constraint->modifier);
        }
    }

    void walk(Entity& entity) {
        if (entity.isA) {
            walk(*entity.isA, NameUse::Class);
        }
        all(entity.parts, entity.equations);
    }

    void walk(Expression& expression) {
        std::visit([this](auto& node) { walk(node); }, expression.node);
    }

    void walk(Call& call) {
        // `Line(...)` and `Text(...)` in an annotation are Modelica's own, whatever classes there are.
        if (!rewriter_.isInAnnotation_ || call.function.parts.size() > 1 || !call.arguments.empty()) {
            walk(call.function, NameUse::Function);
        }
        all(call.iterators, call.namedArguments);
        within(call.iterators, call.arguments);
    }

    void walk(PartialApplication& node) {
        walk(node.function, NameUse::Function);
        walk(node.namedArguments);
    }

    void walk(ArrayConstructor& node) {
        walk(node.iterators);
        within(node.iterators, node.elements);
    }

    void walk(Unary& node) { walk(node.operand); }
    void walk(Binary& node) { all(node.left, node.right); }
    void walk(Conditional& node) { all(node.condition, node.then, node.otherwise); }
    void walk(Range& node) { all(node.first, node.step, node.last); }
    void walk(Concatenation& node) { walk(node.rows); }
    void walk(Tuple& node) { walk(node.elements); }
    void walk(Subscripted& node) { all(node.array, node.subscripts); }
    void walk(Iterator& iterator) { walk(iterator.values); }
    void walk(NamedArgument& argument) { all(argument.name, argument.value); }

    void walk(IntegerLiteral& /*node*/) {}
    void walk(RealLiteral& /*node*/) {}
    void walk(BooleanLiteral& /*node*/) {}
    void walk(StringLiteral& /*node*/) {}
    void walk(Colon& /*node*/) {}
    void walk(End& /*node*/) {}
    void walk(Break& /*node*/) {}
    void walk(Return& /*node*/) {}

    void walk(Statement& statement) {
        std::visit([this](auto& node) { walk(node); }, statement.node);
    }

    void walk(Equality& node) { all(node.left, node.right); }
    void walk(Link& node) { walk(node.ends); }
    void walk(Invocation& node) { walk(node.call); }
    void walk(Assignment& node) { all(node.target, node.value); }
    void walk(While& node) { all(node.condition, node.body); }

    template <typename Item>
    void walk(Branch<Item>& branch) {
        all(branch.condition, branch.body);
    }

    template <typename Item>
    void walk(If<Item>& node) {
        all(node.branches, node.otherwise);
    }

    template <typename Item>
    void walk(When<Item>& node) {
        walk(node.branches);
    }

    template <typename Item>
    void walk(For<Item>& node) {
        walk(node.iterators);
        within(node.iterators, node.body);
    }

    void walk(ChartContents& contents) {
        walk(contents.variables);
        const bool wasInText = std::exchange(rewriter_.isInChartText_, true);
        within(contents.steps, contents.steps, contents.transitions, contents.procedures, contents.workspaces);
        rewriter_.isInChartText_ = wasInText;
    }

    void walk(Step& step) { all(step.contents, step.arguments, step.actions); }
    void walk(Action& action) { walk(action.value); }
    void walk(ProcedureArgument& argument) { walk(argument.value); }
    void walk(Transition& transition) { walk(transition.condition); }
    void walk(Procedure& procedure) { walk(procedure.contents); }
    void walk(Workspace& workspace) { walk(workspace.contents); }

    Rewriter& rewriter_;
    NamePath& locals_;
};

void Rewriter::rewrite(Class& definition) {
    Walk(*this).walk(definition);
}

void Rewriter::rewrite(ExpressionPtr& expression) {
    Walk(*this).walk(expression);
}

Reference referenceTo(std::span<const Name> path, bool isGlobal, SourceRange range) {
    Reference reference{.isGlobal = isGlobal};
    for (const Name name : path) {
        reference.parts.push_back({.name = name, .range = range});
    }
    return reference;
}

void forEachLink(Equation& equation, const std::function<void(Link&, bool isEnclosed)>& visit) {
    const auto enter = [&](std::vector<Equation>& body) {
        for (Equation& inner : body) {
            forEachLink(inner, [&](Link& link, bool /*isEnclosed*/) { visit(link, true); });
        }
    };
    if (auto* link = std::get_if<Link>(&equation.node)) {
        visit(*link, false);
    } else if (auto* loop = std::get_if<For<Equation>>(&equation.node)) {
        enter(loop->body);
    } else if (auto* choice = std::get_if<If<Equation>>(&equation.node)) {
        for (Branch<Equation>& branch : choice->branches) {
            enter(branch.body);
        }
        enter(choice->otherwise);
    }
}

} // namespace weir::exports

#include "core/flatten/classes/class_rules.h"

#include "core/flatten/values/fault.h"

#include <unordered_map>
#include <unordered_set>

namespace weir::flatten {
namespace {

using model::ClassKind;

bool isTerminal(ClassKind kind) {
    return kind == ClassKind::Terminal || kind == ClassKind::ExpandableTerminal;
}

class RuleCheck {
public:
    RuleCheck(const model::Class& definition, Diagnostics& diagnostics)
        : class_(definition), kind_(definition.kind), diagnostics_(diagnostics) {}

    void run() {
        checkNames();
        checkSections();
        checkLiterals();
        for (const model::Component& component : class_.components) {
            checkElement(component.prefixes, component.nameRange);
            checkComponent(component);
        }
        for (const model::ClassPtr& nested : class_.classes) {
            checkElement(nested->prefixes, nested->nameRange);
            const bool isOperator =
                nested->kind == ClassKind::Operator || (nested->kind == ClassKind::Function && nested->isOperator);
            forbidIf(isOperator && !class_.isOperator && kind_ != ClassKind::Package, nested->nameRange,
                     "operators, which belong in an operator record");
            forbidIf(kind_ == ClassKind::Operator && nested->kind != ClassKind::Function, nested->nameRange,
                     "anything but functions");
        }
    }

private:
    void forbidIf(bool isBroken, SourceRange range, std::string_view what) {
        if (isBroken) {
            diagnostics_.error(range, fmt::format("the {} {} cannot have {}", describe(kind_), class_.name, what));
        }
    }

    static bool isQuoted(SourceRange name) { return name.text().starts_with('\''); }

    void checkReserved(Name name, SourceRange range) {
        // The operator 'String' has no quotes as a key of a .weir file.
        if (name == "String" && (class_.isOperator || kind_ == ClassKind::Operator)) {
            return;
        }
        if ((name == "Real" || name == "Integer" || name == "Boolean" || name == "String") && !isQuoted(range)) {
            diagnostics_.error(range, fmt::format("'{}' is a predefined type, and cannot be declared again", name));
        }
    }

    void checkNames() {
        std::unordered_map<Name, SourceRange> names;
        const auto declare = [&](Name name, SourceRange range) {
            checkReserved(name, range);
            const auto [first, isNew] = names.emplace(name, range);
            if (!isNew && isQuoted(first->second) != isQuoted(range)) {
                diagnostics_.add(
                    {Severity::Unsupported, "two names that differ only in their quotes are not supported", range});
            } else if (!isNew) {
                diagnostics_.error(range, fmt::format("'{}' is declared twice in {}", name, class_.name));
            }
        };
        checkReserved(class_.name, class_.nameRange);
        for (const model::ClassPtr& nested : class_.classes) {
            declare(nested->name, nested->nameRange);
        }
        for (const model::Component& component : class_.components) {
            declare(component.name, component.nameRange);
        }
        std::unordered_set<Name> aliases;
        for (const model::Import& import : class_.imports) {
            if (!import.alias.empty() && !aliases.insert(import.alias).second) {
                diagnostics_.error(import.range, fmt::format("'{}' is imported twice", import.alias));
            }
        }
    }

    void checkSections() {
        const bool isData = isTerminal(kind_) || kind_ == ClassKind::Record || kind_ == ClassKind::Type ||
                            kind_ == ClassKind::Package || kind_ == ClassKind::Operator;
        const bool isFunction = kind_ == ClassKind::Function;
        for (const auto* equations : {&class_.equations, &class_.initialEquations}) {
            if (!equations->empty()) {
                forbidIf(isData || isFunction, equations->front().range, "equations");
            }
        }
        if (!class_.algorithms.empty()) {
            forbidIf(isData, class_.algorithms.front().range, "an algorithm");
            forbidIf(isFunction && (class_.algorithms.size() > 1 || class_.external), class_.algorithms.back().range,
                     "more than one body");
        }
        if (!class_.initialAlgorithms.empty()) {
            forbidIf(isData || isFunction, class_.initialAlgorithms.front().range, "an initial algorithm");
        }
        if (class_.external) {
            forbidIf(!isFunction, class_.external->range, "an external call");
        }
    }

    void checkLiterals() {
        std::unordered_set<Name> names;
        for (const model::EnumerationLiteral& literal : class_.literals) {
            const Name name = literal.name;
            const bool isAttribute =
                name == "quantity" || name == "min" || name == "max" || name == "start" || name == "fixed";
            forbidIf(isAttribute, literal.range, fmt::format("a literal named as its attribute '{}'", name));
            forbidIf(!names.insert(name).second, literal.range, fmt::format("the literal '{}' twice", name));
        }
    }

    void checkElement(const model::ElementPrefixes& prefixes, SourceRange range) {
        const bool isRecordOrTerminal = isTerminal(kind_) || kind_ == ClassKind::Record;
        forbidIf(isRecordOrTerminal && prefixes.isProtected, range, "protected elements");
        forbidIf((isRecordOrTerminal || kind_ == ClassKind::Function) && (prefixes.isInner || prefixes.isOuter), range,
                 "inner or outer elements");
    }

    void checkComponent(const model::Component& component) {
        const SourceRange range = component.nameRange;
        const bool isCoupled = component.coupling != model::Coupling::Potential;
        const bool isCausal = component.causality != model::Causality::None;
        switch (kind_) {
        case ClassKind::Record:
            forbidIf(isCoupled || isCausal, range, "flow, stream, input or output variables");
            break;
        case ClassKind::Package:
            forbidIf(component.variability != model::Variability::Constant, range, "components other than constants");
            break;
        case ClassKind::Operator:
        case ClassKind::Type: forbidIf(true, range, "components"); break;
        case ClassKind::ExpandableTerminal: forbidIf(isCoupled, range, "flow or stream variables"); break;
        case ClassKind::Function:
            forbidIf(isCausal && component.prefixes.isProtected, range, "protected inputs or outputs");
            forbidIf(component.condition != nullptr, range, "conditional variables");
            break;
        default: break;
        }
        forbidIf(component.coupling == model::Coupling::Stream && !isTerminal(kind_), range, "stream variables");
    }

    const model::Class& class_;
    ClassKind kind_;
    Diagnostics& diagnostics_;
};

} // namespace

std::string_view describe(ClassKind kind) {
    switch (kind) {
    case ClassKind::Module: return "model";
    case ClassKind::Block: return "block";
    case ClassKind::Chart: return "chart";
    case ClassKind::Terminal: return "terminal";
    case ClassKind::ExpandableTerminal: return "expandable terminal";
    case ClassKind::Record: return "record";
    case ClassKind::Type: return "type";
    case ClassKind::Package: return "package";
    case ClassKind::Function: return "function";
    case ClassKind::Operator: return "operator";
    case ClassKind::Equation: return "equation";
    case ClassKind::Class: break;
    }
    return "class";
}

bool mayExtend(ClassKind kind, ClassKind superclassKind) {
    if (kind == superclassKind || superclassKind == ClassKind::Class) {
        return true;
    }
    const bool isRecord = superclassKind == ClassKind::Record;
    switch (kind) {
    case ClassKind::Class: return superclassKind != ClassKind::Function;
    case ClassKind::Chart:
    case ClassKind::Module:
        return isRecord || superclassKind == ClassKind::Block || superclassKind == ClassKind::Module ||
               superclassKind == ClassKind::Chart;
    case ClassKind::Block: return isRecord || superclassKind == ClassKind::Chart;
    case ClassKind::Terminal: return isRecord || superclassKind == ClassKind::Type;
    default: return false;
    }
}

void checkClassRules(const model::Class& definition, Diagnostics& diagnostics) {
    RuleCheck(definition, diagnostics).run();
}

} // namespace weir::flatten

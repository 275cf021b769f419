#include "core/export/modelica/mdl_classes.h"

#include "core/export/classes/gathering.h"
#include "core/flat/traversal.h"
#include "core/lowering/chart/construction.h"
#include "core/lowering/entity/lower_entity.h"
#include "core/study/translation.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

namespace weir::exports::modelica {
namespace {

using namespace model;
using flat::VariableId;
namespace build = lowering::chart;

/// A declaration, by the place of its name. That stays the same through lowering and flattening.
using Declaration = std::pair<const SourceFile*, std::uint32_t>;

Declaration declarationAt(SourceRange name) {
    return {name.file, name.begin};
}

void forEachClass(Class& definition, const std::function<void(Class&)>& change) {
    change(definition);
    for (ClassPtr& nested : definition.classes) {
        auto copy = std::make_shared<Class>(*nested);
        forEachClass(*copy, change);
        nested = std::move(copy);
    }
}

/// Names the variables of a flat model from its top, with arrays that count from 1.
class Paths {
public:
    explicit Paths(const flat::Model& model) : model_(model) {
        for (const flat::Instance& instance : model.instances) {
            note(instance.path);
        }
        for (const flat::Variable& variable : model.variables) {
            note(variable.name);
        }
    }

    ExpressionPtr of(const flat::Variable& variable) const {
        Reference reference;
        std::string_view name = variable.name;
        for (flat::InstanceId owner = variable.owner; owner; owner = model_.instances[owner].parent) {
            const std::string& path = model_.instances[owner].path;
            const std::string_view stem = stemOf(name);
            ReferencePart part{Name(stem.substr(path.empty() ? 0 : path.size() + 1))};
            const std::vector<std::int64_t> subscripts = subscriptsOf(name);
            for (std::size_t at = 0; at < subscripts.size(); ++at) {
                part.subscripts.push_back(build::integer(subscripts[at] - firsts_.at(stem)[at] + 1));
            }
            reference.parts.insert(reference.parts.begin(), std::move(part));
            name = path;
        }
        return makeExpression(std::move(reference));
    }

private:
    static std::string_view stemOf(std::string_view name) {
        return name.ends_with(']') ? name.substr(0, name.rfind('[')) : name;
    }

    static std::vector<std::int64_t> subscriptsOf(std::string_view name) {
        std::istringstream text{std::string(name.substr(stemOf(name).size()))};
        std::vector<std::int64_t> subscripts;
        char separator = 0;
        for (std::int64_t subscript = 0; text >> separator >> subscript;) {
            subscripts.push_back(subscript);
        }
        return subscripts;
    }

    void note(std::string_view name) {
        if (name.ends_with(']') && !firsts_.contains(stemOf(name))) {
            firsts_.emplace(stemOf(name), subscriptsOf(name));
        }
    }

    const flat::Model& model_;
    std::unordered_map<std::string_view, std::vector<std::int64_t>> firsts_;
};

class Lowering {
public:
    Lowering(const Bundle& bundle, const flat::Model* model) : bundle_(bundle), model_(model) {
        for (const ClassEntry* entry : bundle.entries()) {
            noteSignals(*entry);
        }
        if (model == nullptr) {
            return;
        }
        for (const VariableId id : model->variables.ids()) {
            const flat::Variable& variable = model->variables[id];
            // Only the variables of MDL have units that are not checked.
            if (!variable.isUnitChecked && variable.variability > flat::Variability::Parameter) {
                variables_.push_back(id);
                bool& areAllFixed = areAllFixed_.try_emplace(declarationAt(variable.range), true).first->second;
                areAllFixed = areAllFixed && variable.isFixed;
            }
        }
    }

    Bundle run(study::Request& request) {
        const Bundle lowered = bundle_.changed([&](const ClassEntry& entry, Class& definition) {
            if (definition.entity) {
                definition = standInFor(entry);
            }
            if (&entry == &bundle_.root() && model_ != nullptr) {
                complete(definition, request);
            }
        });
        // A class that is only inherited from, or specialised, need not stand on its own.
        Diagnostics reportedBefore;
        Bundle needed = gather(*lowered.snapshot(), lowered.root(), reportedBefore);
        for (const ClassPtr& definition : needed.document().classes) {
            if (const auto failure = failures_.find(definition->name); failure != failures_.end()) {
                throw Error(failure->second);
            }
        }
        return needed;
    }

private:
    /// The inputs and outputs of MDL that another notation links must become connectors.
    void noteSignals(const ClassEntry& entry) {
        for (const LinkMember& each :
             entry.definition->entity ? std::vector<LinkMember>() : linksOf(*bundle_.snapshot(), entry)) {
            for (const ExpressionPtr& end : each.link->ends) {
                const std::optional<Member> member = bundle_.scopes().lookup().component(entry, pathOf(*end));
                if (member && member->component->entity &&
                    (member->role == Role::Input || member->role == Role::Output)) {
                    signals_[declarationAt(member->component->nameRange)] =
                        member->role == Role::Input ? Causality::Input : Causality::Output;
                }
            }
        }
    }

    Class standInFor(const ClassEntry& entry) {
        Diagnostics found;
        const ClassPtr standIn = lowering::lowerEntity(*bundle_.snapshot(), entry, found, lowering::Target::Modelica);
        if (!standIn) {
            failures_.emplace(entry.definition->name, *std::ranges::find_if(found.all(), &Diagnostic::isError));
            return {.name = entry.definition->name};
        }
        Class definition = *standIn;
        forEachClass(definition, [&](Class& each) {
            for (Component& component : each.components) {
                const Declaration declaration = declarationAt(component.nameRange);
                if (const auto signal = signals_.find(declaration); signal != signals_.end()) {
                    component.isSignal = true;
                    component.causality = signal->second;
                }
                if (const auto fixed = areAllFixed_.find(declaration); fixed != areAllFixed_.end() && fixed->second) {
                    component.modifier.elements.push_back(
                        build::setting({Name("fixed")}, build::boolean(true), !component.dimensions.empty()));
                }
            }
        });
        return definition;
    }

    /// Gives the root an equation for each free input, and for each start that its declaration could not fix.
    void complete(Class& root, study::Request& request) const {
        flat::Model model = *model_;
        flat::Rewriter evaluate(model.expressions, [&](flat::ExpressionId id, flat::Rewriter& again) {
            const flat::ExpressionPool& pool = model.expressions;
            const flat::ExpressionId value =
                pool.op(id) == flat::Op::Variable ? model.variables[pool.variableOf(id)].value : flat::ExpressionId();
            return value ? again(value) : value;
        });
        const auto numberOf = [&](const flat::Variable& variable, flat::ExpressionId value) {
            const std::optional<double> number = value ? model.expressions.numberOf(evaluate(value)) : 0.0;
            if (!number) {
                throw Error(variable.range,
                            fmt::format("the export needs a number for the value of '{}'", variable.name),
                            Severity::Unsupported);
            }
            return build::real(*number);
        };
        const Paths paths(*model_);
        std::set<std::string> kept;
        for (const VariableId id : variables_) {
            const flat::Variable& variable = model.variables[id];
            if (variable.isFixed && !areAllFixed_.at(declarationAt(variable.range))) {
                root.initialEquations.push_back({Equality{paths.of(variable), numberOf(variable, variable.start)}});
                kept.insert(variable.name);
            }
            if (variable.role != flat::Role::FreeInput) {
                continue;
            }
            const auto own = std::ranges::find(root.components, Name(variable.name), &Component::name);
            if (own != root.components.end()) {
                const Modifier* start = own->modifier.find("start");
                own->modifier.value = start != nullptr ? start->value : build::real(0);
                own->causality = Causality::Input;
                own->isSignal = true;
            } else {
                root.equations.push_back(
                    {.node = Equality{paths.of(variable), numberOf(variable, variable.value)}, .doc = "A free input"});
                kept.insert(variable.name);
            }
        }
        for (const std::string& name : std::vector(kept.begin(), kept.end())) {
            kept.insert(withoutSubscripts(name));
        }
        std::erase_if(request.settings,
                      [&](const std::string& written) { return kept.contains(study::settingOf(written).name); });
    }

    static std::string withoutSubscripts(std::string name) {
        for (std::size_t open = name.find('['); open != std::string::npos; open = name.find('[')) {
            name.erase(open, name.find(']', open) - open + 1);
        }
        return name;
    }

    const Bundle& bundle_;
    const flat::Model* model_;
    std::vector<VariableId> variables_; ///< Those of MDL that change during a run.
    std::map<Declaration, bool> areAllFixed_;
    std::map<Declaration, Causality> signals_;
    std::unordered_map<Name, Diagnostic> failures_;
};

} // namespace

Bundle withMdlLowered(const Bundle& bundle, const flat::Model* model, study::Request& request) {
    const bool holdsMdl =
        std::ranges::any_of(bundle.entries(), [](const ClassEntry* each) { return !!each->definition->entity; });
    return holdsMdl ? Lowering(bundle, model).run(request) : bundle;
}

} // namespace weir::exports::modelica

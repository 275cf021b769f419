#include "core/export/classes/defaults.h"

#include "core/export/classes/modifications.h"
#include "core/export/classes/rewriting.h"
#include "core/flat/printing.h"
#include "core/lowering/chart/construction.h"
#include "core/model/members.h"
#include "core/notation/modelica/parser.h"
#include "core/study/input_table.h"
#include "core/study/model_choice.h"
#include "core/study/translation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::exports {
namespace {

using namespace model;
namespace build = lowering::chart;

/// `r[2].R` as `r.R` and `2`.
struct ElementName {
    explicit ElementName(std::string_view name) {
        bool isInBrackets = false;
        for (const char c : name) {
            if (c == '[' || (c == ',' && isInBrackets)) {
                subscripts.emplace_back();
            } else if (c != ']') {
                (isInBrackets ? subscripts.back() : array) += c;
            }
            isInBrackets = c == '[' || (isInBrackets && c != ']');
        }
    }

    std::string array;
    std::vector<std::string> subscripts;
};

ExpressionPtr literalOf(double value, flat::Type type) {
    return type == flat::Type::Boolean ? build::boolean(value != 0)
           : type == flat::Type::Real  ? build::real(value)
                                       : build::integer(static_cast<std::int64_t>(value));
}

/// A table over time as one expression, which halves the rows at each `if`.
class Course {
public:
    Course(const solver::InputTable& table, flat::Type type, ExpressionPtr time) : time_(std::move(time)) {
        pieces_.push_back({0, literalOf(table.values.front(), type)});
        double held = table.values.front();
        for (std::size_t row = 0; row < table.times.size(); ++row) {
            const double start = table.times[row];
            const double value = table.values[row];
            const bool isLast = row + 1 == table.times.size();
            if (!isLast && table.times[row + 1] == start) {
                continue;
            }
            const double slope = isLast || type != flat::Type::Real
                                     ? 0
                                     : (table.values[row + 1] - value) / (table.times[row + 1] - start);
            if (slope != 0) {
                const ExpressionPtr passed = build::binary(BinaryOperator::Subtract, time_, build::real(start));
                pieces_.push_back(
                    {start, build::binary(BinaryOperator::Add, build::real(value),
                                          build::binary(BinaryOperator::Multiply, build::real(slope), passed))});
            } else if (value != held) {
                pieces_.push_back({start, literalOf(value, type)});
            }
            held = slope != 0 ? NAN : value;
        }
    }

    ExpressionPtr expression() const { return choiceAmong(pieces_); }

private:
    struct Piece {
        double start = 0;
        ExpressionPtr value;
    };

    ExpressionPtr choiceAmong(std::span<const Piece> pieces) const {
        const std::size_t half = pieces.size() / 2;
        return half == 0 ? pieces.front().value
                         : build::choice(build::binary(BinaryOperator::Less, time_, build::real(pieces[half].start)),
                                         choiceAmong(pieces.first(half)), choiceAmong(pieces.subspan(half)));
    }

    ExpressionPtr time_;
    std::vector<Piece> pieces_;
};

/// Turns settings and tables, which name variables of the flat model, into modifications of the root.
class Settings {
public:
    Settings(const Bundle& bundle, const flat::Model& model) : bundle_(bundle), model_(model) {}

    void add(const flatten::Setting& given) {
        const ElementName name(given.name);
        std::string array = name.array;
        Elements elements = elementsOf(array);
        const bool isStart = elements.empty() && array.ends_with(".start");
        if (isStart) {
            array.resize(array.rfind('.'));
            elements = elementsOf(array);
        }
        if (elements.empty()) {
            throw Error({}, fmt::format("an export cannot keep the setting of '{}'", given.name),
                        Severity::Unsupported);
        }
        const flat::Variable& first = model_.variables[elements.front().id];
        const bool isInitial =
            !isStart && first.variability > flat::Variability::Parameter && first.role != flat::Role::FreeInput;
        const NamePath path = pathOf(array);
        const auto field = isStart || isInitial ? &flat::Variable::start : &flat::Variable::value;
        const bool isWhole = name.subscripts.empty();
        const auto valueOf = [&](flat::VariableId id) { return flatValue(id, field); };
        const auto isFixed = [&](flat::VariableId id) { return build::boolean(model_.variables[id].isFixed); };
        Modifications& list = isWhole ? wholes_ : elementwise_;
        list.push_back(setting(isStart || isInitial ? build::extended(path, Name("start")) : path,
                               isWhole ? spelledOut(given.value, path, first.type) : arrayOf(elements, 0, valueOf)));
        if (isInitial) {
            list.push_back(setting(build::extended(path, Name("fixed")),
                                   isWhole ? build::boolean(true) : arrayOf(elements, 0, isFixed)));
            // In a chart, `value` is another word for the start.
            list.push_back(setting(path, nullptr));
        }
    }

    void add(std::span<const solver::InputTable> tables) {
        const Name time("time");
        const bool isHidden = static_cast<bool>(bundle_.scopes().within(&bundle_.root(), time));
        const auto courseOf = [&](flat::VariableId id) {
            const auto table = std::ranges::find(tables, id, &solver::InputTable::variable);
            return table == tables.end()
                       ? flatValue(id, &flat::Variable::value)
                       : Course(*table, model_.variables[id].type, makeExpression(referenceTo({&time, 1}, isHidden)))
                             .expression();
        };
        for (const solver::InputTable& table : tables) {
            const std::string array = ElementName(model_.variables[table.variable].name).array;
            elementwise_.push_back(setting(pathOf(array), arrayOf(elementsOf(array), 0, courseOf)));
        }
    }

    /// Later ones hold over earlier ones.
    Modifications all() const {
        Modifications all = wholes_;
        all.insert(all.end(), elementwise_.begin(), elementwise_.end());
        return all;
    }

private:
    struct Element {
        flat::VariableId id;
        std::vector<std::string> subscripts;
    };
    using Elements = std::vector<Element>;

    Elements elementsOf(const std::string& array) const {
        Elements elements;
        const std::string_view head = std::string_view(array).substr(0, array.find('.'));
        for (const flat::VariableId id : model_.variables.ids()) {
            if (const std::string& whole = model_.variables[id].name; whole.starts_with(head)) {
                if (ElementName name(whole); name.array == array) {
                    elements.push_back({id, std::move(name.subscripts)});
                }
            }
        }
        return elements;
    }

    /// A name may have dots of its own, so the longest that fits is taken at each level.
    NamePath pathOf(std::string_view rest) const {
        NamePath path;
        for (const ClassEntry* holder = &bundle_.root(); !rest.empty();) {
            std::string_view name = rest;
            while (name.find('.') != std::string_view::npos && !bundle_.scopes().within(holder, Name(name))) {
                name = name.substr(0, name.rfind('.'));
            }
            holder = bundle_.scopes().within(holder, path.emplace_back(name)).type;
            rest.remove_prefix(std::min(name.size() + 1, rest.size()));
        }
        return path;
    }

    /// A setting may give 0 and 1 for a Boolean, and the bare name of an enumeration's literal.
    ExpressionPtr spelledOut(const ExpressionPtr& value, const NamePath& path, flat::Type type) const {
        if (const auto* number = value->as<IntegerLiteral>(); number != nullptr && type == flat::Type::Boolean) {
            return build::boolean(number->value != 0);
        }
        Scopes& scopes = bundle_.scopes();
        const ClassEntry* own = scopes.follow(scopes.within(&bundle_.root(), path.front()), path).back().type;
        if (const auto* word = value->as<Reference>(); word != nullptr && own != nullptr) {
            for (const ClassEntry* base : scopes.lookup().lineage(*own)) {
                const Name literal = word->parts.back().name;
                if (std::ranges::count(base->definition->literals, literal, &EnumerationLiteral::name) > 0) {
                    return makeExpression(referenceTo(build::extended(base->path(), literal), true));
                }
            }
        }
        return value;
    }

    ExpressionPtr flatValue(flat::VariableId id, flat::ExpressionId flat::Variable::*field) const {
        const flat::Variable& variable = model_.variables[id];
        const std::optional<double> number = variable.*field ? model_.expressions.numberOf(variable.*field) : 0.0;
        return number ? literalOf(*number, variable.type)
                      : notation::modelica::parseExpression({flat::print(model_, variable.*field)});
    }

    /// One element cannot be modified, so the whole array is given, with the others as they were.
    static ExpressionPtr arrayOf(std::span<const Element> elements, std::size_t depth,
                                 const std::function<ExpressionPtr(flat::VariableId)>& valueOf) {
        if (depth == elements.front().subscripts.size()) {
            return valueOf(elements.front().id);
        }
        ArrayConstructor array;
        for (auto first = elements.begin(); first != elements.end();) {
            const auto last = std::find_if(first, elements.end(), [&](const Element& each) {
                return each.subscripts[depth] != first->subscripts[depth];
            });
            array.elements.push_back(arrayOf({first, last}, depth + 1, valueOf));
            first = last;
        }
        return makeExpression(std::move(array));
    }

    const Bundle& bundle_;
    const flat::Model& model_;
    Modifications wholes_;
    Modifications elementwise_;
};

Bundle withSubclass(const Bundle& bundle, const Modifications& modifications) {
    const Class& base = *bundle.root().definition;
    Class subclass{.name = bundle.freshName(base.name.text() + "_set"),
                   .kind = base.kind,
                   .nameClash = NameClash::FirstWins,
                   .superclasses = {{.type = {bundle.root().path()}}},
                   .chart = base.chart ? std::optional(Chart()) : std::nullopt};
    for (const Modification& each : modifications) {
        overrideIn(subclass.superclasses.front().modifier, each);
    }
    std::vector<ClassPtr> classes = bundle.document().classes;
    classes.push_back(std::make_shared<const Class>(std::move(subclass)));
    const NamePath root{classes.back()->name};
    return {std::move(classes), root};
}

void modify(Scopes& scopes, const ClassEntry& entry, Class& definition, Modification modification) {
    const Name name = modification.levels.front().name;
    if (const auto own = std::ranges::find(definition.components, name, &Component::name);
        own != definition.components.end()) {
        modification.levels.erase(modification.levels.begin());
        overrideIn(own->modifier, modification);
        return;
    }
    const std::vector<const ClassEntry*> bases = scopes.lookup().superclasses(entry);
    const auto base = std::ranges::find_if(bases, [&](const ClassEntry* each) { return !!scopes.within(each, name); });
    overrideIn(definition.superclasses.at(base - bases.begin()).modifier, modification);
}

} // namespace

Bundle withSettings(const Bundle& bundle, const study::Request& request, const flat::Model* model,
                    Diagnostics& diagnostics) {
    if (request.settings.empty() && request.inputTable.empty()) {
        return bundle;
    }
    const ClassEntry& root = bundle.root();
    if (model == nullptr) {
        throw Error({}, fmt::format("{} cannot be run, so nothing can be set in it", root.fullName()), Severity::Usage);
    }
    Settings settings(bundle, *model);
    for (const std::string& written : request.settings) {
        settings.add(study::settingOf(written));
    }
    if (!request.inputTable.empty()) {
        settings.add(study::readInputTables(request.inputTable, *model, diagnostics));
    }
    const Modifications modifications = settings.all();
    const auto hasNoPlace = [&](const Modification& each) {
        return bundle.scopes().within(&root, each.levels.front().name).component == nullptr;
    };
    if (root.definition->entity || std::ranges::any_of(modifications, hasNoPlace)) {
        return withSubclass(bundle, modifications);
    }
    return bundle.changed([&](const ClassEntry& entry, Class& definition) {
        for (const Modification& each : &entry == &root ? std::span(modifications) : std::span<const Modification>()) {
            modify(bundle.scopes(), entry, definition, each);
        }
    });
}

Bundle withExperiment(const Bundle& bundle, const study::Request& request) {
    if (!study::isRunnable(*bundle.root().definition)) {
        return bundle;
    }
    Experiment experiment = request.experiment;
    bool isStated = experiment.start || experiment.stop || experiment.interval || experiment.tolerance;
    for (const ClassEntry* entry : lineageOf(*request.snapshot, *request.model)) {
        if (const std::optional<Experiment>& inherited = entry->definition->experiment) {
            isStated = true;
            for (const auto field : {&Experiment::start, &Experiment::stop, &Experiment::interval,
                                     &Experiment::tolerance, &Experiment::speed}) {
                experiment.*field = experiment.*field ? experiment.*field : (*inherited).*field;
            }
            experiment.plot = experiment.plot.empty() ? inherited->plot : experiment.plot;
        }
    }
    const auto stating = [&](bool isTheOnly) {
        return bundle.changed([&](const ClassEntry& entry, Class& definition) {
            if (&entry == &bundle.root() && (isStated || isTheOnly)) {
                definition.experiment = experiment;
            } else if (isTheOnly) {
                definition.experiment.reset();
            }
        });
    };
    Bundle result = stating(false);
    return &study::chooseModel(*result.snapshot(), &result.document()) == &result.root() ? result : stating(true);
}

} // namespace weir::exports

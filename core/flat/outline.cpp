#include "core/flat/outline.h"

#include "core/base/overloaded.h"

#include <bit>

namespace weir::flat {
namespace {

/// The finaliser of SplitMix64, in which each bit of the input can change each bit of the result.
std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
    hash = (hash + 0x9E3779B97F4A7C15ULL) ^ word;
    hash = (hash ^ (hash >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    hash = (hash ^ (hash >> 27U)) * 0x94D049BB133111EBULL;
    return hash ^ (hash >> 31U);
}

std::uint64_t payloadOf(const ExpressionPool& pool, ExpressionId id) {
    switch (pool.op(id)) {
    case Op::Number: return std::bit_cast<std::uint64_t>(*pool.numberOf(id));
    case Op::Text: return std::hash<std::string>()(pool.textOf(id));
    case Op::Variable: return pool.variableOf(id).value();
    case Op::Local: return pool.localOf(id).value();
    case Op::Call: return pool.functionOf(id).value();
    case Op::Result: return pool.outputOf(id);
    default: return 0;
    }
}

class Outlining {
public:
    explicit Outlining(const ExpressionPool& pool) : pool_(pool), hashes_(pool.size()) {
        for (const ExpressionId id : hashes_.ids()) {
            const auto kind = static_cast<std::uint64_t>(pool.op(id)) << 8U | static_cast<std::uint64_t>(pool.type(id));
            hashes_[id] = mixed(mixed(0, kind), payloadOf(pool, id));
            for (const ExpressionId operand : pool.operands(id)) {
                hashes_[id] = mixed(hashes_[id], hashes_[operand]);
            }
        }
    }

    Outline of(const Model& model) {
        addAll(model.name, model.instances, model.functions, model.equations, model.algorithms, model.initialEquations,
               model.initialAlgorithms);
        for (const VariableId id : model.variables.ids()) {
            add(id, model.variables[id]);
        }
        outline_.sources = model.sources;
        return std::move(outline_);
    }

private:
    template <typename... Items>
    void addAll(const Items&... items) {
        (add(items), ...);
    }

    template <typename Word>
        requires std::is_integral_v<Word> || std::is_enum_v<Word>
    void add(Word word) {
        outline_.fingerprint = mixed(outline_.fingerprint, static_cast<std::uint64_t>(word));
    }

    template <typename List>
        requires requires(const List& list) { list.begin(); }
    void add(const List& list) {
        add(list.size());
        for (const auto& item : list) {
            add(item);
        }
    }

    template <typename Tag>
    void add(Index<Tag> index) {
        add(index.value());
    }

    void add(ExpressionId id) { add(id ? hashes_[id] : 0); }
    void add(const std::string& text) { add(std::hash<std::string>()(text)); }
    void add(Name name) { add(std::hash<Name>()(name)); }
    void add(SourceRange range) { outline_.ranges.push_back(range); }
    void add(const Origin& origin) { addAll(origin.range, origin.instance, origin.kind, origin.name); }
    void add(const Instance& each) { addAll(each.path, each.className, each.parent, each.isTerminal, each.range); }
    void add(const Equation& each) { addAll(each.left, each.right, each.origin, each.isAssignment); }
    void add(const Algorithm& each) { addAll(each.outputs, each.locals, each.body, each.origin); }
    void add(const NativeArgument& each) { addAll(each.type, each.shape, each.first); }
    void add(const Function& each) {
        addAll(each.name, each.locals, each.inputs, each.outputs, each.body, each.isImpure, each.range);
    }

    void add(const Statement& statement) {
        addAll(statement.node.index(), statement.range);
        std::visit(Overloaded{[&](const Assign& each) { addAll(each.targets, each.values); },
                              [&](const Branch& each) { addAll(each.condition, each.then, each.otherwise); },
                              [&](const Loop& each) { addAll(each.condition, each.body); },
                              [&](const Assert& each) { addAll(each.condition, each.message, each.isWarning); },
                              [&](const Reinit& each) { addAll(each.state, each.value); },
                              [&](const Terminate& each) { add(each.message); },
                              [&](const Invoke& each) { add(each.call); },
                              [&](const CallNative& each) { addAll(each.name, each.arguments); }, [](const Break&) {},
                              [](const Return&) {}},
                   statement.node);
    }

    void add(VariableId id, const Variable& each) {
        const auto literal =
            each.variability == Variability::Parameter && each.value ? pool_.numberOf(each.value) : std::nullopt;
        if (literal) {
            outline_.values.push_back({id, *literal});
        }
        addAll(each.name, each.type, each.variability, each.role, each.stateSelect, each.isFixed, each.isFlow,
               each.isProtected, each.isStructural, literal.has_value(), literal ? ExpressionId() : each.value,
               each.start, each.nominal, each.min, each.max, each.unit, each.isUnitChecked, each.owner, each.range);
    }

    const ExpressionPool& pool_;
    IndexedVector<ExpressionId, std::uint64_t> hashes_;
    Outline outline_;
};

} // namespace

Outline outlineOf(const Model& model) {
    return Outlining(model.expressions).of(model);
}

} // namespace weir::flat

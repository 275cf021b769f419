#include "core/flatten/sharing/stage.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/sharing/differences.h"
#include "core/flatten/sharing/steps.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Of one layout. Instances whose parameters decide in yet other ways are each worked on by themselves.
constexpr std::size_t mostRecordings = 8;

/// The work on one instance and all beneath it.
struct Recording {
    const Instance* source = nullptr;
    Differences differences;
    std::size_t firstStep = 0;
    std::size_t endStep = 0;
    std::vector<Decision> decisions;
    std::vector<flat::VariableId> structural; ///< In order.
};

class StageRun {
public:
    StageRun(Translation& translation, const Stage& stage)
        : translation_(translation), stage_(stage), relocation_(translation.model.expressions) {}

    void visit(Instance& instance) {
        if (!stage_.onMember && !instance.pattern().holdsEquations) {
            return;
        }
        if (instance.layout == nullptr || !stage_.isShared || !translation_.influences.allowsSharing()) {
            workThrough(instance);
            return;
        }
        std::vector<Recording>& recordings = recordings_[instance.layout];
        if (std::ranges::any_of(recordings, [&](Recording& recording) { return replay(recording, instance); })) {
            return;
        }
        if (recordings.size() < mostRecordings) {
            recordings.push_back(record(instance));
        } else {
            workThrough(instance);
        }
    }

private:
    using MemberId = std::pair<flat::InstanceId, std::uint32_t>;

    struct SetApart {
        MemberId member;
        const Difference* difference;
    };

    void workThrough(Instance& instance) {
        if (instance.original != nullptr) {
            for (Member* member : open(translation_, instance).members) {
                growMember(translation_, *member);
            }
        }
        perform(instance, nullptr);
        for (std::size_t position = 0; stage_.onMember && position < instance.members.size(); ++position) {
            perform(instance, instance.members[position]);
        }
        for (const Member* member : instance.members) {
            for (Instance* element : member->elements) {
                visit(*element);
            }
        }
    }

    std::size_t peculiarities() const {
        const ClockTable& clocks = translation_.clocks;
        return translation_.influences.peculiarities() + clocks.ties.size() + clocks.clockVariables.size();
    }

    void perform(Instance& instance, Member* member) {
        Step step{.instance = instance.id, .begin = marksOf(translation_)};
        const std::size_t before = peculiarities();
        if (const Influences::Scope scope(translation_.influences, member); member != nullptr) {
            stage_.onMember(*member);
        } else {
            stage_.onInstance(instance);
        }
        step.end = marksOf(translation_);
        step.isPeculiar = peculiarities() != before;
        const bool isPrimitive = member != nullptr && member->isExpanded && member->isPrimitive();
        if (isPrimitive) {
            step.firstVariable = member->firstVariable;
            step.variableCount = static_cast<std::uint32_t>(elementCount(member->shape));
        }
        if (member != nullptr) {
            step.member = member->position;
            step.tookDecisions = member->tookDecisions;
        }
        if (openRecordings_ > 0 && (isPrimitive || step.isPeculiar || step.begin != step.end)) {
            steps_.push_back(step);
        }
    }

    Recording record(Instance& instance) {
        Recording recording{&instance, Differences(instance), steps_.size()};
        ++openRecordings_;
        workThrough(instance);
        --openRecordings_;
        recording.endStep = steps_.size();

        const Layout& layout = *instance.layout;
        const flat::VariableId first = instance.shift.of(layout.firstVariable);
        recording.decisions = translation_.influences.decisionsOn(first, layout.variableCount);
        for (std::size_t offset = 0; offset < layout.variableCount; ++offset) {
            if (const flat::VariableId id(first.value() + offset); translation_.model.variables[id].isStructural) {
                recording.structural.push_back(id);
            }
        }
        return recording;
    }

    /// False, with nothing added, if the recording does not serve the target.
    bool replay(Recording& recording, Instance& target) {
        const Instance& source = *recording.source;
        const std::vector<Difference>* differences = recording.differences.from(translation_, target);
        if (differences == nullptr) {
            return false;
        }
        relocation_.aim(source, target);
        const bool mayDecideOtherwise = std::ranges::any_of(
            *differences, [&](const Difference& each) { return isStructural(recording, each.path.back()); });
        if (!mayDecideOtherwise) {
            takeOverDecisions(recording);
        } else if (!decidesAlike(recording) || !translation_.influences.allowsSharing()) {
            return false;
        }
        listMembers(source, *differences);
        translation_.checkLimits(target.member->range());
        for (std::size_t index = recording.firstStep; index < recording.endStep; ++index) {
            const Step step = steps_[index];
            if (step.isPeculiar || (step.tookDecisions && mayDecideOtherwise) || !repeat(step, target)) {
                performAgain(step, target);
            }
        }
        return true;
    }

    static bool isStructural(const Recording& recording, const Part& first) {
        const Shift shift = recording.source->shift;
        const auto found = std::ranges::lower_bound(recording.structural, shift.of(first.variable()));
        return found != recording.structural.end() &&
               *found < shift.of(first.after(elementCount(first.member->shape)).variable());
    }

    Value relocated(Value leaf) {
        leaf.expression = relocation_(leaf.expression);
        return leaf;
    }

    bool decidesAlike(const Recording& recording) {
        try {
            return std::ranges::all_of(recording.decisions, [&](const Decision& decision) {
                translation_.steps = 0;
                const Value value = foldParameters(translation_, relocated(decision.leaf));
                return value.isKnownLeaf() && value.number == decision.number;
            });
        } catch (const Error&) {
            // The target is then worked on by itself, which reports the error.
            return false;
        }
    }

    /// For a target whose structural parameters are known to have the source's values.
    void takeOverDecisions(const Recording& recording) {
        for (const flat::VariableId id : recording.structural) {
            translation_.model.variables[relocation_(id)].isStructural = true;
        }
        for (std::size_t index = 0; openRecordings_ > 0 && index < recording.decisions.size(); ++index) {
            const Decision& decision = recording.decisions[index];
            translation_.influences.noteDecision(relocated(decision.leaf), decision.number);
        }
    }

    /// Of the source, the members that the differences are about.
    void listMembers(const Instance& source, const std::vector<Difference>& differences) {
        setApart_.clear();
        for (std::size_t index = 0; stage_.onMember && index < differences.size(); ++index) {
            const std::vector<Part>& path = differences[index].path;
            const flat::InstanceId owner =
                path.size() == 1 ? source.id : source.shift.of(path[path.size() - 2].instance());
            setApart_.push_back({{owner, path.back().member->position}, &differences[index]});
        }
        std::ranges::sort(setApart_, {}, &SetApart::member);
    }

    /// False, with nothing added, if the step must be worked out for the target.
    bool repeat(const Step& step, const Instance& target) {
        const std::span<const SetApart> differences =
            step.member
                ? std::ranges::equal_range(setApart_, MemberId(step.instance, *step.member), {}, &SetApart::member)
                : std::span<const SetApart>();
        std::optional<Value> value;
        if (!differences.empty()) {
            const bool arePlain =
                std::ranges::all_of(differences, [](const SetApart& each) { return each.difference->isPlainValue; });
            value = arePlain ? plainValue(step, target, *differences.front().difference) : std::nullopt;
        }
        if ((!differences.empty() && !value) || !canCopy(translation_, step, relocation_)) {
            return false;
        }
        const Step copied = copy(translation_, step, relocation_);
        for (std::size_t offset = 0; value && offset < step.variableCount; ++offset) {
            const ExpressionId expression = translation_.algebra.expressionOf(value->elements()[offset]);
            translation_.model.variables[flat::VariableId(copied.firstVariable.value() + offset)].value = expression;
        }
        if (openRecordings_ > 0) {
            steps_.push_back(copied);
        }
        return true;
    }

    /// The value of a parameter, found without giving the target members of its own. Nothing if there may be anything
    /// to say about it.
    std::optional<Value> plainValue(const Step& step, const Instance& target, const Difference& difference) {
        const Member& member = *difference.path.back().member;
        const Type type = *member.facts().primitive;
        const std::size_t before = peculiarities();
        std::optional<Value> value;
        try {
            translation_.steps = 0;
            value = valueFromOutside(translation_, target, difference);
        } catch (const Error&) {
            return std::nullopt;
        }
        if (!value || peculiarities() != before || value->shape() != member.shape || !converts(value->type, type) ||
            variabilityOf(*value) > Variability::Parameter) {
            return std::nullopt;
        }
        for (std::size_t offset = 0; offset < step.variableCount; ++offset) {
            const flat::Variable& source =
                translation_.model.variables[flat::VariableId(step.firstVariable.value() + offset)];
            const Value& leaf = value->elements()[offset];
            const auto passes = [&](ExpressionId bound, double sign) {
                const auto number = bound ? translation_.model.expressions.numberOf(bound) : std::nullopt;
                return number && leaf.isKnownLeaf() && sign * leaf.number > sign * *number;
            };
            if (!source.isFixed || passes(source.min, -1) || passes(source.max, 1)) {
                return std::nullopt;
            }
        }
        return converted(*value, type);
    }

    void performAgain(const Step& step, const Instance& target) {
        Instance* instance = nullptr;
        translation_.attempt(target, [&] { instance = &instanceAt(translation_, relocation_(step.instance)); });
        if (instance == nullptr) {
            return;
        }
        Member* member = step.member ? instance->members[*step.member] : nullptr;
        if (member != nullptr) {
            growMember(translation_, *member);
        }
        perform(*instance, member);
    }

    Translation& translation_;
    const Stage& stage_;
    Relocation relocation_;
    std::unordered_map<const Layout*, std::vector<Recording>> recordings_;
    std::vector<Step> steps_;
    int openRecordings_ = 0;
    std::vector<SetApart> setApart_;
};

} // namespace

void runStage(Translation& translation, const Stage& stage) {
    StageRun(translation, stage).visit(*translation.tree.root);
}

} // namespace weir::flatten

#include "core/flatten/sharing/stage.h"

#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/clocks/clock_table.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/sharing/differences.h"
#include "core/flatten/sharing/steps.h"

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
        const std::vector<MemberPath>* paths = recording.differences.from(translation_, target);
        if (paths == nullptr) {
            return false;
        }
        relocation_.aim(source, target);
        const bool mayDecideOtherwise =
            std::ranges::any_of(*paths, [&](const MemberPath& path) { return isStructural(recording, path.back()); });
        if (!mayDecideOtherwise) {
            takeOverDecisions(recording);
        } else if (!decidesAlike(recording) || !translation_.influences.allowsSharing()) {
            return false;
        }
        listMembers(source, *paths);
        translation_.checkLimits(target.member->range());
        for (std::size_t index = recording.firstStep; index < recording.endStep; ++index) {
            const Step step = steps_[index];
            if (step.isPeculiar || (step.tookDecisions && mayDecideOtherwise) || isSetApart(step) ||
                !canCopy(translation_, step, relocation_)) {
                performAgain(step, target);
            } else if (const Step copied = copy(translation_, step, relocation_); openRecordings_ > 0) {
                steps_.push_back(copied);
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

    /// Of the source, the members that the paths lead to.
    void listMembers(const Instance& source, const std::vector<MemberPath>& paths) {
        setApart_.clear();
        for (std::size_t index = 0; stage_.onMember && index < paths.size(); ++index) {
            const MemberPath& path = paths[index];
            setApart_.emplace_back(path.size() == 1 ? source.id : source.shift.of(path[path.size() - 2].instance()),
                                   path.back().member->position);
        }
        std::sort(setApart_.begin(), setApart_.end());
    }

    bool isSetApart(const Step& step) const {
        return step.member &&
               std::binary_search(setApart_.begin(), setApart_.end(), MemberId(step.instance, *step.member));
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
    std::vector<MemberId> setApart_;
};

} // namespace

void runStage(Translation& translation, const Stage& stage) {
    StageRun(translation, stage).visit(*translation.tree.root);
}

} // namespace weir::flatten

// The rules that an MDL definition must keep (the ProMoT manual, 3, 5.1.3, 6.1 and 6.3). Those of links are in
// `relations.h`.
#pragma once

#include "core/lowering/entity/binder.h"

namespace weir::lowering::entity {

class Rules {
public:
    /// It admits no more than `mostParts`, since slots that specialise their classes may double with each level.
    Rules(model::EntityTree& tree, Findings& findings, std::size_t mostParts)
        : tree_(tree), findings_(findings), mostParts_(mostParts) {}

    /// Its classes, its specialisation of what it inherits, and its properties. False if it is too wrong to go on.
    bool admit(const Part& part);

    /// Each of these throws at the first breach.
    static void checkValue(const Part& variable, const model::Stated& value);
    void checkDependencies(const Part& variable, std::string_view attribute, const Dependencies& dependencies);
    void checkWeakPart(const Part& weak, const Part& target);

    /// Of all help variables whose dependencies have been checked since the last call.
    void checkHelpVariables();

private:
    bool admitClass(const model::ClassEntry& entry);
    void checkSuperclass(const model::ClassEntry& entry, std::size_t position);
    static void checkContainment(const Part& part);
    static void checkProperties(const Part& part);

    model::EntityTree& tree_;
    Findings& findings_;
    std::size_t mostParts_;
    std::unordered_map<const model::ClassEntry*, bool> admitted_;
    std::size_t partCount_ = 0;
    std::vector<const Part*> helpVariables_;
    std::unordered_map<const Part*, std::vector<Dependencies::Use>> helpNeeds_;
};

} // namespace weir::lowering::entity

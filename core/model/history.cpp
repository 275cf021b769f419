#include "core/model/history.h"

#include <algorithm>

namespace weir::model {

void History::record(Step step) {
    redo_.clear();
    caret_.reset();
    if (groupHasStep_) {
        joinLast(step);
        return;
    }
    if (openGroups_ > 0) {
        step.label = groupLabel_;
        groupHasStep_ = true;
    }
    undo_.push_back(std::move(step));
}

void History::recordTyping(const TextChange& typed, TextChanges inverse) {
    Step step{"Typing", std::move(inverse)};
    if (caret_ == typed.begin || caret_ == typed.end) {
        joinLast(step);
    } else {
        record(std::move(step));
    }
    caret_ = static_cast<std::uint32_t>(typed.begin + typed.text.size());
    if (typed.text.find_first_of("\r\n") != std::string::npos) {
        caret_.reset();
    }
}

void History::joinLast(const Step& step) {
    Step& last = undo_.back();
    last.changes.insert(last.changes.begin(), step.changes.begin(), step.changes.end());
    last.isLayoutOnly = last.isLayoutOnly && step.isLayoutOnly;
    last.bond = std::max(last.bond, step.bond);
}

void History::beginGroup(const std::string& label) {
    if (openGroups_++ == 0) {
        groupLabel_ = label;
        caret_.reset();
    }
}

void History::endGroup() {
    if (openGroups_ == 0) {
        return;
    }
    if (--openGroups_ == 0) {
        groupHasStep_ = false;
        caret_.reset();
    }
}

std::optional<std::string> History::nextLabel(Direction direction) const {
    const std::vector<Step>& steps = direction == Direction::Undo ? undo_ : redo_;
    return steps.empty() ? std::nullopt : std::optional(steps.back().label);
}

std::size_t History::nextBond(Direction direction) const {
    const std::vector<Step>& steps = direction == Direction::Undo ? undo_ : redo_;
    return steps.empty() ? 0 : steps.back().bond;
}

bool History::holds(Direction direction, std::size_t bond) const {
    return std::ranges::count(direction == Direction::Undo ? undo_ : redo_, bond, &Step::bond) > 0;
}

History::Step History::travel(Direction direction, std::string& text) {
    std::vector<Step>& from = direction == Direction::Undo ? undo_ : redo_;
    std::vector<Step>& to = direction == Direction::Undo ? redo_ : undo_;
    Step step = std::move(from.back());
    from.pop_back();
    to.push_back({step.label, applyChanges(step.changes, text), step.isLayoutOnly, step.bond});
    caret_.reset();
    groupHasStep_ = false;
    return step;
}

} // namespace weir::model

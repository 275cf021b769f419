#include "gui/run/switchboard.h"

namespace weir::gui {

std::optional<study::LiveValue> Switchboard::Input::value() const {
    return forced ? forced : isDown || hasUnseenPress ? std::optional<study::LiveValue>(1.0) : supplied;
}

Switchboard::Input& Switchboard::change(const std::string& input) {
    changed_.insert(input);
    return inputs_[input];
}

void Switchboard::supply(const std::string& input, study::LiveValue value) {
    const std::scoped_lock lock(mutex_);
    change(input).supplied = std::move(value);
}

void Switchboard::force(const std::string& input, study::LiveValue value) {
    const std::scoped_lock lock(mutex_);
    change(input).forced = std::move(value);
}

void Switchboard::release(const std::string& input) {
    const std::scoped_lock lock(mutex_);
    Input& state = change(input);
    (state.forced ? state.forced : state.supplied).reset();
}

void Switchboard::releaseForced() {
    const std::scoped_lock lock(mutex_);
    for (auto& [input, state] : inputs_) {
        state.forced.reset();
        changed_.insert(input);
    }
}

void Switchboard::press(const std::string& input, bool isDown) {
    const std::scoped_lock lock(mutex_);
    Input& state = change(input);
    state.isDown = isDown;
    state.hasUnseenPress |= isDown;
}

void Switchboard::clear() {
    const std::scoped_lock lock(mutex_);
    inputs_.clear();
    changed_.clear();
}

std::optional<study::LiveValue> Switchboard::valueOf(const std::string& input) const {
    const std::scoped_lock lock(mutex_);
    const auto found = inputs_.find(input);
    return found != inputs_.end() ? found->second.value() : std::nullopt;
}

bool Switchboard::isForced(const std::string& input) const {
    const std::scoped_lock lock(mutex_);
    const auto found = inputs_.find(input);
    return found != inputs_.end() && found->second.forced;
}

std::vector<study::InputChange> Switchboard::takeChanges() {
    const std::scoped_lock lock(mutex_);
    std::vector<study::InputChange> changes;
    changes.reserve(changed_.size());
    for (const std::string& input : std::exchange(changed_, {})) {
        Input& state = inputs_[input];
        changes.push_back({input, state.value()});
        if (std::exchange(state.hasUnseenPress, false)) {
            changed_.insert(input);
        }
    }
    return changes;
}

} // namespace weir::gui

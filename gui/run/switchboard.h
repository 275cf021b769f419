// What the user and the sockets have given to the inputs of a run's charts. The window writes it, and the run's thread
// takes the changes before each scan.
#pragma once

#include "core/study/console.h"

#include <mutex>
#include <set>

namespace weir::gui {

class Switchboard {
public:
    /// From a switch, a slider or a socket.
    void supply(const std::string& input, study::LiveValue value);
    /// It holds whatever is supplied meanwhile.
    void force(const std::string& input, study::LiveValue value);
    /// Ends the forcing, or without any gives the input back to the model.
    void release(const std::string& input);
    void releaseForced();
    /// However briefly a button is down, one scan sees it.
    void press(const std::string& input, bool isDown);
    void clear();

    /// What the next scan will read, unless that is left to the model.
    std::optional<study::LiveValue> valueOf(const std::string& input) const;
    bool isForced(const std::string& input) const;

    std::vector<study::InputChange> takeChanges();

private:
    struct Input {
        std::optional<study::LiveValue> supplied;
        std::optional<study::LiveValue> forced;
        bool isDown = false;
        bool hasUnseenPress = false;

        std::optional<study::LiveValue> value() const;
    };

    Input& change(const std::string& input);

    mutable std::mutex mutex_;
    std::unordered_map<std::string, Input> inputs_;
    std::set<std::string> changed_;
};

} // namespace weir::gui

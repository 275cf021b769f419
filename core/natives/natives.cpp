#include "core/natives/natives.h"

#include "core/natives/call.h"

namespace weir::natives {

const Native* find(std::string_view name) {
    static const Registry registry = [] {
        Registry all;
        for (const auto add : {addStrings, addStreams, addTables, addRandomNumbers, addFourierTransform, addLapack}) {
            add(all);
        }
        return all;
    }();
    const auto found = registry.find(name);
    return found != registry.end() ? &found->second : nullptr;
}

} // namespace weir::natives

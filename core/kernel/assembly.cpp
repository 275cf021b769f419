#include "core/kernel/assembly.h"

#include "core/analysis/ranges.h"
#include "core/base/limits.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace weir::kernel {

Assembly::Assembly(analysis::SystemPtr system)
    : program_{.system = std::move(system)}, constants_(dae()), isRead_(dae().facts.size(), false) {
    allocate(dae().facts.size());
    program_.time = allocate();
}

void Assembly::layOut(std::span<const VariableId> first) {
    constexpr Register unplaced = std::numeric_limits<Register>::max();
    program_.registerOf.resize(dae().facts.size(), unplaced);
    Register next = 0;
    const auto place = [&](VariableId id) {
        if (program_.registerOf[id] == unplaced) {
            program_.registerOf[id] = next++;
        }
    };
    std::for_each(first.begin(), first.end(), place);
    for (const VariableId id : dae().facts.ids()) {
        place(id);
    }
}

Register Assembly::allocate(std::size_t count) {
    const auto first = static_cast<Register>(program_.registers.size());
    program_.registers.resize(first + count);
    return first;
}

Register Assembly::number(double value) {
    const auto [entry, isNew] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(value));
    if (isNew) {
        entry->second = allocate();
        program_.registers.back() = value;
    }
    return entry->second;
}

Register Assembly::text(const std::string& value) {
    const auto [entry, isNew] = texts_.try_emplace(value);
    if (isNew) {
        entry->second = allocate();
        program_.texts.emplace_back(entry->second, value);
    }
    return entry->second;
}

Register Assembly::read(VariableId id) {
    isRead_[id] = true;
    return registerOf(id);
}

std::uint32_t Assembly::function(flat::FunctionId id) {
    const auto [entry, isNew] = functions_.try_emplace(id, static_cast<std::uint32_t>(program_.functions.size()));
    if (isNew) {
        program_.functions.push_back({id});
    }
    return entry->second;
}

std::uint32_t Assembly::list(std::span<const std::uint32_t> items) {
    const auto position = static_cast<std::uint32_t>(program_.lists.size());
    program_.lists.insert(program_.lists.end(), items.begin(), items.end());
    instructionCount_ += items.size() / 4;
    return position;
}

Range Assembly::rangeOf(VariableId id) {
    const auto [nominal, min, max] = analysis::rangeOf(dae().model.variables[id], constants_);
    return {nominal, min, max};
}

void Assembly::countInstruction(const flat::Origin& origin) {
    if (++instructionCount_ > limits::programSize) {
        throw Error(origin.range, fmt::format("the equations take more than {} instructions, which is the limit",
                                              limits::programSize));
    }
}

} // namespace weir::kernel

// A program under construction: gives out registers, and keeps track of the parameters and functions in use.
#pragma once

#include "core/analysis/evaluation.h"
#include "core/kernel/program.h"

namespace weir::kernel {

class Assembly {
public:
    explicit Assembly(analysis::SystemPtr system);

    /// Before any variable has a register: these get the first ones, in this order. Repetitions are skipped.
    void layOut(std::span<const VariableId> first);

    Program& program() { return program_; }
    const analysis::Dae& dae() const { return program_.system->dae; }
    analysis::Constants& constants() { return constants_; }

    /// The first of `count` registers in a row.
    Register allocate(std::size_t count = 1);
    Register number(double value);
    Register text(const std::string& value);
    Register registerOf(VariableId id) const { return program_.registerOf[id]; }
    /// Notes that its value is needed, if it is a parameter.
    Register read(VariableId id);
    bool isRead(VariableId id) const { return isRead_[id]; }
    /// Its number in `Program::functions`, where a new one waits to be compiled.
    std::uint32_t function(flat::FunctionId id);
    std::uint32_t list(std::span<const std::uint32_t> items);
    Range rangeOf(VariableId id);

    /// Throws `Error` once the program is past its limit.
    void countInstruction(const flat::Origin& origin);

private:
    Program program_;
    analysis::Constants constants_;
    IndexedVector<VariableId, bool> isRead_;
    std::unordered_map<std::uint64_t, Register> numbers_;
    std::unordered_map<std::string, Register> texts_;
    std::unordered_map<flat::FunctionId, std::uint32_t> functions_;
    std::size_t instructionCount_ = 0;
};

} // namespace weir::kernel

// Executable memory, and the two translations that fill it.
#pragma once

#include "core/kernel/native/native_code.h"

#include <asmjit/x86.h>

namespace weir::kernel {

/// The code in it lasts as long as it does.
class CodeSpace : public asmjit::JitRuntime {};

/// One function while it is being written.
class Draft : private asmjit::ErrorHandler {
public:
    explicit Draft(CodeSpace& space) : space_(space) {
        holder.init(space.environment());
        holder.setErrorHandler(this);
    }

    /// Null if anything has gone wrong.
    template <typename Function>
    Function install() {
        Function function = nullptr;
        return isSound_ && space_.add(&function, &holder) == asmjit::kErrorOk ? function : nullptr;
    }

    asmjit::CodeHolder holder;

private:
    void handleError(asmjit::Error /*error*/, const char* /*message*/, asmjit::BaseEmitter* /*origin*/) override {
        isSound_ = false;
    }

    CodeSpace& space_;
    bool isSound_ = true;
};

/// Nothing if the system refuses executable memory.
std::optional<ScalarCode> translateRoutine(CodeSpace& space, const Routine& routine);

/// With AVX2. Null also if the body holds more than arithmetic and choices.
VectorCode translateSweep(CodeSpace& space, const Sweep& sweep, const Routine& body);

} // namespace weir::kernel

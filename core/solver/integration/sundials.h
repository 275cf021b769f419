// Owning handles for the objects of SUNDIALS, and its serial vector with vectorised operations.
#pragma once

#include <nvector/nvector_serial.h>

#include <memory>
#include <span>

namespace weir::solver {

template <auto release>
struct Releaser {
    void operator()(auto* handle) const {
        if constexpr (requires { release(&handle); }) {
            release(&handle);
        } else {
            release(handle);
        }
    }
};

template <typename Handle, auto release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<release>>;

template <typename Handle>
Handle required(Handle handle) {
    if (handle == nullptr) {
        throw std::bad_alloc();
    }
    return handle;
}

using Vector = Owned<N_Vector, N_VDestroy>;

inline std::span<double> valuesOf(N_Vector vector) {
    return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

/// It uses these values in place. Its clones have their own, and the same operations.
Vector vectorOver(std::span<double> values, SUNContext context);

} // namespace weir::solver

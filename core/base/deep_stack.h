// Room for the recursion that the limits allow, whatever stack the calling thread has.
#pragma once

#include <functional>

namespace weir {

/// Runs `work` on a thread with a large stack, waits for it, and passes on what it throws.
void runOnDeepStack(const std::function<void()>& work);

} // namespace weir

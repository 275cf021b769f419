#include "core/base/deep_stack.h"

#include <pthread.h>

#include <exception>
#include <system_error>

namespace weir {

void runOnDeepStack(const std::function<void()>& work) {
    // Address space only: pages are taken as the stack reaches them.
    constexpr std::size_t stackSize = std::size_t{1} << 30U;
    struct Job {
        const std::function<void()>& work;
        std::exception_ptr thrown;
    } job{work, nullptr};
    const auto entry = [](void* argument) -> void* {
        auto& running = *static_cast<Job*>(argument);
        try {
            running.work();
        } catch (...) {
            running.thrown = std::current_exception();
        }
        return nullptr;
    };

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stackSize);
    pthread_t thread{};
    const int failure = pthread_create(&thread, &attributes, entry, &job);
    pthread_attr_destroy(&attributes);
    if (failure != 0) {
        throw std::system_error(failure, std::generic_category(), "cannot start a thread");
    }
    pthread_join(thread, nullptr);
    if (job.thrown) {
        std::rethrow_exception(job.thrown);
    }
}

} // namespace weir

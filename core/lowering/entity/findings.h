// What is found wrong with MDL classes, set apart from what they only lack.
#pragma once

#include "core/base/diagnostic.h"

#include <functional>

namespace weir::lowering::entity {

/// The class cannot run as it stands, but a subclass or a container may supply what is missing.
class Incomplete : public Error {
public:
    using Error::Error;
};

struct Findings {
    Diagnostics all;
    Diagnostics breaches; ///< The errors that no subclass or container can mend.

    void add(const Diagnostic& diagnostic) {
        all.add(diagnostic);
        if (diagnostic.isError()) {
            breaches.add(diagnostic);
        }
    }

    /// Records the error that `work` throws, if it does.
    void attempt(const std::function<void()>& work) {
        try {
            work();
        } catch (const Incomplete& gap) {
            all.add(gap.diagnostic());
        } catch (const Error& error) {
            add(error.diagnostic());
        }
    }
};

} // namespace weir::lowering::entity

// The translation of the last run, kept so that a model with other parameter values can be run without a new one.
#pragma once

#include "core/flat/outline.h"
#include "core/kernel/compile.h"

#include <mutex>

namespace weir::study {

/// The places in an earlier text of a model, and where each of them is now.
class Displacement {
public:
    Displacement() = default;
    /// The outlines have one fingerprint.
    Displacement(std::shared_ptr<const flat::Outline> earlier, std::shared_ptr<const flat::Outline> present)
        : earlier_(std::move(earlier)), present_(std::move(present)) {}

    Diagnostic applyTo(Diagnostic diagnostic) const;

private:
    void move(Place& place) const;

    std::shared_ptr<const flat::Outline> earlier_;
    std::shared_ptr<const flat::Outline> present_;
};

/// Any thread may use it.
class LastTranslation {
public:
    struct Kept {
        std::shared_ptr<const flat::Outline> outline;
        std::vector<flat::VariableId> columns;
        analysis::SystemPtr system;
        kernel::ProgramPtr program;
        std::vector<Diagnostic> warnings; ///< Of the stages after flattening.
    };

    /// A kept translation, and what makes it one of the present model.
    struct Match {
        std::shared_ptr<const Kept> kept;
        std::vector<flat::ParameterValue> changes;
        Displacement displacement;
    };

    void keep(Kept kept);
    /// Nothing unless the model differs only in values for which the kept system holds.
    std::optional<Match> match(const std::shared_ptr<const flat::Outline>& outline) const;

private:
    mutable std::mutex mutex_;
    std::shared_ptr<const Kept> kept_;
};

} // namespace weir::study

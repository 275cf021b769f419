// Every fault that is known at present, each leading to its place.
#pragma once

#include "core/base/diagnostic.h"
#include "gui/session/location.h"
#include "gui/style/hinted_tree.h"

#include <array>

namespace weir::gui {

class ProblemList : public HintedTree {
    Q_OBJECT

public:
    /// Each origin's problems replace only its own earlier ones.
    enum class Origin { File, Check, Run };

    ProblemList();

    /// Components are named from `model`.
    void report(Origin origin, const Location& model, std::vector<Diagnostic> diagnostics);
    /// Forgets what a check or a run found in any other model.
    void keepTo(const Location& model);
    const Location& checkedModel() const { return model_; }
    const std::vector<Diagnostic>& problems() const { return all_; }

signals:
    void changed();
    /// `prefersDiagram` if it was the component that was clicked.
    void chosen(const weir::Diagnostic& problem, bool prefersDiagram);

private:
    void refill();

    Location model_;
    std::array<std::vector<Diagnostic>, 3> byOrigin_;
    std::vector<Diagnostic> all_;
};

} // namespace weir::gui

// Something that the user does with the mouse on a flowsheet, from pressing the button to letting it go.
#pragma once

#include "core/model/edit.h"

#include <QPointF>

namespace weir::gui {

/// Shows itself on the scene for as long as it exists.
class Gesture {
public:
    struct Outcome {
        std::vector<model::Edit> edits;
        std::string label; ///< Empty to name the step after its first edit.
    };

    virtual ~Gesture() = default;

    virtual void moveTo(QPointF pointer) = 0;
    /// What letting go here asks for, if anything.
    virtual Outcome finish(Qt::KeyboardModifiers modifiers) = 0;
};

} // namespace weir::gui

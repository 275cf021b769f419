// The text of one class, to be read beneath the browser's tree without opening the class.
#pragma once

#include "core/model/class.h"
#include "gui/source/code_editor.h"

namespace weir::gui {

class QuickSource : public CodeEditor {
public:
    QuickSource();

    /// Of a long class, the beginning. Null shows nothing.
    void display(const model::Class* definition);
};

} // namespace weir::gui

// One class of MDL, as read and as written: what its editors have in common.
#pragma once

#include "core/model/edit.h"
#include "core/model/entity.h"
#include "core/notation/mdl/form_editor.h"

namespace weir::notation::mdl {

class WrittenClass {
public:
    WrittenClass(const model::Class& definition, const Form& command, FormEditor& editor)
        : class_(definition), command_(command), editor_(editor) {}

protected:
    [[noreturn]] void refuse(std::string_view what) const;
    const Form& slotAt(SourceRange range, model::EntityKind kind) const;
    const Form& slotOf(Name component) const;
    bool isTaken(std::string_view name) const;
    std::string freshName(const std::string& wanted) const;
    /// Unless the class has a slot of that name.
    void declareIndex(Name index);
    /// The value of `:indices` for the iterators of a loop. It declares their index variables.
    Form indicesFor(std::span<const model::Iterator> iterators);

    const model::Class& class_;
    const Form& command_;
    FormEditor& editor_;

private:
    NamePath addedIndices_;
};

/// The slot of this name, and the option that lists it.
std::pair<const Form*, std::string_view> findSlot(const Form& holder, Name name);

Form slotNamed(const std::string& name);

// Nothing for what is empty, which removes an option.

std::optional<Form> stringIfAny(const std::string& text);
std::optional<Form> listIfAny(Form list);

} // namespace weir::notation::mdl

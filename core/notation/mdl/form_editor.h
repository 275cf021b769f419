// Changes forms in the text that spells them, in the layout that is there, and leaves every comment around them.
#pragma once

#include "core/base/text_lines.h"
#include "core/notation/mdl/forms.h"

#include <map>

namespace weir::notation::mdl {

/// All forms that it is given, but for new ones, must have been read from its file.
class FormEditor {
public:
    explicit FormEditor(const SourceFile& file) : lines_(file.text()) {}

    void replace(const Form& form, const Form& by);
    /// Adds, replaces or, without a value, removes an option of a command or a slot.
    void set(const Form& holder, std::string_view option, const std::optional<Form>& value);
    /// Adds to the list that an option holds, which is made if need be.
    void append(const Form& holder, std::string_view option, Form item);
    /// The option goes with the last item of its list.
    void remove(const Form& holder, std::string_view option, const Form& item);

    void appendCommand(const Form& command);
    void insertCommand(const Form& command, const Form* before);
    void removeCommand(const Form& command);

    TextChanges finish();

private:
    struct ListChange {
        std::vector<const Form*> removed;
        std::vector<Form> added;
        /// If the list is the value of an option: where, so that it can go when it is empty.
        const Form* holder = nullptr;
    };

    void write(std::uint32_t begin, std::uint32_t end, std::string_view text);
    std::string_view between(std::uint32_t begin, std::uint32_t end) const;
    std::string alignedWith(std::uint32_t at) const;
    bool holdsComment(const Form& list) const;
    void removeItems(const Form& list, const ListChange& change);
    void addItems(const Form& list, const ListChange& change);

    TextLines lines_;
    std::map<const Form*, ListChange> lists_;
    TextChanges changes_;
};

} // namespace weir::notation::mdl

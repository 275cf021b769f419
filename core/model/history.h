// The undo history of one document, kept as changes of its text, so that undoing restores the very bytes.
#pragma once

#include "core/base/text_change.h"

#include <optional>

namespace weir::model {

class History {
public:
    enum class Direction { Undo, Redo };

    struct Step {
        std::string label;
        TextChanges changes; ///< Those that take the step back.
        bool isLayoutOnly = false;
        /// If not 0, the steps of other documents with this number were made by the same edit, and travel with it.
        std::size_t bond = 0;
    };

    /// Forgets what could be redone.
    void record(Step step);
    /// Joins the last step if that was typing on the same line, which ended where `typed` is.
    void recordTyping(const TextChange& typed, TextChanges inverse);
    /// The next typing starts a step of its own.
    void interruptTyping() { caret_.reset(); }

    void beginGroup(const std::string& label);
    void endGroup();

    std::optional<std::string> nextLabel(Direction direction) const;
    /// That of the next step; 0 if there is none.
    std::size_t nextBond(Direction direction) const;
    /// Whether a step with this bond lies that way, near or far.
    bool holds(Direction direction, std::size_t bond) const;
    /// Takes the next step in `text`, and returns it. There must be one.
    Step travel(Direction direction, std::string& text);

private:
    void joinLast(const Step& step);

    std::vector<Step> undo_;
    std::vector<Step> redo_;
    std::optional<std::uint32_t> caret_;
    int openGroups_ = 0;
    std::string groupLabel_;
    bool groupHasStep_ = false;
};

} // namespace weir::model

#include "core/notation/mdl/form_editor.h"

#include "core/notation/mdl/options.h"

#include <algorithm>

namespace weir::notation::mdl {
namespace {

bool isBlank(std::string_view text) {
    return text.find_first_not_of(" \t\r\n") == std::string_view::npos;
}

bool holdsLists(const Form& form) {
    return !form.items.empty() && form.items.front().isList();
}

} // namespace

void FormEditor::replace(const Form& form, const Form& by) {
    if (form.isList() || by.isList() || form.text() != by.text()) {
        write(form.range.begin, form.range.end, textOf(by, alignedWith(form.range.begin).size()));
    }
}

void FormEditor::set(const Form& holder, std::string_view option, const std::optional<Form>& value) {
    const Form* present = holder.find(option);
    if (present != nullptr && value) {
        replace(*present, *value);
    } else if (present != nullptr) {
        lists_[&holder].removed.insert(lists_[&holder].removed.end(), {present - 1, present});
    } else if (value) {
        lists_[&holder].added.insert(lists_[&holder].added.end(), {Form::symbol(":" + std::string(option)), *value});
    }
}

void FormEditor::append(const Form& holder, std::string_view option, Form item) {
    const Form* list = holder.find(option);
    if (list != nullptr && list->isList()) {
        lists_[list].added.push_back(std::move(item));
        return;
    }
    Form pending = Form::list(std::move(lists_[&holder].added));
    Form* begun = pending.find(option);
    Form whole = begun != nullptr ? *begun : Form::list();
    if (list != nullptr) {
        std::ranges::copy(itemsIn(*list), std::back_inserter(whole.items));
    }
    whole.items.push_back(std::move(item));
    list != nullptr ? replace(*list, whole) : void(pending.put(option, std::move(whole)));
    lists_[&holder].added = std::move(pending.items);
}

void FormEditor::remove(const Form& holder, std::string_view option, const Form& item) {
    const Form* list = holder.find(option);
    if (list == &item) {
        set(holder, option, std::nullopt);
        return;
    }
    lists_[list].removed.push_back(&item);
    lists_[list].holder = &holder;
}

void FormEditor::appendCommand(const Form& command) {
    const auto end = static_cast<std::uint32_t>(lines_.text().size());
    const std::string_view gap = end == 0 ? "" : lines_.startOfLine(end) == end ? "\n" : "\n\n";
    write(end, end, std::string(gap) + commandText(command) + '\n');
}

void FormEditor::insertCommand(const Form& command, const Form* before) {
    const auto end = static_cast<std::uint32_t>(lines_.text().size());
    const std::uint32_t at = before != nullptr ? before->range.begin : end;
    write(at, at, (before == nullptr && lines_.startOfLine(end) != end ? "\n" : "") + textOf(command) + '\n');
}

void FormEditor::removeCommand(const Form& command) {
    const auto [file, begin, end] = command.range;
    const bool standsAlone = lines_.beginsLine(begin) && isBlank(between(end, lines_.endOfLine(end)));
    if (standsAlone && lines_.startOfLine(begin) > 0) {
        changes_.push_back(lines_.removalOfLines(begin, end));
    } else {
        write(begin, standsAlone ? lines_.startOfNextLine(end) : end, "");
    }
}

TextChanges FormEditor::finish() {
    std::vector<std::pair<const Form*, const Form*>> emptied;
    for (const auto& [list, change] : lists_) {
        if (change.holder != nullptr && change.added.empty() && change.removed.size() == list->items.size() &&
            !holdsComment(*list)) {
            emptied.emplace_back(change.holder, list);
        }
    }
    for (const auto& [holder, list] : emptied) {
        lists_.erase(list);
        lists_[holder].removed.insert(lists_[holder].removed.end(), {list - 1, list});
    }
    for (const auto& [list, change] : lists_) {
        removeItems(*list, change);
        addItems(*list, change);
    }
    return std::move(changes_);
}

void FormEditor::write(std::uint32_t begin, std::uint32_t end, std::string_view text) {
    std::string withLineEnds;
    for (const char c : text) {
        withLineEnds += c == '\n' ? std::string_view(lines_.lineEnd()) : std::string_view(&c, 1);
    }
    changes_.push_back({begin, end, std::move(withLineEnds)});
}

std::string_view FormEditor::between(std::uint32_t begin, std::uint32_t end) const {
    return lines_.text().substr(begin, end - begin);
}

/// The blanks that lead to the same column.
std::string FormEditor::alignedWith(std::uint32_t at) const {
    std::string blanks(between(lines_.startOfLine(at), at));
    std::ranges::replace_if(
        blanks, [](char c) { return c != '\t'; }, ' ');
    return blanks;
}

bool FormEditor::holdsComment(const Form& list) const {
    std::uint32_t reached = list.range.begin + 1;
    for (const Form& item : list.items) {
        if (!isBlank(between(reached, item.range.begin))) {
            return true;
        }
        reached = item.range.end;
    }
    return !isBlank(between(reached, list.range.end - 1));
}

/// Each run of removed items takes the blanks on one side with it.
void FormEditor::removeItems(const Form& list, const ListChange& change) {
    const std::vector<Form>& items = list.items;
    const auto isRemoved = [&](std::size_t at) { return std::ranges::count(change.removed, &items[at]) > 0; };
    for (std::size_t first = 0; first < items.size() && !change.removed.empty(); ++first) {
        if (!isRemoved(first)) {
            continue;
        }
        const std::uint32_t begin = items[first].range.begin;
        const std::uint32_t before = first > 0 ? items[first - 1].range.end : begin;
        const bool isLeading = first == 0;
        while (first + 1 < items.size() && isRemoved(first + 1) &&
               isBlank(between(items[first].range.end, items[first + 1].range.begin))) {
            ++first;
        }
        const std::uint32_t end = items[first].range.end;
        const std::uint32_t after = first + 1 < items.size() ? items[first + 1].range.begin : end;
        const bool endsLine = isBlank(between(end, lines_.endOfLine(end)));
        if (lines_.beginsLine(begin) && endsLine) {
            changes_.push_back(lines_.removalOfLines(begin, end));
        } else if ((isLeading || lines_.beginsLine(begin)) && after > end && isBlank(between(end, after))) {
            write(begin, after, "");
        } else {
            write(isBlank(between(before, begin)) ? before : begin, end, "");
        }
    }
}

void FormEditor::addItems(const Form& list, const ListChange& change) {
    const auto isKept = [&](const Form& each) { return std::ranges::count(change.removed, &each) == 0; };
    const auto last = std::find_if(list.items.rbegin(), list.items.rend(), isKept);
    const auto lastOption = std::find_if(list.items.rbegin(), list.items.rend(), std::mem_fn(&Form::isOption));
    const std::uint32_t at = last != list.items.rend() ? last->range.end : list.range.begin + 1;
    const bool isCommand = !list.items.empty() && usualName(list.items.front().text()).starts_with("define-") &&
                           list.items.front().kind == Form::Kind::Symbol;
    const bool hasOwnLines = lastOption != list.items.rend() && lines_.beginsLine(lastOption->range.begin);
    const std::string indent =
        hasOwnLines ? alignedWith(lastOption->range.begin) : alignedWith(list.range.begin) + (isCommand ? "  " : " ");
    std::string text;
    std::size_t column = alignedWith(at).size();
    for (auto item = change.added.begin(); item != change.added.end(); ++item) {
        const std::string head = item->isOption() ? (item++)->text() + ' ' : "";
        const bool beginsLine = head.empty() ? item->isList() : isCommand && (hasOwnLines || holdsLists(*item));
        const bool isFirst = text.empty() && last == list.items.rend();
        const std::string gap = isFirst ? "" : beginsLine ? '\n' + indent : " ";
        column = (gap.starts_with('\n') ? indent.size() : column + gap.size()) + head.size();
        // An option that goes on after others on their line stays on it, since it would be squeezed if broken.
        const std::string written = textOf(*item, beginsLine || isFirst ? column : 0);
        text.append(gap).append(head).append(written);
        column += written.size();
    }
    if (!text.empty()) {
        write(at, at, text);
    }
}

} // namespace weir::notation::mdl

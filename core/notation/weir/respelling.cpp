#include "core/notation/weir/respelling.h"

#include "core/base/utf8.h"
#include "core/model/expression_text.h"
#include "core/notation/modelica/lexer.h"
#include "core/notation/weir/reading.h"
#include "core/notation/weir/yaml_patch.h"

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

const yaml::Node* nodeAt(const yaml::Node& node, std::uint32_t offset) {
    const auto item =
        std::ranges::upper_bound(node.items, offset, {}, [](const yaml::Node& each) { return each.extent.end; });
    if (item != node.items.end()) {
        return nodeAt(*item, offset);
    }
    const auto entry = std::ranges::upper_bound(node.entries, offset, {},
                                                [](const yaml::Entry& each) { return each.value.extent.end; });
    if (entry == node.entries.end() || isBracedArray(node)) {
        return &node;
    }
    return offset < entry->key.extent.end ? &entry->key : nodeAt(entry->value, offset);
}

std::string spelt(const model::Respelling& name) {
    return name.isDeclaration ? name.name.text() : withBareNames(model::nameText({&name.name, 1}));
}

TextChange rewritten(const yaml::Node& scalar, std::span<const model::Respelling> names) {
    Excerpt excerpt = scalar.excerpt();
    const auto indexOf = [&](std::uint32_t offset) -> std::size_t {
        return excerpt.offsets.empty()
                   ? offset - excerpt.range.begin
                   : std::ranges::upper_bound(excerpt.offsets, offset) - excerpt.offsets.begin() - 1;
    };
    const auto endIndexOf = [&](std::uint32_t offset) -> std::size_t {
        return excerpt.offsets.empty() ? indexOf(offset)
                                       : std::ranges::lower_bound(excerpt.offsets, offset) - excerpt.offsets.begin();
    };
    for (std::size_t index = names.size(); index-- > 0;) {
        const model::Respelling& name = names[index];
        std::size_t begin = indexOf(name.range.begin);
        while (!startsCharacter(excerpt.text[begin])) {
            --begin;
        }
        excerpt.text.replace(begin, endIndexOf(name.range.end) - begin, spelt(name));
    }
    return {scalar.range.begin, scalar.range.end, yaml::spelling(excerpt.text, scalar.isInFlow)};
}

} // namespace

TextChanges respellings(const yaml::Node& root, std::span<const model::Respelling> names) {
    TextChanges changes;
    while (!names.empty()) {
        const yaml::Node& node = *nodeAt(root, names.front().range.begin);
        const auto beyond = std::find_if(names.begin() + 1, names.end(), [&](const model::Respelling& each) {
            return each.range.begin >= node.range.end;
        });
        const std::span within(names.begin(), beyond);
        const std::string name = spelt(names.front());
        const bool fitsAnywhere = name.find('\'') == std::string::npos && yaml::spelling(name, true) == name;
        // Quotes that only the old name needed go with it, unless that would undo the folding of a long text.
        const bool mayShedQuotes = node.style != yaml::Style::Plain &&
                                   node.range.text().find_first_of("\r\n") == std::string_view::npos &&
                                   (names.front().isDeclaration || names.front().range.text().starts_with('\''));
        if (!node.isScalar() || node.style == yaml::Style::Block || (fitsAnywhere && !mayShedQuotes)) {
            for (const model::Respelling& each : within) {
                changes.push_back({each.range.begin, each.range.end, name});
            }
        } else {
            changes.push_back(rewritten(node, within));
        }
        names = names.subspan(within.size());
    }
    return changes;
}

std::string withBareNames(std::string_view text) {
    using namespace modelica;
    std::string bare;
    std::size_t copied = 0;
    Lexer lexer(text, Dialect::Borrowed);
    for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
        const std::string_view inner = token.text.substr(1, token.text.size() - 2);
        const Token unquoted =
            token.kind == TokenKind::QuotedIdentifier ? Lexer(inner, Dialect::Borrowed).next() : Token();
        if (unquoted.kind == TokenKind::Identifier && unquoted.text == inner) {
            const auto start = static_cast<std::size_t>(token.text.data() - text.data());
            bare.append(text.substr(copied, start - copied)).append(inner);
            copied = start + token.text.size();
        }
    }
    return bare.append(text.substr(copied));
}

} // namespace weir::notation::weir_format

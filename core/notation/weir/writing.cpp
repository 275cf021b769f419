#include "core/notation/weir/writing.h"

#include "core/model/expression_text.h"

namespace weir::notation::weir_format {
namespace {

using yaml::Patch;

constexpr std::size_t longLine = 100;

/// About the characters that it takes on one line; more than a long line if it should not be on one.
std::size_t widthOf(Patch& patch) {
    if (patch.style() == yaml::Style::Block || patch.text().find('\n') != std::string::npos) {
        return longLine + 1;
    }
    std::size_t width = patch.text().size();
    for (Patch* child : patch.children()) {
        width += child->key().size() + widthOf(*child) + (child->key().empty() ? 2 : 4);
    }
    return width;
}

} // namespace

void Keys::text(std::string_view key, std::string_view text) {
    if (!text.empty()) {
        add(key, Patch::scalar(std::string(text)));
    }
}

void Keys::flag(std::string_view key, bool isSet) {
    text(key, isSet ? "true" : "");
}

void Keys::number(std::string_view key, std::optional<double> number) {
    text(key, number ? model::numberText(*number) : "");
}

void Keys::value(std::string_view key, const model::ExpressionPtr& value) {
    if (value) {
        add(key, valuePatch(*value));
    }
}

void Keys::collection(std::string_view key, Patch collection) {
    if (collection.kind() == yaml::Kind::Scalar || !collection.children().empty()) {
        add(key, std::move(collection));
    }
}

Patch Keys::block() {
    mapping_.setStyle(yaml::Style::Block);
    return flow();
}

Patch Keys::fitted() {
    return widthOf(mapping_) <= longLine ? flow() : block();
}

Patch blockList() {
    return Patch::collection(yaml::Kind::Sequence, yaml::Style::Block);
}

Patch oneOrList(std::span<const std::string> texts) {
    return texts.size() == 1 ? Patch::scalar(texts.front()) : Patch::list(texts);
}

Patch pointPatch(model::Point point) {
    return Patch::list(std::array{model::numberText(point.x), model::numberText(point.y)});
}

Patch valuePatch(const model::Expression& value) {
    if (const auto* array = value.as<model::ArrayConstructor>(); array != nullptr && array->iterators.empty()) {
        Patch list = Patch::collection(yaml::Kind::Sequence);
        for (const model::ExpressionPtr& element : array->elements) {
            list.append(valuePatch(*element));
        }
        return list;
    }
    const std::string text = model::textOf(value);
    // These are Booleans to YAML, and names to Modelica.
    const bool isMistaken = text == "True" || text == "TRUE" || text == "False" || text == "FALSE";
    return Patch::scalar(isMistaken ? '(' + text + ')' : text);
}

void writeDimensions(Keys& keys, const model::Expressions& dimensions) {
    Patch list = Patch::collection(yaml::Kind::Sequence);
    for (const model::ExpressionPtr& dimension : dimensions) {
        list.append(Patch::scalar(model::textOf(*dimension)));
    }
    keys.collection("size", std::move(list));
}

void writePlacement(Keys& keys, const model::Placement& placement, const model::Placement& implied) {
    if (placement.at && placement.at != implied.at) {
        keys.add("at", pointPatch(*placement.at));
    }
    keys.text("side", placement.side && placement.side != implied.side ? wordFor(*placement.side, sides) : "");
    keys.number("position", placement.position != implied.position ? placement.position : std::nullopt);
    keys.number("rotation", placement.rotation != implied.rotation ? std::optional(placement.rotation) : std::nullopt);
    keys.text("flip", placement.isFlipped == implied.isFlipped ? "" : placement.isFlipped ? "true" : "false");
    if (placement.extent && placement.extent != implied.extent) {
        keys.add("extent", pointPatch({placement.extent->width, placement.extent->height}));
    }
}

} // namespace weir::notation::weir_format

#include "core/notation/weir/equation_patch.h"

#include "core/model/edit_targets.h"
#include "core/notation/modelica/clause_text.h"
#include "core/notation/modelica/lexer.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::notation::weir_format {
namespace {

using namespace model;
using yaml::Kind;
using yaml::Patch;

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \r\n");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \r\n") + 1 - first);
}

/// Just after the next semicolon, or at the end of the text.
std::size_t afterSemicolon(std::string_view text, std::size_t from) {
    modelica::Lexer lexer(text.substr(from), modelica::Dialect::Borrowed);
    modelica::Token token = lexer.nextSignificant();
    while (token.kind != modelica::TokenKind::End && token.text != ";") {
        token = lexer.nextSignificant();
    }
    return token.text.data() + token.text.size() - text.data();
}

std::string withAnother(const std::string& text, const std::string& equation) {
    const std::size_t end = modelica::equationsIn(text).back().range.end;
    const bool isClosed = text[afterSemicolon(text, end) - 1] == ';';
    return fmt::format(
        "{}\n{};", trimmed(isClosed ? text : fmt::format("{};{}", text.substr(0, end), text.substr(end))), equation);
}

} // namespace

void change(ClassPatch target, const edit::AddEquation& edit) {
    const std::string text = modelica::checkedEquation(edit.text);
    if (!edit.name.empty() && std::ranges::count(target.definition().equations, edit.name, &Equation::name) > 0) {
        throw Error(target.definition().nameRange,
                    fmt::format("there is already an equation named '{}'", edit.name.text()));
    }
    Patch* present = target.body().find("equations");
    if (present != nullptr && present->kind() == Kind::Scalar && !present->isNull() && edit.name.empty() &&
        !modelica::equationsIn(present->text()).empty()) {
        present->assign(Patch::scalar(withAnother(present->text(), text)));
        return;
    }
    const bool isMap = present == nullptr || present->isNull() ? !edit.name.empty() : present->kind() == Kind::Mapping;
    Patch& equations = target.ensure("equations", isMap ? Kind::Mapping : Kind::Sequence);
    if (equations.kind() == Kind::Mapping) {
        std::string name = edit.name.text();
        for (std::size_t number = equations.children().size() + 1; name.empty() || equations.find(name) != nullptr;
             ++number) {
            name = fmt::format("equation{}", number);
        }
        equations.put(name, Patch::scalar(text));
    } else if (Patch& item = equations.append(Patch::scalar(text)); !edit.name.empty()) {
        item.wrap(edit.name.text());
    }
}

void change(ClassPatch target, const edit::SetEquation& edit) {
    const std::vector<Equation>& all = target.definition().equations;
    const Equation& equation = elementAt(all, edit.equation);
    const std::vector<Patch*> way = target.wayTo(equation);
    if (way.empty() || way.back()->kind() != Kind::Scalar) {
        throw Error(equation.range, "a link is changed on the diagram");
    }
    Patch& scalar = *way.back();
    std::string text = scalar.text();
    const std::vector<Equation> within = modelica::equationsIn(text);
    if (!edit.text && within.size() == 1) {
        target.removeAlong(way);
        return;
    }
    const auto before = std::count_if(
        all.data(), &equation, [&](const Equation& each) { return each.range.begin >= scalar.source()->range.begin; });
    const SourceRange range = within.at(before).range;
    if (edit.text) {
        text.replace(range.begin, range.end - range.begin, modelica::checkedEquation(*edit.text));
    } else {
        text.erase(range.begin, text.find_first_not_of(" \r\n", afterSemicolon(text, range.end)) - range.begin);
    }
    scalar.assign(Patch::scalar(trimmed(text)));
}

} // namespace weir::notation::weir_format

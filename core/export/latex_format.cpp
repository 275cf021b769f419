#include "core/export/latex_format.h"

#include "core/export/description/listing.h"
#include "core/export/draughtsman.h"
#include "core/export/templates/template_format.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace weir::exports {
namespace {

using namespace model;

Data number(double value) {
    return Code{fmt::format("{}", std::round(value * 100) / 100 + 0.0)};
}

Data colourData(const std::optional<Colour>& colour) {
    const auto share = [&](std::size_t channel) { return number((*colour)[channel] / 255.0); };
    return colour ? Data::record({{"red", share(0)}, {"green", share(1)}, {"blue", share(2)}}) : Data(false);
}

Polyline outlineOf(const Figure& figure) {
    constexpr int corners = 36;
    Polyline points = figure.points;
    for (int corner = 0; figure.kind == Figure::Kind::Ellipse && corner <= corners; ++corner) {
        const double angle = 2 * std::numbers::pi * corner / corners;
        points.push_back({figure.box.centre().x + figure.box.width() / 2 * std::cos(angle),
                          figure.box.centre().y + figure.box.height() / 2 * std::sin(angle)});
    }
    return points;
}

/// In points from the lower left corner, and no larger than the text of a page.
Data diagramData(std::string title, const Sketch& sketch) {
    const Box& area = sketch.area;
    const double scale = std::min({0.62, 450 / area.width(), 560 / area.height()});
    const auto place = [&](Point point) -> Data::Fields {
        return {{"x", number((point.x - area.left) * scale)}, {"y", number((area.bottom - point.y) * scale)}};
    };
    std::vector<Data> figures;
    for (const Figure& figure : sketch.figures) {
        std::vector<Data> points;
        std::ranges::transform(outlineOf(figure), std::back_inserter(points),
                               [&](Point point) { return Data::record(place(point)); });
        // TeX cannot scale text to nothing.
        const auto length = [&](double value) { return number(std::max(value * scale, 0.05)); };
        figures.push_back(Data::record(place(figure.box.centre()))
                              .with({{"points", Data::list(std::move(points))},
                                     {"ink", colourData(figure.ink)},
                                     {"fill", colourData(figure.fill)},
                                     {"line_width", length(figure.lineWidth)},
                                     {"is_dashed", figure.isDashed},
                                     {"text", figure.text},
                                     {"size", length(figure.textSize * 0.88)},
                                     {"width", length(figure.box.width())},
                                     {"rotation", number(-figure.rotation)},
                                     {"is_bold", figure.isBold}}));
    }
    return Data::record({{"title", std::move(title)},
                         {"width", number(area.width() * scale)},
                         {"height", number(area.height() * scale)},
                         {"figures", Data::list(std::move(figures))}});
}

/// The model's own, and then that of each class in it which has modules or steps.
Data diagramsOf(const Request& request) {
    const SnapshotPtr& snapshot = request.run.snapshot;
    std::vector<Data> diagrams;
    std::vector<const ClassEntry*> classes{request.run.model};
    for (std::size_t next = 0; request.draughtsman != nullptr && next < classes.size(); ++next) {
        const ClassEntry& entry = *classes[next];
        bool hasModules = false;
        for (const Member& member : componentsOf(*snapshot, entry)) {
            hasModules |= member.role == Role::Module;
            if (member.role == Role::Module && member.type != nullptr &&
                std::ranges::count(classes, member.type) == 0) {
                classes.push_back(member.type);
            }
        }
        const auto hasSteps = [](const ClassEntry* each) {
            return each->definition->chart && !each->definition->chart->contents.steps.empty();
        };
        if (std::ranges::any_of(lineageOf(*snapshot, entry), hasSteps)) {
            for (const ChartSheet& sheet : request.draughtsman->sheetsOf(snapshot, entry)) {
                diagrams.push_back(diagramData(entry.fullName() + (sheet.path.empty() ? "" : ": " + dotted(sheet.path)),
                                               sheet.sketch));
            }
        } else if (hasModules) {
            diagrams.push_back(diagramData(entry.fullName(), request.draughtsman->diagramOf(snapshot, entry)));
        }
    }
    return Data::list(std::move(diagrams));
}

/// Takes the path of a component off the names of its variables, wherever `data` has them.
Data withoutPath(const Data& data, const std::string& path, const Language& language) {
    if (const Data::List* items = data.items()) {
        return Data::List{items->size, [data, path, &language](std::size_t index) {
                              return withoutPath(data.items()->item(index), path, language);
                          }};
    }
    if (const Data::Fields* fields = data.fields()) {
        Data::Fields shortened;
        for (const auto& [key, value] : *fields) {
            shortened.emplace_back(key, withoutPath(value, path, language));
        }
        return Data::record(std::move(shortened));
    }
    if (const std::string* text = data.text(); text != nullptr && text->starts_with(path)) {
        return text->substr(path.size());
    }
    if (data.code() == nullptr || !language.has("references.symbol")) {
        return data;
    }
    const std::string& form = language.forms.at("references.symbol").pattern;
    const std::string opening = form.substr(0, form.find('@'));
    const std::string prefixed = opening + language.escaped("symbol", path);
    std::string code = data.code()->text;
    for (std::size_t at = code.find(prefixed); !opening.empty() && at != std::string::npos;
         at = code.find(prefixed, at + 1)) {
        code.replace(at, prefixed.size(), opening);
    }
    return Code{std::move(code)};
}

Data::Fields supplement(const Request& request, const Subject& subject, const Language& language) {
    const Data components = *Data::record(listingOf(*subject.system, language)).field("components");
    const auto component = [components, &language](std::size_t index) {
        const Data own = components.items()->item(index);
        return withoutPath(own, *own.field("path")->text() + '.', language);
    };
    return {{"diagrams", diagramsOf(request)}, {"components", Data::List{components.items()->size, component}}};
}

} // namespace

Format latexFormat() {
    return {.name = "latex", .title = "LaTeX report", .write = templateWriter("latex", supplement), .isDrawn = true};
}

} // namespace weir::exports

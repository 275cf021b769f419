#include "gui/export/scene_draughtsman.h"

#include "core/base/cancellation.h"
#include "core/model/expression_text.h"
#include "gui/canvas/grid.h"
#include "gui/canvas/picture_export.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/step_item.h"
#include "gui/chart/variable_item.h"
#include "gui/export/sketching.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"
#include "gui/symbol/svg_artwork.h"
#include "gui/symbol/symbol_cache.h"

#include <QEventLoop>

#include <future>

namespace weir::gui {
namespace {

using namespace exports;

/// A scene of one class, or of a level of its chart, in the light theme.
class OffscreenScene {
    Session session_{model::Store({}, {})};

public:
    mutable SymbolCache symbols;
    const Subject subject;
    std::unique_ptr<DiagramScene> scene;

    OffscreenScene(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry, const NamePath& inside = {})
        : subject(descend(snapshot, entry, {{}, entry.path(), inside})) {
        if (subject.chart != nullptr) {
            scene = std::make_unique<ChartScene>(session_);
        } else {
            scene = std::make_unique<FlowsheetScene>(session_, symbols);
        }
        scene->setPalette(Theme::light().palette());
        scene->draw(subject);
    }

    QRectF area() const {
        QRectF all;
        for (const QGraphicsItem* item : scene->items()) {
            all |= item->isVisible() ? item->sceneBoundingRect() : QRectF();
        }
        return all.isEmpty() ? symbolArea() : all;
    }

    /// A class with nothing in its diagram shows its symbol and its name.
    void paint(QPainter& painter) const {
        if (!scene->items().empty()) {
            scene->render(&painter, area(), area());
            return;
        }
        symbol()->paint(painter, {}, Theme::light(), PartValues());
        painter.setFont(diagramFont());
        painter.setPen(Theme::light().ink);
        painter.drawText(area(), Qt::AlignHCenter | Qt::AlignBottom, toQt(subject.entry->definition->name));
    }

    Sketch sketch() const {
        return {boxOf(area()), figuresOf([this](QPainter& painter) { paint(painter); })};
    }

private:
    SymbolPtr symbol() const { return symbols.symbolOf(subject.snapshot, *subject.entry); }

    QRectF symbolArea() const {
        const QRectF drawn = symbol()->artwork->reach();
        const double width = QFontMetricsF(diagramFont()).horizontalAdvance(toQt(subject.entry->definition->name));
        return grown(drawn, gridStep) |
               centredBox({width + gridStep, 20}).translated(drawn.center().x(), drawn.bottom() + 15);
    }
};

std::vector<Figure> figuresOfSymbol(const Artwork& artwork) {
    const std::vector<ArtworkLayer> layers = layersOf(artwork);
    if (layers.empty()) {
        return figuresOf([&](QPainter& painter) { artwork.paint(painter, {}, Theme::light(), PartValues()); });
    }
    std::vector<Figure> figures;
    for (const ArtworkLayer& layer : layers) {
        for (Figure& figure : figuresOf(layer.paint)) {
            figure.shown = layer.show;
            figure.level = layer.level;
            figure.value = layer.value;
            figure.text = layer.value ? std::string() : figure.text;
            figures.push_back(std::move(figure));
        }
    }
    return figures;
}

/// Goes through the levels of a chart, and draws each that is not yet on the sheet of one around it.
class Sheets {
public:
    Sheets(const model::SnapshotPtr& snapshot, const model::ClassEntry& chart) : snapshot_(snapshot), chart_(chart) {}

    void add(const model::ChartContents& contents, const NamePath& path) {
        if (path.empty() ||
            (!contents.steps.empty() && !tokens_.contains(keyOf(path, {contents.steps.front().name})))) {
            draw(path);
        }
        for (const model::Step& step : contents.steps) {
            if (const auto token = tokens_.find(keyOf(path, {step.name})); token != tokens_.end()) {
                all[token->second.first].tokens.emplace_back(&step, token->second.second);
            }
        }
        const auto addEach = [&](const auto& elements) {
            for (const auto& element : elements) {
                NamePath inner = path;
                inner.push_back(element.name);
                add(element.contents, inner);
            }
        };
        addEach(contents.steps);
        addEach(contents.procedures);
        addEach(contents.workspaces);
    }

    std::vector<ChartSheet> all;

private:
    static std::string keyOf(NamePath level, const NamePath& step) {
        level.insert(level.end(), step.begin(), step.end());
        return model::nameText(level);
    }

    void draw(const NamePath& path) {
        constexpr double belowName = 12;
        const OffscreenScene shown(snapshot_, chart_, path);
        for (NodeItem* node : shown.scene->nodes()) {
            // A variable's box is there for its live value, which a sheet cannot show.
            node->setVisible(dynamic_cast<const VariableItem*>(node) == nullptr);
            if (dynamic_cast<const StepItem*>(node) != nullptr) {
                tokens_[keyOf(path, node->path())] = {all.size(), {node->x(), node->y() + belowName}};
            }
        }
        all.push_back({path, shown.sketch()});
    }

    const model::SnapshotPtr& snapshot_;
    const model::ClassEntry& chart_;
    std::unordered_map<std::string, std::pair<std::size_t, model::Point>> tokens_; ///< Each with its sheet.
};

} // namespace

template <typename Work>
auto SceneDraughtsman::onApplicationThread(Work work) const {
    const auto task = std::make_shared<std::packaged_task<decltype(work())()>>(std::move(work));
    auto result = task->get_future();
    // What the work refers to is gone once it has been stopped.
    QMetaObject::invokeMethod(
        qApp,
        [task, stop = stop_] {
            if (!stop.stop_requested()) {
                (*task)();
            }
        },
        Qt::QueuedConnection);
    while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
        throwIfStopped(stop_);
    }
    return result.get();
}

std::string SceneDraughtsman::svgOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const {
    return onApplicationThread([&] {
        const OffscreenScene shown(snapshot, entry);
        return svgPicture(shown.area(), [&](QPainter& painter) { shown.paint(painter); }).toStdString();
    });
}

Sketch SceneDraughtsman::diagramOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const {
    return onApplicationThread([&] { return OffscreenScene(snapshot, entry).sketch(); });
}

SymbolSketch SceneDraughtsman::symbolOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const {
    return onApplicationThread([&] {
        const SymbolPtr symbol = SymbolCache().symbolOf(snapshot, entry);
        const Artwork& artwork = *symbol->artwork;
        SymbolSketch result{{boxOf(artwork.frame())}, {}, symbol->isBox, artwork.isElastic()};
        if (!result.isAnnotated) {
            result.sketch.figures = figuresOfSymbol(artwork);
        }
        for (const Pin& pin : symbol->pins) {
            result.pins.emplace_back(pin.name, model::Point{pin.anchor.point.x(), pin.anchor.point.y()});
        }
        return result;
    });
}

Layout SceneDraughtsman::layoutOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const {
    return onApplicationThread([&] {
        const OffscreenScene shown(snapshot, entry);
        Layout layout{boxOf(shown.area())};
        const auto* flowsheet = qobject_cast<const FlowsheetScene*>(shown.scene.get());
        if (flowsheet == nullptr) {
            return layout;
        }
        for (const PartItem* part : flowsheet->parts()) {
            const QRectF frame = shown.symbols.symbolOf(snapshot, part->member())->artwork->frame();
            model::Placement placement = part->member().component->placement;
            placement.at = {part->x(), part->y()};
            placement.extent = placement.extent.value_or(model::Extent{frame.width(), frame.height()});
            layout.parts.push_back({part->name(), placement});
        }
        for (const LinkItem* link : flowsheet->links()) {
            const QColor colour = (*link->first).colour;
            layout.wires.push_back({link->member.link, polylineOf(link->route()),
                                    colour.isValid() ? std::optional(colourOf(colour)) : std::nullopt});
        }
        return layout;
    });
}

std::vector<ChartSheet> SceneDraughtsman::sheetsOf(const model::SnapshotPtr& snapshot,
                                                   const model::ClassEntry& chart) const {
    return onApplicationThread([&] {
        Sheets sheets(snapshot, chart);
        sheets.add(*descend(snapshot, chart, {}).chart, {});
        return std::move(sheets.all);
    });
}

void runBesideEvents(const std::function<void()>& work) {
    QEventLoop loop;
    const std::jthread thread([&] {
        work();
        QMetaObject::invokeMethod(&loop, &QEventLoop::quit, Qt::QueuedConnection);
    });
    loop.exec();
}

} // namespace weir::gui

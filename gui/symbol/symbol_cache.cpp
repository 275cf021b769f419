#include "gui/symbol/symbol_cache.h"

#include "core/model/slot_drawing.h"
#include "gui/session/location.h"
#include "gui/style/icons.h"
#include "gui/style/wording.h"
#include "gui/symbol/box_artwork.h"
#include "gui/symbol/modelica_artwork.h"
#include "gui/symbol/raster_artwork.h"
#include "gui/symbol/svg_artwork.h"

#include <QDateTime>
#include <QDir>
#include <QFileInfo>

namespace weir::gui {
namespace {

QPoint directionOf(model::Side side) {
    using enum model::Side;
    return side == Left ? QPoint(-1, 0) : side == Right ? QPoint(1, 0) : side == Top ? QPoint(0, -1) : QPoint(0, 1);
}

QPoint directionFrom(const QRectF& frame, QPointF point) {
    const QPointF offset = point - frame.center();
    if (std::abs(offset.x()) * frame.height() >= std::abs(offset.y()) * frame.width()) {
        return {offset.x() > 0 ? 1 : -1, 0};
    }
    return {0, offset.y() > 0 ? 1 : -1};
}

/// Without a side of their own, inputs go left, outputs go right, and terminals take turns.
void chooseSides(std::span<Pin> pins, std::span<const model::Placement> placements) {
    bool isLeft = false;
    for (std::size_t index = 0; index < pins.size(); ++index) {
        const std::optional<model::Side> side = placements[index].side;
        if (!side && pins[index].role == model::Role::Terminal) {
            isLeft = !isLeft;
        }
        const bool goesLeft =
            pins[index].role == model::Role::Terminal ? isLeft : pins[index].role == model::Role::Input;
        pins[index].anchor.direction = directionOf(side.value_or(goesLeft ? model::Side::Left : model::Side::Right));
    }
}

/// Puts the pins, one for each member, around the artwork. Without artwork the symbol becomes a box that fits them.
void arrange(Symbol& symbol, const model::Snapshot& snapshot, std::span<const model::Member> members) {
    std::vector<model::Placement> placements;
    std::vector<std::optional<double>> positions;
    positions.reserve(members.size());
    for (const model::Member& member : members) {
        positions.push_back(placements.emplace_back(model::placementOf(snapshot, member)).position);
    }
    chooseSides(symbol.pins, placements);
    symbol.isBox = !symbol.artwork;
    const QRectF frame = symbol.isBox ? boxFrame(symbol.pins) : symbol.artwork->frame();
    placePins(symbol.pins, positions, frame, symbol.isBox);
    if (symbol.isBox) {
        symbol.artwork = boxArtwork(symbol.pins);
    }
}

QString signOf(const model::Class& definition) {
    using enum model::ClassKind;
    switch (definition.kind) {
    case Package: return "package";
    case Chart: return "chart";
    case Terminal:
    case ExpandableTerminal: return "terminal";
    case Function:
    case Operator: return "function";
    case Type:
    case Record: return "type";
    default: return definition.experiment ? "example" : "module";
    }
}

} // namespace

bool isLinkable(const model::Member& member) {
    const bool hasTerminalClass = member.type != nullptr && isTerminal(*member.type->definition);
    return member.role == model::Role::Terminal || member.component->isSignal || hasTerminalClass;
}

QString iconFileOf(const model::ClassEntry& entry) {
    const QString name = toQt(entry.definition->icon);
    const QFileInfo own(QFileInfo(toQt(entry.document->source->path())).dir(), name);
    return own.isFile() ? own.filePath() : ":/icons/symbols/" + name;
}

void SymbolCache::use(const model::SnapshotPtr& snapshot) {
    if (snapshot != snapshot_) {
        symbols_.clear();
        artworks_.clear();
        snapshot_ = snapshot;
    }
}

SymbolPtr SymbolCache::symbolOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) {
    use(snapshot);
    SymbolPtr& symbol = symbols_[&entry];
    if (!symbol) {
        symbol = std::make_shared<Symbol>(build(entry));
    }
    return symbol;
}

SymbolPtr SymbolCache::symbolOf(const model::SnapshotPtr& snapshot, const model::Member& member) {
    use(snapshot);
    if (const std::vector<model::Member> added = model::addedTerminalsOf(*snapshot, member); !added.empty()) {
        std::vector<model::Member> members =
            member.type != nullptr ? model::componentsOf(*snapshot, *member.type) : std::vector<model::Member>();
        std::erase_if(members, std::not_fn(isLinkable));
        members.insert(members.end(), added.begin(), added.end());
        Symbol symbol{member.type != nullptr ? artworkOf(*member.type) : nullptr};
        std::ranges::transform(members, std::back_inserter(symbol.pins),
                               [this](const model::Member& each) { return pinOf(each); });
        arrange(symbol, *snapshot, members);
        return std::make_shared<Symbol>(std::move(symbol));
    }
    if (!isLinkable(member)) {
        return member.type != nullptr ? symbolOf(snapshot, *member.type)
                                      : std::make_shared<Symbol>(Symbol{boxArtwork({}), {}, true});
    }
    Pin pin = pinOf(member);
    pin.name = {};
    pin.condition = nullptr;
    ArtworkPtr artwork = member.type != nullptr
                             ? modelicaArtwork(model::lineageOf(*snapshot, *member.type), "Diagram", iconUnit)
                             : nullptr;
    if (!artwork && member.type != nullptr && member.component->annotation.find("Placement") != nullptr) {
        artwork = artworkOf(*member.type);
    }
    if (artwork) {
        pin.anchor = {artwork->frame().center(), {}};
        pin.artwork = artwork;
    } else {
        // On the diagram a terminal is linked from the inside.
        artwork = portArtwork(pin.role, pin.colour);
        const auto side = pin.role == model::Role::Output ? model::Side::Right : model::Side::Left;
        QPoint inwards =
            -directionOf(pin.role == model::Role::Terminal ? member.component->placement.side.value_or(side) : side);
        if (member.component->entity && member.role == model::Role::Terminal) {
            // A terminal of MDL seldom states its side, so it takes the one that it has on the symbol.
            const SymbolPtr holder = symbolOf(snapshot, *member.supplier);
            const auto outer = std::ranges::find(holder->pins, member.component->name, &Pin::name);
            inwards = outer != holder->pins.end() ? -outer->anchor.direction : inwards;
        }
        pin.anchor = {QPointF(inwards) * artwork->frame().width() / 2, inwards};
        pin.role = model::Role::Terminal;
    }
    return std::make_shared<Symbol>(Symbol{artwork, {pin}});
}

QIcon SymbolCache::iconOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) {
    use(snapshot);
    const QString sign = signOf(*entry.definition);
    const ArtworkPtr artwork = sign == "module" || sign == "terminal" ? artworkOf(entry) : nullptr;
    if (!artwork) {
        return actionIcon(sign);
    }
    return drawnIcon([artwork](QPainter& painter, const QRectF& area, const Theme& theme) {
        paintThumbnail(painter, area, theme, *artwork);
    });
}

ArtworkPtr SymbolCache::artworkOf(const model::ClassEntry& entry) {
    if (const auto known = artworks_.find(&entry); known != artworks_.end()) {
        return known->second;
    }
    const std::vector<const model::ClassEntry*> lineage = model::lineageOf(*snapshot_, entry);
    ArtworkPtr artwork;
    for (auto ancestor = lineage.begin(); !artwork && ancestor != lineage.end(); ++ancestor) {
        artwork = svgOf(**ancestor);
    }
    return artworks_[&entry] = artwork ? artwork : modelicaArtwork(lineage, "Icon", iconUnit);
}

ArtworkPtr SymbolCache::svgOf(const model::ClassEntry& entry) {
    const QString name = toQt(entry.definition->icon);
    if (name.isEmpty()) {
        return nullptr;
    }
    if (name.startsWith('<')) {
        return files_.contains(name) ? files_.value(name) : *files_.insert(name, svgArtwork(name.toUtf8()));
    }
    const QString path = iconFileOf(entry);
    const QString key =
        path + QString::number(path.startsWith(':') ? 0 : QFileInfo(path).lastModified().toMSecsSinceEpoch());
    if (!files_.contains(key)) {
        files_.insert(key, path.endsWith(".svg", Qt::CaseInsensitive) ? readSvgArtwork(path) : readRasterArtwork(path));
    }
    return files_.value(key);
}

Pin SymbolCache::pinOf(const model::Member& member) {
    const model::Component& component = *member.component;
    Pin pin{.name = component.name, .role = member.role, .condition = component.condition};
    if (member.role != model::Role::Input && member.role != model::Role::Output) {
        pin.role = model::Role::Terminal;
    }
    if (const ArtworkPtr artwork = member.type != nullptr ? artworkOf(*member.type) : nullptr) {
        pin.colour = artwork->colour();
    }
    if (const std::string colour = model::linkColourOf(*snapshot_, member); !colour.empty()) {
        pin.colour = QColor(toQt(colour));
    }
    const Name type = component.type.path.empty() ? Name() : component.type.path.back();
    pin.isBoolean = type == "Boolean";
    pin.tip = "<b>" + toQt(component.name).toHtmlEscaped() + "</b>&nbsp;:&nbsp;" + toQt(type).toHtmlEscaped() +
              (component.doc.empty() ? "" : "<br>" + summaryOf(component.doc).toHtmlEscaped());
    return pin;
}

Symbol SymbolCache::build(const model::ClassEntry& entry) {
    Symbol symbol{artworkOf(entry)};
    std::vector<Pin> annotated;
    std::vector<model::Member> members;
    for (const model::Member& member : model::componentsOf(*snapshot_, entry)) {
        if (!isLinkable(member) || member.component->prefixes.isProtected) {
            continue;
        }
        Pin pin = pinOf(member);
        const ArtworkPtr mark = member.type != nullptr && symbol.artwork ? artworkOf(*member.type) : nullptr;
        if (const auto placement =
                mark ? annotatedPlacement(*member.component, mark->frame(), true, iconUnit) : std::nullopt) {
            pin.artwork = mark;
            pin.placement = *placement;
            pin.anchor.point = placement->map(mark->frame().center());
            pin.anchor.direction = directionFrom(symbol.artwork->frame(), pin.anchor.point);
            annotated.push_back(pin);
        } else {
            symbol.pins.push_back(pin);
            members.push_back(member);
        }
    }
    arrange(symbol, *snapshot_, members);
    symbol.pins.insert(symbol.pins.end(), annotated.begin(), annotated.end());
    return symbol;
}

} // namespace weir::gui

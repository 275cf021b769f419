#include "gui/graphs/aggregation_view.h"

#include "gui/canvas/graph_layout.h"
#include "gui/graphs/class_cards.h"
#include "gui/graphs/graph_canvas.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

using relations::PartKind;

/// A level is opened unasked only if the picture then has no more cards than this.
constexpr std::size_t mostCards = 40;
constexpr double rowHeight = 50;
constexpr double columnGap = 64;

QString glyphOf(PartKind kind) {
    constexpr std::array glyphs{"M", "T", "x", "p", "=", "–"};
    return glyphs[static_cast<std::size_t>(kind)];
}

/// It meets the cards above or below their middles, where the lines of the tree and the handles are.
QPainterPath crossLink(const CardItem& weak, const CardItem& target) {
    const QPointF above(0, -12);
    if (target.x() > weak.x()) {
        return levelCurve(weak.rightSide(), target.leftSide() - above);
    }
    const QPointF to = target.rightSide() + above;
    const bool isOuter = target.x() < weak.x();
    const QPointF from = isOuter ? weak.leftSide() - above : weak.rightSide();
    const QPointF pull(isOuter ? 0.7 * columnGap : std::min(30 + std::abs(to.y() - from.y()) / 8, 70.0), 0);
    QPainterPath curve(from);
    curve.cubicTo(isOuter ? from - pull : from + pull, to + pull, to);
    return curve;
}

} // namespace

AggregationView::AggregationView(Session& session, SymbolCache& symbols)
    : ClassView(session), symbols_(symbols), canvas_(new GraphCanvas) {
    addFilters();
    setBody(canvas_, *canvas_);
    connect(canvas_, &GraphCanvas::clicked, this, [this](QPointF point) {
        if (const Shown* shown = shownAt(point); shown != nullptr && shown->card->hasHandleAt(point)) {
            toggle(*shown);
        }
    });
    connect(canvas_, &GraphCanvas::doubleClicked, this, [this](QPointF point) {
        if (const Shown* shown = shownAt(point)) {
            shown->card->hasHandleAt(point) ? toggle(*shown) : emit textRequested(shown->part->range);
        }
    });
    connect(canvas_, &GraphCanvas::menuRequested, this, [this](QPointF point, const QPoint& onScreen) {
        if (const Shown* shown = shownAt(point)) {
            const Part& part = *shown->part;
            emit menuRequested(this->session().locationOf(part.type != nullptr ? *part.type : *part.definer), onScreen);
        }
    });
}

void AggregationView::addFilters() {
    for (const auto& [kind, text] :
         {std::pair(PartKind::Module, tr("Modules")), std::pair(PartKind::Terminal, tr("Terminals")),
          std::pair(PartKind::Variable, tr("Variables")), std::pair(PartKind::Parameter, tr("Parameters")),
          std::pair(PartKind::Equation, tr("Equations")), std::pair(PartKind::Link, tr("Links"))}) {
        addButton(Button::Switch, text, tr("Show or hide the parts of this kind"), [this, kind = kind] {
            if (hiddenKinds_.erase(kind) == 0) {
                hiddenKinds_.insert(kind);
            }
            redraw();
            canvas_->showReadably(shown_.front().card->pos());
        })->setChecked(true);
    }
    bar().addSpacing(10);
    addButton(Button::Switch, tr("Weak Parts"), tr("Show or hide the parts that only refer to others"), [this] {
        showsWeakParts_ = !showsWeakParts_;
        redraw();
    })->setChecked(true);
    bar().addStretch();
}

void AggregationView::refresh(bool isAnother) {
    shown_.clear();
    aggregation_.emplace(*subject().snapshot, *subject().entry);
    if (isAnother) {
        isOpen_.clear();
    }
    redraw();
    if (isAnother) {
        canvas_->showReadably(shown_.front().card->pos());
    }
}

relations::Aggregation::Parts AggregationView::filteredPartsOf(const Part& container) {
    relations::Aggregation::Parts parts = aggregation_->partsOf(container);
    std::erase_if(parts, [this](const Part* part) {
        return hiddenKinds_.contains(part->kind) || (part->isWeak() && !showsWeakParts_);
    });
    return parts;
}

void AggregationView::redraw() {
    shown_.clear();
    canvas_->scene()->clear();
    addCards();
    placeCards();
    addCrossLinks();
}

/// Opening a part moves only what is below it, and to its right.
void AggregationView::toggle(const Shown& shown) {
    isOpen_[shown.part->path()] = shown.parts.empty();
    redraw();
}

void AggregationView::addCards() {
    shown_.push_back({&aggregation_->root(), cardFor(aggregation_->root()), 0, {}});
    for (std::size_t begin = 0, end = 1; begin < end; begin = std::exchange(end, shown_.size())) {
        std::vector<relations::Aggregation::Parts> parts;
        std::size_t total = end;
        for (std::size_t index = begin; index < end; ++index) {
            total += parts.emplace_back(filteredPartsOf(*shown_[index].part)).size();
        }
        for (std::size_t index = begin; index < end; ++index) {
            if (parts[index - begin].empty()) {
                continue;
            }
            const bool isOpen =
                isOpen_.try_emplace(shown_[index].part->path(), index == 0 || total <= mostCards).first->second;
            shown_[index].card->setHandle(isOpen);
            for (const Part* part : isOpen ? parts[index - begin] : relations::Aggregation::Parts()) {
                shown_[index].parts.push_back(shown_.size());
                shown_.push_back({part, cardFor(*part), shown_[index].depth + 1, {}});
            }
        }
    }
}

CardItem* AggregationView::cardFor(const Part& part) {
    CardItem::Content content =
        part.type != nullptr ? cardContentFor(symbols_, subject().snapshot, *part.type) : CardItem::Content();
    if (part.container == nullptr) {
        content.look = CardItem::Look::Subject;
    } else {
        content.title = toQt(part.name).simplified();
        content.detail = toQt(part.isWeak() ? "→ " + part.referent : part.detail).simplified();
        content.subtitle = tr("defined in %1").arg(toQt(part.definer->definition->name));
        content.glyph = glyphOf(part.kind);
        content.look = part.isWeak() ? CardItem::Look::Weak : CardItem::Look::Plain;
    }
    auto* card = new CardItem(content);
    card->setToolTip("<b>" + content.title.toHtmlEscaped() + "</b> " + content.detail.toHtmlEscaped() +
                     (part.doc.empty() ? "" : "<br>" + summaryOf(part.doc).toHtmlEscaped()) + "<br><i>" +
                     tr("Defined in %1").arg(toQt(part.definer->fullName()).toHtmlEscaped()) + "</i>");
    canvas_->scene()->addItem(card);
    return card;
}

/// A container stands level with its first part, so the top of the picture shows every level.
void AggregationView::placeCards() {
    std::vector<double> widths(shown_.back().depth + 1);
    std::vector<std::size_t> rows(shown_.size());
    for (std::size_t index = shown_.size(); index-- > 0;) {
        widths[shown_[index].depth] = std::max(widths[shown_[index].depth], shown_[index].card->size().width());
        for (const std::size_t part : shown_[index].parts) {
            rows[index] += rows[part];
        }
        rows[index] = std::max<std::size_t>(rows[index], 1);
    }
    shown_.front().card->setPos(widths.front() / 2, 0);
    for (const Shown& container : shown_) {
        QPointF next = container.card->rightSide() + QPointF(columnGap, 0);
        for (const std::size_t part : container.parts) {
            CardItem& card = *shown_[part].card;
            card.setWidth(widths[container.depth + 1]);
            card.setPos(next + QPointF(card.size().width() / 2, 0));
            next.ry() += rowHeight * static_cast<double>(rows[part]);
        }
        if (!container.parts.empty()) {
            const QPointF start = container.card->rightSide();
            const double trunk = start.x() + columnGap * 0.7;
            QPainterPath branches(start);
            branches.lineTo(trunk, start.y());
            branches.lineTo(trunk, shown_[container.parts.back()].card->y());
            for (const std::size_t part : container.parts) {
                branches.moveTo(trunk, shown_[part].card->y());
                branches.lineTo(shown_[part].card->leftSide());
            }
            canvas_->scene()->addItem(new ArrowItem(ArrowItem::Kind::Strong, branches));
        }
    }
}

/// Where the target is hidden, the arrow leads to the nearest container of it that is shown.
void AggregationView::addCrossLinks() {
    std::unordered_map<const Part*, const CardItem*> cards;
    for (const Shown& shown : shown_) {
        cards.emplace(shown.part, shown.card);
    }
    for (const Shown& shown : shown_) {
        const Part* target = shown.part->isWeak() ? aggregation_->targetOf(*shown.part) : nullptr;
        while (target != nullptr && !cards.contains(target)) {
            target = target->container;
        }
        if (target != nullptr && target->container != nullptr) {
            canvas_->scene()->addItem(new ArrowItem(ArrowItem::Kind::Weak, crossLink(*shown.card, *cards[target])));
        }
    }
}

const AggregationView::Shown* AggregationView::shownAt(QPointF point) const {
    const auto found = std::ranges::find(shown_, cardAt(*canvas_->scene(), point), &Shown::card);
    return found != shown_.end() ? &*found : nullptr;
}

void AggregationView::zoomBy(double factor) {
    canvas_->zoomBy(factor);
}

void AggregationView::fit() {
    canvas_->fit();
}

void AggregationView::savePicture(const QString& path) {
    canvas_->savePicture(path);
}

} // namespace weir::gui

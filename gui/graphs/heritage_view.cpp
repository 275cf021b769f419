#include "gui/graphs/heritage_view.h"

#include "core/model/lookup.h"
#include "gui/browser/class_catalogue.h"
#include "gui/browser/class_wording.h"
#include "gui/canvas/graph_layout.h"
#include "gui/graphs/class_cards.h"
#include "gui/graphs/feature_list.h"
#include "gui/graphs/graph_canvas.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QSplitter>

namespace weir::gui {
namespace {

/// More subclasses than these are shown only when the user asks.
constexpr std::size_t mostSiblings = 24;
constexpr std::size_t mostClasses = 100;

} // namespace

/// The graph before it has cards or a layout. Its first node is the subject.
class HeritageView::Sketch {
public:
    struct Node {
        const model::ClassEntry* entry = nullptr; ///< Null for a superclass that no file defines.
        QString text;                             ///< Of that, or of an offer.
        bool isOffer = false;
    };

    explicit Sketch(const model::ClassEntry& subject) { nodeOf(subject); }

    bool has(const model::ClassEntry& entry) const { return numbers_.contains(&entry); }

    std::size_t nodeOf(const model::ClassEntry& entry) {
        const auto [number, isNew] = numbers_.try_emplace(&entry, nodes.size());
        return isNew ? add({.entry = &entry}) : number->second;
    }

    std::size_t add(Node node) {
        nodes.push_back(std::move(node));
        return nodes.size() - 1;
    }

    void join(std::size_t superclass, std::size_t subclass, const QString& label = {}) {
        edges.push_back({superclass, subclass});
        labels << label;
    }

    std::vector<Node> nodes;
    std::vector<GraphEdge> edges;
    QStringList labels;

private:
    std::unordered_map<const model::ClassEntry*, std::size_t> numbers_;
};

HeritageView::HeritageView(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue)
    : ClassView(session), symbols_(symbols), catalogue_(catalogue), canvas_(new GraphCanvas),
      features_(new FeatureList),
      superclassesButton_(addButton(Button::OneOfSeveral, tr("Superclasses"), tr("All that this class inherits from"),
                                    [this] { setDirection(Direction::Superclasses); })),
      subclassesButton_(addButton(Button::OneOfSeveral, tr("Subclasses"), tr("All that inherits from this class"),
                                  [this] { setDirection(Direction::Subclasses); })) {
    superclassesButton_->setChecked(true);
    bar().addStretch();
    canvas_->setEmptyHint(tr("Reading the libraries…"));
    auto* halves = new QSplitter;
    halves->addWidget(canvas_);
    halves->addWidget(features_);
    halves->setSizes({6200, 3800});
    setBody(halves, *canvas_);
    connect(features_, &FeatureList::pickChanged, this, &HeritageView::markCards);
    connect(features_, &FeatureList::textRequested, this, &ClassView::textRequested);
    connect(canvas_, &GraphCanvas::clicked, this, [this](QPointF point) {
        if (const Shown* shown = shownAt(point); shown != nullptr && shown->isOffer) {
            opened_.insert(anchor_ = shown->entry->fullName());
            redraw();
        }
    });
    connect(canvas_, &GraphCanvas::doubleClicked, this, [this](QPointF point) {
        if (const Shown* shown = shownAt(point); shown != nullptr && !shown->isOffer) {
            emit openRequested(this->session().locationOf(*shown->entry));
        }
    });
    connect(canvas_, &GraphCanvas::menuRequested, this, [this](QPointF point, const QPoint& onScreen) {
        if (const Shown* shown = shownAt(point)) {
            emit menuRequested(this->session().locationOf(*shown->entry), onScreen);
        }
    });
}

void HeritageView::setDirection(Direction direction) {
    (direction == Direction::Superclasses ? superclassesButton_ : subclassesButton_)->setChecked(true);
    if (std::exchange(direction_, direction) != direction && subject().entry != nullptr) {
        anchor_.clear();
        redraw();
    }
}

void HeritageView::refresh(bool isAnother) {
    if (isAnother) {
        opened_.clear();
        anchor_.clear();
    }
    features_->display(relations::featuresOf(*subject().snapshot, *subject().entry));
    redraw();
}

void HeritageView::redraw() {
    if (anchor_.empty()) {
        shown_.clear();
        canvas_->scene()->clear();
    }
    if (direction_ == Direction::Superclasses) {
        Sketch sketch(*subject().entry);
        sketchSuperclasses(sketch);
        draw(sketch);
        return;
    }
    catalogue_.withGraph(*this, [this](const ClassGraphPtr& graph) {
        // Otherwise the view is behind the store, and will be refreshed.
        if (direction_ == Direction::Subclasses && graph->snapshot() == subject().snapshot) {
            Sketch sketch(*subject().entry);
            sketchSubclasses(sketch, *graph);
            draw(sketch);
        }
    });
}

void HeritageView::sketchSuperclasses(Sketch& sketch) const {
    model::Lookup lookup(*subject().snapshot);
    for (const model::ClassEntry* entry : lookup.lineage(*subject().entry)) {
        const std::vector<const model::ClassEntry*>& bases = lookup.superclasses(*entry);
        const std::size_t subclass = sketch.nodeOf(*entry);
        for (std::size_t index = 0; index < bases.size(); ++index) {
            const std::size_t superclass =
                bases[index] != nullptr
                    ? sketch.nodeOf(*bases[index])
                    : sketch.add({.text = toQt(dotted(entry->definition->superclasses[index].type.path))});
            const bool hasPriority = bases.size() > 1 && entry->definition->nameClash == model::NameClash::FirstWins;
            sketch.join(superclass, subclass, hasPriority ? QString::number(index + 1) : QString());
        }
    }
}

void HeritageView::sketchSubclasses(Sketch& sketch, const relations::ClassGraph& graph) const {
    for (std::size_t next = 0; next < sketch.nodes.size(); ++next) {
        const model::ClassEntry& entry = *sketch.nodes[next].entry;
        const bool isOpened = opened_.contains(entry.fullName());
        std::size_t count = 0;
        for (const model::ClassEntry* subclass : graph.subclassesOf(entry)) {
            if (isOpened || (count++ < mostSiblings && sketch.nodes.size() < mostClasses)) {
                sketch.nodeOf(*subclass);
            }
        }
    }
    for (std::size_t next = 0, classes = sketch.nodes.size(); next < classes; ++next) {
        const model::ClassEntry& entry = *sketch.nodes[next].entry;
        std::size_t hidden = 0;
        for (const model::ClassEntry* subclass : graph.subclassesOf(entry)) {
            if (sketch.has(*subclass)) {
                sketch.join(next, sketch.nodeOf(*subclass));
            } else {
                ++hidden;
            }
        }
        if (hidden > 0) {
            sketch.join(next, sketch.add({&entry, tr("%1 more…").arg(hidden), true}));
        }
    }
}

void HeritageView::draw(const Sketch& sketch) {
    const auto placeOfAnchor = [this] {
        const auto found = std::ranges::find_if(shown_, [this](const Shown& each) {
            return each.entry != nullptr && !each.isOffer && each.entry->fullName() == anchor_;
        });
        return found != shown_.end() ? std::optional(found->card->pos()) : std::nullopt;
    };
    const std::optional<QPointF> before = placeOfAnchor();
    shown_.clear();
    canvas_->scene()->clear();
    drawn_ = subject().snapshot;
    std::vector<QSizeF> sizes;
    for (const auto& [entry, text, isOffer] : sketch.nodes) {
        CardItem::Content content{.title = text, .look = CardItem::Look::Offer};
        if (entry == nullptr) {
            const bool isPredefined = model::isPredefined({{toName(text)}}) || text == "ExternalObject";
            content = {.title = text,
                       .subtitle = isPredefined ? tr("predefined") : tr("not found"),
                       .glyph = isPredefined ? "T" : "?"};
        } else if (!isOffer) {
            content = cardContentFor(symbols_, drawn_, *entry);
            content.look = entry == subject().entry ? CardItem::Look::Subject : CardItem::Look::Plain;
        }
        CardItem* card = shown_.emplace_back(Shown{entry, new CardItem(content), isOffer}).card;
        card->setToolTip(entry != nullptr && !isOffer ? tipFor(*entry) : QString());
        canvas_->scene()->addItem(card);
        sizes.push_back(card->size());
    }
    const GraphDrawing drawing = drawGraph(sizes, sketch.edges);
    for (std::size_t node = 0; node < shown_.size(); ++node) {
        shown_[node].card->setPos(drawing.centres[node]);
    }
    for (qsizetype edge = 0; edge < sketch.labels.size(); ++edge) {
        canvas_->scene()->addItem(
            new ArrowItem(ArrowItem::Kind::Inheritance, drawing.curves[edge], sketch.labels[edge]));
    }
    if (const std::optional<QPointF> after = placeOfAnchor(); before && after) {
        canvas_->follow(*before, *after);
    } else {
        canvas_->showReadably(shown_.front().card->pos());
    }
    anchor_ = subject().entry->fullName();
    markCards();
}

void HeritageView::markCards() {
    const relations::Feature* picked = drawn_ == subject().snapshot ? features_->picked() : nullptr;
    for (const auto& [entry, card, isOffer] : shown_) {
        card->setMark(CardItem::Mark::None);
        if (picked == nullptr || entry == nullptr || isOffer) {
            continue;
        }
        const bool isSubclass = direction_ == Direction::Subclasses && entry != subject().entry;
        const std::vector<relations::Feature> own =
            isSubclass ? relations::featuresOf(*drawn_, *entry) : std::vector<relations::Feature>();
        const relations::Feature* feature = isSubclass ? features_->choice()->within(own) : picked;
        if (feature == nullptr) {
            continue;
        }
        const auto said = std::ranges::find(feature->contributions, entry, &relations::Contribution::giver);
        if (said != feature->contributions.end()) {
            card->setMark(isSubclass                               ? CardItem::Mark::Overrides
                          : said == feature->contributions.begin() ? CardItem::Mark::Supplies
                                                                   : CardItem::Mark::Overridden,
                          toQt(said->text).simplified());
        }
    }
}

const HeritageView::Shown* HeritageView::shownAt(QPointF point) const {
    const auto found = std::ranges::find(shown_, cardAt(*canvas_->scene(), point), &Shown::card);
    return found != shown_.end() && found->entry != nullptr ? &*found : nullptr;
}

void HeritageView::zoomBy(double factor) {
    canvas_->zoomBy(factor);
}

void HeritageView::fit() {
    canvas_->fit();
}

void HeritageView::savePicture(const QString& path) {
    canvas_->savePicture(path);
}

} // namespace weir::gui

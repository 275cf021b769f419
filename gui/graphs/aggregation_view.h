// The tree of a class's strong parts, a column for each level, with its weak parts as green arrows across it.
#pragma once

#include "core/relations/aggregation.h"
#include "gui/graphs/class_view.h"

#include <map>
#include <set>

namespace weir::gui {

class CardItem;
class GraphCanvas;
class SymbolCache;

class AggregationView : public ClassView {
    Q_OBJECT

public:
    AggregationView(Session& session, SymbolCache& symbols);

    void zoomBy(double factor) override;
    void fit() override;
    void savePicture(const QString& path) override;

protected:
    void refresh(bool isAnother) override;

private:
    using Part = relations::AggregatedPart;

    struct Shown {
        const Part* part = nullptr;
        CardItem* card = nullptr;
        std::size_t depth = 0;
        std::vector<std::size_t> parts; ///< Empty unless it is open.
    };

    void addFilters();
    relations::Aggregation::Parts filteredPartsOf(const Part& container);
    void redraw();
    void addCards();
    CardItem* cardFor(const Part& part);
    void placeCards();
    void addCrossLinks();
    const Shown* shownAt(QPointF point) const;
    void toggle(const Shown& shown);

    SymbolCache& symbols_;
    GraphCanvas* canvas_;
    std::optional<relations::Aggregation> aggregation_;
    std::vector<Shown> shown_; ///< Each level before the next.
    std::set<relations::PartKind> hiddenKinds_;
    bool showsWeakParts_ = true;
    std::map<std::string, bool> isOpen_; ///< By path, for each part that has been shown.
};

} // namespace weir::gui

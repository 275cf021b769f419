// The graph of a class's superclasses or subclasses, beside its features. Picking a feature marks the class that
// supplies it, and those that it overrides or that override it.
#pragma once

#include "core/relations/class_graph.h"
#include "gui/graphs/class_view.h"

#include <set>

namespace weir::gui {

class CardItem;
class ClassCatalogue;
class FeatureList;
class GraphCanvas;
class SymbolCache;

class HeritageView : public ClassView {
    Q_OBJECT

public:
    enum class Direction { Superclasses, Subclasses };

    HeritageView(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue);

    void setDirection(Direction direction);
    void zoomBy(double factor) override;
    void fit() override;
    void savePicture(const QString& path) override;

protected:
    void refresh(bool isAnother) override;

private:
    class Sketch;

    struct Shown {
        const model::ClassEntry* entry = nullptr;
        CardItem* card = nullptr;
        bool isOffer = false; ///< It stands for the subclasses of `entry` that are left out.
    };

    void redraw();
    void sketchSuperclasses(Sketch& sketch) const;
    void sketchSubclasses(Sketch& sketch, const relations::ClassGraph& graph) const;
    void draw(const Sketch& sketch);
    void markCards();
    const Shown* shownAt(QPointF point) const;

    SymbolCache& symbols_;
    ClassCatalogue& catalogue_;
    GraphCanvas* canvas_;
    FeatureList* features_;
    QToolButton* superclassesButton_;
    QToolButton* subclassesButton_;
    Direction direction_ = Direction::Superclasses;
    model::SnapshotPtr drawn_; ///< Holds the classes of the cards.
    std::vector<Shown> shown_;
    std::set<std::string> opened_; ///< Full names of the classes whose subclasses are all shown.
    /// The full name of the class that stays in place when the graph is drawn afresh. Empty to show it anew.
    std::string anchor_;
};

} // namespace weir::gui

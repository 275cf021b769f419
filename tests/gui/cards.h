// Finds the cards of the heritage or aggregation view that a window shows, and turns the wheel over a view.
#pragma once

#include "gui/graphs/cards.h"
#include "gui/graphs/graph_canvas.h"
#include "tests/gui/driver.h"

namespace weir::test {

inline std::vector<gui::CardItem*> cardsOf(const Driver& user) {
    std::vector<gui::CardItem*> cards;
    for (QGraphicsItem* item : user.find<gui::GraphCanvas>().scene()->items(Qt::AscendingOrder)) {
        if (auto* card = dynamic_cast<gui::CardItem*>(item)) {
            cards.push_back(card);
        }
    }
    return cards;
}

/// Scrolls it into view.
inline QPoint placeOf(const Driver& user, const gui::CardItem& card, QPointF offset = {}) {
    auto& canvas = user.find<gui::GraphCanvas>();
    canvas.ensureVisible(&card);
    return canvas.viewport()->mapTo(&user.window(), canvas.mapFromScene(card.pos() + offset));
}

inline void turnWheel(const Driver& user, QPoint point, int notches) {
    QWheelEvent event(point, user.window().mapToGlobal(point), {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase,
                      false);
    QCoreApplication::sendEvent(user.window().windowHandle(), &event);
    QCoreApplication::processEvents();
}

} // namespace weir::test

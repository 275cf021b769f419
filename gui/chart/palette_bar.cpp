#include "gui/chart/palette_bar.h"

#include "gui/canvas/canvas_view.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/palette.h"
#include "gui/style/icons.h"

namespace weir::gui {
namespace {

QIcon iconOf(QString name) {
    return actionIcon("chart-" + name.replace(' ', '-'));
}

} // namespace

PaletteBar::PaletteBar() {
    setObjectName("palette");
    setIconSize({20, 20});
    setStyleSheet("QToolBar { padding: 1px 4px; spacing: 0; } QToolBar::separator { margin: 6px 3px; }"
                  "QToolButton { padding: 3px 2px; } QToolButton::menu-indicator { image: none; }");
    for (const PaletteGroup& group : chartPalette()) {
        QMenu* menu = group.icon.isEmpty() ? nullptr : new QMenu(group.title, this);
        if (menu != nullptr) {
            menu->setIcon(iconOf(group.icon));
            menu->menuAction()->setObjectName("palette " + group.icon);
            addAction(menu->menuAction());
            static_cast<QToolButton*>(widgetForAction(menu->menuAction()))->setPopupMode(QToolButton::InstantPopup);
        }
        for (const PaletteEntry& entry : group.entries) {
            QAction* action = actionFor(entry);
            if (menu != nullptr) {
                menu->addAction(action);
                continue;
            }
            action->setIcon(iconOf(entry.name));
            addAction(action);
            widgetForAction(action)->setObjectName(action->objectName());
            widgetForAction(action)->installEventFilter(this);
            dragged_[widgetForAction(action)] = &entry;
        }
        if (menu == nullptr && &group != &chartPalette().back()) {
            addSeparator();
        }
    }
    save_ = addAction(actionIcon("save"), tr("Save as .weir to edit…"), this, &PaletteBar::savingRequested);
    save_->setToolTip(tr("This is a file of JGrafchart's, which Weir reads and runs but does not write"));
    static_cast<QToolButton*>(widgetForAction(save_))->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    hide();
}

QAction* PaletteBar::actionFor(const PaletteEntry& entry) {
    auto* action = new QAction(entry.text, this);
    action->setObjectName("palette " + entry.name);
    action->setToolTip("<b>" + entry.text + "</b><br>" + entry.tip);
    action->setStatusTip(entry.tip);
    action->setCheckable(true);
    connect(action, &QAction::triggered, this, [this, action, &entry](bool isChecked) {
        if (scene_ && scene_->finishTyping()) {
            uncheck();
            action->setChecked(isChecked);
            scene_->arm(isChecked ? &entry : nullptr);
            scene_->canvas()->setFocus();
        } else {
            action->setChecked(false);
        }
    });
    return action;
}

void PaletteBar::uncheck() {
    for (QAction* action : findChildren<QAction*>()) {
        action->setChecked(false);
    }
}

void PaletteBar::serve(ChartScene* scene) {
    if (scene != scene_) {
        scene_ = scene;
        uncheck();
        if (scene != nullptr) {
            connect(scene, &ChartScene::disarmed, this, &PaletteBar::uncheck, Qt::UniqueConnection);
        }
    }
    const bool offersSaving = scene != nullptr && scene->isFromJGrafchart();
    for (QAction* action : actions()) {
        action->setVisible((action == save_) == offersSaving);
    }
    setVisible(offersSaving || (scene != nullptr && scene->whyLocked().isEmpty()));
}

/// A button keeps the pointer from press to release, so a drag needs no more than to see where it is let go.
bool PaletteBar::eventFilter(QObject* watched, QEvent* event) {
    if (!scene_ || (event->type() != QEvent::MouseMove && event->type() != QEvent::MouseButtonRelease)) {
        return false;
    }
    auto& button = static_cast<QToolButton&>(*watched);
    const auto& mouse = static_cast<QMouseEvent&>(*event);
    CanvasView& canvas = *scene_->canvas();
    const QPoint point = canvas.viewport()->mapFromGlobal(mouse.globalPosition().toPoint());
    const bool isOverCanvas = canvas.viewport()->rect().contains(point);
    if (event->type() == QEvent::MouseMove && isOverCanvas) {
        button.setCursor(QCursor(button.icon().pixmap(28)));
        return false;
    }
    button.unsetCursor();
    if (isOverCanvas && mouse.button() == Qt::LeftButton && scene_->finishTyping()) {
        canvas.setFocus();
        place(*scene_, *dragged_[watched], snapped(canvas.mapToScene(point)));
    }
    return false;
}

} // namespace weir::gui

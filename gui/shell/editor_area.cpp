#include "gui/shell/editor_area.h"

#include "core/model/members.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/diagram_scene.h"
#include "gui/session/session.h"
#include "gui/shell/class_tab.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QApplication>
#include <QRegularExpression>
#include <QTabBar>
#include <QTabWidget>

namespace weir::gui {
namespace {

/// The selected module if it is a chart, else the first chart among the modules.
std::optional<Location> chartWithin(const ClassTab& tab) {
    if (!tab.subject() || tab.subject()->chart != nullptr) {
        return std::nullopt;
    }
    std::optional<Location> chart;
    for (const model::Member& member : model::componentsOf(*tab.subject()->snapshot, *tab.subject()->entry)) {
        if (member.type != nullptr && (member.type->definition->kind == model::ClassKind::Chart ||
                                       member.type->definition->annotation.find("__Weir_Chart") != nullptr)) {
            const NodeItem* node =
                tab.diagram() != nullptr ? tab.diagram()->findNode({member.component->name}) : nullptr;
            if (!chart || (node != nullptr && node->isSelected())) {
                chart = tab.location().within({member.component->name});
            }
        }
    }
    return chart;
}

/// Its width for each unit of its height.
double shapeOf(const ClassTab& tab) {
    const QRectF area = tab.diagram() != nullptr ? tab.diagram()->itemsBoundingRect() : QRectF();
    return area.isEmpty() ? 1 : std::clamp(area.width() / area.height(), 0.8, 1.4);
}

} // namespace

EditorArea::EditorArea(Session& session, SymbolCache& symbols) : session_(session), symbols_(symbols) {
    setChildrenCollapsible(false);
    setHandleWidth(1);
    for (QTabWidget*& pane : panes_) {
        pane = new QTabWidget;
        pane->setMovable(true);
        pane->setElideMode(Qt::ElideMiddle);
        pane->tabBar()->setFocusPolicy(Qt::TabFocus);
        addWidget(pane);
        connect(pane, &QTabWidget::tabBarClicked, this, [this, own = pane](int index) {
            if (auto* tab = static_cast<ClassTab*>(own->widget(index))) {
                own->setCurrentWidget(tab);
                makeCurrent(tab);
            }
        });
    }
    panes_[1]->hide();
    connect(&session, &Session::changed, this, &EditorArea::takeUp);
    connect(qApp, &QApplication::focusChanged, this, [this](const QWidget*, const QWidget* focused) {
        if (const QTabWidget* pane = paneOf(focused); pane != nullptr && pane->currentWidget() != current_) {
            current_ = static_cast<ClassTab*>(pane->currentWidget());
            tidy();
        }
    });
}

EditorArea::~EditorArea() {
    disconnect(qApp, nullptr, this, nullptr);
}

std::vector<ClassTab*> EditorArea::tabs() const {
    std::vector<ClassTab*> all;
    for (const QTabWidget* pane : panes_) {
        for (int index = 0; index < pane->count(); ++index) {
            all.push_back(static_cast<ClassTab*>(pane->widget(index)));
        }
    }
    return all;
}

std::vector<ClassTab*> EditorArea::visibleTabs() const {
    std::vector<ClassTab*> front = tabs();
    std::erase_if(front, [this](const ClassTab* tab) { return paneOf(tab)->currentWidget() != tab; });
    return front;
}

bool EditorArea::isSplit() const {
    return panes_[1]->count() > 0;
}

QTabWidget* EditorArea::paneOf(const QWidget* widget) const {
    const auto* pane =
        std::find_if(panes_.begin(), panes_.end(), [&](const QTabWidget* own) { return own->isAncestorOf(widget); });
    return pane == panes_.end() ? nullptr : *pane;
}

ClassTab& EditorArea::open(const Location& location) {
    for (ClassTab* tab : tabs()) {
        if (tab->location() == location) {
            return openIn(*paneOf(tab), location);
        }
    }
    return openIn(current_ ? *paneOf(current_) : *panes_[0], location);
}

ClassTab& EditorArea::openBeside(const Location& location) {
    return openIn(*panes_[current_ && paneOf(current_) == panes_[0] ? 1 : 0], location);
}

ClassTab& EditorArea::openIn(QTabWidget& pane, const Location& location) {
    const std::vector<ClassTab*> all = tabs();
    const auto known = std::find_if(all.begin(), all.end(), [&](const ClassTab* tab) {
        return paneOf(tab) == &pane && tab->location() == location;
    });
    ClassTab* tab = known != all.end() ? *known : new ClassTab(session_, symbols_, location);
    if (known == all.end()) {
        addTo(pane, *tab);
        connect(tab, &ClassTab::changed, this, &EditorArea::tidy);
        connect(tab, &ClassTab::selected, this, &EditorArea::selected);
        connect(tab, &ClassTab::declarationRequested, this,
                [this](const model::ClassEntry& entry, LineColumn position) {
                    open(session_.locationOf(entry)).showSource(position);
                });
        emit tabAdded(*tab);
    }
    pane.setCurrentWidget(tab);
    makeCurrent(tab);
    return *tab;
}

void EditorArea::addTo(QTabWidget& pane, ClassTab& tab) {
    auto* button = new QToolButton;
    button->setIcon(actionIcon("close"));
    button->setIconSize({13, 13});
    button->setFocusPolicy(Qt::NoFocus);
    button->setToolTip(tr("Close"));
    connect(
        button, &QToolButton::clicked, &tab, [this, &tab] { emit closeRequested(tab); }, Qt::QueuedConnection);
    pane.tabBar()->setTabButton(pane.addTab(&tab, QString()), QTabBar::RightSide, button);
}

void EditorArea::openModel(const Location& location) {
    ClassTab& tab = openIn(*panes_[0], location);
    if (const std::optional<Location> chart = chartWithin(tab)) {
        const ClassTab& beside = openBeside(*chart);
        constexpr double whole = 10'000;
        setSizes({qRound(whole * shapeOf(tab)), qRound(whole * shapeOf(beside))});
        makeCurrent(&tab);
    }
}

void EditorArea::setSplit(bool isSplit) {
    if (!current_ || isSplit == this->isSplit()) {
        return;
    }
    if (isSplit) {
        openBeside(chartWithin(*current_).value_or(current_->location()));
        setSizes({width(), width()});
        return;
    }
    for (ClassTab* tab : tabs()) {
        const std::vector<ClassTab*> all = tabs();
        const auto isTwin = [&](const ClassTab* other) { return other != tab && other->location() == tab->location(); };
        if (paneOf(tab) == panes_[1] && std::any_of(all.begin(), all.end(), isTwin)) {
            close(*tab);
        } else if (paneOf(tab) == panes_[1]) {
            addTo(*panes_[0], *tab);
        }
    }
    makeCurrent(static_cast<ClassTab*>(panes_[0]->currentWidget()));
}

void EditorArea::close(ClassTab& tab) {
    QTabWidget* pane = paneOf(&tab);
    {
        const QSignalBlocker quiet(this);
        tab.disconnect(this);
        pane->removeTab(pane->indexOf(&tab));
        tab.setParent(nullptr);
        for (ClassTab* other : panes_[0]->count() == 0 ? tabs() : std::vector<ClassTab*>()) {
            addTo(*panes_[0], *other);
        }
    }
    delete &tab;
    makeCurrent(current_ ? current_.get()
                         : static_cast<ClassTab*>((pane->count() > 0 ? pane : panes_[0])->currentWidget()));
}

void EditorArea::showNeighbour(int step) {
    const std::vector<ClassTab*> all = tabs();
    if (current_) {
        ClassTab* next =
            all[(std::find(all.begin(), all.end(), current_) - all.begin() + std::ssize(all) + step) % std::ssize(all)];
        paneOf(next)->setCurrentWidget(next);
        makeCurrent(next);
    }
}

void EditorArea::makeCurrent(ClassTab* tab) {
    current_ = tab;
    tidy();
    if (tab != nullptr) {
        tab->setFocus();
    }
}

void EditorArea::takeUp(const model::Change& change) {
    const auto* renaming = change.edit ? std::get_if<model::edit::RenameClass>(&*change.edit) : nullptr;
    // Tabs are drawn one by one, and nobody must look at those that are still behind.
    QSignalBlocker quiet(this);
    const std::vector<ClassTab*> all = tabs();
    for (ClassTab* tab : all) {
        tab->blockSignals(true);
    }
    for (ClassTab* tab : all) {
        if (tab->location().document && !session_.isOpen(tab->location().document)) {
            close(*tab);
            continue;
        }
        Location location = tab->location();
        if (renaming != nullptr && location.document == change.document && location.root == renaming->owner) {
            location.root.back() = renaming->to;
            tab->navigate(location);
        } else if (location.document) { // A library's classes never change.
            tab->refresh();
        }
        tab->blockSignals(false);
    }
    quiet.unblock();
    tidy();
}

void EditorArea::tidy() {
    if (signalsBlocked()) {
        return;
    }
    for (ClassTab* tab : tabs()) {
        QTabWidget* pane = paneOf(tab);
        const bool isModified = tab->document() && session_.store().isModified(tab->document());
        pane->setTabText(pane->indexOf(tab), tab->title().replace('&', "&&") + (isModified ? " •" : ""));
        pane->setTabToolTip(pane->indexOf(tab), toQt(tab->document() ? session_.store().path(tab->document())
                                                                     : dotted(tab->location().root))
                                                    .toHtmlEscaped());
    }
    for (QTabWidget* pane : panes_) {
        setStyleFlag(*pane->tabBar(), "resting", paneOf(current_) != pane);
    }
    panes_[1]->setVisible(isSplit());
    emit changed();
}

void EditorArea::reveal(const Diagnostic& problem, const Location& model, bool prefersDiagram) {
    const std::vector<model::DocumentId> own = session_.ownDocuments();
    const bool isInOwnFile = std::any_of(own.begin(), own.end(), [&](model::DocumentId document) {
        return session_.store().path(document) == problem.place.path;
    });
    if (problem.components.empty() || !session_.find(model) ||
        (isInOwnFile && problem.place.line > 0 && !prefersDiagram)) {
        revealText(problem.place);
        return;
    }
    static const QRegularExpression subscripts(R"(\[[^\]]*\])");
    Location holder = model.top();
    holder.inside = splitDotted(toQt(problem.components.front()).remove(subscripts).toStdString());
    // The path may end in a variable, which no diagram shows. Its deepest module is meant.
    holder = session_.find(holder)->location;
    const NamePath part = holder.inside.empty() ? NamePath() : NamePath{holder.inside.back()};
    holder.inside.resize(holder.inside.size() - part.size());
    ClassTab& tab = open(holder);
    tab.showDiagram();
    tab.diagram()->select(std::span(&part, 1));
    if (const NodeItem* node = tab.diagram()->findNode(part)) {
        tab.canvas().ensureVisible(node);
    }
}

void EditorArea::revealText(const Place& place) {
    model::Store& store = session_.store();
    const std::vector<model::DocumentId> open = store.documents();
    const auto known = std::find_if(open.begin(), open.end(),
                                    [&](model::DocumentId document) { return store.path(document) == place.path; });
    model::DocumentId document = known != open.end() ? *known : model::DocumentId();
    if (place.line == 0 || (!document && !session_.attempt([&] { document = store.open(place.path); }))) {
        return;
    }
    const bool isShown = current_ && (current_->subject() ? store.idOf(*current_->subject()->entry->document)
                                                          : current_->document()) == document;
    (isShown ? *current_ : this->open(session_.startOf(document))).showSource(LineColumn{place.line, place.column});
}

} // namespace weir::gui

#include "gui/shell/class_tab.h"

#include "gui/canvas/canvas_view.h"
#include "gui/chart/chart_scene.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/session.h"
#include "gui/source/source_view.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QFileInfo>
#include <QMenu>
#include <QStackedWidget>

namespace weir::gui {

ClassTab::ClassTab(Session& session, SymbolCache& symbols, const Location& location)
    : session_(session), symbols_(symbols), canvas_(new CanvasView), pages_(new QStackedWidget),
      notice_(labelAs("notice")) {
    notice_->setWordWrap(true);
    notice_->setMargin(7);
    pages_->addWidget(canvas_);
    setFocusProxy(canvas_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeBar());
    column->addWidget(notice_);
    column->addWidget(pages_, 1);
    navigate(location);
}

ClassTab::~ClassTab() = default;

void ClassTab::addStrip(QWidget* strip) {
    static_cast<QBoxLayout*>(layout())->insertWidget(layout()->indexOf(pages_), strip);
}

QWidget* ClassTab::makeBar() {
    auto* crumbs = new QWidget;
    crumbs->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    breadcrumb_ = new QHBoxLayout(crumbs);
    breadcrumb_->setContentsMargins({});
    breadcrumb_->setSpacing(0);
    libraryButton_ = buttonAs("link", tr("Edit a copy…"));
    libraryButton_->setObjectName("library");
    libraryButton_->setIcon(actionIcon("lock"));
    libraryButton_->setToolTip(tr("This class belongs to a library, and is read-only. Click to edit a copy"));
    auto* offers = new QMenu(libraryButton_);
    offers->addAction(tr("Copy into My File"), this, &ClassTab::copyRequested);
    offers->addAction(tr("Extend in My File"), this, &ClassTab::subclassRequested);
    connect(libraryButton_, &QToolButton::clicked, offers,
            [this, offers] { offers->popup(libraryButton_->mapToGlobal(libraryButton_->rect().bottomLeft())); });
    auto* bar = withRole(new QWidget, "bar");
    bar_ = new QHBoxLayout(bar);
    bar_->setContentsMargins(6, 3, 6, 4);
    bar_->setSpacing(2);
    bar_->addWidget(crumbs, 1);
    bar_->addWidget(libraryButton_);
    diagramButton_ = addButton(tr("Diagram"), tr("Show the class as a diagram"), -1);
    sourceButton_ = addButton(tr("Source"), tr("Show the text of its file"), -1);
    connect(diagramButton_, &QToolButton::clicked, this, &ClassTab::showDiagram);
    connect(sourceButton_, &QToolButton::clicked, this, [this] { showSource(); });
    return bar;
}

QToolButton* ClassTab::addButton(const QString& title, const QString& tip, int place) {
    QToolButton* button = buttonAs("segment", title);
    button->setObjectName(title);
    button->setToolTip(tip);
    button->setCheckable(true);
    button->setAutoExclusive(true);
    bar_->insertWidget(place, button);
    return button;
}

void ClassTab::offerPage(PageOffer offer, bool beforeSource) {
    QToolButton* button = addButton(offer.title, offer.tip, beforeSource ? bar_->indexOf(sourceButton_) : -1);
    connect(button, &QToolButton::clicked, this, [this, title = offer.title] { showOffered(title); });
    offered_.push_back({std::move(offer), button});
    showBreadcrumb();
}

bool ClassTab::offers(const QString& title) const {
    return subject_ && std::ranges::any_of(offered_, [&](const Offered& each) {
               return each.offer.title == title && each.offer.suits(*subject_);
           });
}

void ClassTab::showOffered(const QString& title) {
    for (auto& [offer, button, page] : offered_) {
        if (offer.title == title && offers(title)) {
            if (page == nullptr) {
                pages_->addWidget(page = offer.make());
                connect(page, &ClassPage::selected, this, &ClassTab::selected);
            }
            page->display(*subject_);
            showPage(page);
        }
    }
}

ClassPage* ClassTab::page() const {
    return dynamic_cast<ClassPage*>(pages_->currentWidget());
}

void ClassTab::displayOffered() {
    for (const auto& [offer, button, page] : offered_) {
        if (page == pages_->currentWidget()) {
            offers(offer.title) ? page->display(*subject_) : showDiagram();
        }
    }
}

/// A narrow tab leaves to the menus first the pages after the source, and then those before it.
void ClassTab::showButtons() {
    constexpr int leastForBreadcrumb = 220;
    int room = width() - leastForBreadcrumb - diagramButton_->sizeHint().width() - sourceButton_->sizeHint().width();
    for (const bool isBefore : {true, false}) {
        std::vector<const Offered*> group;
        for (const Offered& each : offered_) {
            if ((bar_->indexOf(each.button) < bar_->indexOf(sourceButton_)) == isBefore) {
                group.push_back(&each);
                room -= offers(each.offer.title) ? each.button->sizeHint().width() : 0;
            }
        }
        for (const Offered* each : group) {
            const bool isCurrent = each->page == pages_->currentWidget();
            each->button->setVisible(isCurrent || (room >= 0 && offers(each->offer.title)));
            if (isCurrent) {
                each->button->setChecked(true);
            }
        }
    }
}

model::DocumentId ClassTab::document() const {
    return subject_ && subject_->isEditable ? session_.store().idOf(*subject_->entry->document) : location_.document;
}

QString ClassTab::title() const {
    if (!subject_) {
        return QFileInfo(toQt(session_.store().path(location_.document))).fileName();
    }
    return toQt(subject_->container.empty() ? subject_->entry->definition->name : subject_->container.back());
}

DiagramScene* ClassTab::diagram() const {
    return pages_->currentWidget() == canvas_ ? scene_.get() : nullptr;
}

FlowsheetScene* ClassTab::flowsheet() const {
    return qobject_cast<FlowsheetScene*>(diagram());
}

std::optional<Properties> ClassTab::properties() const {
    if (page() != nullptr && subject_) {
        return page()->properties();
    }
    return diagram() != nullptr ? diagram()->properties() : std::nullopt;
}

void ClassTab::navigate(const Location& location) {
    location_ = location;
    subject_.reset();
    refresh();
    if (diagram() != nullptr) {
        showPage(canvas_);
    }
}

void ClassTab::refresh() {
    const std::optional<Subject> before = std::exchange(subject_, session_.find(location_));
    if (!subject_ && location_.document) {
        location_ = session_.startOf(location_.document);
        subject_ = session_.find(location_);
    }
    const bool isSame = before && subject_ && before->location == subject_->location &&
                        (before->chart == nullptr) == (subject_->chart == nullptr);
    if (!isSame) {
        canvas_->setDiagram(nullptr);
        scene_.reset();
    }
    if (subject_) {
        location_ = subject_->location;
        if (!isSame) {
            scene_ = subject_->chart != nullptr ? std::unique_ptr<DiagramScene>(new ChartScene(session_))
                                                : std::make_unique<FlowsheetScene>(session_, symbols_);
            connect(scene_.get(), &DiagramScene::selected, this, &ClassTab::selected);
            // Queued, because going inside ends the scene that asks for it.
            connect(
                scene_.get(), &DiagramScene::enterRequested, this,
                [this](const NamePath& path) { navigate(location_.within(path)); }, Qt::QueuedConnection);
        }
        isSceneStale_ = isSame && pages_->currentWidget() != canvas_;
        if (!isSceneStale_) {
            scene_->draw(*subject_);
        }
    }
    if (!isSame) {
        canvas_->setDiagram(scene_.get());
        showBreadcrumb();
    }
    libraryButton_->setVisible(subject_ && !subject_->isEditable &&
                               subject_->entry->definition->kind != model::ClassKind::Package);
    diagramButton_->setEnabled(subject_.has_value());
    if (!subject_ && !showsSource()) {
        showSource();
    } else if (showsSource()) {
        displaySource();
    } else {
        displayOffered();
    }
    showNotice();
    emit changed();
}

void ClassTab::resizeEvent(QResizeEvent* event) {
    QWidget::resizeEvent(event);
    showBreadcrumb();
}

/// Where room is short, the offer of a copy gives up its words first, and then the names are shortened.
void ClassTab::showBreadcrumb() {
    constexpr int crumbMargins = 26;
    constexpr int fixedMargins = 50;
    const int count = static_cast<int>(location_.inside.size()) + 1;
    showButtons();
    int room = width() - diagramButton_->sizeHint().width() - sourceButton_->sizeHint().width() - fixedMargins -
               count * crumbMargins;
    for (const Offered& each : offered_) {
        room -= each.button->isHidden() ? 0 : each.button->sizeHint().width();
    }
    const int wanted =
        subject_ ? fontMetrics().horizontalAdvance(toQt(location_.root.back().text() + dotted(location_.inside))) : 0;
    const bool hasRoomForOffer = room - wanted > fontMetrics().horizontalAdvance(libraryButton_->text());
    libraryButton_->setToolButtonStyle(hasRoomForOffer ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
    clearLayout(*breadcrumb_);
    Location place = location_.top();
    for (std::size_t depth = 0; subject_ && depth <= location_.inside.size(); ++depth) {
        if (depth > 0) {
            breadcrumb_->addWidget(labelAs("muted", "›"));
            place.inside.push_back(location_.inside[depth - 1]);
        }
        const bool isLast = depth == location_.inside.size();
        const QString name = toQt(depth == 0 ? place.root.back() : place.inside.back());
        QToolButton* crumb = buttonAs(
            isLast ? "crumb" : "link",
            wanted <= room ? name : fontMetrics().elidedText(name, Qt::ElideRight, std::max(room / count, 16)));
        crumb->setObjectName("crumb " + name);
        crumb->setToolTip(toQt(dotted(depth == 0 ? place.root : place.inside)).toHtmlEscaped());
        connect(crumb, &QToolButton::clicked, this, [this, place] { navigate(place); });
        breadcrumb_->addWidget(crumb);
    }
    breadcrumb_->addStretch();
}

void ClassTab::showNotice() {
    Diagnostics problems;
    if (document() && !showsSource()) {
        problems.add(session_.store().document(document())->problems);
    }
    notice_->setText(tr(
        "The text has errors. The diagram shows what could last be read, and cannot be edited until they are mended."));
    notice_->setVisible(problems.hasErrors());
}

bool ClassTab::showsSource() const {
    return source_ != nullptr && pages_->currentWidget() == source_;
}

void ClassTab::showDiagram() {
    if (subject_) {
        showPage(canvas_);
    }
}

void ClassTab::showSource(std::optional<LineColumn> position) {
    if (source_ == nullptr) {
        source_ = new SourceView(session_);
        pages_->addWidget(source_);
        connect(source_, &SourceView::declarationRequested, this, &ClassTab::declarationRequested);
    }
    if (!position && subject_ && !showsSource()) {
        const std::vector<NodeItem*> selection = scene_->selectedNodes();
        const SourceRange own = subject_->entry->definition->range;
        const SourceRange range =
            !selection.empty() && selection.front()->range().file == own.file ? selection.front()->range() : own;
        position = range.file != nullptr ? std::optional(range.file->position(range.begin)) : std::nullopt;
    }
    displaySource();
    showPage(source_);
    if (position) {
        source_->goTo(*position);
    }
}

void ClassTab::findInSource() {
    showSource();
    source_->find();
}

void ClassTab::markSource(std::span<const Diagnostic> problems) const {
    if (showsSource()) {
        source_->mark(problems);
    }
}

void ClassTab::displaySource() {
    if (subject_ || location_.document) {
        source_->display(subject_ ? *subject_->entry->document : *session_.store().document(location_.document));
    }
}

void ClassTab::showPage(QWidget* page) {
    if (page == canvas_ && subject_ && std::exchange(isSceneStale_, false)) {
        scene_->draw(*subject_);
    }
    pages_->setCurrentWidget(page);
    (page == canvas_ ? diagramButton_ : sourceButton_)->setChecked(true);
    showButtons();
    setFocusProxy(page);
    if (isVisible()) {
        page->setFocus();
    }
    showNotice();
    emit changed();
}

} // namespace weir::gui

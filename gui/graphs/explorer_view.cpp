#include "gui/graphs/explorer_view.h"

#include "gui/graphs/explorer_canvas.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"

namespace weir::gui {
namespace {

/// A smaller change of zoom counts as none.
constexpr double noticeableZoom = 1.1;

} // namespace

ExplorerView::ExplorerView(Session& session, SymbolCache& symbols, RunControl& run)
    : ClassView(session), canvas_(new ExplorerCanvas(session, symbols, run)), help_(labelAs("muted")) {
    QToolButton* first = addMode(Mode::Hierarchy, tr("Hierarchy"),
                                 tr("Click a module to fill the window with it, and beside it to go back out"));
    addMode(Mode::Focus, tr("Focus"), tr("Click a module to open it where it is"));
    addMode(Mode::Fisheye, tr("Fisheye"), tr("Click a module to enlarge it, with all the rest still in sight"));
    addMode(Mode::Distance, tr("Distance"),
            tr("Click a module to count the links from it. Shift adds another, and Ctrl shows the shortest way"));
    first->setChecked(true);
    help_->setText(first->toolTip());
    help_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar().addSpacing(10);
    bar().addWidget(help_, 1);
    setBody(canvas_, *canvas_);
    connect(canvas_, &ExplorerCanvas::clicked, this, &ExplorerView::click);
    connect(canvas_, &ExplorerCanvas::menuRequested, this, [this](const Trail& trail, const QPoint& onScreen) {
        if (const std::optional<Subject> inner = this->session().find(subject().location.within(namesOf(trail)))) {
            emit menuRequested(inner->location, onScreen);
        }
    });
}

QToolButton* ExplorerView::addMode(Mode mode, const QString& text, const QString& help) {
    return addButton(Button::OneOfSeveral, text, help, [this, mode, help] {
        mode_ = mode;
        help_->setText(help);
        // Distances can be measured through the fisheye, and stay on while the user zooms.
        if ((mode == Mode::Hierarchy || mode == Mode::Focus) && !canvas_->fisheye().empty()) {
            canvas_->setFisheye({});
        }
    });
}

void ExplorerView::refresh(bool isAnother) {
    network_.reset();
    canvas_->display(subject());
    if (isAnother) {
        origins_.clear();
        canvas_->fit();
    }
    showDistances();
}

void ExplorerView::click(const Trail& trail, Qt::KeyboardModifiers modifiers) {
    const bool hasShift = modifiers.testFlag(Qt::ShiftModifier);
    if (mode_ == Mode::Distance) {
        measureFrom(trail, modifiers);
    } else if (mode_ == Mode::Fisheye) {
        Trail outer = canvas_->fisheye();
        const bool goesOut = hasShift || trail.empty() || trail == outer;
        outer.resize(outer.empty() ? 0 : outer.size() - 1);
        canvas_->setFisheye(goesOut ? outer : trail);
    } else if (hasShift) {
        canvas_->zoomTo({});
    } else if (mode_ == Mode::Focus && !trail.empty()) {
        canvas_->focusOn(trail);
    } else {
        zoomInOrOut(trail);
    }
}

void ExplorerView::zoomInOrOut(const Trail& trail) {
    if (!trail.empty() && canvas_->zoomFor(trail) > noticeableZoom) {
        canvas_->zoomTo(trail);
        return;
    }
    Trail outer = canvas_->trailAt(canvas_->rect().center());
    while (!outer.empty() && canvas_->zoomFor(outer) > 1 / noticeableZoom) {
        outer.pop_back();
    }
    canvas_->zoomTo(outer);
}

void ExplorerView::measureFrom(const Trail& trail, Qt::KeyboardModifiers modifiers) {
    // A click on a terminal or a step means the module around it.
    std::string module;
    for (const NamePath& path : trail) {
        const NamePath names = namesOf({trail.data(), &path + 1});
        const auto member = model::findComponent(*subject().snapshot, *subject().entry, names);
        module = member && member->role == model::Role::Module ? dotted(names) : module;
    }
    destination_.clear();
    if (module.empty()) {
        origins_.clear();
    } else if (modifiers.testFlag(Qt::ControlModifier) && !origins_.empty()) {
        destination_ = module;
    } else {
        origins_.resize(modifiers.testFlag(Qt::ShiftModifier) ? origins_.size() : 0);
        origins_.push_back(module);
    }
    showDistances();
}

void ExplorerView::showDistances() {
    if (origins_.empty()) {
        canvas_->setDistances(std::nullopt);
        return;
    }
    if (!network_) {
        network_.emplace(*subject().snapshot, *subject().entry);
    }
    canvas_->setDistances(destination_.empty() ? network_->distancesFrom(origins_)
                                               : network_->shortestPath(origins_.back(), destination_));
}

void ExplorerView::zoomBy(double factor) {
    canvas_->zoomAt(canvas_->rect().center(), factor);
}

void ExplorerView::fit() {
    canvas_->fit();
}

void ExplorerView::savePicture(const QString& path) {
    canvas_->savePicture(path);
}

} // namespace weir::gui

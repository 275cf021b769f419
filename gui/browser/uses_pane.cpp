#include "gui/browser/uses_pane.h"

#include "gui/browser/class_catalogue.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

constexpr int restMilliseconds = 300;

} // namespace

UsesPane::UsesPane(Session& session, ClassCatalogue& catalogue)
    : UseList(tr("Choose Find Uses on a class to list them here.")), session_(session), catalogue_(catalogue) {
    rest_.setSingleShot(true);
    connect(&rest_, &QTimer::timeout, this, &UsesPane::search);
    connect(this, &QTreeWidget::itemClicked, this,
            [this](const QTreeWidgetItem* item) { emit chosen(Place(placeOf(*item))); });
    connect(this, &QTreeWidget::itemActivated, this, &QTreeWidget::itemClicked);
    connect(&session, &Session::changed, this, [this](const model::Change& change) {
        const auto* renaming = change.edit ? std::get_if<model::edit::RenameClass>(&*change.edit) : nullptr;
        if (renaming != nullptr && used_.document == change.document && used_.root == renaming->owner) {
            used_.root.back() = renaming->to;
        }
        isStale_ = !used_.root.empty();
        rest_.stop();
        viewport()->update();
    });
}

void UsesPane::findUsesOf(const Location& location) {
    used_ = location;
    clear();
    setHint(tr("Searching…"));
    search();
}

/// A pane behind another counts as shown, so only being painted tells that it is seen.
void UsesPane::paintEvent(QPaintEvent* event) {
    UseList::paintEvent(event);
    if (isStale_ && !rest_.isActive()) {
        rest_.start(restMilliseconds);
    }
}

void UsesPane::search() {
    isStale_ = false;
    job_.cancel();
    catalogue_.withGraph(*this, [this](const ClassGraphPtr& graph) {
        const QString name = toQt(used_.root.back());
        const std::optional<Subject> subject = session_.find(used_);
        job_.start([this, graph, name,
                    used = subject ? subject->entry : nullptr](const std::stop_token& stop) -> BackgroundJob::Delivery {
            const std::vector<relations::Use> uses =
                used != nullptr ? relations::usesOf(*graph->snapshot(), *used, graph->classes(), stop)
                                : std::vector<relations::Use>();
            return [this, graph, name, uses, exists = used != nullptr] {
                display(uses);
                setHint((exists ? tr("Nothing uses %1.") : tr("%1 is no longer there.")).arg(name));
                emit found(tr("Uses of %1 (%2)").arg(name).arg(uses.size()));
            };
        });
    });
}

} // namespace weir::gui

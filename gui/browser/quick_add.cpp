#include "gui/browser/quick_add.h"

#include "gui/session/session.h"
#include "gui/style/hinted_tree.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"
#include "gui/symbol/symbol_cache.h"

#include <QKeyEvent>

namespace weir::gui {
namespace {

constexpr std::size_t mostMatches = 8;

} // namespace

QuickAdd::QuickAdd(const Session& session, SymbolCache& symbols, ClassCatalogue& catalogue, QWidget& canvas)
    : QFrame(&canvas), session_(session), symbols_(symbols), catalogue_(catalogue),
      list_(new HintedTree(tr("No class fits."))), search_(layOutSearchable(*this, tr("Name of a class"), list_)) {
    setProperty("role", "popup");
    setAttribute(Qt::WA_NoMousePropagation);
    resize(500, 280);
    list_->setColumnCount(2);
    list_->setColumnWidth(0, 210);
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setMinimumHeight(1);
    list_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setIconSize({22, 22});
    list_->setFocusPolicy(Qt::NoFocus);
    list_->setFocusProxy(search_);
    search_->installEventFilter(this);
    connect(search_, &QLineEdit::textChanged, this, &QuickAdd::showMatches);
    connect(&catalogue, &ClassCatalogue::grew, this, &QuickAdd::showMatches);
    connect(list_, &QTreeWidget::itemClicked, this, [this] { finish(true); });
    setFocusPolicy(Qt::ClickFocus);
    setFocusProxy(search_);
}

void QuickAdd::open(QPoint at, const QString& text) {
    const QSize room = parentWidget()->size() - size();
    move(std::max(0, std::min(at.x(), room.width())), std::max(0, std::min(at.y(), room.height())));
    search_->setText(text);
    showMatches();
    show();
    search_->setFocus();
}

void QuickAdd::showMatches() {
    matches_ = catalogue_.search(search_->text(), true, mostMatches);
    if (search_->text().isEmpty() && !suggested_.empty()) {
        matches_.assign(suggested_.begin(),
                        suggested_.begin() + std::min<std::ptrdiff_t>(std::ssize(suggested_), mostMatches));
    }
    list_->clear();
    for (const ClassCatalogue::Entry& match : matches_) {
        auto* item = new QTreeWidgetItem(
            list_, {match.name, match.fullName.chopped(std::min(match.fullName.size(), match.name.size() + 1))});
        item->setForeground(1, Theme::of(QGuiApplication::palette()).muted);
        item->setToolTip(0, match.summary.toHtmlEscaped());
        if (const std::optional<Subject> subject = session_.find(match.location)) {
            item->setIcon(0, symbols_.iconOf(subject->snapshot, *subject->entry));
        }
    }
    list_->setCurrentItem(list_->topLevelItem(0));
    const int rows = std::max(1, list_->topLevelItemCount());
    setFixedHeight(search_->sizeHint().height() + 20 + rows * std::max(list_->sizeHintForRow(0), 28));
}

void QuickAdd::finish(bool isAccepted) {
    search_->removeEventFilter(this);
    if (search_->hasFocus()) {
        parentWidget()->setFocus();
    }
    hide();
    deleteLater();
    if (isAccepted && list_->currentItem() != nullptr) {
        emit chosen(matches_[list_->indexOfTopLevelItem(list_->currentItem())].location);
    }
}

bool QuickAdd::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::FocusOut) {
        finish(false);
    }
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Up || key == Qt::Key_Down) {
        QCoreApplication::sendEvent(list_, event);
        return true;
    }
    if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Escape) {
        finish(key != Qt::Key_Escape);
        return true;
    }
    return false;
}

} // namespace weir::gui

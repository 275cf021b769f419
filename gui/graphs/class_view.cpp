#include "gui/graphs/class_view.h"

#include "gui/session/session.h"
#include "gui/style/roles.h"

namespace weir::gui {

ClassView::ClassView(Session& session) : session_(session), bar_(new QHBoxLayout(withRole(new QWidget, "bar"))) {
    bar_->setContentsMargins(6, 3, 6, 4);
    bar_->setSpacing(2);
    // A narrow pane cuts the bar short, rather than being held wide by it.
    bar_->parentWidget()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* column = new QVBoxLayout(withRole(this, "paper"));
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(bar_->parentWidget());
    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &ClassView::catchUp);
    // A library's class never changes, but the user's subclasses of it do.
    connect(&session, &Session::changed, this, [this] { soon_.start(0); });
}

void ClassView::display(const Subject& subject) {
    wanted_ = subject.location;
    soon_.start(0);
}

void ClassView::showEvent(QShowEvent* event) {
    ClassPage::showEvent(event);
    soon_.start(0);
}

void ClassView::catchUp() {
    std::optional<Subject> present = isVisible() ? session_.find(wanted_) : std::nullopt;
    if (present && (present->snapshot != subject_.snapshot || present->location != subject_.location)) {
        const Subject last = std::exchange(subject_, std::move(*present));
        refresh(last.location != subject_.location);
    }
}

QToolButton* ClassView::addButton(Button kind, const QString& text, const QString& tip,
                                  const std::function<void()>& perform) {
    QToolButton* button = buttonAs("segment", text);
    button->setObjectName(kind == Button::Switch ? text + " filter" : text);
    button->setToolTip(tip);
    button->setCheckable(true);
    button->setAutoExclusive(kind == Button::OneOfSeveral);
    connect(button, &QToolButton::clicked, this, [this, perform] {
        if (subject_.entry != nullptr) {
            perform();
        }
    });
    bar_->addWidget(button);
    return button;
}

void ClassView::setBody(QWidget* body, QWidget& focus) {
    static_cast<QVBoxLayout*>(layout())->addWidget(body, 1);
    setFocusProxy(&focus);
}

} // namespace weir::gui

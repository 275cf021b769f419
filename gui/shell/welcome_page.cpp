#include "gui/shell/welcome_page.h"

#include "gui/browser/class_catalogue.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/session/session.h"
#include "gui/shell/file_commands.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QFileInfo>
#include <QGridLayout>
#include <QPainter>
#include <QPushButton>
#include <QRegularExpression>

namespace weir::gui {
namespace {

constexpr int cardsInARow = 4;
constexpr QSize pictureSize(156, 124);

/// `ControlledTanks` as `Controlled Tanks`.
QString spacedOut(Name name) {
    static const QRegularExpression hump("(?<=[a-z])(?=[A-Z])");
    return toQt(name).replace(hump, " ");
}

} // namespace

WelcomePage::WelcomePage(Session& session, SymbolCache& symbols, FileCommands& files)
    : session_(session), symbols_(symbols), files_(files) {
    setWidgetResizable(true);
}

void WelcomePage::showEvent(QShowEvent* event) {
    build();
    QScrollArea::showEvent(event);
}

void WelcomePage::build() {
    auto* column = new QVBoxLayout;
    column->setSpacing(8);
    column->addStretch(2);
    auto* logo = new QLabel;
    logo->setPixmap(QIcon(":/icons/weir.svg").pixmap(QSize(44, 44), devicePixelRatioF()));
    auto* title = new QHBoxLayout;
    title->addWidget(logo);
    title->addWidget(labelAs("banner", tr("Weir")), 1);
    column->addLayout(title);
    column->addWidget(labelAs("muted", tr("Draw a plant and its sequence control, press Run, and watch.")));
    column->addSpacing(8);
    auto* create = new QPushButton(tr("New Model"));
    auto* open = new QPushButton(tr("Open…"));
    create->setProperty("primary", true);
    connect(create, &QPushButton::clicked, &files_, &FileCommands::newModel);
    connect(open, &QPushButton::clicked, &files_, &FileCommands::chooseAndOpen);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(create);
    buttons->addWidget(open);
    buttons->addStretch();
    column->addLayout(buttons);
    addExamples(*column);
    const QStringList recent = files_.recentFiles().mid(0, 4);
    if (!recent.empty()) {
        column->addWidget(labelAs("heading", tr("Recent files")));
    }
    for (const QString& path : recent) {
        QToolButton* link = buttonAs("link", QFileInfo(path).fileName());
        link->setObjectName(QFileInfo(path).fileName());
        link->setToolTip(path.toHtmlEscaped());
        connect(link, &QToolButton::clicked, this, [this, path] { files_.open(path, {}); });
        column->addWidget(link);
    }
    column->addStretch(3);
    auto* page = withRole(new QWidget, "paper");
    auto* centred = new QHBoxLayout(page);
    centred->addStretch();
    centred->addLayout(column);
    centred->addStretch();
    setWidget(page);
    page->show();
}

void WelcomePage::addExamples(QVBoxLayout& column) {
    column.addWidget(labelAs("heading", tr("Examples")));
    auto* cards = new QGridLayout;
    cards->setSpacing(10);
    column.addLayout(cards);
    for (const Name library : libraryNames(*session_.store().lastGoodSnapshot())) {
        const auto package = isShipped(library) ? session_.find({{}, {library, Name("Examples")}, {}}) : std::nullopt;
        for (const Name name : package ? package->snapshot->memberNames(*package->entry) : std::vector<Name>()) {
            const std::optional<Subject> example = session_.find({{}, {library, Name("Examples"), name}, {}});
            if (example && example->entry->definition->experiment) {
                cards->addWidget(cardFor(*example), cards->count() / cardsInARow, cards->count() % cardsInARow);
            }
        }
    }
}

QWidget* WelcomePage::cardFor(const Subject& example) {
    QToolButton* card = buttonAs("card", spacedOut(example.entry->definition->name));
    card->setObjectName(toQt(example.entry->definition->name));
    card->setToolTip(documentationHtml(example.entry->definition->doc));
    card->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    card->setIconSize(pictureSize);
    card->setIcon(drawnIcon([this, example](QPainter& painter, const QRectF& area, const Theme& /*theme*/) {
        FlowsheetScene scene(session_, symbols_);
        scene.draw(example);
        QRectF frame(QPointF(), area.size().scaled(scene.itemsBoundingRect().size(), Qt::KeepAspectRatioByExpanding));
        frame.moveCenter(scene.itemsBoundingRect().center());
        // Drawn at full size and shrunk, because a scene leaves out its detail when it is small.
        QImage picture(frame.size().toSize(), QImage::Format_ARGB32_Premultiplied);
        picture.fill(Qt::transparent);
        QPainter large(&picture);
        large.setRenderHint(QPainter::Antialiasing);
        scene.render(&large, picture.rect(), frame);
        large.end();
        painter.drawImage(area, picture.scaled(area.size().toSize(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
    }));
    connect(card, &QToolButton::clicked, this,
            [this, name = toQt(example.entry->fullName())] { files_.open({}, name); });
    return card;
}

} // namespace weir::gui

#include "gui/definition/symbol_page.h"

#include "core/notation/modelica/parser.h"
#include "gui/definition/drawing_board.h"
#include "gui/properties/value_check.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"
#include "gui/symbol/svg_artwork.h"
#include "gui/symbol/symbol_cache.h"

#include <QButtonGroup>
#include <QFileDialog>
#include <QSlider>

namespace weir::gui {
namespace {

constexpr qint64 largestImport = 256 << 10;

QString contentsOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.read(largestImport)) : QString();
}

/// That of the class or of its nearest superclass which has one, be it in the class or in a file. Empty if none has.
QString svgOf(const Subject& subject) {
    for (const model::ClassEntry* entry : model::lineageOf(*subject.snapshot, *subject.entry)) {
        if (const QString icon = toQt(entry->definition->icon); !icon.isEmpty()) {
            const QString text = icon.startsWith('<') ? icon : contentsOf(iconFileOf(*entry));
            return text.contains("<svg") ? text : QString();
        }
    }
    return {};
}

/// Makes the fields of one shape.
class ShapeFields {
public:
    ShapeFields(const Subject& subject, const Drawing& drawing, std::size_t shape)
        : subject_(subject), drawing_(drawing), shape_(shape) {}

    void addText() {
        add(QObject::tr("Look"), QObject::tr("text"), {}, [](const QString&) {});
    }

    void addSize(const QString& label, const QString& attribute) {
        add(QObject::tr("Look"), label, attribute, [](const QString& text) {
            if (!(text.toDouble() > 0)) {
                throw Error({}, "this must be a number above zero");
            }
        });
    }

    void addColour(const QString& section, const QString& label, const QString& attribute) {
        Field& field = add(section, label, attribute, [](const QString& text) {
            if (text != "none" && !QColor::isValidColorName(text)) {
                throw Error({}, "this must be a colour, such as #3b8fd9 or orange");
            }
        });
        field.choices = {"none",           "#fff",   "#000",   "lightskyblue", "#3b8fd9",
                         "mediumseagreen", "orange", "tomato", "silver"};
    }

    void addBinding(const QString& label, const QString& attribute, const QString& doc) {
        Field& field = add(QObject::tr("Follows"), label, attribute, [subject = subject_](const QString& text) {
            requireKnownNames(subject, *notation::modelica::parseExpression({text.toStdString()}));
        });
        field.doc = doc;
        for (const model::Member& member : membersOf(subject_)) {
            if (member.role == model::Role::Variable || member.role == model::Role::Input ||
                member.role == model::Role::Output) {
                field.choices << toQt(quotedIfNeeded(member.component->name));
            }
        }
    }

    std::vector<Field> fields;

private:
    Field& add(const QString& section, const QString& label, const QString& attribute,
               const std::function<void(const QString&)>& check) {
        const auto editFor = [owner = subject_.entry->path(), svg = drawing_.text(), shape = shape_, attribute,
                              check](const QString& text) -> model::Edit {
            if (!text.isEmpty()) {
                check(text);
            }
            Drawing changed(svg);
            changed.setAttribute(shape, attribute, text);
            if (attribute == "weir:value" && !text.isEmpty() && changed.attribute(shape, {}) == "Text") {
                changed.setAttribute(shape, {}, {});
            }
            // A level or a colour shows only in a shape that is filled.
            const bool needsFill = !text.isEmpty() && (attribute == "weir:level" || attribute == "weir:colour");
            if (const QString fill = changed.attribute(shape, "fill");
                needsFill && (fill.isEmpty() || fill == "none")) {
                changed.setAttribute(shape, "fill", "lightskyblue");
            }
            return model::edit::SetIcon{owner, changed.text().toStdString()};
        };
        return fields.emplace_back(Field{
            .section = section, .label = label, .text = drawing_.attribute(shape_, attribute), .editFor = editFor});
    }

    const Subject& subject_;
    const Drawing& drawing_;
    std::size_t shape_;
};

Field sizeField(const Subject& subject, const Drawing& drawing, Qt::Orientation way) {
    const QSizeF size = drawing.frame().size();
    return {.section = QObject::tr("Size"),
            .label = way == Qt::Horizontal ? QObject::tr("width") : QObject::tr("height"),
            .text = QString::number(way == Qt::Horizontal ? size.width() : size.height()),
            .doc = way == Qt::Vertical ? QObject::tr("Multiples of 20 keep the terminals on the grid") : QString(),
            .editFor = [owner = subject.entry->path(), svg = drawing.text(), size,
                        way](const QString& text) -> model::Edit {
                const double length = text.toDouble();
                if (!(length >= 10 && length <= 2000)) {
                    throw Error({}, "this must be a number from 10 to 2000");
                }
                Drawing changed(svg);
                changed.setSize(way == Qt::Horizontal ? QSizeF(length, size.height()) : QSizeF(size.width(), length));
                return model::edit::SetIcon{owner, changed.text().toStdString()};
            }};
}

} // namespace

SymbolPage::SymbolPage(Session& session, SymbolCache& symbols)
    : session_(session), symbols_(symbols), board_(new DrawingBoard) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeBar());
    column->addWidget(board_, 1);
    setFocusProxy(board_);
    connect(board_, &DrawingBoard::drawn, this, &SymbolPage::setIcon);
    connect(board_, &DrawingBoard::pinMoved, this, &SymbolPage::movePin);
    connect(board_, &DrawingBoard::selected, this, &ClassPage::selected);
}

QWidget* SymbolPage::makeBar() {
    auto* bar = withRole(new QWidget, "bar");
    bar->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(6, 3, 6, 4);
    row->setSpacing(2);
    auto* tools = new QButtonGroup(bar);
    const std::initializer_list<std::tuple<const char*, std::optional<ShapeKind>, QString>> kinds{
        {"pointer", std::nullopt, tr("Select and move. Delete removes a shape; Page Up and Page Down restack it")},
        {"rectangle", ShapeKind::Rectangle, tr("Drag a rectangle")},
        {"ellipse", ShapeKind::Ellipse, tr("Drag an ellipse")},
        {"line", ShapeKind::Line, tr("Drag a line")},
        {"polygon", ShapeKind::Polygon, tr("Click the corners of a polygon, and double-click the last")},
        {"text", ShapeKind::Text, tr("Click where a text or a number goes")}};
    for (const auto& [name, kind, tip] : kinds) {
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setIcon(actionIcon(name));
        button->setIconSize({20, 20});
        button->setToolTip(tip);
        button->setCheckable(true);
        button->setChecked(!kind);
        button->setFocusPolicy(Qt::NoFocus);
        tools->addButton(button);
        row->addWidget(button);
        connect(button, &QToolButton::clicked, board_, [this, tool = kind] {
            board_->setTool(tool);
            board_->setFocus();
        });
    }
    connect(board_, &DrawingBoard::toolUsed, tools->buttons().front(), &QAbstractButton::click);
    auto* trial = new QSlider(Qt::Horizontal);
    trial->setRange(0, 100);
    trial->setMaximumWidth(100);
    trial->setFocusPolicy(Qt::NoFocus);
    trial->setToolTip(tr("Shows the symbol with all that it follows at one value, from 0 to 1"));
    connect(trial, &QSlider::valueChanged, board_, [this](int percent) { board_->setTrial(percent / 100.0); });
    trial->setValue(60);
    QToolButton* importing = buttonAs("link", tr("Import SVG…"));
    importing->setToolTip(tr("Take the symbol from a file"));
    connect(importing, &QToolButton::clicked, this, &SymbolPage::import);
    row->addStretch();
    row->addWidget(labelAs("muted", tr("Try")));
    row->addSpacing(6);
    row->addWidget(trial);
    row->addSpacing(10);
    row->addWidget(importing);
    return bar;
}

void SymbolPage::display(const Subject& subject) {
    subject_ = subject;
    board_->display(svgOf(subject), symbols_.symbolOf(subject.snapshot, *subject.entry));
}

std::optional<Properties> SymbolPage::properties() const {
    const Drawing& drawing = board_->drawing();
    const std::optional<std::size_t> shape = board_->selection();
    if (!shape) {
        return Properties{
            tr("Symbol"),
            tr("Select a shape to colour it, or to have it follow a variable. Drag a terminal along the edge."),
            {},
            {sizeField(subject_, drawing, Qt::Horizontal), sizeField(subject_, drawing, Qt::Vertical)}};
    }
    const QString tag = drawing.tagOf(*shape);
    ShapeFields made(subject_, drawing, *shape);
    if (tag == "text") {
        made.addText();
        made.addSize(tr("size"), "font-size");
        made.addBinding(tr("number"), "weir:value", tr("Shown in place of the text during a run"));
    } else {
        made.addColour(tr("Look"), tr("fill"), "fill");
        made.addColour(tr("Look"), tr("line"), "stroke");
        made.addSize(tr("line width"), "stroke-width");
        made.addBinding(tr("level"), "weir:level", tr("Filled up to this share, from 0 to 1"));
        made.addBinding(tr("colour"), "weir:colour", tr("From the fill at 0 to the next colour at 1"));
        made.addColour(tr("Follows"), tr("colour at 1"), "weir:to");
        made.addBinding(tr("angle"), "weir:angle", tr("Turned clockwise by so many degrees"));
    }
    made.addBinding(tr("shown if"), "weir:show", {});
    return Properties{tag == "rect" ? tr("Rectangle")
                      : tag == "g"  ? tr("Group")
                                    : sentence(tag.toStdString()),
                      {},
                      {},
                      made.fields};
}

void SymbolPage::setIcon(const QString& svg) {
    const Subject subject = subject_;
    const bool isBlank = Drawing(svg).text() == Drawing({}).text();
    session_.apply(*subject.entry, model::edit::SetIcon{subject.entry->path(), isBlank ? "" : svg.toStdString()});
}

void SymbolPage::movePin(Name pin, const model::Placement& place) {
    const Subject subject = subject_;
    if (const std::optional<model::Member> member = memberOf(subject, {&pin, 1})) {
        model::Placement placement = member->component->placement;
        placement.side = place.side;
        placement.position = place.position;
        session_.apply(*subject.entry, model::edit::PlaceComponent{subject.entry->path(), pin, placement});
    }
}

void SymbolPage::import() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Import SVG"), {}, tr("SVG drawings (*.svg)"));
    session_.attempt([&] {
        if (path.isEmpty()) {
            return;
        }
        const QString svg = contentsOf(path);
        if (!svgArtwork(svg.toUtf8())) {
            throw Error(Place(path.toStdString()), "this is no SVG drawing, or is larger than 256 kB");
        }
        setIcon(Drawing(svg).text());
    });
}

} // namespace weir::gui

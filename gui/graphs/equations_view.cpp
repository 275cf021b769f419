#include "gui/graphs/equations_view.h"

#include "core/flat/printing.h"
#include "gui/canvas/picture_export.h"
#include "gui/graphs/equation_rows.h"
#include "gui/graphs/graph_canvas.h"
#include "gui/graphs/incidence_item.h"
#include "gui/session/session.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <QHeaderView>
#include <QScrollBar>
#include <QSplitter>
#include <QTableView>

namespace weir::gui {
namespace {

/// So that a run of edits is translated once.
constexpr int restMilliseconds = 250;

} // namespace

EquationsView::EquationsView(Session& session)
    : ClassView(session), writtenButton_(addButton(Button::OneOfSeveral, tr("As Written"),
                                                   tr("The equations of all modules and links, before any is solved"),
                                                   [this] { showTable(); })),
      sortedButton_(addButton(Button::OneOfSeveral, tr("Computing Order"),
                              tr("What a run computes, in its order, without aliases"), [this] { showTable(); })),
      summary_(labelAs("muted")), search_(new QLineEdit), notice_(labelAs("notice")), rows_(new EquationRows(this)),
      table_(new QTableView), canvas_(new GraphCanvas) {
    writtenButton_->setChecked(true);
    summary_->setObjectName("summary");
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    search_->setPlaceholderText(tr("Find a variable or component"));
    search_->setClearButtonEnabled(true);
    search_->addAction(actionIcon("search"), QLineEdit::LeadingPosition);
    search_->setFixedWidth(240);
    bar().addSpacing(10);
    bar().addWidget(summary_, 1);
    bar().addWidget(search_);
    notice_->setObjectName("trouble");
    notice_->setWordWrap(true);
    notice_->setMargin(7);
    notice_->hide();
    layout()->addWidget(notice_);
    setUpTable();
    auto* halves = new QSplitter;
    halves->addWidget(table_);
    halves->addWidget(canvas_);
    halves->setSizes({6200, 3800});
    setBody(halves, *table_);
    rest_.setSingleShot(true);
    connect(&rest_, &QTimer::timeout, this, &EquationsView::translate);
    connect(search_, &QLineEdit::textChanged, this, &EquationsView::showRows);
    connect(canvas_, &GraphCanvas::clicked, this, [this](QPointF point) {
        if (const auto cell = matrix_ != nullptr ? matrix_->cellAt(point) : std::nullopt) {
            if (!rows_->indexOf(cell->row).isValid()) {
                search_->clear();
            }
            table_->setCurrentIndex(rows_->indexOf(cell->row));
        }
    });
}

void EquationsView::setUpTable() {
    table_->setModel(rows_);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->setTabKeyNavigation(false);
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    QHeaderView& header = *table_->horizontalHeader();
    header.setHighlightSections(false);
    header.setDefaultAlignment(Qt::AlignLeft);
    header.setSectionResizeMode(EquationRows::Equation, QHeaderView::Stretch);
    header.resizeSection(EquationRows::Component, 100);
    header.resizeSection(EquationRows::Line, 140);
    connect(table_, &QTableView::activated, this, &EquationsView::follow);
    connect(table_, &QTableView::clicked, this, [this](const QModelIndex& index) {
        if (index.column() >= EquationRows::Component) {
            follow(index);
        }
    });
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this, [this](const QModelIndex& index) {
        if (matrix_ != nullptr) {
            matrix_->setCurrentRow(index.isValid() ? std::optional(rows_->rowOf(index)) : std::nullopt);
        }
    });
}

void EquationsView::refresh(bool isAnother) {
    job_.cancel();
    if (isAnother) {
        takeUp(nullptr, {});
        summary_->setText(tr("Translating…"));
        search_->setText(subject().instance.empty() ? QString() : toQt(subject().instance) + '.');
    }
    rest_.start(isAnother ? 0 : restMilliseconds);
}

void EquationsView::translate() {
    Diagnostics diagnostics;
    const std::optional<study::Request> request =
        session().find(subject().location) ? session().requestFor(subject().location.top(), diagnostics) : std::nullopt;
    if (!request) {
        takeUp(nullptr, diagnostics.all());
        return;
    }
    job_.start([this, request = *request](const std::stop_token& stop) -> BackgroundJob::Delivery {
        Diagnostics found;
        std::optional<study::EquationListing> listed = study::listEquations(request, found, stop);
        const ListingPtr listing = listed ? std::make_shared<study::EquationListing>(std::move(*listed)) : nullptr;
        return [this, listing, problems = found.all()] { takeUp(listing, problems); };
    });
}

void EquationsView::takeUp(ListingPtr listing, const std::vector<Diagnostic>& problems) {
    const ListingPtr last = std::exchange(listing_, std::move(listing));
    const auto error = std::ranges::find_if(problems, &Diagnostic::isError);
    notice_->setVisible(error != problems.end());
    if (error != problems.end()) {
        notice_->setText((listing_ ? tr("The equations have no computing order: %1") : tr("The model has errors: %1"))
                             .arg(toQt(error->message)));
    }
    sortedButton_->setEnabled(!listing_ || listing_->sorted);
    if (!sortedButton_->isEnabled()) {
        writtenButton_->setChecked(true);
    }
    const int scrolled = table_->verticalScrollBar()->value();
    showTable();
    table_->verticalScrollBar()->setValue(scrolled);
}

bool EquationsView::isSorted() const {
    return sortedButton_->isChecked() && listing_ && listing_->sorted;
}

const study::EquationTable* EquationsView::shownTable() const {
    return isSorted() ? &*listing_->sorted : listing_ ? &listing_->written : nullptr;
}

void EquationsView::showTable() {
    const study::EquationTable* table = shownTable();
    const QRectF before = canvas_->scene()->itemsBoundingRect();
    matrix_ = nullptr;
    canvas_->scene()->clear();
    canvas_->setEmptyHint(table != nullptr ? tr("There is nothing to compute.") : QString());
    if (table != nullptr && !table->rows.empty()) {
        canvas_->scene()->addItem(matrix_ = new IncidenceItem(*table, isSorted(), IncidenceItem::RowLabels::Numbers));
        table_->setColumnWidth(EquationRows::Number,
                               fontMetrics().horizontalAdvance(QString::number(table->rows.size())) + 24);
    }
    if (canvas_->scene()->itemsBoundingRect() != before) {
        canvas_->fit();
    }
    showRows();
    showSummary();
}

void EquationsView::showRows() {
    rows_->display(shownTable(), search_->text().trimmed());
    if (matrix_ != nullptr) {
        matrix_->setCurrentRow(std::nullopt);
    }
}

void EquationsView::showSummary() {
    const study::EquationTable* table = shownTable();
    if (table == nullptr) {
        summary_->clear();
        return;
    }
    summary_->setText(toQt(
        flat::counted(table->lineCount(), "equation") + ", " +
        (isSorted() ? flat::counted(listing_->stateCount, "state") + ", " + flat::counted(table->loops.size(), "loop")
                    : flat::counted(table->unknowns.size(), "unknown"))));
}

void EquationsView::follow(const QModelIndex& index) {
    const study::EquationRow& row = shownTable()->rows[rows_->rowOf(index)];
    if (index.column() != EquationRows::Component) {
        emit textRequested(row.range);
    } else if (!row.component.empty()) {
        emit componentRequested(subject().location.top(), row.component);
    }
}

void EquationsView::zoomBy(double factor) {
    canvas_->zoomBy(factor);
}

void EquationsView::fit() {
    canvas_->fit();
}

void EquationsView::savePicture(const QString& path) {
    if (matrix_ == nullptr) {
        throw Error(Place(path.toStdString()), "there are no equations to save");
    }
    QGraphicsScene picture;
    picture.addItem(new IncidenceItem(*shownTable(), isSorted(), IncidenceItem::RowLabels::Equations));
    exportPicture(picture, path);
}

} // namespace weir::gui

// The flat model's equations, as written or in computing order, beside their incidence matrix. Each leads back to its
// component and its line. The model is translated off the window's thread.
#pragma once

#include "core/study/equation_listing.h"
#include "gui/graphs/class_view.h"
#include "gui/session/background_job.h"

class QLabel;
class QLineEdit;
class QModelIndex;
class QTableView;

namespace weir::gui {

class EquationRows;
class GraphCanvas;
class IncidenceItem;

class EquationsView : public ClassView {
    Q_OBJECT

public:
    explicit EquationsView(Session& session);

    void zoomBy(double factor) override;
    void fit() override;
    /// The matrix, with each equation beside its row.
    void savePicture(const QString& path) override;

protected:
    void refresh(bool isAnother) override;

private:
    using ListingPtr = std::shared_ptr<const study::EquationListing>;

    void setUpTable();
    void translate();
    void takeUp(ListingPtr listing, const std::vector<Diagnostic>& problems);
    /// Null while there is none.
    const study::EquationTable* shownTable() const;
    bool isSorted() const;
    void showTable();
    void showRows();
    void showSummary();
    void follow(const QModelIndex& index);

    QToolButton* writtenButton_;
    QToolButton* sortedButton_;
    QLabel* summary_;
    QLineEdit* search_;
    QLabel* notice_;
    EquationRows* rows_;
    QTableView* table_;
    GraphCanvas* canvas_;
    IncidenceItem* matrix_ = nullptr;
    ListingPtr listing_;
    QTimer rest_;
    BackgroundJob job_;
};

} // namespace weir::gui

// One open class: its diagram or its text, under a breadcrumb that leads back out of it.
#pragma once

#include "gui/shell/class_page.h"

class QHBoxLayout;
class QLabel;
class QStackedWidget;
class QToolButton;

namespace weir::gui {

class CanvasView;
class DiagramScene;
class FlowsheetScene;
class Session;
class SourceView;
class SymbolCache;

class ClassTab : public QWidget {
    Q_OBJECT

public:
    ClassTab(Session& session, SymbolCache& symbols, const Location& location);
    ~ClassTab() override;

    const Location& location() const { return location_; }
    /// Nothing while its file has no class that can be read.
    const std::optional<Subject>& subject() const { return subject_; }
    /// The open file that its edits go to, if any.
    model::DocumentId document() const;
    QString title() const;

    CanvasView& canvas() const { return *canvas_; }
    /// Null while another page is shown, as is the next.
    DiagramScene* diagram() const;
    FlowsheetScene* flowsheet() const;

    /// Those of what is selected on the page that is shown.
    std::optional<Properties> properties() const;

    void navigate(const Location& location);
    /// Takes up a change of the store.
    void refresh();
    bool showsSource() const;
    void showDiagram();
    /// At that position, or else at the selected part or the class.
    void showSource(std::optional<LineColumn> position = {});
    /// Puts a row of tools above the pages.
    void addStrip(QWidget* strip);
    /// Shows the source, with the panel that finds and replaces.
    void findInSource();
    /// Its button comes after the others, or with `beforeSource` before that of the source.
    void offerPage(PageOffer offer, bool beforeSource = false);
    /// Whether an offered page of this title suits the subject.
    bool offers(const QString& title) const;
    void showOffered(const QString& title);
    /// The offered page that is in front, or null.
    ClassPage* page() const;
    /// Marks them in the text, if that is shown.
    void markSource(std::span<const Diagnostic> problems) const;

signals:
    /// It shows something else, or has been drawn afresh.
    void changed();
    void selected();
    void declarationRequested(const weir::model::ClassEntry& entry, weir::LineColumn position);
    void copyRequested();
    void subclassRequested();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Offered {
        PageOffer offer;
        QToolButton* button = nullptr;
        ClassPage* page = nullptr;
    };

    QWidget* makeBar();
    QToolButton* addButton(const QString& title, const QString& tip, int place);
    void showButtons();
    void displayOffered();
    void showBreadcrumb();
    void showNotice();
    void showPage(QWidget* page);
    void displaySource();

    Session& session_;
    SymbolCache& symbols_;
    Location location_;
    std::optional<Subject> subject_;
    std::unique_ptr<DiagramScene> scene_;
    bool isSceneStale_ = false; ///< It is drawn afresh only when it is shown, so that typing does not wait for it.
    CanvasView* canvas_;
    SourceView* source_ = nullptr; ///< Made when it is first shown.
    QStackedWidget* pages_;
    std::vector<Offered> offered_;
    QHBoxLayout* bar_ = nullptr;
    QHBoxLayout* breadcrumb_ = nullptr;
    QToolButton* libraryButton_ = nullptr;
    QToolButton* diagramButton_ = nullptr;
    QToolButton* sourceButton_ = nullptr;
    QLabel* notice_;
};

} // namespace weir::gui

#include "gui/export/export_preview.h"

#include "gui/source/code_editor.h"
#include "gui/style/wording.h"

#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QStackedWidget>
#include <QSvgRenderer>

namespace weir::gui {

class ExportPreview::Text : public CodeEditor {
public:
    void take(const exports::File& file) {
        constexpr std::size_t mostBytes = 1 << 20;
        const std::string& all = file.bytes;
        const std::size_t end = all.size() > mostBytes ? all.rfind('\n', mostBytes) + 1 : all.size();
        setReadOnly(false);
        takeText(all.substr(0, end) +
                 (end < all.size() ? tr("… and more, which the preview leaves out").toStdString() : ""));
        colour(file.path.ends_with(".weir")  ? Language::Weir
               : file.path.ends_with(".mo")  ? Language::Modelica
               : file.path.ends_with(".mdl") ? Language::Mdl
                                             : Language::Other);
        setReadOnly(true);
        setCaret(0);
    }
};

class ExportPreview::Picture : public QWidget {
public:
    void take(const exports::File& file) {
        drawing_.load(QByteArray::fromStdString(file.bytes));
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), Qt::white);
        const QSizeF natural = drawing_.viewBoxF().size();
        QRectF area({}, natural.scaled(QSizeF(size()).boundedTo(natural * 2), Qt::KeepAspectRatio));
        area.moveCenter(QRectF(rect()).center());
        drawing_.render(&painter, area);
    }

private:
    QSvgRenderer drawing_;
};

ExportPreview::ExportPreview()
    : list_(new QListWidget), pages_(new QStackedWidget), hint_(new QLabel), text_(new Text), picture_(new Picture) {
    list_->setObjectName("export files");
    text_->setObjectName("export text");
    hint_->setAlignment(Qt::AlignCenter);
    hint_->setEnabled(false);
    for (QWidget* page : std::initializer_list<QWidget*>{hint_, text_, picture_}) {
        pages_->addWidget(page);
    }
    pages_->setFrameShape(QFrame::StyledPanel);
    addWidget(list_);
    addWidget(pages_);
    setChildrenCollapsible(false);
    setStretchFactor(1, 1);
    setSizes({180, 700});
    connect(list_, &QListWidget::currentRowChanged, this, &ExportPreview::showFile);
}

void ExportPreview::showFiles(exports::Files files) {
    list_->clear();
    files_ = std::move(files);
    for (const exports::File& file : files_) {
        list_->addItem(toQt(file.path));
    }
    list_->setVisible(files_.size() > 1);
    list_->setCurrentRow(0);
}

void ExportPreview::showHint(const QString& text) {
    showFiles({});
    hint_->setText(text);
    pages_->setCurrentWidget(hint_);
}

void ExportPreview::showFile(int row) {
    if (row < 0) {
        return;
    }
    const exports::File& file = files_[row];
    if (file.path.ends_with(".svg")) {
        picture_->take(file);
        pages_->setCurrentWidget(picture_);
    } else {
        text_->take(file);
        pages_->setCurrentWidget(text_);
    }
}

} // namespace weir::gui

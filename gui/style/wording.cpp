#include "gui/style/wording.h"

#include <QStringList>

#include <cmath>

namespace weir::gui {

QString unitText(std::string_view unit) {
    if (unit == "1") {
        return {};
    }
    QString text = toQt(unit).replace("degC", "°C").replace("Ohm", "Ω").replace('.', "·");
    for (qsizetype index = 1; index < text.size(); ++index) {
        if (text[index - 1].isLetter() && (text[index] == '2' || text[index] == '3')) {
            text[index] = text[index] == '2' ? u'²' : u'³';
        }
    }
    return text;
}

QString numberText(double value, int digits) {
    return QString::number(value == 0 ? 0 : value, 'g', digits).replace('-', u'−');
}

QString readingText(double value, std::string_view unit) {
    const double size = std::abs(value);
    const int decimals = size < 10 ? 2 : size < 100 ? 1 : 0;
    const QString number = size >= 1e6 ? numberText(value, 3)
                                       : QString::number(size < 0.005 ? 0 : value, 'f', decimals).replace('-', u'−');
    return (number + ' ' + unitText(unit)).trimmed();
}

QString sentence(std::string_view message) {
    QString text = toQt(message);
    // A message may begin with one of the user's names, whose case must stay.
    const QString first = text.section(' ', 0, 0);
    if (!first.isEmpty() && std::all_of(first.begin(), first.end(), [](QChar letter) { return letter.isLower(); })) {
        text[0] = text[0].toUpper();
    }
    return text;
}

QString summaryOf(std::string_view doc) {
    return toQt(doc).trimmed().section('\n', 0, 0);
}

QString documentationHtml(std::string_view doc) {
    QString html;
    for (const QString& paragraph : toQt(doc).split("\n\n", Qt::SkipEmptyParts)) {
        if (!paragraph.startsWith("  ")) {
            html += "<p style='margin:0 0 8px 0'>" + paragraph.toHtmlEscaped() + "</p>";
            continue;
        }
        for (const QString& line : paragraph.split('\n', Qt::SkipEmptyParts)) {
            html += "<p style='margin:0 0 5px 18px; text-indent:-10px; font-family:\"DejaVu Sans Mono\",monospace; "
                    "font-size:small'>" +
                    line.trimmed().toHtmlEscaped() + "</p>";
        }
    }
    return html;
}

} // namespace weir::gui

#include "gui/style/theme.h"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QStyleFactory>

#include <array>

namespace weir::gui {
namespace {

constexpr auto typeface = "Inter";

/// The style sheet names colours as `@paper`, `@ink` and so on.
QString styleSheetOf(const Theme& theme) {
    QFile file(":/resources/themes/window.qss");
    QString sheet = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    const std::initializer_list<std::pair<const char*, QColor>> colours{
        {"@paper", theme.paper},
        {"@panel", theme.panel},
        {"@border", theme.border},
        {"@ink", theme.ink},
        {"@muted", theme.muted},
        {"@accent", theme.accent},
        {"@error", theme.error},
        {"@hover", theme.tint(theme.ink, 0.11)},
        {"@handle", theme.tint(theme.ink, 0.25)},
        {"@selection", theme.tint(theme.accent, theme.isDark ? 0.3 : 0.16)},
        {"@notice", theme.tint(theme.accent, 0.08)},
    };
    for (const auto& [name, colour] : colours) {
        sheet.replace(name, colour.name());
    }
    return sheet;
}

} // namespace

const Theme& Theme::light() {
    static const Theme theme{false,    0xffffff, 0xf4f5f7, 0xd9dce1, 0xdfe3e8, 0x232a33,
                             0x68727f, 0x1f6fc0, 0x1e9150, 0xcf3535, 0xc98a0c};
    return theme;
}

const Theme& Theme::dark() {
    static const Theme theme{true,     0x1d2025, 0x262a30, 0x393e46, 0x343941, 0xdde1e7,
                             0x939caa, 0x5aa7f0, 0x4cc783, 0xf06a6a, 0xe5b045};
    return theme;
}

const Theme& Theme::of(const QPalette& palette) {
    return palette.color(QPalette::Window).lightness() < 128 ? dark() : light();
}

QPalette Theme::palette() const {
    QPalette result(ink, panel, paper, border, border, ink, ink, paper, panel);
    result.setColor(QPalette::AlternateBase, panel);
    result.setColor(QPalette::Highlight, accent);
    result.setColor(QPalette::HighlightedText, paper);
    result.setColor(QPalette::Link, accent);
    result.setColor(QPalette::PlaceholderText, muted);
    result.setColor(QPalette::ToolTipBase, paper);
    result.setColor(QPalette::ToolTipText, ink);
    for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText}) {
        result.setColor(QPalette::Disabled, role, tint(ink, 0.38));
    }
    return result;
}

QColor Theme::tint(const QColor& colour, double strength) const {
    const auto mix = [&](int own, int ground) { return qRound(own * strength + ground * (1 - strength)); };
    return {mix(colour.red(), paper.red()), mix(colour.green(), paper.green()), mix(colour.blue(), paper.blue())};
}

QColor Theme::adapted(const QColor& colour) const {
    if (!isDark) {
        return colour;
    }
    // Lightness is turned over and hue is kept. Pure colours come out a little lighter, or blue would be lost.
    const float saturation = colour.hslSaturationF();
    if (saturation < 0.05F) {
        return tint(ink, 1 - colour.lightnessF());
    }
    const float lightness = 0.14F + 0.76F * std::pow(1 - colour.lightnessF(), 0.45F);
    return QColor::fromHslF(colour.hslHueF(), saturation * 0.75F, lightness);
}

QColor Theme::curve(std::size_t number) const {
    static constexpr std::array<QRgb, 8> onLight{0x1f6fc0, 0xe07b18, 0x1e9150, 0xc43d6b,
                                                 0x7a56c2, 0x0e9aa7, 0x8c6a3c, 0x68727f};
    static constexpr std::array<QRgb, 8> onDark{0x5aa7f0, 0xf5a04a, 0x4cc783, 0xf078a0,
                                                0xae91f0, 0x45c8d4, 0xc9a56f, 0xaab2bd};
    return (isDark ? onDark : onLight)[number % onLight.size()];
}

void applyStyle() {
    QApplication::setStyle(QStyleFactory::create("Fusion"));
    if (QFontDatabase::hasFamily(typeface)) {
        QApplication::setFont(QFont(typeface, 10));
    }
}

void applyTheme(const Theme& theme) {
    QApplication::setPalette(theme.palette());
    qApp->setStyleSheet(styleSheetOf(theme));
}

QFont diagramFont(int size, QFont::Weight weight) {
    QFont font(typeface);
    font.setPixelSize(size);
    font.setWeight(weight);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setStyleStrategy(QFont::NoSubpixelAntialias);
    return font;
}

QFont codeFont() {
    QFont font("DejaVu Sans Mono");
    font.setStyleHint(QFont::Monospace);
    font.setPointSizeF(QApplication::font().pointSizeF() * 0.95);
    return font;
}

} // namespace weir::gui

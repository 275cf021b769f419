#include "gui/source/code_editor.h"

#include "core/base/text_lines.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <Qsci/qscicommandset.h>

#include <QApplication>
#include <QHelpEvent>
#include <QTextDocument>
#include <QToolTip>

#include <algorithm>

namespace weir::gui {
namespace {

// Each is the number of an indicator, and of a marker.
constexpr int errorMark = 8;
constexpr int warningMark = 9;
constexpr int matchMark = 10;

constexpr int numberMargin = 0;
constexpr int markMargin = 1;

} // namespace

CodeEditor::CodeEditor() {
    setUtf8(true);
    setFrameShape(NoFrame);
    setAutoIndent(true);
    setIndentationsUseTabs(false);
    setIndentationWidth(2);
    setBackspaceUnindents(true);
    setBraceMatching(SloppyBraceMatch);
    setCaretLineVisible(true);
    setCaretWidth(2);
    setExtraAscent(1);
    setExtraDescent(1);
    setScrollWidth(1);
    setScrollWidthTracking(true);
    setMarginLineNumbers(numberMargin, true);
    setMarginWidth(markMargin, 14);
    for (const int mark : {errorMark, warningMark}) {
        indicatorDefine(SquiggleIndicator, mark);
        markerDefine(Circle, mark);
    }
    indicatorDefine(FullBoxIndicator, matchMark);
    setIndicatorDrawUnder(true, matchMark);
    send(SCI_SETUNDOCOLLECTION, 0);
    send(SCI_SETMODEVENTMASK, SC_MOD_INSERTTEXT | SC_MOD_DELETETEXT);
    send(SCI_AUTOCSETSEPARATOR, '\n');
    send(SCI_AUTOCSETMAXHEIGHT, 8);
    for (const QsciCommand::Command command : {QsciCommand::Undo, QsciCommand::Redo}) {
        standardCommands()->find(command)->setKey(0);
        standardCommands()->find(command)->setAlternateKey(0);
    }
    applyLook();
}

long CodeEditor::send(unsigned message, long first, long second) const {
    return SendScintilla(message, static_cast<unsigned long>(first), second);
}

void CodeEditor::applyLook() {
    const Theme& theme = Theme::of(QApplication::palette());
    setFont(codeFont());
    SendScintilla(SCI_STYLESETFORE, STYLE_DEFAULT, theme.ink);
    SendScintilla(SCI_STYLESETBACK, STYLE_DEFAULT, theme.paper);
    send(SCI_STYLECLEARALL);
    for (const auto& [highlight, colour] :
         {std::pair(Highlight::Keyword, theme.adapted(QColor(0x8A3FB5))), std::pair(Highlight::Key, theme.accent),
          std::pair(Highlight::Number, theme.adapted(QColor(0xA8550A))),
          std::pair(Highlight::Text, theme.adapted(QColor(0x2B7543))), std::pair(Highlight::Comment, theme.muted)}) {
        SendScintilla(SCI_STYLESETFORE, static_cast<unsigned long>(highlight), colour);
    }
    setMarginsFont(codeFont());
    setMarginsForegroundColor(theme.muted);
    setMarginsBackgroundColor(theme.paper);
    setCaretForegroundColor(theme.ink);
    setCaretLineBackgroundColor(theme.tint(theme.ink, 0.04));
    setSelectionBackgroundColor(theme.tint(theme.accent, 0.25));
    resetSelectionForegroundColor();
    setMatchedBraceForegroundColor(theme.ink);
    setMatchedBraceBackgroundColor(theme.tint(theme.accent, 0.3));
    setUnmatchedBraceForegroundColor(theme.error);
    setUnmatchedBraceBackgroundColor(theme.paper);
    setIndicatorForegroundColor(QColor(theme.warning.red(), theme.warning.green(), theme.warning.blue(), 70),
                                matchMark);
    for (const auto& [mark, colour] : {std::pair(errorMark, theme.error), std::pair(warningMark, theme.warning)}) {
        setIndicatorForegroundColor(colour, mark);
        setMarkerForegroundColor(colour, mark);
        setMarkerBackgroundColor(colour, mark);
    }
}

void CodeEditor::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        applyLook();
    }
    // Not QsciScintilla's, which would put back the palette's colours and the widget's font.
    QsciScintillaBase::changeEvent(event); // NOLINT(bugprone-parent-virtual-call)
}

bool CodeEditor::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return QsciScintilla::viewportEvent(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    const QString messages = messagesAt(offsetAt(help->pos()));
    QToolTip::showText(help->globalPos(),
                       messages.isEmpty() ? messages : Qt::convertFromPlainText(messages, Qt::WhiteSpaceNormal), this);
    return true;
}

std::string_view CodeEditor::bytes() const {
    return {static_cast<const char*>(SendScintillaPtrResult(SCI_GETCHARACTERPOINTER)),
            static_cast<std::size_t>(length())};
}

std::uint32_t CodeEditor::caret() const {
    return static_cast<std::uint32_t>(send(SCI_GETCURRENTPOS));
}

void CodeEditor::setCaret(std::uint32_t offset) {
    send(SCI_GOTOPOS, offset);
    send(SCI_CHOOSECARETX);
}

Highlight CodeEditor::highlightAt(std::uint32_t offset) const {
    return static_cast<Highlight>(send(SCI_GETSTYLEAT, offset));
}

std::uint32_t CodeEditor::offsetAt(QPoint point) const {
    return static_cast<std::uint32_t>(send(SCI_POSITIONFROMPOINT, point.x(), point.y()));
}

std::uint32_t CodeEditor::offsetOf(LineColumn position) const {
    const long line = std::clamp(position.line, 1, lines()) - 1;
    const long start = send(SCI_POSITIONFROMLINE, line);
    const long end = send(SCI_GETLINEENDPOSITION, line);
    const long moved = send(SCI_POSITIONRELATIVE, start, std::max(position.column - 1, 0));
    // Scintilla answers 0 for a place beyond the text.
    return static_cast<std::uint32_t>(moved == 0 && position.column > 1 ? end : std::min(moved, end));
}

void CodeEditor::goTo(LineColumn position) {
    setCaret(offsetOf(position));
    setFirstVisibleLine(std::max(position.line - 1 - static_cast<int>(send(SCI_LINESONSCREEN)) / 3, 0));
}

CodeEditor::Stretch CodeEditor::selection() const {
    return {send(SCI_GETSELECTIONSTART), send(SCI_GETSELECTIONEND)};
}

void CodeEditor::select(Stretch stretch) {
    const long line = send(SCI_LINEFROMPOSITION, stretch.first);
    const long shown = send(SCI_LINESONSCREEN);
    // The first lines of the view may lie under the panel that finds.
    if (line < firstVisibleLine() + 4 || line >= firstVisibleLine() + shown) {
        setFirstVisibleLine(static_cast<int>(std::max(line - shown / 2, 0L)));
    }
    send(SCI_SETSEL, stretch.first, stretch.second);
}

std::vector<CodeEditor::Stretch> CodeEditor::markMatches(const std::string& text, bool matchesCase, bool isWholeWord) {
    send(SCI_SETINDICATORCURRENT, matchMark);
    send(SCI_INDICATORCLEARRANGE, 0, length());
    send(SCI_SETSEARCHFLAGS, (matchesCase ? SCFIND_MATCHCASE : 0) | (isWholeWord ? SCFIND_WHOLEWORD : 0));
    std::vector<Stretch> matches;
    while (!text.empty()) {
        send(SCI_SETTARGETRANGE, matches.empty() ? 0 : matches.back().second, length());
        if (SendScintilla(SCI_SEARCHINTARGET, text.size(), text.c_str()) < 0) {
            break;
        }
        const auto [begin, end] = matches.emplace_back(send(SCI_GETTARGETSTART), send(SCI_GETTARGETEND));
        send(SCI_INDICATORFILLRANGE, begin, end - begin);
    }
    return matches;
}

std::optional<std::uint32_t> CodeEditor::takeText(std::string_view text) {
    const TextChanges changes = inSequence({{0, static_cast<std::uint32_t>(length()), std::string(text)}}, bytes());
    const std::string ending = TextLines(text).lineEnd();
    setEolMode(ending == "\r\n" ? EolWindows : ending == "\r" ? EolMac : EolUnix);
    if (changes.empty()) {
        return std::nullopt;
    }
    const TextChange& change = changes.front();
    const bool wasReadOnly = isReadOnly();
    send(SCI_SETREADONLY, 0);
    send(SCI_SETTARGETRANGE, change.begin, change.end);
    SendScintilla(SCI_REPLACETARGET, change.text.size(), change.text.c_str());
    send(SCI_SETREADONLY, wasReadOnly ? 1 : 0);
    return change.begin + static_cast<std::uint32_t>(change.text.size());
}

void CodeEditor::colour(Language language) {
    const std::vector<Highlight> highlights = highlightsOf(bytes(), language);
    send(SCI_STARTSTYLING, 0);
    SendScintilla(SCI_SETSTYLINGEX, highlights.size(), reinterpret_cast<const char*>(highlights.data()));
    setMarginWidth(numberMargin, QString::number(std::max(lines(), 100) * 10));
}

void CodeEditor::showMarks(std::span<const Diagnostic> diagnostics) {
    marks_.clear();
    for (const int mark : {errorMark, warningMark}) {
        send(SCI_SETINDICATORCURRENT, mark);
        send(SCI_INDICATORCLEARRANGE, 0, length());
        markerDeleteAll(mark);
    }
    for (const Diagnostic& diagnostic : diagnostics) {
        const Place& place = diagnostic.place;
        Mark& mark = marks_.emplace_back(Mark{offsetOf({place.line, place.column}),
                                              offsetOf({place.line, place.column + std::max(place.width, 1)}),
                                              toQt(diagnostic.message)});
        if (mark.begin == mark.end) {
            mark.begin = offsetOf({place.line, place.column - 1});
        }
        for (const Note& note : diagnostic.notes) {
            mark.message += '\n' + toQt(note.message);
        }
        const int kind = diagnostic.isError() ? errorMark : warningMark;
        send(SCI_SETINDICATORCURRENT, kind);
        send(SCI_INDICATORFILLRANGE, mark.begin, mark.end - mark.begin);
        markerAdd(std::clamp(place.line, 1, lines()) - 1, kind);
    }
}

QString CodeEditor::messagesAt(std::uint32_t offset) const {
    QStringList messages;
    for (const Mark& mark : marks_) {
        // The margin, where the flag is, counts as the start of the line.
        const long lineStart = send(SCI_POSITIONFROMLINE, send(SCI_LINEFROMPOSITION, mark.begin));
        if ((mark.begin <= offset && offset <= mark.end) || offset == lineStart) {
            messages << mark.message;
        }
    }
    return messages.join('\n');
}

void CodeEditor::offerWords(std::vector<std::string> words, std::size_t typed) {
    std::sort(words.begin(), words.end());
    words.erase(std::unique(words.begin(), words.end()), words.end());
    std::string list;
    for (const std::string& word : words) {
        list += (list.empty() ? "" : "\n") + word;
    }
    cancelList();
    if (!list.empty()) {
        SendScintilla(SCI_AUTOCSHOW, typed, list.c_str());
    }
}

} // namespace weir::gui

#include "gui/source/source_view.h"

#include "core/model/name_search.h"
#include "core/model/reserved_words.h"
#include "core/notation/weir/vocabulary.h"
#include "gui/session/session.h"
#include "gui/source/find_bar.h"

#include <QContextMenuEvent>
#include <QMenu>
#include <QTimer>

#include <algorithm>

namespace weir::gui {
namespace {

/// The dotted name, perhaps unfinished, that the text ends in.
std::string_view nameAtEndOf(std::string_view text) {
    const auto isOfName = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.' || c > 0x7FU; };
    return {std::find_if_not(text.rbegin(), text.rend(), isOfName).base(), text.end()};
}

void addWordsOf(Language language, std::vector<std::string>& words) {
    namespace format = notation::weir_format;
    if (language == Language::Mdl) {
        words.insert(words.end(), {"parent", "diff", "sum", "cond", "modules", "terminals", "variables", "equations",
                                   "links", "indices", "relation", "value", "documentation", "properties"});
        return;
    }
    words.insert(words.end(), {"Real", "Integer", "Boolean", "String", "time"});
    words.insert(words.end(), format::attributes.begin(), format::attributes.end());
    if (language == Language::Modelica) {
        words.insert(words.end(), model::reservedWords.begin(), model::reservedWords.end());
        return;
    }
    words.insert(words.end(), format::classKeys.begin(), format::classKeys.end());
}

} // namespace

SourceView::SourceView(Session& session) : session_(session), findBar_(new FindBar(*this)) {
    connect(findBar_, &FindBar::replacing, this, &SourceView::replaceMatches);
    // Scintilla is in the middle of a change when it tells of it, and one gesture may make several.
    connect(this, &QsciScintilla::textChanged, this, [this] {
        if (!std::exchange(hasTyping_, true)) {
            QTimer::singleShot(0, this, &SourceView::commit);
        }
    });
}

void SourceView::display(const model::Document& document) {
    const model::Store& store = session_.store();
    const bool isSameFile = std::exchange(path_, document.source->path()) == document.source->path();
    id_ = store.idOf(document);
    snapshot_ = store.lastGoodSnapshot();
    shown_ = id_ ? store.lastGoodDocument(id_).get() : &document;
    language_ = languageOf(*document.source);
    setReadOnly(!id_ || store.isReadOnly(id_));
    // After an undo, the caret shows what changed.
    if (const auto changed = takeText(id_ ? store.text(id_) : document.source->text());
        changed && isSameFile && hasFocus()) {
        setCaret(*changed);
    }
    hasTyping_ = false;
    colour(language_);
    refreshMarks();
}

void SourceView::commit() {
    if (!std::exchange(hasTyping_, false) || !id_ || !session_.isOpen(id_)) {
        return;
    }
    model::Store& store = session_.store();
    const std::string& before = store.text(id_);
    // What follows the caret was not typed. Saying so tells a repeated letter from its neighbour.
    const std::size_t tail = before.ends_with(bytes().substr(caret())) ? bytes().size() - caret() : 0;
    const TextChanges changes = inSequence(
        {{0, static_cast<std::uint32_t>(before.size() - tail), std::string(bytes().substr(0, bytes().size() - tail))}},
        before);
    if (!changes.empty()) {
        session_.attempt([&] { store.replaceText(id_, changes.front()); });
    }
}

void SourceView::find() {
    findBar_->open();
}

void SourceView::replaceMatches(const std::vector<Stretch>& matches, const QString& text) {
    if (isReadOnly()) {
        return;
    }
    TextChange change{matches.front().first, matches.front().first};
    for (const auto& [begin, end] : matches) {
        change.text.append(bytes().substr(change.end, begin - change.end)).append(text.toStdString());
        change.end = end;
    }
    model::Store& store = session_.store();
    const model::DocumentId id = id_;
    store.beginGroup(id, "Replace");
    session_.attempt([&] { store.replaceText(id, change); });
    store.endGroup(id);
    setCaret(change.begin + static_cast<std::uint32_t>(change.text.size()));
}

void SourceView::mark(std::span<const Diagnostic> found) {
    found_.assign(found.begin(), found.end());
    refreshMarks();
}

void SourceView::refreshMarks() {
    std::vector<Diagnostic> marks =
        id_ && session_.isOpen(id_) ? session_.store().problems(id_) : std::vector<Diagnostic>();
    if (marks.empty()) {
        // A finding is stale once its line has changed, and the next check will bring it back if it still holds.
        std::ranges::copy_if(found_, std::back_inserter(marks), [this](const Diagnostic& each) {
            return text(each.place.line - 1).trimmed() == QString::fromStdString(each.place.lineText).trimmed();
        });
    }
    std::erase_if(marks, [this](const Diagnostic& each) { return each.place.path != path_ || each.place.line == 0; });
    showMarks(marks);
}

std::uint32_t SourceView::caretInReading() const {
    const std::string& good = shown_->source->text();
    const TextChanges since = inSequence({{0, static_cast<std::uint32_t>(good.size()), std::string(bytes())}}, good);
    if (since.empty() || caret() <= since.front().begin) {
        return caret();
    }
    const TextChange& change = since.front();
    const auto changeEnd = static_cast<std::uint32_t>(change.begin + change.text.size());
    return caret() <= changeEnd ? change.begin : caret() - changeEnd + change.end;
}

void SourceView::complete(Asked asked) {
    const std::string name(nameAtEndOf(bytes().substr(0, caret())));
    const std::size_t lastDot = name.rfind('.');
    const std::string typed = name.substr(lastDot + 1);
    const Highlight here = caret() > 0 ? highlightAt(caret() - 1) : Highlight::Plain;
    const bool isWanted =
        (typed.size() >= 3 || lastDot != std::string::npos) && here != Highlight::Comment && here != Highlight::Text;
    if (isReadOnly() || shown_ == nullptr || (asked == Asked::ByTyping && !isWanted)) {
        return;
    }
    const NamePath qualifier = lastDot != std::string::npos ? splitDotted(name.substr(0, lastDot)) : NamePath();
    std::vector<std::string> words;
    session_.attempt([&] { words = model::namesAt(*snapshot_, *shown_, caretInReading(), qualifier); });
    if (qualifier.empty()) {
        addWordsOf(language_, words);
    }
    // With the word complete, Enter must begin a new line.
    const bool isComplete = asked == Asked::ByTyping && std::ranges::count(words, typed) > 0;
    std::erase_if(words, [&](const std::string& word) { return isComplete || !word.starts_with(typed); });
    offerWords(std::move(words), typed.size());
}

void SourceView::goToDeclaration() {
    if (shown_ == nullptr) {
        return;
    }
    const model::SnapshotPtr snapshot = snapshot_;
    if (const auto found = model::declarationAt(*snapshot, *shown_, caretInReading());
        found && found->name.file != nullptr) {
        const LineColumn position = found->name.file->position(found->name.begin);
        if (found->entry->document == shown_) {
            goTo(position);
        } else {
            emit declarationRequested(*found->entry, position);
        }
    }
}

void SourceView::keyPressEvent(QKeyEvent* event) {
    const bool withControl = event->modifiers().testFlag(Qt::ControlModifier);
    if (event->key() == Qt::Key_F12) {
        goToDeclaration();
    } else if (event->key() == Qt::Key_Space && withControl) {
        complete(Asked::ByKey);
    } else {
        CodeEditor::keyPressEvent(event);
        const bool isLetter = hasTyping_ && !withControl && !event->text().isEmpty() && event->text().front().isPrint();
        commit();
        if (isLetter) {
            complete(Asked::ByTyping);
        }
    }
}

void SourceView::mouseReleaseEvent(QMouseEvent* event) {
    CodeEditor::mouseReleaseEvent(event);
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::ControlModifier && !hasSelectedText()) {
        goToDeclaration();
    }
}

void SourceView::contextMenuEvent(QContextMenuEvent* event) {
    if (event->reason() == QContextMenuEvent::Mouse && !hasSelectedText()) {
        setCaret(offsetAt(event->pos()));
    }
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Go to Definition"), Qt::Key_F12, this, &SourceView::goToDeclaration);
    menu->addAction(tr("Complete &Name"), QKeySequence("Ctrl+Space"), this, [this] { complete(Asked::ByKey); })
        ->setEnabled(!isReadOnly());
    menu->addAction(tr("&Find and Replace…"), QKeySequence::Find, this, &SourceView::find);
    menu->addSeparator();
    menu->addAction(tr("Cu&t"), QKeySequence::Cut, this, &QsciScintilla::cut)
        ->setEnabled(hasSelectedText() && !isReadOnly());
    menu->addAction(tr("&Copy"), QKeySequence::Copy, this, &QsciScintilla::copy)->setEnabled(hasSelectedText());
    menu->addAction(tr("&Paste"), QKeySequence::Paste, this, &QsciScintilla::paste)->setEnabled(!isReadOnly());
    menu->addAction(tr("Select &All"), QKeySequence::SelectAll, this, [this] { selectAll(); });
    menu->popup(event->globalPos());
}

} // namespace weir::gui

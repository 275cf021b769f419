#include "core/model/open_file.h"

#include "core/base/text_file.h"
#include "core/model/class_tree.h"

#include <fmt/core.h>

namespace weir::model {

OpenFile::OpenFile(const Libraries& libraries, const std::string& path, std::string location, DecodedText contents)
    : libraries_(&libraries), notation_(&libraries.notationOf(path, contents.text)), location_(std::move(location)),
      encoding_(std::move(contents.encoding)), document_(read(path, std::move(contents.text))), lastGood_(document_),
      saved_(document_->source) {}

DocumentPtr OpenFile::read(const std::string& path, std::string text) const {
    return libraries_->read(*notation_, std::make_shared<const SourceFile>(path, std::move(text)), location_);
}

Draft OpenFile::draft() const {
    if (isReadOnly()) {
        throw Error(Place(path()), "this file belongs to a library and is read-only; extend its class, or save a copy");
    }
    return {document_};
}

void OpenFile::extend(Draft& draft, const TextChanges& changes) const {
    if (changes.empty()) {
        return;
    }
    std::string text = draft.document->source->text();
    const TextChanges inverse = applyChanges(changes, text);
    draft.document = read(path(), std::move(text));
    draft.changes.insert(draft.changes.end(), changes.begin(), changes.end());
    draft.inverse.insert(draft.inverse.begin(), inverse.begin(), inverse.end());
}

void OpenFile::extendSoundly(Draft& draft, TextChanges changes) const {
    extend(draft, inSequence(std::move(changes), draft.document->source->text()));
    if (const Diagnostic* error = firstError(*draft.document)) {
        // The place is in a text that the user will never see.
        throw Error(Diagnostic{error->severity, error->message, Place(path()), error->notes});
    }
}

void OpenFile::adopt(DocumentPtr document) {
    document_ = std::move(document);
    if (firstError(*document_) == nullptr || firstError(*lastGood_) != nullptr) {
        lastGood_ = document_;
    }
}

History::Step OpenFile::travel(History::Direction direction) {
    std::string changed = text();
    History::Step step = history_.travel(direction, changed);
    adopt(read(path(), std::move(changed)));
    return step;
}

void OpenFile::write(const Draft& draft, const std::string& path) {
    const std::string location = canonicalPath(path);
    const std::string& written = draft.document->source->text();
    if (libraries_->holds(location)) {
        throw Error(Place(path), "the folder belongs to a library and is read-only; save the file elsewhere");
    }
    if (path != this->path() && &libraries_->notationOf(path, written) != notation_) {
        throw Error(Place(path), fmt::format("the name of this file must end in {}", notation_->suffix()));
    }
    // A character that the file's code page lacks must not be lost, so then the file becomes UTF-8.
    const std::optional<std::string> bytes = encode(written, encoding_);
    writeFileAtomically(path, bytes.value_or(written));
    if (!bytes) {
        encoding_ = {};
    }
    if (location != location_ || path != this->path()) {
        location_ = location;
        adopt(read(path, written));
    }
    saved_ = document_->source;
    history_.interruptTyping();
}

TextChanges OpenFile::reload() {
    DecodedText contents = readTextFile(location_);
    Draft fresh{document_};
    extend(fresh, inSequence({{0, static_cast<std::uint32_t>(text().size()), std::move(contents.text)}}, text()));
    if (!fresh.changes.empty()) {
        history_.record({"Reload", std::move(fresh.inverse)});
        adopt(fresh.document);
    }
    encoding_ = std::move(contents.encoding);
    saved_ = document_->source;
    return fresh.changes;
}

} // namespace weir::model

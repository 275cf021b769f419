#include "core/study/last_translation.h"

#include "core/analysis/validity.h"

namespace weir::study {
namespace {

bool standsAt(SourceRange range, const Place& place) {
    if (range.file == nullptr || range.file->path() != place.path ||
        range.file->position(range.begin).line != place.line) {
        return false;
    }
    const Place own(range);
    return own.column == place.column && own.width == place.width;
}

} // namespace

void Displacement::move(Place& place) const {
    for (std::size_t index = 0; earlier_ && index < earlier_->ranges.size(); ++index) {
        if (standsAt(earlier_->ranges[index], place)) {
            place = present_->ranges[index];
            return;
        }
    }
}

Diagnostic Displacement::applyTo(Diagnostic diagnostic) const {
    move(diagnostic.place);
    for (Note& note : diagnostic.notes) {
        move(note.place);
    }
    return diagnostic;
}

void LastTranslation::keep(Kept kept) {
    auto replaced = std::make_shared<const Kept>(std::move(kept));
    const std::scoped_lock lock(mutex_);
    kept_.swap(replaced);
}

std::optional<LastTranslation::Match>
LastTranslation::match(const std::shared_ptr<const flat::Outline>& outline) const {
    Match match;
    {
        const std::scoped_lock lock(mutex_);
        match.kept = kept_;
    }
    if (!match.kept || match.kept->outline->fingerprint != outline->fingerprint) {
        return std::nullopt;
    }
    const flat::Outline& earlier = *match.kept->outline;
    for (std::size_t index = 0; index < outline->values.size(); ++index) {
        if (outline->values[index].value != earlier.values[index].value) {
            match.changes.push_back(outline->values[index]);
        }
    }
    if (!analysis::holdsFor(*match.kept->system, match.changes)) {
        return std::nullopt;
    }
    match.displacement = Displacement(match.kept->outline, outline);
    return match;
}

} // namespace weir::study

#include "core/model/libraries.h"

#include "core/base/text_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <sstream>

namespace weir::model {
namespace {

namespace fs = std::filesystem;

std::string lowerCaseSuffix(const fs::path& path) {
    std::string suffix = path.extension().string();
    std::transform(suffix.begin(), suffix.end(), suffix.begin(), [](unsigned char c) { return std::tolower(c); });
    return suffix;
}

/// The name of a class's file without its suffix, or that of its folder.
std::string titleOf(const std::string& file) {
    const std::string folder = folderStoodFor(file);
    return folder.empty() ? fs::path(file).stem().string() : fs::path(folder).filename().string();
}

/// `Modelica 4.0.0` holds the class `Modelica`.
Name classNameOf(const std::string& file) {
    const std::string title = titleOf(file);
    const std::size_t space = title.find(' ');
    const bool hasVersion =
        space != std::string::npos && std::isdigit(static_cast<unsigned char>(title[space + 1])) != 0;
    return Name(hasVersion ? title.substr(0, space) : title);
}

/// By name; of one name, that without a version comes first, and then the newest.
bool isListedBefore(const StoredClass& a, const StoredClass& b) {
    if (a.name != b.name) {
        return a.name.text() < b.name.text();
    }
    const std::string first = titleOf(a.file);
    const std::string second = titleOf(b.file);
    if (first == second) {
        return a.file < b.file;
    }
    return a.name == first || (b.name != second && strverscmp(first.c_str(), second.c_str()) > 0);
}

std::vector<Name> readOrder(const fs::path& file) {
    std::vector<Name> order;
    std::error_code ignored;
    if (fs::is_regular_file(file, ignored)) {
        std::istringstream lines(readTextFile(file.string()).text);
        for (std::string word; lines >> word;) {
            order.push_back(splitDotted(word).front());
        }
    }
    return order;
}

/// The work is done without the lock, so a large file does not hold up other threads. The first result is kept.
template <typename Value, typename Work>
Value cached(std::mutex& mutex, std::unordered_map<std::string, Value>& cache, const std::string& key, Work work) {
    std::unique_lock lock(mutex);
    if (const auto found = cache.find(key); found != cache.end()) {
        return found->second;
    }
    lock.unlock();
    Value value = work();
    lock.lock();
    return cache.try_emplace(key, std::move(value)).first->second;
}

} // namespace

std::string folderStoodFor(const std::string& file) {
    const fs::path path(file);
    return path.stem() == "package" ? path.parent_path().string() : std::string();
}

std::string folderAround(const std::string& file) {
    const std::string own = folderStoodFor(file);
    return fs::path(own.empty() ? file : own).parent_path().string();
}

Libraries::Libraries(Notations notations, const std::vector<std::string>& folders) : notations_(std::move(notations)) {
    for (const std::string& folder : folders) {
        std::error_code failure;
        if (const fs::path canonical = fs::canonical(folder, failure); !failure) {
            folders_.push_back(canonical.string());
        }
    }
}

const Notation& Libraries::notationOf(const std::string& path, std::string_view text) const {
    const std::string suffix = lowerCaseSuffix(path);
    const Notation* best = nullptr;
    int bestScore = 0;
    std::string known;
    for (const auto& notation : notations_) {
        const int score = (notation->suffix() == suffix ? 2 : 0) + (notation->recognises(text) ? 1 : 0);
        if (score > bestScore) {
            best = notation.get();
            bestScore = score;
        }
        known += fmt::format("{}{}", known.empty() ? "" : ", ", notation->suffix());
    }
    if (best == nullptr) {
        throw Error(Place(path), fmt::format("the file is in none of the notations that Weir reads ({})", known));
    }
    return *best;
}

DocumentPtr Libraries::read(const Notation& notation, std::shared_ptr<const SourceFile> source,
                            const std::string& location) const {
    auto document = std::make_shared<Document>(notation.read(std::move(source)));
    const bool isStoredClass =
        !location.empty() && document->classes.size() == 1 && document->classes.front()->name == classNameOf(location);
    if (isStoredClass && !notation.statesPackage()) {
        for (const std::string& package : enclosingPackages(location)) {
            document->within.push_back(document->within.empty() ? topPackage(package).name : classNameOf(package));
        }
    }
    return document;
}

DocumentPtr Libraries::documentAt(const std::string& location) const {
    return cached(mutex_, documents_, location, [&]() -> DocumentPtr {
        try {
            auto source = std::make_shared<const SourceFile>(location, readTextFile(location).text);
            return read(notationOf(location, source->text()), source, location);
        } catch (const Error& error) {
            return std::make_shared<const Document>(
                Document{.source = std::make_shared<const SourceFile>(location, ""), .problems = {error.diagnostic()}});
        }
    });
}

void Libraries::forget(const std::string& location) {
    const std::scoped_lock lock(mutex_);
    documents_.erase(location);
    listings_.erase(folderAround(location));
}

std::vector<StoredClass> Libraries::topLevel() const {
    std::vector<StoredClass> classes;
    for (const std::string& folder : folders_) {
        if (const std::string package = packageFileIn(folder); !package.empty()) {
            classes.push_back(topPackage(package));
        } else {
            const auto held = listing(folder);
            classes.insert(classes.end(), held->classes.begin(), held->classes.end());
        }
    }
    return classes;
}

std::vector<StoredClass> Libraries::neighbours() const {
    std::vector<StoredClass> classes;
    for (const std::string& folder : folders_) {
        if (const std::string package = packageFileIn(folder); !package.empty()) {
            const auto held = listing(folderAround(package));
            classes.insert(classes.end(), held->classes.begin(), held->classes.end());
        }
    }
    return classes;
}

bool Libraries::holds(const std::string& location) const {
    return std::ranges::any_of(folders_, [&](const std::string& folder) { return location.starts_with(folder + '/'); });
}

std::shared_ptr<const Listing> Libraries::listing(const std::string& folder) const {
    return cached(mutex_, listings_, folder, [&] { return std::make_shared<const Listing>(list(folder)); });
}

Listing Libraries::list(const std::string& folder) const {
    Listing result{.order = readOrder(fs::path(folder) / "package.order")};
    std::error_code failure;
    for (fs::directory_iterator next(folder, failure); !failure && next != fs::end(next); next.increment(failure)) {
        const fs::path& path = next->path();
        std::error_code ignored;
        std::string file;
        if (next->is_directory(ignored)) {
            file = packageFileIn(path.string());
        } else if (path.stem() != "package" && next->is_regular_file(ignored) &&
                   std::ranges::count(notations_, path.extension().string(), &Notation::suffix) > 0) {
            file = path.string();
        }
        if (!file.empty() && !path.filename().string().starts_with('.')) {
            result.classes.push_back({classNameOf(file), file});
        }
    }
    std::sort(result.classes.begin(), result.classes.end(), isListedBefore);
    return result;
}

std::string Libraries::packageFileIn(const std::string& folder) const {
    for (const auto& notation : notations_) {
        const fs::path file = fs::path(folder) / fmt::format("package{}", notation->suffix());
        if (std::error_code ignored; fs::is_regular_file(file, ignored)) {
            return file.string();
        }
    }
    return {};
}

std::vector<std::string> Libraries::enclosingPackages(const std::string& location) const {
    std::vector<std::string> packages;
    for (std::string inner = location;;) {
        std::string outer = packageFileIn(folderAround(inner));
        if (outer.empty() || outer == inner) {
            return packages;
        }
        packages.insert(packages.begin(), outer);
        inner = std::move(outer);
    }
}

/// Its folder may have any name, such as that of a downloaded archive.
StoredClass Libraries::topPackage(const std::string& packageFile) const {
    const DocumentPtr document = documentAt(packageFile);
    return {document->classes.empty() ? classNameOf(packageFile) : document->classes.front()->name, packageFile};
}

std::optional<StoredClass> Libraries::homeOf(const Document& document, const std::string& location) const {
    if (document.within.empty()) {
        const bool isPackage = !folderStoodFor(location).empty() && !document.classes.empty();
        return isPackage ? std::optional(StoredClass{document.classes.front()->name, location}) : std::nullopt;
    }
    const std::vector<std::string> packages =
        location.empty() ? std::vector<std::string>() : enclosingPackages(location);
    if (packages.size() < document.within.size()) {
        return std::nullopt;
    }
    const StoredClass top = topPackage(packages[packages.size() - document.within.size()]);
    return top.name == document.within.front() ? std::optional(top) : std::nullopt;
}

} // namespace weir::model

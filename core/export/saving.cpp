#include "core/export/saving.h"

#include "core/base/text_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <unistd.h>

namespace weir::exports {
namespace {

namespace fs = std::filesystem;

/// The checksum of each file, by its path within the folder.
using Inventory = std::map<std::string, std::string>;

constexpr std::string_view inventoryHeading = "# Weir wrote these files, and the next export to here replaces them.";

/// FNV-1a, which need only tell whether someone has edited a file.
std::string checksumOf(std::string_view bytes) {
    std::uint64_t hash = 0xcbf29ce484222325U;
    for (const char byte : bytes) {
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
    }
    return fmt::format("{:016x}", hash);
}

std::string bytesIn(const fs::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

bool isTaken(const fs::path& path) {
    return fs::exists(fs::symlink_status(path));
}

bool staysWithinFolder(const std::string& path) {
    const fs::path parts(path);
    return parts.is_relative() && parts.has_filename() && path.find('\n') == std::string::npos &&
           std::none_of(parts.begin(), parts.end(), [](const fs::path& part) { return part == ".." || part == "."; });
}

[[noreturn]] void refuse(const std::string& path, std::string message, std::vector<Note> notes = {}) {
    throw Error({Severity::Usage, std::move(message), Place(path), std::move(notes)});
}

Inventory inventoryOf(const fs::path& folder, const std::string& shownPath) {
    Inventory inventory;
    if (!fs::exists(folder)) {
        return inventory;
    }
    if (!fs::is_directory(folder)) {
        refuse(shownPath, "this export is a folder, and a file has its name");
    }
    std::istringstream lines(bytesIn(folder / inventoryName));
    std::string line;
    if ((!std::getline(lines, line) || line != inventoryHeading) && !fs::is_empty(folder)) {
        refuse(shownPath, "Weir did not write this folder, and will not export over it",
               {{"name a folder that is new or empty, or one from an earlier export"}});
    }
    while (std::getline(lines, line)) {
        if (const std::size_t gap = line.find(' '); gap != std::string::npos && staysWithinFolder(&line[gap + 1])) {
            inventory[line.substr(gap + 1)] = line.substr(0, gap);
        }
    }
    return inventory;
}

/// Changes to the file system, which are taken back unless they are committed.
class Rearrangement {
public:
    Rearrangement() = default;
    Rearrangement(const Rearrangement&) = delete;
    Rearrangement& operator=(const Rearrangement&) = delete;

    ~Rearrangement() {
        std::error_code failure;
        for (; !moves_.empty() && !failure; moves_.pop_back()) {
            fs::rename(moves_.back().second, moves_.back().first, failure);
        }
        // What could not be moved back is better left in the scratch folder than lost with it.
        if (!failure && !scratch_.empty()) {
            fs::remove_all(scratch_, failure);
        }
        for (; !folders_.empty(); folders_.pop_back()) {
            fs::remove(folders_.back(), failure);
        }
    }

    void makeFolder(const fs::path& folder) {
        if (!fs::exists(folder)) {
            makeFolder(folder.parent_path());
            fs::create_directory(folder);
            folders_.push_back(folder);
        }
    }

    /// A hidden folder that goes in the end, with whatever is in it.
    fs::path makeScratch(const fs::path& within) {
        for (int attempt = 0; scratch_.empty(); ++attempt) {
            const fs::path path = within / fmt::format(".weir-{}-{}.exporting", ::getpid(), attempt);
            scratch_ = fs::create_directory(path) ? path : "";
        }
        return scratch_;
    }

    void move(const fs::path& from, const fs::path& to) {
        makeFolder(to.parent_path());
        fs::rename(from, to);
        moves_.emplace_back(from, to);
    }

    void commit() {
        moves_.clear();
        folders_.clear();
    }

private:
    fs::path scratch_;
    std::vector<fs::path> folders_;
    std::vector<std::pair<fs::path, fs::path>> moves_;
};

void writeFile(const File& file, const std::string& path) {
    writeFileAtomically(path, file.bytes);
    if (file.isExecutable) {
        std::error_code notEverywhere;
        fs::permissions(path, fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                        fs::perm_options::add, notEverywhere);
    }
}

void draft(const Files& files, const fs::path& folder) {
    std::string inventory = std::string(inventoryHeading) + '\n';
    for (const File& file : files) {
        fs::create_directories((folder / file.path).parent_path());
        writeFile(file, folder / file.path);
        inventory += fmt::format("{} {}\n", checksumOf(file.bytes), file.path);
    }
    writeFileAtomically(folder / inventoryName, inventory);
}

/// Clears an earlier export away into `bin`. Returns the names under which edited files are kept.
std::vector<fs::path> retire(const Inventory& inventory, const fs::path& folder, const fs::path& bin,
                             Rearrangement& changes) {
    std::vector<fs::path> kept;
    for (const auto& [path, checksum] : inventory) {
        if (!isTaken(folder / path)) {
            continue;
        }
        if (fs::is_regular_file(folder / path) && checksumOf(bytesIn(folder / path)) == checksum) {
            changes.move(folder / path, bin / path);
            continue;
        }
        fs::path& name = kept.emplace_back(path + ".edited");
        for (int number = 2; isTaken(folder / name); ++number) {
            name = fmt::format("{}.edited-{}", path, number);
        }
        changes.move(folder / path, folder / name);
    }
    return kept;
}

void saveFolder(const Files& files, const std::string& path, Diagnostics& diagnostics) {
    fs::path folder = canonicalPath(path);
    folder = folder.has_filename() ? folder : folder.parent_path();
    const Inventory earlier = inventoryOf(folder, path);
    for (const File& file : files) {
        if (!staysWithinFolder(file.path)) {
            refuse(path, fmt::format("an export cannot have a file named '{}'", file.path));
        }
        if (isTaken(folder / file.path) && !earlier.contains(file.path)) {
            refuse(fs::path(path) / file.path, "Weir did not write this file, and will not export over it");
        }
    }
    Rearrangement changes;
    const bool isNew = !fs::exists(folder);
    changes.makeFolder(folder.parent_path());
    const fs::path scratch = changes.makeScratch(isNew ? folder.parent_path() : folder);
    draft(files, scratch / "new");
    if (isNew) {
        changes.move(scratch / "new", folder);
        changes.commit();
        return;
    }
    const std::vector<fs::path> kept = retire(earlier, folder, scratch / "old", changes);
    for (const File& file : files) {
        changes.move(scratch / "new" / file.path, folder / file.path);
    }
    fs::rename(scratch / "new" / inventoryName, folder / inventoryName);
    changes.commit();
    for (const fs::path& name : kept) {
        diagnostics.warning(Place(fs::path(path) / name), "this file was edited after the last export, so it is kept");
    }
}

} // namespace

bool isSavedAsFile(const Format& format, const Files& files, const std::string& path) {
    const fs::path suffix = fs::path(path).extension();
    return files.size() == 1 &&
           (!format.suffix.empty() || (!suffix.empty() && suffix == fs::path(files.front().path).extension()));
}

void save(const Format& format, const Files& files, const std::string& path, Diagnostics& diagnostics) {
    try {
        if (isSavedAsFile(format, files, path)) {
            writeFile(files.front(), path);
        } else {
            saveFolder(files, path, diagnostics);
        }
    } catch (const fs::filesystem_error& failure) {
        std::string cause = failure.code().message();
        cause.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(cause.front())));
        refuse(path, "cannot write the folder: " + cause);
    } catch (const Error& error) {
        // A draft's own path means nothing to the user.
        const std::string& place = error.diagnostic().place.path;
        refuse(place.find(".exporting/") != std::string::npos ? path : place, error.what(), error.diagnostic().notes);
    }
}

} // namespace weir::exports

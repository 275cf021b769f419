#include "core/natives/model_files.h"

#include "core/base/diagnostic.h"
#include "core/base/limits.h"
#include "core/base/text_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>

namespace weir::natives {
namespace {

namespace fs = std::filesystem;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

File open(const std::string& path, const char* mode) {
    return {std::fopen(path.c_str(), mode), &std::fclose};
}

[[noreturn]] void failTo(std::string_view verb, const std::string& name) {
    const std::string cause = std::generic_category().message(errno);
    throw Failure(fmt::format("cannot {} '{}': {}", verb, name, cause));
}

/// Hidden files are left out because shells and desktops run what they find in them.
void requireWritablePlace(const std::string& name, const fs::path& path) {
    const fs::path below = path.lexically_relative(canonicalPath("."));
    if (below.empty() ||
        std::any_of(below.begin(), below.end(), [](const fs::path& part) { return part.string().starts_with('.'); })) {
        throw Failure(
            fmt::format("a model may write only visible files below the working folder, and '{}' is none", name));
    }
}

/// Creates the file, or if there is one, `name-2.suffix` or the next that is free.
std::string createBeside(const fs::path& wanted) {
    fs::path path = wanted;
    for (int number = 2; !open(path, "wx"); ++number) {
        if (errno != EEXIST) {
            failTo("write", path);
        }
        path.replace_filename(fmt::format("{}-{}{}", wanted.stem().string(), number, wanted.extension().string()));
    }
    return path;
}

} // namespace

ModelFiles::Kind ModelFiles::kindOf(const std::string& name) const {
    if (const auto change = changes_.find(canonicalPath(name)); change != changes_.end()) {
        return change->second.isRemoved ? Kind::None : Kind::Regular;
    }
    std::error_code ignored;
    const fs::file_status status = fs::status(name, ignored);
    return !fs::exists(status)           ? Kind::None
           : fs::is_regular_file(status) ? Kind::Regular
           : fs::is_directory(status)    ? Kind::Folder
                                         : Kind::Special;
}

std::string ModelFiles::bytes(const std::string& name) const {
    const std::string path = pathToRead(name);
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (!error && size > limits::fileSize) {
        throw Failure(fmt::format("'{}' is past the limit of {} bytes in a file", name, limits::fileSize));
    }
    const File file = open(path, "rb");
    std::string bytes(error ? 0 : size, '\0');
    if (!file || std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
        failTo("read", name);
    }
    return bytes;
}

const std::vector<std::string>& ModelFiles::lines(const std::string& name) {
    if (const auto known = lines_.find(name); known != lines_.end()) {
        return known->second;
    }
    std::string text;
    try {
        text = readTextFile(pathToRead(name)).text;
    } catch (const Error& error) {
        throw Failure(fmt::format("'{}': {}", name, error.what()));
    }
    std::vector<std::string>& lines = lines_[name];
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
        lines.push_back(text.substr(at, end - at));
        at = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
    return lines;
}

void ModelFiles::write(const Call& call, const std::string& name, std::string_view bytes, bool appends) {
    const std::string path = canonicalPath(name);
    if (const auto known = changes_.find(path); known == changes_.end() || known->second.ownFile.empty()) {
        requireWritablePlace(name, path);
        const std::string created = createBeside(path);
        changes_[path].ownFile = created;
        if (created != path) {
            call.print(fmt::format("'{}' exists and is left as it is; this run writes '{}'", name, created));
        }
    }
    Change& change = changes_[path];
    const File file = open(change.ownFile, appends && !change.isRemoved ? "ab" : "wb");
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fflush(file.get()) != 0) {
        failTo("write", change.ownFile);
    }
    change.isRemoved = false;
    lines_.clear();
}

void ModelFiles::remove(const std::string& name) {
    changes_[canonicalPath(name)].isRemoved = true;
    lines_.clear();
}

std::string ModelFiles::pathToRead(const std::string& name) const {
    if (const Kind kind = kindOf(name); kind != Kind::Regular) {
        throw Failure(kind == Kind::None ? fmt::format("there is no file '{}'", name)
                                         : fmt::format("'{}' is not an ordinary file", name));
    }
    const auto change = changes_.find(canonicalPath(name));
    return change != changes_.end() ? change->second.ownFile : name;
}

} // namespace weir::natives

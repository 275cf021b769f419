#include "core/base/text_file.h"

#include "core/base/diagnostic.h"
#include "core/base/limits.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <utility>

namespace weir {
namespace {

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { close(); }

    int number() const { return number_; }
    bool isOpen() const { return number_ >= 0; }
    /// A network file system may report a full disk only now.
    bool close() { return !isOpen() || ::close(std::exchange(number_, -1)) == 0; }

private:
    int number_;
};

[[noreturn]] void failWith(int code, std::string_view verb, const std::string& path) {
    std::string cause = std::generic_category().message(code);
    cause.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(cause.front())));
    throw Error(Place(path), fmt::format("cannot {} the file: {}", verb, cause));
}

std::string readBytes(const std::string& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (!file.isOpen() || ::fstat(file.number(), &status) != 0) {
        failWith(errno, "read", path);
    }
    const auto statedSize = static_cast<std::size_t>(status.st_size); // 0 for a pipe.
    std::string bytes;
    std::array<char, 1U << 16U> buffer{};
    while (std::max(statedSize, bytes.size()) <= limits::fileSize) {
        const ssize_t count = ::read(file.number(), buffer.data(), buffer.size());
        if (count == 0) {
            return bytes;
        }
        if (count > 0) {
            bytes.append(buffer.data(), static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            failWith(errno, "read", path);
        }
    }
    throw Error(Place(path), fmt::format("the file is larger than the limit of {} MiB", limits::fileSize >> 20U));
}

bool writeAll(const Descriptor& file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            return false;
        }
    }
    return ::fsync(file.number()) == 0;
}

/// Makes a new file in the folder of `target`, and sets `path` to it.
int createBeside(const std::string& target, std::string& path) {
    for (int attempt = 0;; ++attempt) {
        path = pathBeside(target, fmt::format(".weir-{}-{}.saving", ::getpid(), attempt));
        const int number = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (number >= 0 || errno != EEXIST) {
            return number;
        }
    }
}

} // namespace

DecodedText readTextFile(const std::string& path) {
    std::optional<DecodedText> decoded = decode(readBytes(path));
    if (!decoded) {
        throw Error(Place(path), "the file is not text, or its encoding is damaged");
    }
    return std::move(*decoded);
}

void writeFileAtomically(const std::string& path, std::string_view bytes) {
    const std::string target = canonicalPath(path);
    struct stat old {};
    const bool exists = ::stat(target.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        throw Error(Place(path), "cannot write the file: a folder or a device has its name");
    }
    // Renaming would replace even a file that is protected against writing.
    if (exists && ((old.st_mode & 0222U) == 0 || ::access(target.c_str(), W_OK) != 0)) {
        throw Error(Place(path), "cannot write the file: it is read-only");
    }
    std::string draftPath;
    Descriptor draft(createBeside(target, draftPath));
    if (!draft.isOpen()) {
        failWith(errno, "write", path);
    }
    if (exists) {
        // Not every user and file system can keep these, and that is no reason not to save.
        std::ignore = ::fchown(draft.number(), old.st_uid, old.st_gid);
        ::fchmod(draft.number(), old.st_mode & 0777U);
    }
    if (!writeAll(draft, bytes) || !draft.close() || ::rename(draftPath.c_str(), target.c_str()) != 0) {
        const int cause = errno;
        ::unlink(draftPath.c_str());
        failWith(cause, "write", path);
    }
}

std::string canonicalPath(const std::string& path) {
    std::error_code failure;
    const std::filesystem::path absolute = std::filesystem::absolute(path, failure);
    const std::filesystem::path canonical = std::filesystem::weakly_canonical(absolute, failure);
    return failure ? absolute.string() : canonical.string();
}

std::string pathBeside(const std::string& file, const std::string& relative) {
    return (std::filesystem::path(file).parent_path() / relative).string();
}

} // namespace weir

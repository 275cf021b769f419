// The files as one run of a model sees them. A model may read any file, and may add files below the working folder.
// It never changes or deletes one that it did not create: what it writes to such a name goes into a file beside it.
#pragma once

#include "core/natives/call.h"

namespace weir::natives {

/// Each function throws a `Failure` that names the file.
class ModelFiles : public Object {
public:
    /// In the order of Modelica.Utilities.Types.FileType.
    enum class Kind { None = 1, Regular, Folder, Special };

    Kind kindOf(const std::string& name) const;
    std::string bytes(const std::string& name) const;
    /// Decoded, and without their line ends. Valid until the next write.
    const std::vector<std::string>& lines(const std::string& name);

    /// Says through `call` where the bytes go, if that is not the file named.
    void write(const Call& call, const std::string& name, std::string_view bytes, bool appends);
    /// The file stays on disk, and for the rest of the run it is not there.
    void remove(const std::string& name);

private:
    struct Change {
        std::string ownFile; ///< What this run created for the name, if anything.
        bool isRemoved = false;
    };

    std::string pathToRead(const std::string& name) const;

    std::unordered_map<std::string, Change> changes_; ///< By canonical path.
    std::unordered_map<std::string, std::vector<std::string>> lines_;
};

} // namespace weir::natives

#include "core/notation/notations.h"

#include "core/notation/jgrafchart/xml_notation.h"
#include "core/notation/mdl/mdl_notation.h"
#include "core/notation/modelica/modelica_notation.h"
#include "core/notation/weir/weir_notation.h"

#include <cstdlib>
#include <filesystem>
#include <sstream>

namespace weir::notation {

model::Notations allNotations() {
    return {std::make_shared<weir_format::WeirNotation>(), std::make_shared<modelica::ModelicaNotation>(),
            std::make_shared<mdl::MdlNotation>(), std::make_shared<jgrafchart::XmlNotation>()};
}

std::string shippedLibraryFolder() {
    std::error_code failure;
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", failure);
    return std::filesystem::canonical(program.parent_path() / "../share/weir/libraries", failure).string();
}

model::Store makeStore(std::vector<std::string> libraryFolders) {
    const char* modelicaPath = std::getenv("MODELICAPATH");
    std::istringstream folders(modelicaPath != nullptr ? modelicaPath : "");
    for (std::string folder; std::getline(folders, folder, ':');) {
        libraryFolders.push_back(folder);
    }
    libraryFolders.push_back(shippedLibraryFolder());
    return {allNotations(), libraryFolders};
}

} // namespace weir::notation

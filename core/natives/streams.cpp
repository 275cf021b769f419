// The harmless functions behind Modelica.Utilities.Streams, Files and System. None runs a command, renames, or deletes.

#include "core/base/text_file.h"
#include "core/natives/mat_file.h"
#include "core/natives/table_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::natives {
namespace {

ModelFiles& filesOf(const Call& call) {
    return call.context().shared<ModelFiles>();
}

void print(const Call& call) {
    if (call.text(1).empty()) {
        call.print(call.text(0));
    } else {
        filesOf(call).write(call, call.text(1), call.text(0) + '\n', true);
    }
}

void error(const Call& call) {
    throw Failure(call.text(0));
}

void fullPathName(const Call& call) {
    const std::string& name = call.text(0);
    const std::string path = canonicalPath(name.empty() ? "." : name);
    call.setText(1, name.ends_with('/') && !path.ends_with('/') ? path + '/' : path);
}

void workingFolder(const Call& call) {
    call.setText(1, canonicalPath("."));
}

void fileKind(const Call& call) {
    call.result() = static_cast<int>(filesOf(call).kindOf(call.text(0)));
}

void removeFile(const Call& call) {
    filesOf(call).remove(call.text(0));
}

/// No file stays open between calls.
void closeFile(const Call& /*call*/) {}

void countLines(const Call& call) {
    call.result() = static_cast<double>(filesOf(call).lines(call.text(0)).size());
}

void readLine(const Call& call) {
    const std::vector<std::string>& lines = filesOf(call).lines(call.text(0));
    const std::size_t number = call.size(1);
    if (number == 0) {
        throw Failure("the lines of a file count from 1");
    }
    call.number(2) = number > lines.size() ? 1 : 0;
    call.setText(3, number > lines.size() ? "" : lines[number - 1]);
}

void readFile(const Call& call) {
    const std::vector<std::string>& lines = filesOf(call).lines(call.text(0));
    const std::span<double> handles = call.numbers(1, call.size(2));
    for (std::size_t line = 0; line < handles.size(); ++line) {
        handles[line] = call.context().handleOf(line < lines.size() ? lines[line] : "");
    }
}

Matrix namedMatrix(const Call& call) {
    return readMatrix(filesOf(call), {call.text(0), call.text(1)});
}

void readMatrixSizes(const Call& call) {
    const Matrix matrix = namedMatrix(call);
    const std::span<double> sizes = call.numbers(2, 2);
    sizes[0] = static_cast<double>(matrix.rows);
    sizes[1] = static_cast<double>(matrix.columns);
}

void readRealMatrix(const Call& call) {
    const Matrix matrix = namedMatrix(call);
    if (matrix.rows != call.size(3) || matrix.columns != call.size(4)) {
        throw Failure(fmt::format("the matrix '{}' in '{}' is {} by {}, not {} by {}", call.text(1), call.text(0),
                                  matrix.rows, matrix.columns, call.size(3), call.size(4)));
    }
    std::copy(matrix.values.begin(), matrix.values.end(), call.numbers(2, matrix.values.size()).begin());
}

void writeRealMatrix(const Call& call) {
    const std::string& path = call.text(0);
    const std::string& version = call.text(6);
    if (version != "4" && version != "6" && version != "7") {
        throw Failure(fmt::format("Weir writes MAT files of version 4, 6 or 7, not {}", version));
    }
    const std::span<const double> values = call.numbers(2, call.size(3) * call.size(4));
    const Matrix matrix{call.size(3), call.size(4), {values.begin(), values.end()}};
    ModelFiles& files = filesOf(call);
    std::string bytes = call.flag(5) && files.kindOf(path) != ModelFiles::Kind::None ? files.bytes(path) : "";
    const bool isLevel4 = bytes.empty() ? version == "4" : isMatLevel4(bytes);
    bytes = bytes.empty() && !isLevel4 ? level5Header() : bytes;
    files.write(call, path, bytes + (isLevel4 ? level4Record : level5Record)(matrix, call.text(1)), false);
    call.result() = 1;
}

} // namespace

void addStreams(Registry& registry) {
    registry.insert({
        {"ModelicaInternal_print", inRun<print>(2)},
        {"ModelicaError", anywhere<error>(1)},
        {"ModelicaInternal_fullPathName", anywhere<fullPathName>(2)},
        {"ModelicaInternal_getcwd", anywhere<workingFolder>(2)},
        {"ModelicaInternal_stat", anywhere<fileKind>(2)},
        {"ModelicaInternal_removeFile", inRun<removeFile>(1)},
        {"ModelicaStreams_closeFile", anywhere<closeFile>(1)},
        {"ModelicaInternal_countLines", anywhere<countLines>(2)},
        {"ModelicaInternal_readLine", anywhere<readLine>(4)},
        {"ModelicaInternal_readFile", anywhere<readFile>(3)},
        {"ModelicaIO_readMatrixSizes", anywhere<readMatrixSizes>(3)},
        {"ModelicaIO_readRealMatrix", anywhere<readRealMatrix>(6)},
        {"ModelicaIO_writeRealMatrix", inRun<writeRealMatrix>(8)},
    });
}

} // namespace weir::natives

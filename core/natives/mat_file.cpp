#include "core/natives/mat_file.h"

#include "core/base/limits.h"
#include "core/natives/natives.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>

namespace weir::natives {
namespace {

/// The codes of level 5.
enum DataType : std::uint32_t {
    Int8 = 1,
    Uint8 = 2,
    Int16 = 3,
    Uint16 = 4,
    Int32 = 5,
    Uint32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    Uint64 = 13,
    Array = 14,
    Compressed = 15,
};

constexpr std::size_t headerSize = 128;
constexpr std::uint32_t doubleClass = 6;
constexpr std::uint32_t lastNumericClass = 15;
constexpr std::uint32_t complexFlag = 0x800;

[[noreturn]] void failAsDamaged() {
    throw Failure("this MAT file is damaged or cut short");
}

[[noreturn]] void failAsNotReal(std::string_view name) {
    throw Failure(fmt::format("'{}' is not a full matrix of real numbers", name));
}

class Bytes {
public:
    Bytes(std::string_view bytes, bool isSwapped) : rest_(bytes), isSwapped_(isSwapped) {}

    bool atEnd() const { return rest_.empty(); }
    std::string_view rest() const { return rest_; }

    Bytes take(std::size_t count) {
        if (count > rest_.size()) {
            failAsDamaged();
        }
        const Bytes taken(rest_.substr(0, count), isSwapped_);
        rest_.remove_prefix(count);
        return taken;
    }

    template <typename Number>
    Number next() {
        std::array<char, sizeof(Number)> raw{};
        take(raw.size()).rest_.copy(raw.data(), raw.size());
        if (isSwapped_) {
            std::reverse(raw.begin(), raw.end());
        }
        return std::bit_cast<Number>(raw);
    }

    double next(std::uint32_t type) {
        switch (type) {
        case Int8: return next<std::int8_t>();
        case Uint8: return next<std::uint8_t>();
        case Int16: return next<std::int16_t>();
        case Uint16: return next<std::uint16_t>();
        case Int32: return next<std::int32_t>();
        case Uint32: return next<std::uint32_t>();
        case Single: return next<float>();
        case Double: return next<double>();
        case Int64: return static_cast<double>(next<std::int64_t>());
        case Uint64: return static_cast<double>(next<std::uint64_t>());
        default: failAsDamaged();
        }
    }

    /// The files hold a matrix column by column.
    Matrix matrix(std::uint32_t type, std::size_t rows, std::size_t columns) {
        Matrix stored{columns, rows};
        while (stored.values.size() < rows * columns) {
            stored.values.push_back(next(type));
        }
        return stored.transposed();
    }

    /// A tagged element of level 5. A small one shares its eight bytes with its tag.
    std::pair<std::uint32_t, Bytes> element() {
        const auto tag = next<std::uint32_t>();
        if (tag >> 16U != 0) {
            return {tag & 0xFFFFU, take(4).take(tag >> 16U)};
        }
        const auto size = next<std::uint32_t>();
        const Bytes data = take(size);
        take(tag == Compressed ? 0 : std::min<std::size_t>((8 - size % 8) % 8, rest_.size()));
        return {tag, data};
    }

private:
    std::string_view rest_;
    bool isSwapped_;
};

std::optional<Matrix> readLevel4(std::string_view file, std::string_view name) {
    constexpr std::array<std::pair<DataType, std::size_t>, 6> precisions{
        {{Double, 8}, {Single, 4}, {Int32, 4}, {Int16, 2}, {Uint16, 2}, {Uint8, 1}}};
    // The four decimal digits of a record's first number give its byte order, a zero, its precision and its kind.
    Bytes bytes(file, Bytes(file, false).next<std::uint32_t>() > 9999);
    std::optional<Matrix> found;
    while (!bytes.atEnd()) {
        const auto format = bytes.next<std::uint32_t>();
        const std::size_t rows = bytes.next<std::uint32_t>();
        const std::size_t columns = bytes.next<std::uint32_t>();
        const bool isComplex = bytes.next<std::uint32_t>() != 0;
        const std::string_view stored = bytes.take(bytes.next<std::uint32_t>()).rest();
        if (format % 1000 / 10 >= precisions.size() || rows * columns > file.size()) {
            failAsDamaged();
        }
        const auto [type, width] = precisions[format % 1000 / 10];
        Bytes data = bytes.take(rows * columns * width * (isComplex ? 2 : 1));
        if (stored.substr(0, stored.find('\0')) == name) {
            if (isComplex || format % 10 != 0) {
                failAsNotReal(name);
            }
            found = data.matrix(type, rows, columns);
        }
    }
    return found;
}

std::string inflated(std::string_view packed) {
    for (std::size_t room = 8 * packed.size() + 1024; room <= 4 * limits::fileSize; room *= 4) {
        std::string bytes(room, '\0');
        uLongf size = room;
        const int status = uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                                      reinterpret_cast<const Bytef*>(packed.data()), packed.size());
        if (status == Z_OK) {
            bytes.resize(size);
            return bytes;
        }
        if (status != Z_BUF_ERROR) {
            break;
        }
    }
    failAsDamaged();
}

std::optional<Matrix> readArray(Bytes array, std::string_view name) {
    const auto flags = array.element().second.next<std::uint32_t>();
    Bytes dimensions = array.element().second;
    if (array.element().second.rest() != name) {
        return std::nullopt;
    }
    const std::size_t rows = dimensions.next<std::uint32_t>();
    const std::size_t columns = dimensions.next<std::uint32_t>();
    const std::uint32_t kind = flags & 0xFFU;
    if (kind < doubleClass || kind > lastNumericClass || (flags & complexFlag) != 0 || !dimensions.atEnd()) {
        failAsNotReal(name);
    }
    auto [type, data] = array.element();
    return data.matrix(type, rows, columns);
}

std::optional<Matrix> readLevel5(std::string_view file, std::string_view name) {
    if (file.starts_with("MATLAB 7.3")) {
        throw Failure("Weir cannot read MAT files of version 7.3; save it with the option -v7");
    }
    const bool isSwapped =
        Bytes(file, false).take(headerSize).rest().ends_with("MI") == (std::endian::native == std::endian::little);
    Bytes bytes(file.substr(headerSize), isSwapped);
    std::optional<Matrix> found;
    while (!bytes.atEnd()) {
        auto element = bytes.element();
        std::string unpacked;
        if (element.first == Compressed) {
            unpacked = inflated(element.second.rest());
            element = Bytes(unpacked, isSwapped).element();
        }
        if (std::optional<Matrix> matrix = element.first == Array ? readArray(element.second, name) : std::nullopt) {
            found = std::move(matrix);
        }
    }
    return found;
}

template <typename Number>
std::string bytesOf(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

std::string words(std::initializer_list<std::size_t> values) {
    return bytesOf(std::vector<std::uint32_t>(values.begin(), values.end()));
}

std::string tagged(DataType type, const std::string& data) {
    return words({type, data.size()}) + data + std::string((8 - data.size() % 8) % 8, '\0');
}

} // namespace

bool isMatLevel4(std::string_view bytes) {
    // Level 5 starts with text.
    return bytes.substr(0, 4).find('\0') != std::string_view::npos;
}

Matrix readMatMatrix(std::string_view bytes, std::string_view name) {
    std::optional<Matrix> matrix = isMatLevel4(bytes) ? readLevel4(bytes, name) : readLevel5(bytes, name);
    if (!matrix) {
        throw Failure(fmt::format("there is no matrix named '{}'", name));
    }
    return std::move(*matrix);
}

std::string level4Record(const Matrix& matrix, std::string_view name) {
    constexpr std::size_t format = std::endian::native == std::endian::little ? 0 : 1000;
    return words({format, matrix.rows, matrix.columns, 0, name.size() + 1}) + std::string(name) + '\0' +
           bytesOf(matrix.transposed().values);
}

std::string level5Record(const Matrix& matrix, std::string_view name) {
    return tagged(Array, tagged(Uint32, words({doubleClass, 0})) + tagged(Int32, words({matrix.rows, matrix.columns})) +
                             tagged(Int8, std::string(name)) + tagged(Double, bytesOf(matrix.transposed().values)));
}

std::string level5Header() {
    constexpr std::uint16_t version = 0x0100;
    constexpr std::uint16_t byteOrderMark = 'M' << 8U | 'I';
    return fmt::format("{:124}", "MATLAB 5.0 MAT-file, written by Weir") +
           bytesOf(std::vector<std::uint16_t>{version, byteOrderMark});
}

} // namespace weir::natives

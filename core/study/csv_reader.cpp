#include "core/study/csv_reader.h"

#include "core/study/table_numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::study {
namespace {

struct Cell {
    std::string text;
    SourceRange range;
};

using Row = std::vector<Cell>;

/// Gives the rows of a text one by one, without blank rows and comments.
class RowReader {
public:
    RowReader(const SourceFile& file, char separator) : file_(file), text_(file.text()), separator_(separator) {}

    std::optional<Row> next() {
        while (at_ < text_.size()) {
            if (text_[at_] == '#' && !isSpreadsheetError()) {
                skipComment();
            }
            Row row{cell()};
            while (at_ < text_.size() && text_[std::exchange(at_, at_ + 1)] == separator_) {
                row.push_back(cell());
            }
            while (!row.empty() && row.back().text.empty()) {
                row.pop_back();
            }
            if (!row.empty()) {
                return row;
            }
        }
        return std::nullopt;
    }

private:
    /// Such as `#DIV/0!` or `####` in a row's first cell. To skip that row as a comment would lose it in silence.
    bool isSpreadsheetError() const {
        const std::size_t end = text_.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?", at_);
        return end < text_.size() && text_[end] == separator_ && end > at_ + 2;
    }

    /// NumPy writes its header as a comment, and of that only the mark is skipped.
    void skipComment() {
        const std::size_t words = std::min(text_.find_first_not_of("# ", at_), text_.size());
        const bool isHeader = at_ == 0 && text_.substr(words).starts_with(std::string("time") + separator_);
        at_ = isHeader ? words : std::min(text_.find_first_of("\r\n", at_), text_.size());
    }

    Cell cell() {
        while (at_ < text_.size() && text_[at_] == ' ') {
            ++at_;
        }
        const std::size_t begin = at_;
        std::string text;
        bool isQuoted = false;
        // A name such as u[1,2] is often written without the quotes that it should have.
        int brackets = 0;
        for (; at_ < text_.size(); ++at_) {
            const char c = text_[at_];
            if (c == '"' && (isQuoted || at_ == begin)) {
                const bool isDoubled = isQuoted && text_.substr(at_).starts_with("\"\"");
                text.append(isDoubled ? 1 : 0, c);
                at_ += isDoubled ? 1 : 0;
                isQuoted = isDoubled || !isQuoted;
            } else if (c == '\r' || c == '\n' || (!isQuoted && brackets == 0 && c == separator_)) {
                break;
            } else {
                brackets += c == '[' ? 1 : c == ']' && brackets > 0 ? -1 : 0;
                text += c;
            }
        }
        return {std::string(trimmed(text)),
                {&file_, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(at_)}};
    }

    const SourceFile& file_;
    std::string_view text_;
    char separator_;
    std::size_t at_ = 0;
};

struct Header {
    Row cells;
    std::size_t timeColumn = 0;
    char separator = ',';
};

std::optional<std::size_t> timeColumnOf(const Row& row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
        if (lowerCase(splitUnit(row[column].text).first) == "time") {
            return column;
        }
    }
    return splitUnit(row.front().text).first == "t" ? std::optional<std::size_t>(0) : std::nullopt;
}

std::optional<Header> findHeader(const SourceFile& file, std::string_view separators) {
    constexpr int titleRows = 100;
    std::optional<Header> best;
    for (const char separator : separators) {
        RowReader reader(file, separator);
        for (int count = 0; count < titleRows; ++count) {
            const std::optional<Row> row = reader.next();
            if (!row) {
                break;
            }
            if (const auto time = timeColumnOf(*row); time && row->size() > 1) {
                if (!best || row->front().range.begin < best->cells.front().range.begin) {
                    best = {*row, *time, separator};
                }
                break;
            }
        }
    }
    return best;
}

Header headerOf(const SourceFile& file) {
    std::optional<Header> header = findHeader(file, ",;\t|");
    header = header ? header : findHeader(file, " ");
    if (!header) {
        throw Error(Place(file.path()), "an input table needs a header line with 'time' and the name of each input, "
                                        "such as: time,valve,setpoint");
    }
    const Cell& time = header->cells[header->timeColumn];
    const std::string unit = lowerCase(splitUnit(time.text).second);
    if (!unit.empty() && unit != "s" && unit != "sec" && unit != "seconds") {
        throw Error(time.range, fmt::format("the times of an input table are in seconds, not in '{}'", unit));
    }
    return *header;
}

std::vector<Row> bodyOf(const SourceFile& file, const Header& header) {
    std::vector<Row> rows;
    RowReader reader(file, header.separator);
    while (std::optional<Row> row = reader.next()) {
        if (row->front().range.begin <= header.cells.front().range.begin) {
            continue;
        }
        if (row->size() > header.cells.size()) {
            throw Error(
                {Severity::Invalid,
                 fmt::format("this row has {} values, and the header has {} names", row->size(), header.cells.size()),
                 (*row)[header.cells.size()].range,
                 header.separator == ',' ? std::vector<Note>{{"with decimal commas, part the columns with semicolons"}}
                                         : std::vector<Note>{}});
        }
        const SourceRange end{&file, row->back().range.end, row->back().range.end};
        row->resize(header.cells.size(), {{}, end});
        rows.push_back(std::move(*row));
    }
    if (rows.empty()) {
        throw Error(header.cells.front().range, "this table has no rows below its header");
    }
    return rows;
}

TableColumn columnOf(const Cell& heading, const std::vector<Row>& rows, std::size_t position,
                     const NumberReader& numbers) {
    TableColumn column{heading.text, heading.range};
    try {
        for (const Row& row : rows) {
            const Cell& cell = row[position];
            if (cell.text.empty()) {
                throw Error(cell.range, fmt::format("this row has no value for '{}'", heading.text));
            }
            column.values.push_back(numbers.read(cell.text, cell.range));
            column.cells.push_back(cell.range);
        }
    } catch (const Error& error) {
        column.fault = error.diagnostic();
    }
    return column;
}

} // namespace

Table readTable(const SourceFile& file) {
    const Header header = headerOf(file);
    const std::vector<Row> rows = bodyOf(file, header);
    NumberReader numbers(header.separator);
    for (const Row& row : rows) {
        for (const Cell& cell : row) {
            numbers.learnFrom(cell.text);
        }
    }
    Table table;
    for (std::size_t at = 0; at < header.cells.size(); ++at) {
        const Cell& heading = header.cells[at];
        if (heading.text.empty()) {
            // The first column may number the rows. Any other without a name must be without values too.
            const auto filled =
                std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return !row[at].text.empty(); });
            if (at > 0 && filled != rows.end()) {
                throw Error((*filled)[at].range, "this value is in a column that has no name");
            }
            continue;
        }
        TableColumn column = columnOf(heading, rows, at, numbers);
        if (at != header.timeColumn) {
            table.columns.push_back(std::move(column));
            continue;
        }
        if (column.fault) {
            throw Error(*column.fault);
        }
        table.times = std::move(column.values);
        if (const auto fall = std::is_sorted_until(table.times.begin(), table.times.end()); fall != table.times.end()) {
            throw Error(column.cells[fall - table.times.begin()],
                        fmt::format("the time goes back here, from {} to {}", *(fall - 1), *fall));
        }
    }
    return table;
}

std::pair<std::string_view, std::string_view> splitUnit(std::string_view heading) {
    const std::size_t open = heading.ends_with(']')   ? heading.rfind('[')
                             : heading.ends_with(')') ? heading.find('(')
                                                      : std::string_view::npos;
    if (open == std::string_view::npos || open == 0) {
        return {heading, {}};
    }
    return {trimmed(heading.substr(0, open)), trimmed(heading.substr(open + 1, heading.size() - open - 2))};
}

} // namespace weir::study

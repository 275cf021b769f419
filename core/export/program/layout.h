// Where each variable lives in an exported program. Variables whose names differ only in their subscripts share an
// array, so `tank[3].h` is the third element of `tank_h`, and its derivative the third of `der_tank_h`.
#pragma once

#include "core/export/program/program.h"
#include "core/export/templates/language.h"

#include <deque>

namespace weir::exports {

/// A named scalar or array of the program.
struct Store {
    enum class Kind : std::uint8_t { Variable, Local, Port };

    Kind kind = Kind::Variable;
    std::string name; ///< An identifier. Of a port, its form under `references`.
    flat::Type type = flat::Type::Real;
    std::size_t size = 1;
    std::vector<VariableId> variables;
    std::string label;      ///< In the model's terms, such as `tank[:].h`.
    std::string_view group; ///< `parameters`, `inputs`, `outputs` or `internal`.
};

struct Cell {
    const Store* store = nullptr; ///< Null for a variable that has none.
    std::size_t index = 0;
    bool isPre = false; ///< It is in the copy that holds the values from before.
};

class Layout {
public:
    Layout(const Program& program, const Language& language);

    const Cell& cellOf(VariableId id) const { return cells_[id]; }
    const std::deque<Store>& stores() const { return stores_; }

private:
    Store& add(Store store);
    void addPorts(const Program& program);
    void addFamilies(const analysis::Dae& dae, const std::unordered_set<VariableId>& pres);
    void addDerivatives(const analysis::Dae& dae);

    std::deque<Store> stores_;
    IndexedVector<VariableId, Cell> cells_;
};

} // namespace weir::exports

#include "core/export/program/lookup_functions.h"

#include "core/export/program/function_sketch.h"
#include "core/natives/piecewise.h"

#include <limits>

namespace weir::exports {
namespace {

using flat::FunctionId;
using flat::Op;
using flat::Type;
using natives::piecewise::Kind;
using Limits = std::numeric_limits<double>;
namespace head = natives::piecewise::head;
namespace axis = natives::piecewise::axis;

Quantity choice(Quantity condition, Quantity then, Quantity otherwise) {
    return Quantity::of(Op::If, {condition, then, otherwise});
}

Quantity larger(Quantity first, Quantity second) {
    return Quantity::of(Op::Max, {first, second});
}

Quantity magnitude(Quantity value) {
    return Quantity::of(Op::Abs, {value});
}

Quantity roundedDown(Quantity value) {
    return Quantity::of(Op::Floor, {value});
}

/// Each function uses only those that are declared before it. A table or an axis is given by its place in the data.
class Lookups {
public:
    explicit Lookups(Program& program) : model_(program.dae.model), pool_(model_.expressions) {
        program.lookupReader = reader_;
    }

    void replaceIn(flat::Statements& statements) {
        for (flat::Statement& statement : statements) {
            if (auto* const branch = std::get_if<flat::Branch>(&statement.node)) {
                replaceIn(branch->then);
                replaceIn(branch->otherwise);
            } else if (auto* const loop = std::get_if<flat::Loop>(&statement.node)) {
                replaceIn(loop->body);
            } else if (const auto* const native = std::get_if<flat::CallNative>(&statement.node)) {
                if (std::optional<flat::Assign> assignment = counterpartOf(*native)) {
                    statement.node = std::move(*assignment);
                }
            }
        }
    }

private:
    Quantity call(FunctionId function, std::initializer_list<Quantity> inputs, std::size_t output = 0) {
        std::vector<ExpressionId> ids(inputs.size());
        std::ranges::transform(inputs, ids.begin(), [&](const Quantity& each) { return each.in(pool_); });
        return {pool_, pool_.result(pool_.call(function, ids), output, Type::Real)};
    }
    Quantity at(Quantity place) { return call(reader_, {place}); }
    Quantity text(const std::string& words) { return {pool_, pool_.text(words)}; }
    Quantity firstPoint(Quantity grid) { return at(grid + (axis::origins + 1)); }
    Quantity lastPoint(Quantity grid) { return at(grid + (axis::origins - 2) + at(grid + axis::pieceCount)); }

    /// Declares the first input, a table that must be of this kind.
    Quantity tableInput(FunctionSketch& sketch, Kind kind) {
        const Quantity table = sketch.input();
        sketch.add(sketch.require(Quantity::of(Op::Equal, {at(table + head::kind), static_cast<double>(kind)}),
                                  text("this table is of another kind than the function reads")));
        return table;
    }

    FunctionId addReader() {
        FunctionSketch sketch(model_, "table_data");
        sketch.input();
        sketch.output();
        return sketch.finish();
    }

    /// How many of some rising numbers are at most a value.
    FunctionId addSearch() {
        FunctionSketch sketch(model_, "table_search");
        const Quantity first = sketch.input();
        const Quantity high = sketch.let(sketch.input());
        const Quantity value = sketch.input();
        const Quantity low = sketch.output();
        const Quantity middle = sketch.local();
        const flat::Statement halve =
            sketch.branch(at(first + middle) <= value, {sketch.assign(low, middle + 1)}, {sketch.assign(high, middle)});
        sketch.add(sketch.loop(low < high, {sketch.assign(middle, roundedDown((low + high) / 2)), halve}));
        return sketch.finish();
    }

    /// The piece of an axis that holds a probe, and how far a position is from its origin.
    FunctionId addPiece() {
        FunctionSketch sketch(model_, "table_piece");
        const Quantity grid = sketch.input();
        const Quantity position = sketch.input();
        const Quantity probe = sketch.input();
        const Quantity piece = sketch.output();
        const Quantity distance = sketch.output();
        const Quantity first = sketch.let(firstPoint(grid));
        const Quantity last = sketch.let(lastPoint(grid));
        const Quantity period = sketch.let(at(grid + axis::period));
        const Quantity shift = sketch.local();
        const Quantity complaint =
            Quantity::of(Op::Concatenate, {Quantity::of(Op::Format, {position, text("%g")}),
                                           text(" is outside the table, which allows no extrapolation")});
        const flat::Statement check =
            sketch.require(at(grid + axis::isBounded) < 1 || (first <= position && position <= last), complaint);
        const flat::Statement wrap =
            sketch.branch(0 < period, {sketch.assign(shift, roundedDown((probe - first) / period) * period)});
        sketch.add(sketch.branch(probe < first || last < probe, {check, wrap}));
        sketch.add(sketch.assign(
            piece, call(search_, {grid + (axis::origins + 1), at(grid + axis::pieceCount) - 1, probe - shift})));
        sketch.add(sketch.assign(distance, position - shift - at(grid + axis::origins + piece)));
        return sketch.finish();
    }

    std::pair<Quantity, Quantity> locate(FunctionSketch& sketch, Quantity grid, Quantity position, Quantity probe) {
        const std::pair found{sketch.local(), sketch.local()};
        flat::Assign both;
        both.targets = {found.first.in(pool_), found.second.in(pool_)};
        both.values = {call(piece_, {grid, position, probe}, 0).in(pool_),
                       call(piece_, {grid, position, probe}, 1).in(pool_)};
        sketch.add({std::move(both)});
        return found;
    }

    /// Gives the function's output a derivative, up to the second, of a polynomial, by Horner's rule.
    static void addHorner(FunctionSketch& sketch, Quantity termCount, Quantity distance, Quantity order,
                          const std::function<Quantity(Quantity)>& coefficientOf) {
        const Quantity sum = sketch.output();
        const Quantity power = sketch.let(termCount - 1);
        const Quantity factor = choice(order < 1, 1, choice(order < 2, power, power * (power - 1)));
        const flat::Statement step = sketch.assign(sum, sum * distance + factor * coefficientOf(power));
        sketch.add(sketch.loop(order <= power, {step, sketch.assign(power, power - 1)}));
    }

    FunctionId addPolynomial() {
        FunctionSketch sketch(model_, "table_polynomial");
        const Quantity first = sketch.input();
        const Quantity termCount = sketch.input();
        const Quantity distance = sketch.input();
        const Quantity order = sketch.input();
        addHorner(sketch, termCount, distance, order, [&](Quantity power) { return at(first + power); });
        return sketch.finish();
    }

    FunctionId addCurve(Kind kind) {
        FunctionSketch sketch(model_, kind == Kind::Curves ? "table_curve" : "table_time_curve");
        const Quantity table = tableInput(sketch, kind);
        const Quantity curve = sketch.input();
        const Quantity position = sketch.input();
        const Quantity probe = sketch.input();
        const Quantity order = sketch.input();
        sketch.add(sketch.require(1 <= curve && curve <= at(table + head::curveCount),
                                  text("the table has no output of this number")));
        const Quantity grid = sketch.let(table + head::size);
        const auto [piece, distance] = locate(sketch, grid, position, probe);
        const Quantity termCount = sketch.let(at(grid + axis::termCount));
        const Quantity first =
            table + at(table + head::coefficients) + ((curve - 1) * at(grid + axis::pieceCount) + piece) * termCount;
        sketch.add(sketch.assign(sketch.output(), call(polynomial_, {first, termCount, distance, order})));
        return sketch.finish();
    }

    FunctionId addSurface() {
        FunctionSketch sketch(model_, "table_surface");
        const Quantity table = tableInput(sketch, Kind::Surface);
        const Quantity first = sketch.input();
        const Quantity second = sketch.input();
        const Quantity firstOrder = sketch.input();
        const Quantity secondOrder = sketch.input();
        const Quantity secondGrid = sketch.let(table + at(table + head::secondAxis));
        const auto row = locate(sketch, table + head::size, first, first);
        const auto column = locate(sketch, secondGrid, second, second);
        const Quantity termCount = sketch.let(at(secondGrid + axis::termCount));
        const Quantity cell =
            sketch.let(table + at(table + head::coefficients) +
                       (row.first * at(secondGrid + axis::pieceCount) + column.first) * termCount * termCount);
        addHorner(sketch, termCount, row.second, firstOrder, [&](Quantity power) {
            return call(polynomial_, {cell + power * termCount, termCount, column.second, secondOrder});
        });
        return sketch.finish();
    }

    // These three must place an instant as `natives::TimeTable` does.

    FunctionId addRounding() {
        FunctionSketch sketch(model_, "table_rounding");
        const Quantity table = sketch.input();
        const Quantity time = sketch.input();
        const Quantity ofGrid =
            larger(magnitude(firstPoint(table + head::size)), at(table + (head::size + axis::period)));
        const Quantity size = larger(larger(magnitude(time), magnitude(at(table + head::shift))), ofGrid);
        sketch.add(sketch.assign(sketch.output(), larger(16 * Limits::epsilon() * size, Limits::min())));
        return sketch.finish();
    }

    FunctionId addTimeValue() {
        FunctionSketch sketch(model_, "table_in_time");
        const Quantity table = sketch.input();
        const Quantity curve = sketch.input();
        const Quantity time = sketch.input();
        const Quantity next = sketch.input();
        const Quantity order = sketch.input();
        const Quantity probe = sketch.let(
            Quantity::of(Op::Min, {time + 2 * call(rounding_, {table, time}), next - call(rounding_, {table, next})}));
        const Quantity shift = sketch.let(at(table + head::shift));
        const Quantity value = call(timeCurve_, {table, curve, time - shift, probe - shift, order});
        sketch.add(sketch.branch(at(table + head::start) <= probe, {sketch.assign(sketch.output(), value)}));
        return sketch.finish();
    }

    FunctionId addNextEvent() {
        FunctionSketch sketch(model_, "table_next_event");
        const Quantity table = tableInput(sketch, Kind::TimeTable);
        const Quantity time = sketch.input();
        const Quantity after = sketch.let(time + 2 * call(rounding_, {table, time}));
        const Quantity origin = sketch.let(at(table + head::shift));
        const Quantity grid = sketch.let(table + head::size);
        const Quantity period = sketch.let(at(grid + axis::period));
        const flat::Statement wrap =
            sketch.assign(origin, origin + roundedDown((after - origin - firstPoint(grid)) / period) * period);
        const flat::Statement pass =
            sketch.branch(lastPoint(grid) <= after - origin, {sketch.assign(origin, origin + period)});
        const Quantity start = sketch.let(at(table + head::start));
        sketch.add(sketch.branch(0 < period, {wrap, pass}));
        const Quantity events = sketch.let(table + at(table + head::events));
        const Quantity count = sketch.let(at(table + head::eventCount));
        const Quantity passed = sketch.let(call(search_, {events, count, after - origin}));
        sketch.add(sketch.assign(
            sketch.output(),
            choice(after < start, start, choice(passed < count, origin + at(events + passed), Limits::max()))));
        return sketch.finish();
    }

    /// The time derivative of this order of `curve(0)`. `rates` begin with the derivatives of its input.
    static Quantity chainRule(int order, std::span<const Quantity> rates, const std::function<Quantity(int)>& curve) {
        return order == 0   ? curve(0)
               : order == 1 ? curve(1) * rates[0]
                            : curve(2) * rates[0] * rates[0] + curve(1) * rates[1];
    }

    Quantity surfaceValue(int order, std::span<const Quantity> given) {
        const auto partial = [&](double first, double second) {
            return call(surface_, {given[0], given[1], given[2], first, second});
        };
        const auto along = [&](std::size_t rates) {
            return partial(1, 0) * given[rates] + partial(0, 1) * given[rates + 1];
        };
        if (order < 2) {
            return order == 0 ? partial(0, 0) : along(3);
        }
        return partial(2, 0) * given[3] * given[3] + 2 * partial(1, 1) * given[3] * given[4] +
               partial(0, 2) * given[4] * given[4] + along(5);
    }

    /// What the function puts into its last argument. Nothing for a constructor.
    std::vector<Quantity> resultsOf(std::string_view name, std::span<const Quantity> given) {
        const Quantity table = given[0];
        const bool isSurface = name.find("_CombiTable2D_") != name.npos;
        if (const bool isLast = name.find("_maximum") != name.npos; isLast || name.find("_minimum") != name.npos) {
            const auto end = [&](Quantity grid) { return isLast ? lastPoint(grid) : firstPoint(grid); };
            std::vector<Quantity> ends{end(table + head::size)};
            if (isSurface) {
                ends.push_back(end(table + at(table + head::secondAxis)));
            }
            return ends;
        }
        if (name.ends_with("_nextTimeEvent")) {
            return {call(nextEvent_, {table, given[1]})};
        }
        if (!name.ends_with("Value")) {
            return {};
        }
        const int order = name.ends_with("Der2Value") ? 2 : name.ends_with("DerValue") ? 1 : 0;
        if (isSurface) {
            return {surfaceValue(order, given)};
        }
        if (name.find("_CombiTimeTable_") != name.npos) {
            return {chainRule(order, given.subspan(5), [&](double each) {
                return call(timeValue_, {table, given[1], given[2], given[3], each});
            })};
        }
        return {chainRule(order, given.subspan(3), [&](double each) {
            return call(curve_, {table, given[1], given[2], given[2], each});
        })};
    }

    /// Flattening has checked the number of arguments. A call with others than numbers stays, and so is refused.
    std::optional<flat::Assign> counterpartOf(const flat::CallNative& native) {
        if (!native.name.starts_with("ModelicaStandardTables_") || native.arguments.front().type != Type::Object) {
            return std::nullopt;
        }
        std::vector<Quantity> given;
        for (const flat::NativeArgument& argument : native.arguments) {
            if (argument.type == Type::String || (!argument.shape.empty() && &argument != &native.arguments.back())) {
                return std::nullopt;
            }
            given.emplace_back(
                pool_, pool_.local(argument.first, argument.type == Type::Object ? Type::Integer : argument.type));
        }
        const std::vector<Quantity> results = resultsOf(native.name, given);
        const flat::NativeArgument& last = native.arguments.back();
        if (results.empty() || last.shape != (results.size() == 1 ? std::vector<int>() : std::vector{2})) {
            return std::nullopt;
        }
        flat::Assign assignment;
        for (std::size_t index = 0; index < results.size(); ++index) {
            assignment.targets.push_back(pool_.local(flat::LocalId(last.first.value() + index), last.type));
            assignment.values.push_back(results[index].in(pool_));
        }
        return assignment;
    }

    flat::Model& model_;
    flat::ExpressionPool& pool_;
    FunctionId reader_ = addReader();
    FunctionId search_ = addSearch();
    FunctionId piece_ = addPiece();
    FunctionId polynomial_ = addPolynomial();
    FunctionId curve_ = addCurve(Kind::Curves);
    FunctionId timeCurve_ = addCurve(Kind::TimeTable);
    FunctionId surface_ = addSurface();
    FunctionId rounding_ = addRounding();
    FunctionId timeValue_ = addTimeValue();
    FunctionId nextEvent_ = addNextEvent();
};

} // namespace

void replaceLookups(Program& program) {
    if (program.lookupData.empty()) {
        return;
    }
    Lookups lookups(program);
    for (flat::Function& function : program.dae.model.functions) {
        std::ranges::replace(function.locals, Type::Object, Type::Integer);
        lookups.replaceIn(function.body);
    }
}

} // namespace weir::exports

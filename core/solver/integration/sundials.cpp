// An integrator spends most of its time in these loops, and the packaged ones go an element at a time. None of ours
// fuses a product with a sum or leaves the order of a sum to the compiler, so every processor gives the same bits.
#include "core/solver/integration/sundials.h"

#include "core/solver/linear/vectorised.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::solver {
namespace {

/// A result may be one of the operands, but never overlaps one in part.
template <typename Compute>
[[gnu::always_inline]] inline void fill(N_Vector result, const Compute& compute) {
    double* const values = NV_DATA_S(result);
    const sunindextype size = NV_LENGTH_S(result);
    WEIR_INDEPENDENT
    for (sunindextype index = 0; index < size; ++index) {
        values[index] = compute(index);
    }
}

WEIR_VECTORISED void linearSum(double a, N_Vector first, double b, N_Vector second, N_Vector result) {
    fill(result, [=, x = NV_DATA_S(first), y = NV_DATA_S(second)](auto i) { return a * x[i] + b * y[i]; });
}

WEIR_VECTORISED void scale(double factor, N_Vector source, N_Vector result) {
    fill(result, [=, x = NV_DATA_S(source)](auto i) { return factor * x[i]; });
}

WEIR_VECTORISED void setAll(double value, N_Vector result) {
    fill(result, [=](auto) { return value; });
}

WEIR_VECTORISED double weightedRms(N_Vector source, N_Vector weights) {
    const std::span<const double> x = valuesOf(source);
    const double* const w = NV_DATA_S(weights);
    std::array<double, 16> sums{};
    const std::size_t whole = x.size() - x.size() % sums.size();
    for (std::size_t start = 0; start < whole; start += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) {
            const double term = x[start + lane] * w[start + lane];
            sums[lane] += term * term;
        }
    }
    double sum = 0;
    for (std::size_t index = whole; index < x.size(); ++index) {
        sum += (x[index] * w[index]) * (x[index] * w[index]);
    }
    for (const double part : sums) {
        sum += part;
    }
    return std::sqrt(sum / static_cast<double>(x.size()));
}

/// Only the first term may be the result.
WEIR_VECTORISED int linearCombination(int count, double* factors, N_Vector* terms, N_Vector result) {
    double* const sum = NV_DATA_S(result);
    int next = count % 2 == 0 ? 2 : 1;
    if (next == 2) {
        linearSum(factors[0], terms[0], factors[1], terms[1], result);
    } else {
        scale(factors[0], terms[0], result);
    }
    for (; next < count; next += 2) {
        fill(result, [=, a = factors[next], x = NV_DATA_S(terms[next]), b = factors[next + 1],
                      y = NV_DATA_S(terms[next + 1])](auto i) { return sum[i] + a * x[i] + b * y[i]; });
    }
    return 0;
}

} // namespace

Vector vectorOver(std::span<double> values, SUNContext context) {
    Vector vector(required(N_VMake_Serial(std::ssize(values), values.data(), context)));
    N_Vector_Ops operations = vector->ops;
    operations->nvlinearsum = linearSum;
    operations->nvscale = scale;
    operations->nvconst = setAll;
    operations->nvwrmsnorm = weightedRms;
    operations->nvlinearcombination = linearCombination;
    return vector;
}

} // namespace weir::solver

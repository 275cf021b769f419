// Solves one set of simultaneous equations, again and again, by a damped Newton's method.
#pragma once

#include "structure.h"

#include <functional>

namespace weir {

using Vector = std::vector<double>;

/// Gaussian elimination with complete pivoting, which also finds one solution of a singular system that has many.
class DenseLu {
public:
    /// The matrix is square, row after row.
    void factor(Vector matrix, std::size_t size);
    /// In place. Returns whether there is a solution.
    bool solve(Vector& values) const;

private:
    double& at(std::size_t row, std::size_t column) { return entries_[rows_[row] * size_ + columns_[column]]; }
    double at(std::size_t row, std::size_t column) const { return entries_[rows_[row] * size_ + columns_[column]]; }
    void equilibrate();
    bool bring_pivot();

    std::size_t size_ = 0;
    std::size_t rank_ = 0;
    Vector entries_;
    Vector row_scales_;
    Vector column_scales_;
    std::vector<std::size_t> rows_;
    std::vector<std::size_t> columns_;
};

class Newton {
public:
    /// Takes the unknowns, and fills the residuals. It may throw `Fault`.
    using Residuals = std::function<void(const double*, double*)>;

    explicit Newton(const Loop& loop) : loop_(loop) {}

    /// Leaves the model at the solution. A wide search also looks far from the guess. Throws `Fault`.
    void solve(const Vector& guess, const Residuals& residuals, bool is_wide);

private:
    bool evaluate(const Vector& unknowns, Vector& residuals);
    bool differentiate();
    double size_of(const Vector& step) const;
    double try_step(const Vector& step, double share);
    bool iterate(Vector guess, int most_iterations = 200);
    bool iterate_around(const Vector& centre, double distance);
    bool continue_from(const Vector& guess);

    const Loop& loop_;
    const Residuals* function_ = nullptr;
    Vector first_guess_;
    Vector unknowns_;
    Vector residuals_;
    Vector trial_;
    Vector trial_residuals_;
    Vector offset_; ///< Taken from the residuals during continuation.
    DenseLu jacobian_;
    bool has_jacobian_ = false; ///< It is kept from one solution to the next, while it serves.
    bool keeps_bounds_ = true;
    bool has_evaluated_ = false;
    std::string fault_;
};

} // namespace weir

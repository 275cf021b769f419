// Passes the external calls of Modelica.Math.Matrices to the system's LAPACK.

#include "core/base/limits.h"
#include "core/natives/call.h"
#include "core/natives/matrix.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

// Each is called with the arguments that its signature below lists.
extern "C" {
using FortranRoutine = void();
FortranRoutine dgbsv_, dgecon_, dgees_, dgeev_, dgeevx_, dgehrd_, dgels_, dgelsy_, dgeqp3_, dgeqrf_, dgesdd_, dgesv_,
    dgesvd_, dgesvx_, dgetrf_, dgetri_, dgetrs_, dggev_, dggevx_, dgglse_, dgtsv_, dhgeqz_, dhseqr_, dlange_, dorghr_,
    dorgqr_, dormhr_, dormqr_, dpotrf_, dtrevc_, dtrsen_, dtrsm_, dtrsyl_;

/// Replaces LAPACK's own, which ends the program. The routine then returns with a negative `info`.
void xerbla_(const char* /*routine*/, const int* /*argument*/, std::size_t /*length*/) {}
}

namespace weir::natives {
namespace {

/// A signature has one word for each argument:
///   c       a character                 n, lda, ...  an integer that sizes may name
///   R:a*b   reals, that many at most    I:a*b        integers or logicals, likewise
///   P:n     row numbers from 1 to n     F            a function that selects eigenvalues
///   =       the result
struct Routine {
    std::string_view name;
    FortranRoutine* code;
    std::string_view signature;
};

constexpr std::array<Routine, 33> routines{{
    {"dgbsv", dgbsv_, "n kl ku k R:lda*n lda I:n R:ldb*k ldb info"},
    {"dgecon", dgecon_, "c n R:lda*n lda R:1 R:1 R:4*n I:n info"},
    {"dgees", dgees_, "c c F n R:lda*n lda sdim R:n R:n R:ldv*n ldv R:lw lw I:n info"},
    {"dgeev", dgeev_, "c c n R:lda*n lda R:n R:n R:ldl*n ldl R:ldr*n ldr R:lw lw info"},
    {"dgeevx", dgeevx_,
     "c c c c n R:lda*n lda R:n R:n R:ldl*n ldl R:ldr*n ldr lo hi R:n R:1 R:n R:n R:lw lw I:2*n info"},
    {"dgehrd", dgehrd_, "n lo hi R:lda*n lda R:n R:lw lw info"},
    {"dgels", dgels_, "c m n k R:lda*n lda R:ldb*k ldb R:lw lw info"},
    {"dgelsy", dgelsy_, "m n k R:lda*n lda R:ldb*k ldb I:n R:1 rank R:lw lw info"},
    {"dgeqp3", dgeqp3_, "m n R:lda*n lda I:n R:n R:lw lw info"},
    {"dgeqrf", dgeqrf_, "m n R:lda*n lda R:n R:lw lw info"},
    {"dgesdd", dgesdd_, "c m n R:lda*n lda R:n R:ldu*m ldu R:ldv*n ldv R:lw lw I:8*n info"},
    {"dgesv", dgesv_, "n k R:lda*n lda I:n R:ldb*k ldb info"},
    {"dgesvd", dgesvd_, "c c m n R:lda*n lda R:n R:ldu*m ldu R:ldv*n ldv R:lw lw info"},
    {"dgesvx", dgesvx_,
     "c c n k R:lda*n lda R:ldf*n ldf P:n c R:n R:n R:ldb*k ldb R:ldx*k ldx R:1 R:k R:k R:4*n I:n info"},
    {"dgetrf", dgetrf_, "m n R:lda*n lda I:n info"},
    {"dgetri", dgetri_, "n R:lda*n lda P:n R:lw lw info"},
    {"dgetrs", dgetrs_, "c n k R:lda*n lda P:n R:ldb*k ldb info"},
    {"dggev", dggev_, "c c n R:lda*n lda R:ldb*n ldb R:n R:n R:n R:ldl*n ldl R:ldr*n ldr R:lw lw info"},
    {"dggevx", dggevx_,
     "c c c c n R:lda*n lda R:ldb*n ldb R:n R:n R:n R:ldl*n ldl R:ldr*n ldr lo hi R:n R:n R:1 R:1 "
     "R:n R:n R:lw lw I:7*n I:n info"},
    {"dgglse", dgglse_, "m n p R:lda*n lda R:ldb*n ldb R:m R:p R:n R:lw lw info"},
    {"dgtsv", dgtsv_, "n k R:n R:n R:n R:ldb*k ldb info"},
    {"dhgeqz", dhgeqz_, "c c c n lo hi R:ldh*n ldh R:ldt*n ldt R:n R:n R:n R:ldq*n ldq R:ldz*n ldz R:lw lw info"},
    {"dhseqr", dhseqr_, "c c n lo hi R:ldh*n ldh R:n R:n R:ldz*n ldz R:lw lw info"},
    {"dlange", dlange_, "c m n R:lda*n lda R:m ="},
    {"dorghr", dorghr_, "n lo hi R:lda*n lda R:n R:lw lw info"},
    {"dorgqr", dorgqr_, "m n k R:lda*n lda R:k R:lw lw info"},
    {"dormhr", dormhr_, "c c m n lo hi R:lda*lda lda R:lda R:ldc*n ldc R:lw lw info"},
    {"dormqr", dormqr_, "c c m n k R:lda*k lda R:k R:ldc*n ldc R:lw lw info"},
    {"dpotrf", dpotrf_, "c n R:lda*n lda info"},
    {"dtrevc", dtrevc_, "c c I:n n R:ldt*n ldt R:ldl*k ldl R:ldr*k ldr k m R:3*n info"},
    {"dtrsen", dtrsen_, "c c I:n n R:ldt*n ldt R:ldq*n ldq R:n R:n m R:1 R:1 R:lw lw I:li li info"},
    {"dtrsm", dtrsm_, "c c c c m n R:1 R:lda*lda lda R:ldb*n ldb"},
    {"dtrsyl", dtrsyl_, "c c sign m n R:lda*m lda R:ldb*n ldb R:ldc*n ldc R:1 info"},
}};

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> words;
    for (std::size_t at = 0; at <= text.size(); at += words.back().size() + 1) {
        words.push_back(text.substr(at, text.find(separator, at) - at));
    }
    return words;
}

int selectsNone(const double* /*real*/, const double* /*imaginary*/) {
    return 0;
}

/// Fortran takes every argument by address, and then the length of each character argument.
constexpr std::size_t mostWords = 36;
using Words = std::array<std::uintptr_t, mostWords>;

/// A routine ignores the words beyond its own, as any function of the platform's C convention does.
template <typename Result, std::size_t... position>
Result invoke(FortranRoutine* code, const Words& words, std::index_sequence<position...> /*positions*/) {
    return reinterpret_cast<Result (*)(decltype(position)...)>(code)(words[position]...);
}

/// Copies the arguments into Fortran's order and types, in arrays as large as the routine may touch.
class FortranCall {
public:
    FortranCall(const Routine& routine, const Call& call)
        : routine_(routine), call_(call), kinds_(split(routine.signature, ' ')), reals_(kinds_.size()),
          integers_(kinds_.size()), letters_(kinds_.size(), ' ') {}

    void make() {
        const bool hasResult = kinds_.back() == "=";
        const std::size_t count = kinds_.size() - (hasResult ? 1 : 0);
        Words words;
        words.fill(1);
        for (std::size_t position = 0; position < count; ++position) {
            words[position] = pack(position);
        }
        if (hasResult) {
            call_.result() = invoke<double>(routine_.code, words, std::make_index_sequence<mostWords>());
            return;
        }
        invoke<void>(routine_.code, words, std::make_index_sequence<mostWords>());
        for (std::size_t position = 0; position < count; ++position) {
            unpack(position);
        }
    }

private:
    std::size_t sizeOf(std::string_view product) const {
        std::size_t size = 1;
        for (const std::string_view factor : split(product, '*')) {
            const auto named = std::find(kinds_.begin(), kinds_.end(), factor);
            size *= std::max(named != kinds_.end() ? call_.integer(named - kinds_.begin()) : factor.front() - '0', 1);
        }
        if (size > 10 * limits::arrayElements) {
            throw Failure(fmt::format("the sizes given to {} are past the limit on an array", routine_.name));
        }
        return size;
    }

    /// From Modelica's order to Fortran's, or back.
    static std::vector<double> reordered(const Argument& argument, std::vector<double> values, bool toFortran) {
        if (argument.shape.size() != 2) {
            return values;
        }
        const auto rows = static_cast<std::size_t>(argument.shape[toFortran ? 0 : 1]);
        const auto columns = static_cast<std::size_t>(argument.shape[toFortran ? 1 : 0]);
        return Matrix{rows, columns, std::move(values)}.transposed().values;
    }

    std::uintptr_t pack(std::size_t position) {
        const std::string_view kind = kinds_[position];
        if (kind == "F") {
            return reinterpret_cast<std::uintptr_t>(&selectsNone);
        }
        if (kind == "c") {
            letters_[position] = call_.text(position).c_str()[0];
            return reinterpret_cast<std::uintptr_t>(&letters_[position]);
        }
        const Argument& argument = call_.argument(position);
        std::vector<double> values = reordered(argument, {argument.values.begin(), argument.values.end()}, true);
        if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); })) {
            throw Failure(
                fmt::format("argument {} of {} holds a value that is not finite", position + 1, routine_.name));
        }
        const std::size_t size = kind.find(':') == 1 ? sizeOf(kind.substr(2)) : 1;
        values.resize(std::max(values.size(), size));
        if (kind.starts_with("R:")) {
            reals_[position] = std::move(values);
            return reinterpret_cast<std::uintptr_t>(reals_[position].data());
        }
        const double most = kind.starts_with("P:") ? static_cast<double>(size) : 2e9;
        for (const double value : values) {
            integers_[position].push_back(
                static_cast<int>(std::clamp(value, kind.starts_with("P:") ? 1 : -most, most)));
        }
        return reinterpret_cast<std::uintptr_t>(integers_[position].data());
    }

    void unpack(std::size_t position) {
        std::vector<double> values = std::move(reals_[position]);
        values.insert(values.end(), integers_[position].begin(), integers_[position].end());
        if (!values.empty()) {
            const Argument& argument = call_.argument(position);
            values.resize(argument.values.size());
            values = reordered(argument, std::move(values), false);
            std::copy(values.begin(), values.end(), argument.values.begin());
        }
    }

    const Routine& routine_;
    const Call& call_;
    std::vector<std::string_view> kinds_;
    std::vector<std::vector<double>> reals_;
    std::vector<std::vector<int>> integers_;
    std::string letters_;
};

template <std::size_t number>
void callRoutine(const Call& call) {
    FortranCall(routines[number], call).make();
}

template <std::size_t... number>
void addAll(Registry& registry, std::index_sequence<number...> /*numbers*/) {
    (registry.emplace(routines[number].name,
                      anywhere<callRoutine<number>>(split(routines[number].signature, ' ').size())),
     ...);
}

} // namespace

void addLapack(Registry& registry) {
    addAll(registry, std::make_index_sequence<routines.size()>());
}

} // namespace weir::natives

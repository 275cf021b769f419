// The transform behind Modelica.Math.FastFourierTransform.

#include "core/natives/call.h"

#include <complex>
#include <numbers>

namespace weir::natives {
namespace {

using Spectrum = std::vector<std::complex<double>>;

/// Cooley and Tukey's, by the smallest prime factor at each level, of `count` samples that lie `stride` apart.
Spectrum transform(const double* samples, std::size_t count, std::size_t stride) {
    if (count == 1) {
        return {*samples};
    }
    std::size_t factor = 2;
    while (count % factor != 0) {
        ++factor;
    }
    Spectrum spectrum(count);
    for (std::size_t offset = 0; offset < factor; ++offset) {
        const Spectrum part = transform(samples + offset * stride, count / factor, stride * factor);
        for (std::size_t bin = 0; bin < count; ++bin) {
            const double turns = static_cast<double>(offset * bin % count) / static_cast<double>(count);
            spectrum[bin] += part[bin % part.size()] * std::polar(1.0, -2 * std::numbers::pi * turns);
        }
    }
    return spectrum;
}

void realTransform(const Call& call) {
    const std::size_t count = call.size(1);
    if (count == 0 || count % 2 != 0) {
        call.result() = 1;
        return;
    }
    const Spectrum spectrum = transform(call.numbers(0, count).data(), count, 1);
    const std::size_t bins = count / 2 + 1;
    for (std::size_t bin = 0; bin < bins; ++bin) {
        // The library's published results divide by the number of bins, not by half the number of samples.
        call.numbers(4, bins)[bin] = std::abs(spectrum[bin]) / static_cast<double>(bins);
        call.numbers(5, bins)[bin] = std::arg(spectrum[bin]);
    }
    call.result() = 0;
}

} // namespace

void addFourierTransform(Registry& registry) {
    registry.emplace("ModelicaFFT_kiss_fftr", anywhere<realTransform>(7));
}

} // namespace weir::natives

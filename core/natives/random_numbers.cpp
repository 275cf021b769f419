// Vigna's xorshift generators, behind Modelica.Math.Random. A model keeps their states as 32-bit Integers.

#include "core/natives/call.h"

#include <array>
#include <cmath>
#include <random>

namespace weir::natives {
namespace {

using Word = std::uint64_t;

constexpr std::size_t longState = 33; ///< Sixteen words and a position among them.

Word wordAt(std::span<const double> state, std::size_t word) {
    const auto half = [&](std::size_t at) { return static_cast<std::uint32_t>(std::llrint(state[at])); };
    return Word{half(2 * word + 1)} << 32U | half(2 * word);
}

void setWord(std::span<double> state, std::size_t word, Word value) {
    state[2 * word] = static_cast<std::int32_t>(value);
    state[2 * word + 1] = static_cast<std::int32_t>(value >> 32U);
}

double uniform(Word bits) {
    return static_cast<double>(static_cast<std::int64_t>(bits)) * 0x1p-64 + 0.5;
}

double xorshift64star(std::span<double> state) {
    Word x = wordAt(state, 0);
    x ^= x >> 12U;
    x ^= x << 25U;
    x ^= x >> 27U;
    x *= 2685821657736338717U;
    setWord(state, 0, x);
    return uniform(x);
}

double xorshift128plus(std::span<double> state) {
    Word older = wordAt(state, 0);
    const Word newer = wordAt(state, 1);
    older ^= older << 23U;
    const Word next = (older ^ newer ^ (older >> 17U) ^ (newer >> 26U)) + newer;
    setWord(state, 0, newer);
    setWord(state, 1, next);
    return uniform(next);
}

double xorshift1024star(std::span<double> state) {
    const std::size_t position = static_cast<std::size_t>(std::llrint(state.back())) % 16;
    const std::size_t next = (position + 1) % 16;
    Word first = wordAt(state, position);
    Word second = wordAt(state, next);
    second ^= second << 31U;
    second ^= second >> 11U;
    first ^= first >> 30U;
    setWord(state, next, first ^ second);
    state.back() = static_cast<double>(next);
    return uniform((first ^ second) * 1181783497276652981U);
}

template <double (*generator)(std::span<double>), std::size_t size>
void draw(const Call& call) {
    const std::span<const double> before = call.numbers(0, size);
    const std::span<double> after = call.numbers(1, size);
    std::copy(before.begin(), before.end(), after.begin());
    call.result() = generator(after);
}

struct HiddenState : Object {
    std::array<double, longState> state{};
    std::optional<double> id;
};

void setHiddenState(const Call& call) {
    auto& hidden = call.context().shared<HiddenState>();
    const std::span<const double> state = call.numbers(0, longState);
    std::copy(state.begin(), state.end(), hidden.state.begin());
    hidden.id = call.number(2);
}

void drawFromHiddenState(const Call& call) {
    auto& hidden = call.context().shared<HiddenState>();
    if (hidden.id != call.number(0)) {
        throw Failure("impureRandom needs the id that initializeImpureRandom gave");
    }
    call.result() = xorshift1024star(hidden.state);
}

void automaticSeed(const Call& call) {
    call.result() = static_cast<std::int32_t>(std::random_device()());
}

} // namespace

void addRandomNumbers(Registry& registry) {
    registry.insert({
        {"ModelicaRandom_xorshift64star", anywhere<draw<xorshift64star, 2>>(3)},
        {"ModelicaRandom_xorshift128plus", anywhere<draw<xorshift128plus, 4>>(3)},
        {"ModelicaRandom_xorshift1024star", anywhere<draw<xorshift1024star, longState>>(3)},
        {"ModelicaRandom_setInternalState_xorshift1024star", inRun<setHiddenState>(3)},
        {"ModelicaRandom_impureRandom_xorshift1024star", inRun<drawFromHiddenState>(2)},
        {"ModelicaRandom_automaticGlobalSeed", inRun<automaticSeed>(2)},
    });
}

} // namespace weir::natives

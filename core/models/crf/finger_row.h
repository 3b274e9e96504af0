#pragma once

#include <algorithm>
#include <cstring>

namespace pollex {

/// A value for each finger: four in a vector register and one beside it.
struct FingerRow {
    using Four = float __attribute__((vector_size(16))); // Platform: the vector extension of GCC and Clang.

    Four head{};
    float tail = 0;

    [[nodiscard]] static FingerRow of(float value) { return {Four{} + value, value}; }

    [[nodiscard]] static FingerRow at(const float* values)
    {
        FingerRow row{.tail = values[4]};
        std::memcpy(&row.head, values, sizeof(Four));
        return row;
    }

    void put(float* values) const
    {
        std::memcpy(values, &head, sizeof(Four));
        values[4] = tail;
    }

    void addTo(float* values) const { (at(values) + *this).put(values); }
    [[nodiscard]] float sum() const { return (head[0] + head[1]) + (head[2] + head[3]) + tail; }
    [[nodiscard]] float highest() const { return std::max({head[0], head[1], head[2], head[3], tail}); }
    [[nodiscard]] FingerRow operator+(FingerRow other) const { return {head + other.head, tail + other.tail}; }
    [[nodiscard]] FingerRow operator-(FingerRow other) const { return {head - other.head, tail - other.tail}; }
    [[nodiscard]] FingerRow operator*(FingerRow other) const { return {head * other.head, tail * other.tail}; }

    [[nodiscard]] FingerRow orHigher(FingerRow other) const
    {
        return {head > other.head ? head : other.head, std::max(tail, other.tail)};
    }

    /// For each finger, `ifAbove` where this is above `other`, and else `otherwise`.
    [[nodiscard]] FingerRow choose(FingerRow other, FingerRow ifAbove, FingerRow otherwise) const
    {
        // As vectors, the tails need no branch.
        const Four chosen = Four{tail} > Four{other.tail} ? Four{ifAbove.tail} : Four{otherwise.tail};
        return {head > other.head ? ifAbove.head : otherwise.head, chosen[0]};
    }
};

} // namespace pollex

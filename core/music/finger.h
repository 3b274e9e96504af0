#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pollex {

enum class Hand : std::uint8_t { Right, Left };

inline constexpr std::array bothHands{Hand::Right, Hand::Left};

[[nodiscard]] constexpr Hand opposite(Hand hand)
{
    return hand == Hand::Right ? Hand::Left : Hand::Right;
}

/// "right" or "left".
[[nodiscard]] constexpr std::string_view nameOf(Hand hand)
{
    return hand == Hand::Right ? "right" : "left";
}

/// One value for each hand.
template <typename T>
struct PerHand {
    T right{};
    T left{};

    [[nodiscard]] T& operator[](Hand hand) { return hand == Hand::Right ? right : left; }
    [[nodiscard]] const T& operator[](Hand hand) const { return hand == Hand::Right ? right : left; }
    bool operator==(const PerHand&) const = default;
};

/// Each value is the number that a score prints.
enum class Finger : std::uint8_t { Thumb = 1, Index, Middle, Ring, Little };

inline constexpr std::size_t fingerCount = 5;
inline constexpr std::array allFingers{Finger::Thumb, Finger::Index, Finger::Middle, Finger::Ring, Finger::Little};

[[nodiscard]] constexpr int numberOf(Finger finger)
{
    return static_cast<int>(finger);
}

/// The finger's place in `allFingers` and in every table with an entry per finger.
[[nodiscard]] constexpr std::size_t indexOf(Finger finger)
{
    return static_cast<std::size_t>(finger) - 1;
}

template <typename T>
using PerFinger = std::array<T, fingerCount>;

class FingerSet {
public:
    [[nodiscard]] static constexpr FingerSet none() { return FingerSet(0); }
    [[nodiscard]] static constexpr FingerSet all() { return FingerSet(0b11111); }
    [[nodiscard]] static constexpr FingerSet only(Finger finger) { return FingerSet(1U << indexOf(finger)); }

    [[nodiscard]] constexpr bool contains(Finger finger) const { return (m_bits & only(finger).m_bits) != 0; }
    [[nodiscard]] constexpr bool empty() const { return m_bits == 0; }
    [[nodiscard]] constexpr FingerSet operator&(FingerSet other) const { return FingerSet(m_bits & other.m_bits); }
    [[nodiscard]] constexpr FingerSet with(Finger finger) const { return FingerSet(m_bits | only(finger).m_bits); }
    [[nodiscard]] constexpr FingerSet without(Finger finger) const { return FingerSet(m_bits & ~only(finger).m_bits); }
    auto operator<=>(const FingerSet&) const = default;

private:
    constexpr explicit FingerSet(unsigned bits) : m_bits(static_cast<std::uint8_t>(bits)) {}

    std::uint8_t m_bits;
};

/// One of the ten fingers.
struct Digit {
    Hand hand = Hand::Right;
    Finger finger = Finger::Thumb;

    bool operator==(const Digit&) const = default;
};

/// How one note is played: the finger that strikes it and any that take the key over. Empty where nothing is marked.
class Touch {
public:
    static constexpr std::size_t capacity = 4;

    constexpr Touch() = default;
    constexpr Touch(Hand hand, Finger finger) : m_digits{Digit{hand, finger}}, m_size(1) {}

    /// Reads PIG's notation, such as `3`, `-3_-1`, `4_` or `0`. Gives nothing where `text` is not that.
    [[nodiscard]] static std::optional<Touch> parse(std::string_view text);

    constexpr explicit operator bool() const { return m_size > 0; }
    [[nodiscard]] constexpr std::size_t size() const { return m_size; }
    [[nodiscard]] constexpr const Digit* begin() const { return m_digits.data(); }
    [[nodiscard]] constexpr const Digit* end() const { return m_digits.data() + m_size; }

    /// The striking hand and finger, and the digit that releases the key. The touch must not be empty.
    [[nodiscard]] constexpr Hand hand() const { return m_digits[0].hand; }
    [[nodiscard]] constexpr Finger finger() const { return m_digits[0].finger; }
    [[nodiscard]] constexpr Digit last() const { return m_digits[m_size - 1U]; }

    /// Whether both are marked and strike alike; as in the paper, substitutions are not compared.
    [[nodiscard]] constexpr bool strikesLike(const Touch& other) const
    {
        return *this && other && m_digits[0] == other.m_digits[0];
    }

    /// Adds a digit at the end, or returns false where there is no room.
    bool append(Digit digit);

    /// The same fingers on the opposite hands.
    [[nodiscard]] Touch mirrored() const;

    /// PIG's notation: the left hand negative, `0` for nothing.
    [[nodiscard]] std::string toPig() const;

    /// The notation of a score, such as `3` or `4-1`.
    [[nodiscard]] std::string label() const;

    bool operator==(const Touch&) const = default;

private:
    std::array<Digit, capacity> m_digits{};
    std::uint8_t m_size = 0;
};

/// A touch that no model may change; an empty one leaves the choice to the model.
using Pin = Touch;

/// A touch for each note of a piece, in the order of its notes.
using Fingering = std::vector<Touch>;

[[nodiscard]] std::size_t countMarked(const Fingering& fingering);

} // namespace pollex

#pragma once

/// In semitones; of two kinds, the major.
namespace pollex::interval {

inline constexpr int second = 2;
inline constexpr int third = 4;
inline constexpr int fourth = 5;
inline constexpr int fifth = 7;
inline constexpr int sixth = 9;
inline constexpr int octave = 12;

} // namespace pollex::interval

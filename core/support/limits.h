#pragma once

#include <cstddef>

/// What the readers accept. Each is far above real use and bounds the time and memory that a file can cost.
namespace pollex::limits {

inline constexpr std::size_t fileBytes = std::size_t{1} << 29U; ///< Also the unpacked size of a compressed score.
inline constexpr std::size_t notes = 2'000'000;
inline constexpr std::size_t bars = 1'000'000;
inline constexpr std::size_t xmlDepth = 64;
inline constexpr double seconds = 1'000'000;

} // namespace pollex::limits

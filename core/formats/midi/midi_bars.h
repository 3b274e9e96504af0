#pragma once

#include "core/formats/midi/streams.h"
#include "core/music/tempo_map.h"

namespace pollex {

/// The bars that a file's time signatures give to `music`; none if it has none. A short first bar is a pickup.
[[nodiscard]] std::vector<Bar> countBars(std::vector<MidiContents::Metre> metres, double ticksPerQuarter,
                                         TimeSpan music, const TempoMap& map);

/// Whether all bars are of one metre, and there is no pickup.
[[nodiscard]] bool hasFullBarsOnly(const Piece& piece);

} // namespace pollex

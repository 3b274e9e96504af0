#pragma once

#include "core/formats/midi/streams.h"

namespace pollex {

/// The hand of each stream, where that can be told: by its name, or else by height where two tracks or two channels
/// play together, throughout or section by section.
[[nodiscard]] std::vector<std::optional<Hand>> handsOfStreams(std::span<const MidiStream> streams, bool simultaneous);

/// Gives the other hand what a track's own cannot reach, as is done for staves. Returns the number of such notes.
std::size_t mendHands(FingeredPiece& music, std::stop_token stop);

/// Whether `copy` plays the notes of `original` once more, as a keyboard in layer mode records them.
[[nodiscard]] bool doubles(const MidiStream& copy, const MidiStream& original, double ticksPerQuarter);

} // namespace pollex

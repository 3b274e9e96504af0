#pragma once

#include "core/formats/midi/events.h"
#include "core/formats/tracks.h"

#include <set>

namespace pollex {

/// What one channel of one track plays. Times are still in ticks.
struct MidiStream {
    std::size_t track = 0;
    int channel = 0;
    std::string name;
    Instrument instrument = Instrument::Unknown;
    FingeredPiece music;
    std::size_t unreleased = 0;
    std::size_t restruck = 0;
    std::optional<Hand> hand;  ///< By its name.
    std::vector<bool> spelled; ///< For each note, whether a text event gave its pitch.
    bool bendsPitch = false;
};

struct MidiContents {
    struct Metre {
        std::int64_t tick = 0;
        int beats = 4;
        int beatType = 4;
    };

    std::string title;
    std::vector<MidiStream> streams; ///< Those that have notes.
    std::vector<std::pair<std::int64_t, double>> tempi;
    std::vector<Metre> metres;
    std::map<double, int> signatures; ///< Sharps, or flats if negative, from each tick on.
    std::array<std::vector<std::pair<std::int64_t, bool>>, 16> pedal; ///< By channel; true where it goes down.
    std::set<double> minorTicks; ///< Those of the signatures that are of a minor key.

    /// The sequences of a file of type 2 are laid end to end.
    MidiContents(const MidiFile& file, const std::stop_token& stop);
};

} // namespace pollex

#pragma once

#include "core/models/network/encoder.h"

#include <memory>

namespace pollex {

/// Decides which hand plays each note. Immutable once built, so threads may share it.
class HandSeparator {
public:
    enum class Form : std::uint8_t {
        Whole,     ///< Sees the whole piece.
        Streaming, ///< Decides each note from the past and at most 100 ms of what follows.
    };

    /// Its first output is the log odds of the left hand.
    struct Network {
        Encoder encoder;
        std::vector<float> weights;
    };

    static constexpr std::string_view kind = "hands";
    static constexpr std::size_t outputs = 32;

    HandSeparator(Network whole, Network streaming);

    /// Each call reads the model afresh.
    [[nodiscard]] static HandSeparator bundled();

    /// Throws `Error` with the cause.
    [[nodiscard]] static HandSeparator read(std::string_view modelFile);
    [[nodiscard]] std::string write() const;

    /// Sets the hand of each note but those whose hand is fixed or which have a finger in `fingering`; those guide
    /// their neighbours. `notes` is in onset order, and `fingering` is empty or has an entry per note.
    void separate(std::span<Note> notes, std::span<const Touch> fingering = {}, Form form = Form::Whole,
                  std::stop_token stop = {}) const;

private:
    Network m_whole;
    Network m_streaming;
};

} // namespace pollex

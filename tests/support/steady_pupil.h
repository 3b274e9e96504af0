#pragma once

#include "core/formats/score.h"
#include "core/support/random.h"

// Plays scores into MIDI files, and marks what is written down from them. It shares no code with the transcription or
// with its training.
namespace pollex::test {

struct PlayedNote {
    double onset = 0;
    double offset = 0;
    int key = 0;
    int velocity = 64;
    double quarters = 0; ///< Its place in the score.
    bool onDownbeat = false;
};

/// One track that says 120 and no metre, as a recorder writes it.
[[nodiscard]] std::string recordedMidi(std::span<const PlayedNote> notes);

/// At `tempo`, drifting by 5%, each key some `scatter` seconds off and held for 80 to 100% of its length, with
/// downbeats slightly louder. Grace notes are left out.
[[nodiscard]] std::vector<PlayedNote> playSteadily(const Piece& piece, double tempo, double scatter, Random& random);

struct WritingMarks {
    double steps = 0; ///< The share of chords that are whole and at the right distance, in the unit that suits best.
    double bars = 0;  ///< The F1 of the chords that start a bar.
};

[[nodiscard]] WritingMarks markWriting(std::span<const PlayedNote> played, const Piece& written);

/// What Pollex makes of a MIDI file, read back from its MusicXML; no notes if it would show no score.
[[nodiscard]] Piece writtenByPollex(const std::string& midi);

struct PupilPiece {
    std::string name;
    std::vector<PlayedNote> played;
};

/// The first 24 bars of every fourth score of `musicxml-wild`, if they are for piano alone and in one metre, at a tempo
/// of 55 to 133 that a pupil can play. The bundled model has not learned from the last quarter, nor been tuned on it.
[[nodiscard]] std::vector<PupilPiece> pupilPieces(std::size_t quarter = 3, double scatter = 0.02);

struct BarLineMarks {
    double precision = 0;
    double recall = 0;

    [[nodiscard]] double f1() const { return 2 * precision * recall / (precision + recall + 1e-9); }
    /// The same, but it is no fault to write two bars as one, or one as two.
    [[nodiscard]] double inAnyLength() const;
};

/// Of each performance in `playing` that gets a score.
[[nodiscard]] std::vector<BarLineMarks> markConcerts();

} // namespace pollex::test

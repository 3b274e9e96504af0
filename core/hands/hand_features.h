#pragma once

#include "core/models/network/features.h"
#include "core/music/piece.h"

#include <optional>

namespace pollex {

/// What the hand separator's network is told about each note: the keys around it in time, as intervals. Rows run chord
/// after chord, each from low to high, so that played and quantised music look alike.
class HandFeatures {
public:
    /// In the streaming form, nothing later than this many seconds after a note's onset is known.
    static constexpr double lookAhead = 0.1;

    /// `notes` is in onset order. `known` is empty, or has for each note the hand that is already certain.
    HandFeatures(std::span<const Note> notes, std::span<const std::optional<Hand>> known, bool streaming);

    [[nodiscard]] static std::size_t count(bool streaming);
    [[nodiscard]] std::size_t size() const { return m_rows.size(); }
    [[nodiscard]] std::size_t noteOf(std::size_t row) const { return m_rows[row].note; }
    [[nodiscard]] FeatureRows describe(IndexRange range) const;

    /// Whether a row, not the first, is a single note that follows another closely and by a step.
    [[nodiscard]] bool continuesLine(std::size_t row) const;

private:
    struct Row {
        double onset = 0; ///< Of its chord.
        double ownOnset = 0;
        double offset = 0;
        std::size_t note = 0;
        int key = 0;
        std::optional<Hand> known;
    };

    void describeChord(std::size_t row, FeatureRows& rows) const;
    void describeSide(std::size_t row, int direction, FeatureRows& rows) const;
    [[nodiscard]] const Row* visible(std::size_t row, int lag) const;

    std::vector<Row> m_rows;
    bool m_streaming;
};

} // namespace pollex

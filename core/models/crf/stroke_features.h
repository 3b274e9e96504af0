#pragma once

#include "core/models/estimator.h"
#include "core/models/network/features.h"
#include "core/music/strokes.h"

namespace pollex {

class OutlineFeatures;

/// What the CRF's encoder is told about each stroke of a hand.
///
/// A model knows the version of the features that it was trained on, and a version never changes. The next adds its
/// own after those of the last, and may leave some out.
class StrokeFeatures {
public:
    /// Where the music comes from. Training tells the network, so that it can tell real pieces from their variants.
    enum class Origin : std::uint8_t { Piece, Backward };

    static constexpr int latestVersion = 3;

    explicit StrokeFeatures(const HandPart& part, Origin origin = Origin::Piece, int version = 1);

    /// How many features the first version has, and how many any has.
    [[nodiscard]] static std::size_t count();
    [[nodiscard]] static std::size_t countOf(int version);
    [[nodiscard]] int version() const { return m_version; }
    [[nodiscard]] const Strokes& strokes() const { return m_strokes; }
    [[nodiscard]] FeatureRows describe(IndexRange range) const;

private:
    struct Chord {
        double onset = 0;
        double release = 0; ///< Of all keys so far.
        int low = 0;
        int high = 0;
        int size = 0;
    };

    /// The keys that are still down when a stroke comes, in semitones from it; 0 for none.
    struct Held {
        int below = 0;
        int above = 0;
        int count = 0;
    };

    /// The longest stretch around a stroke that lies under five fingers.
    struct Position {
        int low = 0;
        int high = 0;
        std::size_t strokes = 0;
    };

    void findPositions();
    void describeKey(std::size_t n, FeatureRows& rows) const;
    void describeKeysNearby(std::size_t n, FeatureRows& rows) const;
    void describeNeighbours(std::size_t n, FeatureRows& rows) const;
    void describeTiming(std::size_t n, FeatureRows& rows) const;
    void describeCourse(std::size_t n, int direction, FeatureRows& rows) const;
    void describeHolding(std::size_t n, FeatureRows& rows) const;
    void describeOtherHand(std::size_t n, FeatureRows& rows) const;
    // From version 2, which also sees a key as released where only the pedal can hold it.
    void describePosition(std::size_t n, FeatureRows& rows) const;
    void describeShape(std::size_t n, FeatureRows& rows) const;

    [[nodiscard]] const Stroke* strokeAt(std::size_t n, int lag) const;
    [[nodiscard]] const Chord* chordAt(std::size_t n, int lag) const;

    Hand m_hand;
    Origin m_origin;
    int m_version;
    Strokes m_strokes;
    std::vector<Chord> m_chords;
    std::vector<Held> m_held;
    std::vector<Position> m_positions;
    std::vector<Stroke> m_otherHand;             ///< The nearest key of each of its chords, mirrored like this hand.
    std::vector<std::uint32_t> m_otherHandAfter; ///< For each chord, how many of those have sounded.
    std::shared_ptr<const OutlineFeatures> m_outline; ///< From version 3.
};

} // namespace pollex

#pragma once

#include "core/support/random.h"
#include "core/training/corpus.h"

namespace pollex {

/// A scale or an arpeggio in root position, with its conventional fingering.
struct Drill {
    enum class Kind : std::uint8_t { MajorScale, HarmonicMinorScale, MajorArpeggio, MinorArpeggio };
    enum class Course : std::uint8_t { Up, Down, UpAndDown, DownAndUp };

    Kind kind = Kind::MajorScale;
    Hand hand = Hand::Right;
    int lowestKey = 60;
    int octaves = 2;
    Course course = Course::UpAndDown;
    double secondsPerNote = 0.25;
};

[[nodiscard]] FingeredPiece play(const Drill& drill);

/// `count` pieces of drills in random keys, ranges and tempi, alone or with the other hand.
[[nodiscard]] Corpus randomDrills(std::size_t count, Random& random);

/// The `count` of `drills` in which `model` is least sure of some finger.
[[nodiscard]] Corpus unsureDrills(const Corpus& drills, const Model& model, std::size_t count);

} // namespace pollex

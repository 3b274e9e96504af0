#include "core/training/rhythm/lessons.h"

#include "core/rhythm/beat_finding.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

/// What a listener takes for a quarter note, in written ones, and whether three eighths of those make the beat.
struct HeardUnit {
    double quarters = 1;
    bool isCompound = false;
};

std::vector<HeardUnit> unitsOf(TimeSignature metre)
{
    if (metre.beatType == 8)
        return {{1, true}, {1, true}, {0.5, true}, {2, true}, {1.5}, {1.5}, {0.75}, {3}, {0.5}, {1}};
    return {{1}, {1}, {0.5}, {0.5}, {2}, {2}, {0.25}, {4}, {2.0 / 3, true}};
}

} // namespace

Lessons::Lessons(const StepCounts& steps) : m_simple(ticks::quarter, steps), m_compound(ticks::dottedQuarter, steps) {}

/// A race of all hearings would take too long. So one is drawn that might win it, whatever the composer's beat.
void Lessons::hear(Piece& piece, const Section& section, Player player, Random& random) const
{
    const double quarter = 60 / piece.tempi.front().quartersPerMinute;
    const int usualStep = quantileOfSteps(section, 0.5);
    std::vector<HeardUnit> units = unitsOf(section.metre);
    std::erase_if(units, [&](HeardUnit unit) {
        const double seconds = quarter * unit.quarters;
        const double step = usualStep / unit.quarters;
        return seconds < 0.25 || seconds > 1.8 || step < 5 || step > ticks::quarter;
    });
    const HeardUnit unit = units.empty() ? unitsOf(section.metre).front() : units[random.below(units.size())];
    const Feel feel = player == Player::Program ? feel::typeset
                      : player == Player::Pupil ? feel::steady
                                                : feel::expressive;
    hearAs(piece, {feel, quarter * unit.quarters}, unit.isCompound ? m_compound : m_simple);
}

Lesson Lessons::draw(const Section& section, Random& random) const
{
    const double lot = random.uniform();
    const Player player = lot < 0.15   ? Player::Program
                          : lot < 0.5  ? Player::Pupil
                          : lot < 0.96 ? Player::Artist
                                       : Player::Dreamer;
    const Section excerpt = variedExcerptOf(section, random);
    Piece piece = perform(excerpt, player, random);
    if (const bool statesTempo = player == Player::Program && random.chance(0.7); !statesTempo)
        hear(piece, excerpt, player, random);

    Lesson lesson{momentsOf(piece)};
    const std::vector<Moment>& moments = lesson.moments;
    lesson.cues = cuesOf(piece, moments, excerpt.ends);
    const auto trueTick = [&](std::size_t n) { return int(piece.notes[moments[n].notes.front()].source); };
    const auto slipsAt = [&](double scale) {
        std::vector<bool> slips{false};
        for (std::size_t n = 1; n < moments.size(); ++n)
            slips.push_back(
                std::abs((moments[n].tick - moments[n - 1].tick) * scale - (trueTick(n) - trueTick(n - 1))) > 0.6);
        return slips;
    };
    lesson.barring = {
        std::ranges::min(usualScales, {}, [&](double scale) { return std::ranges::count(slipsAt(scale), true); }),
        excerpt.metre};
    lesson.slips = slipsAt(lesson.barring.scale);
    for (std::size_t n = 0; n < moments.size(); ++n)
        lesson.levels.push_back(lesson.barring.levelOf(trueTick(n) % lesson.barring.barTicks()));
    return lesson;
}

} // namespace pollex

#include "core/rhythm/cues.h"

#include "core/rhythm/ticks.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

namespace pollex {
namespace {

using KeyClasses = std::array<float, 12>;

float likenessOf(const KeyClasses& one, const KeyClasses& other)
{
    const auto product = [](const KeyClasses& left, const KeyClasses& right) {
        return std::inner_product(left.begin(), left.end(), right.begin(), 1e-6F);
    };
    return product(one, other) / std::sqrt(product(one, one) * product(other, other));
}

/// What is asked of a moment again and again.
struct Sound {
    int lowest = 0;
    int highest = 0;
    int step = 0;       ///< To the next moment, in ticks.
    int rise = 0;       ///< Of the highest key, to the next moment.
    double end = 0;     ///< When its last key is let go.
    KeyClasses classes; ///< Long notes weigh more.
};

/// Adds one cue after another, each for all moments.
class Cues {
public:
    Cues(const Piece& piece, std::span<const Moment> moments, Ends ends)
        : values(moments.size() * cuesOfAMoment), m_piece(piece), m_moments(moments), m_count(int(moments.size()))
    {
        for (int n = 0; n < m_count; ++n)
            m_sounds.push_back(soundOf(n));
        add([&](int n) { return 3 * (ends.opens && n == 0); });
        add([&](int n) { return ends.opens && n < 12; });
        add([&](int n) { return 3 * (ends.closes && n + 1 == m_count); });
        addSteps();
        addTiming();
        assert(m_added == cueOfLoudness);
        addWeight();
        assert(m_added == cuesWithoutPitch);
        addOutline();
        addHarmony();
        addRepetition();
        assert(m_added == cuesOfAMoment);
    }

    std::vector<float> values;

private:
    // Beyond the ends, these give the first or the last.
    [[nodiscard]] std::size_t within(int n) const { return std::size_t(std::clamp(n, 0, m_count - 1)); }
    [[nodiscard]] const Moment& moment(int n) const { return m_moments[within(n)]; }
    [[nodiscard]] const Sound& sound(int n) const { return m_sounds[within(n)]; }
    [[nodiscard]] const Note& bass(int n) const { return m_piece.notes[moment(n).notes.front()]; }
    [[nodiscard]] const Note& top(int n) const { return m_piece.notes[moment(n).notes.back()]; }

    [[nodiscard]] Sound soundOf(int n) const
    {
        const int step = n + 1 < m_count ? moment(n + 1).tick - moment(n).tick : 2 * ticks::quarter;
        Sound made{bass(n).key(), top(n).key(), step, top(n + 1).key() - top(n).key(), 0, {}};
        for (const std::size_t index : moment(n).notes) {
            const Note& note = m_piece.notes[index];
            made.end = std::max(made.end, note.offset);
            made.classes[std::size_t(note.key() % 12)] += float(std::sqrt(std::max(note.duration(), 0.0) + 0.1));
        }
        return made;
    }

    /// The logarithm of the seconds that a tick takes from one moment to another.
    [[nodiscard]] double paceOf(int first, int last) const
    {
        const double seconds = std::max(moment(last).seconds - moment(first).seconds, 0.0);
        return std::log((seconds + 0.002) / (moment(last).tick - moment(first).tick + 0.1));
    }

    [[nodiscard]] KeyClasses classesOf(int first, int last) const
    {
        KeyClasses sum{};
        for (int n = std::max(first, 0); n < std::min(last, m_count); ++n)
            std::ranges::transform(sum, sound(n).classes, sum.begin(), std::plus());
        return sum;
    }

    void add(const auto& cue)
    {
        constexpr float most = 4;
        for (int n = 0; n < m_count; ++n)
            values[std::size_t(n) * cuesOfAMoment + m_added] = std::clamp(float(cue(n)), -most, most);
        ++m_added;
    }

    /// Against the moments around, in units of the spread there.
    void addRelative(double leastSpread, const auto& cue)
    {
        constexpr int reach = 12;
        std::vector<double> sums{0};
        std::vector<double> squares{0};
        for (int n = 0; n < m_count; ++n) {
            const double value = cue(n);
            sums.push_back(sums.back() + value);
            squares.push_back(squares.back() + value * value);
        }
        add([&](int n) {
            const std::size_t first = within(n - reach);
            const std::size_t last = within(n + reach) + 1;
            const double mean = (sums[last] - sums[first]) / double(last - first);
            const double variance = (squares[last] - squares[first]) / double(last - first) - mean * mean;
            return (sums[within(n) + 1] - sums[within(n)] - mean) / std::sqrt(variance + leastSpread * leastSpread);
        });
    }

    void addSteps()
    {
        for (const int step : {3, 4, 6, 8, 9, 12, 16, 18, 24, 36, 48, 72})
            add([&](int n) { return sound(n).step == step; });
        add([&](int n) { return std::log(sound(n).step / 12.0); });
        add([&](int n) { return std::log(double(sound(n).step) / sound(n - 1).step); });
        addRelative(0.15, [&](int n) { return std::log(sound(n).step); });
    }

    void addTiming()
    {
        const double usual = std::log(0.6 / ticks::quarter);
        const auto stretch = [&](int n) { return n > 0 ? paceOf(n - 1, n) - paceOf(n - 6, n + 5) : 0; };
        const auto lateness = [&](int n) { return stretch(n) * (moment(n).seconds - moment(n - 1).seconds); };
        add([&](int n) { return 2 * (paceOf(n - 20, n + 20) - usual); });
        add([&](int n) { return 5 * (paceOf(n - 8, n + 8) - paceOf(n - 150, n + 150)); });
        add([&](int n) { return 5 * (paceOf(n - 2, n + 2) - paceOf(n - 12, n + 12)); });
        add([&](int n) { return 5 * stretch(n); });
        add([&](int n) { return 8 * std::abs(stretch(n)); });
        add([&](int n) { return 15 * std::abs(lateness(n)); });
        add([&](int n) { return std::log(std::max(moment(n).seconds - moment(n - 1).seconds, 0.02) / 0.2); });
    }

    void addWeight()
    {
        const auto loudness = [&](int n) {
            double sum = 0;
            for (const std::size_t index : moment(n).notes)
                sum += m_piece.notes[index].loudness();
            return sum / double(moment(n).notes.size());
        };
        const auto held = [](double seconds) { return std::log(std::max(seconds, 0.03)); };
        const auto fullness = [&](int n) { return std::log(double(moment(n).notes.size())); };
        addRelative(2, loudness);
        addRelative(2, [&](int n) { return bass(n).loudness(); });
        addRelative(2, [&](int n) { return top(n).loudness(); });
        add(fullness);
        add([&](int n) { return moment(n).notes.size() == 1; });
        addRelative(0.15, fullness);
        addRelative(0.15, [&](int n) { return held(sound(n).end - moment(n).seconds); });
        addRelative(0.15, [&](int n) { return held(bass(n).duration()); });
        addRelative(0.15, [&](int n) { return held(top(n).duration()); });
        for (const int later : {1, 2, 4})
            add([&](int n) { return std::tanh(5 * (sound(n).end - moment(n + later).seconds)); });
        double heldUntil = 0;
        add([&](int n) {
            heldUntil = n > 0 ? std::max(heldUntil, sound(n - 1).end) : 0;
            return std::tanh(5 * (heldUntil - moment(n).seconds));
        });
        add([&](int n) {
            // The foot comes up with a new harmony, or goes down just after it.
            const auto down = std::ranges::lower_bound(m_piece.pedal, moment(n).seconds, {}, &TimeSpan::start);
            const auto up = std::ranges::lower_bound(m_piece.pedal, moment(n).seconds - 0.04, {}, &TimeSpan::end);
            return int(down != m_piece.pedal.end() && down->start < moment(n + 1).seconds) +
                   int(up != m_piece.pedal.end() && up->end < moment(n + 1).seconds - 0.04);
        });
    }

    void addOutline()
    {
        const auto squashed = [](int interval) { return std::asinh(interval / 2.0) / 2; };
        add([&](int n) { return (sound(n).lowest - 55) / 12.0; });
        add([&](int n) { return (sound(n).highest - sound(n).lowest) / 16.0; });
        addRelative(2, [&](int n) { return sound(n).lowest; });
        addRelative(2, [&](int n) { return sound(n).highest; });
        for (const int other : {-2, -1, 1, 2}) {
            add([&](int n) { return squashed(sound(n).lowest - sound(n + other).lowest); });
            add([&](int n) { return squashed(sound(n).highest - sound(n + other).highest); });
        }
        add([&](int n) { return std::abs(sound(n).rise) == 1; });
        add([&](int n) { return std::abs(sound(n).rise) > 2; });
        add([&](int n) { return sound(n).rise == 0; });
    }

    void addHarmony()
    {
        // How far the bass has moved, as a class of intervals; -1 where a moment has no bass note.
        std::vector<int> moves;
        for (int n = 0, before = 0; n < m_count; ++n) {
            const int lowest = sound(n).lowest;
            const bool isBass =
                std::ranges::all_of(std::array{-2, -1, 1, 2}, [&](int by) { return sound(n + by).lowest >= lowest; });
            moves.push_back(isBass ? ticks::within(lowest - std::exchange(before, lowest), 12) : -1);
        }
        add([&](int n) { return moves[within(n)] > 0; });
        for (const int move : {0, 1, 5, 7})
            add([&](int n) { return moves[within(n)] == move; });
        for (const int reach : {1, 2, 4, 8})
            addRelative(0.1, [&](int n) { return likenessOf(classesOf(n - reach, n), classesOf(n, n + reach)); });
        add([&](int n) { return 2 * likenessOf(sound(n).classes, sound(n - 1).classes); });
        add([&](int n) { return 2 * likenessOf(sound(n).classes, classesOf(n - 4, n)); });
        add([&](int n) { return 2 * likenessOf(sound(n).classes, classesOf(n + 1, n + 5)); });

        // Which intervals over the bass the harmony has, and which the key.
        for (const auto& [first, last] : {std::pair(0, 3), std::pair(-20, 20)}) {
            std::vector<KeyClasses> around;
            around.reserve(m_moments.size());
            for (int n = 0; n < m_count; ++n)
                around.push_back(classesOf(n + first, n + last));
            for (const int interval : {0, 5, 7, 8})
                add([&](int n) {
                    const KeyClasses& classes = around[within(n)];
                    return 1.5 * classes[std::size_t((sound(n).lowest + interval) % 12)] / std::ranges::max(classes);
                });
        }
    }

    void addRepetition()
    {
        for (const int lag : {24, 36, 48, 72, 96, 144, 192}) {
            const std::vector<int> earlier = momentsAfter(m_moments, -lag);
            const auto addAlike = [&](const auto& likeness) {
                add([&](int n) { return earlier[within(n)] < 0 ? -0.5 : likeness(n, earlier[within(n)]); });
            };
            addAlike([&](int n, int other) { return 1.5 * likenessOf(sound(n).classes, sound(other).classes); });
            addAlike([&](int n, int other) {
                return 0.5 * (int(sound(n).step == sound(other).step) +
                              int((sound(n).rise <=> 0) == (sound(other).rise <=> 0)) +
                              int(moment(n).notes.size() == moment(other).notes.size()));
            });
        }
    }

    const Piece& m_piece;
    std::span<const Moment> m_moments;
    int m_count;
    std::vector<Sound> m_sounds;
    std::size_t m_added = 0;
};

} // namespace

std::vector<float> cuesOf(const Piece& piece, std::span<const Moment> moments, Ends ends)
{
    return Cues(piece, moments, ends).values;
}

std::vector<int> momentsAfter(std::span<const Moment> moments, int lag)
{
    std::vector<int> found;
    found.reserve(moments.size());
    auto other = moments.begin();
    for (const Moment& moment : moments) {
        other = std::find_if(other, moments.end(), [&](const Moment& one) { return one.tick >= moment.tick + lag; });
        found.push_back(other != moments.end() && other->tick == moment.tick + lag ? int(other - moments.begin()) : -1);
    }
    return found;
}

} // namespace pollex

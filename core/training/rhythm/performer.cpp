#include "core/training/rhythm/performer.h"

#include "core/rhythm/barring.h"
#include "core/rhythm/ticks.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace pollex {
namespace {

/// A player's habits. Shares of time are logarithms, and loudness is in steps of velocity.
struct Manner {
    double drift = 0;      ///< Of the tempo, over some seconds.
    double unevenness = 0; ///< Of each step by itself.
    double lingering = 0;  ///< Around a bar line.
    double slowing = 0;    ///< At the end of a phrase.
    double pauses = 0;     ///< The chance of one after a long step.
    double waits = 0;      ///< The chance of coming in a beat or two late.
    double scatter = 0;    ///< Of each key, in seconds.
    double ornaments = 0;  ///< The chance that a chord is rolled, or a long note has a mordent.
    double stress = 0;     ///< On a bar's first beat.
    double stressOfBeats = 0;
    double noise = 0;
    double voicing = 0;       ///< How far the tune and long notes stand out, and the music swells.
    double shortest = 1;      ///< The share of its value for which a key is held, at the least.
    double longestHold = 100; ///< In seconds, since the pedal does the rest.
    double pedalling = 0;     ///< The chance of a change at a bar line.
};

Manner mannerOf(Player player, Random& random)
{
    const auto upTo = [&](double most) { return random.uniform(0, most); };
    const auto maybe = [&](double chance, double most) { return random.chance(chance) ? upTo(most) : 0; };
    Manner manner{.stressOfBeats = maybe(0.4, 0.7)};
    manner.shortest = random.chance(0.7) ? random.uniform(0.75, 1) : random.uniform(0.3, 0.75);
    if (player == Player::Program) {
        manner.stress = maybe(0.2, 12);
        manner.voicing = maybe(0.3, 8);
        return manner;
    }
    manner.noise = random.uniform(3, 7);
    if (player == Player::Pupil) {
        manner.drift = upTo(0.05);
        manner.unevenness = maybe(0.4, 0.05);
        manner.pauses = maybe(0.3, 0.08);
        manner.waits = maybe(0.35, 0.08);
        manner.scatter = random.uniform(0.008, 0.028);
        manner.stress = maybe(0.85, 12);
        manner.voicing = maybe(0.4, 8);
        manner.pedalling = maybe(0.15, 1);
        return manner;
    }
    const double freedom = random.logUniform(0.25, 1.5);
    manner.drift = 0.1 * freedom;
    manner.unevenness = player == Player::Dreamer ? random.uniform(0.2, 0.7) : 0.03 + upTo(0.1) * freedom;
    manner.lingering = upTo(0.14) * freedom;
    manner.slowing = upTo(0.5) * freedom;
    manner.pauses = upTo(0.12) * freedom;
    manner.scatter = random.uniform(0.005, 0.016);
    manner.ornaments = maybe(0.6, 0.06);
    manner.stress = upTo(5);
    manner.stressOfBeats = random.uniform(0.3, 1);
    manner.voicing = random.uniform(5, 16);
    manner.shortest = random.uniform(0.25, 0.9);
    manner.pedalling = random.chance(0.8) ? random.uniform(0.3, 0.95) : 0;
    manner.longestHold = manner.pedalling > 0 && random.chance(0.5) ? random.logUniform(0.2, 1.5) : 100;
    return manner;
}

class Performer {
public:
    Performer(const Section& section, Player player, Random& random)
        : m_section(section), m_barring{1, section.metre}, m_random(random), m_manner(mannerOf(player, random))
    {
        for (const Note& note : section.notes)
            m_chords[tickOf(note.onset)].notes.push_back(note);
        piece.tempi = {{0, tempoOf(player)}};
        keepTime();
        for (auto& [tick, chord] : m_chords)
            strike(tick, chord);
        std::ranges::stable_sort(piece.notes, {}, &Note::onset);
    }

    Piece piece;

private:
    struct Chord {
        std::vector<Note> notes;
        double seconds = 0;
    };

    [[nodiscard]] static int tickOf(double quarters) { return int(std::lround(quarters * ticks::quarter)); }
    [[nodiscard]] Level levelAt(int tick) const { return m_barring.levelOf(tick % m_barring.barTicks()); }

    /// About normal.
    double bell() { return 2 * (m_random.uniform() + m_random.uniform() + m_random.uniform()) - 3; }

    /// Lets a value with a spread of 1 wander, and forget where it was by so much.
    void wander(double& value, double forgetting)
    {
        const double kept = std::exp(-forgetting);
        value = kept * value + std::sqrt(1 - kept * kept) * bell();
    }

    double tempoOf(Player player)
    {
        const bool takesOwn = m_random.chance(player == Player::Pupil ? 0.7 : 0.15);
        const double wanted = takesOwn ? m_random.uniform(54, 136) : m_section.tempo * m_random.logUniform(0.6, 1.2);
        const double quickestStep = player == Player::Pupil ? 0.11 : 0.075;
        const double fastest = 60.0 * quantileOfSteps(m_section, 0.1) / ticks::quarter / quickestStep;
        return std::clamp(std::min(wanted, fastest * m_random.uniform(0.7, 1)), 30.0, 280.0);
    }

    void keepTime()
    {
        const int bar = m_barring.barTicks();
        const int phrase = bar * (m_random.chance(0.6) ? 4 : 2);
        const int phraseStart = bar * m_random.between(0, 3);
        double drift = bell();
        double sway = bell();
        double slowing = 0;
        double seconds = 60 / piece.tempi[0].quartersPerMinute *
                         (4 + m_chords.begin()->first % ticks::quarter / double(ticks::quarter));
        for (int before = m_chords.begin()->first; auto& [tick, chord] : m_chords) {
            const int step = tick - before;
            const double plain = 60 / piece.tempi[0].quartersPerMinute * step / ticks::quarter;
            wander(drift, plain / 8);
            wander(sway, plain / 0.8);
            const int inPhrase = (before + phraseStart) % phrase;
            const double nearEnd = std::max(1 - double(phrase - inPhrase) / bar, 0.0);
            double stretch = m_manner.drift * drift + m_manner.unevenness * (bell() + 0.6 * sway) +
                             slowing * nearEnd * nearEnd + lingeringAt(tick, plain) + lingeringAt(before, plain) / 2;
            if (const double chance =
                    m_manner.pauses * std::min(plain * plain, 2.0) * (levelAt(tick) == Level::Bar ? 2 : 1);
                m_random.chance(chance + m_manner.pauses / 40))
                stretch += m_random.uniform(0.15, 1);
            if (inPhrase + step >= phrase)
                slowing = m_manner.slowing * m_random.uniform() * m_random.uniform(0, 2);
            if (const Level level = levelAt(tick);
                level <= Level::Beat && m_random.chance(m_manner.waits * (level == Level::Bar ? 1 : 0.3)))
                seconds += m_random.between(1, 2) * 60 / piece.tempi[0].quartersPerMinute * m_barring.beatTicks() /
                           ticks::quarter;
            chord.seconds = seconds += plain * std::exp(stretch);
            before = tick;
        }
    }

    /// Long steps are not stretched by as large a share as short ones.
    [[nodiscard]] double lingeringAt(int tick, double seconds) const
    {
        const Level level = levelAt(tick);
        return m_manner.lingering * std::min(0.25 / (seconds + 0.05), 1.0) *
               (level == Level::Bar    ? 1
                : level <= Level::Beat ? 0.5
                                       : 0);
    }

    [[nodiscard]] double secondsAt(int tick) const
    {
        const auto after = m_chords.upper_bound(tick);
        const auto& [start, chord] = *std::prev(after);
        if (after == m_chords.end())
            return chord.seconds + 60 / piece.tempi[0].quartersPerMinute * (tick - start) / ticks::quarter;
        return std::lerp(chord.seconds, after->second.seconds, double(tick - start) / (after->first - start));
    }

    void strike(int tick, Chord& chord)
    {
        constexpr double rollingLag = 0.035;
        std::ranges::stable_sort(chord.notes, {}, &Note::key);
        const Level level = levelAt(tick);
        const double weight = level == Level::Bar ? 1 : level <= Level::Beat ? m_manner.stressOfBeats : 0;
        const bool isAdorned = m_random.chance(m_manner.ornaments);
        const bool isRolled = isAdorned && chord.notes.size() > 2;
        wander(m_swell, 0.06);
        wander(m_touch, 0.05);
        const double shortest = std::clamp(m_manner.shortest + 0.4 * (1 - m_manner.shortest) * m_touch, 0.15, 1.0);
        for (std::size_t n = 0; n < chord.notes.size(); ++n) {
            Note note = chord.notes[n];
            const bool isTune = n + 1 == chord.notes.size() && note.hand == Hand::Right;
            const double value = secondsAt(std::max(tickOf(note.offset), tick + 1)) - chord.seconds;
            const double share = note.marks.has(NoteMark::Staccato)
                                     ? m_random.uniform(0.2, 0.55)
                                     : m_random.uniform(shortest, std::min(shortest + 0.4, 1.0));
            const double prominence =
                m_swell + 0.7 * int(isTune) + 0.3 * std::log(value / 0.3) + (note.key() - 64) / 30.0;
            note.velocity = static_cast<std::int8_t>(std::clamp(
                64 + m_manner.stress * weight + m_manner.voicing * prominence + m_manner.noise * bell(), 5.0, 127.0));
            note.onset = chord.seconds + m_manner.scatter * bell();
            note.offset = note.onset +
                          std::max(std::min(value * share, m_manner.longestHold * m_random.logUniform(0.5, 3)), 0.03);
            note.onset -= isRolled ? rollingLag * double(std::min<std::size_t>(chord.notes.size() - 1 - n, 8)) : 0;
            note.marks = {};
            note.source = std::uint32_t(tick);
            if (isAdorned && isTune && !isRolled && note.duration() > 0.2)
                addMordent(note);
            piece.notes.push_back(note);
        }
        changePedal(level, chord);
    }

    /// Plays two quick notes, and puts off the main one.
    void addMordent(Note& note)
    {
        const double pace = m_random.uniform(0.05, 0.08);
        for (const int rise : {0, 2}) {
            Note& quick = piece.notes.emplace_back(note);
            quick.pitch = Pitch::fromKey(std::min(note.key() + rise, 127));
            quick.offset = note.onset += pace;
        }
    }

    void changePedal(Level level, const Chord& chord)
    {
        const bool hasBass = chord.notes.front().hand == Hand::Left;
        const double need = level == Level::Bar ? 1 : level == Level::HalfBar ? 0.75 : level == Level::Beat ? 0.5 : 0.1;
        const bool isDown = !piece.pedal.empty() && piece.pedal.back().start > chord.seconds - 0.25;
        if (isDown || !m_random.chance(m_manner.pedalling * need * (hasBass ? 1 : 0.4)))
            return;
        if (!piece.pedal.empty())
            piece.pedal.back().end = std::min(piece.pedal.back().end, chord.seconds + m_random.uniform(-0.06, 0.08));
        const double down = chord.seconds + m_random.uniform(0.08, 0.3);
        piece.pedal.push_back({down, down + m_random.logUniform(0.2, 10)});
    }

    const Section& m_section;
    Barring m_barring;
    Random& m_random;
    Manner m_manner;
    std::map<int, Chord> m_chords; ///< By their ticks.
    double m_swell = 0;
    double m_touch = 0;
};

} // namespace

Piece perform(const Section& section, Player player, Random& random)
{
    return Performer(section, player, random).piece;
}

} // namespace pollex

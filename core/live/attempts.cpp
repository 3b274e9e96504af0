#include "core/live/score_follower.h"
#include "core/live/trips.h"
#include "core/music/chords.h"
#include "core/music/intervals.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pollex {
namespace {

// A hesitation, against the time that the player's pace would give.
constexpr double leastExcess = 0.45; ///< In seconds.
constexpr double leastRatio = 1.4;
constexpr double longNote = 2.1; ///< Times the longer ones nearby.
constexpr double stall = 2.5;    ///< Seconds of excess, which not even a long note explains.

constexpr double leastToMend = 0.2;   ///< Seconds from a wrong key to the right one, or to the same again.
constexpr double quickGap = 0.25;     ///< Seconds between chords.
constexpr double mostUnwritten = 0.2; ///< The share of keys nearby.

/// The keys with which the player came to one chord.
struct Arrival {
    std::uint32_t chord = 0;
    double played = 0;
    double left = 0; ///< When its last own key was struck.
    IndexRange keys;
    std::size_t pass = 0; ///< It changes with each jump or new start.
};

/// The page leaves the keys or the time of these to the player.
bool isFree(const Note& note)
{
    using enum NoteMark;
    return note.marks.hasAny({Trill, Turn, LowerMordent, UpperMordent, Tremolo, Grace, Rolled, Hidden, TiedOver});
}

class TakeReader {
public:
    TakeReader(const Piece& piece, std::span<const Note> played, std::stop_token stop)
        : m_notes(piece.notes), m_score(piece, {true, true}), m_played(played),
          m_placements(ScoreFollower::align(piece, played, {true, true}, stop))
    {
        for (std::size_t key = 0, pass = 0; key < m_placements.size(); ++key) {
            const Placement& placement = m_placements[key];
            const std::uint32_t chord = m_score.chordFrom(placement.time);
            if (m_arrivals.empty() || chord != m_arrivals.back().chord) {
                pass += placement.restarted || placement.jumped ? 1 : 0;
                m_arrivals.push_back({chord, played[key].onset, played[key].onset, {key, key}, pass});
            }
            ++m_arrivals.back().keys.last;
            if (noteWith(key, chord))
                m_arrivals.back().left = played[key].onset;
        }
    }

    [[nodiscard]] std::vector<Attempt> attempts() const
    {
        constexpr std::uint32_t mostSkipped = 2;
        std::vector<Attempt> all;
        for (std::size_t place = 0; place < m_arrivals.size(); ++place) {
            if (!isClear(place))
                continue;
            const std::uint32_t chord = m_arrivals[place].chord;
            if (follows(place) && chord - m_arrivals[place - 1].chord <= mostSkipped + 1)
                for (std::uint32_t skipped = m_arrivals[place - 1].chord + 1; skipped < chord; ++skipped)
                    if (Attempt attempt{{.fleeting = isQuick(place) || !isSettled(place)}};
                        addMissed(attempt, skipped, place))
                        all.push_back(attempt);
            all.push_back(attemptAt(place));
            if (!all.back().failed() && breaksOffAfter(place))
                all.push_back(
                    {{.brokeOff = true, .fleeting = true}, m_score.keys[m_score.chords[chord + 1].keys.first].note});
        }
        return all;
    }

private:
    [[nodiscard]] IndexRange around(std::size_t place, std::size_t reach) const
    {
        return {place - std::min(place, reach), std::min(place + reach + 1, m_arrivals.size())};
    }

    [[nodiscard]] bool follows(std::size_t place) const
    {
        return place > 0 && place < m_arrivals.size() && m_arrivals[place].pass == m_arrivals[place - 1].pass;
    }

    /// Close to a jump, the keys can mostly be read in another way.
    [[nodiscard]] bool isSettled(std::size_t place) const
    {
        const auto [first, last] = around(place, 3);
        const auto keys =
            std::span(m_placements).first(m_arrivals[last - 1].keys.last).subspan(m_arrivals[first].keys.first);
        return m_arrivals[first].pass == m_arrivals[last - 1].pass &&
               std::ranges::count(keys, KeyRole::Extra, &Placement::role) == 0;
    }

    [[nodiscard]] std::span<const FollowedScore::Key> keysOf(std::uint32_t chord) const
    {
        return std::span(m_score.keys).subspan(m_score.chords[chord].keys.first, m_score.chords[chord].keys.size());
    }

    /// From a note to a played key, on a keyboard that is not shifted.
    [[nodiscard]] int slipOf(std::size_t key, std::size_t note) const
    {
        return m_played[key].key() - m_placements[key].shift[m_notes[note].hand] - m_notes[note].key();
    }

    [[nodiscard]] std::optional<std::size_t> noteWith(std::size_t key, std::uint32_t chord) const
    {
        for (const FollowedScore::Key& written : keysOf(chord))
            if (slipOf(key, written.note) == 0)
                return written.note;
        return std::nullopt;
    }

    /// Where many keys fit nothing, as in a cadenza or in other music, there is no telling which were meant.
    [[nodiscard]] bool isClear(std::size_t place) const
    {
        const IndexRange near = around(place, 6);
        double unwritten = 0;
        double keys = 0;
        for (const Arrival& arrival : std::span(m_arrivals).subspan(near.first, near.size())) {
            for (std::size_t key = arrival.keys.first; key < arrival.keys.last; ++key, ++keys) {
                const KeyRole role = m_placements[key].role;
                unwritten += role == KeyRole::Wrong                                     ? 0.5
                             : role == KeyRole::Written || noteWith(key, arrival.chord) ? 0
                                                                                        : 1;
            }
        }
        return unwritten <= 2 + mostUnwritten * keys;
    }

    [[nodiscard]] Attempt attemptAt(std::size_t place) const
    {
        constexpr std::size_t thick = 5;
        const Arrival& arrival = m_arrivals[place];
        Attempt attempt{{}, m_placements[arrival.keys.first].note};
        const bool misses = addMissed(attempt, arrival.chord, place);
        for (const FollowedScore::Key& written : keysOf(arrival.chord))
            if (const std::optional<int> slip = slipAt(written.note, place);
                slip == 0 || (slip && isFree(m_notes[written.note]))) {
                ++attempt.right;
            } else if (slip) {
                ++attempt.wrong;
                attempt.slip = static_cast<std::int8_t>(*slip);
                attempt.note = written.note;
            }
        const int restrikes = restrikesAt(place);
        attempt.stuttered = restrikes > 0;
        attempt.hesitated = hesitatesAt(place);
        const std::size_t keys = keysOf(arrival.chord).size();
        const bool isHeard = (attempt.wrong > 0 && keys < thick) ||
                             (isSettled(place) &&
                              ((misses && keys + 1 < thick && !wasJustStruck(attempt.note, place)) || restrikes > 1));
        attempt.fleeting = !attempt.hesitated && (!isHeard || isQuick(place));
        attempt.pace = follows(place) ? std::min(std::round(100 * float(paceAt(place))) / 100, 100.0F) : 0;
        return attempt;
    }

    /// 0 if the note got its own key, and nothing if it got none. Another key is wrong if it stands in for the note, or
    /// is struck first and then put right. One that is only brushed along with the right key is not.
    [[nodiscard]] std::optional<int> slipAt(std::size_t note, std::size_t place) const
    {
        std::optional<int> slip;
        for (std::size_t near = place; near < around(place, 3).last && m_arrivals[near].pass == m_arrivals[place].pass;
             ++near) {
            for (std::size_t key = m_arrivals[near].keys.first; key < m_arrivals[near].keys.last; ++key) {
                const auto [role, meant] = std::pair(m_placements[key].role, m_placements[key].note);
                if (meant == note && role == KeyRole::Written && !slip)
                    return triedBefore(key, place);
                if (meant == note && role == KeyRole::Wrong && !slip)
                    slip = isStruckNear(key, m_played[key].key() - slipOf(key, note)) ? 0 : slipOf(key, note);
            }
        }
        return slip;
    }

    /// The slip, if the player has tried another key, had time to hear it, and struck nothing else since; or 0.
    [[nodiscard]] int triedBefore(std::size_t key, std::size_t place) const
    {
        const auto firstFrom = [this](double time) {
            return static_cast<std::size_t>(std::ranges::lower_bound(m_played, time, {}, &Note::onset) -
                                            m_played.begin());
        };
        const std::size_t heard = firstFrom(m_played[key].onset - leastToMend);
        if (heard == 0 || m_played[heard].onset < m_played[key].onset - 2 * chordWindow || m_placements[key].restarted)
            return 0;
        for (std::size_t tried = firstFrom(m_played[heard - 1].onset - 2 * chordWindow); tried < heard; ++tried) {
            const Placement& placement = m_placements[tried];
            const int slip = m_played[tried].key() - m_played[key].key();
            const bool isNear = std::abs(slip) <= interval::third || std::abs(slip) == interval::octave;
            if (isNear && (placement.role == KeyRole::Extra || placement.role == KeyRole::Stray) &&
                !noteWith(tried, m_arrivals[place].chord) && !noteWith(tried, m_score.chordFrom(placement.time)))
                return slip;
        }
        return 0;
    }

    /// Counts the notes of a chord that got no key, though the player went on with their hand. Returns whether any did.
    bool addMissed(Attempt& attempt, std::uint32_t chord, std::size_t place) const
    {
        const bool isReached = chord == m_arrivals[place].chord;
        if (isReached && !(follows(place) && follows(place + 1)))
            return false;
        for (const FollowedScore::Key& written : keysOf(chord)) {
            if (!isFree(m_notes[written.note]) && !slipAt(written.note, place) &&
                playsAround(written.hand, chord, place) == std::pair(true, true)) {
                ++attempt.missed;
                attempt.note = written.note;
            }
        }
        return attempt.missed > 0;
    }

    /// Then the player may have taken it for tied, or the key may not have come up.
    [[nodiscard]] bool wasJustStruck(std::size_t note, std::size_t place) const
    {
        for (std::size_t key = m_arrivals[around(place, 2).first].keys.first; key < m_arrivals[place].keys.first; ++key)
            if (slipOf(key, note) == 0)
                return true;
        return false;
    }

    /// Whether a hand plays up to a chord and from it on, in the same pass.
    [[nodiscard]] std::pair<bool, bool> playsAround(Hand hand, std::uint32_t chord, std::size_t place) const
    {
        const IndexRange near = around(place, 12);
        bool before = false;
        bool after = false;
        for (std::size_t key = m_arrivals[near.first].keys.first, at = near.first;
             key < m_arrivals[near.last - 1].keys.last; ++key) {
            at += key == m_arrivals[at].keys.last ? 1 : 0;
            if (m_arrivals[at].pass != m_arrivals[place].pass || m_placements[key].role != KeyRole::Written ||
                m_notes[m_placements[key].note].hand != hand)
                continue;
            before = before || m_arrivals[at].chord <= chord;
            after = after || m_arrivals[at].chord >= chord;
        }
        return {before, after};
    }

    /// How often the player has struck the same key of a chord again.
    [[nodiscard]] int restrikesAt(std::size_t place) const
    {
        const Arrival& arrival = m_arrivals[place];
        // Playing a bar of one chord again is going back.
        const std::uint32_t bar = m_score.chords[arrival.chord].bar;
        const auto isElsewhere = [&](std::size_t other) {
            return other >= m_arrivals.size() || m_score.chords[m_arrivals[other].chord].bar != bar;
        };
        if (isElsewhere(place - 1) && isElsewhere(place + 1))
            return 0;
        int most = 0;
        for (const FollowedScore::Key& written : keysOf(arrival.chord)) {
            int strikes = 0;
            double last = -1;
            for (std::size_t key = arrival.keys.first; key < arrival.keys.last; ++key)
                if (slipOf(key, written.note) == 0 &&
                    !m_score.chords[arrival.chord].ornaments[std::size_t(m_notes[written.note].key())])
                    strikes += m_played[key].onset - std::exchange(last, m_played[key].onset) > leastToMend ? 1 : 0;
            most = std::max(most, strikes - 1);
        }
        // Other keys between them make it a trill.
        for (std::size_t key = arrival.keys.first; key < arrival.keys.last; ++key)
            if (!noteWith(key, arrival.chord) && m_played[key].onset < arrival.left &&
                m_placements[key].role == KeyRole::Stray)
                return 0;
        return most;
    }

    /// A stop within a bar, and a new start just before it. A loop ends at a bar line, or on the chord after one.
    [[nodiscard]] bool breaksOffAfter(std::size_t place) const
    {
        const std::uint32_t chord = m_arrivals[place].chord;
        if (place + 1 == m_arrivals.size() || m_arrivals[place + 1].chord > chord ||
            chord + 1 == m_score.chords.size() || !follows(place))
            return false;
        // The next chord for the hands that play.
        std::uint32_t next = chord + 1;
        const auto plays = [&](const FollowedScore::Key& key) { return playsAround(key.hand, chord, place).first; };
        while (next + 1 < m_score.chords.size() && std::ranges::none_of(keysOf(next), plays))
            ++next;
        const FollowedScore::Chord& last = m_score.chords[chord];
        const double expected =
            (m_score.chords[next].time - last.time) * m_placements[m_arrivals[place].keys.first].pace;
        return m_score.chords[m_arrivals[place - 1].chord].bar == last.bar && m_score.chords[next].bar == last.bar &&
               last.bar <= m_score.chords[m_arrivals[place + 1].chord].bar + 1 &&
               playedGap(place + 1) > expected + leastExcess;
    }

    /// In a run that goes on undisturbed.
    [[nodiscard]] bool isQuick(std::size_t place) const
    {
        const auto [first, last] = around(place, 2);
        return m_arrivals[last - 1].played - m_arrivals[first].played < quickGap * double(last - 1 - first);
    }

    [[nodiscard]] bool isStruckNear(std::size_t key, int pitch) const
    {
        const double time = m_played[key].onset;
        const auto first = std::ranges::lower_bound(m_played, time - leastToMend, {}, &Note::onset);
        const auto last = std::ranges::upper_bound(m_played, time + leastToMend, {}, &Note::onset);
        return std::any_of(first, last, [&](const Note& other) {
            const Placement& placement = m_placements[std::size_t(&other - m_played.data())];
            return other.key() == pitch &&
                   (placement.role != KeyRole::Written || placement.note == m_placements[key].note);
        });
    }

    [[nodiscard]] double writtenGap(std::size_t place) const
    {
        return m_score.chords[m_arrivals[place].chord].time - m_score.chords[m_arrivals[place - 1].chord].time;
    }
    [[nodiscard]] double playedGap(std::size_t place) const
    {
        return m_arrivals[place].played - m_arrivals[place - 1].left;
    }
    [[nodiscard]] double paceAt(std::size_t place) const
    {
        return (m_arrivals[place].played - m_arrivals[place - 1].played) / writtenGap(place);
    }

    /// A sudden stop in a steady passage. Slowing down is none, and nor is a breath after a long note or a rest.
    [[nodiscard]] bool hesitatesAt(std::size_t place) const
    {
        if (!follows(place))
            return false;
        std::vector<double> paces;
        std::vector<double> gaps;
        for (auto [near, last] = around(place, 5); near < last; ++near) {
            if (near != place && follows(near)) {
                paces.push_back(paceAt(near));
                gaps.push_back(writtenGap(near));
            }
        }
        if (paces.size() < 3)
            return false;
        std::ranges::sort(paces);
        std::ranges::sort(gaps);
        const double expected = writtenGap(place) * paces[paces.size() * 3 / 4];
        const bool isLong = writtenGap(place) > longNote * gaps[gaps.size() * 3 / 4];
        if (playedGap(place) < std::max(leastRatio * expected, expected + (isLong ? stall : leastExcess)))
            return false;
        // More unwritten keys than one are an ornament, and have taken the time.
        int unwritten = 0;
        for (std::size_t key = m_arrivals[place - 1].keys.first; key < m_arrivals[place].keys.last; ++key) {
            if (isFree(m_notes[m_placements[key].note]) && playedGap(place) < 2 * expected + stall)
                return false;
            unwritten +=
                m_placements[key].role == KeyRole::Written || m_played[key].onset <= m_arrivals[place - 1].left ? 0 : 1;
        }
        return unwritten <= 1;
    }

    std::span<const Note> m_notes;
    FollowedScore m_score;
    std::span<const Note> m_played;
    std::vector<Placement> m_placements;
    std::vector<Arrival> m_arrivals;
};

} // namespace

std::vector<Attempt> attemptsIn(const Piece& piece, std::span<const Note> played, std::stop_token stop)
{
    return TakeReader(piece, played, stop).attempts();
}

} // namespace pollex

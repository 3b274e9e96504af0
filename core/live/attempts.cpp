#include "core/live/score_follower.h"
#include "core/live/trips.h"
#include "core/music/chords.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

// A hesitation, against the time that the player's pace would give.
constexpr double leastExcess = 0.45; ///< In seconds.
constexpr double leastRatio = 1.4;
constexpr double longNote = 2.1; ///< Times the longer ones nearby.

constexpr double leastToMend = 0.2;   ///< Seconds from a wrong key to the right one.
constexpr double quickGap = 0.25;     ///< Seconds between chords.
constexpr double mostUnwritten = 0.2; ///< The share of keys nearby.

/// The keys with which the player came to one chord.
struct Arrival {
    double played = 0;
    double written = 0;
    IndexRange keys;
    bool follows = false; ///< On the arrival before, with no jump or new start between.
};

class TakeReader {
public:
    TakeReader(const Piece& piece, std::span<const Note> played, std::stop_token stop)
        : m_notes(piece.notes), m_played(played), m_placements(ScoreFollower::align(piece, played, {true, true}, stop))
    {
        for (std::size_t key = 0; key < m_placements.size(); ++key) {
            const Placement& placement = m_placements[key];
            if (m_arrivals.empty() || placement.restarted || placement.time != m_arrivals.back().written)
                m_arrivals.push_back(
                    {played[key].onset,
                     placement.time,
                     {key, key},
                     !m_arrivals.empty() && !placement.restarted && placement.time > m_arrivals.back().written});
            ++m_arrivals.back().keys.last;
        }
    }

    [[nodiscard]] std::vector<Attempt> attempts() const
    {
        std::vector<Attempt> all;
        for (std::size_t place = 0; place < m_arrivals.size(); ++place) {
            if (!isClear(place))
                continue;
            const auto wrong = wrongNoteOf(place);
            all.push_back({wrong.value_or(m_placements[m_arrivals[place].keys.first].note), wrong.has_value(),
                           hesitatesAt(place), isFleeting(place)});
        }
        return all;
    }

private:
    [[nodiscard]] IndexRange around(std::size_t place, std::size_t reach) const
    {
        return {place - std::min(place, reach), std::min(place + reach + 1, m_arrivals.size())};
    }

    /// Where many keys fit nothing, as in a cadenza or in other music, there is no telling which were meant.
    [[nodiscard]] bool isClear(std::size_t place) const
    {
        const IndexRange near = around(place, 6);
        const std::span keys = std::span(m_placements)
                                   .first(m_arrivals[near.last - 1].keys.last)
                                   .subspan(m_arrivals[near.first].keys.first);
        const auto unwritten =
            std::ranges::count_if(keys, [](const Placement& key) { return key.role != KeyRole::Written; });
        return double(unwritten) <= 2 + mostUnwritten * double(keys.size());
    }

    /// A neighbouring key is wrong if it stands in for the note, or is struck first and then put right. One that is
    /// only brushed along with the right key is not.
    [[nodiscard]] std::optional<std::size_t> wrongNoteOf(std::size_t place) const
    {
        const IndexRange keys = m_arrivals[place].keys;
        for (std::size_t key = keys.first; key < keys.last; ++key) {
            const Placement& placement = m_placements[key];
            if (isFree(m_notes[placement.note]))
                continue;
            if (placement.role == KeyRole::Wrong && !isStruckNear(key, m_notes[placement.note].key()))
                return placement.note;
            if (placement.role == KeyRole::Written && mends(key, place))
                return placement.note;
        }
        return std::nullopt;
    }

    /// Whether the player has tried a neighbouring key, had time to hear it, and struck nothing else since.
    [[nodiscard]] bool mends(std::size_t key, std::size_t place) const
    {
        const auto firstFrom = [this](double time) {
            return static_cast<std::size_t>(std::ranges::lower_bound(m_played, time, {}, &Note::onset) -
                                            m_played.begin());
        };
        const std::size_t heard = firstFrom(m_played[key].onset - leastToMend);
        if (heard == 0 || m_played[heard].onset < m_played[key].onset - 2 * chordWindow)
            return false;
        for (std::size_t tried = firstFrom(m_played[heard - 1].onset - 2 * chordWindow); tried < heard; ++tried) {
            const KeyRole role = m_placements[tried].role;
            const int slip = std::abs(m_played[tried].key() - m_played[key].key());
            if (role != KeyRole::Written && role != KeyRole::Ornament && slip >= 1 && slip <= 2 &&
                !isWrittenNear(place, m_played[tried].key()))
                return true;
        }
        return false;
    }

    /// In a thick chord, or a run that goes on undisturbed.
    [[nodiscard]] bool isFleeting(std::size_t place) const
    {
        constexpr std::size_t thick = 5;
        const auto [first, last] = around(place, 2);
        return m_arrivals[place].keys.size() >= thick ||
               m_arrivals[last - 1].played - m_arrivals[first].played < quickGap * double(last - 1 - first);
    }

    [[nodiscard]] bool isStruckNear(std::size_t key, int pitch) const
    {
        const double time = m_played[key].onset;
        return std::ranges::count(std::ranges::lower_bound(m_played, time - leastToMend, {}, &Note::onset),
                                  std::ranges::upper_bound(m_played, time + leastToMend, {}, &Note::onset), pitch,
                                  &Note::key) > 0;
    }

    /// Whether the chord itself has that key.
    [[nodiscard]] bool isWrittenNear(std::size_t place, int pitch) const
    {
        const double time = m_arrivals[place].written;
        return std::ranges::count(std::ranges::lower_bound(m_notes, time, {}, &Note::onset),
                                  std::ranges::upper_bound(m_notes, time + chordWindow, {}, &Note::onset), pitch,
                                  &Note::key) > 0;
    }

    /// The page leaves the keys or the time of these to the player.
    [[nodiscard]] static bool isFree(const Note& note)
    {
        using enum NoteMark;
        return note.marks.hasAny({Trill, Turn, LowerMordent, UpperMordent, Tremolo, Grace, Rolled, Hidden});
    }

    [[nodiscard]] double writtenGap(std::size_t place) const
    {
        return m_arrivals[place].written - m_arrivals[place - 1].written;
    }
    [[nodiscard]] double playedGap(std::size_t place) const
    {
        return m_arrivals[place].played - m_arrivals[place - 1].played;
    }
    [[nodiscard]] double paceAt(std::size_t place) const { return playedGap(place) / writtenGap(place); }

    /// A sudden stop in a steady passage. Slowing down is none, and nor is a breath after a long note or a rest.
    [[nodiscard]] bool hesitatesAt(std::size_t place) const
    {
        if (!m_arrivals[place].follows)
            return false;
        std::vector<double> paces;
        std::vector<double> gaps;
        for (auto [near, last] = around(place, 5); near < last; ++near) {
            if (near != place && m_arrivals[near].follows) {
                paces.push_back(paceAt(near));
                gaps.push_back(writtenGap(near));
            }
        }
        if (paces.size() < 3)
            return false;
        std::ranges::sort(paces);
        std::ranges::sort(gaps);
        const double expected = writtenGap(place) * paces[paces.size() * 3 / 4];
        if (playedGap(place) < std::max(leastRatio * expected, expected + leastExcess) ||
            writtenGap(place) > longNote * gaps[gaps.size() * 3 / 4])
            return false;
        const auto keys =
            std::span(m_placements).first(m_arrivals[place].keys.last).subspan(m_arrivals[place - 1].keys.first);
        // More unwritten keys than one are an ornament, and have taken the time.
        return std::ranges::count(keys, KeyRole::Written, &Placement::role) + 1 >= std::ssize(keys) &&
               std::ranges::none_of(keys, [&](const Placement& key) { return isFree(m_notes[key.note]); });
    }

    std::span<const Note> m_notes;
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

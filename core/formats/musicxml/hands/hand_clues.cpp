#include "core/formats/musicxml/hands/hand_clues.h"

#include "core/formats/musicxml/read/signs.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace pollex {
namespace {

// Weights, and changes to them.
constexpr double onMiddleStaff = 0.2;
constexpr double visitingOtherStaff = 0.4;
constexpr double stemTowardOtherStaff = -0.4;
constexpr double atWords = 15; ///< Only a chord that cannot be played outweighs it.
constexpr double afterWords = 4;
constexpr double otherStaffRests = 0.5;
constexpr double digitTowardOtherStaff = -0.15;
constexpr double orderOfDigits = 0.6;
constexpr double leastWeight = 0.15;

class ClueFinder {
public:
    ClueFinder(const Notation& notation, std::span<XmlReading::Fate> fates)
        : clues(fates.size()), m_notation(notation), m_notes(notation.notes), m_fates(fates),
          m_runs(groupsOf(m_notes, &WrittenNote::run))
    {
        countVoices();
        std::map<std::size_t, std::vector<IndexRange>> bars;
        for (const IndexRange run : m_runs) {
            give(run, handOfVoice(run));
            if (!m_notes[run.first].marks.has(NoteMark::Hidden))
                bars[m_notes[run.first].place.bar].push_back(run);
        }
        for (const auto& [bar, runs] : bars) {
            if (notation.hasTwoStaves)
                shareOutLoneStaff(runs);
            const std::vector<IndexRange> parts = handOverVisits(runs);
            for (const IndexRange part : parts)
                weigh(part, parts);
        }
    }

    /// "l.h." holds for its voice until "r.h." if that comes soon, and else to the end of its beam or slur.
    void followWords(const StaffIndex& index)
    {
        constexpr std::size_t mostBars = 4;
        std::vector<std::pair<const Notation::Words*, Hand>> named;
        for (const Notation::Words& words : m_notation.words)
            if (const auto hand = handInWords(words.text))
                named.emplace_back(&words, *hand);
        std::ranges::stable_sort(named, {},
                                 [](const auto& entry) { return std::pair(entry.first->staff, entry.first->place); });
        for (auto entry = named.begin(); entry != named.end(); ++entry) {
            const auto& [words, hand] = *entry;
            const auto first = index.noteAt(*words);
            if (!first)
                continue;
            const Notation::Words* next = entry + 1 != named.end() && entry[1].first->staff == words->staff &&
                                                  entry[1].first->place > words->place
                                              ? entry[1].first
                                              : nullptr;
            const bool revoked = next != nullptr && entry[1].second != hand && hand != m_fates[*first].voiceHand &&
                                 next->place.bar <= words->place.bar + mostBars;
            std::size_t stem = m_notes[*first].chord;

            for (const std::size_t n : index.notesFrom(*words)) {
                const WrittenNote& note = m_notes[n];
                if (note.place.bar > words->place.bar + mostBars || (next != nullptr && note.place >= next->place))
                    break;
                if (note.voice != m_notes[*first].voice)
                    continue;
                if (note.chord != stem && !revoked && !leadsOn(m_notes[stem], hand != m_fates[n].voiceHand))
                    break;
                stem = note.chord;
                clues[n] = {hand, stem == m_notes[*first].chord ? atWords : afterWords};
            }
        }
    }

    std::vector<HandClue> clues;

private:
    struct Voice {
        PerHand<std::size_t> notes;
        bool doubled = false; ///< Its number is used on both staves at once.
    };

    static bool leadsOn(const WrittenNote& note, bool alongSlurs)
    {
        const std::string beam = textOf(note.element.child("beam"));
        return beam == "begin" || beam == "continue" || note.graces > 0 ||
               (alongSlurs && note.marks.has(NoteMark::Slurred));
    }

    [[nodiscard]] std::span<const WrittenNote> notesOf(IndexRange run) const
    {
        return m_notes.subspan(run.first, run.size());
    }

    void give(IndexRange run, Hand hand)
    {
        for (std::size_t n = run.first; n < run.last; ++n)
            clues[n].hand = m_fates[n].voiceHand = hand;
    }

    void countVoices()
    {
        std::map<std::size_t, std::pair<XmlPlace, Hand>>
            latest; // Of each voice, where its last run ended, and its staff.
        for (const WrittenNote& note : m_notes)
            ++m_voices[note.voice].notes[note.staffHand];
        for (const IndexRange run : m_runs) {
            const WrittenNote& first = m_notes[run.first];
            const WrittenNote& last = m_notes[run.last - 1];
            const auto [end, staff] = std::exchange(
                latest[first.voice], {{last.place.bar, last.place.quarters + last.quarters - 1e-6}, first.staffHand});
            if (first.place < end && first.staffHand != staff)
                m_voices[first.voice].doubled = true;
        }
    }

    /// A voice that visits the other staff keeps its hand. But programs also use one voice number on both staves, or
    /// hand it from staff to staff, so a whole bar away from home counts as a visit only where such bars are rare.
    Hand handOfVoice(IndexRange run)
    {
        PerHand<std::size_t> here;
        for (const WrittenNote& note : notesOf(run))
            ++here[note.staffHand];
        const Voice& voice = m_voices[m_notes[run.first].voice];
        const PerHand<std::size_t>& counts = voice.doubled ? here : voice.notes;
        const Hand hand = counts.right == counts.left  ? m_notes[run.first].staffHand
                          : counts.right > counts.left ? Hand::Right
                                                       : Hand::Left;
        return here[hand] == 0 && counts[hand] < 4 * counts[opposite(hand)] ? opposite(hand) : hand;
    }

    [[nodiscard]] double heightOf(IndexRange run) const
    {
        double keys = 0;
        for (const WrittenNote& note : notesOf(run))
            keys += note.pitch.key();
        return keys / static_cast<double>(run.size());
    }

    /// Whether two voices move together a sixth or more apart, which no one would write for one hand.
    [[nodiscard]] bool moveInParallel(IndexRange one, IndexRange other) const
    {
        return one.size() >= 4 &&
               std::ranges::equal(notesOf(one), notesOf(other), [](const WrittenNote& a, const WrittenNote& b) {
                   return a.place == b.place && std::abs(a.pitch.key() - b.pitch.key()) >= 8;
               });
    }

    /// Where a bar has several voices for one hand and nothing for the other, the nearer voices may be the other's.
    void shareOutLoneStaff(std::span<const IndexRange> runs)
    {
        const Hand busy = clues[runs.front().first].hand;
        const Hand idle = opposite(busy);
        if (runs.size() < 2 || std::ranges::any_of(runs, [&](IndexRange run) { return clues[run.first].hand == idle; }))
            return;
        const auto [lowest, highest] = std::ranges::minmax(runs, {}, [&](IndexRange run) { return heightOf(run); });
        const IndexRange near = idle == Hand::Right ? highest : lowest;
        const IndexRange far = idle == Hand::Right ? lowest : highest;
        const Voice& voice = m_voices[m_notes[near.first].voice];
        const bool rests = m_notation.bars[m_notes[near.first].place.bar].showsRests[idle];
        const bool atHomeThere = !voice.doubled && 8 * voice.notes[idle] > voice.notes[busy];
        if (rests && !atHomeThere && !moveInParallel(near, far))
            return;
        for (const IndexRange run : runs)
            if (m_notes[run.first].voice != m_notes[far.first].voice &&
                std::abs(heightOf(run) - heightOf(near)) < std::abs(heightOf(run) - heightOf(far)))
                give(run, idle);
    }

    /// The stretches of a run whose stems lie wholly on the other hand's staff.
    [[nodiscard]] std::vector<IndexRange> visitsOf(IndexRange run) const
    {
        std::vector<IndexRange> visits;
        for (std::size_t n = run.first; n < run.last; ++n) {
            const auto staysAtHome = [&](const WrittenNote& head) {
                return head.chord == m_notes[n].chord && (head.staffHand == clues[n].hand || head.onMiddleStaff);
            };
            if (m_notes[n].staffHand == clues[n].hand || std::ranges::any_of(notesOf(run), staysAtHome))
                continue;
            if (visits.empty() || visits.back().last != n)
                visits.push_back({n, n});
            ++visits.back().last;
        }
        return visits;
    }

    /// Whether the page gives the hand of the visited staff neither a note nor a rest meanwhile.
    [[nodiscard]] bool findsHandIdle(IndexRange visit, std::span<const IndexRange> inBar) const
    {
        constexpr double rounding = 1e-6;
        const WrittenNote& first = m_notes[visit.first];
        const auto isMet = [&](TimeSpan span) {
            return span.start < m_notes[visit.last - 1].place.quarters + rounding &&
                   span.end > first.place.quarters + rounding;
        };
        const auto plays = [&](IndexRange run) {
            return clues[run.first].hand == first.staffHand &&
                   std::ranges::any_of(notesOf(run), [&](const WrittenNote& note) {
                       return isMet({note.place.quarters, note.place.quarters + note.quarters});
                   });
        };
        return std::ranges::none_of(m_notation.bars[first.place.bar].rests[first.staffHand], isMet) &&
               std::ranges::none_of(inBar, plays);
    }

    /// What visits the staff of an idle hand is that hand's. Returns the runs, cut where their hand changes.
    std::vector<IndexRange> handOverVisits(std::span<const IndexRange> runs)
    {
        std::vector<IndexRange> handed;
        for (const IndexRange run : runs)
            std::ranges::copy_if(visitsOf(run), std::back_inserter(handed),
                                 [&](IndexRange visit) { return findsHandIdle(visit, runs); });
        for (const IndexRange visit : handed)
            give(visit, m_notes[visit.first].staffHand);

        std::vector<IndexRange> parts;
        for (const IndexRange run : runs) {
            for (std::size_t n = run.first; n < run.last; ++n) {
                if (n == run.first || clues[n].hand != clues[n - 1].hand)
                    parts.push_back({n, n});
                ++parts.back().last;
            }
        }
        return parts;
    }

    /// 1 where two digits lie as the right hand's would, -1 as the left's, else 0. The thumb may be passing under.
    [[nodiscard]] int orderOf(std::size_t one, std::size_t other) const
    {
        if (m_fates[one].marks.stack.size() != 1 || m_fates[other].marks.stack.size() != 1)
            return 0;
        const int from = numberOf(m_fates[one].marks.stack[0].back().finger);
        const int to = numberOf(m_fates[other].marks.stack[0].front().finger);
        const int rise = m_notes[other].pitch.key() - m_notes[one].pitch.key();
        if (m_notes[one].chord != m_notes[other].chord &&
            (std::abs(rise) > 12 || (std::min(from, to) == 1 && std::max(from, to) < 5)))
            return 0;
        return std::clamp(rise * (to - from), -1, 1);
    }

    void weigh(IndexRange run, std::span<const IndexRange> inBar)
    {
        const Hand hand = clues[run.first].hand;
        const bool right = hand == Hand::Right;
        const auto ofHand = std::ranges::count(inBar, hand, [&](IndexRange other) { return clues[other.first].hand; });
        const bool otherRests =
            ofHand == std::ssize(inBar) && m_notation.bars[m_notes[run.first].place.bar].showsRests[opposite(hand)];
        for (std::size_t n = run.first; n < run.last; ++n) {
            const WrittenNote& note = m_notes[n];
            const FingeringMarks& marks = m_fates[n].marks;
            double weight = note.onMiddleStaff ? onMiddleStaff : note.staffHand != hand ? visitingOtherStaff : 1;
            const bool stemHints =
                ofHand > 1 && note.staffHand == hand && textOf(note.element.child("stem")) == (right ? "down" : "up");
            const bool digitHints =
                !marks.elements.empty() && attributeIs(marks.elements.front(), "placement", right ? "below" : "above");
            int order = 0;
            for (std::size_t m = std::max(n, run.first + 3) - 2; m < std::min(n + 3, run.last); ++m)
                order += orderOf(m - 1, m);
            order = std::clamp(right ? order : -order, -1, 1);
            weight += (stemHints ? stemTowardOtherStaff : 0) + (otherRests ? otherStaffRests : 0) +
                      (digitHints ? digitTowardOtherStaff : 0) + orderOfDigits * order;
            // One sign alone, such as a misprinted digit, never moves a note.
            clues[n].weight =
                order < 0 && (stemHints || note.staffHand != hand) ? weight : std::max(weight, leastWeight);
        }
    }

    const Notation& m_notation;
    std::span<const WrittenNote> m_notes;
    std::span<XmlReading::Fate> m_fates;
    std::vector<IndexRange> m_runs;
    std::unordered_map<std::size_t, Voice> m_voices;
};

} // namespace

std::vector<HandClue> findHandClues(const Notation& notation, const StaffIndex& index,
                                    std::span<XmlReading::Fate> fates)
{
    ClueFinder finder(notation, fates);
    finder.followWords(index);
    for (std::size_t n = 0; n < fates.size(); ++n)
        if (const auto named = fates[n].marks.hand)
            finder.clues[n] = {*named, 0, true};
    return std::move(finder.clues);
}

} // namespace pollex

#include "tests/support/learners.h"

#include "core/formats/formats.h"
#include "core/live/practice_cursor.h"
#include "tests/support/data.h"

#include <algorithm>
#include <set>
#include <utility>

namespace pollex::test {
namespace {

constexpr std::size_t barsPractised = 24;

struct LearnedChord {
    double time = 0;
    std::size_t bar = 0;
    std::vector<std::size_t> notes;
    std::set<int> keys;
};

std::vector<LearnedChord> learnedChords(const Piece& piece, PerHand<bool> hands)
{
    std::vector<LearnedChord> chords;
    for (std::size_t n = 0; n < piece.notes.size(); ++n) {
        const Note& note = piece.notes[n];
        if (!hands[note.hand])
            continue;
        if (chords.empty() || note.onset > chords.back().time + 0.03)
            chords.push_back({note.onset, barAt(piece.bars, note.onset + 1e-6)});
        if (chords.back().keys.insert(note.key()).second)
            chords.back().notes.push_back(n);
    }
    return chords;
}

class Practiser {
public:
    Practiser(const Piece& piece, const Learner& learner, Random& random)
        : m_piece(piece), m_learner(learner), m_random(random), m_chords(learnedChords(piece, learner.hands))
    {
        for (std::size_t at = 0; at < m_chords.size() && m_chords[at].bar < barsPractised; at = goOnFrom(at))
            play(at);
        std::ranges::stable_sort(m_struck, {}, [](const auto& key) { return key.first.onset; });
        for (const auto& [note, key] : m_struck) {
            practice.notes.push_back(note);
            practice.keys.push_back(key);
        }
    }

    Practice practice;

private:
    [[nodiscard]] bool has(std::size_t at, Trouble trouble) const
    {
        return at < m_chords.size() &&
               std::ranges::count(m_learner.planted, std::pair(m_chords[at].notes[0], trouble)) > 0;
    }

    void strike(int key, std::optional<std::size_t> note, double lag = 0)
    {
        const double onset = m_time + lag + m_random.uniform(0, 0.025);
        m_struck.emplace_back(Note{onset, onset + 0.2, Pitch::fromKey(key)},
                              Practice::Key{note, m_sinceJump, note && std::exchange(m_hasJumped, false)});
    }

    [[nodiscard]] int slipAt(std::size_t at, std::size_t n)
    {
        const int side = m_random.chance(0.5) ? 1 : -1;
        const bool isFirst = n == m_chords[at].notes[0];
        const int slip = isFirst && has(at, Trouble::Octave)  ? 12 * side
                         : isFirst && has(at, Trouble::Third) ? side * m_random.between(3, 4)
                         : (isFirst && has(at, Trouble::Neighbour)) || m_random.chance(m_learner.wrongKeys)
                             ? side * m_random.between(1, 2)
                             : 0;
        if (m_learner.forgetsSharps && m_piece.notes[n].pitch.letter() == 'F')
            return -m_piece.notes[n].pitch.alteration();
        return m_chords[at].keys.contains(m_piece.notes[n].key() + slip) ? -slip : slip;
    }

    void play(std::size_t at)
    {
        m_time += has(at, Trouble::Stall)        ? m_random.uniform(3, 8)
                  : has(at, Trouble::Hesitation) ? m_random.uniform(0.9, 1.6)
                                                 : 0;
        m_time += m_random.chance(m_learner.stops) ? m_random.uniform(1, 6) : 0;
        if (m_random.chance(m_learner.noodling))
            for (int count = m_random.between(3, 10), key = m_random.between(55, 75); count-- > 0;
                 m_time += m_random.uniform(0.2, 0.7))
                strike(key += m_random.between(-3, 3), std::nullopt);
        const int times = has(at, Trouble::Stutter)             ? 3
                          : m_random.chance(m_learner.stutters) ? m_random.between(2, 3)
                                                                : 1;
        for (int time = 0; time < times; ++time) {
            m_time += time > 0 ? m_random.uniform(0.3, 0.7) : 0;
            const double lag = m_random.uniform(0, m_learner.lagOfLeft);
            for (const std::size_t n : m_chords[at].notes) {
                const Note& note = m_piece.notes[n];
                if (!(n == m_chords[at].notes[0] && has(at, Trouble::LeftOut)) && !m_random.chance(m_learner.leftOut))
                    strike(note.key() + m_learner.shift[note.hand] + slipAt(at, n), n,
                           note.hand == Hand::Left ? lag : 0);
            }
        }
    }

    [[nodiscard]] std::size_t startOf(std::size_t bar) const
    {
        return std::size_t(std::ranges::lower_bound(m_chords, bar, {}, &LearnedChord::bar) - m_chords.begin());
    }

    std::size_t goOnFrom(std::size_t at)
    {
        const std::size_t next = at + 1;
        const std::size_t bar = m_chords[at].bar;
        const double gap = next < m_chords.size() ? m_chords[next].time - m_chords[at].time : 1;
        m_time += gap * m_learner.pace * m_random.logUniform(1 / (1 + m_learner.unevenness), 1 + m_learner.unevenness);
        ++m_sinceJump;
        const bool endsBar = next == m_chords.size() || m_chords[next].bar != bar;
        double breath = m_learner.breath;
        if (at >= m_furthest + 1) {
            m_furthest = at;
            m_rounds = 0;
            if (has(next, Trouble::BreakingOff))
                std::tie(m_goal, m_rounds) = std::pair(startOf(bar), 2);
            else if (endsBar && m_random.chance(m_learner.barsAgain))
                std::tie(m_goal, m_rounds) =
                    std::pair(startOf(bar + 1 - std::min(bar + 1, std::size_t(m_learner.barsBack))), m_learner.times);
            else if (m_random.chance(m_learner.beatsAgain))
                std::tie(m_goal, m_rounds) = std::pair(at - std::min<std::size_t>(at, 1 + m_random.below(3)), 1);
            else if (m_random.chance(m_learner.fromTheTop))
                std::tie(m_goal, m_rounds, breath) = std::tuple(0, 1, 2.0);
        }
        if (at != m_furthest || m_rounds == 0)
            return next;
        --m_rounds;
        m_time += (has(next, Trouble::BreakingOff) ? 1.2 : breath) * m_random.uniform(0.7, 1.3);
        m_sinceJump = 0;
        m_hasJumped = true;
        return m_goal;
    }

    const Piece& m_piece;
    const Learner& m_learner;
    Random& m_random;
    std::vector<LearnedChord> m_chords;
    std::vector<std::pair<Note, Practice::Key>> m_struck;
    double m_time = 1;
    std::size_t m_sinceJump = 0;
    bool m_hasJumped = false;
    std::size_t m_furthest = 0;
    std::size_t m_goal = 0;
    int m_rounds = 0;
};

} // namespace

std::vector<Learner> allLearners()
{
    const PerHand<bool> right{true, false};
    const PerHand<bool> left{false, true};
    return {
        {.name = "steady"},
        {.name = "very slow", .pace = 4, .unevenness = 0.35},
        {.name = "right hand", .hands = right},
        {.name = "left hand", .hands = left},
        {.name = "hands not together", .pace = 2.5, .lagOfLeft = 0.25},
        {.name = "forgets a sharp", .forgetsSharps = true},
        {.name = "wrong keys", .wrongKeys = 0.08},
        {.name = "leaves notes out", .leftOut = 0.12},
        {.name = "stutters", .stutters = 0.12},
        {.name = "stops", .stops = 0.08},
        {.name = "noodles", .noodling = 0.02},
        {.name = "a beat again", .beatsAgain = 0.06},
        {.name = "a beat again, after a breath", .beatsAgain = 0.06, .breath = 0.6},
        {.name = "a bar three times", .barsAgain = 0.3, .times = 2},
        {.name = "a bar three times, one hand", .hands = right, .barsAgain = 0.3, .times = 2, .breath = 0.4},
        {.name = "two bars back, no pause", .barsAgain = 0.3, .barsBack = 2},
        {.name = "loops a phrase", .barsAgain = 0.15, .barsBack = 4, .times = 3, .breath = 0.5},
        {.name = "from the top", .fromTheTop = 0.02},
        {.name = "left hand an octave low", .shift = {0, -12}},
        {.name = "right hand alone, an octave low", .hands = right, .shift = {-12, 0}},
        {.name = "keyboard an octave up", .shift = {12, 12}},
        {.name = "keyboard a tone up", .shift = {2, 2}},
        {.name = "keyboard an octave down, goes back",
         .shift = {-12, -12},
         .barsAgain = 0.25,
         .barsBack = 2,
         .breath = 0.5},
        {.name = "left hand alone, goes back",
         .hands = left,
         .wrongKeys = 0.03,
         .barsAgain = 0.25,
         .barsBack = 2,
         .breath = 1},
        {.name = "a bad day",
         .pace = 2.5,
         .unevenness = 0.3,
         .lagOfLeft = 0.1,
         .wrongKeys = 0.04,
         .leftOut = 0.03,
         .stutters = 0.04,
         .stops = 0.03,
         .beatsAgain = 0.03,
         .barsAgain = 0.15,
         .breath = 0.5},
    };
}

Practice practise(const Piece& piece, const Learner& learner, Random& random)
{
    return Practiser(piece, learner, random).practice;
}

Followed follow(const Piece& piece, const Learner& learner, const Practice& practice)
{
    const std::vector<LearnedChord> chords = learnedChords(piece, learner.hands);
    const auto chordAt = [&](double time) {
        return std::max<std::size_t>(
                   std::size_t(std::ranges::upper_bound(chords, time + 1e-3, {}, &LearnedChord::time) - chords.begin()),
                   1) -
               1;
    };
    const auto isRight = [&](std::size_t shown, const Practice::Key& key) {
        const std::size_t played = chordAt(piece.notes[*key.note].onset);
        bool alike = chords[shown].keys.contains(piece.notes[*key.note].key()) && shown >= key.chordsSinceJump;
        for (std::size_t back = 1; alike && back <= std::min(key.chordsSinceJump, played); ++back)
            alike = chords[shown - back].keys == chords[played - back].keys;
        return alike || chords[shown].bar == chords[played].bar;
    };
    PracticeCursor cursor(piece, PracticeCursor::Manner::Following);
    Followed followed;
    double counted = 0;
    bool isLost = false;
    for (std::size_t n = 0; n < practice.notes.size(); ++n) {
        cursor.press(practice.notes[n].onset, practice.notes[n].key());
        const Practice::Key& key = practice.keys[n];
        if (!key.note)
            continue;
        if (key.followsJump)
            followed.keysToFind.push_back(0);
        const bool right = isRight(chordAt(cursor.place().value_or(0)), key);
        isLost = isLost || key.followsJump;
        if (isLost)
            ++followed.keysToFind.back();
        isLost = isLost && !right;
        followed.inRightBar += double(right);
        ++counted;
    }
    followed.inRightBar /= counted;
    return followed;
}

std::vector<Piece> easyPieces(std::size_t quarter)
{
    constexpr std::size_t mostNotesInABar = 14;
    std::vector<std::filesystem::path> files = dataFiles("musicxml-wild");
    std::erase_if(files, [](const std::filesystem::path& file) { return file.extension() != ".mxl"; });
    std::vector<Piece> pieces;
    for (std::size_t n = quarter; n < files.size(); n += 4) {
        try {
            Score score = loadScore(files[n]);
            const Piece& piece = score.piece;
            const auto plays = [&](Hand hand) { return 5 * indicesOf(piece.notes, hand).size() > piece.notes.size(); };
            if (std::ranges::all_of(score.tracks, &Track::chosen) && std::ranges::all_of(bothHands, plays) &&
                piece.bars.size() >= 12 && piece.notes.size() <= mostNotesInABar * piece.bars.size())
                pieces.push_back(std::move(score.piece));
        } catch (const NoPianoError&) {
            continue;
        }
    }
    return pieces;
}

} // namespace pollex::test

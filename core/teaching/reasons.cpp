#include "core/teaching/reasons.h"

#include "core/models/crf/preferences.h"
#include "core/music/ornaments.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <map>

namespace pollex {
namespace {

std::string placeIn(const Piece& piece, const Note& note)
{
    return (piece.bars.empty() ? "at " : "in ") + describePlace(piece, note.beat());
}

std::string spokenName(Finger finger)
{
    return finger == Finger::Thumb ? "the thumb" : std::to_string(numberOf(finger));
}

class Reasoner {
public:
    Reasoner(const Piece& piece, const FingeredHand& hand, std::size_t stroke)
        : m_piece(piece), m_hand(hand), m_stroke(stroke), m_touch(hand.touchOf(stroke)),
          m_finger(numberOf(m_touch.finger()))
    {
    }

    [[nodiscard]] std::string ofTheHand() const
    {
        const Note& note = noteAt(m_stroke);
        if (m_touch.size() > 1)
            return fmt::format(
                "Change to {} while the key is down, so that the line stays legato and {} is free to go on.",
                numberOf(m_touch.last().finger), m_finger);
        if (const std::string label = printedLabel(note, m_touch); label.size() > 1)
            return fmt::format("The ornament is played with {}.", fmt::join(label, " "));
        if (m_hand.chordOf(m_stroke).size() > 1)
            return ofAChord();
        if (m_hand.startsAfresh(m_stroke))
            return ofAStart();
        return ofALine();
    }

    /// Empty unless `first` is in another bar and has the same finger.
    [[nodiscard]] std::string ofWhatCameBefore(std::string_view words, std::size_t first) const
    {
        return m_hand.touchOf(first) == m_touch && placeOf(first) != placeOf(m_stroke)
                   ? fmt::format(" {} {}.", words, placeOf(first))
                   : std::string();
    }

private:
    [[nodiscard]] const Note& noteAt(std::size_t stroke) const { return m_piece.notes[m_hand.noteOf(stroke)]; }
    [[nodiscard]] int keyAt(std::size_t stroke) const { return m_hand.strokes()[stroke].key; }

    [[nodiscard]] std::string placeOf(std::size_t stroke) const { return placeIn(m_piece, noteAt(stroke)); }

    /// The keys that the hand plays before it next moves, after `words`. Empty if this is the only one.
    [[nodiscard]] std::string position(std::string_view words) const
    {
        Pitch low = noteAt(m_stroke).pitch;
        Pitch high = low;
        for (std::size_t next = m_stroke + 1;
             next < m_hand.size() && !m_hand.startsAfresh(next) && m_hand.moveTo(next) == Move::InPosition &&
             m_hand.chordOf(next).size() == 1;
             ++next) {
            low = std::ranges::min(low, noteAt(next).pitch, {}, &Pitch::key);
            high = std::ranges::max(high, noteAt(next).pitch, {}, &Pitch::key);
        }
        return low == high ? std::string() : fmt::format("{} {} to {}", words, low.name(), high.name());
    }

    /// Names the next key of the thumb or the little finger. Empty where the hand moves before it.
    [[nodiscard]] std::string purpose() const
    {
        constexpr std::size_t lookAhead = 24;
        for (std::size_t next = m_hand.chordOf(m_stroke).last;
             next < std::min(m_hand.size(), m_stroke + lookAhead) && !m_hand.startsAfresh(next) &&
             !shiftsTheHand(m_hand.moveTo(next));
             ++next) {
            const Finger finger = m_hand.touchOf(next).finger();
            const Pitch pitch = noteAt(next).pitch;
            if ((finger == Finger::Thumb || finger == Finger::Little) && finger != m_touch.finger())
                return fmt::format(", so that {} is free for the {} {} {}", spokenName(finger),
                                   pitch.key() > noteAt(m_stroke).key() ? "high" : "low", pitch.name(), placeOf(next));
        }
        return {};
    }

    /// The purpose of a move or, failing that, the position that it leads to.
    [[nodiscard]] std::string aim() const
    {
        const std::string text = purpose();
        return text.empty() ? position(", so that the hand lies over") : text;
    }

    /// Where the line turns. Empty if it does so here.
    [[nodiscard]] std::string goal() const
    {
        const int rise = keyAt(m_stroke) - keyAt(m_stroke - 1);
        std::size_t last = m_stroke;
        while (last + 1 < m_hand.size() && !m_hand.startsAfresh(last + 1) && (keyAt(last + 1) - keyAt(last)) * rise > 0)
            ++last;
        return last == m_stroke ? std::string()
                                : fmt::format(", to reach the {} {}", noteAt(last).pitch.name(), placeOf(last));
    }

    [[nodiscard]] std::string ofAStart() const
    {
        const std::size_t next = m_stroke + 1;
        if (next == m_hand.size() || m_hand.startsAfresh(next))
            return "The note stands alone between rests, so any finger that lies near will do.";
        if (const std::string covering = aim(); !covering.empty())
            return fmt::format("Start on {}{}.", m_finger, covering);
        return fmt::format("Start on {}, to go on to {} with {}.", m_finger, noteAt(next).pitch.name(),
                           numberOf(m_hand.touchOf(next).finger()));
    }

    [[nodiscard]] std::string ofAChord() const
    {
        const IndexRange chord = m_hand.chordOf(m_stroke);
        std::vector<int> shape;
        for (std::size_t stroke = chord.first; stroke < chord.last; ++stroke)
            shape.insert(m_touch.hand() == Hand::Right ? shape.end() : shape.begin(),
                         numberOf(m_hand.touchOf(stroke).finger()));
        std::string text = fmt::format("The chord lies under {}", fmt::join(shape, " "));
        const IndexRange before = chord.first > 0 ? m_hand.chordOf(chord.first - 1) : IndexRange();
        for (std::size_t stroke = before.first; stroke < before.last; ++stroke)
            if (keyAt(stroke) == keyAt(m_stroke) && m_hand.touchOf(stroke).last().finger == m_touch.finger())
                text += fmt::format(", and {} stays on the key that it has", m_finger);
        return text + '.';
    }

    [[nodiscard]] std::string ofALine() const
    {
        const std::size_t from = m_hand.strokeBefore(m_stroke);
        const int before = numberOf(m_hand.touchOf(from).last().finger);
        const std::string covering = aim();
        switch (m_hand.moveTo(m_stroke)) {
        case Move::ThumbUnder:
            return fmt::format("Thumb under{}.", goal());
        case Move::FingerOver:
            return fmt::format("{} crosses {}{}.", m_finger, before == 1 ? "over the thumb" : std::to_string(before),
                               goal());
        case Move::ChangeOnKey:
            if (noteAt(m_stroke).onset - noteAt(from).onset < quickPace)
                return "A fresh finger, since the key is repeated quickly.";
            return fmt::format("Change to {} on the repeated key{}.", m_finger,
                               covering.empty() ? ", to move the hand" : covering);
        case Move::SameFinger:
            return fmt::format("{} again, with the whole hand moving along{}.", m_finger, covering);
        case Move::Closing:
            return fmt::format("{} here, drawing the hand together{}.", m_finger, covering);
        case Move::Leap:
            return fmt::format("The hand leaps and lands on {}{}.", m_finger, covering);
        case Move::Stretch:
            return fmt::format("The hand opens from {} to {}{}.", before, m_finger, goal());
        case Move::InPosition:
            break;
        }
        if (keyAt(from) == keyAt(m_stroke))
            return "The same key keeps its finger.";
        const std::string ahead = purpose();
        const bool onEdge = m_touch.finger() == Finger::Thumb || m_touch.finger() == Finger::Little;
        return ahead.empty() || onEdge ? fmt::format("The hand stays where it is: this key lies under {}.", m_finger)
                                       : fmt::format("{} here{}.", m_finger, ahead);
    }

    const Piece& m_piece;
    const FingeredHand& m_hand;
    std::size_t m_stroke;
    Touch m_touch;
    int m_finger;
};

} // namespace

Reasons::Reasons(const Piece& piece, const Fingering& fingering, Hand hand, HandSize size)
    : m_piece(piece), m_size(size), m_hand(piece.notes, fingering, hand, size),
      m_passages(m_hand.strokes(), samePassage), m_figures(m_hand.strokes(), sameFigure)
{
}

std::string Reasons::of(std::size_t note) const
{
    const auto stroke = m_hand.strokeOf(note);
    if (!stroke)
        return {};
    const Reasoner reasoner(m_piece, m_hand, *stroke);
    const std::string earlier = reasoner.ofWhatCameBefore("As", m_passages.firstLike(*stroke));
    return reasoner.ofTheHand() +
           (earlier.empty() ? reasoner.ofWhatCameBefore("The same pattern as", m_figures.firstLike(*stroke)) : earlier);
}

/// The first move of the hand that `changes` bring. Empty unless they bring more than they spare.
std::string Reasons::furtherMove(std::span<const Choice> changes) const
{
    std::map<std::size_t, Finger> changed;
    for (const auto [note, finger] : changes)
        if (const auto stroke = m_hand.strokeOf(note))
            changed[*stroke] = finger;
    if (changed.empty())
        return {};
    const auto fingerOf = [&](std::size_t stroke) {
        return changed.contains(stroke) ? changed[stroke] : m_hand.touchOf(stroke).finger();
    };
    std::string first;
    int more = 0;
    const Strokes& strokes = m_hand.strokes();
    for (std::size_t n = changed.begin()->first; n < std::min(changed.rbegin()->first + 2, m_hand.size()); ++n) {
        if (m_hand.startsAfresh(n) || !strokes.isAlone(n))
            continue;
        const std::size_t from = m_hand.strokeBefore(n);
        const Move move = moveOf(fingerOf(from), fingerOf(n), strokes[n].key - strokes[from].key, m_size);
        const int added = int(shiftsTheHand(move)) - int(shiftsTheHand(m_hand.moveTo(n)));
        more += added;
        if (added <= 0 || !first.empty())
            continue;
        const Note& note = m_piece.notes[m_hand.noteOf(n)];
        first = fmt::format("{} for the {} {}",
                            move == Move::ThumbUnder   ? "the thumb must pass under"
                            : move == Move::FingerOver ? spokenName(fingerOf(n)) + " must cross over"
                                                       : "the hand must move",
                            note.pitch.name(), placeIn(m_piece, note));
    }
    return more > 0 ? first : std::string();
}

std::string Reasons::against(const NextBest& next) const
{
    constexpr double telling = 0.5;
    if (!next.playable)
        return "No other finger can play it here.";
    const auto named = std::ranges::find_if(next.terms, [](const TermScore& each) {
        return each.score >= telling && findTerm(each.name) != nullptr &&
               findTerm(each.name)->weight != &Preferences::consensus;
    });
    std::string cost =
        named != next.terms.end() ? std::string(findTerm(named->name)->otherwise) : furtherMove(next.changes);
    if (cost.empty() && next.isLikelier)
        cost = "the notes around it lie less well";
    return fmt::format("Next best is {}{}{}.", numberOf(next.finger),
                       next.isLikelier ? ", and likelier for this note alone" : "",
                       cost.empty() ? ", which is less usual in such a place" : ", but then " + cost);
}

} // namespace pollex

#include "core/music/hand/fingered_hand.h"

#include <algorithm>

namespace pollex {
namespace {

std::vector<std::size_t> fingeredNotesOf(std::span<const Note> notes, std::span<const Touch> fingering, Hand hand)
{
    std::vector<std::size_t> indices = indicesOf(notes, hand);
    std::erase_if(indices, [&](std::size_t note) { return !fingering[note]; });
    return indices;
}

} // namespace

FingeredHand::FingeredHand(std::span<const Note> notes, std::span<const Touch> fingering, Hand hand, HandSize size)
    : m_indices(fingeredNotesOf(notes, fingering, hand)), m_touches(gather(fingering, m_indices)),
      m_strokes(gather(notes, m_indices), hand), m_size(size), m_strokeOfNote(m_indices.size())
{
    for (std::size_t stroke = 0; stroke < m_strokes.size(); ++stroke)
        for (const std::uint32_t note : m_strokes.notesOf(stroke))
            m_strokeOfNote[note] = stroke;
}

std::vector<std::size_t> FingeredHand::notesOf(std::size_t stroke) const
{
    std::vector<std::size_t> notes;
    for (const std::uint32_t note : m_strokes.notesOf(stroke))
        notes.push_back(m_indices[note]);
    return notes;
}

std::optional<std::size_t> FingeredHand::strokeOf(std::size_t note) const
{
    const auto place = std::ranges::lower_bound(m_indices, note);
    if (place == m_indices.end() || *place != note)
        return std::nullopt;
    return m_strokeOfNote[static_cast<std::size_t>(place - m_indices.begin())];
}

bool FingeredHand::startsAfresh(std::size_t stroke) const
{
    constexpr double longRest = 0.75;
    const std::size_t first = chordOf(stroke).first;
    return first == 0 || m_strokes[first].onset > m_strokes[first - 1].offset + longRest;
}

std::size_t FingeredHand::strokeBefore(std::size_t stroke) const
{
    const IndexRange chord = chordOf(stroke);
    const IndexRange before = chordOf(chord.first - 1);
    if (chord.size() == 1)
        return m_strokes[stroke].key <= m_strokes[before.first].key ? before.first : before.last - 1;
    return before.last - std::min(chord.last - stroke, before.size());
}

Move FingeredHand::moveTo(std::size_t stroke) const
{
    if (chordOf(stroke).first == 0)
        return Move::InPosition;
    const std::size_t from = strokeBefore(stroke);
    return moveOf(touchOf(from).last().finger, touchOf(stroke).finger(), m_strokes[stroke].key - m_strokes[from].key,
                  m_size);
}

} // namespace pollex

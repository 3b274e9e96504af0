#include "core/teaching/stretches.h"

#include "core/music/strokes.h"

#include <algorithm>
#include <fmt/core.h>

namespace pollex {
namespace {

class StretchFinder {
public:
    StretchFinder(std::span<const Note> notes, const Fingering& fingering, Hand hand, HandSize size)
        : m_fingering(fingering), m_size(size), m_indices(indicesOf(notes, hand)),
          m_strokes(gather(notes, m_indices), hand)
    {
    }

    void addTo(std::vector<Stretch>& found) const
    {
        for (const IndexRange chord : m_strokes.chords)
            if (const auto stretch = chord.size() > 1 ? inChord(chord) : inLine(chord.first))
                found.push_back(*stretch);
    }

private:
    [[nodiscard]] std::size_t noteOf(std::size_t stroke) const { return m_indices[m_strokes.notesOf(stroke).front()]; }
    [[nodiscard]] Touch touchOf(std::size_t stroke) const { return m_fingering[noteOf(stroke)]; }

    /// `inner` is nearer to the thumb. A medium hand stretches between its fingers all the time, so that is not told.
    [[nodiscard]] std::optional<Stretch> between(std::size_t inner, std::size_t outer) const
    {
        const int width = m_strokes[outer].key - m_strokes[inner].key;
        Stretch stretch{std::max(noteOf(inner), noteOf(outer)), std::min(noteOf(inner), noteOf(outer))};
        if (width > m_size.reach())
            return std::nullopt;
        if (width > m_size.semitones())
            return stretch;
        if (!touchOf(inner) || !touchOf(outer) || touchOf(inner).finger() >= touchOf(outer).finger())
            return std::nullopt;
        const auto excessIn = [&](HandSize size) {
            return size.stretch(touchOf(inner).finger(), touchOf(outer).finger(), width);
        };
        stretch.ofFingers = true;
        return excessIn(m_size) >= excessIn(HandSize::medium()) + 1 ? std::optional(stretch) : std::nullopt;
    }

    [[nodiscard]] std::optional<Stretch> inChord(IndexRange chord) const
    {
        if (m_strokes[chord.last - 1].key - m_strokes[chord.first].key > m_size.reach())
            return std::nullopt;
        for (std::size_t inner = chord.first; inner < chord.last; ++inner)
            for (std::size_t outer = chord.last - 1; outer > inner; --outer)
                if (const auto stretch = between(inner, outer))
                    return stretch;
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Stretch> inLine(std::size_t n) const
    {
        if (n == 0 || !m_strokes.isAlone(n - 1) || m_strokes[n - 1].offset < m_strokes[n].onset - holdTolerance ||
            m_strokes[n - 1].marks.hasAny({NoteMark::Staccato, NoteMark::SlurEnd}))
            return std::nullopt;
        const auto [inner, outer] = m_strokes[n - 1].key < m_strokes[n].key ? std::pair(n - 1, n) : std::pair(n, n - 1);
        const bool opens = touchOf(inner) && touchOf(outer) && touchOf(inner).finger() < touchOf(outer).finger();
        return opens ? between(inner, outer) : std::nullopt;
    }

    const Fingering& m_fingering;
    HandSize m_size;
    std::vector<std::size_t> m_indices;
    Strokes m_strokes;
};

} // namespace

std::vector<Stretch> findStretches(std::span<const Note> notes, const Fingering& fingering, HandSize size)
{
    std::vector<Stretch> found;
    for (const Hand hand : bothHands)
        StretchFinder(notes, fingering, hand, size).addTo(found);
    std::ranges::sort(found, {}, &Stretch::note);
    return found;
}

std::string explain(const Stretch& stretch, std::span<const Note> notes, const Fingering& fingering)
{
    const Note& note = notes[stretch.note];
    const std::string fingers =
        stretch.ofFingers
            ? fmt::format("fingers {} and {} of ", fingering[stretch.other].label(), fingering[stretch.note].label())
            : std::string();
    return fmt::format("{} to {} is a stretch for {}the {} hand.", notes[stretch.other].pitch.name(), note.pitch.name(),
                       fingers, nameOf(note.hand));
}

} // namespace pollex

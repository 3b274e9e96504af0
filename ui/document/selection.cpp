#include "ui/document/selection.h"

#include <algorithm>

namespace pollex {

bool Selection::contains(std::size_t note) const
{
    return std::ranges::binary_search(m_notes, note);
}

void Selection::select(std::vector<std::size_t> notes, std::optional<std::size_t> current,
                       std::optional<std::size_t> anchor)
{
    m_notes = std::move(notes);
    std::ranges::sort(m_notes);
    m_notes.erase(std::ranges::unique(m_notes).begin(), m_notes.end());
    m_current = m_notes.empty() ? std::nullopt : std::optional(current.value_or(m_notes.front()));
    m_anchor = anchor && m_current ? anchor : m_current;
    emit changed();
}

void Selection::toggle(std::size_t note)
{
    std::vector<std::size_t> notes = m_notes;
    const bool adding = std::erase(notes, note) == 0;
    if (adding)
        notes.push_back(note);
    select(std::move(notes), adding ? std::optional(note) : std::nullopt);
}

} // namespace pollex

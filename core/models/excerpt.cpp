#include "core/models/excerpt.h"

namespace pollex {

Excerpt::Excerpt(std::span<const Note> notes, Hand hand, IndexRange passage, std::size_t context, HandSize size)
{
    for (std::size_t found = 0; found < context && passage.first > 0;)
        found += notes[--passage.first].hand == hand ? 1 : 0;
    for (std::size_t found = 0; found < context && passage.last < notes.size();)
        found += notes[passage.last++].hand == hand ? 1 : 0;
    const std::span<const Note> within = notes.subspan(passage.first, passage.size());
    part = handPart(within, hand, size);
    indices = indicesOf(within, hand);
    for (std::size_t& index : indices)
        index += passage.first;
}

} // namespace pollex

#include "core/formats/score.h"

#include "core/formats/tracks.h"
#include "core/music/playing_order.h"

namespace pollex {

std::vector<Pin> Score::pins() const
{
    std::vector<Pin> pinned = fingering;
    for (std::size_t note = 0; note < suggested.size(); ++note)
        if (suggested[note])
            pinned[note] = {};
    return pinned;
}

void Score::setWorking(Fingering working, std::span<const Pin> pinned)
{
    suggested.assign(working.size(), false);
    for (std::size_t note = 0; note < working.size(); ++note)
        suggested[note] = working[note] && (pinned.empty() || !pinned[note]);
    fingering = std::move(working);
}

Score withRepeatsPlayed(const Score& score)
{
    if (score.piece.order.empty())
        return score;
    Unfolded unfolded(score.piece);
    Score played{{std::move(unfolded.piece), {}}};
    played.setWorking(gather(score.fingering, unfolded.written), gather(score.pins(), unfolded.written));
    for (const auto& [name, fingering, visible] : score.references)
        played.references.push_back({name, gather(fingering, unfolded.written), visible});
    for (Note& note : played.piece.notes)
        note.source = Note::noSource;
    played.settings = score.settings;
    return played;
}

NoPianoError::NoPianoError(std::vector<Track> tracks)
    : Error("no track is clearly for piano, so one must be chosen from " + listTracks(tracks, false)),
      m_tracks(std::make_shared<const std::vector<Track>>(std::move(tracks)))
{
}

} // namespace pollex

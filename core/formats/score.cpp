#include "core/formats/score.h"

#include "core/formats/musicxml/write/unfolding.h"
#include "core/formats/tracks.h"
#include "core/music/playing_order.h"
#include "core/support/text.h"

#include <algorithm>
#include <utility>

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

std::size_t ownerOf(const PracticeTake& take, const TakeOwners& owners, std::span<const Version> versions)
{
    const auto owner = owners.find(take);
    const auto version =
        owner == owners.end() ? versions.end() : std::ranges::find(versions, owner->second, &Version::id);
    return version == versions.end() ? 0 : std::size_t(version - versions.begin());
}

void Score::claimTakes()
{
    for (int id = 0; Version & each : owners.empty() ? std::span(versions) : std::span<Version>())
        each.id = id++;
    for (const PracticeTake& take : takes)
        owners.try_emplace(take, versions.empty() ? 0 : versions[version].id);
}

std::vector<PracticeTake> Score::takesOfPresentVersion() const
{
    std::vector<PracticeTake> own = takes;
    std::erase_if(own, [this](const PracticeTake& take) {
        return owners.contains(take) && ownerOf(take, owners, versions) != version;
    });
    return own;
}

Version Score::presentVersion() const
{
    Version present{versions.empty() ? std::string() : versions[version].name,
                    fingering,
                    suggested,
                    {},
                    settings.handSize,
                    comments,
                    digits,
                    pupil};
    present.id = versions.empty() ? 0 : versions[version].id;
    for (std::size_t note = 0; note < piece.notes.size(); ++note) {
        present.hands.push_back(piece.notes[note].hand);
        if (piece.notes[note].isLeftOut())
            present.leftOut.push_back(note);
    }
    return present;
}

void Score::chooseVersion(std::size_t place)
{
    versions.at(version) = presentVersion();
    Version chosen = std::exchange(versions.at(place), {.name = versions.at(place).name, .id = versions.at(place).id});
    version = place;
    fingering = std::move(chosen.fingering);
    suggested = std::move(chosen.suggested);
    settings.handSize = chosen.handSize;
    comments = std::move(chosen.comments);
    digits = std::move(chosen.digits);
    pupil = std::move(chosen.pupil);
    for (std::size_t note = 0; note < piece.notes.size(); ++note) {
        piece.notes[note].hand = chosen.hands[note];
        piece.notes[note].marks.set(NoteMark::LeftOut, std::ranges::binary_search(chosen.leftOut, note));
    }
}

void Score::chooseVersionNamed(std::string_view name)
{
    std::string names;
    for (std::size_t place = 0; place < versions.size(); ++place) {
        if (versions[place].name == name)
            return chooseVersion(place);
        names += (place == 0 ? "; it has " : ", ") + quote(versions[place].name);
    }
    throw Error("it has no version called " + quote(name) + names);
}

Score withRepeatsPlayed(const Score& score)
{
    if (score.piece.order.empty())
        return score;
    const Unfolded unfolded(score.piece);
    Score played{{unfolded.piece, {}}};
    if (score.source && !score.source->elements.empty() && !score.piece.bars.empty())
        played.source = std::make_shared<const SourceDocument>(unfoldSource(score, unfolded));
    played.setWorking(gather(score.fingering, unfolded.written), gather(score.pins(), unfolded.written));
    for (const auto& [name, fingering, visible] : score.references)
        played.references.push_back({name, gather(fingering, unfolded.written), visible});
    for (std::uint32_t place = 0; Note & note : played.piece.notes)
        note.source = played.source ? place++ : Note::noSource;
    played.settings = score.settings;
    played.pupil = score.pupil;
    return played;
}

NoPianoError::NoPianoError(std::vector<Track> tracks)
    : Error("no track is clearly for piano, so one must be chosen from " + listTracks(tracks, false)),
      m_tracks(std::make_shared<const std::vector<Track>>(std::move(tracks)))
{
}

} // namespace pollex

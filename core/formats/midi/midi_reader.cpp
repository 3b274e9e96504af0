#include "core/formats/midi/midi.h"

#include "core/formats/midi/streams.h"
#include "core/music/tempo_map.h"
#include "core/support/limits.h"
#include "core/support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace pollex {
namespace {

/// A channel without a program sounds as a piano, so those count with the named pianos.
std::vector<std::size_t> findPiano(std::span<const MidiStream> streams)
{
    std::vector<std::size_t> pianos;
    std::vector<std::size_t> keyboards;
    for (std::size_t place = 0; place < streams.size(); ++place)
        if (streams[place].instrument != Instrument::Other)
            (streams[place].instrument == Instrument::Keyboard ? keyboards : pianos).push_back(place);
    return pianos.empty() ? keyboards : pianos;
}

/// The hand of each stream: by names, or else by height where they fall into two tracks or two channels.
std::optional<std::vector<Hand>> findHands(std::span<const MidiStream> streams, bool simultaneous)
{
    std::vector<Hand> hands;
    for (const MidiStream& stream : streams)
        if (const auto hand = handNamed(stream.name))
            hands.push_back(*hand);
    if (hands.size() == streams.size())
        return hands;

    for (const bool byTrack : {true, false}) {
        const auto groupOf = [&](const MidiStream& stream) {
            return byTrack ? stream.track : std::size_t(stream.channel);
        };
        std::map<std::size_t, std::pair<double, double>> keysAndNotes;
        for (const MidiStream& stream : streams) {
            auto& [keys, notes] = keysAndNotes[groupOf(stream)];
            for (const Note& note : stream.music.piece.notes) {
                keys += note.key();
                ++notes;
            }
        }
        if (keysAndNotes.size() != 2 || (byTrack && !simultaneous))
            continue;
        const auto height = [](const auto& group) { return group.second.first / group.second.second; };
        const std::size_t upper = std::ranges::max_element(keysAndNotes, {}, height)->first;
        hands.clear();
        for (const MidiStream& stream : streams)
            hands.push_back(groupOf(stream) == upper ? Hand::Right : Hand::Left);
        return hands;
    }
    return std::nullopt;
}

/// Takes twelve names in a row on the line of fifths: the key's own, two flatter and three sharper, but no double
/// signs.
Pitch spellInKey(int key, int sharps)
{
    const int flattest = std::clamp(sharps - 3, std::min(-6, sharps - 1), 1); // Counted from C.
    const int fifths = flattest + (7 * key - flattest + 12) % 12;
    const int alteration = (fifths + 15) / 7 - 2;
    return Pitch::spelled("FCGDAEB"[(fifths + 15) % 7], alteration, (key - alteration + 12) / 12 - 2)
        .value_or(Pitch::fromKey(key));
}

std::vector<Bar> countBars(std::vector<MidiContents::Metre> metres, double ticksPerQuarter, double end,
                           const TempoMap& map)
{
    std::ranges::stable_sort(metres, {}, &MidiContents::Metre::tick);
    std::vector<Bar> bars;
    MidiContents::Metre metre;
    auto next = metres.begin();
    for (double quarters = 0; !metres.empty() && map.seconds(quarters) < end - 1e-3;) {
        while (next != metres.end() && double(next->tick) / ticksPerQuarter <= quarters + 1e-6)
            metre = *next++;
        if (bars.size() == limits::bars)
            throw Error(fmt::format("there are more bars than the limit of {}", limits::bars));
        bars.push_back({map.seconds(quarters), std::to_string(bars.size() + 1), metre.beats, metre.beatType});
        quarters += 4.0 * metre.beats / metre.beatType;
        if (next != metres.end())
            quarters = std::min(quarters, double(next->tick) / ticksPerQuarter);
    }
    return bars;
}

} // namespace

bool looksLikeMidi(std::string_view bytes)
{
    return bytes.starts_with("MThd") || (bytes.starts_with("RIFF") && bytes.substr(0, 12).ends_with("RMID"));
}

Score readMidi(std::string_view bytes, const ReadOptions& options)
{
    const MidiFile file(bytes);
    MidiContents contents(file, options.stop);
    Score score;
    for (const MidiStream& stream : contents.streams)
        score.tracks.push_back({stream.name, stream.music.piece.notes.size()});
    if (score.tracks.empty())
        throw Error("the MIDI file has no notes");
    const std::vector<std::size_t> places = options.tracks.empty() ? findPiano(contents.streams) : options.tracks;
    if (places.empty())
        throw NoPianoError(score.tracks);
    chooseTracks(score.tracks, places);
    std::vector<MidiStream> chosen;
    for (std::size_t place = 0; place < score.tracks.size(); ++place)
        if (score.tracks[place].chosen)
            chosen.push_back(std::move(contents.streams[place]));

    TempoMap map;
    std::ranges::stable_sort(contents.tempi, {}, &std::pair<std::int64_t, double>::first);
    for (const auto& [tick, tempo] : contents.tempi)
        map.change(double(tick) / file.ticksPerQuarter(), file.hasSmpteTime() ? 120 : tempo);
    const auto secondsAt = [&](double tick) { return map.seconds(tick / file.ticksPerQuarter()); };

    Piece& piece = score.piece;
    const auto hands = findHands(chosen, file.type() != 2);
    std::vector<std::pair<std::int64_t, bool>> pedal;
    std::size_t unreleased = 0;
    std::size_t restruck = 0;
    for (std::size_t place = 0; place < chosen.size(); ++place) {
        const MidiStream& stream = chosen[place];
        for (std::size_t n = 0; n < stream.music.piece.notes.size(); ++n) {
            Note& note = piece.notes.emplace_back(stream.music.piece.notes[n]);
            const Touch touch = score.fingering.emplace_back(stream.music.fingering[n]);
            if (const auto after = contents.signatures.upper_bound(note.onset);
                after != contents.signatures.begin() && !touch)
                note.pitch = spellInKey(note.key(), std::prev(after)->second);
            note.onset = secondsAt(note.onset);
            note.offset = secondsAt(note.offset);
            note.hand = touch ? touch.hand() : hands ? (*hands)[place] : Hand::Right;
        }
        const auto ofChannel = std::exchange(contents.pedal[static_cast<std::size_t>(stream.channel)], {});
        pedal.insert(pedal.end(), ofChannel.begin(), ofChannel.end());
        unreleased += stream.unreleased;
        restruck += stream.restruck;
    }
    const double end = piece.end();
    if (end > limits::seconds)
        throw Error(fmt::format("the piece lasts longer than the limit of {:.0f} s", limits::seconds));
    sortByOnset(score);
    if (!hands)
        splitRoughly(score);

    piece.title = contents.title;
    if (!file.hasSmpteTime()) {
        piece.tempi = map.tempi();
        std::erase_if(piece.tempi, [&](const Tempo& tempo) { return tempo.start > end; });
        piece.bars = countBars(contents.metres, file.ticksPerQuarter(), end, map);
    }
    std::ranges::stable_sort(pedal, {}, &std::pair<std::int64_t, bool>::first);
    for (bool isDown = false; const auto& [tick, down] : pedal) {
        const double time = std::min(secondsAt(double(tick)), limits::seconds);
        if (down && !isDown)
            piece.pedal.push_back({time, std::max(time, end)});
        else if (isDown && !down)
            piece.pedal.back().end = time;
        isDown = down;
    }

    if (options.tracks.empty() && chosen.size() < score.tracks.size())
        score.warnings.push_back("only the piano is read; left out are " + listTracks(score.tracks, false));
    if (file.type() == 2 && file.trackCount() > 1)
        score.warnings.emplace_back("the file holds separate sequences, which are read one after the other");
    if (unreleased > 0)
        score.warnings.push_back(
            fmt::format("a quarter note is assumed for {} without a release", counted(unreleased, "note")));
    if (restruck > 0)
        score.warnings.push_back(
            fmt::format("a key struck again before its release cuts {} short", counted(restruck, "note")));
    return score;
}

} // namespace pollex

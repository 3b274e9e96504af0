#include "core/formats/midi/finger_hints.h"
#include "core/formats/midi/midi.h"
#include "core/formats/midi/midi_bars.h"
#include "core/formats/midi/stream_hands.h"
#include "core/formats/midi/streams.h"
#include "core/music/spelling.h"
#include "core/music/tempo_map.h"
#include "core/rhythm/transcription.h"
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
    constexpr int drums = 9;
    if (streams.size() == 1 && streams.front().channel != drums)
        return {0};
    std::vector<std::size_t> pianos;
    std::vector<std::size_t> keyboards;
    for (std::size_t place = 0; place < streams.size(); ++place)
        if (streams[place].instrument != Instrument::Other)
            (streams[place].instrument == Instrument::Keyboard ? keyboards : pianos).push_back(place);
    return pianos.empty() ? keyboards : pianos;
}

class MidiReader {
public:
    MidiReader(std::string_view bytes, const ReadOptions& options, const SongHints& hints = {})
        : m_file(bytes), m_contents(m_file, options.stop)
    {
        score.warnings = applyHints(hints, m_file, m_contents);
        chooseStreams(options.tracks);
        readTempi();
        readNotes();
        readKeys();
        sortByOnset(score);
        spell();
        readBeat(options.stop);
        readPedal();
        doubtTracks(options.stop);
        tellOfFlaws();
        score.piece.title = m_contents.title;
    }

    Score score;

private:
    [[nodiscard]] double secondsAt(double tick) const { return m_map.seconds(tick / m_file.ticksPerQuarter()); }

    void chooseStreams(const std::vector<std::size_t>& wanted)
    {
        constexpr std::size_t mostLayers = 4;
        for (const MidiStream& stream : m_contents.streams)
            score.tracks.push_back({stream.name, stream.music.piece.notes.size()});
        if (score.tracks.empty())
            throw Error("the MIDI file has no notes");
        const std::vector<std::size_t> places = wanted.empty() ? findPiano(m_contents.streams) : wanted;
        if (places.empty())
            throw NoPianoError(score.tracks);
        chooseTracks(score.tracks, places);
        if (wanted.empty() && places.size() < score.tracks.size())
            score.warnings.push_back("only the piano is read; left out are " + listTracks(score.tracks, false));

        Warnings copies;
        for (std::size_t place = 0; place < score.tracks.size(); ++place) {
            MidiStream& stream = m_contents.streams[place];
            const auto isOriginal = [&](const MidiStream& other) {
                return doubles(stream, other, m_file.ticksPerQuarter());
            };
            if (score.tracks[place].chosen &&
                std::ranges::any_of(std::span(m_chosen).last(std::min(mostLayers, m_chosen.size())), isOriginal))
                copies.add("a channel that only doubles another is left out", stream.name);
            else if (score.tracks[place].chosen)
                m_chosen.push_back(std::move(stream));
        }
        std::ranges::copy(copies.lines(), std::back_inserter(score.warnings));
    }

    void readTempi()
    {
        std::ranges::stable_sort(m_contents.tempi, {}, &std::pair<std::int64_t, double>::first);
        for (const auto& [tick, tempo] : m_contents.tempi)
            m_map.change(double(tick) / m_file.ticksPerQuarter(), m_file.hasSmpteTime() ? 120 : tempo);
        if (m_contents.tempi.empty() && !m_file.hasSmpteTime())
            score.assumptions.emplace_back("the file gives no tempo, so 120 quarter notes a minute are assumed");
    }

    /// Until `spell`, a note's source says whether the file has spelled it.
    void readNotes()
    {
        const auto hands = handsOfStreams(m_chosen, m_file.type() != 2);
        score.namesHands = std::ranges::all_of(hands, [](std::optional<Hand> hand) { return hand.has_value(); });
        if (score.namesHands && !namesAllTracks())
            score.assumptions.emplace_back(
                "the tracks are not named for hands, so the higher one is taken for the right hand");
        for (std::size_t place = 0; place < m_chosen.size(); ++place) {
            const MidiStream& stream = m_chosen[place];
            for (std::size_t n = 0; n < stream.music.piece.notes.size(); ++n) {
                Note& note = score.piece.notes.emplace_back(stream.music.piece.notes[n]);
                const Touch touch = score.fingering.emplace_back(stream.music.fingering[n]);
                note.onset = secondsAt(note.onset);
                note.offset = secondsAt(note.offset);
                note.hand = touch ? touch.hand() : hands[place].value_or(note.key() >= 60 ? Hand::Right : Hand::Left);
                note.handFixed = !score.namesHands && stream.hand;
                note.source = stream.spelled[n] ? 0 : Note::noSource;
            }
        }
        m_end = score.piece.end();
        if (m_end > limits::seconds)
            throw Error(fmt::format("the piece lasts longer than the limit of {:.0f} s", limits::seconds));
    }

    void readKeys()
    {
        for (const auto& [tick, sharps] : m_contents.signatures)
            if (secondsAt(tick) <= m_end)
                score.piece.keys.push_back({secondsAt(tick), sharps, m_contents.minorTicks.contains(tick)});
    }

    void spell()
    {
        Piece& piece = score.piece;
        const bool wrongKey = !piece.keys.empty() && contradictsKeys(piece.notes, piece.keys);
        const bool byContext = piece.keys.empty() || wrongKey;
        const bool whollySpelled = std::ranges::count(piece.notes, Note::noSource, &Note::source) == 0;
        std::vector<Note> guessed = piece.notes;
        if (byContext && !whollySpelled)
            spellByContext(guessed);
        for (std::size_t n = 0; n < guessed.size(); ++n) {
            Note& note = piece.notes[n];
            if (std::exchange(note.source, Note::noSource) == Note::noSource)
                note.pitch =
                    byContext ? guessed[n].pitch : spellInKey(guessed, n, keyAt(piece.keys, note.onset).sharps);
        }
        if (!byContext)
            return;
        piece.keys = estimateKeys(piece.notes);
        score.assumptions.push_back(
            fmt::format("{}, so the key is estimated as {}",
                        wrongKey ? "the key signature does not fit the notes" : "the file gives no key",
                        nameOf(piece.keys.front())));
    }

    void readBeat(const std::stop_token& stop)
    {
        Piece& piece = score.piece;
        if (!m_file.hasSmpteTime()) {
            piece.tempi = m_map.tempi();
            std::erase_if(piece.tempi, [&](const Tempo& tempo) { return tempo.start > m_end; });
            // A last note that is let go a little late starts no bar.
            const double end = std::max(piece.notes.back().onset + 0.002, m_map.seconds(m_map.quarters(m_end) - 0.5));
            piece.bars =
                countBars(m_contents.metres, m_file.ticksPerQuarter(), {piece.notes.front().onset, end}, m_map);
        }
        const bool statesBars = !piece.bars.empty();
        const FoundBeat beat = transcribe(piece, stop);
        if (beat == FoundBeat::Free)
            score.assumptions.emplace_back(
                "the playing keeps to no steady beat and metre, so places are given in seconds and not in bars");
        else if (beat != FoundBeat::Stated)
            score.warnings.push_back(
                "the rhythm is worked out from the playing, so check the bar lines: it is taken to be " +
                describeRhythm(piece));
        else if (!statesBars && piece.bars.size() > 2)
            score.warnings.push_back("the file gives no metre, so check the bar lines: it is taken to be " +
                                     describeRhythm(piece));
        else if (statesBars && piece.notes.front().beat() < 0.05 && hasFullBarsOnly(piece))
            doubtFirstBar();
    }

    void doubtFirstBar()
    {
        const PickupDoubt doubt = mendUnmarkedPickup(score.piece);
        if (doubt == PickupDoubt::Mended)
            score.warnings.push_back("the music starts before its first bar line, and is taken to be " +
                                     describeRhythm(score.piece));
        else if (doubt == PickupDoubt::Suspected)
            score.warnings.emplace_back("the music seems to start with a pickup that the file does not mark; the "
                                        "Rhythm panel or --pickup moves the bar lines");
    }

    void doubtTracks(const std::stop_token& stop)
    {
        if (!score.namesHands || namesAllTracks())
            return;
        if (const std::size_t moved = mendHands(score, stop); moved > 0)
            score.assumptions.push_back(fmt::format(
                "the tracks cannot be played as two hands, so the other hand takes {}", counted(moved, "note")));
    }

    [[nodiscard]] bool namesAllTracks() const
    {
        return std::ranges::all_of(m_chosen, [](const MidiStream& stream) { return stream.hand.has_value(); });
    }

    void readPedal()
    {
        std::vector<std::pair<std::int64_t, bool>> changes;
        for (const MidiStream& stream : m_chosen)
            std::ranges::copy(std::exchange(m_contents.pedal[static_cast<std::size_t>(stream.channel)], {}),
                              std::back_inserter(changes));
        std::ranges::stable_sort(changes, {}, &std::pair<std::int64_t, bool>::first);
        for (bool isDown = false; const auto& [tick, down] : changes) {
            const double time = std::min(secondsAt(double(tick)), limits::seconds);
            if (down && !isDown)
                score.piece.pedal.push_back({time, std::max(time, m_end)});
            else if (isDown && !down)
                score.piece.pedal.back().end = time;
            isDown = down;
        }
    }

    void tellOfFlaws()
    {
        std::size_t unreleased = 0;
        std::size_t restruck = 0;
        for (const MidiStream& stream : m_chosen) {
            unreleased += stream.unreleased;
            restruck += stream.restruck;
        }
        std::vector<std::string>& warnings = score.warnings;
        if (m_file.type() == 2 && m_file.trackCount() > 1)
            warnings.emplace_back("the file holds separate sequences, which are read one after the other");
        if (m_file.hasUncountedTracks())
            warnings.emplace_back("the file has more tracks than its header counts, and those are left out");
        if (unreleased > 0)
            warnings.push_back(
                fmt::format("a quarter note is assumed for {} without a release", counted(unreleased, "note")));
        if (restruck > 0)
            warnings.push_back(
                fmt::format("a key struck again before its release cuts {} short", counted(restruck, "note")));
        if (std::ranges::any_of(m_chosen, &MidiStream::bendsPitch))
            warnings.emplace_back("pitch bends are ignored");
    }

    MidiFile m_file;
    MidiContents m_contents;
    std::vector<MidiStream> m_chosen;
    TempoMap m_map;
    double m_end = 0;
};

} // namespace

bool looksLikeMidi(std::string_view bytes)
{
    return bytes.starts_with("MThd") || (bytes.starts_with("RIFF") && bytes.substr(0, 12).ends_with("RMID"));
}

Score readMidi(std::string_view bytes, const ReadOptions& options)
{
    return MidiReader(bytes, options).score;
}

Score readMidiWithHints(std::string_view bytes, const SongHints& hints, const ReadOptions& options)
{
    return MidiReader(bytes, options, hints).score;
}

} // namespace pollex

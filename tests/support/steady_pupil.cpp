#include "tests/support/steady_pupil.h"

#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/hands/hand_separator.h"
#include "core/music/tempo_map.h"
#include "core/support/files.h"
#include "tests/support/data.h"

#include <algorithm>
#include <map>
#include <numbers>
#include <set>
#include <sstream>
#include <utility>

namespace pollex::test {
namespace {

double normal(Random& random)
{
    const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
    return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

/// The notes that are struck, with their places in quarter notes for times.
std::vector<PlayedNote> placesOf(const Piece& piece, bool withGraces)
{
    const TempoMap map(piece.tempi);
    std::vector<PlayedNote> notes;
    for (const Note& note : piece.notes) {
        if (note.marks.has(NoteMark::Hidden) || (note.marks.has(NoteMark::Grace) && !withGraces))
            continue;
        const double place = std::round(map.quarters(note.beat()) * 120) / 120;
        const std::size_t index = barAt(piece.bars, note.beat() + 0.005);
        const Bar& bar = piece.bars[index];
        const bool isPickup =
            index == 0 && piece.bars.size() > 1 &&
            map.quarters(piece.bars[1].start) - map.quarters(bar.start) < 4.0 * bar.beats / bar.beatType - 0.01;
        notes.push_back({place, map.quarters(note.offset), note.key(), 64, place,
                         !isPickup && std::abs(place - map.quarters(bar.start)) < 0.02});
    }
    std::ranges::stable_sort(notes, {},
                             [](const PlayedNote& note) { return std::tuple(note.onset, note.key, -note.offset); });
    notes.erase(
        std::ranges::unique(notes, {}, [](const PlayedNote& note) { return std::pair(note.onset, note.key); }).begin(),
        notes.end());
    return notes;
}

/// For each played note the written one, or null. Keys that are as often in both show where the others are to be found.
std::vector<const PlayedNote*> matchNotes(std::span<const PlayedNote> played, std::span<const PlayedNote> written)
{
    std::map<int, std::vector<std::size_t>> playedOf;
    std::map<int, std::vector<const PlayedNote*>> writtenOf;
    for (std::size_t n = 0; n < played.size(); ++n)
        playedOf[played[n].key].push_back(n);
    for (const PlayedNote& note : written)
        writtenOf[note.key].push_back(&note);
    std::vector<const PlayedNote*> matches(played.size());
    std::map<double, double> known;
    for (const auto& [key, notes] : playedOf)
        for (std::size_t n = 0; n < notes.size() && notes.size() == writtenOf[key].size(); ++n)
            known[played[notes[n]].onset] = (matches[notes[n]] = writtenOf[key][n])->quarters;
    for (std::size_t n = 0; n < played.size() && known.size() > 1; ++n) {
        if (matches[n] != nullptr || writtenOf[played[n].key].empty())
            continue;
        auto after = known.upper_bound(played[n].onset);
        after = after == known.end() ? std::prev(after) : after == known.begin() ? std::next(after) : after;
        const auto before = std::prev(after);
        const double guess = std::lerp(before->second, after->second,
                                       (played[n].onset - before->first) / (after->first - before->first));
        matches[n] = std::ranges::min(writtenOf[played[n].key], {},
                                      [&](const PlayedNote* note) { return std::abs(note->quarters - guess); });
    }
    return matches;
}

/// The times at which the performance enters a bar, by its alignment with the score.
std::vector<double> downbeatsOf(const std::filesystem::path& alignment)
{
    std::istringstream rows(readFile(alignment));
    rows.ignore(100, '\n');
    std::vector<double> times;
    int before = 0;
    double onset = 0;
    for (int key = 0, bar = 0; rows >> onset >> key >> bar;)
        if (bar != 0 && bar != before && bar != before - 1 && std::exchange(before, bar) != 0)
            times.push_back(onset);
    return times;
}

} // namespace

std::string recordedMidi(std::span<const PlayedNote> notes)
{
    std::multimap<std::pair<long, bool>, std::string> events{{{0, false}, "\xFF\x51\x03\x07\xA1\x20"}};
    for (const PlayedNote& note : notes) {
        const long start = std::lround(note.onset * 960);
        events.insert({{start, true}, {'\x90', char(note.key), char(note.velocity)}});
        events.insert({{std::max(std::lround(note.offset * 960), start + 1), false}, {'\x80', char(note.key), 0}});
    }
    std::string track;
    for (long now = 0; const auto& [time, message] : events) {
        const auto wait = static_cast<unsigned long>(time.first - std::exchange(now, time.first));
        track += {char(0x80U | wait >> 14U), char(0x80U | wait >> 7U), char(wait & 0x7FU)};
        track += message;
    }
    track += {0, '\xFF', '\x2F', 0};
    std::string bytes("MThd\0\0\0\6\0\0\0\1\1\xE0MTrk", 18);
    for (const unsigned shift : {24U, 16U, 8U, 0U})
        bytes += char(track.size() >> shift);
    return bytes + track;
}

std::vector<PlayedNote> playSteadily(const Piece& piece, double tempo, double scatter, Random& random)
{
    const double period = random.uniform(16, 48);
    const double turn = random.uniform(0, 2 * std::numbers::pi);
    const double start = random.uniform(0.3, 2);
    const auto secondsAt = [&](double quarters) {
        const double rate = 2 * std::numbers::pi / period;
        return start + 60 / tempo * (quarters + 0.05 / rate * (std::sin(rate * quarters + turn) - std::sin(turn)));
    };
    std::vector<PlayedNote> notes = placesOf(piece, false);
    std::map<int, PlayedNote*> lastOfKey;
    for (PlayedNote& note : notes) {
        const double length = secondsAt(note.offset) - secondsAt(note.onset);
        note.onset = secondsAt(note.onset) + scatter * normal(random);
        note.offset = note.onset + length * random.uniform(0.8, 1);
        note.velocity = int(64 + 5 * normal(random)) + (note.onDownbeat ? 6 : 0);
        if (PlayedNote* before = std::exchange(lastOfKey[note.key], &note))
            before->offset = std::min(before->offset, note.onset - 0.005);
    }
    return notes;
}

WritingMarks markWriting(std::span<const PlayedNote> played, const Piece& written)
{
    if (written.notes.empty())
        return {};
    const std::vector<PlayedNote> page = placesOf(written, true);
    const std::vector<const PlayedNote*> matches = matchNotes(played, page);
    std::map<long, double> stepsByUnit{{0, 0}};
    double chords = 0;
    double rightBars = 0;
    double trueBars = 0;
    for (std::size_t before = 0, first = 0, last = 0; first < played.size();
         before = std::exchange(first, last), ++chords) {
        bool whole = true;
        bool startsBar = false;
        for (; last < played.size() && played[last].quarters == played[first].quarters; ++last) {
            whole = whole && matches[last] != nullptr && matches[last]->quarters == matches[first]->quarters;
            startsBar = startsBar || (matches[last] != nullptr && matches[last]->onDownbeat);
        }
        trueBars += double(played[first].onDownbeat);
        rightBars += double(played[first].onDownbeat && startsBar);
        if (whole && first > 0 && matches[before] != nullptr && matches[first]->quarters > matches[before]->quarters)
            ++stepsByUnit[std::lround(24 * (matches[first]->quarters - matches[before]->quarters) /
                                      (played[first].quarters - played[before].quarters))];
    }
    std::set<double> writtenBars;
    for (const PlayedNote& note : page)
        if (note.onDownbeat)
            writtenBars.insert(note.quarters);
    return {std::ranges::max_element(stepsByUnit, {}, [](const auto& unit) { return unit.second; })->second /
                (chords - 1),
            2 * rightBars / (trueBars + double(writtenBars.size()))};
}

Piece writtenByPollex(const std::string& midi)
{
    Score score = readScore(midi);
    if (score.piece.bars.empty())
        return {};
    if (!score.namesHands)
        HandSeparator::bundled().separate(score.piece.notes, score.fingering);
    return readScore(writeMusicXml(score)).piece;
}

std::vector<PupilPiece> pupilPieces(std::size_t quarter, double scatter)
{
    constexpr std::size_t bars = 24;
    constexpr double quickestStep = 0.11;
    std::vector<std::filesystem::path> files = dataFiles("musicxml-wild");
    std::erase_if(files, [](const std::filesystem::path& file) { return file.extension() != ".mxl"; });
    std::vector<PupilPiece> pieces;
    for (std::size_t n = quarter; n < files.size(); n += 4) {
        Score score;
        try {
            score = loadScore(files[n]);
        } catch (const NoPianoError&) {
            continue;
        }
        Piece& piece = score.piece;
        std::erase_if(piece.notes, [&](const Note& note) { return barAt(piece.bars, note.beat() + 0.005) >= bars; });
        piece.bars.resize(std::min(piece.bars.size(), bars));
        const auto hasFirstMetre = [&](const Bar& bar) {
            return bar.beats == piece.bars[0].beats && bar.beatType == piece.bars[0].beatType;
        };
        if (!std::ranges::all_of(score.tracks, &Track::chosen) || piece.bars.size() < 8 ||
            !std::ranges::all_of(piece.bars, hasFirstMetre))
            continue;
        std::vector<double> steps;
        for (double before = 0; const PlayedNote& note : placesOf(piece, false))
            if (const double step = note.quarters - std::exchange(before, note.quarters); step > 0)
                steps.push_back(step);
        std::ranges::sort(steps);
        const double fastest = std::min(60 * steps.at(steps.size() / 20) / quickestStep, 133.0);
        if (Random random(n); fastest >= 55)
            pieces.push_back(
                {files[n].stem().string(), playSteadily(piece, random.uniform(55, fastest), scatter, random)});
    }
    return pieces;
}

double BarLineMarks::inAnyLength() const
{
    return std::max({f1(), std::min(precision, 2 * recall), std::min(recall, 2 * precision)});
}

std::vector<BarLineMarks> markConcerts()
{
    constexpr double near = 0.08;
    std::vector<BarLineMarks> marks;
    for (std::filesystem::path file : dataFiles("playing")) {
        const Piece piece = file.extension() == ".mid" ? loadScore(file).piece : Piece();
        if (piece.bars.empty())
            continue;
        std::vector<double> found;
        for (std::size_t before = 0; const Note& note : piece.notes)
            if (const std::size_t bar = barAt(piece.bars, note.beat()); bar > before) {
                found.push_back(note.onset);
                before = bar;
            }
        const std::vector<double> truth = downbeatsOf(file.replace_extension(".tsv"));
        const auto right = std::ranges::count_if(found, [&](double time) {
            return std::ranges::any_of(truth, [&](double other) { return std::abs(other - time) < near; });
        });
        marks.push_back({double(right) / double(found.size()), double(right) / double(truth.size())});
    }
    return marks;
}

} // namespace pollex::test

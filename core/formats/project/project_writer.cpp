#include "core/formats/project.h"
#include "core/formats/project/take_alignment.h"
#include "core/support/base64.h"

#include <fmt/format.h>
#include <functional>
#include <nlohmann/json.hpp>

namespace pollex {
namespace {

using Json = nlohmann::json;

template <typename Values, typename Convert>
Json listOf(const Values& values, Convert convert)
{
    Json list = Json::array();
    for (const auto& value : values)
        list.push_back(convert(value));
    return list;
}

Json rowOf(const TimeSpan& span)
{
    return Json{span.start, span.end};
}

Json entryOf(const Comment& comment)
{
    Json entry{{"start", comment.span.start}, {"end", comment.span.end}, {"text", comment.text}};
    if (comment.key)
        entry["key"] = *comment.key;
    return entry;
}

void addDigits(Json& json, std::span<const DigitChoice> digits)
{
    for (std::size_t n = 0; n < digits.size(); ++n)
        if (const auto [print, flipped] = digits[n]; digits[n] != DigitChoice())
            json["digits"].push_back(
                Json{n, std::array{"", "always", "never"}[static_cast<std::size_t>(print)], flipped});
}

Json versionEntry(const Version& version)
{
    std::string hands;
    std::string pinned;
    for (std::size_t note = 0; note < version.hands.size(); ++note) {
        hands += version.hands[note] == Hand::Right ? 'R' : 'L';
        pinned += version.fingering[note] && (version.suggested.empty() || !version.suggested[note]) ? '1' : '0';
    }
    Json entry{{"name", version.name},
               {"fingers", listOf(version.fingering, std::mem_fn(&Touch::toPig))},
               {"hands", hands},
               {"pinned", pinned},
               {"handSize", version.handSize.semitones()},
               {"comments", listOf(version.comments, entryOf)},
               {"pupil", version.pupil},
               {"leftOut", version.leftOut}};
    addDigits(entry, version.digits);
    return entry;
}

Json alignedRow(const TakeAlignment::Chord& chord)
{
    const auto [slip, right, wrong, missed, hesitated, stuttered, brokeOff, fleeting, pace] = chord.outcome;
    const std::string letters =
        fmt::format("{}{}{}{}", hesitated ? "h" : "", stuttered ? "s" : "", brokeOff ? "b" : "", fleeting ? "f" : "");
    return Json{chord.onset, chord.key, letters, right, wrong, missed, slip, std::lround(100 * pace)};
}

Json takeEntry(const PracticeTake& take, const Score& score)
{
    const auto row = [](const Note& note) { return Json{note.onset, note.offset, note.key(), int{note.velocity}}; };
    Json entry{{"name", take->title}, {"notes", listOf(take->notes, row)}, {"pedal", listOf(take->pedal, rowOf)}};
    if (score.versions.size() > 1 && score.owners.contains(take))
        entry["version"] = ownerOf(take, score.owners, score.versions);
    if (const auto alignment = score.alignments.find(take); alignment != score.alignments.end()) {
        entry["method"] = TakeAlignment::method;
        entry["aligned"] = listOf(alignment->second->chords, alignedRow);
    }
    return entry;
}

} // namespace

std::string writeProject(const Score& score)
{
    const Piece& piece = score.piece;
    Json json{
        {"title", piece.title},
        {"composer", piece.composer},
        {"pupil", score.pupil},
        {"keys",
         listOf(piece.keys,
                [](const KeySignature& key) { return Json{key.start, key.sharps, key.minor ? "minor" : "major"}; })},
        {"order", listOf(piece.order, rowOf)},
        {"settings",
         {{"model", score.settings.model},
          {"compared", score.settings.compared},
          {"handSize", score.settings.handSize.semitones()},
          {"window", score.settings.window}}},
        {"comments", listOf(score.comments, entryOf)},
        {"bars",
         listOf(piece.bars, [](const Bar& bar) { return Json{bar.start, bar.number, bar.beats, bar.beatType}; })},
        {"tempi", listOf(piece.tempi, [](const Tempo& tempo) { return Json{tempo.start, tempo.quartersPerMinute}; })},
        {"pedal", listOf(piece.pedal, rowOf)},
        {"references", listOf(score.references,
                              [](const Reference& reference) {
                                  return Json{{"name", reference.name},
                                              {"visible", reference.visible},
                                              {"fingers", listOf(reference.fingering, std::mem_fn(&Touch::toPig))}};
                              })},
        {"pig",
         {{"ids", score.pigLayout.ids},
          {"comments",
           listOf(score.pigLayout.comments,
                  [](const PigLayout::Comment& comment) { return Json{comment.beforeRow, comment.text}; })}}},
    };
    addDigits(json, score.digits);
    for (std::size_t place = 0; place < score.versions.size(); ++place)
        json["versions"].push_back(place == score.version ? Json{{"name", score.versions[place].name}}
                                                          : versionEntry(score.versions[place]));
    for (const PracticeTake& take : score.takes)
        json["takes"].push_back(takeEntry(take, score));
    if (piece.shortestNote != Piece().shortestNote)
        json["shortestNote"] = piece.shortestNote;
    if (score.source)
        json["musicxml"] = {{"parts", score.source->tracks},
                            {"elements", score.source->elements},
                            {"base64", toBase64(score.source->bytes)}};

    // The notes go straight to text, one to a line: that is quick, and a version-control system can compare them.
    std::string text = fmt::format("{{\"format\":\"{}\",\"version\":{},\n", projectFormat, projectVersion);
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace).substr(1);
    text.back() = ',';
    text += "\n\"notes\":[";
    const std::vector<Pin> pins = score.pins();
    for (std::size_t n = 0; n < piece.notes.size(); ++n) {
        const Note& note = piece.notes[n];
        text += fmt::format("{}\n[{},{},\"{}\",\"{}{}\",{},{},{},\"{}\",{}", n > 0 ? "," : "", note.onset, note.offset,
                            note.pitch.name(), note.hand == Hand::Right ? "R" : "L", note.handFixed ? "!" : "",
                            int{note.velocity}, int{note.releaseVelocity}, static_cast<std::int32_t>(note.source),
                            score.fingering[n].toPig(), bool(pins[n]));
        text += note.marks.empty() && note.earlyMilliseconds == 0
                    ? "]"
                    : fmt::format(",\"{}\",{}]", note.marks.names(), note.earlyMilliseconds);
    }
    return text + "\n]}\n";
}

} // namespace pollex

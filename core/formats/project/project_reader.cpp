#include "core/formats/project.h"

#include "core/formats/musicxml/legacy/first_numbering.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/formats/project/json_field.h"
#include "core/formats/project/take_alignment.h"
#include "core/music/playing_order.h"
#include "core/music/tempo_map.h"
#include "core/support/base64.h"
#include "core/support/limits.h"
#include "core/support/text.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace pollex {
namespace {

/// Parsed JSON takes many times the memory of its text, so a list with too many rows is found before it is parsed.
void requireShortLists(std::string_view text)
{
    constexpr int depthOfRows = 3;
    std::size_t rows = 0;
    int depth = 0;
    bool inString = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (inString || text[at] == '"') {
            inString ^= text[at] == '"';
            at += text[at] == '\\' ? 1 : 0;
        } else if (text[at] == ']' || text[at] == '}') {
            rows = --depth == 1 ? 0 : rows;
        } else if ((text[at] == '[' || text[at] == '{') && ++depth >= depthOfRows && ++rows > limits::notes) {
            throw Error(fmt::format("there are more notes than the limit of {}", limits::notes));
        }
    }
}

double timeOf(const JsonField& field)
{
    return field.number(0, limits::seconds + 60);
}

TimeSpan spanOf(const JsonField& start, const JsonField& end)
{
    end.require(timeOf(start) <= timeOf(end), "ends before it starts");
    return {timeOf(start), timeOf(end)};
}

TimeSpan spanInRow(const JsonField& row)
{
    return spanOf(row[0], row[1]);
}

Touch touchIn(const JsonField& field)
{
    const auto touch = Touch::parse(field.text());
    field.require(touch.has_value(), "has a finger that is not one of 1 to 5");
    return *touch;
}

std::int8_t velocityOf(const JsonField& field)
{
    return field.number<std::int8_t>(-1, 127);
}

/// What `read` makes of the rows of a list that must be in order of `time`.
template <typename Read, typename Time>
auto inOrderOfTime(const JsonField& list, Time time, Read read)
{
    auto values = list.each(read);
    list.require(std::ranges::is_sorted(values, {}, time), "is not in order of time");
    return values;
}

/// Its finger goes into the score.
Note readNote(const JsonField& row, Score& score)
{
    const auto [onset, offset] = spanInRow(row);
    const auto pitch = Pitch::parse(row[2].text());
    const std::string& hand = row[3].text();
    row[2].require(pitch.has_value(), "is not a pitch");
    row[3].require(hand == "R" || hand == "L" || hand == "R!" || hand == "L!", "has a hand that is neither R nor L");
    const double source = row[6].number(-1, 2.0 * limits::notes);
    Note note{onset,
              offset,
              *pitch,
              hand[0] == 'R' ? Hand::Right : Hand::Left,
              hand.size() > 1,
              velocityOf(row[4]),
              velocityOf(row[5]),
              source < 0 ? Note::noSource : static_cast<std::uint32_t>(source)};
    if (row.size() > 9) {
        const auto marks = NoteMarks::parse(row[9].text());
        row[9].require(marks.has_value(), "has an unknown mark");
        note.marks = *marks;
        note.earlyMilliseconds = row[10].number<std::int16_t>(-2000, 2000);
    }
    const Touch touch = score.fingering.emplace_back(touchIn(row[7]));
    row[7].require(!touch || note.isPlayedBy(touch.hand()), "has a finger that is not of its note's hand");
    score.suggested.push_back(!row[8].flag() && touch);
    return note;
}

void readPiece(const JsonField& project, Score& score)
{
    Piece& piece = score.piece;
    piece.title = singleLine(project["title"].text());
    piece.notes =
        inOrderOfTime(project["notes"], &Note::onset, [&](const JsonField& row) { return readNote(row, score); });
    piece.bars = inOrderOfTime(project["bars"], &Bar::start, [](const JsonField& row) {
        return Bar{timeOf(row[0]), singleLine(row[1].text()), row[2].number<int>(1, 255), row[3].number<int>(1, 128)};
    });
    piece.tempi = inOrderOfTime(project["tempi"], &Tempo::start,
                                [](const JsonField& row) { return Tempo{timeOf(row[0]), row[1].number(1, 6e7)}; });
    if (project.has("shortestNote"))
        piece.shortestNote = project["shortestNote"].number<int>(4, 32);
    piece.pedal = inOrderOfTime(project["pedal"], &TimeSpan::start, spanInRow);
}

void readForm(const JsonField& project, Piece& piece)
{
    piece.composer = singleLine(project["composer"].text());
    piece.keys = inOrderOfTime(project["keys"], &KeySignature::start, [](const JsonField& row) {
        return KeySignature{timeOf(row[0]), row[1].number<int>(-7, 7), row[2].text() == "minor"};
    });
    piece.order = project["order"].each(spanInRow);
    project["order"].require(orderIsWithinLimits(piece), "makes the order of playing too long");
}

/// Version 1 kept none of this, but its MusicXML has it.
void takeFormFromSource(Score& score)
{
    try {
        const Piece read = readMusicXml(score.source->bytes, {score.source->tracks}).piece;
        score.piece.composer = read.composer;
        Piece& piece = score.piece;
        if (!std::ranges::equal(read.bars, piece.bars, {}, &Bar::number, &Bar::number))
            return;
        // The tempo may have been read otherwise then.
        const auto ownTime = [&, now = TempoMap(read.tempi), then = TempoMap(piece.tempi)](double time) {
            const std::size_t bar = barAt(read.bars, time);
            const double within = now.quarters(time) - now.quarters(read.bars[bar].start);
            return read.bars == piece.bars && read.tempi == piece.tempi ? time
                   : within == 0                                        ? piece.bars[bar].start
                                 : then.seconds(then.quarters(piece.bars[bar].start) + within);
        };
        for (KeySignature& key : piece.keys = read.keys)
            key.start = ownTime(key.start);
        for (TimeSpan& span : piece.order = read.order)
            span = {ownTime(span.start), ownTime(span.end)};
    } catch (const Error& error) {
        score.warnings.push_back(fmt::format("its MusicXML cannot be read: {}", error.what()));
    }
}

SourceDocument sourceIn(const JsonField& field, int version)
{
    const auto bytes = fromBase64(field["base64"].text());
    field["base64"].require(bytes.has_value(), "is not in Base64");
    SourceDocument source{*bytes,
                          field["parts"].each([](const JsonField& part) { return part.number<std::size_t>(0, 1e9); })};
    if (version >= 2) {
        source.elements = field["elements"].each(
            [](const JsonField& element) { return element.number<std::uint32_t>(0, Note::noSource); });
        return source;
    }
    try {
        source.elements = elementsInFirstNumbering(source);
    } catch (const Error&) {
        return source; // The notes and fingers still open, and an export says what is wrong with the document.
    }
    return source;
}

Fingering fingeringIn(const JsonField& list, std::size_t notes)
{
    list.require(list.size() == notes, "does not fit the notes");
    return list.each(touchIn);
}

std::size_t noteNamedBy(const JsonField& field, std::size_t notes)
{
    return field.number<std::size_t>(0, double(notes) - 1);
}

std::vector<DigitChoice> digitsIn(const JsonField& owner, std::size_t notes)
{
    using enum DigitChoice::Print;
    if (!owner.has("digits"))
        return {};
    std::vector<DigitChoice> digits(notes);
    const JsonField rows = owner["digits"];
    for (std::size_t place = 0; place < rows.size(); ++place) {
        const JsonField row = rows[place];
        const std::string& print = row[1].text();
        digits[noteNamedBy(row[0], notes)] = {print == "always"  ? Always
                                              : print == "never" ? Never
                                                                 : AsOthers,
                                              row[2].flag()};
    }
    return digits;
}

Comment commentIn(const JsonField& entry)
{
    return {spanOf(entry["start"], entry["end"]),
            entry.has("key") ? std::optional(entry["key"].number<int>(0, 127)) : std::nullopt, entry["text"].text()};
}

HandSize handSizeIn(const JsonField& owner)
{
    return HandSize(owner["handSize"].number<int>(0, 99));
}

std::string pupilIn(const JsonField& owner)
{
    return owner.has("pupil") ? owner["pupil"].text() : std::string();
}

Version versionIn(const JsonField& entry, std::size_t notes)
{
    Version version{.name = singleLine(entry["name"].text()),
                    .fingering = fingeringIn(entry["fingers"], notes),
                    .handSize = handSizeIn(entry),
                    .comments = entry["comments"].each(commentIn),
                    .digits = digitsIn(entry, notes),
                    .pupil = pupilIn(entry)};
    if (entry.has("leftOut"))
        version.leftOut = entry["leftOut"].each([&](const JsonField& note) { return noteNamedBy(note, notes); });
    std::ranges::sort(version.leftOut);
    const std::string& hands = entry["hands"].text();
    const std::string& pinned = entry["pinned"].text();
    entry["hands"].require(hands.size() == notes, "does not fit the notes");
    entry["pinned"].require(pinned.size() == notes, "does not fit the notes");
    for (std::size_t note = 0; note < notes; ++note) {
        const Touch& touch = version.fingering[note];
        version.hands.push_back(hands[note] == 'L' ? Hand::Left : Hand::Right);
        version.suggested.push_back(touch && pinned[note] != '1');
        entry.require(!touch ||
                          (touch.hand() == version.hands.back() && !std::ranges::binary_search(version.leftOut, note)),
                      "has a finger that is not of its note's hand");
    }
    return version;
}

void readVersions(const JsonField& list, Score& score)
{
    std::vector<std::size_t> present;
    for (std::size_t place = 0; place < list.size(); ++place) {
        const JsonField entry = list[place];
        if (!entry.has("fingers"))
            present.push_back(place);
        score.versions.push_back(entry.has("fingers") ? versionIn(entry, score.piece.notes.size())
                                                      : Version{singleLine(entry["name"].text())});
    }
    list.require(present.size() == 1, "does not say which version is the present one");
    score.version = present.front();
}

/// Version 2 had the pupils among the window's choices: the first version's under a key of its own, and the others'
/// under their versions' names. A program that was written for it still puts them there.
void takePupilsFromWindow(Score& score)
{
    const std::string key = "handout.pupil";
    std::map<std::string, std::string>& window = score.settings.window;
    for (std::size_t place = 0; place < std::max<std::size_t>(score.versions.size(), 1); ++place)
        if (auto entry = window.extract(place == 0 ? key : key + '.' + score.versions[place].name))
            (place == score.version ? score.pupil : score.versions[place].pupil) = std::move(entry.mapped());
    std::erase_if(window, [&](const auto& ofNoVersion) { return ofNoVersion.first.starts_with(key); });
}

TakeAlignment alignmentIn(const JsonField& list)
{
    return {list.each([](const JsonField& row) {
        const auto has = [&letters = row[2].text()](char letter) { return letters.find(letter) != std::string::npos; };
        const auto count = [&](std::size_t place) { return row[place].number<std::uint8_t>(0, 255); };
        return TakeAlignment::Chord{timeOf(row[0]),
                                    row[1].number<int>(0, 127),
                                    {row[6].number<std::int8_t>(-127, 127), count(3), count(4), count(5), has('h'),
                                     has('s'), has('b'), has('f'), row[7].number<float>(0, 1e4) / 100}};
    })};
}

/// Its alignment and its owner go into the score.
PracticeTake readTake(const JsonField& entry, Score& score)
{
    const auto noteIn = [](const JsonField& row) {
        const auto [onset, offset] = spanInRow(row);
        return Note{.onset = onset,
                    .offset = offset,
                    .pitch = Pitch::fromKey(row[2].number<int>(0, 127)),
                    .velocity = velocityOf(row[3])};
    };
    auto take =
        std::make_shared<const Piece>(Piece{.title = singleLine(entry["name"].text()),
                                            .notes = inOrderOfTime(entry["notes"], &Note::onset, noteIn),
                                            .pedal = inOrderOfTime(entry["pedal"], &TimeSpan::start, spanInRow)});
    const auto last = double(std::max<std::size_t>(score.versions.size(), 1) - 1);
    score.owners[take] = entry.has("version") ? entry["version"].number<int>(0, last) : int(score.version);
    if (entry.has("method") && entry["method"].number(0, 1e9) == TakeAlignment::method)
        score.alignments[take] = std::make_shared<const TakeAlignment>(alignmentIn(entry["aligned"]));
    return take;
}

ProjectSettings settingsIn(const JsonField& field)
{
    ProjectSettings settings{field["model"].text(), field["compared"].text(), handSizeIn(field)};
    for (const JsonField window = field["window"]; const std::string& key : window.keys())
        settings.window[key] = window[key].text();
    return settings;
}

PigLayout pigLayoutIn(const JsonField& field)
{
    PigLayout layout{field["ids"].each([](const JsonField& id) { return id.number<std::int64_t>(-1e15, 1e15); }),
                     field["comments"].each([](const JsonField& row) {
                         return PigLayout::Comment{row[0].number<std::size_t>(0, 1e9), row[1].text()};
                     })};
    field["comments"].require(std::ranges::is_sorted(layout.comments, {}, &PigLayout::Comment::beforeRow),
                              "is not in order");
    return layout;
}

Score scoreIn(const JsonField& project, int version)
{
    Score score{.isProject = true};
    readPiece(project, score);
    const std::size_t notes = score.piece.notes.size();
    score.references = project["references"].each([&](const JsonField& entry) {
        return Reference{entry["name"].text(), fingeringIn(entry["fingers"], notes), entry["visible"].flag()};
    });
    score.digits = digitsIn(project, notes);
    score.comments = project["comments"].each(commentIn);
    score.pupil = pupilIn(project);
    if (project.has("versions"))
        readVersions(project["versions"], score);
    if (project.has("takes")) {
        score.claimTakes();
        score.takes = project["takes"].each([&](const JsonField& entry) { return readTake(entry, score); });
    }
    score.settings = settingsIn(project["settings"]);
    score.pigLayout = pigLayoutIn(project["pig"]);
    if (project.has("musicxml"))
        score.source = std::make_shared<const SourceDocument>(sourceIn(project["musicxml"], version));

    if (version >= 2)
        readForm(project, score.piece);
    else if (score.source)
        takeFormFromSource(score);
    takePupilsFromWindow(score);
    return score;
}

} // namespace

bool looksLikeProject(std::string_view bytes)
{
    return openingOf(bytes).starts_with('{');
}

Score readProject(std::string_view bytes)
{
    try {
        const std::string text = decodeText(bytes);
        requireShortLists(text);
        const auto json = nlohmann::json::parse(text);
        if (!json.is_object() || !json.contains("format") || json["format"] != projectFormat)
            throw Error("this is JSON, but not a Pollex project");
        const JsonField project(json);
        const double version = project["version"].number(0, 1e300);
        if (version > projectVersion)
            throw Error(
                fmt::format("the project has format version {} and needs a newer Pollex; this one reads up to {}",
                            version, projectVersion));
        return scoreIn(project, static_cast<int>(version));
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what();
        throw Error("the project is damaged or cut short: " + singleLine(message.substr(message.find("] ") + 2, 160)));
    }
}

} // namespace pollex

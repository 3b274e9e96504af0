#include "core/formats/project.h"

#include "core/formats/musicxml/first_numbering.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/music/playing_order.h"
#include "core/support/base64.h"
#include "core/support/limits.h"
#include "core/support/text.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace pollex {
namespace {

using Json = nlohmann::json;

void require(bool condition, std::string_view what)
{
    if (!condition)
        throw Error(fmt::format("the project is damaged: {}", what));
}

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

const Json& listAt(const Json& json, const char* key)
{
    require(json.at(key).is_array(), fmt::format("\"{}\" is not a list", key));
    return json.at(key);
}

double numberIn(const Json& json, double low, double high, std::string_view what)
{
    const double value = json;
    require(value >= low && value <= high, what);
    return value;
}

double timeOf(const Json& json)
{
    return numberIn(json, 0, limits::seconds + 60, "a time is out of range");
}

TimeSpan spanOf(const Json& start, const Json& end)
{
    require(timeOf(start) <= timeOf(end), "something ends before it starts");
    return {start, end};
}

Touch touchOf(std::string_view text)
{
    const auto touch = Touch::parse(text);
    require(touch.has_value(), "a finger is not one of 1 to 5");
    return *touch;
}

void readNote(const Json& row, Score& score)
{
    const auto [onset, offset] = spanOf(row.at(0), row.at(1));
    const auto pitch = Pitch::parse(row.at(2).get<std::string>());
    const std::string hand = row.at(3);
    require(pitch.has_value(), "a pitch cannot be read");
    require(hand == "R" || hand == "L" || hand == "R!" || hand == "L!", "a hand is neither R nor L");
    const auto velocity = [&](std::size_t column) {
        return static_cast<std::int8_t>(numberIn(row.at(column), -1, 127, "a velocity is out of range"));
    };
    const double source = numberIn(row.at(6), -1, 2.0 * limits::notes, "a note's place in its source is out of range");
    Note& note = score.piece.notes.emplace_back(Note{onset, offset, *pitch, hand[0] == 'R' ? Hand::Right : Hand::Left,
                                                     hand.size() > 1, velocity(4), velocity(5),
                                                     source < 0 ? Note::noSource : static_cast<std::uint32_t>(source)});
    const Touch touch = score.fingering.emplace_back(touchOf(row.at(7).get<std::string>()));
    require(!touch || touch.hand() == note.hand, "a finger is not of its note's hand");
    score.suggested.push_back(touch && !row.at(8).get<bool>());
    if (row.size() > 9) {
        const auto marks = NoteMarks::parse(row[9].get<std::string>());
        require(marks.has_value(), "a note has an unknown mark");
        note.marks = *marks;
        note.earlyMilliseconds =
            static_cast<std::int16_t>(numberIn(row.at(10), -2000, 2000, "a note is too far from its beat"));
    }
}

void readPiece(const Json& json, Score& score)
{
    Piece& piece = score.piece;
    piece.title = singleLine(json.at("title").get<std::string>());
    for (const Json& row : listAt(json, "notes"))
        readNote(row, score);
    for (const Json& row : listAt(json, "bars"))
        piece.bars.push_back({timeOf(row.at(0)), singleLine(row.at(1).get<std::string>()),
                              static_cast<int>(numberIn(row.at(2), 1, 255, "a time signature is impossible")),
                              static_cast<int>(numberIn(row.at(3), 1, 128, "a time signature is impossible"))});
    for (const Json& row : listAt(json, "tempi"))
        piece.tempi.push_back({timeOf(row.at(0)), numberIn(row.at(1), 1, 6e7, "a tempo is impossible")});
    for (const Json& row : listAt(json, "pedal"))
        piece.pedal.push_back(spanOf(row.at(0), row.at(1)));
    require(std::ranges::is_sorted(piece.notes, {}, &Note::onset) &&
                std::ranges::is_sorted(piece.bars, {}, &Bar::start) &&
                std::ranges::is_sorted(piece.tempi, {}, &Tempo::start) &&
                std::ranges::is_sorted(piece.pedal, {}, &TimeSpan::start),
            "its notes, bars, tempi or pedal are not in order of time");
}

void readForm(const Json& json, Piece& piece)
{
    piece.composer = singleLine(json.at("composer").get<std::string>());
    for (const Json& row : listAt(json, "keys"))
        piece.keys.push_back({timeOf(row.at(0)),
                              static_cast<int>(numberIn(row.at(1), -7, 7, "a key signature is impossible")),
                              row.at(2) == "minor"});
    for (const Json& row : listAt(json, "order"))
        piece.order.push_back(spanOf(row.at(0), row.at(1)));
    require(std::ranges::is_sorted(piece.keys, {}, &KeySignature::start), "its keys are not in order of time");
    require(orderIsWithinLimits(piece), "its order of playing is too long");
}

/// Version 1 kept none of this, but its MusicXML has it.
void takeFormFromSource(Score& score)
{
    try {
        const Piece read = readMusicXml(score.source->bytes, {score.source->tracks}).piece;
        score.piece.composer = read.composer;
        if (read.bars == score.piece.bars) {
            score.piece.keys = read.keys;
            score.piece.order = read.order;
        }
    } catch (const Error& error) {
        score.warnings.push_back(fmt::format("its MusicXML cannot be read: {}", error.what()));
    }
}

std::vector<std::uint32_t> elementsOf(const Json& project, const SourceDocument& source)
{
    std::vector<std::uint32_t> elements;
    if (project.at("version") < 2) {
        try {
            return elementsInFirstNumbering(source);
        } catch (const Error&) {
            return elements; // The notes and fingers still open, and an export says what is wrong with the document.
        }
    }
    for (const Json& element : listAt(project["musicxml"], "elements"))
        elements.push_back(
            static_cast<std::uint32_t>(numberIn(element, 0, Note::noSource, "an element is out of range")));
    return elements;
}

Fingering fingeringAt(const Json& json, const char* key, std::size_t notes)
{
    Fingering fingering;
    for (const Json& touch : listAt(json, key))
        fingering.push_back(touchOf(touch.get<std::string>()));
    require(fingering.size() == notes, "a reference or a version does not fit the notes");
    return fingering;
}

std::vector<DigitChoice> digitsIn(const Json& json, std::size_t notes)
{
    if (!json.contains("digits"))
        return {};
    std::vector<DigitChoice> digits(notes);
    for (const Json& row : listAt(json, "digits"))
        digits[static_cast<std::size_t>(numberIn(row.at(0), 0, double(notes) - 1, "a digit has no note"))] = {
            row.at(1) == "always"  ? DigitChoice::Print::Always
            : row.at(1) == "never" ? DigitChoice::Print::Never
                                   : DigitChoice::Print::AsOthers,
            row.at(2)};
    return digits;
}

std::vector<Comment> commentsIn(const Json& json)
{
    std::vector<Comment> comments;
    for (const Json& entry : listAt(json, "comments")) {
        Comment& comment =
            comments.emplace_back(Comment{spanOf(entry.at("start"), entry.at("end")), {}, entry.at("text")});
        if (entry.contains("key"))
            comment.key = static_cast<int>(numberIn(entry.at("key"), 0, 127, "a comment's key is out of range"));
    }
    return comments;
}

HandSize handSizeIn(const Json& json)
{
    return HandSize(static_cast<int>(numberIn(json.at("handSize"), 0, 99, "the hand size is impossible")));
}

void readVersions(const Json& json, Score& score)
{
    const std::size_t notes = score.piece.notes.size();
    std::size_t present = 0;
    for (const Json& entry : listAt(json, "versions")) {
        Version& version = score.versions.emplace_back(Version{singleLine(entry.at("name").get<std::string>())});
        if (!entry.contains("fingers")) {
            score.version = score.versions.size() - 1;
            ++present;
            continue;
        }
        version = {
            version.name,          fingeringAt(entry, "fingers", notes), {}, {}, handSizeIn(entry), commentsIn(entry),
            digitsIn(entry, notes)};
        const std::string hands = entry.at("hands");
        const std::string pinned = entry.at("pinned");
        require(hands.size() == notes && pinned.size() == notes, "a version does not fit the notes");
        for (std::size_t note = 0; note < notes; ++note) {
            const Touch& touch = version.fingering[note];
            version.hands.push_back(hands[note] == 'L' ? Hand::Left : Hand::Right);
            version.suggested.push_back(touch && pinned[note] != '1');
            require(!touch || touch.hand() == version.hands.back(), "a finger is not of its note's hand");
        }
    }
    require(present == 1, "it does not say which version is the present one");
}

PracticeTake takeOf(const Json& entry)
{
    Piece take{singleLine(entry.at("name").get<std::string>())};
    for (const Json& row : listAt(entry, "notes")) {
        const auto [onset, offset] = spanOf(row.at(0), row.at(1));
        take.notes.push_back(
            {.onset = onset,
             .offset = offset,
             .pitch = Pitch::fromKey(static_cast<int>(numberIn(row.at(2), 0, 127, "a key is out of range"))),
             .velocity = static_cast<std::int8_t>(numberIn(row.at(3), -1, 127, "a velocity is out of range"))});
    }
    for (const Json& row : listAt(entry, "pedal"))
        take.pedal.push_back(spanOf(row.at(0), row.at(1)));
    require(std::ranges::is_sorted(take.notes, {}, &Note::onset) &&
                std::ranges::is_sorted(take.pedal, {}, &TimeSpan::start),
            "a take is not in order of time");
    return std::make_shared<const Piece>(std::move(take));
}

void readExtras(const Json& json, Score& score)
{
    const std::size_t notes = score.piece.notes.size();
    for (const Json& entry : listAt(json, "references"))
        score.references.push_back({entry.at("name"), fingeringAt(entry, "fingers", notes), entry.at("visible")});
    score.digits = digitsIn(json, notes);
    score.comments = commentsIn(json);
    if (json.contains("versions"))
        readVersions(json, score);
    if (json.contains("takes"))
        std::ranges::transform(listAt(json, "takes"), std::back_inserter(score.takes), takeOf);
    const Json& settings = json.at("settings");
    score.settings = {settings.at("model"), settings.at("compared"), handSizeIn(settings), settings.at("window")};
    for (const Json& id : listAt(json.at("pig"), "ids"))
        score.pigLayout.ids.push_back(static_cast<std::int64_t>(numberIn(id, -1e15, 1e15, "an id is out of range")));
    for (const Json& row : listAt(json.at("pig"), "comments"))
        score.pigLayout.comments.push_back(
            {static_cast<std::size_t>(numberIn(row.at(0), 0, 1e9, "a row is out of range")), row.at(1)});
    require(std::ranges::is_sorted(score.pigLayout.comments, {}, &PigLayout::Comment::beforeRow),
            "its PIG comments are not in order");
    if (json.contains("musicxml")) {
        const auto bytes = fromBase64(json["musicxml"].at("base64").get_ref<const std::string&>());
        require(bytes.has_value(), "its MusicXML is not in Base64");
        SourceDocument source{*bytes, {}};
        for (const Json& part : listAt(json["musicxml"], "parts"))
            source.tracks.push_back(static_cast<std::size_t>(numberIn(part, 0, 1e9, "a part is out of range")));
        source.elements = elementsOf(json, source);
        score.source = std::make_shared<const SourceDocument>(std::move(source));
    }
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
        const Json json = Json::parse(text);
        if (!json.is_object() || !json.contains("format") || json["format"] != projectFormat)
            throw Error("this is JSON, but not a Pollex project");
        if (const double version = json.at("version"); version > projectVersion)
            throw Error(
                fmt::format("the project has format version {} and needs a newer Pollex; this one reads up to {}",
                            version, projectVersion));
        Score score{.isProject = true};
        readPiece(json, score);
        readExtras(json, score);
        if (json.at("version") >= 2)
            readForm(json, score.piece);
        else if (score.source)
            takeFormFromSource(score);
        return score;
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what();
        throw Error("the project is damaged or cut short: " + singleLine(message.substr(message.find("] ") + 2, 160)));
    }
}

} // namespace pollex

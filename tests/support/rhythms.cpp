#include "tests/support/rhythms.h"

#include "core/formats/musicxml/plain_score.h"

#include <pugixml.hpp>

#include <algorithm>
#include <map>
#include <sstream>

namespace pollex::test {

Piece tuneOf(std::string_view notes, int times, int beats, double pickup)
{
    Piece piece{.tempi = {{0, 60}}};
    double time = 0;
    for (int round = 0; round < times; ++round) {
        std::istringstream words{std::string(notes)};
        for (std::string word; words >> word;) {
            const std::size_t colon = word.find(':');
            const double length = colon == std::string::npos ? 1 : std::stod(word.substr(colon + 1));
            std::istringstream names(word.substr(0, colon));
            for (std::string name; std::getline(names, name, '+') && name != "r";)
                piece.notes.push_back({time, time + length, Pitch::parse(name).value()});
            time += length;
        }
    }
    if (pickup > 0)
        piece.bars.push_back({0, "0", beats});
    for (int bar = 0; pickup + bar * beats < time; ++bar)
        piece.bars.push_back({pickup + bar * beats, std::to_string(bar + 1), beats});
    return piece;
}

Piece minuetWithPickup()
{
    Piece piece = tuneOf("G4 C5 E5:0.5 D5:0.5 C5 D5:1.5 B4:0.5 G4 A4:0.5 B4:0.5 C5 F5 E5:2 D5 "
                         "E5 G5:0.5 F5:0.5 E5 F5:1.5 D5:0.5 A4 G4:0.5 C5:0.5 D5 B4 C5:2",
                         2, 3, 1);
    for (Note note : tuneOf("r C3:2 E3 G2:3 F2:2 A2 C3:2 G3 C3:2 E3 D3:3 G2:2 G3 C3:2", 2).notes) {
        note.hand = Hand::Left;
        piece.notes.push_back(note);
    }
    std::ranges::stable_sort(piece.notes, {}, &Note::onset);
    return piece;
}

std::string staffOf(const FingeredPiece& music, Hand hand)
{
    static const std::map<std::string, std::string> values{{"whole", "/1"}, {"half", "/2"},   {"quarter", "/4"},
                                                           {"", ""},        {"eighth", "/8"}, {"16th", "/16"},
                                                           {"32nd", "/32"}};
    pugi::xml_document document;
    document.load_string(writePlainScore({music.piece, Fingering(music.piece.notes.size())}).c_str());
    std::string text;
    for (const pugi::xml_node measure : document.document_element().child("part").children("measure")) {
        text += text.empty() ? "" : " |";
        for (const pugi::xml_node note : measure.children("note")) {
            if (note.child("staff").text().as_int() != (hand == Hand::Right ? 1 : 2))
                continue;
            const pugi::xml_node pitch = note.child("pitch");
            const int alter = pitch.child("alter").text().as_int();
            std::string word = !pitch ? "r"
                                      : pitch.child_value("step") +
                                            std::string(std::size_t(std::abs(alter)), alter > 0 ? '#' : 'b') +
                                            pitch.child_value("octave");
            const std::string value = values.at(note.child_value("type")) + (note.child("dot") ? "." : "") +
                                      (note.child("time-modification") ? "t" : "");
            if (note.child("grace"))
                word.insert(0, "(").append(")");
            else if (!note.next_sibling("note").child("chord"))
                word += value == "/4" ? "" : value;
            word += note.select_node("tie[@type='start']") ? "~" : "";
            word += note.select_node(".//staccato") ? "'" : "";
            word += note.select_node(".//trill-mark") ? "tr" : "";
            text += (note.child("chord") ? "+" : text.empty() ? "" : " ") + word;
        }
    }
    return text;
}

} // namespace pollex::test

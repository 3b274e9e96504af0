#include "core/formats/musicxml/splicing.h"

#include "core/formats/musicxml/note_elements.h"
#include "core/formats/musicxml/reading.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace pollex {
namespace {

class Splicer {
public:
    explicit Splicer(const XmlFile& file) : m_file(file) {}

    /// Removes the `old` marks of a note, and any wrapper that they leave empty, and adds the `fresh` ones.
    void replaceMarks(pugi::xml_node note, std::span<const pugi::xml_node> old, const std::string& fresh)
    {
        std::vector<pugi::xml_node> doomed(old.begin(), old.end());
        std::ranges::sort(doomed);
        const auto isDoomed = [&](pugi::xml_node node) { return std::ranges::binary_search(doomed, node); };
        for (int level = 0; level < 2; ++level) {
            std::vector<pugi::xml_node> next;
            for (const pugi::xml_node node : doomed) {
                const pugi::xml_node parent = node.parent();
                const bool emptied = parent != note && !(level == 1 && node.name() == std::string_view("fingering")) &&
                                     !lastElement(parent, isDoomed);
                next.push_back(emptied ? parent : node);
            }
            std::ranges::sort(next);
            next.erase(std::ranges::unique(next).begin(), next.end());
            doomed = std::move(next);
        }
        for (const pugi::xml_node node : doomed) {
            const std::size_t start = XmlFile::startOf(node);
            m_edits.push_back({start - indentBefore(start).size(), m_file.endOf(node), {}});
        }
        if (fresh.empty())
            return;

        for (const pugi::xml_node notations : note.children("notations")) {
            if (isDoomed(notations) || std::string_view(notations.attribute("print-object").value()) == "no")
                continue;
            const pugi::xml_node technical = notations.child("technical");
            if (const pugi::xml_node last = isDoomed(technical) ? pugi::xml_node() : lastElement(technical, isDoomed))
                return insertAfter(last, fresh);
            if (const pugi::xml_node last = lastElement(notations, isDoomed))
                return insertAfter(last, "<technical>" + fresh + "</technical>");
        }
        const auto comesLater = [&](pugi::xml_node node) {
            const std::string_view name = node.name();
            return isDoomed(node) || name == "lyric" || name == "play" || name == "listen";
        };
        insertAfter(lastElement(note, comesLater), "<notations><technical>" + fresh + "</technical></notations>");
    }

    [[nodiscard]] std::string result()
    {
        std::ranges::sort(m_edits, {}, [](const Edit& edit) { return std::pair(edit.first, edit.last); });
        std::string text;
        std::size_t done = 0;
        for (const auto& [first, last, replacement] : m_edits) {
            text.append(m_file.text(), done, std::max(first, done) - done).append(replacement);
            done = std::max(done, last);
        }
        return text.append(m_file.text(), done);
    }

private:
    struct Edit {
        std::size_t first = 0;
        std::size_t last = 0;
        std::string replacement;
    };

    template <typename Predicate>
    static pugi::xml_node lastElement(pugi::xml_node parent, Predicate skipped)
    {
        pugi::xml_node child = parent.last_child();
        while (child && (child.type() != pugi::node_element || skipped(child)))
            child = child.previous_sibling();
        return child;
    }

    [[nodiscard]] std::string indentBefore(std::size_t offset) const
    {
        const std::size_t first = m_file.text().find_last_not_of(" \t\r\n", offset - 1) + 1;
        return m_file.text().substr(first, offset - first);
    }

    void insertAfter(pugi::xml_node sibling, const std::string& xml)
    {
        const std::size_t end = m_file.endOf(sibling);
        m_edits.push_back({end, end, indentBefore(XmlFile::startOf(sibling)) + xml});
    }

    const XmlFile& m_file;
    std::vector<Edit> m_edits;
};

/// For each `Note::source` of a score, that of the note which `reading` has on the same element, if it has one.
std::vector<std::uint32_t> sourcesIn(const XmlReading& reading, const XmlFile& file, const SourceDocument& source)
{
    std::vector<std::uint32_t> sources;
    if (source.elements.empty())
        for (const Note& note : reading.score.piece.notes)
            sources.push_back(note.source);
    const NoteElements elements(file);
    std::unordered_map<std::uint32_t, std::uint32_t> leading;
    for (std::size_t n = 0; n < reading.written.size(); ++n)
        if (reading.fates[n].leads)
            leading.emplace(elements.numberOf(reading.written[n].element), reading.fates[n].source);
    for (const std::uint32_t element : source.elements)
        sources.push_back(leading.contains(element) ? leading.at(element) : Note::noSource);
    return sources;
}

} // namespace

std::string spliceFingers(const XmlFile& file, const Score& score)
{
    const XmlReading reading(file, {score.source->tracks});
    const std::vector<WrittenNote>& written = reading.written;

    // A note that the user has deleted stays in the document as it was.
    FingeredPiece wanted = reading.score;
    std::vector<bool> changed(wanted.fingering.size());
    const std::vector<std::uint32_t> sources = sourcesIn(reading, file, *score.source);
    for (std::size_t n = 0; n < score.piece.notes.size(); ++n) {
        Note note = score.piece.notes[n];
        note.source = note.source < sources.size() ? sources[note.source] : Note::noSource;
        if (note.source >= changed.size() || wanted.piece.notes[note.source].key() != note.key())
            throw Error("the notes no longer match the MusicXML document that they came from");
        Note& original = wanted.piece.notes[note.source];
        const bool moved = note.hand != original.hand && (reading.score.namesHands || score.fingering[n]);
        changed[note.source] = moved || score.fingering[n] != wanted.fingering[note.source];
        wanted.fingering[note.source] = score.fingering[n];
        original.hand = note.hand;
    }

    // One element may hold the digits of a whole chord, so a change rewrites all the notes on its stem, and with
    // them their ties and unisons, whose stems follow in turn.
    std::unordered_set<std::size_t> chords;
    for (bool growing = true; growing;) {
        const std::size_t before = chords.size();
        for (std::size_t n = 0; n < written.size(); ++n)
            if (changed[reading.fates[n].source] &&
                (reading.fates[n].leads || !reading.fates[n].marks.elements.empty()))
                chords.insert(written[n].chord);
        for (std::size_t n = 0; n < written.size(); ++n)
            if (chords.contains(written[n].chord))
                changed[reading.fates[n].source] = true;
        growing = chords.size() > before;
    }

    Splicer splicer(file);
    for (std::size_t n = 0; n < written.size(); ++n) {
        const XmlReading::Fate& fate = reading.fates[n];
        if (!chords.contains(written[n].chord))
            continue;
        const Touch& touch = wanted.fingering[fate.source];
        const Hand hand = touch || reading.score.namesHands ? wanted.piece.notes[fate.source].hand : fate.voiceHand;
        splicer.replaceMarks(written[n].element, fate.marks.elements,
                             fate.leads ? fingeringElements(touch, hand, fate.voiceHand) : "");
    }
    return splicer.result();
}

} // namespace pollex

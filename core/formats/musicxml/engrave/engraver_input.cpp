#include "core/formats/musicxml/engrave/engraver_input.h"

#include "core/formats/musicxml/engrave/bar_lines.h"
#include "core/formats/musicxml/engrave/mei_layers.h"
#include "core/formats/musicxml/engrave/mei_marks.h"
#include "core/formats/musicxml/read/signs.h"
#include "core/formats/xml_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace pollex {
namespace {

class InputWriter {
public:
    InputWriter(const SourceView& view, const EngraverInput& input)
        : m_score(view, input), m_ties(findTies(m_score)), m_signs(m_score, m_ties), m_context{m_score, m_signs}
    {
        for (const XmlReading::Fate& fate : view.reading().fates)
            m_context.fingers.insert(fate.marks.elements.begin(), fate.marks.elements.end());
        for (const EngraverInput::Slot& slot : input.digits)
            m_context.digitIsAbove.emplace(slot.head, slot.above);

        pugi::xml_node parent =
            Mei(m_document, "mei").set("xmlns", "http://www.music-encoding.org/ns/mei").set("meiversion", "5.1").node();
        for (const char* name : {"music", "body", "mdiv", "score"})
            parent = parent.append_child(name);
        defineStaves(parent);
        const MeiBars bars(m_score, writeBars(parent.append_child("section"), input.keepsBreaks));
        writeNoteMarks(bars, m_ties);
        writeWords(bars, m_context.fingers);
        writeLines(bars, m_signs);
        writeSlots(bars, input);
    }

    [[nodiscard]] std::string text() const { return savedText(m_document, pugi::format_raw); }

private:
    void writeKey(pugi::xml_node definition, std::size_t staff, std::size_t bar) const
    {
        const int sharps = m_signs.keyOf(staff, bar);
        Mei(definition, "keySig")
            .set("sig", sharps == 0 ? "0" : fmt::format("{}{}", std::abs(sharps), sharps > 0 ? 's' : 'f'));
    }

    static void writeMetre(pugi::xml_node definition, const TimedScore::Bar& bar)
    {
        const std::string_view symbol = bar.metre.attribute("symbol").value();
        Mei(definition, "meterSig")
            .set("count", bar.beats)
            .set("unit", bar.unit)
            .set("sym", symbol == "common" || symbol == "cut" ? symbol : "")
            .set("form", symbol == "single-number" ? "num" : "")
            .set("visible", !bar.metre || isHidden(bar.metre) ? "false" : "");
    }

    /// A piano alone needs no name, and one that is written as two parts still needs its brace.
    void defineStaves(pugi::xml_node parent) const
    {
        std::vector<const TimedScore::Part*> parts;
        for (const TimedScore::Staff& staff : m_score.staves)
            if (staff.number > 0)
                parts.push_back(&m_score.parts[staff.part]);
        const bool named = !std::ranges::all_of(parts, &TimedScore::Part::isPiano);
        const auto sharesBrace = [&](const TimedScore::Part* one, const TimedScore::Part* other) {
            return one == other ||
                   (one->isPiano && other->isPiano && one->staves.size() == 1 && other->staves.size() == 1);
        };

        pugi::xml_node definition = Mei(parent, "scoreDef").set("ending.rend", "top").node();
        writeMetre(definition, m_score.bars[m_score.shown.first]);
        const pugi::xml_node all = definition.append_child("staffGrp");
        pugi::xml_node group;
        for (std::size_t staff = 0; staff < m_score.staves.size(); ++staff) {
            const int number = m_score.staves[staff].number;
            if (number == 0)
                continue;
            const auto place = static_cast<std::size_t>(number - 1);
            if (place == 0 || !sharesBrace(parts[place - 1], parts[place])) {
                const bool braced = place + 1 < parts.size() && sharesBrace(parts[place], parts[place + 1]);
                group = Mei(all, "staffGrp").set("symbol", braced ? "brace" : "").set("bar.thru", "true").node();
                if (named)
                    group.append_child("label").text() = parts[place]->name.c_str();
            }
            const pugi::xml_node own = Mei(group, "staffDef").set("n", number).set("lines", 5).node();
            writeClef(own, m_signs.clefAt(staff, m_score.start()));
            writeKey(own, staff, m_score.shown.first);
        }
    }

    /// Only what does change.
    void writeChanges(pugi::xml_node parent, std::size_t bar) const
    {
        const TimedScore::Bar& own = m_score.bars[bar];
        const TimedScore::Bar& before = m_score.bars[bar - 1];
        pugi::xml_node definition = parent.append_child("scoreDef");
        if (own.beats != before.beats || own.unit != before.unit ||
            !attributeIs(own.metre, "symbol", before.metre.attribute("symbol").value()))
            writeMetre(definition, own);
        const auto changes = [&](std::size_t staff) {
            return m_score.staves[staff].number > 0 && m_signs.keyOf(staff, bar) != m_signs.keyOf(staff, bar - 1);
        };
        // The engraver draws the naturals of a change to no key only where that is said for all staves.
        bool cancels = false;
        for (std::size_t staff = 0; staff < m_score.staves.size(); ++staff)
            cancels = cancels || (changes(staff) && m_signs.keyOf(staff, bar) == 0);
        if (cancels)
            Mei(definition, "keySig").set("sig", "0");
        pugi::xml_node group;
        for (std::size_t staff = 0; staff < m_score.staves.size(); ++staff) {
            if (cancels ? m_score.staves[staff].number == 0 || m_signs.keyOf(staff, bar) == 0 : !changes(staff))
                continue;
            group = group ? group : definition.append_child("staffGrp");
            writeKey(Mei(group, "staffDef").set("n", m_score.staves[staff].number).node(), staff, bar);
        }
        if (!definition.first_child())
            parent.remove_child(definition);
    }

    std::vector<pugi::xml_node> writeBars(pugi::xml_node section, bool keepsBreaks) const
    {
        const std::vector<BarLines> lines = barLinesOf(m_score);
        std::vector<std::vector<const TimedScore::Chord*>> chords(m_score.bars.size());
        for (const TimedScore::Chord& chord : m_score.chords)
            chords[chord.bar].push_back(&chord);

        std::vector<pugi::xml_node> measures;
        pugi::xml_node parent = section;
        for (std::size_t bar = m_score.shown.first; bar < m_score.shown.last; ++bar) {
            if (lines[bar].opensEnding || !lines[bar].inEnding)
                parent = section;
            const bool mayBreak = keepsBreaks && !measures.empty();
            if (mayBreak && m_score.bars[bar].opensLine)
                parent.append_child("sb");
            if (!measures.empty())
                writeChanges(parent, bar);
            if (lines[bar].inEnding && parent == section) {
                std::size_t first = bar;
                while (!lines[first].opensEnding)
                    --first;
                parent = Mei(section, "ending")
                             .set("n", first == bar ? *lines[first].opensEnding : '(' + *lines[first].opensEnding + ')')
                             .set("lendsym", lines[first].endingStaysOpen ? "none" : "")
                             .node();
            }
            measures.push_back(Mei(parent, "measure")
                                   .set("xml:id", mayBreak && m_score.bars[bar].opensPage
                                                      ? fmt::format("{}{}", pageOpeningId, bar)
                                                      : "")
                                   .set("n", m_score.bars[bar].number)
                                   .set("left", lines[bar].left)
                                   .set("right", lines[bar].right)
                                   .node());
            writeStaves(measures.back(), bar, std::move(chords[bar]), m_context);
        }
        return measures;
    }

    void writeSlots(const MeiBars& bars, const EngraverInput& input) const
    {
        std::unordered_map<HeadId, HeadInChord> heads;
        for (const TimedScore::Chord& chord : m_score.chords)
            for (const TimedScore::Head& head : chord.heads)
                if (m_score.shows(chord))
                    heads[head.id] = {&chord, &head};
        for (const auto& [name, slots] : {std::pair("fing", &input.digits), {"dir", &input.words}})
            for (const EngraverInput::Slot& slot : *slots)
                if (const auto found = heads.find(slot.head); found != heads.end())
                    writeText(bars.add(name, *found->second.chord, found->second.head)
                                  .set("place", slot.above ? "above" : "below")
                                  .node(),
                              slot.filler);
    }

    TimedScore m_score;
    std::vector<PrintedTie> m_ties;
    StaffSigns m_signs;
    MeiContext m_context;
    pugi::xml_document m_document;
};

} // namespace

std::string writeEngraverInput(const SourceView& view, const EngraverInput& input)
{
    return InputWriter(view, input).text();
}

} // namespace pollex

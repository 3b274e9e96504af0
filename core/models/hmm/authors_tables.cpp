#include "core/models/hmm/authors_tables.h"

#include "core/models/hmm/chord_hmm.h"
#include "core/models/hmm/note_hmm.h"
#include "core/support/errors.h"

#include <fmt/core.h>

#include <map>
#include <sstream>

namespace pollex {
namespace {

class Sections {
public:
    explicit Sections(std::string_view text)
    {
        std::istringstream lines{std::string(text)};
        Section* section = nullptr;
        std::size_t number = 0;
        for (std::string line; std::getline(lines, line);) {
            ++number;
            line.erase(line.find_last_not_of(" \t\r") + 1);
            if (const std::size_t mark = line.find("### "); mark != std::string::npos) {
                section = &(m_sections[line.substr(mark + 4)] = {number, {}});
                continue;
            }
            std::istringstream fields(line);
            fields.imbue(std::locale::classic());
            for (double value = 0; section != nullptr && fields >> value;)
                section->values.push_back(value);
            if (section != nullptr && !fields.eof())
                throw Error(fmt::format("line {}: a table holds something other than numbers", number));
        }
    }

    [[nodiscard]] bool has(const std::string& name) const { return m_sections.contains(name + " Right"); }

    [[nodiscard]] Table table(const std::string& name, Hand hand, std::size_t size) const
    {
        const std::string heading = name + (hand == Hand::Right ? " Right" : " Left");
        const auto found = m_sections.find(heading);
        if (found == m_sections.end())
            throw Error(fmt::format("the section \"{}\" is missing", heading));
        if (found->second.values.size() != size)
            throw Error(fmt::format("line {}: the section \"{}\" has {} numbers where {} are needed",
                                    found->second.line, heading, found->second.values.size(), size));
        return found->second.values;
    }

    /// An output table, less the two fingers that head each row.
    [[nodiscard]] Table output(const std::string& name, Hand hand) const
    {
        constexpr std::size_t width = 2 + intervalCount(PitchRepresentation::Lattice);
        const Table rows = table(name, hand, fingerPairs * width);
        Table values;
        for (std::size_t index = 0; index < rows.size(); ++index)
            if (index % width >= 2)
                values.push_back(rows[index]);
        return values;
    }

private:
    struct Section {
        std::size_t line = 0;
        Table values;
    };

    std::map<std::string, Section> m_sections;
};

Model chordHmm(const Sections& sections)
{
    ChordHmmParameters parameters;
    for (const Hand hand : bothHands)
        parameters.tables[hand] = {sections.table("Horizontal Transition Prob", hand, fingerPairs),
                                   sections.output("Horizontal Output Prob", hand),
                                   sections.table("Vertical Transition Prob", hand, fingerPairs),
                                   sections.output("Vertical Output Prob", hand)};
    return std::make_shared<ChordHmm>(std::move(parameters));
}

Model noteHmm(const Sections& sections)
{
    const std::array<std::string, NoteHmm::maxOrder> ordinals{"", " 2nd", " 3rd"};
    const std::size_t order = sections.has("Transition Prob 3rd") ? 3 : sections.has("Transition Prob 2nd") ? 2 : 1;
    NoteHmmParameters parameters = NoteHmmParameters::published(order);
    for (const Hand hand : bothHands) {
        auto& tables = parameters.tables[hand];
        tables.initial = sections.table("Initial Prob", hand, fingerCount);
        for (std::size_t lag = 0; lag < order; ++lag) {
            tables.transitions.push_back(
                sections.table("Transition Prob" + ordinals[lag], hand, fingerSequences(lag + 2)));
            tables.outputs.push_back(sections.output("Output Prob" + ordinals[lag], hand));
        }
    }
    return std::make_shared<NoteHmm>(std::move(parameters));
}

} // namespace

Model readAuthorsTables(std::string_view text)
{
    const Sections sections(text);
    return sections.has("Horizontal Transition Prob") ? chordHmm(sections) : noteHmm(sections);
}

} // namespace pollex

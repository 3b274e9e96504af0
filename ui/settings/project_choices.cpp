#include "ui/settings/project_choices.h"

#include <utility>

namespace pollex {
namespace {

using Entries = std::map<std::string, std::string>;

constexpr std::string_view pupilPrefix = "pupil.";

// The lists below are part of the project format. Each calls `each` with a key, its field and its values' names.

void listView(auto& view, const auto& each)
{
    each("view.axis", view.axis, axisNames);
    each("view.lanes", view.lanes, laneNames);
    each("view.density", view.density, densityNames);
    each("view.beside", view.beside);
}

auto nameList(auto... words)
{
    return std::array{std::string_view(words)...};
}

/// What goes with a pupil.
void listReading(const std::string& prefix, auto& print, const auto& each)
{
    each(prefix + ".fingers", print.fingers, printedFingersNames);
    each(prefix + ".density", print.density, densityNames);
    each(prefix + ".staff", print.staff, nameList("small", "usual", "large", "child"));
    each(prefix + ".colours", print.colours, nameList("black", "by-finger"));
    each(prefix + ".names", print.naming, namingNames);
    each(prefix + ".named", print.named, namedNotesNames);
}

void listPrint(auto& print, const auto& each)
{
    listReading("handout", print, each);
    each("handout.view", print.view, printedViewNames);
    each("handout.title", print.title);
    each("handout.composer", print.composer);
    each("handout.hands", print.hands, nameList("both", "right", "left"));
    each("handout.left-out", print.leftOut, nameList("absent", "in-brackets"));
    each("handout.comments", print.comments, nameList("hidden", "shown", "footnotes"));
    each("handout.trips", print.trips, nameList("hidden", "shown"));
    each("handout.paper", print.paper, nameList("a4", "letter", "continuous"));
    each("handout.beside", print.beside, nameList("hidden", "shown"));
    each("handout.breaks", print.keepsBreaks, nameList("fitted", "of-file"));
    each("handout.axis", print.axis, axisNames);
    each("handout.lanes", print.lanes, laneNames);
    each("handout.references", print.references, nameList("hidden", "shown"));
}

/// Takes the entries that it reads out of the map.
struct ChoiceReader {
    Entries& entries;

    void operator()(const std::string& key, std::optional<std::string>& text) const
    {
        if (auto entry = entries.extract(key))
            text = std::move(entry.mapped());
    }

    template <typename T>
    void operator()(const std::string& key, std::optional<T>& value, Names names) const
    {
        if (const auto entry = entries.extract(key))
            value = valueNamed<T>(names, entry.mapped());
    }

    template <typename T>
    void operator()(const std::string& key, T& value, Names names) const
    {
        if (const auto entry = entries.extract(key))
            value = valueNamed<T>(names, entry.mapped()).value_or(value);
    }
};

struct ChoiceWriter {
    Entries& entries;

    void operator()(const std::string& key, const std::optional<std::string>& text) const
    {
        if (text)
            entries[key] = *text;
    }

    template <typename T>
    void operator()(const std::string& key, const std::optional<T>& value, Names names) const
    {
        if (value)
            entries[key] = nameAmong(names, *value);
    }

    template <typename T>
    void operator()(const std::string& key, const T& value, Names names) const
    {
        entries[key] = nameAmong(names, value);
    }
};

} // namespace

PrintChoices PrintChoices::readAs(const PrintChoices& other) const
{
    Entries entries;
    listReading({}, other, ChoiceWriter{entries});
    PrintChoices choices = *this;
    listReading({}, choices, ChoiceReader{entries});
    return choices;
}

ProjectChoices ProjectChoices::from(const ProjectSettings& stored)
{
    ProjectChoices choices{.model = stored.model, .compared = stored.compared, .foreign = stored.window};
    listView(choices.view, ChoiceReader{choices.foreign});
    const std::size_t unread = choices.foreign.size();
    PrintChoices print;
    listPrint(print, ChoiceReader{choices.foreign});
    if (choices.foreign.size() < unread)
        choices.print = std::move(print);
    for (const auto& [key, value] : stored.window)
        if (const std::string prefix = key.substr(0, key.rfind('.')); prefix.starts_with(pupilPrefix))
            listReading(prefix, choices.pupils[prefix.substr(pupilPrefix.size())], ChoiceReader{choices.foreign});
    return choices;
}

ProjectSettings ProjectChoices::stored(HandSize size) const
{
    ProjectSettings settings{model, compared, size, foreign};
    listView(view, ChoiceWriter{settings.window});
    if (print)
        listPrint(*print, ChoiceWriter{settings.window});
    for (const auto& [name, choices] : pupils)
        listReading(std::string(pupilPrefix) + name, choices, ChoiceWriter{settings.window});
    return settings;
}

PrintChoices ProjectChoices::forPupil(const std::string& pupil, const PrintChoices& usual) const
{
    const auto found = pupils.find(pupil);
    return found == pupils.end() ? usual : usual.readAs(found->second);
}

const Version* versionBeside(const std::optional<std::string>& name, std::span<const Version> versions)
{
    const auto found = name ? std::ranges::find(versions, *name, &Version::name) : versions.end();
    return found == versions.end() || found->fingering.empty() ? nullptr : &*found;
}

} // namespace pollex

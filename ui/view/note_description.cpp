#include "ui/view/note_description.h"

#include "core/teaching/advice.h"
#include "ui/document/document.h"
#include "ui/document/qt_text.h"

namespace pollex {

QString noteHeading(const Document& document, std::size_t note)
{
    const Note& played = document.notes()[note];
    return QStringList{pitchText(played.pitch, document.names().naming), handText(played.hand),
                       placeText(document.piece(), played.beat())}
        .join(" · ");
}

QString describeFinding(const Document& document, const Finding& finding)
{
    return sentenceText(explain(finding, document.notes(), document.working()) + ' ' +
                            adviceOn(finding, document.notes(), document.handSize()),
                        document.names().naming)
        .trimmed();
}

QString describeNote(const Document& document, std::size_t note, bool withModels)
{
    const Analysis& analysis = document.analysis();
    const Touch& touch = document.working()[note];
    QStringList lines{noteHeading(document, note)};
    if (document.notes()[note].isLeftOut())
        lines << QObject::tr("Left out of this version");
    else if (document.content().pins[note])
        lines << QObject::tr("Pinned: %1").arg(toQt(touch.label()));
    else if (touch && !analysis.probabilities.empty())
        lines << QObject::tr("Suggested: %1 (%2)")
                     .arg(toQt(touch.label()), percentText(analysis.probabilities[note][indexOf(touch.finger())], 0));

    else if (touch)
        lines << QObject::tr("Suggested: %1").arg(toQt(touch.label()));
    const auto add = [&](const QString& name, const Fingering& fingering) {
        if (!fingering.empty() && fingering[note])
            lines << name + ": " + touchText(fingering[note], document.notes()[note].hand);
    };
    if (withModels) {
        add(ModelShelf::titleOf(document.settings().model), analysis.estimate);
        add(ModelShelf::titleOf(document.settings().compared), analysis.compared);
    }
    for (const Reference& reference : document.content().references)
        add(toQt(reference.name), reference.fingering);
    for (const Finding& finding : std::ranges::equal_range(analysis.findings, note, {}, &Finding::note))
        lines << describeFinding(document, finding);
    for (const PedalledNote& pedalled : std::ranges::equal_range(analysis.pedalled, note, {}, &PedalledNote::note))
        lines << sentenceText(explain(pedalled, document.notes()), document.names().naming);
    for (const Trip& trip : std::ranges::equal_range(document.takes().trips(), note, {}, &Trip::note))
        lines << toQt(explain(trip));
    if (document.notes()[note].marks.has(NoteMark::OffStaff))
        lines << QObject::tr("It is written on the other hand's staff.");
    return lines.join('\n');
}

} // namespace pollex

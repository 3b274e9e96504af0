#include "ui/document/editor.h"

#include "core/analysis/repeats.h"
#include "core/teaching/pupil_version.h"
#include "ui/document/navigation.h"

#include <algorithm>
#include <utility>

namespace pollex {
namespace {

using Changes = std::vector<Document::PinChange>;

/// Gives `content` a piece of its own, to be changed.
Piece& detach(Content& content)
{
    const auto piece = std::make_shared<Piece>(*content.piece);
    content.piece = piece;
    return *piece;
}

void moveNote(Content& content, Piece& piece, std::size_t note, Hand hand)
{
    if (std::exchange(piece.notes[note].hand, hand) == hand)
        return;
    content.pins[note] = content.kept[note] = {};
    piece.notes[note].marks.set(NoteMark::OffStaff, false);
}

} // namespace

std::vector<std::size_t> Editor::withUnisons(std::vector<std::size_t> notes) const
{
    const std::vector<Note>& all = m_document.notes();
    for (std::size_t place = notes.size(); place-- > 0;)
        for (const std::size_t other : navigation::chordOf(all, notes[place]))
            if (other != notes[place] && all[other].key() == all[notes[place]].key())
                notes.push_back(other);
    std::ranges::sort(notes);
    notes.erase(std::ranges::unique(notes).begin(), notes.end());
    return notes;
}

void Editor::setTouches(const QString& name, Changes changes) const
{
    std::erase_if(changes,
                  [&](const Document::PinChange& change) { return m_document.notes()[change.note].isLeftOut(); });
    const auto changesHand = [&](const Document::PinChange& change) {
        return change.pin && change.pin.hand() != m_document.notes()[change.note].hand;
    };
    if (std::ranges::none_of(changes, changesHand))
        return m_document.changePins(name, changes);
    Content content = m_document.content();
    Piece& piece = detach(content);
    for (const auto& [note, pin] : changes) {
        moveNote(content, piece, note, pin ? pin.hand() : piece.notes[note].hand);
        content.pins[note] = pin;
    }
    m_document.changeContent(name, std::move(content));
}

void Editor::pin(const std::vector<std::size_t>& notes, Finger finger) const
{
    Changes changes;
    for (const std::size_t note : withUnisons(notes))
        changes.push_back({note, Touch(m_document.notes()[note].hand, finger)});
    setTouches(tr("Pin Finger %1").arg(numberOf(finger)), changes);
}

void Editor::substitute(std::size_t note, Finger finger) const
{
    Touch touch = m_document.working()[note];
    const Digit digit{m_document.notes()[note].hand, finger};
    if ((touch && touch.last() == digit) || !touch.append(digit))
        return;
    Changes changes;
    for (const std::size_t unison : withUnisons({note}))
        changes.push_back({unison, touch});
    setTouches(tr("Substitute Finger %1").arg(numberOf(finger)), changes);
}

void Editor::unpin() const
{
    Changes changes;
    for (const std::size_t note : selected())
        changes.push_back({note, {}});
    setTouches(tr("Unpin"), changes);
}

void Editor::acceptSuggestions() const
{
    Changes changes;
    for (const std::size_t note : selected())
        changes.push_back({note, m_document.working()[note]});
    setTouches(tr("Accept Suggestions"), changes);
}

void Editor::takeFrom(const Reference& reference) const
{
    Changes changes;
    for (const std::size_t note : selected())
        if (reference.fingering[note])
            changes.push_back({note, reference.fingering[note]});
    setTouches(tr("Take Fingers from Reference"), changes);
}

void Editor::accept(const Alternative& alternative) const
{
    Changes changes;
    for (std::size_t place = 0; place < alternative.notes.size(); ++place)
        if (const std::size_t note = alternative.notes[place]; !m_document.content().pins[note])
            changes.push_back({note, Touch(m_document.notes()[note].hand, alternative.fingers[place])});
    setTouches(tr("Accept Alternative"), changes);
}

std::size_t Editor::applyToRepeats() const
{
    const std::vector<std::size_t> passage = selected();
    const std::vector<RepeatedNote> repeats = findRepeats(m_document.notes(), passage);
    Changes changes;
    for (const auto& [note, original] : repeats)
        changes.push_back({note, m_document.working()[original]});
    for (const std::size_t note : passage)
        changes.push_back({note, m_document.working()[note]});
    if (!repeats.empty())
        setTouches(tr("Apply to Repeats"), changes);
    return repeats.size();
}

void Editor::moveToOtherHand() const
{
    giveToOtherHand(m_document.selection().notes());
}

Changes Editor::printedFingersOnOffer() const
{
    const Content& content = m_document.content();
    Changes offer;
    for (const std::size_t note : selected()) {
        const Touch printed = content.references.empty() ? Touch() : content.references.front().fingering[note];
        if (printed && printed.hand() != content.notes()[note].hand && content.pins[note] != printed.mirrored())
            offer.push_back({note, printed.mirrored()});
    }
    return offer;
}

void Editor::takePrintedFingers() const
{
    setTouches(tr("Keep Printed Fingers"), printedFingersOnOffer());
}

void Editor::giveToOtherHand(const std::vector<std::size_t>& notes) const
{
    Content content = m_document.content();
    Piece& piece = detach(content);
    for (const std::size_t note : withUnisons(notes)) {
        moveNote(content, piece, note, opposite(piece.notes[note].hand));
        piece.notes[note].handFixed = true;
    }
    m_document.changeContent(tr("Move to Other Hand"), std::move(content));
}

void Editor::setHands(std::span<const Note> notes) const
{
    Content content = m_document.content();
    Piece& piece = detach(content);
    for (std::size_t note = 0; note < notes.size(); ++note)
        moveNote(content, piece, note, notes[note].hand);
    m_document.changeContent(tr("Separate Hands"), std::move(content));
}

void Editor::setRhythm(const QString& name, const RhythmChoices& choices) const
{
    Content content = m_document.content();
    pollex::setRhythm(detach(content), choices);
    m_document.changeContent(name, std::move(content));
}

void Editor::startBar() const
{
    Content content = m_document.content();
    startBarAt(detach(content), m_document.selection().current().value());
    m_document.changeContent(tr("Start a Bar"), std::move(content));
}

void Editor::setLeftOut(const QString& name, const std::vector<std::size_t>& notes, bool leftOut) const
{
    Content content = m_document.content();
    Piece& piece = detach(content);
    for (const std::size_t note : withUnisons(notes)) {
        if (piece.notes[note].isLeftOut() == leftOut)
            continue;
        piece.notes[note].marks.set(NoteMark::LeftOut, leftOut);
        content.pins[note] = content.kept[note] = {};
        for (const std::size_t near : KeptPolicy::makingWayFor(note, content))
            content.kept[near] = {};
    }
    m_document.changeContent(name, std::move(content));
}

void Editor::leaveOut(const std::vector<std::size_t>& notes) const
{
    setLeftOut(tr("Leave Out"), notes, true);
}

void Editor::putBack() const
{
    setLeftOut(tr("Put Back"), m_document.selection().notes(), false);
}

QStringList Editor::versionsLosingByDeletion() const
{
    QStringList names;
    for (const Version& version : m_document.content().versions) {
        const auto hasWorkOn = [&](std::size_t note) {
            const bool pinned = version.fingering[note] && (version.suggested.empty() || !version.suggested[note]);
            return pinned || (!version.digits.empty() && version.digits[note] != DigitChoice());
        };
        if (!version.fingering.empty() && std::ranges::any_of(selected(), hasWorkOn))
            names << QString::fromStdString(version.name);
    }
    return names;
}

void Editor::deleteNotes() const
{
    const std::vector<std::size_t> doomed = selected();
    std::vector<std::size_t> staying;
    for (std::size_t note = 0; note < m_document.notes().size(); ++note)
        if (!std::ranges::binary_search(doomed, note))
            staying.push_back(note);
    if (doomed.empty())
        return;

    Content content = m_document.content();
    detach(content).notes = gather(m_document.notes(), staying);
    content.pins = gather(content.pins, staying);
    content.kept = gather(content.kept, staying);
    content.digits = gather(content.digits, staying);
    for (Reference& reference : content.references)
        reference.fingering = gather(reference.fingering, staying);
    for (Version& version : content.versions) {
        const auto thin = [&](auto& list) { list = list.empty() ? list : gather(list, staying); };
        thin(version.fingering);
        thin(version.suggested);
        thin(version.hands);
        thin(version.digits);
        std::erase_if(version.leftOut, [&](std::size_t note) { return std::ranges::binary_search(doomed, note); });
        for (std::size_t& note : version.leftOut)
            note = static_cast<std::size_t>(std::ranges::lower_bound(staying, note) - staying.begin());
    }
    m_document.changeContent(doomed.size() == 1 ? tr("Delete Note") : tr("Delete Notes"), std::move(content));
    if (!staying.empty())
        m_document.selection().select({std::min(doomed.front(), staying.size() - 1)});
}

void Editor::flipDigits() const
{
    Content content = m_document.content();
    const bool flipped = !std::ranges::all_of(gather(content.digits, selected()), &DigitChoice::flipped);
    for (const std::size_t note : selected())
        content.digits[note].flipped = flipped;
    m_document.changeContent(tr("Flip Digit"), std::move(content));
}

void Editor::printDigits(DigitChoice::Print print) const
{
    Content content = m_document.content();
    const std::vector<DigitChoice> chosen = gather(content.digits, selected());
    const bool allHaveIt = std::ranges::count(chosen, print, &DigitChoice::print) == std::ssize(chosen);
    for (const std::size_t note : selected())
        content.digits[note].print = allHaveIt ? DigitChoice::Print::AsOthers : print;
    m_document.changeContent(print == DigitChoice::Print::Never ? tr("Hide Digit") : tr("Always Print Digit"),
                             std::move(content));
}

void Editor::addComment(const QString& text) const
{
    const std::vector<Note> notes = gather(m_document.notes(), m_document.selection().notes());
    if (notes.empty() || text.trimmed().isEmpty())
        return;
    const Comment comment{{notes.front().onset, std::ranges::max(notes, {}, &Note::offset).offset},
                          notes.size() == 1 ? std::optional(notes.front().key()) : std::nullopt,
                          text.trimmed().toStdString()};
    Content content = m_document.content();
    const auto startOf = [](const Comment& other) { return other.span.start; };
    content.comments.insert(std::ranges::upper_bound(content.comments, comment.span.start, {}, startOf), comment);
    m_document.changeContent(tr("Add Comment"), std::move(content));
}

void Editor::setComment(std::size_t index, const QString& text) const
{
    Content content = m_document.content();
    content.comments[index].text = text.trimmed().toStdString();
    const bool removed =
        std::erase_if(content.comments, [](const Comment& comment) { return comment.text.empty(); }) > 0;
    m_document.changeContent(removed ? tr("Remove Comment") : tr("Edit Comment"), std::move(content));
}

void Editor::addReferences(std::vector<Reference> references) const
{
    Content content = m_document.content();
    std::ranges::move(references, std::back_inserter(content.references));
    m_document.changeContent(tr("Add Reference"), std::move(content));
}

void Editor::removeReference(std::size_t index) const
{
    Content content = m_document.content();
    content.references.erase(content.references.begin() + static_cast<std::ptrdiff_t>(index));
    m_document.changeContent(tr("Remove Reference"), std::move(content));
}

void Editor::showReference(std::size_t index, bool visible) const
{
    Content content = m_document.content();
    content.references[index].visible = visible;
    m_document.changeContent(visible ? tr("Show Reference") : tr("Hide Reference"), std::move(content));
}

int Editor::lastOwnerOfTakes() const
{
    int last = 0;
    for (const auto& [take, owner] : m_document.takes().owners())
        last = std::max(last, owner);
    return last;
}

bool Editor::chooseVersionFor(const PupilProfile& pupil) const
{
    bool isNew = false;
    if (m_document.content().pupil != pupil.name)
        m_document.changeVersions(tr("For a Pupil"), [&](Score& score) {
            isNew = choosePupilsVersion(score, pupil.name, pupil.handSize, lastOwnerOfTakes());
        });
    ProjectChoices settings = m_document.settings();
    if (isNew || !settings.pupils.contains(pupil.name))
        settings.pupils[pupil.name] = PrintChoices().readAs(pupil.print);
    m_document.setSettings(settings);
    return isNew;
}

void Editor::copyVersion(const QString& name) const
{
    m_document.changeVersions(tr("Copy Version"), [&](Score& score) {
        score.versions.push_back(score.presentVersion());
        score.versions.back().name = name.toStdString();
        score.versions.back().id =
            std::max(lastOwnerOfTakes(), std::ranges::max(score.versions, {}, &Version::id).id) + 1;
        score.chooseVersion(score.versions.size() - 1);
    });
}

void Editor::chooseVersion(std::size_t place) const
{
    if (place != m_document.content().version)
        m_document.changeVersions(tr("Switch Version"), [&](Score& score) { score.chooseVersion(place); });
}

void Editor::removeVersion() const
{
    m_document.undoStack().beginMacro(tr("Delete Version"));
    for (const PracticeTake& take : m_document.takes().shown())
        m_document.deleteTake(take);
    m_document.changeVersions(tr("Delete Version"), [&](Score& score) {
        const std::size_t doomed = score.version;
        score.chooseVersion(doomed == 0 ? 1 : doomed - 1);
        score.versions.erase(score.versions.begin() + static_cast<std::ptrdiff_t>(doomed));
        score.version -= score.version > doomed ? 1 : 0;
    });
    m_document.undoStack().endMacro();
}

void Editor::setHandSize(HandSize size) const
{
    Content content = m_document.content();
    content.handSize = size;
    m_document.changeContent(tr("Change Hand Size"), std::move(content));
}

void Editor::setPupil(const QString& name) const
{
    Content content = m_document.content();
    content.pupil = name.toStdString();
    m_document.changeContent(tr("Name the Pupil"), std::move(content));
}

} // namespace pollex

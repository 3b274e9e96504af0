#pragma once

#include "core/models/alternatives.h"
#include "core/rhythm/transcription.h"
#include "ui/document/document.h"
#include "ui/settings/pupils.h"

#include <QCoreApplication>
#include <QStringList>

namespace pollex {

/// The edits that a user can make, each as one named undo step. Those without a note act on the selection.
class Editor {
    Q_DECLARE_TR_FUNCTIONS(Editor)

public:
    explicit Editor(Document& document) : m_document(document) {}

    /// Notes in unison with these get the finger too.
    void pin(const std::vector<std::size_t>& notes, Finger finger) const;

    /// Lets `finger` take over the key of `note` after the fingers that it has.
    void substitute(std::size_t note, Finger finger) const;

    void unpin() const;
    void acceptSuggestions() const;
    void takeFrom(const Reference& reference) const;
    void accept(const Alternative& alternative) const;

    /// Pins the working fingering on the selection and on its repeats. Returns how many notes those have.
    [[nodiscard]] std::size_t applyToRepeats() const;

    void moveToOtherHand() const;
    void giveToOtherHand(const std::vector<std::size_t>& notes) const;
    /// The fingers that the first reference prints on selected notes which are now the other hand's, for that hand.
    [[nodiscard]] std::vector<Document::PinChange> printedFingersOnOffer() const;
    void takePrintedFingers() const;
    /// From the present version alone. Notes in unison with these go too.
    void leaveOut(const std::vector<std::size_t>& notes) const;
    void putBack() const;
    /// From every version.
    void deleteNotes() const;
    /// The names of the other versions that have a pin or a choice of digit on the selected notes.
    [[nodiscard]] QStringList versionsLosingByDeletion() const;
    /// Each takes its choice back if all the selected digits have it.
    void flipDigits() const;
    void printDigits(DigitChoice::Print print) const;

    /// Takes the hands from `notes`, which are the piece's own, separated afresh.
    void setHands(std::span<const Note> notes) const;

    /// Throws `Error`.
    void setRhythm(const QString& name, const RhythmChoices& choices) const;
    /// On the current note, in a piece that has bars.
    void startBar() const;

    /// On the selected note, or on the passage that several span.
    void addComment(const QString& text) const;

    /// An empty text removes the comment.
    void setComment(std::size_t index, const QString& text) const;

    void addReferences(std::vector<Reference> references) const;
    void removeReference(std::size_t index) const;
    void showReference(std::size_t index, bool visible) const;

    /// Shows a new version that starts as the present one.
    void copyVersion(const QString& name) const;
    /// Shows the pupil's version. Returns whether it had to be made.
    [[nodiscard]] bool chooseVersionFor(const PupilProfile& pupil) const;
    void chooseVersion(std::size_t place) const;
    /// With its takes. There must be another.
    void removeVersion() const;

    void setHandSize(HandSize size) const;
    void setPupil(const QString& name) const;

private:
    /// Also of a version that is deleted, and may be brought back.
    [[nodiscard]] int lastOwnerOfTakes() const;
    [[nodiscard]] std::vector<std::size_t> withUnisons(std::vector<std::size_t> notes) const;
    [[nodiscard]] std::vector<std::size_t> selected() const { return withUnisons(m_document.selection().notes()); }

    /// Gives each note its pin, and moves it to the hand of that pin. A note that is left out gets none.
    void setTouches(const QString& name, std::vector<Document::PinChange> changes) const;
    void setLeftOut(const QString& name, const std::vector<std::size_t>& notes, bool leftOut) const;

    Document& m_document;
};

} // namespace pollex

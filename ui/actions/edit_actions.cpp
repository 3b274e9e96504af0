#include "ui/actions/edit_actions.h"

#include "core/library.h"
#include "ui/document/editor.h"
#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/views.h"
#include "ui/panels/widgets.h"

#include <QAbstractScrollArea>
#include <QMainWindow>
#include <QToolBar>

#include <map>
#include <numeric>
#include <utility>

namespace pollex {

EditActions::EditActions(const Workbench& bench)
    : QObject(&bench.window), m_bench(bench), m_editor(bench.document), m_menu(bench.addMenu(tr("&Edit")))
{
    Document& document = bench.document;
    m_undo = addCommand(m_menu, "undo", tr("&Undo"), {QKeySequence::Undo}, [&] { document.undoStack().undo(); });
    m_redo = addCommand(m_menu, "redo", tr("&Redo"), {tr("Ctrl+Shift+Z"), tr("Ctrl+Y")},
                        [&] { document.undoStack().redo(); });
    for (QAction* action : m_menu.actions()) // Their texts change with each edit.
        action->setWhatsThis(action->iconText());
    bench.toolBar.addActions(m_menu.actions());
    m_menu.addSeparator();
    addFingerCommands();
    m_menu.addSeparator();
    m_needSelection << addCommand(m_menu, "moveHand", tr("Move to Other &Hand"), {tr("X")},
                                  [this] { moveToOtherHand(); });
    m_needSelection << addCommand(m_menu, "keepPrinted", tr("&Keep Printed Fingers in This Hand"), {tr("Shift+X")},
                                  [this] { m_editor.takePrintedFingers(); });
    m_leaveOut = addCommand(m_menu, "leaveOut", tr("Leave &Out"), {tr("Shift+Del")}, [this] { leaveOutOrPutBack(); });
    m_leaveOut->setWhatsThis(tr("Leave Out, or Put Back"));
    m_needSelection << m_leaveOut;
    m_needSelection << addCommand(m_menu, "delete", tr("&Delete Stray Notes"), {tr("Ctrl+Del")},
                                  [this] { deleteNotes(); });
    m_needSelection << addCommand(m_menu, "comment", tr("&Comment…"), {tr("C")}, [this] { emit commentRequested(); });
    bench.toolBar.addAction(m_needSelection.back());
    QMenu& digit = *m_menu.addMenu(tr("D&igit"));
    digit.menuAction()->setObjectName("digitMenu");
    m_needSelection << addCommand(digit, "flip", tr("&Flip to the Other Side"), {tr("I")},
                                  [this] { m_editor.flipDigits(); })
                    << addCommand(digit, "hideDigit", tr("&Hide in Print"), {tr("P")},
                                  [this] { m_editor.printDigits(DigitChoice::Print::Never); })
                    << addCommand(digit, "showDigit", tr("&Always Print"), {tr("Shift+P")},
                                  [this] { m_editor.printDigits(DigitChoice::Print::Always); });
    addCommand(m_menu, "separate", tr("Separate Hands A&fresh"), {}, [this] { separateHands(); });
    m_menu.addSeparator();
    addCommand(m_menu, "selectAll", tr("Select A&ll"), {QKeySequence::SelectAll}, [&] {
        std::vector<std::size_t> all(document.notes().size());
        std::iota(all.begin(), all.end(), 0);
        document.selection().select(std::move(all), document.selection().current());
    });

    for (QAbstractScrollArea* view : bench.views.both()) {
        view->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(view, &QWidget::customContextMenuRequested, this,
                [this, view](QPoint point) { offerCommands(view->viewport()->mapToGlobal(point)); });
    }
    connect(&m_menu, &QMenu::aboutToShow, this, &EditActions::fillReferenceMenu);
    connect(&bench.transport, &Transport::modeChanged, this, &EditActions::updateCommands);
    connect(&document.undoStack(), &QUndoStack::indexChanged, this, &EditActions::updateCommands);
    connect(&document.selection(), &Selection::changed, this, [this] {
        m_justTyped = m_substituting = std::nullopt;
        updateCommands();
    });
    updateCommands();
}

/// Only what can be done with the selection as it is.
void EditActions::offerCommands(QPoint place)
{
    const Document& document = m_bench.document;
    const std::vector<std::size_t>& selected = document.selection().notes();
    const auto pinned =
        std::ranges::count_if(selected, [&](std::size_t note) { return bool(document.content().pins[note]); });
    const bool areFingered = !selected.empty() && !selectionIsLeftOut();
    const std::map<QString, bool> fits{
        {"pinMenu", areFingered},
        {"unpin", pinned > 0},
        {"accept", areFingered && pinned < std::ssize(selected)},
        {"alternatives", areFingered},
        {"repeats", selected.size() > 2},
        {"moveHand", areFingered},
        {"leaveOut", !selected.empty()},
        {"delete", !selected.empty() && !document.hasSourceDocument()},
        {"comment", !selected.empty()},
        {"digitMenu", areFingered},
        {"selectAll", selected.empty()},
    };
    auto* menu = new QMenu(&m_bench.window);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (QAction* action : m_menu.actions())
        if (const auto fit = fits.find(action->objectName()); fit != fits.end() && fit->second)
            menu->addAction(action);
    menu->popup(place);
}

void EditActions::addFingerCommands()
{
    QMenu* fingers = m_menu.addMenu(tr("&Pin Finger"));
    fingers->menuAction()->setObjectName("pinMenu");
    const QStringList names{tr("&1 Thumb"), tr("&2 Index"), tr("&3 Middle"), tr("&4 Ring"), tr("&5 Little")};
    for (const Finger finger : allFingers)
        addCommand(*fingers, "pin", names[numberOf(finger) - 1], {QString::number(numberOf(finger))},
                   [this, finger] { type(finger); });
    m_needSelection << addCommand(m_menu, "substitute", tr("&Substitute, with the Next Digit"), {tr("-"), tr("_")},
                                  [this] { armSubstitution(); })
                    << addCommand(m_menu, "unpin", tr("U&npin"), {tr("Del"), tr("Backspace"), tr("0")},
                                  [this] { m_editor.unpin(); })
                    << addCommand(m_menu, "accept", tr("&Accept Suggestions"), {tr("A")},
                                  [this] { m_editor.acceptSuggestions(); });
    m_bench.toolBar.addAction(m_needSelection.back());
    m_references = m_menu.addMenu(tr("&Take from Reference"));
    m_needSelection << m_references->menuAction()
                    << addCommand(m_menu, "takeFirst", tr("Take from First Sho&wn Reference"), {tr("T")},
                                  [this] {
                                      const std::vector<Reference>& references = m_bench.document.content().references;
                                      if (const auto first = std::ranges::find_if(references, &Reference::visible);
                                          first != references.end())
                                          m_editor.takeFrom(*first);
                                      else
                                          m_bench.hint(tr("No reference is shown."));
                                  })
                    << addCommand(m_menu, "alternatives", tr("Tr&y Alternatives"), {tr("V")},
                                  [this] { emit alternativesRequested(); })
                    << addCommand(m_menu, "repeats", tr("Apply to R&epeats"), {tr("R")}, [this] {
                           if (m_bench.document.selection().notes().size() < 3)
                               return m_bench.hint(tr("Select a passage of at least three notes first."));
                           const auto notes = static_cast<int>(m_editor.applyToRepeats());
                           m_bench.hint(notes > 0 ? tr("Applied to %n notes in repeats.", nullptr, notes)
                                                  : tr("This passage does not come again."));
                       });
}

void EditActions::type(Finger finger)
{
    Selection& selection = m_bench.document.selection();
    if (!selection.current() || m_bench.transport.isRecording())
        return m_bench.hint(tr("No note is selected. Click one, or press an arrow key, and then type its finger."));
    if (const auto note = std::exchange(m_substituting, std::nullopt)) {
        m_editor.substitute(*note, finger);
        m_bench.hint({});
        return;
    }
    const std::size_t note = selection.current().value();
    const std::vector<Note>& notes = m_bench.document.notes();
    if (notes[note].isLeftOut())
        return m_bench.hint(tr("This note is left out, so it has no finger. Shift+Del puts it back."));
    const auto nextPlayed = [&](navigation::Place (*step)(navigation::Notes, std::size_t, int)) {
        navigation::Place next = step(notes, note, 1);
        while (next && notes[*next].isLeftOut())
            next = step(notes, *next, 1);
        return next;
    };
    m_editor.pin({note}, finger);
    const std::vector<std::size_t> chord = navigation::chordOf(notes, note);
    if (m_bench.transport.isFollowing()) // Then the piano moves on, and typing stays within the chord.
        selection.select(
            selection.notes(),
            nextPlayed(navigation::withinChord).value_or(*std::ranges::find_if_not(chord, [&](std::size_t n) {
                return notes[n].isLeftOut();
            })));
    else
        selection.select({nextPlayed(navigation::nextNote).value_or(note)});
    m_justTyped = note;
}

/// Typing 4 - 1 means the note that got the 4, although the selection has moved on.
void EditActions::armSubstitution()
{
    m_substituting = m_justTyped ? m_justTyped : m_bench.document.selection().current();
    m_bench.hint(tr("Type the finger that takes over %1.")
                     .arg(pitchText(m_bench.document.notes()[*m_substituting].pitch, m_bench.document.names().naming)));
}

void EditActions::moveToOtherHand()
{
    m_editor.moveToOtherHand();
    constexpr qsizetype mostShown = 12;
    QStringList digits;
    for (const auto& [note, pin] : m_editor.printedFingersOnOffer())
        digits << toQt(pin.label());
    if (digits.size() > mostShown)
        digits = digits.first(mostShown) << "…";
    if (!digits.isEmpty())
        m_bench.banner.offer(
            tr("The moved notes have the printed fingers %1.").arg(digits.join(' ')), tr("Keep Them"),
            [this] { m_editor.takePrintedFingers(); }, m_bench.document.selection(), &Selection::changed);
}

bool EditActions::selectionIsLeftOut() const
{
    const std::vector<std::size_t>& selected = m_bench.document.selection().notes();
    return !selected.empty() && std::ranges::all_of(selected, [this](std::size_t note) {
        return m_bench.document.notes()[note].isLeftOut();
    });
}

void EditActions::leaveOutOrPutBack()
{
    if (selectionIsLeftOut())
        m_editor.putBack();
    else
        m_editor.leaveOut(m_bench.document.selection().notes());
}

void EditActions::deleteNotes()
{
    const auto leaveOut = [this] { m_editor.leaveOut(m_bench.document.selection().notes()); };
    if (m_bench.document.hasSourceDocument())
        return m_bench.banner.offer(tr("The notes of a score cannot be deleted, but this version can leave them out."),
                                    tr("Leave Out"), leaveOut, m_bench.document.selection(), &Selection::changed);
    const QStringList losing = m_editor.versionsLosingByDeletion();
    const auto answer = losing.isEmpty()
                            ? QMessageBox::Yes
                            : ask(&m_bench.window, QMessageBox::Warning, tr("Delete these notes from every version?"),
                                  tr("Fingers that were chosen for them would be lost in: %1.").arg(losing.join(", ")),
                                  {QMessageBox::No, QMessageBox::Yes, QMessageBox::Cancel},
                                  {tr("Leave Them &Out Here"), tr("&Delete Everywhere")});
    if (answer == QMessageBox::Yes)
        m_editor.deleteNotes();
    else if (answer == QMessageBox::No)
        leaveOut();
}

void EditActions::separateHands()
{
    std::vector<Note> notes = m_bench.document.notes();
    if (tryTask(&m_bench.window, tr("Separating the hands…"), tr("The hands could not be separated."),
                [&](const Progress& progress) {
                    loadSeparator().separate(notes, m_bench.document.content().pins, HandSeparator::Form::Whole,
                                             progress.stop);
                }))
        m_editor.setHands(notes);
}

void EditActions::fillReferenceMenu()
{
    m_references->clear();
    for (std::size_t index = 0; const Reference& reference : m_bench.document.content().references)
        addCommand(*m_references, "take", asMenuText(toQt(reference.name)), {},
                   [this, place = index++] { m_editor.takeFrom(m_bench.document.content().references[place]); });
    if (m_references->isEmpty())
        m_references->addAction(tr("No references"))->setEnabled(false);
}

void EditActions::updateCommands()
{
    const bool enabled = !m_bench.transport.isRecording();
    const QUndoStack& stack = m_bench.document.undoStack();

    for (QAction* action : m_menu.actions() + m_needSelection)
        action->setEnabled(enabled && (m_bench.document.selection().current() || !m_needSelection.contains(action)));
    m_leaveOut->setText(selectionIsLeftOut() ? tr("Put &Back") : tr("Leave &Out"));
    m_undo->setEnabled(enabled && stack.canUndo());
    m_undo->setText(tr("&Undo %1").arg(stack.undoText()).trimmed());
    m_redo->setEnabled(enabled && stack.canRedo());
    m_redo->setText(tr("&Redo %1").arg(stack.redoText()).trimmed());
}

} // namespace pollex

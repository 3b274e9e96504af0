#include "core/formats/formats.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/window.h"
#include "ui/document/qt_text.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QDockWidget>
#include <QFileDialog>
#include <QInputDialog>
#include <QPushButton>
#include <QTest>

using namespace pollex;
using namespace pollex::test;

namespace {

/// Does whatever a user can, in any order.
class Monkey {
public:
    Monkey(Window& window, Random& random) : m_window(window), m_random(random)
    {
        window.otherDialogs = [this](QDialog& dialog) { answer(dialog); };
    }

    void act()
    {
        const double dice = m_random.uniform();
        if (dice < 0.45)
            triggerAny();
        else if (dice < 0.65)
            trigger(m_window.findChild<QAction*>(
                oneOf(std::array{"play", "waitForMe", "followMe", "copyVersion", "selectAll", "delete", "leaveOut",
                                 "moveHand", "undo", "redo", "loop", "pin", "nextNote"})));
        else if (dice < 0.75)
            useMouse();
        else if (dice < 0.85)
            usePanel();
        else
            playKey();
        // Long enough, at times, for keys to be down and for results to come.
        m_random.chance(0.1) ? QTest::qWait(30) : QApplication::processEvents();
    }

    void trigger(QAction* action)
    {
        UNSCOPED_INFO(action->objectName().toStdString());
        if (action->isEnabled() && action->objectName() != "editScore") // MuseScore would outlive the test.
            action->trigger();
        m_window.show();
    }

private:
    template <typename List>
    typename List::value_type oneOf(const List& list)
    {
        return *std::next(list.begin(), std::ptrdiff_t(m_random.below(std::size_t(list.size()))));
    }

    void triggerAny()
    {
        QList<QAction*> actions;
        for (QMenu* menu : m_window.findChildren<QMenu*>()) {
            emit menu->aboutToShow();
            if (menu->menuAction()->isEnabled())
                actions << menu->actions();
        }
        // Each of these replaces the document and its history, so they are made rarer.
        QAction* action = oneOf(actions);
        if ((action->objectName() != "sample" && action->objectName() != "recent" &&
             action->objectName() != "startPage") ||
            m_random.chance(0.1))
            trigger(action);
    }

    QPoint pointIn(const QWidget& widget)
    {
        return {m_random.between(0, widget.width()), m_random.between(0, widget.height())};
    }

    void useMouse()
    {
        ScoreView& score = m_window.score();
        const bool onScore = score.isVisible() && (!m_window.roll().isVisible() || m_random.chance(0.6));
        QWidget* view = onScore ? score.viewport() : m_window.roll().viewport();
        const auto modifiers = oneOf(std::array{Qt::NoModifier, Qt::ShiftModifier, Qt::ControlModifier});
        const QPoint from = m_random.chance(0.5) ? anyHead(onScore) : pointIn(*view);
        const QPoint to = m_random.chance(0.5) ? from : pointIn(*view);
        QTest::mousePress(view, Qt::LeftButton, modifiers, from);
        QTest::mouseMove(view, to);
        QTest::mouseRelease(view, Qt::LeftButton, modifiers, to);
    }

    /// It does not wait for the engraver, as no user would.
    QPoint anyHead(bool onScore)
    {
        const std::vector<Note>& notes = m_window.document().notes();
        if (notes.empty())
            return {1, 1};
        const std::size_t note = m_random.below(notes.size());
        if (!onScore)
            return m_window.roll().rollGeometry().head(notes, note).toPoint();
        const ScoreLayout& layout = m_window.score().scoreLayout();
        const auto head = layout.headOf(note);
        return head ? m_window.score().transform().map(head->second.center() + layout.shiftOf(head->first)).toPoint()
                    : QPoint(1, 1);
    }

    void usePanel()
    {
        QWidget* widget = oneOf(controls());
        if (auto* button = qobject_cast<QPushButton*>(widget))
            button->click();
        else if (auto* list = qobject_cast<QAbstractItemView*>(widget))
            QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, {12, m_random.between(2, 40)});
        else
            QTest::keyClick(widget, m_random.chance(0.5) ? Qt::Key_Up : Qt::Key_Down);
    }

    QList<QWidget*> controls()
    {
        QList<QWidget*> all = m_window.findChildren<QWidget*>();
        all.removeIf([](QWidget* widget) {
            return widget->isHidden() || widget->window()->windowType() == Qt::Popup ||
                   !(widget->inherits("QPushButton") || widget->inherits("QListView") || widget->inherits("QComboBox"));
        });
        return all;
    }

    /// Mostly a key of the selection, so that following gets somewhere.
    void playKey()
    {
        const Document& document = m_window.document();
        const int key = document.selection().current() && m_random.chance(0.8)
                            ? document.notes()[oneOf(document.selection().notes())].key()
                            : m_random.between(21, 108);
        emit m_window.midi().received(
            {{midiClock(), oneOf(std::array<std::uint8_t, 3>{0x90, 0x90, 0x80}), std::uint8_t(key), 80}});
    }

    void answer(QDialog& dialog)
    {
        const auto* box = qobject_cast<QMessageBox*>(&dialog);
        if (auto* input = qobject_cast<QInputDialog*>(&dialog); input != nullptr && input->comboBoxItems().isEmpty()) {
            input->setTextValue(QString::number(m_random.below(1000)));
            dialog.accept();
        } else if (box != nullptr && box->button(QMessageBox::Discard) != nullptr && m_random.chance(0.5)) {
            box->button(QMessageBox::Discard)->click();
        } else {
            dialog.reject();
        }
    }

    Window& m_window;
    Random& m_random;
};

} // namespace

TEST_CASE("any sequence of the window's actions, in any mode, undoes to the opened document", "[random]")
{
    const auto seed = GENERATE(
        range(0, qEnvironmentVariableIsSet("POLLEX_SEEDS") ? qEnvironmentVariableIntValue("POLLEX_SEEDS") : 8));
    CAPTURE(seed);
    Random random(static_cast<std::uint64_t>(seed));
    Window window;
    Document& document = window.document();
    Content opened;
    const QObject listener;
    QObject::connect(&document, &Document::wasReset, &listener, [&] { opened = document.content(); });

    Score score = randomPiece(random, seed % 8 == 7 ? 2500 : 40, 0.3);
    score.references = {{"Other", suggest(score, "chord")}};
    score.setWorking(suggest(score, "hmm1"), score.pins());
    window.open(seed % 4 == 1 ? loadScore(fixturePath("0.1/projects/repeats.musicxml")) : score, "piece.pollex");

    if (seed % 8 != 7)
        REQUIRE_FALSE(window.engraved().systems().empty());
    Monkey monkey(window, random);
    for (const char* mode : {"play", "waitForMe", "followMe", "record"}) {
        if (QAction* action = window.findChild<QAction*>(mode); !action->isChecked())
            monkey.trigger(action);
        for (int step = 0; step < 100; ++step)
            monkey.act();
        const int steps = document.undoStack().index();
        const Content edited = document.content();
        document.undoStack().setIndex(0);
        REQUIRE(document.content() == opened);
        document.undoStack().setIndex(steps);
        REQUIRE(document.content() == edited);
        window.recording().stop();
    }
    window.settle();
    for (std::size_t note = 0; note < document.notes().size(); ++note)
        REQUIRE(bool(document.working()[note]) != document.notes()[note].isLeftOut());
}

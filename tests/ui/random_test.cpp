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
                oneOf(std::array{"play", "follow", "followMe", "copyVersion", "selectAll", "delete", "moveHand", "undo",
                                 "redo", "loop", "pin", "nextNote"})));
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
        if (action->isEnabled())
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
        const QWidget& roll = *m_window.view().viewport();
        if (const std::size_t notes = m_window.document().notes().size(); notes > 0 && m_random.chance(0.5))
            m_window.click(m_random.below(notes),
                           oneOf(std::array{Qt::NoModifier, Qt::ShiftModifier, Qt::ControlModifier}));
        else
            m_window.drag(pointIn(roll), pointIn(roll));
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

    Monkey monkey(window, random);
    for (const char* mode : {"play", "follow", "followMe", "record"}) {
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
    CHECK(countMarked(document.working()) == document.notes().size());
    window.trigger("theme0");
}

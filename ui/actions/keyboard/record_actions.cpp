#include "ui/actions/keyboard/record_actions.h"

#include "core/library.h"
#include "core/music/spelling.h"
#include "core/rhythm/transcription.h"
#include "ui/actions/file_actions.h"
#include "ui/actions/keyboard/input_actions.h"
#include "ui/document/qt_text.h"
#include "ui/document/transport.h"
#include "ui/panels/banner.h"
#include "ui/panels/dialogs/task.h"
#include "ui/panels/widgets.h"
#include "ui/practice/metronome.h"

#include <QDateTime>
#include <QInputDialog>
#include <QMainWindow>
#include <QToolBar>

namespace pollex {
RecordActions::RecordActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input,
                             FileActions& files, const Metronome& metronome)
    : QObject(&bench.window), m_bench(bench), m_midi(midi), m_input(input), m_files(files), m_metronome(metronome)
{
    m_record = addSwitch(menu, "record", tr("&Record"), {tr("Ctrl+R")}, [this](bool on) { on ? arm() : stop(); });
    bench.toolBar.addAction(m_record);
    using enum HandRule::Kind;
    new Choices<HandRule::Kind>(*menu.addMenu(tr("&Hands While Recording")),
                                {{Separate, "tellHandsApart", tr("&Tell Them Apart")},
                                 {Split, "splitKeyboard", tr("&Split the Keyboard…")},
                                 {RightOnly, "recordRightHand", tr("&Right Hand Only")},
                                 {LeftOnly, "recordLeftHand", tr("&Left Hand Only")}},
                                bench.settings.handRule);
    connect(&bench.settings.handRule, &SettingBase::chosen, this, [this] {
        if (m_bench.settings.handRule.get() == Split)
            askForSplit();
    });
}

void RecordActions::askForSplit()
{
    QStringList keys;
    for (int key = lowestPianoKey; key <= highestPianoKey; ++key)
        keys << pitchText(Pitch::fromKey(key), m_bench.settings.naming.get());
    const QString chosen =
        QInputDialog::getItem(&m_bench.window, tr("Split the Keyboard"), tr("Lowest key of the right hand:"), keys,
                              m_bench.settings.splitKey.get() - lowestPianoKey, false);
    m_bench.settings.splitKey.set(lowestPianoKey + static_cast<int>(keys.indexOf(chosen)));
}

std::optional<LiveFingering> RecordActions::prepareFingering()
{
    const Document& document = m_bench.document;
    const HandRule rule{m_bench.settings.handRule.get(), m_bench.settings.splitKey.get()};
    std::optional<LiveFingering> fingering;
    tryTask(&m_bench.window, tr("Loading the models…"), tr("The models could not be loaded."), [&](const Progress&) {
        if (!m_separator)
            m_separator = std::make_shared<const HandSeparator>(loadSeparator());
        fingering.emplace(document.shelf().model(document.settings().model), m_separator, rule, document.handSize());
    });
    return fingering;
}

void RecordActions::arm()
{
    if (m_recorder)
        return;
    const auto fingering = m_files.mayDiscard() ? prepareFingering() : std::nullopt;
    m_record->setChecked(fingering.has_value());
    if (!fingering)
        return;

    m_bench.banner.hide();
    m_recorder = std::make_unique<Recorder>(m_midi, *fingering);
    m_bench.transport.beginTake(m_recorder->take(), m_recorder->live().fingering());
    if (m_metronome.isRunning())
        m_recorder->setClicks({m_metronome.beat(), m_metronome.startTime()});
    m_input.require();
    connect(m_recorder.get(), &Recorder::advanced, this,
            [this] { m_bench.transport.advance(m_recorder->take().now(), m_recorder->take().notesDown()); });
    connect(m_recorder.get(), &Recorder::journalFailed, this, [this] {
        m_bench.banner.tell(tr("The take cannot be backed up while it is played; the disk may be full."));
    });
    m_bench.hint({});
}

void RecordActions::stop()
{
    if (!m_recorder)
        return;
    m_recorder->stop();
    Piece piece = m_recorder->recording().piece();
    m_bench.transport.endTake();
    const std::unique_ptr<Recorder> recorder = std::move(m_recorder);
    m_record->setChecked(false);

    if (piece.notes.empty() || adopt(std::move(piece), recorder->live()))
        recorder->discardJournal();
}

bool RecordActions::adopt(Piece piece, const LiveFingering& fingering)
{
    // If this is cancelled, the notes keep the hands and the bars that they had while they were played.
    Piece written = piece;
    if (tryTask(&m_bench.window, tr("Writing the take down…"), tr("The take could not be written down."),
                [&](const Progress& progress) {
                    transcribe(written, progress.stop);
                    fingering.separate(written.notes, progress.stop);
                }))
        piece = std::move(written);

    const QString name = tr("Take %1").arg(QDateTime::currentDateTime().toString("yyyy-MM-dd hh.mm"));
    ProjectChoices choices = m_bench.document.settings();
    if (choices.print) {
        choices.print->title.reset();
        choices.print->composer.reset();
    }
    Score score{.settings = choices.stored(m_bench.document.handSize())};
    score.fingering.resize(piece.notes.size());
    score.piece = std::move(piece);
    score.piece.title = name.toStdString();
    spellByContext(score.piece.notes);
    if (!score.piece.bars.empty())
        score.piece.keys = estimateKeys(score.piece.notes);
    m_bench.document.reset(std::move(score), {.name = name, .unsaved = true});
    return m_files.autosave().saveNow();
}

bool RecordActions::offerRecovery()
{
    for (const RecoveryFile& file : RecoveryFile::orphans(TakeJournal::ending)) {
        Piece piece;
        if (!tryTask(&m_bench.window, tr("Looking for a lost take…"), tr("A take was found, but cannot be read."),
                     [&](const Progress&) { piece = TakeJournal::recover(file).piece(); })) {
            QFile::rename(file.path(), file.path() + ".unreadable");
            continue;
        }
        const auto answer = piece.notes.empty() ? QMessageBox::Discard
                                                : ask(&m_bench.window, QMessageBox::Question,
                                                      tr("Pollex ended during a take of %n notes. Open it?", nullptr,
                                                         static_cast<int>(piece.notes.size())),
                                                      tr("If you ignore it, it is offered again at the next start."),
                                                      {QMessageBox::Open, QMessageBox::Discard, QMessageBox::Ignore});
        const auto fingering = answer == QMessageBox::Open ? prepareFingering() : std::nullopt;
        if (answer == QMessageBox::Discard || (fingering && adopt(std::move(piece), *fingering)))
            file.discard();
        if (fingering)
            return true;
    }
    return false;
}

} // namespace pollex

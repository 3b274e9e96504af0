#include "ui/window/record_actions.h"

#include "core/library.h"
#include "core/music/spelling.h"
#include "ui/document/qt_text.h"
#include "ui/document/stored.h"
#include "ui/document/transport.h"
#include "ui/midi/metronome.h"
#include "ui/panels/banner.h"
#include "ui/panels/task.h"
#include "ui/panels/widgets.h"
#include "ui/window/file_actions.h"
#include "ui/window/input_actions.h"

#include <QDateTime>
#include <QInputDialog>
#include <QMainWindow>
#include <QSettings>
#include <QToolBar>

namespace pollex {
namespace {

constexpr auto ruleKey = "midi/hands";
constexpr auto splitKey = "midi/split";

} // namespace

RecordActions::RecordActions(const Workbench& bench, QMenu& menu, MidiSystem& midi, InputActions& input,
                             FileActions& files, const Metronome& metronome)
    : QObject(&bench.window), m_bench(bench), m_midi(midi), m_input(input), m_files(files), m_metronome(metronome),
      m_rule{static_cast<HandRule::Kind>(std::clamp(QSettings().value(ruleKey).toInt(), 0, 3)),
             std::clamp(QSettings().value(splitKey, 60).toInt(), lowestPianoKey, highestPianoKey)}
{
    m_record = addSwitch(menu, "record", tr("&Record"), {tr("Ctrl+R")}, [this](bool on) { on ? arm() : stop(); });
    bench.toolBar.addAction(m_record);
    addChoices(*menu.addMenu(tr("&Hands While Recording")), "rule",
               {tr("&Tell Them Apart"), tr("&Split the Keyboard…"), tr("&Right Hand Only"), tr("&Left Hand Only")},
               static_cast<int>(m_rule.kind), [this](int place) {
                   m_rule.kind = static_cast<HandRule::Kind>(place);
                   QSettings().setValue(ruleKey, place);
                   if (m_rule.kind == HandRule::Kind::Split)
                       askForSplit();
               });
}

void RecordActions::askForSplit()
{
    QStringList keys;
    for (int key = lowestPianoKey; key <= highestPianoKey; ++key)
        keys << pitchText(Pitch::fromKey(key));
    const QString chosen =
        QInputDialog::getItem(&m_bench.window, tr("Split the Keyboard"), tr("Lowest key of the right hand:"), keys,
                              m_rule.splitKey - lowestPianoKey, false);
    m_rule.splitKey = lowestPianoKey + static_cast<int>(keys.indexOf(chosen));
    QSettings().setValue(splitKey, m_rule.splitKey);
}

std::optional<LiveFingering> RecordActions::prepareFingering()
{
    const ProjectSettings settings = m_bench.document.settings();
    std::optional<LiveFingering> fingering;
    tryTask(&m_bench.window, tr("Loading the models…"), tr("The models could not be loaded."), [&](const Progress&) {
        if (!m_separator)
            m_separator = std::make_shared<const HandSeparator>(loadSeparator());
        fingering.emplace(m_bench.document.shelf().model(settings.model), m_separator, m_rule, settings.handSize);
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
    Piece piece = m_recorder->take().piece();
    if (m_metronome.isRunning())
        fitToBeat(piece, m_metronome.beat(), m_metronome.startTime() - m_recorder->take().origin().value_or(0));
    m_bench.transport.endTake();
    const std::unique_ptr<Recorder> recorder = std::move(m_recorder);
    m_record->setChecked(false);

    if (piece.notes.empty() || adopt(std::move(piece), recorder->live()))
        recorder->discardJournal();
}

bool RecordActions::adopt(Piece piece, const LiveFingering& fingering)
{
    // If this is cancelled, the notes keep the hands that they had while they were played.
    std::vector<Note> notes = piece.notes;
    if (tryTask(&m_bench.window, tr("Separating the hands…"), tr("The hands could not be separated."),
                [&](const Progress& progress) { fingering.separate(notes, progress.stop); }))
        piece.notes = std::move(notes);

    const QString name = tr("Take %1").arg(QDateTime::currentDateTime().toString("yyyy-MM-dd hh.mm"));
    Score score{.settings = m_bench.document.settings()};
    for (const stored::Text& key : {stored::handoutTitle, stored::handoutComposer})
        key.erase(score.settings);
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

#include "ui/window/main_window.h"

#include "core/formats/formats.h"
#include "ui/actions/go_actions.h"
#include "ui/actions/help_actions.h"
#include "ui/actions/take_files.h"
#include "ui/actions/view_actions.h"
#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/panels/docks/comments_panel.h"
#include "ui/panels/docks/findings_panel.h"
#include "ui/panels/docks/practice_panel.h"
#include "ui/panels/docks/references_panel.h"
#include "ui/panels/inspector.h"
#include "ui/panels/widgets.h"
#include "ui/roll/roll_pointer.h"
#include "ui/score/score_pointer.h"
#include "ui/score/score_view.h"
#include "ui/view/icons.h"
#include "ui/view/note_description.h"
#include "ui/window/number_row.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QMimeData>
#include <QScreen>
#include <QStatusBar>
#include <QToolBar>
#include <QVBoxLayout>

#include <QMenuBar>
#include <utility>

namespace pollex {

MainWindow::MainWindow(QWidget* parent)
    : QMainWindow(parent), m_document(m_shelf), m_transport(m_document), m_sound(m_midi, m_settings.midiOutput),
      m_views(new Views(m_document, m_transport, m_settings)), m_banner(new Banner), m_keyboard(new KeyboardView),
      m_start(new StartPage), m_pages(new QStackedWidget)
{
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(m_banner);
    m_pages->addWidget(m_views);
    m_pages->addWidget(scrolling(m_start));
    column->addWidget(m_pages, 1);
    column->addWidget(m_keyboard);

    QToolBar* tools = addToolBar(tr("Toolbar"));
    tools->setObjectName("toolbar");
    tools->setIconSize({20, 20});
    const Workbench bench{*this, *tools, m_settings, m_document, m_transport, *m_views, *m_banner};
    m_status = std::make_unique<StatusLine>(bench);
    m_files = std::make_unique<FileActions>(bench);
    m_editing = std::make_unique<EditActions>(bench);
    const GoActions going = addGoActions(bench);
    QMenu& viewMenu = addViewActions(bench);
    m_models = std::make_unique<ModelActions>(bench);
    m_playing = std::make_unique<PlayActions>(bench, m_midi, m_sound);
    QMenu& keyboardMenu = bench.addMenu(tr("&Keyboard"));
    m_input = std::make_unique<InputActions>(bench, keyboardMenu, m_midi, m_sound);
    keyboardMenu.addSeparator();
    m_following =
        std::make_unique<FollowActions>(bench, keyboardMenu, m_midi, *m_input, m_sound, *m_files, m_playing->player());
    keyboardMenu.addSeparator();
    m_metronome = std::make_unique<MetronomeActions>(bench, keyboardMenu, m_sound, m_playing->player());
    keyboardMenu.addSeparator();
    m_recording =
        std::make_unique<RecordActions>(bench, keyboardMenu, m_midi, *m_input, *m_files, m_metronome->metronome());
    addModes(viewMenu, keyboardMenu, *going.deselect);
    tools->addAction(m_stool);
    QAction& showManual = addHelpActions(bench);
    m_panels = std::make_unique<Panels>(bench, viewMenu, m_files->pupils().menu());
    // Keys must work while the menus are hidden too.
    for (QMenu* menu : menuBar()->findChildren<QMenu*>())
        for (QAction* action : menu->actions())
            if (!action->shortcut().isEmpty() && action->shortcutContext() == Qt::WindowShortcut)
                addAction(action);

    connect(m_following.get(), &FollowActions::startedOver, m_metronome.get(), &MetronomeActions::restart);
    connect(m_following.get(), &FollowActions::earnedFasterTempo, m_playing.get(), &PlayActions::faster);
    connect(m_following.get(), &FollowActions::metronomeWanted, m_metronome.get(), &MetronomeActions::switchOn);
    connect(m_files.get(), &FileActions::movedNotesRequested, going.nextMovedPassage, &QAction::trigger);
    m_settings.naming.observe(m_keyboard, [this](Naming naming) { m_keyboard->setNaming(naming); });
    connectPanels(bench);
    connectStartPage(showManual);
    watchDocument();

    watchTransport();
    new NumberRow(*this);

    if (constexpr int roomForBoth = 800;
        screen()->availableSize().height() < roomForBoth && !m_settings.shown.isStored())
        m_settings.shown.set(ShownViews::Score);
    arrange();
    showTitle();
    resizeWithinScreen(*this, {1360, 900});
    restoreGeometry(m_settings.geometry.get());
    m_views->setFocus();
}

MainWindow::~MainWindow()
{
    // The widgets would outlive the document, which is a member, and their jobs may still be reading it.
    m_transport.disconnect();
    m_document.disconnect();
    m_document.selection().disconnect();
    m_document.undoStack().disconnect();
    hide();
    qDeleteAll(findChildren<QDockWidget*>());
    delete m_views;
}

void MainWindow::addModes(QMenu& viewMenu, QMenu& keyboardMenu, const QAction& escape)
{
    addSwitch(viewMenu, "keyboard", tr("On-Screen Keybo&ard"), m_settings.showsKeyboard);
    connect(&m_settings.showsKeyboard, &SettingBase::chosen, this, &MainWindow::arrange);
    keyboardMenu.addSeparator();
    m_stool = addSwitch(keyboardMenu, "stool", tr("From the &Piano Stool: Large and Full Screen"), {tr("F11")},
                        [this](bool on) {
                            setWindowState(windowState().setFlag(Qt::WindowFullScreen, on));
                            arrange();
                            if (on && !m_transport.isFollowing())
                                m_following->start();
                            statusBar()->showMessage(on ? tr("F11 or Esc brings the menus back.") : QString(), 6000);
                        });
    connect(&escape, &QAction::triggered, this, [this] {
        if (m_stool->isChecked())
            m_stool->trigger();
    });
}

void MainWindow::arrange()
{
    constexpr double largePrint = 1.6;
    const bool starting = m_pages->currentWidget() != m_views;
    const bool stool = m_stool->isChecked();
    m_panels->setCovered(starting || stool);
    menuBar()->setHidden(stool);
    statusBar()->setHidden(starting);
    QFont face = font();
    face.setPointSizeF(face.pointSizeF() * (stool ? largePrint : 1));
    statusBar()->setFont(face);
    m_views->setLarge(stool);
    m_keyboard->setLarge(stool);
    m_keyboard->setVisible(m_settings.showsKeyboard.get() && !starting);
}

void MainWindow::showStartPage()
{
    m_start->showRecent(m_settings.recentFiles.get());
    m_pages->setCurrentIndex(1);
    arrange();
    m_start->setFocus();
}

void MainWindow::connectStartPage(QAction& showManual)
{
    const auto leave = [this] {
        if (m_pages->currentWidget() == m_views)
            return;
        m_pages->setCurrentWidget(m_views);
        arrange();
        m_views->setFocus();
    };
    connect(&m_document, &Document::notesAboutToChange, this, leave);
    connect(&m_transport, &Transport::modeChanged, this, [this, leave] {
        if (m_transport.mode() == Transport::Mode::Editing && m_document.origin().name.isEmpty())
            showStartPage();
        else
            leave();
    });
    connect(m_files.get(), &FileActions::closed, this, &MainWindow::showStartPage);
    connect(m_start, &StartPage::openRequested, m_files.get(), &FileActions::askToOpenPiece);
    connect(m_start, &StartPage::recordingRequested, m_recording.get(), &RecordActions::arm);
    connect(m_start, &StartPage::manualRequested, &showManual, &QAction::trigger);
    connect(m_start, &StartPage::sampleChosen, m_files.get(), &FileActions::showSample);
    connect(m_start, &StartPage::fileChosen, this, [this](const QString& path) { m_files->open(path); });
}

void MainWindow::connectPanels(const Workbench& bench)
{
    const Inspector* inspector = m_panels->inspector;
    const ReferencesPanel* references = m_panels->references;
    const CommentsPanel* comments = m_panels->comments;
    const PracticePanel* practice = m_panels->practice;

    connect(new RollPointer(roll(), m_document, m_transport), &RollPointer::commentActivated, comments,
            &CommentsPanel::edit);
    connect(new ScorePointer(m_views->score(), m_document, m_transport), &ScorePointer::commentActivated, comments,
            &CommentsPanel::edit);
    connect(&m_files->pupils(), &PupilActions::findingsRequested, this,
            [this] { m_panels->reveal(*m_panels->findings); });
    connect(comments, &CommentsPanel::placeChosen, m_views, &Views::reveal);
    connect(inspector, &Inspector::proposed, &roll(), &RollView::setProposed);
    connect(inspector, &Inspector::proposed, &m_views->score(), &ScoreView::setProposed);
    connect(inspector, &Inspector::finished, m_views, qOverload<>(&QWidget::setFocus));
    connect(references, &ReferencesPanel::addRequested, m_files.get(), &FileActions::askForReferences);
    connect(references, &ReferencesPanel::agreementRequested, m_models.get(), &ModelActions::showAgreement);
    connect(m_editing.get(), &EditActions::commentRequested, comments, &CommentsPanel::add);
    const auto tryAlternatives = [this] {
        m_panels->reveal(*m_panels->inspector);
        m_panels->inspector->focusAlternatives();
    };
    connect(m_editing.get(), &EditActions::alternativesRequested, this, tryAlternatives);
    connect(practice, &PracticePanel::addRequested, this, [bench] { askToAddTakes(bench); });
    connect(practice, &PracticePanel::exportRequested, this,
            [bench](const PracticeTake& take) { askToExportTake(bench, take); });
    connect(practice, &PracticePanel::hearRequested, m_playing.get(), &PlayActions::hear);
    connect(practice, &PracticePanel::trialRequested, this, [this, tryAlternatives] {
        const std::vector<std::size_t> passage = m_document.selection().notes();
        const auto trip = m_document.selection().current();
        m_transport.loopOverBars({passage.front(), passage.back() + 1});
        m_document.selection().select(passage, trip); // Waiting has moved it.
        tryAlternatives();
    });
}

void MainWindow::watchDocument()
{
    connect(&m_document, &Document::modifiedChanged, this, &MainWindow::showTitle);
    connect(&m_document, &Document::wasReset, this, [this] { m_toldOfKept = false; });
    connect(&m_document, &Document::workingChanged, this, &MainWindow::describeSelection);
    connect(&m_document, &Document::analysisChanged, this, &MainWindow::describeSelection);
    connect(&m_document, &Document::workingChanged, this, &MainWindow::showKeys);
    connect(&m_document.selection(), &Selection::changed, this, &MainWindow::describeSelection);
    connect(&m_document.selection(), &Selection::changed, this, &MainWindow::showKeys);
    connect(&m_document, &Document::analysisChanged, this, [this] {
        if (const auto count = static_cast<int>(m_document.analysis().keptAgainstModel);
            count > 0 && !std::exchange(m_toldOfKept, true))
            m_banner->tell(tr("The suggestions are shown as they were saved. The model would now change %n of them.",
                              nullptr, count),
                           tr("Refresh"), [this] { m_document.refreshSuggestions(); });
    });
    connect(&m_document, &Document::estimationFailed, this, [this](const QString& reason) {
        m_banner->tell(tr("A model cannot be used: %1").arg(reason), tr("Use the Default Model"), [this] {
            ProjectChoices settings = m_document.settings();
            settings.model = settings.compared = {};
            m_document.setSettings(settings);
        });
    });
}

void MainWindow::watchTransport()
{
    connect(&m_transport, &Transport::modeChanged, this, &MainWindow::showTitle);
    for (const auto signal : {&Transport::modeChanged, &Transport::cursorMoved, &Transport::guidanceChanged})
        connect(&m_transport, signal, this, &MainWindow::showKeys);
}

/// For a screen reader, which speaks a change in the description of the widget that has the keyboard.
void MainWindow::describeSelection()
{
    const auto current = m_document.selection().current();
    const QString text = current ? describeNote(m_document, *current, false) : QString();
    for (QWidget* each : m_views->both())
        if (each->accessibleDescription() != text)
            each->setAccessibleDescription(text);
}

void MainWindow::showTitle()
{
    const QString name =
        m_transport.isRecording() ? tr("New take") : toQt(titleFromName(m_document.origin().name.toStdString()));
    setWindowTitle(QString(name).replace("[*]", "[*][*]") + (name.isEmpty() ? "Pollex[*]" : "[*] – Pollex"));
    setWindowModified(m_document.isModified() && !m_transport.isRecording());
}

void MainWindow::showKeys()
{
    const Selection& selection = m_document.selection();
    const std::vector<Note>& notes = m_transport.piece().notes;
    std::vector<std::size_t> down = m_transport.notesDown();
    if (m_transport.mode() == Transport::Mode::Following) {
        down = m_transport.guidance().missing;
    } else if (m_transport.mode() == Transport::Mode::Editing && selection.current()) {
        const bool isChord = notes[selection.notes().back()].onset - notes[selection.notes().front()].onset < 0.1;
        down = isChord && selection.notes().size() > 1 ? selection.notes()
                                                       : navigation::chordOf(notes, *selection.current());
    }
    std::erase_if(down, [&](std::size_t note) { return notes[note].isLeftOut(); });
    m_keyboard->showNotes(notes, m_transport.fingering(), down);
    m_keyboard->showPressedKeys(m_transport.guidance().pressedKeys, m_transport.guidance().wrongKeys);
}

/// Until now, the window's least height has counted the roll, even where that is hidden.
void MainWindow::showEvent(QShowEvent* event)
{
    if (!event->spontaneous() && windowState() == Qt::WindowNoState) {
        layout()->activate();
        resizeWithinScreen(*this, size());
    }
    QMainWindow::showEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    m_recording->stop();
    const bool mayStopTraining =
        !m_models->isTraining() || ask(this, QMessageBox::Question, tr("A model is being trained. Quit all the same?"),
                                       {}, {QMessageBox::Cancel, QMessageBox::Yes}) == QMessageBox::Yes;
    event->setAccepted(mayStopTraining && m_files->mayDiscard());
    if (!event->isAccepted())
        return;
    m_files->autosave().discard();
    if (m_stool->isChecked())
        m_stool->trigger();
    m_settings.geometry.set(saveGeometry());
    m_panels->saveArrangement();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    if (event->mimeData()->urls().value(0).isLocalFile() && !m_transport.isRecording())
        event->acceptProposedAction();
}

/// The first file is opened, and any others become its references.
void MainWindow::dropEvent(QDropEvent* event)
{
    QStringList paths;
    for (const QUrl& url : event->mimeData()->urls())
        paths << url.toLocalFile();
    event->acceptProposedAction();
    // Later, so that the program that was dragged from does not wait for our dialogs.
    QTimer::singleShot(0, this, [this, paths] {
        if (!paths.isEmpty() && m_files->mayDiscard() && m_files->open(paths.front()))
            m_files->addReferences(paths.mid(1));
    });
}

} // namespace pollex

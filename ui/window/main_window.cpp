#include "ui/window/main_window.h"

#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"
#include "ui/panels/comments_panel.h"
#include "ui/panels/findings_panel.h"
#include "ui/panels/inspector.h"
#include "ui/panels/models_panel.h"
#include "ui/panels/references_panel.h"
#include "ui/panels/widgets.h"
#include "ui/roll/note_description.h"
#include "ui/roll/roll_pointer.h"
#include "ui/score/score_pointer.h"
#include "ui/score/score_view.h"
#include "ui/window/go_actions.h"
#include "ui/window/help_actions.h"
#include "ui/window/icons.h"
#include "ui/window/number_row.h"
#include "ui/window/view_actions.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QLabel>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStatusBar>
#include <QTime>
#include <QToolBar>
#include <QVBoxLayout>

#include <utility>

namespace pollex {

MainWindow::MainWindow(QWidget* parent)
    : QMainWindow(parent), m_document(m_shelf), m_transport(m_document), m_sound(m_midi, this),
      m_views(new Views(m_document, m_transport)), m_banner(new Banner), m_keyboard(new KeyboardView),
      m_status(plainLabel())
{
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(m_banner);
    column->addWidget(m_views, 1);
    column->addWidget(m_keyboard);
    m_status->setWordWrap(false);
    m_status->setAccessibleName(tr("Counts"));
    statusBar()->addPermanentWidget(m_status);

    QToolBar* tools = addToolBar(tr("Toolbar"));
    tools->setObjectName("toolbar");
    tools->setIconSize({20, 20});
    const Workbench bench{*this, *tools, m_document, m_transport, *m_views, *m_banner};
    m_files = std::make_unique<FileActions>(bench);
    m_editing = std::make_unique<EditActions>(bench);
    addGoActions(bench);
    QMenu& viewMenu = addViewActions(bench);
    m_models = std::make_unique<ModelActions>(bench);
    m_playing = std::make_unique<PlayActions>(bench, m_midi, m_sound);
    QMenu& keyboardMenu = bench.addMenu(tr("&Keyboard"));
    m_input = std::make_unique<InputActions>(bench, keyboardMenu, m_midi, m_sound);
    keyboardMenu.addSeparator();
    m_recording = std::make_unique<RecordActions>(bench, keyboardMenu, m_midi, *m_input, *m_files);
    m_following = std::make_unique<FollowActions>(bench, keyboardMenu, m_midi, *m_input);
    addHelpActions(bench);
    addPanels(viewMenu);
    viewMenu.addAction(tools->toggleViewAction());
    watchDocument();

    watchTransport();
    new NumberRow(*this);

    const QSettings settings;
    resize(QSize(1360, 900).boundedTo(screen()->availableSize().expandedTo({1280, 720})));
    restoreGeometry(settings.value("window/geometry").toByteArray());
    restoreState(settings.value("window/layout").toByteArray());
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

void MainWindow::addPanels(QMenu& viewMenu)
{
    auto* inspector = new Inspector(m_document);
    auto* references = new ReferencesPanel(m_document);
    auto* comments = new CommentsPanel(m_document);
    const auto dock = [&](const char* name, const QString& title, QWidget* panel) {
        auto* added = new QDockWidget(title, this);
        added->setObjectName(name);
        added->setWidget(panel);
        addDockWidget(Qt::RightDockWidgetArea, added);
        viewMenu.addAction(added->toggleViewAction());
        return added;
    };
    viewMenu.addSeparator();
    QDockWidget* top = dock("modelsDock", tr("Models"), new ModelsPanel(m_document));
    tabifyDockWidget(top, dock("referencesDock", tr("References"), references));
    QDockWidget* bottom = dock("inspectorDock", tr("Inspector"), inspector);
    tabifyDockWidget(bottom, dock("findingsDock", tr("Unplayable"), new FindingsPanel(m_document)));
    tabifyDockWidget(bottom, dock("commentsDock", tr("Comments"), comments));
    top->raise();
    bottom->raise();
    resizeDocks({top, bottom}, {230, 420}, Qt::Vertical);
    resizeDocks({top}, {290}, Qt::Horizontal);

    QAction* keys = addSwitch(viewMenu, "keyboard", tr("On-Screen Ke&yboard"), {}, [this](bool on) {
        QSettings().setValue("view/keyboard", on);
        m_keyboard->setVisible(on);
    });
    keys->setChecked(QSettings().value("view/keyboard", true).toBool());
    m_keyboard->setHidden(!keys->isChecked());

    connect(new RollPointer(view(), m_document, m_transport), &RollPointer::commentActivated, comments,
            &CommentsPanel::edit);
    connect(new ScorePointer(m_views->score(), m_document, m_transport), &ScorePointer::commentActivated, comments,
            &CommentsPanel::edit);
    connect(comments, &CommentsPanel::placeChosen, m_views, &Views::reveal);
    connect(inspector, &Inspector::proposed, &view(), &RollView::setProposed);
    connect(inspector, &Inspector::proposed, &m_views->score(), &ScoreView::setProposed);
    connect(inspector, &Inspector::finished, m_views, qOverload<>(&QWidget::setFocus));
    connect(references, &ReferencesPanel::addRequested, m_files.get(), &FileActions::askForReferences);
    connect(references, &ReferencesPanel::agreementRequested, m_models.get(), &ModelActions::showAgreement);
    connect(m_editing.get(), &EditActions::commentRequested, comments, &CommentsPanel::add);
    connect(m_editing.get(), &EditActions::alternativesRequested, inspector, [=] {
        bottom->show();
        bottom->raise();
        inspector->focusAlternatives();
    });
}

void MainWindow::watchDocument()
{
    connect(&m_document, &Document::modifiedChanged, this, &MainWindow::showTitle);
    connect(&m_document, &Document::wasReset, this, [this] { m_toldOfKept = false; });
    connect(&m_document, &Document::estimatingChanged, this, &MainWindow::showStatus);
    connect(&m_document, &Document::workingChanged, this, &MainWindow::showKeys);
    connect(&m_document.selection(), &Selection::changed, this, [this] {
        const auto current = m_document.selection().current();
        for (QWidget* each : m_views->both())
            each->setAccessibleDescription(current ? describeNote(m_document, *current) : QString());
        showKeys();
    });
    connect(&m_document, &Document::analysisChanged, this, [this] {
        if (const auto count = static_cast<int>(m_document.analysis().keptAgainstModel);
            count > 0 && !std::exchange(m_toldOfKept, true))
            m_banner->tell(tr("The suggestions are shown as they were saved. The model would now change %n of them.",
                              nullptr, count),
                           tr("Refresh"), [this] { m_document.refreshSuggestions(); });
    });
    connect(&m_document, &Document::estimationFailed, this, [this](const QString& reason) {
        m_banner->tell(tr("A model cannot be used: %1").arg(reason), tr("Use the Default Model"), [this] {
            ProjectSettings settings = m_document.settings();
            settings.model = settings.compared = {};
            m_document.setSettings(settings);
        });
    });
}

void MainWindow::watchTransport()
{
    connect(&m_transport, &Transport::modeChanged, this, [this] {
        for (QDockWidget* dock : findChildren<QDockWidget*>())
            dock->setDisabled(m_transport.isRecording());
        showTitle();
        showKeys();
        showStatus();
    });
    connect(&m_transport, &Transport::cursorMoved, this, [this] {
        showKeys();
        if (m_transport.isRecording())
            showStatus();
    });
}

void MainWindow::showTitle()
{
    const QString name = m_transport.isRecording() ? tr("New take") : m_document.origin().name;
    setWindowTitle(QString(name).replace("[*]", "[*][*]") + "[*] – Pollex");
    setWindowModified(m_document.isModified() && !m_transport.isRecording());
}

void MainWindow::showKeys()
{
    const Selection& selection = m_document.selection();
    const std::vector<Note>& notes = m_transport.piece().notes;
    std::vector<std::size_t> down = m_transport.notesDown();
    if (m_transport.mode() < Transport::Mode::Playing && selection.current()) {
        const bool isChord = notes[selection.notes().back()].onset - notes[selection.notes().front()].onset < 0.1;
        down = isChord && selection.notes().size() > 1 ? selection.notes()
                                                       : navigation::chordOf(notes, *selection.current());
    }
    m_keyboard->showNotes(notes, m_transport.fingering(), down);
}

void MainWindow::showStatus()
{
    if (const Take* take = m_transport.take()) {
        const std::size_t notes = take->piece().notes.size();
        const QString length = QTime(0, 0).addSecs(static_cast<int>(take->now())).toString("H:mm:ss");
        m_status->setText(notes == 0 ? tr("The take starts at the first key.  ")
                                     : tr("Recording %1   Notes: %L2  ").arg(length).arg(notes));
        return;
    }
    std::size_t doubtful = 0;
    for (std::size_t note = 0; note < m_document.notes().size() && !m_document.isEstimating(); ++note)
        doubtful += m_document.isDoubtful(note) ? 1 : 0;
    m_status->setText(m_document.isEstimating() ? tr("Fingering…")
                                                : tr("Notes: %L1   Pinned: %L2   Doubtful: %L3   Unplayable: %L4  ")
                                                      .arg(m_document.notes().size())
                                                      .arg(countMarked(m_document.content().pins))
                                                      .arg(doubtful)
                                                      .arg(m_document.analysis().findings.size()));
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
    QSettings settings;
    settings.setValue("window/geometry", saveGeometry());
    settings.setValue("window/layout", saveState());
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

#pragma once

#include "ui/actions/edit_actions.h"
#include "ui/actions/file_actions.h"
#include "ui/actions/keyboard/follow_actions.h"
#include "ui/actions/keyboard/input_actions.h"
#include "ui/actions/keyboard/metronome_actions.h"
#include "ui/actions/keyboard/record_actions.h"
#include "ui/actions/model_actions.h"
#include "ui/actions/play_actions.h"
#include "ui/document/document.h"
#include "ui/panels/banner.h"
#include "ui/panels/keyboard_view.h"
#include "ui/panels/start_page.h"
#include "ui/panels/views.h"
#include "ui/roll/roll_view.h"
#include "ui/window/panels.h"
#include "ui/window/status_line.h"

#include <QMainWindow>
#include <QStackedWidget>

namespace pollex {

/// Puts the views, the panels and the groups of actions together. The work is done in those.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(QWidget* parent = nullptr);
    ~MainWindow() override;

    [[nodiscard]] UserSettings& settings() { return m_settings; }
    [[nodiscard]] Document& document() { return m_document; }
    [[nodiscard]] Transport& transport() { return m_transport; }
    [[nodiscard]] Views& views() { return *m_views; }
    [[nodiscard]] RollView& roll() { return m_views->roll(); }
    [[nodiscard]] Banner& banner() { return *m_banner; }
    [[nodiscard]] KeyboardView& keyboard() { return *m_keyboard; }
    [[nodiscard]] MidiSystem& midi() { return m_midi; }
    [[nodiscard]] FileActions& files() { return *m_files; }
    [[nodiscard]] ModelActions& models() { return *m_models; }
    [[nodiscard]] PlayActions& playing() { return *m_playing; }
    [[nodiscard]] RecordActions& recording() { return *m_recording; }
    [[nodiscard]] Panels& panels() { return *m_panels; }

    /// Until a piece is opened or played.
    void showStartPage();

protected:
    void showEvent(QShowEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addModes(QMenu& viewMenu, QMenu& keyboardMenu, const QAction& escape);
    void connectPanels(const Workbench& bench);
    void connectStartPage(QAction& showManual);
    void arrange();
    void watchDocument();
    void watchTransport();
    void showTitle();
    void showKeys();
    void describeSelection();

    UserSettings m_settings;
    ModelShelf m_shelf;
    Document m_document;
    Transport m_transport;
    MidiSystem m_midi;
    Sound m_sound;
    Views* m_views;
    Banner* m_banner;
    KeyboardView* m_keyboard;
    StartPage* m_start;
    QStackedWidget* m_pages;
    QAction* m_stool = nullptr;
    bool m_toldOfKept = false;
    std::unique_ptr<FileActions> m_files;
    std::unique_ptr<EditActions> m_editing;
    std::unique_ptr<ModelActions> m_models;
    std::unique_ptr<PlayActions> m_playing;
    std::unique_ptr<InputActions> m_input;
    std::unique_ptr<MetronomeActions> m_metronome;
    std::unique_ptr<RecordActions> m_recording;
    std::unique_ptr<FollowActions> m_following;
    std::unique_ptr<StatusLine> m_status;
    std::unique_ptr<Panels> m_panels;
};

} // namespace pollex

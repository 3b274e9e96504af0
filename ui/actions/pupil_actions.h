#pragma once

#include "ui/actions/workbench.h"
#include "ui/settings/pupils.h"

namespace pollex {

/// The menu that has a command for each pupil.
class PupilActions : public QObject {
    Q_OBJECT

public:
    PupilActions(const Workbench& bench, QMenu& fileMenu, QObject* parent);

    [[nodiscard]] QMenu& menu() const { return m_menu; }

signals:
    void findingsRequested();

private:
    void fillMenu();
    void editPupils();
    void showVersionOf(const PupilProfile& pupil);
    void showPinsOutOfReach();

    Workbench m_bench;
    QMenu& m_menu;
    std::string m_awaited; ///< The pupil whose new version is still being fingered.
};

} // namespace pollex

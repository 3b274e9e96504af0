#pragma once

#include "ui/score/score_feed.h"
#include "ui/view/change_glow.h"

#include <QAbstractScrollArea>
#include <QCache>
#include <QImage>

#include <QVariantAnimation>
#include <map>

namespace pollex {

class Transport;
struct UserSettings;

/// The engraved score. It fills its width, follows the selection and the cursor, and paints the working fingering over
/// cached pictures of the notation. `ScorePointer` adds the mouse.
class ScoreView : public QAbstractScrollArea {
    Q_OBJECT

public:
    ScoreView(Document& document, Transport& transport, UserSettings& settings, QWidget* parent = nullptr);

    [[nodiscard]] const ScoreLayout& scoreLayout() const { return m_feed.layout(); }
    [[nodiscard]] bool isEngraving() const { return m_feed.isBusy(); }
    /// From the layout to the viewport.
    [[nodiscard]] QTransform transform() const;
    /// Of the first note in view.
    [[nodiscard]] double timeInView() const;

    void zoom(double factor);
    void zoomToRead();
    /// As large as leaves room for two systems, whatever the zoom.
    void setLarge(bool large);
    void reveal(double time);
    void setProposed(std::map<std::size_t, Finger> fingers);

signals:
    void failed(const QString& reason);
    void layoutChanged();
    void painted();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void changeEvent(QEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;

private:
    [[nodiscard]] double scale() const;
    [[nodiscard]] const QImage& pictureOf(std::size_t system);
    void askForWidth();
    void fitScrollBar();
    void showSystem(std::size_t system, bool withNext);
    void followSelection();
    void followPlayer();
    [[nodiscard]] double staffHeight() const;
    void makeRoomForTwoSystems();

    Document& m_document;
    Transport& m_transport;
    UserSettings& m_settings;
    ScoreFeed m_feed;
    ChangeGlow m_glow;
    double m_staffHeight = 0; ///< In pixels.
    double m_topTime = 0;     ///< What stays in view when the layout changes.
    bool m_comparing = false;
    bool m_large = false;
    double m_stavesInView = 0; ///< While it is large: the height of the tallest two systems in a row, in staves.
    QVariantAnimation m_turn;
    std::map<std::size_t, Finger> m_proposed;
    QCache<std::size_t, QImage> m_pictures;
};

} // namespace pollex

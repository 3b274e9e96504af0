#include "ui/panels/start_page.h"

#include "core/formats/formats.h"
#include "ui/document/opening.h"
#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"
#include "ui/view/icons.h"

#include <QBoxLayout>
#include <QCommandLinkButton>
#include <QDir>
#include <QFileInfo>
#include <QLabel>

namespace pollex {
namespace {

constexpr int columnWidth = 280;

QLabel* headline(const QString& text, double scale, bool bold = true)
{
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setPointSizeF(font.pointSizeF() * scale);
    font.setBold(bold);
    label->setFont(font);
    return label;
}

QCommandLinkButton* addLink(QBoxLayout& column, std::string_view picture, const QString& text,
                            const QString& detail = {})
{
    auto* link = new QCommandLinkButton(asMenuText(text), detail);
    link->setAccessibleName(text);
    link->setIcon(icon(picture));
    link->setCursor(Qt::PointingHandCursor);
    link->setAutoDefault(true); // Enter presses it.
    link->setFixedSize(columnWidth, link->heightForWidth(columnWidth));
    column.addWidget(link);
    return link;
}

} // namespace

StartPage::StartPage(QWidget* parent) : QWidget(parent), m_recent(new QVBoxLayout)
{
    setAccessibleName(tr("Start page"));
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    auto* grid = new QGridLayout(this);
    grid->setHorizontalSpacing(24);
    grid->addWidget(headline("Pollex", 3), 1, 1, 1, 3);
    grid->addWidget(headline(tr("Open a piece, and every note gets a finger. Type 1 to 5 where you would choose "
                                "another, and print it for a pupil."),
                             1.2, false),
                    2, 1, 1, 3);
    grid->setRowMinimumHeight(3, 24);
    const auto addColumn = [&](int place, const QString& title, QVBoxLayout* column) {
        grid->addWidget(headline(title, 1.2), 4, place);
        grid->addLayout(column, 5, place, Qt::AlignTop);
        grid->setColumnMinimumWidth(place, columnWidth);
        return column;
    };

    QVBoxLayout& begin = *addColumn(1, tr("Begin"), new QVBoxLayout);
    QCommandLinkButton* open =
        addLink(begin, "open", tr("Open a Piece…"), tr("MusicXML, MuseScore or MIDI. You can also drop a file here."));
    connect(open, &QPushButton::clicked, this, &StartPage::openRequested);
    connect(addLink(begin, "waitForMe", tr("Play Something"), tr("On a MIDI keyboard. It is fingered as you play.")),
            &QPushButton::clicked, this, &StartPage::recordingRequested);
    connect(addLink(begin, "manual", tr("Read the Manual"), tr("Finger a piece, print it, practise it.")),
            &QPushButton::clicked, this, &StartPage::manualRequested);
    setFocusProxy(open);

    QVBoxLayout& samples = *addColumn(2, tr("Samples"), new QVBoxLayout);
    for (const std::string& name : sampleNames())
        connect(addLink(samples, "piece", toQt(name).section(": ", 1), toQt(name).section(": ", 0, 0)),
                &QPushButton::clicked, this, [this, name] { emit sampleChosen(name); });
    addColumn(3, tr("Recent"), m_recent);

    grid->setRowStretch(0, 2);
    grid->setRowStretch(6, 3);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(4, 1);
}

void StartPage::showRecent(const QStringList& paths)
{
    constexpr int mostShown = 6;
    while (const std::unique_ptr<QLayoutItem> item{m_recent->takeAt(0)})
        item->widget()->deleteLater();
    for (const QString& path : paths) {
        const QFileInfo file(path);
        if (!file.isFile() || m_recent->count() == mostShown)
            continue;
        const auto fitted = [this](const QString& text) {
            return fontMetrics().elidedText(text, Qt::ElideMiddle, columnWidth * 2 / 3);
        };
        QCommandLinkButton* link =
            addLink(*m_recent, "piece", fitted(toQt(titleFromName(file.completeBaseName().toStdString()))),
                    fitted(file.dir().dirName() + " · " + file.suffix()));
        link->setToolTip(asRichText(path));
        connect(link, &QPushButton::clicked, this, [this, path] { emit fileChosen(path); });
    }
    if (m_recent->isEmpty())
        m_recent->addWidget(plainLabel(tr("The pieces that you open will be listed here.")));
}

} // namespace pollex

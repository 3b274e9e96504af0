#include "ui/panels/dialogs/manual.h"
#include "ui/panels/widgets.h"

#include <QBoxLayout>
#include <QFile>
#include <QListWidget>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace pollex {
namespace {

constexpr std::array pageNames{"correcting", "teaching", "pupils", "names", "exercises",
                               "keyboard",   "changes",  "scans",  "files"};

/// Qt's Markdown has no anchors, leaves pictures at their full size, and crowds tables.
class ManualPages final : public QTextBrowser {
public:
    QVariant loadResource(int type, const QUrl& name) override
    {
        constexpr int pictureWidth = 680;
        QVariant bytes = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource)
            return bytes;
        QImage picture = QImage::fromData(bytes.toByteArray())
                             .scaledToWidth(qRound(pictureWidth * devicePixelRatioF()), Qt::SmoothTransformation);
        picture.setDevicePixelRatio(devicePixelRatioF());
        return picture;
    }

protected:
    void doSetSource(const QUrl& name, QTextDocument::ResourceType type) override
    {
        QTextBrowser::doSetSource(name, type);
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setBorderCollapse(true);
                format.setBorder(1);
                format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
                format.setBorderBrush(palette().mid());
                format.setCellPadding(5);
                table->setFormat(format);
            }
        }
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            if (block.blockFormat().headingLevel() == 0)
                continue;
            QTextBlockFormat format = block.blockFormat();
            format.setTopMargin(fontMetrics().height());
            QTextCursor(block).setBlockFormat(format);
            if (block.text().toLower().remove(QRegularExpression(R"([^\w -])")).replace(' ', '-') == name.fragment()) {
                verticalScrollBar()->setValue(verticalScrollBar()->maximum());
                setTextCursor(QTextCursor(block));
            }
        }
    }
};

} // namespace

Manual::Manual(QWidget* parent) : QDialog(parent)
{
    setWindowTitle(tr("Pollex Manual"));
    auto* contents = new QListWidget;
    contents->setAccessibleName(tr("Contents"));
    contents->setFixedWidth(220);
    contents->setWordWrap(true);
    contents->setSpacing(3);
    auto* text = new ManualPages;
    text->setAccessibleName(tr("Manual"));
    text->setOpenExternalLinks(true);
    text->document()->setDocumentMargin(16);
    auto* row = new QHBoxLayout(this);
    row->addWidget(contents);
    row->addWidget(text);

    QList<QUrl> pages;
    for (const char* name : pageNames) {
        QFile page(QString(":/manual/docs/%1.md").arg(name));
        if (page.open(QIODevice::ReadOnly)) {
            contents->addItem(QString::fromUtf8(page.readLine()).mid(2).trimmed());
            pages << QUrl("qrc" + page.fileName());
        }
    }
    connect(contents, &QListWidget::currentRowChanged, text, [=](int place) { text->setSource(pages.value(place)); });
    connect(text, &QTextBrowser::sourceChanged, contents, [=] {
        const QSignalBlocker blocker(contents);
        contents->setCurrentRow(int(pages.indexOf(text->source().adjusted(QUrl::RemoveFragment))));
    });
    contents->setCurrentRow(0);
    resizeWithinScreen(*this, {1000, 720});
}

} // namespace pollex

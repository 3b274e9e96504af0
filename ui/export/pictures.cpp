#include "ui/export/pictures.h"

#include "core/support/files.h"
#include "ui/document/qt_text.h"

#include <QBuffer>
#include <QDir>
#include <QImage>
#include <QPainter>
#include <QPdfWriter>
#ifdef QT_SVG_LIB
#include <QSvgGenerator>
#endif

namespace pollex {
namespace {

QString endingOf(const QString& path)
{
    return QFileInfo(path).suffix().toLower();
}

void writePdf(const Printout& printout, QBuffer& buffer, const Progress& progress)
{
    QPdfWriter writer(&buffer);
    writer.setTitle(printout.title());
    writer.setCreator("Pollex");
    writer.setPageSize(QPageSize(printout.pageSize(0) / Printout::unitsPerInch, QPageSize::Inch));
    writer.setPageMargins({});
    paintPages(printout, writer, {0, printout.pageCount()}, progress);
}

#ifdef QT_SVG_LIB
void writeSvg(const Printout& printout, std::size_t page, QBuffer& buffer)
{
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(static_cast<int>(Printout::unitsPerInch));
    generator.setSize(printout.pageSize(page).toSize());
    generator.setViewBox(QRectF(QPointF(), printout.pageSize(page)));
    generator.setTitle("-"); // Some versions of Qt escape it and some do not, so it is put in afterwards.
    generator.setDescription("Fingering by Pollex");
    {
        QPainter painter(&generator);
        printout.paintPage(painter, page);
    }
    buffer.buffer().replace("<title>-<", "<title>" + printout.title().toHtmlEscaped().toUtf8() + '<');
}
#else
void writeSvg(const Printout& /*printout*/, std::size_t /*page*/, QBuffer& /*buffer*/)
{
    throw Error(QObject::tr("this build of Pollex writes no SVG; take PDF or PNG").toStdString());
}
#endif

void writePng(const Printout& printout, std::size_t page, QBuffer& buffer)
{
    const double scale = printout.paper() == Paper::Continuous ? 1.5 : 2;
    QImage image((printout.pageSize(page) * scale).toSize(), QImage::Format_RGB32);
    image.fill(Qt::white);
    {
        QPainter painter(&image);
        painter.scale(scale, scale);
        printout.paintPage(painter, page);
    }
    const int dotsPerMetre = qRound(scale * Printout::unitsPerInch / 0.0254);
    image.setDotsPerMeterX(dotsPerMetre);
    image.setDotsPerMeterY(dotsPerMetre);
    if (!image.save(&buffer, "PNG", 80))
        throw Error(QObject::tr("there is not enough memory for the picture").toStdString());
}

} // namespace

QStringList pictureFilters()
{
    QStringList filters{QObject::tr("PDF (*.pdf)"), QObject::tr("PNG (*.png)")};
#ifdef QT_SVG_LIB
    filters.insert(1, QObject::tr("SVG (*.svg)"));
#endif
    return filters;
}

bool isPictureName(const QString& path)
{
    return QStringList{"pdf", "svg", "png"}.contains(endingOf(path));
}

QStringList printoutFiles(const Printout& printout, const QString& path)
{
    const QFileInfo file(path);
    QStringList files{path};
    for (std::size_t page = 1; page < printout.pageCount() && endingOf(path) != "pdf"; ++page)
        files << file.dir().filePath(file.completeBaseName() + '-' + QString::number(page + 1) + '.' + file.suffix());
    return files;
}

void exportPrintout(const Printout& printout, const QString& path, const Progress& progress)
{
    if (!isPictureName(path))
        throw Error(QObject::tr("%1: the name must end in .pdf, .svg or .png").arg(path).toStdString());
    const QStringList files = printoutFiles(printout, path);
    for (qsizetype page = 0; page < files.size(); ++page) {
        progress.reach(double(page) / double(files.size()));
        QBuffer buffer;
        buffer.open(QIODevice::WriteOnly);
        if (endingOf(path) == "pdf")
            writePdf(printout, buffer, progress);
        else if (endingOf(path) == "svg")
            writeSvg(printout, static_cast<std::size_t>(page), buffer);
        else
            writePng(printout, static_cast<std::size_t>(page), buffer);
        writeFileAtomically(toPath(files[page]), {buffer.data().constData(), static_cast<std::size_t>(buffer.size())});
    }
}

void paintPages(const Printout& printout, QPagedPaintDevice& device, IndexRange pages, const Progress& progress)
{
    QPainter painter;
    if (!painter.begin(&device))
        throw Error(QObject::tr("the printer does not take the job").toStdString());
    for (std::size_t page = pages.first; page < pages.last; ++page) {
        progress.reach(double(page - pages.first) / double(pages.size()));
        if (page > pages.first)
            device.newPage();
        const QSizeF size = printout.pageSize(page);
        const double scale = std::min(device.width() / size.width(), device.height() / size.height());
        painter.setTransform(QTransform::fromScale(scale, scale));
        printout.paintPage(painter, page);
    }
}

} // namespace pollex

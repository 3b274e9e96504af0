#include "ui/document/qt_text.h"

#include "core/formats/formats.h"

#include <QFile>
#include <QLocale>
#include <QObject>

namespace pollex {

QString toQt(std::string_view utf8)
{
    return QString::fromUtf8(QByteArrayView(utf8));
}

QString pathToQt(const std::filesystem::path& path)
{
    return QFile::decodeName(path.string().c_str());
}

std::filesystem::path toPath(const QString& path)
{
    return QFile::encodeName(path).toStdString();
}

QString asRichText(const QString& plain)
{
    return "<p style='white-space: pre-wrap'>" + plain.toHtmlEscaped() + "</p>";
}

QString asMenuText(QString plain)
{
    return plain.replace('&', "&&");
}

QString pitchText(Pitch pitch)
{
    const QString accidental(std::abs(pitch.alteration()), pitch.alteration() > 0 ? u'♯' : u'♭');
    return QChar(pitch.letter()) + accidental + QString::number(pitch.octave());
}

QString handText(Hand hand)
{
    return hand == Hand::Right ? QObject::tr("Right hand") : QObject::tr("Left hand");
}

QString touchText(const Touch& touch, Hand usual)
{
    return toQt(touch.label()) + (touch.hand() == usual ? QString() : " (" + handText(touch.hand()).toLower() + ")");
}

QString commentLetter(std::size_t index)
{
    return {static_cast<qsizetype>(index / 26 % 3 + 1), QChar(static_cast<int>('A' + index % 26))};
}

QString spanText(const Piece& piece, std::size_t first, std::size_t last)
{
    const auto [from, to] = std::pair(piece.notes[first].beat(), piece.notes[last].beat());
    if (piece.bars.empty())
        return QObject::tr("%1 to %2").arg(placeText(piece, from), placeText(piece, to));
    const auto numberAt = [&](double time) { return toQt(piece.bars[barAt(piece.bars, time)].number); };
    return numberAt(from) == numberAt(to) ? placeText(piece, from)
                                          : QObject::tr("Bars %1 to %2").arg(numberAt(from), numberAt(to));
}

QString placeText(const Piece& piece, double time)
{
    return piece.bars.empty() ? QObject::tr("%1 s").arg(QLocale().toString(time, 'f', 2))
                              : QObject::tr("Bar %1").arg(toQt(piece.bars[barAt(piece.bars, time)].number));
}

QStringList ratesText(const MatchRates& rates)
{
    QStringList cells;
    for (const double rate : {rates.general, rates.highest, rates.soft, rates.recombination})
        cells << QLocale().toString(100 * rate, 'f', 1);
    return cells;
}

QString percentText(double share, int decimals)
{
    return QObject::tr("%1%").arg(QLocale().toString(100 * share, 'f', decimals));
}

QString patternsOf(const Format& format)
{
    QStringList patterns;
    for (const std::string_view ending : format.endings)
        patterns << "*" + toQt(ending);
    return patterns.join(' ');
}

} // namespace pollex

#include "ui/document/qt_text.h"

#include "core/formats/formats.h"

#include <QFile>
#include <QLocale>
#include <QObject>
#include <QRegularExpression>

namespace pollex {

QString toQt(std::string_view utf8)
{
    return QString::fromUtf8(QByteArrayView(utf8));
}

// Platform: a name is bytes on POSIX, and UTF-16 on Windows. Qt knows how each is its text.

QString pathToQt(const std::filesystem::path& path)
{
    return QFile(path).fileName();
}

std::filesystem::path toPath(const QString& path)
{
    return QFile(path).filesystemFileName();
}

QString asRichText(const QString& plain)
{
    return "<p style='white-space: pre-wrap'>" + plain.toHtmlEscaped() + "</p>";
}

QString asMenuText(QString plain)
{
    return plain.replace('&', "&&");
}

QString noteName(Pitch pitch, Naming naming)
{
    const char letter = pitch.letter();
    const int alteration = pitch.alteration();
    if (naming == Naming::German) {
        const QString name =
            QChar(letter == 'B' ? 'H' : letter) + QString(alteration > 0 ? "is" : "es").repeated(std::abs(alteration));
        return name == "Hes" ? "B" : QString(name).replace("Ee", "E").replace("Ae", "A");
    }
    constexpr std::array syllables{"la", "si", "do", "re", "mi", "fa", "sol"};
    return (naming == Naming::Solfege ? QString(syllables.at(std::size_t(letter - 'A'))) : QChar(letter)) +
           QString(std::abs(alteration), alteration > 0 ? u'♯' : u'♭');
}

QString pitchText(Pitch pitch, Naming naming)
{
    return noteName(pitch, naming) + QString::number(pitch.octave());
}

QString sentenceText(std::string_view sentence, Naming naming)
{
    static const QRegularExpression name(R"(\b[A-G](#*|b*)-?\d\b)");
    const QString text = toQt(sentence);
    QString renamed;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : name.globalMatch(text)) {
        if (const auto pitch = Pitch::parse(match.captured().toStdString())) {
            renamed += text.sliced(done, match.capturedStart() - done) + pitchText(*pitch, naming);
            done = match.capturedEnd();
        }
    }
    return renamed + text.sliced(done);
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

#include "ui/midi/take_journal.h"

#include "core/support/errors.h"

#include <cmath>

namespace pollex {
namespace {

constexpr auto heading = "pollex-take 1\n";

} // namespace

TakeJournal::TakeJournal(const QString& kind) : m_recovery(RecoveryFile::create(kind)), m_file(m_recovery.path())
{
    if (m_file.open(QIODevice::WriteOnly))
        m_file.write(heading);
}

bool TakeJournal::append(std::span<const MidiMessage> messages)
{
    QByteArray lines;
    for (const auto& [time, status, first, second] : messages)
        lines += QString("%1 %2 %3 %4\n").arg(time, 0, 'f', 6).arg(status).arg(first).arg(second).toLatin1();
    return m_file.isOpen() && m_file.write(lines) == lines.size() && m_file.flush();
}

void TakeJournal::discard()
{
    m_file.close();
    m_recovery.discard();
}

Take TakeJournal::recover(const RecoveryFile& file)
{
    QFile journal(file.path());
    if (!journal.open(QIODevice::ReadOnly) || (!journal.atEnd() && journal.readLine() != heading))
        throw Error(QObject::tr("%1: this is no recording that this version of Pollex can read")
                        .arg(file.path())
                        .toStdString());
    Take take;
    double time = 0;
    for (QByteArray line; (line = journal.readLine()).endsWith('\n');) {
        const QByteArrayList fields = line.trimmed().split(' ');
        if (fields.size() != 4 || !std::isfinite(fields[0].toDouble()))
            break;
        const auto byte = [&](int field) { return static_cast<std::uint8_t>(fields[field].toUInt()); };
        time = fields[0].toDouble();
        take.receive({time, byte(1), byte(2), byte(3)});
    }
    take.releaseAll(time + 0.25);
    return take;
}

} // namespace pollex

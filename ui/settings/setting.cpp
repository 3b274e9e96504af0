#include "ui/settings/setting.h"

#include <QCoreApplication>
#include <QSettings>

namespace pollex {

void setUpApplication(const QString& name)
{
    QCoreApplication::setOrganizationName(name);
    QCoreApplication::setApplicationName(name);
#ifdef Q_OS_WIN
    QSettings::setDefaultFormat(QSettings::IniFormat);
    // Platform: MinGW frees a thread_local before it destroys it (GCC's bug 80816), and Qt's JIT has one.
    qputenv("QT_ENABLE_REGEXP_JIT", "0");
#endif
}

void SettingBase::forget()
{
    QSettings settings;
    settings.remove(m_key);
    settings.sync();
}

QVariant SettingBase::stored() const
{
    return QSettings().value(m_key);
}

void SettingBase::store(const QVariant& value)
{
    QSettings().setValue(m_key, value);
    emit chosen();
}

} // namespace pollex

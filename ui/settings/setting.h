#pragma once

#include "ui/settings/names.h"

#include <QObject>
#include <QVariant>

#include <type_traits>
#include <utility>

namespace pollex {

/// Names the application, and so the places of its settings and its data, and adapts Qt to the system.
void setUpApplication(const QString& name);

/// The part of a `Setting` that does not depend on its type, and the only code that touches the settings file. Nothing
/// is cached, so two windows share their recent files.
class SettingBase : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] bool isStored() const { return stored().isValid(); }
    void forget();

signals:
    /// Also when the value that it has is chosen again.
    void chosen();

protected:
    explicit SettingBase(const char* key) : m_key(key) {}

    [[nodiscard]] QVariant stored() const;
    void store(const QVariant& value);

private:
    const char* m_key;
};

/// One thing that is remembered for the user. What the file has wrong, or lacks, reads as the `usual` value.
template <typename T>
class Setting final : public SettingBase {
public:
    explicit Setting(const char* key, T usual = {}) : SettingBase(key), m_usual(std::move(usual)) {}
    Setting(const char* key, T usual, T least, T most)
        requires std::is_arithmetic_v<T>
        : SettingBase(key), m_usual(usual), m_range({least, most})
    {
    }
    Setting(const char* key, Names names)
        requires std::is_enum_v<T>
        : SettingBase(key), m_names(names)
    {
    }

    [[nodiscard]] T get() const
    {
        QVariant value = stored();
        if constexpr (std::is_enum_v<T>) {
            return valueNamed<T>(m_names, value.toString().toStdString()).value_or(m_usual);
        } else {
            T read = value.convert(QMetaType::fromType<T>()) ? value.value<T>() : m_usual;
            if constexpr (std::is_arithmetic_v<T>)
                return m_range ? std::clamp(read, least(), most()) : read;
            else
                return read;
        }
    }

    void set(const T& value)
    {
        if constexpr (std::is_enum_v<T>)
            store(QString::fromUtf8(QByteArrayView(nameAmong(m_names, value))));
        else
            store(value);
    }

    // It must have been given a range.
    [[nodiscard]] T least() const { return m_range->first; }
    [[nodiscard]] T most() const { return m_range->second; }

    /// Calls `apply` with the value now, and with each that is chosen while `context` lives.
    template <typename Apply>
    void observe(const QObject* context, Apply apply) const
    {
        apply(get());
        connect(this, &SettingBase::chosen, context, [this, apply] { apply(get()); });
    }

private:
    T m_usual{};
    std::optional<std::pair<T, T>> m_range;
    Names m_names;
};

} // namespace pollex

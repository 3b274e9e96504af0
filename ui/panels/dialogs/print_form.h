#pragma once

#include "ui/settings/project_choices.h"

#include <QComboBox>
#include <QFormLayout>

namespace pollex {

/// A form whose boxes show print choices, and change them.
class PrintForm : public QFormLayout {
    Q_OBJECT

public:
    explicit PrintForm(const PrintChoices& choices) : m_choices(choices) {}

    [[nodiscard]] const PrintChoices& choices() const { return m_choices; }
    /// Without `edited`.
    void setChoices(const PrintChoices& choices);

    template <typename T>
    QComboBox* addChoice(const QString& label, T PrintChoices::* field,
                         const std::vector<std::pair<T, QString>>& entries)
    {
        auto* box = new QComboBox;
        box->setAccessibleName(label);
        for (const auto& [value, text] : entries)
            box->addItem(text);
        addRow(label, box);
        const auto show = [=, this] {
            box->setCurrentIndex(
                int(std::ranges::find(entries, m_choices.*field, &std::pair<T, QString>::first) - entries.begin()));
        };
        show();
        connect(this, &PrintForm::changed, box, show);
        connect(box, &QComboBox::activated, this,
                [=, this](int place) { edit(field, entries[std::size_t(place)].first); });
        return box;
    }

    /// As the user does.
    template <typename T>
    void edit(T PrintChoices::* field, T value)
    {
        m_choices.*field = std::move(value);
        emit changed();
        emit edited();
    }

    /// The choices that go with a pupil. Returns the boxes that only a score has use for.
    QList<QWidget*> addReadingChoices();

signals:
    void changed();
    void edited();

private:
    PrintChoices m_choices;
};

} // namespace pollex

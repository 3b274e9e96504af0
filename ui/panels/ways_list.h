#pragma once

#include "core/models/alternatives.h"
#include "ui/settings/note_names.h"

#include <QListWidget>

namespace pollex {

/// Ways to finger a passage, a row each: the digits under their notes' names, marked where they differ from the first.
class WaysList : public QListWidget {
    Q_OBJECT

public:
    explicit WaysList(QWidget* parent = nullptr);

    /// The name of the `current` note is underlined.
    void showWays(std::span<const Alternative> ways, std::span<const Note> notes, std::optional<std::size_t> current,
                  Naming naming);
};

} // namespace pollex

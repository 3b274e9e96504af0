#pragma once

#include "core/models/estimator.h"

#include <QObject>

#include <map>
#include <mutex>

namespace pollex {

/// The models that the window offers: the bundled ones, and the files that the user has loaded or trained, which are
/// remembered. A model is read when it is first used.
class ModelShelf : public QObject {
    Q_OBJECT

public:
    struct Entry {
        std::string choice; ///< As `loadModel` takes it.
        QString title;
        QString summary;
    };

    using QObject::QObject;

    [[nodiscard]] static std::vector<Entry> entries();
    [[nodiscard]] static QString titleOf(const std::string& choice);

    /// The model for a choice, or for an empty one the default. Any thread may call it. Throws `Error`.
    [[nodiscard]] Model model(const std::string& choice);

    /// Puts a model file on the shelf, or reads it again if it is there.
    void add(const std::string& path);

signals:
    void changed();

private:
    std::mutex m_mutex;
    std::map<std::string, Model> m_loaded;
};

} // namespace pollex

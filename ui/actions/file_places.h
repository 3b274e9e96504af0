#pragma once

#include <QString>

namespace pollex {

/// For a dialog that opens a file.
[[nodiscard]] QString readableFilter();

/// Writes a new file beside `neighbour` or, where there is none or its folder is read-only, among Pollex's data. A
/// name that is taken gets a number. Returns the path, and throws `Error`.
QString writeBeside(const QString& neighbour, const QString& name, const QString& ending, std::string_view bytes);

} // namespace pollex

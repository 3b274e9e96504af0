#pragma once

#include "core/support/progress.h"
#include "ui/export/printout.h"

class QPagedPaintDevice;

namespace pollex {

/// For a dialog. Without Qt's SVG module, as on Windows, that kind is missing.
[[nodiscard]] QStringList pictureFilters();

/// Whether the ending is .pdf, .svg or .png.
[[nodiscard]] bool isPictureName(const QString& path);

/// The files that `exportPrintout` writes: one PDF or, for pictures, `path` and then name-2, name-3... for more pages.
[[nodiscard]] QStringList printoutFiles(const Printout& printout, const QString& path);

/// Writes each file atomically. Throws `Error` with the file and the cause.
void exportPrintout(const Printout& printout, const QString& path, const Progress& progress = {});

/// Paints the pages, each scaled to the paper. Throws `Error`.
void paintPages(const Printout& printout, QPagedPaintDevice& device, IndexRange pages, const Progress& progress = {});

} // namespace pollex

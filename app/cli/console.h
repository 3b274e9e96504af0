#pragma once

#include "core/support/progress.h"

#include <string>
#include <string_view>

namespace pollex::cli {

// Any thread may call these.

/// To standard output. Throws `Error` where that fails, as on a full disk.
void printResult(std::string_view text);

/// To standard error, as one line.
void printError(std::string_view message);
void printWarning(std::string_view message);
void printNote(std::string_view message);

/// A bar on standard error while it lives. Where that is no terminal, a job that takes long prints a line now and then.
class ProgressBar {
public:
    explicit ProgressBar(std::string label);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    [[nodiscard]] const Progress& progress() const { return m_progress; }

private:
    Progress m_progress;
};

} // namespace pollex::cli

#include "app/cli/console.h"

#include "core/support/platform.h"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <cstring>
#include <mutex>

namespace pollex::cli {
namespace {

std::mutex writing;

/// Wipes a progress bar first.
void printLine(std::string_view text)
{
    const std::scoped_lock lock(writing);
    std::fputs(fmt::format("{}{}", platform::errorsGoToTerminal() ? "\r\033[K" : "", text).c_str(), stderr);
}

} // namespace

void printResult(std::string_view text)
{
    const std::scoped_lock lock(writing);
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
        throw Error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

void printError(std::string_view message)
{
    printLine(fmt::format("pollex-cli: {}\n", message));
}

void printWarning(std::string_view message)
{
    printLine(fmt::format("warning: {}\n", message));
}

void printNote(std::string_view message)
{
    printLine(fmt::format("note: {}\n", message));
}

ProgressBar::ProgressBar(std::string label)
{
    using Clock = std::chrono::steady_clock;
    const auto pause = std::chrono::milliseconds(platform::errorsGoToTerminal() ? 100 : 10'000);
    m_progress.report = [label = std::move(label), pause, due = Clock::now() + pause](double share) mutable {
        {
            const std::scoped_lock lock(writing);
            if (Clock::now() < due)
                return;
            due = Clock::now() + pause;
        }
        const std::string bar(static_cast<std::size_t>(share * 30), '#');
        printLine(
            fmt::format("{} [{:<30}] {:3.0f}%{}", label, bar, 100 * share, platform::errorsGoToTerminal() ? "" : "\n"));
    };
}

ProgressBar::~ProgressBar()
{
    printLine("");
}

} // namespace pollex::cli

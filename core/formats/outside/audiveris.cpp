#include "core/formats/outside/audiveris.h"

#include "core/formats/outside/installed.h"
#include "core/support/files.h"
#include "core/support/platform.h"
#include "core/support/process.h"
#include "core/support/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include <map>
#include <set>
#include <utility>

namespace fs = std::filesystem;

namespace pollex {
namespace {

using namespace std::literals;

int numberAtStartOf(std::string_view text)
{
    int number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number;
}

/// What Audiveris has printed so far. It calls a page a sheet.
struct AudiverisLog {
    static constexpr int stepsForSheet = 20;

    int sheets = 1;
    int steps = 0;
    std::set<int> invalid;
    std::string_view cause;

    explicit AudiverisLog(const fs::path& file)
    {
        constexpr auto causes = std::to_array<std::pair<std::string_view, std::string_view>>(
            {{"resolution is too low", "the picture is too coarse; scan it at 300 dots to the inch"},
             {"Too large image", "the picture is too large; make it smaller than 20 million pixels"},
             {"OutOfMemoryError", "it ran out of memory; try fewer pages at a time"},
             {"UnsupportedClassVersionError", "it needs a newer Java"},
             {"JAVA_HOME", "it finds no Java"},
             {"find a loader", "it cannot open this kind of picture; save it as PNG"},
             {"No system found", "it finds no staves"},
             {"does not seem to contain staff lines", "it finds no staves"}});
        std::ifstream stream(file);
        for (std::string line; std::getline(stream, line);) {
            const auto has = [&](std::string_view words) { return line.find(words) != std::string::npos; };
            steps += has("StepMonitoring") ? 1 : 0;
            if (const std::size_t end = line.find(" sheets in "); end != std::string::npos && end > 0)
                sheets =
                    std::clamp(numberAtStartOf(std::string_view(line).substr(line.rfind(' ', end - 1) + 1)), 1, 9999);
            if (has("flagged as invalid"))
                invalid.insert(has("#") ? numberAtStartOf(std::string_view(line).substr(line.rfind('#') + 1)) : 1);
            for (const auto& [words, meaning] : causes)
                if (cause.empty() && has(words))
                    cause = meaning;
        }
    }
};

/// They are called score.mxl, or score.mvt1.mxl and so on. Older versions put them in a folder of their own.
std::vector<std::string> movementsIn(const fs::path& folder)
{
    std::map<int, std::string> numbered;
    std::error_code ignored;
    for (const auto& entry : fs::recursive_directory_iterator(folder, ignored)) {
        const fs::path& file = entry.path();
        const std::string movement = file.stem().extension().string();
        if ((file.extension() == ".mxl" || file.extension() == ".xml") && entry.file_size(ignored) > 0)
            numbered[movement.starts_with(".mvt") ? numberAtStartOf(std::string_view(movement).substr(4)) : 0] =
                readFile(file);
    }
    std::vector<std::string> movements;
    movements.reserve(numbered.size());
    for (auto& [number, bytes] : numbered)
        movements.push_back(std::move(bytes));
    return movements;
}

/// With no `sheets`, on all of them. Its exit status says little, so it is judged by the files that it leaves.
AudiverisLog runAudiveris(const fs::path& program, const fs::path& input, const fs::path& output,
                          const std::vector<std::string>& sheets, const Progress& progress)
{
    fs::create_directory(output);
    std::vector<std::string> arguments{"-batch", "-export", "-output", output.string()};
    if (!sheets.empty())
        arguments.emplace_back("-sheets");
    arguments.insert(arguments.end(), sheets.begin(), sheets.end());
    arguments.insert(arguments.end(), {"--", input.string()});
    const Command command = commandFor(program, arguments, input.parent_path());
    const fs::path log = input.parent_path() / "log";
    std::uintmax_t seen = 0;
    const auto watch = [&] {
        std::error_code ignored;
        if (const std::uintmax_t size = fs::file_size(log, ignored);
            std::exchange(seen, size) == size || !progress.report)
            return;
        const AudiverisLog soFar(log);
        const double all = AudiverisLog::stepsForSheet * (sheets.empty() ? soFar.sheets : double(sheets.size()));
        progress.report(std::min(soFar.steps / all, 1.0));
    };
    std::ignore = runProgram(command.program, command.arguments, {}, std::chrono::hours(2), progress.stop, log, watch);
    return AudiverisLog(log);
}

} // namespace

std::optional<fs::path> findAudiveris()
{
    return findInstalled({"POLLEX_AUDIVERIS",
                          {"audiveris", "Audiveris"},
                          platform::usualAudiverisPlaces(),
                          "org.audiveris.audiveris",
                          "audiveris"});
}

std::string_view pictureEnding(std::string_view bytes)
{
    constexpr auto starts = std::to_array<std::pair<std::string_view, std::string_view>>({{"%PDF", ".pdf"},
                                                                                          {"\x89PNG", ".png"},
                                                                                          {"\xFF\xD8\xFF", ".jpg"},
                                                                                          {"GIF87a", ".gif"},
                                                                                          {"GIF89a", ".gif"},
                                                                                          {"II*\0"sv, ".tif"},
                                                                                          {"MM\0*"sv, ".tif"},
                                                                                          {"AT&TFORM", ".djvu"}});
    constexpr auto ninthToTwelfth = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"WEBP", ".webp"}, {"heic", ".heic"}, {"heix", ".heic"}, {"mif1", ".heic"}, {"avif", ".avif"}});
    for (const auto& [start, ending] : starts)
        if (bytes.starts_with(start))
            return ending;
    if (bytes.size() > 12 && (bytes.starts_with("RIFF") || bytes.substr(4, 4) == "ftyp"))
        for (const auto& [brand, ending] : ninthToTwelfth)
            if (bytes.substr(8, 4) == brand)
                return ending;
    return bytes.starts_with("BM") && bytes.substr(0, 10).ends_with("\0\0\0\0"sv) ? ".bmp" : "";
}

Recognition recognise(std::string_view picture, const Progress& progress)
{
    const std::string ending(pictureEnding(picture));
    const auto program = findAudiveris();
    if (!program)
        throw Error(fmt::format(
            "this is {}, and Pollex needs the notes. Install Audiveris, and Pollex reads it with that. Or "
            "turn it into MusicXML first, as with MuseScore's File > Import PDF, and check the result there",
            ending == ".pdf" ? "a PDF, a picture of a score" : "a picture"));
    const TemporaryFolder folder;
    const fs::path input = folder.path() / ("score" + ending);
    writeFileAtomically(input, picture);
    const AudiverisLog log = runAudiveris(*program, input, folder.path() / "all", {}, progress);
    Recognition read{movementsIn(folder.path() / "all"),
                     {"the notes were read from a picture by Audiveris, and need checking"}};

    // It exports nothing if a single page has no music, as a title page has none.
    std::vector<std::string> others;
    for (int sheet = 1; sheet <= log.sheets; ++sheet)
        if (!log.invalid.contains(sheet))
            others.push_back(std::to_string(sheet));
    if (read.movements.empty() && !log.invalid.empty() && !others.empty()) {
        runAudiveris(*program, input, folder.path() / "others", others, progress);
        read.movements = movementsIn(folder.path() / "others");
    }
    if (read.movements.empty())
        throw Error(log.cause.empty()
                        ? "Audiveris could not read it. Open it in Audiveris itself, which shows where it fails"
                        : fmt::format("Audiveris could not read it: {}", log.cause));
    if (!log.invalid.empty())
        read.warnings.push_back(fmt::format("no music could be read on {} {}",
                                            log.invalid.size() == 1 ? "page" : "pages", fmt::join(log.invalid, ", ")));
    return read;
}

} // namespace pollex

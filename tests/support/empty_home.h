#pragma once
// Platform: POSIX, whose shell scripts stand in for other programs.

#include "core/support/files.h"

#include <cstdlib>
#include <map>
#include <optional>

namespace pollex::test {

/// A home with no other program in it, nor on its `PATH`, and no display.
class EmptyHome {
public:
    EmptyHome()
    {
        for (const char* name :
             {"XDG_DATA_HOME", "POLLEX_MUSESCORE", "POLLEX_AUDIVERIS", "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
            set(name, {});
        set("HOME", home.path().string());
        set("PATH", (home.path() / "path").string());
    }

    ~EmptyHome()
    {
        for (const auto& [name, value] : m_before)
            put(name, value);
    }

    /// For as long as the home lasts.
    void set(const std::string& name, const std::optional<std::string>& value)
    {
        const char* before = std::getenv(name.c_str());
        m_before.try_emplace(name, before != nullptr ? std::optional<std::string>(before) : std::nullopt);
        put(name, value);
    }

    /// In `script`, `$last` is the last argument and `$out` the one before it.
    void install(const std::filesystem::path& name, const std::string& script) const
    {
        const std::filesystem::path file = home.path() / name;
        std::filesystem::create_directories(file.parent_path());
        writeFileAtomically(file, "#!/bin/sh\nPATH=/usr/bin:/bin\nfor word; do out=$last; last=$word; done\n" + script +
                                      '\n');
        std::filesystem::permissions(file, std::filesystem::perms::owner_all);
    }

    TemporaryFolder home;

private:
    static void put(const std::string& name, const std::optional<std::string>& value)
    {
        value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
    }

    std::map<std::string, std::optional<std::string>> m_before;
};

} // namespace pollex::test

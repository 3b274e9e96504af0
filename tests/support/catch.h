#pragma once

// Debian 12 has Catch2 2, and later systems have Catch2 3.
#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Approx;
#define POLLEX_CONTAINS Catch::Matchers::ContainsSubstring
#else
#include <catch2/catch.hpp>
#define POLLEX_CONTAINS Catch::Matchers::Contains
#endif

namespace pollex::test {

inline auto containing(const std::string& part)
{
    return POLLEX_CONTAINS(part);
}

/// Runs the tests that the arguments name, or says that they are skipped where what they need is missing.
int runTests(int argc, char** argv);

} // namespace pollex::test

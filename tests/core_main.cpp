#include "tests/support/catch.h"

int main(int argc, char** argv)
{
    return pollex::test::runTests(argc, argv);
}

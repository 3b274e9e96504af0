#include "tests/support/catch.h"
#include "tests/support/sandbox.h"

#include <QApplication>

int main(int argc, char** argv)
{
    const pollex::test::Sandbox sandbox;
    const QApplication application(argc, argv);
    return pollex::test::runTests(argc, argv);
}

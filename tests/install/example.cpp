#include <core/library.h>
#include <core/models/suggester.h>
#include <iostream>

int main(int /*argc*/, char** argv)
{
    const pollex::Score score = pollex::loadScore(argv[1]);
    for (const pollex::Touch& touch : pollex::suggest(pollex::loadModel("crf"), score.piece, score.pins()))
        std::cout << touch.label() << ' ';
}

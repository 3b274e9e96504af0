#include "ui/roll/layers.h"

namespace pollex {
namespace {

struct Layer {
    void (*paint)(Canvas&, const Scene&);
    bool coversFrame = false;
};

constexpr std::array layers{
    Layer{paintPitchAxis, true}, Layer{paintLaneLines, true}, Layer{paintRuler},    Layer{paintCursor},
    Layer{paintLanes},           Layer{paintNotes},           Layer{paintFindings}, Layer{paintTrips},
    Layer{paintComments},        Layer{paintLegend, true},
};

} // namespace

void paintRoll(Canvas& canvas, const Scene& scene)
{
    for (const Layer& layer : layers) {
        canvas.painter().save();
        canvas.clipTo(layer.coversFrame ? scene.geometry.frame() : scene.geometry.body());
        layer.paint(canvas, scene);
        canvas.painter().restore();
    }
}

} // namespace pollex

// Draws the bonnet, the speedometer and the probe over a driven scene.
#pragma once

#include "render/canvas.h"
#include "task/dashboard.h"
#include "world/stage.h"

void dashboard_draw(Canvas *canvas, const Renderer *renderer, const Dashboard *dashboard,
                    const Stage *stage);

// What the experimenter sees while controls are learned.
#pragma once

#include "app/controls/wizard.h"
#include "render/canvas.h"

void controls_page_show(const ControlsWizard *wizard, Canvas *canvas);

// What a back end makes of a plain box, against what physics says it should. Each gives an error.
#pragma once

#include "rig/picture/camera.h"

bool chart_contrast_error(TestCamera *camera, double *found, Error *error);
bool chart_visibility_error_percent(TestCamera *camera, double *found, Error *error);
bool chart_edge_error_px(TestCamera *camera, double *found, Error *error);
bool chart_lamp_error_percent(TestCamera *camera, double *found, Error *error);

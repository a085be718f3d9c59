// Comparing trials' parameters, so that what did not change is stored and formatted once.
#pragma once

#include "protocol/params.h"

bool value_is_same(const Params *a, const Params *b, const ParamInfo *info);

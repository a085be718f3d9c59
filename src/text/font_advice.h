// What to install for a character that no font has.
#pragma once

#include <stdint.h>

#include "base/buffer.h"

// Such as: Noto Sans Thai (on Debian and Ubuntu: fonts-noto-core). False, with nothing added, when
// the character is one that no common font has.
bool font_advice_add(Buffer *out, uint32_t character);

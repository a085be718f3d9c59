// DirectWrite, which knows the installed fonts and where lines may break.
#pragma once

#define COBJMACROS
#include <dwrite.h>

#define RELEASE(object) ((object) ? IUnknown_Release((IUnknown *)(object)) : 0)

IDWriteFactory *direct_write_open(void); // NULL if Windows has none

#include <initguid.h> // so that dwrite.h defines its interfaces' numbers here

#include "os/windows/direct_write.h"

IDWriteFactory *direct_write_open(void) {
    IUnknown *factory = NULL;
    DWriteCreateFactory(DWRITE_FACTORY_TYPE_SHARED, &IID_IDWriteFactory, &factory);
    return (IDWriteFactory *)factory;
}

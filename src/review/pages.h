// Whether this machine can show the subject's pages.
#pragma once

#include "protocol/protocol.h"

// Refuses a font or a picture that cannot be read, and a character that no font has.
bool review_pages(const Protocol *protocol, Error *error);

// Hands the C code's own macros to the flakes' shaders, so that the back ends cannot drift apart.
#pragma once

#define SHADER_TEXT(text) #text
#define SHADER_CONSTANT(name) "#define " #name " " SHADER_TEXT(name) "\n"

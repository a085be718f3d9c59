# Windows, OpenGL, keys and joysticks. No sound, and none of SDL's own drawing.
file(GLOB sdl_headers ${SOURCES}/libsdl2/include/*.h)
list(FILTER sdl_headers EXCLUDE REGEX "/SDL_config.h$")
file(COPY ${sdl_headers} DESTINATION sdl2)
set(config "#pragma once\n#define HAVE_LIBC 1\n#include \"SDL_config_windows.h\"\n")
foreach(part JOYSTICK_HIDAPI JOYSTICK_RAWINPUT JOYSTICK_WGI SENSOR_WINDOWS VIDEO_OPENGL_EGL
    VIDEO_OPENGL_ES2 VIDEO_VULKAN VIDEO_RENDER_D3D VIDEO_RENDER_D3D11 VIDEO_RENDER_D3D12
    VIDEO_RENDER_OGL VIDEO_RENDER_OGL_ES2)
  string(APPEND config "#undef SDL_${part}\n")
endforeach()
foreach(part AUDIO HIDAPI RENDER SENSOR)
  string(APPEND config "#define SDL_${part}_DISABLED 1\n")
endforeach()
file(CONFIGURE OUTPUT sdl2/SDL_config.h CONTENT "${config}#define SDL_LEAN_AND_MEAN 1\n")

# The table of entry points would need every part that is left out.
library(sdl2 IN libsdl2/src DEFINES SDL_dynapi_h_ SDL_DYNAMIC_API=0
  HEADERS ${PROJECT_BINARY_DIR}/sdl2/*.h FLAGS -DDECLSPEC= -DSDL_MAIN_HANDLED
  FILES *.c atomic/*.c core/windows/*.c cpuinfo/*.c events/*.c file/*.c haptic/*.c
        haptic/windows/*.c joystick/*.c joystick/virtual/*.c joystick/windows/*.c libm/*.c
        loadso/windows/*.c locale/*.c locale/windows/*.c misc/*.c misc/windows/*.c render/*.c
        stdlib/*.c thread/*.c
        thread/generic/SDL_syscond.c thread/windows/*.c timer/*.c timer/windows/*.c video/*.c
        video/dummy/*.c video/windows/*.c
  WITHOUT "SDL_immdevice|SDL_d3dmath"
  LINKS -lgdi32 -limm32 -lole32 -loleaut32 -lsetupapi -lshell32 -luuid -lversion -lwinmm -ldinput8)

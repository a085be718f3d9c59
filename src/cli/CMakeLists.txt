plowlab_layer(cli USES base protocol platform world plan session snow render store export analysis
  LINKS plowlab_stb)

# Each commands/NAME.c defines COMMAND_NAME.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/commands commands/*.c)
string(TOUPPER "${commands}" commands)
list(TRANSFORM commands REPLACE "(.*)\\.C" "COMMAND(COMMAND_\\1)")
list(JOIN commands "\n" commands)
file(CONFIGURE OUTPUT commands.def CONTENT "${commands}\n")
target_include_directories(plowlab_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# Each header here is one interface, and posix/ is one whole implementation of them.
plowlab_layer(os)
find_package(Threads REQUIRED)
target_link_libraries(plowlab_os PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

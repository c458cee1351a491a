if(CONFIG_SKEWLINE)
  set(sources ${CMAKE_CURRENT_LIST_DIR}/../src)
  zephyr_include_directories(${sources})
  zephyr_library_named(skewline)
  zephyr_library_sources(${sources}/skewline.c)
  zephyr_library_sources_ifdef(CONFIG_SKEWLINE_PAPER ${sources}/skewline_paper.c)
  # For the application too, since the header has inline assembly.
  zephyr_compile_definitions_ifdef(CONFIG_SKEWLINE_PORTABLE SKEW_PORTABLE)
  # GCC's link-time optimiser cannot see functions in assembly, so the archive would not list them.
  zephyr_library_compile_options($<$<C_COMPILER_ID:GNU>:-fno-lto>)
endif()

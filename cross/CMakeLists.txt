pkg_check_modules(LIBELF REQUIRED IMPORTED_TARGET libelf)
pkg_check_modules(CAPSTONE REQUIRED IMPORTED_TARGET capstone)

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c isa/*/*.c)
list(FILTER sources EXCLUDE REGEX "/cross/tests/")
list(FILTER sources EXCLUDE REGEX "/(plugin_[a-z]+|start[a-z_]*|fuzz_[a-z_]+)\\.c$")
add_library(skewline_cross STATIC ${sources})
skewline_harness_options(skewline_cross)
set_property(SOURCE toolchain/paths.c PROPERTY COMPILE_DEFINITIONS
             SKEWLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SKEWLINE_BINARY_DIR="${PROJECT_BINARY_DIR}")
find_path(LIBDIVIDE_INCLUDE_DIR libdivide.h REQUIRED)
set_property(SOURCE guest/method_guest.c PROPERTY COMPILE_DEFINITIONS
             LIBDIVIDE_HEADER="${LIBDIVIDE_INCLUDE_DIR}/libdivide.h")
target_link_libraries(skewline_cross PUBLIC skewline_methods skewline_support
                                     PRIVATE PkgConfig::LIBELF PkgConfig::CAPSTONE)

set(helper_dir ${PROJECT_BINARY_DIR}/lib/skewline)
function(add_qemu_plugin name source)
  add_library(${name} MODULE ${source})
  skewline_harness_options(${name})
  target_link_libraries(${name} PRIVATE PkgConfig::GLIB ${CMAKE_DL_LIBS})
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${helper_dir})
  add_dependencies(skewline_cross ${name})
endfunction()
add_qemu_plugin(qemu-blocks qemu/plugin_blocks.c)

# Says what a target lacks; the command reports the same as a skip, or as an error if it is named.
function(report_missing_tools targets)
  foreach(need ${ARGN})
    string(REPLACE ":" ";" need ${need})
    list(GET need 0 program)
    list(GET need 1 package)
    find_program(SKEWLINE_TOOL_${program} ${program})
    if(NOT SKEWLINE_TOOL_${program})
      message(STATUS "Skewline lacks ${program} for ${targets}: install ${package}")
    endif()
  endforeach()
endfunction()

# An instruction set's helper programs, and the tools that it needs.
file(GLOB isa_lists CONFIGURE_DEPENDS isa/*/CMakeLists.txt)
foreach(list ${isa_lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

skewline_unit_test(test_thumb skewline_cross)
skewline_unit_test(test_msp430_peer skewline_cross)
skewline_script_test(arm_rules)
skewline_script_test(cycle_rules)
skewline_script_test(cycles_calls)
skewline_script_test(cycles_errors)

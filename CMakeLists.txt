cmake_minimum_required(VERSION 3.18)
project(skewline VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Exact clock-skew compensation, and the evidence for it")

# A firmware project that pulls this one in gets the library and nothing else.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
if(is_top_level AND NOT CMAKE_CROSSCOMPILING)
  set(is_host_build ON)
else()
  set(is_host_build OFF)
endif()
option(SKEWLINE_HARNESS "Build the skewline command and the tests" ${is_host_build})
option(SKEWLINE_INSTALL "Add Skewline's files to `cmake --install`" ${is_top_level})

if(is_top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
if(is_host_build)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
if(SKEWLINE_INSTALL)
  include(GNUInstallDirs)
endif()
if(NOT SKEWLINE_HARNESS)
  add_subdirectory(core)
  return()
endif()

enable_language(CXX)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(SKEWLINE_WERROR "Treat warnings in the source as errors" OFF)
option(SKEWLINE_LINT "Add the linters to the tests" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.68 gio-2.0)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Harness code includes by path from the root: "cross/target.h".
function(skewline_harness_options name)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE SKEWLINE_VERSION="${PROJECT_VERSION}")
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wconversion
                                         $<$<BOOL:${SKEWLINE_WERROR}>:-Werror>)
endfunction()

# Tests find the command in $SKEWLINE, the tree in $SKEWLINE_SOURCE_DIR and the optional data sets
# in $SKEWLINE_DATA_DIR. Exit status 77 is a skip.
set(SKEWLINE_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Optional test data")
function(skewline_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment SKEWLINE=${PROJECT_BINARY_DIR}/bin/skewline
                  SKEWLINE_SOURCE_DIR=${PROJECT_SOURCE_DIR} SKEWLINE_DATA_DIR=${SKEWLINE_DATA_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77
                                          TIMEOUT 900)
endfunction()

# tests/NAME.c as a cmocka program, linked with the libraries given.
function(skewline_unit_test name)
  add_executable(${name} tests/${name}.c)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
  target_link_libraries(${name} PRIVATE ${ARGN} PkgConfig::CMOCKA)
  skewline_test(${name} ${name})
endfunction()

# tests/NAME.sh, which drives the command.
function(skewline_script_test name)
  skewline_test(${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/tests/${name}.sh)
endfunction()

# The same for each script that matches a pattern, but for those named *common.sh, which are sourced.
function(skewline_script_tests)
  file(GLOB scripts CONFIGURE_DEPENDS ${ARGN})
  list(FILTER scripts EXCLUDE REGEX "common\\.sh$")
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    skewline_test(${name} bash ${script})
  endforeach()
endfunction()

enable_testing()
add_subdirectory(core)
add_subdirectory(results)
add_subdirectory(cross)
add_subdirectory(fuzz)
add_subdirectory(bench)
report_missing_tools("fuzzing" clang:clang afl-fuzz:afl++)
report_missing_tools("proofs" z3:z3)
if(SKEWLINE_INSTALL)
  add_subdirectory(bench/package)
endif()

if(SKEWLINE_LINT)
  set(lint bash ${PROJECT_SOURCE_DIR}/.ci/lint.sh)
  skewline_test(lint_layers ${lint} layers)
  skewline_test(lint_format ${lint} format)
  skewline_test(lint_shell ${lint} shell)
  skewline_test(lint_javascript bash ${PROJECT_SOURCE_DIR}/results/lint.sh)
  skewline_test(lint_tidy_chips ${lint} tidy-chips)
  foreach(part core cross results fuzz bench)
    skewline_test(lint_tidy_${part} ${lint} tidy ${PROJECT_BINARY_DIR} ${part})
  endforeach()
endif()

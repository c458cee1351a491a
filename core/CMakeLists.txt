option(SKEWLINE_PORTABLE "Use no assembly and no vector instructions" OFF)
option(SKEWLINE_MSP430_MPY "The MSP430 has the 16-bit hardware multiplier at 0x130" OFF)
set(SKEWLINE_MSP430_MPY32 "" CACHE STRING "The address of the MSP430's 32-bit multiplier: 0x4C0")

file(GLOB library_sources CONFIGURE_DEPENDS src/*.c kernels/*.c)
add_library(skewline STATIC ${library_sources})
add_library(skewline::skewline ALIAS skewline)
# Private, because a project that enables only C++ cannot take a C feature.
target_compile_features(skewline PRIVATE c_std_99)
target_include_directories(skewline PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
# SKEW_PORTABLE is public, since the header has inline assembly.
target_compile_definitions(skewline PUBLIC $<$<BOOL:${SKEWLINE_PORTABLE}>:SKEW_PORTABLE>
                                    PRIVATE $<$<BOOL:${SKEWLINE_MSP430_MPY}>:SKEW_MSP430_MPY>)
if(SKEWLINE_MSP430_MPY32)
  target_compile_definitions(skewline PRIVATE SKEW_MSP430_MPY32=${SKEWLINE_MSP430_MPY32})
endif()
if(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$" AND NOT MSVC)
  # With --gc-sections, firmware then pays only for the calls that it makes.
  target_compile_options(skewline PRIVATE -ffunction-sections -fdata-sections)
  # GCC's link-time optimiser cannot see functions in assembly, so an archive would not list them.
  target_compile_options(skewline PRIVATE $<$<C_COMPILER_ID:GNU>:-fno-lto>)
endif()

# The paper's calls need floats, so a project that does not link them does not even compile them.
add_library(skewline_paper STATIC paper/paper.c)
add_library(skewline::paper ALIAS skewline_paper)
target_compile_features(skewline_paper PRIVATE c_std_99)
target_compile_options(skewline_paper PRIVATE $<TARGET_PROPERTY:skewline,COMPILE_OPTIONS>)
target_link_libraries(skewline_paper PUBLIC skewline)
set_target_properties(skewline_paper PROPERTIES EXPORT_NAME paper)

if(SKEWLINE_INSTALL)
  add_subdirectory(package)
else()
  set_target_properties(skewline_paper PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(NOT SKEWLINE_HARNESS)
  return()
endif()
target_compile_options(skewline PRIVATE -Wall -Wextra -Wconversion
                                        $<$<BOOL:${SKEWLINE_WERROR}>:-Werror>)

file(GLOB method_sources CONFIGURE_DEPENDS methods/*.c methods/conversions/*.c paper/*.c)
add_library(skewline_methods STATIC ${method_sources})
skewline_harness_options(skewline_methods)
target_compile_options(skewline_methods PRIVATE -ffp-contract=off
                                                -include ${CMAKE_CURRENT_SOURCE_DIR}/methods/counting.h)
target_link_libraries(skewline_methods PUBLIC skewline)
add_subdirectory(tests)

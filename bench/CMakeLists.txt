if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  message(FATAL_ERROR "The harness needs an x86-64 host; -DSKEWLINE_HARNESS=OFF builds the library")
endif()
find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS measure/*.c cycles/*.c scale/*.c host/*.c host/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(peers|fuzz_[a-z_]+)\\.c$")
add_library(skewline_bench STATIC ${sources})
skewline_harness_options(skewline_bench)
target_link_libraries(skewline_bench PUBLIC skewline_check skewline_clock skewline_proof
                                            skewline_replay
                                     PRIVATE benchmark::benchmark ${CMAKE_DL_LIBS})

function(add_peers unit)
  add_library(skewline_peers_${unit} OBJECT host/peers.c)
  skewline_harness_options(skewline_peers_${unit})
  target_include_directories(skewline_peers_${unit} SYSTEM PRIVATE ${LIBDIVIDE_INCLUDE_DIR})
  target_compile_options(skewline_peers_${unit} PRIVATE -O2 -fno-tree-vectorize ${ARGN})
  target_sources(skewline_bench PRIVATE $<TARGET_OBJECTS:skewline_peers_${unit}>)
endfunction()
add_peers(sse2)
add_peers(avx2 -mavx2 -mbmi2)
add_peers(avx512 -mavx512f -mbmi2)

add_subdirectory(clock)
add_subdirectory(replay)
add_subdirectory(cli)

skewline_script_tests(tests/*.sh)

add_executable(targets_test tests/targets_test.c)
target_link_libraries(targets_test PRIVATE skewline_fuzz PkgConfig::CMOCKA)
file(GLOB chip_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cross/toolchain/chips/*.ini)
foreach(chip_file ${chip_files})
  get_filename_component(chip ${chip_file} NAME_WE)
  skewline_test(${chip}_gcc targets_test ${chip} gcc O2)
  skewline_test(${chip}_clang targets_test ${chip} clang O2)
  if(NOT chip MATCHES "^(cortex-m0plus|cortex-m33|msp430-mpy)$") # They share another chip's C.
    skewline_test(${chip}_clang_Os targets_test ${chip} clang Os)
  endif()
endforeach()

add_executable(constant_ratios_test tests/constant_ratios_test.c)
target_link_libraries(constant_ratios_test PRIVATE skewline_cross PkgConfig::CMOCKA)
foreach(chip cortex-m0 cortex-m3 cortex-m4f msp430 msp430-mpy32 rv32-hazard3 atmega328p)
  skewline_test(constant_ratios_${chip} constant_ratios_test ${chip})
endforeach()
skewline_test(constant_ratios_clang constant_ratios_test cortex-m4f clang)

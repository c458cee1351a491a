file(GLOB sources CONFIGURE_DEPENDS oracle/*.c campaign/*.c engines/*.c findings/*.c)
list(FILTER sources EXCLUDE REGEX "/fuzz_[a-z_]+\\.c$")
add_library(skewline_fuzz STATIC ${sources})
skewline_harness_options(skewline_fuzz)
target_link_libraries(skewline_fuzz PUBLIC skewline_cross skewline_results PkgConfig::GMP)

# `skewline fuzz` builds these itself. They are compiled here only for the warnings and linters.
file(GLOB run_time_sources CONFIGURE_DEPENDS targets/*.c examples/*.c)
add_library(skewline_fuzz_targets OBJECT ${run_time_sources})
skewline_harness_options(skewline_fuzz_targets)
target_include_directories(skewline_fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_compile_options(skewline_fuzz_targets PRIVATE -Wno-psabi)

skewline_unit_test(hard_case_test skewline_fuzz)
skewline_script_tests(tests/fuzz_*.sh)
skewline_test(fuzz_mutation bash ${CMAKE_CURRENT_SOURCE_DIR}/mutation/check.sh --quick)

add_subdirectory(check)
add_subdirectory(proof)

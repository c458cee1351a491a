pkg_check_modules(LIBDW REQUIRED IMPORTED_TARGET libdw libelf)
pkg_check_modules(ISL REQUIRED IMPORTED_TARGET isl)
set(SKEWLINE_LLVM_DIR /usr/lib/llvm-19 CACHE PATH "LLVM and libclang, 19 or later")
find_library(SKEWLINE_LIBCLANG clang PATHS ${SKEWLINE_LLVM_DIR}/lib NO_DEFAULT_PATH REQUIRED)
find_library(SKEWLINE_LIBLLVM LLVM PATHS ${SKEWLINE_LLVM_DIR}/lib NO_DEFAULT_PATH REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c binary/*.c fix/*.c report/*.c scan/*.c search/*.c
                                    solver/*.c source/*.c)
list(FILTER sources EXCLUDE REGEX "/fuzz_[a-z_]+\\.c$")
add_library(skewline_check STATIC ${sources})
skewline_harness_options(skewline_check)
target_include_directories(skewline_check SYSTEM PUBLIC ${SKEWLINE_LLVM_DIR}/include)
target_compile_definitions(skewline_check PUBLIC SKEWLINE_LLVM_DIR="${SKEWLINE_LLVM_DIR}")
target_link_libraries(skewline_check PUBLIC skewline_fuzz
                                     PRIVATE PkgConfig::LIBDW PkgConfig::ISL ${SKEWLINE_LIBCLANG}
                                             ${SKEWLINE_LIBLLVM})

skewline_script_tests(tests/*.sh)
file(GLOB unit_tests CONFIGURE_DEPENDS tests/*_test.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  skewline_unit_test(${name} skewline_check)
endforeach()

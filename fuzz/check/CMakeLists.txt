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

# How fuzz/mutation/check.sh builds solver_random_test around a faulty file of the solver.
set(archives skewline_check skewline_fuzz skewline_cross skewline_support)
list(TRANSFORM archives REPLACE ".+" "$<TARGET_FILE:\\0>")
pkg_check_modules(MUTANT REQUIRED QUIET gio-2.0 isl gmp cmocka)
set(words -I${PROJECT_SOURCE_DIR} -I${SKEWLINE_LLVM_DIR}/include ${MUTANT_CFLAGS}
          $<TARGET_OBJECTS:solver_random_test> ${archives} ${MUTANT_LDFLAGS} -lm ${SKEWLINE_LIBLLVM}
          -Wl,-rpath,${SKEWLINE_LLVM_DIR}/lib)
list(JOIN words "\"\n\"" text)
file(GENERATE OUTPUT solver_mutant.flags CONTENT "\"${text}\"\n")

function(core_test name source)
  add_executable(${name} ${source} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE PkgConfig::CMOCKA)
  skewline_test(${name} ${name})
endfunction()

core_test(ratio_test ratio_test.c)
target_link_libraries(ratio_test PRIVATE skewline)

file(GLOB portable_sources CONFIGURE_DEPENDS ../src/*.c ../kernels/portable.c)
core_test(ratio_portable_test ratio_test.c ${portable_sources})
target_compile_definitions(ratio_portable_test PRIVATE SKEW_PORTABLE)

core_test(methods_test methods_test.c)
target_link_libraries(methods_test PRIVATE skewline_methods m)

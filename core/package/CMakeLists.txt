# Installs the library for CMake, for pkg-config and as a pair of files to copy.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/skewline)
install(TARGETS skewline skewline_paper EXPORT skewline INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
set(constant_header ${CMAKE_CURRENT_BINARY_DIR}/skewline_constant.h)
install(FILES ../skewline.h ${constant_header} ../skewline_paper.h TYPE INCLUDE)
install(EXPORT skewline NAMESPACE skewline:: FILE skewlineConfig.cmake DESTINATION ${config_dir})
# Whatever is released stays compatible, so any later version serves.
write_basic_package_version_file(skewlineConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/skewlineConfigVersion.cmake DESTINATION ${config_dir})

# Relative paths keep the file right under `--prefix`, in a sysroot, and after a move.
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(skewline.pc.in skewline.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/skewline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(drop_in_dir ${PROJECT_BINARY_DIR}/drop-in)
file(GLOB headers CONFIGURE_DEPENDS ../*.h ../src/*.h ../paper/*)
add_custom_command(
  OUTPUT ${drop_in_dir}/skewline.c ${drop_in_dir}/skewline.h
         ${drop_in_dir}/skewline_paper.c ${drop_in_dir}/skewline_paper.h ${constant_header}
  COMMAND ${CMAKE_COMMAND} -DOUT=${drop_in_dir} -DCONSTANT_HEADER=${constant_header}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/drop_in.cmake
  DEPENDS drop_in.cmake ${library_sources} ${headers} ../../LICENSE ../../CMakeLists.txt
  COMMENT "Joining the library into drop-in/skewline.c" VERBATIM)
add_custom_target(skewline_drop_in ALL DEPENDS ${drop_in_dir}/skewline.c)
install(DIRECTORY ${drop_in_dir} DESTINATION ${CMAKE_INSTALL_DATADIR}/skewline)
install(FILES ../../LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libskewline-dev
        RENAME copyright)

if(SKEWLINE_HARNESS)
  foreach(name installed fetched drop_in flags paper packages msp430_devices recipes budgets constants)
    skewline_script_test(library_${name})
  endforeach()
endif()

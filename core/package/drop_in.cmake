# Writes the library as skewline.h and skewline.c, and the paper's calls as a second pair. It
# needs no compiler:
#   cmake -DOUT=DIRECTORY -P core/package/drop_in.cmake
# The files become one translation unit, so their static names and macros must all differ.
cmake_minimum_required(VERSION 3.18)
if(NOT OUT)
  message(FATAL_ERROR "Usage: cmake -DOUT=DIRECTORY -P ${CMAKE_CURRENT_LIST_FILE}")
endif()
get_filename_component(core ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)

file(STRINGS ${core}/../CMakeLists.txt project_line REGEX "^project\\(")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${project_line}")
file(READ ${core}/../LICENSE licence)
string(STRIP "${licence}" licence)
string(REPLACE "\n" "\n * " licence "${licence}")
string(REPLACE " \n" "\n" licence "${licence}")
set(banner "/* Skewline ${version}. Generated from its core/ directory: make changes there.\n")
string(APPEND banner " *\n * ${licence} */\n\n")

foreach(part devices_msp430 constant_chip constant_fraction constant_products constant_small_chips
             constant_32 constant_64)
  file(READ ${core}/src/${part}.h text)
  string(REGEX REPLACE "\n#include \"[^\n]*" "" text "${text}")
  string(APPEND inline_code "${text}\n")
endforeach()
file(READ ${core}/skewline_constant.h constant_header)
string(REPLACE "#include \"src/constant_64.h\"\n" "${inline_code}" constant_header
               "${constant_header}")
# An install has no src/, so it takes this joined copy of the header.
if(CONSTANT_HEADER)
  file(WRITE ${CONSTANT_HEADER} "${constant_header}")
endif()
string(REPLACE "#include \"skewline.h\"\n\n" "" constant_header "${constant_header}")

# Writes NAME.h, and NAME.c from the files that follow.
function(write_pair name)
  set(joined "${banner}#include \"${name}.h\"\n")
  foreach(part ${ARGN})
    file(READ ${core}/${part} text)
    string(REGEX REPLACE "\n#include \"[^\n]*" "" text "\n${text}")
    string(APPEND joined "\n/* ---- core/${part} ---- */\n${text}")
  endforeach()
  file(READ ${core}/${name}.h header)
  string(REPLACE "#include \"skewline_constant.h\"\n" "${constant_header}" header "${header}")
  file(WRITE ${OUT}/${name}.h "${banner}${header}")
  file(WRITE ${OUT}/${name}.c "${joined}")
endfunction()

file(GLOB headers RELATIVE ${core} ${core}/src/*.h)
list(FILTER headers EXCLUDE REGEX "^src/constant_")
file(GLOB sources RELATIVE ${core} ${core}/src/*.c ${core}/kernels/*.c)
write_pair(skewline ${headers} ${sources})
write_pair(skewline_paper paper/walk.h paper/paper.c)

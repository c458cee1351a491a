add_subdirectory(support)

pkg_check_modules(YAJL REQUIRED IMPORTED_TARGET yajl)
find_file(SKEWLINE_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js
          DOC "Chart.js 3.9 or later, as one script")
if(NOT SKEWLINE_CHART_JS)
  message(FATAL_ERROR "Chart.js is missing: install libjs-chart.js, or set SKEWLINE_CHART_JS")
endif()

find_program(SKEWLINE_ESBUILD esbuild)
if(NOT SKEWLINE_ESBUILD)
  message(FATAL_ERROR "esbuild is missing: install esbuild, or set SKEWLINE_ESBUILD")
endif()

file(GLOB_RECURSE modules CONFIGURE_DEPENDS dashboard/*.js)
add_custom_command(
  OUTPUT assets.c
  BYPRODUCTS dashboard.js
  COMMAND ${SKEWLINE_ESBUILD} ${CMAKE_CURRENT_SOURCE_DIR}/dashboard/main.js --bundle --format=esm
          --target=es2020 --minify-whitespace --log-level=warning --outfile=dashboard.js
  COMMAND ${CMAKE_COMMAND} -DSCRIPT=dashboard.js -DCHART_JS=${SKEWLINE_CHART_JS} -DOUTPUT=assets.c
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake schema.json dashboard/page.html dashboard/style.css ${modules}
          ${SKEWLINE_CHART_JS}
  COMMENT "Bundling the dashboard" VERBATIM)

add_custom_target(skewline_stamp BYPRODUCTS stamp.c VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR}
          -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/stamp.c -P ${CMAKE_CURRENT_SOURCE_DIR}/model/stamp.cmake)

file(GLOB sources CONFIGURE_DEPENDS model/*.c compare/*.c history/*.c export/*.c dashboard/*.c)
add_library(skewline_results STATIC ${sources} assets.c stamp.c)
add_dependencies(skewline_results skewline_stamp)
skewline_harness_options(skewline_results)
target_link_libraries(skewline_results PUBLIC skewline_support PkgConfig::JANSSON
                                       PRIVATE PkgConfig::YAJL)

skewline_unit_test(results_timeline skewline_results)
foreach(name checks compare export figures gate_verdicts history merge newest provenance publish reading release)
  skewline_script_test(results_${name})
endforeach()
foreach(name dashboard dashboard_history dashboard_labels schema)
  skewline_test(results_${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/tests/node_test.sh ${name})
endforeach()
skewline_test(results_gate ${CMAKE_CURRENT_SOURCE_DIR}/gate.sh ${PROJECT_BINARY_DIR}/bin/skewline)

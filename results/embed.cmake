# Puts the style, Chart.js and the bundle SCRIPT into the page, and writes it and the schema as the
# C file OUTPUT.
file(READ ${SCRIPT} script)
file(READ ${CHART_JS} chart_js)
string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" chart_js "${chart_js}")
file(READ ${CMAKE_CURRENT_LIST_DIR}/dashboard/style.css style)
file(READ ${CMAKE_CURRENT_LIST_DIR}/dashboard/page.html page)
string(REPLACE "<!-- style -->" "<style>\n${style}</style>" page "${page}")
string(REPLACE "<!-- scripts -->"
       "<script>\n${chart_js}</script>\n<script type=\"module\">${script}</script>" page "${page}")
file(READ ${CMAKE_CURRENT_LIST_DIR}/schema.json schema)

set(source "")
foreach(asset page schema)
  string(HEX "${${asset}}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND source "const unsigned char asset_${asset}[] = {${bytes}0};\n")
endforeach()
file(WRITE ${OUTPUT} "${source}")

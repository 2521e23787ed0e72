# Embeds the page of framework/web in the program. This needs no Node, and downloads nothing.
set(DUELFIELD_ECHARTS "" CACHE FILEPATH
  "echarts.min.js of Apache ECharts 5.6, for the reports' charts; by default, what ./dev fetched")

get_filename_component(web ${CMAKE_CURRENT_LIST_DIR}/../web ABSOLUTE)
set(echarts ${DUELFIELD_ECHARTS})
if(NOT echarts)
  set(echarts $ENV{DUELFIELD_ECHARTS})
endif()
if(NOT echarts)
  # A glob, so that the build notices when the file arrives.
  file(GLOB echarts CONFIGURE_DEPENDS ${web}/node_modules/echarts/dist/echarts.min.js)
elseif(NOT EXISTS ${echarts} OR IS_DIRECTORY ${echarts})
  message(FATAL_ERROR "DUELFIELD_ECHARTS must name the file echarts.min.js, but is ${echarts}")
endif()
if(NOT echarts)
  message(NOTICE "Duelfield: no ECharts, so reports will have tables in place of charts. "
    "For charts, build with ./dev or set DUELFIELD_ECHARTS to echarts.min.js of version 5.6.")
endif()

set(page ${CMAKE_CURRENT_BINARY_DIR}/report_page.html)
file(GLOB_RECURSE page_modules CONFIGURE_DEPENDS ${web}/src/*.js)
add_custom_command(OUTPUT ${page}
  COMMAND ${CMAKE_COMMAND} -DWEB=${web} -DECHARTS=${echarts} -DPAGE=${page} -P ${web}/bundle.cmake
  DEPENDS ${web}/bundle.cmake ${web}/page.html ${web}/page.css ${page_modules} ${echarts}
  COMMENT "Bundling the report's page"
  VERBATIM)
set_source_files_properties(src/report/page.cpp PROPERTIES
  OBJECT_DEPENDS ${page}
  COMPILE_DEFINITIONS
    "DUELFIELD_PAGE_FILE=\"${page}\";DUELFIELD_PAGE_HAS_CHARTS=$<IF:$<BOOL:${echarts}>,true,false>")

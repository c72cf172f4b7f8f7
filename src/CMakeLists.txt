set(sources)
foreach(layer base text graph profiles states weights search ranking import describe routing matching places inputs map output engine analysis)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${layer}/*.cpp)
  list(APPEND sources ${found})
  # A unity build compiles each folder as one file, so a new source leaves the other folders in the compiler's cache.
  foreach(source ${found})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder)
    string(REPLACE / _ group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endforeach()
list(FILTER sources EXCLUDE REGEX /helper_main\\.cpp$)

set_source_files_properties(base/line_simplification.cpp graph/settings_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang AND Boost_VERSION VERSION_LESS 1.81)
  # Boost's older numeric conversions cast -1 to an enum, which Clang 16 made an error.
  set_source_files_properties(base/line_simplification.cpp PROPERTIES COMPILE_OPTIONS -Wno-enum-constexpr-conversion)
endif()

# The map page, with Leaflet inside it, becomes one more source.
set(leaflet_js ${KSP_LEAFLET_DIR}/leaflet.min.js)
if(NOT EXISTS ${leaflet_js})
  set(leaflet_js ${KSP_LEAFLET_DIR}/leaflet.js)
endif()
file(GLOB page_sources CONFIGURE_DEPENDS map/web/*)
set(page ${CMAKE_CURRENT_BINARY_DIR}/map_page.cpp)
add_custom_command(OUTPUT ${page}
  COMMAND ${CMAKE_COMMAND} -DESBUILD=${KSP_ESBUILD} -DLEAFLET_JS=${leaflet_js} -DLEAFLET_CSS=${KSP_LEAFLET_DIR}/leaflet.css
          -DOUTPUT=${page} -P ${CMAKE_CURRENT_SOURCE_DIR}/map/web/embed.cmake
  DEPENDS ${page_sources} ${leaflet_js} ${KSP_LEAFLET_DIR}/leaflet.css
  COMMENT "Embedding the map page" VERBATIM)

# So do the default settings.
file(READ graph/default_settings.toml default_settings)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS graph/default_settings.toml)
configure_file(graph/default_settings.cpp.in default_settings.cpp @ONLY)

# The engine. Other projects reach it through ksp::ksp, in api/.
add_library(ksp STATIC ${sources} ${page} ${CMAKE_CURRENT_BINARY_DIR}/default_settings.cpp)
set_target_properties(ksp PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden UNITY_BUILD_MODE GROUP)
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS KSP_VERSION="${PROJECT_VERSION}")
target_include_directories(ksp PRIVATE .)
target_include_directories(ksp SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR} ${PROTOZERO_INCLUDE_DIR} ${METIS_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR}
                                              ${UTF8PROC_INCLUDE_DIR} ${GEOS_INCLUDE_DIR} ${TOML_INCLUDE_DIR})
target_link_libraries(ksp PRIVATE Threads::Threads ZLIB::ZLIB BZip2::BZip2 EXPAT::EXPAT fmt::fmt Boost::headers
                                  nlohmann_json::nlohmann_json ${METIS_LIBRARY} ${XXHASH_LIBRARY} ${UTF8PROC_LIBRARY}
                                  ${GEOS_LIBRARY})
# GEOS takes a while to load, so programs that draw no areas go without.
target_link_options(ksp INTERFACE LINKER:--as-needed)
if(KSP_PRECOMPILE_HEADERS)
  target_precompile_headers(ksp PRIVATE ${KSP_COMMON_HEADERS})
endif()
include(import/metis/helper.cmake)

# What the project's own programs link: the library together with its inner headers.
add_library(ksp_internal INTERFACE)
target_include_directories(ksp_internal INTERFACE .)
target_link_libraries(ksp_internal INTERFACE ksp fmt::fmt Boost::headers nlohmann_json::nlohmann_json Threads::Threads)

add_subdirectory(api)
if(KSP_BUILD_TOOLS)
  add_subdirectory(server)
endif()
if(KSP_BUILD_PYTHON)
  add_subdirectory(python)
endif()

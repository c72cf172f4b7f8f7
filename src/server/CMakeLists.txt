# The server is for ksp-serve and the tests alone, so it stays out of the installed library.
set(description ${PROJECT_SOURCE_DIR}/docs/openapi.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${description})
file(READ ${description} yaml)
file(CONFIGURE OUTPUT openapi_outline.cpp @ONLY CONTENT [[
#include "server/openapi.hpp"
std::string_view ksp::server::openapi_outline() { return R"yaml(@yaml@)yaml"; }
]])

file(GLOB_RECURSE server_sources CONFIGURE_DEPENDS *.cpp)
add_library(ksp_server STATIC ${server_sources} ${CMAKE_CURRENT_BINARY_DIR}/openapi_outline.cpp)
target_link_libraries(ksp_server PUBLIC ksp_internal)
set_source_files_properties(server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

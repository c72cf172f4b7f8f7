# ksp::ksp. Installed, it is a shared library with the engine hidden inside, so that its users need none of
# our dependencies' headers. Built within another project, it is whatever BUILD_SHARED_LIBS says.
if(KSP_INSTALL)
  set(kind SHARED)
  add_link_options(LINKER:--exclude-libs,ALL)
else()
  set(kind "")
endif()
add_library(ksp_api ${kind} analyses.cpp explanations.cpp graphs.cpp matches.cpp queries.cpp reach.cpp results.cpp)
add_library(ksp::ksp ALIAS ksp_api)
set_target_properties(ksp_api PROPERTIES
  OUTPUT_NAME ksp EXPORT_NAME ksp VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(ksp_api INTERFACE cxx_std_17)
target_include_directories(ksp_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ksp_api PRIVATE ksp_internal)
